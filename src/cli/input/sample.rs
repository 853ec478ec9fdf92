//! The flags that name a sample, and reading what they name.
//!
//! A sample is one file with its own labels, or the runs after `--good` and `--bad`. Each file is
//! read into a [`Log`] of columns. The logs are joined, and their columns are then split between
//! the environment and the system. A flag that applies to none of the files is an error.

use super::file::{open, read_dump, too_large};
use super::logs::Logs;
use crate::cli::args::SplitArgs;
use crate::cli::args::values::{looping, one_of};
use crate::cli::failure::{Failure, with_flags};
use crate::cli::output::note;
use gr1mine::format::limits::MAX_TRACES;
use gr1mine::format::wave::{self, Sampling, Unknown};
use gr1mine::format::{Binding, Contents, Format, Log, Split, csv, trace};
use gr1mine::{Class, Ending, Looping, Sample};
use std::path::{Path, PathBuf};

/// The most memory that reading takes for a trace, beyond its bits.
const TRACE_BYTES: usize = 256;
const UNKNOWNS: &[(&str, Unknown)] = &[
    ("error", Unknown::Refuse),
    ("0", Unknown::Value(false)),
    ("1", Unknown::Value(true)),
];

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

/// Whether a job needs to know which columns are the environment's and which the system's.
#[derive(Clone, Copy, PartialEq)]
pub enum Sides {
    Needed,
    /// If nothing says whose the columns are, all count as the environment's.
    Optional,
}

/// A sample, and where its signals are in the design if it comes from dumps.
pub struct Recorded {
    pub sample: Sample,
    pub binding: Option<Binding>,
}

/// One of the files that make up a sample.
#[derive(Clone, Copy)]
struct SampleFile<'a> {
    path: &'a Path,
    /// The class that `--good` or `--bad` gives to its runs.
    class: Option<Class>,
}

/// How the files of a sample are read.
struct Request<'a> {
    sampling: Sampling,
    /// The signals to read of a dump, unless `--env` or `--sys` names any.
    dump_signals: &'a [String],
}

impl SampleArgs {
    /// Whether `--good` or `--bad` stands in place of a sample.
    pub fn has_runs(&self) -> bool {
        !self.good.is_empty() || !self.bad.is_empty()
    }

    /// The sample at `path`, or that of `--good` and `--bad`. A dump for which no signal is named
    /// gives those of `wanted`, and numbers and enumerations are widened to have these columns.
    pub fn read(
        &self,
        path: Option<&Path>,
        sides: Sides,
        wanted: &[String],
        memory: usize,
    ) -> Result<Sample, Failure> {
        let request = Request {
            sampling: self.sampling(&[], wanted),
            dump_signals: wanted,
        };
        Ok(self.read_as(path, sides, &request, memory)?.sample)
    }

    /// Whether the sample at `path`, or else the first run, is a dump.
    pub fn is_dump(&self, path: Option<&Path>) -> Result<bool, Failure> {
        Ok(self.format_of(self.files(path)?[0].path) == Format::Dump)
    }

    /// [`SampleArgs::read`], with a column for each threshold that `terms` set on a real-valued
    /// signal. The sides are needed, and `wanted` widens signals but chooses none of a dump.
    pub fn read_for_terms(
        &self,
        path: Option<&Path>,
        terms: &[String],
        wanted: &[String],
        memory: usize,
    ) -> Result<Recorded, Failure> {
        let request = Request {
            sampling: self.sampling(terms, wanted),
            dump_signals: &[],
        };
        self.read_as(path, Sides::Needed, &request, memory)
    }

    fn read_as(
        &self,
        path: Option<&Path>,
        sides: Sides,
        request: &Request,
        memory: usize,
    ) -> Result<Recorded, Failure> {
        let files = self.files(path)?;
        let mut paths: Vec<&Path> = files.iter().map(|file| file.path).collect();
        self.refuse_inapplicable_flags(&paths)?;
        paths.retain(|path| self.format_of(path) == Format::Csv);
        let mut logs = Logs::observe(&paths, memory)?;

        let first = files[0];
        let mut log = self.read_log(first, request, &mut logs, memory)?;
        let mut bytes = log.bytes();
        for &file in &files[1..] {
            let more = self.read_log(file, request, &mut logs, memory.saturating_sub(bytes))?;
            bytes += more.bytes();
            log.append(more)?;
        }

        // A dump that is read for a specification has other signals as a matter of course.
        let is_unread_expected =
            self.format_of(first.path) == Format::Dump && self.selects_wanted(request.dump_signals);
        if !is_unread_expected {
            for message in log.unread() {
                note(with_flags(message));
            }
        }
        let binding = log.binding().cloned();
        Ok(Recorded {
            sample: self.sample_of(log, sides)?,
            binding,
        })
    }

    /// The files to read, of which there is at least one.
    fn files<'a>(&'a self, sample: Option<&'a Path>) -> Result<Vec<SampleFile<'a>>, Failure> {
        let remedy = "give either one SAMPLE file, or --good FILE... --bad FILE...";
        if let Some(path) = sample {
            if self.has_runs() {
                return Err(Failure::usage("there are both a sample and runs", remedy));
            }
            return Ok(vec![SampleFile { path, class: None }]);
        }
        if !self.has_runs() {
            return Err(Failure::usage("there is no sample", remedy));
        }
        let mut files = Vec::new();
        for path in &self.good {
            let class = Some(Class::Positive);
            files.push(SampleFile { path, class });
        }
        for path in &self.bad {
            let class = Some(Class::Negative);
            files.push(SampleFile { path, class });
        }
        Ok(files)
    }

    /// The format that `path` is read as: by its ending, or else by what the flags suggest.
    fn format_of(&self, path: &Path) -> Format {
        let suggests_csv =
            self.has_runs() || self.run_column.is_some() || self.label_column.is_some();
        match Format::of_path(path, Contents::Sample) {
            Some(format) => format,
            None if suggests_csv => Format::Csv,
            None => Format::Trace,
        }
    }

    /// Whether `wanted` chooses the signals of a dump, as neither `--env` nor `--sys` does.
    fn selects_wanted(&self, wanted: &[String]) -> bool {
        !wanted.is_empty() && self.split.to_split().is_empty()
    }

    /// Fails with a flag that applies to none of these files. With none, that is any flag for
    /// samples.
    pub fn refuse_inapplicable_flags(&self, paths: &[&Path]) -> Result<(), Failure> {
        let formats: Vec<Format> = paths.iter().map(|path| self.format_of(path)).collect();
        let has_dump = formats.contains(&Format::Dump);
        let has_csv = formats.contains(&Format::Csv);
        if !has_dump && !has_csv {
            refuse_if(self.clock.is_some(), "--clock", "dumps and CSV logs")?;
            refuse_if(self.reset.is_some(), "--reset", "dumps and CSV logs")?;
            refuse_if(self.unknown.is_some(), "--unknown", "dumps and CSV logs")?;
        }
        if !has_dump {
            refuse_if(self.period.is_some(), "--period", "dumps")?;
        }
        if !has_csv {
            refuse_if(self.run_column.is_some(), "--run-column", "CSV logs")?;
            refuse_if(self.label_column.is_some(), "--label-column", "CSV logs")?;
        }
        if paths.is_empty() {
            refuse_if(self.looping.is_some(), "--loop", "samples")?;
            refuse_if(self.has_runs(), "--good or --bad", "samples")?;
        }
        Ok(())
    }

    /// Splits the columns of `log` between the two sides, and applies `--loop`.
    pub fn sample_of(&self, log: Log, sides: Sides) -> Result<Sample, Failure> {
        for message in log.notes() {
            note(message);
        }
        let mut split = self.split.to_split();
        if sides == Sides::Optional && !log.has_split() && split.is_empty() {
            split.sys = Some(Vec::new());
        }
        let dropped = log.dropped(&split);
        let sample = log.into_sample(&split)?;
        if !dropped.is_empty() {
            note(format_args!(
                "these columns are not named, and so not read: {}",
                dropped.join(", ")
            ));
        }
        match self.looping {
            Some(how) => close_loops(&sample, how),
            None => Ok(sample),
        }
    }

    fn read_log(
        &self,
        file: SampleFile,
        request: &Request,
        logs: &mut Logs,
        memory: usize,
    ) -> Result<Log, Failure> {
        match self.format_of(file.path) {
            Format::Dump => self.read_dump_file(file, request, memory),
            Format::Csv => self.read_csv_file(file, &request.sampling, logs, memory),
            _ => read_trace_file(file, memory),
        }
    }

    fn read_dump_file(
        &self,
        file: SampleFile,
        request: &Request,
        memory: usize,
    ) -> Result<Log, Failure> {
        let Some(class) = file.class else {
            return Err(Failure::in_file(
                &file.path.to_string_lossy(),
                "a dump is one run, and has no label",
                "give it after --good or --bad",
            ));
        };
        let split = if self.selects_wanted(request.dump_signals) {
            Split {
                env: Some(request.dump_signals.to_vec()),
                sys: Some(Vec::new()),
            }
        } else {
            self.split.to_split()
        };
        read_dump(file.path, |name, input| {
            wave::read_from(name, input, &split, &request.sampling, class, memory)
        })
    }

    fn read_csv_file(
        &self,
        file: SampleFile,
        sampling: &Sampling,
        logs: &mut Logs,
        memory: usize,
    ) -> Result<Log, Failure> {
        let mut runs = csv::Runs::default();
        runs.class = file.class;
        runs.run_column.clone_from(&self.run_column);
        runs.label_column.clone_from(&self.label_column);
        let source = logs.open(file.path, memory)?;
        let split = self.split.to_split();
        Ok(csv::read_among(
            &source,
            &split,
            &runs,
            sampling,
            &logs.profiles,
        )?)
    }

    fn sampling(&self, terms: &[String], wanted: &[String]) -> Sampling {
        let mut sampling = Sampling::default();
        sampling.clock.clone_from(&self.clock);
        sampling.period.clone_from(&self.period);
        sampling.reset.clone_from(&self.reset);
        sampling.unknown = self.unknown.unwrap_or_default();
        sampling.terms = terms.to_vec();
        sampling.wanted = wanted.to_vec();
        sampling
    }
}

/// Fails if `flag` is given, as it is only for these `inputs`.
fn refuse_if(is_given: bool, flag: &str, inputs: &str) -> Result<(), Failure> {
    if is_given {
        let problem = format!("{flag} is for {inputs}, and does not apply to this input");
        return Err(Failure::usage(problem, "leave it out"));
    }
    Ok(())
}

fn read_trace_file(file: SampleFile, memory: usize) -> Result<Log, Failure> {
    if file.class.is_some() {
        return Err(Failure::in_file(
            &file.path.to_string_lossy(),
            "a .trace file has its own labels",
            "give it as the sample, without --good or --bad",
        ));
    }
    let source = open(file.path, memory)?;
    if memory_to_parse(source.text()) > memory {
        return Err(too_large(file.path));
    }
    Ok(trace::read(&source)?)
}

/// An estimate of the memory that reading a `.trace` file takes: its text, half as much again for
/// the values, and the overhead of a trace for each line.
fn memory_to_parse(text: &str) -> usize {
    let traces = text.lines().count().min(MAX_TRACES);
    text.len() + text.len() / 2 + TRACE_BYTES * traces
}

/// Makes the finite runs of `sample` lassos, as `--loop` asks.
fn close_loops(sample: &Sample, how: Looping) -> Result<Sample, Failure> {
    let has_finite_run = sample
        .ids()
        .any(|id| sample.trace(id).ending() == Ending::Finite);
    if !has_finite_run {
        let problem = "--loop is for finite runs, and these are all lassos";
        return Err(Failure::usage(problem, "leave it out"));
    }
    sample.looped(how).map_err(|id| {
        let run = sample.describe(id);
        let cause = match how {
            Looping::Seen => "does not end in a state that it had before",
            _ => "has no such step",
        };
        let mut problem = format!("--loop cannot close the {run}: it {cause}");
        if !sample.trace(id).breaks().is_empty() {
            problem += " since its last reset or gap";
        }
        Failure::usage(problem, "try --loop last")
    })
}
