//! `gr1mine synth` beside slugs, as whole processes, each with its time and peak memory. Our time
//! includes vacuity, blame and the count of the controller's states.
//!
//! | variable | meaning | default |
//! |---|---|---|
//! | `GAME_FOLDERS` | folders of Spectra and slugs files, with commas between them | |
//! | `GAME_SLUGS` | a checkout of slugs, in which `src/slugs` is built | only `synth` runs |
//! | `GAME_LIMIT` | the seconds per run | 60 |
//! | `GAME_JOBS` | how many files are measured at once | 1 |
//!
//! slugs gets structured files from its own compiler, and Spectra from `gr1mine convert`. Neither
//! step is timed.

mod support;

use gr1mine::format::{Contents, Format};
use rayon::prelude::{ParallelBridge, ParallelIterator};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use support::{heading, setting, timed};
use wait4::Wait4;
use walkdir::WalkDir;

const GR1MINE: &str = env!("CARGO_BIN_EXE_gr1mine");
/// The exit code of gr1mine for a file that it refuses.
const REFUSED: i32 = 2;

#[derive(Clone, Copy)]
struct Run {
    /// None if it reached no verdict.
    is_realizable: Option<bool>,
    seconds: f64,
    megabytes: f64,
}

impl Run {
    fn cells(self) -> String {
        let verdict = match self.is_realizable {
            Some(true) => "realizable",
            Some(false) => "unrealizable",
            None => "undecided",
        };
        format!("{verdict}\t{:.2}\t{:.0}", self.seconds, self.megabytes)
    }
}

/// A process that has ended.
struct Ended {
    code: Option<i32>,
    messages: String,
    run: Run,
}

#[allow(clippy::zombie_processes, reason = "wait4 reaps it")]
fn measure(command: &mut Command) -> Ended {
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    let mut messages = String::new();
    let (usage, seconds) = timed(|| {
        let mut child = command.spawn().expect("the program starts");
        let mut errors = child.stderr.take().expect("it is piped");
        errors
            .read_to_string(&mut messages)
            .expect("it writes text");
        child.wait4().expect("it ends")
    });
    let run = Run {
        is_realizable: None,
        seconds,
        megabytes: usage.rusage.maxrss as f64 / 1e6,
    };
    let code = usage.status.code();
    Ended {
        code,
        messages,
        run,
    }
}

/// None if the file is refused.
fn ours(file: &Path, limit: &str) -> Option<Run> {
    let ended = measure(
        Command::new(GR1MINE)
            .arg("synth")
            .arg(file)
            .args(["--timeout", limit]),
    );
    let is_realizable = match ended.code {
        Some(0) => Some(true),
        Some(1) => Some(false),
        Some(REFUSED) => return None,
        _ => None,
    };
    Some(Run {
        is_realizable,
        ..ended.run
    })
}

fn theirs(slugs: &Path, file: &Path, limit: &str) -> Run {
    let text = match Format::of_path(file, Contents::Specification) {
        Some(Format::Slugs) => std::fs::read(file),
        Some(Format::StructuredSlugs) => {
            let compiler = slugs.join("tools/StructuredSlugsParser/compiler.py");
            Command::new("python3")
                .arg(compiler)
                .arg(file)
                .output()
                .map(|own| own.stdout)
        }
        _ => {
            let converted = Command::new(GR1MINE)
                .arg("convert")
                .arg(file)
                .arg("--format=slugs")
                .output();
            converted.map(|own| own.stdout)
        }
    };
    let input = tempfile::NamedTempFile::new().expect("there is a folder for such files");
    std::fs::write(&input, text.expect("the input is made")).expect("it is written");
    let ended = measure(
        Command::new("timeout")
            .arg(limit)
            .arg(slugs.join("src/slugs"))
            .arg(input.path()),
    );
    let is_realizable = [true, false].into_iter().find(|&is_realizable| {
        let verdict = if is_realizable {
            "realizable"
        } else {
            "unrealizable"
        };
        ended
            .messages
            .contains(&format!("Specification is {verdict}"))
    });
    Run {
        is_realizable,
        ..ended.run
    }
}

struct Row {
    ours: Option<Run>,
    theirs: Option<Run>,
}

fn summarize(tool: &str, files: &str, runs: &[Run]) {
    let decided = Vec::from_iter(runs.iter().filter(|run| run.is_realizable.is_some()));
    let seconds = || decided.iter().map(|run| run.seconds);
    println!(
        "| {tool} | {files} | {} of {} | {:.1} s | {:.1} s | {:.0} MB |",
        decided.len(),
        runs.len(),
        seconds().sum::<f64>(),
        seconds().fold(0.0, f64::max),
        runs.iter().map(|run| run.megabytes).fold(0.0, f64::max),
    );
}

fn main() {
    let limit = setting("GAME_LIMIT", "60".to_owned());
    let slugs = std::env::var_os("GAME_SLUGS").map(PathBuf::from);
    let mut files = Vec::new();
    for folder in setting("GAME_FOLDERS", String::new()).split_terminator(',') {
        let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
        files.extend(entries.map(|entry| entry.expect("the folder is read").into_path()));
    }
    let formats = [Format::Spectra, Format::Slugs, Format::StructuredSlugs].map(Some);
    files.retain(|file| formats.contains(&Format::of_path(file, Contents::Specification)));

    let row = |file: &PathBuf| {
        let ours = ours(file, &limit);
        let theirs = slugs.as_ref().map(|slugs| theirs(slugs, file, &limit));
        let cells = |run: Option<Run>| run.map_or("-\t-\t-".to_owned(), Run::cells);
        println!("{}\t{}\t{}", file.display(), cells(ours), cells(theirs));
        if let Some(one) = ours.and_then(|run| run.is_realizable) {
            let other = theirs.and_then(|run| run.is_realizable);
            assert_ne!(
                other,
                Some(!one),
                "the verdicts on {} differ",
                file.display()
            );
        }
        Row { ours, theirs }
    };
    let jobs = rayon::ThreadPoolBuilder::new().num_threads(setting("GAME_JOBS", 1));
    let jobs = jobs.build().expect("the threads start");
    println!("file\tours\tseconds\tMB\tslugs\tseconds\tMB");
    let mut rows: Vec<Row> = jobs.install(|| files.iter().par_bridge().map(row).collect());

    heading("tool | files | decided | time on those | slowest | peak memory");
    summarize(
        "`synth`",
        "all that it reads",
        &Vec::from_iter(rows.iter().filter_map(|row| row.ours)),
    );
    if slugs.is_some() {
        summarize(
            "slugs",
            "all",
            &Vec::from_iter(rows.iter().filter_map(|row| row.theirs)),
        );
        rows.retain(|row| row.theirs.is_some_and(|run| run.is_realizable.is_some()));
        summarize(
            "`synth`",
            "those that slugs decides",
            &Vec::from_iter(rows.iter().filter_map(|row| row.ours)),
        );
    }
}
