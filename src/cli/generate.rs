//! `gr1mine generate`: draw labelled lassos from a specification.

use super::input::{SplitArgs, read_document};
use super::limits::Limits;
use super::output::{self, Output, counted, tell};
use super::values::{one_of, within};
use super::{Exit, Failure};
use gr1mine::format::limits::{MAX_STEPS, MAX_TRACES};
use gr1mine::format::trace;
use gr1mine::{Class, Recipe, Style, generate};
use std::path::PathBuf;

const STYLES: &[(&str, Style)] = &[("paper", Style::Paper), ("diverse", Style::Diverse), ("dense", Style::Dense)];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine generate arbiter.spectra -o runs.trace
  gr1mine generate arbiter.tlsf --style dense --positive 1000 --negative 1000 --seed 7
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
    /// How many negatives
    #[arg(long, value_name = "N", default_value = "20", value_parser = within(0, MAX_TRACES as u64 / 2))]
    negative: usize,
    /// The steps of each lasso
    #[arg(long, value_name = "L", default_value = "6", value_parser = within(1, MAX_STEPS as u64))]
    length: usize,
    /// The seed of every random choice
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// paper: half random, half solver traces that resemble each other; diverse: random solver traces; dense: near misses
    #[arg(long, default_value = "diverse", value_parser = one_of(STYLES))]
    style: Style,
}

impl RecipeArgs {
    pub fn recipe(&self) -> Recipe {
        let mut recipe = Recipe::default();
        (recipe.positives, recipe.negatives, recipe.length) = (self.positive, self.negative, self.length);
        (recipe.style, recipe.seed) = (self.style, self.seed);
        recipe
    }
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    args.output.probe()?;
    let (document, budget) = args.limits.start(|_| read_document(&args.spec, &args.split.split()))?;
    if !document.has_split() {
        document.spec()?;
    }
    let (recipe, spinner) = (args.recipe.recipe(), output::spinner("drawing traces"));
    let sample = generate(document.ltl(), &recipe, &budget)
        .map_err(|stop| Failure::Stopped(stop, "all traces were drawn".into()))?;
    drop(spinner);
    for (class, wanted) in [(Class::Positive, recipe.positives), (Class::Negative, recipe.negatives)] {
        let found = sample.traces(class).len();
        if found < wanted {
            let found = counted(found, &format!("distinct {class}"));
            tell(format_args!(
                "note: short of the {wanted} wanted: the specification has only {found} of length {}",
                recipe.length
            ));
        }
    }
    args.output.write(&trace::write(&sample))?;
    Ok(Exit::Yes)
}
