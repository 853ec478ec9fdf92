//! The stored samples, shared by the benchmarks and by the test of the expected levels.
#![allow(dead_code)] // Each program uses a part of this.

use gr1mine::Sample;
use gr1mine::format::{self, Source, Split};
use std::path::PathBuf;

/// What `expected.tsv` says of a sample under `--paper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Found {
        depth: usize,
        components: usize,
    },
    Impossible,
    /// No answer exists up to this depth.
    Above(usize),
}

/// A row of `expected.tsv`.
pub struct Case {
    /// The path under `benches/samples`.
    pub name: String,
    pub expected: Expected,
}

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("benches/samples")
}

impl Case {
    pub fn path(&self) -> PathBuf {
        folder().join(&self.name)
    }

    pub fn sample(&self) -> Sample {
        let log = Source::open(self.path()).and_then(|source| format::trace::read(&source));
        log.and_then(|log| log.into_sample(&Split::default())).expect("stored samples are valid")
    }
}

/// All 240 rows.
pub fn cases() -> Vec<Case> {
    let table = std::fs::read_to_string(folder().join("expected.tsv")).expect("benches/samples is in the repository");
    let case = |row: &str| {
        let fields: Vec<&str> = row.split('\t').collect();
        let number = |field: usize| fields[field].parse().expect("a number");
        let expected = match fields[2] {
            "found" => Expected::Found { depth: number(3), components: number(4) },
            "above" => Expected::Above(number(3)),
            _ => Expected::Impossible,
        };
        Case { name: fields[0].to_owned(), expected }
    };
    table.lines().skip(1).map(case).collect()
}
