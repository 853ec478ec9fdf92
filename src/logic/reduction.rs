//! Turns a conjunction of obligations into a strict game with the same winning plays.
//!
//! What a strict game can say goes into it as it is. Any other init and safety conjuncts get a
//! *monitor*: an auxiliary output that is true until one of them fails, and false from then on.
//! Every monitor settles on one value, so a goal can ask for that value.

use super::{
    Conjunct, Connective, Contract, Formula, Kind, Literal, Obligation, Side, Signal, Signals, Spec,
};
use std::collections::HashSet;

/// The strict game of `obligations`, whose justice assumptions have to be nested.
pub(super) fn reduce(signals: &Signals, obligations: &[Obligation]) -> Spec {
    let mut reduction = Reduction {
        signals,
        open: obligations.to_vec(),
        game: Vec::new(),
        monitors: Vec::new(),
    };
    reduction.take_init();
    reduction.take_safety();
    reduction.take_goals();
    reduction.finish()
}

struct Reduction<'a> {
    signals: &'a Signals,
    /// What is left of the obligations.
    open: Vec<Obligation>,
    /// The conjuncts of the strict game so far.
    game: Vec<Conjunct>,
    /// The names of the auxiliary outputs.
    monitors: Vec<&'static str>,
}

impl Reduction<'_> {
    fn is_legal(&self, conjunct: &Conjunct) -> bool {
        let scope = Contract::Full.scope(self.signals, conjunct.side, conjunct.kind);
        conjunct
            .formula
            .literals()
            .into_iter()
            .all(|literal| scope.allows(literal))
    }

    /// The assumptions of one kind that all of `obligations` have, and that a strict game may have
    /// too.
    fn shared(&self, kind: Kind, obligations: &[&Obligation]) -> Vec<Conjunct> {
        let mut shared = obligations
            .first()
            .map_or(Vec::new(), |first| first.assumptions.clone());
        shared.retain(|assumption| assumption.kind == kind && self.is_legal(assumption));
        for obligation in obligations {
            let own: HashSet<&Conjunct> = obligation.assumptions.iter().collect();
            shared.retain(|assumption| own.contains(assumption));
        }
        shared
    }

    /// Makes these the game's own assumptions.
    fn assume(&mut self, assumptions: Vec<Conjunct>) {
        let taken: HashSet<&Conjunct> = assumptions.iter().collect();
        for obligation in &mut self.open {
            obligation
                .assumptions
                .retain(|assumption| !taken.contains(assumption));
        }
        self.game.extend(assumptions);
    }

    /// Takes the init assumptions that excuse everything, and the init guarantees that nothing else
    /// excuses.
    fn take_init(&mut self) {
        self.assume(self.shared(Kind::Init, &self.open.iter().collect::<Vec<_>>()));
        let mut open = std::mem::take(&mut self.open);
        for obligation in open
            .iter_mut()
            .filter(|obligation| obligation.assumptions.is_empty())
        {
            let is_init =
                |guarantee: &mut Conjunct| guarantee.kind == Kind::Init && self.is_legal(guarantee);
            let init: Vec<Conjunct> = obligation.guarantees.extract_if(.., is_init).collect();
            self.game.extend(init);
        }
        open.retain(|obligation| {
            !obligation.assumptions.is_empty() || !obligation.guarantees.is_empty()
        });
        self.open = open;
    }

    /// Takes the safety assumptions whose breach ends all obligations, and the safety guarantees
    /// that last until then.
    fn take_safety(&mut self) {
        let assumed = self.assumed_safety();
        let kept = Formula::and(assumed.iter().map(|assumption| assumption.formula.clone()));
        for obligation in self
            .open
            .iter_mut()
            .filter(|obligation| obligation.assumptions.is_empty())
        {
            if lasts_as_long_as(obligation) == conjuncts_of(&kept) {
                self.game.extend(
                    obligation
                        .guarantees
                        .extract_if(.., |guarantee| guarantee.kind == Kind::Safety),
                );
            }
        }
        self.assume(assumed);
    }

    /// The safety assumptions that the game can have. The system wins it as soon as one of them
    /// fails, so each obligation has to assume them all, or lapse exactly then.
    fn assumed_safety(&self) -> Vec<Conjunct> {
        let (unconditional, conditional): (Vec<&Obligation>, Vec<&Obligation>) = self
            .open
            .iter()
            .partition(|obligation| obligation.assumptions.is_empty());
        let mut assumed = self.shared(Kind::Safety, &conditional);
        for obligation in &unconditional {
            let kept = lasts_as_long_as(obligation);
            // A conjunction with `false` in it has lost its other parts.
            if !kept.contains(&Formula::Const(false)) {
                assumed.retain(|assumption| conjuncts_of(&assumption.formula).is_subset(&kept));
            }
        }
        let kept = Formula::and(assumed.iter().map(|assumption| assumption.formula.clone()));
        let all_lapse = unconditional
            .iter()
            .all(|obligation| lasts_as_long_as(obligation) == conjuncts_of(&kept));
        if all_lapse { assumed } else { Vec::new() }
    }

    /// Says all that is left with goals, over monitors.
    fn take_goals(&mut self) {
        let open = std::mem::take(&mut self.open);
        let mut breaches = Vec::new();
        let mut goals = Vec::new();
        for obligation in open
            .iter()
            .filter(|obligation| !obligation.guarantees.is_empty())
        {
            let assumed = self.monitor_conjuncts("assumptions_kept", &obligation.assumptions);
            let guaranteed = self.monitor_guarantees(obligation);
            let own = obligation
                .guarantees
                .iter()
                .filter(|guarantee| guarantee.kind == Kind::Justice);
            goals.extend(own.map(|goal| Formula::or([!assumed.clone(), goal.formula.clone()])));
            breaches.push((obligation, Formula::and([assumed, !guaranteed])));
        }
        let is_unbreached = !Formula::or(breaches.iter().map(|(_, breach)| breach.clone()));
        goals.extend((is_unbreached != Formula::Const(true)).then_some(is_unbreached));
        self.game.extend(goals.into_iter().map(|formula| Conjunct {
            side: Side::Sys,
            kind: Kind::Justice,
            formula,
        }));

        // After a breach only the justice assumptions of the breached obligation can excuse it. The
        // others count as met.
        let has_goals = open.iter().any(Obligation::has_goals);
        let innermost = open
            .iter()
            .filter(|obligation| obligation.has_goals() == has_goals);
        let mut seen = HashSet::new();
        let assumptions = innermost.flat_map(|obligation| &obligation.assumptions);
        for fair in assumptions
            .filter(|&assumption| assumption.kind == Kind::Justice && seen.insert(assumption))
        {
            let unexcused = breaches
                .iter()
                .filter(|(obligation, _)| !obligation.assumptions.contains(fair));
            let met = [fair.formula.clone()]
                .into_iter()
                .chain(unexcused.map(|(_, breach)| breach.clone()));
            self.game.push(Conjunct {
                formula: Formula::or(met),
                ..*fair
            });
        }
    }

    fn monitor_guarantees(&mut self, obligation: &Obligation) -> Formula {
        let Some(kept) = obligation.as_long_as.clone() else {
            return self.monitor_conjuncts("guarantees_kept", &obligation.guarantees);
        };
        let in_force = self.monitor("in_force", Formula::Const(true), kept.clone());
        let guarantees = Formula::and(
            obligation
                .guarantees
                .iter()
                .map(|guarantee| guarantee.formula.clone()),
        );
        self.monitor(
            "guarantees_kept",
            Formula::Const(true),
            Formula::or([!in_force, !kept, guarantees]),
        )
    }

    /// A formula that is true until an init or safety conjunct among `conjuncts` fails.
    fn monitor_conjuncts(&mut self, name: &'static str, conjuncts: &[Conjunct]) -> Formula {
        let (mut init, mut safety) = (Vec::new(), Vec::new());
        for Conjunct { kind, formula, .. } in conjuncts.iter().cloned() {
            match kind {
                Kind::Init if formula.literals().iter().any(|literal| literal.next) => {
                    let is_first_step =
                        self.monitor("first_step", Formula::Const(true), Formula::Const(false));
                    safety.push(Formula::or([!is_first_step, formula]));
                }
                Kind::Init => init.push(formula),
                Kind::Safety => safety.push(formula),
                Kind::Justice => {}
            }
        }
        self.monitor(name, Formula::and(init), Formula::and(safety))
    }

    /// A formula that is true while `init` held at the first step, and `safety` at every step
    /// before this one.
    fn monitor(&mut self, name: &'static str, init: Formula, safety: Formula) -> Formula {
        if init == Formula::Const(true) && safety == Formula::Const(true) {
            return Formula::Const(true);
        }
        let signal = Signal::new(self.signals.count() + self.monitors.len());
        self.monitors.push(name);
        let [now, next] = [false, true].map(|next| {
            Formula::Lit(Literal {
                next,
                signal,
                positive: true,
            })
        });
        let mut define = |kind: Kind, value: Formula, definition: Formula| {
            let implications = [
                Formula::or([!value.clone(), definition.clone()]),
                Formula::or([value, !definition]),
            ];
            let needed = implications
                .into_iter()
                .filter(|formula| *formula != Formula::Const(true));
            self.game.extend(needed.map(|formula| Conjunct {
                side: Side::Sys,
                kind,
                formula,
            }));
        };
        define(Kind::Init, now.clone(), init);
        define(Kind::Safety, next, Formula::and([now.clone(), safety]));
        now
    }

    fn finish(self) -> Spec {
        let mut outputs = self.signals.names_of(Side::Sys).to_vec();
        for name in self.monitors {
            let numbered = (2..).map(|number| format!("{name}_{number}"));
            let is_free =
                |name: &String| self.signals.find(name).is_none() && !outputs.contains(name);
            outputs.extend([name.to_owned()].into_iter().chain(numbered).find(is_free));
        }
        let signals = Signals::new(self.signals.names_of(Side::Env).to_vec(), outputs);
        Spec::new(signals.expect("each new name is free"), self.game)
    }
}

/// What has to hold at each step for the guarantees of `obligation` to stay in force.
fn lasts_as_long_as(obligation: &Obligation) -> HashSet<&Formula> {
    obligation
        .as_long_as
        .as_ref()
        .map(conjuncts_of)
        .unwrap_or_default()
}

fn conjuncts_of(formula: &Formula) -> HashSet<&Formula> {
    formula
        .parts(Connective::And)
        .iter()
        .filter(|&part| *part != Formula::Const(true))
        .collect()
}
