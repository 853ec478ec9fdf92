//! The BDD variables of a game: a pair for each signal that its conjuncts mention.

use super::bdd::{Bdd, Pair, Store, Time, Variable, Variables};
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Side, Signal, Signals};
use hashbrown::HashMap;
use std::ops::Deref;

/// The ticks that setting up the two variables of a signal costs.
const SIGNAL_TICKS: u64 = 10;

/// A store of BDDs, with what its variables stand for.
pub(super) struct Space<'a> {
    store: Store<'a>,
    /// By pair.
    signals: Vec<(Signal, Side)>,
    pairs: HashMap<Signal, Pair>,
    /// The values of all signals at this step.
    pub state: Variables,
    /// Those at the next.
    pub next_state: Variables,
    /// The outputs at this step.
    pub outputs: Variables,
    /// What the system chooses in a move.
    pub next_outputs: Variables,
}

impl<'a> Deref for Space<'a> {
    type Target = Store<'a>;

    fn deref(&self) -> &Store<'a> {
        &self.store
    }
}

impl<'a> Space<'a> {
    /// The space of some signals, at first in this `order`.
    pub fn new(signals: &Signals, order: Vec<Signal>, budget: &'a Budget) -> Result<Self, Stop> {
        budget.spend(SIGNAL_TICKS * order.len() as u64)?;
        let store = Store::new(order.len(), budget)?;
        let numbered = || order.iter().copied().zip((0..).map(Pair));
        let variables = |sides: &[Side], time: Time| {
            let of_sides = numbered().filter(|&(signal, _)| sides.contains(&signals.side(signal)));
            store.variables(of_sides.map(|(_, pair)| pair.at(time)).collect())
        };
        Ok(Space {
            signals: order.iter().map(|&own| (own, signals.side(own))).collect(),
            pairs: numbered().collect(),
            state: variables(&Side::ALL, Time::Now),
            next_state: variables(&Side::ALL, Time::Next),
            outputs: variables(&[Side::Sys], Time::Now),
            next_outputs: variables(&[Side::Sys], Time::Next),
            store,
        })
    }

    /// The signals that have variables.
    pub fn signals(&self) -> impl Iterator<Item = (Signal, Side)> {
        self.signals.iter().copied()
    }

    pub fn has(&self, signal: Signal) -> bool {
        self.pairs.contains_key(&signal)
    }

    pub fn variable(&self, signal: Signal, time: Time) -> Variable {
        self.pairs[&signal].at(time)
    }

    pub fn signal(&self, pair: Pair) -> Signal {
        let (signal, _) = self.signals[pair.index()];
        signal
    }

    pub fn formula(&self, formula: &Formula) -> Result<Bdd, Stop> {
        match formula {
            Formula::Const(value) => Ok(self.constant(*value)),
            Formula::Lit(literal) => {
                let time = if literal.next { Time::Next } else { Time::Now };
                self.cube(&[(self.variable(literal.signal, time), literal.positive)])
            }
            Formula::And(parts) => self.join(Connective::And, self.formulas(parts)?),
            Formula::Or(parts) => self.join(Connective::Or, self.formulas(parts)?),
        }
    }

    fn formulas(&self, formulas: &[Formula]) -> Result<Vec<Bdd>, Stop> {
        formulas.iter().map(|part| self.formula(part)).collect()
    }

    /// The conjunction or the disjunction of `parts`. They are joined in pairs, neighbours in the
    /// order first, which tends to keep the BDDs on the way small.
    pub fn join(&self, connective: Connective, parts: Vec<Bdd>) -> Result<Bdd, Stop> {
        let joined = self.join_within(connective, parts, usize::MAX)?;
        Ok(joined.expect("there is no limit"))
    }

    /// [`Space::join`], or none as soon as a BDD on the way has more than `most` nodes.
    pub fn join_within(
        &self,
        connective: Connective,
        mut parts: Vec<Bdd>,
        most: usize,
    ) -> Result<Option<Bdd>, Stop> {
        parts.sort_by_key(|part| self.top_level(part));
        while parts.len() > 1 {
            let mut joined = Vec::with_capacity(parts.len().div_ceil(2));
            for pair in parts.chunks(2) {
                let both = match (pair, connective) {
                    ([left, right], Connective::And) => self.and(left, right)?,
                    ([left, right], Connective::Or) => self.or(left, right)?,
                    _ => pair[0].clone(),
                };
                if most < usize::MAX && self.size(&both) > most {
                    return Ok(None);
                }
                joined.push(both);
            }
            parts = joined;
        }
        let neutral = || self.constant(connective.neutral());
        Ok(Some(parts.pop().unwrap_or_else(neutral)))
    }
}
