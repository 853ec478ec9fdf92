//! Beam search for justice goals that have a *cube*, a conjunction of literals.
//!
//! A goal holds on a lasso that *meets* it: one in whose loop it is true somewhere. Each literal
//! added shrinks the set of steps at which a cube is true. So, unlike a clause, a cube starts out
//! valid, and is extended only for as long as the kept traces still meet it.

use super::anchors::Anchors;
use super::beam::{Child, Children, Node, Query, RESULTS_PER_LENGTH, jittered, next_beam, select};
use super::matrix::{Column, Matrix};
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Kind};
use crate::trace::Packed;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

/// The most literals in a cube. All kept loops have to meet it, which a long one seldom allows.
const MAX_CUBE_LITERALS: usize = 4;
/// Scoring a child counts as reading the kept rows of its parent, and so many words more.
const WORDS_PER_CHILD: usize = 20;
/// The words that are read in one tick.
const WORDS_PER_TICK: usize = 8;

/// Goals that the kept traces meet and a seed does not: cubes, and cubes in a disjunction with one
/// literal that is drawn at random.
pub(super) fn search(
    matrix: &Matrix,
    packed: &Packed,
    query: &Query,
    anchors: &Anchors,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    let mut goals = cubes(matrix, query, anchors, rng, budget)?;
    let Some(&literal) = matrix.literals.choose(rng) else {
        return Ok(goals);
    };
    // In `literal | cube`, the cube has to mind only the loops that do not meet the literal.
    let unmet = packed.failures(Kind::Justice, &Formula::Lit(literal));
    let rest = Query {
        kept: &(query.kept & &unmet),
        seeds: &(query.seeds & &unmet),
        targets: &(query.targets & &unmet),
        ..*query
    };
    if rest.seeds.is_empty() {
        return Ok(goals);
    }
    for cube in cubes(matrix, &rest, anchors, rng, budget)? {
        // With a cube of one literal the goal is a clause, and those have their own search.
        if cube.size() > 1 {
            goals.push(Formula::or([Formula::Lit(literal), cube]).simplified());
        }
    }
    Ok(goals)
}

/// Cubes of anchors that the kept traces meet and a seed does not.
fn cubes(
    matrix: &Matrix,
    query: &Query,
    anchors: &Anchors,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    let root = Node::root(matrix, query);
    let is_anchor = |&column: &Column| {
        anchors.contains(query.side, matrix.kind, matrix.literals[column as usize])
    };
    let mut search = CubeSearch {
        matrix,
        slack: query.slack,
        usable: matrix.columns().filter(is_anchor).collect(),
        kept_lassos: matrix.count_traces(&root.kept),
        target_lassos: matrix.count_traces(&root.targets),
        seed_lassos: matrix.count_traces(&root.seeds),
    };
    let mut found = Vec::new();
    let mut beam = vec![root];
    for size in 1..=MAX_CUBE_LITERALS {
        let mut children = Children::default();
        for (position, node) in beam.iter().enumerate() {
            let words = search.usable.len() * (WORDS_PER_CHILD + node.kept.len());
            budget.spend((words / WORDS_PER_TICK) as u64)?;
            search.score_children(node, position, &mut children, rng);
        }
        // A literal that is not valid by itself is in no valid cube.
        if size == 1 {
            search.usable = children.open.iter().map(|child| child.added).collect();
        }
        for result in select(children.results, RESULTS_PER_LENGTH, &beam) {
            found.push(matrix.formula(Connective::And, &result.columns));
        }
        beam = next_beam(&beam, children.open, query.width, |steps, added| {
            matrix.where_true(steps, added)
        });
    }
    Ok(found)
}

struct CubeSearch<'a> {
    matrix: &'a Matrix,
    /// How many kept traces may fail a cube.
    slack: usize,
    /// The literals that a cube may have.
    usable: Vec<Column>,
    kept_lassos: u32,
    target_lassos: u32,
    seed_lassos: u32,
}

impl CubeSearch<'_> {
    /// Adds to `children` the valid ones of `node`, which is at position `parent` in the beam.
    fn score_children(
        &self,
        node: &Node,
        parent: usize,
        children: &mut Children,
        rng: &mut Xoshiro256PlusPlus,
    ) {
        for &added in &self.usable {
            if node.columns.contains(&added) {
                continue;
            }
            let meeting = |steps| self.matrix.count_traces_where_true(steps, added);
            let failing_kept = self.kept_lassos - meeting(&node.kept);
            if failing_kept as usize > self.slack {
                continue;
            }
            // One is added so that the jitter also orders the cubes that no target fails yet.
            let failing_targets = self.target_lassos - meeting(&node.targets);
            let score = jittered((1 + failing_targets) as f32, rng);
            let child = Child {
                score,
                parent,
                added,
            };
            children.open.push(child);
            if meeting(&node.seeds) < self.seed_lassos {
                children.results.push(child);
            }
        }
    }
}
