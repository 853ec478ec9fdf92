//! The candidates for where the next value of a word comes from.

use super::neighbours::neighbours;
use super::probe::FEWEST_OCCURRENCES;
use super::series::{Series, mask};
use crate::logic::{Expression, Operator};
use std::cmp::Reverse;
use std::ops::Range;

/// Serial, dual, quad and byte-wide data.
const SHIFTS: [usize; 4] = [1, 2, 4, 8];
/// How many of the most frequent differences to another word are tried: up, down, and one more.
const OFFSETS: usize = 3;
/// The widths of two words that are computed with each other differ by no more than a carry.
const CARRY_BITS: usize = 1;
/// A word with fewer bits than this matches too many formulas by luck.
const FEWEST_BITS: usize = 2;

/// A word so many steps before the step whose value is to be explained.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub series: &'a Series,
    pub delay: usize,
}

impl Operand<'_> {
    fn value(self, step: usize) -> i128 {
        self.series.values[step - self.delay]
    }

    fn expression(self) -> Expression {
        self.series.name().past(self.delay)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Copy(Operand<'a>),
    /// The bits of a wider word from this position on.
    Field(Operand<'a>, usize),
    /// `+`, `-`, `<<` or `>>` with a constant.
    WithConstant(Operand<'a>, Operator, i128),
    Pair(Operand<'a>, Operator, Operand<'a>),
    /// The one-hot code of a number.
    Decoded(Operand<'a>),
}

/// A claim that some bits of a word are those of a source.
#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub target: &'a Series,
    /// The positions of the bits.
    pub bits: Range<usize>,
    pub source: Source<'a>,
}

fn apply(left: i128, operator: Operator, right: i128) -> i128 {
    match operator {
        Operator::Plus => left + right,
        Operator::Minus => left - right,
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => left ^ right,
        Operator::ShiftLeft => left << right,
        Operator::ShiftRight => left >> right,
        _ => unreachable!("no source has another operator"),
    }
}

impl Candidate<'_> {
    /// How many steps back it reads.
    pub fn delay(&self) -> usize {
        match self.source {
            Source::Copy(operand) | Source::Field(operand, _) | Source::Decoded(operand) => {
                operand.delay
            }
            Source::WithConstant(operand, ..) | Source::Pair(operand, ..) => operand.delay,
        }
    }

    /// The values that it reads at `step`.
    pub fn inputs(&self, step: usize) -> [i128; 2] {
        match self.source {
            Source::Pair(left, _, right) => [left.value(step), right.value(step)],
            Source::Copy(operand)
            | Source::Field(operand, _)
            | Source::Decoded(operand)
            | Source::WithConstant(operand, ..) => [operand.value(step), 0],
        }
    }

    /// On how many different inputs it has to be right. Some formula fits any small table, as
    /// `index == (grant - 1) & 3` does for most grants.
    pub fn fewest_inputs(&self) -> usize {
        let is_whole = self.bits.len() == self.target.width();
        match self.source {
            Source::Copy(_) if is_whole => 2,
            Source::Decoded(_) => 3,
            Source::WithConstant(operand, ..)
                if is_whole && std::ptr::eq(operand.series, self.target) =>
            {
                3
            }
            Source::Copy(_) | Source::Field(..) | Source::WithConstant(..) => 8,
            Source::Pair(..) => 24,
        }
    }

    /// The bits of the target at `step`.
    pub fn actual(&self, step: usize) -> i128 {
        self.wrapped(self.target.values[step] >> self.bits.start)
    }

    /// The value of the source at `step`, however large.
    pub fn predicted(&self, step: usize) -> i128 {
        match self.source {
            Source::Copy(operand) => operand.value(step),
            Source::Field(operand, low) => self.wrapped(operand.value(step) >> low),
            Source::WithConstant(operand, operator, constant) => {
                apply(operand.value(step), operator, constant)
            }
            Source::Pair(left, operator, right) => {
                apply(left.value(step), operator, right.value(step))
            }
            Source::Decoded(operand) => 1 << operand.value(step),
        }
    }

    /// `value` as a register of these bits would keep it.
    pub fn wrapped(&self, value: i128) -> i128 {
        if self.target.is_unsigned() {
            value & mask(self.bits.len())
        } else {
            value
        }
    }

    /// The term. If the source `overflows`, it is cut to the width of the bits.
    pub fn expression(&self, overflows: bool) -> Expression {
        let width = self.bits.len();
        let source = match self.source {
            Source::Copy(operand) if overflows && operand.series.is_unsigned() => {
                return self.equation(operand.series.slice(0, width).past(operand.delay));
            }
            Source::Copy(operand) => operand.expression(),
            Source::Field(operand, low) => operand.series.slice(low, width).past(operand.delay),
            Source::WithConstant(operand, operator, constant) => operand
                .expression()
                .with(operator, Expression::Number(constant)),
            Source::Pair(left, operator, right) => {
                left.expression().with(operator, right.expression())
            }
            Source::Decoded(operand) => {
                Expression::Number(1).with(Operator::ShiftLeft, operand.expression())
            }
        };
        if overflows {
            self.equation(source.with(Operator::And, Expression::Number(mask(width))))
        } else {
            self.equation(source)
        }
    }

    fn equation(&self, source: Expression) -> Expression {
        self.target
            .slice(self.bits.start, self.bits.len())
            .with(Operator::Equal, source)
    }
}

/// Lists the candidates for one word, the simplest first.
pub(super) struct Lister<'a> {
    /// All words, in the order in which they are decided.
    words: &'a [Series],
    position: usize,
    target: &'a Series,
    /// Steps at which the target changes.
    changes: &'a [usize],
    candidates: Vec<Candidate<'a>>,
}

impl<'a> Lister<'a> {
    /// The candidates for the word at `position`. A copy may be up to `longest_delay` steps old.
    pub fn candidates(
        words: &'a [Series],
        position: usize,
        changes: &'a [usize],
        longest_delay: usize,
    ) -> Vec<Candidate<'a>> {
        let target = &words[position];
        let mut lister = Lister {
            words,
            position,
            target,
            changes,
            candidates: Vec::new(),
        };
        let everyone: Vec<usize> = (0..words.len())
            .filter(|&other| lister.can_copy(other))
            .collect();
        let near = neighbours(words, &everyone, position);
        for delay in [1, 0] {
            lister.add_copies(&everyone, delay);
        }
        if target.is_number() {
            let mut numbers = everyone.clone();
            numbers.retain(|&other| words[other].is_number());
            for delay in [1, 0] {
                for operand in lister.operands(&neighbours(words, &numbers, position), delay) {
                    lister.add_formulas_of(operand);
                }
            }
            numbers.retain(|&other| words[other].width().abs_diff(target.width()) <= CARRY_BITS);
            for delay in [1, 0] {
                lister.add_pairs(&lister.operands(&neighbours(words, &numbers, position), delay));
            }
        }
        for delay in 2..=longest_delay {
            lister.add_copies(&near, delay);
        }
        lister.candidates
    }

    /// Whether equal values of the two words mean the same.
    fn can_copy(&self, other: usize) -> bool {
        let other = &self.words[other];
        let varies = other.arrivals.len() > 1;
        varies
            && ((other.is_number() && self.target.is_number())
                || (other.word.kind == self.target.word.kind
                    && other.width() == self.target.width()))
    }

    /// Those of the words at these `positions` that are known `delay` steps before the target is
    /// decided. The target itself comes first.
    fn operands(&self, positions: &[usize], delay: usize) -> Vec<Operand<'a>> {
        let mut positions = positions.to_vec();
        positions.retain(|&other| delay > 0 || other < self.position);
        positions.sort_by_key(|&other| other != self.position);
        positions
            .into_iter()
            .map(|other| Operand {
                series: &self.words[other],
                delay,
            })
            .collect()
    }

    fn add(&mut self, bits: Range<usize>, source: Source<'a>) {
        let is_whole = bits.len() == self.target.width();
        if is_whole || (self.target.is_unsigned() && bits.len() >= FEWEST_BITS) {
            self.candidates.push(Candidate {
                target: self.target,
                bits,
                source,
            });
        }
    }

    fn add_copies(&mut self, positions: &[usize], delay: usize) {
        for operand in self.operands(positions, delay) {
            if !std::ptr::eq(operand.series, self.target) {
                self.add(0..self.target.width(), Source::Copy(operand));
            }
        }
    }

    fn add_formulas_of(&mut self, operand: Operand<'a>) {
        let width = self.target.width();
        let other = operand.series;
        for offset in self.frequent_offsets(operand) {
            let operator = if offset > 0 {
                Operator::Plus
            } else {
                Operator::Minus
            };
            self.add(
                0..width,
                Source::WithConstant(operand, operator, offset.abs()),
            );
        }
        if self.target.is_one_hot_or_zero()
            && other.is_unsigned()
            && other.greatest() < width as i128
            && other.width() <= width.ilog2() as usize + 1
        {
            self.add(0..width, Source::Decoded(operand));
        }
        if self.target.is_unsigned() && other.is_unsigned() && other.width() >= 2 * width {
            for low in (width..=other.width() - width).step_by(width) {
                self.add(0..width, Source::Field(operand, low));
            }
        }
        for places in SHIFTS
            .into_iter()
            .filter(|&places| places + FEWEST_BITS <= width)
        {
            let right = Source::WithConstant(operand, Operator::ShiftRight, places as i128);
            self.add(0..width, right);
            self.add(
                0..width,
                Source::WithConstant(operand, Operator::ShiftLeft, places as i128),
            );
            // A shift register takes in new bits at one end.
            self.add(0..width - places, right);
            self.add(places..width, Source::Copy(operand));
        }
    }

    /// The differences between the target and `operand` that are most frequent, other than 0.
    fn frequent_offsets(&self, operand: Operand) -> Vec<i128> {
        let mut offsets: Vec<i128> = self
            .changes
            .iter()
            .map(|&step| self.target.values[step] - operand.value(step))
            .collect();
        offsets.sort_unstable();
        let mut equal: Vec<&[i128]> = offsets.chunk_by(|one, other| one == other).collect();
        equal.retain(|same| same[0] != 0 && same.len() >= FEWEST_OCCURRENCES);
        equal.sort_by_key(|same| (Reverse(same.len()), same[0].abs()));
        equal.iter().take(OFFSETS).map(|same| same[0]).collect()
    }

    fn add_pairs(&mut self, operands: &[Operand<'a>]) {
        use Operator::{And, Minus, Or, Plus, Xor};
        let width = self.target.width();
        for (position, &right) in operands.iter().enumerate() {
            for &left in &operands[..position] {
                let mut sources = vec![Source::Pair(right, Minus, left)];
                sources
                    .extend([Plus, Minus, And, Or, Xor].map(|own| Source::Pair(left, own, right)));
                for source in sources {
                    self.add(0..width, source);
                    // Dividers and multipliers shift the result as they store it.
                    if matches!(source, Source::Pair(_, Plus | Minus, _)) {
                        self.add(1..width, source);
                    }
                }
            }
        }
    }
}
