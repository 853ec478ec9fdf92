//! The arguments that name samples and specifications, and reading what they name.

use super::Failure;
use super::muzzle::Muzzle;
use super::output::{ending, tell};
use super::values::{looping, one_of};
use gr1mine::format::limits::MAX_TRACES;
use gr1mine::format::wave::{self, Sampling, Unknown};
use gr1mine::format::{Document, Log, Opening, ReadError, Source, Split, csv, trace};
use gr1mine::{Class, Ending, Looping, Sample, Stop};
use indicatif::{ProgressBar, ProgressBarIter, ProgressFinish, ProgressStyle};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// The most memory that reading takes for a trace, beyond its bits.
const TRACE_BYTES: usize = 256;
const UNKNOWNS: &[(&str, Unknown)] = &[
    ("error", Unknown::Refuse),
    ("0", Unknown::Value(false)),
    ("1", Unknown::Value(true)),
];

/// The value of `--text-encoding`, which holds for every file that a command reads.
pub static CODE_PAGE: OnceLock<String> = OnceLock::new();

#[derive(clap::Args)]
#[command(next_help_heading = "Signals")]
pub struct SplitArgs {
    /// The environment's signals: names, globs or column ranges (0-3), separated by commas
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    env: Option<Vec<String>>,
    /// The system's signals. Given one side, the other is the rest; given both, other columns are
    /// dropped
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    sys: Option<Vec<String>>,
}

impl SplitArgs {
    pub fn split(&self) -> Split {
        Split {
            env: self.env.clone(),
            sys: self.sys.clone(),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Dumps and logs")]
pub struct SampleArgs {
    /// In place of a sample: the runs to accept, one VCD, FST, GHW or CSV file each
    #[arg(long, value_name = "FILE", num_args = 1..)]
    good: Vec<PathBuf>,
    /// In place of a sample: the runs to reject
    #[arg(long, value_name = "FILE", num_args = 1..)]
    bad: Vec<PathBuf>,
    /// Take a step just before each rising edge of this signal, or with !NAME each falling one;
    /// with `any`, at each change
    #[arg(long, value_name = "NAME")]
    clock: Option<String>,
    /// In place of a clock, take a step of a dump at the end of each period, such as 10ns
    #[arg(long, value_name = "TIME")]
    period: Option<String>,
    /// Drop the cycles in which this signal is 1, or with !NAME 0
    #[arg(long, value_name = "NAME")]
    reset: Option<String>,
    /// What an x, a z or an empty cell in a sampled signal is [default: error]
    #[arg(long, value_name = "VALUE", value_parser = one_of(UNKNOWNS))]
    unknown: Option<Unknown>,
    /// The CSV column that says which run a row belongs to [default: run]
    #[arg(long, value_name = "NAME")]
    run_column: Option<String>,
    /// The CSV column that labels each run [default: label]
    #[arg(long, value_name = "NAME")]
    label_column: Option<String>,
    /// Make finite runs lassos: `last` repeats the last step, a number loops back to that step, and
    /// `seen` closes the loop where the last state occurred before
    #[arg(long = "loop", value_name = "HOW", value_parser = looping)]
    looping: Option<Looping>,
    #[command(flatten)]
    pub split: SplitArgs,
}

/// Whether a job needs to know which columns are whose.
#[derive(Clone, Copy, PartialEq)]
pub enum Sides {
    Needed,
    Idle,
}

impl SampleArgs {
    /// Whether `--good` or `--bad` stands in place of a sample.
    pub fn has_runs(&self) -> bool {
        !self.good.is_empty() || !self.bad.is_empty()
    }

    /// The sample at `path`, or that of `--good` and `--bad`. A dump for which no signal is named
    /// gives those of `wanted`.
    pub fn read(
        &self,
        path: Option<&Path>,
        sides: Sides,
        wanted: &[String],
        memory: usize,
    ) -> Result<Sample, Failure> {
        let runs = [(&self.good, Class::Positive), (&self.bad, Class::Negative)];
        let mut files = runs
            .into_iter()
            .flat_map(|(paths, class)| paths.iter().map(move |path| (path.as_path(), Some(class))));
        let usage = |problem: &str| {
            Failure::Usage(format!(
                "{problem}\n  help: give either one SAMPLE file, or --good FILE... --bad FILE..."
            ))
        };
        let (first, class) = match path {
            Some(_) if self.has_runs() => return Err(usage("there are both a sample and runs")),
            Some(path) => (path, None),
            None => files.next().ok_or_else(|| usage("there is no sample"))?,
        };
        self.refuse_idle_flags(
            path.into_iter()
                .chain(self.good.iter().chain(&self.bad).map(PathBuf::as_path)),
        )?;
        let mut log = self.log(first, class, wanted, memory)?;
        let mut bytes = log.bytes();
        for (path, class) in files {
            let more = self.log(path, class, wanted, memory.saturating_sub(bytes))?;
            bytes += more.bytes();
            log.append(more)?;
        }
        // A dump that is read for a specification has other signals as a matter of course.
        if wanted.is_empty()
            || !self.split.split().is_empty()
            || FileKind::of(first) != FileKind::Dump
        {
            log.unread()
                .iter()
                .for_each(|note| tell(format_args!("note: {note}")));
        }
        self.sample(log, sides)
    }

    /// What kind of file `path` is read as.
    fn kind(&self, path: &Path) -> FileKind {
        match FileKind::of(path) {
            FileKind::Unknown
                if self.has_runs() || self.run_column.is_some() || self.label_column.is_some() =>
            {
                FileKind::Log
            }
            FileKind::Unknown => FileKind::Traces,
            known => known,
        }
    }

    /// Fails with a flag that applies to none of these files. With none, that is any flag for
    /// samples.
    pub fn refuse_idle_flags<'a>(
        &self,
        paths: impl IntoIterator<Item = &'a Path>,
    ) -> Result<(), Failure> {
        let kinds: Vec<FileKind> = paths.into_iter().map(|path| self.kind(path)).collect();
        let has_dump = kinds.contains(&FileKind::Dump);
        let has_log = kinds.contains(&FileKind::Log);
        let flags = [
            (
                "--clock",
                self.clock.is_some() && !has_dump && !has_log,
                "dumps and CSV logs",
            ),
            (
                "--reset",
                self.reset.is_some() && !has_dump && !has_log,
                "dumps and CSV logs",
            ),
            (
                "--unknown",
                self.unknown.is_some() && !has_dump && !has_log,
                "dumps and CSV logs",
            ),
            ("--period", self.period.is_some() && !has_dump, "dumps"),
            (
                "--run-column",
                self.run_column.is_some() && !has_log,
                "CSV logs",
            ),
            (
                "--label-column",
                self.label_column.is_some() && !has_log,
                "CSV logs",
            ),
            (
                "--loop",
                self.looping.is_some() && kinds.is_empty(),
                "samples",
            ),
            (
                "--good or --bad",
                self.has_runs() && kinds.is_empty(),
                "samples",
            ),
        ];
        match flags.into_iter().find(|&(_, is_idle, _)| is_idle) {
            Some((flag, _, inputs)) => Err(Failure::Usage(format!(
                "{flag} is for {inputs}, and does not apply to this input\n  help: leave it out"
            ))),
            None => Ok(()),
        }
    }

    pub fn sample(&self, log: Log, sides: Sides) -> Result<Sample, Failure> {
        log.notes()
            .iter()
            .for_each(|note| tell(format_args!("note: {note}")));
        let mut split = self.split.split();
        if sides == Sides::Idle && !log.has_split() && split.is_empty() {
            split.sys = Some(Vec::new());
        }
        let dropped = log.dropped(&split);
        let sample = log.into_sample(&split)?;
        if !dropped.is_empty() {
            tell(format_args!(
                "note: these columns are not named, and so not read: {}",
                dropped.join(", ")
            ));
        }
        self.looping
            .map_or(Ok(None), |how| looped(&sample, how).map(Some))
            .map(|looped| looped.unwrap_or(sample))
    }

    fn log(
        &self,
        path: &Path,
        class: Option<Class>,
        wanted: &[String],
        memory: usize,
    ) -> Result<Log, Failure> {
        let refuse = |problem: &str, remedy: &str| {
            Err(ReadError::new(&path.to_string_lossy(), None, problem, remedy).into())
        };
        let mut split = self.split.split();
        match (self.kind(path), class) {
            (FileKind::Dump, None) => refuse(
                "a dump is one run, and has no label",
                "give it after --good or --bad",
            ),
            (FileKind::Dump, Some(class)) => {
                if split.is_empty() && !wanted.is_empty() {
                    split = Split {
                        env: Some(wanted.to_vec()),
                        sys: Some(Vec::new()),
                    };
                }
                read_dump(path, |name, input| {
                    wave::read_from(name, input, &split, &self.sampling(), class, memory)
                })
            }
            (FileKind::Log, _) => {
                let mut runs = csv::Runs::default();
                runs.class = class;
                runs.run_column.clone_from(&self.run_column);
                runs.label_column.clone_from(&self.label_column);
                Ok(csv::read_sampled(
                    &open(path, memory)?,
                    &split,
                    &runs,
                    &self.sampling(),
                )?)
            }
            (_, Some(_)) => refuse(
                "a .trace file has its own labels",
                "give it as the sample, without --good or --bad",
            ),
            (_, None) => {
                let source = open(path, memory)?;
                if 3 * source.text().len() / 2
                    + TRACE_BYTES * source.text().lines().count().min(MAX_TRACES)
                    > memory
                {
                    return Err(too_large(path));
                }
                Ok(trace::read(&source)?)
            }
        }
    }

    fn sampling(&self) -> Sampling {
        let mut sampling = Sampling::default();
        sampling.clock.clone_from(&self.clock);
        sampling.period.clone_from(&self.period);
        sampling.reset.clone_from(&self.reset);
        sampling.unknown = self.unknown.unwrap_or_default();
        sampling
    }
}

fn looped(sample: &Sample, how: Looping) -> Result<Sample, Failure> {
    if sample
        .ids()
        .all(|id| sample.trace(id).ending() != Ending::Finite)
    {
        return Err(Failure::Usage(
            "--loop is for finite runs, and these are all lassos\n  help: leave it out".into(),
        ));
    }
    sample.looped(how).map_err(|id| {
        let problem = if how == Looping::Seen {
            "does not end in a state that it had before"
        } else {
            "has no such step"
        };
        let limit = if sample.trace(id).breaks().is_empty() {
            ""
        } else {
            " since its last reset or gap"
        };
        Failure::Usage(format!(
            "--loop cannot close the {}: it {problem}{limit}\n  help: try --loop last",
            sample.describe(id)
        ))
    })
}

/// What a file holds, by the ending of its name.
#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Dump,
    Log,
    Traces,
    Unknown,
}

impl FileKind {
    pub fn of(path: &Path) -> FileKind {
        match ending(path).as_deref() {
            Some("vcd" | "fst" | "ghw") => FileKind::Dump,
            Some("gz") if FileKind::of(&path.with_extension("")) == FileKind::Dump => {
                FileKind::Dump
            }
            Some("csv" | "tsv") => FileKind::Log,
            Some("trace") => FileKind::Traces,
            _ => FileKind::Unknown,
        }
    }
}

/// Gives `read` the name of a dump and its bytes, and shows how far it is. `read` returns nothing
/// at the memory cap.
pub fn read_dump<T>(
    path: &Path,
    read: impl FnOnce(&str, ProgressBarIter<File>) -> Result<Option<T>, ReadError>,
) -> Result<T, Failure> {
    let name = path.to_string_lossy();
    let file = File::open(path)
        .map_err(|error| ReadError::new(&name, None, error, "give a readable file"))?;
    let style = ProgressStyle::with_template("{bar:20} {bytes} of {total_bytes} {wide_msg}")
        .expect("the template is valid");
    // The bar shows only on a terminal.
    let bar = ProgressBar::new(file.metadata().map_or(0, |about| about.len()));
    let bar = bar
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
        .with_message(name.to_string());
    let _muzzle = Muzzle::new();
    read(&name, bar.wrap_read(file))?.ok_or_else(|| too_large(path))
}

/// Reads a file, unless it and what is made of it would pass the memory cap.
pub fn open(path: &Path, memory: usize) -> Result<Source, Failure> {
    let mut opening = Opening::default();
    (opening.code_page, opening.most_bytes) = (CODE_PAGE.get().cloned(), Some(memory as u64 / 3));
    Source::open_with(path, &opening)?.ok_or_else(|| too_large(path))
}

fn too_large(path: &Path) -> Failure {
    Failure::Stopped(
        Stop::Memory,
        format!("{} was read\n  help: raise --memory", path.display()),
    )
}

pub fn read_document(path: &Path, split: &Split) -> Result<Document, Failure> {
    if FileKind::of(path) != FileKind::Unknown {
        let remedy = "give a specification here: JSON, Spectra, TLSF, .slugsin or LTL";
        return Err(
            ReadError::new(&path.to_string_lossy(), None, "this is a sample", remedy).into(),
        );
    }
    Ok(Document::read(&open(path, usize::MAX)?, split)?)
}
