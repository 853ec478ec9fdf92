//! GR(1) specifications: assumptions imply guarantees.
//!
//! The conjuncts of a [`Spec`] are always grouped by side and kind, and read only its signals.

use super::{Contract, Formula, Kind, Literal, Side, Signals};

/// One assumption or guarantee.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Conjunct {
    /// [`Side::Env`] for an assumption, [`Side::Sys`] for a guarantee.
    pub side: Side,
    /// The temporal operator around the formula.
    pub kind: Kind,
    /// The formula under the operator.
    pub formula: Formula,
}

impl Conjunct {
    /// The key that lists conjuncts by side and kind, and the short ones first.
    pub(crate) fn reading_order(&self) -> impl Ord + use<> {
        (
            self.side,
            self.kind,
            self.formula.size(),
            self.formula.clone(),
        )
    }

    /// The first of its literals that it may not read under `contract`.
    pub(super) fn literal_outside(&self, contract: Contract, signals: &Signals) -> Option<Literal> {
        let scope = contract.scope(signals, self.side, self.kind);
        let literals = self.formula.literals();
        literals.into_iter().find(|&literal| !scope.allows(literal))
    }
}

/// A GR(1) specification. A trace satisfies it when it breaks an assumption or meets every
/// guarantee.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    signals: Signals,
    conjuncts: Vec<Conjunct>,
}

impl Spec {
    /// A specification over `signals`. The conjuncts are grouped by side and kind, and otherwise
    /// keep their order.
    ///
    /// # Panics
    /// If a formula reads a signal that `signals` does not have.
    pub fn new(signals: Signals, mut conjuncts: Vec<Conjunct>) -> Self {
        for conjunct in &conjuncts {
            for literal in conjunct.formula.literals() {
                assert!(
                    literal.signal.index() < signals.count(),
                    "a formula reads a signal that the specification does not have"
                );
            }
        }
        conjuncts.sort_by_key(|conjunct| (conjunct.side, conjunct.kind));
        Spec { signals, conjuncts }
    }

    /// The signals, also those that no conjunct mentions.
    pub fn signals(&self) -> &Signals {
        &self.signals
    }

    /// The assumptions, then the guarantees.
    pub fn conjuncts(&self) -> &[Conjunct] {
        &self.conjuncts
    }

    /// The formulas of one side and kind.
    pub fn formulas(&self, side: Side, kind: Kind) -> impl Iterator<Item = &Formula> {
        self.conjuncts
            .iter()
            .filter(move |conjunct| conjunct.side == side && conjunct.kind == kind)
            .map(|conjunct| &conjunct.formula)
    }

    /// A literal that a conjunct may not read under `contract`, with that conjunct.
    pub fn outside(&self, contract: Contract) -> Option<(&Conjunct, Literal)> {
        self.conjuncts.iter().find_map(|conjunct| {
            let literal = conjunct.literal_outside(contract, &self.signals)?;
            Some((conjunct, literal))
        })
    }

    /// The number of literal occurrences in all conjuncts.
    pub fn literals(&self) -> usize {
        self.conjuncts
            .iter()
            .map(|conjunct| conjunct.formula.size())
            .sum()
    }
}
