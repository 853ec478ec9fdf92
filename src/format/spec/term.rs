//! Terms as text, alone or within formulas. `docs/terms.md` has the syntax.

use super::syntax::{ExpressionReader, TERMS};
use crate::format::{ReadError, Source};
use crate::logic::{
    Compiler, Expression, Formula, Literal, Operator, Signal, Signals, Term, TermError,
};
use std::collections::HashMap;

/// Reads one term over `signals`, such as `fill > 2`. A text that reads the next step is taken a
/// step later, and one that is negated is taken without its negation: a rule may read a term at
/// either step, and with either sign.
pub fn read(source: &Source, signals: &Signals) -> Result<Term, ReadError> {
    let error = |problem: String| ReadError::new(source.name(), None, problem, TERMS.remedy);
    let expression = ExpressionReader::read(source.text(), signals, &Compiler::new(signals))
        .map_err(|mistake| error(mistake.problem))?;
    let term = Term(Atom::of(expression).expression);
    signals
        .with_terms(std::slice::from_ref(&term))
        .map_err(|cause| error(cause.to_string()))?;
    Ok(term)
}

/// A condition as a literal.
struct Atom {
    /// A signal or a term.
    expression: Expression,
    next: bool,
    positive: bool,
}

impl Atom {
    fn of(condition: Expression) -> Self {
        let next = condition.reads_next();
        let signed = if next { condition.delayed() } else { condition }.signed();
        Atom {
            expression: signed.expression,
            next,
            positive: signed.positive,
        }
    }
}

/// Reads formulas, and collects the terms in them.
pub(super) struct FormulaReader<'a> {
    signals: &'a Signals,
    compiler: Compiler<'a>,
    /// The signals and terms that are read. Until [`FormulaReader::finish`], a literal has a
    /// position in this list for its signal.
    atoms: Vec<Expression>,
    positions: HashMap<Expression, usize>,
}

impl<'a> FormulaReader<'a> {
    pub fn new(signals: &'a Signals) -> Self {
        FormulaReader {
            signals,
            compiler: Compiler::new(signals),
            atoms: Vec::new(),
            positions: HashMap::new(),
        }
    }

    /// A formula to be handed to [`FormulaReader::finish`], or the problem with its text.
    pub fn read(&mut self, text: &str) -> Result<Formula, String> {
        let expression = ExpressionReader::read(text, self.signals, &self.compiler)
            .map_err(|mistake| mistake.problem)?;
        self.formula(expression).map_err(|error| error.to_string())
    }

    /// The formula of a condition: its `!`, `&` and `|` at the top, and a literal for all below.
    pub fn formula(&mut self, condition: Expression) -> Result<Formula, TermError> {
        match condition {
            Expression::Number(number @ (0 | 1)) => Ok(Formula::Const(number == 1)),
            Expression::Apply(Operator::Not, mut operands) => {
                Ok(!self.formula(operands.swap_remove(0))?)
            }
            Expression::Apply(Operator::And, operands) => {
                Ok(Formula::and(self.formulas(operands)?))
            }
            Expression::Apply(Operator::Or, operands) => Ok(Formula::or(self.formulas(operands)?)),
            _ => self.literal(Atom::of(condition)).map(Formula::Lit),
        }
    }

    /// The signals and terms met so far. Until [`FormulaReader::finish`], literals number these.
    pub fn atoms(&self) -> &[Expression] {
        &self.atoms
    }

    fn formulas(&mut self, conditions: Vec<Expression>) -> Result<Vec<Formula>, TermError> {
        conditions
            .into_iter()
            .map(|condition| self.formula(condition))
            .collect()
    }

    fn literal(&mut self, atom: Atom) -> Result<Literal, TermError> {
        self.compiler.condition(&atom.expression)?;
        let position = *self
            .positions
            .entry(atom.expression)
            .or_insert_with_key(|expression| {
                self.atoms.push(expression.clone());
                self.atoms.len() - 1
            });
        Ok(Literal {
            next: atom.next,
            signal: Signal::new(position),
            positive: atom.positive,
        })
    }

    /// The signals with the terms that were met. `formulas` are renumbered to read those.
    pub fn finish(self, formulas: &mut [Formula]) -> Result<Signals, TermError> {
        let terms: Vec<Term> = self.atoms.into_iter().map(Term).collect();
        let signals = self.signals.with_terms(&terms)?;
        let by_name = signals.by_name();
        let numbers: Vec<Signal> = terms
            .iter()
            .map(|term| by_name[term.0.signal_name().as_str()])
            .collect();
        for formula in formulas {
            *formula = formula.substitute(&|literal| {
                Formula::Lit(Literal {
                    signal: numbers[literal.signal.index()],
                    ..literal
                })
            });
        }
        Ok(signals)
    }
}
