//! Labels lassos by the evaluator, which shares nothing with the clauses of the solver.

use crate::logic::Ltl;
use crate::trace::{LassoValues, Sample, Trace};

/// For each of at most 64 `lassos` of one length over the plain signals, whether `ltl` accepts it.
pub(super) fn labels(ltl: &Ltl, lassos: &[Trace]) -> Vec<bool> {
    if !ltl.signals().has_terms() {
        let values = LassoValues::new(ltl, &lassos.iter().collect::<Vec<_>>());
        return (0..lassos.len())
            .map(|position| values.holds(ltl.root, position))
            .collect();
    }
    let plain = Sample::new(ltl.signals().plain().clone(), lassos.to_vec(), Vec::new())
        .expect("every lasso has a value for each plain signal");
    // With their terms, the lassos no longer have one length.
    let sample = plain.over(ltl.signals());
    sample
        .ids()
        .map(|id| LassoValues::new(ltl, &[sample.trace(id)]).holds(ltl.root, 0))
        .collect()
}
