//! What every dump format comes down to: a header that declares variables, and a body that plays
//! the changes of their values in the order of time.

use super::timescale::Timescale;
use super::variable::{Code, Variable};
use crate::format::ReadError;
use crate::format::sample::time::Time;

/// The declarations of a dump.
#[derive(Default)]
pub(super) struct Header {
    pub variables: Vec<Variable>,
    pub timescale: Option<Timescale>,
}

impl Header {
    /// One more than the highest code.
    pub fn codes(&self) -> usize {
        self.variables
            .iter()
            .map(|variable| variable.code.0 + 1)
            .max()
            .unwrap_or(0)
    }
}

/// A new value.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    /// Digits such as `0`, `1` and `x`, the leftmost first. Leading ones may be left out.
    Bits(&'a [u8]),
    Real(f64),
    Text(&'a [u8]),
}

/// What happens in a dump.
#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    /// Time moves on, or stays.
    Time(Time),
    Change(Code, Value<'a>),
    /// `$dumpoff`: nothing is recorded from here on.
    Pause,
    /// `$dumpon`.
    Resume,
}

/// Why a dump is not read to its end.
pub(super) enum Halt {
    Error(ReadError),
    /// It would pass the memory cap.
    NoRoom,
}

impl From<ReadError> for Halt {
    fn from(error: ReadError) -> Self {
        Halt::Error(error)
    }
}

/// Is told of each event, in the order of time.
pub(super) type Listener<'a> = &'a mut dyn FnMut(Event) -> Result<(), Halt>;

/// A dump whose header has been read.
pub(super) trait Body {
    /// Tells `listener` of the changes of the codes that are `wanted`, and returns what the user
    /// should know.
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt>;
}

/// A dump that is open.
pub(super) struct Dump {
    pub header: Header,
    pub body: Box<dyn Body>,
    /// The memory that it holds until it is dropped.
    pub bytes: usize,
}

/// The error for a file that is no dump, or a damaged one.
pub(super) fn unreadable(file: &str, line: Option<usize>, problem: impl ToString) -> Halt {
    let remedy = "give a whole VCD, FST or GHW file, as the simulator wrote it";
    Halt::Error(ReadError::new(file, line, problem, remedy))
}
