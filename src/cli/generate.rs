//! `gr1mine generate`: draw labelled lassos or good runs from a specification.

use super::check::gr1_form;
use super::input::{SplitArgs, read_document};
use super::limits::Limits;
use super::output::{self, Output, counted, tell};
use super::values::{one_of, within};
use super::{Exit, Failure};
use gr1mine::format::limits::{MAX_STEPS, MAX_TRACES};
use gr1mine::format::{Document, ReadError, trace};
use gr1mine::{Budget, Class, Recipe, Sample, Stop, Style, generate, walk};
use std::path::PathBuf;

const STYLES: &[(&str, Style)] = &[
    ("paper", Style::Paper),
    ("diverse", Style::Diverse),
    ("dense", Style::Dense),
    ("walk", Style::Walk),
];
/// The default steps of a walk. Every run starts in an initial state, so it has to be long to come
/// by the deep states of a protocol more than once.
const WALK_LENGTH: usize = 200;
/// The bytes that a value takes in the text of a sample: its digit and a separator.
const VALUE_BYTES: usize = 2;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine generate arbiter.spectra -o runs.trace
  gr1mine generate arbiter.tlsf --style dense --positive 1000 --negative 1000 --seed 7
  gr1mine generate arbiter.spectra --style walk --positive 100 --length 500
  gr1mine generate response.ltl --env req")]
pub struct Args {
    /// The specification: JSON, Spectra, TLSF, .slugsin or LTL; or - for standard input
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

#[derive(clap::Args)]
#[command(next_help_heading = "Traces to draw")]
pub struct RecipeArgs {
    /// How many positives
    #[arg(long, value_name = "N", default_value = "20", value_parser = within(0, MAX_TRACES as u64 / 2))]
    positive: usize,
    /// How many negatives [default: 20; walks have none]
    #[arg(long, value_name = "N", value_parser = within(0, MAX_TRACES as u64 / 2))]
    negative: Option<usize>,
    /// The steps of each trace [default: 6; for walks 200]
    #[arg(long, value_name = "L", value_parser = within(1, MAX_STEPS as u64))]
    length: Option<usize>,
    /// The seed of every random choice
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// paper: half random, half solver traces that resemble each other; diverse: random solver
    /// traces; dense: near misses; walk: finite good runs, each step drawn at random among those
    /// that can go on for ever
    #[arg(long, default_value = "diverse", value_parser = one_of(STYLES))]
    style: Style,
}

impl RecipeArgs {
    pub fn recipe(&self) -> Result<Recipe, Failure> {
        let mut recipe = Recipe::default();
        if self.style == Style::Walk {
            if self.negative.is_some_and(|count| count > 0) {
                return Err(Failure::Usage(
                    "--style walk draws no negatives\n  help: leave out --negative, or choose another style".into(),
                ));
            }
            recipe.negatives = 0;
            recipe.length = WALK_LENGTH;
        }
        recipe.positives = self.positive;
        recipe.negatives = self.negative.unwrap_or(recipe.negatives);
        recipe.length = self.length.unwrap_or(recipe.length);
        recipe.style = self.style;
        recipe.seed = self.seed;
        Ok(recipe)
    }
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let recipe = args.recipe.recipe()?;
    args.output.probe()?;
    let (document, budget) = args
        .limits
        .start(|_| read_document(&args.spec, &args.split.split()))?;
    if !document.has_split() {
        document.spec()?;
    }
    let sample = match recipe.style {
        Style::Walk => walks(&document, &args.spec.to_string_lossy(), &recipe, &budget)?,
        _ => lassos(&document, &recipe, &budget)?,
    };
    args.output.write(&trace::write(&sample))?;
    Ok(Exit::Yes)
}

fn lassos(document: &Document, recipe: &Recipe, budget: &Budget) -> Result<Sample, Failure> {
    let spinner = output::spinner("drawing traces");
    let sample = generate(document.ltl(), recipe, budget).map_err(stopped)?;
    drop(spinner);
    for (class, wanted) in [
        (Class::Positive, recipe.positives),
        (Class::Negative, recipe.negatives),
    ] {
        let found = sample.traces(class).len();
        if found < wanted {
            let found = counted(found, &format!("distinct {class}"));
            tell(format_args!(
                "note: short of the {wanted} wanted: the specification has only {found} of length {}",
                recipe.length
            ));
        }
    }
    Ok(sample)
}

fn walks(
    document: &Document,
    file: &str,
    recipe: &Recipe,
    budget: &Budget,
) -> Result<Sample, Failure> {
    let spec = gr1_form(document, file, "--style walk")?;
    let width = spec.signals().names().len();
    if width == 0 {
        return Err(ReadError::new(
            file,
            None,
            "there is no signal to draw values for",
            "declare a signal",
        )
        .into());
    }
    // The text is sixteen times the size of the runs, so it is what the memory cap has to allow
    // for.
    let text_bytes = recipe
        .positives
        .saturating_mul(recipe.length)
        .saturating_mul(width * VALUE_BYTES);
    let budget = budget.holding(text_bytes).map_err(stopped)?;
    let _spinner = output::spinner("drawing walks");
    walk(spec, recipe, &budget)
        .map_err(stopped)?
        .ok_or_else(|| {
            let problem =
                "no infinite run keeps all its assumptions and guarantees, so there is no walk";
            ReadError::new(
                file,
                None,
                problem,
                "remove one of the conjuncts that contradict each other",
            )
            .into()
        })
}

fn stopped(stop: Stop) -> Failure {
    Failure::Stopped(stop, "all traces were drawn".into())
}
