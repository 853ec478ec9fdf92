//! Parses the regular expressions of a trigger.

use super::expressions::expression;
use super::file::{Regex, Trigger};
use crate::format::limits::too_deep;
use crate::format::spec::syntax::{Parsed, Parser};
use crate::format::spec::typed::{Form, Syntax};

/// How deep brackets and choices may nest. It only guards the stack.
const MAX_DEPTH: usize = 200;

/// Reads `cause |=> effect`.
pub fn trigger<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Trigger<'a>> {
    let cause = regex(cursor, 0)?;
    if !(cursor.take("|") && cursor.take("=>")) {
        return Err(cursor.expected("`|=>`"));
    }
    let effect = regex(cursor, 0)?;
    Ok(Trigger { cause, effect })
}

/// As in Spectra's grammar, `|` binds just as tightly as a sequence: `a b | c d` is `(a b | c) d`.
fn regex<'a>(cursor: &mut Parser<'a>, mut depth: usize) -> Parsed<'a, Regex<'a>> {
    let mut parts = vec![repeated(cursor, depth)?];
    loop {
        match cursor.peek(0) {
            "|" if cursor.peek(1) != "=>" => {
                cursor.advance();
                depth += 1;
                let choices = [Regex::Sequence(parts), repeated(cursor, depth)?];
                parts = vec![Regex::Choice(Box::new(choices))];
            }
            "|" | ")" | ";" | "" => return Ok(Regex::Sequence(parts)),
            _ => parts.push(repeated(cursor, depth)?),
        }
    }
}

fn repeated<'a>(cursor: &mut Parser<'a>, depth: usize) -> Parsed<'a, Regex<'a>> {
    let part = primary(cursor, depth)?;
    let at = cursor.peek(0);
    let times = |number: i128| Syntax::leaf(Form::Number(number), at);
    let (least, most) = if cursor.take("*") {
        (times(0), None)
    } else if cursor.take("+") {
        (times(1), None)
    } else if cursor.take("?") {
        (times(0), Some(times(1)))
    } else if cursor.take("{") {
        let least = expression(cursor)?;
        let most = if !cursor.take(",") {
            Some(least.clone())
        } else if cursor.peek(0) == "}" {
            None
        } else {
            Some(expression(cursor)?)
        };
        cursor.expect("}")?;
        (least, most)
    } else {
        return Ok(part);
    };
    let part = Box::new(part);
    Ok(Regex::Repeat { part, least, most })
}

fn primary<'a>(cursor: &mut Parser<'a>, depth: usize) -> Parsed<'a, Regex<'a>> {
    let at = cursor.peek(0);
    if depth > MAX_DEPTH {
        Err(cursor.mistake(too_deep()))
    } else if cursor.take("true TRUE false FALSE") {
        let truth = Form::Truth(at.eq_ignore_ascii_case("true"));
        Ok(Regex::Step(Syntax::leaf(truth, at)))
    } else if cursor.take("[") {
        let condition = expression(cursor)?;
        cursor.expect("]")?;
        Ok(Regex::Step(condition))
    } else if cursor.take("(") {
        if cursor.take(")") {
            return Ok(Regex::Sequence(Vec::new()));
        }
        let inner = regex(cursor, depth + 1)?;
        cursor.expect(")")?;
        Ok(inner)
    } else if matches!(at, "&" | "~") {
        Err(cursor.mistake(format!("`{at}` on regular expressions is not supported")))
    } else {
        Err(cursor.expected("`[` or `(`"))
    }
}
