//! Whether terms would help with a sample that was mined without them.

use super::separable::{self, Separability};
use super::terms::Purpose;
use super::view::View;
use super::{Options, Outcome, Terms, strategy};
use crate::budget::{Budget, Stop};
use crate::logic::Words;
use crate::trace::{Class, Sample, Stretches};

/// The work of one try: a fifth of a second. Advice is not worth a long wait.
const WORK: u64 = 20_000_000;
/// Fewer good steps than this seldom support a rule with terms, so those are not tried for that.
const FEWEST_STEPS: usize = 256;

/// The kinds of term with which [`mine`](super::mine) would do better than this `outcome`: find an
/// answer where there was none, or supported rules where chance could explain a conjunct.
pub fn helpful_terms(
    sample: &Sample,
    options: &Options,
    outcome: &Outcome,
    budget: &Budget,
) -> Option<Terms> {
    let good_steps: usize = sample
        .traces(Class::Positive)
        .iter()
        .map(|run| run.steps())
        .sum();
    let is_worth_trying = match outcome {
        Outcome::Impossible(clash) => !clash.same_run,
        Outcome::Found(answer) => {
            good_steps >= FEWEST_STEPS && answer.support.iter().any(|support| !support.supported)
        }
        _ => false,
    };
    if !is_worth_trying || options.paper || options.mines_rules(sample) {
        return None;
    }
    let stretches = Stretches::new(sample, &[Class::Positive]);
    let sample = stretches
        .as_ref()
        .map_or(sample, |stretches| &stretches.sample);
    let used = options.terms_for(sample);
    let has_words = !Words::of(sample.signals().plain()).all().is_empty();
    let with_words = Terms {
        words: has_words,
        ..used
    };
    let with_history = Terms {
        history: true,
        ..used
    };
    let mut tries = vec![
        with_words,
        with_history,
        Terms {
            history: true,
            ..with_words
        },
    ];
    tries.dedup();
    tries
        .into_iter()
        .filter(|&terms| terms != used)
        .find(|&terms| {
            let options = Options {
                terms: Some(terms),
                ..options.clone()
            };
            helps(sample, &options, outcome, &options.share(budget, WORK)) == Ok(true)
        })
}

fn helps(
    sample: &Sample,
    options: &Options,
    outcome: &Outcome,
    budget: &Budget,
) -> Result<bool, Stop> {
    let is_impossible = matches!(outcome, Outcome::Impossible(_));
    let view = View::new(
        sample,
        options,
        Purpose::Separating {
            has_data_bits: is_impossible,
        },
        budget,
    )?;
    if is_impossible {
        let verdict = separable::decide(&view.options.problem(&view.sample), budget)?;
        Ok(matches!(verdict, Separability::Separable(_)))
    } else {
        strategy::has_supported_rules(&view, budget)
    }
}
