//! Formulas as text: `!`, `&`, `|`, `X(name)`, `true`, `false` and parentheses.

use super::error::excerpt;
use super::limits::MAX_NESTING;
use crate::logic::{Formula, Literal, Signal, Signals};
use std::collections::HashMap;

/// `name` in double quotes, with `"` and `\` escaped.
pub(super) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The quoted name at the start of `text`, and what follows it.
pub(super) fn unquote(text: &str) -> Option<(String, &str)> {
    let (mut name, mut chars) = (String::new(), text.strip_prefix('"')?.chars());
    loop {
        match chars.next()? {
            '"' => return Some((name, chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => name.push(chars.next()?),
            other => name.push(other),
        }
    }
}

/// The length of the identifier, with an optional `[n]`, at the start of `text`.
fn identifier(text: &str, is_letter: fn(char) -> bool) -> usize {
    let word = text.find(|c: char| !is_letter(c) && c != '_').unwrap_or(text.len());
    let index = text[word..].strip_prefix('[').and_then(|rest| rest.split_once(']'));
    match index {
        _ if word == 0 || text.starts_with(|c: char| c.is_ascii_digit()) => 0,
        Some((digits, _)) if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) => {
            word + digits.len() + 2
        }
        _ => word,
    }
}

/// A signal's name, quoted unless it is an identifier that no reader takes for an operator.
pub(super) fn name(name: &str) -> String {
    let word = name.split('[').next().unwrap_or(name);
    let operator = word.bytes().all(|byte| b"FGX".contains(&byte))
        || ["U", "W", "R", "M", "V", "xor"].contains(&word)
        || ["true", "false"].iter().any(|constant| word.eq_ignore_ascii_case(constant));
    if operator || identifier(name, |c| c.is_ascii_alphanumeric()) < name.len() { quote(name) } else { name.to_owned() }
}

/// How one language spells a formula.
pub(super) struct Spelling<'a> {
    pub constants: [&'a str; 2],
    pub or: &'a str,
    pub and: &'a str,
    pub literal: &'a dyn Fn(Literal) -> String,
}

impl Spelling<'_> {
    /// The formula, with every nested conjunction or disjunction in parentheses.
    pub fn write(&self, formula: &Formula) -> String {
        let part =
            |part: &Formula| if part.joined().is_some() { format!("({})", self.write(part)) } else { self.write(part) };
        match formula {
            Formula::Const(value) => self.constants[usize::from(*value)].to_owned(),
            Formula::Lit(literal) => (self.literal)(*literal),
            Formula::And(parts) | Formula::Or(parts) if parts.is_empty() => self.write(&formula.simplified()),
            Formula::And(parts) => parts.iter().map(part).collect::<Vec<_>>().join(self.and),
            Formula::Or(parts) => parts.iter().map(part).collect::<Vec<_>>().join(self.or),
        }
    }
}

/// The formula in our own syntax.
pub(super) fn write(formula: &Formula, signals: &Signals) -> String {
    let literal = |literal: Literal| {
        let (sign, name) = (if literal.positive { "" } else { "!" }, name(signals.name(literal.signal)));
        if literal.next { format!("{sign}X({name})") } else { format!("{sign}{name}") }
    };
    Spelling { constants: ["false", "true"], or: " | ", and: " & ", literal: &literal }.write(formula)
}

/// Reads a formula in our own syntax, or says what is wrong with it.
pub(super) fn read(text: &str, signals: &HashMap<&str, Signal>) -> Result<Formula, String> {
    let mut parser = Parser { rest: text.trim(), signals, nesting: 0, next: false };
    let formula = parser.joined(false)?;
    if parser.rest.is_empty() { Ok(formula) } else { Err(parser.expected("`&`, `|` or the end")) }
}

struct Parser<'a> {
    rest: &'a str,
    signals: &'a HashMap<&'a str, Signal>,
    nesting: usize,
    /// Whether the text at hand is under `X`.
    next: bool,
}

impl Parser<'_> {
    fn take(&mut self, token: char) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expected(&self, what: &str) -> String {
        format!("expected {what}, found {}", if self.rest.is_empty() { "the end".into() } else { excerpt(self.rest) })
    }

    /// A conjunction if `all`, otherwise a disjunction of conjunctions.
    fn joined(&mut self, all: bool) -> Result<Formula, String> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.take(if all { '&' } else { '|' }) {
            let mut negated = false;
            while all && self.take('!') {
                negated = !negated;
            }
            let part = if all { self.operand()? } else { self.joined(true)? };
            parts.push(if negated { !part } else { part });
        }
        Ok(Formula::join(all, parts))
    }

    fn operand(&mut self) -> Result<Formula, String> {
        if self.take('(') {
            self.nesting += 1;
            if self.nesting > MAX_NESTING {
                return Err(format!("parentheses nest deeper than the limit of {MAX_NESTING}"));
            }
            let inner = self.joined(false)?;
            self.nesting -= 1;
            return if self.take(')') { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        let (word, after) = self.rest.split_at(identifier(self.rest, char::is_alphanumeric));
        let (name, rest) = match unquote(self.rest) {
            Some(quoted) => quoted,
            None if word.is_empty() => return Err(self.expected("a name or `(`")),
            None => (word.to_owned(), after),
        };
        self.rest = rest.trim_start();
        match word {
            "true" | "false" => Ok(Formula::Const(word == "true")),
            "X" if self.next => Err("`X` stands under another `X`".into()),
            "X" if self.rest.starts_with('(') => {
                self.next = true;
                let inner = self.operand();
                self.next = false;
                inner
            }
            _ => match self.signals.get(name.as_str()) {
                Some(&signal) => Ok(Formula::Lit(Literal { next: self.next, signal, positive: true })),
                None => Err(format!("{} is in neither `env` nor `sys`", excerpt(&name))),
            },
        }
    }
}
