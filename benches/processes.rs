//! Whole processes of the release binary, with their time and peak memory.
//!
//! `PROCESS_PARTS` lists the parts to run, with commas between them. Unless it is set, they are the
//! first three.
//!
//! | part | what it mines |
//! |---|---|
//! | `stored` | the stored samples that are not deep, under `--paper` |
//! | `default` | the stored samples under each strategy |
//! | `growth` | one planted specification, in samples of different sizes |
//! | `deep` | the deep samples, with 180 s and 8 GB each on one thread |
//! | `recovery` | the folder `PROCESS_RECOVERY`, which has samples of the same names in `train` and `test` |
//! | `rules` | walks of each specification of `PROCESS_SPECS`, drawn with each seed of `PROCESS_SEEDS` |
//! | `designs` | each design in the `designs.tsv` of the folder `PROCESS_DESIGNS`, on one thread |
//! | `words` | registers of 32 bits, in different numbers and for different numbers of steps |

mod support;

use gr1mine::format::{Source, json};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use support::planted::{self, Size, USUAL};
use support::{Case, Expected, heading, setting, timed};
use wait4::Wait4;

/// The walks of one sample for the rule miner, and the steps of each.
const WALKS: usize = 100;
const WALK_STEPS: usize = 500;

struct Run {
    /// The JSON that it printed, or null.
    report: Value,
    seconds: f64,
    megabytes: f64,
}

fn gr1mine(subcommand: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gr1mine"));
    command.arg(subcommand);
    command
}

#[allow(clippy::zombie_processes, reason = "wait4 reaps it")]
fn measure(command: &mut Command) -> Run {
    command.stdout(Stdio::piped()).stderr(Stdio::null());
    let mut text = String::new();
    let (usage, seconds) = timed(|| {
        let mut child = command.spawn().expect("the binary starts");
        let mut output = child.stdout.take().expect("it is piped");
        output.read_to_string(&mut text).expect("it writes text");
        child.wait4().expect("it ends").rusage
    });
    Run {
        report: serde_json::from_str(&text).unwrap_or_default(),
        seconds,
        megabytes: usage.maxrss as f64 / 1e6,
    }
}

fn mine(sample: &Path, flags: &[&str]) -> Run {
    let run = measure(gr1mine("mine").arg(sample).arg("--format=json").args(flags));
    assert!(run.report.is_object(), "{} is not read", sample.display());
    run
}

fn stored() {
    for folder in ["paper/", "diverse/"] {
        let mut cases = support::cases();
        cases.retain(|case| case.name.starts_with(folder) && !case.is_deep());
        let time = |case: &Case| mine(&case.path(), &["--paper"]).seconds;
        let times: Vec<f64> = cases.iter().map(time).collect();
        let total: f64 = times.iter().sum();
        let slowest = times.iter().copied().fold(0.0, f64::max);
        println!(
            "{folder}: {} samples in {total:.3} s, the slowest in {slowest:.3} s",
            times.len()
        );
    }
}

/// How good the answers of the default options are, beside those of the other strategies.
fn default() {
    heading(
        "flags | samples | realizable, not vacuous | vacuous | smallest | supported | mean literals | \
         median | slowest | in total",
    );
    let mut quick = support::cases();
    quick.retain(|case| case.expected != Expected::Impossible && !case.is_deep());
    strategy_row(&quick, &["--paper"]);
    strategy_row(&quick, &["--strategy", "exact"]);
    strategy_row(&quick, &["--strategy", "cover"]);
    strategy_row(&quick, &[]);
    strategy_row(&support::cases(), &[]);
}

fn strategy_row(cases: &[Case], flags: &[&str]) {
    let mut runs: Vec<Run> = cases.iter().map(|case| mine(&case.path(), flags)).collect();
    runs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    let count = |field: &str| runs.iter().filter(|run| run.report[field] == true).count();
    let is_supported = |run: &&Run| {
        let evidence = run.report["evidence"]
            .as_array()
            .expect("there is an answer");
        evidence
            .iter()
            .all(|conjunct| conjunct["supported"] == true)
    };
    let literals = |run: &Run| run.report["literals"].as_f64().expect("there is an answer");
    println!(
        "| {} | {} | {} | {} | {} | {} | {:.1} | {:.0} ms | {:.0} ms | {:.2} s |",
        flags.join(" "),
        runs.len(),
        count("realizable") - count("vacuous"),
        count("vacuous"),
        count("smallest"),
        runs.iter().filter(is_supported).count(),
        runs.iter().map(literals).sum::<f64>() / runs.len() as f64,
        1e3 * runs[runs.len() / 2].seconds,
        1e3 * runs[runs.len() - 1].seconds,
        runs.iter().map(|run| run.seconds).sum::<f64>()
    );
}

fn recovery(folder: &Path) {
    heading("sample | accuracy | literals | realizable | vacuous | time | peak memory");
    let files = folder
        .join("train")
        .read_dir()
        .expect("the folder has `train`");
    let mut names: Vec<_> = files.flatten().map(|file| file.file_name()).collect();
    names.sort();
    for name in names {
        let run = mine(&folder.join("train").join(&name), &[]);
        let answer = &run.report;
        let spec =
            json::read(&Source::new("answer", answer.to_string())).expect("it found an answer");
        let test = support::parse(Source::open(folder.join("test").join(&name)));
        let missed = gr1mine::check(&spec, &test).len() as f64 / test.ids().len() as f64;
        println!(
            "| {} | {:.1}% | {} | {} | {} | {:.2} s | {:.0} MB |",
            name.display(),
            100.0 * (1.0 - missed),
            answer["literals"],
            answer["realizable"],
            answer["vacuous"],
            run.seconds,
            run.megabytes
        );
    }
}

/// Draws walks of `spec` into `file`.
fn walk(spec: &Path, steps: usize, seed: &str, file: &Path) {
    let recipe = format!("--style=walk --positive={WALKS} --length={steps} --seed={seed}");
    measure(
        gr1mine("generate")
            .arg(spec)
            .args(recipe.split(' '))
            .arg("-o")
            .arg(file),
    );
}

/// What `--rules` of this subcommand reports on two files.
fn by_rules(subcommand: &str, files: [&Path; 2]) -> Value {
    measure(
        gr1mine(subcommand)
            .args(["--rules", "--format=json"])
            .args(files),
    )
    .report
}

/// The rules of walks, judged by the specification and by fresh walks. With the first seed, also
/// the cost of ten times the steps.
fn rules(specs: &str, seeds: &str) {
    heading(
        "specification | seed | true | recovered | literals | fresh runs broken | time | memory | \
         ten times the steps",
    );
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let runs = folder.path().join("runs.trace");
    let fresh = folder.path().join("fresh.trace");
    let mined = folder.path().join("mined.json");
    for spec in specs.split(',').map(Path::new) {
        walk(spec, WALK_STEPS, &u64::MAX.to_string(), &fresh);
        for (position, seed) in seeds.split(',').enumerate() {
            walk(spec, WALK_STEPS, seed, &runs);
            let run = mine(&runs, &["--threads=1"]);
            std::fs::write(&mined, run.report.to_string()).expect("it has room");
            let totals = &by_rules("compare", [spec, &mined])["totals"];
            let share = |name: &str| format!("{}/{}", totals[name]["count"], totals[name]["of"]);
            let checked = by_rules("check", [&mined, &fresh]);
            let broken = checked["positives_broken"]
                .as_array()
                .expect("the runs were checked");
            let mut growth = String::new();
            if position == 0 {
                walk(spec, 10 * WALK_STEPS, seed, &runs);
                let long = mine(&runs, &["--threads=1"]);
                growth = format!(
                    "{:.1} x time, {:.1} x memory",
                    long.seconds / run.seconds,
                    long.megabytes / run.megabytes
                );
            }
            println!(
                "| {} | {seed} | {} | {} | {} | {} | {:.2} s | {:.0} MB | {growth} |",
                spec.file_stem().unwrap_or_default().display(),
                share("true"),
                share("recovered"),
                run.report["literals"],
                broken.len(),
                run.seconds,
                run.megabytes
            );
        }
    }
}

fn growth(flags: &[&str]) {
    println!("{flags:?}");
    heading("traces | steps | signals | file | time | peak memory | literals");
    let mut sizes = vec![USUAL];
    sizes.extend([400, 4000, 10_000, 100_000].map(|traces| Size { traces, ..USUAL }));
    sizes.extend([60, 600, 1000, 10_000].map(|steps| Size { steps, ..USUAL }));
    sizes.extend([200, 2000].map(|signals| Size { signals, ..USUAL }));
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("planted.trace");
    for size in sizes {
        let mut file = BufWriter::new(File::create(&path).expect("it is writable"));
        planted::write(size, 1, &mut file).expect("it has room");
        file.flush().expect("it has room");
        let file_megabytes = path.metadata().expect("it was written").len() as f64 / 1e6;
        let run = mine(&path, flags);
        assert_eq!(run.report["status"], "found", "{size:?}");
        println!(
            "| {} | {} | {} | {file_megabytes:.2} MB | {:.3} s | {:.0} MB | {} |",
            size.traces,
            size.steps,
            size.signals,
            run.seconds,
            run.megabytes,
            run.report["literals"]
        );
    }
}

/// Checks each level that is found against the table, where that has one.
fn deep() {
    heading("sample | status | depth | components | time | peak memory");
    for case in support::cases().into_iter().filter(Case::is_deep) {
        let run = mine(
            &case.path(),
            &["--paper", "--timeout=180", "--memory=8G", "--threads=1"],
        );
        let answer = &run.report;
        if let Expected::Found { depth, components } = case.expected
            && answer["status"] == "found"
        {
            assert!(
                answer["depth"] == depth && answer["components"] == components,
                "{}: {answer}",
                case.name
            );
        }
        println!(
            "| {} | {} | {} | {} | {:.1} s | {:.0} MB |",
            case.name,
            answer["status"],
            answer["depth"],
            answer["components"],
            run.seconds,
            run.megabytes
        );
    }
}

/// The files of a folder, in order.
fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().expect("the folder is there");
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.sort();
    files
}

/// What the guarantees of an answer say of some runs.
struct Findings {
    guarantees: usize,
    /// The good runs that break one.
    alarms: BTreeSet<u64>,
    /// The bad runs that break one that no good run breaks.
    caught: BTreeSet<u64>,
}

impl Findings {
    /// Reads the report of `check --rules`.
    fn of(report: &Value) -> Self {
        let rules = report["rules"].as_array().expect("the runs were checked");
        let mut findings = Findings {
            guarantees: 0,
            alarms: BTreeSet::new(),
            caught: BTreeSet::new(),
        };
        for rule in rules.iter().filter(|rule| rule["side"] == "guarantee") {
            let runs = |list: &str| -> Vec<u64> {
                serde_json::from_value(rule[list].clone()).expect("it is a list of runs")
            };
            findings.guarantees += 1;
            findings.alarms.extend(runs("broken"));
            if runs("broken").is_empty() {
                findings.caught.extend(runs("caught"));
            }
        }
        findings
    }
}

/// The rules of each design's `train` dumps, judged on its `test` dumps and its `mutants`.
fn designs(folder: &Path) {
    heading(
        "design | guarantees | test runs with an alarm | mutants caught | rare caught | time | peak memory",
    );
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let mined = scratch.path().join("mined.json");
    let table = std::fs::read_to_string(folder.join("designs.tsv")).expect("it lists the designs");
    for line in table.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let dumps = |part: &str| files(&folder.join(cells[0]).join(part));
        let common = ["--clock=clk", "--reset=rst", "--format=json", "--good"];
        let split = ["--env", cells[1], "--sys", &[cells[2], cells[3]].join(",")];
        let run = measure(
            gr1mine("mine")
                .arg("--threads=1")
                .args(split)
                .args(common)
                .args(dumps("train")),
        );
        std::fs::write(&mined, run.report.to_string()).expect("it has room");

        let mutants = dumps("mutants");
        let mut check = gr1mine("check");
        check
            .arg("--rules")
            .arg(&mined)
            .args(common)
            .args(dumps("test"));
        let checked = measure(check.arg("--bad").args(&mutants)).report;
        let Findings {
            guarantees,
            alarms,
            caught,
        } = Findings::of(&checked);
        let share = |rare: bool| {
            let is_of_kind =
                |&run: &u64| mutants[run as usize].to_string_lossy().contains("rare-") == rare;
            let all = (0..mutants.len() as u64).filter(is_of_kind).count();
            format!(
                "{} of {all}",
                caught.iter().copied().filter(is_of_kind).count()
            )
        };
        println!(
            "| {} | {} | {} | {} | {} | {:.1} s | {:.0} MB |",
            cells[0],
            guarantees,
            alarms.len(),
            share(false),
            share(true),
            run.seconds,
            run.megabytes
        );
    }
}

/// A log of so many `registers`, each with an enable. Every other one adds its input up.
fn write_registers(registers: usize, steps: usize, file: &mut impl Write) -> std::io::Result<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let header: Vec<String> = (0..registers)
        .map(|own| format!("en{own},d{own},q{own}"))
        .collect();
    writeln!(file, "{}", header.join(","))?;
    let mut values = vec![0_u32; registers];
    for _ in 0..steps {
        let mut cells = Vec::new();
        for (position, value) in values.iter_mut().enumerate() {
            let is_enabled = rng.random_bool(0.3);
            let input: u32 = rng.random();
            cells.push(format!("{},{input},{value}", u8::from(is_enabled)));
            if is_enabled {
                *value = if position % 2 == 0 {
                    value.wrapping_add(input)
                } else {
                    input
                };
            }
        }
        writeln!(file, "{}", cells.join(","))?;
    }
    file.flush()
}

fn words() {
    heading("registers | steps | guarantees | time | peak memory");
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("registers.csv");
    for (registers, steps) in [
        (2, 10_000),
        (8, 10_000),
        (32, 10_000),
        (2, 100_000),
        (2, 1_000_000),
    ] {
        let mut file = BufWriter::new(File::create(&path).expect("it is writable"));
        write_registers(registers, steps, &mut file).expect("it has room");
        let flags = ["--env=en*,d*", "--threads=1", "--format=json", "--good"];
        let run = measure(gr1mine("mine").args(flags).arg(&path));
        let guarantees = run.report["guarantee"]["safety"]
            .as_array()
            .expect("it found rules")
            .len();
        println!(
            "| {registers} | {steps} | {guarantees} | {:.1} s | {:.0} MB |",
            run.seconds, run.megabytes
        );
    }
}

fn main() {
    for part in setting("PROCESS_PARTS", "stored,default,growth".to_owned()).split(',') {
        match part {
            "stored" => stored(),
            "default" => default(),
            "growth" => {
                growth(&["--paper"]);
                growth(&[]);
            }
            "recovery" => recovery(&setting("PROCESS_RECOVERY", PathBuf::new())),
            "rules" => rules(
                &setting("PROCESS_SPECS", String::new()),
                &setting("PROCESS_SEEDS", "201".to_owned()),
            ),
            "deep" => deep(),
            "designs" => designs(&setting("PROCESS_DESIGNS", PathBuf::new())),
            "words" => words(),
            other => panic!("there is no part {other}"),
        }
    }
}
