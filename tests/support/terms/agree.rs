//! Assertions that the crate agrees with the oracle, for the tests and the fuzz targets alike.

use super::tree::Rules;
use gr1mine::format::{Source, json};
use gr1mine::{Class, Kind, Ltl, Sample, Spec, TraceId, check, check_ltl, check_rules};

/// The specification of `rules`, or none if a term of the environment is over the limit on
/// arithmetic. No other error can come of rules that are well typed.
pub fn spec(rules: &Rules) -> Option<Spec> {
    match rules.read() {
        Ok(spec) => Some(spec),
        Err(error) if error.problem.contains("too much arithmetic") => None,
        Err(error) => panic!("{error}\n{rules}"),
    }
}

/// Asserts that `spec` judges a sample with no gaps as `rules` do: as a whole, as LTL, and rule by
/// rule with the step of each failure.
pub fn on_sample(rules: &Rules, spec: &Spec, sample: &Sample) {
    let is_missed =
        |&id: &TraceId| rules.accepts(sample.trace(id)) != (sample.class(id) == Class::Positive);
    let missed: Vec<TraceId> = sample.ids().filter(is_missed).collect();
    assert_eq!(misses(spec, sample), missed, "{rules}");

    let by_rule = check_rules(spec, sample);
    assert_eq!(by_rule.len(), rules.rules.len(), "{rules}");
    for (rule, violations) in rules.rules.iter().zip(by_rule) {
        for id in sample.ids() {
            let trace = sample.trace(id);
            let violation = violations.iter().find(|violation| violation.trace == id);
            let found = violation.map(|violation| violation.step);
            let expected = rules.first_failure(rule, trace);
            // A goal fails in every round of the loop from some on, so its step says little.
            let agree = match rule.kind {
                Kind::Justice => found.is_some() == expected.is_some(),
                Kind::Init | Kind::Safety => found == expected,
            };
            assert!(
                agree,
                "{}: {found:?}, not {expected:?}, on {trace:?}",
                rule.tree
            );
        }
    }
}

/// The traces that `spec` misclassifies, after asserting that as LTL it misses the same.
pub fn misses(spec: &Spec, sample: &Sample) -> Vec<TraceId> {
    let missed = Vec::from_iter(check(spec, sample).iter().map(|miss| miss.trace));
    let as_ltl = check_ltl(&Ltl::from(spec), sample).unwrap();
    let missed_as_ltl = Vec::from_iter(as_ltl.iter().map(|(trace, _)| *trace));
    assert_eq!(missed_as_ltl, missed, "{}", json::write(spec));
    missed
}

/// `spec` written as JSON and read again, after asserting that this gives the same text.
pub fn read_back(spec: &Spec) -> Spec {
    let text = json::write(spec);
    let again = json::read(&Source::new("written", text.as_str()))
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(json::write(&again), text);
    again
}
