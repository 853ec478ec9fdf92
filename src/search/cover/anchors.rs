//! Restricts candidates to those that their own side can make true.
//!
//! Some literals are named as *anchors*, and a conjunct is *anchored* if it is true whenever they
//! all are. For a clause, that is to have one of them.
//! - With the literals of the conjunct's own side as anchors, that rules out guarantees that only
//!   the environment controls, and assumptions that the system can break.
//! - If every conjunct is anchored in one constant valuation, playing that constant wins for either
//!   side. Such a cover is realizable and not vacuous by construction, unless the given conjuncts
//!   spoil that, as they need not be anchored.

use crate::logic::{Conjunct, Kind, Literal, Side, Signal, Signals};

/// Which literals are anchors.
#[derive(Clone, PartialEq)]
pub(super) enum Anchor {
    /// All, so that nothing is ruled out.
    Any,
    /// Those of the conjunct's side.
    Own,
    /// Those of its side that are true under these values of the signals.
    Constant(Vec<bool>),
}

/// The anchors for each side and kind of conjunct.
pub(super) struct Anchors {
    /// By signal.
    sides: Vec<Side>,
    /// By side and kind.
    required: [[Anchor; Kind::ALL.len()]; Side::ALL.len()],
}

impl Anchors {
    /// Anchors that rule nothing out.
    pub fn new(signals: &Signals) -> Self {
        Anchors {
            sides: (0..signals.count())
                .map(|index| signals.side(Signal::new(index)))
                .collect(),
            required: Side::ALL.map(|_| Kind::ALL.map(|_| Anchor::Any)),
        }
    }

    pub fn require_for_all(&mut self, anchor: Anchor) {
        self.required.as_flattened_mut().fill(anchor);
    }

    /// If the side of `conjunct` cannot make it true unaided, rules out all of that side and kind
    /// of which the same holds.
    pub fn exclude_the_like_of(&mut self, conjunct: &Conjunct) {
        let is_own = |literal: Literal| self.sides[literal.signal.index()] == conjunct.side;
        if !conjunct.formula.eval(&is_own) {
            self.required[conjunct.side as usize][conjunct.kind as usize] = Anchor::Own;
        }
    }

    /// Whether `literal` is an anchor for conjuncts of this side and kind.
    pub fn contains(&self, side: Side, kind: Kind, literal: Literal) -> bool {
        let signal = literal.signal.index();
        match &self.required[side as usize][kind as usize] {
            Anchor::Any => true,
            Anchor::Own => self.sides[signal] == side,
            Anchor::Constant(values) => {
                self.sides[signal] == side && values[signal] == literal.positive
            }
        }
    }

    pub fn is_anchored(&self, conjunct: &Conjunct) -> bool {
        conjunct
            .formula
            .eval(&|literal| self.contains(conjunct.side, conjunct.kind, literal))
    }

    /// Whether `conjunct` is anchored, or does not have to be.
    pub fn allow(&self, conjunct: &Conjunct) -> bool {
        self.required[conjunct.side as usize][conjunct.kind as usize] == Anchor::Any
            || self.is_anchored(conjunct)
    }
}
