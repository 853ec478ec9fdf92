//! The flags that say which traces to draw from a specification, for `generate` and `bench`.

use super::values::{one_of, within};
use crate::cli::failure::Failure;
use gr1mine::format::limits::{MAX_STEPS, MAX_TRACES};
use gr1mine::{Recipe, Style};

const STYLES: &[(&str, Style)] = &[
    ("paper", Style::Paper),
    ("diverse", Style::Diverse),
    ("dense", Style::Dense),
    ("walk", Style::Walk),
];
/// The default steps of a walk. Every run starts in an initial state, so it has to be long to come
/// by the deep states of a protocol more than once.
const WALK_LENGTH: usize = 200;
/// The most traces of one class, so that a sample with both classes can be read again.
const MOST_PER_CLASS: u64 = MAX_TRACES as u64 / 2;

#[derive(clap::Args)]
#[command(next_help_heading = "Traces to draw")]
pub struct RecipeArgs {
    /// How many positives
    #[arg(long, value_name = "N", default_value = "20", value_parser = within(0, MOST_PER_CLASS))]
    positive: usize,
    /// How many negatives [default: 20; walks have none]
    #[arg(long, value_name = "N", value_parser = within(0, MOST_PER_CLASS))]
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
    pub fn to_recipe(&self) -> Result<Recipe, Failure> {
        let mut recipe = Recipe::default();
        if self.style == Style::Walk {
            if self.negative.is_some_and(|count| count > 0) {
                return Err(Failure::usage(
                    "--style walk draws no negatives",
                    "leave out --negative, or choose another style",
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
