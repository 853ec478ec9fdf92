//! How many bits a number needs. The numbers of a term never overflow, and those of Verilog do, so
//! each is given room for all its values.

use crate::logic::{Expression, Operator};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Size {
    /// With the sign, if it has one.
    pub bits: usize,
    pub is_signed: bool,
}

impl Size {
    pub const BIT: Size = Size::unsigned(1);

    pub const fn unsigned(bits: usize) -> Size {
        Size {
            bits,
            is_signed: false,
        }
    }

    fn of_number(number: i128) -> Size {
        let magnitude = if number < 0 { !number } else { number };
        let bits = (i128::BITS - magnitude.leading_zeros()) as usize;
        if number < 0 {
            Size::unsigned(bits).signed()
        } else {
            Size::unsigned(bits.max(1))
        }
    }

    pub fn signed(self) -> Size {
        Size {
            bits: self.bits + usize::from(!self.is_signed),
            is_signed: true,
        }
    }

    pub fn wider(self, bits: usize) -> Size {
        Size {
            bits: self.bits + bits,
            ..self
        }
    }

    /// The least size that holds the values of both.
    pub fn union(self, other: Size) -> Size {
        if self.is_signed || other.is_signed {
            Size {
                bits: self.signed().bits.max(other.signed().bits),
                is_signed: true,
            }
        } else {
            Size::unsigned(self.bits.max(other.bits))
        }
    }

    /// The size of a desugared `expression`, given that of each name.
    pub fn of(expression: &Expression, named: &impl Fn(&str) -> Size) -> Size {
        let (operator, operands) = match expression {
            Expression::Number(number) => return Size::of_number(*number),
            Expression::Name(name) | Expression::Symbol(name) => return named(name),
            Expression::Slice { high, low, .. } => {
                return Size::unsigned((high - low) as usize + 1);
            }
            Expression::Apply(operator, operands) => (*operator, operands),
        };
        if operator.is_comparison() || matches!(operator, Operator::Not | Operator::Since) {
            return Size::BIT;
        }
        let sizes: Vec<Size> = operands
            .iter()
            .map(|operand| Size::of(operand, named))
            .collect();
        let first = sizes[0];
        let last = sizes[sizes.len() - 1];
        let union = sizes.iter().copied().fold(first, Size::union);
        match (operator, &operands[operands.len() - 1]) {
            (Operator::And, _) => {
                let masks = sizes.into_iter().filter(|size| !size.is_signed);
                masks.min_by_key(|size| size.bits).unwrap_or(union)
            }
            (Operator::Or | Operator::Xor, _) => union,
            (Operator::Plus, _) => union.wider(1),
            (Operator::Minus, _) => Size {
                is_signed: true,
                ..union.wider(1)
            },
            (Operator::Times, _) => Size {
                bits: first.bits + last.bits,
                is_signed: union.is_signed,
            },
            (Operator::Complement, _) => first.signed(),
            (Operator::ShiftLeft, &Expression::Number(places)) => first.wider(places as usize),
            (Operator::ShiftLeft, _) => first.wider((1 << last.bits.min(MOST_SHIFT_BITS)) - 1),
            (Operator::Remainder, _) => last,
            _ => first,
        }
    }
}

/// No term shifts by a number of more bits, though its size here may be reckoned larger.
const MOST_SHIFT_BITS: usize = crate::logic::MAX_WORD_BITS.ilog2() as usize;
