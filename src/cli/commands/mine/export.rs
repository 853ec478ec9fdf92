//! An answer of `mine` as the file of another tool.
//!
//! The search reads a specification as an implication: a broken assumption excuses a run. A file
//! with strict semantics may reject such a run, and the user is warned if the sample has one.

use crate::cli::args::SemanticsArgs;
use crate::cli::failure::Failure;
use crate::cli::output::{counted, export, tell};
use gr1mine::format::{Document, Format, Source, Split, ltl};
use gr1mine::{
    Answer, Class, Kind, Objective, Sample, Semantics, Side, TraceId, check_ltl, check_rules,
};
use std::collections::BTreeMap;

pub fn write(
    answer: &Answer,
    format: Format,
    semantics: &SemanticsArgs,
    sample: &Sample,
) -> Result<String, Failure> {
    let written = export::write(format, &Document::from(answer.spec.clone()), semantics)?;
    let positives = sample.traces(Class::Positive).len();
    // Strictness only matters to a run that breaks an assumption.
    if answer.exercised < positives && !written.on_traces.is(Semantics::Implication) {
        let rejected = if answer.spec.signals().has_terms() {
            broken_first(answer, sample)
        } else {
            newly_rejected(&written.on_traces, answer, sample)?
        };
        if rejected > 0 {
            tell(format_args!(
                "warning: this file is strict, so it rejects {rejected} of the sample's {}: they \
                 break a guarantee before they break an assumption\n  \
                 help: --semantics implication writes a file that accepts them",
                counted(positives, "positive")
            ));
        }
    }
    Ok(written.text)
}

/// A checker is made from the `json` of the answer, which has its evidence and its binding. So it is
/// the one that `convert` writes.
pub fn checker(json: &str, format: Format, semantics: &SemanticsArgs) -> Result<String, Failure> {
    let document = Document::read(&Source::new("answer.json", json), &Split::default())?;
    Ok(export::write(format, &document, semantics)?.text)
}

/// How many positives `exported` rejects although `answer` accepts them.
fn newly_rejected(
    exported: &Objective,
    answer: &Answer,
    sample: &Sample,
) -> Result<usize, Failure> {
    // The objective becomes a formula that judges traces by being written as LTL and read back.
    let source = Source::new("the export", ltl::write_objective(exported));
    let document = ltl::read(&source, &Split::default())?;
    let formula = document
        .ltl()
        .over(sample.signals())
        .expect("it reads the sample's signals");
    let misses = check_ltl(&formula, sample).unwrap_or_default();
    let is_accepted = |id| sample.class(id) == Class::Positive && !answer.given_up.contains(&id);
    Ok(misses.iter().filter(|(id, _)| is_accepted(*id)).count())
}

/// The same for an export with auxiliary outputs, which the sample lacks: how many positives that
/// `answer` accepts break a guarantee before they break an assumption.
fn broken_first(answer: &Answer, sample: &Sample) -> usize {
    // By trace, when its first conjunct fails. At one step, init comes before safety, and the
    // environment before the system.
    let mut first: BTreeMap<TraceId, (usize, Kind, Side)> = BTreeMap::new();
    let by_conjunct = answer
        .spec
        .conjuncts()
        .iter()
        .zip(check_rules(&answer.spec, sample));
    for (conjunct, violations) in by_conjunct.filter(|(own, _)| own.kind != Kind::Justice) {
        for violation in violations {
            let moment = (violation.step, conjunct.kind, conjunct.side);
            let earliest = first.entry(violation.trace).or_insert(moment);
            *earliest = moment.min(*earliest);
        }
    }
    let is_accepted = |id| sample.class(id) == Class::Positive && !answer.given_up.contains(&id);
    first
        .into_iter()
        .filter(|&(id, (_, _, side))| side == Side::Sys && is_accepted(id))
        .count()
}
