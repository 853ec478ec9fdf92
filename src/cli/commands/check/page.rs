//! The result of `check` as a page for review.

use super::columns::missing_column;
use super::misses::{self, Missed};
use crate::cli::failure::Failure;
use gr1mine::format::Document;
use gr1mine::format::review::{self, Judging, Rule, Section};
use gr1mine::{Ltl, Sample, Spec};

/// A specification that is checked on a sample.
pub struct Checked<'a> {
    pub document: &'a Document,
    /// What messages call the specification.
    pub file: &'a str,
    pub sample: &'a Sample,
}

impl Checked<'_> {
    /// The page of `check --rules`. `spec` is the GR(1) form of the document.
    pub fn page_of_rules(&self, spec: &Spec, summary: String) -> Result<String, Failure> {
        let rules = self.conjuncts(spec, Judging::EachRule)?;
        Ok(self.page(summary, rules))
    }

    /// The page of a plain `check`.
    pub fn page_of_misses(&self, missed: &[Missed]) -> Result<String, Failure> {
        let rules = match self.document.plain_spec() {
            Some(spec) => self.conjuncts(spec, Judging::Implication)?,
            None => rules_of_formula(self.document.ltl(), self.file, self.sample)?,
        };
        Ok(self.page(misses::summary(self.sample, missed), rules))
    }

    fn conjuncts(&self, spec: &Spec, judging: Judging) -> Result<Vec<Rule>, Failure> {
        let missing = |name: &str| missing_column(self.file, name, self.sample);
        // Which signal a rule governs depends on whose the signals are. Dumps do not say that, and
        // neither does LTL.
        let on_sample = spec.over(self.sample.signals()).map_err(missing)?;
        let with_sides = if self.document.has_split() {
            spec
        } else {
            &on_sample
        };
        Rule::of_spec(with_sides, self.sample, judging).map_err(|name| missing(&name))
    }

    fn page(&self, summary: String, rules: Vec<Rule>) -> String {
        let section = Section {
            heading: String::new(),
            summary,
            rules,
        };
        write(self.file, &[section])
    }
}

/// The rules of any LTL formula, which is read from `file`.
pub fn rules_of_formula(ltl: &Ltl, file: &str, sample: &Sample) -> Result<Vec<Rule>, Failure> {
    let ltl = ltl
        .over(sample.signals())
        .map_err(|name| missing_column(file, name, sample))?;
    Rule::of_ltl(&ltl, sample).map_err(|id| misses::needs_lasso(file, &sample.describe(id)))
}

/// The page on the specification in `file`.
pub fn write(file: &str, sections: &[Section]) -> String {
    review::write(&format!("gr1mine check: {file}"), sections)
}
