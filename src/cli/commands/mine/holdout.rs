//! `mine --holdout`: traces that are kept out of the search, and how an answer fares on them.

use crate::cli::failure::Failure;
use gr1mine::{Answer, Class, Options, Sample, Spec, TraceId, check, check_rules};
use std::collections::BTreeSet;

pub struct Holdout {
    sample: Sample,
    /// Whether its traces are the ends of the good runs, which were too few to leave one out.
    pub are_ends: bool,
}

/// How an answer fares on the traces held out.
pub struct Accuracy {
    pub right: usize,
    pub all: usize,
}

impl Holdout {
    /// Takes `fraction` of the traces out of `sample`, which keeps those to learn from.
    pub fn take_from(
        sample: &mut Sample,
        fraction: f64,
        options: &Options,
    ) -> Result<Self, Failure> {
        let whole_traces = sample.hold_out(fraction, options.seed);
        let (_, held) = &whole_traces;
        let are_ends = held.ids().len() == 0 && options.mines_rules(sample);
        let (training, held) = if are_ends {
            sample.hold_out_ends(fraction)
        } else {
            whole_traces
        };
        if held.ids().len() == 0 {
            return Err(Failure::usage(
                "--holdout leaves no trace to test on",
                "raise the fraction, or add traces",
            ));
        }
        *sample = training;
        Ok(Holdout {
            sample: held,
            are_ends,
        })
    }

    pub fn accuracy(&self, answer: &Answer) -> Accuracy {
        let all = self.sample.ids().len();
        let are_rules = answer.completeness.is_some();
        let right = if are_rules {
            self.right_as_monitor(&answer.spec)
        } else {
            all - check(&answer.spec, &self.sample).len()
        };
        Accuracy { right, all }
    }

    /// Rules of good runs are judged as a monitor would: a good run has to keep the assumptions
    /// too.
    fn right_as_monitor(&self, rules: &Spec) -> usize {
        let violations = check_rules(rules, &self.sample).into_iter().flatten();
        let violating: BTreeSet<TraceId> = violations.map(|violation| violation.trace).collect();
        let is_bad = |id: TraceId| self.sample.class(id) == Class::Negative;
        self.sample
            .ids()
            .filter(|&id| violating.contains(&id) == is_bad(id))
            .count()
    }
}
