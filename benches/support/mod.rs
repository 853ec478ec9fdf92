//! The stored samples, shared by the benchmarks and by the test of the expected levels.
#![allow(dead_code, reason = "each program uses a part of this")]

pub mod planted;

use gr1mine::Sample;
use gr1mine::format::{self, ReadError, Source, Split};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Instant;

/// Up to this depth, every stored sample is searched in a fraction of a second.
pub const QUICK_DEPTH: usize = 6;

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

    /// Whether its search goes past [`QUICK_DEPTH`].
    pub fn is_deep(&self) -> bool {
        match self.expected {
            Expected::Found { depth, .. } => depth > QUICK_DEPTH,
            Expected::Impossible => false,
            Expected::Above(_) => true,
        }
    }

    pub fn sample(&self) -> Sample {
        parse(Source::open(self.path()))
    }
}

pub fn parse(source: Result<Source, ReadError>) -> Sample {
    let log = source.and_then(|source| format::trace::read(&source));
    log.and_then(|log| log.into_sample(&Split::default()))
        .expect("the samples of the benchmarks are valid")
}

/// The result of `run`, and the seconds that it took.
pub fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (run(), start.elapsed().as_secs_f64())
}

/// The value of an environment variable, or `default`.
pub fn setting<T: FromStr>(name: &str, default: T) -> T {
    std::env::var(name).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} has a bad value"))
    })
}

/// Prints the head of a Markdown table, whose columns are given with ` | ` between them.
pub fn heading(columns: &str) {
    println!(
        "| {columns} |\n|{}",
        "---|".repeat(columns.split('|').count())
    );
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

/// The stored sample with this name.
pub fn case(name: &str) -> Case {
    cases()
        .into_iter()
        .find(|case| case.name == format!("{name}.trace"))
        .expect("the sample is stored")
}

/// All 240 rows.
pub fn cases() -> Vec<Case> {
    let table = std::fs::read_to_string(folder().join("expected.tsv"))
        .expect("benches/samples is in the repository");
    let case = |row: &str| {
        let fields: Vec<&str> = row.split('\t').collect();
        let number = |field: usize| fields[field].parse().expect("a number");
        let expected = match fields[2] {
            "found" => Expected::Found {
                depth: number(3),
                components: number(4),
            },
            "above" => Expected::Above(number(3)),
            _ => Expected::Impossible,
        };
        Case {
            name: fields[0].to_owned(),
            expected,
        }
    };
    table.lines().skip(1).map(case).collect()
}
