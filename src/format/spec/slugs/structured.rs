//! Reads structured slugs: the sections of `.slugsin`, with bounded integers and infix formulas.

use super::sections::{Line, lines};
use super::{NAME_RULES, Section};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::spec::document::Document;
use crate::format::spec::syntax::{Mistake, Parsed, Parser, STRUCTURED_SLUGS};
use crate::format::spec::typed::{
    self, Body, Constraint, Form, Module, Operation, Syntax, Temporal, Type, Variable,
};
use crate::format::{ReadError, Source};
use crate::logic::{Kind, Operator, Side};

/// How tightly `!` and `X` bind: more loosely than a comparison, so `! n = 3` is `!(n = 3)`.
const UNARY_LEVEL: u8 = 5;

pub fn read(source: &Source) -> Result<Document, ReadError> {
    let lowered = module(&lines(source)?)
        .and_then(|module| typed::lower(&module, source))
        .map_err(|mistake| mistake.located(source, &STRUCTURED_SLUGS))?;
    lowered.into_document(source, NAME_RULES.comment)
}

fn module<'a>(lines: &[Line<'a>]) -> Parsed<'a, Module<'a>> {
    let mut module = Module::default();
    for line in lines {
        match line.section {
            Section::Signals(side) => module.variables.push(variable(line.text, side)?),
            Section::Formulas(side, kind) => {
                let temporal = match kind {
                    Kind::Init => Temporal::Init,
                    Kind::Safety => Temporal::Safety,
                    Kind::Justice => Temporal::Justice,
                };
                let body = Body::of(formula(line.text)?);
                module
                    .constraints
                    .push(Constraint::new(side, temporal, body));
            }
        }
    }
    Ok(module)
}

/// Reads `name` or `name: low...high`.
fn variable(line: &str, side: Side) -> Parsed<'_, Variable<'_>> {
    let (name, range) = line.split_once(':').unwrap_or((line, ""));
    let element = match range.split_once("...") {
        None if name == line => Type::Boolean,
        None => {
            return Err(Mistake::new(
                line,
                "expected a range such as `0...5` after the `:`",
            ));
        }
        Some((low, high)) => Type::Integer {
            low: number(low.trim())?,
            high: number(high.trim())?,
        },
    };
    let cursor = &mut Parser::new(name, &STRUCTURED_SLUGS)?;
    let name = cursor.word()?;
    if !cursor.is_at_end() {
        return Err(cursor.expected("one name"));
    }
    Ok(Variable {
        side,
        name,
        element,
        dimensions: Vec::new(),
        is_computed: false,
        at: line,
    })
}

fn number(text: &str) -> Parsed<'_, Syntax<'_>> {
    match text.parse::<i64>() {
        Ok(number) => Ok(Syntax::leaf(Form::Number(number.into()), text)),
        Err(_) => Err(Mistake::new(
            text,
            format!("{} is no number of up to 63 bits", excerpt(text)),
        )),
    }
}

/// A line is a prefix formula, as in `.slugsin`, if it can be one.
fn formula(line: &str) -> Parsed<'_, Syntax<'_>> {
    if let Some(prefix) = prefix_formula(line) {
        return Ok(prefix);
    }
    if let Some(at) = line.find('@') {
        let problem = "`@` is a bit of an integer, which is not supported";
        return Err(Mistake::new(&line[at..], problem));
    }
    let cursor = &mut Parser::new(line, &STRUCTURED_SLUGS)?;
    let formula = infix_formula(cursor, 0, 0)?;
    cursor.end()?;
    Ok(formula)
}

fn prefix_formula(line: &str) -> Option<Syntax<'_>> {
    let mut stack: Vec<Syntax> = Vec::new();
    for token in line.split_whitespace().rev() {
        let formula = match token {
            "0" | "1" => Ok(Syntax::leaf(Form::Truth(token == "1"), token)),
            "!" => stack.pop()?.under(Operation::Not),
            "&" | "|" | "^" => stack.pop()?.with(binary(token)?.0, stack.pop()?),
            _ => {
                let cursor = &mut Parser::new(token, &STRUCTURED_SLUGS).ok()?;
                leaf(cursor).and_then(|leaf| cursor.end().map(|()| leaf))
            }
        };
        stack.push(formula.ok()?);
    }
    stack.pop().filter(|_| stack.is_empty())
}

/// A binary operator with its level, from 0 for the loosest. All group to the left.
fn binary(token: &str) -> Option<(Operation, u8)> {
    Some(match token {
        "<->" | "<-->" => (Operation::Iff, 0),
        "->" | "-->" => (Operation::Implies, 1),
        "^" => (Operation::Xor, 2),
        "|" | "||" | "\\/" => (Operation::Or, 3),
        "&" | "&&" | "/\\" => (Operation::And, 4),
        "=" => (Operation::Compare(Operator::Equal), 5),
        "!=" | "<" | "<=" | ">" | ">=" => (Operation::Compare(Operator::spelt(token)?), 5),
        "+" | "-" => (Operation::Arithmetic(Operator::spelt(token)?), 6),
        "*" => (Operation::Arithmetic(Operator::Times), 7),
        _ => return None,
    })
}

/// A formula whose operators are all at the level `loosest` or tighter.
fn infix_formula<'a>(cursor: &mut Parser<'a>, loosest: u8, depth: usize) -> Parsed<'a, Syntax<'a>> {
    if depth > MAX_NESTING {
        return Err(cursor.mistake(too_deep()));
    }
    let mut left = operand(cursor, depth + 1)?;
    while let Some((operation, level)) = binary(cursor.peek(0)).filter(|own| own.1 >= loosest) {
        let at = cursor.peek(0);
        let takes_many = matches!(operation, Operation::And | Operation::Or);
        let mut operands = vec![left];
        while operands.len() == 1 || (takes_many && cursor.peek(0) == at) {
            cursor.advance();
            operands.push(infix_formula(cursor, level + 1, depth + 1)?);
        }
        left = Syntax::node(Form::Apply(operation), operands, at)?;
    }
    Ok(left)
}

fn operand<'a>(cursor: &mut Parser<'a>, depth: usize) -> Parsed<'a, Syntax<'a>> {
    if cursor.take("! ~") {
        infix_formula(cursor, UNARY_LEVEL, depth)?.under(Operation::Not)
    } else if cursor.take("X next")
        || (cursor.peek(1) == ")" && cursor.take("(") && cursor.take(")"))
    {
        infix_formula(cursor, UNARY_LEVEL, depth)?.under(Operation::Next)
    } else if let Some(closing) = closing_bracket(cursor.peek(0)) {
        cursor.advance();
        let inner = infix_formula(cursor, 0, depth)?;
        cursor.expect(closing)?;
        Ok(inner)
    } else if cursor
        .peek(0)
        .starts_with(|first: char| first.is_ascii_digit())
    {
        let number = number(cursor.peek(0));
        cursor.advance();
        number
    } else {
        leaf(cursor)
    }
}

fn closing_bracket(opening: &str) -> Option<&'static str> {
    match opening {
        "(" => Some(")"),
        "[" => Some("]"),
        _ => None,
    }
}

/// A constant, or a variable with or without a prime.
fn leaf<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Syntax<'a>> {
    let at = cursor.peek(0);
    if cursor.take("TRUE FALSE") {
        return Ok(Syntax::leaf(Form::Truth(at == "TRUE"), at));
    }
    let variable = Syntax::leaf(Form::Name(cursor.word()?), at);
    if cursor.take("'") {
        variable.under(Operation::Next)
    } else {
        Ok(variable)
    }
}
