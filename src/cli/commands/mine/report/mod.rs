//! The result of `mine`: the answers, why the search stopped, and what is proven.
//!
//! An answer is of one of two kinds. A *separator* tells good traces from bad ones. The *rules* of
//! good runs are learnt without bad ones, and only they come with a `completeness`. This file has
//! what the reports on both kinds share.

mod impossible;
mod json;
mod listing;
mod page;
mod rules;
mod separator;
mod text;

pub use json::{as_json, stopped_while_reading};
pub use page::as_page;
pub use text::{as_text, summary};

use super::holdout::{Accuracy, Holdout};
use super::terms::flag_value;
use crate::cli::output::{GameVerdict, counted};
use gr1mine::format::Binding;
use gr1mine::{
    Answer, Conjunct, Options, Outcome, Sample, Semantics, Signals, Spec, Support, Terms,
};
use std::time::Duration;

/// A finished search, with all that it was given.
pub struct Report<'a> {
    pub sample: &'a Sample,
    /// Where its signals are in the design, if it comes from dumps.
    pub binding: Option<&'a Binding>,
    pub holdout: Option<&'a Holdout>,
    pub options: &'a Options,
    pub outcome: &'a Outcome,
    /// The kinds of term that would give a better outcome.
    pub helpful_terms: Option<Terms>,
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

    /// Whether `conjunct`, which is over `signals`, was given. An answer may have more terms than
    /// the sample, and so number its signals differently.
    fn is_given(&self, conjunct: &Conjunct, signals: &Signals) -> bool {
        if self.options.given.is_empty() {
            return false;
        }
        let alone = Spec::new(signals.clone(), vec![conjunct.clone()]);
        alone.over(self.sample.signals()).is_ok_and(|moved| {
            moved.signals() == self.sample.signals()
                && self.options.given.contains(&moved.conjuncts()[0])
        })
    }

    /// The flag that asks for the helpful terms, if there are any.
    fn helpful_flag(&self) -> Option<String> {
        self.helpful_terms
            .map(|terms| format!("--terms {}", flag_value(terms)))
    }

    /// Whether `conjunct` is given or new, if any are given.
    fn origin(&self, conjunct: &Conjunct, signals: &Signals) -> Option<&'static str> {
        if self.is_given(conjunct, signals) {
            Some("given")
        } else {
            (!self.options.given.is_empty()).then_some("new")
        }
    }

    /// The comment on a conjunct: whether it was given, its evidence, and whether chance could
    /// explain it.
    fn comment(
        &self,
        conjunct: &Conjunct,
        signals: &Signals,
        support: &Support,
        evidence: Option<&str>,
    ) -> String {
        let mut parts = Vec::from_iter(self.origin(conjunct, signals));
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
            provenance: &[],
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
