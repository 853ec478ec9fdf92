//! Turns a conjunction of obligations into a strict game with the same winning plays.
//!
//! What a strict game can say goes into it as it is. Any other init and safety conjuncts get a
//! [monitor](super::monitor): an auxiliary output that is true until one of them fails, and false
//! from then on. Every monitor settles on one value, so a goal can ask for that value.

use super::monitor::Monitors;
use super::obligation::conjunction_of;
use super::{Conjunct, Connective, Contract, Formula, Kind, Obligation, Side, Signals, Spec};
use std::collections::HashSet;

/// The strict game of `obligations`, whose justice assumptions have to be nested.
pub(super) fn reduce(signals: &Signals, obligations: &[Obligation]) -> Spec {
    let mut reduction = Reduction {
        signals,
        open: obligations.to_vec(),
        game: Vec::new(),
    };
    reduction.take_init();
    reduction.take_safety();
    reduction.finish_with_monitors()
}

/// Moves conjuncts from the obligations to the game.
struct Reduction<'a> {
    signals: &'a Signals,
    /// What is left of the obligations.
    open: Vec<Obligation>,
    /// The conjuncts of the strict game so far.
    game: Vec<Conjunct>,
}

impl Reduction<'_> {
    /// Takes the init assumptions that excuse everything, and the init guarantees that nothing else
    /// excuses.
    fn take_init(&mut self) {
        let all: Vec<&Obligation> = self.open.iter().collect();
        self.assume(self.shared_assumptions(Kind::Init, &all));
        for obligation in &mut self.open {
            if obligation.is_unconditional() {
                let init = obligation.guarantees.extract_if(.., |guarantee| {
                    guarantee.kind == Kind::Init && suits_a_game(guarantee, self.signals)
                });
                self.game.extend(init);
            }
        }
        self.open
            .retain(|obligation| !obligation.is_unconditional() || obligation.has_guarantees());
    }

    /// Takes the safety assumptions whose breach ends all obligations, and the safety guarantees
    /// that last until then.
    fn take_safety(&mut self) {
        let assumed = self.assumed_safety();
        let condition = conjunction_of(&assumed);
        for obligation in &mut self.open {
            if obligation.is_unconditional() && lapses_exactly_with(obligation, &condition) {
                let safety = obligation
                    .guarantees
                    .extract_if(.., |guarantee| guarantee.kind == Kind::Safety);
                self.game.extend(safety);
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
            .partition(|obligation| obligation.is_unconditional());
        let mut assumed = self.shared_assumptions(Kind::Safety, &conditional);
        for obligation in &unconditional {
            let needed = conditions_to_stay_in_force(obligation);
            // A conjunction with `false` in it has lost its other parts.
            if !needed.contains(&Formula::Const(false)) {
                assumed.retain(|assumption| conjuncts_of(&assumption.formula).is_subset(&needed));
            }
        }
        let condition = conjunction_of(&assumed);
        let all_lapse = unconditional
            .iter()
            .all(|obligation| lapses_exactly_with(obligation, &condition));
        if all_lapse { assumed } else { Vec::new() }
    }

    /// The assumptions of one kind that all of `obligations` have, and that a strict game may have
    /// too.
    fn shared_assumptions(&self, kind: Kind, obligations: &[&Obligation]) -> Vec<Conjunct> {
        let Some(first) = obligations.first() else {
            return Vec::new();
        };
        let mut shared = first.assumptions.clone();
        shared
            .retain(|assumption| assumption.kind == kind && suits_a_game(assumption, self.signals));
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

    /// Completes the game by saying all that is left with justice conjuncts over monitors.
    fn finish_with_monitors(self) -> Spec {
        let Reduction {
            signals,
            open,
            mut game,
        } = self;
        let mut monitors = Monitors::new(signals);
        let mut breaches = Vec::new();
        for obligation in open.iter().filter(|obligation| obligation.has_guarantees()) {
            let assumptions_kept = monitors.assumptions_kept(obligation);
            let guarantees_kept = monitors.guarantees_kept(obligation);
            // A broken init or safety assumption meets the goals of its obligation for good.
            for guarantee in &obligation.guarantees {
                if guarantee.kind == Kind::Justice {
                    let met = Formula::or([!assumptions_kept.clone(), guarantee.formula.clone()]);
                    game.push(goal(met));
                }
            }
            let formula = Formula::and([assumptions_kept, !guarantees_kept]);
            breaches.push(Breach {
                obligation,
                formula,
            });
        }

        // One more goal asks that no obligation stays breached.
        let no_breach = !Formula::or(breaches.iter().map(|breach| breach.formula.clone()));
        if no_breach != Formula::Const(true) {
            game.push(goal(no_breach));
        }
        for assumption in innermost_justice_assumptions(&open) {
            game.push(met_by_unrelated_breaches(assumption, &breaches));
        }

        let signals = monitors.all_signals();
        game.extend(monitors.into_definitions());
        Spec::new(signals, game)
    }
}

/// How the monitors show that the system has broken the init or safety of an obligation.
struct Breach<'a> {
    obligation: &'a Obligation,
    /// True while one of its guarantees has failed, and none of its assumptions.
    formula: Formula,
}

fn goal(formula: Formula) -> Conjunct {
    Conjunct {
        side: Side::Sys,
        kind: Kind::Justice,
        formula,
    }
}

/// The distinct justice assumptions of the obligations that have goals, or of all if none has any.
fn innermost_justice_assumptions(obligations: &[Obligation]) -> Vec<&Conjunct> {
    let any_has_goals = obligations.iter().any(Obligation::has_goals);
    let mut seen = HashSet::new();
    obligations
        .iter()
        .filter(|obligation| obligation.has_goals() || !any_has_goals)
        .flat_map(|obligation| &obligation.assumptions)
        .filter(|&assumption| assumption.kind == Kind::Justice && seen.insert(assumption))
        .collect()
}

/// A justice assumption that also counts as met while an obligation that lacks it is breached. Only
/// the assumptions of the breached obligation may excuse the breach.
fn met_by_unrelated_breaches(assumption: &Conjunct, breaches: &[Breach]) -> Conjunct {
    let mut ways = vec![assumption.formula.clone()];
    for breach in breaches {
        if !breach.obligation.assumptions.contains(assumption) {
            ways.push(breach.formula.clone());
        }
    }
    Conjunct {
        formula: Formula::or(ways),
        ..*assumption
    }
}

/// Whether `conjunct` reads only what a conjunct of a strict game may.
fn suits_a_game(conjunct: &Conjunct, signals: &Signals) -> bool {
    conjunct.literal_outside(Contract::Full, signals).is_none()
}

/// Whether the guarantees of `obligation` lapse when `condition` fails, and only then.
fn lapses_exactly_with(obligation: &Obligation, condition: &Formula) -> bool {
    conditions_to_stay_in_force(obligation) == conjuncts_of(condition)
}

/// What has to hold at each step for the guarantees of `obligation` to stay in force.
fn conditions_to_stay_in_force(obligation: &Obligation) -> HashSet<&Formula> {
    match &obligation.as_long_as {
        Some(condition) => conjuncts_of(condition),
        None => HashSet::new(),
    }
}

/// The parts of a conjunction, of which `true` has none.
fn conjuncts_of(formula: &Formula) -> HashSet<&Formula> {
    formula
        .parts(Connective::And)
        .iter()
        .filter(|&part| *part != Formula::Const(true))
        .collect()
}
