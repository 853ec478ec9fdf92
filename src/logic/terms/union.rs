//! The signals of two specifications together.
//!
//! A term goes by the names of words, so it reads a word with all the bits or values that either
//! list gives it, as it would in a sample with those columns.

use super::error::TermError;
use super::words::{WordKind, Words};
use crate::logic::{Side, Signals};

impl Signals {
    /// These signals, after them on each side those that only `other` has, and the terms of both.
    /// Fails if a term cannot be computed from those, or would read another kind of thing than it
    /// does now, such as an enumeration in place of a number.
    pub fn union(&self, other: &Signals) -> Result<Signals, TermError> {
        let plain = self.plain_union(other);
        let words = Words::of(&plain);
        self.check_same_words(&words)?;
        other.check_same_words(&words)?;
        plain.with_terms(&[self.terms(), other.terms()].concat())
    }

    /// [`Signals::union`] without the terms.
    pub(crate) fn plain_union(&self, other: &Signals) -> Signals {
        let known = self.plain().by_name();
        let [env, sys] = Side::ALL.map(|side| {
            let of_other = other.plain().names_of(side).iter();
            let added = of_other.filter(|name| !known.contains_key(name.as_str()));
            self.plain().names_of(side).iter().chain(added)
        });
        Signals::new(env, sys).expect("the names are valid and distinct")
    }

    /// Checks that each word that a term reads is among `words`, and of the same kind.
    fn check_same_words(&self, words: &Words) -> Result<(), TermError> {
        let own_words = Words::of(self.plain());
        let terms = self.all().filter_map(|signal| self.term(signal));
        for read in terms.flat_map(|term| term.reads()) {
            if let Some(own) = own_words.find(read.name)
                && !words
                    .find(read.name)
                    .is_some_and(|word| extends(&word.kind, &own.kind))
            {
                return Err(TermError::Conflicting(read.name.to_owned()));
            }
        }
        Ok(())
    }
}

/// Whether `wide` is `narrow` with more bits at its top, or with more values.
fn extends(wide: &WordKind, narrow: &WordKind) -> bool {
    match (wide, narrow) {
        (WordKind::Number { lowest, .. }, WordKind::Number { lowest: own, .. }) => lowest == own,
        (WordKind::Enumeration(_), WordKind::Enumeration(_)) => true,
        _ => false,
    }
}
