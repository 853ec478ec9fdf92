//! Basic TLSF, the format of the synthesis competition.

use super::document::{Declarations, Document, Played, conjuncts_of_formula, located};
use super::formula::Spelling;
use super::names::{Export, Names, Rules, former_names, is_identifier};
use super::syntax::{Mistake, Parser, TLSF};
use crate::format::error::excerpt;
use crate::format::{ReadError, Source};
use crate::logic::{
    Conjunct, Connective, Graph, Kind, Literal, Ltl, Node, Objective, Obligation, Rule, Semantics,
    Side, Spec, Term,
};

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
/// Tools that read TLSF through syfco ignore `Strict`. So the file has the standard semantics, and
/// says strictness itself: PRESET holds the system's safety until the environment breaks its own.
pub fn write(spec: &Spec) -> Export {
    write_objective(&Objective::new(spec, Semantics::Strict))
}

/// The formula of an objective, under TLSF's standard semantics.
///
/// The init assumptions that all obligations share go into INITIALLY. The innermost obligation goes
/// into the sections of assumptions and guarantees, and the others into PRESET.
pub fn write_objective(objective: &Objective) -> Export {
    let names = Names::new(objective.spec().signals(), &RULES);
    let literal = |literal: Literal| {
        if literal.next {
            format!("(X ({}))", names.signed(literal))
        } else {
            names.signed(literal)
        }
    };
    let spelling = Spelling {
        constants: ["false", "true"],
        or: " || ",
        and: " && ",
        literal: &literal,
    };
    let items = |conjuncts: &[Conjunct], kinds: &[Kind]| -> Vec<String> {
        let item = |conjunct: &Conjunct| match conjunct.kind {
            Kind::Justice => format!("G (F ({}))", spelling.write(&conjunct.formula)),
            Kind::Init | Kind::Safety => spelling.write(&conjunct.formula),
        };
        conjuncts
            .iter()
            .filter(|conjunct| kinds.contains(&conjunct.kind))
            .map(item)
            .collect()
    };

    let mut outer = objective.obligations().to_vec();
    let mut initially = outer
        .first()
        .map_or(Vec::new(), |first| first.assumptions.clone());
    initially.retain(|own| {
        own.kind == Kind::Init && outer.iter().all(|other| other.assumptions.contains(own))
    });
    outer.iter_mut().for_each(|obligation| {
        obligation
            .assumptions
            .retain(|own| !initially.contains(own))
    });
    let inner = outer
        .pop_if(|last| last.as_long_as.is_none())
        .unwrap_or(Obligation::new(Vec::new(), Vec::new()));
    let mut preset = Vec::new();
    for obligation in outer
        .iter()
        .filter(|obligation| !obligation.guarantees.is_empty())
    {
        let is_init = obligation
            .guarantees
            .iter()
            .all(|guarantee| guarantee.kind == Kind::Init);
        match obligation.assumptions[..] {
            [] if is_init => preset.extend(items(&obligation.guarantees, &[Kind::Init])),
            [] => preset.push(spelling.guarantees(obligation)),
            _ => preset.push(spelling.obligation(obligation)),
        }
    }

    let sections = [
        ("INPUTS", names.of_side(Side::Env).to_vec()),
        ("OUTPUTS", names.of_side(Side::Sys).to_vec()),
        ("INITIALLY", items(&initially, &[Kind::Init])),
        ("PRESET", preset),
        ("REQUIRE", items(&inner.assumptions, &[Kind::Safety])),
        ("ASSERT", items(&inner.guarantees, &[Kind::Safety])),
        (
            "ASSUME",
            items(&inner.assumptions, &[Kind::Init, Kind::Justice]),
        ),
        (
            "GUARANTEE",
            items(&inner.guarantees, &[Kind::Init, Kind::Justice]),
        ),
    ];
    let mut text = head(objective);
    for (section, items) in sections.iter().filter(|(_, items)| !items.is_empty()) {
        text += &format!(
            "  {section} {{\n{}  }}\n",
            items
                .iter()
                .map(|item| format!("    {item};\n"))
                .collect::<String>()
        );
    }
    names.export(&(text + "}\n"))
}

fn head(objective: &Objective) -> String {
    let is_strict = objective
        .obligations()
        .iter()
        .any(|obligation| obligation.as_long_as.is_some());
    let strictness = if is_strict {
        "; PRESET makes the game strict"
    } else {
        ""
    };
    format!(
        r#"INFO {{
  TITLE: "Mined"
  DESCRIPTION: "A GR(1) specification{strictness}"
  SEMANTICS: Mealy
  TARGET: Mealy
}}

MAIN {{
"#
    )
}

/// The sections with formulas: their spellings, whose they are, and whether an implicit `G` stands
/// before each item.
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
struct Info<'a> {
    strict: bool,
    /// The word `Moore`, if it is there.
    moore: Option<&'a str>,
}

/// Reads basic TLSF.
pub(in crate::format) fn read(source: &Source) -> Result<Document, ReadError> {
    let (ltl, info) = parse(source).map_err(located(source, &TLSF))?;
    let (spec, game) = match info.moore {
        Some(at) => {
            let problem = "the semantics is Moore, and games here are Mealy";
            let error = source.error(
                source.line_of(at),
                problem,
                "convert it with `syfco -os mealy`",
            );
            (Err(error.clone()), Played::Not(error))
        }
        None if info.strict => (
            conjuncts_of_formula(source, &ltl),
            Played::AsFormula(Semantics::Strict),
        ),
        None => (
            conjuncts_of_formula(source, &ltl),
            Played::AsFormula(Semantics::Implication),
        ),
    };
    let former_names = former_names(source, ltl.signals(), RULES.comment);
    Ok(Document {
        file: source.name().to_owned(),
        ltl,
        spec,
        plain: false,
        has_split: true,
        game,
        former_names,
    })
}

fn info<'a>(parser: &mut Parser<'a>) -> Result<Info<'a>, Mistake<'a>> {
    let mut semantics = Info::default();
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
                    return Err(parser
                        .mistake(format!("the semantics {} is not supported", excerpt(other))));
                }
                _ => {}
            }
            parser.position += 1;
        }
    }
    Ok(semantics)
}

/// Passes over a GLOBAL section that defines nothing.
fn global<'a>(parser: &mut Parser<'a>) -> Result<(), Mistake<'a>> {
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

/// Runs `item` on each item of a section in braces. The `;` between them may be repeated, and the
/// last may be missing.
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

fn parse(source: &Source) -> Result<(Ltl, Info<'_>), Mistake<'_>> {
    let mut parser = Parser::new(source.text(), &TLSF)?;
    let semantics = info(&mut parser)?;
    global(&mut parser)?;
    parser.expect("MAIN")?;
    parser.expect("{")?;
    // Signals may be declared after they are used, so the formulas are read in a second pass.
    let (mut declared, mut starts) = (Declarations::default(), Vec::new());
    while !parser.take("}") {
        if let Some(side) = Side::ALL
            .into_iter()
            .find(|&side| parser.take(["INPUTS", "OUTPUTS"][side as usize]))
        {
            items(&mut parser, |parser| {
                let (name, width) = (parser.word()?, parser.index()?);
                declared
                    .add(side, &name, width)
                    .map_err(|problem| parser.mistake(problem))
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
            let (line, term, (_, side, always)) = (
                Some(lines(parser.peek(0))),
                parser.formula()?,
                SECTIONS[section],
            );
            sections[section].push(term);
            for part in parser.graph.conjuncts(term) {
                rules.push(Rule {
                    side,
                    line,
                    term: if always {
                        parser.graph.add(Node::Always(part))
                    } else {
                        part
                    },
                });
            }
            Ok(())
        })?;
    }
    let mut graph = parser.graph;
    let root = meaning(&mut graph, sections, semantics.strict);
    Ok((
        Ltl {
            signals,
            graph,
            rules,
            root,
        },
        semantics,
    ))
}

/// The formula that the standard gives the six sections.
fn meaning(graph: &mut Graph, sections: [Vec<Term>; 6], strict: bool) -> Term {
    let [initially, preset, require, assert, assume, guarantee] =
        sections.map(|items| graph.add(Node::Join(Connective::And, items)));
    let [required, asserted] = [require, assert].map(|term| graph.add(Node::Always(term)));
    let broken = graph.not(require);
    let meanwhile = graph.add(Node::Until {
        hold: assert,
        goal: broken,
        weak: true,
    });
    let assumed = graph.add(Node::Join(Connective::And, vec![required, assume]));
    let guaranteed = graph.add(Node::Join(
        Connective::And,
        if strict {
            vec![guarantee]
        } else {
            vec![asserted, guarantee]
        },
    ));
    let rest = graph.add(Node::Implies(assumed, guaranteed));
    let all = graph.add(Node::Join(
        Connective::And,
        if strict {
            vec![preset, meanwhile, rest]
        } else {
            vec![preset, rest]
        },
    ));
    graph.add(Node::Implies(initially, all))
}
