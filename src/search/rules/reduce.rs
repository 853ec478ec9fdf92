//! Makes a set of rules small, without making it weaker.
//!
//! 1. Every clause that the others imply is removed, the longest first.
//! 2. The *spare* clauses are tried: the safety clauses that the coverings met and that hold on the
//!    sample, whether or not they were accepted. One comes in if it is supported and lets more
//!    literals go than it has, or as many and applies more often. That is how one short rule
//!    replaces the many long ones that spell out its effect on earlier signals. A spare that gives
//!    the value of a word also has to follow from the rules. They explain that word at its rows
//!    already, so whatever more it said would be about states that the sample does not have.
//! 3. A short spare guarantee that names a value of an enumeration comes in if it is supported and
//!    says something new. A covering explains the usual values first, and what is left of such a rule
//!    is then too few rows to support it.
//! 4. Every justice goal that the rest implies is removed, the longest first.
//!
//! The rules are a valid answer whenever this is stopped.

use super::implied::{Counterexample, Implications, Removal, RuleId};
use super::learn::{Learner, Learnt};
use super::rule::Rule;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Expression, Kind, Literal, Side};
use crate::search::chance::Witnesses;
use crate::search::terms::Vocabulary;
use std::cmp::Reverse;

/// The most literals of a short guarantee. Longer ones are more often false of the rare states.
const MOST_LITERALS_OF_SHORT: usize = 4;

/// What `learner` has `learnt`, with nothing that the rest or `given` implies. If this is stopped,
/// it says the same at greater length.
pub(super) fn reduce(
    learner: &Learner,
    learnt: Learnt,
    given: &[Conjunct],
    budget: &Budget,
) -> Learnt {
    let mut implications = Implications::new(learner.signals(), budget);
    for conjunct in given {
        implications.add(conjunct);
    }

    let mut reduction = Reduction::new(&mut implications, learner, learnt.rules);
    let mut ended = reduction.run(learnt.spares);
    let rules = reduction.into_rules();

    let mut goals = learnt.goals;
    goals.sort_by_key(|goal| Reverse(goal.formula.size()));
    if ended.is_ok() {
        ended = remove_implied_goals(&mut goals, &mut implications);
    }
    Learnt {
        rules,
        goals,
        spares: Vec::new(),
        stopped: learnt.stopped.or(ended.err()),
    }
}

/// Removes, in their order, the goals that the other goals and the kept rules imply.
fn remove_implied_goals(
    goals: &mut Vec<Conjunct>,
    implications: &mut Implications,
) -> Result<(), Stop> {
    let ids: Vec<RuleId> = goals.iter().map(|goal| implications.add(goal)).collect();
    let mut position = 0;
    for id in ids {
        match implications.remove_if_implied(id)? {
            Removal::Removed => {
                goals.remove(position);
            }
            Removal::Needed(_) => position += 1,
        }
    }
    Ok(())
}

/// What speaks for keeping one rule rather than others that say as much. More is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Worth {
    literals: Reverse<usize>,
    /// The steps at which its premise holds.
    applications: u32,
}

/// A rule that has not been removed.
struct Needed {
    rule: Rule,
    id: RuleId,
    worth: Worth,
    /// Why it is needed: two steps that break it and keep the others. None before it is first
    /// tried.
    counterexample: Option<Counterexample>,
}

impl Needed {
    /// Whether `spare`, which has these `literals`, could make it redundant. For that it has to
    /// rule out the counterexample, which saves most calls of the solver.
    fn may_follow_from(&self, spare: &Rule, literals: &[Literal]) -> bool {
        // An assumption may not lean on a guarantee.
        let may_lean = self.rule.kind == Kind::Safety && self.rule.side >= spare.side;
        may_lean
            && self
                .counterexample
                .as_ref()
                .is_some_and(|steps| !steps.keeps(literals))
    }
}

/// A reduction of init and safety clauses, in progress.
struct Reduction<'a, 'b> {
    implications: &'a mut Implications<'b>,
    witnesses: &'a Witnesses<'a>,
    vocabulary: &'a Vocabulary,
    /// By kind, and the least worth first. That is the order in which they are removed.
    needed: Vec<Needed>,
}

impl<'a, 'b> Reduction<'a, 'b> {
    fn new(
        implications: &'a mut Implications<'b>,
        learner: &Learner<'a>,
        rules: Vec<Rule>,
    ) -> Self {
        let mut reduction = Reduction {
            implications,
            witnesses: learner.witnesses,
            vocabulary: learner.vocabulary,
            needed: Vec::new(),
        };
        for rule in rules {
            reduction.add(rule);
        }
        reduction
    }

    /// Removes the implied rules, and then tries the spares, the shortest first.
    fn run(&mut self, mut spares: Vec<Rule>) -> Result<(), Stop> {
        spares.sort_unstable_by(|one, other| (one.size(), one).cmp(&(other.size(), other)));
        spares.dedup();
        self.remove_implied()?;
        for spare in &spares {
            self.try_spare(spare)?;
        }
        self.add_short_guarantees(&spares)
    }

    /// Adds the short guarantees about enumerations that are supported, and that the rules do not
    /// imply.
    fn add_short_guarantees(&mut self, spares: &[Rule]) -> Result<(), Stop> {
        let signals = &self.vocabulary.signals;
        let names_a_value = |own: Literal| {
            signals
                .term(own.signal)
                .is_some_and(Expression::names_a_value)
        };
        let mut has_added = false;
        for spare in spares
            .iter()
            .take_while(|own| own.size() <= MOST_LITERALS_OF_SHORT)
        {
            if spare.side == Side::Sys
                && spare.clause.literals().any(names_a_value)
                && !self.implications.imply(&spare.conjunct())?
                && self.witnesses.supports(spare.kind, &spare.clause.formula())
            {
                self.add(spare.clone());
                has_added = true;
            }
        }
        if has_added {
            self.remove_implied()
        } else {
            Ok(())
        }
    }

    fn into_rules(mut self) -> Vec<Rule> {
        self.forget_removed();
        self.needed.into_iter().map(|needed| needed.rule).collect()
    }

    fn worth(&self, rule: &Rule) -> Worth {
        Worth {
            literals: Reverse(rule.size()),
            applications: self
                .witnesses
                .clause_test(rule.kind)
                .applications(&rule.clause),
        }
    }

    fn add(&mut self, rule: Rule) {
        let id = self.implications.add(&rule.conjunct());
        let worth = self.worth(&rule);
        let place = self
            .needed
            .partition_point(|needed| (needed.rule.kind, needed.worth) <= (rule.kind, worth));
        let needed = Needed {
            rule,
            id,
            worth,
            counterexample: None,
        };
        self.needed.insert(place, needed);
    }

    /// Drops the rules that have been taken out of the solver.
    fn forget_removed(&mut self) {
        self.needed
            .retain(|needed| self.implications.is_kept(needed.id));
    }

    /// Removes every rule that the others imply.
    fn remove_implied(&mut self) -> Result<(), Stop> {
        for needed in &mut self.needed {
            if let Removal::Needed(steps) = self.implications.remove_if_implied(needed.id)? {
                needed.counterexample = Some(steps);
            }
        }
        self.forget_removed();
        Ok(())
    }

    /// Brings in a spare safety rule if it is supported, and worth more than the rules that it
    /// makes redundant.
    fn try_spare(&mut self, spare: &Rule) -> Result<(), Stop> {
        let literals: Vec<Literal> = spare.clause.literals().collect();
        let candidates: Vec<usize> = (0..self.needed.len())
            .filter(|&position| self.needed[position].may_follow_from(spare, &literals))
            .collect();
        if !self.outweighs(spare, &candidates) {
            return Ok(());
        }
        let role = self.vocabulary.role(spare.clause.conclusion.signal);
        if role.gives_value() && !self.implications.imply(&spare.conjunct())? {
            return Ok(());
        }

        let mut redundant = Vec::new();
        self.implications.suppose(&literals);
        let ended = self.remove_implied_among(&candidates, &mut redundant);
        self.implications.retract();

        // Also after a stop, the rules that were taken out have to be replaced or restored.
        if self.outweighs(spare, &redundant)
            && self.witnesses.supports(spare.kind, &spare.clause.formula())
        {
            self.forget_removed();
            self.add(spare.clone());
            ended?;
            self.remove_implied()
        } else {
            for position in redundant {
                self.implications.restore(self.needed[position].id);
            }
            ended
        }
    }

    /// Takes the implied rules at these `positions` out of the solver, and lists their positions in
    /// `removed`.
    fn remove_implied_among(
        &mut self,
        positions: &[usize],
        removed: &mut Vec<usize>,
    ) -> Result<(), Stop> {
        for &position in positions {
            let needed = &mut self.needed[position];
            match self.implications.remove_if_implied(needed.id)? {
                Removal::Removed => removed.push(position),
                Removal::Needed(steps) => needed.counterexample = Some(steps),
            }
        }
        Ok(())
    }

    /// Whether `spare` is worth more than the rules at these positions together.
    fn outweighs(&self, spare: &Rule, positions: &[usize]) -> bool {
        let mut literals = 0;
        let mut applications = 0;
        for &position in positions {
            literals += self.needed[position].rule.size();
            applications += self.needed[position].worth.applications;
        }
        spare.size() < literals
            || (spare.size() == literals && self.worth(spare).applications > applications)
    }
}
