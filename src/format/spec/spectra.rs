//! The Boolean subset of Spectra.

use super::document::{Declarations, Document, located, shape};
use super::formula::Spelling;
use super::names::{Export, Names, Rules, is_identifier};
use super::syntax::{Mistake, Parser, SPECTRA};
use crate::format::{ReadError, Source};
use crate::logic::{Kind, Literal, Ltl, NameError, Node, Rule, Shaper, Side, Spec};

const RULES: Rules = Rules {
    legal: is_identifier,
    reserved: "FALSE G GE GEF GF H HISTORICALLY Int O ONCE PREV S SINCE T TRIGGERED TRUE Y alw alwEv always alwaysEventually \
        and asm assumption aux auxvar boolean counter define env envvar exists false forall gar guarantee iff implies import \
        in ini initially input keep mod module modulo monitor next not or out output pattern predicate regexp regtest spec sys \
        sysvar trans trig true type var weight xor",
    fold_case: false,
    comment: "//",
};

/// The specification as the strict game that Spectra solves.
pub fn write(spec: &Spec) -> Export {
    let names = Names::new(spec.signals(), &RULES);
    let literal = |literal: Literal| {
        if literal.next {
            format!("next({})", names.signed(literal))
        } else {
            names.signed(literal)
        }
    };
    let spelling = Spelling {
        constants: ["false", "true"],
        or: " | ",
        and: " & ",
        literal: &literal,
    };
    let mut text = "module Mined\n\n".to_owned();
    for (owner, side) in [("env", Side::Env), ("sys", Side::Sys)] {
        text.extend(
            names
                .of_side(side)
                .iter()
                .map(|name| format!("{owner} boolean {name};\n")),
        );
    }
    text.push('\n');
    for conjunct in spec.conjuncts() {
        let (keyword, formula) = (
            ["asm", "gar"][conjunct.side as usize],
            spelling.write(&conjunct.formula),
        );
        // `alw` would not do for safety: without a `next` it speaks of the state entered, and `G`
        // of the state left.
        text += &match conjunct.kind {
            Kind::Init => format!("{keyword} {formula};\n"),
            Kind::Safety => format!("{keyword} G ({formula});\n"),
            Kind::Justice => format!("{keyword} GF ({formula});\n"),
        };
    }
    names.export(&text)
}

/// A constraint whose formula starts at this token.
struct Constraint {
    side: Side,
    kind: Kind,
    /// Whether it is written with `alw`.
    invariant: bool,
    position: usize,
}

/// Reads Boolean Spectra.
pub(in crate::format) fn read(source: &Source) -> Result<Document, ReadError> {
    let ltl = parse(source).map_err(located(source, &SPECTRA))?;
    let spec = shape(source, &ltl, &Kind::ALL)?;
    Ok(Document::strict(source, ltl, spec, RULES.comment))
}

fn parse(source: &Source) -> Result<Ltl, Mistake<'_>> {
    let mut parser = Parser::new(source.text(), &SPECTRA)?;
    parser.expect("module spec")?;
    parser.word()?;
    // Names may be used before they are declared, so the formulas are read in a second pass.
    let (mut declared, mut definitions, mut constraints) =
        (Declarations::default(), Vec::new(), Vec::new());
    let mut defining = false;
    while !parser.peek(0).is_empty() {
        let side = |parser: &mut Parser, spellings: [&str; 2]| {
            Side::ALL
                .into_iter()
                .find(|&side| parser.take(spellings[side as usize]))
        };
        defining = parser.take("define") || defining && parser.peek(1) == ":=";
        if defining {
            let (at, name) = (parser.peek(0), parser.word()?);
            parser.expect(":=")?;
            definitions.push((at, name, parser.position));
        } else if let Some(side) = side(
            &mut parser,
            ["env envvar input in", "sys sysvar output out aux auxvar"],
        ) {
            parser.expect("boolean")?;
            let (width, name) = (parser.index()?, parser.word()?);
            declared
                .add(side, &name, width)
                .map_err(|problem| parser.mistake(problem))?;
            parser.expect(";")?;
            continue;
        } else if let Some(side) = side(&mut parser, ["asm assumption", "gar guarantee"]) {
            if parser.peek(1) == ":" {
                parser.position += 2;
            }
            let kinds = [
                ("ini initially", Kind::Init),
                ("G trans", Kind::Safety),
                ("GF alwEv alwaysEventually", Kind::Justice),
            ];
            let invariant = parser.take("alw always");
            let kind = if invariant {
                Kind::Safety
            } else {
                kinds
                    .into_iter()
                    .find(|kind| parser.take(kind.0))
                    .map_or(Kind::Init, |kind| kind.1)
            };
            constraints.push(Constraint {
                side,
                kind,
                invariant,
                position: parser.position,
            });
        } else {
            return Err(parser.expected("a declaration, a definition or a constraint"));
        }
        while !parser.take(";") {
            if parser.peek(0).is_empty() {
                return Err(parser.expected("`;`"));
            }
            parser.position += 1;
        }
    }
    let (signals, mut rules, mut lines) = (declared.signals(), Vec::new(), source.line_counter());
    parser.declare(&signals);
    for (at, name, position) in definitions {
        if !parser.define(name.clone(), position) {
            return Err(Mistake {
                at,
                problem: NameError::Repeated(name).to_string(),
            });
        }
    }
    for Constraint {
        side,
        kind,
        invariant,
        position,
    } in constraints
    {
        parser.position = position;
        let (line, term) = (Some(lines(parser.peek(0))), parser.formula()?);
        parser.expect(";")?;
        let graph = &mut parser.graph;
        let reads = invariant
            .then(|| Shaper::new(graph).formula(term, true, false).ok())
            .flatten()
            .map(|formula| formula.literals());
        // Spectra reads `alw p` as `ini p` and `G next(p)`, where the side can be held to that.
        let entered = reads.is_some_and(|all| {
            all.iter()
                .all(|l| !l.next && (side == Side::Sys || signals.side(l.signal) == Side::Env))
        });
        rules.extend(entered.then_some(Rule { side, term, line }));
        let term = if entered {
            graph.add(Node::Next(term))
        } else {
            term
        };
        rules.push(Rule {
            side,
            term: graph.wrap(kind, term),
            line,
        });
    }
    Ok(Ltl::implication(signals, parser.graph, rules))
}
