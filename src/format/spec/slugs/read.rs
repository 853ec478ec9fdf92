//! Reads `.slugsin` files.
//!
//! The sections may come in any order, so the formulas are parsed once all signals are known. A
//! *buffer* `$ n` is followed by n formulas and stands for the last. Within it, `? i` stands for
//! its formula number i, from 0.

use super::sections::{Line, lines};
use super::{NAME_RULES, Section};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::spec::declarations::Declarations;
use crate::format::spec::document::Document;
use crate::format::spec::shape::spec_of_rules;
use crate::format::{ReadError, Source};
use crate::logic::{Connective, Graph, Kind, Ltl, Node, Rule, Side, Signal, Signals, Subformula};
use std::collections::HashMap;
use std::str::SplitWhitespace;

/// The remedy for a formula that cannot be read.
const FORMULA_REMEDY: &str = "write one prefix formula a line, with blanks between its tokens: \
    declared names, ! & | ^ 0 1, and $ ? for buffers";

/// How high the graph of a formula may be. Buffers make it higher than the text nests, and the
/// passes that follow recurse on it. The infix languages allow about as much.
const MAX_HEIGHT: usize = 3 * MAX_NESTING;

/// Reads a `.slugsin` file. Its goals may read the next step, as slugs allows.
pub fn read(source: &Source) -> Result<Document, ReadError> {
    let Outline { signals, formulas } = outline(source)?;
    let mut parser = PrefixParser {
        graph: Graph::default(),
        signals: signals.by_name(),
        tokens: "".split_whitespace(),
    };
    let mut rules = Vec::new();
    for formula in formulas {
        let subformula = parser
            .formula_of(formula.text)
            .map_err(|problem| source.error(formula.line, problem, FORMULA_REMEDY))?;
        rules.push(Rule {
            side: formula.side,
            subformula: parser.graph.wrap(formula.kind, subformula),
            line: Some(formula.line),
        });
    }
    let graph = parser.graph;
    let ltl = Ltl::implication(signals, graph, rules);
    let spec = spec_of_rules(source, &ltl, &[Kind::Init, Kind::Safety])?;
    Ok(Document::strict(source, ltl, spec, NAME_RULES.comment))
}

/// A file whose formulas are not parsed yet.
struct Outline<'a> {
    signals: Signals,
    formulas: Vec<FormulaLine<'a>>,
}

struct FormulaLine<'a> {
    line: usize,
    side: Side,
    kind: Kind,
    text: &'a str,
}

fn outline(source: &Source) -> Result<Outline<'_>, ReadError> {
    let mut declared = Declarations::default();
    let mut formulas = Vec::new();
    for Line {
        number: line,
        section,
        text,
    } in lines(source)?
    {
        match section {
            Section::Signals(side) => {
                check_boolean(source, line, text)?;
                declared.add(side, text, None).map_err(|problem| {
                    source.error(line, problem, "give each signal a name of its own")
                })?;
            }
            Section::Formulas(side, kind) => formulas.push(FormulaLine {
                line,
                side,
                kind,
                text,
            }),
        }
    }
    Ok(Outline {
        signals: declared.into_signals(),
        formulas,
    })
}

/// Refuses a declaration that is more than a name, such as `level: 0...3` of structured slugs.
fn check_boolean(source: &Source, line: usize, text: &str) -> Result<(), ReadError> {
    if text.contains(|c: char| c.is_whitespace() || c == '\'') || text.contains("...") {
        return Err(source.error(
            line,
            format!("{} is not a Boolean variable", excerpt(text)),
            "if this is structured slugs, end the file's name in .structuredslugs",
        ));
    }
    Ok(())
}

/// Parses formulas into one graph. Its methods fail with the problem.
struct PrefixParser<'a> {
    graph: Graph,
    signals: HashMap<&'a str, Signal>,
    /// What is left of the line at hand.
    tokens: SplitWhitespace<'a>,
}

impl<'a> PrefixParser<'a> {
    /// Reads a line, which has to be one formula.
    fn formula_of(&mut self, line: &'a str) -> Result<Subformula, String> {
        self.tokens = line.split_whitespace();
        let subformula = self.formula(&[], 0)?;
        match self.tokens.next() {
            Some(extra) => Err(format!("{} is left over", excerpt(extra))),
            None => Ok(subformula),
        }
    }

    /// The formula at hand, given the entries so far of the innermost buffer.
    fn formula(&mut self, buffer: &[Subformula], depth: usize) -> Result<Subformula, String> {
        let token = self.tokens.next().ok_or("the formula ends too early")?;
        if depth > MAX_NESTING {
            return Err(too_deep());
        }
        let deeper = depth + 1;
        let node = match token {
            "0" => Node::Const(false),
            "1" => Node::Const(true),
            "!" => Node::Not(self.formula(buffer, deeper)?),
            "^" => {
                let left = self.formula(buffer, deeper)?;
                let right = self.formula(buffer, deeper)?;
                Node::Not(self.graph.add(Node::Iff(left, right)))
            }
            "&" => Node::Join(Connective::And, self.operands(token, buffer, deeper)?),
            "|" => Node::Join(Connective::Or, self.operands(token, buffer, deeper)?),
            "$" => return self.buffer(deeper),
            "?" => return self.entry_of(buffer),
            _ => self.variable(token)?,
        };
        let subformula = self.graph.add(node);
        if self.graph.height(subformula) > MAX_HEIGHT {
            return Err(too_deep());
        }
        Ok(subformula)
    }

    /// The operands after `operator`. A run of one operator is one node, however long it is.
    fn operands(
        &mut self,
        operator: &str,
        buffer: &[Subformula],
        depth: usize,
    ) -> Result<Vec<Subformula>, String> {
        let mut operands = Vec::new();
        let mut missing = 2;
        while missing > 0 {
            if self.tokens.clone().next() == Some(operator) {
                // It stands for one operand, and needs two.
                self.tokens.next();
                missing += 1;
            } else {
                operands.push(self.formula(buffer, depth)?);
                missing -= 1;
            }
        }
        Ok(operands)
    }

    /// The last entry of the buffer after `$`.
    fn buffer(&mut self, depth: usize) -> Result<Subformula, String> {
        let mut entries = Vec::new();
        for _ in 0..self.number()? {
            entries.push(self.formula(&entries, depth)?);
        }
        entries.pop().ok_or_else(|| "a buffer is empty".into())
    }

    /// The entry that the number after `?` names.
    fn entry_of(&mut self, buffer: &[Subformula]) -> Result<Subformula, String> {
        let entry = buffer.get(self.number()?).copied();
        entry.ok_or_else(|| "`?` names an entry that its buffer does not have yet".into())
    }

    fn number(&mut self) -> Result<usize, String> {
        self.tokens
            .next()
            .and_then(|token| token.parse().ok())
            .ok_or_else(|| "`$` and `?` need a number".to_owned())
    }

    /// A signal, or with `'` after its name its next value.
    fn variable(&mut self, token: &str) -> Result<Node, String> {
        let name = token.strip_suffix('\'').unwrap_or(token);
        let Some(&signal) = self.signals.get(name) else {
            return Err(format!("{} is not declared", excerpt(name)));
        };
        if name == token {
            Ok(Node::Atom(signal))
        } else {
            Ok(Node::Next(self.graph.add(Node::Atom(signal))))
        }
    }
}
