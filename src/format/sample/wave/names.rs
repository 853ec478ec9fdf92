//! Which variables of a dump a name stands for.

use super::variable::{Code, Variable, unescaped};
use crate::format::ReadError;
use crate::format::limits::MAX_SIGNALS;
use crate::format::sample::survey::Shape;
use crate::format::split::some_of;
use std::collections::BTreeMap;
use wildmatch::WildMatch;

/// What a column reads of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// One bit, counted from the right.
    Bit(u32),
    /// Which value an enumeration has.
    Value,
    /// Whether an enumeration has this value.
    Is(String),
}

/// Something of a dump that can be sampled, and what the sample calls it.
#[derive(Clone, Debug)]
pub(super) struct Wire<'a> {
    pub name: String,
    pub variable: &'a Variable,
    pub part: Part,
    /// The index of a bit of a bus.
    index: Option<i64>,
}

impl Wire<'_> {
    pub fn source(&self) -> (Code, &Part) {
        (self.variable.code, &self.part)
    }

    /// Whether the two are one signal under one name, such as a port and the net that it is wired
    /// to. Another name for the same values is another signal.
    pub fn is(&self, other: &Wire) -> bool {
        self.source() == other.source() && self.variable.name() == other.variable.name()
    }
}

/// The wires of a variable that is called `name`, bits in ascending order of index.
pub(super) fn wires<'a>(variable: &'a Variable, name: &str) -> Vec<Wire<'a>> {
    let Shape::Bits(width) = variable.shape else {
        return vec![Wire {
            name: name.to_owned(),
            variable,
            part: Part::Value,
            index: None,
        }];
    };
    let wire = |bit: u32| {
        let index = variable
            .bounds
            .map(|own| own.right + i64::from(bit) * (own.left - own.right).signum());
        let name = index.map_or(name.to_owned(), |index| format!("{name}[{index}]"));
        Wire {
            name,
            variable,
            part: Part::Bit(bit),
            index,
        }
    };
    let mut wires: Vec<Wire> = (0..width.min(MAX_SIGNALS as u32 + 1)).map(wire).collect();
    wires.sort_by_key(|wire| wire.index);
    wires
}

/// The variables of a dump, to look names up in.
pub(super) struct Directory<'a> {
    pub file: &'a str,
    pub variables: &'a [Variable],
}

impl<'a> Directory<'a> {
    pub fn error(&self, problem: impl ToString, remedy: impl ToString) -> ReadError {
        ReadError::new(self.file, None, problem, remedy)
    }

    /// Some paths for a message: those that resemble `wanted` first, and the outer before the
    /// inner.
    pub fn suggestions(&self, wanted: &str) -> String {
        let wanted = wanted.to_lowercase();
        let mut variables: Vec<&Variable> = self.variables.iter().collect();
        variables.sort_by_cached_key(|variable| {
            let name = variable.name().to_lowercase();
            (
                !name.contains(&wanted) && !wanted.contains(&name),
                variable.depth(),
            )
        });
        let mut paths: Vec<String> = variables
            .iter()
            .map(|variable| variable.path.clone())
            .collect();
        paths.dedup();
        some_of(&paths)
    }

    /// The wires that `pattern` names. A bare name means the outermost signal so called, and a
    /// dotted one the end of a path. Capitals count only if some name has them as they are given.
    pub fn find(&self, pattern: &str) -> Result<Vec<Wire<'a>>, ReadError> {
        let plain = pattern
            .replace(" [", "[")
            .split('.')
            .map(unescaped)
            .collect::<Vec<_>>()
            .join(".");
        for ignores_case in [false, true] {
            let wires = self.matching(&Pattern {
                text: &plain,
                ignores_case,
            })?;
            if !wires.is_empty() {
                return Ok(wires);
            }
        }
        Err(self.error(
            format!("no signal matches {pattern:?}"),
            format!("the signals are {}", self.suggestions(pattern)),
        ))
    }

    fn matching(&self, pattern: &Pattern) -> Result<Vec<Wire<'a>>, ReadError> {
        let scopes = pattern.text.matches('.').count();
        let matcher = pattern.matcher();
        let mut by_name: BTreeMap<String, Vec<Wire>> = BTreeMap::new();
        for variable in self.variables {
            // An escaped name may have dots of its own, so each dot need not stand for a scope.
            let mut tails = (0..=scopes).map(|scopes| pattern.respelt(variable.tail(scopes)));
            if let Some((name, wires)) =
                tails.find_map(|name| Some((name.to_owned(), matcher.wires(variable, name)?)))
            {
                by_name.entry(name).or_default().extend(wires);
            }
        }
        let mut found = Vec::new();
        for (name, mut wires) in by_name {
            let outermost = wires.iter().map(|wire| wire.variable.depth()).min();
            wires.retain(|wire| Some(wire.variable.depth()) == outermost);
            found.extend(self.distinct(&name, wires)?);
        }
        Ok(found)
    }

    /// The wires of one name, each once. A bus may be dumped bit by bit, and a signal may be
    /// declared twice.
    pub fn distinct(
        &self,
        name: &str,
        mut wires: Vec<Wire<'a>>,
    ) -> Result<Vec<Wire<'a>>, ReadError> {
        wires.sort_by_key(|wire| wire.index);
        wires.dedup_by(|one, other| one.index == other.index && one.source() == other.source());
        let mut paths: Vec<String> = wires
            .iter()
            .map(|wire| wire.variable.path.clone())
            .collect();
        paths.sort_unstable();
        paths.dedup();
        if paths.len() > 1 {
            return Err(self.error(
                format!("the name {name:?} is ambiguous"),
                format!("write one of {}", some_of(&paths)),
            ));
        }
        match wires.windows(2).find(|pair| pair[0].index == pair[1].index) {
            Some(pair) => Err(self.error(
                format!("{} is declared twice, with different values", pair[0].name),
                "leave it out, by naming the other signals in `Split::env` and `Split::sys`",
            )),
            None => Ok(wires),
        }
    }

    /// The one bit that the flag for a clock or a reset names.
    pub fn one_bit(&self, pattern: &str, flag: &str) -> Result<Wire<'a>, ReadError> {
        match &self.find(pattern)?[..] {
            [
                wire @ Wire {
                    part: Part::Bit(_), ..
                },
            ] => Ok(wire.clone()),
            [_] => Err(self.error(
                format!("{flag} {pattern} is not made of bits"),
                "name a signal of one bit",
            )),
            wires => Err(self.error(
                format!("{flag} {pattern} names {} bits", wires.len()),
                format!("name one, such as {}", wires[0].name),
            )),
        }
    }
}

/// A name or a glob.
struct Pattern<'a> {
    text: &'a str,
    ignores_case: bool,
}

impl Pattern<'_> {
    fn matcher(&self) -> Matcher<'_> {
        let glob = |text: &str| {
            if self.ignores_case {
                WildMatch::new_case_insensitive(text)
            } else {
                WildMatch::new(text)
            }
        };
        let indexed = self
            .text
            .strip_suffix(']')
            .and_then(|rest| rest.rsplit_once('['));
        Matcher {
            whole: glob(self.text),
            indexed: indexed.map(|(bus, index)| (glob(bus), index)),
        }
    }

    /// `name` with the capitals of the pattern, if they are all that differs. A specification finds
    /// its signals so.
    fn respelt<'n>(&'n self, name: &'n str) -> &'n str {
        let own = self
            .text
            .get(..name.len())
            .filter(|own| self.ignores_case && own.eq_ignore_ascii_case(name));
        own.unwrap_or(name)
    }
}

struct Matcher<'a> {
    whole: WildMatch,
    /// For `bus[index]`, its two parts.
    indexed: Option<(WildMatch, &'a str)>,
}

impl Matcher<'_> {
    /// The wires that it names of a variable that is called `name`, if any.
    fn wires<'v>(&self, variable: &'v Variable, name: &str) -> Option<Vec<Wire<'v>>> {
        let mut arrays = name.match_indices('[').map(|(bracket, _)| &name[..bracket]);
        if self.whole.matches(name) || arrays.any(|array| self.whole.matches(array)) {
            return Some(wires(variable, name));
        }
        let (_, index) = self.indexed.as_ref().filter(|(bus, _)| bus.matches(name))?;
        let mut wires = wires(variable, name);
        let number = |text: &str| text.parse::<i64>().ok();
        match (
            variable.shape,
            index
                .split_once(':')
                .and_then(|(left, right)| number(left).zip(number(right))),
        ) {
            (Shape::Bits(_), Some((left, right))) => {
                wires.retain(|wire| {
                    wire.index
                        .is_some_and(|own| (left.min(right)..=left.max(right)).contains(&own))
                });
            }
            (Shape::Bits(_), None) => wires.retain(|wire| self.whole.matches(&wire.name)),
            _ => {
                wires[0].name = format!("{name}[{index}]");
                wires[0].part = Part::Is((*index).to_owned());
            }
        }
        Some(wires).filter(|wires| !wires.is_empty())
    }
}
