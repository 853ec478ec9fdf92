//! `gr1mine synth`: decide realizability, and write a controller.

use crate::cli::args::{Limits, SemanticsArgs, SplitArgs};
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::read_document;
use crate::cli::output::export::text_noting_renames;
use crate::cli::output::{self, GameVerdict, TextOrJson, counted, note};
use gr1mine::format::{Contents, Document, Format, Provenance, controller};
use gr1mine::{Budget, Controller, Objective, Realizability, Semantics, Stop};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The work that finding the conjuncts to blame may take. It plays many games, and the verdict is
/// reported without the blame rather than held up for long.
const BLAME_WORK: u64 = 300_000_000;
/// After a game of more work than this, some 20 ms, the verdict is printed before all else is known.
const QUICK_WORK: u64 = 1_000_000;
/// The work that building a controller may take if none is asked for. Only its number of states is
/// reported then, which is not worth a wait.
const STATE_COUNT_WORK: u64 = 30_000_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine synth spec.json
  gr1mine synth spec.json --controller arbiter.v")]
pub struct Args {
    /// The specification: JSON, Spectra, TLSF, slugs or LTL; or - for standard input
    spec: PathBuf,
    /// Write a Mealy controller: .dot, .json or .v
    #[arg(long, value_name = "FILE")]
    controller: Option<PathBuf>,
    /// In Verilog, make one port of each word [default: only if the specification has terms]
    #[arg(long, requires = "controller")]
    bus_ports: bool,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    split: SplitArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: TextOrJson,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let controller_file = match &args.controller {
        Some(path) => Some(ControllerFile::new(path)?),
        None => None,
    };
    let is_verilog = controller_file
        .as_ref()
        .is_some_and(|file| file.format == Format::Verilog);
    if args.bus_ports && !is_verilog {
        return Err(Failure::usage(
            "--bus-ports applies only to a controller in Verilog",
            "leave it out, or write a .v file",
        ));
    }
    args.output.ensure_writable()?;
    let (document, budget) = args
        .limits
        .start(|memory| read_document(&args.spec, &args.split.to_split(), memory))?;
    let objective = args.semantics.objective(&document)?;

    let solution = solve(&args, &document, &objective, &budget);
    args.output.write(|| solution.text(), || solution.json())?;
    if let Some(file) = controller_file {
        let has_buses = args.bus_ports || objective.spec().reads_terms();
        match &solution.controller {
            Ok(Some(controller)) => file.write(controller, has_buses)?,
            Ok(None) => note(format_args!("{} is not written", file.path.display())),
            Err(reason) => {
                let goal = "the controller was complete, so none is written";
                return Err(Failure::stopped(*reason, goal));
            }
        }
    }
    Ok(match solution.is_realizable {
        Some(true) => Exit::Yes,
        Some(false) => Exit::No,
        None => Exit::Stopped,
    })
}

fn solve<'a>(
    args: &Args,
    document: &'a Document,
    objective: &'a Objective,
    budget: &Budget,
) -> Solution<'a> {
    let spinner = output::spinner("solving the game");
    let mut is_realizable = None;
    let realizability = objective.realizability_with(budget, &mut |is_won| {
        is_realizable = Some(is_won);
        if budget.spent() > QUICK_WORK {
            let announce = || args.output.announce(first_words(is_won));
            match &spinner {
                Some(spinner) => spinner.suspend(announce),
                None => announce(),
            }
        }
    });
    // The objective of another semantics may list the conjuncts otherwise.
    let is_as_read = document.spec().is_ok_and(|spec| spec == objective.spec());
    let provenance = if is_as_read {
        document.provenance()
    } else {
        &[]
    };
    let is_suspect = |position: usize| {
        provenance
            .get(position)
            .is_none_or(|own| own.role.is_written())
    };
    let blame_budget = budget.clone().with_work(BLAME_WORK);
    let blame = realizability
        .and_then(|verdict| objective.blame_among(verdict, &is_suspect, &blame_budget))
        .unwrap_or_default();
    let controller = match is_realizable {
        Some(true) if args.controller.is_some() => objective.synthesize(budget),
        Some(true) => objective.synthesize(&budget.clone().with_work(STATE_COUNT_WORK)),
        Some(false) | None => Ok(None),
    };
    Solution {
        objective,
        provenance,
        semantics: args.semantics.of(document),
        is_realizable,
        realizability,
        blame,
        controller,
    }
}

/// What is said as soon as a long game is decided.
fn first_words(is_realizable: bool) -> &'static str {
    if is_realizable {
        "Realizable. Deciding vacuity..."
    } else {
        "Unrealizable. Looking for the guarantees to blame..."
    }
}

/// All that is known of a game.
struct Solution<'a> {
    objective: &'a Objective,
    provenance: &'a [Provenance],
    semantics: Semantics,
    /// It is known before vacuity is.
    is_realizable: Option<bool>,
    realizability: Result<Realizability, Stop>,
    blame: Vec<usize>,
    /// None unless the game is known to be realizable.
    controller: Result<Option<Controller>, Stop>,
}

impl Solution<'_> {
    fn text(&self) -> String {
        if let Err(reason) = self.realizability {
            return match self.is_realizable {
                Some(_) => format!(
                    "Realizable. Semantics: {}.\nStopped by the {reason} before vacuity was decided.\n",
                    self.semantics
                ),
                None => format!("Stopped by the {reason} before the game was decided.\n"),
            };
        }
        let mut text = self.verdict().text();
        if let Some(states) = self.states() {
            text += &format!("The controller has {}.\n", counted(states, "state"));
        }
        text
    }

    fn json(&self) -> Value {
        let mut report = self.verdict().json();
        report["realizable"] = json!(self.is_realizable);
        report["states"] = json!(self.states());
        report["reason"] = json!(self.realizability.err().map(|reason| reason.to_string()));
        report
    }

    fn verdict(&self) -> GameVerdict<'_> {
        GameVerdict {
            spec: self.objective.spec(),
            semantics: self.semantics,
            realizability: self.realizability.ok(),
            blame: &self.blame,
            provenance: self.provenance,
        }
    }

    fn states(&self) -> Option<usize> {
        match &self.controller {
            Ok(Some(controller)) => Some(controller.states().len()),
            Ok(None) | Err(_) => None,
        }
    }
}

/// The file after `--controller`.
struct ControllerFile<'a> {
    path: &'a Path,
    format: Format,
}

impl<'a> ControllerFile<'a> {
    /// Fails if the file cannot be made, or if its name does not say in which format.
    fn new(path: &'a Path) -> Result<Self, Failure> {
        output::ensure_writable(path)?;
        let Some(format) = Format::of_path(path, Contents::Controller) else {
            let name = path.display();
            let problem = format!("the ending of {name} names no controller format");
            return Err(Failure::usage(problem, "use .dot, .json or .v"));
        };
        Ok(ControllerFile { path, format })
    }

    fn write(&self, machine: &Controller, has_buses: bool) -> Result<(), Failure> {
        let text = match self.format {
            Format::Dot if has_buses => controller::dot_with_words(machine),
            Format::Dot => controller::dot(machine),
            Format::ControllerJson if has_buses => controller::json_with_words(machine),
            Format::ControllerJson => controller::json(machine),
            Format::Verilog if has_buses => {
                text_noting_renames(controller::verilog_with_buses(machine))
            }
            Format::Verilog => text_noting_renames(controller::verilog(machine)),
            other => unreachable!("{} is no format for controllers", other.name()),
        };
        output::write_file(self.path, &text)
    }
}
