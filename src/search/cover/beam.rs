//! What the beam searches for [clauses](super::beam_clauses) and [cubes](super::beam_cubes) share.
//!
//! Both build conjuncts one literal at a time. The *beam* holds the best few of one length. Each of
//! them is scored with each literal added, and the best of those children are the next beam.

use super::matrix::{Column, Columns, Matrix, Steps};
use crate::logic::Side;
use crate::trace::TraceSet;
use hashbrown::HashSet;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::cmp::Ordering;

/// How many results of each length go into the pool. More give the repair more choice, but each
/// has to be tested for chance.
pub(super) const RESULTS_PER_LENGTH: usize = 6;
/// Each score is multiplied by a random factor from 1 up to this, so that asking again finds other
/// conjuncts.
const MAX_JITTER: f32 = 1.3;
/// The same set of literals can be the child of several parents. So this many children are sorted
/// for each distinct one that is wanted.
const CHILDREN_PER_PLACE: usize = 3;

/// What a beam search looks for.
pub(super) struct Query<'a> {
    pub side: Side,
    /// The conjunct holds on all of these traces.
    pub kept: &'a TraceSet,
    /// It fails on at least one of these.
    pub seeds: &'a TraceSet,
    /// It fails on as many of these as it can.
    pub targets: &'a TraceSet,
    /// It may fail on so many kept traces after all, if that buys much.
    pub slack: usize,
    /// The width of the beam.
    pub width: usize,
}

/// An entry of the beam. It has the steps of each set of the [`Query`] at which it is false if it
/// is a clause, or true if it is a cube. Either way, a further literal can only take steps away.
pub(super) struct Node {
    pub columns: Columns,
    pub kept: Steps,
    pub targets: Steps,
    pub seeds: Steps,
}

impl Node {
    /// The empty clause or cube.
    pub fn root(matrix: &Matrix, query: &Query) -> Self {
        Node {
            columns: Columns::new(),
            kept: matrix.steps_of(query.kept),
            targets: matrix.steps_of(query.targets),
            seeds: matrix.steps_of(query.seeds),
        }
    }
}

/// An entry of the beam with one more literal, before its steps are worked out.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub score: f32,
    /// The position of that entry.
    pub parent: usize,
    pub added: Column,
}

impl Child {
    /// The best score first. Ties go by position, so that no sorting algorithm can affect them.
    fn best_first(&self, other: &Child) -> Ordering {
        let by_score = other.score.total_cmp(&self.score);
        by_score
            .then(self.parent.cmp(&other.parent))
            .then(self.added.cmp(&other.added))
    }
}

/// The children of one beam.
#[derive(Default)]
pub(super) struct Children {
    /// Those that answer the query.
    pub results: Vec<Child>,
    /// Those that are worth another literal.
    pub open: Vec<Child>,
}

/// A child that is among the best, with all its literals.
pub(super) struct Selected<'a> {
    pub parent: &'a Node,
    pub added: Column,
    pub columns: Columns,
}

pub(super) fn jittered(score: f32, rng: &mut Xoshiro256PlusPlus) -> f32 {
    score * rng.random_range(1.0..MAX_JITTER)
}

/// Up to `count` of the best `children` of `beam`, no two with the same literals, the best first.
pub(super) fn select(mut children: Vec<Child>, count: usize, beam: &[Node]) -> Vec<Selected<'_>> {
    let shortlist = CHILDREN_PER_PLACE * count;
    if children.len() > shortlist {
        children.select_nth_unstable_by(shortlist, Child::best_first);
        children.truncate(shortlist);
    }
    children.sort_unstable_by(Child::best_first);

    let mut seen = HashSet::new();
    let mut selected = Vec::new();
    for Child { parent, added, .. } in children {
        if selected.len() == count {
            break;
        }
        let parent = &beam[parent];
        let mut columns = parent.columns.clone();
        columns.insert(columns.partition_point(|&column| column < added), added);
        if seen.insert(columns.clone()) {
            selected.push(Selected {
                parent,
                added,
                columns,
            });
        }
    }
    selected
}

/// The beam that is made of the best `open` children. `narrow` gives those of some steps that are
/// left when a literal is added.
pub(super) fn next_beam(
    beam: &[Node],
    open: Vec<Child>,
    width: usize,
    narrow: impl Fn(&Steps, Column) -> Steps,
) -> Vec<Node> {
    select(open, width, beam)
        .into_iter()
        .map(
            |Selected {
                 parent,
                 added,
                 columns,
             }| Node {
                columns,
                kept: narrow(&parent.kept, added),
                targets: narrow(&parent.targets, added),
                seeds: narrow(&parent.seeds, added),
            },
        )
        .collect()
}
