//! The variables that a dump declares.
//!
//! Simulators spell names in many ways. Here a path has no escapes, and the bounds of a bus are
//! kept apart from its name.

use crate::format::sample::survey::Shape;
use crate::format::sample::width::split_index;
use std::collections::HashMap;
use std::rc::Rc;

/// The memory of a variable is estimated as this many times its struct, and its path. The excess
/// allows for vectors that double, and for the tables that a reader keeps.
const STRUCT_COPIES: usize = 3;
const PATH_COPIES: usize = 2;

/// Where values come from, numbered from 0. Variables that are wired together share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Code(pub usize);

/// The indices of the leftmost and the rightmost bit, as declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub left: i64,
    pub right: i64,
}

impl Bounds {
    /// Those of a variable that declares none: down to 0 for a bus, and None for a single bit.
    fn implicit(width: u32) -> Option<Bounds> {
        (width > 1).then_some(Bounds {
            left: i64::from(width) - 1,
            right: 0,
        })
    }

    fn width(self) -> u64 {
        self.left.abs_diff(self.right) + 1
    }

    /// The index of a bit that is counted from the right. Indices may run either way.
    pub fn index_of(self, bit: u32) -> i64 {
        self.right + i64::from(bit) * (self.left - self.right).signum()
    }
}

/// The name of each value of an enumeration that is dumped as bits, by its digits without leading
/// zeros.
pub(super) type Literals = Rc<HashMap<String, String>>;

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
    /// Whether it is declared as an integer in two's complement.
    pub is_signed: bool,
    /// If its bits encode an enumeration, the names of the values.
    pub literals: Option<Literals>,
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
        let Some((name, declared)) = split_bounds(spelt, width) else {
            return Variable::named(scopes, spelt, shape, Bounds::implicit(width), code);
        };
        let bounds = if declared.width() == u64::from(width) {
            Some(declared)
        } else {
            // The declared bounds are those of one dimension of several.
            Bounds::implicit(width)
        };
        Variable::named(scopes, name, shape, bounds, code)
    }

    /// From a name that is already without its bounds.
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
            is_signed: false,
            literals: None,
        };
        for scope in scopes {
            if !scope.is_empty() {
                variable.extend_path(scope);
            }
        }
        variable.extend_path(name);
        variable
    }

    fn extend_path(&mut self, part: &str) {
        if !self.starts.is_empty() {
            self.path.push('.');
        }
        self.starts.push(self.path.len());
        self.path += unescaped(part);
    }

    /// The number of its scopes.
    pub fn depth(&self) -> usize {
        self.starts.len() - 1
    }

    /// Its scopes and its name.
    pub fn parts(&self) -> Vec<String> {
        let ends = self.starts[1..]
            .iter()
            .map(|start| start - ".".len())
            .chain([self.path.len()]);
        self.starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| self.path[start..end].to_owned())
            .collect()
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
        STRUCT_COPIES * size_of::<Variable>()
            + PATH_COPIES * self.path.len()
            + size_of_val(&self.starts[..])
    }
}

/// The name and the bounds in `spelt`, if it ends in the bounds of a variable of `width` bits.
fn split_bounds(spelt: &str, width: u32) -> Option<(&str, Bounds)> {
    let (name, index) = split_index(spelt)?;
    if name.is_empty() {
        return None;
    }
    let (left, right) = match index.split_once(':') {
        Some(range) => range,
        None if width == 1 => (index, index),
        // On a wider variable, one number picks a word of an array, and belongs to the name.
        None => return None,
    };
    let bounds = Bounds {
        left: left.trim().parse::<i32>().ok()?.into(),
        right: right.trim().parse::<i32>().ok()?.into(),
    };
    Some((name, bounds))
}

/// A name without the backslashes of a Verilog or VHDL escape.
pub(super) fn unescaped(name: &str) -> &str {
    match name.strip_prefix('\\') {
        Some(rest) => rest.strip_suffix('\\').unwrap_or(rest),
        None => name,
    }
}
