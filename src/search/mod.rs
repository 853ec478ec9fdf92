//! The search for a specification: whether one can exist, the least level that holds one, and tidying it.

mod certificate;
mod exact;
mod options;
mod outcome;
mod separable;
mod tidy;

pub use certificate::{encode_level, levels_below};
pub use exact::algorithm_one;
pub use options::{Encoding, Options};
pub use outcome::{Answer, Level, Outcome, Progress};
pub use separable::Clash;

use crate::logic::Spec;
use crate::solver::Budget;
use crate::trace::{Packed, Sample};
use exact::Least;

/// Learns a specification that accepts the positive traces of `sample` and rejects the negative ones.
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
    let before = budget.holding(sample.bytes() + Packed::bytes(sample));
    let budget = &match before.and_then(|budget| Ok((separable::clash(sample, options.contract, &budget)?, budget))) {
        Ok((None, budget)) => budget,
        Ok((Some(clash), _)) => return Outcome::Impossible(clash),
        Err(reason) => return Outcome::Stopped { reason, depth: 0 },
    };
    let packed = Packed::new(sample);
    match exact::least_level(&options.problem(sample), &packed, options, budget, progress) {
        Least::Found { conjuncts, level, stopped } => {
            let spec = Spec::new(sample.signals().clone(), tidy::tidy(conjuncts, &packed));
            assert!(packed.misses(spec.conjuncts()).is_empty(), "bug: the answer does not separate the sample");
            Outcome::Found(Answer { spec, level, minimal: stopped.is_none(), stopped })
        }
        Least::Exhausted { depth } => Outcome::Exhausted { depth },
        Least::Stopped { reason, depth } => Outcome::Stopped { reason, depth },
    }
}

/// `spec`, which separates `sample`, without all that the sample does not need.
pub fn tidy(spec: &Spec, sample: &Sample) -> Spec {
    Spec::new(spec.signals().clone(), tidy::tidy(spec.conjuncts().to_vec(), &Packed::new(sample)))
}
