//! Simulator dumps: VCD, FST and GHW.
//!
//! | step | module |
//! |---|---|
//! | read the declarations, and later the changes | `open`, then `vcd`, `fst` or `ghw`, each giving a `dump` |
//! | find the signals that are named | `names`, `columns` |
//! | make steps of their changes | `record`, then `one_hot` with `numbers` |
//!
//! `run` takes a dump through the last two steps, and `listing` only says what it holds.

mod columns;
mod dump;
mod fst;
mod ghw;
mod listing;
mod names;
mod numbers;
mod one_hot;
mod open;
mod paths;
mod pattern;
mod record;
mod run;
mod timescale;
mod variable;
mod vcd;
mod wire;
mod words;

pub use super::sampling::{Sampling, Unknown};

use crate::format::sample::log::Log;
use crate::format::sample::survey::Survey;
use crate::format::{ReadError, Split};
use crate::trace::Class;
use dump::{Halt, unreadable};
use std::fs::File;
use std::io::{Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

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
        run::read(file, dump, split, sampling, class, room)
    })
}

/// The signals of a dump, with its likely clocks and resets. None if reading it would take more
/// than `room` bytes.
pub fn survey(
    file: &str,
    input: impl Read + Seek + 'static,
    room: usize,
) -> Result<Option<Survey>, ReadError> {
    guarded(file, || listing::survey(open::open(file, input, room)?))
}

/// Runs a reader, and gives None if it has no room. The crates for the binary formats panic on some
/// damaged files, so a panic is reported as damage.
fn guarded<T>(file: &str, read: impl FnOnce() -> Result<T, Halt>) -> Result<Option<T>, ReadError> {
    let outcome = catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(unreadable(file, None, "the file is damaged")));
    match outcome {
        Ok(result) => Ok(Some(result)),
        Err(Halt::NoRoom) => Ok(None),
        Err(Halt::Error(error)) => Err(error),
    }
}
