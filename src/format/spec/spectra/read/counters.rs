//! Parses a counter into a variable of the system, and guarantees that give it its value.
//!
//! Each condition that holds makes its demand on the next value. So two that hold at once, or an
//! overflow that is `false`, leave the system no move.

use super::expressions::{expression, name};
use super::file::{Declaration, Element, WrittenType};
use super::types::range;
use crate::format::spec::syntax::{Parsed, Parser};
use crate::format::spec::typed::{Body, Constraint, Form, Operation, Syntax, Temporal, Type};
use crate::logic::{Operator, Side};

pub struct Counter<'a> {
    pub variable: Declaration<'a>,
    pub constraints: Vec<Constraint<'a>>,
}

/// What a counter does when it is to go past a bound.
#[derive(Clone, Copy, Default)]
enum AtBound {
    #[default]
    Fail,
    Keep,
    Wrap,
}

/// The lines between the braces.
#[derive(Default)]
struct Lines<'a> {
    init: Vec<Syntax<'a>>,
    increment: Option<Syntax<'a>>,
    decrement: Option<Syntax<'a>>,
    reset: Option<Syntax<'a>>,
    overflow: AtBound,
    underflow: AtBound,
}

/// Reads `name(low..high) { lines }`.
pub fn counter<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Counter<'a>> {
    let at = cursor.peek(0);
    let name = name(cursor)?;
    let range = range(cursor)?;
    let Type::Integer { low, high } = &range else {
        unreachable!("a range is of integers")
    };
    let lines = lines(cursor)?;
    let value = Syntax::leaf(Form::Name(name.clone()), at);

    let mut moves = Vec::new();
    if let Some(when) = &lines.increment {
        let moved = step(&value, Operator::Plus, lines.overflow, high, low)?;
        moves.push([when.clone(), moved]);
    }
    if let Some(when) = &lines.decrement {
        let moved = step(&value, Operator::Minus, lines.underflow, low, high)?;
        moves.push([when.clone(), moved]);
    }
    if let Some(when) = &lines.reset {
        moves.push([when.clone(), becomes(&value, low.clone())?]);
    }
    let conditions = moves.iter().map(|[when, _]| when.clone()).collect();
    let idle = Syntax::join(Operation::Or, conditions, at)?.under(Operation::Not)?;
    moves.push([idle, becomes(&value, value.clone())?]);

    let mut constraints = Vec::new();
    for init in lines.init {
        constraints.push(Constraint::new(Side::Sys, Temporal::Init, Body::of(init)));
    }
    for [when, moved] in moves {
        let body = Body::of(when.with(Operation::Implies, moved)?);
        constraints.push(Constraint::new(Side::Sys, Temporal::Safety, body));
    }
    let written = WrittenType {
        element: Element::Plain(range),
        dimensions: Vec::new(),
        at,
    };
    Ok(Counter {
        variable: Declaration {
            side: Side::Sys,
            name,
            written,
            is_computed: true,
            at,
        },
        constraints,
    })
}

fn lines<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Lines<'a>> {
    let mut lines = Lines::default();
    let mut keys = Vec::new();
    cursor.expect("{")?;
    while !cursor.take("}") {
        if cursor.peek(1) != ":" {
            lines.init.push(expression(cursor)?);
            cursor.expect(";")?;
            continue;
        }
        let key = cursor.peek(0);
        if keys.contains(&key) {
            return Err(cursor.mistake(format!("the counter has `{key}:` twice")));
        }
        keys.push(key);
        cursor.expect("inc dec reset overflow underflow")?;
        cursor.advance();
        match key {
            "inc" => lines.increment = Some(expression(cursor)?),
            "dec" => lines.decrement = Some(expression(cursor)?),
            "reset" => lines.reset = Some(expression(cursor)?),
            "overflow" => lines.overflow = at_bound(cursor)?,
            _ => lines.underflow = at_bound(cursor)?,
        }
        cursor.expect(";")?;
    }
    Ok(lines)
}

fn at_bound<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, AtBound> {
    let method = cursor.peek(0);
    cursor.expect("false keep modulo")?;
    Ok(match method {
        "keep" => AtBound::Keep,
        "modulo" => AtBound::Wrap,
        _ => AtBound::Fail,
    })
}

/// `next(value) = new`.
fn becomes<'a>(value: &Syntax<'a>, new: Syntax<'a>) -> Parsed<'a, Syntax<'a>> {
    let next = value.clone().under(Operation::Next)?;
    next.with(Operation::Compare(Operator::Equal), new)
}

/// That `value` goes one step by `operator`, towards `bound` and away from `opposite`.
fn step<'a>(
    value: &Syntax<'a>,
    operator: Operator,
    at_bound: AtBound,
    bound: &Syntax<'a>,
    opposite: &Syntax<'a>,
) -> Parsed<'a, Syntax<'a>> {
    let one = Syntax::leaf(Form::Number(1), value.at);
    let moved = becomes(
        value,
        value.clone().with(Operation::Arithmetic(operator), one)?,
    )?;
    let instead = match at_bound {
        AtBound::Fail => return Ok(moved),
        AtBound::Keep => bound,
        AtBound::Wrap => opposite,
    };
    let is_at_bound = value
        .clone()
        .with(Operation::Compare(Operator::Equal), bound.clone())?;
    let stopped = is_at_bound.with(Operation::And, becomes(value, instead.clone())?)?;
    moved.with(Operation::Or, stopped)
}
