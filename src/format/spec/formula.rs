//! Names and formulas as we write them: `!`, `&`, `|`, `X(name)`, `true`, `false` and parentheses.
//!
//! Other infix languages differ only in their [`Spelling`]. Every nested conjunction or disjunction
//! is put in parentheses, so the text does not depend on how tightly a language's operators bind.

use crate::logic::{Conjunct, Formula, Kind, Literal, Obligation, Signals, written};

/// The formula in our own syntax.
pub(in crate::format) fn write(formula: &Formula, signals: &Signals) -> String {
    let spell = |literal: Literal| match signals.term(literal.signal) {
        Some(term) => term.literal_text(literal),
        None => ltl_literal(literal, &written(signals.name(literal.signal))),
    };
    Spelling::usual(&spell).write(formula)
}

/// A literal such as `!X(name)`, given the name of its signal as it is to be written.
pub(super) fn ltl_literal(literal: Literal, name: &str) -> String {
    let sign = if literal.positive { "" } else { "!" };
    if literal.next {
        format!("{sign}X({name})")
    } else {
        format!("{sign}{name}")
    }
}

/// The quoted name at the start of `text`, and what follows it.
pub(in crate::format) fn unquote(text: &str) -> Option<(String, &str)> {
    let mut chars = text.strip_prefix('"')?.chars();
    let mut name = String::new();
    loop {
        match chars.next()? {
            '"' => return Some((name, chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => name.push(chars.next()?),
            other => name.push(other),
        }
    }
}

/// How one language spells a formula.
pub(in crate::format) struct Spelling<'a> {
    pub false_word: &'a str,
    pub true_word: &'a str,
    pub or: &'a str,
    pub and: &'a str,
    pub literal: &'a dyn Fn(Literal) -> String,
}

impl<'a> Spelling<'a> {
    /// The spelling with `false`, `true`, `|` and `&`.
    pub(super) fn usual(literal: &'a dyn Fn(Literal) -> String) -> Self {
        Spelling {
            false_word: "false",
            true_word: "true",
            or: " | ",
            and: " & ",
            literal,
        }
    }

    /// The formula, with every nested conjunction or disjunction in parentheses.
    pub fn write(&self, formula: &Formula) -> String {
        match formula {
            Formula::Const(false) => self.false_word.to_owned(),
            Formula::Const(true) => self.true_word.to_owned(),
            Formula::Lit(literal) => (self.literal)(*literal),
            Formula::And(parts) | Formula::Or(parts) if parts.is_empty() => {
                self.write(&formula.simplified())
            }
            Formula::And(parts) => self.join(parts, self.and),
            Formula::Or(parts) => self.join(parts, self.or),
        }
    }

    fn join(&self, parts: &[Formula], connective: &str) -> String {
        let mut texts = Vec::new();
        for part in parts {
            let text = self.write(part);
            texts.push(match part.joined() {
                Some(_) => format!("({text})"),
                None => text,
            });
        }
        texts.join(connective)
    }

    /// A conjunct with its temporal operator, as LTL.
    fn conjunct(&self, conjunct: &Conjunct) -> String {
        let formula = self.write(&conjunct.formula);
        match conjunct.kind {
            Kind::Init => format!("({formula})"),
            Kind::Safety => format!("G({formula})"),
            Kind::Justice => format!("G(F({formula}))"),
        }
    }

    fn conjuncts(&self, conjuncts: &[Conjunct]) -> String {
        if conjuncts.is_empty() {
            return self.true_word.to_owned();
        }
        let parts: Vec<String> = conjuncts
            .iter()
            .map(|conjunct| self.conjunct(conjunct))
            .collect();
        parts.join(self.and)
    }

    /// The guarantees of an obligation, as LTL. Those that hold only as long as some condition does
    /// hold weakly until it fails.
    pub(super) fn guarantees(&self, obligation: &Obligation) -> String {
        let Some(condition) = obligation.as_long_as.clone() else {
            return self.conjuncts(&obligation.guarantees);
        };
        let guarantees = obligation.guarantees.iter();
        let held = Formula::and(guarantees.map(|guarantee| guarantee.formula.clone()));
        format!("({}) W ({})", self.write(&held), self.write(&!condition))
    }

    /// An obligation, as LTL.
    pub(super) fn obligation(&self, obligation: &Obligation) -> String {
        format!(
            "({}) -> ({})",
            self.conjuncts(&obligation.assumptions),
            self.guarantees(obligation)
        )
    }
}
