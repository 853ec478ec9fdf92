//! Gives signals back the names that they had before an export, in terms too.

use crate::logic::{Expression, Side, Signals, Word, WordKind, Words};
use std::collections::HashMap;

/// The former name of each signal, word and value of an enumeration that a file records one for.
pub(super) type Changes<'a> = HashMap<&'a str, String>;

/// `signals` in their order under their former names. None if those clash, or if a term would no
/// longer mean the same.
pub(super) fn restored(signals: &Signals, changes: &Changes) -> Option<Signals> {
    let plain = signals.plain();
    let former = |name: &String| former_name(name, changes);
    let env = plain.names_of(Side::Env).iter().map(former);
    let sys = plain.names_of(Side::Sys).iter().map(former);
    let former_plain = Signals::new(env, sys).ok()?;
    if !signals.has_terms() {
        return Some(former_plain);
    }

    let restorer = Restorer {
        changes,
        words: Words::of(plain),
        former_words: Words::of(&former_plain),
    };
    let mut columns = Vec::new();
    for signal in signals.all() {
        columns.push(restorer.expression(&signals.expression(signal))?);
    }
    let restored = former_plain.of_columns(columns).ok()?;
    (restored.count() == signals.count()).then_some(restored)
}

/// A name with no record of its own follows its word, and its value if it is `word[value]`.
fn former_name(name: &str, changes: &Changes) -> String {
    if let Some(former) = changes.get(name) {
        return former.clone();
    }
    match name
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['))
    {
        Some((word, index)) => format!("{}[{}]", recorded(word, changes), recorded(index, changes)),
        None => name.to_owned(),
    }
}

fn recorded<'a>(name: &'a str, changes: &'a Changes) -> &'a str {
    changes.get(name).map_or(name, String::as_str)
}

struct Restorer<'a> {
    changes: &'a Changes<'a>,
    words: Words,
    former_words: Words,
}

impl Restorer<'_> {
    fn expression(&self, expression: &Expression) -> Option<Expression> {
        Some(match expression {
            Expression::Number(_) => expression.clone(),
            Expression::Name(name) => Expression::Name(self.name(name)?),
            Expression::Symbol(value) => Expression::Symbol(recorded(value, self.changes).into()),
            Expression::Slice { word, high, low } => Expression::Slice {
                word: self.name(word)?,
                high: *high,
                low: *low,
            },
            Expression::Apply(operator, operands) => {
                let operands = operands.iter().map(|operand| self.expression(operand));
                Expression::Apply(*operator, operands.collect::<Option<_>>()?)
            }
        })
    }

    /// The former name of a signal, or of a word that is still the same word under that name.
    fn name(&self, name: &str) -> Option<String> {
        let former = former_name(name, self.changes);
        match self.words.find(name) {
            Some(word) if !self.is_same(word, self.former_words.find(&former)?) => None,
            _ => Some(former),
        }
    }

    fn is_same(&self, word: &Word, former: &Word) -> bool {
        let kind = match &word.kind {
            WordKind::Enumeration(values) => {
                let values = values.iter().map(|own| recorded(own, self.changes).into());
                WordKind::Enumeration(values.collect())
            }
            number => number.clone(),
        };
        word.signals == former.signals && kind == former.kind
    }
}
