//! `mine --holdout`: traces that are kept out of the search, and how an answer fares on them.

use super::Failure;
use gr1mine::{Answer, Class, Options, Sample, TraceId, check, check_rules};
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
    /// The sample to learn from, and the rest.
    pub fn split(
        sample: &Sample,
        fraction: f64,
        options: &Options,
    ) -> Result<(Sample, Holdout), Failure> {
        let (mut learnt, mut held) = sample.hold_out(fraction, options.seed);
        let are_ends = held.ids().len() == 0 && options.mines_rules(sample);
        if are_ends {
            (learnt, held) = sample.hold_out_ends(fraction);
        }
        if held.ids().len() == 0 {
            let message =
                "--holdout leaves no trace to test on\n  help: raise the fraction, or add traces";
            return Err(Failure::Usage(message.into()));
        }
        Ok((
            learnt,
            Holdout {
                sample: held,
                are_ends,
            },
        ))
    }

    /// Rules of good runs are judged as a monitor would: a good run has to keep the assumptions
    /// too.
    pub fn accuracy(&self, answer: &Answer) -> Accuracy {
        let sample = &self.sample;
        let all = sample.ids().len();
        if answer.completeness.is_none() {
            return Accuracy {
                right: all - check(&answer.spec, sample).len(),
                all,
            };
        }
        let violations = check_rules(&answer.spec, sample).into_iter().flatten();
        let broken: BTreeSet<TraceId> = violations.map(|violation| violation.trace).collect();
        let is_right =
            |&id: &TraceId| broken.contains(&id) == (sample.class(id) == Class::Negative);
        Accuracy {
            right: sample.ids().filter(is_right).count(),
            all,
        }
    }
}
