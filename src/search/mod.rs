//! The search for a specification.
//!
//! By default, a sample with only good runs goes to the rule miner, and any other to [`strategy`],
//! which runs several searches and ranks their answers together. [`Options::mines_rules`]
//! decides. Whichever search finds an answer, it is checked against the whole sample before it is
//! returned.
//!
//! | step | module |
//! |---|---|
//! | what is asked, and what is reported | [`options`], [`outcome`] |
//! | which terms a rule may read | [`terms`], [`view`], [`advice`] |
//! | can any formula exist? | [`separable`], [`strongest`] |
//! | which searches run, and on what budget | [`strategy`], [`budgets`] |
//! | the paper's search, and that for the fewest literals | [`exact`] |
//! | any number of short conjuncts | [`cover`] |
//! | the rules that good runs show | [`rules`] |
//! | could a conjunct be chance? | [`chance`] |
//! | tidy each answer, play its game, keep the best | [`ranking`] |

mod advice;
mod budgets;
mod chance;
mod cover;
mod exact;
mod options;
mod outcome;
mod ranking;
mod rules;
mod separable;
mod strategy;
mod strongest;
mod terms;
mod view;

pub use advice::helpful_terms;
pub use exact::baseline::{algorithm_one, algorithm_one_afresh, algorithm_one_on_dag};
pub use exact::certificate::{encode_level, levels_below};
pub use options::{Encoding, Options, Strategy, Terms};
pub use outcome::{Answer, Clash, Completeness, CrossCheck, Level, Outcome, Progress, Support};

use crate::budget::{Budget, Stop};
use crate::logic::Spec;
use crate::trace::{Class, Packed, Sample, Stretches};
use ranking::tidy::Invariants;
use terms::Purpose;
use view::View;

/// Learns a specification that accepts the positive traces of `sample` and rejects the negative
/// ones. If there are no negatives, it learns the rules that the positives show.
///
/// The signals of an answer are those of the sample, and the proposed terms that it reads.
///
/// # Panics
/// If [`Options::given`] reads a signal that the sample does not have.
pub fn mine(sample: &Sample, options: &Options, budget: &Budget) -> Outcome {
    mine_with_progress(sample, options, budget, &mut |_| {})
}

/// [`mine`], calling `progress` whenever the search moves on.
pub fn mine_with_progress(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Outcome {
    // Each stretch of a good run has to be accepted by itself. A bad run stays whole: it is taken
    // to keep the assumptions throughout, and to break a guarantee somewhere.
    match Stretches::new(sample, &[Class::Positive]) {
        Some(stretches) => {
            search(&stretches.sample, options, budget, progress).for_whole_runs(&stretches.sample)
        }
        None => search(sample, options, budget, progress),
    }
}

fn search(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Outcome {
    let outcome = if options.mines_rules(sample) {
        View::new(sample, options, Purpose::Rules, budget)
            .and_then(|view| rules::mine(&view, budget, progress))
    } else {
        separate(sample, options, budget, progress)
    };
    outcome.unwrap_or_else(|reason| Outcome::Stopped { reason, depth: 0 })
}

/// Searches for a specification that tells the positives from the negatives. With word terms, the
/// bits of data words are read only if there is no supported answer without them.
fn separate(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let view = View::new(
        sample,
        options,
        Purpose::Separating {
            has_data_bits: false,
        },
        budget,
    )?;
    let outcome = separate_view(&view, budget, progress);
    if !view.hides_signals() || is_supported(&outcome) {
        return outcome;
    }
    let with_bits = View::new(
        sample,
        options,
        Purpose::Separating {
            has_data_bits: true,
        },
        budget,
    )
    .and_then(|view| separate_view(&view, budget, progress));
    if matches!(outcome, Ok(Outcome::Found(_))) && !is_supported(&with_bits) {
        outcome
    } else {
        with_bits
    }
}

fn is_supported(outcome: &Result<Outcome, Stop>) -> bool {
    matches!(outcome, Ok(Outcome::Found(answer)) if answer.support.iter().all(|own| own.supported))
}

fn separate_view(
    view: &View,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let sample = &view.sample;
    let budget = budget.holding(sample.bytes() + Packed::bytes(sample))?;
    let problem = view.options.problem(sample);
    Ok(match strategy::run(&problem, view, &budget, progress)? {
        Outcome::Found(answer) => Outcome::Found(view.restored_answer(answer)),
        other => other,
    })
}

/// `spec`, which separates `sample`, without all that the sample does not need.
pub fn tidy(spec: &Spec, sample: &Sample) -> Spec {
    let options = Options::default();
    let problem = options.problem(sample);
    let conjuncts = ranking::tidy::tidy(spec.conjuncts(), &problem, Invariants::AsFound);
    Spec::new(spec.signals().clone(), conjuncts)
}
