//! A specification by itself as a page for review.

use super::messages::counted;
use gr1mine::Spec;
use gr1mine::format::review::{self, Rule, Section};

pub fn without_runs(spec: &Spec) -> String {
    let summary = format!(
        "{} with {}.\nThere are no runs to draw: `gr1mine check --rules SPEC SAMPLE --format \
         html` adds a timing diagram to each rule.",
        counted(spec.conjuncts().len(), "rule"),
        counted(spec.literals(), "literal")
    );
    let section = Section {
        heading: String::new(),
        summary,
        rules: Rule::without_runs(spec),
    };
    review::write("gr1mine convert", &[section])
}
