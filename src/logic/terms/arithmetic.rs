//! Integers as wires. Each result is as wide as its values need, so nothing overflows.

use super::circuit::{Circuit, Wire};

/// An integer in two's complement, the least significant bit first. The last wire is the sign, and
/// stands for every higher bit too.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Integer(Vec<Wire>);

/// How two ranges of bits compare.
struct Order {
    less: Wire,
    equal: Wire,
}

/// How many bits of a range are 1.
struct Ones {
    none: Wire,
    one: Wire,
}

/// The results of a division.
pub(super) struct Division {
    pub quotient: Integer,
    pub remainder: Integer,
}

impl Integer {
    /// The integer whose sign is the last of `wires`.
    pub fn signed(mut wires: Vec<Wire>) -> Self {
        while matches!(wires[..], [.., below, sign] if below == sign) {
            wires.pop();
        }
        Integer(wires)
    }

    pub fn unsigned(mut wires: Vec<Wire>) -> Self {
        wires.push(Wire::FALSE);
        Integer::signed(wires)
    }

    pub fn constant(value: i128) -> Self {
        Integer::signed(
            (0..i128::BITS)
                .map(|bit| Wire::constant(value >> bit & 1 == 1))
                .collect(),
        )
    }

    pub fn wires(&self) -> &[Wire] {
        &self.0
    }

    /// The number of its wires, the sign included.
    pub fn width(&self) -> usize {
        self.0.len()
    }

    pub fn bit(&self, position: usize) -> Wire {
        self.0[position.min(self.width() - 1)]
    }

    pub fn sign(&self) -> Wire {
        self.bit(self.width())
    }

    /// Its one bit, if it can only be 0 or 1.
    pub fn as_condition(&self) -> Option<Wire> {
        (self.width() <= 2 && self.sign() == Wire::FALSE).then(|| self.bit(0))
    }

    pub fn complement(&self) -> Integer {
        Integer(self.0.iter().map(|&wire| !wire).collect())
    }

    pub fn shifted_left(&self, places: usize) -> Integer {
        Integer::signed([&vec![Wire::FALSE; places][..], &self.0].concat())
    }

    pub fn shifted_right(&self, places: usize) -> Integer {
        Integer(self.0[places.min(self.width() - 1)..].to_vec())
    }
}

impl Circuit {
    /// `gate` on each pair of bits.
    pub(super) fn bitwise(
        &mut self,
        left: &Integer,
        right: &Integer,
        gate: impl Fn(&mut Circuit, Wire, Wire) -> Wire,
    ) -> Integer {
        let width = left.width().max(right.width());
        Integer::signed(
            (0..width)
                .map(|bit| gate(self, left.bit(bit), right.bit(bit)))
                .collect(),
        )
    }

    pub(super) fn sum(&mut self, left: &Integer, right: &Integer) -> Integer {
        self.ripple_carry(left, right, Wire::FALSE)
    }

    pub(super) fn difference(&mut self, left: &Integer, right: &Integer) -> Integer {
        self.ripple_carry(left, &right.complement(), Wire::TRUE)
    }

    fn ripple_carry(&mut self, left: &Integer, right: &Integer, mut carry: Wire) -> Integer {
        let mut wires = Vec::new();
        for bit in 0..=left.width().max(right.width()) {
            let one = left.bit(bit);
            let other = right.bit(bit);
            let half_sum = self.xor(one, other);
            wires.push(self.xor(half_sum, carry));
            // The old carry is read once, so the formula of the new one grows only by a constant.
            carry = if carry == Wire::TRUE || other == Wire::TRUE {
                let rest = self.and(other, carry);
                self.or(one, rest)
            } else {
                let generated = self.and(one, other);
                let either = self.or(one, other);
                let propagated = self.and(either, carry);
                self.or(generated, propagated)
            };
        }
        Integer::signed(wires)
    }

    /// Long multiplication. The sign of `right` has a negative weight.
    pub(super) fn product(&mut self, left: &Integer, right: &Integer) -> Integer {
        let mut product = Integer::constant(0);
        for (place, &bit) in right.wires().iter().enumerate() {
            let row = self.bitwise(&left.shifted_left(place), &Integer(vec![bit]), Circuit::and);
            product = if place + 1 == right.width() {
                self.difference(&product, &row)
            } else {
                self.sum(&product, &row)
            };
        }
        product
    }

    /// Long division by a positive constant, rounded down.
    pub(super) fn division(&mut self, dividend: &Integer, divisor: i128) -> Division {
        let width = (i128::BITS - (divisor - 1).leading_zeros()) as usize;
        if divisor.count_ones() == 1 {
            return Division {
                quotient: dividend.shifted_right(width),
                remainder: Integer::unsigned((0..width).map(|bit| dividend.bit(bit)).collect()),
            };
        }
        // The sign alone is 0 or -1, which leaves the remainder 0 or `divisor - 1`.
        let sign = Integer(vec![dividend.sign()]);
        let mut remainder = self.bitwise(&Integer::constant(divisor - 1), &sign, Circuit::and);
        let mut quotient = vec![dividend.sign()];
        let divisor = Integer::constant(divisor);
        for &bit in dividend.wires().iter().rev().skip(1) {
            let doubled = Integer::signed([&[bit], remainder.wires()].concat());
            let fits = !self.less(&doubled, &divisor);
            let reduced = self.difference(&doubled, &divisor);
            let wires = (0..width).map(|at| self.choose(fits, reduced.bit(at), doubled.bit(at)));
            remainder = Integer::unsigned(wires.collect());
            quotient.push(fits);
        }
        quotient.reverse();
        Division {
            quotient: Integer::signed(quotient),
            remainder,
        }
    }

    /// A barrel shifter: each bit of `places` shifts by its weight, or not.
    pub(super) fn shifted(
        &mut self,
        number: &Integer,
        places: &Integer,
        shift: fn(&Integer, usize) -> Integer,
    ) -> Integer {
        let mut number = number.clone();
        for (weight, &bit) in places.wires().iter().enumerate() {
            let moved = shift(&number, 1 << weight);
            number = self.bitwise(&moved, &number, |circuit, then, otherwise| {
                circuit.choose(bit, then, otherwise)
            });
        }
        number
    }

    pub(super) fn equal(&mut self, left: &Integer, right: &Integer) -> Wire {
        let width = left.width().max(right.width());
        let same: Vec<Wire> = (0..width)
            .map(|at| !self.xor(left.bit(at), right.bit(at)))
            .collect();
        self.all(&same)
    }

    pub(super) fn less(&mut self, left: &Integer, right: &Integer) -> Wire {
        let width = left.width().max(right.width());
        let mut pairs: Vec<[Wire; 2]> =
            (0..width).map(|at| [left.bit(at), right.bit(at)]).collect();
        // With the signs swapped, they compare as the other bits do.
        pairs[width - 1].reverse();
        self.order(&pairs).less
    }

    /// Compares by halves, which keeps the formula shallow.
    fn order(&mut self, pairs: &[[Wire; 2]]) -> Order {
        if let [[left, right]] = *pairs {
            return Order {
                less: self.and(!left, right),
                equal: !self.xor(left, right),
            };
        }
        let (low, high) = pairs.split_at(pairs.len() / 2);
        let low = self.order(low);
        let high = self.order(high);
        let by_low_half = self.and(low.less, high.equal);
        Order {
            less: self.or(by_low_half, high.less),
            equal: self.and(low.equal, high.equal),
        }
    }

    /// Whether exactly one of `wires` is 1, or with `or_none` at most one.
    pub(super) fn one_hot(&mut self, wires: &[Wire], or_none: bool) -> Wire {
        let Ones { none, one } = self.ones(wires);
        if or_none { self.or(none, one) } else { one }
    }

    fn ones(&mut self, wires: &[Wire]) -> Ones {
        if let [only] = *wires {
            return Ones {
                none: !only,
                one: only,
            };
        }
        let (low, high) = wires.split_at(wires.len() / 2);
        let low = self.ones(low);
        let high = self.ones(high);
        let in_low = self.and(low.one, high.none);
        let in_high = self.and(low.none, high.one);
        Ones {
            none: self.and(low.none, high.none),
            one: self.or(in_low, in_high),
        }
    }
}
