//! What a search reports: its progress, its answers, and why there may be none.

use crate::budget::Stop;
use crate::encode::Template;
use crate::game::Realizability;
use crate::logic::{Signal, Spec};
use crate::trace::{Sample, TraceId};

/// A place in the order of the exact search: least depth first, then fewest components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The number of literals that each component may have, the paper's D.
    pub depth: usize,
    /// The shape of the specification.
    pub template: Template,
}

impl Level {
    /// Its place in the order of the search. Templates with as many components share a place.
    pub(super) fn place(self) -> Place {
        Place {
            depth: self.depth,
            components: self.template.components(),
        }
    }
}

/// What makes one [`Level`] less than another: its depth, and then its number of components.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    depth: usize,
    components: usize,
}

/// What the traces that have to keep a conjunct say for it. For a guarantee those are the positives
/// that keep the assumptions. For an assumption they are the negatives, or the positives if it is a
/// rule of the good runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Support {
    /// False if chance could explain that they keep it.
    pub supported: bool,
    /// The steps at which it applies: its premise holds, or for justice its goal is met in a loop.
    pub steps: usize,
    /// The traces that have such a step.
    pub runs: usize,
}

/// How the rules of half of the good runs fare on the other half.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CrossCheck {
    /// The runs that were left out.
    pub left_out: usize,
    /// Those of them that break a rule learnt from the rest.
    pub broken: usize,
    /// Whether there were too few runs, so that stretches from the second half of each were left
    /// out.
    pub are_stretches: bool,
    /// The mined rules of the full answer.
    pub rules: usize,
    /// Those of them that the rules of the half already imply.
    pub settled: usize,
}

/// What good runs show of how complete their rules are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completeness {
    /// The steps of all runs that were learnt from.
    pub steps: usize,
    /// None if there is no rule to check, or the search was stopped.
    pub cross_check: Option<CrossCheck>,
    /// The signals that never change.
    pub constant: Vec<Signal>,
    /// The outputs that no safety or justice rule reads.
    pub unruled: Vec<Signal>,
    /// If there are too few distinct runs to support any init rule, how many that takes.
    pub runs_for_init: Option<usize>,
    /// Whether any run is a lasso. Only those can show justice.
    pub has_lassos: bool,
}

/// A specification that separates the sample, but for the traces given up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The given conjuncts and the new ones: tidied, and then checked against the whole sample.
    pub spec: Spec,
    /// Where the exact search found it, before tidying. None for a cover and for rules.
    pub level: Option<Level>,
    /// Whether every earlier level is proven to hold no answer, within the bounds on justice. An
    /// answer at a later level may still have fewer literals.
    pub minimal: bool,
    /// Whether it is proven that no specification with fewer new literals in all separates the
    /// sample, under the contract and with the errors tolerated.
    pub smallest: bool,
    /// It is proven that none with fewer new literals than this does.
    pub fewest_literals: usize,
    /// The verdict of its game, unless that passed its budget.
    pub realizability: Option<Realizability>,
    /// For a bad verdict, the positions in [`Spec::conjuncts`] of the conjuncts to blame, if they
    /// were found in time.
    pub blame: Vec<usize>,
    /// The traces that it misclassifies: at most [`Options::tolerate`](super::Options::tolerate),
    /// except under [`Strategy::Rules`](super::Strategy::Rules), which does not try to reject the
    /// negatives.
    pub given_up: Vec<TraceId>,
    /// The negatives among those that break no conjunct at all.
    pub uncaught: Vec<TraceId>,
    /// For each of [`Spec::conjuncts`], what the sample says for it.
    pub support: Vec<Support>,
    /// How many positives keep the assumptions, and so put the guarantees to the test.
    pub exercised: usize,
    /// For the rules of good runs, how complete they are likely to be. None for any other answer.
    pub completeness: Option<Completeness>,
    /// What cut the search short, if anything did.
    pub stopped: Option<Stop>,
    /// The next best answers, if [`Options::count`](super::Options::count) asks for more. No two
    /// mean the same.
    pub others: Vec<Answer>,
}

impl Answer {
    /// An answer for a sample of `stretches`, with each of them named by its run.
    fn for_whole_runs(self, stretches: &Sample) -> Answer {
        let others = self.others.into_iter();
        Answer {
            given_up: stretches.runs_of(self.given_up),
            uncaught: stretches.runs_of(self.uncaught),
            others: others
                .map(|other| other.for_whole_runs(stretches))
                .collect(),
            ..self
        }
    }
}

/// Why no specification exists: whichever accepts these positives and rejects the other negatives
/// accepts this one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// A negative that no guarantee can reject.
    pub negative: TraceId,
    /// Positives that no assumption can excuse. Together they have its start, its steps, and a loop
    /// within its loop.
    pub positives: Vec<TraceId>,
    /// Whether the one positive is the very same run as the negative.
    pub same_run: bool,
    /// How many other negatives cannot be rejected either.
    pub others: usize,
    /// Whether the search was under the split contract, and the full one does separate the sample.
    pub full_contract_helps: bool,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(
    clippy::large_enum_variant,
    reason = "a search makes one, and callers match on the answer"
)]
pub enum Outcome {
    /// A specification separates the sample.
    Found(Answer),
    /// No GR(1) specification of any size does, under the contract and with the errors tolerated.
    Impossible(Clash),
    /// None that has the given conjuncts does.
    Contradicted {
        /// A negative that breaks a given assumption, or a positive that breaks a given guarantee
        /// and cannot be excused.
        trace: TraceId,
    },
    /// It is proven that none within the bounds does.
    Exhausted {
        /// The depth bound; none if no depth at all helps with so few justice conjuncts.
        depth: Option<usize>,
    },
    /// The budget ended the search.
    Stopped {
        /// Which limit it met.
        reason: Stop,
        /// No answer exists up to this depth.
        depth: usize,
    },
}

impl Outcome {
    /// An outcome for a sample of `stretches`, with each of them named by its run.
    pub(super) fn for_whole_runs(self, stretches: &Sample) -> Outcome {
        match self {
            Outcome::Found(answer) => Outcome::Found(answer.for_whole_runs(stretches)),
            Outcome::Impossible(clash) => Outcome::Impossible(Clash {
                negative: stretches.run_of(clash.negative),
                positives: stretches.runs_of(clash.positives),
                ..clash
            }),
            Outcome::Contradicted { trace } => Outcome::Contradicted {
                trace: stretches.run_of(trace),
            },
            Outcome::Exhausted { .. } | Outcome::Stopped { .. } => self,
        }
    }
}

/// What a search is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The exact search is trying a level.
    Trying(Level),
    /// The search for a smallest answer is trying a bound. All lower ones are refuted.
    Bounding {
        /// The most literals in all.
        literals: usize,
    },
    /// The cover search is making its best cover smaller.
    Covering {
        /// The size of that cover.
        literals: usize,
    },
    /// The rule miner is explaining the values of the signals.
    Explaining {
        /// The values for which it has found all that it will.
        done: usize,
        /// Two for each signal.
        all: usize,
    },
}
