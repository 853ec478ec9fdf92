//! Which wires of a dump become the columns of a sample.
//!
//! The columns are in the order of the patterns that name them, and have distinct names.

use super::names::Directory;
use super::variable::Variable;
use super::wire::{Part, Wire, wires};
use crate::format::error::name_list;
use crate::format::limits::MAX_SIGNALS;
use crate::format::sample::demand::Demands;
use crate::format::sample::survey::Shape;
use crate::format::sample::threshold::{self, Threshold};
use crate::format::sample::width::{SIGN, split_index};
use crate::format::split::is_glob;
use crate::format::{ReadError, Split};
use crate::logic::{Side, Signals};
use std::collections::{HashMap, HashSet};

/// A wire that is sampled, and the side that drives it.
pub(super) struct Column<'a> {
    pub side: Side,
    pub wire: Wire<'a>,
}

/// The columns, and what is to be said of the other signals.
pub(super) struct Selection<'a> {
    pub columns: Vec<Column<'a>>,
    pub notes: Vec<String>,
}

/// The wires that `split` names. If it has one side only, the other is the rest of the outermost
/// scope. Globs and the rest leave out the `controls`, and whatever is neither made of bits nor a
/// real with a threshold.
pub(super) fn select<'a>(
    directory: &Directory<'a>,
    split: &Split,
    controls: &[&Wire],
    demands: &Demands,
) -> Result<Selection<'a>, ReadError> {
    if split.is_empty() {
        let remedy = format!(
            "pass `Split::env` and `Split::sys`. The signals are {}",
            directory.suggestions("")
        );
        return Err(directory.error("nothing says which signals to read", remedy));
    }
    let mut selector = Selector {
        directory,
        controls,
        demands,
        columns: Vec::new(),
        reals: Vec::new(),
        not_bits: Vec::new(),
    };
    for (side, pattern) in split.patterns() {
        selector.add_pattern(side, pattern)?;
    }
    let mut notes = Vec::new();
    let remaining = selector.remaining_buses();
    if let Some(side) = split.default_side() {
        for bus in remaining {
            selector.add_bus(side, bus)?;
        }
    } else if !remaining.is_empty() {
        let names: Vec<String> = remaining.into_iter().map(|bus| bus.name).collect();
        notes.push(format!(
            "these signals are not named, and so not read: {}",
            name_list(&names)
        ));
    }
    if !selector.not_bits.is_empty() {
        notes.push(format!(
            "these signals are not made of bits, and are read only if named: {}",
            name_list(&selector.not_bits)
        ));
    }
    notes.extend(
        selector
            .reals
            .iter()
            .map(|name| threshold::note_on_unread(name)),
    );
    let columns = selector.finish()?;
    Ok(Selection { columns, notes })
}

/// The wires of one name.
struct Bus<'a> {
    name: String,
    wires: Vec<Wire<'a>>,
}

/// A selection in the making.
struct Selector<'s, 'a> {
    directory: &'s Directory<'a>,
    /// The clock and the reset.
    controls: &'s [&'s Wire<'s>],
    demands: &'s Demands,
    columns: Vec<Column<'a>>,
    /// The names of the reals that were passed over because they have no threshold.
    reals: Vec<String>,
    /// The names of the other signals that were passed over because they are not made of bits.
    not_bits: Vec<String>,
}

impl<'a> Selector<'_, 'a> {
    fn add_pattern(&mut self, side: Side, pattern: &str) -> Result<(), ReadError> {
        let is_glob = is_glob(pattern);
        for wire in self.find(pattern)? {
            if self.has_thresholds(&wire) {
                self.add_thresholds(side, &wire);
            } else if is_glob && !is_made_of_bits(&wire) {
                self.pass_over(wire);
            } else if wire.part == Part::Value && wire.variable.shape == Shape::Event {
                let problem = format!("{} is an event, and has no value", wire.name);
                return Err(self.directory.error(problem, "leave it out"));
            } else if !is_glob || !self.is_control(&wire) {
                self.columns.push(Column { side, wire });
            }
        }
        Ok(())
    }

    /// The wires that `pattern` names. It may also be a column that is made of a signal: a
    /// threshold, or the sign, which takes all the bits.
    fn find(&self, pattern: &str) -> Result<Vec<Wire<'a>>, ReadError> {
        let found = self.directory.find(pattern);
        if found.is_ok() {
            return found;
        }
        if let Some((signal, SIGN)) = split_index(pattern)
            && self.demands.on(signal).width.is_signed
        {
            return self.directory.find(signal);
        }
        let Some(threshold) = Threshold::of_column(pattern) else {
            return found;
        };
        match &self.directory.find(&threshold.signal)?[..] {
            [wire] if wire.is_real() => Ok(vec![wire.meeting(&threshold)]),
            _ => Err(self.directory.error(
                format!("{pattern:?} is a threshold, but its signal is not a real"),
                "dump the signal as a real, or compare it with a whole number in a term",
            )),
        }
    }

    fn has_thresholds(&self, wire: &Wire) -> bool {
        wire.is_real() && !self.demands.on(&wire.name).thresholds.is_empty()
    }

    fn add_thresholds(&mut self, side: Side, real: &Wire<'a>) {
        for threshold in &self.demands.on(&real.name).thresholds {
            let wire = real.meeting(threshold);
            self.columns.push(Column { side, wire });
        }
    }

    fn pass_over(&mut self, wire: Wire) {
        if wire.is_real() {
            self.reals.push(wire.name);
        } else {
            self.not_bits.push(wire.name);
        }
    }

    fn is_control(&self, wire: &Wire) -> bool {
        self.controls
            .iter()
            .any(|control| control.is_same_signal(wire))
    }

    fn add_bus(&mut self, side: Side, bus: Bus<'a>) -> Result<(), ReadError> {
        let first = &bus.wires[0];
        if !is_made_of_bits(first) && !self.has_thresholds(first) {
            self.pass_over(first.clone());
            return Ok(());
        }
        for wire in self.directory.distinct(&bus.name, bus.wires)? {
            if wire.is_real() {
                self.add_thresholds(side, &wire);
            } else {
                self.columns.push(Column { side, wire });
            }
        }
        Ok(())
    }

    /// What the outermost scopes have besides the columns and the controls, in the order of the
    /// file. Signals that share a name but not their values go by their paths.
    fn remaining_buses(&self) -> Vec<Bus<'a>> {
        let variables = outermost(self.directory.variables);
        let mut namesakes: HashMap<&str, Vec<&Variable>> = HashMap::new();
        for &variable in &variables {
            namesakes.entry(variable.name()).or_default().push(variable);
        }
        let mut taken_by_name: HashMap<&str, Vec<&Wire>> = HashMap::new();
        let selected = self.columns.iter().map(|column| &column.wire);
        for wire in selected.chain(self.controls.iter().copied()) {
            let name = wire.variable.name();
            taken_by_name.entry(name).or_default().push(wire);
        }

        let mut buses: Vec<Bus> = Vec::new();
        let mut buses_by_name: HashMap<&str, usize> = HashMap::new();
        for variable in variables {
            let name = unambiguous_name(variable, &namesakes[variable.name()]);
            let mut wires = wires(variable, name);
            if let Some(taken) = taken_by_name.get(variable.name()) {
                wires.retain(|wire| !taken.iter().any(|taken| covers(taken, wire)));
            }
            if wires.is_empty() {
                continue;
            }
            if let Some(&position) = buses_by_name.get(name) {
                buses[position].wires.extend(wires);
            } else {
                buses_by_name.insert(name, buses.len());
                let name = name.to_owned();
                buses.push(Bus { name, wires });
            }
        }
        buses
    }

    /// The columns, each once, if their number and their names will do for a sample.
    fn finish(self) -> Result<Vec<Column<'a>>, ReadError> {
        let mut columns = self.columns;
        // Two patterns of one side may match the same wire.
        let mut seen = HashSet::new();
        columns.retain(|Column { side, wire }| {
            seen.insert((*side, wire.name.clone(), wire.variable.code))
        });
        if !(1..=MAX_SIGNALS).contains(&columns.len()) {
            let problem = format!("{} signals are named", columns.len());
            let remedy = format!("name between 1 and the limit of {MAX_SIGNALS}");
            return Err(self.directory.error(problem, remedy));
        }
        let names = columns.iter().map(|column| &column.wire.name);
        Signals::new(names, [])
            .map_err(|error| self.directory.error(error, "give each signal to one side"))?;
        Ok(columns)
    }
}

/// Whether a wire is a bit, one value, or an enumeration that is dumped as bits.
fn is_made_of_bits(wire: &Wire) -> bool {
    wire.part != Part::Value || wire.variable.literals.is_some()
}

/// The variables that have the fewest scopes.
fn outermost(variables: &[Variable]) -> Vec<&Variable> {
    let depth = variables.iter().map(Variable::depth).min();
    variables
        .iter()
        .filter(|variable| Some(variable.depth()) == depth)
        .collect()
}

/// The name of `variable`; or its path, if one of its `namesakes` has other values for the same
/// bits in another scope.
fn unambiguous_name<'a>(variable: &'a Variable, namesakes: &[&Variable]) -> &'a str {
    let is_ambiguous = namesakes.iter().any(|other| {
        other.path != variable.path
            && other.code != variable.code
            && other.bounds == variable.bounds
    });
    if is_ambiguous {
        &variable.path
    } else {
        variable.name()
    }
}

/// Whether sampling `taken` accounts for `wire`. One value of an enumeration accounts for all.
fn covers(taken: &Wire, wire: &Wire) -> bool {
    taken.is_same_signal(wire)
        || (wire.part == Part::Value && taken.variable.code == wire.variable.code)
}
