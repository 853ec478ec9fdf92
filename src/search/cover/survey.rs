//! Lists every short clause that holds on the kept traces and has strong support there.
//!
//! A beam follows the targets, so it misses a real rule that few of them break. But such a rule has
//! many kept steps at which all of its literals but one are false, and that prunes a search through
//! all clauses to a small part.

use super::grow::Wish;
use super::matrix::{Matrix, Picks, Steps, count_steps};
use super::screen::Screen;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula};
use crate::search::chance::Witnesses;
use hashbrown::HashSet;

/// The most words that a survey may count, if nothing is pruned. This decides how long its clauses
/// get.
const REACH: f64 = 4e9;
/// Rules that few targets break only show in large samples. So the reach is at most this, times the
/// cube of the traces.
const REACH_BY_TRACES: f64 = 10.0;
const LONGEST: usize = 5;

struct Survey<'a> {
    matrix: &'a Matrix,
    budget: &'a Budget,
    screen: Screen,
    kept: Steps,
    targets: Steps,
    /// The valid clauses so far that have no valid part, strong or not.
    valid: HashSet<Picks>,
    found: Vec<Formula>,
}

impl Matrix {
    /// The strongly supported clauses that hold on the kept traces and fail on a target.
    pub fn survey(
        &self,
        wish: &Wish,
        witnesses: &Witnesses,
        budget: &Budget,
    ) -> Result<Vec<Formula>, Stop> {
        let ([kept, targets], mut counts) = (
            [wish.kept, wish.targets].map(|traces| self.steps_of(traces)),
            Vec::new(),
        );
        self.tally(&kept, &mut counts);
        let screen = Screen::new(&counts, count_steps(&kept), self.kind, LONGEST, witnesses);
        let mut survey = Survey {
            matrix: self,
            budget,
            screen,
            kept: kept.clone(),
            targets,
            valid: HashSet::new(),
            found: Vec::new(),
        };
        let reach = REACH
            .min(REACH_BY_TRACES * ((wish.kept.count() + wish.targets.count()) as f64).powi(3));
        let mut work = (kept.len() * self.literals.len()) as f64;
        for size in 1..=LONGEST {
            if work > reach || (count_steps(&kept) as f32) < survey.screen.promising(size) {
                break;
            }
            survey.extend(&mut Picks::new(), &kept, size)?;
            work *= self.literals.len() as f64 / size as f64;
        }
        Ok(survey.found)
    }
}

impl Survey<'_> {
    /// Tries the clauses of `size` literals that start with `picks`, which are all false at the
    /// kept `steps`.
    fn extend(&mut self, picks: &mut Picks, steps: &Steps, size: usize) -> Result<(), Stop> {
        let (matrix, mut counts) = (self.matrix, Vec::new());
        self.budget
            .spend(((30 + steps.len()) * (40 + matrix.literals.len()) / 160) as u64)?;
        matrix.tally(steps, &mut counts);
        let (all, strong) = (count_steps(steps), self.screen.promising(size));
        for pick in picks.last().map_or(0, |last| last + 1)..counts.len() as u32 {
            let count = counts[pick as usize];
            picks.push(pick);
            if picks.len() < size && count as f32 >= strong && count < all {
                self.extend(picks, &matrix.narrowed(steps, pick, false), size)?;
            } else if picks.len() == size && count == 0 && !self.has_valid_part(picks) {
                self.valid.insert(picks.clone());
                self.weigh(picks, all);
            }
            picks.pop();
        }
        Ok(())
    }

    /// Whether a shorter valid clause ends in the same literal. The part without that literal is
    /// not valid.
    fn has_valid_part(&self, picks: &Picks) -> bool {
        let last = picks.len() - 1;
        (0..(1_u32 << last) - 1).any(|subset| {
            let part = picks
                .iter()
                .enumerate()
                .filter(|&(at, _)| at == last || subset >> at & 1 == 1)
                .map(|(_, &pick)| pick);
            self.valid.contains(&part.collect::<Picks>())
        })
    }

    /// Keeps a valid clause if it is strong and of use. Without its last literal it fails at so
    /// many kept `steps`.
    fn weigh(&mut self, picks: &Picks, steps: u64) {
        let (matrix, size) = (self.matrix, picks.len());
        let is_promising = |pick: u32, steps: u64| {
            self.screen.evidence(size, pick, steps) >= self.screen.promising(size)
        };
        let fails = |&(row, word): &(usize, u64)| {
            picks
                .iter()
                .fold(word, |word, &pick| word & matrix.row(row)[pick as usize])
                != 0
        };
        if is_promising(picks[size - 1], steps)
            && self.targets.iter().any(fails)
            && picks
                .iter()
                .all(|&pick| is_promising(pick, matrix.rests_on(pick, picks, &self.kept)))
        {
            self.found.push(matrix.formula(Connective::Or, picks));
        }
    }
}
