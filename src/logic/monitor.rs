//! Auxiliary outputs that remember whether init and safety conjuncts have held so far.
//!
//! A *monitor* is true until one of its conjuncts fails, and false from then on. Guarantees define
//! its value at every step, so the system has no choice in it.

use super::obligation::conjunction_of;
use super::{Conjunct, Formula, Kind, Literal, Obligation, Side, Signal, Signals};

/// The monitors of one game.
pub(super) struct Monitors<'a> {
    /// The signals of the specification. The monitors are numbered after them.
    signals: &'a Signals,
    /// The name of each monitor, before a number makes it distinct.
    names: Vec<&'static str>,
    /// The guarantees that define the monitors.
    definitions: Vec<Conjunct>,
}

impl<'a> Monitors<'a> {
    pub fn new(signals: &'a Signals) -> Self {
        Monitors {
            signals,
            names: Vec::new(),
            definitions: Vec::new(),
        }
    }

    /// A formula that is true until an init or safety assumption of `obligation` fails.
    pub fn assumptions_kept(&mut self, obligation: &Obligation) -> Formula {
        self.add_for_conjuncts("assumptions_kept", &obligation.assumptions)
    }

    /// A formula that is true until an init or safety guarantee of `obligation` fails while it is
    /// in force.
    pub fn guarantees_kept(&mut self, obligation: &Obligation) -> Formula {
        let Some(condition) = obligation.as_long_as.clone() else {
            return self.add_for_conjuncts("guarantees_kept", &obligation.guarantees);
        };
        let in_force = self.add("in_force", Formula::Const(true), condition.clone());
        // The guarantees have lapsed before this step, or lapse at it, or hold.
        let guarantees = conjunction_of(&obligation.guarantees);
        let kept = Formula::or([!in_force, !condition, guarantees]);
        self.add("guarantees_kept", Formula::Const(true), kept)
    }

    /// A formula that is true until an init or safety conjunct among `conjuncts` fails.
    fn add_for_conjuncts(&mut self, name: &'static str, conjuncts: &[Conjunct]) -> Formula {
        let mut init = Vec::new();
        let mut safety = Vec::new();
        for Conjunct { kind, formula, .. } in conjuncts.iter().cloned() {
            match kind {
                // The init of a game cannot read the next step, so this becomes safety that only
                // binds at the first step.
                Kind::Init if formula.literals().iter().any(|literal| literal.next) => {
                    let is_first_step =
                        self.add("first_step", Formula::Const(true), Formula::Const(false));
                    safety.push(Formula::or([!is_first_step, formula]));
                }
                Kind::Init => init.push(formula),
                Kind::Safety => safety.push(formula),
                Kind::Justice => {}
            }
        }
        self.add(name, Formula::and(init), Formula::and(safety))
    }

    /// A formula that is true while `init` held at the first step, and `safety` at every step
    /// before this one. It is a new monitor, unless there is nothing that could fail.
    fn add(&mut self, name: &'static str, init: Formula, safety: Formula) -> Formula {
        if init == Formula::Const(true) && safety == Formula::Const(true) {
            return Formula::Const(true);
        }
        let signal = Signal::new(self.signals.count() + self.names.len());
        self.names.push(name);
        let now = Formula::Lit(Literal::this_step(signal));
        let next = Formula::Lit(Literal::next_step(signal));
        self.define(Kind::Init, now.clone(), init);
        self.define(Kind::Safety, next, Formula::and([now.clone(), safety]));
        now
    }

    /// Guarantees `value <-> definition`, as two implications.
    fn define(&mut self, kind: Kind, value: Formula, definition: Formula) {
        let only_if = Formula::or([!value.clone(), definition.clone()]);
        let whenever = Formula::or([value, !definition]);
        for formula in [only_if, whenever] {
            if formula != Formula::Const(true) {
                self.definitions.push(Conjunct {
                    side: Side::Sys,
                    kind,
                    formula,
                });
            }
        }
    }

    /// The signals of the specification, followed by the monitors as outputs.
    pub fn all_signals(&self) -> Signals {
        self.signals
            .with_outputs(self.names.iter().map(|&stem| stem.to_owned()))
    }

    /// The guarantees that define the monitors.
    pub fn into_definitions(self) -> Vec<Conjunct> {
        self.definitions
    }
}
