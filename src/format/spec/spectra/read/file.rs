//! A Spectra file as it is written. Monitors and counters are already variables with constraints.

use crate::format::spec::syntax::{Mistake, Parsed};
use crate::format::spec::typed::{Body, Constraint, Definition, Syntax, Type};
use crate::logic::Side;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct File<'a> {
    pub declarations: Vec<Declaration<'a>>,
    pub statements: Vec<Statement<'a>>,
    /// An element of an array of definitions is called `a[0]`.
    pub definitions: Vec<Definition<'a>>,
    pub types: HashMap<String, WrittenType<'a>>,
    pub predicates: HashMap<String, Predicate<'a>>,
    pub patterns: HashMap<String, Pattern<'a>>,
}

impl<'a> File<'a> {
    /// Takes in the names of `library` that this file does not have yet.
    pub fn import(&mut self, library: File<'a>) -> Parsed<'a, ()> {
        let declared = library.declarations.iter().map(|own| own.at);
        let stated = library.statements.iter().map(|own| own.head.at);
        if let Some(at) = declared.chain(stated).next() {
            let problem = "a variable or a constraint in an imported file is not supported";
            return Err(Mistake::new(at, problem));
        }
        let defined = self.definitions.iter().map(|own| own.name.clone());
        let declared = self.declarations.iter().map(|own| own.name.clone());
        let taken: HashSet<String> = defined.chain(declared).collect();
        let definitions = library.definitions.into_iter();
        self.definitions
            .extend(definitions.filter(|own| !taken.contains(&own.name)));
        add_missing(&mut self.types, library.types);
        add_missing(&mut self.predicates, library.predicates);
        add_missing(&mut self.patterns, library.patterns);
        Ok(())
    }
}

fn add_missing<T>(known: &mut HashMap<String, T>, more: HashMap<String, T>) {
    for (name, item) in more {
        known.entry(name).or_insert(item);
    }
}

#[derive(Clone)]
pub struct WrittenType<'a> {
    pub element: Element<'a>,
    /// The length of each dimension, if it is an array.
    pub dimensions: Vec<Syntax<'a>>,
    pub at: &'a str,
}

impl WrittenType<'_> {
    /// Its values, if it is written as an enumeration.
    pub fn values(&self) -> Option<&[String]> {
        match &self.element {
            Element::Plain(Type::Enumeration(values)) if self.dimensions.is_empty() => Some(values),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub enum Element<'a> {
    Plain(Type<'a>),
    /// The name that a `type` gives.
    Named(String),
}

/// A variable, or a parameter with a type.
pub struct Declaration<'a> {
    pub side: Side,
    pub name: String,
    pub written: WrittenType<'a>,
    /// Whether it is a monitor, a counter or a variable of a pattern.
    pub is_computed: bool,
    pub at: &'a str,
}

pub struct Predicate<'a> {
    pub parameters: Vec<String>,
    pub body: Body<'a>,
}

/// An automaton with a goal. Its init and safety bind the system, whoever uses the pattern.
#[derive(Default)]
pub struct Pattern<'a> {
    pub parameters: Vec<String>,
    pub variables: Vec<Declaration<'a>>,
    pub constraints: Vec<Constraint<'a>>,
}

/// An assumption or a guarantee. It stands for one constraint for each value of its parameters.
pub struct Statement<'a> {
    /// With a trigger, its body is only `true`.
    pub head: Constraint<'a>,
    pub parameters: Vec<Declaration<'a>>,
    pub trigger: Option<Trigger<'a>>,
}

/// `trig cause |=> effect`.
pub struct Trigger<'a> {
    pub cause: Regex<'a>,
    pub effect: Regex<'a>,
}

/// A regular expression over steps.
pub enum Regex<'a> {
    /// One step at which the condition holds.
    Step(Syntax<'a>),
    /// With no parts, it matches no steps.
    Sequence(Vec<Regex<'a>>),
    Choice(Box<[Regex<'a>; 2]>),
    Repeat {
        part: Box<Regex<'a>>,
        least: Syntax<'a>,
        /// None for any number of times.
        most: Option<Syntax<'a>>,
    },
}
