//! The candidate conjuncts met so far, each with the traces on which it fails.

use super::grow::Wish;
use super::matrix::Matrix;
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Formula, Kind, Literal, Side};
use crate::search::chance::Witnesses;
use crate::search::ranking::evidence::dilution;
use crate::trace::{Class, Packed, TraceId, TraceSet};
use hashbrown::HashMap;
use rand::rngs::Xoshiro256PlusPlus;
use std::rc::Rc;

/// A candidate of a [`Pool`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Member(usize);

pub(super) struct Candidate {
    pub conjunct: Conjunct,
    pub size: usize,
    /// Its size, and its charge for being a possible accident.
    pub cost: f32,
    pub failures: TraceSet,
}

impl Candidate {
    pub fn is_supported(&self) -> bool {
        self.cost <= self.size as f32
    }
}

pub(super) struct Pool<'a> {
    packed: &'a Packed,
    positives: TraceSet,
    /// By side, the traces that new candidates are tested on.
    pub witnesses: [Rc<Witnesses<'a>>; 2],
    /// By side: the clauses of each kind, then the justice conjunctions.
    matrices: [[Matrix; 4]; 2],
    candidates: Vec<Candidate>,
    known: HashMap<Conjunct, Member>,
    /// By side and block of 64 traces, the candidates that fail on some of its traces, and on
    /// which.
    holders: [Vec<Vec<(u64, Member)>>; 2],
    /// The memory held.
    bytes: usize,
}

impl<'a> Pool<'a> {
    pub fn new(
        problem: &'a Problem,
        witnesses: [Rc<Witnesses<'a>>; 2],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let packed = &*problem.packed;
        let bytes = 16 * 8 * packed.rows() * problem.sample.signals().count();
        budget.hold(bytes)?;
        let matrices = Side::ALL.map(|side| {
            let (literals, vectors) = (
                |kind: Kind| problem.scope(side, kind).literals(),
                problem.tuning.vectors,
            );
            let [init, safety, justice] =
                Kind::ALL.map(|kind| Matrix::for_clauses(packed, kind, literals(kind), vectors));
            [
                init,
                safety,
                justice,
                Matrix::for_cubes(packed, literals(Kind::Justice), vectors),
            ]
        });
        Ok(Pool {
            packed,
            positives: problem.sample.set_of(Class::Positive),
            witnesses,
            matrices,
            candidates: Vec::new(),
            known: HashMap::new(),
            holders: Side::ALL.map(|_| vec![Vec::new(); problem.sample.ids().len().div_ceil(64)]),
            bytes,
        })
    }

    pub fn count(&self) -> usize {
        self.candidates.len()
    }

    fn add(&mut self, conjunct: Conjunct) -> Member {
        *self.known.entry(conjunct).or_insert_with_key(|conjunct| {
            let (size, failures) = (
                conjunct.formula.size(),
                self.packed.failures(conjunct.kind, &conjunct.formula),
            );
            self.bytes += 400 + 64 * size + 40 * failures.words().len();
            for (holders, &word) in self.holders[conjunct.side as usize]
                .iter_mut()
                .zip(failures.words())
                .filter(|own| *own.1 != 0)
            {
                holders.push((word, Member(self.candidates.len())));
            }
            let mut charge =
                self.witnesses[conjunct.side as usize].charge(conjunct.kind, &conjunct.formula);
            if conjunct.side == Side::Env {
                // One is always counted as left, so that sums of costs keep their precision.
                let positives = self.positives.count() + 1;
                charge *= dilution(
                    positives,
                    positives - failures.intersection_count(&self.positives),
                );
            }
            self.candidates.push(Candidate {
                conjunct: conjunct.clone(),
                size,
                cost: size as f32 + charge as f32,
                failures,
            });
            Member(self.candidates.len() - 1)
        })
    }

    pub fn of(&self, side: Side) -> impl Iterator<Item = Member> {
        (0..self.count())
            .map(Member)
            .filter(move |&member| self[member].conjunct.side == side)
    }

    /// The candidates of one side that fail on `trace`.
    pub fn failing(
        &self,
        side: Side,
        trace: TraceId,
    ) -> impl Iterator<Item = (Member, &Candidate)> {
        let holders = &self.holders[side as usize][trace.index() / 64];
        let failing = holders
            .iter()
            .filter(move |(word, _)| word >> (trace.index() % 64) & 1 == 1);
        failing.map(|&(_, member)| (member, &self[member]))
    }

    /// Adds candidates of every kind that meet `wish`.
    pub fn grow(
        &mut self,
        side: Side,
        wish: &Wish,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.hold(self.bytes + 6 * 16 * wish.width * self.packed.rows())?;
        let [init, safety, justice, cubes] = &self.matrices[side as usize];
        let mut grown: Vec<(Kind, Formula)> = Vec::new();
        for (kind, matrix) in Kind::ALL.into_iter().zip([init, safety, justice]) {
            grown.extend(
                matrix
                    .clauses(wish, &self.witnesses[side as usize], rng, budget)?
                    .into_iter()
                    .map(|formula| (kind, formula)),
            );
        }
        grown.extend(
            cubes
                .cubes(wish, rng, budget)?
                .into_iter()
                .map(|formula| (Kind::Justice, formula)),
        );
        // A goal may also be a literal or a conjunction: the conjunction then has to mind only the
        // loops without the literal.
        if let Some(literal) = cubes.any_literal(rng).map(Formula::Lit) {
            let without = self.packed.failures(Kind::Justice, &literal);
            let [kept, seeds, targets] =
                &[wish.kept, wish.seeds, wish.targets].map(|traces| traces & &without);
            let rest = if seeds.is_empty() {
                Vec::new()
            } else {
                cubes.cubes(
                    &Wish {
                        kept,
                        seeds,
                        targets,
                        ..*wish
                    },
                    rng,
                    budget,
                )?
            };
            let either = rest
                .into_iter()
                .filter(|cube| cube.size() > 1)
                .map(|cube| Formula::or([literal.clone(), cube]).simplified());
            grown.extend(either.map(|goal| (Kind::Justice, goal)));
        }
        self.add_all(side, grown, budget)
    }

    /// Adds the short clauses with strong support that meet `wish`.
    pub fn survey(&mut self, side: Side, wish: &Wish, budget: &Budget) -> Result<(), Stop> {
        for (at, kind) in Kind::ALL.into_iter().enumerate() {
            let found = self.matrices[side as usize][at].survey(
                wish,
                &self.witnesses[side as usize],
                budget,
            )?;
            self.add_all(
                side,
                found.into_iter().map(|grown| (kind, grown)).collect(),
                budget,
            )?;
        }
        Ok(())
    }

    pub fn add_all(
        &mut self,
        side: Side,
        grown: Vec<(Kind, Formula)>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for (kind, formula) in grown {
            budget.hold(self.bytes)?;
            budget.spend((formula.size() * (40 + self.packed.rows()) / 8) as u64)?;
            let candidates = self.count();
            let member = self.add(Conjunct {
                side,
                kind,
                formula,
            });
            if self.count() > candidates {
                budget.spend(self.witnesses[side as usize].work(self[member].size))?;
            }
        }
        Ok(())
    }

    /// Adds what is left of `conjunct` once every part is cut that it does not need to hold on
    /// `kept`, to fail on `seed` and, if it is anchored, to stay so.
    pub fn add_pared(
        &mut self,
        mut conjunct: Conjunct,
        (kept, seed): (&TraceSet, TraceId),
        anchor: &dyn Fn(Literal) -> bool,
        budget: &Budget,
    ) -> Result<Member, Stop> {
        let (anchored, mut index) = (conjunct.formula.eval(&anchor), 0);
        while let Some(formula) = conjunct.formula.cut(index) {
            budget.spend((formula.size() * (40 + self.packed.rows()) / 8) as u64)?;
            let failures = self.packed.failures(conjunct.kind, &formula);
            if failures.contains(seed)
                && !failures.intersects(kept)
                && formula.eval(&anchor) >= anchored
            {
                conjunct.formula = formula;
            } else {
                index += 1;
            }
        }
        Ok(self.add(Conjunct {
            formula: conjunct.formula.simplified(),
            ..conjunct
        }))
    }
}

impl std::ops::Index<Member> for Pool<'_> {
    type Output = Candidate;

    fn index(&self, member: Member) -> &Candidate {
        &self.candidates[member.0]
    }
}
