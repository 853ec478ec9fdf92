//! From some traces to the rules that they support.

use super::blocks::Blocks;
use super::covering::Covering;
use super::implied::Implications;
use super::reduce::{Reduction, Rule};
use super::{beam, goals, merge};
use crate::budget::{Budget, Stop};
use crate::encode::Workers;
use crate::logic::{Conjunct, Contract, Kind, Literal, Side, Signal, Signals};
use crate::search::Progress;
use crate::search::chance::{Clause, Witnesses};
use std::cmp::Reverse;

/// The conclusions that are worked on side by side between two readings of the work budget.
const BATCH: usize = 64;
/// The words that vector code reads in one tick.
const WORDS_A_TICK: usize = 16;
/// A batch on a table of fewer words is over before a thread has started.
const WORDS_WORTH_THREADS: usize = 4096;

/// Learns rules from the traces of some [`Witnesses`].
pub(in crate::search) struct Learner<'a> {
    pub signals: &'a Signals,
    pub contract: Contract,
    pub witnesses: &'a Witnesses<'a>,
    pub workers: &'a Workers,
}

/// What a [`Learner`] has found. Every rule holds on its traces, however early it was stopped.
#[derive(Default)]
pub(in crate::search) struct Learnt {
    /// Supported init and safety clauses.
    pub rules: Vec<Rule>,
    /// Supported justice goals.
    pub goals: Vec<Conjunct>,
    /// Safety clauses that hold, but have not been tested.
    spares: Vec<Rule>,
    pub stopped: Option<Stop>,
}

impl Learnt {
    pub fn has_safety_rules(&self) -> bool {
        self.rules.iter().any(|rule| rule.kind == Kind::Safety)
    }

    /// The rules merged, and the goals, by the signals that they govern.
    pub fn merged(&self, signals: &Signals) -> Vec<Conjunct> {
        let mut conjuncts = merge::merge(self.conjuncts());
        conjuncts
            .sort_by_cached_key(|conjunct| (conjunct.governs(signals), conjunct.reading_order()));
        conjuncts
    }

    /// The rules and the goals, as they were found.
    pub fn conjuncts(&self) -> Vec<Conjunct> {
        self.rules
            .iter()
            .map(Rule::conjunct)
            .chain(self.goals.iter().cloned())
            .collect()
    }
}

impl Learner<'_> {
    /// The clauses and goals of these sides that the traces support.
    pub fn learn(
        &self,
        sides: &[Side],
        budget: &Budget,
        progress: &mut dyn FnMut(Progress),
    ) -> Learnt {
        let mut learnt = Learnt::default();
        let ended = self
            .clauses(Kind::Init, sides, budget, &mut learnt, progress)
            .and_then(|()| self.clauses(Kind::Safety, sides, budget, &mut learnt, progress))
            .and_then(|()| {
                goals::find(
                    &self.witnesses.goals,
                    self.signals,
                    self.contract,
                    budget,
                    &mut learnt.goals,
                )
            });
        learnt.goals.retain(|goal| sides.contains(&goal.side));
        Learnt {
            stopped: ended.err(),
            ..learnt
        }
    }

    /// Covers each value of each signal: at the first step for init, and at the next step for
    /// safety.
    fn clauses(
        &self,
        kind: Kind,
        sides: &[Side],
        budget: &Budget,
        learnt: &mut Learnt,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        let test = self.witnesses.clauses(kind);
        let budget = &budget.holding(test.table.bytes())?;
        budget.hold(beam::bytes(test.table.blocks()))?;
        let threaded = test.table.blocks() * test.table.columns() >= WORDS_WORTH_THREADS
            && budget
                .hold(self.workers.threads() * beam::bytes(test.table.blocks()))
                .is_ok();
        let blocks = Blocks::new(test);
        let mut coverings = Vec::new();
        for &side in sides {
            let scope = self.contract.scope(self.signals, side, kind);
            for signal in self.signals.range(side).map(Signal::new) {
                let values = [false, true].map(|positive| Literal {
                    next: kind == Kind::Safety,
                    signal,
                    positive,
                });
                coverings
                    .extend(values.map(|conclusion| Covering::new(&blocks, conclusion, &scope)));
            }
        }
        let ended = self.cover(&mut coverings, threaded, budget, progress);
        for covering in coverings.iter().filter(|covering| covering.has_started()) {
            let rule = |clause: Clause| self.rule(kind, clause);
            learnt
                .rules
                .extend(covering.clauses().into_iter().map(rule));
            if kind == Kind::Safety {
                learnt.spares.extend(covering.spares().map(rule));
            }
        }
        ended
    }

    /// Gives every covering a round before any gets another, so that a search that is stopped has
    /// the main rules of every signal.
    fn cover(
        &self,
        coverings: &mut [Covering],
        threaded: bool,
        budget: &Budget,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        let all = coverings.len();
        loop {
            let mut open: Vec<&mut Covering> = coverings
                .iter_mut()
                .filter(|covering| !covering.is_done)
                .collect();
            if open.is_empty() {
                return Ok(());
            }
            progress(Progress::Explaining {
                done: all - open.len(),
                all,
            });
            for batch in open.chunks_mut(BATCH) {
                let rounds = self
                    .workers
                    .map(batch, threaded, |covering| covering.round(budget));
                let mut ended = Ok(());
                let mut words = 0;
                for (covering, round) in batch.iter_mut().zip(rounds) {
                    match round {
                        Ok(next) => {
                            words += next.work;
                            **covering = next;
                        }
                        Err(reason) => ended = Err(reason),
                    }
                }
                ended.and_then(|()| budget.spend((words / WORDS_A_TICK) as u64))?;
            }
        }
    }

    /// The clause as a rule. One that reads only the next step loses its `X` if it holds at the
    /// first step too.
    fn rule(&self, kind: Kind, mut clause: Clause) -> Rule {
        if kind == Kind::Safety && !clause.spans_two_steps() {
            let invariant = clause.read_at(false);
            if self.witnesses.clauses(Kind::Init).holds(&invariant) {
                clause = invariant;
            }
        }
        Rule {
            side: self.signals.side(clause.conclusion.signal),
            kind,
            clause,
        }
    }

    /// What was learnt, with nothing that the rest or `given` implies. If this is stopped, it says
    /// the same at greater length.
    pub fn reduce(&self, learnt: Learnt, given: &[Conjunct], budget: &Budget) -> Learnt {
        let Learnt {
            rules,
            mut goals,
            mut spares,
            stopped,
        } = learnt;
        let mut implications = Implications::new(self.signals.count(), budget);
        given
            .iter()
            .for_each(|conjunct| _ = implications.add(conjunct));

        spares.sort_unstable_by(|one, other| (one.size(), one).cmp(&(other.size(), other)));
        spares.dedup();
        let mut reduction = Reduction::new(&mut implications, self.witnesses, rules);
        let mut ended = reduction.remove_implied();
        ended = ended.and_then(|()| {
            spares
                .iter()
                .try_for_each(|spare| reduction.try_spare(spare))
        });
        let rules = reduction.into_rules();

        goals.sort_by_key(|goal| Reverse(goal.formula.size()));
        let ids: Vec<_> = goals.iter().map(|goal| implications.add(goal)).collect();
        ended = ended.and_then(|()| {
            ids.iter()
                .try_for_each(|&id| implications.remove_if_implied(id).map(drop))
        });
        let goals = goals
            .into_iter()
            .zip(ids)
            .filter(|&(_, id)| implications.is_kept(id))
            .map(|(goal, _)| goal);
        Learnt {
            rules,
            goals: goals.collect(),
            spares: Vec::new(),
            stopped: stopped.or(ended.err()),
        }
    }
}
