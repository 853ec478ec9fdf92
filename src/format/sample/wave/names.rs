//! Which variables of a dump a name stands for.
//!
//! Many scopes may have a signal of one name. The outermost is meant, and if that leaves several
//! the name is refused as ambiguous.

use super::pattern::{Case, Pattern};
use super::variable::{Variable, unescaped};
use super::wire::Wire;
use crate::format::ReadError;
use crate::format::error::name_list;
use std::collections::BTreeMap;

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
            let resembles = name.contains(&wanted) || wanted.contains(&name);
            (!resembles, variable.depth())
        });
        let mut paths: Vec<String> = variables
            .iter()
            .map(|variable| variable.path.clone())
            .collect();
        paths.dedup();
        name_list(&paths)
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
        for case in [Case::Sensitive, Case::Insensitive] {
            let wires = self.matching(&Pattern::new(&plain, case))?;
            if !wires.is_empty() {
                return Ok(wires);
            }
        }
        Err(self.error(
            format!("no signal matches {pattern:?}"),
            format!("the signals are {}", self.suggestions(pattern)),
        ))
    }

    /// For each name that `pattern` matches, in alphabetical order, its outermost wires.
    fn matching(&self, pattern: &Pattern) -> Result<Vec<Wire<'a>>, ReadError> {
        let mut by_name: BTreeMap<String, Vec<Wire>> = BTreeMap::new();
        for variable in self.variables {
            if let Some((name, wires)) = pattern.find(variable) {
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
                format!("write one of {}", name_list(&paths)),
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

    /// The one bit that the `setting` for a clock or a reset names.
    pub fn one_bit(&self, pattern: &str, setting: &str) -> Result<Wire<'a>, ReadError> {
        match &self.find(pattern)?[..] {
            [wire] if wire.is_bit() => Ok(wire.clone()),
            [_] => Err(self.error(
                format!("{setting} {pattern} is not made of bits"),
                "name a signal of one bit",
            )),
            wires => Err(self.error(
                format!("{setting} {pattern} names {} bits", wires.len()),
                format!("name one, such as {}", wires[0].name),
            )),
        }
    }
}
