//! All that is kept of one run. The fields are those of a line of JSON and the columns of the CSV,
//! in this order.

use super::verdict::Verdict;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// The version in the `format` field.
pub(super) const FORMAT: u64 = 1;

/// One case under one configuration.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: u64,
    pub suite: String,
    pub family: String,
    pub case: String,
    pub configuration: String,
    /// The flags or the command template.
    pub definition: String,
    /// A hash of all that decides the run: the input, the recipe, the definition, the programs and
    /// the limits.
    pub fingerprint: String,
    pub verdict: Verdict,
    /// With `components`, the level of the answer. Only our own miner reports it.
    pub depth: Option<u64>,
    pub components: Option<u64>,
    pub literals: Option<u64>,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub realizable: Option<bool>,
    pub vacuous: Option<bool>,
    /// Those of the controller, if the answer is realizable.
    pub states: Option<u64>,
    /// On fresh traces, for a case that is a specification.
    pub accuracy: Option<f64>,
    /// What the miner printed last, or the error.
    pub output: String,
    // A file may lack the fields from here on. New ones go last, as scripts count the columns of
    // the CSV.
    /// The answer's conjuncts that follow from the case, if that is a specification of GR(1) shape.
    pub true_rules: Option<u64>,
    /// All of the answer's conjuncts.
    pub rules: Option<u64>,
    /// The case's init and safety guarantees that follow from its assumptions and the answer's true
    /// guarantees.
    pub recovered_rules: Option<u64>,
    /// All of the case's init and safety guarantees.
    pub reference_rules: Option<u64>,
}

impl Record {
    pub fn is_solved(&self) -> bool {
        self.verdict == Verdict::Found
    }

    /// The record of a run that could not be started, for this reason.
    pub(super) fn failed(self, reason: String) -> Record {
        Record {
            verdict: Verdict::Error,
            output: reason,
            ..self
        }
    }
}

/// The distinct values of a field, in order of first occurrence.
pub(super) fn distinct<'a>(
    records: &'a [Record],
    field: impl Fn(&'a Record) -> &'a str,
) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    records
        .iter()
        .map(field)
        .filter(|value| seen.insert(*value))
        .collect()
}
