//! The conjuncts of two specifications over one list of signals.

use crate::logic::{Conjunct, Formula, Literal, Lowering, Signal, Signals, Spec};

/// All signals are the system's, as it does not matter to a run who drives one.
pub(super) struct Pair {
    pub signals: Signals,
    /// Those of the first specification, those of the second, and then any definitions of auxiliary
    /// outputs, which every run keeps.
    pub conjuncts: Vec<Conjunct>,
}

impl Pair {
    pub fn new(first: &Spec, second: &Spec) -> Self {
        Pair::with_shared_words(first, second)
            .unwrap_or_else(|| Pair::with_own_words(first, second))
    }

    /// None if the signals have no [union](Signals::union).
    fn with_shared_words(first: &Spec, second: &Spec) -> Option<Self> {
        let of_first = first.signals().all_outputs();
        let signals = of_first.union(&second.signals().all_outputs()).ok()?;
        let first = first.over(&signals).ok()?;
        let second = second.over(&signals).ok()?;
        Some(Pair {
            conjuncts: [first.conjuncts(), second.conjuncts()].concat(),
            signals,
        })
    }

    /// Replaces each term by what it says of the plain signals of its own specification.
    fn with_own_words(first: &Spec, second: &Spec) -> Self {
        let of_first = first.signals().all_outputs();
        let mut signals = of_first.plain_union(&second.signals().all_outputs());
        let mut conjuncts = Vec::new();
        let mut definitions = Vec::new();
        for spec in [first, second] {
            let mut lowering = Lowering::new(spec.signals());
            let lowered = lowering.conjuncts(spec.conjuncts());
            let auxiliaries = lowering.finish();
            let names = auxiliaries.signals.names();
            let (plain, auxiliary) = names.split_at(spec.signals().plain().count());

            let by_name = signals.by_name();
            let mut places: Vec<Signal> = plain.iter().map(|name| by_name[name.as_str()]).collect();
            places.extend((signals.count()..).map(Signal::new).take(auxiliary.len()));
            signals = signals.with_outputs(auxiliary.iter().cloned());
            conjuncts.extend(moved(&lowered, &places));
            definitions.extend(moved(&auxiliaries.definitions, &places));
        }
        conjuncts.extend(definitions);
        Pair { signals, conjuncts }
    }
}

/// `conjuncts` with each signal replaced by the one at its position in `places`.
fn moved(conjuncts: &[Conjunct], places: &[Signal]) -> Vec<Conjunct> {
    let mut moved = Vec::new();
    for conjunct in conjuncts {
        let formula = conjunct.formula.substitute(&|literal| {
            let signal = places[literal.signal.index()];
            Formula::Lit(Literal { signal, ..literal })
        });
        moved.push(Conjunct {
            formula,
            ..*conjunct
        });
    }
    moved
}
