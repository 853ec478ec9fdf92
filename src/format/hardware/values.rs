//! A controller's conditions and outputs in terms of words: `level == 5`, in place of its bits.

use super::ranges::{self, is_narrow_number, regions};
use crate::format::spec::formula;
use crate::logic::{
    Connective, Formula, Literal, Side, Signal, Signals, Word, WordKind, Words, written,
};
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

/// Reads the values of signals as those of the words that they are in.
pub struct WordValues<'a> {
    signals: &'a Signals,
    words: Words,
}

/// A signal or a word, with its value: a Boolean, a number, or the name of a value.
pub struct Named<'a> {
    pub name: &'a str,
    pub value: Value,
}

impl<'a> WordValues<'a> {
    pub fn new(signals: &'a Signals) -> Self {
        let words = Words::of(signals);
        WordValues { signals, words }
    }

    /// The words that `literals` give a value, and then the signals that are left.
    fn of(&self, literals: &[Literal]) -> Vec<Named<'_>> {
        let values: HashMap<Signal, bool> = literals
            .iter()
            .map(|own| (own.signal, own.positive))
            .collect();
        let mut named = Vec::new();
        let mut in_words = HashSet::new();
        for word in self.words.all() {
            let bits: Option<Vec<bool>> = word
                .signals
                .iter()
                .map(|own| values.get(own).copied())
                .collect();
            if let Some(value) = bits.and_then(|bits| value_of(word, &bits)) {
                let name = &word.name;
                named.push(Named { name, value });
                in_words.extend(word.signals.iter().copied());
            }
        }
        for literal in literals
            .iter()
            .filter(|own| !in_words.contains(&own.signal))
        {
            named.push(Named {
                name: self.signals.name(literal.signal),
                value: json!(literal.positive),
            });
        }
        named
    }

    /// Given one value for each of the system's signals.
    pub fn outputs(&self, values: &[bool]) -> Vec<Named<'_>> {
        let literals = self
            .signals
            .range(Side::Sys)
            .zip(values)
            .map(|(index, &positive)| Literal {
                next: false,
                signal: Signal::new(index),
                positive,
            });
        self.of(&Vec::from_iter(literals))
    }

    /// The text of a disjunction of cubes: with ranges of numbers, if that is shorter.
    pub fn condition(&self, when: &Formula) -> String {
        if let Formula::Const(_) = when {
            return formula::write(when, self.signals);
        }
        let cubes = Vec::from_iter(when.parts(Connective::Or).iter().map(Formula::literals));
        let by_cubes = disjunction(cubes.iter().map(|cube| self.texts(cube)).collect());
        let by_ranges = self.ranges(&cubes);
        if by_ranges.len() < by_cubes.len() {
            by_ranges
        } else {
            by_cubes
        }
    }

    fn texts(&self, literals: &[Literal]) -> Vec<String> {
        self.of(literals).iter().map(Named::text).collect()
    }

    fn ranges(&self, cubes: &[Vec<Literal>]) -> String {
        let read: HashSet<Signal> = cubes.iter().flatten().map(|own| own.signal).collect();
        let is_read = |word: &Word| word.signals.iter().any(|own| read.contains(own));
        let words = self.words.all().iter();
        let numbers = Vec::from_iter(words.filter(|own| is_narrow_number(own) && is_read(own)));
        let mut conjunctions = Vec::new();
        for region in regions(cubes, &numbers) {
            let mut parts = Vec::new();
            for (word, values) in numbers.iter().zip(&region.values) {
                parts.extend(ranges::condition(word, &written(&word.name), values));
            }
            parts.extend(self.texts(&region.rest));
            conjunctions.push(parts);
        }
        disjunction(conjunctions)
    }
}

fn disjunction(conjunctions: Vec<Vec<String>>) -> String {
    let has_several = conjunctions.len() > 1;
    let texts = conjunctions.iter().map(|parts| match parts.len() {
        0 => "true".to_owned(),
        2.. if has_several => format!("({})", parts.join(" & ")),
        _ => parts.join(" & "),
    });
    Vec::from_iter(texts).join(" | ")
}

impl Named<'_> {
    /// As a condition, in the syntax of terms.
    pub fn text(&self) -> String {
        let name = written(self.name);
        match &self.value {
            Value::Bool(true) => name,
            Value::Bool(false) => format!("!{name}"),
            Value::String(value) => format!("{name} == {}", written(value)),
            number => format!("{name} == {number}"),
        }
    }
}

/// None for an enumeration that has not just one value, and for a number of more than 63 bits.
fn value_of(word: &Word, bits: &[bool]) -> Option<Value> {
    match &word.kind {
        WordKind::Enumeration(values) => {
            let mut high = values.iter().zip(bits).filter(|&(_, &is_high)| is_high);
            let (value, _) = high.next()?;
            high.next().is_none().then(|| json!(value))
        }
        WordKind::Number { .. } if bits.len() >= i64::BITS as usize => None,
        WordKind::Number { signed, .. } => {
            let above = -i64::from(*signed && bits[bits.len() - 1]);
            let number = bits
                .iter()
                .rfold(above, |number, &bit| 2 * number + i64::from(bit));
            Some(json!(number))
        }
    }
}
