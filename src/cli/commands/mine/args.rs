//! The flags of `mine`, and the checks that they fit each other and the sample. A flag that would
//! have no effect is refused, so that nobody believes that it had one.

use super::terms::TermArgs;
use crate::cli::args::values::{fraction, one_of, positive, within};
use crate::cli::args::{Limits, SemanticsArgs};
use crate::cli::failure::Failure;
use crate::cli::input::SampleArgs;
use crate::cli::output::Output;
use clap::builder::PossibleValue;
use gr1mine::format::{Contents, Format, ReadError};
use gr1mine::{Class, Contract, Encoding, Options, Sample, Strategy};
use std::path::PathBuf;
use std::sync::LazyLock;

// These bounds only catch slips of the hand. They are far above what a search can use.
const MOST_ANSWERS: u64 = 1000;
const MOST_DEPTH: u64 = 1000;
const MOST_JUSTICE: u64 = 100;
const MOST_THREADS: u64 = 1024;

const CONTRACTS: &[(&str, Contract)] = &[("full", Contract::Full), ("split", Contract::Split)];
const STRATEGIES: &[(&str, Strategy)] = &[
    ("auto", Strategy::Auto),
    ("exact", Strategy::Exact),
    ("cover", Strategy::Cover),
    ("rules", Strategy::Rules),
    ("smallest", Strategy::Smallest),
];
const ENCODINGS: &[(&str, Encoding)] = &[
    ("auto", Encoding::Auto),
    ("table", Encoding::Table),
    ("dag", Encoding::Dag),
    ("paper", Encoding::Paper),
];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine mine runs.trace
  gr1mine mine runs.trace --env 'req*' --timeout 60 -o spec.json
  gr1mine mine --good pass/*.vcd --clock clk --reset rst --env req --sys gnt
  gr1mine mine --good pass/*.vcd --bad fail/*.vcd --clock clk --reset rst --env req --sys gnt
  gr1mine mine runs.trace --paper --max-depth 4")]
pub struct Args {
    /// The sample: a .trace or CSV file, or - for standard input
    pub sample: Option<PathBuf>,
    /// Ask exactly the paper's question: split contract, least depth, then fewest components
    #[arg(long)]
    paper: bool,
    /// Which search to run: exact follows the paper's templates, cover allows any number of
    /// conjuncts, rules learns all that the good runs show, smallest proves the fewest literals
    /// however long it takes [default: auto, which is rules if there are no bad runs]
    #[arg(long, value_parser = one_of(STRATEGIES))]
    strategy: Option<Strategy>,
    /// Keep the conjuncts of this specification, and mine only what is missing
    #[arg(long, value_name = "SPEC")]
    pub given: Option<PathBuf>,
    /// Allow this many misclassified traces
    #[arg(long, value_name = "N", default_value = "0")]
    tolerate: usize,
    /// Look for this many answers that differ in meaning
    #[arg(long, value_name = "N", default_value = "1", value_parser = within(1, MOST_ANSWERS))]
    count: usize,
    /// Keep this share of each class out of the search, and report the accuracy on it
    #[arg(long, value_name = "FRACTION", value_parser = fraction)]
    pub holdout: Option<f64>,
    /// Cut a rule about a bus down to the bits that the bad runs break
    #[arg(long)]
    lean: bool,
    #[command(flatten)]
    pub terms: TermArgs,
    /// Multiply every work budget by this
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = positive)]
    effort: f64,
    /// Which signals each part may read [default: full]
    #[arg(long, value_parser = one_of(CONTRACTS))]
    contract: Option<Contract>,
    /// How the exact search reaches the solver; it changes the time, not the level found
    #[arg(long, default_value = "auto", value_parser = one_of(ENCODINGS))]
    encoding: Encoding,
    /// The most literals in one component
    #[arg(long, value_name = "D", value_parser = within(1, MOST_DEPTH))]
    max_depth: Option<usize>,
    /// The most justice assumptions [default: 3]
    #[arg(long, value_name = "M", value_parser = within(1, MOST_JUSTICE))]
    max_justice: Option<usize>,
    /// The most justice guarantees [default: 3]
    #[arg(long, value_name = "K", value_parser = within(1, MOST_JUSTICE))]
    max_guarantees: Option<usize>,
    /// Threads that build tables and learn rules; the answer does not depend on it [default: one
    /// per core]
    #[arg(long, value_name = "N", value_parser = within(0, MOST_THREADS))]
    threads: Option<usize>,
    /// The seed of the cover's choices and of --holdout
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// Write CNF files and DRAT proofs that refute the levels below the answer into this new folder
    #[arg(long, value_name = "DIR")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub semantics: SemanticsArgs,
    #[command(flatten)]
    pub runs: SampleArgs,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub output: Output,
    /// The form of the result [default: text, or by the ending of -o]
    #[arg(long)]
    format: Option<ResultFormat>,
}

/// A value of `--format`: any format for specifications, with a line of help.
#[derive(Clone, Copy)]
struct ResultFormat(Format);

impl clap::ValueEnum for ResultFormat {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<ResultFormat>> = LazyLock::new(|| {
            Format::all(Contents::Specification)
                .map(ResultFormat)
                .collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let ResultFormat(format) = *self;
        let value = PossibleValue::new(format.name());
        Some(match format {
            Format::Text => value.help("For people to read"),
            Format::Html => value.help("A page for review, with a timing diagram for each rule"),
            Format::Json => value.help("Read by every command that takes a specification"),
            Format::Ltl => value.help("Spot's syntax"),
            Format::Slugs => value.help("The game, for slugs"),
            Format::Spectra => value.help("The game, for Spectra"),
            Format::Tlsf => value.help("The game, in TLSF"),
            Format::Sva => value.help("SystemVerilog assertions, with a bind line"),
            Format::Monitor => value.help("The same checks in plain Verilog"),
            _ => value,
        })
    }
}

impl Args {
    /// The format of the result: by the flag, or else by the ending of `-o`, or else text.
    pub fn result_format(&self) -> Format {
        match self.format {
            Some(ResultFormat(format)) => format,
            None => self
                .output
                .format(Contents::Specification)
                .unwrap_or(Format::Text),
        }
    }

    /// The options of the search, but for the given conjuncts, which need the sample.
    pub fn to_options(&self) -> Result<Options, Failure> {
        self.refuse_conflicts()?;
        let mut options = if self.paper {
            Options::paper()
        } else {
            Options::default()
        };
        if let Some(strategy) = self.strategy {
            options.strategy = strategy;
        } else if self.certificate.is_some() {
            // Only the exact search refutes levels.
            options.strategy = Strategy::Exact;
        }
        options.contract = self.contract.unwrap_or(options.contract);
        options.encoding = self.encoding;
        options.max_depth = self.max_depth;
        options.max_justice = self.max_justice.unwrap_or(options.max_justice);
        options.max_guarantees = self.max_guarantees.unwrap_or(options.max_guarantees);
        options.tolerate = self.tolerate;
        options.count = self.count;
        options.lean = self.lean;
        self.terms.apply(&mut options)?;
        options.effort = self.effort;
        options.seed = self.seed;
        options.threads = self.threads.unwrap_or(0);
        Ok(options)
    }

    /// Fails if two flags contradict each other.
    fn refuse_conflicts(&self) -> Result<(), Failure> {
        if self.paper && self.contract == Some(Contract::Full) {
            return conflict("--paper means the split contract", "--contract full");
        }
        if self.paper && self.strategy == Some(Strategy::Cover) {
            return conflict("--paper means the exact search", "--strategy cover");
        }
        if self.paper && self.strategy == Some(Strategy::Rules) {
            return conflict("--paper means the exact search", "--strategy rules");
        }
        if self.paper && self.strategy == Some(Strategy::Smallest) {
            return conflict("--paper means the exact search", "--strategy smallest");
        }
        if self.certificate.is_some() && self.strategy == Some(Strategy::Smallest) {
            return conflict(
                "a bound on the literals has no levels to refute",
                "--certificate",
            );
        }
        if self.certificate.is_some() && self.strategy == Some(Strategy::Cover) {
            return conflict("a cover has no levels to refute", "--certificate");
        }
        if self.certificate.is_some() && self.terms.proposes_any() {
            return conflict(
                "a certificate needs terms that are fixed, as those of --term are",
                "--terms",
            );
        }
        let holds_one_answer = matches!(
            self.result_format(),
            Format::Slugs | Format::Spectra | Format::Tlsf | Format::Sva | Format::Monitor
        );
        if self.count > 1 && holds_one_answer {
            return conflict(
                "a file of this format holds one specification",
                "--count, or write JSON and convert its lines",
            );
        }
        Ok(())
    }

    /// Fails if the options ask for something that cannot be done with `sample`.
    pub fn check_against(&self, sample: &Sample, options: &Options) -> Result<(), Failure> {
        self.terms.check_against(sample, options)?;
        if options.mines_rules(sample) {
            self.check_for_rules(sample)
        } else {
            require_negatives(sample)
        }
    }

    fn check_for_rules(&self, sample: &Sample) -> Result<(), Failure> {
        if sample.traces(Class::Positive).is_empty() {
            return Err(Failure::usage(
                "there is no good run to learn rules from",
                "add some, or leave out --strategy rules",
            ));
        }
        refuse_for_rules(self.tolerate > 0, "--tolerate")?;
        refuse_for_rules(self.count > 1, "--count")?;
        refuse_for_rules(self.certificate.is_some(), "--certificate")?;
        refuse_for_rules(self.max_depth.is_some(), "--max-depth")?;
        refuse_for_rules(self.max_justice.is_some(), "--max-justice")?;
        refuse_for_rules(self.max_guarantees.is_some(), "--max-guarantees")?;
        refuse_for_rules(self.encoding != Encoding::Auto, "--encoding")
    }
}

fn conflict(problem: &str, to_leave_out: &str) -> Result<(), Failure> {
    Err(Failure::usage(problem, format!("leave out {to_leave_out}")))
}

/// Fails if `flag` is given, as the rule miner would ignore it.
fn refuse_for_rules(is_given: bool, flag: &str) -> Result<(), Failure> {
    if !is_given {
        return Ok(());
    }
    let problem = format!(
        "{flag} is for telling good traces from bad ones, and does not apply to the rules of \
         good runs"
    );
    let remedy = "leave it out, or give bad runs without --strategy rules";
    Err(Failure::usage(problem, remedy))
}

/// Fails if there are only positives. The message points at the last, which the negatives would
/// follow.
fn require_negatives(sample: &Sample) -> Result<(), Failure> {
    if sample.traces(Class::Negative).is_empty()
        && let Some(last) = sample.traces(Class::Positive).last()
        && let Some(origin) = last.origin()
    {
        let problem = "there are no negative traces, so `true` would fit";
        let remedy = "add the traces to reject, after a line `---` or with --bad; or leave out \
                      --paper, --strategy and --certificate to learn the rules of the good runs";
        return Err(ReadError::new(&origin.file, origin.line, problem, remedy).into());
    }
    Ok(())
}
