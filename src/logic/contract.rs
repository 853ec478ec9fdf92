//! Which signals each part of a specification may read.

use super::{Kind, Literal, Side, Signal, Signals};
use std::fmt;
use std::ops::Range;

/// The rule for which signals each part of a specification may read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Contract {
    /// All that slugs and Spectra both accept: only the assumed init and next-step values are
    /// limited to inputs.
    #[default]
    Full,
    /// The paper's: init, justice and next-step values of each side read only that side's signals.
    Split,
}

impl fmt::Display for Contract {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Contract::Full => "full",
            Contract::Split => "split",
        })
    }
}

impl Contract {
    /// What the conjuncts of one side and kind may read.
    pub(crate) fn scope(self, signals: &Signals, side: Side, kind: Kind) -> Scope {
        let own = signals.range(side);
        let all = 0..signals.count();
        // What a side may read of the step that it is choosing values for. The environment moves
        // first, so it cannot see the outputs of that step.
        let known_when_moving = match (self, side) {
            (Contract::Full, Side::Sys) => all.clone(),
            (Contract::Full, Side::Env) | (Contract::Split, _) => own.clone(),
        };
        let now = match (kind, self) {
            (Kind::Init, _) => known_when_moving.clone(),
            (Kind::Safety, _) | (Kind::Justice, Contract::Full) => all,
            (Kind::Justice, Contract::Split) => own,
        };
        let next = match kind {
            Kind::Safety => known_when_moving,
            Kind::Init | Kind::Justice => 0..0,
        };
        Scope { kind, now, next }
    }
}

/// What one part sees: the steps of its kind, and there these signals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scope {
    pub kind: Kind,
    /// The positions of the signals that it may read at this step.
    pub now: Range<usize>,
    /// The positions of the signals that it may read at the next step.
    pub next: Range<usize>,
}

impl Scope {
    /// The positive literals, those of this step first.
    pub fn atoms(&self) -> impl Iterator<Item = Literal> + use<> {
        let now = self.now.clone().map(Signal::new).map(Literal::this_step);
        let next = self.next.clone().map(Signal::new).map(Literal::next_step);
        now.chain(next)
    }

    /// Each atom, followed by its negation.
    pub fn literals(&self) -> Vec<Literal> {
        self.atoms().flat_map(|atom| [atom, !atom]).collect()
    }

    /// A part that may read no signal is `true`.
    pub fn is_empty(&self) -> bool {
        self.now.is_empty() && self.next.is_empty()
    }

    pub fn allows(&self, literal: Literal) -> bool {
        let readable = if literal.next { &self.next } else { &self.now };
        readable.contains(&literal.signal.index())
    }
}
