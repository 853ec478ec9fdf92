//! FST, through fst-reader. That is the crate under wellen, whose own layer merges the bits of a
//! bus wrongly and prints.
//!
//! A file is a series of blocks. Each starts with a byte for its type, and then its length in eight
//! bytes that count themselves.

use super::dump::{Body, Dump, Event, Halt, Header, Listener, Value, unreadable};
use super::timescale::Timescale;
use super::variable::{Code, Literals, Variable};
use crate::format::sample::survey::Shape;
use crate::format::sample::time::Time;
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError,
};
use std::collections::{HashMap, VecDeque};
use std::fmt::Display;
use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

/// The type of the block with which a file starts.
const HEADER_BLOCK: u8 = 0;
/// The type of the block that says when dumping was off.
const BLACKOUT_BLOCK: u8 = 2;
/// The type of a block that wraps the whole file in gzip.
const WRAPPER_BLOCK: u8 = 254;
/// The size of a length.
const LENGTH_BYTES: usize = 8;

pub(super) trait Input: BufRead + Seek {}

impl<T: BufRead + Seek> Input for T {}

struct Fst {
    file: String,
    reader: FstReader<Box<dyn Input>>,
    /// By code, whether its values are text. fst-reader gives text and digits alike.
    is_text: Vec<bool>,
    /// Those that have not been played yet, the earliest first.
    blackouts: VecDeque<Blackout>,
}

/// A time at which dumping was turned on or off.
struct Blackout {
    time: u64,
    is_on: bool,
}

/// Whether a file that starts with these bytes is FST.
pub(super) fn is_start(bytes: &[u8]) -> bool {
    matches!(bytes.first(), Some(&(HEADER_BLOCK | WRAPPER_BLOCK)))
}

/// Reads the header. It and an unpacked file may take `room` bytes.
pub(super) fn open(file: &str, mut input: Box<dyn Input>, room: usize) -> Result<Dump, Halt> {
    let mut bytes = 0;
    let is_wrapped = input
        .fill_buf()
        .is_ok_and(|start| start.first() == Some(&WRAPPER_BLOCK));
    if is_wrapped {
        let unpacked = unpack(input, room).map_err(|error| damaged(file, error))?;
        bytes = unpacked.len();
        input = Box::new(Cursor::new(unpacked));
    }
    if bytes > room {
        return Err(Halt::NoRoom);
    }
    let blackouts = read_blackouts(&mut input).map_err(|error| damaged(file, error))?;
    let mut reader = FstReader::open(input).map_err(|error| damaged(file, error))?;
    let header = read_header(file, &mut reader)?;
    bytes += header.variables.iter().map(Variable::bytes).sum::<usize>();

    let mut is_text = vec![false; header.codes()];
    for variable in &header.variables {
        is_text[variable.code.0] = variable.shape == Shape::Text;
    }
    let body = Box::new(Fst {
        file: file.to_owned(),
        reader,
        is_text,
        blackouts,
    });
    Ok(Dump {
        header,
        body,
        bytes,
    })
}

fn damaged(file: &str, error: impl Display) -> Halt {
    unreadable(file, None, format!("the file is damaged: {error}"))
}

fn read_header(file: &str, reader: &mut FstReader<Box<dyn Input>>) -> Result<Header, Halt> {
    let mut header = Header {
        variables: Vec::new(),
        timescale: Timescale::from_exponent(reader.get_header().timescale_exponent.into()),
    };
    let mut scopes = Vec::new();
    let mut tables: HashMap<u64, Literals> = HashMap::new();
    // A reference to the table of an enumeration stands just before its variable.
    let mut next_literals = None;
    let outcome = reader.read_hierarchy(|entry| match entry {
        FstHierarchyEntry::Scope { name, .. } => scopes.push(name),
        FstHierarchyEntry::UpScope => {
            scopes.pop();
        }
        FstHierarchyEntry::Var {
            tpe,
            name,
            length,
            handle,
            ..
        } => {
            let code = Code(handle.get_index());
            let mut variable = Variable::new(&scopes, &name, shape(tpe, length), code);
            variable.is_signed = is_signed(tpe);
            let is_bits = matches!(variable.shape, Shape::Bits(_));
            variable.literals = next_literals.take().filter(|_| is_bits);
            header.variables.push(variable);
        }
        FstHierarchyEntry::EnumTable {
            handle, mapping, ..
        } if !is_boolean(&mapping) => {
            tables.insert(handle, literals(mapping));
        }
        FstHierarchyEntry::EnumTableRef { handle } => next_literals = tables.get(&handle).cloned(),
        _ => {}
    });
    outcome.map_err(|error| damaged(file, error))?;
    // Tables are indexed by code, so a damaged one must not set their size.
    if header.codes() > header.variables.len() {
        return Err(damaged(file, "a variable has no values"));
    }
    Ok(header)
}

fn is_signed(kind: FstVarType) -> bool {
    matches!(
        kind,
        FstVarType::Integer
            | FstVarType::Int
            | FstVarType::ShortInt
            | FstVarType::LongInt
            | FstVarType::Byte
    )
}

/// Whether the digits and names of an enumeration are just those of a bit.
fn is_boolean(mapping: &[(String, String)]) -> bool {
    mapping.iter().all(|(digits, name)| match digits.as_str() {
        "0" => name.eq_ignore_ascii_case("false"),
        "1" => name.eq_ignore_ascii_case("true"),
        _ => false,
    })
}

/// The names by their digits. A table may pad these otherwise than a value, so leading zeros go.
fn literals(mapping: Vec<(String, String)>) -> Literals {
    let mut names = HashMap::new();
    for (digits, name) in mapping {
        names.insert(digits.trim_start_matches('0').to_owned(), name);
    }
    Literals::new(names)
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
fn unpack(mut input: Box<dyn Input>, room: usize) -> io::Result<Vec<u8>> {
    // Past the type of the block, its length, and the length of its contents.
    input.seek(SeekFrom::Start(1 + 2 * LENGTH_BYTES as u64))?;
    let mut unpacked = Vec::new();
    flate2::bufread::GzDecoder::new(input)
        .take((room as u64).saturating_add(1))
        .read_to_end(&mut unpacked)?;
    Ok(unpacked)
}

/// The times at which dumping was turned off and on, which fst-reader passes over. `input` is left
/// at its start.
fn read_blackouts(input: &mut impl Input) -> io::Result<VecDeque<Blackout>> {
    let mut blackouts = VecDeque::new();
    if seek_block(input, BLACKOUT_BLOCK)? {
        // The block has a count, and then for each a flag and the time since the one before.
        let count = read_varint(input)?;
        let mut time = 0_u64;
        for _ in 0..count {
            let is_on = read_varint(input)? != 0;
            time = time.saturating_add(read_varint(input)?);
            blackouts.push_back(Blackout { time, is_on });
        }
    }
    input.rewind()?;
    Ok(blackouts)
}

/// Moves to the contents of the next block of the `wanted` type. False if there is none.
fn seek_block(input: &mut impl Input, wanted: u8) -> io::Result<bool> {
    let mut head = [0; 1 + LENGTH_BYTES];
    while input.read_exact(&mut head).is_ok() {
        let [kind, length @ ..] = head;
        let length = i64::from_be_bytes(length);
        if length < LENGTH_BYTES as i64 {
            break;
        }
        if kind == wanted {
            return Ok(true);
        }
        input.seek(SeekFrom::Current(length - LENGTH_BYTES as i64))?;
    }
    Ok(false)
}

/// A number in groups of seven bits, the lowest first. The eighth bit says that another group
/// follows.
fn read_varint(input: &mut impl Read) -> io::Result<u64> {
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
        let event = if blackout.is_on {
            Event::Resume
        } else {
            Event::Pause
        };
        listener(event)?;
        blackouts.pop_front();
    }
    listener(Event::Time(Time::whole(time)))
}

impl Body for Fst {
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt> {
        let handles = (0..wanted.len())
            .filter(|&code| wanted[code])
            .map(FstSignalHandle::from_index);
        let filter = FstFilter::filter_signals(handles.collect());
        let mut last_time = None;
        let outcome = self.reader.read_signals(&filter, |time, handle, value| {
            match last_time.replace(time) {
                Some(last) if time < last => {
                    let problem = format!("the time goes back from {last} to {time}");
                    return Err(unreadable(&self.file, None, problem));
                }
                Some(last) if time == last => {}
                _ => advance(&mut self.blackouts, time, listener)?,
            }
            let code = Code(handle.get_index());
            let value = match value {
                FstSignalValue::String(text) if self.is_text[code.0] => Value::Text(text),
                FstSignalValue::String(digits) => Value::Bits(digits),
                FstSignalValue::Real(number) => Value::Real(number),
            };
            listener(Event::Change(code, value))
        });
        match outcome {
            Ok(()) => {}
            Err(ReadSignalsError::CallbackError(halt)) => return Err(halt),
            Err(ReadSignalsError::ReadError(error)) => return Err(damaged(&self.file, error)),
        }
        // The dump may go on after the last change that is wanted.
        let stated_end = self.reader.get_header().end_time;
        let end = stated_end.max(last_time.unwrap_or(0));
        advance(&mut self.blackouts, end, listener)?;
        Ok(Vec::new())
    }
}
