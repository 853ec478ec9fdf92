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
    pub(crate) fn scope(self, signals: &Signals, side: Side, kind: Kind) -> Scope {
        let (own, all) = (signals.range(side), 0..signals.count());
        let narrow = if self == Contract::Split || side == Side::Env {
            own.clone()
        } else {
            all.clone()
        };
        let (now, next) = match kind {
            Kind::Init => (narrow, 0..0),
            Kind::Safety => (all, narrow),
            Kind::Justice => (if self == Contract::Split { own } else { all }, 0..0),
        };
        Scope { kind, now, next }
    }
}

/// What one part sees: the steps of its kind, and there these signals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scope {
    pub kind: Kind,
    pub now: Range<usize>,
    pub next: Range<usize>,
}

impl Scope {
    /// The positive literals.
    pub fn atoms(&self) -> impl Iterator<Item = Literal> + use<> {
        let atom = |next: bool| {
            move |index: usize| Literal {
                next,
                signal: Signal::new(index),
                positive: true,
            }
        };
        self.now
            .clone()
            .map(atom(false))
            .chain(self.next.clone().map(atom(true)))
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
        (if literal.next { &self.next } else { &self.now }).contains(&literal.signal.index())
    }
}
