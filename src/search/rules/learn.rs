//! From some traces to the rules that they support: one [`Covering`] for each target, first for
//! init and then for safety, and at last the justice goals.
//!
//! The coverings run side by side. Their work is spent only between batches, so the result does not
//! depend on the number of threads.

use super::blocks::BlockTable;
use super::covering::{Covering, Tables};
use super::parity::ParityIndex;
use super::rule::Rule;
use super::targets::Targets;
use super::{beam, goals, merge, patterns};
use crate::budget::{Budget, Stop};
use crate::encode::Workers;
use crate::logic::{Conjunct, Contract, Expression, Kind, Literal, Side, Signals};
use crate::search::Progress;
use crate::search::chance::{Clause, Witnesses};
use crate::search::terms::{Stage, Vocabulary};
use crate::trace::StepTable;
use std::ops::Range;

/// The conclusions that are worked on side by side between two readings of the work budget.
const BATCH_SIZE: usize = 64;
/// The words that vector code reads in one tick.
const WORDS_PER_TICK: usize = 16;
/// A batch on a table of fewer words is over before a thread has started.
const WORDS_WORTH_THREADS: usize = 4096;

/// Learns rules from the traces of some [`Witnesses`].
pub(in crate::search) struct Learner<'a> {
    /// Its signals are those of the traces.
    pub vocabulary: &'a Vocabulary,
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
    pub fn signals(&self) -> &Signals {
        &self.vocabulary.signals
    }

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
        goals::find(
            test,
            self.vocabulary,
            self.contract,
            budget,
            &mut learnt.goals,
        )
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
        // The block table of each stage is another copy of the steps.
        let budget = &budget.holding(self.vocabulary.stages().len() * test.table.bytes())?;
        budget.hold(beam::bytes(test.table.blocks()))?;
        let mut stages = Vec::new();
        for stage in self.vocabulary.stages() {
            let is_read = |atom| {
                [Some(Stage::Words), Some(stage)].contains(&self.vocabulary.readable_from(atom))
            };
            let blocks = BlockTable::new(test, is_read);
            stages.push(Tables {
                parities: ParityIndex::new(&blocks),
                blocks,
                vocabulary: self.vocabulary,
                stage,
            });
        }
        let targets: Vec<Targets> = sides
            .iter()
            .map(|&side| Targets {
                vocabulary: self.vocabulary,
                signals: self.signals().range(side),
                scope: self.contract.scope(self.signals(), side, kind),
            })
            .collect();
        let whole = targets.iter().flat_map(Targets::whole);
        let mut coverings: Vec<Covering> =
            whole.map(|target| Covering::new(test, target)).collect();

        let mut ended = self.run_stages(&mut coverings, &stages, budget, progress);
        if ended.is_ok() {
            let settled = |word: &Range<usize>, bit| self.settled_rows(&coverings, word, bit);
            let details = targets.iter().flat_map(|targets| targets.details(settled));
            let mut more: Vec<Covering> =
                details.map(|target| Covering::new(test, target)).collect();
            ended = self.run_stages(&mut more, &stages, budget, progress);
            coverings.extend(more);
        }
        if ended.is_ok() && kind == Kind::Safety {
            let found = patterns::offer(&mut coverings, self.vocabulary, self.witnesses);
            learnt
                .rules
                .extend(found.into_iter().map(|clause| self.rule(kind, clause)));
        }

        for covering in &coverings {
            for clause in
                covering.clauses(&stages[0].blocks, &stages[stages.len().min(2) - 1].blocks)
            {
                learnt.rules.push(self.rule(kind, clause));
            }
            if kind == Kind::Safety {
                learnt.spares.extend(
                    covering
                        .spares()
                        .map(|clause| self.rule(kind, clause.clone())),
                );
            }
        }
        ended
    }

    fn run_stages(
        &self,
        coverings: &mut [Covering],
        stages: &[Tables],
        budget: &Budget,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        for tables in stages {
            for covering in coverings.iter_mut() {
                covering.begin(tables.stage);
            }
            self.run_rounds(coverings, tables, budget, progress)?;
        }
        Ok(())
    }

    /// The rows at which the covering of `word` as a whole explains the `bit` at some position, or
    /// with none any of its bits.
    fn settled_rows(
        &self,
        coverings: &[Covering],
        word: &Range<usize>,
        bit: Option<usize>,
    ) -> Vec<u64> {
        let role = |conclusion: Literal| self.vocabulary.role(conclusion.signal);
        let of_word = coverings.iter().find(|covering| {
            let first = covering.target.conclusions[0];
            word.contains(&first.signal.index()) && role(first).gives_value()
        });
        of_word.map_or(Vec::new(), |covering| {
            covering.rows_explained_by(|own| role(own).gives_bit(bit))
        })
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
        tables: &Tables,
        budget: &Budget,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        let threaded = self.is_worth_threads(tables.blocks.test.table, budget);
        let all = coverings.len();
        loop {
            let mut open: Vec<&mut Covering> = coverings
                .iter_mut()
                .filter(|covering| !covering.is_done())
                .collect();
            if open.is_empty() {
                return Ok(());
            }
            progress(Progress::Explaining {
                done: all - open.len(),
                all,
            });
            for batch in open.chunks_mut(BATCH_SIZE) {
                self.run_batch(batch, tables, threaded, budget)?;
            }
        }
    }

    /// Gives each covering of a batch one round. The rounds that end are kept, even if others are
    /// stopped.
    fn run_batch(
        &self,
        batch: &mut [&mut Covering],
        tables: &Tables,
        threaded: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let rounds = self.workers.map(batch, threaded, |covering| {
            covering.after_round(tables, budget)
        });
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
    /// first step too, unless it compares two steps of a word.
    fn rule(&self, kind: Kind, clause: Clause) -> Rule {
        let signals = self.signals();
        let literals = self.vocabulary.with_codes(clause.literals().collect());
        let mut clause = Clause::of(literals).expect("it has a conclusion");
        let is_update = |literal: Literal| {
            signals
                .term(literal.signal)
                .is_some_and(Expression::is_update)
        };
        if kind == Kind::Safety && !clause.spans_two_steps() && !clause.literals().any(is_update) {
            let invariant = clause.at_present_step();
            if self.witnesses.clause_test(Kind::Init).holds(&invariant) {
                clause = invariant;
            }
        }
        Rule {
            side: signals.side(clause.conclusion.signal),
            kind,
            clause,
        }
    }
}
