//! Parses the items of a file: variables, definitions and constraints.

use super::expressions::{expression, indices, name};
use super::tree::{Body, Constraint, Definition, Module, Type, Variable};
use crate::format::spec::syntax::{Parsed, Parser, SPECTRA};
use crate::logic::{Kind, Side};

/// The file that is all of `text`.
pub fn module(text: &str) -> Parsed<'_, Module<'_>> {
    let cursor = &mut Parser::new(text, &SPECTRA)?;
    cursor.expect("module spec")?;
    cursor.word()?;
    let mut module = Module::default();
    let mut defining = false;
    while !cursor.is_at_end() {
        // One `define` may be followed by several definitions.
        defining = cursor.take("define") || (defining && cursor.peek(1) == ":=");
        if defining {
            module.definitions.push(definition(cursor)?);
        } else if cursor.take("env envvar input in") {
            module.variables.push(variable(cursor, Side::Env)?);
        } else if cursor.take("sys sysvar output out aux auxvar") {
            module.variables.push(variable(cursor, Side::Sys)?);
        } else if cursor.take("asm assumption") {
            module.constraints.push(constraint(cursor, Side::Env)?);
        } else if cursor.take("gar guarantee") {
            module.constraints.push(constraint(cursor, Side::Sys)?);
        } else {
            return Err(cursor.expected("a declaration, a definition or a constraint"));
        }
    }
    Ok(module)
}

/// Reads `type name;` or `type[length] name;`.
fn variable<'a>(cursor: &mut Parser<'a>, side: Side) -> Parsed<'a, Variable<'a>> {
    let element = element_type(cursor)?;
    let dimensions = indices(cursor)?;
    let name = name(cursor)?;
    let at = cursor.peek(0);
    cursor.expect(";")?;
    Ok(Variable {
        side,
        name,
        element,
        dimensions,
        at,
    })
}

fn element_type<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Type<'a>> {
    if cursor.take("boolean") {
        Ok(Type::Boolean)
    } else if cursor.take("Int") {
        cursor.expect("(")?;
        let low = expression(cursor)?;
        cursor.expect("..")?;
        let high = expression(cursor)?;
        cursor.expect(")")?;
        Ok(Type::Integer { low, high })
    } else if cursor.take("{") {
        let mut values = vec![name(cursor)?];
        while cursor.take(",") {
            values.push(name(cursor)?);
        }
        cursor.expect("}")?;
        Ok(Type::Enumeration(values))
    } else {
        let mut mistake = cursor.expected("`boolean`, `Int` or `{`");
        mistake.problem += "; a named type is not supported";
        Err(mistake)
    }
}

/// Reads `name := expression;`.
fn definition<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Definition<'a>> {
    let at = cursor.peek(0);
    let name = name(cursor)?;
    if cursor.peek(0) == "[" {
        return Err(cursor.mistake("an array of definitions is not supported"));
    }
    cursor.expect(":=")?;
    let body = body(cursor)?;
    Ok(Definition { name, body, at })
}

/// Reads `label: operator expression;`, where the label and the temporal operator may be missing.
fn constraint<'a>(cursor: &mut Parser<'a>, side: Side) -> Parsed<'a, Constraint<'a>> {
    if cursor.peek(1) == "{" {
        return Err(cursor.mistake("a constraint with parameters is not supported"));
    }
    if cursor.peek(1) == ":" {
        cursor.advance();
        cursor.expect(":")?;
    }
    let is_invariant = cursor.take("alw always");
    let kind = if is_invariant || cursor.take("G trans") {
        Kind::Safety
    } else if cursor.take("GF alwEv alwaysEventually") {
        Kind::Justice
    } else {
        cursor.take("ini initially");
        Kind::Init
    };
    Ok(Constraint {
        side,
        kind,
        is_invariant,
        body: body(cursor)?,
    })
}

/// Reads an expression, and moves past the next `;` even if it has a mistake.
fn body<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Body<'a>> {
    let at = cursor.peek(0);
    let mut parsed = expression(cursor);
    if parsed.is_ok() && cursor.peek(0) != ";" {
        parsed = Err(cursor.expected("`;`"));
    }
    while !cursor.take(";") {
        if cursor.is_at_end() {
            return Err(cursor.expected("`;`"));
        }
        cursor.advance();
    }
    Ok(Body { parsed, at })
}
