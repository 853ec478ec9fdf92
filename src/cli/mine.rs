//! `gr1mine mine`: learn a specification from a sample.

use super::certificate::Certificate;
use super::input::SampleArgs;
use super::limits::Limits;
use super::output::{Output, counted};
use super::report::{self, Report};
use super::{Exit, Failure};
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use gr1mine::format::ReadError;
use gr1mine::{Class, Contract, Encoding, Options, Outcome, Progress, Sample, mine_with_progress};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine mine runs.trace
  gr1mine mine runs.trace --env 'req*' --timeout 60 -o spec.json
  gr1mine mine runs.trace --paper --max-depth 4")]
pub struct Args {
    /// The sample: a .trace file, or - for standard input
    sample: PathBuf,
    /// Ask exactly the paper's question: split contract, least depth, then fewest components
    #[arg(long)]
    paper: bool,
    /// Which signals each part may read [default: full]
    #[arg(long, value_parser = one_of(&[("full", Contract::Full), ("split", Contract::Split)]))]
    contract: Option<Contract>,
    /// How the exact search reaches the solver; it changes the time, not the level found
    #[arg(long, default_value = "auto", value_parser = one_of(ENCODINGS))]
    encoding: Encoding,
    /// The most literals in one component
    #[arg(long, value_name = "D", value_parser = within(1, 1000))]
    max_depth: Option<usize>,
    /// The most justice assumptions
    #[arg(long, value_name = "M", default_value = "3", value_parser = within(1, 100))]
    max_justice: usize,
    /// The most justice guarantees
    #[arg(long, value_name = "K", default_value = "3", value_parser = within(1, 100))]
    max_guarantees: usize,
    /// Threads that build tables; the answer does not depend on it [default: one per core]
    #[arg(long, value_name = "N", value_parser = within(0, 1024))]
    threads: Option<usize>,
    /// The seed of every random choice. The exact search makes none
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// Write CNF files and DRAT proofs that refute the levels below the answer into this new folder
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    columns: SampleArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
    /// The form of the result [default: text, or by the ending of -o]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

const ENCODINGS: &[(&str, Encoding)] =
    &[("auto", Encoding::Auto), ("table", Encoding::Table), ("dag", Encoding::Dag), ("paper", Encoding::Paper)];

fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let value = |word: String| choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or("unknown");
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(value)
}

fn within(least: u64, most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=most)
}

impl Args {
    fn options(&self) -> Result<Options, Failure> {
        if self.paper && self.contract == Some(Contract::Full) {
            return Err(Failure::Usage(
                "--paper means the split contract\n  help: leave out --paper or --contract full".into(),
            ));
        }
        let mut options = if self.paper { Options::paper() } else { Options::default() };
        options.contract = self.contract.unwrap_or(options.contract);
        options.encoding = self.encoding;
        options.max_depth = self.max_depth;
        options.max_justice = self.max_justice;
        options.max_guarantees = self.max_guarantees;
        options.threads = self.threads.unwrap_or(0);
        Ok(options)
    }

    fn read(&self, memory: usize) -> Result<Sample, Failure> {
        let sample = self.columns.read(&self.sample, memory)?;
        match sample.traces(Class::Positive).last().and_then(|trace| trace.origin()) {
            Some(last) if sample.traces(Class::Negative).is_empty() => {
                let problem = "there are no negative traces, so `true` would fit";
                Err(ReadError::new(
                    &last.file,
                    last.line,
                    problem,
                    "add a line `---` and after it the traces to reject",
                )
                .into())
            }
            _ => Ok(sample),
        }
    }
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let (options, start) = (args.options()?, Instant::now());
    args.output.probe()?;
    let certificate = args.certificate.as_deref().map(Certificate::new).transpose()?;
    let by_ending = if args.output.ending().as_deref() == Some("json") { Format::Json } else { Format::Text };
    let format = args.format.unwrap_or(by_ending);
    let read = args.limits.start(|memory| args.read(memory));
    if let (Err(Failure::Stopped(reason, _)), Format::Json) = (&read, format) {
        args.output.write(&report::stopped_unread(*reason))?;
    }
    let (sample, budget) = read?;
    let spinner = std::io::stderr().is_terminal().then(spinner);
    let outcome = mine_with_progress(&sample, &options, &budget, &mut |progress| {
        if let (Some(spinner), Progress::Trying(level)) = (&spinner, progress) {
            spinner.set_message(format!(
                "depth {}, {}",
                level.depth,
                counted(level.template.components(), "component")
            ));
        }
    });
    drop(spinner);
    let report = Report { sample: &sample, options: &options, outcome: &outcome, time: start.elapsed() };
    args.output.write(&match format {
        Format::Text => report.text(),
        Format::Json => report.json(),
    })?;
    if let Some(certificate) = certificate {
        certificate.write(&sample, &options, &outcome, &budget)?;
    }
    Ok(match outcome {
        Outcome::Found(_) => Exit::Yes,
        Outcome::Impossible(_) | Outcome::Exhausted { .. } => Exit::No,
        Outcome::Stopped { .. } => Exit::Stopped,
    })
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is valid");
    let spinner = ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
    spinner.enable_steady_tick(Duration::from_millis(100));
    spinner
}
