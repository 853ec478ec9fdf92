//! The GR(1) form of the LTL that a reader has parsed.
//!
//! The rewriting is done by `logic`. Here its failures get a line and a remedy, and the conjuncts
//! are held to the full contract.

use super::formula;
use crate::format::{ReadError, Source};
use crate::logic::{
    Conjunct, Contract, Formula, Kind, Literal, Ltl, Misshapen, Objective, Semantics, Shaper, Side,
    Signals, Spec,
};

/// The remedy for a formula that has no GR(1) form.
pub(super) const SHAPE_REMEDY: &str = "this needs GR(1) shape: initial conditions, \
    G with at most one X, and G F; `check` and `generate` take any LTL";

/// The remedy for a conjunct that fails [`check_contract`].
pub(super) const CONTRACT_REMEDY: &str = "only safety reads the next step, \
    and an assumption reads no system signal initially or under X";

/// The game that the whole formula of `ltl` spells out.
pub(super) fn objective_of(ltl: &Ltl) -> Result<Objective, Misshapen> {
    let obligations = Shaper::new(&ltl.graph).obligations(ltl.root, &[])?;
    Objective::of_obligations(ltl.signals.clone(), obligations).ok_or(Misshapen::Justice)
}

/// Whether some guarantees stand under a weak until, which is how LTL says strictness.
pub(super) fn has_weak_until(objective: &Objective) -> bool {
    objective
        .obligations()
        .iter()
        .any(|obligation| obligation.as_long_as.is_some())
}

/// The GR(1) form of a formula that is its own game: its rules if they have that form, or else the
/// conjuncts of the strict game that it spells out.
pub(super) fn spec_of_formula(source: &Source, ltl: &Ltl) -> Result<Spec, ReadError> {
    spec_of_rules(source, ltl, &Kind::ALL).or_else(|error| match objective_of(ltl) {
        Ok(objective) if objective.is(Semantics::Strict) => Ok(objective.spec().clone()),
        _ => Err(error),
    })
}

/// The GR(1) form of the rules of `ltl`. Conjuncts of the `checked_kinds` have to keep to the full
/// contract.
pub(super) fn spec_of_rules(
    source: &Source,
    ltl: &Ltl,
    checked_kinds: &[Kind],
) -> Result<Spec, ReadError> {
    Ok(shaped_rules(source, ltl, checked_kinds)?.spec)
}

/// The GR(1) form of some rules.
pub(super) struct Shaped {
    pub spec: Spec,
    /// For each of its conjuncts, the position of the rule that it is a part of.
    pub rules: Vec<usize>,
}

/// [`spec_of_rules`], with the rule of each conjunct.
pub(super) fn shaped_rules(
    source: &Source,
    ltl: &Ltl,
    checked_kinds: &[Kind],
) -> Result<Shaped, ReadError> {
    let mut shaper = Shaper::new(&ltl.graph);
    let mut conjuncts = Vec::new();
    for (position, rule) in ltl.rules.iter().enumerate() {
        let line = rule.line.unwrap_or(1);
        let parts = shaper
            .conjuncts(rule.side, rule.subformula)
            .map_err(|problem| source.error(line, problem, SHAPE_REMEDY))?;
        for conjunct in parts {
            if checked_kinds.contains(&conjunct.kind) {
                check_contract(&conjunct, &ltl.signals)
                    .map_err(|problem| source.error(line, problem, CONTRACT_REMEDY))?;
            }
            conjuncts.push((conjunct, position));
        }
    }
    // This is the order that a specification gives them.
    conjuncts.sort_by_key(|(conjunct, _)| (conjunct.side, conjunct.kind));
    let (conjuncts, rules) = conjuncts.into_iter().unzip();
    let spec = Spec::new(ltl.signals.clone(), conjuncts);
    Ok(Shaped { spec, rules })
}

/// Fails with the problem if `conjunct` reads what the full contract does not let it.
pub(super) fn check_contract(conjunct: &Conjunct, signals: &Signals) -> Result<(), String> {
    let scope = Contract::Full.scope(signals, conjunct.side, conjunct.kind);
    let literals = conjunct.formula.literals();
    let Some(forbidden) = literals.into_iter().find(|&literal| !scope.allows(literal)) else {
        return Ok(());
    };
    let unsigned = Literal {
        positive: true,
        ..forbidden
    };
    let literal = formula::write(&Formula::Lit(unsigned), signals);
    let kind = kind_name(conjunct.kind);
    let role = match conjunct.side {
        Side::Env => "assumption",
        Side::Sys => "guarantee",
    };
    Err(format!("{literal} may not be read in this {kind} {role}"))
}

/// What a kind is called in messages and in JSON.
pub(super) fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Init => "init",
        Kind::Safety => "safety",
        Kind::Justice => "justice",
    }
}
