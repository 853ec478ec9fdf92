//! Lists of signals that have terms among them, and specifications moved between such lists.

use super::compile::Compiler;
use super::error::{MAX_WORD_BITS, TermError};
use super::expression::{Expression, Term};
use super::words::Words;
use crate::logic::{Conjunct, Formula, Literal, Side, Signal, Signals, Spec};
use std::collections::HashSet;

impl Signals {
    /// These signals, and after those of each side the `terms` that it decides. A term belongs to
    /// the system if it reads an output of the present step. Its name is its text.
    pub fn with_terms(&self, terms: &[Term]) -> Result<Signals, TermError> {
        let own = self
            .all()
            .map(|signal| self.expression(signal).into_owned());
        self.of_columns(own.chain(terms.iter().map(|term| term.0.clone())))
    }

    /// The terms among these signals.
    pub fn terms(&self) -> Vec<Term> {
        self.all()
            .filter_map(|signal| self.term(signal))
            .map(|own| Term(own.clone()))
            .collect()
    }

    /// Fails with a word that is too wide for a term to read. No term is proposed of such a word.
    pub fn check_word_widths(&self) -> Result<(), TermError> {
        let words = Words::of(self.plain());
        match words
            .all()
            .iter()
            .find(|word| word.signals.len() > MAX_WORD_BITS)
        {
            Some(word) => Err(TermError::TooWide {
                word: word.name.clone(),
                width: word.signals.len(),
            }),
            None => Ok(()),
        }
    }

    /// The list of these conditions on the plain signals, each once. They keep their order within
    /// each side.
    pub(crate) fn of_columns(
        &self,
        columns: impl IntoIterator<Item = Expression>,
    ) -> Result<Signals, TermError> {
        let mut compiler = Compiler::new(self);
        let mut seen = HashSet::new();
        let mut env = Vec::new();
        let mut sys = Vec::new();
        for column in columns {
            if !seen.insert(column.to_string()) {
                continue;
            }
            match compiler.term(&column)? {
                Side::Env => env.push(column),
                Side::Sys => sys.push(column),
            }
        }
        Ok(Signals::derived(self.plain(), env, sys)?)
    }

    /// `self`, with those of `terms` that it lacks. Fails with a name that a term reads and `self`
    /// does not have, or has with another type.
    pub(crate) fn with_terms_of<'a>(
        &self,
        other: &'a Signals,
        terms: impl IntoIterator<Item = Signal>,
    ) -> Result<Signals, &'a str> {
        let mut compiler = None;
        let mut added = Vec::new();
        let mut last_subject = "";
        for signal in terms {
            let Some(term) = other.term(signal) else {
                continue;
            };
            let compiler = compiler.get_or_insert_with(|| Compiler::new(self));
            last_subject = other.bus(signal);
            if compiler.condition(term).is_err() {
                let mut names = term.reads().into_iter().map(|read| read.name);
                let missing = names.find(|name| compiler.signals_called(name).is_empty());
                return Err(missing.unwrap_or(last_subject));
            }
            added.push(Term(term.clone()));
        }
        if added.is_empty() {
            return Ok(self.clone());
        }
        self.with_terms(&added).map_err(|_| last_subject)
    }
}

impl Spec {
    /// The same conjuncts over other signals, matched by name. The terms that they read are added
    /// to those. Fails with a name that they read and `signals` lacks.
    pub fn over(&self, signals: &Signals) -> Result<Spec, &str> {
        let own = self.signals();
        let read = self.signals_read();
        let signals = signals.with_terms_of(own, read.iter().copied())?;
        let by_name = signals.by_name();
        let mut names = read.iter().map(|&signal| own.name(signal));
        if let Some(missing) = names.find(|name| !by_name.contains_key(name)) {
            return Err(missing);
        }
        let mut conjuncts = Vec::with_capacity(self.conjuncts().len());
        for conjunct in self.conjuncts() {
            let formula = conjunct.formula.substitute(&|literal| {
                let signal = by_name[own.name(literal.signal)];
                Formula::Lit(Literal { signal, ..literal })
            });
            conjuncts.push(Conjunct {
                formula,
                ..*conjunct
            });
        }
        Ok(Spec::new(signals, conjuncts))
    }

    /// Whether some conjunct reads a term.
    pub fn reads_terms(&self) -> bool {
        let signals = self.signals();
        signals.has_terms()
            && self
                .signals_read()
                .iter()
                .any(|&own| signals.term(own).is_some())
    }

    /// The signals that the conjuncts read, in the order of their first mention.
    pub(crate) fn signals_read(&self) -> Vec<Signal> {
        let mut seen = HashSet::new();
        self.conjuncts()
            .iter()
            .flat_map(|conjunct| conjunct.formula.literals())
            .map(|literal| literal.signal)
            .filter(|&signal| seen.insert(signal))
            .collect()
    }
}
