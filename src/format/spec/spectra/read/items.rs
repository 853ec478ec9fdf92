//! Parses the items of a file.

use super::counters::counter;
use super::expressions::{expression, indices, name};
use super::file::{Declaration, File, Pattern, Predicate, Statement, WrittenType};
use super::imports::header;
use super::regexes::trigger;
use super::types::{declaration, list, written_type};
use crate::format::spec::provenance::Role;
use crate::format::spec::syntax::{Mistake, Parsed, Parser, SPECTRA};
use crate::format::spec::typed::{Body, Constraint, Definition, Form, Syntax, Temporal};
use crate::logic::{NameError, Side};
use std::collections::HashMap;

/// The tokens that show that another item has begun.
const ITEM_MARKS: &str = "env envvar input sys sysvar output out aux auxvar asm assumption gar \
    guarantee type predicate pattern monitor counter define weight :=";

/// The file that is all of `text`.
pub fn file(text: &str) -> Parsed<'_, File<'_>> {
    let cursor = &mut Parser::new(text, &SPECTRA)?;
    header(cursor)?;
    cursor.expect("module spec")?;
    cursor.word()?;
    let mut file = File::default();
    let mut defining = false;
    while !cursor.is_at_end() {
        // One `define` may be followed by several definitions.
        defining = cursor.take("define") || (defining && matches!(cursor.peek(1), ":=" | "["));
        if defining {
            definition(cursor, &mut file.definitions)?;
        } else {
            item(cursor, &mut file)?;
        }
    }
    Ok(file)
}

fn item<'a>(cursor: &mut Parser<'a>, file: &mut File<'a>) -> Parsed<'a, ()> {
    if cursor.take("env envvar input in") {
        file.declarations.push(variable(cursor, Side::Env)?);
    } else if cursor.take("sys sysvar output out aux auxvar") {
        file.declarations.push(variable(cursor, Side::Sys)?);
    } else if cursor.take("asm assumption") {
        file.statements.push(statement(cursor, Side::Env)?);
    } else if cursor.take("gar guarantee") {
        file.statements.push(statement(cursor, Side::Sys)?);
    } else if cursor.take("type") {
        type_definition(cursor, &mut file.types)?;
    } else if cursor.take("predicate") {
        named(cursor, &mut file.predicates, predicate)?;
    } else if cursor.take("pattern") {
        named(cursor, &mut file.patterns, pattern)?;
    } else if cursor.take("monitor") {
        let variable = declaration(cursor, Side::Sys)?;
        cursor.expect("{")?;
        add_monitor(file, variable, block(cursor)?)?;
    } else if cursor.take("counter") {
        let counter = counter(cursor)?;
        add_monitor(file, counter.variable, counter.constraints)?;
    } else {
        return Err(cursor.expected("a declaration, a definition or a constraint"));
    }
    Ok(())
}

/// Reads a name that `known` does not have yet, and then the `rest` of what it stands for.
fn named<'a, T>(
    cursor: &mut Parser<'a>,
    known: &mut HashMap<String, T>,
    rest: impl Fn(&mut Parser<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, ()> {
    let at = cursor.peek(0);
    let name = name(cursor)?;
    if known.contains_key(&name) {
        return Err(Mistake::new(at, NameError::Repeated(name)));
    }
    known.insert(name, rest(cursor)?);
    Ok(())
}

/// Reads `name = type;`. An enumeration may be defined again with the same values.
fn type_definition<'a>(
    cursor: &mut Parser<'a>,
    known: &mut HashMap<String, WrittenType<'a>>,
) -> Parsed<'a, ()> {
    let at = cursor.peek(0);
    let name = name(cursor)?;
    cursor.expect("=")?;
    let written = written_type(cursor)?;
    cursor.expect(";")?;
    if known
        .get(&name)
        .is_some_and(|old| old.values().is_none() || old.values() != written.values())
    {
        return Err(Mistake::new(at, NameError::Repeated(name)));
    }
    known.insert(name, written);
    Ok(())
}

fn variable<'a>(cursor: &mut Parser<'a>, side: Side) -> Parsed<'a, Declaration<'a>> {
    let variable = declaration(cursor, side)?;
    cursor.expect(";")?;
    Ok(variable)
}

/// A monitor is a variable of the system, with guarantees that give it its value.
fn add_monitor<'a>(
    file: &mut File<'a>,
    variable: Declaration<'a>,
    constraints: Vec<Constraint<'a>>,
) -> Parsed<'a, ()> {
    for constraint in constraints {
        if constraint.temporal == Temporal::Justice {
            return Err(Mistake::new(constraint.at, "a monitor may have no goal"));
        }
        file.statements.push(Statement {
            head: Constraint {
                label: Some(variable.name.clone()),
                role: Role::Monitor,
                ..constraint
            },
            parameters: Vec::new(),
            trigger: None,
        });
    }
    file.declarations.push(Declaration {
        is_computed: true,
        ..variable
    });
    Ok(())
}

/// Reads `name := expression;`, or `name[length] := {expression, ..};`.
fn definition<'a>(cursor: &mut Parser<'a>, known: &mut Vec<Definition<'a>>) -> Parsed<'a, ()> {
    let at = cursor.peek(0);
    let name = name(cursor)?;
    let dimensions = indices(cursor)?.len();
    cursor.expect(":=")?;
    if dimensions == 0 {
        let body = body(cursor)?;
        known.push(Definition { name, body, at });
        return Ok(());
    }
    // The index of the element at hand, in each brace that is open.
    let mut position: Vec<usize> = Vec::new();
    loop {
        while position.len() < dimensions {
            cursor.expect("{")?;
            position.push(0);
        }
        let suffix: String = position.iter().map(|index| format!("[{index}]")).collect();
        let name = format!("{name}{suffix}");
        let body = Body::of(expression(cursor)?);
        known.push(Definition { name, body, at });
        while !position.is_empty() && !cursor.take(",") {
            cursor.expect("}")?;
            position.pop();
        }
        match position.last_mut() {
            Some(index) => *index += 1,
            None => return cursor.expect(";"),
        }
    }
}

/// Reads `(type name, ..): expression;` or `(..) { expression }`.
fn predicate<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Predicate<'a>> {
    cursor.expect("(")?;
    let mut parameters = Vec::new();
    if !cursor.take(")") {
        parameters = list(
            cursor,
            |cursor| Ok(declaration(cursor, Side::Sys)?.name),
            ")",
        )?;
    }
    if cursor.take(":") {
        let body = body(cursor)?;
        return Ok(Predicate { parameters, body });
    }
    cursor.expect("{")?;
    let body = Body::of(expression(cursor)?);
    cursor.expect("}")?;
    Ok(Predicate { parameters, body })
}

/// Reads `(name, ..) { var type name; .. constraints }`.
fn pattern<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Pattern<'a>> {
    let mut pattern = Pattern::default();
    if cursor.take("(") {
        pattern.parameters = list(cursor, name, ")")?;
    }
    cursor.expect("{")?;
    while cursor.take("var") {
        pattern.variables.push(variable(cursor, Side::Sys)?);
    }
    pattern.constraints = block(cursor)?;
    Ok(pattern)
}

/// Reads constraints of the system, up to and with a `}`.
fn block<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Vec<Constraint<'a>>> {
    let mut constraints = Vec::new();
    while !cursor.take("}") {
        let temporal = temporal(cursor);
        constraints.push(Constraint::new(Side::Sys, temporal, body(cursor)?));
    }
    Ok(constraints)
}

/// Reads `label{parameters}: operator expression;`, where all but the expression may be missing.
fn statement<'a>(cursor: &mut Parser<'a>, side: Side) -> Parsed<'a, Statement<'a>> {
    let mut label = None;
    let mut parameters = Vec::new();
    if matches!(cursor.peek(1), ":" | "{") {
        label = Some(cursor.peek(0).trim_start_matches('^').to_owned());
        cursor.advance();
        if cursor.take("{") {
            parameters = list(cursor, |cursor| declaration(cursor, side), "}")?;
        }
        cursor.expect(":")?;
    }
    let at = cursor.peek(0);
    let trigger = cursor.take("trig").then(|| trigger(cursor)).transpose()?;
    let head = if trigger.is_some() {
        cursor.expect(";")?;
        let truth = Syntax::leaf(Form::Truth(true), at);
        Constraint::new(side, Temporal::Init, Body::of(truth))
    } else {
        Constraint::new(side, temporal(cursor), body(cursor)?)
    };
    Ok(Statement {
        head: Constraint { label, ..head },
        parameters,
        trigger,
    })
}

fn temporal(cursor: &mut Parser) -> Temporal {
    if cursor.take("alw always") {
        Temporal::Invariant
    } else if cursor.take("G trans") {
        Temporal::Safety
    } else if cursor.take("GF alwEv alwaysEventually") {
        Temporal::Justice
    } else {
        cursor.take("ini initially");
        Temporal::Init
    }
}

/// Reads an expression and its `;`. A mistake in it is kept for when it is used, unless that `;`
/// belongs to a later item.
fn body<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Body<'a>> {
    let at = cursor.peek(0);
    let start = cursor.position;
    let parsed = expression(cursor).and_then(|syntax| cursor.expect(";").map(|()| syntax));
    if parsed.is_err() {
        cursor.position = start;
        while !cursor.take(";") {
            let starts_item = ITEM_MARKS.split(' ').any(|mark| mark == cursor.peek(0));
            if starts_item || cursor.is_at_end() {
                return Err(cursor.expected("`;`"));
            }
            cursor.advance();
        }
    }
    Ok(Body { parsed, at })
}
