//! Turns a trigger into a pattern.
//!
//! `trig cause |=> effect` waits for the shortest match of the cause, and from the next step on for
//! the shortest match of the effect. Then it starts again. Its goal is not to wait for an effect for
//! ever.
//!
//! The automaton is Glushkov's. Each step of the regular expressions is a *position*, with a variable
//! that says whether a match is under way that has just passed it.

use super::file::{Declaration, Element, Pattern, Regex, Trigger, WrittenType};
use super::macros::{Bindings, Expander};
use crate::format::spec::syntax::{Mistake, Parsed};
use crate::format::spec::typed::{Body, Constraint, Form, Operation, Syntax, Temporal, Type};
use crate::logic::Side;

/// The most parts of a trigger, with its repetitions written out. Each may be a bit of state.
const MAX_PARTS: usize = 1000;
/// The variable that says that the wait for the cause or for the effect starts at this step.
const STARTS: &str = "starts";
/// The variable that says that it is the effect that is waited for.
const OWED: &str = "owed";

struct Position<'a> {
    condition: Syntax<'a>,
    /// The positions that may come just before it.
    after: Vec<usize>,
}

/// What is known of a part of a regular expression from outside.
#[derive(Clone)]
struct Part {
    first: Vec<usize>,
    last: Vec<usize>,
    matches_empty: bool,
}

impl Part {
    const EMPTY: Part = Part {
        first: Vec::new(),
        last: Vec::new(),
        matches_empty: true,
    };
}

struct Automaton<'a, 'e, 'f> {
    expander: &'e mut Expander<'a, 'f>,
    bindings: &'e Bindings<'a>,
    positions: Vec<Position<'a>>,
    parts: usize,
    at: &'a str,
}

/// The pattern of the `trigger` that stands `at` some place. Its parameters are the conditions of
/// its positions, and those are returned with it.
pub fn pattern_of<'a>(
    trigger: &Trigger<'a>,
    expander: &mut Expander<'a, '_>,
    bindings: &Bindings<'a>,
    at: &'a str,
) -> Parsed<'a, (Pattern<'a>, Vec<Syntax<'a>>)> {
    let mut automaton = Automaton {
        expander,
        bindings,
        positions: Vec::new(),
        parts: 0,
        at,
    };
    let cause = automaton.add(&trigger.cause)?;
    let effect = automaton.add(&trigger.effect)?;
    if effect.matches_empty {
        return Ok((Pattern::default(), Vec::new()));
    }
    let pattern = automaton.pattern(&cause, &effect)?;
    let conditions = automaton.positions.into_iter().map(|own| own.condition);
    Ok((pattern, conditions.collect()))
}

fn condition_name(position: usize) -> String {
    format!("condition{position}")
}

fn variable_name(position: usize) -> String {
    format!("at{position}")
}

impl<'a> Automaton<'a, '_, '_> {
    /// Adds new positions for `regex`.
    fn add(&mut self, regex: &Regex<'a>) -> Parsed<'a, Part> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            let problem = format!("written out, the trigger passes the limit of {MAX_PARTS} parts");
            return Err(Mistake::new(self.at, problem));
        }
        match regex {
            Regex::Step(condition) => {
                self.positions.push(Position {
                    condition: self.expander.expand(condition, self.bindings)?,
                    after: Vec::new(),
                });
                Ok(Part {
                    first: vec![self.positions.len() - 1],
                    last: vec![self.positions.len() - 1],
                    matches_empty: false,
                })
            }
            Regex::Sequence(parts) => parts.iter().try_fold(Part::EMPTY, |so_far, part| {
                let next = self.add(part)?;
                Ok(self.sequence(so_far, next))
            }),
            Regex::Choice(choices) => {
                let one = self.add(&choices[0])?;
                let other = self.add(&choices[1])?;
                Ok(Part {
                    first: [one.first, other.first].concat(),
                    last: [one.last, other.last].concat(),
                    matches_empty: one.matches_empty || other.matches_empty,
                })
            }
            Regex::Repeat { part, least, most } => self.add_repeated(part, least, most.as_ref()),
        }
    }

    fn add_repeated(
        &mut self,
        regex: &Regex<'a>,
        least: &Syntax<'a>,
        most: Option<&Syntax<'a>>,
    ) -> Parsed<'a, Part> {
        let at = least.at;
        let least = self.expander.count(least, self.bindings)?;
        let copies = match most {
            Some(most) => self.expander.count(most, self.bindings)?,
            None => least.max(1),
        };
        if copies < least {
            let problem = format!("the range from {least} to {copies} is empty");
            return Err(Mistake::new(at, problem));
        }
        let mut whole = Part::EMPTY;
        for copy in 1..=copies {
            let mut part = self.add(regex)?;
            part.matches_empty |= copy > least;
            if most.is_none() && copy == copies {
                self.link(&part, &part);
            }
            whole = self.sequence(whole, part);
        }
        Ok(whole)
    }

    /// Lets `later` start where `earlier` ends.
    fn link(&mut self, earlier: &Part, later: &Part) {
        for &position in &later.first {
            self.positions[position].after.extend(&earlier.last);
        }
    }

    fn sequence(&mut self, mut earlier: Part, mut later: Part) -> Part {
        self.link(&earlier, &later);
        if earlier.matches_empty {
            earlier.first.append(&mut later.first);
        }
        if later.matches_empty {
            later.last.append(&mut earlier.last);
        }
        Part {
            first: earlier.first,
            last: later.last,
            matches_empty: earlier.matches_empty && later.matches_empty,
        }
    }

    fn name(&self, name: &str) -> Syntax<'a> {
        Syntax::leaf(Form::Name(name.to_owned()), self.at)
    }

    /// That a match passes `position` at this step. A match that is complete goes no further, so the
    /// last positions have no variables.
    fn passes(&self, position: usize, cause: &Part, effect: &Part) -> Parsed<'a, Syntax<'a>> {
        let mut ways = Vec::new();
        if effect.first.contains(&position) {
            ways.push(self.name(STARTS).with(Operation::And, self.name(OWED))?);
        } else if cause.first.contains(&position) {
            let is_free = self.name(OWED).under(Operation::Not)?;
            ways.push(self.name(STARTS).with(Operation::And, is_free)?);
        }
        for before in &self.positions[position].after {
            if !cause.last.contains(before) && !effect.last.contains(before) {
                ways.push(self.name(&variable_name(*before)));
            }
        }
        let is_reached = Syntax::join(Operation::Or, ways, self.at)?;
        is_reached.with(Operation::And, self.name(&condition_name(position)))
    }

    fn pattern(&self, cause: &Part, effect: &Part) -> Parsed<'a, Pattern<'a>> {
        let ends = |part: &Part| {
            let ways = part.last.iter().map(|&own| self.passes(own, cause, effect));
            Syntax::join(Operation::Or, ways.collect::<Parsed<_>>()?, self.at)
        };
        let switches = ends(cause)?.with(Operation::Or, ends(effect)?)?;
        let mut pattern = Pattern {
            parameters: (0..self.positions.len()).map(condition_name).collect(),
            ..Pattern::default()
        };
        self.define(&mut pattern, STARTS, true, switches.clone())?;
        // After a cause that matches no steps, an effect is always owed.
        let goal = if cause.matches_empty {
            self.define(&mut pattern, OWED, true, self.name(OWED))?;
            self.name(STARTS)
        } else {
            let switched = self.name(OWED).with(Operation::Xor, switches.clone())?;
            self.define(&mut pattern, OWED, false, switched)?;
            self.name(OWED).under(Operation::Not)?
        };
        let goal = Constraint::new(Side::Sys, Temporal::Justice, Body::of(goal));
        pattern.constraints.push(goal);

        let stays = switches.under(Operation::Not)?;
        for position in 0..self.positions.len() {
            if !cause.last.contains(&position) && !effect.last.contains(&position) {
                let passes = self.passes(position, cause, effect)?;
                let next = passes.with(Operation::And, stays.clone())?;
                self.define(&mut pattern, &variable_name(position), false, next)?;
            }
        }
        Ok(pattern)
    }

    /// Gives `pattern` a variable with this `first` value, and this `next` one.
    fn define(
        &self,
        pattern: &mut Pattern<'a>,
        name: &str,
        first: bool,
        next: Syntax<'a>,
    ) -> Parsed<'a, ()> {
        pattern.variables.push(Declaration {
            side: Side::Sys,
            name: name.to_owned(),
            written: WrittenType {
                element: Element::Plain(Type::Boolean),
                dimensions: Vec::new(),
                at: self.at,
            },
            is_computed: true,
            at: self.at,
        });
        let mut init = self.name(name);
        if !first {
            init = init.under(Operation::Not)?;
        }
        let step = self.name(name).under(Operation::Next)?;
        let step = next.with(Operation::Iff, step)?;
        pattern.constraints.extend([
            Constraint::new(Side::Sys, Temporal::Init, Body::of(init)),
            Constraint::new(Side::Sys, Temporal::Safety, Body::of(step)),
        ]);
        Ok(())
    }
}
