//! The arguments that name samples and specifications, and reading what they name.

use super::Failure;
use super::output::{ending, tell};
use super::values::{looping, one_of};
use gr1mine::format::limits::MAX_TRACES;
use gr1mine::format::wave::{self, Sampling, Unknown};
use gr1mine::format::{Document, Log, Opening, ReadError, Source, Split, csv, trace};
use gr1mine::{Class, Looping, Sample, Spec, Stop};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// The most memory that reading takes for a trace, beyond its bits.
const TRACE_BYTES: usize = 256;
const UNKNOWNS: &[(&str, Unknown)] =
    &[("error", Unknown::Refuse), ("0", Unknown::Value(false)), ("1", Unknown::Value(true))];

/// The value of `--text-encoding`, which holds for every file that a command reads.
pub static CODE_PAGE: OnceLock<String> = OnceLock::new();

#[derive(clap::Args)]
#[command(next_help_heading = "Signals")]
pub struct SplitArgs {
    /// The environment's signals: names, globs or column ranges (0-3), separated by commas
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    env: Option<Vec<String>>,
    /// The system's signals. Given one side, the other is the rest; given both, other columns are dropped
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    sys: Option<Vec<String>>,
}

impl SplitArgs {
    pub fn split(&self) -> Split {
        Split { env: self.env.clone(), sys: self.sys.clone() }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Dumps and logs")]
pub struct SampleArgs {
    /// In place of a sample: the runs to accept, one VCD, FST or CSV file each
    #[arg(long, value_name = "FILE", num_args = 1..)]
    good: Vec<PathBuf>,
    /// In place of a sample: the runs to reject
    #[arg(long, value_name = "FILE", num_args = 1..)]
    bad: Vec<PathBuf>,
    /// Sample a dump just before each rising edge of this signal
    #[arg(long, value_name = "NAME")]
    clock: Option<String>,
    /// Drop the cycles in which this signal is 1, or with !NAME 0
    #[arg(long, value_name = "NAME")]
    reset: Option<String>,
    /// What an x or z in a sampled signal is
    #[arg(long, value_name = "VALUE", default_value = "error", value_parser = one_of(UNKNOWNS))]
    unknown: Unknown,
    /// The CSV column that says which run a row belongs to [default: run]
    #[arg(long, value_name = "NAME")]
    run_column: Option<String>,
    /// The CSV column that labels each run [default: label]
    #[arg(long, value_name = "NAME")]
    label_column: Option<String>,
    /// Make finite runs lassos: `last` repeats the last step, a number loops back to that step, and `seen` closes the
    /// loop where the last state occurred before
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

    /// The sample at `path`, or that of `--good` and `--bad`. A dump for which no signal is named gives those of `wanted`.
    pub fn read(&self, path: Option<&Path>, sides: Sides, wanted: &[String], memory: usize) -> Result<Sample, Failure> {
        let runs = [(&self.good, Class::Positive), (&self.bad, Class::Negative)];
        let mut files =
            runs.into_iter().flat_map(|(paths, class)| paths.iter().map(move |path| (path.as_path(), Some(class))));
        let usage = |problem: &str| {
            Failure::Usage(format!("{problem}\n  help: give either one SAMPLE file, or --good FILE... --bad FILE..."))
        };
        let (first, class) = match path {
            Some(_) if self.has_runs() => return Err(usage("there are both a sample and runs")),
            Some(path) => (path, None),
            None => files.next().ok_or_else(|| usage("there is no sample"))?,
        };
        let mut log = self.log(first, class, wanted, memory)?;
        files.try_for_each(|(path, class)| Ok::<(), Failure>(log.append(self.log(path, class, wanted, memory)?)?))?;
        self.sample(log, sides)
    }

    pub fn sample(&self, log: Log, sides: Sides) -> Result<Sample, Failure> {
        log.notes().iter().for_each(|note| tell(format_args!("note: {note}")));
        let mut split = self.split.split();
        if sides == Sides::Idle && !log.has_split() && split.is_empty() {
            split.sys = Some(Vec::new());
        }
        let sample = log.into_sample(&split)?;
        let Some(how) = self.looping else { return Ok(sample) };
        sample.looped(how).map_err(|id| {
            let problem =
                if how == Looping::Seen { "does not end in a state that it had before" } else { "has no such step" };
            Failure::Usage(format!(
                "--loop cannot close the {}: it {problem}\n  help: try --loop last",
                sample.describe(id)
            ))
        })
    }

    fn log(&self, path: &Path, class: Option<Class>, wanted: &[String], memory: usize) -> Result<Log, Failure> {
        let refuse =
            |problem: &str, remedy: &str| Err(ReadError::new(&path.to_string_lossy(), None, problem, remedy).into());
        let (ending, mut split) = (ending(path).unwrap_or_default(), self.split.split());
        match (ending.as_str(), class) {
            ("vcd" | "fst", None) => refuse("a dump is one run, and has no label", "give it after --good or --bad"),
            ("trace", Some(_)) => {
                refuse("a .trace file has its own labels", "give it as the sample, without --good or --bad")
            }
            ("vcd" | "fst", Some(class)) => {
                if split.is_empty() && !wanted.is_empty() {
                    split = Split { env: Some(wanted.to_vec()), sys: Some(Vec::new()) };
                }
                let mut sampling = Sampling::default();
                (sampling.clock, sampling.reset, sampling.unknown) =
                    (self.clock.clone(), self.reset.clone(), self.unknown);
                Ok(quietly(|| wave::read(path, &split, &sampling, class))?)
            }
            ("csv" | "tsv", _) | (_, Some(_)) => self.table(path, class, memory),
            _ if self.run_column.is_some() || self.label_column.is_some() => self.table(path, class, memory),
            _ => {
                let source = open(path, memory)?;
                if 3 * source.text().len() / 2 + TRACE_BYTES * source.text().lines().count().min(MAX_TRACES) > memory {
                    return Err(too_large(path));
                }
                Ok(trace::read(&source)?)
            }
        }
    }

    fn table(&self, path: &Path, class: Option<Class>, memory: usize) -> Result<Log, Failure> {
        let mut runs = csv::Runs::default();
        (runs.class, runs.run_column, runs.label_column) = (class, self.run_column.clone(), self.label_column.clone());
        Ok(csv::read(&open(path, memory)?, &self.split.split(), &runs)?)
    }
}

/// Runs a reader that turns its own panics into errors, without their messages.
fn quietly<T>(read: impl FnOnce() -> T) -> T {
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let result = read();
    std::panic::set_hook(hook);
    result
}

/// Reads a file, unless it and what is made of it would pass the memory cap.
pub fn open(path: &Path, memory: usize) -> Result<Source, Failure> {
    let mut opening = Opening::default();
    (opening.code_page, opening.most_bytes) = (CODE_PAGE.get().cloned(), Some(memory as u64 / 3));
    Source::open_with(path, &opening)?.ok_or_else(|| too_large(path))
}

fn too_large(path: &Path) -> Failure {
    Failure::Stopped(Stop::Memory, format!("{} was read\n  help: raise --memory", path.display()))
}

pub fn read_document(path: &Path, split: &Split) -> Result<Document, Failure> {
    if let Some("trace" | "csv" | "vcd" | "fst") = ending(path).as_deref() {
        let remedy = "give a specification here: JSON, Spectra, TLSF, .slugsin or LTL";
        return Err(ReadError::new(&path.to_string_lossy(), None, "this is a sample", remedy).into());
    }
    Ok(Document::read(&open(path, usize::MAX)?, split)?)
}

/// A specification that has to have GR(1) shape.
pub fn read_spec(path: &Path, split: &Split) -> Result<Spec, Failure> {
    Ok(read_document(path, split)?.spec()?.clone())
}
