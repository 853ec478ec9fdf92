//! Turns the constraints of a module, and the domains of its variables, into rules.

use super::constants::Constants;
use super::elaborate::Elaborator;
use super::tree::{Module, Temporal};
use super::variables::Variables;
use crate::format::spec::document::Document;
use crate::format::spec::provenance::Provenance;
use crate::format::spec::shape::shaped_rules;
use crate::format::spec::syntax::Parsed;
use crate::format::spec::word_type::WordType;
use crate::format::{ReadError, Source};
use crate::logic::{
    Expression, Graph, Kind, Literal, Ltl, Node, Rule, Shaper, Side, Signals, Subformula,
};

/// A constraint, or what a type demands of its variable.
struct Demand {
    side: Side,
    temporal: Temporal,
    condition: Subformula,
    provenance: Provenance,
}

/// A module as a formula over signals and terms.
pub struct Lowered {
    ltl: Ltl,
    /// By rule.
    provenance: Vec<Provenance>,
    computed: Vec<String>,
    types: Vec<WordType>,
}

impl Lowered {
    /// Goals may read the next step. `comment` starts a line comment in the language of `source`.
    pub fn into_document(self, source: &Source, comment: &str) -> Result<Document, ReadError> {
        let shaped = shaped_rules(source, &self.ltl, &[Kind::Init, Kind::Safety])?;
        let rules = shaped.rules.iter();
        Ok(Document {
            provenance: rules.map(|&rule| self.provenance[rule].clone()).collect(),
            computed: self.computed,
            types: self.types,
            ..Document::strict(source, self.ltl, shaped.spec, comment)
        })
    }
}

/// All variables and constraints of `module` stand in `source`.
pub fn lower<'a>(module: &Module<'a>, source: &Source) -> Parsed<'a, Lowered> {
    let mut constants = Constants::new(&module.definitions);
    let mut variables = Variables::declare(&module.variables, &mut constants)?;
    variables.symbols.extend(module.values.iter().cloned());
    let mut elaborator = Elaborator::new(&module.definitions, &variables, constants)?;

    let mut line_of = source.line_counter();
    let mut demands = Vec::new();
    for domain in &variables.domains {
        demands.push(Demand {
            side: domain.side,
            temporal: Temporal::Invariant,
            condition: elaborator.conditions.of(domain.rule.clone(), domain.at)?,
            provenance: Provenance {
                line: line_of(domain.at),
                label: None,
                role: domain.role,
            },
        });
    }
    for constraint in &module.constraints {
        demands.push(Demand {
            side: constraint.side,
            temporal: constraint.temporal,
            condition: elaborator.condition(constraint.body.expression()?)?,
            provenance: Provenance {
                line: line_of(constraint.at),
                label: constraint.label.clone(),
                role: constraint.role,
            },
        });
    }

    let (signals, mut graph) = elaborator.conditions.finish()?;
    let mut rules = Vec::new();
    let mut provenance = Vec::new();
    for demand in demands {
        for subformula in subformulas_of(&demand, &signals, &mut graph) {
            rules.push(Rule {
                side: demand.side,
                subformula,
                line: Some(demand.provenance.line),
            });
            provenance.push(demand.provenance.clone());
        }
    }
    let by_name = signals.by_name();
    let mut line_of = source.line_counter();
    let types = variables.words.iter().map(|word| WordType {
        first: by_name[word.first.as_str()],
        unstated: word.unstated,
        line: line_of(word.at),
    });
    let types = types.collect();
    Ok(Lowered {
        types,
        ltl: Ltl::implication(signals, graph, rules),
        provenance,
        computed: variables.computed,
    })
}

fn subformulas_of(demand: &Demand, signals: &Signals, graph: &mut Graph) -> Vec<Subformula> {
    let condition = demand.condition;
    match demand.temporal {
        Temporal::Init => vec![condition],
        // Spectra reads `alw p` as `ini p` and `G next(p)`, where the side can be held to that.
        Temporal::Invariant if may_stand_under_next(graph, condition, demand.side, signals) => {
            let next = graph.add(Node::Next(condition));
            vec![condition, graph.wrap(Kind::Safety, next)]
        }
        Temporal::Invariant | Temporal::Safety => vec![graph.wrap(Kind::Safety, condition)],
        Temporal::Justice => vec![graph.wrap(Kind::Justice, condition)],
    }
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
