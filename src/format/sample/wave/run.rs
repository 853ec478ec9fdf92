//! Reads an open dump as one finite run.
//!
//! All settings are checked against the declarations before the first change is read, so a mistake
//! in them is reported at once, however long the dump is.

use super::columns::{self, Column};
use super::dump::{Dump, Halt, Header};
use super::names::Directory;
use super::paths;
use super::record::Recorder;
use super::timescale::Timescale;
use super::wire::Wire;
use crate::format::error::excerpt;
use crate::format::sample::demand::Demands;
use crate::format::sample::log::Log;
use crate::format::sample::plan::{Plan, Timing};
use crate::format::sample::sampling::{Control, Sampling};
use crate::format::sample::time::Time;
use crate::format::{ReadError, Split};
use crate::trace::Class;

/// The memory that a run takes while it is read, for each byte that it keeps: vectors double, and
/// one copy is made.
const PEAK_BYTES_PER_BYTE: usize = 3;

/// The log with the one run of `dump`, which may take `room` bytes.
pub(super) fn read(
    file: &str,
    mut dump: Dump,
    split: &Split,
    sampling: &Sampling,
    class: Class,
    room: usize,
) -> Result<Log, Halt> {
    let header = &dump.header;
    let directory = Directory {
        file,
        variables: &header.variables,
    };
    if sampling.clock.is_none() && sampling.period.is_none() {
        return Err(missing_timing(&directory).into());
    }
    let clock = find_control(&directory, sampling.clock(), "`Sampling::clock`")?;
    let reset = find_control(&directory, sampling.reset(), "`Sampling::reset`")?;
    let controls: Vec<&Wire> = clock.iter().chain(&reset).collect();
    let demands = Demands::new(sampling, &[]);
    let selection = columns::select(&directory, split, &controls, &demands)?;
    let columns = &selection.columns;
    let plan = plan(&directory, header, sampling, columns)?;

    let mut recorder = Recorder::new(file, header, plan, columns, clock.as_ref(), reset.as_ref());
    let notes = dump.body.play(&recorder.wanted(), &mut |event| {
        recorder.record(event)?;
        if PEAK_BYTES_PER_BYTE * recorder.bytes() > room {
            return Err(Halt::NoRoom);
        }
        Ok(())
    })?;

    let Some(mut log) = recorder.finish(class, &demands)? else {
        return Err(no_steps(&directory, sampling).into());
    };
    let controls = [clock.as_ref(), reset.as_ref()];
    log.binding = Some(paths::binding(
        &header.variables,
        columns,
        controls,
        sampling,
    ));
    log.add_notes(notes);
    log.unread = selection.notes;
    Ok(log)
}

/// The wire of the clock or the reset, if `setting` names one.
fn find_control<'a>(
    directory: &Directory<'a>,
    control: Option<Control>,
    setting: &str,
) -> Result<Option<Wire<'a>>, ReadError> {
    match control {
        Some(control) => directory.one_bit(control.name, setting).map(Some),
        None => Ok(None),
    }
}

fn plan(
    directory: &Directory,
    header: &Header,
    sampling: &Sampling,
    columns: &[Column],
) -> Result<Plan, ReadError> {
    let bits = columns.iter().filter(|column| column.wire.is_bit()).count();
    let mut plan = Plan::new(bits, columns.len() - bits, sampling);
    if let Some(timescale) = header.timescale {
        plan.scale = timescale.factor;
    }
    if let Some(text) = &sampling.period {
        if sampling.clock.is_some() {
            return Err(directory.error(
                "both a clock and a period say when to sample",
                "leave out `Sampling::clock` or `Sampling::period`",
            ));
        }
        let Some(period) = parse_period(text, header.timescale) else {
            let remedy = "give a time above 0, such as 10ns; or just a number, in the dump's own \
                          unit, if it has no timescale";
            return Err(directory.error(format!("{} is no period", excerpt(text)), remedy));
        };
        plan.timing = Timing::Period(period);
    }
    Ok(plan)
}

/// A time above 0: a number in the dump's own unit, or a number and a unit.
fn parse_period(text: &str, timescale: Option<Timescale>) -> Option<Time> {
    let period = match Time::parse(text) {
        Some(period) => period,
        None => Time::rounded(Timescale::parse(text)?.in_units_of(timescale?))?,
    };
    (period.0 > 0).then_some(period)
}

fn missing_timing(directory: &Directory) -> ReadError {
    // Both `clk` and `clock` contain `cl`.
    let remedy = format!(
        "pass `Sampling::clock` NAME, `Sampling::clock` any or `Sampling::period`. The signals \
         are {}",
        directory.suggestions("cl")
    );
    directory.error("nothing says when to sample", remedy)
}

fn no_steps(directory: &Directory, sampling: &Sampling) -> ReadError {
    let Some(clock) = sampling.clock() else {
        return directory.error(
            "there is no step outside the reset",
            "check whether `Sampling::reset` needs a `!`",
        );
    };
    let edge = if clock.level { "rises" } else { "falls" };
    directory.error(
        format!("{} never {edge} outside the reset", clock.name),
        "check `Sampling::clock`, and whether `Sampling::reset` needs a `!`",
    )
}
