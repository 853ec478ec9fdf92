//! Turns variables into signals. An integer is a word that holds its value in binary, and an
//! enumeration has one signal for each value. An element of an array is a variable called `a[0]`.

use super::constants::Constants;
use super::tree::{Type, Variable};
use crate::format::limits::MAX_SIGNALS;
use crate::format::spec::declarations::{Declarations, too_many_signals};
use crate::format::spec::provenance::Role;
use crate::format::spec::syntax::{Mistake, Parsed};
use crate::format::spec::word_type::Bounds;
use crate::logic::{Expression, NameError, Operator, Side, Signals, Words};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The type of a variable that is no array, with its bounds worked out.
#[derive(Clone)]
pub enum Sort {
    Boolean,
    Integer { low: i128, high: i128 },
    Enumeration(Rc<[String]>),
}

/// What keeps the signals of a variable within its type.
pub struct Domain<'a> {
    pub side: Side,
    pub rule: Expression,
    pub role: Role,
    pub at: &'a str,
}

pub struct Variables<'a> {
    pub signals: Signals,
    pub sorts: HashMap<String, Sort>,
    pub arrays: HashSet<String>,
    /// The values of all enumerations.
    pub symbols: HashSet<String>,
    pub domains: Vec<Domain<'a>>,
    pub words: Vec<DeclaredWord<'a>>,
    /// The names of the signals of the variables that are computed.
    pub computed: Vec<String>,
}

/// A word as its variable declares it.
pub struct DeclaredWord<'a> {
    name: String,
    width: usize,
    /// The name of its first signal.
    pub first: String,
    pub unstated: Bounds,
    pub at: &'a str,
}

impl<'a> DeclaredWord<'a> {
    fn new(name: String, sort: &Sort, at: &'a str) -> Self {
        let mut signal_names = sort.signal_names(&name);
        DeclaredWord {
            name,
            width: signal_names.len(),
            first: signal_names.swap_remove(0),
            unstated: sort.unstated_bounds(),
            at,
        }
    }
}

impl<'a> Variables<'a> {
    pub fn declare<'t>(
        variables: &'t [Variable<'a>],
        constants: &mut Constants<'a, 't>,
    ) -> Parsed<'a, Self> {
        let mut declared = Declarations::default();
        let mut sorts = HashMap::new();
        let mut arrays = HashSet::new();
        let mut symbols = HashSet::new();
        let mut domains = Vec::new();
        let mut words = Vec::new();
        let mut computed = Vec::new();
        for variable in variables {
            let Variable { side, at, .. } = *variable;
            let role = if variable.is_computed {
                Role::Automaton
            } else {
                Role::Domain
            };
            let sort = sort_of(&variable.element, constants)?;
            if let Sort::Enumeration(values) = &sort {
                symbols.extend(values.iter().cloned());
            }
            if !variable.dimensions.is_empty() {
                arrays.insert(variable.name.clone());
            }
            for name in element_names(variable, constants)? {
                let signal_names = sort.signal_names(&name);
                for signal_name in &signal_names {
                    let added = declared.add(side, signal_name, None);
                    added.map_err(|problem| Mistake::new(at, problem))?;
                }
                if variable.is_computed {
                    computed.extend_from_slice(&signal_names);
                }
                let rules = sort.rules(&name).into_iter();
                domains.extend(rules.map(|rule| Domain {
                    side,
                    rule,
                    role,
                    at,
                }));
                sorts.insert(name.clone(), sort.clone());
                if !matches!(sort, Sort::Boolean) {
                    words.push(DeclaredWord::new(name, &sort, at));
                }
            }
        }
        let signals = declared.into_signals();
        check_words(&words, &signals)?;
        Ok(Variables {
            signals,
            sorts,
            arrays,
            symbols,
            domains,
            words,
            computed,
        })
    }
}

fn sort_of<'a, 't>(element: &'t Type<'a>, constants: &mut Constants<'a, 't>) -> Parsed<'a, Sort> {
    match element {
        Type::Boolean => Ok(Sort::Boolean),
        Type::Enumeration(values) => Ok(Sort::Enumeration(values.as_slice().into())),
        Type::Integer { low, high } => {
            let at = low.at;
            let low = constants.number(low)?;
            let high = constants.number(high)?;
            if low > high {
                let problem = format!("the range from {low} to {high} is empty");
                return Err(Mistake::new(at, problem));
            }
            Ok(Sort::Integer { low, high })
        }
    }
}

/// The name of each element of an array, or that of any other variable.
fn element_names<'a, 't>(
    variable: &'t Variable<'a>,
    constants: &mut Constants<'a, 't>,
) -> Parsed<'a, Vec<String>> {
    let mut names = vec![variable.name.clone()];
    for dimension in &variable.dimensions {
        let length = constants.count(dimension)?;
        if names.len().saturating_mul(length) > MAX_SIGNALS {
            return Err(Mistake::new(variable.at, too_many_signals()));
        }
        let mut longer = Vec::new();
        for name in &names {
            longer.extend((0..length).map(|index| format!("{name}[{index}]")));
        }
        names = longer;
    }
    Ok(names)
}

/// Only the names of the signals make a word, so another variable of its name would change it.
fn check_words<'a>(declared: &[DeclaredWord<'a>], signals: &Signals) -> Parsed<'a, ()> {
    let words = Words::of(signals);
    for own in declared {
        let width = words.find(&own.name).map(|word| word.signals.len());
        if width != Some(own.width) {
            return Err(Mistake::new(own.at, NameError::Repeated(own.name.clone())));
        }
    }
    Ok(())
}

impl Sort {
    fn signal_names(&self, name: &str) -> Vec<String> {
        match self {
            Sort::Boolean => vec![name.to_owned()],
            Sort::Enumeration(values) => {
                values.iter().map(|own| format!("{name}[{own}]")).collect()
            }
            Sort::Integer { low, high } => {
                let bits = 0..bits_below_sign(*low, *high);
                let mut names: Vec<String> = bits.map(|bit| format!("{name}[{bit}]")).collect();
                if *low < 0 {
                    names.push(format!("{name}[sign]"));
                }
                names
            }
        }
    }

    /// What rules out the values that the signals can take and the type does not have.
    fn rules(&self, name: &str) -> Vec<Expression> {
        match *self {
            Sort::Boolean => Vec::new(),
            Sort::Enumeration(_) => vec![Expression::name(name).under(Operator::OneHot)],
            Sort::Integer { low, high } => {
                let unstated = self.unstated_bounds();
                let stated = Bounds {
                    low: unstated.low.is_none().then_some(low),
                    high: unstated.high.is_none().then_some(high),
                };
                stated.conditions(name)
            }
        }
    }

    /// The bounds of an integer that its signals cannot pass, and that so need no rule.
    fn unstated_bounds(&self) -> Bounds {
        let Sort::Integer { low, high } = *self else {
            return Bounds::default();
        };
        let end = 1_i128 << bits_below_sign(low, high);
        let least = if low < 0 { -end } else { 0 };
        Bounds {
            low: (low == least).then_some(low),
            high: (high == end - 1).then_some(high),
        }
    }
}

/// The bits that both bounds need in two's complement, apart from the sign. A word has at least one.
fn bits_below_sign(low: i128, high: i128) -> u32 {
    // A negative number needs as many as its complement.
    let largest = high.max(!low).max(1);
    largest.ilog2() + 1
}
