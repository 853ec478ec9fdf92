//! LTL in the syntax of Spot.
//!
//! A file is one formula. Its signals are not declared and have no sides, so it is a game only
//! together with a [`Split`].

use super::document::{Document, StatedGame};
use super::formula::{Spelling, ltl_literal};
use super::shape::{spec_of_formula, spec_of_rules};
use super::syntax::{Parsed, Parser, SPOT};
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::spec::json::Annotations;
use crate::format::{ReadError, Source, Split};
use crate::logic::{
    Graph, Literal, Ltl, Node, Objective, Rule, Semantics, Side, Signals, Spec, Subformula, quote,
};

/// The specification as the plain implication that it means on traces, on one line.
pub fn write(spec: &Spec) -> String {
    write_objective(&Objective::new(spec, Semantics::Implication))
}

/// The formula of an objective, on one line.
///
/// A name is quoted unless it is in lower case, as Spot reads `GRANT` as `G(RANT)`.
pub fn write_objective(objective: &Objective) -> String {
    let objective = objective.without_terms();
    let signals = objective.spec().signals();
    let spell = |literal: Literal| ltl_literal(literal, &spot_name(signals.name(literal.signal)));
    let spelling = Spelling::usual(&spell);
    let implications: Vec<String> = objective
        .obligations()
        .iter()
        .map(|obligation| spelling.obligation(obligation))
        .collect();
    match &implications[..] {
        [only] => format!("{only}\n"),
        _ => format!("({})\n", implications.join(") & (")),
    }
}

fn spot_name(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name
            .chars()
            .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
        && !["true", "false", "xor"].contains(&name);
    if is_plain {
        name.to_owned()
    } else {
        quote(name)
    }
}

/// Reads one formula. If it is an implication, its two sides are the assumptions and the
/// guarantees.
///
/// Without a `split` the document can judge traces, but is no game.
pub fn read(source: &Source, split: &Split) -> Result<Document, ReadError> {
    let mut ltl = read_unsplit(source)?;
    let has_split = !split.is_empty();
    if has_split {
        ltl = with_sides(source, &ltl, split)?;
    }
    // The contract depends on the sides, so without them no kind of conjunct is checked.
    let unchecked = spec_of_rules(source, &ltl, &[]);
    let plain = unchecked.is_ok();
    let spec = if has_split {
        spec_of_formula(source, &ltl)
    } else {
        unchecked
    };
    Ok(Document {
        file: source.name().to_owned(),
        ltl,
        spec,
        plain,
        has_split,
        game: StatedGame::Formula(Semantics::Implication),
        annotations: Annotations::default(),
        former_names: None,
        provenance: Vec::new(),
        computed: Vec::new(),
        types: Vec::new(),
    })
}

/// The formula, with all its signals given to the system.
fn read_unsplit(source: &Source) -> Result<Ltl, ReadError> {
    let (parser, root) = parse(source.text()).map_err(|mistake| mistake.located(source, &SPOT))?;
    let names = parser.undeclared.unwrap_or_default();
    within(source, 1, names.len(), MAX_SIGNALS, "signals")?;
    let signals =
        Signals::new([], names).map_err(|error| source.error(1, error, "rename the signal"))?;
    Ok(from_root(signals, parser.graph, root))
}

/// The root of the formula, after the parser that holds its graph and its names.
fn parse(text: &str) -> Parsed<'_, (Parser<'_>, Subformula)> {
    let mut parser = Parser::new(text, &SPOT)?;
    parser.undeclared = Some(Vec::new());
    let root = parser.formula()?;
    parser.end()?;
    Ok((parser, root))
}

/// `ltl` with its signals on the sides that `split` gives them.
fn with_sides(source: &Source, ltl: &Ltl, split: &Split) -> Result<Ltl, ReadError> {
    let signals = split.signals_of_formula(ltl.signals().names(), source.name())?;
    ltl.over(&signals).map_err(|name| {
        let problem = format!("neither `Split::env` nor `Split::sys` names {name:?}");
        source.error(1, problem, "add it to one of them")
    })
}

/// The formula at `root`. If it is an implication, the conjuncts of its premise are assumptions.
/// All other conjuncts are guarantees.
pub(in crate::format) fn from_root(signals: Signals, graph: Graph, root: Subformula) -> Ltl {
    let sides = match *graph.node(root) {
        Node::Implies(assumed, guaranteed) => vec![(Side::Env, assumed), (Side::Sys, guaranteed)],
        _ => vec![(Side::Sys, root)],
    };
    let mut rules = Vec::new();
    for (side, conjunction) in sides {
        for subformula in graph.conjuncts(conjunction) {
            rules.push(Rule {
                side,
                subformula,
                line: None,
            });
        }
    }
    Ltl {
        signals,
        graph,
        rules,
        root,
    }
}
