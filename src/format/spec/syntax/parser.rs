//! Reads formulas by precedence climbing, and gives the readers of whole files a cursor on the
//! tokens.

use super::language::{Binary, Grouping, Language, Unary, spells};
use super::lexer::{Mistake, NEGATING_SUFFIXES, is_in_name, tokens};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::spec::formula::unquote;
use crate::logic::{Connective, Graph, Node, Signal, Signals, Term};
use std::collections::HashMap;

type Parsed<'a, T> = Result<T, Mistake<'a>>;

/// What a name stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Signal(Signal),
    /// The formula that starts at this token, which has not been read yet.
    Defined(usize),
    Expanding,
    Expanded(Term),
}

/// The steps from now that an operator speaks of, both included.
#[derive(Clone, Copy)]
struct Window {
    first: usize,
    last: Option<usize>,
}

pub struct Parser<'a> {
    language: &'static Language,
    tokens: Vec<&'a str>,
    /// The token at hand.
    pub position: usize,
    pub graph: Graph,
    meanings: HashMap<String, Meaning>,
    /// If names need no declaration, those met so far.
    pub undeclared: Option<Vec<String>>,
    nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, language: &'static Language) -> Parsed<'a, Self> {
        let (graph, meanings) = (Graph::default(), HashMap::new());
        Ok(Parser {
            language,
            tokens: tokens(text, language)?,
            position: 0,
            graph,
            meanings,
            undeclared: None,
            nesting: 0,
        })
    }

    pub fn declare(&mut self, signals: &Signals) {
        self.meanings.extend(
            signals
                .by_name()
                .into_iter()
                .map(|(name, signal)| (name.to_owned(), Meaning::Signal(signal))),
        );
    }

    /// Makes `name` stand for the formula at the token `position`. False if it already stands for
    /// something.
    pub fn define(&mut self, name: String, position: usize) -> bool {
        self.meanings
            .insert(name, Meaning::Defined(position))
            .is_none()
    }

    /// The token `ahead` of the one at hand; empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    /// Moves past the token at hand if it is one of the blank-separated `spellings`.
    pub fn take(&mut self, spellings: &str) -> bool {
        let found = spells(spellings, self.peek(0));
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, spellings: &str) -> Parsed<'a, ()> {
        if self.take(spellings) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", spellings.replace(' ', "` or `"))))
        }
    }

    pub fn end(&self) -> Parsed<'a, ()> {
        if self.peek(0).is_empty() {
            Ok(())
        } else {
            Err(self.expected("an operator or the end"))
        }
    }

    pub fn mistake(&self, problem: impl ToString) -> Mistake<'a> {
        Mistake {
            at: self.peek(0),
            problem: problem.to_string(),
        }
    }

    pub fn expected(&self, what: &str) -> Mistake<'a> {
        self.mistake(match (self.peek(0), self.refusal()) {
            (token, Some(construct)) => format!("`{token}` is {construct}, which is not supported"),
            ("", _) => format!("expected {what}, found the end"),
            (token, _) => format!("expected {what}, found {}", excerpt(token)),
        })
    }

    fn refusal(&self) -> Option<&'static str> {
        self.language
            .refused
            .iter()
            .find(|(spellings, _)| spells(spellings, self.peek(0)))
            .map(|&(_, construct)| construct)
    }

    pub fn number(&mut self) -> Parsed<'a, usize> {
        let number = self
            .peek(0)
            .parse()
            .map_err(|_| self.expected("a number"))?;
        self.position += 1;
        Ok(number)
    }

    /// The number in `[n]`, if that is at hand.
    pub fn index(&mut self) -> Parsed<'a, Option<usize>> {
        self.take("[")
            .then(|| {
                self.number()
                    .and_then(|number| self.expect("]").map(|()| number))
            })
            .transpose()
    }

    /// A name, plain or quoted.
    pub fn word(&mut self) -> Parsed<'a, String> {
        let token = self.peek(0);
        let starts_name = |c: char| is_in_name(c, self.language) && !c.is_ascii_digit();
        let word = match unquote(token) {
            Some((name, _)) => name,
            // Spectra writes `^` before a name that is also a keyword.
            None if token.starts_with(starts_name)
                && self.refusal().is_none()
                && self.binary().is_none() =>
            {
                token.trim_start_matches('^').to_owned()
            }
            None => return Err(self.expected("a name")),
        };
        self.position += 1;
        Ok(word)
    }

    pub fn formula(&mut self) -> Parsed<'a, Term> {
        self.above(0)
    }

    /// Turns to another text, which has to be one formula. The names and the graph stay.
    pub fn whole(&mut self, text: &'a str) -> Parsed<'a, Term> {
        (self.tokens, self.position) = (tokens(text, self.language)?, 0);
        self.formula().and_then(|term| self.end().map(|()| term))
    }

    fn binary(&self) -> Option<(usize, Grouping, Binary)> {
        self.language
            .levels
            .iter()
            .enumerate()
            .find_map(|(level, &(grouping, operators))| {
                Some((
                    level,
                    grouping,
                    operators
                        .iter()
                        .find(|(spellings, _)| spells(spellings, self.peek(0)))?
                        .1,
                ))
            })
    }

    /// A formula whose operators are all at the level `loosest` or tighter.
    fn above(&mut self, loosest: usize) -> Parsed<'a, Term> {
        let mut left = self.operand()?;
        while let Some((level, grouping, operator)) =
            self.binary().filter(|&(level, ..)| level >= loosest)
        {
            let mut parts = vec![left];
            // A run of `&` or of `|` is one node, however long it is.
            while parts.len() == 1
                || matches!(operator, Binary::And | Binary::Or)
                    && self.binary().is_some_and(|next| next.2 == operator)
            {
                self.position += 1;
                parts.push(if grouping == Grouping::Left {
                    self.above(level + 1)?
                } else {
                    self.nested(|parser| parser.above(level))?
                });
            }
            left = join(&mut self.graph, operator, parts);
            self.check_height(left)?;
        }
        Ok(left)
    }

    fn too_deep(&self) -> Mistake<'a> {
        self.mistake(too_deep())
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed<'a, Term>) -> Parsed<'a, Term> {
        self.nesting += 1;
        let term = if self.nesting > MAX_NESTING {
            Err(self.too_deep())
        } else {
            read(self)
        }?;
        self.nesting -= 1;
        Ok(term)
    }

    /// One level of the text makes at most three of the graph.
    fn check_height(&self, term: Term) -> Parsed<'a, ()> {
        if self.graph.height(term) > 3 * MAX_NESTING + 3 {
            Err(self.too_deep())
        } else {
            Ok(())
        }
    }

    fn operand(&mut self) -> Parsed<'a, Term> {
        let mut prefixes = Vec::new();
        while let Some(&(_, operator)) = self
            .language
            .unary
            .iter()
            .find(|(spellings, _)| spells(spellings, self.peek(0)))
        {
            self.position += 1;
            prefixes.push((
                operator,
                if operator == Unary::Not {
                    None
                } else {
                    self.window(operator)?
                },
            ));
        }
        let mut term = self.primary()?;
        if self.language.has_shorthands && !self.take("=1") && self.take(NEGATING_SUFFIXES) {
            term = self.graph.not(term);
        }
        for (operator, window) in prefixes.into_iter().rev() {
            term = apply(&mut self.graph, operator, window, term);
            self.check_height(term)?;
        }
        Ok(term)
    }

    /// The steps in `X[n]`, `G[i:j]` or `F[i:j]`, if they are at hand.
    fn window(&mut self, operator: Unary) -> Parsed<'a, Option<Window>> {
        if !self.take("[") {
            return Ok(None);
        }
        let first = if operator == Unary::Next && self.peek(0) == "!" {
            1
        } else {
            self.number()?
        };
        let last = if operator == Unary::Next {
            Some(first)
        } else {
            self.window_end()?
        };
        // Spot's mark for a strong next, which on infinite runs is the ordinary one.
        self.take("!");
        if last.unwrap_or(first) > MAX_NESTING {
            return Err(self.too_deep());
        } else if let Some(last) = last.filter(|&last| first > last) {
            return Err(self.mistake(format!("the range from {first} to {last} is empty")));
        }
        self.expect("]").map(|()| Some(Window { first, last }))
    }

    fn window_end(&mut self) -> Parsed<'a, Option<usize>> {
        self.expect(": .. , to")?;
        if self.take("$") || ["]", "!"].contains(&self.peek(0)) {
            Ok(None)
        } else {
            self.number().map(Some)
        }
    }

    /// The constant at hand, if there is one.
    fn constant(&mut self) -> Option<bool> {
        let token = if self.language.has_shorthands {
            self.peek(0).to_ascii_lowercase()
        } else {
            self.peek(0).into()
        };
        let value = self
            .language
            .constants
            .iter()
            .position(|spellings| spells(spellings, &token))?
            == 1;
        self.position += 1;
        Some(value)
    }

    fn primary(&mut self) -> Parsed<'a, Term> {
        if self.take("(") {
            return self
                .nested(Self::formula)
                .and_then(|term| self.expect(")").map(|()| term));
        } else if let Some(value) = self.constant() {
            return Ok(self.graph.add(Node::Const(value)));
        }
        let (at, word) = (
            self.peek(0),
            self.word().map_err(|_| self.expected("a name or `(`"))?,
        );
        let name = self
            .index()?
            .map_or(word.clone(), |index| format!("{word}[{index}]"));
        let mistake = |problem: &str| Mistake {
            at,
            problem: format!("{} {problem}", excerpt(&name)),
        };
        let called = self.peek(0) == "(";
        let meaning = match (self.meanings.get(&name).copied(), &mut self.undeclared) {
            (Some(Meaning::Signal(signal)), _) => return Ok(self.graph.add(Node::Atom(signal))),
            (Some(Meaning::Expanded(term)), _) => return Ok(term),
            (Some(Meaning::Expanding), _) => return Err(mistake("is defined in terms of itself")),
            (Some(Meaning::Defined(position)), _) => position,
            (None, Some(names)) => {
                let signal = Signal::new(names.len());
                names.push(name.clone());
                self.meanings.insert(name, Meaning::Signal(signal));
                return Ok(self.graph.add(Node::Atom(signal)));
            }
            (None, None) if called => {
                return Err(mistake(
                    "is not declared; functions and patterns are not supported",
                ));
            }
            (None, None) => return Err(mistake("is not declared")),
        };
        self.meanings.insert(name.clone(), Meaning::Expanding);
        let back = std::mem::replace(&mut self.position, meaning);
        let term = self
            .nested(Self::formula)
            .and_then(|term| self.expect(";").map(|()| term))?;
        self.position = back;
        self.meanings.insert(name, Meaning::Expanded(term));
        Ok(term)
    }

    /// A formula in the prefix form of Flie and ATLAS, such as `G(->(x0,F(x1)))`.
    pub fn prefix_formula(&mut self) -> Parsed<'a, Term> {
        let unary = self
            .language
            .unary
            .iter()
            .find(|(spellings, _)| spells(spellings, self.peek(0)))
            .map(|&(_, operator)| operator);
        let binary = self.binary().map(|(.., operator)| operator);
        if unary.is_none() && binary.is_none() {
            return self.primary();
        }
        self.position += 1;
        let mut parts = Vec::new();
        for before in ["(", ","]
            .into_iter()
            .take(1 + usize::from(binary.is_some()))
        {
            parts.push(
                self.expect(before)
                    .and_then(|()| self.nested(Self::prefix_formula))?,
            );
        }
        self.expect(")")?;
        Ok(match binary {
            Some(operator) => join(&mut self.graph, operator, parts),
            None => apply(&mut self.graph, unary.unwrap_or(Unary::Not), None, parts[0]),
        })
    }
}

fn join(graph: &mut Graph, operator: Binary, parts: Vec<Term>) -> Term {
    let (a, b) = (parts[0], parts[1]);
    let (node, negated) = match operator {
        Binary::And => (Node::Join(Connective::And, parts), false),
        Binary::Or => (Node::Join(Connective::Or, parts), false),
        Binary::Implies => (Node::Implies(a, b), false),
        Binary::Iff | Binary::Xor => (Node::Iff(a, b), operator == Binary::Xor),
        Binary::Until | Binary::WeakUntil => (
            Node::Until {
                hold: a,
                goal: b,
                weak: operator == Binary::WeakUntil,
            },
            false,
        ),
        Binary::Release | Binary::StrongRelease => (
            Node::Until {
                hold: graph.not(a),
                goal: graph.not(b),
                weak: operator == Binary::StrongRelease,
            },
            true,
        ),
    };
    let term = graph.add(node);
    if negated { graph.not(term) } else { term }
}

fn apply(graph: &mut Graph, operator: Unary, window: Option<Window>, term: Term) -> Term {
    match (operator, window) {
        (Unary::Not, _) => graph.not(term),
        (Unary::Next, None) => graph.add(Node::Next(term)),
        (Unary::Always, None) => graph.add(Node::Always(term)),
        (Unary::Eventually, None) => graph.eventually(term),
        (_, Some(Window { first, last: None })) => {
            let unbounded = apply(graph, operator, None, term);
            apply(
                graph,
                Unary::Next,
                Some(Window {
                    first,
                    last: Some(first),
                }),
                unbounded,
            )
        }
        (
            _,
            Some(Window {
                first,
                last: Some(last),
            }),
        ) => {
            let mut shifted = vec![term];
            (0..last).for_each(|step| shifted.push(graph.add(Node::Next(shifted[step]))));
            let connective = if operator == Unary::Eventually {
                Connective::Or
            } else {
                Connective::And
            };
            graph.add(Node::Join(connective, shifted.split_off(first)))
        }
    }
}
