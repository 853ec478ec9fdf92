//! The literals of one scope on packed bits, laid out so that one vector pass counts for all of
//! them at once.
//!
//! As in [`Packed`], a *block* is 64 traces, and a *row* is one step of a block, one bit a trace.
//! `Packed` keeps the rows of each signal together, to evaluate one formula on all steps. This is
//! its transpose, which keeps the literals of each row together, to try all literals on a few rows.

use crate::encode::{Problem, Vectors};
use crate::logic::{Connective, Formula, Kind, Literal, Side};
use crate::trace::{Packed, TraceSet};
use smallvec::SmallVec;

/// The most literals in a clause or cube that is built on a matrix. A longer one is hardly ever a
/// real rule.
pub(super) const MAX_LITERALS: usize = 12;

/// A position in [`Matrix::literals`].
pub(super) type Column = u32;
/// The literals of a clause or cube, in ascending order.
pub(super) type Columns = SmallVec<[Column; MAX_LITERALS]>;
/// A set of steps: the rows that have any, in ascending order.
pub(super) type Steps = Vec<RowSteps>;

/// Some of the steps in one row.
#[derive(Clone, Copy)]
pub(super) struct RowSteps {
    row: usize,
    traces: u64,
}

/// What a row stands for.
struct Row {
    block: usize,
    /// The traces of the block for which a conjunct of the matrix's kind reads this step.
    traces: u64,
}

/// Where each literal of a scope is false, row by row.
pub(super) struct Matrix {
    pub kind: Kind,
    pub literals: Vec<Literal>,
    rows: Vec<Row>,
    /// For each row, one word per literal: the traces on which it is false.
    falsity: Vec<u64>,
    vectors: Vectors,
}

impl Matrix {
    /// For the clauses of this side and kind, which fail at a step where all literals are false.
    pub fn for_clauses(problem: &Problem, side: Side, kind: Kind) -> Self {
        match kind {
            Kind::Init | Kind::Safety => Matrix::for_step_clauses(problem, side, kind),
            Kind::Justice => Matrix::for_loop_clauses(problem, side),
        }
    }

    /// Has the rows that a conjunct of this kind reads for some trace.
    fn for_step_clauses(problem: &Problem, side: Side, kind: Kind) -> Self {
        let mut rows = packed_rows(&problem.packed, kind);
        let read: Vec<usize> = (0..rows.len())
            .filter(|&row| rows[row].traces != 0)
            .collect();
        rows.retain(|row| row.traces != 0);
        Matrix::new(problem, side, kind, rows, |literal| {
            let truth = problem.packed.literal(literal);
            read.iter().map(|&row| !truth[row]).collect()
        })
    }

    /// A justice clause fails when each literal is false all along the loop. So a whole loop counts
    /// as one step, and there is one row for each block.
    fn for_loop_clauses(problem: &Problem, side: Side) -> Self {
        let failures = |goal: Formula| problem.packed.failures(Kind::Justice, &goal);
        let lassos = failures(Formula::Const(false));
        let blocks = lassos.words().iter().enumerate();
        let rows = blocks
            .map(|(block, &traces)| Row { block, traces })
            .collect();
        Matrix::new(problem, side, Kind::Justice, rows, |literal| {
            failures(Formula::Lit(literal)).words().to_vec()
        })
    }

    /// For the justice goals that are conjunctions: the steps of the loops.
    pub fn for_cubes(problem: &Problem, side: Side) -> Self {
        let rows = packed_rows(&problem.packed, Kind::Justice);
        Matrix::new(problem, side, Kind::Justice, rows, |literal| {
            problem
                .packed
                .literal(literal)
                .iter()
                .map(|truth| !truth)
                .collect()
        })
    }

    /// `falsity_of` gives for each of `rows` the traces on which a literal is false.
    fn new(
        problem: &Problem,
        side: Side,
        kind: Kind,
        rows: Vec<Row>,
        falsity_of: impl Fn(Literal) -> Vec<u64>,
    ) -> Self {
        let literals = problem.scope(side, kind).literals();
        let mut falsity = vec![0; rows.len() * literals.len()];
        for (column, &literal) in literals.iter().enumerate() {
            for (row, word) in falsity_of(literal).into_iter().enumerate() {
                falsity[row * literals.len() + column] = word;
            }
        }
        Matrix {
            kind,
            literals,
            rows,
            falsity,
            vectors: problem.tuning.vectors,
        }
    }

    pub fn columns(&self) -> std::ops::Range<Column> {
        0..self.literals.len() as Column
    }

    pub fn formula(&self, connective: Connective, columns: &Columns) -> Formula {
        let literals = columns.iter().map(|&column| self.literals[column as usize]);
        Formula::join(connective, literals.map(Formula::Lit))
    }

    /// All steps of `traces`.
    pub fn steps_of(&self, traces: &TraceSet) -> Steps {
        let mut steps = Steps::new();
        for (row, own) in self.rows.iter().enumerate() {
            let traces = own.traces & traces.words()[own.block];
            if traces != 0 {
                steps.push(RowSteps { row, traces });
            }
        }
        steps
    }

    /// Those of `steps` at which a literal is false.
    pub fn where_false(&self, steps: &Steps, column: Column) -> Steps {
        self.narrowed(steps, |row| self.row(row)[column as usize])
    }

    /// Those of `steps` at which a literal is true.
    pub fn where_true(&self, steps: &Steps, column: Column) -> Steps {
        self.narrowed(steps, |row| !self.row(row)[column as usize])
    }

    fn narrowed(&self, steps: &Steps, mask_of: impl Fn(usize) -> u64) -> Steps {
        steps
            .iter()
            .map(|&RowSteps { row, traces }| RowSteps {
                row,
                traces: traces & mask_of(row),
            })
            .filter(|step| step.traces != 0)
            .collect()
    }

    /// Sets `counts` to the number of `steps` at which each literal is false. This is the hot loop
    /// of the cover.
    pub fn count_false(&self, steps: &Steps, counts: &mut Vec<u64>) {
        counts.clear();
        counts.resize(self.literals.len(), 0);
        self.vectors.run(
            #[inline(always)]
            || {
                for &RowSteps { row, traces } in steps {
                    for (count, falsity) in counts.iter_mut().zip(self.row(row)) {
                        *count += u64::from((traces & falsity).count_ones());
                    }
                }
            },
        );
    }

    /// Whether `clause` fails at one of `steps`.
    pub fn fails_at_any(&self, clause: &Columns, steps: &Steps) -> bool {
        steps
            .iter()
            .any(|&step| self.all_false(clause.iter(), step) != 0)
    }

    /// At how many of `steps` the clause rests on one literal: all its others are false.
    pub fn rests_on(&self, column: Column, clause: &Columns, steps: &Steps) -> u64 {
        let others = || clause.iter().filter(|&&other| other != column);
        steps
            .iter()
            .map(|&step| u64::from(self.all_false(others(), step).count_ones()))
            .sum()
    }

    /// The number of traces that have one of `steps`.
    pub fn count_traces(&self, steps: &Steps) -> u32 {
        self.count_traces_within(steps, |_| !0)
    }

    /// The number of traces on which a literal is true at one of `steps`.
    pub fn count_traces_where_true(&self, steps: &Steps, column: Column) -> u32 {
        self.count_traces_within(steps, |row| !self.row(row)[column as usize])
    }

    fn count_traces_within(&self, steps: &Steps, mask_of: impl Fn(usize) -> u64) -> u32 {
        let block_of = |step: &RowSteps| self.rows[step.row].block;
        let mut count = 0;
        for block in steps.chunk_by(|one, next| block_of(one) == block_of(next)) {
            let mut traces = 0;
            for step in block {
                traces |= step.traces & mask_of(step.row);
            }
            count += traces.count_ones();
        }
        count
    }

    /// Those traces of `step` on which all of `columns` are false.
    #[inline]
    fn all_false<'c>(&self, columns: impl Iterator<Item = &'c Column>, step: RowSteps) -> u64 {
        let falsity = self.row(step.row);
        columns.fold(step.traces, |traces, &column| {
            traces & falsity[column as usize]
        })
    }

    #[inline]
    fn row(&self, row: usize) -> &[u64] {
        &self.falsity[row * self.literals.len()..][..self.literals.len()]
    }
}

/// All rows of `packed`, as a conjunct of this kind reads them.
fn packed_rows(packed: &Packed, kind: Kind) -> Vec<Row> {
    let rows = packed.steps(kind).into_iter();
    rows.map(|(block, traces)| Row { block, traces }).collect()
}

pub(super) fn count_steps(steps: &Steps) -> u64 {
    steps
        .iter()
        .map(|step| u64::from(step.traces.count_ones()))
        .sum()
}
