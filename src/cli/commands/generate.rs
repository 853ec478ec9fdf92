//! `gr1mine generate`: draw labelled lassos or good runs from a specification.

use crate::cli::args::{Limits, RecipeArgs, SplitArgs};
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::{gr1_form, read_document};
use crate::cli::output::{self, Output, counted, note};
use gr1mine::format::{Document, trace};
use gr1mine::{Budget, Class, Recipe, Sample, Stop, Style, generate, walk};
use std::path::PathBuf;

/// The bytes that a value takes in the text of a sample: its digit and a separator.
const VALUE_BYTES: usize = 2;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine generate arbiter.spectra -o runs.trace
  gr1mine generate arbiter.tlsf --style dense --positive 1000 --negative 1000 --seed 7
  gr1mine generate arbiter.spectra --style walk --positive 100 --length 500
  gr1mine generate response.ltl --env req")]
pub struct Args {
    /// The specification: JSON, Spectra, TLSF, slugs or LTL; or - for standard input
    spec: PathBuf,
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    split: SplitArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let recipe = args.recipe.to_recipe()?;
    args.output.ensure_writable()?;
    let (document, budget) = args
        .limits
        .start(|memory| read_document(&args.spec, &args.split.to_split(), memory))?;
    // A sample has to say whose each signal is. Where the file does not, `spec` has the error.
    if !document.has_split() {
        document.spec()?;
    }
    let sample = match recipe.style {
        Style::Walk => walks(&document, &args.spec.to_string_lossy(), &recipe, &budget)?,
        _ => lassos(&document, &recipe, &budget)?,
    };
    args.output.write(&trace::write(&sample))?;
    if args.output.ending().as_deref() == Some("csv") {
        note(
            "the file is a sample and no CSV: end its name with .trace, so that it is read as one",
        );
    }
    Ok(Exit::Yes)
}

fn lassos(document: &Document, recipe: &Recipe, budget: &Budget) -> Result<Sample, Failure> {
    let spinner = output::spinner("drawing traces");
    let sample = generate(document.ltl(), recipe, budget).map_err(stopped)?;
    drop(spinner);
    note_shortfall(&sample, Class::Positive, recipe.positives, recipe.length);
    note_shortfall(&sample, Class::Negative, recipe.negatives, recipe.length);
    Ok(sample)
}

fn note_shortfall(sample: &Sample, class: Class, wanted: usize, length: usize) {
    let found = sample.traces(class).len();
    if found < wanted {
        let found = counted(found, &format!("distinct {class}"));
        note(format_args!(
            "short of the {wanted} wanted: the specification has only {found} of length {length}"
        ));
    }
}

fn walks(
    document: &Document,
    file: &str,
    recipe: &Recipe,
    budget: &Budget,
) -> Result<Sample, Failure> {
    let spec = gr1_form(document, file, "--style walk")?;
    let width = spec.signals().plain().names().len();
    if width == 0 {
        let problem = "there is no signal to draw values for";
        return Err(Failure::in_file(file, problem, "declare a signal"));
    }
    // The text is sixteen times the size of the runs, so it is what the memory cap has to allow
    // for.
    let text_bytes = recipe
        .positives
        .saturating_mul(recipe.length)
        .saturating_mul(width * VALUE_BYTES);
    let budget = budget.holding(text_bytes).map_err(stopped)?;
    let _spinner = output::spinner("drawing walks");
    let sample = walk(spec, recipe, &budget).map_err(stopped)?;
    sample.ok_or_else(|| {
        Failure::in_file(
            file,
            "no infinite run keeps all its assumptions and guarantees, so there is no walk",
            "remove one of the conjuncts that contradict each other",
        )
    })
}

fn stopped(reason: Stop) -> Failure {
    Failure::stopped(reason, "all traces were drawn")
}
