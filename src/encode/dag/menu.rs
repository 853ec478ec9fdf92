//! The formulas that a leaf of a tree chooses from: the literals, or all gates over two of them.
//!
//! A *column* has a bit for each formula of a menu, set where it has some value at some point.

use crate::encode::options_where;
use crate::logic::{Connective, Formula, Literal};

const WORD_BITS: usize = u64::BITS as usize;

/// Which formulas over some literals are the options of a choice.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Menu {
    Literals,
    /// By connective, left literal and right literal, which is not before the left one. So each
    /// gate is there in one order only.
    Pairs,
}

impl Menu {
    /// How many formulas it has over so many `literals`.
    pub fn options(self, literals: usize) -> usize {
        match self {
            Menu::Literals => literals,
            Menu::Pairs => literals * (literals + 1),
        }
    }

    pub fn formula(self, mut option: usize, literals: &[Literal]) -> Formula {
        if self == Menu::Literals {
            return Formula::Lit(literals[option]);
        }
        for connective in Connective::BOTH {
            for (position, &left) in literals.iter().enumerate() {
                let rights = &literals[position..];
                if let Some(&right) = rights.get(option) {
                    return Formula::join(connective, [left, right].map(Formula::Lit));
                }
                option -= rights.len();
            }
        }
        unreachable!("the option is on the menu")
    }

    /// The formulas that are true where the literals have these `values`.
    pub fn column(self, values: &[bool]) -> Vec<u64> {
        let of_literals = options_where(values.len(), |literal| values[literal]);
        if self == Menu::Literals {
            return of_literals;
        }
        let mut column = Appender::with_room(self.options(values.len()));
        for connective in Connective::BOTH {
            for (position, &left) in values.iter().enumerate() {
                for start in (position..values.len()).step_by(WORD_BITS) {
                    let gates = match (connective, left) {
                        (Connective::And, false) => 0,
                        (Connective::Or, true) => !0,
                        _ => word_from(&of_literals, start),
                    };
                    column.append(gates, WORD_BITS.min(values.len() - start));
                }
            }
        }
        column.words
    }
}

/// The 64 bits of a set from the bit `start` on.
fn word_from(set: &[u64], start: usize) -> u64 {
    let low = set[start / WORD_BITS];
    let high = set.get(start / WORD_BITS + 1).copied().unwrap_or(0);
    ((u128::from(high) << WORD_BITS | u128::from(low)) >> (start % WORD_BITS)) as u64
}

/// Fills a set with runs of bits.
struct Appender {
    words: Vec<u64>,
    bits: usize,
}

impl Appender {
    fn with_room(bits: usize) -> Self {
        Appender {
            words: vec![0; bits.div_ceil(WORD_BITS)],
            bits: 0,
        }
    }

    /// Appends the lowest `count` bits of `word`, of which there is at least one.
    fn append(&mut self, word: u64, count: usize) {
        let run = u128::from(word & !0 >> (WORD_BITS - count)) << (self.bits % WORD_BITS);
        let at = self.bits / WORD_BITS;
        self.words[at] |= run as u64;
        if let Some(next) = self.words.get_mut(at + 1) {
            *next |= (run >> WORD_BITS) as u64;
        }
        self.bits += count;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Signal;

    #[test]
    fn a_column_has_the_value_of_each_formula() {
        for count in [1, 2, 7, 63, 64, 65, 130] {
            let literals: Vec<Literal> = (0..count)
                .map(Signal::new)
                .map(Literal::this_step)
                .collect();
            let values: Vec<bool> = (0..count).map(|at| at * at % 7 < 2).collect();
            for menu in [Menu::Literals, Menu::Pairs] {
                let by_definition = options_where(menu.options(count), |option| {
                    let formula = menu.formula(option, &literals);
                    formula.eval(&|literal| values[literal.signal.index()])
                });
                assert_eq!(menu.column(&values), by_definition, "{count} literals");
            }
        }
    }
}
