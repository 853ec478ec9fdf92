//! Beam search for short clauses that hold on the kept traces and fail on many targets.
//!
//! A clause fails where all its literals are false, so each literal added shrinks the set of steps
//! on which it fails. It is *valid* once no kept step is left. One vector pass over that set
//! counts, for every literal at once, the kept steps and the target steps that adding it would
//! leave.

use super::anchors::Anchors;
use super::beam::{
    Child, Children, Node, Query, RESULTS_PER_LENGTH, Selected, jittered, next_beam, select,
};
use super::matrix::{Column, Columns, MAX_LITERALS, Matrix, Steps, count_steps};
use super::screen::Screen;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula};
use crate::search::chance::Witnesses;
use rand::rngs::Xoshiro256PlusPlus;

/// An open clause scores its target steps for each kept step. This is added to the kept steps, as
/// one that only lacks an anchor has none.
const KEPT_SMOOTHING: f32 = 0.5;
/// A clause that fails on some kept traces is a result only if it fails on more than this many
/// targets for each of them.
const TARGETS_PER_KEPT: usize = 2;
/// Scoring the children of a node counts as reading a word for each of its rows and each literal,
/// with so many rows more for the scores themselves.
const EXTRA_ROWS: usize = 60;
/// Each row counts as so many literals longer, for the cost of starting on it.
const EXTRA_LITERALS: usize = 40;
/// The words that the vector pass reads in one tick.
const WORDS_PER_TICK: usize = 80;

/// Anchored valid clauses, each with no literal to spare, and those that are nearly valid within
/// the slack of `query`.
pub(super) fn search(
    matrix: &Matrix,
    query: &Query,
    anchors: &Anchors,
    witnesses: &Witnesses,
    rng: &mut Xoshiro256PlusPlus,
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    let root = Node::root(matrix, query);
    let is_anchor = |&literal| anchors.contains(query.side, matrix.kind, literal);
    let mut search = ClauseSearch {
        matrix,
        is_anchor: matrix.literals.iter().map(is_anchor).collect(),
        screen: Screen::new(matrix, &root.kept, MAX_LITERALS, witnesses),
        kept: root.kept.clone(),
        best_rate: 0.0,
        counts: FalseCounts::default(),
    };
    let mut found = Vec::new();
    let mut beam = vec![root];
    for _ in 0..MAX_LITERALS {
        let mut children = Children::default();
        for (position, node) in beam.iter().enumerate() {
            budget.spend(scoring_work(matrix, node))?;
            search.score_children(node, position, &mut children, rng);
        }
        for valid in select(children.results, RESULTS_PER_LENGTH, &beam) {
            found.push(search.finish(valid));
        }
        beam = next_beam(&beam, children.open, query.width, |steps, added| {
            matrix.where_false(steps, added)
        });
        for node in beam.iter().take(RESULTS_PER_LENGTH) {
            if is_nearly_valid(matrix, node, query.slack) {
                found.push(matrix.formula(Connective::Or, &node.columns));
            }
        }
    }
    Ok(found)
}

fn scoring_work(matrix: &Matrix, node: &Node) -> u64 {
    let rows = EXTRA_ROWS + node.kept.len() + node.targets.len() + node.seeds.len();
    (rows * (EXTRA_LITERALS + matrix.literals.len()) / WORDS_PER_TICK) as u64
}

/// Whether a clause fails on at most `slack` kept traces, and on enough targets to be worth that.
fn is_nearly_valid(matrix: &Matrix, node: &Node, slack: usize) -> bool {
    let kept = matrix.count_traces(&node.kept) as usize;
    let targets = matrix.count_traces(&node.targets) as usize;
    kept <= slack && targets > TARGETS_PER_KEPT * kept
}

struct ClauseSearch<'a> {
    matrix: &'a Matrix,
    /// By literal.
    is_anchor: Vec<bool>,
    screen: Screen,
    /// All steps of the kept traces.
    kept: Steps,
    /// The most targets that a valid clause so far covers for each literal of its cost.
    best_rate: f32,
    /// Those of the node that is being scored. They are kept here to reuse their memory.
    counts: FalseCounts,
}

/// By literal, the number of a node's steps at which it is false.
#[derive(Default)]
struct FalseCounts {
    kept: Vec<u64>,
    targets: Vec<u64>,
    seeds: Vec<u64>,
}

impl ClauseSearch<'_> {
    /// Adds to `children` the promising ones of `node`, which is at position `parent` in the beam.
    fn score_children(
        &mut self,
        node: &Node,
        parent: usize,
        children: &mut Children,
        rng: &mut Xoshiro256PlusPlus,
    ) {
        self.matrix.count_false(&node.kept, &mut self.counts.kept);
        self.matrix
            .count_false(&node.targets, &mut self.counts.targets);
        self.matrix.count_false(&node.seeds, &mut self.counts.seeds);
        let size = node.columns.len() + 1;
        let was_anchored = self.is_anchored(&node.columns);
        let kept_before = count_steps(&node.kept);
        // A clause fails on no more traces than steps, so with fewer it cannot beat the best rate.
        let least_targets = self.best_rate * size as f32;

        for added in self.matrix.columns() {
            if self.counts.seeds[added as usize] == 0 {
                continue;
            }
            let targets = self.counts.targets[added as usize] as f32;
            if targets < least_targets {
                continue;
            }
            let kept = self.counts.kept[added as usize];
            let is_anchored = was_anchored || self.is_anchor[added as usize];
            if kept == 0 && is_anchored {
                let cost = size as f32 + self.screen.charge(size, added, kept_before);
                let score = jittered(targets / cost, rng);
                children.results.push(Child {
                    score,
                    parent,
                    added,
                });
            } else if kept < kept_before || (is_anchored && !was_anchored) {
                let score = jittered(targets / (kept as f32 + KEPT_SMOOTHING), rng);
                children.open.push(Child {
                    score,
                    parent,
                    added,
                });
            }
        }
    }

    /// The formula of a valid child, whose rate the longer ones then have to beat.
    fn finish(&mut self, valid: Selected) -> Formula {
        let targets = self.matrix.where_false(&valid.parent.targets, valid.added);
        let clause = self.without_spare_literals(valid.columns);
        let cost = clause.len() as f32 + self.charge(&clause);
        self.best_rate = self
            .best_rate
            .max(self.matrix.count_traces(&targets) as f32 / cost);
        self.matrix.formula(Connective::Or, &clause)
    }

    /// A valid clause without the literals that it does not need to stay valid and anchored.
    fn without_spare_literals(&self, mut clause: Columns) -> Columns {
        for position in (0..clause.len()).rev() {
            let mut rest = clause.clone();
            rest.remove(position);
            if self.is_anchored(&rest) && !self.matrix.fails_at_any(&rest, &self.kept) {
                clause = rest;
            }
        }
        clause
    }

    /// The estimated charge for a valid clause: that for its literal with the least evidence.
    fn charge(&self, clause: &Columns) -> f32 {
        let charge_for = |&column: &Column| {
            let steps = self.matrix.rests_on(column, clause, &self.kept);
            self.screen.charge(clause.len(), column, steps)
        };
        clause.iter().map(charge_for).fold(0.0, f32::max)
    }

    fn is_anchored(&self, clause: &Columns) -> bool {
        clause.iter().any(|&column| self.is_anchor[column as usize])
    }
}
