//! Parses types, and the variables and parameters that have one.

use super::expressions::{expression, indices, name};
use super::file::{Declaration, Element, WrittenType};
use crate::format::spec::syntax::{Parsed, Parser};
use crate::format::spec::typed::Type;
use crate::logic::Side;

/// Reads `type name`.
pub fn declaration<'a>(cursor: &mut Parser<'a>, side: Side) -> Parsed<'a, Declaration<'a>> {
    let written = written_type(cursor)?;
    let at = cursor.peek(0);
    Ok(Declaration {
        side,
        name: name(cursor)?,
        written,
        is_computed: false,
        at,
    })
}

pub fn written_type<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, WrittenType<'a>> {
    let at = cursor.peek(0);
    let element = if cursor.take("boolean") {
        Element::Plain(Type::Boolean)
    } else if cursor.take("Int") {
        Element::Plain(range(cursor)?)
    } else if cursor.take("{") {
        Element::Plain(Type::Enumeration(list(cursor, value, "}")?))
    } else {
        Element::Named(name(cursor).map_err(|_| cursor.expected("a type"))?)
    };
    Ok(WrittenType {
        element,
        dimensions: indices(cursor)?,
        at,
    })
}

/// Reads `(low..high)`.
pub fn range<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Type<'a>> {
    cursor.expect("(")?;
    let low = expression(cursor)?;
    cursor.expect("..")?;
    let high = expression(cursor)?;
    cursor.expect(")")?;
    Ok(Type::Integer { low, high })
}

fn value<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, String> {
    if cursor
        .peek(0)
        .starts_with(|first: char| first.is_ascii_digit())
    {
        return Err(cursor.mistake("a number as a value of an enumeration is not supported"));
    }
    name(cursor)
}

/// Reads one `item` or more, with commas between them, and the `closing` bracket.
pub fn list<'a, T>(
    cursor: &mut Parser<'a>,
    item: impl Fn(&mut Parser<'a>) -> Parsed<'a, T>,
    closing: &str,
) -> Parsed<'a, Vec<T>> {
    let mut items = vec![item(cursor)?];
    while cursor.take(",") {
        items.push(item(cursor)?);
    }
    cursor.expect(closing)?;
    Ok(items)
}
