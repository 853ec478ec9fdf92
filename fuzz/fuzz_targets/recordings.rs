//! The readers of dumps and logs: no panic on a damaged file, however it is sampled, and what is
//! read reads back.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use arbitrary::Arbitrary;
use gr1mine::Class;
use gr1mine::format::wave::{self, Sampling, Unknown};
use gr1mine::format::{Source, Split, csv, trace};
use std::io::Cursor;
use support::{random, spell};

/// What an edit may insert, between bars.
const WORDS: &str = "\n| |0|1|x|b|r|s|#|#99999999999999999999|.5|-|[|]|[7:0]|[-1:1]|4294967296\
                     |$end|$var|$scope|$upscope|$dumpoff|$dumpon|$dumpall|$comment\
                     |string|event|integer|\\|,|;|\"|\t|\r|é|run|time|nan|bool ";
/// Enough for any intact input, and soon reached by a period that is far too short.
const ROOM: usize = 1 << 20;

#[derive(Arbitrary, Debug)]
enum Edit {
    Insert(u8),
    Byte(u8),
    Delete(u8),
    Cut,
}

#[derive(Arbitrary, Debug)]
enum Timing {
    Rising,
    Falling,
    Change,
    Period(u8),
    None,
}

#[derive(Arbitrary, Debug)]
struct Input {
    seed: u8,
    is_dump: bool,
    timing: Timing,
    has_reset: bool,
    unknown: Option<bool>,
    names_outputs: bool,
    edits: Vec<(u16, Edit)>,
}

fn damaged(input: &Input) -> Vec<u8> {
    let rng = &mut random::seeded(input.seed.into());
    let run = random::trace(rng, spell::WIDTH, 8, 1.0);
    let run = random::interrupted(rng, run);
    let mut bytes = if input.is_dump {
        spell::vcd(rng, &run)
    } else {
        spell::csv(rng, &run, true)
    }
    .into_bytes();
    let words: Vec<&str> = WORDS.split('|').collect();
    for (place, edit) in input.edits.iter().take(8) {
        // The first byte stays, or the file might be taken for FST, whose crate panics on damage.
        let place = 1 + usize::from(*place) % bytes.len();
        let (end, instead) = match edit {
            Edit::Insert(word) => (place, words[usize::from(*word) % words.len()].as_bytes()),
            Edit::Byte(byte) => (place, std::slice::from_ref(byte)),
            Edit::Delete(count) => (bytes.len().min(place + usize::from(count % 16)), &[][..]),
            Edit::Cut => (bytes.len(), &[][..]),
        };
        bytes.splice(place..end, instead.iter().copied());
    }
    bytes
}

fn sampling(input: &Input) -> Sampling {
    let mut sampling = Sampling::default();
    match input.timing {
        Timing::Rising => sampling.clock = Some("clk".into()),
        Timing::Falling => sampling.clock = Some("!clk".into()),
        Timing::Change => sampling.clock = Some("any".into()),
        Timing::Period(period) => sampling.period = Some(period.to_string()),
        Timing::None => {}
    }
    sampling.reset = input.has_reset.then(|| "rst".into());
    sampling.unknown = input.unknown.map_or(Unknown::Refuse, Unknown::Value);
    sampling
}

fn run(input: Input) {
    let bytes = damaged(&input);
    let split = Split {
        env: Some(vec!["d".into()]),
        sys: input.names_outputs.then(|| vec!["y".into(), "z".into()]),
    };
    let log = if input.is_dump {
        let _ = wave::survey("f.vcd", Cursor::new(bytes.clone()), ROOM);
        wave::read_from(
            "f.vcd",
            Cursor::new(bytes),
            &split,
            &sampling(&input),
            Class::Positive,
            ROOM,
        )
        .ok()
        .flatten()
    } else {
        let Ok(source) = Source::decode("f.csv", bytes) else {
            return;
        };
        let _ = csv::survey(&source);
        let mut runs = csv::Runs::default();
        runs.class = Some(Class::Positive);
        csv::read_sampled(&source, &split, &runs, &sampling(&input)).ok()
    };
    if let Some(log) = log {
        let text = trace::write(
            &log.into_sample(&Split::default())
                .expect("a log that was read is a sample"),
        );
        assert_eq!(trace::write(&support::sample(&text)), text);
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
