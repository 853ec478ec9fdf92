//! FST, through fst-reader. That is the crate under wellen, whose own layer merges the bits of a
//! bus wrongly and prints.

use super::variable::{
    Body, Code, Dump, Event, Halt, Header, Listener, Timescale, Value, Variable, unreadable,
};
use crate::format::sample::sampler::Time;
use crate::format::sample::survey::Shape;
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError,
};
use std::collections::VecDeque;
use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

/// The first byte of the block that says when dumping was off, and of one that wraps the whole file
/// in gzip.
const BLACKOUT_BLOCK: u8 = 2;
pub(super) const WRAPPER_BLOCK: u8 = 254;

pub(super) trait Input: BufRead + Seek {}

impl<T: BufRead + Seek> Input for T {}

struct Fst {
    file: String,
    reader: FstReader<Box<dyn Input>>,
    /// By code.
    is_text: Vec<bool>,
    blackouts: VecDeque<Blackout>,
}

/// A time at which dumping was turned on or off.
struct Blackout {
    time: u64,
    is_on: bool,
}

/// Reads the header. It and an unpacked file may take `room` bytes.
pub(super) fn open(file: &str, mut input: Box<dyn Input>, room: usize) -> Result<Dump, Halt> {
    let damaged = |error: &dyn std::fmt::Display| {
        unreadable(file, None, format!("the file is damaged: {error}"))
    };
    let mut bytes = 0;
    if input
        .fill_buf()
        .is_ok_and(|start| start.first() == Some(&WRAPPER_BLOCK))
    {
        let unpacked = unwrap(input, room).map_err(|error| damaged(&error))?;
        bytes = unpacked.len();
        input = Box::new(Cursor::new(unpacked));
    }
    if bytes > room {
        return Err(Halt::NoRoom);
    }
    let blackouts = blackouts(&mut input).map_err(|error| damaged(&error))?;
    let mut reader = FstReader::open(input).map_err(|error| damaged(&error))?;
    let timescale = Timescale::power(reader.get_header().timescale_exponent.into());
    let mut header = Header {
        variables: Vec::new(),
        timescale,
    };
    let mut scopes = Vec::new();
    let declare = |entry: FstHierarchyEntry| match entry {
        FstHierarchyEntry::Scope { name, .. } => scopes.push(name),
        FstHierarchyEntry::UpScope => drop(scopes.pop()),
        FstHierarchyEntry::Var {
            tpe,
            name,
            length,
            handle,
            ..
        } => {
            header.variables.push(Variable::new(
                &scopes,
                &name,
                shape(tpe, length),
                Code(handle.get_index()),
            ));
        }
        _ => {}
    };
    reader
        .read_hierarchy(declare)
        .map_err(|error| damaged(&error))?;
    bytes += header.variables.iter().map(Variable::bytes).sum::<usize>();
    if header.codes() > header.variables.len() {
        return Err(damaged(&"a variable has no values"));
    }
    let mut is_text = vec![false; header.codes()];
    header
        .variables
        .iter()
        .for_each(|variable| is_text[variable.code.0] = variable.shape == Shape::Text);
    Ok(Dump {
        header,
        body: Box::new(Fst {
            file: file.to_owned(),
            reader,
            is_text,
            blackouts,
        }),
        bytes,
    })
}

fn shape(kind: FstVarType, width: u32) -> Shape {
    match kind {
        FstVarType::GenericString => Shape::Text,
        FstVarType::Real
        | FstVarType::RealTime
        | FstVarType::RealParameter
        | FstVarType::ShortReal => Shape::Real,
        FstVarType::Event => Shape::Event,
        _ if width == 0 => Shape::Event,
        _ => Shape::Bits(width),
    }
}

/// The file inside a wrapper block, or more than `room` bytes of it.
fn unwrap(mut input: Box<dyn Input>, room: usize) -> io::Result<Vec<u8>> {
    // Past the type of the block, its length, and the length of its contents.
    input.seek(SeekFrom::Start(1 + 8 + 8))?;
    let mut unpacked = Vec::new();
    flate2::bufread::GzDecoder::new(input)
        .take((room as u64).saturating_add(1))
        .read_to_end(&mut unpacked)?;
    Ok(unpacked)
}

/// The times at which dumping was turned off and on, which fst-reader passes over. A block is its
/// type, and its length in eight bytes that count themselves.
fn blackouts(input: &mut impl Input) -> io::Result<VecDeque<Blackout>> {
    let mut blackouts = VecDeque::new();
    let mut head = [0; 9];
    while input.read_exact(&mut head).is_ok() {
        let [kind, length @ ..] = head;
        let Some(length) = i64::from_be_bytes(length)
            .checked_sub(8)
            .filter(|&length| length >= 0)
        else {
            break;
        };
        if kind != BLACKOUT_BLOCK {
            input.seek(SeekFrom::Current(length))?;
            continue;
        }
        let mut time = 0_u64;
        for _ in 0..number(input)? {
            let is_on = number(input)? != 0;
            time = time.saturating_add(number(input)?);
            blackouts.push_back(Blackout { time, is_on });
        }
        break;
    }
    input.rewind().map(|()| blackouts)
}

/// A number in groups of seven bits, the lowest first. The eighth bit says that another group
/// follows.
fn number(input: &mut impl Read) -> io::Result<u64> {
    let mut number = 0;
    for shift in (0..64).step_by(7) {
        let mut byte = [0];
        input.read_exact(&mut byte)?;
        number |= u64::from(byte[0] & 0x7f) << shift;
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(number)
}

/// Moves on to `time`, by way of the blackouts up to it.
fn advance(blackouts: &mut VecDeque<Blackout>, time: u64, listener: Listener) -> Result<(), Halt> {
    while let Some(blackout) = blackouts.front().filter(|blackout| blackout.time <= time) {
        listener(Event::Time(Time::whole(blackout.time)))?;
        listener(if blackout.is_on {
            Event::Resume
        } else {
            Event::Pause
        })?;
        blackouts.pop_front();
    }
    listener(Event::Time(Time::whole(time)))
}

impl Body for Fst {
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt> {
        let handles = (0..wanted.len())
            .filter(|&code| wanted[code])
            .map(FstSignalHandle::from_index);
        let Fst {
            file,
            reader,
            is_text,
            blackouts,
        } = self;
        let mut last = None;
        let read = reader.read_signals(
            &FstFilter::filter_signals(handles.collect()),
            |time, handle, value| {
                match last.replace(time) {
                    Some(last) if time < last => {
                        return Err(unreadable(
                            file,
                            None,
                            format!("the time goes back from {last} to {time}"),
                        ));
                    }
                    Some(last) if time == last => {}
                    _ => advance(blackouts, time, listener)?,
                }
                let value = match value {
                    FstSignalValue::String(text) if is_text[handle.get_index()] => {
                        Value::Text(text)
                    }
                    FstSignalValue::String(digits) => Value::Bits(digits),
                    FstSignalValue::Real(number) => Value::Real(number),
                };
                listener(Event::Change(Code(handle.get_index()), value))
            },
        );
        match read {
            Ok(()) => advance(
                blackouts,
                reader.get_header().end_time.max(last.unwrap_or(0)),
                listener,
            )?,
            Err(ReadSignalsError::CallbackError(halt)) => return Err(halt),
            Err(ReadSignalsError::ReadError(error)) => {
                return Err(unreadable(
                    file,
                    None,
                    format!("the file is damaged: {error}"),
                ));
            }
        }
        Ok(Vec::new())
    }
}
