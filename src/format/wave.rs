//! Simulator dumps (VCD and FST, through wellen), sampled just before each rising edge of a clock.

use super::limits::{MAX_SIGNALS, MAX_STEPS};
use super::log::Sides;
use super::split::some_of;
use super::{Log, ReadError, Split};
use crate::logic::{Side, Signals};
use crate::trace::{Class, Ending, Origin, Trace};
use bitvec::vec::BitVec;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use wellen::simple::Waveform;
use wellen::{Hierarchy, SignalRef, SignalValueRef, TimeTableIdx};
use wildmatch::WildMatch;

/// What to make of an `x` or `z` in a sampled signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unknown {
    /// It is an error.
    #[default]
    Refuse,
    /// It stands for this value.
    Value(bool),
}

/// How a dump becomes steps.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sampling {
    /// The clock: there is one step for each of its rising edges.
    pub clock: Option<String>,
    /// The signal during which steps are dropped, after `!` if it is active low.
    pub reset: Option<String>,
    /// What to make of an `x` or `z`.
    pub unknown: Unknown,
}

/// One bit of a signal of the dump.
#[derive(Clone)]
struct Wire {
    name: String,
    source: (SignalRef, u32),
}

/// A signal of the dump that is made of bits.
struct Bus {
    /// With its scopes, joined by dots.
    path: String,
    name: String,
    depth: usize,
    signal: SignalRef,
    width: u32,
    /// The index of the least significant bit, and the step to the next. None for a plain bit.
    indices: Option<(i64, i64)>,
}

impl Bus {
    /// The bits, called `name[0]`, `name[1]`, ..., in ascending order.
    fn wires(&self, name: &str) -> Vec<Wire> {
        let label = |bit: u32| {
            self.indices.map_or(name.to_owned(), |(first, step)| format!("{name}[{}]", first + step * i64::from(bit)))
        };
        let mut wires: Vec<Wire> = (0..self.width.min(MAX_SIGNALS as u32 + 1))
            .map(|bit| Wire { name: label(bit), source: (self.signal, bit) })
            .collect();
        if self.indices.is_some_and(|(_, step)| step < 0) {
            wires.reverse();
        }
        wires
    }
}

struct Dump<'a> {
    file: &'a str,
    buses: Vec<Bus>,
}

impl<'a> Dump<'a> {
    fn new(file: &'a str, hierarchy: &Hierarchy) -> Self {
        let bus = |var: &wellen::Var| {
            let (path, width) =
                (var.full_name(hierarchy), var.length(hierarchy).filter(|&w| w > 0 && var.is_bit_vector(hierarchy))?);
            let declared = var.index().map(|index| (index.lsb(), if index.msb() < index.lsb() { -1 } else { 1 }));
            let (name, indices) = (var.name(hierarchy).to_owned(), declared.or((width > 1).then_some((0, 1))));
            Some(Bus {
                depth: path.matches('.').count() - name.matches('.').count(),
                path,
                name,
                signal: var.signal_ref(),
                width,
                indices,
            })
        };
        Dump { file, buses: hierarchy.all_vars().filter_map(|var| bus(&hierarchy[var])).collect() }
    }

    fn error(&self, problem: impl ToString, remedy: impl ToString) -> ReadError {
        ReadError::new(self.file, None, problem, remedy)
    }

    /// The paths of the signals, those that resemble `wanted` first, and the outer before the inner.
    fn candidates(&self, wanted: &str) -> String {
        let (wanted, mut buses) = (wanted.to_lowercase(), self.buses.iter().collect::<Vec<_>>());
        buses.sort_by_cached_key(|bus| {
            (!bus.name.to_lowercase().contains(&wanted) && !wanted.contains(&bus.name.to_lowercase()), bus.depth)
        });
        some_of(&buses.iter().map(|bus| bus.path.clone()).collect::<Vec<_>>())
    }

    /// The bits that `pattern` names. A bare name means the outermost signal so called, and a dotted one the end of a path.
    fn find(&self, pattern: &str) -> Result<Vec<Wire>, ReadError> {
        let mut wires = self.matching(pattern)?;
        if let (true, Some((bus, _))) = (wires.is_empty(), pattern.rsplit_once('[')) {
            wires = self.matching(bus)?;
            wires.retain(|wire| WildMatch::new(pattern).matches(&wire.name));
        }
        if wires.is_empty() {
            return Err(self.error(
                format!("no signal matches {pattern:?}"),
                format!("the signals are {}", self.candidates(pattern)),
            ));
        }
        Ok(wires)
    }

    fn matching(&self, pattern: &str) -> Result<Vec<Wire>, ReadError> {
        let (glob, scopes) = (WildMatch::new(pattern), pattern.matches('.').count());
        let mut groups: BTreeMap<&str, Vec<&Bus>> = BTreeMap::new();
        for bus in &self.buses {
            let tail = bus.path.rmatch_indices('.').nth(scopes).map_or(&bus.path[..], |(dot, _)| &bus.path[dot + 1..]);
            if glob.matches(tail) {
                groups.entry(tail).or_default().push(bus);
            }
        }
        let mut wires = Vec::new();
        for (name, mut group) in groups {
            let outermost = group.iter().map(|bus| bus.depth).min();
            group.retain(|bus| Some(bus.depth) == outermost);
            // A bus may be dumped bit by bit, and ports that are wired together are one signal.
            if group.iter().any(|bus| bus.path != group[0].path && bus.signal != group[0].signal) {
                let paths: Vec<String> = group.iter().map(|bus| bus.path.clone()).collect();
                return Err(
                    self.error(format!("the name {name:?} is ambiguous"), format!("write one of {}", some_of(&paths)))
                );
            }
            wires.extend(group.iter().filter(|bus| bus.path == group[0].path).flat_map(|bus| bus.wires(name)));
        }
        Ok(wires)
    }

    fn one_bit(&self, pattern: &str, flag: &str) -> Result<Wire, ReadError> {
        match &self.find(pattern)?[..] {
            [wire] => Ok(wire.clone()),
            wires => Err(self.error(
                format!("{flag} {pattern} names {} bits", wires.len()),
                format!("name one, such as {}", wires[0].name),
            )),
        }
    }

    /// The wires that `split` names. If it has one side only, the other is the rest of the outermost scope.
    fn columns(&self, split: &Split, taken: &[&Wire]) -> Result<Vec<(Side, Wire)>, ReadError> {
        if split.is_empty() {
            return Err(self.error(
                "nothing says which signals to read",
                format!("pass --env and --sys. The signals are {}", self.candidates("")),
            ));
        }
        let mut named = Vec::new();
        for (side, pattern) in split.patterns() {
            let is_glob = pattern.contains(['*', '?']);
            let wires = self
                .find(pattern)?
                .into_iter()
                .filter(|wire| !is_glob || taken.iter().all(|own| own.source != wire.source));
            named.extend(wires.map(|wire| (side, wire)));
        }
        if let Some(side) = split.rest() {
            let outermost = self.buses.iter().map(|bus| bus.depth).min();
            let rest =
                self.buses.iter().filter(|bus| Some(bus.depth) == outermost).flat_map(|bus| bus.wires(&bus.name));
            let is_free = |wire: &Wire| {
                named.iter().map(|own| &own.1).chain(taken.iter().copied()).all(|own| own.source != wire.source)
            };
            named.extend(rest.filter(is_free).map(|wire| (side, wire)).collect::<Vec<_>>());
        }
        let mut seen = std::collections::HashSet::new();
        named.retain(|(side, wire)| seen.insert((*side, wire.name.clone())));
        if !(1..=MAX_SIGNALS).contains(&named.len()) {
            return Err(self.error(
                format!("{} signals are named", named.len()),
                format!("name between 1 and the limit of {MAX_SIGNALS}"),
            ));
        }
        Signals::new(named.iter().map(|own| &own.1.name), [])
            .map_err(|error| self.error(error, "give each signal to one side"))?;
        Ok(named)
    }
}

/// Reads a dump as one finite run of this class. Only the signals that are named are decoded.
pub fn read(path: &Path, split: &Split, sampling: &Sampling, class: Class) -> Result<Log, ReadError> {
    let file = path.to_string_lossy();
    let unreadable = |problem: &dyn std::fmt::Display| {
        ReadError::new(&file, None, problem, "give a whole VCD or FST file, as the simulator wrote it")
    };
    std::fs::File::open(path).map_err(|error| unreadable(&error))?;
    // wellen panics on some damaged files.
    let sampled = catch_unwind(AssertUnwindSafe(|| {
        sample(wellen::simple::read(path).map_err(|error| unreadable(&error))?, &file, split, sampling, class)
    }));
    sampled.unwrap_or_else(|_| Err(unreadable(&"the file is damaged")))
}

fn level(value: SignalValueRef, bit: u32) -> char {
    if let SignalValueRef::BitVec(bits) = value { bits.get_bit(bit).as_ascii() } else { 'x' }
}

fn sample(mut wave: Waveform, file: &str, split: &Split, sampling: &Sampling, class: Class) -> Result<Log, ReadError> {
    let dump = Dump::new(file, wave.hierarchy());
    let no_clock = || {
        dump.error("nothing says when to sample", format!("pass --clock. The signals are {}", dump.candidates("cl")))
    };
    let clock = dump.one_bit(sampling.clock.as_deref().ok_or_else(no_clock)?, "--clock")?;
    let reset = sampling
        .reset
        .as_deref()
        .map(|name| dump.one_bit(name.trim_start_matches('!'), "--reset").map(|wire| (wire, !name.starts_with('!'))))
        .transpose()?;
    let controls: Vec<&Wire> = std::iter::once(&clock).chain(reset.as_ref().map(|reset| &reset.0)).collect();
    let columns = dump.columns(split, &controls)?;
    wave.load_signals(&columns.iter().map(|own| &own.1).chain(controls).map(|wire| wire.source.0).collect::<Vec<_>>());

    let signal = |wire: &Wire| wave.get_signal(wire.source.0).expect("it was loaded");
    let time = |index: TimeTableIdx| match (wave.time_table()[index as usize], wave.hierarchy().timescale()) {
        (time, Some(scale)) if scale.unit.to_exponent().is_some() => {
            let unit = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"]
                [usize::from(scale.unit.to_exponent().unwrap_or(0).unsigned_abs() / 3)];
            format!("{} {unit}", u128::from(time) * u128::from(scale.factor))
        }
        (time, _) => time.to_string(),
    };
    let before = |wire: &Wire, edge: TimeTableIdx| {
        let offset = edge.checked_sub(1).and_then(|earlier| signal(wire).get_offset(earlier));
        match (offset.map_or('x', |offset| level(signal(wire).get_value_at(&offset, offset.elements - 1), wire.source.1)), sampling.unknown) {
            ('0' | 'l', _) => Ok(false),
            ('1' | 'h', _) => Ok(true),
            (_, Unknown::Value(value)) => Ok(value),
            (other, _) => Err(dump.error(
                format!("{} is {other} at the clock edge at time {}", wire.name, time(edge)),
                "drop the cycles before it is driven with --reset, or read x and z as a value with --unknown 0 or --unknown 1",
            )),
        }
    };
    let (names, sides) = columns.iter().map(|(side, wire)| (wire.name.clone(), *side)).unzip();
    let (mut log, mut bits, mut steps) = (Log::new(file, names, Sides::Settled(sides)), BitVec::new(), 0);
    let (mut earlier, mut last_edge, mut reset_at) = ('x', None, None);
    for (edge, value) in signal(&clock).iter_changes() {
        let now = level(value, clock.source.1);
        if !matches!((std::mem::replace(&mut earlier, now), now), ('0' | 'l', '1' | 'h'))
            || last_edge.replace(edge) == Some(edge)
        {
            continue;
        } else if let Some((wire, active)) = &reset
            && before(wire, edge)? == *active
        {
            reset_at = reset_at.or((steps > 0).then_some(edge));
            continue;
        } else if steps == MAX_STEPS {
            return Err(dump.error(format!("there are more steps than the limit of {MAX_STEPS}"), "dump a shorter run"));
        }
        if let Some(edge) = reset_at.take().filter(|_| log.notes.is_empty()) {
            log.notes.push(format!(
                "{file}: the reset comes again at time {}; the cycles before and after it are joined",
                time(edge)
            ));
        }
        columns.iter().try_for_each(|(_, wire)| before(wire, edge).map(|value| bits.push(value)))?;
        steps += 1;
    }
    let no_edge = |_| {
        dump.error(
            format!("{} never rises outside the reset", clock.name),
            "check --clock, and whether --reset needs a `!`",
        )
    };
    log.push(
        class,
        Trace::from_bits(bits, steps, Ending::Finite)
            .map_err(no_edge)?
            .with_origin(Origin { file: file.into(), line: None }),
    );
    Ok(log)
}
