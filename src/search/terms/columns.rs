//! Makes a vocabulary of the proposed columns, which may repeat each other.

use super::history::Found;
use super::vocabulary::{Pattern, Role, Vocabulary};
use crate::logic::{
    Compiler, Conjunct, Expression, Formula, Literal, Operator, Side, Signal, Signals,
};
use std::collections::HashMap;

/// A column in the making.
pub(super) struct Column {
    pub expression: Expression,
    pub role: Role,
    /// The position of its word.
    pub word: Option<usize>,
}

/// The vocabulary of these `columns` over the `plain` signals.
pub(super) fn vocabulary(
    plain: &Signals,
    mut columns: Vec<Column>,
    patterns: &[Found],
) -> Vocabulary {
    // A term is dropped if a signal has its text for a name, or it is too large.
    let mut compiler = Compiler::new(plain);
    let taken = plain.by_name();
    columns.retain(|column| match &column.expression {
        Expression::Name(_) => true,
        term => !taken.contains_key(term.to_string().as_str()) && compiler.term(term).is_ok(),
    });
    let signals = plain
        .of_columns(columns.iter().map(|column| column.expression.clone()))
        .expect("each term was checked");

    // Of two columns with one text, the first counts.
    let by_name = signals.by_name();
    let mut placed: Vec<Option<&Column>> = vec![None; signals.count()];
    for column in &columns {
        placed[by_name[column.expression.signal_name().as_str()].index()].get_or_insert(column);
    }
    let placed: Vec<&Column> = placed.into_iter().flatten().collect();
    let mut words = Vec::new();
    let mut start = 0;
    for group in placed.chunk_by(|one, other| one.word == other.word) {
        words.extend(group[0].word.map(|_| start..start + group.len()));
        start += group.len();
    }
    Vocabulary {
        roles: placed.iter().map(|column| column.role.clone()).collect(),
        words,
        patterns: patterns
            .iter()
            .filter_map(|own| pattern(own, &signals, &by_name))
            .collect(),
        signals: signals.clone(),
    }
}

/// The parts of a condition as a clause: the negation of a conjunction has two.
pub(super) fn disjuncts(condition: &Expression) -> Vec<Expression> {
    match condition.clone().negated() {
        Expression::Apply(Operator::And, parts) => {
            parts.into_iter().map(Expression::negated).collect()
        }
        _ => vec![condition.clone()],
    }
}

/// `found` over `signals`, if they have all that it reads.
fn pattern(found: &Found, signals: &Signals, by_name: &HashMap<&str, Signal>) -> Option<Pattern> {
    let literal = |condition: &Expression| {
        let signed = condition.clone().signed();
        let signal = *by_name.get(signed.expression.signal_name().as_str())?;
        Some(Literal {
            next: false,
            signal,
            positive: signed.positive,
        })
    };
    let parts: Vec<Expression> = found.clause.iter().flat_map(disjuncts).collect();
    let literals: Vec<Literal> = parts.iter().map(literal).collect::<Option<_>>()?;
    let side = literals
        .iter()
        .map(|own| signals.side(own.signal))
        .max()
        .unwrap_or(Side::Env);
    let formula = Formula::or(literals.into_iter().map(Formula::Lit));
    Some(Pattern {
        conjunct: Conjunct {
            side,
            kind: found.kind,
            formula,
        },
        subject: Literal {
            next: true,
            ..literal(&found.subject)?
        },
    })
}
