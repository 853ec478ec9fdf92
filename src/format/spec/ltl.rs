//! LTL in the syntax of Spot.

use super::document::{Document, Played, conjuncts_of_formula, located, shape};
use super::formula::{Spelling, quote};
use super::syntax::{Parser, SPOT};
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::{ReadError, Source, Split};
use crate::logic::{
    Graph, Literal, Ltl, Node, Objective, Rule, Semantics, Side, Signals, Spec, Term,
};

/// The specification as the plain implication that it means on traces, on one line.
pub fn write(spec: &Spec) -> String {
    write_objective(&Objective::new(spec, Semantics::Implication))
}

/// The formula of an objective, on one line.
///
/// A name is quoted unless it is in lower case, as Spot reads `GRANT` as `G(RANT)`.
pub fn write_objective(objective: &Objective) -> String {
    let spec = objective.spec();
    let literal = |literal: Literal| {
        let name = spec.signals().name(literal.signal);
        let plain = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name
                .chars()
                .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
            && !["true", "false", "xor"].contains(&name);
        let (sign, name) = (
            if literal.positive { "" } else { "!" },
            if plain { name.to_owned() } else { quote(name) },
        );
        if literal.next {
            format!("{sign}X({name})")
        } else {
            format!("{sign}{name}")
        }
    };
    let spelling = Spelling {
        constants: ["false", "true"],
        or: " | ",
        and: " & ",
        literal: &literal,
    };
    let implications: Vec<String> = objective
        .obligations()
        .iter()
        .map(|own| spelling.obligation(own))
        .collect();
    match &implications[..] {
        [only] => format!("{only}\n"),
        _ => format!("({})\n", implications.join(") & (")),
    }
}

/// Reads one formula. If it is an implication, its two sides are the assumptions and the
/// guarantees.
///
/// Without a `split` the document can judge traces, but is no game.
pub fn read(source: &Source, split: &Split) -> Result<Document, ReadError> {
    let parse = || {
        let mut parser = Parser::new(source.text(), &SPOT)?;
        parser.undeclared = Some(Vec::new());
        let root = parser.formula()?;
        parser.end().map(|()| (parser, root))
    };
    let (parser, root) = parse().map_err(located(source, &SPOT))?;
    let names = parser.undeclared.unwrap_or_default();
    within(source, 1, names.len(), MAX_SIGNALS, "signals")?;
    let unsplit =
        Signals::new([], names).map_err(|error| source.error(1, error, "rename the signal"))?;
    let ltl = from_root(unsplit, parser.graph, root);
    if split.is_empty() {
        return Ok(document(source, shape(source, &ltl, &[]), ltl, false));
    }
    let signals = split.with_unknown(ltl.signals().names(), source.name())?;
    let unnamed = |name: &str| {
        source.error(
            1,
            format!("neither `Split::env` nor `Split::sys` names {name:?}"),
            "add it to one of them",
        )
    };
    let ltl = ltl.over(&signals).map_err(unnamed)?;
    Ok(document(
        source,
        conjuncts_of_formula(source, &ltl),
        ltl,
        true,
    ))
}

fn document(source: &Source, spec: Result<Spec, ReadError>, ltl: Ltl, has_split: bool) -> Document {
    Document {
        file: source.name().to_owned(),
        plain: shape(source, &ltl, &[]).is_ok(),
        ltl,
        spec,
        has_split,
        game: Played::AsFormula(Semantics::Implication),
        former_names: None,
    }
}

pub(in crate::format) fn from_root(signals: Signals, graph: Graph, root: Term) -> Ltl {
    let sides = match *graph.node(root) {
        Node::Implies(assumed, guaranteed) => vec![(Side::Env, assumed), (Side::Sys, guaranteed)],
        _ => vec![(Side::Sys, root)],
    };
    let rules = |(side, term): (Side, Term)| {
        graph.conjuncts(term).into_iter().map(move |term| Rule {
            side,
            term,
            line: None,
        })
    };
    Ltl {
        rules: sides.into_iter().flat_map(rules).collect(),
        signals,
        graph,
        root,
    }
}
