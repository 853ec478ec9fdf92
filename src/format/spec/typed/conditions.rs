//! The conditions of a file, as one graph whose atoms are signals and terms.
//!
//! A signal gets its number only when all terms are known. Until then an atom has the number that
//! the [`FormulaReader`] gave it.

use crate::format::spec::syntax::{MAX_TERM_DEPTH, Mistake, Parsed};
use crate::format::spec::term::FormulaReader;
use crate::logic::{
    Connective, Expression, Formula, Graph, Literal, Node, Operator, Signal, Signals, Subformula,
    Term,
};
use std::convert::Infallible;

/// The most operators and operands of one term. A term has its definitions written out, so a short
/// file could otherwise fill the memory. Whatever our own export puts under `PREV` stays below it.
const MAX_TERM_SIZE: usize = 200_000;

pub struct Conditions<'a, 's> {
    pub graph: Graph,
    plain: &'s Signals,
    reader: FormulaReader<'s>,
    /// Where each atom was first met.
    places: Vec<&'a str>,
}

impl<'a, 's> Conditions<'a, 's> {
    pub fn new(plain: &'s Signals) -> Self {
        Conditions {
            graph: Graph::default(),
            plain,
            reader: FormulaReader::new(plain),
            places: Vec::new(),
        }
    }

    /// The subformula of a signal or a term.
    pub fn of(&mut self, condition: Expression, at: &'a str) -> Parsed<'a, Subformula> {
        check_size(&condition, at)?;
        let formula = self.reader.formula(condition);
        let formula = formula.map_err(|error| Mistake::new(at, error))?;
        self.places.resize(self.reader.atoms().len(), at);
        Ok(self.graph.add_formula(&formula))
    }

    /// `subformula` as the operand of the past operator `at`.
    pub fn expression(&self, subformula: Subformula, at: &'a str) -> Parsed<'a, Expression> {
        if self.graph.height(subformula) > MAX_TERM_DEPTH {
            return Err(too_large(at));
        }
        self.written_out(subformula, at, &mut 0)
    }

    /// Counts the parts that it makes in `size`.
    fn written_out(
        &self,
        subformula: Subformula,
        at: &'a str,
        size: &mut usize,
    ) -> Parsed<'a, Expression> {
        let node = self.graph.node(subformula);
        let mut operands = Vec::new();
        for child in node.children() {
            operands.push(self.written_out(child, at, size)?);
        }
        *size += 1;
        if *size > MAX_TERM_SIZE {
            return Err(too_large(at));
        }
        Ok(match *node {
            Node::Const(value) => Expression::Number(value.into()),
            Node::Atom(signal) => {
                let atom = &self.reader.atoms()[signal.index()];
                *size += size_of(atom);
                atom.clone()
            }
            Node::Not(_) => operands.swap_remove(0).negated(),
            Node::Join(Connective::And, _) => Expression::Apply(Operator::And, operands),
            Node::Join(Connective::Or, _) => Expression::Apply(Operator::Or, operands),
            Node::Iff(..) => Expression::Apply(Operator::Equal, operands),
            Node::Implies(..) => {
                let premise = operands.remove(0);
                premise.negated().with(Operator::Or, operands.remove(0))
            }
            Node::Next(_) if operands[0].reads_next() => {
                return Err(Mistake::new(at, "`next` stands under another"));
            }
            Node::Next(_) => operands.swap_remove(0).under(Operator::Next),
            Node::Always(_) | Node::Until { .. } => unreachable!("no condition has these"),
        })
    }

    /// The signals with the terms that were met, and the graph over those.
    pub fn finish(self) -> Parsed<'a, (Signals, Graph)> {
        let atoms = self.reader.atoms().to_vec();
        let mut literals: Vec<Formula> = (0..atoms.len())
            .map(|position| Formula::Lit(Literal::this_step(Signal::new(position))))
            .collect();
        let signals = match self.reader.finish(&mut literals) {
            Ok(signals) => signals,
            Err(error) => {
                // The whole list fails because of a term, so there is one.
                let position = first_refused(self.plain, atoms).unwrap_or(0);
                return Err(Mistake::new(self.places[position], error));
            }
        };
        let Ok(graph) = self.graph.map_signals(|signal| {
            Ok::<Signal, Infallible>(literals[signal.index()].literals()[0].signal)
        });
        Ok((signals, graph))
    }
}

/// The position of the first of `atoms` that cannot be a term beside the `plain` signals.
fn first_refused(plain: &Signals, atoms: Vec<Expression>) -> Option<usize> {
    atoms.into_iter().position(|atom| {
        !matches!(atom, Expression::Name(_)) && plain.with_terms(&[Term(atom)]).is_err()
    })
}

/// Fails if `expression` is too large or too deep for a term.
pub fn check_size<'a>(expression: &Expression, at: &'a str) -> Parsed<'a, ()> {
    if size_of(expression) > MAX_TERM_SIZE || depth_of(expression) > MAX_TERM_DEPTH {
        return Err(too_large(at));
    }
    Ok(())
}

fn size_of(expression: &Expression) -> usize {
    match expression {
        Expression::Apply(_, operands) => 1 + operands.iter().map(size_of).sum::<usize>(),
        _ => 1,
    }
}

fn depth_of(expression: &Expression) -> usize {
    match expression {
        Expression::Apply(_, operands) => 1 + operands.iter().map(depth_of).max().unwrap_or(0),
        _ => 0,
    }
}

fn too_large(at: &str) -> Mistake<'_> {
    let problem = format!(
        "with its definitions written out, the term at `{at}` passes the limit of \
         {MAX_TERM_SIZE} parts or of {MAX_TERM_DEPTH} levels"
    );
    Mistake::new(at, problem)
}
