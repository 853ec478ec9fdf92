//! `mine --given`: the conjuncts that every answer has to keep. Each signal that they read has to
//! be in the sample, and on the same side.

use crate::cli::failure::Failure;
use crate::cli::input::read_document;
use crate::cli::output::export::require_full_contract;
use gr1mine::format::Split;
use gr1mine::{Conjunct, Sample, Side, Signal, Spec};
use std::path::Path;

/// The conjuncts of the specification at `path`, over the signals of `sample`.
pub fn read(path: &Path, sample: &Sample, memory: usize) -> Result<Vec<Conjunct>, Failure> {
    let signals = sample.signals();
    let split = Split {
        env: Some(signals.names_of(Side::Env).to_vec()),
        sys: Some(signals.names_of(Side::Sys).to_vec()),
    };
    let document = read_document(path, &split, memory)?.named_as(signals);
    let in_file = document.spec()?;
    require_full_contract(in_file)?;
    let in_sample = in_file.over(signals).map_err(|name| {
        let problem = format!("it reads {name:?}, and the sample has no such column");
        mismatch(path, problem)
    })?;
    // The two have the same literals in the same order, and differ only in how they number signals.
    for (file_signal, sample_signal) in signals_read(in_file).zip(signals_read(&in_sample)) {
        if in_file.signals().side(file_signal) != in_sample.signals().side(sample_signal) {
            let name = in_file.signals().name(file_signal);
            let problem = format!("{name:?} is on the other side in the sample");
            return Err(mismatch(path, problem));
        }
    }
    Ok(in_sample.conjuncts().to_vec())
}

/// The signal of each literal.
fn signals_read(spec: &Spec) -> impl Iterator<Item = Signal> {
    spec.conjuncts()
        .iter()
        .flat_map(|conjunct| conjunct.formula.literals())
        .map(|literal| literal.signal)
}

fn mismatch(path: &Path, problem: String) -> Failure {
    let remedy = "give the sample the signals and the split of the specification";
    Failure::in_file(&path.to_string_lossy(), problem, remedy)
}
