//! Matches one name or glob against one variable of a dump.
//!
//! An index at the end picks from the variable: `data[3]` and `data[7:4]` pick bits of a bus, and
//! `state[IDLE]` one value of an enumeration.

use super::variable::Variable;
use super::wire::{Part, Wire, bit_wires, wires};
use crate::format::sample::survey::Shape;
use crate::format::sample::width::split_index;
use std::ops::RangeInclusive;
use wildmatch::WildMatch;

/// Whether capitals count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Case {
    Sensitive,
    Insensitive,
}

impl Case {
    fn glob(self, text: &str) -> WildMatch {
        match self {
            Case::Sensitive => WildMatch::new(text),
            Case::Insensitive => WildMatch::new_case_insensitive(text),
        }
    }
}

/// A name or a glob.
pub(super) struct Pattern<'a> {
    text: &'a str,
    case: Case,
    /// The most scopes that it can name: one for each dot.
    scopes: usize,
    whole: WildMatch,
    indexed: Option<Indexed<'a>>,
}

/// The two parts of a pattern `name[index]`.
struct Indexed<'a> {
    name: WildMatch,
    index: &'a str,
}

impl<'a> Pattern<'a> {
    pub fn new(text: &'a str, case: Case) -> Self {
        let indexed = split_index(text).map(|(name, index)| Indexed {
            name: case.glob(name),
            index,
        });
        Pattern {
            text,
            case,
            scopes: text.matches('.').count(),
            whole: case.glob(text),
            indexed,
        }
    }

    /// The shortest end of the path of `variable` that matches, and the wires that are picked.
    pub fn find<'v>(&self, variable: &'v Variable) -> Option<(String, Vec<Wire<'v>>)> {
        // An escaped name may have dots of its own, so each dot need not stand for a scope.
        for scopes in 0..=self.scopes {
            let name = self.respelt(variable.tail(scopes));
            if let Some(wires) = self.pick(variable, name) {
                return Some((name.to_owned(), wires));
            }
        }
        None
    }

    /// `name` with the capitals of the pattern, if they are all that differs. A specification finds
    /// its signals so.
    fn respelt<'n>(&'n self, name: &'n str) -> &'n str {
        if self.case == Case::Insensitive
            && let Some(start) = self.text.get(..name.len())
            && start.eq_ignore_ascii_case(name)
        {
            return start;
        }
        name
    }

    /// The wires that it picks of a variable that is called `name`, if any.
    fn pick<'v>(&self, variable: &'v Variable, name: &str) -> Option<Vec<Wire<'v>>> {
        // The name of an array stands for its words, such as `memory[3]`.
        let mut arrays = name.match_indices('[').map(|(bracket, _)| &name[..bracket]);
        if self.whole.matches(name) || arrays.any(|array| self.whole.matches(array)) {
            return Some(wires(variable, name));
        }
        let indexed = self.indexed.as_ref()?;
        if !indexed.name.matches(name) {
            return None;
        }
        // An enumeration that is dumped as bits has both: `state[IDLE]`, and `state[0]`.
        let picks_value = variable.literals.is_some()
            && !indexed
                .index
                .starts_with(|first: char| first.is_ascii_digit() || first == '*');
        let mut wires = match variable.shape {
            Shape::Bits(width) if !picks_value => bit_wires(variable, name, width),
            _ => wires(variable, name),
        };
        if wires[0].part == Part::Value {
            wires[0].name = format!("{name}[{}]", indexed.index);
            wires[0].part = Part::Is(indexed.index.to_owned());
        } else if let Some(range) = parse_range(indexed.index) {
            wires.retain(|wire| wire.index.is_some_and(|index| range.contains(&index)));
        } else {
            wires.retain(|wire| self.whole.matches(&wire.name));
        }
        (!wires.is_empty()).then_some(wires)
    }
}

/// The indices of a range such as `7:4` or `4:7`.
fn parse_range(text: &str) -> Option<RangeInclusive<i64>> {
    let (left, right) = text.split_once(':')?;
    let left: i64 = left.parse().ok()?;
    let right: i64 = right.parse().ok()?;
    Some(left.min(right)..=left.max(right))
}
