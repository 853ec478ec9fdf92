//! From some traces to the rules that they support: one [`Covering`] for each value of each signal,
//! first for init and then for safety, and at last the justice goals.
//!
//! The coverings run side by side. Their work is spent only between batches, so the result does not
//! depend on the number of threads.

use super::blocks::BlockTable;
use super::covering::Covering;
use super::parity::ParityIndex;
use super::rule::Rule;
use super::{beam, goals, merge};
use crate::budget::{Budget, Stop};
use crate::encode::Workers;
use crate::logic::{Conjunct, Contract, Kind, Literal, Side, Signal, Signals};
use crate::search::Progress;
use crate::search::chance::{Clause, Witnesses};
use crate::trace::StepTable;

/// The conclusions that are worked on side by side between two readings of the work budget.
const BATCH_SIZE: usize = 64;
/// The words that vector code reads in one tick.
const WORDS_PER_TICK: usize = 16;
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
    /// Safety clauses that hold, but may not be supported.
    pub spares: Vec<Rule>,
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
        learnt.stopped = self.add_all(sides, budget, &mut learnt, progress).err();
        learnt.goals.retain(|goal| sides.contains(&goal.side));
        learnt
    }

    /// Adds the rules of each kind to `learnt`, until it is stopped.
    fn add_all(
        &self,
        sides: &[Side],
        budget: &Budget,
        learnt: &mut Learnt,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        self.add_clauses(Kind::Init, sides, budget, learnt, progress)?;
        self.add_clauses(Kind::Safety, sides, budget, learnt, progress)?;
        let test = &self.witnesses.goals;
        goals::find(test, self.signals, self.contract, budget, &mut learnt.goals)
    }

    /// Covers each conclusion of this kind, and adds what is found to `learnt`, even if it is
    /// stopped.
    fn add_clauses(
        &self,
        kind: Kind,
        sides: &[Side],
        budget: &Budget,
        learnt: &mut Learnt,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        let test = self.witnesses.clause_test(kind);
        // The block table is a second copy of the steps.
        let budget = &budget.holding(test.table.bytes())?;
        budget.hold(beam::bytes(test.table.blocks()))?;
        let threaded = self.is_worth_threads(test.table, budget);
        let blocks = BlockTable::new(test);
        let parities = ParityIndex::new(test.table);

        let mut coverings = Vec::new();
        for &side in sides {
            let scope = self.contract.scope(self.signals, side, kind);
            for conclusion in self.conclusions(side, kind) {
                coverings.push(Covering::new(&blocks, &parities, conclusion, &scope));
            }
        }
        let ended = self.run_rounds(&mut coverings, threaded, budget, progress);

        for covering in coverings.iter().filter(|covering| covering.has_started()) {
            for clause in covering.clauses() {
                learnt.rules.push(self.rule(kind, clause));
            }
            if kind == Kind::Safety {
                for clause in covering.spares() {
                    learnt.spares.push(self.rule(kind, clause));
                }
            }
        }
        ended
    }

    /// Each value of each signal of a side: at the first step for init, and at the next step for
    /// safety.
    fn conclusions(&self, side: Side, kind: Kind) -> Vec<Literal> {
        let mut conclusions = Vec::new();
        for signal in self.signals.range(side).map(Signal::new) {
            for positive in [false, true] {
                conclusions.push(Literal {
                    next: kind == Kind::Safety,
                    signal,
                    positive,
                });
            }
        }
        conclusions
    }

    /// Whether the table is large enough for threads, and there is memory for a search in each.
    fn is_worth_threads(&self, table: &StepTable, budget: &Budget) -> bool {
        if table.blocks() * table.columns() < WORDS_WORTH_THREADS {
            return false;
        }
        let bytes = self.workers.threads() * beam::bytes(table.blocks());
        budget.hold(bytes).is_ok()
    }

    /// Gives every covering a round before any gets another, so that a search that is stopped has
    /// the main rules of every signal.
    fn run_rounds(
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
            for batch in open.chunks_mut(BATCH_SIZE) {
                self.run_batch(batch, threaded, budget)?;
            }
        }
    }

    /// Gives each covering of a batch one round. The rounds that end are kept, even if others are
    /// stopped.
    fn run_batch(
        &self,
        batch: &mut [&mut Covering],
        threaded: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let rounds = self
            .workers
            .map(batch, threaded, |covering| covering.after_round(budget));
        let mut ended = Ok(());
        let mut words_read = 0;
        for (covering, round) in batch.iter_mut().zip(rounds) {
            match round {
                Ok(next) => {
                    words_read += next.words_read;
                    **covering = next;
                }
                Err(reason) => ended = Err(reason),
            }
        }
        ended?;
        budget.spend((words_read / WORDS_PER_TICK) as u64)
    }

    /// The clause as a rule. One that reads only the next step loses its `X` if it holds at the
    /// first step too.
    fn rule(&self, kind: Kind, mut clause: Clause) -> Rule {
        if kind == Kind::Safety && !clause.spans_two_steps() {
            let invariant = clause.at_present_step();
            if self.witnesses.clause_test(Kind::Init).holds(&invariant) {
                clause = invariant;
            }
        }
        Rule {
            side: self.signals.side(clause.conclusion.signal),
            kind,
            clause,
        }
    }
}
