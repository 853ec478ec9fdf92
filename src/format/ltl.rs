//! LTL in the syntax of Spot.

use super::document::{located, shape};
use super::formula::{Spelling, quote};
use super::limits::{MAX_SIGNALS, within};
use super::syntax::{Parser, SPOT};
use super::{Document, ReadError, Source, Split};
use crate::logic::{Conjunct, Graph, Kind, Literal, Ltl, Node, Rule, Side, Signals, Spec, Term};

/// The specification as the plain implication that it means on traces, on one line.
///
/// A name is quoted unless it is in lower case, as Spot reads `GRANT` as `G(RANT)`.
pub fn write(spec: &Spec) -> String {
    let literal = |literal: Literal| {
        let name = spec.signals().name(literal.signal);
        let plain = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
            && !["true", "false", "xor"].contains(&name);
        let (sign, name) = (if literal.positive { "" } else { "!" }, if plain { name.to_owned() } else { quote(name) });
        if literal.next { format!("{sign}X({name})") } else { format!("{sign}{name}") }
    };
    let spelling = Spelling { constants: ["false", "true"], or: " | ", and: " & ", literal: &literal };
    let conjunct = |conjunct: &Conjunct| match (conjunct.kind, spelling.write(&conjunct.formula)) {
        (Kind::Init, formula) => format!("({formula})"),
        (Kind::Safety, formula) => format!("G({formula})"),
        (Kind::Justice, formula) => format!("G(F({formula}))"),
    };
    let [assumed, guaranteed] = Side::ALL.map(|side| {
        let parts: Vec<String> = spec.conjuncts().iter().filter(|c| c.side == side).map(conjunct).collect();
        if parts.is_empty() { "true".to_owned() } else { parts.join(" & ") }
    });
    format!("({assumed}) -> ({guaranteed})\n")
}

/// Reads one formula. If it is an implication, its two sides are the assumptions and the guarantees.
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
    let unsplit = Signals::new([], names).map_err(|error| source.error(1, error, "rename the signal"))?;
    let ltl = from_root(unsplit, parser.graph, root);
    if split.is_empty() {
        return Ok(Document {
            file: source.name().to_owned(),
            spec: shape(source, &ltl, &[]),
            ltl,
            plain: true,
            has_split: false,
        });
    }
    let signals = split.with_unknown(ltl.signals().names(), source.name())?;
    let unnamed =
        |name: &str| source.error(1, format!("neither --env nor --sys names {name:?}"), "add it to one of them");
    Ok(Document::implication(source, ltl.over(&signals).map_err(unnamed)?))
}

pub(super) fn from_root(signals: Signals, graph: Graph, root: Term) -> Ltl {
    let sides = match *graph.node(root) {
        Node::Implies(assumed, guaranteed) => vec![(Side::Env, assumed), (Side::Sys, guaranteed)],
        _ => vec![(Side::Sys, root)],
    };
    let rules =
        |(side, term): (Side, Term)| graph.conjuncts(term).into_iter().map(move |term| Rule { side, term, line: None });
    Ltl { rules: sides.into_iter().flat_map(rules).collect(), signals, graph, root }
}
