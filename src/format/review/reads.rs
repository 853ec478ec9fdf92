//! Which signals and words a rule reads, and at which steps.

use crate::logic::{Conjunct, Expression, Operator, Signals};
use std::ops::RangeInclusive;

/// A signal or a word that a rule reads.
pub(super) struct Read {
    pub name: String,
    /// How many steps after the one at which the rule is judged.
    pub offsets: RangeInclusive<isize>,
}

/// All that a rule reads.
#[derive(Default)]
pub(super) struct Reads {
    pub all: Vec<Read>,
    /// Whether it also depends on steps that are any distance back, as `once` does.
    pub remembers: bool,
}

impl Reads {
    pub fn of(conjunct: &Conjunct, signals: &Signals) -> Self {
        let mut literals = conjunct.formula.literals();
        literals.sort_unstable();
        literals.dedup_by_key(|literal| (literal.next, literal.signal));
        let mut reads = Reads::default();
        for literal in literals {
            let offset = isize::from(literal.next);
            reads.add(&signals.expression(literal.signal), offset..=offset);
        }
        reads
    }

    /// Adds what `expression` reads when it is evaluated at `offsets`.
    pub fn add(&mut self, expression: &Expression, offsets: RangeInclusive<isize>) {
        let Expression::Apply(operator, operands) = expression else {
            for read in expression.reads() {
                self.all.push(Read {
                    name: read.name.to_owned(),
                    offsets: offsets.clone(),
                });
            }
            return;
        };
        self.remembers |= matches!(
            operator,
            Operator::Once | Operator::Since | Operator::Pending
        );
        for (position, operand) in operands.iter().enumerate() {
            let shift = match *operator {
                Operator::Past(steps) => -(steps as isize)..=-(steps as isize),
                Operator::Overdue(steps) if position == 0 => -(steps as isize)..=-(steps as isize),
                Operator::Overdue(steps) => -(steps as isize)..=0,
                Operator::Rose | Operator::Fell => -1..=0,
                _ => 0..=0,
            };
            let shifted = offsets.start() + shift.start()..=offsets.end() + shift.end();
            self.add(operand, shifted);
        }
    }

    /// The same, read at each of `steps` steps in a row, as a goal is in a loop.
    pub fn repeated(&self, steps: usize) -> Reads {
        let mut all = Vec::new();
        for read in &self.all {
            all.push(Read {
                name: read.name.clone(),
                offsets: *read.offsets.start()..=read.offsets.end() + steps as isize - 1,
            });
        }
        Reads { all, ..*self }
    }

    /// The offsets at which some read begins or ends, and 0, in ascending order.
    pub fn ends(&self) -> Vec<isize> {
        let mut ends = vec![0];
        for read in &self.all {
            ends.extend([*read.offsets.start(), *read.offsets.end()]);
        }
        ends.sort_unstable();
        ends.dedup();
        ends
    }
}
