//! Contexts: formulas with a hole, made of stored formulas.
//!
//! Follow the larger child down from the root of any formula until what is left is small enough to
//! be stored. The *siblings* passed on the way have at most half the literals, so they are stored
//! too. They make a *context* C, and the formula is C(g) for a stored g.
//!
//! A context is monotone in its hole. So with `low` = C(false) and `high` = C(true), `low` implies
//! `high`, and C(g) = `low | (high & g)`: two value tables say all that a context does.

use super::layout::Layout;
use super::store::{Definitions, Store, Stored};
use crate::logic::{Connective, Formula, Kind};
use smallvec::SmallVec;
use std::ops::Range;

/// A stored formula that is joined to a hole.
#[derive(Clone, Copy)]
pub(super) struct Sibling {
    pub connective: Connective,
    pub formula: Stored,
}

/// The siblings on the way from the root to the hole. Few contexts have more than three.
type Path = SmallVec<[Sibling; 3]>;

/// Stored formulas of one size, each to be joined to a hole by the same connective.
pub(super) struct Siblings {
    pub connective: Connective,
    pub size: usize,
    /// Their numbers in the store.
    pub members: Range<usize>,
}

impl Siblings {
    pub fn iter(&self) -> impl Iterator<Item = Sibling> {
        self.members.clone().map(|member| self.one(member))
    }

    pub fn one(&self, member: usize) -> Sibling {
        Sibling {
            connective: self.connective,
            formula: Stored::new(member),
        }
    }
}

/// A formula with a hole.
#[derive(Clone)]
pub(super) struct Context {
    /// Its table with `false` in the hole.
    pub low: Vec<u64>,
    /// Its table with `true` in the hole.
    pub high: Vec<u64>,
    path: Path,
    /// The size of the last sibling.
    last_size: usize,
}

impl Context {
    /// The context that is nothing but a hole.
    pub fn empty(layout: &Layout) -> Self {
        Context {
            low: vec![0; layout.rows],
            high: layout.true_table(),
            path: Path::new(),
            last_size: 0,
        }
    }

    /// The siblings by which to go on into a hole of `hole_size` literals, which is too large to be
    /// filled from the store.
    pub fn branches<'a>(
        &self,
        store: &'a Store,
        hole_size: usize,
    ) -> impl Iterator<Item = Siblings> + use<'a> {
        let last_connective = self.path.last().map(|sibling| sibling.connective);
        let last_size = self.last_size;
        let all = (1..=hole_size / 2).flat_map(|size| {
            Connective::BOTH.map(|connective| Siblings {
                connective,
                size,
                members: store.members(size),
            })
        });
        // Two siblings in a row under the same connective are one sibling, if that is small enough
        // to be stored.
        all.filter(move |siblings| {
            last_connective != Some(siblings.connective)
                || last_size + siblings.size > store.max_size()
        })
    }

    /// Turns the path into that of `outer` with one more sibling, of `size` literals. It must
    /// already begin with the path of `outer`.
    pub fn extend_path(&mut self, outer: &Context, sibling: Sibling, size: usize) {
        self.path.truncate(outer.path.len());
        self.path.push(sibling);
        self.last_size = size;
    }

    /// The traces of the block with these `rows` on which the context is true at all points, with
    /// the formula of `table` in its hole.
    #[inline]
    pub fn always_true_with(&self, table: &[u64], rows: Range<usize>) -> u64 {
        let mut always = !0;
        for row in rows {
            always &= self.low[row] | (self.high[row] & table[row]);
        }
        always
    }

    pub fn filled_with(&self, hole: Stored) -> FilledContext {
        FilledContext {
            path: self.path.clone(),
            hole,
        }
    }
}

/// A context with a stored formula in its hole: the short form in which a listed formula is kept.
pub(super) struct FilledContext {
    path: Path,
    hole: Stored,
}

impl FilledContext {
    /// The formula that this stands for in a conjunct of `kind`. For justice it is the negations
    /// that are [listed](super::listing).
    pub fn formula(&self, kind: Kind, definitions: &Definitions) -> Formula {
        let mut formula = definitions.formula(self.hole);
        for sibling in self.path.iter().rev() {
            let parts = [definitions.formula(sibling.formula), formula];
            formula = Formula::join(sibling.connective, parts);
        }
        if kind == Kind::Justice {
            !formula
        } else {
            formula
        }
    }
}
