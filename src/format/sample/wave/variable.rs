//! What every dump format comes down to: declared variables, and changes of their values in the
//! order of time.

use crate::format::ReadError;
use crate::format::sample::sampler::Time;
use crate::format::sample::survey::Shape;

/// Where values come from, numbered from 0. Variables that are wired together share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Code(pub usize);

/// The indices of the leftmost and the rightmost bit, as declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub left: i64,
    pub right: i64,
}

/// A declared variable.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    /// Its scopes and its name, with dots between them.
    pub path: String,
    /// Where in `path` each scope and the name begin, the outermost first.
    pub starts: Vec<usize>,
    pub shape: Shape,
    /// None for a plain bit, and for what is not made of bits.
    pub bounds: Option<Bounds>,
    pub code: Code,
}

impl Variable {
    /// From a name as VCD and FST spell it: perhaps escaped, and perhaps with `[7:0]` or the `[3]`
    /// of a single bit.
    pub fn new(scopes: &[String], spelt: &str, shape: Shape, code: Code) -> Self {
        let spelt = spelt.replace(" [", "[");
        let spelt = spelt.trim();
        let Shape::Bits(width) = shape else {
            return Variable::named(scopes, spelt, shape, None, code);
        };
        let plain = (width > 1).then_some(Bounds {
            left: i64::from(width) - 1,
            right: 0,
        });
        let index = spelt
            .strip_suffix(']')
            .and_then(|rest| rest.rsplit_once('['))
            .filter(|(name, _)| !name.is_empty());
        let number = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
        let declared = index.and_then(|(name, index)| match index.split_once(':') {
            Some((left, right)) => Some((
                name,
                Bounds {
                    left: number(left)?,
                    right: number(right)?,
                },
            )),
            // On a wider variable, one number picks a word of an array.
            None => number(index).filter(|_| width == 1).map(|bit| {
                (
                    name,
                    Bounds {
                        left: bit,
                        right: bit,
                    },
                )
            }),
        });
        match declared {
            Some((name, bounds)) if bounds.left.abs_diff(bounds.right) + 1 == u64::from(width) => {
                Variable::named(scopes, name, shape, Some(bounds), code)
            }
            // The bounds are those of one dimension of several.
            Some((name, _)) => Variable::named(scopes, name, shape, plain, code),
            None => Variable::named(scopes, spelt, shape, plain, code),
        }
    }

    pub fn named(
        scopes: &[String],
        name: &str,
        shape: Shape,
        bounds: Option<Bounds>,
        code: Code,
    ) -> Self {
        let mut variable = Variable {
            path: String::new(),
            starts: Vec::new(),
            shape,
            bounds,
            code,
        };
        for part in scopes
            .iter()
            .map(String::as_str)
            .filter(|scope| !scope.is_empty())
            .chain([name])
        {
            if !variable.starts.is_empty() {
                variable.path.push('.');
            }
            variable.starts.push(variable.path.len());
            variable.path += unescaped(part);
        }
        variable
    }

    /// The number of its scopes.
    pub fn depth(&self) -> usize {
        self.starts.len() - 1
    }

    /// Its name, after this many of its scopes.
    pub fn tail(&self, scopes: usize) -> &str {
        &self.path[self.starts[self.depth().saturating_sub(scopes)]..]
    }

    pub fn name(&self) -> &str {
        self.tail(0)
    }

    /// About the memory that it takes, with the tables that a reader keeps of it.
    pub fn bytes(&self) -> usize {
        3 * size_of::<Variable>() + 2 * self.path.len() + size_of_val(&self.starts[..])
    }
}

/// A name without the backslashes of a Verilog or VHDL escape.
pub(super) fn unescaped(name: &str) -> &str {
    name.strip_prefix('\\')
        .map_or(name, |rest| rest.strip_suffix('\\').unwrap_or(rest))
}

/// What a unit of a dump's time is.
#[derive(Clone, Copy)]
pub(super) struct Timescale {
    pub factor: f64,
    /// The power of ten of the unit in seconds, a multiple of 3.
    pub exponent: i32,
}

/// The units of time, each a thousandth of the one before.
const UNITS: [&str; 8] = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"];

impl Timescale {
    /// From a number and a unit, such as `10 ns`.
    pub fn parse(text: &str) -> Option<Timescale> {
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let place = UNITS
            .iter()
            .position(|own| own.eq_ignore_ascii_case(&unit.replace('µ', "u")))?;
        Some(Timescale {
            factor: number.trim().parse().ok()?,
            exponent: -3 * place as i32,
        })
    }

    /// For a unit of ten to the power `exponent` seconds.
    pub fn power(exponent: i32) -> Option<Timescale> {
        let unit = exponent.div_euclid(3).min(0);
        (-unit < UNITS.len() as i32).then(|| Timescale {
            factor: 10_f64.powi(exponent - 3 * unit),
            exponent: 3 * unit,
        })
    }

    pub fn unit(self) -> &'static str {
        UNITS[(-self.exponent / 3) as usize]
    }
}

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
    ReadError::new(
        file,
        line,
        problem,
        "give a whole VCD, FST or GHW file, as the simulator wrote it",
    )
    .into()
}
