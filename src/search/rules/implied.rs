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
use crate::logic::{Conjunct, Kind, Literal, Side, Signals};
use crate::solver::{Backend, Lit};

/// A rule of an [`Implications`], numbered from 0 in the order added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RuleId(usize);

/// The solver's two steps.
const EARLIER: usize = 0;
const LATER: usize = 1;

/// Where a rule has to hold.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// At the first step.
    Init,
    /// At every step.
    Invariant,
    /// From every step to the next.
    Transition,
    /// Again and again.
    Goal,
}

impl Role {
    fn of(rule: &Conjunct) -> Self {
        match rule.kind {
            Kind::Init => Role::Init,
            Kind::Safety if reads_next(&rule.formula.literals()) => Role::Transition,
            Kind::Safety => Role::Invariant,
            Kind::Justice => Role::Goal,
        }
    }
}

fn reads_next(literals: &[Literal]) -> bool {
    literals.iter().any(|literal| literal.next)
}

/// A rule, as the solver knows it.
#[derive(Clone, Copy)]
struct Entry {
    side: Side,
    role: Role,
    /// The selector that is true exactly if its formula holds at the earlier step.
    earlier: Lit,
    /// The same for the later step. For init, and for a rule over two steps, it is `earlier`.
    later: Lit,
    is_kept: bool,
}

/// What came of trying to remove a rule.
pub(super) enum Removal {
    /// The others imply it.
    Removed,
    /// It stays, as it can fail while they hold.
    Needed(Counterexample),
}

/// Two steps at which one rule fails and the others hold.
pub(super) struct Counterexample {
    /// By step and signal.
    values: Vec<Vec<bool>>,
}

impl Counterexample {
    /// Whether a safety clause holds here: over both steps, or at each if it reads one.
    pub fn keeps(&self, clause: &[Literal]) -> bool {
        self.holds(clause, EARLIER) && (reads_next(clause) || self.holds(clause, LATER))
    }

    fn holds(&self, clause: &[Literal], step: usize) -> bool {
        clause.iter().any(|literal| {
            let values = &self.values[step + usize::from(literal.next)];
            values[literal.signal.index()] == literal.positive
        })
    }
}

/// Some rules, of which some are kept and the others follow from those.
pub(super) struct Implications<'a> {
    selectors: Selectors,
    entries: Vec<Entry>,
    budget: &'a Budget,
}

impl<'a> Implications<'a> {
    pub fn new(signals: &Signals, budget: &'a Budget) -> Self {
        Implications {
            selectors: Selectors::new(signals, LATER + 1),
            entries: Vec::new(),
            budget,
        }
    }

    /// Adds a rule as one that is kept.
    pub fn add(&mut self, rule: &Conjunct) -> RuleId {
        let role = Role::of(rule);
        let earlier = self.selectors.encode(&rule.formula, EARLIER);
        let later = match role {
            Role::Init | Role::Transition => earlier,
            Role::Invariant | Role::Goal => self.selectors.encode(&rule.formula, LATER),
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

    /// Takes a rule out if the other kept rules imply it. If this is stopped, the rule stays.
    pub fn remove_if_implied(&mut self, rule: RuleId) -> Result<Removal, Stop> {
        // The rule must not be used to prove itself.
        self.entries[rule.0].is_kept = false;
        let implied = self.is_implied(rule);
        if implied != Ok(true) {
            self.restore(rule);
        }
        if implied? {
            return Ok(Removal::Removed);
        }
        let values = self.selectors.model();
        Ok(Removal::Needed(Counterexample { values }))
    }

    /// Whether the kept rules imply `rule`, which is not one of them.
    pub fn imply(&mut self, rule: &Conjunct) -> Result<bool, Stop> {
        let id = self.add(rule);
        let removal = self.remove_if_implied(id);
        self.entries.pop();
        Ok(matches!(removal?, Removal::Removed))
    }

    /// Keeps a rule again that was taken out.
    pub fn restore(&mut self, rule: RuleId) {
        self.entries[rule.0].is_kept = true;
    }

    /// Makes a safety clause hold, for rules of both sides, until [`Implications::retract`].
    pub fn suppose(&mut self, clause: &[Literal]) {
        self.selectors.solver.push();
        let last = if reads_next(clause) { EARLIER } else { LATER };
        for step in EARLIER..=last {
            let lits: Vec<Lit> = clause
                .iter()
                .map(|&literal| self.selectors.value(literal, step))
                .collect();
            self.selectors.solver.add_clause(&lits);
        }
    }

    /// Undoes the last [`Implications::suppose`].
    pub fn retract(&mut self) {
        self.selectors.solver.pop();
    }

    fn is_implied(&mut self, rule: RuleId) -> Result<bool, Stop> {
        let entry = self.entries[rule.0];
        match entry.role {
            Role::Init => self.holds_at_start(entry),
            Role::Transition => self.holds_on_transitions(entry),
            Role::Invariant => Ok(self.holds_on_transitions(entry)? && self.holds_at_start(entry)?),
            Role::Goal => self.is_met_again_and_again(entry),
        }
    }

    /// The base case of the induction.
    fn holds_at_start(&mut self, rule: Entry) -> Result<bool, Stop> {
        self.refutes(self.at_start(rule.side), &[!rule.earlier])
    }

    /// The step of the induction.
    fn holds_on_transitions(&mut self, rule: Entry) -> Result<bool, Stop> {
        self.refutes(self.on_transitions(rule.side), &[!rule.later])
    }

    /// Whether `goal` is met at least at every other step, or within a step of another goal.
    fn is_met_again_and_again(&mut self, goal: Entry) -> Result<bool, Stop> {
        let missed_twice = [!goal.earlier, !goal.later];
        if self.refutes(self.on_transitions(goal.side), &missed_twice)? {
            return Ok(true);
        }
        let other_goals: Vec<Lit> = self
            .usable(goal.side)
            .filter(|entry| entry.role == Role::Goal)
            .map(|entry| entry.earlier)
            .collect();
        for other in other_goals {
            let missed_after_other = [other, !goal.earlier, !goal.later];
            if self.refutes(self.on_transitions(goal.side), &missed_after_other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The kept rules that a rule of this side may lean on: the assumptions, and for a guarantee
    /// the guarantees too.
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
        self.selectors.refutes(holding, claim, self.budget)
    }
}
