//! Reads Spectra.
//!
//! Names may be used before they are declared, so the whole file is parsed before any gets its
//! meaning.
//!
//! | step | file |
//! |---|---|
//! | parse the file into a [`tree`] | [`items`], with [`expressions`] |
//! | work out sizes, bounds and indices | [`constants`] |
//! | turn variables into signals and words | [`variables`] |
//! | give each expression its [`value`] | [`elaborate`], with [`operators`] |
//! | collect the conditions as one graph over signals and terms | [`conditions`] |
//! | make the assumptions and guarantees | this file |

mod conditions;
mod constants;
mod elaborate;
mod expressions;
mod items;
mod operators;
mod tree;
mod value;
mod variables;

use super::name_rules::NAME_RULES;
use crate::format::spec::document::Document;
use crate::format::spec::shape::spec_of_rules;
use crate::format::spec::syntax::{Parsed, SPECTRA};
use crate::format::{ReadError, Source};
use crate::logic::{
    Expression, Graph, Kind, Literal, Ltl, Node, Rule, Shaper, Side, Signals, Subformula,
};
use constants::Constants;
use elaborate::Elaborator;
use variables::Variables;

/// A constraint, or what a type demands of its variable.
struct Demand<'a> {
    side: Side,
    kind: Kind,
    /// Whether it speaks of each state entered, as `alw` does.
    is_invariant: bool,
    condition: Subformula,
    at: &'a str,
}

/// Reads Spectra.
pub fn read(source: &Source) -> Result<Document, ReadError> {
    let ltl = formula_of(source).map_err(|mistake| mistake.located(source, &SPECTRA))?;
    let spec = spec_of_rules(source, &ltl, &Kind::ALL)?;
    Ok(Document::strict(source, ltl, spec, NAME_RULES.comment))
}

fn formula_of(source: &Source) -> Parsed<'_, Ltl> {
    let module = items::module(source.text())?;
    let mut constants = Constants::new(&module.definitions);
    let variables = Variables::declare(&module.variables, &mut constants)?;
    let mut elaborator = Elaborator::new(&module.definitions, &variables, constants)?;

    let mut demands = Vec::new();
    for domain in &variables.domains {
        demands.push(Demand {
            side: domain.side,
            kind: Kind::Safety,
            is_invariant: true,
            condition: elaborator.conditions.of(domain.rule.clone(), domain.at)?,
            at: domain.at,
        });
    }
    for constraint in &module.constraints {
        demands.push(Demand {
            side: constraint.side,
            kind: constraint.kind,
            is_invariant: constraint.is_invariant,
            condition: elaborator.condition(constraint.body.expression()?)?,
            at: constraint.body.at,
        });
    }
    let (signals, mut graph) = elaborator.conditions.finish()?;
    let rules = rules_of(&demands, source, &signals, &mut graph);
    Ok(Ltl::implication(signals, graph, rules))
}

fn rules_of(
    demands: &[Demand],
    source: &Source,
    signals: &Signals,
    graph: &mut Graph,
) -> Vec<Rule> {
    let mut line_of = source.line_counter();
    let mut rules = Vec::new();
    for demand in demands {
        let side = demand.side;
        let line = Some(line_of(demand.at));
        let mut subformula = demand.condition;
        // Spectra reads `alw p` as `ini p` and `G next(p)`, where the side can be held to that.
        if demand.is_invariant && may_stand_under_next(graph, subformula, side, signals) {
            rules.push(Rule {
                side,
                subformula,
                line,
            });
            subformula = graph.add(Node::Next(subformula));
        }
        rules.push(Rule {
            side,
            subformula: graph.wrap(demand.kind, subformula),
            line,
        });
    }
    rules
}

/// Whether `subformula` has no `next`, and in an assumption reads only the environment's signals.
/// To Spectra, what a past operator remembers is a variable of the system.
fn may_stand_under_next(
    graph: &Graph,
    subformula: Subformula,
    side: Side,
    signals: &Signals,
) -> bool {
    let Ok(formula) = Shaper::new(graph).formula(subformula) else {
        return false;
    };
    formula
        .literals()
        .iter()
        .all(|literal| !literal.next && (side == Side::Sys || is_input(literal, signals)))
}

fn is_input(literal: &Literal, signals: &Signals) -> bool {
    let term = signals.term(literal.signal);
    signals.side(literal.signal) == Side::Env && !term.is_some_and(Expression::looks_back)
}
