//! Basic TLSF, the format of the synthesis competition.

use super::document::{Declarations, located, shape};
use super::error::excerpt;
use super::formula::Spelling;
use super::names::{Names, Rules, is_identifier};
use super::syntax::{Mistake, Parser, TLSF};
use super::{Document, Export, ReadError, Source};
use crate::logic::{Formula, Graph, Kind, Literal, Ltl, Node, Rule, Shaper, Side, Spec, Term};

const RULES: Rules = Rules {
    legal: is_identifier,
    reserved: "X F G U W R Y H O S T true false otherwise _ NOT AND OR IMPLIES EQUIV EQ NEQ LE GE LEQ GEQ IN ELEM PLUS MINUS \
        MUL DIV MOD SIZE SIZEOF MIN MAX SUM PROD CAP CUP SETMINUS INFO GLOBAL MAIN INPUTS OUTPUTS INITIALLY PRESET REQUIRE \
        REQUIREMENTS ASSERT INVARIANTS ASSUME ASSUMPTIONS GUARANTEE GUARANTEES PARAMETERS DEFINITIONS TITLE DESCRIPTION \
        SEMANTICS TARGET TAGS enum",
    // syfco writes names in lower case on the way to most tools.
    fold_case: true,
    comment: "//",
};

/// The specification as a strict game.
///
/// Tools that read TLSF through syfco ignore `Strict`. So the file has the standard semantics, and says strictness
/// itself: PRESET holds the system's safety until the environment breaks its own.
pub fn write(spec: &Spec) -> Export {
    let names = Names::new(spec.signals(), &RULES);
    let literal = |literal: Literal| {
        if literal.next { format!("(X ({}))", names.signed(literal)) } else { names.signed(literal) }
    };
    let spelling = Spelling { constants: ["false", "true"], or: " || ", and: " && ", literal: &literal };
    let each = |side: Side, kind: Kind| -> Vec<String> {
        let written = spec.formulas(side, kind).map(|formula| spelling.write(formula));
        written.map(|text| if kind == Kind::Justice { format!("G (F ({text}))") } else { text }).collect()
    };
    let [required, asserted] = Side::ALL.map(|side| Formula::and(spec.formulas(side, Kind::Safety).cloned()));
    let mut preset = each(Side::Sys, Kind::Init);
    if asserted != Formula::Const(true) {
        preset.push(format!("({}) W ({})", spelling.write(&asserted), spelling.write(&!required)));
    }
    let sections = [
        ("INPUTS", names.of_side(Side::Env).to_vec()),
        ("OUTPUTS", names.of_side(Side::Sys).to_vec()),
        ("INITIALLY", each(Side::Env, Kind::Init)),
        ("PRESET", preset),
        ("REQUIRE", each(Side::Env, Kind::Safety)),
        ("ASSUME", each(Side::Env, Kind::Justice)),
        ("GUARANTEE", each(Side::Sys, Kind::Justice)),
    ];
    let mut text = HEAD.to_owned();
    for (section, items) in sections.iter().filter(|(_, items)| !items.is_empty()) {
        text +=
            &format!("  {section} {{\n{}  }}\n", items.iter().map(|item| format!("    {item};\n")).collect::<String>());
    }
    names.export(&(text + "}\n"))
}

const HEAD: &str = r#"INFO {
  TITLE: "Mined"
  DESCRIPTION: "A GR(1) specification; PRESET makes the game strict"
  SEMANTICS: Mealy
  TARGET: Mealy
}

MAIN {
"#;

/// The sections with formulas: their spellings, whose they are, and whether an implicit `G` stands before each item.
const SECTIONS: [(&str, Side, bool); 6] = [
    ("INITIALLY", Side::Env, false),
    ("PRESET", Side::Sys, false),
    ("REQUIRE REQUIREMENTS", Side::Env, true),
    ("ASSERT INVARIANTS", Side::Sys, true),
    ("ASSUME ASSUMPTIONS", Side::Env, false),
    ("GUARANTEE GUARANTEES", Side::Sys, false),
];

/// What the INFO section says.
#[derive(Default)]
struct Semantics<'a> {
    strict: bool,
    /// The word `Moore`, if it is there.
    moore: Option<&'a str>,
}

/// Reads basic TLSF.
pub(super) fn read(source: &Source) -> Result<Document, ReadError> {
    let (ltl, semantics) = parse(source).map_err(located(source, &TLSF))?;
    let spec = match semantics.moore {
        Some(at) => Err(source.error(
            source.line_of(at),
            "the semantics is Moore, and games here are Mealy",
            "convert it with `syfco -os mealy`",
        )),
        None => shape(source, &as_game(&ltl), &Kind::ALL),
    };
    Ok(Document { file: source.name().to_owned(), ltl, spec, plain: false, has_split: true })
}

/// The formula with each item `a W !r` made `G a` where r is the environment's safety: that is how strictness is spelt.
fn as_game(ltl: &Ltl) -> Ltl {
    let (mut shaper, mut game) = (Shaper::new(&ltl.graph), ltl.clone());
    let assumed = ltl
        .rules
        .iter()
        .filter(|rule| rule.side == Side::Env)
        .flat_map(|rule| shaper.conjuncts(Side::Env, rule.term, false));
    let required = Formula::and(assumed.flatten().filter(|c| c.kind == Kind::Safety).map(|c| c.formula)).simplified();
    for rule in game.rules.iter_mut().filter(|rule| rule.side == Side::Sys) {
        if let Node::Until { hold, goal, weak: true } = *ltl.graph.node(rule.term)
            && shaper.formula(goal, false, false).is_ok_and(|kept| kept.simplified() == required)
        {
            rule.term = game.graph.add(Node::Always(hold));
        }
    }
    game
}

fn info<'a>(parser: &mut Parser<'a>) -> Result<Semantics<'a>, Mistake<'a>> {
    let mut semantics = Semantics::default();
    parser.expect("INFO")?;
    parser.expect("{")?;
    while !parser.take("}") {
        let is_semantics = parser.peek(0) == "SEMANTICS";
        parser.expect("TITLE DESCRIPTION SEMANTICS TARGET TAGS")?;
        parser.expect(":")?;
        while !matches!((parser.peek(0), parser.peek(1)), ("}" | "", _) | (_, ":")) {
            match parser.peek(0) {
                "Strict" if is_semantics => semantics.strict = true,
                at @ "Moore" if is_semantics => semantics.moore = Some(at),
                "Mealy" | "," => {}
                other if is_semantics => {
                    return Err(parser.mistake(format!("the semantics {} is not supported", excerpt(other))));
                }
                _ => {}
            }
            parser.position += 1;
        }
    }
    Ok(semantics)
}

/// Runs `item` on each item of a section in braces. The `;` between them may be repeated, and the last may be missing.
fn items<'a>(
    parser: &mut Parser<'a>,
    mut item: impl FnMut(&mut Parser<'a>) -> Result<(), Mistake<'a>>,
) -> Result<(), Mistake<'a>> {
    parser.expect("{")?;
    while !parser.take("}") {
        if !parser.take(";") {
            item(parser)?;
            if parser.peek(0) != "}" {
                parser.expect(";")?;
            }
        }
    }
    Ok(())
}

fn parse(source: &Source) -> Result<(Ltl, Semantics<'_>), Mistake<'_>> {
    let mut parser = Parser::new(source.text(), &TLSF)?;
    let semantics = info(&mut parser)?;
    parser.expect("MAIN")?;
    parser.expect("{")?;
    // Signals may be declared after they are used, so the formulas are read in a second pass.
    let (mut declared, mut starts) = (Declarations::default(), Vec::new());
    while !parser.take("}") {
        if let Some(side) = Side::ALL.into_iter().find(|&side| parser.take(["INPUTS", "OUTPUTS"][side as usize])) {
            items(&mut parser, |parser| {
                let (name, width) = (parser.word()?, parser.index()?);
                declared.add(side, &name, width).map_err(|problem| parser.mistake(problem))
            })?;
        } else {
            let section = SECTIONS
                .iter()
                .position(|section| parser.take(section.0))
                .ok_or_else(|| parser.expected("a section"))?;
            starts.push((section, parser.position));
            while !parser.take("}") && !parser.peek(0).is_empty() {
                parser.position += 1;
            }
        }
    }
    parser.end()?;
    let (signals, mut rules, mut lines) = (declared.signals(), Vec::new(), source.line_counter());
    parser.declare(&signals);
    let mut sections: [Vec<Term>; 6] = Default::default();
    for (section, position) in starts {
        parser.position = position;
        items(&mut parser, |parser| {
            let (line, term, (_, side, always)) = (Some(lines(parser.peek(0))), parser.formula()?, SECTIONS[section]);
            sections[section].push(term);
            for part in parser.graph.conjuncts(term) {
                rules.push(Rule { side, line, term: if always { parser.graph.add(Node::Always(part)) } else { part } });
            }
            Ok(())
        })?;
    }
    let mut graph = parser.graph;
    let root = meaning(&mut graph, sections, semantics.strict);
    Ok((Ltl { signals, graph, rules, root }, semantics))
}

/// The formula that the standard gives the six sections.
fn meaning(graph: &mut Graph, sections: [Vec<Term>; 6], strict: bool) -> Term {
    let [initially, preset, require, assert, assume, guarantee] =
        sections.map(|items| graph.add(Node::Join(true, items)));
    let [required, asserted] = [require, assert].map(|term| graph.add(Node::Always(term)));
    let broken = graph.not(require);
    let meanwhile = graph.add(Node::Until { hold: assert, goal: broken, weak: true });
    let assumed = graph.add(Node::Join(true, vec![required, assume]));
    let guaranteed = graph.add(Node::Join(true, if strict { vec![guarantee] } else { vec![asserted, guarantee] }));
    let rest = graph.add(Node::Implies(assumed, guaranteed));
    let all = graph.add(Node::Join(true, if strict { vec![preset, meanwhile, rest] } else { vec![preset, rest] }));
    graph.add(Node::Implies(initially, all))
}
