//! A *demand* is what has to be so at a step where the trigger holds. It is kept as the steps at
//! which it is not, so a pattern holds if its trigger avoids those.

use crate::logic::{Expression, Kind, Operator, Signal};
use crate::search::chance::row_set;
use crate::search::terms::probe::{Probe, Steps, has};

/// A literal, or a condition on two, with the steps at which it holds.
#[derive(Clone)]
pub(in crate::search::terms) struct Condition {
    pub expression: Expression,
    pub steps: Steps,
    /// For each of its literals, the position of the signal among its neighbours.
    pub signals: Vec<usize>,
    /// The signal of its last literal.
    pub last: Signal,
}

impl Condition {
    /// The conjunction of two literals, in the order in which they are decided.
    pub fn and(&self, other: &Condition) -> Condition {
        if other.last < self.last {
            return other.and(self);
        }
        Condition {
            expression: self
                .expression
                .clone()
                .with(Operator::And, other.expression.clone()),
            steps: row_set::intersection(&self.steps, &other.steps),
            signals: [&self.signals[..], &other.signals].concat(),
            last: other.last,
        }
    }
}

/// What is demanded of a condition, the *response*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// It holds exactly so many steps later.
    After(usize),
    /// It held exactly so many steps earlier.
    Before(usize),
    /// It holds at some step from `first` to `last` steps later.
    Within { first: usize, last: usize },
    /// It holds at some step from `first` steps later on. Only a lasso can fail this.
    Eventually { first: usize },
    /// It has held at some step up to `last` steps earlier.
    Earlier { last: usize },
    /// It is a latch, and was set at the step before, or was not.
    Latched { is_set: bool },
}

pub(super) struct Demand<'a> {
    pub response: &'a Condition,
    pub shape: Shape,
    pub unmet: Steps,
}

impl<'a> Demand<'a> {
    /// The demands on `response` that look up to `history` steps away, the simplest first.
    pub fn all(response: &'a Condition, history: usize, probe: &Probe) -> Vec<Self> {
        let mut demands = Demand::precedences(response, probe);
        let mut add = |shape: Shape, unmet: Steps| {
            demands.push(Demand {
                response,
                shape,
                unmet,
            })
        };
        let missing = probe.not(&response.steps);
        let never = never_again(&response.steps, probe);
        add(Shape::Eventually { first: 0 }, never.clone());
        add(Shape::Eventually { first: 1 }, probe.before(&never));

        let mut missing_later = probe.before(&missing);
        let mut missing_earlier = probe.not(&probe.after(&response.steps));
        let mut missing_throughout = missing_later.clone();
        for steps in 1..=history {
            // One step is within the reach of a rule with no terms.
            if steps > 1 {
                add(Shape::After(steps), missing_later.clone());
                add(
                    Shape::Before(steps),
                    row_set::intersection(&missing_earlier, &probe.warm),
                );
                add(
                    Shape::Within {
                        first: 1,
                        last: steps,
                    },
                    missing_throughout.clone(),
                );
                add(
                    Shape::Within {
                        first: 0,
                        last: steps,
                    },
                    row_set::intersection(&missing_throughout, &missing),
                );
            }
            missing_later = probe.before(&missing_later);
            missing_earlier = probe.not(&probe.after(&probe.not(&missing_earlier)));
            missing_throughout = row_set::intersection(&missing_throughout, &missing_later);
        }
        demands
    }

    /// The demands that `response` has held before.
    pub fn precedences(response: &'a Condition, probe: &Probe) -> Vec<Self> {
        let once = probe.since(&probe.all, &response.steps);
        let strictly = probe.after(&once);
        let demand = |last: usize, met: &Steps| Demand {
            response,
            shape: Shape::Earlier { last },
            unmet: row_set::intersection(&probe.not(met), &probe.from_start),
        };
        vec![demand(0, &once), demand(1, &strictly)]
    }

    /// The demands that `latch` was set at the step before, and that it was not.
    pub fn latched(latch: &'a Condition, probe: &Probe) -> [Self; 2] {
        let was_set = probe.after(&latch.steps);
        [(true, probe.not(&was_set)), (false, was_set)].map(|(is_set, unmet)| Demand {
            response: latch,
            shape: Shape::Latched { is_set },
            unmet: row_set::intersection(&unmet, &probe.warm),
        })
    }

    /// The rule `trigger -> demand` as a clause of terms.
    pub fn rule(&self, trigger: &Condition) -> Found {
        let subject = match (self.shape, &trigger.expression) {
            (Shape::After(_) | Shape::Within { .. } | Shape::Eventually { .. }, _) => {
                self.response.expression.clone()
            }
            (_, Expression::Apply(Operator::And, literals)) => literals[1].clone().negated(),
            (_, literal) => literal.clone().negated(),
        };
        let trigger = trigger.expression.clone();
        let response = self.response.expression.clone();
        let (kind, clause) = match self.shape {
            Shape::After(steps) => (Kind::Safety, vec![trigger.past(steps).negated(), response]),
            Shape::Before(steps) => (Kind::Safety, vec![trigger.negated(), response.past(steps)]),
            Shape::Within { first, last } => {
                let overdue = trigger
                    .past(first)
                    .with(Operator::Overdue(last - first), response);
                (Kind::Safety, vec![overdue.negated()])
            }
            Shape::Eventually { first } => (
                Kind::Justice,
                vec![
                    trigger
                        .past(first)
                        .with(Operator::Pending, response)
                        .negated(),
                ],
            ),
            Shape::Earlier { last } => (
                Kind::Safety,
                vec![trigger.negated(), response.under(Operator::Once).past(last)],
            ),
            Shape::Latched { is_set } => {
                let was_set = response.past(1);
                (
                    Kind::Safety,
                    vec![
                        trigger.negated(),
                        if is_set { was_set } else { was_set.negated() },
                    ],
                )
            }
        };
        Found {
            kind,
            clause,
            subject,
        }
    }
}

/// A pattern that is worth proposing.
pub(in crate::search::terms) struct Found {
    pub kind: Kind,
    /// The parts of a disjunction.
    pub clause: Vec<Expression>,
    /// The value that it says something about. If rules over two steps explain that wherever it is
    /// taken, the pattern adds nothing.
    pub subject: Expression,
}

impl Found {
    /// The pattern that `response` comes at all.
    pub(super) fn eventually(response: &Condition) -> Self {
        let subject = response.expression.clone();
        Found {
            kind: Kind::Justice,
            clause: vec![subject.clone().under(Operator::Once)],
            subject,
        }
    }
}

/// The steps of lassos from which on `steps` never come.
pub(super) fn never_again(steps: &Steps, probe: &Probe) -> Steps {
    let mut never = vec![0; steps.len()];
    for piece in &probe.pieces {
        let Some(loop_length) = piece.loop_length else {
            continue;
        };
        let last = piece.steps.clone().rfind(|&step| has(steps, step));
        if last.is_none_or(|last| last < piece.steps.end - loop_length) {
            for step in last.map_or(piece.steps.start, |last| last + 1)..piece.steps.end {
                never[step / 64] |= 1 << (step % 64);
            }
        }
    }
    never
}
