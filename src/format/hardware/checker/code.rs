//! Pieces of Verilog expressions. Each has exactly the width that it was asked for, so no operator
//! widens an operand in silence, and a linter has nothing to say.

use super::sizes::Size;

/// A constant above this is written in hexadecimal, as it is in a term.
const LARGEST_DECIMAL: u128 = 99_999;

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    Loose,
    Comparison,
    Sum,
    Primary,
}

#[derive(Clone)]
pub(super) struct Code {
    pub text: String,
    binding: Binding,
}

impl Code {
    pub fn primary(text: String) -> Code {
        Code {
            text,
            binding: Binding::Primary,
        }
    }

    /// The lowest `width` bits of a number.
    pub fn constant(number: i128, width: usize) -> Code {
        let all = if width < u128::BITS as usize {
            (1 << width) - 1
        } else {
            u128::MAX
        };
        let magnitude = number.unsigned_abs() & all;
        let sign = if number < 0 { "-" } else { "" };
        let text = match magnitude {
            _ if width == 1 => format!("1'b{magnitude}"),
            0..=LARGEST_DECIMAL => format!("{sign}{width}'d{magnitude}"),
            _ => format!("{sign}{width}'h{magnitude:x}"),
        };
        Code {
            text,
            binding: if number < 0 {
                Binding::Loose
            } else {
                Binding::Primary
            },
        }
    }

    /// Its text as an operand of something that has this `binding`.
    pub fn within(&self, binding: Binding) -> String {
        if self.binding > binding || self.binding == Binding::Primary {
            self.text.clone()
        } else {
            format!("({})", self.text)
        }
    }

    pub fn prefixed(&self, operator: &str) -> Code {
        // Two prefixes in a row may be one operator, as `~^` is.
        let is_prefixed = self.text.starts_with(['!', '~']);
        let operand = if is_prefixed {
            format!("({})", self.text)
        } else {
            self.within(Binding::Primary)
        };
        Code::primary(format!("{operator}{operand}"))
    }

    pub fn call(&self, function: &str) -> Code {
        Code::primary(format!("{function}({})", self.text))
    }

    /// `operands` with `operator` between them.
    pub fn infix(operator: &str, operands: &[Code]) -> Code {
        if let [only] = operands {
            return only.clone();
        }
        let (binding, of_operands) = match operator {
            "&&" | "||" => (Binding::Loose, Binding::Loose),
            "==" | "!=" | "<" | "<=" | ">" | ">=" => (Binding::Comparison, Binding::Comparison),
            "+" | "-" => (Binding::Sum, Binding::Primary),
            _ => (Binding::Loose, Binding::Primary),
        };
        let texts: Vec<String> = operands
            .iter()
            .map(|operand| operand.within(of_operands))
            .collect();
        Code {
            text: texts.join(&format!(" {operator} ")),
            binding,
        }
    }

    /// The concatenation of `parts`, the most significant first.
    pub fn concatenation(mut parts: Vec<Code>) -> Code {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let texts: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
        Code::primary(format!("{{{}}}", texts.join(", ")))
    }

    /// This code of so many `bits`, with zeros above it up to `width`.
    pub fn padded(self, bits: usize, width: usize) -> Code {
        match width - bits {
            0 => self,
            zeros => Code::concatenation(vec![Code::constant(0, zeros), self]),
        }
    }
}

/// A port, a wire or a register.
#[derive(Clone)]
pub(super) struct Vector {
    pub name: String,
    /// The index of its first bit.
    pub lowest: i128,
    pub size: Size,
}

impl Vector {
    /// `width` bits of its value from the position `offset` on. Above its own bits come its sign or
    /// zeros.
    pub fn bits(&self, offset: usize, width: usize) -> Code {
        let own = self.size.bits.saturating_sub(offset).min(width);
        let mut parts = Vec::new();
        if own < width && self.size.is_signed {
            let sign = self.select(self.size.bits - 1, 1).text;
            parts.push(Code::primary(format!("{{{}{{{sign}}}}}", width - own)));
        } else if own < width {
            parts.push(Code::constant(0, width - own));
        }
        if own > 0 {
            parts.push(self.select(offset, own));
        }
        Code::concatenation(parts)
    }

    fn select(&self, offset: usize, width: usize) -> Code {
        let name = &self.name;
        let low = self.lowest + offset as i128;
        Code::primary(match width {
            _ if width == self.size.bits => name.clone(),
            1 => format!("{name}[{low}]"),
            _ => format!("{name}[{}:{low}]", low + width as i128 - 1),
        })
    }

    /// What stands between `wire` or `reg` and the `=` of its declaration.
    pub fn declared(&self) -> String {
        match self.size.bits {
            1 => self.name.clone(),
            bits => format!("[{}:0] {}", bits - 1, self.name),
        }
    }
}
