//! The result of `mine`: the answers, why the search stopped, and what is proven.
//!
//! An answer is of one of two kinds. A *separator* tells good traces from bad ones. The *rules* of
//! good runs are learnt without bad ones, and only they come with a `completeness`. This file has
//! what the reports on both kinds share.

mod impossible;
mod json;
mod listing;
mod rules;
mod separator;
mod text;

pub use json::{as_json, stopped_while_reading};
pub use text::{as_text, summary};

use super::holdout::{Accuracy, Holdout};
use crate::cli::output::{GameVerdict, counted};
use gr1mine::{Answer, Conjunct, Options, Outcome, Sample, Semantics, Support};
use std::time::Duration;

/// A finished search, with all that it was given.
pub struct Report<'a> {
    pub sample: &'a Sample,
    pub holdout: Option<&'a Holdout>,
    pub options: &'a Options,
    pub outcome: &'a Outcome,
    /// The semantics under which realizability was decided.
    pub semantics: Semantics,
    pub time: Duration,
}

impl Report<'_> {
    /// The answers, the best first.
    pub fn answers(&self) -> Vec<&Answer> {
        match self.outcome {
            Outcome::Found(best) => std::iter::once(best).chain(&best.others).collect(),
            _ => Vec::new(),
        }
    }

    /// A sentence that says so, if there are answers but fewer than were asked for.
    pub fn shortfall(&self) -> Option<String> {
        let found = self.answers().len();
        let wanted = self.options.count;
        if found == 0 || found >= wanted {
            return None;
        }
        Some(format!(
            "The search found {found} of the {wanted} answers wanted, and no more that differ in \
             meaning."
        ))
    }

    fn is_given(&self, conjunct: &Conjunct) -> bool {
        self.options.given.contains(conjunct)
    }

    /// The comment on a conjunct: whether it was given, its evidence, and whether chance could
    /// explain it.
    fn comment(&self, conjunct: &Conjunct, support: &Support, evidence: Option<&str>) -> String {
        let mut parts = Vec::new();
        if self.is_given(conjunct) {
            parts.push("given");
        } else if !self.options.given.is_empty() {
            parts.push("new");
        }
        if let Some(evidence) = evidence {
            parts.push(evidence);
        }
        if !support.supported {
            parts.push("may be chance");
        }
        parts.join("; ")
    }

    fn verdict<'a>(&self, answer: &'a Answer) -> GameVerdict<'a> {
        GameVerdict {
            spec: &answer.spec,
            semantics: self.semantics,
            realizability: answer.realizability,
            blame: &answer.blame,
        }
    }

    /// The line on the traces held out, or nothing without `--holdout`.
    fn holdout_line(&self, answer: &Answer) -> String {
        let Some(holdout) = self.holdout else {
            return String::new();
        };
        let Accuracy { right, all } = holdout.accuracy(answer);
        let held = counted(all, if holdout.are_ends { "run end" } else { "trace" });
        let percent = 100.0 * right as f64 / all as f64;
        format!("Right on {right} of {held} held out ({percent:.1}%).\n")
    }
}
