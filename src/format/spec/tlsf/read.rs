//! Reads basic TLSF.
//!
//! Signals may be declared after they are used. So a first pass collects the declarations and notes
//! where each section of formulas starts, and a second pass reads the formulas.

use super::NAME_RULES;
use crate::format::error::excerpt;
use crate::format::spec::declarations::Declarations;
use crate::format::spec::document::{Document, StatedGame};
use crate::format::spec::json::Annotations;
use crate::format::spec::names::former_names;
use crate::format::spec::shape::spec_of_formula;
use crate::format::spec::syntax::{Parsed, Parser, TLSF};
use crate::format::{ReadError, Source};
use crate::logic::{Connective, Graph, Ltl, Node, Rule, Semantics, Side, Signals, Subformula};

/// A section of MAIN that holds formulas.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
}

/// The blank-separated spellings of each section.
const SECTIONS: [(&str, Section); 6] = [
    ("INITIALLY", Section::Initially),
    ("PRESET", Section::Preset),
    ("REQUIRE REQUIREMENTS", Section::Require),
    ("ASSERT INVARIANTS", Section::Assert),
    ("ASSUME ASSUMPTIONS", Section::Assume),
    ("GUARANTEE GUARANTEES", Section::Guarantee),
];

impl Section {
    fn side(self) -> Side {
        match self {
            Section::Initially | Section::Require | Section::Assume => Side::Env,
            Section::Preset | Section::Assert | Section::Guarantee => Side::Sys,
        }
    }

    /// Whether an implicit `G` stands before each item.
    fn is_invariant(self) -> bool {
        matches!(self, Section::Require | Section::Assert)
    }
}

/// What the INFO section says.
struct Info<'a> {
    semantics: Semantics,
    /// The word `Moore`, if it is there.
    moore: Option<&'a str>,
}

/// What the first pass finds.
struct Outline {
    signals: Signals,
    /// Each section of formulas, with the position of its opening brace.
    sections: Vec<(Section, usize)>,
}

/// One formula of a section.
struct Item {
    section: Section,
    subformula: Subformula,
}

/// Reads basic TLSF.
pub fn read(source: &Source) -> Result<Document, ReadError> {
    let (ltl, info) = parse(source).map_err(|mistake| mistake.located(source, &TLSF))?;
    let (spec, game) = match info.moore {
        Some(token) => {
            let error = source.error(
                source.line_of(token),
                "the semantics is Moore, and games here are Mealy",
                "convert it with `syfco -os mealy`",
            );
            (Err(error.clone()), StatedGame::Unsupported(error))
        }
        None => (
            spec_of_formula(source, &ltl),
            StatedGame::Formula(info.semantics),
        ),
    };
    Ok(Document {
        file: source.name().to_owned(),
        provenance: Vec::new(),
        computed: Vec::new(),
        types: Vec::new(),
        former_names: former_names(source, ltl.signals(), NAME_RULES.comment),
        ltl,
        spec,
        plain: false,
        has_split: true,
        game,
        annotations: Annotations::default(),
    })
}

fn parse(source: &Source) -> Parsed<'_, (Ltl, Info<'_>)> {
    let mut parser = Parser::new(source.text(), &TLSF)?;
    let info = info(&mut parser)?;
    skip_empty_global(&mut parser)?;
    let Outline { signals, sections } = outline(&mut parser)?;
    parser.declare(&signals);

    let mut line_of = source.line_counter();
    let mut items = Vec::new();
    let mut rules = Vec::new();
    for (section, start) in sections {
        let side = section.side();
        parser.position = start;
        for_each_item(&mut parser, |parser| {
            let line = Some(line_of(parser.peek(0)));
            let subformula = parser.formula()?;
            items.push(Item {
                section,
                subformula,
            });
            for mut subformula in parser.graph.conjuncts(subformula) {
                if section.is_invariant() {
                    subformula = parser.graph.add(Node::Always(subformula));
                }
                rules.push(Rule {
                    side,
                    subformula,
                    line,
                });
            }
            Ok(())
        })?;
    }
    let root = meaning(&mut parser.graph, &items, info.semantics);
    let ltl = Ltl {
        signals,
        graph: parser.graph,
        rules,
        root,
    };
    Ok((ltl, info))
}

fn info<'a>(parser: &mut Parser<'a>) -> Parsed<'a, Info<'a>> {
    let mut info = Info {
        semantics: Semantics::Implication,
        moore: None,
    };
    parser.expect("INFO")?;
    parser.expect("{")?;
    while !parser.take("}") {
        let is_semantics = parser.peek(0) == "SEMANTICS";
        parser.expect("TITLE DESCRIPTION SEMANTICS TARGET TAGS")?;
        parser.expect(":")?;
        // A value has no end mark. It runs up to the next key, which a colon follows.
        while !parser.is_at_end() && parser.peek(0) != "}" && parser.peek(1) != ":" {
            if is_semantics {
                note_semantics(parser, &mut info)?;
            }
            parser.advance();
        }
    }
    Ok(info)
}

/// Takes note of the token at hand, which is in the value of SEMANTICS.
fn note_semantics<'a>(parser: &Parser<'a>, info: &mut Info<'a>) -> Parsed<'a, ()> {
    let token = parser.peek(0);
    match token {
        "Strict" => info.semantics = Semantics::Strict,
        "Moore" => info.moore = Some(token),
        "Mealy" | "," => {}
        _ => {
            let problem = format!("the semantics {} is not supported", excerpt(token));
            return Err(parser.mistake(problem));
        }
    }
    Ok(())
}

/// Passes over a GLOBAL section that defines nothing.
fn skip_empty_global<'a>(parser: &mut Parser<'a>) -> Parsed<'a, ()> {
    if parser.take("GLOBAL") {
        parser.expect("{")?;
        while parser.peek(2) == "}" && parser.take("PARAMETERS DEFINITIONS") {
            parser.expect("{")?;
            parser.expect("}")?;
        }
        parser.expect("}")?;
    }
    Ok(())
}

/// The first pass over MAIN.
fn outline<'a>(parser: &mut Parser<'a>) -> Parsed<'a, Outline> {
    parser.expect("MAIN")?;
    parser.expect("{")?;
    let mut declared = Declarations::default();
    let mut sections = Vec::new();
    while !parser.take("}") {
        if parser.take("INPUTS") {
            declarations(parser, Side::Env, &mut declared)?;
        } else if parser.take("OUTPUTS") {
            declarations(parser, Side::Sys, &mut declared)?;
        } else {
            let section = section_name(parser)?;
            sections.push((section, parser.position));
            while !parser.take("}") && !parser.is_at_end() {
                parser.advance();
            }
        }
    }
    parser.end()?;
    Ok(Outline {
        signals: declared.into_signals(),
        sections,
    })
}

fn section_name<'a>(parser: &mut Parser<'a>) -> Parsed<'a, Section> {
    for (spellings, section) in SECTIONS {
        if parser.take(spellings) {
            return Ok(section);
        }
    }
    Err(parser.expected("a section"))
}

/// Reads a section whose items are `name` or `name[width]`.
fn declarations<'a>(
    parser: &mut Parser<'a>,
    side: Side,
    declared: &mut Declarations,
) -> Parsed<'a, ()> {
    for_each_item(parser, |parser| {
        let name = parser.word()?;
        let width = parser.index()?;
        declared
            .add(side, &name, width)
            .map_err(|problem| parser.mistake(problem))
    })
}

/// Runs `read_item` on each item of a section in braces. The `;` between them may be repeated, and
/// the last may be missing.
fn for_each_item<'a>(
    parser: &mut Parser<'a>,
    mut read_item: impl FnMut(&mut Parser<'a>) -> Parsed<'a, ()>,
) -> Parsed<'a, ()> {
    parser.expect("{")?;
    while !parser.take("}") {
        if !parser.take(";") {
            read_item(parser)?;
            if parser.peek(0) != "}" {
                parser.expect(";")?;
            }
        }
    }
    Ok(())
}

/// The formula that TLSF gives the six sections, under its standard and its strict semantics:
///
/// ```text
/// INITIALLY -> (PRESET && (G REQUIRE && ASSUME -> G ASSERT && GUARANTEE))
/// INITIALLY -> (PRESET && (ASSERT W !REQUIRE) && (G REQUIRE && ASSUME -> GUARANTEE))
/// ```
fn meaning(graph: &mut Graph, items: &[Item], semantics: Semantics) -> Subformula {
    let initially = conjunction_of(graph, items, Section::Initially);
    let preset = conjunction_of(graph, items, Section::Preset);
    let require = conjunction_of(graph, items, Section::Require);
    let assert = conjunction_of(graph, items, Section::Assert);
    let assume = conjunction_of(graph, items, Section::Assume);
    let guarantee = conjunction_of(graph, items, Section::Guarantee);

    let always_require = graph.add(Node::Always(require));
    let always_assert = graph.add(Node::Always(assert));
    let require_fails = graph.not(require);
    let assert_while_required = graph.add(Node::Until {
        hold: assert,
        goal: require_fails,
        weak: true,
    });
    let assumed = and(graph, vec![always_require, assume]);
    let promised = if semantics == Semantics::Strict {
        let implication = graph.add(Node::Implies(assumed, guarantee));
        and(graph, vec![preset, assert_while_required, implication])
    } else {
        let guaranteed = and(graph, vec![always_assert, guarantee]);
        let implication = graph.add(Node::Implies(assumed, guaranteed));
        and(graph, vec![preset, implication])
    };
    graph.add(Node::Implies(initially, promised))
}

fn conjunction_of(graph: &mut Graph, items: &[Item], section: Section) -> Subformula {
    let of_section = items.iter().filter(|item| item.section == section);
    and(graph, of_section.map(|item| item.subformula).collect())
}

fn and(graph: &mut Graph, parts: Vec<Subformula>) -> Subformula {
    graph.add(Node::Join(Connective::And, parts))
}
