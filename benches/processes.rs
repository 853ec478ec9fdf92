//! Whole processes of the release binary, with their time and peak memory.
//!
//! `PROCESS_PARTS` lists the parts to run: `stored` and `growth` by default, and `open`, which gives each sample without
//! a known answer 180 s and 8 GB.

mod support;

use serde_json::Value;
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use support::planted::{self, Size, USUAL};
use support::{Expected, setting, timed};
use wait4::Wait4;

struct Run {
    answer: Value,
    seconds: f64,
    megabytes: f64,
}

#[allow(clippy::zombie_processes, reason = "wait4 reaps it")]
fn mine(sample: &Path, flags: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gr1mine"));
    command.arg("mine").arg(sample).args(["--format", "json"]).args(flags).stdout(Stdio::piped()).stderr(Stdio::null());
    let ((text, usage), seconds) = timed(|| {
        let (mut child, mut text) = (command.spawn().expect("the binary starts"), String::new());
        child.stdout.take().expect("it is piped").read_to_string(&mut text).expect("it writes text");
        (text, child.wait4().expect("it ends").rusage)
    });
    Run { answer: serde_json::from_str(&text).expect("it writes JSON"), seconds, megabytes: usage.maxrss as f64 / 1e6 }
}

fn stored() {
    for folder in ["paper/", "diverse/"] {
        let settled =
            |case: &support::Case| case.name.starts_with(folder) && !matches!(case.expected, Expected::Above(_));
        let times: Vec<f64> =
            support::cases().into_iter().filter(settled).map(|case| mine(&case.path(), &["--paper"]).seconds).collect();
        let (total, slowest) = (times.iter().sum::<f64>(), times.iter().fold(0.0, |a: f64, &b| a.max(b)));
        println!("{folder}: {} samples in {total:.3} s, the slowest in {slowest:.3} s", times.len());
    }
}

fn growth(flags: &[&str]) {
    println!(
        "{flags:?}\n| traces | steps | signals | file | time | peak memory | literals |\n|---|---|---|---|---|---|---|"
    );
    let traces = [400, 4000, 10_000, 100_000].map(|traces| Size { traces, ..USUAL });
    let steps = [60, 600, 1000, 10_000].map(|steps| Size { steps, ..USUAL });
    let signals = [200, 2000].map(|signals| Size { signals, ..USUAL });
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("planted.trace");
    for size in [&[USUAL][..], &traces, &steps, &signals].concat() {
        let mut file = BufWriter::new(File::create(&path).expect("it is writable"));
        planted::write(size, 1, &mut file).and_then(|()| file.flush()).expect("it has room");
        let bytes = path.metadata().expect("it was written").len();
        let Run { answer, seconds, megabytes } = mine(&path, flags);
        assert_eq!(answer["status"], "found", "{size:?}");
        let Size { traces, steps, signals } = size;
        let (file, literals) = (bytes as f64 / 1e6, &answer["literals"]);
        println!("| {traces} | {steps} | {signals} | {file:.2} MB | {seconds:.3} s | {megabytes:.0} MB | {literals} |");
    }
}

fn open() {
    println!(
        "| sample | known before | status | depth | components | time | peak memory |\n|---|---|---|---|---|---|---|"
    );
    for case in support::cases() {
        let Expected::Above(known) = case.expected else { continue };
        let Run { answer, seconds, megabytes } = mine(&case.path(), &["--paper", "--timeout", "180", "--memory", "8G"]);
        let [status, depth, components] = ["status", "depth", "components"].map(|field| &answer[field]);
        println!(
            "| {} | {known} | {status} | {depth} | {components} | {seconds:.1} s | {megabytes:.0} MB |",
            case.name
        );
    }
}

fn main() {
    for part in setting("PROCESS_PARTS", "stored,growth".to_owned()).split(',') {
        match part {
            "stored" => stored(),
            "growth" => growth(&["--paper", "--timeout", "60"]),
            "open" => open(),
            other => panic!("there is no part {other}"),
        }
    }
}
