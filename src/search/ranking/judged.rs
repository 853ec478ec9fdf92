//! A finished answer, and the order among such answers.

use super::evidence::Charge;
use crate::encode::Template;
use crate::game::Realizability;
use crate::logic::{Conjunct, Kind};
use crate::search::Level;
use crate::search::outcome::Place;

/// Tidy new conjuncts that fit the sample, with what is known of them.
pub(in crate::search) struct Judged {
    pub conjuncts: Vec<Conjunct>,
    /// None if the game was not decided.
    pub verdict: Option<Realizability>,
    /// How far they rest on chance; zero where that does not count.
    pub charge: Charge,
    /// The number of traces that they misclassify.
    pub errors: usize,
    /// Their level of the exact search, if they have one.
    pub level: Option<Level>,
    /// Whether every earlier level is proven to hold no answer.
    pub minimal: bool,
}

/// What counts most when answers are compared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RankBy {
    Verdict,
    /// The paper's question has no regard for realizability.
    Level,
}

/// The place of an answer among others. Less is better, and each field counts only where those
/// above it are equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// None unless answers are ranked by it.
    verdict: Option<VerdictRank>,
    /// Likewise.
    level: Option<Place>,
    is_unsupported: bool,
    literals_with_charge: usize,
    literals: usize,
    errors: usize,
    is_not_proven_minimal: bool,
}

/// The verdicts, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum VerdictRank {
    Realizable,
    Undecided,
    Vacuous,
    Unrealizable,
}

impl Judged {
    pub fn literals(&self) -> usize {
        literals(&self.conjuncts)
    }

    /// Whether it is known to be unrealizable or vacuous.
    pub fn is_flawed(&self) -> bool {
        self.verdict
            .is_some_and(|verdict| verdict != Realizability::Realizable)
    }

    pub(super) fn rank(&self, by: RankBy) -> Rank {
        let mut rank = Rank {
            verdict: None,
            level: None,
            is_unsupported: self.charge.is_any(),
            literals_with_charge: self.literals() + self.charge.literals(),
            literals: self.literals(),
            errors: self.errors,
            is_not_proven_minimal: !self.minimal,
        };
        match by {
            RankBy::Verdict => rank.verdict = Some(self.verdict_rank()),
            RankBy::Level => rank.level = self.level.map(Level::place),
        }
        rank
    }

    fn verdict_rank(&self) -> VerdictRank {
        match self.verdict {
            Some(Realizability::Realizable) => VerdictRank::Realizable,
            None => VerdictRank::Undecided,
            Some(Realizability::Vacuous) => VerdictRank::Vacuous,
            Some(Realizability::Unrealizable) => VerdictRank::Unrealizable,
        }
    }

    /// Marks an answer that another search found as minimal, if it fits the `least` level that
    /// holds any answer within the `largest` template.
    pub(super) fn mark_if_minimal(&mut self, least: Level, largest: Template) {
        let depths = self
            .conjuncts
            .iter()
            .map(|conjunct| self.component_depth(conjunct));
        let Some(depth) = depths.max() else {
            return;
        };
        let level = Level {
            depth,
            template: Template::around(&self.conjuncts),
        };
        if level.place() == least.place() && largest.contains(level.template) {
            self.level = Some(level);
            self.minimal = true;
        }
    }

    /// The literals in the paper's component that `conjunct` is part of. All init conjuncts of a
    /// side share one component, and so do all safety conjuncts.
    fn component_depth(&self, conjunct: &Conjunct) -> usize {
        if conjunct.kind == Kind::Justice {
            return conjunct.formula.size();
        }
        self.conjuncts
            .iter()
            .filter(|other| other.side == conjunct.side && other.kind == conjunct.kind)
            .map(|other| other.formula.size())
            .sum()
    }
}

/// The literal occurrences in all of `conjuncts`.
pub(super) fn literals(conjuncts: &[Conjunct]) -> usize {
    conjuncts
        .iter()
        .map(|conjunct| conjunct.formula.size())
        .sum()
}
