//! Whole processes of the release binary, with their time and peak memory.
//!
//! `PROCESS_PARTS` lists the parts to run: `stored`, `default` and `growth` unless it is set;
//! `open`, which gives each sample without a known answer 180 s and 8 GB on one thread; and
//! `recovery`, for the folder that `PROCESS_RECOVERY` names, which has samples of the same names in
//! `train` and `test`; and `rules`, which mines walks of the specifications that `PROCESS_SPECS`
//! lists with commas between them, drawn with each seed of `PROCESS_SEEDS`.

mod support;

use gr1mine::format::{Source, json};
use serde_json::Value;
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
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
    command
        .arg("mine")
        .arg(sample)
        .args(["--format", "json"])
        .args(flags)
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let ((text, usage), seconds) = timed(|| {
        let (mut child, mut text) = (command.spawn().expect("the binary starts"), String::new());
        child
            .stdout
            .take()
            .expect("it is piped")
            .read_to_string(&mut text)
            .expect("it writes text");
        (text, child.wait4().expect("it ends").rusage)
    });
    Run {
        answer: serde_json::from_str(&text).expect("it writes JSON"),
        seconds,
        megabytes: usage.maxrss as f64 / 1e6,
    }
}

fn stored() {
    for folder in ["paper/", "diverse/"] {
        let settled = |case: &support::Case| {
            case.name.starts_with(folder) && !matches!(case.expected, Expected::Above(_))
        };
        let times: Vec<f64> = support::cases()
            .into_iter()
            .filter(settled)
            .map(|case| mine(&case.path(), &["--paper"]).seconds)
            .collect();
        let (total, slowest) = (
            times.iter().sum::<f64>(),
            times.iter().fold(0.0, |a: f64, &b| a.max(b)),
        );
        println!(
            "{folder}: {} samples in {total:.3} s, the slowest in {slowest:.3} s",
            times.len()
        );
    }
}

/// How good the answers of the default options are, beside those of the exact search alone and of
/// the paper.
fn default() {
    println!(
        "| flags | samples | realizable, not vacuous | vacuous | mean literals | median | slowest |\n|---|---|---|---|---|---|---|"
    );
    for (flags, all) in [
        (&["--paper"][..], false),
        (&["--strategy", "exact"], false),
        (&["--strategy", "cover"], false),
        (&[], false),
        (&[], true),
    ] {
        let cases = support::cases()
            .into_iter()
            .filter(|case| all || matches!(case.expected, Expected::Found { .. }));
        let mut runs: Vec<Run> = cases
            .map(|case| mine(&case.path(), flags))
            .filter(|run| run.answer["status"] != "impossible")
            .collect();
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let count = |vacuous: bool| {
            runs.iter()
                .filter(|run| run.answer["realizable"] == true && run.answer["vacuous"] == vacuous)
                .count()
        };
        let literals = runs
            .iter()
            .map(|run| run.answer["literals"].as_f64().expect("there is an answer"))
            .sum::<f64>()
            / runs.len() as f64;
        let [median, slowest] =
            [runs.len() / 2, runs.len() - 1].map(|rank| 1e3 * runs[rank].seconds);
        println!(
            "| {} | {} | {} | {} | {literals:.1} | {median:.0} ms | {slowest:.0} ms |",
            flags.join(" "),
            runs.len(),
            count(false),
            count(true)
        );
    }
}

fn recovery(folder: &Path) {
    println!(
        "| sample | accuracy | literals | realizable | vacuous | time | peak memory |\n|---|---|---|---|---|---|---|"
    );
    let mut names: Vec<_> = folder
        .join("train")
        .read_dir()
        .expect("the folder has `train`")
        .flatten()
        .map(|file| file.file_name())
        .collect();
    names.sort();
    for name in names {
        let Run {
            answer,
            seconds,
            megabytes,
        } = mine(&folder.join("train").join(&name), &[]);
        let spec =
            json::read(&Source::new("answer", answer.to_string())).expect("it found an answer");
        let test = support::parse(Source::open(folder.join("test").join(&name)));
        let accuracy =
            100.0 * (1.0 - gr1mine::check(&spec, &test).len() as f64 / test.ids().len() as f64);
        let [literals, realizable, vacuous] =
            ["literals", "realizable", "vacuous"].map(|field| &answer[field]);
        println!(
            "| {} | {accuracy:.1}% | {literals} | {realizable} | {vacuous} | {seconds:.2} s | {megabytes:.0} MB |",
            name.display()
        );
    }
}

/// The JSON that the binary prints for these arguments, or null.
fn ask(arguments: &[&str]) -> Value {
    let output = Command::new(env!("CARGO_BIN_EXE_gr1mine"))
        .args(arguments)
        .output()
        .expect("the binary starts");
    serde_json::from_slice(&output.stdout).unwrap_or_default()
}

/// The rules of 100 walks of 500 steps, judged by the specification and by fresh walks; and the
/// cost of ten times the steps.
fn rules(specs: &str, seeds: &str) {
    println!(
        "| specification | seed | true | recovered | literals | fresh runs broken | time | memory | ten times the steps |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let [runs, fresh, mined] =
        ["runs.trace", "fresh.trace", "mined.json"].map(|name| folder.path().join(name));
    let text = |path: &Path| path.to_str().expect("the path is text").to_owned();
    for spec in specs.split(',') {
        let walk = |steps: &str, seed: &str, path: &Path| {
            ask(&[
                "generate",
                spec,
                "--style=walk",
                "--positive=100",
                "--length",
                steps,
                "--seed",
                seed,
                "-o",
                &text(path),
            ])
        };
        walk("500", &u64::MAX.to_string(), &fresh);
        for (position, seed) in seeds.split(',').enumerate() {
            walk("500", seed, &runs);
            let Run {
                answer,
                seconds,
                megabytes,
            } = mine(&runs, &["--threads", "1"]);
            std::fs::write(&mined, answer.to_string()).expect("it has room");
            let totals =
                &ask(&["compare", "--rules", spec, &text(&mined), "--format=json"])["totals"];
            let [true_rules, recovered] = ["true", "recovered"]
                .map(|of| format!("{}/{}", totals[of]["count"], totals[of]["of"]));
            let checked = ask(&[
                "check",
                "--rules",
                &text(&mined),
                &text(&fresh),
                "--format=json",
            ]);
            let broken = checked["positives_broken"]
                .as_array()
                .expect("the runs were checked")
                .len();
            let growth = (position == 0).then(|| {
                walk("5000", seed, &runs);
                let long = mine(&runs, &["--threads", "1"]);
                format!(
                    "{:.1} x time, {:.1} x memory",
                    long.seconds / seconds,
                    long.megabytes / megabytes
                )
            });
            println!(
                "| {} | {seed} | {true_rules} | {recovered} | {} | {broken} | {seconds:.2} s | {megabytes:.0} MB | {} |",
                Path::new(spec).file_stem().unwrap_or_default().display(),
                answer["literals"],
                growth.unwrap_or_default()
            );
        }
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
        planted::write(size, 1, &mut file)
            .and_then(|()| file.flush())
            .expect("it has room");
        let bytes = path.metadata().expect("it was written").len();
        let Run {
            answer,
            seconds,
            megabytes,
        } = mine(&path, flags);
        assert_eq!(answer["status"], "found", "{size:?}");
        let Size {
            traces,
            steps,
            signals,
        } = size;
        let (file, literals) = (bytes as f64 / 1e6, &answer["literals"]);
        println!(
            "| {traces} | {steps} | {signals} | {file:.2} MB | {seconds:.3} s | {megabytes:.0} MB | {literals} |"
        );
    }
}

fn open() {
    println!(
        "| sample | known before | status | depth | components | time | peak memory |\n|---|---|---|---|---|---|---|"
    );
    for case in support::cases() {
        let Expected::Above(known) = case.expected else {
            continue;
        };
        let Run {
            answer,
            seconds,
            megabytes,
        } = mine(
            &case.path(),
            &[
                "--paper",
                "--timeout",
                "180",
                "--memory",
                "8G",
                "--threads",
                "1",
            ],
        );
        let [status, depth, components] =
            ["status", "depth", "components"].map(|field| &answer[field]);
        println!(
            "| {} | {known} | {status} | {depth} | {components} | {seconds:.1} s | {megabytes:.0} MB |",
            case.name
        );
    }
}

fn main() {
    for part in setting("PROCESS_PARTS", "stored,default,growth".to_owned()).split(',') {
        match part {
            "stored" => stored(),
            "default" => default(),
            "growth" => [&["--paper"][..], &[]].into_iter().for_each(growth),
            "recovery" => recovery(&setting("PROCESS_RECOVERY", PathBuf::new())),
            "rules" => rules(
                &setting("PROCESS_SPECS", String::new()),
                &setting("PROCESS_SEEDS", "101".to_owned()),
            ),
            "open" => open(),
            other => panic!("there is no part {other}"),
        }
    }
}
