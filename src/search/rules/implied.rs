//! Decides whether a rule follows from the others, with one incremental solver.
//!
//! The solver has the signals of two steps, and each rule binds only while its selector is assumed.
//! One call asks whether a rule can fail while the others hold. It is put as a step of an induction
//! over a run:
//!
//! | rule | follows if it cannot fail |
//! |---|---|
//! | init | at the first step |
//! | safety over two steps | on any transition |
//! | invariant (safety over one step) | at the first step, nor after any transition |
//! | justice | at two steps in a row; or not if another goal holds at the first of them |
//!
//! Every invariant is a hypothesis at the earlier step of a transition, also one that was removed:
//! it still holds. An assumption may not lean on what the system does in the same step. The
//! environment moves first, and it is its assumptions that keep the guarantees from contradicting
//! each other.

use super::selectors::Selectors;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Kind, Literal, Side};
use crate::solver::{Backend, Lit};

/// A rule of an [`Implications`], numbered from 0 in the order added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RuleId(usize);

/// The solver's two steps.
const EARLIER: usize = 0;
const LATER: usize = 1;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Init,
    Invariant,
    Transition,
    Goal,
}

/// A rule, as the solver knows it.
struct Entry {
    side: Side,
    role: Role,
    /// The selector that is true exactly if its formula holds at the earlier step.
    earlier: Lit,
    /// The same for the later step. For a rule over two steps it is `earlier`.
    later: Lit,
    is_kept: bool,
}

/// Two steps at which one rule fails and the others hold.
#[derive(Clone)]
pub(super) struct Counterexample(Vec<Vec<bool>>);

impl Counterexample {
    /// Whether a safety clause holds here: over both steps, or at each if it reads one.
    pub fn keeps(&self, clause: &[Literal]) -> bool {
        let holds_from = |step: usize| {
            clause.iter().any(|literal| {
                self.0[step + usize::from(literal.next)][literal.signal.index()] == literal.positive
            })
        };
        holds_from(EARLIER) && (clause.iter().any(|literal| literal.next) || holds_from(LATER))
    }
}

/// Some rules, of which some are kept and the others follow from those.
pub(super) struct Implications<'a> {
    selectors: Selectors,
    entries: Vec<Entry>,
    budget: &'a Budget,
}

impl<'a> Implications<'a> {
    pub fn new(signals: usize, budget: &'a Budget) -> Self {
        Implications {
            selectors: Selectors::new(signals, 2),
            entries: Vec::new(),
            budget,
        }
    }

    pub fn add(&mut self, rule: &Conjunct) -> RuleId {
        let role = match rule.kind {
            Kind::Init => Role::Init,
            Kind::Justice => Role::Goal,
            Kind::Safety if rule.formula.literals().iter().any(|literal| literal.next) => {
                Role::Transition
            }
            Kind::Safety => Role::Invariant,
        };
        let earlier = self.selectors.of(&rule.formula, EARLIER);
        let later = match role {
            Role::Init | Role::Transition => earlier,
            Role::Invariant | Role::Goal => self.selectors.of(&rule.formula, LATER),
        };
        self.entries.push(Entry {
            side: rule.side,
            role,
            earlier,
            later,
            is_kept: true,
        });
        RuleId(self.entries.len() - 1)
    }

    pub fn is_kept(&self, rule: RuleId) -> bool {
        self.entries[rule.0].is_kept
    }

    /// Takes a rule out if the other kept rules imply it. Otherwise it stays, and the result shows
    /// why.
    pub fn remove_if_implied(&mut self, rule: RuleId) -> Result<Option<Counterexample>, Stop> {
        self.entries[rule.0].is_kept = false;
        let implied = self.is_implied(rule);
        self.entries[rule.0].is_kept = implied != Ok(true);
        Ok((!implied?).then(|| Counterexample(self.selectors.model())))
    }

    /// Whether the kept rules imply `rule`, which is not one of them.
    pub fn imply(&mut self, rule: &Conjunct) -> Result<bool, Stop> {
        let id = self.add(rule);
        let implied = self
            .remove_if_implied(id)
            .map(|counterexample| counterexample.is_none());
        self.entries.pop();
        implied
    }

    pub fn restore(&mut self, rule: RuleId) {
        self.entries[rule.0].is_kept = true;
    }

    /// Makes a safety clause hold, for rules of both sides, until [`Implications::retract`].
    pub fn suppose(&mut self, clause: &[Literal]) {
        self.selectors.solver.push();
        let last = if clause.iter().any(|literal| literal.next) {
            EARLIER
        } else {
            LATER
        };
        for step in EARLIER..=last {
            let lits: Vec<Lit> = clause
                .iter()
                .map(|&literal| self.selectors.value(literal, step))
                .collect();
            self.selectors.solver.add_clause(&lits);
        }
    }

    pub fn retract(&mut self) {
        self.selectors.solver.pop();
    }

    fn is_implied(&mut self, rule: RuleId) -> Result<bool, Stop> {
        let Entry {
            side,
            role,
            earlier,
            later,
            ..
        } = self.entries[rule.0];
        match role {
            Role::Init => self.refutes(self.at_start(side), &[!earlier]),
            Role::Transition => self.refutes(self.on_transitions(side), &[!later]),
            Role::Invariant => Ok(self.refutes(self.on_transitions(side), &[!later])?
                && self.refutes(self.at_start(side), &[!earlier])?),
            Role::Goal => {
                let goals = self.usable(side).filter(|entry| entry.role == Role::Goal);
                let goals: Vec<Lit> = goals.map(|entry| entry.earlier).collect();
                let mut implied = self.refutes(self.on_transitions(side), &[!earlier, !later])?;
                for goal in goals {
                    implied = implied
                        || self.refutes(self.on_transitions(side), &[goal, !earlier, !later])?;
                }
                Ok(implied)
            }
        }
    }

    /// The kept rules that a rule of this side may lean on.
    fn usable(&self, side: Side) -> impl Iterator<Item = &Entry> {
        self.entries
            .iter()
            .filter(move |entry| entry.is_kept && entry.side <= side)
    }

    /// The selectors of what holds at the first step.
    fn at_start(&self, side: Side) -> Vec<Lit> {
        let binding = self
            .usable(side)
            .filter(|entry| matches!(entry.role, Role::Init | Role::Invariant));
        binding.map(|entry| entry.earlier).collect()
    }

    /// The selectors of what holds on every transition.
    fn on_transitions(&self, side: Side) -> Vec<Lit> {
        let hypotheses = self
            .entries
            .iter()
            .filter(|entry| entry.role == Role::Invariant);
        let binding = self
            .usable(side)
            .filter(|entry| matches!(entry.role, Role::Transition | Role::Invariant));
        hypotheses
            .map(|entry| entry.earlier)
            .chain(binding.map(|entry| entry.later))
            .collect()
    }

    fn refutes(&mut self, holding: Vec<Lit>, claim: &[Lit]) -> Result<bool, Stop> {
        self.selectors.refute(holding, claim, self.budget)
    }
}
