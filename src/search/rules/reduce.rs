//! Makes a set of clauses small without making it weaker.
//!
//! First every clause that the others imply is removed, the longest first. Then *spare* clauses are
//! tried: those that hold on the sample but explained no new step. One comes in if it is supported
//! and lets more literals go than it has, or as many and applies more often. That is how one short
//! rule replaces the many long ones that spell out its effect on earlier signals.

use super::implied::{Counterexample, Implications, RuleId};
use crate::budget::Stop;
use crate::logic::{Conjunct, Kind, Literal, Side};
use crate::search::chance::{Clause, Witnesses};
use std::cmp::Reverse;

/// A clause with its place in a specification.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::search) struct Rule {
    pub side: Side,
    pub kind: Kind,
    pub clause: Clause,
}

impl Rule {
    pub fn conjunct(&self) -> Conjunct {
        Conjunct {
            side: self.side,
            kind: self.kind,
            formula: self.clause.formula(),
        }
    }

    pub fn size(&self) -> usize {
        self.clause.premise.len() + 1
    }
}

/// What speaks for keeping one rule rather than others that say as much. More is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Worth {
    literals: Reverse<usize>,
    /// The steps at which a premise holds.
    applications: u32,
}

/// A rule that has not been removed.
struct Needed {
    rule: Rule,
    id: RuleId,
    worth: Worth,
    /// Why it is needed. Only a clause that fails here can make it redundant. None before it is
    /// first tried.
    counterexample: Option<Counterexample>,
}

/// A reduction in progress. The rules are a valid answer whenever it is stopped.
pub(super) struct Reduction<'a, 'b> {
    implications: &'a mut Implications<'b>,
    witnesses: &'a Witnesses<'a>,
    /// By kind, and the least worth first.
    needed: Vec<Needed>,
}

impl<'a, 'b> Reduction<'a, 'b> {
    pub fn new(
        implications: &'a mut Implications<'b>,
        witnesses: &'a Witnesses<'a>,
        rules: Vec<Rule>,
    ) -> Self {
        let mut reduction = Reduction {
            implications,
            witnesses,
            needed: Vec::new(),
        };
        rules.into_iter().for_each(|rule| reduction.add(rule));
        reduction
    }

    fn worth(&self, rule: &Rule) -> Worth {
        let applications = self.witnesses.clauses(rule.kind).applications(&rule.clause);
        Worth {
            literals: Reverse(rule.size()),
            applications,
        }
    }

    fn add(&mut self, rule: Rule) {
        let id = self.implications.add(&rule.conjunct());
        let worth = self.worth(&rule);
        let place = self
            .needed
            .partition_point(|needed| (needed.rule.kind, needed.worth) <= (rule.kind, worth));
        self.needed.insert(
            place,
            Needed {
                rule,
                id,
                worth,
                counterexample: None,
            },
        );
    }

    /// Removes every rule that the others imply.
    pub fn remove_implied(&mut self) -> Result<(), Stop> {
        for needed in &mut self.needed {
            needed.counterexample = self.implications.remove_if_implied(needed.id)?;
        }
        self.needed
            .retain(|needed| self.implications.is_kept(needed.id));
        Ok(())
    }

    /// Brings in a spare safety rule if it is supported, and worth more than the rules that it
    /// makes redundant.
    pub fn try_spare(&mut self, spare: &Rule) -> Result<(), Stop> {
        let literals: Vec<Literal> = spare.clause.literals().collect();
        let is_at_stake = |&position: &usize| {
            let Needed {
                rule,
                counterexample,
                ..
            } = &self.needed[position];
            let may_lean = rule.kind == Kind::Safety && rule.side >= spare.side;
            may_lean
                && counterexample
                    .as_ref()
                    .is_some_and(|steps| !steps.keeps(&literals))
        };
        let at_stake: Vec<usize> = (0..self.needed.len()).filter(is_at_stake).collect();
        if !self.outweighs(spare, &at_stake) {
            return Ok(());
        }

        self.implications.suppose(&literals);
        let mut redundant = Vec::new();
        let tried = at_stake.iter().try_for_each(|&position| {
            let needed = &mut self.needed[position];
            match self.implications.remove_if_implied(needed.id)? {
                Some(counterexample) => needed.counterexample = Some(counterexample),
                None => redundant.push(position),
            }
            Ok(())
        });
        self.implications.retract();

        if self.outweighs(spare, &redundant)
            && self.witnesses.support(spare.kind, &spare.clause.formula())
        {
            self.needed
                .retain(|needed| self.implications.is_kept(needed.id));
            self.add(spare.clone());
            tried.and_then(|()| self.remove_implied())
        } else {
            redundant
                .iter()
                .for_each(|&position| self.implications.restore(self.needed[position].id));
            tried
        }
    }

    /// Whether `spare` is worth more than the rules at these positions together.
    fn outweighs(&self, spare: &Rule, positions: &[usize]) -> bool {
        let rules = || positions.iter().map(|&position| &self.needed[position]);
        let literals: usize = rules().map(|needed| needed.rule.size()).sum();
        let applications: u32 = rules().map(|needed| needed.worth.applications).sum();
        spare.size() < literals
            || spare.size() == literals && self.worth(spare).applications > applications
    }

    pub fn into_rules(self) -> Vec<Rule> {
        let kept = self
            .needed
            .into_iter()
            .filter(|needed| self.implications.is_kept(needed.id));
        kept.map(|needed| needed.rule).collect()
    }
}
