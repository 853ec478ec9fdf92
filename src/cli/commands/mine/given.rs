//! `mine --given`: the conjuncts that every answer has to keep. Each signal that they read has to
//! be in the sample, and on the same side.

use crate::cli::failure::Failure;
use crate::cli::input::{open_specification, with_computed_signals};
use crate::cli::output::export::require_full_contract;
use gr1mine::format::{Document, Source, Split};
use gr1mine::{Conjunct, Sample, Side, Signal, Spec};
use std::path::Path;

/// The file of the given specification.
pub struct Given(Source);

impl Given {
    pub fn open(path: &Path, memory: usize) -> Result<Self, Failure> {
        open_specification(path, memory).map(Given)
    }

    /// The signals that it names, to which the numbers of a log are widened.
    pub fn columns(&self) -> Vec<String> {
        // An error is reported when the conjuncts are read.
        let document = Document::read(&self.0, &Split::default());
        document.map_or(Vec::new(), |document| {
            document.ltl().signals().plain().names().to_vec()
        })
    }

    /// Its conjuncts over the signals of `sample`, which gains the terms and the monitors that they read.
    pub fn conjuncts(&self, sample: &mut Sample) -> Result<Vec<Conjunct>, Failure> {
        let signals = sample.signals();
        let split = Split {
            env: Some(signals.plain().names_of(Side::Env).to_vec()),
            sys: Some(signals.plain().names_of(Side::Sys).to_vec()),
        };
        let document = Document::read(&self.0, &split)?;
        let document = document.named_as(signals).beside(signals);
        if !document.computed_signals().is_empty() {
            *sample = with_computed_signals(sample.clone(), &document, self.0.name())?;
        }
        let signals = sample.signals();
        let in_file = document.spec()?;
        require_full_contract(in_file)?;
        let in_sample = in_file.over(signals).map_err(|name| {
            self.mismatch(format!(
                "it reads {name:?}, and the sample has no such column"
            ))
        })?;
        // The two have the same literals in the same order, and differ only in how they number
        // signals.
        for (file_signal, sample_signal) in signals_read(in_file).zip(signals_read(&in_sample)) {
            if in_file.signals().side(file_signal) != in_sample.signals().side(sample_signal) {
                let name = in_file.signals().name(file_signal);
                return Err(self.mismatch(format!("{name:?} is on the other side in the sample")));
            }
        }
        if in_sample.signals() != signals {
            let with_terms = sample.with_terms(&in_sample.signals().terms());
            *sample = with_terms.map_err(|error| self.mismatch(error.to_string()))?;
        }
        Ok(in_sample.conjuncts().to_vec())
    }

    fn mismatch(&self, problem: String) -> Failure {
        let remedy = "give the sample the signals and the split of the specification";
        Failure::in_file(self.0.name(), problem, remedy)
    }
}

/// The signal of each literal.
fn signals_read(spec: &Spec) -> impl Iterator<Item = Signal> {
    spec.conjuncts()
        .iter()
        .flat_map(|conjunct| conjunct.formula.literals())
        .map(|literal| literal.signal)
}
