//! Which wires of a dump become the columns of a sample.

use super::names::{Directory, Part, Wire, wires};
use super::variable::Variable;
use crate::format::limits::MAX_SIGNALS;
use crate::format::sample::survey::Shape;
use crate::format::split::some_of;
use crate::format::{ReadError, Split};
use crate::logic::{Side, Signals};
use std::collections::{HashMap, HashSet};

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
/// scope. Globs and the rest leave out the `controls`, and whatever is not made of bits.
pub(super) fn select<'a>(
    directory: &Directory<'a>,
    split: &Split,
    controls: &[&Wire],
) -> Result<Selection<'a>, ReadError> {
    if split.is_empty() {
        let remedy = format!(
            "pass `Split::env` and `Split::sys`. The signals are {}",
            directory.suggestions("")
        );
        return Err(directory.error("nothing says which signals to read", remedy));
    }
    let mut columns = Vec::new();
    let mut not_bits = Vec::new();
    for (side, pattern) in split.patterns() {
        let is_glob = pattern.contains(['*', '?']);
        for wire in directory.find(pattern)? {
            match wire.part {
                Part::Value if is_glob => not_bits.push(wire.name),
                Part::Value if wire.variable.shape == Shape::Event => {
                    return Err(directory.error(
                        format!("{} is an event, and has no value", wire.name),
                        "leave it out",
                    ));
                }
                _ if is_glob && controls.iter().any(|control| control.is(&wire)) => {}
                _ => columns.push(Column { side, wire }),
            }
        }
    }
    let taken: Vec<&Wire> = columns
        .iter()
        .map(|column| &column.wire)
        .chain(controls.iter().copied())
        .collect();
    let rest = rest(directory, &taken);
    let mut notes = Vec::new();
    if let Some(side) = split.rest() {
        for bus in rest {
            match bus.wires[0].part {
                Part::Value => not_bits.push(bus.name),
                _ => columns.extend(
                    directory
                        .distinct(&bus.name, bus.wires)?
                        .into_iter()
                        .map(|wire| Column { side, wire }),
                ),
            }
        }
    } else if !rest.is_empty() {
        let names: Vec<String> = rest.into_iter().map(|bus| bus.name).collect();
        notes.push(format!(
            "these signals are not named, and so not read: {}",
            some_of(&names)
        ));
    }
    if !not_bits.is_empty() {
        notes.push(format!(
            "these signals are not made of bits, and are read only if named: {}",
            some_of(&not_bits)
        ));
    }

    let mut seen = HashSet::new();
    columns.retain(|Column { side, wire }| {
        seen.insert((*side, wire.name.clone(), wire.variable.code))
    });
    if !(1..=MAX_SIGNALS).contains(&columns.len()) {
        let problem = format!("{} signals are named", columns.len());
        return Err(directory.error(
            problem,
            format!("name between 1 and the limit of {MAX_SIGNALS}"),
        ));
    }
    let names = columns.iter().map(|column| &column.wire.name);
    Signals::new(names, [])
        .map_err(|error| directory.error(error, "give each signal to one side"))?;
    Ok(Selection { columns, notes })
}

/// The wires of one name.
struct Bus<'a> {
    name: String,
    wires: Vec<Wire<'a>>,
}

/// What the outermost scopes have besides `taken`, in the order of the file. Signals that share a
/// name but not their values go by their paths.
fn rest<'a>(directory: &Directory<'a>, taken: &[&Wire]) -> Vec<Bus<'a>> {
    let outermost = directory.variables.iter().map(Variable::depth).min();
    let variables = || {
        directory
            .variables
            .iter()
            .filter(|variable| Some(variable.depth()) == outermost)
    };
    let mut namesakes: HashMap<&str, Vec<&Variable>> = HashMap::new();
    variables().for_each(|variable| namesakes.entry(variable.name()).or_default().push(variable));
    let mut taken_by_name: HashMap<&str, Vec<&Wire>> = HashMap::new();
    taken.iter().for_each(|wire| {
        taken_by_name
            .entry(wire.variable.name())
            .or_default()
            .push(wire)
    });

    let mut buses: Vec<Bus> = Vec::new();
    let mut places = HashMap::new();
    for variable in variables() {
        let is_rival = |other: &&Variable| {
            other.path != variable.path
                && other.code != variable.code
                && other.bounds == variable.bounds
        };
        let name = if namesakes[variable.name()].iter().any(is_rival) {
            &variable.path
        } else {
            variable.name()
        };
        let taken = taken_by_name
            .get(variable.name())
            .map_or(&[][..], Vec::as_slice);
        let is_taken = |wire: &Wire| {
            taken.iter().any(|own| {
                own.is(wire) || wire.part == Part::Value && own.variable.code == variable.code
            })
        };
        for wire in wires(variable, name)
            .into_iter()
            .filter(|wire| !is_taken(wire))
        {
            let place = *places.entry(name).or_insert_with(|| {
                buses.push(Bus {
                    name: name.to_owned(),
                    wires: Vec::new(),
                });
                buses.len() - 1
            });
            buses[place].wires.push(wire);
        }
    }
    buses
}
