//! Simplifies a formula by the laws of `&` and `|`.
//!
//! The result has the same value at every step, also at the last step of a finite run, where every
//! next-step literal is true. It is no normal form: equal formulas may simplify differently.

use super::{Connective, Formula};

impl Formula {
    /// An equal formula (on finite runs too) with sorted parts, no part twice, and the factors that
    /// all parts share taken out.
    pub(crate) fn simplified(&self) -> Formula {
        let Some((connective, parts)) = self.joined() else {
            return self.clone();
        };
        let flat = Formula::join(connective, parts.iter().map(Formula::simplified));
        let mut parts = flat.parts(connective).to_vec();
        parts.sort();
        parts.dedup();
        if has_complementary_literals(connective, &parts) {
            // `a & !a` is false, and `a | !a` is true.
            return Formula::Const(!connective.neutral());
        }
        let factors = common_factors(connective, &parts);
        if parts.len() == 1 || factors.is_empty() {
            return Formula::join(connective, parts);
        }
        factored(connective, &parts, factors).simplified()
    }
}

/// Whether a literal and its negation among `sorted_parts` decide what `connective` makes of them.
fn has_complementary_literals(connective: Connective, sorted_parts: &[Formula]) -> bool {
    sorted_parts.iter().any(|part| {
        let Formula::Lit(literal) = *part else {
            return false;
        };
        // `X(a) & !X(a)` is true at the last step of a finite run.
        if connective == Connective::And && literal.next {
            return false;
        }
        sorted_parts.binary_search(&Formula::Lit(!literal)).is_ok()
    })
}

/// The factors that all of `parts` have. A *factor* of a part is what the dual of `connective`
/// joins in it, such as `a` in both parts of `(a & b) | (a & c)`.
fn common_factors(connective: Connective, parts: &[Formula]) -> Vec<Formula> {
    let dual = connective.dual();
    let candidates = parts[0].parts(dual);
    candidates
        .iter()
        .filter(|factor| parts.iter().all(|part| part.parts(dual).contains(factor)))
        .cloned()
        .collect()
}

/// `parts` joined by `connective`, with their common `factors` taken out by the distributive law:
/// `(a & b) | (a & c)` becomes `a & (b | c)`.
fn factored(connective: Connective, parts: &[Formula], factors: Vec<Formula>) -> Formula {
    let dual = connective.dual();
    let remainders = parts.iter().map(|part| {
        let others = part.parts(dual).iter().filter(|own| !factors.contains(own));
        Formula::join(dual, others.cloned())
    });
    let remainder = Formula::join(connective, remainders);
    Formula::join(dual, factors.into_iter().chain([remainder]))
}
