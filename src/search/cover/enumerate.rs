//! Lists every short clause that holds on the kept traces and has promising evidence there. That is
//! a lower bar than being supported: the estimate of the [`Screen`] only has to reach a share of
//! the price. Such evidence is called *strong* in this file.
//!
//! A beam follows the targets, so it misses a real rule that few of them break. But such a rule has
//! many kept steps at which all of its literals but one are false, and that prunes a depth-first
//! search through all clauses to a small part. The search is run once for each length, the shortest
//! first, so that a clause is known to have no valid part when it is listed.

use super::matrix::{Column, Columns, Matrix, Steps, count_steps};
use super::screen::Screen;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula};
use crate::search::chance::Witnesses;
use crate::trace::TraceSet;
use hashbrown::HashSet;

/// The most literals in a listed clause. Longer ones are too many, and are left to the beam search.
const MAX_LISTED_LITERALS: usize = 5;
/// The most words that the search for one length may read, if nothing is pruned. This decides how
/// long the clauses get.
const MAX_WORDS: f64 = 4e9;
/// Rules that few targets break only show in large samples. So the words are also limited to this
/// many, times the cube of the number of traces.
const WORDS_PER_CUBED_TRACE: f64 = 10.0;
/// Extending a clause counts as reading a word for each of its rows and each literal, with so many
/// rows more for looking at the counts.
const EXTRA_ROWS: usize = 30;
/// Each row counts as so many literals longer, for the cost of starting on it.
const EXTRA_LITERALS: usize = 40;
/// The words that the vector pass reads in one tick.
const WORDS_PER_TICK: usize = 160;

/// The clauses with promising evidence that hold on the `kept` traces and fail on one of `targets`.
pub(super) fn clauses(
    matrix: &Matrix,
    kept: &TraceSet,
    targets: &TraceSet,
    witnesses: &Witnesses,
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    let traces = (kept.count() + targets.count()) as f64;
    let max_words = MAX_WORDS.min(WORDS_PER_CUBED_TRACE * traces.powi(3));
    let kept = matrix.steps_of(kept);
    let mut enumeration = Enumeration {
        matrix,
        budget,
        screen: Screen::new(matrix, &kept, MAX_LISTED_LITERALS, witnesses),
        kept: &kept,
        targets: matrix.steps_of(targets),
        valid: HashSet::new(),
        found: Vec::new(),
    };
    // One pass over the kept rows, for each choice of all literals but the last.
    let mut words = (kept.len() * matrix.literals.len()) as f64;
    for size in 1..=MAX_LISTED_LITERALS {
        let has_too_few_steps = (count_steps(&kept) as f32) < enumeration.screen.promising(size);
        if words > max_words || has_too_few_steps {
            break;
        }
        enumeration.extend(&mut Columns::new(), &kept, size)?;
        words *= matrix.literals.len() as f64 / size as f64;
    }
    Ok(enumeration.found)
}

struct Enumeration<'a> {
    matrix: &'a Matrix,
    budget: &'a Budget,
    screen: Screen,
    kept: &'a Steps,
    targets: Steps,
    /// The valid clauses so far that have no valid part, strong or not.
    valid: HashSet<Columns>,
    found: Vec<Formula>,
}

impl Enumeration<'_> {
    /// Tries the clauses of `size` literals that start with `clause`, which fails at the kept
    /// `steps`.
    fn extend(&mut self, clause: &mut Columns, steps: &Steps, size: usize) -> Result<(), Stop> {
        let matrix = self.matrix;
        let words = (EXTRA_ROWS + steps.len()) * (EXTRA_LITERALS + matrix.literals.len());
        self.budget.spend((words / WORDS_PER_TICK) as u64)?;
        let mut false_at = Vec::new();
        matrix.count_false(steps, &mut false_at);
        let failing_before = count_steps(steps);
        let promising = self.screen.promising(size);

        let first = clause.last().map_or(0, |last| last + 1);
        for added in first..matrix.columns().end {
            let failing = false_at[added as usize];
            clause.push(added);
            if clause.len() < size {
                // The literal has to be of use, and to leave enough steps for the last to rest on.
                if failing < failing_before && failing as f32 >= promising {
                    self.extend(clause, &matrix.where_false(steps, added), size)?;
                }
            } else if failing == 0 && !self.has_valid_part(clause) {
                self.valid.insert(clause.clone());
                if self.is_worth_listing(clause, failing_before) {
                    self.found.push(matrix.formula(Connective::Or, clause));
                }
            }
            clause.pop();
        }
        Ok(())
    }

    /// Whether a shorter valid clause ends in the same literal. The part without that literal is
    /// not valid.
    fn has_valid_part(&self, clause: &Columns) -> bool {
        let last = clause.len() - 1;
        // One bit for each of the other literals. With all of them, it would be the clause itself.
        let all_others = (1_u32 << last) - 1;
        (0..all_others).any(|subset| {
            let part: Columns = (0..=last)
                .filter(|&position| position == last || subset >> position & 1 == 1)
                .map(|position| clause[position])
                .collect();
            self.valid.contains(&part)
        })
    }

    /// Whether a valid clause fails on a target, and has strong evidence for each of its literals.
    /// The last goes first, as the kept steps that rest on it are already counted: `on_last`.
    fn is_worth_listing(&self, clause: &Columns, on_last: u64) -> bool {
        let size = clause.len();
        let is_strong = |column: Column, steps: u64| {
            self.screen.evidence(size, column, steps) >= self.screen.promising(size)
        };
        is_strong(clause[size - 1], on_last)
            && self.matrix.fails_at_any(clause, &self.targets)
            && clause
                .iter()
                .all(|&column| is_strong(column, self.matrix.rests_on(column, clause, self.kept)))
    }
}
