//! The candidate conjuncts met so far, each with its cost and the traces on which it fails.
//!
//! The pool only grows, and holds no conjunct twice. A candidate keeps the cost that it had when it
//! came in.

use super::anchors::Anchors;
use super::beam::Query;
use super::matrix::{Matrix, RowSteps};
use super::{beam_clauses, beam_cubes, enumerate};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::search::chance::Witnesses;
use crate::search::ranking::evidence::{Evidence, dilution};
use crate::trace::{Class, Packed, TraceId, TraceSet};
use hashbrown::HashSet;
use rand::rngs::Xoshiro256PlusPlus;
use std::rc::Rc;

/// What is added to a cost that serves as a divisor or a weight, since `false` may cost nothing.
pub(super) const BASE_COST: f32 = 0.1;

/// The traces in one word of a [`TraceSet`].
const TRACES_PER_BLOCK: usize = 64;
/// About the memory of the matrices for one row and signal: a word for each of two literals, in
/// four matrices on each of two sides.
const MATRIX_BYTES: usize = 2 * 4 * 2 * size_of::<u64>();
/// The memory of a beam search for one row and each unit of its width: three sets of steps, in the
/// old beam and in the new.
const BEAM_BYTES: usize = 3 * 2 * size_of::<RowSteps>();
/// An estimate of the memory of a candidate. Its literals and its set of traces come on top.
const BYTES_PER_CANDIDATE: usize = 400;
/// Each literal is held twice: in the candidate, and in the key that finds it.
const BYTES_PER_LITERAL: usize = 64;
/// Each block is held in the candidate's set of traces, and in the index by trace.
const BYTES_PER_BLOCK: usize = 40;
/// Evaluating a literal counts as reading all rows, and so many words more.
const WORDS_PER_LITERAL: usize = 40;
/// The words that are read in one tick.
const WORDS_PER_TICK: usize = 8;

/// Names a candidate of a [`Pool`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CandidateId(usize);

/// A conjunct that a cover may have.
pub(super) struct Candidate {
    pub conjunct: Conjunct,
    /// The number of its literals.
    pub size: usize,
    /// Its size, and its charge for being a possible accident.
    pub cost: f32,
    pub failures: TraceSet,
}

impl Candidate {
    pub fn side(&self) -> Side {
        self.conjunct.side
    }

    pub fn is_supported(&self) -> bool {
        self.cost <= self.size as f32
    }
}

/// The candidates of both sides.
pub(super) struct Pool<'a> {
    packed: &'a Packed,
    positives: TraceSet,
    /// By side.
    sides: [SidePool<'a>; 2],
    candidates: Vec<Candidate>,
    known: HashSet<Conjunct>,
    /// The memory held.
    bytes: usize,
}

/// What it takes to find, test and look up the candidates of one side.
struct SidePool<'a> {
    /// The traces on which new candidates are tested for chance.
    witnesses: Rc<Witnesses<'a>>,
    /// For the clauses, by kind.
    clause_matrices: [Matrix; 3],
    /// For the justice goals that are conjunctions.
    cube_matrix: Matrix,
    /// By block of traces, the candidates that fail on some of them.
    failing: Vec<Vec<Failing>>,
}

#[derive(Clone)]
struct Failing {
    /// The traces of the block on which the candidate fails.
    traces: u64,
    id: CandidateId,
}

impl<'a> SidePool<'a> {
    fn new(problem: &Problem, side: Side, evidence: &Evidence<'a>) -> Self {
        let kept = match side {
            Side::Env => problem.sample.set_of(Class::Negative),
            Side::Sys => evidence.exercising([]),
        };
        let blocks = problem.sample.ids().len().div_ceil(TRACES_PER_BLOCK);
        SidePool {
            witnesses: evidence.witnesses(&kept),
            clause_matrices: Kind::ALL.map(|kind| Matrix::for_clauses(problem, side, kind)),
            cube_matrix: Matrix::for_cubes(problem, side),
            failing: vec![Vec::new(); blocks],
        }
    }
}

impl<'a> Pool<'a> {
    /// An empty pool. Fails if there is no memory for the matrices.
    pub fn new(
        problem: &'a Problem,
        evidence: &Evidence<'a>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let bytes = MATRIX_BYTES * problem.packed.rows() * problem.sample.signals().count();
        budget.hold(bytes)?;
        Ok(Pool {
            packed: &problem.packed,
            positives: problem.sample.set_of(Class::Positive),
            sides: Side::ALL.map(|side| SidePool::new(problem, side, evidence)),
            candidates: Vec::new(),
            known: HashSet::new(),
            bytes,
        })
    }

    pub fn count(&self) -> usize {
        self.candidates.len()
    }

    /// The candidates of one side, the oldest first.
    pub fn of(&self, side: Side) -> impl Iterator<Item = CandidateId> {
        (0..self.count())
            .map(CandidateId)
            .filter(move |&id| self[id].side() == side)
    }

    /// The candidates of one side that fail on `trace`.
    pub fn failing(&self, side: Side, trace: TraceId) -> impl Iterator<Item = CandidateId> {
        let in_block = &self.sides[side as usize].failing[trace.index() / TRACES_PER_BLOCK];
        let bit = 1 << (trace.index() % TRACES_PER_BLOCK);
        in_block
            .iter()
            .filter(move |failing| failing.traces & bit != 0)
            .map(|failing| failing.id)
    }

    /// Sets the traces on which the candidates of `side` that are yet to come are tested.
    pub fn set_witnesses(&mut self, side: Side, witnesses: Rc<Witnesses<'a>>) {
        self.sides[side as usize].witnesses = witnesses;
    }

    /// Adds the candidates of every kind that beam search finds for `query`.
    pub fn grow(
        &mut self,
        query: &Query,
        anchors: &Anchors,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.hold(self.bytes + BEAM_BYTES * query.width * self.packed.rows())?;
        let own = &self.sides[query.side as usize];
        let mut found: Vec<(Kind, Formula)> = Vec::new();
        for matrix in &own.clause_matrices {
            let clauses =
                beam_clauses::search(matrix, query, anchors, &own.witnesses, rng, budget)?;
            found.extend(clauses.into_iter().map(|clause| (matrix.kind, clause)));
        }
        let goals = beam_cubes::search(&own.cube_matrix, self.packed, query, anchors, rng, budget)?;
        found.extend(goals.into_iter().map(|goal| (Kind::Justice, goal)));
        for (kind, formula) in found {
            self.add(query.side, kind, formula, budget)?;
        }
        Ok(())
    }

    /// Adds all short clauses with promising evidence that hold on `kept` and fail on one of
    /// `targets`.
    pub fn enumerate(
        &mut self,
        side: Side,
        kept: &TraceSet,
        targets: &TraceSet,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for kind in Kind::ALL {
            let own = &self.sides[side as usize];
            let matrix = &own.clause_matrices[kind as usize];
            for clause in enumerate::clauses(matrix, kept, targets, &own.witnesses, budget)? {
                self.add(side, kind, clause, budget)?;
            }
        }
        Ok(())
    }

    /// Adds what is left of `conjunct` once every part is cut that it does not need to hold on
    /// `kept`, to fail on `seed` and, if it is anchored, to stay so.
    pub fn add_shortened(
        &mut self,
        mut conjunct: Conjunct,
        kept: &TraceSet,
        seed: TraceId,
        anchors: &Anchors,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let was_anchored = anchors.is_anchored(&conjunct);
        let mut part = 0;
        while let Some(formula) = conjunct.formula.without_part(part) {
            budget.spend(self.evaluation_work(formula.size()))?;
            let failures = self.packed.failures(conjunct.kind, &formula);
            let shorter = Conjunct {
                formula,
                ..conjunct
            };
            if failures.contains(seed)
                && !failures.intersects(kept)
                && (!was_anchored || anchors.is_anchored(&shorter))
            {
                conjunct = shorter;
            } else {
                part += 1;
            }
        }
        conjunct.formula = conjunct.formula.simplified();
        self.insert(conjunct);
        Ok(())
    }

    /// Adds a conjunct unless it is known, and counts the work and memory that this takes.
    pub fn add(
        &mut self,
        side: Side,
        kind: Kind,
        formula: Formula,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let size = formula.size();
        budget.hold(self.bytes)?;
        budget.spend(self.evaluation_work(size))?;
        let is_new = self.insert(Conjunct {
            side,
            kind,
            formula,
        });
        if is_new {
            budget.spend(self.sides[side as usize].witnesses.work(size))?;
        }
        Ok(())
    }

    /// Makes `conjunct` a candidate. False if it already is one.
    fn insert(&mut self, conjunct: Conjunct) -> bool {
        if self.known.contains(&conjunct) {
            return false;
        }
        self.known.insert(conjunct.clone());
        let id = CandidateId(self.candidates.len());
        let size = conjunct.formula.size();
        let failures = self.packed.failures(conjunct.kind, &conjunct.formula);
        self.bytes += BYTES_PER_CANDIDATE
            + BYTES_PER_LITERAL * size
            + BYTES_PER_BLOCK * failures.words().len();

        let by_block = &mut self.sides[conjunct.side as usize].failing;
        for (failing, &traces) in by_block.iter_mut().zip(failures.words()) {
            if traces != 0 {
                failing.push(Failing { traces, id });
            }
        }
        let cost = size as f32 + self.charge(&conjunct, &failures) as f32;
        self.candidates.push(Candidate {
            conjunct,
            size,
            cost,
            failures,
        });
        true
    }

    /// What a conjunct with these `failures` is charged, in literals, for the evidence it lacks.
    fn charge(&self, conjunct: &Conjunct, failures: &TraceSet) -> f64 {
        let witnesses = &self.sides[conjunct.side as usize].witnesses;
        let charge = witnesses.charge(conjunct.kind, &conjunct.formula);
        if conjunct.side == Side::Sys {
            return charge;
        }
        // One positive is always counted as left, so that sums of costs keep their precision.
        let positives = self.positives.count() + 1;
        let left = positives - failures.intersection_count(&self.positives);
        charge * dilution(positives, left)
    }

    /// The ticks that it takes to evaluate a formula of `size` literals on the sample.
    fn evaluation_work(&self, size: usize) -> u64 {
        (size * (WORDS_PER_LITERAL + self.packed.rows()) / WORDS_PER_TICK) as u64
    }
}

impl std::ops::Index<CandidateId> for Pool<'_> {
    type Output = Candidate;

    fn index(&self, id: CandidateId) -> &Candidate {
        &self.candidates[id.0]
    }
}
