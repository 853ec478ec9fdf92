//! Names and formulas as we write them: `!`, `&`, `|`, `X(name)`, `true`, `false` and parentheses.

use crate::logic::{Conjunct, Formula, Kind, Literal, Obligation, Signals};

/// `name` in double quotes, with `"` and `\` escaped.
pub(in crate::format) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The quoted name at the start of `text`, and what follows it.
pub(in crate::format) fn unquote(text: &str) -> Option<(String, &str)> {
    let (mut name, mut chars) = (String::new(), text.strip_prefix('"')?.chars());
    loop {
        match chars.next()? {
            '"' => return Some((name, chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => name.push(chars.next()?),
            other => name.push(other),
        }
    }
}

/// The length of the identifier, with an optional `[n]`, at the start of `text`.
fn identifier(text: &str) -> usize {
    let word = text
        .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .unwrap_or(text.len());
    let index = text[word..]
        .strip_prefix('[')
        .and_then(|rest| rest.split_once(']'));
    match index {
        _ if word == 0 || text.starts_with(|c: char| c.is_ascii_digit()) => 0,
        Some((digits, _)) if digits.parse::<u32>().is_ok_and(|n| n.to_string() == digits) => {
            word + digits.len() + 2
        }
        _ => word,
    }
}

/// A signal's name, quoted unless it is an identifier that no reader takes for an operator.
pub(in crate::format) fn name(name: &str) -> String {
    let word = name.split('[').next().unwrap_or(name);
    let operator = word.bytes().all(|byte| b"FGX".contains(&byte))
        || ["U", "W", "R", "M", "V", "xor"].contains(&word)
        || ["true", "false"]
            .iter()
            .any(|constant| word.eq_ignore_ascii_case(constant));
    if operator || identifier(name) < name.len() {
        quote(name)
    } else {
        name.to_owned()
    }
}

/// How one language spells a formula.
pub(in crate::format) struct Spelling<'a> {
    pub constants: [&'a str; 2],
    pub or: &'a str,
    pub and: &'a str,
    pub literal: &'a dyn Fn(Literal) -> String,
}

impl Spelling<'_> {
    /// The formula, with every nested conjunction or disjunction in parentheses.
    pub fn write(&self, formula: &Formula) -> String {
        let part = |part: &Formula| {
            if part.joined().is_some() {
                format!("({})", self.write(part))
            } else {
                self.write(part)
            }
        };
        match formula {
            Formula::Const(value) => self.constants[usize::from(*value)].to_owned(),
            Formula::Lit(literal) => (self.literal)(*literal),
            Formula::And(parts) | Formula::Or(parts) if parts.is_empty() => {
                self.write(&formula.simplified())
            }
            Formula::And(parts) => parts.iter().map(part).collect::<Vec<_>>().join(self.and),
            Formula::Or(parts) => parts.iter().map(part).collect::<Vec<_>>().join(self.or),
        }
    }

    /// A conjunct with its temporal operator, as LTL.
    pub fn conjunct(&self, conjunct: &Conjunct) -> String {
        let formula = self.write(&conjunct.formula);
        match conjunct.kind {
            Kind::Init => format!("({formula})"),
            Kind::Safety => format!("G({formula})"),
            Kind::Justice => format!("G(F({formula}))"),
        }
    }

    fn conjuncts(&self, conjuncts: &[Conjunct]) -> String {
        let parts: Vec<String> = conjuncts
            .iter()
            .map(|conjunct| self.conjunct(conjunct))
            .collect();
        if parts.is_empty() {
            self.constants[1].to_owned()
        } else {
            parts.join(self.and)
        }
    }

    /// The guarantees of an obligation, as LTL.
    pub fn guarantees(&self, obligation: &Obligation) -> String {
        let Some(kept) = obligation.as_long_as.clone() else {
            return self.conjuncts(&obligation.guarantees);
        };
        let held = Formula::and(
            obligation
                .guarantees
                .iter()
                .map(|guarantee| guarantee.formula.clone()),
        );
        format!("({}) W ({})", self.write(&held), self.write(&!kept))
    }

    /// An obligation, as LTL.
    pub fn obligation(&self, obligation: &Obligation) -> String {
        format!(
            "({}) -> ({})",
            self.conjuncts(&obligation.assumptions),
            self.guarantees(obligation)
        )
    }
}

/// The formula in our own syntax.
pub(in crate::format) fn write(formula: &Formula, signals: &Signals) -> String {
    let literal = |literal: Literal| {
        let (sign, name) = (
            if literal.positive { "" } else { "!" },
            name(signals.name(literal.signal)),
        );
        if literal.next {
            format!("{sign}X({name})")
        } else {
            format!("{sign}{name}")
        }
    };
    Spelling {
        constants: ["false", "true"],
        or: " | ",
        and: " & ",
        literal: &literal,
    }
    .write(formula)
}
