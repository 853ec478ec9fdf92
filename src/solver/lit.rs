//! Variables and literals.
//!
//! A literal is one word: its variable's index, then a bit that says whether it is negated. So it
//! can index a vector, and negating it flips one bit.

use std::fmt;
use std::ops::Not;

/// A propositional variable. Indices start at 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// How many variables there can be.
    pub const LIMIT: usize = 1 << 30;

    /// The variable with this index.
    ///
    /// # Panics
    /// If `index` is not below [`Var::LIMIT`].
    #[inline]
    pub fn from_index(index: usize) -> Var {
        assert!(index < Var::LIMIT, "variable index {index} is out of range");
        Var(index as u32)
    }

    /// The index, counted from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that is true when this variable has the value `positive`.
    #[inline]
    pub fn lit(self, positive: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!positive))
    }
}

/// A variable or its negation. The two literals of a variable are neighbours in the order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The literal that DIMACS writes as `number`: 1 is the variable of index 0, and -1 its
    /// negation.
    ///
    /// # Panics
    /// If `number` is 0, or its magnitude is above [`Var::LIMIT`].
    #[inline]
    pub fn from_dimacs(number: i32) -> Lit {
        assert!(number != 0, "0 is not a DIMACS literal");
        Var::from_index(number.unsigned_abs() as usize - 1).lit(number > 0)
    }

    /// The number that DIMACS writes for this literal.
    #[inline]
    pub fn to_dimacs(self) -> i32 {
        let number = self.var().0 as i32 + 1;
        if self.is_positive() { number } else { -number }
    }

    /// The variable of this literal.
    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether this is the variable itself and not its negation.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Twice the variable's index, plus one if negated.
    #[inline]
    pub(super) fn code(self) -> u32 {
        self.0
    }

    /// The inverse of [`Lit::code`].
    #[inline]
    pub(super) fn from_code(code: u32) -> Lit {
        Lit(code)
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lit(true).fmt(f)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_dimacs().fmt(f)
    }
}
