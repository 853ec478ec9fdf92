//! `gr1mine synth`: decide realizability, and write a controller.

use super::export::told;
use super::input::{SplitArgs, read_document};
use super::limits::Limits;
use super::output::{self, TextOrJson, counted, tell};
use super::semantics::SemanticsArgs;
use super::{Exit, Failure, verdict};
use gr1mine::format::controller;
use gr1mine::{Controller, Realizability};
use serde_json::json;
use std::path::{Path, PathBuf};

/// The work that is granted for finding what is to blame, and for counting the states of a
/// controller that is not asked for.
const EXTRA_WORK: [u64; 2] = [1_500_000_000, 30_000_000];

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gr1mine synth spec.json\n  gr1mine synth spec.json --controller arbiter.v"
)]
pub struct Args {
    /// The specification: JSON, Spectra, TLSF, .slugsin or LTL; or - for standard input
    spec: PathBuf,
    /// Write a Mealy controller: .dot, .json or .v
    #[arg(long, value_name = "FILE")]
    controller: Option<PathBuf>,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    split: SplitArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: TextOrJson,
}

type Writer = fn(&Controller) -> String;

fn writer(path: &Path) -> Result<Writer, Failure> {
    output::probe(path)?;
    match output::ending(path).as_deref() {
        Some("dot" | "gv") => Ok(controller::dot),
        Some("json") => Ok(controller::json),
        Some("v" | "sv") => Ok(|machine| told(controller::verilog(machine))),
        _ => Err(Failure::Usage(format!(
            "the ending of {} names no controller format\n  help: use .dot, .json or .v",
            path.display()
        ))),
    }
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let target = args
        .controller
        .as_deref()
        .map(|path| writer(path).map(|writer| (path, writer)))
        .transpose()?;
    args.output.file.probe()?;
    let (document, budget) = args
        .limits
        .start(|_| read_document(&args.spec, &args.split.split()))?;
    let objective = args.semantics.objective(&document)?;
    let semantics = args.semantics.of(&document);
    let spinner = output::spinner("solving the game");
    let decided = objective.realizability(&budget);
    let extra = |job: usize| budget.clone().with_work(EXTRA_WORK[job]);
    let culprits = decided
        .and_then(|verdict| objective.blame(verdict, &extra(0)))
        .unwrap_or_default();
    let machine = match decided {
        Ok(Realizability::Realizable | Realizability::Vacuous) => {
            objective.synthesize(&if target.is_some() {
                budget.clone()
            } else {
                extra(1)
            })
        }
        _ => Ok(None),
    };
    drop(spinner);
    let states = machine
        .as_ref()
        .ok()
        .and_then(|machine| Some(machine.as_ref()?.states().len()));
    let text = || match decided {
        Err(reason) => format!("Stopped by the {reason} before the game was decided.\n"),
        Ok(decided) => {
            let size =
                states.map(|states| format!("The controller has {}.\n", counted(states, "state")));
            verdict::words(objective.spec(), semantics, Some(decided), &culprits)
                + &size.unwrap_or_default()
        }
    };
    args.output.write(text, || {
        let mut report = verdict::fields(objective.spec(), semantics, decided.ok(), &culprits);
        report["states"] = json!(states);
        report["reason"] = json!(decided.err().map(|reason| reason.to_string()));
        report
    })?;
    if let Some((path, writer)) = target {
        match machine.map_err(|stop| {
            Failure::Stopped(
                stop,
                "the controller was complete, so none is written".into(),
            )
        })? {
            Some(machine) => output::write_file(path, &writer(&machine))?,
            None => tell(format_args!("note: {} is not written", path.display())),
        }
    }
    Ok(match decided {
        Ok(Realizability::Unrealizable) => Exit::No,
        Ok(_) => Exit::Yes,
        Err(_) => Exit::Stopped,
    })
}
