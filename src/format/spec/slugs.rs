//! The `.slugsin` format of slugs: prefix formulas, one a line.

use super::document::{Declarations, Document, shape};
use super::names::{Export, Names, Rules};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::{ReadError, Source};
use crate::logic::{Connective, Formula, Graph, Kind, Ltl, Node, Rule, Side, Signal, Spec, Term};
use std::collections::HashMap;
use std::str::SplitWhitespace;

const RULES: Rules = Rules {
    // A name with `'` could be another one's next value, and `@` marks the bits of an integer.
    legal: |name| {
        name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_.[]".contains(c))
    },
    reserved: "",
    fold_case: false,
    comment: "#",
};

fn section(side: Side, kind: Kind) -> String {
    format!(
        "[{}_{}]",
        ["ENV", "SYS"][side as usize],
        ["INIT", "TRANS", "LIVENESS"][kind as usize]
    )
}

/// The specification as the strict game that slugs solves.
pub fn write(spec: &Spec) -> Export {
    let names = Names::new(spec.signals(), &RULES);
    let mut sections = Vec::new();
    for (header, side) in [("[INPUT]", Side::Env), ("[OUTPUT]", Side::Sys)] {
        sections.push(
            names
                .of_side(side)
                .iter()
                .fold(format!("{header}\n"), |text, name| text + name + "\n"),
        );
    }
    for side in Side::ALL {
        for kind in Kind::ALL {
            let lines = spec
                .formulas(side, kind)
                .map(|formula| prefix(formula, &names) + "\n");
            sections.push(format!(
                "{}\n{}",
                section(side, kind),
                lines.collect::<String>()
            ));
        }
    }
    names.export(&sections.join("\n"))
}

fn prefix(formula: &Formula, names: &Names) -> String {
    match (formula, formula.joined()) {
        (Formula::Lit(literal), _) => {
            let (sign, prime) = (
                if literal.positive { "" } else { "! " },
                if literal.next { "'" } else { "" },
            );
            format!("{sign}{}{prime}", names.of(literal.signal))
        }
        // Halving keeps the nesting, and so the recursion of a reader, shallow.
        (_, Some((connective, parts))) if parts.len() > 1 => {
            let half = |parts: &[Formula]| {
                prefix(&Formula::join(connective, parts.iter().cloned()), names)
            };
            let (left, right) = parts.split_at(parts.len() / 2);
            format!(
                "{} {} {}",
                if connective == Connective::And {
                    '&'
                } else {
                    '|'
                },
                half(left),
                half(right)
            )
        }
        (_, Some((_, [only]))) => prefix(only, names),
        _ => u8::from(formula.eval(&|_| true)).to_string(),
    }
}

const REMEDY: &str = "write one prefix formula a line, with blanks between its tokens: declared names, ! & | ^ 0 1, and $ ? for buffers";

/// Reads a `.slugsin` file. Its goals may read the next step, as slugs allows.
pub(in crate::format) fn read(source: &Source) -> Result<Document, ReadError> {
    let parts = Side::ALL
        .into_iter()
        .flat_map(|side| Kind::ALL.map(|kind| (section(side, kind), side, Some(kind))));
    let sections: Vec<_> = [
        ("[INPUT]".to_owned(), Side::Env, None),
        ("[OUTPUT]".to_owned(), Side::Sys, None),
    ]
    .into_iter()
    .chain(parts)
    .collect();
    let (mut declared, mut formulas, mut current) = (Declarations::default(), Vec::new(), None);
    for (line, text) in source
        .lines()
        .filter(|(_, text)| !text.is_empty() && !text.starts_with('#'))
    {
        if text.starts_with('[') || current.is_none() {
            let known = || {
                sections
                    .iter()
                    .map(|section| section.0.as_str())
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            let unknown = || {
                source.error(
                    line,
                    format!("{} is not a section header", excerpt(text)),
                    format!("use one of {}", known()),
                )
            };
            current = Some(
                sections
                    .iter()
                    .find(|section| section.0 == text)
                    .ok_or_else(unknown)?,
            );
        } else if let Some(&(_, side, Some(kind))) = current {
            formulas.push((line, side, kind, text));
        } else if text.contains(|c: char| c.is_whitespace() || c == '\'') || text.contains("...") {
            return Err(source.error(
                line,
                format!("{} is not a Boolean variable", excerpt(text)),
                "compile structured slugs to .slugsin first",
            ));
        } else if let Some(&(_, side, _)) = current {
            declared.add(side, text, None).map_err(|problem| {
                source.error(line, problem, "give each signal a name of its own")
            })?;
        }
    }
    let (signals, mut rules) = (declared.signals(), Vec::new());
    let mut reader = Reader {
        graph: Graph::default(),
        names: signals.by_name(),
        tokens: "".split_whitespace(),
    };
    for (line, side, kind, text) in formulas {
        reader.tokens = text.split_whitespace();
        let term = reader.formula(&[], 0).and_then(|term| {
            reader.tokens.next().map_or(Ok(term), |extra| {
                Err(format!("{} is left over", excerpt(extra)))
            })
        });
        let term = term.map_err(|problem| source.error(line, problem, REMEDY))?;
        rules.push(Rule {
            side,
            term: reader.graph.wrap(kind, term),
            line: Some(line),
        });
    }
    let graph = reader.graph;
    let ltl = Ltl::implication(signals, graph, rules);
    let spec = shape(source, &ltl, &[Kind::Init, Kind::Safety])?;
    Ok(Document::strict(source, ltl, spec, RULES.comment))
}

struct Reader<'a> {
    graph: Graph,
    names: HashMap<&'a str, Signal>,
    tokens: SplitWhitespace<'a>,
}

impl Reader<'_> {
    fn number(&mut self) -> Result<usize, String> {
        self.tokens
            .next()
            .and_then(|token| token.parse().ok())
            .ok_or_else(|| "`$` and `?` need a number".to_owned())
    }

    /// The formula at hand, given the entries so far of the innermost buffer.
    fn formula(&mut self, buffer: &[Term], depth: usize) -> Result<Term, String> {
        let token = self.tokens.next().ok_or("the formula ends too early")?;
        let node = match token {
            _ if depth > MAX_NESTING => return Err(too_deep()),
            "0" | "1" => Node::Const(token == "1"),
            "!" => Node::Not(self.formula(buffer, depth + 1)?),
            "^" => {
                let (a, b) = (
                    self.formula(buffer, depth + 1)?,
                    self.formula(buffer, depth + 1)?,
                );
                Node::Not(self.graph.add(Node::Iff(a, b)))
            }
            "&" | "|" => {
                // A run of one operator is one node, however long it is.
                let (mut parts, mut missing) = (Vec::new(), 2);
                while missing > 0 {
                    if self.tokens.clone().next() == Some(token) {
                        self.tokens.next();
                        missing += 1;
                    } else {
                        parts.push(self.formula(buffer, depth + 1)?);
                        missing -= 1;
                    }
                }
                Node::Join(
                    if token == "&" {
                        Connective::And
                    } else {
                        Connective::Or
                    },
                    parts,
                )
            }
            "?" => {
                return buffer
                    .get(self.number()?)
                    .copied()
                    .ok_or_else(|| "`?` names an entry that its buffer does not have yet".into());
            }
            "$" => {
                let mut entries = Vec::new();
                for _ in 0..self.number()? {
                    entries.push(self.formula(&entries, depth + 1)?);
                }
                return entries.pop().ok_or_else(|| "a buffer is empty".into());
            }
            _ => {
                let name = token.strip_suffix('\'').unwrap_or(token);
                let atom = Node::Atom(
                    *self
                        .names
                        .get(name)
                        .ok_or_else(|| format!("{} is not declared", excerpt(name)))?,
                );
                if name == token {
                    atom
                } else {
                    Node::Next(self.graph.add(atom))
                }
            }
        };
        let term = self.graph.add(node);
        if self.graph.height(term) > 3 * MAX_NESTING {
            Err(too_deep())
        } else {
            Ok(term)
        }
    }
}
