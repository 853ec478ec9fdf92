//! The formulas that a search for further answers leaves out.
//!
//! Realizability and meaning depend on the formula and not on its signature, so the formula that a
//! table keeps for a signature may hide the one that is wanted. Each branch lists the tables anew,
//! and a formula gets in only if it is in none of these families:
//! - those that their own side cannot make true unaided, such as guarantees that only the
//!   environment controls and assumptions that the system can break. The test is on syntax alone:
//!   the simplified formula has to be true when all literals of its own side, of either sign, count
//!   as true and all others as false;
//! - those that imply a *barred* conjunct: one that was to blame in a game, or that an earlier
//!   answer has.

use crate::logic::{Conjunct, Formula, Literal, Signals};
use crate::search::Options;

/// Implication is decided by a truth table, which doubles with each atom. Past this many, a formula
/// is only taken to imply itself.
const MAX_ATOMS: usize = 10;

/// One run of the exact search, with some conjuncts barred.
pub(super) struct Branch {
    /// The depth or the literals at which it starts: those of the answer that it branches from.
    pub start: usize,
    barred: Vec<Conjunct>,
}

impl Branch {
    /// The branch that bars nothing.
    pub fn root(start: usize) -> Self {
        Branch {
            start,
            barred: Vec::new(),
        }
    }

    /// The branch that also bars `conjunct`, which the answer found at `start` has.
    pub fn barring(&self, conjunct: &Conjunct, start: usize) -> Self {
        let mut barred = self.barred.clone();
        barred.push(conjunct.clone());
        Branch { start, barred }
    }

    /// Whether `conjunct` may get into the tables. The paper's question has no regard for
    /// realizability, so it leaves out only the barred conjuncts.
    pub fn admits(&self, conjunct: &Conjunct, signals: &Signals, options: &Options) -> bool {
        let is_own = |literal: Literal| signals.side(literal.signal) == conjunct.side;
        let is_beyond_its_side = |formula: &Formula| !options.paper && !formula.eval(&is_own);
        // The first test spares simplifying most formulas that fail.
        if is_beyond_its_side(&conjunct.formula) {
            return false;
        }
        let formula = conjunct.formula.simplified();
        if is_beyond_its_side(&formula) {
            return false;
        }
        !self.barred.iter().any(|barred| {
            barred.side == conjunct.side
                && barred.kind == conjunct.kind
                && implies(&formula, &barred.formula)
        })
    }
}

/// Whether `weak` is true wherever `strong` is. `strong` is simplified.
fn implies(strong: &Formula, weak: &Formula) -> bool {
    let literals = strong.literals().into_iter().chain(weak.literals());
    let mut atoms: Vec<Literal> = literals.map(atom).collect();
    atoms.sort_unstable();
    atoms.dedup();
    if atoms.len() > MAX_ATOMS {
        return *strong == weak.simplified();
    }
    (0..1_u32 << atoms.len()).all(|row| {
        let value = |literal: Literal| value_in_row(literal, &atoms, row);
        !strong.eval(&value) || weak.eval(&value)
    })
}

fn atom(literal: Literal) -> Literal {
    Literal {
        positive: true,
        ..literal
    }
}

/// The value of `literal` in a row of the truth table, which has one bit for each of the sorted
/// `atoms`.
fn value_in_row(literal: Literal, atoms: &[Literal], row: u32) -> bool {
    let bit = atoms.partition_point(|&other| other < atom(literal));
    let atom_is_true = row >> bit & 1 == 1;
    atom_is_true == literal.positive
}
