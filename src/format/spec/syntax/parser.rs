//! A cursor on the tokens of a text, with the names and the formulas that have been read so far.
//!
//! The readers of whole files move it over their keywords and declarations, and leave formulas to
//! the methods in `grammar`. Past the end of the text, the token at hand is the empty one.

use super::language::{Language, spells};
use super::lexer::{is_in_name, tokens};
use super::mistake::{Mistake, Parsed};
use crate::format::error::excerpt;
use crate::format::spec::formula::unquote;
use crate::logic::{Graph, Signal, Signals};
use std::collections::HashMap;

pub struct Parser<'a> {
    pub(super) language: &'static Language,
    tokens: Vec<&'a str>,
    /// The position of the token at hand.
    pub position: usize,
    pub graph: Graph,
    /// The signal that each name stands for.
    pub(super) signals: HashMap<String, Signal>,
    /// If names need no declaration, those met so far.
    pub undeclared: Option<Vec<String>>,
    /// How many formulas are open around the token at hand.
    pub(super) nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, language: &'static Language) -> Parsed<'a, Self> {
        Ok(Parser {
            language,
            tokens: tokens(text, language)?,
            position: 0,
            graph: Graph::default(),
            signals: HashMap::new(),
            undeclared: None,
            nesting: 0,
        })
    }

    /// Turns to the start of another text. The names and the graph stay.
    pub(super) fn turn_to(&mut self, text: &'a str) -> Parsed<'a, ()> {
        self.tokens = tokens(text, self.language)?;
        self.position = 0;
        Ok(())
    }

    /// Makes the names of `signals` stand for them.
    pub fn declare(&mut self, signals: &Signals) {
        for (name, signal) in signals.by_name() {
            self.signals.insert(name.to_owned(), signal);
        }
    }

    /// The token `ahead` of the one at hand; empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn is_at_end(&self) -> bool {
        self.peek(0).is_empty()
    }

    /// Moves past the token at hand.
    pub fn advance(&mut self) {
        self.position += 1;
    }

    /// Moves past the token at hand if it is one of the blank-separated `spellings`.
    pub fn take(&mut self, spellings: &str) -> bool {
        let found = spells(spellings, self.peek(0));
        if found {
            self.advance();
        }
        found
    }

    /// [`Parser::take`], where any other token is a mistake.
    pub fn expect(&mut self, spellings: &str) -> Parsed<'a, ()> {
        if self.take(spellings) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", spellings.replace(' ', "` or `"))))
        }
    }

    /// Expects the end of the text.
    pub fn end(&self) -> Parsed<'a, ()> {
        if self.is_at_end() {
            Ok(())
        } else {
            Err(self.expected("an operator or the end"))
        }
    }

    /// A mistake at the token at hand.
    pub fn mistake(&self, problem: impl ToString) -> Mistake<'a> {
        Mistake {
            at: self.peek(0),
            problem: problem.to_string(),
        }
    }

    /// The mistake that the token at hand is not `what`. If it belongs to a construct that we do
    /// not read, that is said in its place.
    pub fn expected(&self, what: &str) -> Mistake<'a> {
        let token = self.peek(0);
        let problem = if let Some(construct) = self.language.refused_construct(token) {
            format!("`{token}` is {construct}, which is not supported")
        } else if self.is_at_end() {
            format!("expected {what}, found the end")
        } else {
            format!("expected {what}, found {}", excerpt(token))
        };
        self.mistake(problem)
    }

    pub(super) fn number(&mut self) -> Parsed<'a, usize> {
        let Ok(number) = self.peek(0).parse() else {
            return Err(self.expected("a number"));
        };
        self.advance();
        Ok(number)
    }

    /// The number in `[n]`, if that is at hand.
    pub fn index(&mut self) -> Parsed<'a, Option<usize>> {
        if !self.take("[") {
            return Ok(None);
        }
        let number = self.number()?;
        self.expect("]")?;
        Ok(Some(number))
    }

    /// A name, plain or quoted.
    pub fn word(&mut self) -> Parsed<'a, String> {
        let token = self.peek(0);
        let word = match unquote(token) {
            Some((name, _)) => name,
            // Spectra writes `^` before a name that is also a keyword.
            None if self.is_plain_name(token) => token.trim_start_matches('^').to_owned(),
            None => return Err(self.expected("a name")),
        };
        self.advance();
        Ok(word)
    }

    fn is_plain_name(&self, token: &str) -> bool {
        token.starts_with(|c: char| is_in_name(c, self.language) && !c.is_ascii_digit())
            && self.language.refused_construct(token).is_none()
            && self.language.infix(token).is_none()
    }
}
