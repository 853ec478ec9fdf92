//! Simulator dumps: VCD, FST and GHW.
//!
//! | step | module |
//! |---|---|
//! | read the declarations, and later the changes | `open`, by `vcd`, `fst` or `ghw`, as in `variable` |
//! | find the signals that are named | `names`, `columns` |
//! | make steps of their changes | `record` |

mod columns;
mod fst;
mod ghw;
mod names;
mod open;
mod record;
mod variable;
mod vcd;

pub use super::sampling::{Sampling, Unknown};

use crate::format::error::excerpt;
use crate::format::sample::log::Log;
use crate::format::sample::sampler::{LogicValue, Plan, Time, Timing, Trigger};
use crate::format::sample::sampling::Control;
use crate::format::sample::survey::{Activity, Candidate, Entry, Shape, Survey};
use crate::format::{ReadError, Split};
use crate::trace::{Class, Moments};
use names::{Directory, Part};
use record::Recorder;
use std::collections::HashSet;
use std::fs::File;
use std::io::{Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use variable::{Dump, Event, Halt, Header, Timescale, Value, Variable, unreadable};

/// The memory that a run takes while it is read, for each byte that it keeps: vectors double, and
/// one copy is made.
const GROWTH: usize = 3;

/// Reads a dump as one finite run of this class. Only the signals that are named are decoded.
pub fn read(
    path: &Path,
    split: &Split,
    sampling: &Sampling,
    class: Class,
) -> Result<Log, ReadError> {
    let file = path.to_string_lossy();
    let input = File::open(path)
        .map_err(|error| ReadError::new(&file, None, error, "give a readable file"))?;
    Ok(read_from(&file, input, split, sampling, class, usize::MAX)?
        .expect("there is room for any dump"))
}

/// [`read`] from any input, which messages call `file`. None if that would take more than `room`
/// bytes. Only FST seeks.
pub fn read_from(
    file: &str,
    input: impl Read + Seek + 'static,
    split: &Split,
    sampling: &Sampling,
    class: Class,
    room: usize,
) -> Result<Option<Log>, ReadError> {
    guarded(file, || {
        let dump = open::open(file, input, room)?;
        let room = room.checked_sub(dump.bytes).ok_or(Halt::NoRoom)?;
        record(file, dump, split, sampling, class, room)
    })
}

/// The signals of a dump, with its likely clocks and resets. None if reading it would take more
/// than `room` bytes.
pub fn survey(
    file: &str,
    input: impl Read + Seek + 'static,
    room: usize,
) -> Result<Option<Survey>, ReadError> {
    guarded(file, || watch(open::open(file, input, room)?))
}

/// Runs a reader. The crates for the binary formats panic on some damaged files.
fn guarded<T>(file: &str, read: impl FnOnce() -> Result<T, Halt>) -> Result<Option<T>, ReadError> {
    match catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(unreadable(file, None, "the file is damaged")))
    {
        Ok(result) => Ok(Some(result)),
        Err(Halt::NoRoom) => Ok(None),
        Err(Halt::Error(error)) => Err(error),
    }
}

fn record(
    file: &str,
    dump: Dump,
    split: &Split,
    sampling: &Sampling,
    class: Class,
    room: usize,
) -> Result<Log, Halt> {
    let Dump {
        header, mut body, ..
    } = dump;
    let directory = Directory {
        file,
        variables: &header.variables,
    };
    if sampling.clock.is_none() && sampling.period.is_none() {
        let remedy = format!(
            "pass `Sampling::clock` NAME, `Sampling::clock` any or `Sampling::period`. The signals are {}",
            directory.suggestions("cl")
        );
        return Err(directory
            .error("nothing says when to sample", remedy)
            .into());
    }
    let clock = sampling
        .clock()
        .map(|clock| directory.one_bit(clock.name, "`Sampling::clock`"))
        .transpose()?;
    let reset = sampling
        .reset()
        .map(|reset| directory.one_bit(reset.name, "`Sampling::reset`"))
        .transpose()?;
    let selection = columns::select(
        &directory,
        split,
        &clock.iter().chain(&reset).collect::<Vec<_>>(),
    )?;

    let bits = selection
        .columns
        .iter()
        .filter(|column| matches!(column.wire.part, Part::Bit(_)))
        .count();
    let plan = plan(
        &directory,
        &header,
        sampling,
        bits,
        selection.columns.len() - bits,
    )?;
    let wires = record::slot_order(&selection.columns)
        .map(Some)
        .chain([clock.as_ref(), reset.as_ref()])
        .collect();
    let unit = header
        .timescale
        .map(|scale| format!(" {}", scale.unit()))
        .unwrap_or_default();
    let mut recorder = Recorder::new(
        file,
        plan,
        wires,
        header.codes(),
        Moments::new("time", unit),
    );
    let notes = body.play(&recorder.wanted(), &mut |event| {
        recorder.hear(event)?;
        if GROWTH * recorder.steps().bytes() > room {
            Err(Halt::NoRoom)
        } else {
            Ok(())
        }
    })?;

    let mut log =
        recorder
            .finish(&selection.columns, class)?
            .ok_or_else(|| match sampling.clock() {
                Some(Control { name, level }) => directory.error(
                    format!(
                        "{name} never {} outside the reset",
                        if level { "rises" } else { "falls" }
                    ),
                    "check `Sampling::clock`, and whether `Sampling::reset` needs a `!`",
                ),
                None => directory.error(
                    "there is no step outside the reset",
                    "check whether `Sampling::reset` needs a `!`",
                ),
            })?;
    log.notes
        .extend(notes.into_iter().map(|note| format!("{file}: {note}")));
    log.unread = selection.notes;
    Ok(log)
}

fn plan(
    directory: &Directory,
    header: &Header,
    sampling: &Sampling,
    bits: usize,
    enumerations: usize,
) -> Result<Plan, ReadError> {
    let scale = header.timescale.map_or(1.0, |scale| scale.factor);
    let mut plan = Plan {
        bits,
        enumerations,
        timing: Timing::Change,
        reset: None,
        unknown: sampling.unknown,
        scale,
    };
    plan.reset = sampling.reset().map(|reset| Trigger {
        slot: plan.reset_slot(),
        level: reset.level,
    });
    match (&sampling.period, sampling.clock()) {
        (Some(_), _) if sampling.clock.is_some() => {
            return Err(directory.error(
                "both a clock and a period say when to sample",
                "leave out `Sampling::clock` or `Sampling::period`",
            ));
        }
        (Some(text), _) => {
            let period = period(text, header.timescale).ok_or_else(|| {
                let remedy = "give a time above 0, such as 10ns; or just a number, in the dump's own unit, if it has no timescale";
                directory.error(format!("{} is no period", excerpt(text)), remedy)
            })?;
            plan.timing = Timing::Period(period);
        }
        (None, Some(clock)) => {
            plan.timing = Timing::Edge(Trigger {
                slot: plan.clock_slot(),
                level: clock.level,
            })
        }
        (None, None) => {}
    }
    Ok(plan)
}

/// A number in the dump's own unit, or a number and a unit.
fn period(text: &str, timescale: Option<Timescale>) -> Option<Time> {
    let in_own_unit = |given: Timescale| {
        let own = timescale?;
        Time::of(given.factor * 10_f64.powi(given.exponent - own.exponent) / own.factor)
    };
    Time::parse(text)
        .or_else(|| in_own_unit(Timescale::parse(text)?))
        .filter(|period| period.0 > 0)
}

/// Follows every single bit through a dump.
fn watch(dump: Dump) -> Result<Survey, Halt> {
    let Dump {
        header, mut body, ..
    } = dump;
    let mut bits: Vec<&Variable> = header
        .variables
        .iter()
        .filter(|own| own.shape == Shape::Bits(1) && own.bounds.is_none())
        .collect();
    let mut wanted = vec![false; header.codes()];
    bits.iter()
        .for_each(|variable| wanted[variable.code.0] = true);
    let mut activities = vec![Activity::default(); header.codes()];
    let mut now = 0.0;
    body.play(&wanted, &mut |event| {
        match event {
            Event::Time(time) => now = time.units(),
            Event::Change(code, Value::Bits(&[.., digit])) => {
                activities[code.0].see(LogicValue::of(digit), now)
            }
            _ => {}
        }
        Ok(())
    })?;

    // A net that runs through many modules is proposed once, by its outermost name.
    bits.sort_by_key(|variable| variable.depth());
    let mut seen = HashSet::new();
    bits.retain(|variable| seen.insert(variable.code));
    let candidate = |variable: &&Variable| Candidate {
        name: variable.path.clone(),
        activity: activities[variable.code.0],
    };
    Ok(Survey::new(
        entries(&header.variables),
        &bits.iter().map(candidate).collect::<Vec<_>>(),
        now,
    ))
}

/// The variables as a person counts them: once each, and a bus that is dumped bit by bit as one.
fn entries(variables: &[Variable]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut places = std::collections::HashMap::new();
    let mut seen = HashSet::new();
    for variable in variables
        .iter()
        .filter(|own| seen.insert((&own.path, own.bounds.map(|bounds| bounds.left))))
    {
        let place = *places.entry(&variable.path).or_insert(entries.len());
        match (entries.get_mut(place), variable.shape) {
            (
                Some(Entry {
                    shape: Shape::Bits(width),
                    ..
                }),
                Shape::Bits(more),
            ) => *width = width.saturating_add(more),
            _ => entries.push(Entry {
                path: variable.path.clone(),
                shape: variable.shape,
            }),
        }
    }
    entries
}
