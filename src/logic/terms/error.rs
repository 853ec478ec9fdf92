//! Why an expression is no term, and the limits that terms have.

use crate::logic::names::NameError;

/// The widest word that a term may read. It is the widest data bus of AXI.
pub const MAX_WORD_BITS: usize = 1024;
/// The most steps that one operator may look back. Each step is a bit of state in a game or a
/// monitor.
pub const MAX_HISTORY: usize = 256;

/// Why a term cannot be computed from some signals.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TermError {
    /// It reads a name that is neither a signal nor a word.
    #[error("there is no signal or word called {0:?}")]
    Unknown(String),
    /// It reads a word of more than [`MAX_WORD_BITS`].
    #[error("the word {word:?} has {width} bits, which is over the limit of {MAX_WORD_BITS}")]
    TooWide {
        /// The name of the word.
        word: String,
        /// Its number of bits.
        width: usize,
    },
    /// A part has the wrong type for its place.
    #[error("`{part}` is not {expected}")]
    Mistyped {
        /// The text of the part.
        part: String,
        /// What has to stand there.
        expected: &'static str,
    },
    /// Its arithmetic takes too many gates.
    #[error("`{0}` takes too much arithmetic")]
    TooLarge(String),
    /// It reads a word that another specification has as something else: as one signal, as an
    /// enumeration in place of a number, or as a number whose bits start at another index.
    #[error("{0:?} is not the same kind of word in both specifications")]
    Conflicting(String),
    /// Its text is the name of a signal.
    #[error(transparent)]
    Name(#[from] NameError),
}
