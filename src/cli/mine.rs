//! `gr1mine mine`: learn a specification from a sample.

use super::certificate::Certificate;
use super::export::SpecFormat;
use super::holdout::Holdout;
use super::input::{SampleArgs, Sides, read_document};
use super::limits::Limits;
use super::output::{self, Output, counted, tell};
use super::report::{self, Report};
use super::semantics::SemanticsArgs;
use super::values::{fraction, one_of, positive, within};
use super::{Exit, Failure};
use gr1mine::format::{Document, ReadError, Source, Split, ltl};
use gr1mine::{
    Answer, Budget, Class, Conjunct, Contract, Encoding, Objective, Options, Outcome, Progress,
    Sample, Semantics, Side, Spec, Strategy, check_ltl, mine_with_progress,
};
use std::path::{Path, PathBuf};
use std::time::Instant;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine mine runs.trace
  gr1mine mine runs.trace --env 'req*' --timeout 60 -o spec.json
  gr1mine mine --good pass/*.vcd --clock clk --reset rst --env req --sys gnt
  gr1mine mine --good pass/*.vcd --bad fail/*.vcd --clock clk --reset rst --env req --sys gnt
  gr1mine mine runs.trace --paper --max-depth 4")]
pub struct Args {
    /// The sample: a .trace or CSV file, or - for standard input
    sample: Option<PathBuf>,
    /// Ask exactly the paper's question: split contract, least depth, then fewest components
    #[arg(long)]
    paper: bool,
    /// Which search to run: exact follows the paper's templates, cover allows any number of
    /// conjuncts, rules learns all that the good runs show [default: auto, which is rules if there
    /// are no bad runs]
    #[arg(long, value_parser = one_of(STRATEGIES))]
    strategy: Option<Strategy>,
    /// Keep the conjuncts of this specification, and mine only what is missing
    #[arg(long, value_name = "SPEC")]
    given: Option<PathBuf>,
    /// Allow this many misclassified traces
    #[arg(long, value_name = "N", default_value = "0")]
    tolerate: usize,
    /// Look for this many answers that differ in meaning
    #[arg(long, value_name = "N", default_value = "1", value_parser = within(1, 1000))]
    count: usize,
    /// Keep this share of each class out of the search, and report the accuracy on it
    #[arg(long, value_name = "FRACTION", value_parser = fraction)]
    holdout: Option<f64>,
    /// Cut a rule about a bus down to the bits that the bad runs break
    #[arg(long)]
    lean: bool,
    /// What a rule may read besides the signals themselves
    #[arg(long, value_name = "TERMS", value_parser = ["none"])]
    terms: Option<String>,
    /// Multiply every work budget by this
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = positive)]
    effort: f64,
    /// Which signals each part may read [default: full]
    #[arg(long, value_parser = one_of(&[("full", Contract::Full), ("split", Contract::Split)]))]
    contract: Option<Contract>,
    /// How the exact search reaches the solver; it changes the time, not the level found
    #[arg(long, default_value = "auto", value_parser = one_of(ENCODINGS))]
    encoding: Encoding,
    /// The most literals in one component
    #[arg(long, value_name = "D", value_parser = within(1, 1000))]
    max_depth: Option<usize>,
    /// The most justice assumptions [default: 3]
    #[arg(long, value_name = "M", value_parser = within(1, 100))]
    max_justice: Option<usize>,
    /// The most justice guarantees [default: 3]
    #[arg(long, value_name = "K", value_parser = within(1, 100))]
    max_guarantees: Option<usize>,
    /// Threads that build tables and learn rules; the answer does not depend on it [default: one
    /// per core]
    #[arg(long, value_name = "N", value_parser = within(0, 1024))]
    threads: Option<usize>,
    /// The seed of the cover's choices and of --holdout
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// Write CNF files and DRAT proofs that refute the levels below the answer into this new folder
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    runs: SampleArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
    /// The form of the result [default: text, or by the ending of -o]
    #[arg(long)]
    format: Option<SpecFormat>,
}

const STRATEGIES: &[(&str, Strategy)] = &[
    ("auto", Strategy::Auto),
    ("exact", Strategy::Exact),
    ("cover", Strategy::Cover),
    ("rules", Strategy::Rules),
];
const ENCODINGS: &[(&str, Encoding)] = &[
    ("auto", Encoding::Auto),
    ("table", Encoding::Table),
    ("dag", Encoding::Dag),
    ("paper", Encoding::Paper),
];

impl Args {
    fn options(&self, format: SpecFormat) -> Result<Options, Failure> {
        let conflicts = [
            (
                self.paper && self.contract == Some(Contract::Full),
                "--paper means the split contract",
                "--contract full",
            ),
            (
                self.paper && self.strategy == Some(Strategy::Cover),
                "--paper means the exact search",
                "--strategy cover",
            ),
            (
                self.paper && self.strategy == Some(Strategy::Rules),
                "--paper means the exact search",
                "--strategy rules",
            ),
            (
                self.certificate.is_some() && self.strategy == Some(Strategy::Cover),
                "a cover has no levels to refute",
                "--certificate",
            ),
            (
                self.count > 1
                    && matches!(
                        format,
                        SpecFormat::Slugs | SpecFormat::Spectra | SpecFormat::Tlsf
                    ),
                "a file of this format holds one specification",
                "--count, or write JSON and convert its lines",
            ),
        ];
        if let Some((_, problem, flag)) = conflicts.into_iter().find(|conflict| conflict.0) {
            return Err(Failure::Usage(format!(
                "{problem}\n  help: leave out {flag}"
            )));
        }
        let mut options = if self.paper {
            Options::paper()
        } else {
            Options::default()
        };
        options.strategy = self
            .strategy
            .or(self.certificate.as_ref().map(|_| Strategy::Exact))
            .unwrap_or(options.strategy);
        options.contract = self.contract.unwrap_or(options.contract);
        options.encoding = self.encoding;
        options.max_depth = self.max_depth;
        options.max_justice = self.max_justice.unwrap_or(options.max_justice);
        options.max_guarantees = self.max_guarantees.unwrap_or(options.max_guarantees);
        options.tolerate = self.tolerate;
        options.count = self.count;
        options.lean = self.lean;
        options.effort = self.effort;
        options.seed = self.seed;
        options.threads = self.threads.unwrap_or(0);
        Ok(options)
    }

    /// Fails if the options ask for something that cannot be done with `sample`.
    fn admit(&self, sample: &Sample, options: &Options) -> Result<(), Failure> {
        if options.mines_rules(sample) {
            return self.admit_rules(sample);
        }
        match sample
            .traces(Class::Positive)
            .last()
            .and_then(|trace| trace.origin())
        {
            Some(last) if sample.traces(Class::Negative).is_empty() => {
                let problem = "there are no negative traces, so `true` would fit";
                let remedy = "add the traces to reject, after a line `---` or with --bad; or leave out --paper, \
                              --strategy and --certificate to learn the rules of the good runs";
                Err(ReadError::new(&last.file, last.line, problem, remedy).into())
            }
            _ => Ok(()),
        }
    }

    fn admit_rules(&self, sample: &Sample) -> Result<(), Failure> {
        if sample.traces(Class::Positive).is_empty() {
            let message = "there is no good run to learn rules from\n  help: add some, or leave out --strategy rules";
            return Err(Failure::Usage(message.into()));
        }
        let for_separators = [
            ("--tolerate", self.tolerate > 0),
            ("--count", self.count > 1),
            ("--certificate", self.certificate.is_some()),
            ("--max-depth", self.max_depth.is_some()),
            ("--max-justice", self.max_justice.is_some()),
            ("--max-guarantees", self.max_guarantees.is_some()),
            ("--encoding", self.encoding != Encoding::Auto),
        ];
        match for_separators.into_iter().find(|&(_, is_given)| is_given) {
            Some((flag, _)) => Err(Failure::Usage(format!(
                "{flag} is for telling good traces from bad ones, and does not apply to the rules of good runs\n  \
                 help: leave it out, or give bad runs without --strategy rules"
            ))),
            None => Ok(()),
        }
    }
}

/// The conjuncts of the specification at `path`, over the signals of `sample`.
fn given(path: &Path, sample: &Sample) -> Result<Vec<Conjunct>, Failure> {
    let error = |problem: String| {
        ReadError::new(
            &path.to_string_lossy(),
            None,
            problem,
            "give the sample the signals and the split of the specification",
        )
    };
    let [env, sys] = Side::ALL.map(|side| Some(sample.signals().names_of(side).to_vec()));
    let document = read_document(path, &Split { env, sys })?.named_as(sample.signals());
    let own = document.spec()?;
    SpecFormat::Json.admit(own)?;
    let spec = own.over(sample.signals()).map_err(|name| {
        error(format!(
            "it reads {name:?}, and the sample has no such column"
        ))
    })?;
    let read = |spec: &Spec| {
        spec.conjuncts()
            .iter()
            .flat_map(|c| c.formula.literals())
            .map(|l| l.signal)
            .collect::<Vec<_>>()
    };
    let moved = read(own)
        .into_iter()
        .zip(read(&spec))
        .find(|&(a, b)| own.signals().side(a) != spec.signals().side(b));
    match moved {
        Some((signal, _)) => Err(error(format!(
            "{:?} is on the other side in the sample",
            own.signals().name(signal)
        ))
        .into()),
        None => Ok(spec.conjuncts().to_vec()),
    }
}

/// The work that one game may take, as in the search.
const GAME_WORK: f64 = 1e8;

/// Gives `answer` and the next best their verdicts under `semantics`. The search plays strict
/// games.
fn replay(answer: &mut Answer, semantics: Semantics, budget: &Budget, effort: f64) {
    let objective = Objective::new(&answer.spec, semantics);
    if !objective.is(Semantics::Strict) {
        let allowance = || budget.clone().with_work((GAME_WORK * effort) as u64);
        answer.realizability = objective.realizability(&allowance()).ok();
        let blame = answer
            .realizability
            .and_then(|verdict| objective.blame(verdict, &allowance()).ok());
        answer.blame = blame.unwrap_or_default();
    }
    answer
        .others
        .iter_mut()
        .for_each(|other| replay(other, semantics, budget, effort));
}

/// The answer as another tool's file. Warns if that file rejects good runs that the answer accepts.
fn export(
    answer: &Answer,
    format: SpecFormat,
    semantics: &SemanticsArgs,
    sample: &Sample,
) -> Result<String, Failure> {
    let written = format.write(&Document::from(answer.spec.clone()), semantics)?;
    let positives = sample.traces(Class::Positive).len();
    // Strictness only matters to a run that breaks an assumption.
    if answer.exercised < positives && !written.on_traces.is(Semantics::Implication) {
        let formula = ltl::read(
            &Source::new("the export", ltl::write_objective(&written.on_traces)),
            &Split::default(),
        )?;
        let formula = formula
            .ltl()
            .over(sample.signals())
            .expect("it reads the sample's signals");
        let misses = check_ltl(&formula, sample).unwrap_or_default();
        let is_new = |id| sample.class(id) == Class::Positive && !answer.given_up.contains(&id);
        let rejected = misses.iter().filter(|(id, _)| is_new(*id)).count();
        if rejected > 0 {
            tell(format_args!(
                "warning: this file is strict, so it rejects {rejected} of the sample's {}: they break a guarantee before \
                 they break an assumption\n  help: --semantics implication writes a file that accepts them",
                counted(positives, "positive")
            ));
        }
    }
    Ok(written.text)
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let format = args
        .format
        .or(SpecFormat::of(&args.output))
        .unwrap_or(SpecFormat::Text);
    let (mut options, start) = (args.options(format)?, Instant::now());
    args.output.probe()?;
    // The folder is tried now and made again later, so that an interrupt while reading leaves
    // nothing behind.
    args.certificate
        .as_deref()
        .map(Certificate::new)
        .transpose()?;
    let read = args.limits.start(|memory| {
        let sample = args
            .runs
            .read(args.sample.as_deref(), Sides::Needed, &[], memory)?;
        args.admit(&sample, &options)?;
        options.given = args
            .given
            .as_deref()
            .map_or(Ok(Vec::new()), |path| given(path, &sample))?;
        Ok(sample)
    });
    if let (Err(Failure::Stopped(reason, _)), SpecFormat::Json) = (&read, format) {
        args.output.write(&report::stopped_unread(*reason))?;
    }
    let (sample, budget) = read?;
    let (sample, holdout) = match args.holdout {
        Some(fraction) => Holdout::split(&sample, fraction, &options)
            .map(|(learnt, held)| (learnt, Some(held)))?,
        None => (sample, None),
    };
    let spinner = output::spinner("comparing the traces");
    let mut outcome = mine_with_progress(&sample, &options, &budget, &mut |progress| match (
        &spinner, progress,
    ) {
        (Some(spinner), Progress::Trying(level)) => {
            spinner.set_message(format!(
                "depth {}, {}",
                level.depth,
                counted(level.template.components(), "component")
            ));
        }
        (Some(spinner), Progress::Covering { literals }) => {
            spinner.set_message(format!("a cover of {}", counted(literals, "literal")))
        }
        (Some(spinner), Progress::Explaining { done, all }) => {
            spinner.set_message(format!("rules for {done} of {all} signal values"))
        }
        _ => {}
    });
    let semantics = args.semantics.chosen.unwrap_or_default();
    if let Outcome::Found(best) = &mut outcome {
        replay(best, semantics, &budget, args.effort);
    }
    drop(spinner);
    let report = Report {
        sample: &sample,
        holdout: holdout.as_ref(),
        options: &options,
        outcome: &outcome,
        semantics,
        time: start.elapsed(),
    };
    match (format, &outcome) {
        (SpecFormat::Text, _) => args.output.write(&report.text())?,
        (SpecFormat::Json, _) => args.output.write(&report.json())?,
        // Another tool's file has no place for the verdicts, or for a search that found nothing.
        (_, Outcome::Found(_)) => {
            let exports = report
                .answers()
                .map(|answer| export(answer, format, &args.semantics, &sample));
            args.output
                .write(&exports.collect::<Result<String, _>>()?)?;
            report
                .answers()
                .for_each(|answer| tell(report.summary(answer).trim_end()));
        }
        _ => tell(report.text().trim_end()),
    }
    if let Some(shortfall) = report.shortfall().filter(|_| format != SpecFormat::Text) {
        tell(format_args!("note: {}", shortfall.trim_end()));
    }
    if let Some(folder) = &args.certificate {
        Certificate::new(folder)?.write(&sample, &options, &outcome, &budget)?;
    }
    Ok(match outcome {
        Outcome::Found(_) => Exit::Yes,
        Outcome::Stopped { .. } => Exit::Stopped,
        _ => Exit::No,
    })
}
