//! Reads Boolean Spectra.
//!
//! Names may be used before they are declared. So a first pass collects the declarations and notes
//! where each formula starts, and a second pass reads the formulas.

use super::NAME_RULES;
use crate::format::spec::declarations::Declarations;
use crate::format::spec::document::Document;
use crate::format::spec::shape::spec_of_rules;
use crate::format::spec::syntax::{Mistake, Parsed, Parser, SPECTRA};
use crate::format::{ReadError, Source};
use crate::logic::{Graph, Kind, Ltl, NameError, Node, Rule, Shaper, Side, Signals, Subformula};

/// What the first pass finds.
#[derive(Default)]
struct Outline<'a> {
    declared: Declarations,
    definitions: Vec<Definition<'a>>,
    constraints: Vec<Constraint>,
}

/// A name for a formula.
struct Definition<'a> {
    name: String,
    /// The name as a slice of the text, for the line of an error.
    token: &'a str,
    /// The position of the formula's first token.
    start: usize,
}

/// An assumption or a guarantee.
struct Constraint {
    side: Side,
    kind: Kind,
    /// Whether it is written with `alw`.
    is_invariant: bool,
    /// The position of the formula's first token.
    start: usize,
}

/// Reads Boolean Spectra.
pub fn read(source: &Source) -> Result<Document, ReadError> {
    let ltl = parse(source).map_err(|mistake| mistake.located(source, &SPECTRA))?;
    let spec = spec_of_rules(source, &ltl, &Kind::ALL)?;
    Ok(Document::strict(source, ltl, spec, NAME_RULES.comment))
}

fn parse(source: &Source) -> Parsed<'_, Ltl> {
    let mut parser = Parser::new(source.text(), &SPECTRA)?;
    let outline = outline(&mut parser)?;
    let signals = outline.declared.into_signals();
    parser.declare(&signals);
    for definition in outline.definitions {
        if !parser.define(definition.name.clone(), definition.start) {
            return Err(Mistake {
                at: definition.token,
                problem: NameError::Repeated(definition.name).to_string(),
            });
        }
    }

    let mut line_of = source.line_counter();
    let mut rules = Vec::new();
    for constraint in outline.constraints {
        let side = constraint.side;
        parser.position = constraint.start;
        let line = Some(line_of(parser.peek(0)));
        let mut subformula = parser.formula()?;
        parser.expect(";")?;
        // Spectra reads `alw p` as `ini p` and `G next(p)`, where the side can be held to that.
        if constraint.is_invariant
            && may_stand_under_next(&parser.graph, subformula, side, &signals)
        {
            rules.push(Rule {
                side,
                subformula,
                line,
            });
            subformula = parser.graph.add(Node::Next(subformula));
        }
        let subformula = parser.graph.wrap(constraint.kind, subformula);
        rules.push(Rule {
            side,
            subformula,
            line,
        });
    }
    Ok(Ltl::implication(signals, parser.graph, rules))
}

/// Whether `subformula` reads only this step, and in an assumption only the environment's signals.
fn may_stand_under_next(
    graph: &Graph,
    subformula: Subformula,
    side: Side,
    signals: &Signals,
) -> bool {
    let Ok(formula) = Shaper::new(graph).formula(subformula) else {
        return false;
    };
    formula.literals().iter().all(|literal| {
        !literal.next && (side == Side::Sys || signals.side(literal.signal) == Side::Env)
    })
}

/// The first pass.
fn outline<'a>(parser: &mut Parser<'a>) -> Parsed<'a, Outline<'a>> {
    parser.expect("module spec")?;
    parser.word()?;
    let mut outline = Outline::default();
    let mut defining = false;
    while !parser.is_at_end() {
        // One `define` may be followed by several definitions.
        defining = parser.take("define") || (defining && parser.peek(1) == ":=");
        if defining {
            outline.definitions.push(definition(parser)?);
        } else if parser.take("env envvar input in") {
            declaration(parser, Side::Env, &mut outline.declared)?;
        } else if parser.take("sys sysvar output out aux auxvar") {
            declaration(parser, Side::Sys, &mut outline.declared)?;
        } else if parser.take("asm assumption") {
            outline.constraints.push(constraint(parser, Side::Env)?);
        } else if parser.take("gar guarantee") {
            outline.constraints.push(constraint(parser, Side::Sys)?);
        } else {
            return Err(parser.expected("a declaration, a definition or a constraint"));
        }
    }
    Ok(outline)
}

/// Reads `boolean name;` or `boolean[width] name;`.
fn declaration<'a>(
    parser: &mut Parser<'a>,
    side: Side,
    declared: &mut Declarations,
) -> Parsed<'a, ()> {
    parser.expect("boolean")?;
    let width = parser.index()?;
    let name = parser.word()?;
    declared
        .add(side, &name, width)
        .map_err(|problem| parser.mistake(problem))?;
    parser.expect(";")
}

/// Reads `name := formula;`.
fn definition<'a>(parser: &mut Parser<'a>) -> Parsed<'a, Definition<'a>> {
    let token = parser.peek(0);
    let name = parser.word()?;
    parser.expect(":=")?;
    let start = skip_formula(parser)?;
    Ok(Definition { name, token, start })
}

/// Reads `label: operator formula;`, where the label and the temporal operator may be missing.
fn constraint<'a>(parser: &mut Parser<'a>, side: Side) -> Parsed<'a, Constraint> {
    if parser.peek(1) == ":" {
        parser.advance();
        parser.expect(":")?;
    }
    let is_invariant = parser.take("alw always");
    let kind = if is_invariant || parser.take("G trans") {
        Kind::Safety
    } else if parser.take("GF alwEv alwaysEventually") {
        Kind::Justice
    } else {
        parser.take("ini initially");
        Kind::Init
    };
    Ok(Constraint {
        side,
        kind,
        is_invariant,
        start: skip_formula(parser)?,
    })
}

/// Moves past a formula and its `;`, and says where it starts.
fn skip_formula<'a>(parser: &mut Parser<'a>) -> Parsed<'a, usize> {
    let start = parser.position;
    while !parser.take(";") {
        if parser.is_at_end() {
            return Err(parser.expected("`;`"));
        }
        parser.advance();
    }
    Ok(start)
}
