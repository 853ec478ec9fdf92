//! The variables of a Spectra file: which signals each holds, with what type and under what name.

use super::condition::{Condition, Step};
use super::lines::owner;
use crate::format::spec::names::{Renaming, legal_names};
use crate::format::spec::spectra::name_rules::NAME_RULES;
use crate::logic::{
    Conjunct, Expression, Formula, Kind, Literal, Operator, Side, Signal, Signals, Spec, Word,
    WordKind, Words,
};
use std::collections::{HashMap, HashSet};

/// The widest word that is an `Int`. Spectra's synthesizer lists the values of a variable one by
/// one, and its numbers have 32 bits, which has to leave room for sums.
const MOST_INTEGER_BITS: usize = 16;

pub enum Type {
    Boolean,
    /// The bits of a number, without its sign.
    Array,
    Integer,
    /// Our name of each value.
    Enumeration(Vec<String>),
}

pub struct Variable {
    /// Our name of its word or signal.
    own_name: String,
    /// Its name in the file.
    pub name: String,
    pub sort: Type,
    pub signals: Vec<Signal>,
    side: Side,
}

/// Where a signal is held.
#[derive(Clone, Copy, Default)]
struct Place {
    variable: usize,
    /// Among the signals of that variable.
    position: usize,
}

pub struct Layout {
    variables: Vec<Variable>,
    /// By plain signal.
    places: Vec<Place>,
    by_own_name: HashMap<String, usize>,
    /// The name in the file of each value of an enumeration.
    symbols: HashMap<String, String>,
    pub renaming: Renaming,
}

impl Layout {
    /// Every word gets the type that says most, until [`Layout::split_into_bits`] takes it away.
    pub fn new(spec: &Spec) -> Self {
        let plain = spec.signals().plain();
        let mut variables = variables_of(spec);
        let mut places = vec![Place::default(); plain.count()];
        let mut wanted: Vec<String> = variables.iter().map(|own| own.own_name.clone()).collect();
        let mut seen = HashSet::new();
        for (index, variable) in variables.iter().enumerate() {
            for (position, signal) in variable.signals.iter().enumerate() {
                places[signal.index()] = Place {
                    variable: index,
                    position,
                };
            }
            if let Type::Enumeration(values) = &variable.sort {
                wanted.extend(values.iter().filter(|&own| seen.insert(own)).cloned());
            }
        }

        // Values and variables share one namespace, and enumerations may share a value.
        let mut names = legal_names(&wanted, &NAME_RULES);
        let renaming = Renaming::new(&wanted, &names, &NAME_RULES);
        let value_names = names.split_off(variables.len());
        let values = wanted.split_off(variables.len());
        for (variable, name) in variables.iter_mut().zip(names) {
            variable.name = name;
        }
        Layout {
            variables,
            places,
            by_own_name: wanted.into_iter().zip(0..).collect(),
            symbols: values.into_iter().zip(value_names).collect(),
            renaming,
        }
    }

    /// The variable that holds the word or the signal of this name, and nothing else.
    pub fn variable(&self, own_name: &str) -> Option<&Variable> {
        Some(&self.variables[*self.by_own_name.get(own_name)?])
    }

    /// A signal at some step. A bit of an `Int` cannot be read.
    pub fn signal(&self, signal: Signal, step: Step) -> Option<Condition> {
        let Place { variable, position } = self.places[signal.index()];
        let Variable { name, sort, .. } = &self.variables[variable];
        match sort {
            Type::Boolean => Some(Condition::Variable(step.of(name))),
            Type::Array => Some(Condition::Variable(step.of(&format!("{name}[{position}]")))),
            Type::Integer => None,
            Type::Enumeration(values) => Some(Condition::Comparison {
                left: step.of(name),
                operator: Operator::Equal,
                right: self.symbols[&values[position]].clone(),
            }),
        }
    }

    /// Makes an array of the `Int` that has this `bit`.
    pub fn split_into_bits(&mut self, bit: Signal) {
        self.variables[self.places[bit.index()].variable].sort = Type::Array;
    }

    /// Whether a type already says what `conjunct` does.
    pub fn implies(&self, conjunct: &Conjunct, signals: &Signals) -> bool {
        let variable = one_hot_rule(conjunct, signals).and_then(|rule| self.variable(rule.word));
        variable.is_some_and(|own| {
            matches!(own.sort, Type::Enumeration(_)) && own.side == conjunct.side
        })
    }

    /// A start for further names, with which no name of the file starts.
    pub fn free_prefix(&self, stem: &str) -> String {
        let variables = self.variables.iter().map(|variable| &variable.name);
        let names: Vec<&String> = variables.chain(self.symbols.values()).collect();
        let mut prefix = stem.to_owned();
        while names.iter().any(|name| name.starts_with(&prefix)) {
            prefix.push('_');
        }
        prefix
    }

    pub fn declarations(&self) -> String {
        let mut text = String::new();
        for variable in &self.variables {
            let width = variable.signals.len();
            let sort = match &variable.sort {
                Type::Boolean => "boolean".to_owned(),
                Type::Array => format!("boolean[{width}]"),
                Type::Integer => format!("Int(0..{})", (1_u32 << width) - 1),
                Type::Enumeration(values) => {
                    let names: Vec<&str> = values.iter().map(|own| &*self.symbols[own]).collect();
                    format!("{{{}}}", names.join(", "))
                }
            };
            text += &format!("{} {sort} {};\n", owner(variable.side), variable.name);
        }
        text
    }
}

/// The variables in the order of their first signals, still without their names in the file.
fn variables_of(spec: &Spec) -> Vec<Variable> {
    let plain = spec.signals().plain();
    let rules: HashSet<OneHotRule> = spec
        .conjuncts()
        .iter()
        .filter_map(|conjunct| one_hot_rule(conjunct, spec.signals()))
        .collect();
    let mut variables: Vec<Variable> = Words::of(plain)
        .all()
        .iter()
        .filter_map(|word| variable_of(word, plain, &rules))
        .collect();
    let held: HashSet<Signal> = variables
        .iter()
        .flat_map(|variable| variable.signals.clone())
        .collect();
    for signal in plain.all().filter(|signal| !held.contains(signal)) {
        variables.push(Variable {
            own_name: plain.name(signal).to_owned(),
            name: String::new(),
            sort: Type::Boolean,
            signals: vec![signal],
            side: plain.side(signal),
        });
    }
    variables.sort_by_key(|variable| variable.signals.iter().min().copied());
    variables
}

/// The variable of `word`, if Spectra has a type for it.
fn variable_of(word: &Word, plain: &Signals, rules: &HashSet<OneHotRule>) -> Option<Variable> {
    let side = word.side(plain)?;
    let mut signals = word.signals.clone();
    let sort = match word.kind {
        WordKind::Enumeration(ref values) if is_always_one_hot(&word.name, side, rules) => {
            Type::Enumeration(values.clone())
        }
        // The bounds of an `Int` may not be negative. The sign is left to a variable of its own.
        WordKind::Number {
            lowest: 0,
            signed: true,
        } => {
            signals.pop();
            Type::Array
        }
        WordKind::Number { lowest: 0, .. } if signals.len() <= MOST_INTEGER_BITS => Type::Integer,
        WordKind::Number { lowest: 0, .. } => Type::Array,
        _ => return None,
    };
    Some(Variable {
        own_name: word.name.clone(),
        name: String::new(),
        sort,
        signals,
        side,
    })
}

/// A conjunct that is just `onehot(word)`.
#[derive(PartialEq, Eq, Hash)]
struct OneHotRule<'a> {
    word: &'a str,
    side: Side,
    kind: Kind,
    next: bool,
}

fn one_hot_rule<'a>(conjunct: &Conjunct, signals: &'a Signals) -> Option<OneHotRule<'a>> {
    let Formula::Lit(Literal {
        next,
        signal,
        positive: true,
    }) = conjunct.formula
    else {
        return None;
    };
    let Expression::Apply(Operator::OneHot, operands) = signals.term(signal)? else {
        return None;
    };
    let Expression::Name(word) = &operands[0] else {
        return None;
    };
    Some(OneHotRule {
        word,
        side: conjunct.side,
        kind: conjunct.kind,
        next,
    })
}

/// Whether `side` has to give `word` exactly one value at every step.
fn is_always_one_hot(word: &str, side: Side, rules: &HashSet<OneHotRule>) -> bool {
    let has = |kind, next| {
        rules.contains(&OneHotRule {
            word,
            side,
            kind,
            next,
        })
    };
    has(Kind::Safety, false) || (has(Kind::Init, false) && has(Kind::Safety, true))
}
