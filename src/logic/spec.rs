//! GR(1) specifications: assumptions imply guarantees.

use super::{Contract, Formula, Literal, Side, Signals};

/// The temporal operator around a conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// Holds at the first step.
    Init,
    /// Holds at every step.
    Safety,
    /// Holds infinitely often.
    Justice,
}

impl Kind {
    /// The kinds, in the order in which specifications list them.
    pub const ALL: [Kind; 3] = [Kind::Init, Kind::Safety, Kind::Justice];
}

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
        let known = |c: &Conjunct| {
            c.formula
                .literals()
                .iter()
                .all(|literal| literal.signal.index() < signals.count())
        };
        assert!(
            conjuncts.iter().all(known),
            "a formula reads a signal that the specification does not have"
        );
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
            .filter(move |c| c.side == side && c.kind == kind)
            .map(|c| &c.formula)
    }

    /// The same conjuncts over other signals, matched by name. Fails with a name that they read and
    /// `signals` lacks.
    pub fn over(&self, signals: &Signals) -> Result<Spec, &str> {
        let places = signals.by_name();
        let place = |literal: Literal| places.get(self.signals.name(literal.signal)).copied();
        if let Some(lost) = self
            .conjuncts
            .iter()
            .flat_map(|c| c.formula.literals())
            .find(|&l| place(l).is_none())
        {
            return Err(self.signals.name(lost.signal));
        }
        let rename = |literal: Literal| {
            Formula::Lit(Literal {
                signal: place(literal).unwrap_or(literal.signal),
                ..literal
            })
        };
        let conjuncts = self.conjuncts.iter().map(|c| Conjunct {
            formula: c.formula.substitute(&rename),
            ..*c
        });
        Ok(Spec {
            signals: signals.clone(),
            conjuncts: conjuncts.collect(),
        })
    }

    /// A literal that a conjunct may not read under `contract`, with that conjunct.
    pub fn outside(&self, contract: Contract) -> Option<(&Conjunct, Literal)> {
        self.conjuncts.iter().find_map(|conjunct| {
            let scope = contract.scope(&self.signals, conjunct.side, conjunct.kind);
            Some((
                conjunct,
                conjunct
                    .formula
                    .literals()
                    .into_iter()
                    .find(|&literal| !scope.allows(literal))?,
            ))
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
