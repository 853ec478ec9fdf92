//! What the terms and the wanted columns of a [`Sampling`] ask of each signal, beyond what a file
//! would give by itself.

use super::sampling::Sampling;
use super::threshold::Threshold;
use super::width::{SIGN, Width, split_index};
use crate::format::limits::MAX_NUMBER_BITS;
use std::collections::{BTreeMap, HashMap, HashSet};

/// What is asked of one signal.
#[derive(Clone, Default)]
pub(super) struct Demand {
    /// Whether one of its columns is wanted.
    pub is_wanted: bool,
    /// The least width that has its wanted bits.
    pub width: Width,
    /// Its wanted values, as an enumeration.
    pub values: Vec<String>,
    /// Its thresholds, from terms or wanted, each once.
    pub thresholds: Vec<Threshold>,
    /// Whether one of these is a wanted column.
    pub wants_threshold: bool,
}

impl Demand {
    /// Whether the number of one of its thresholds is written as a real.
    pub fn has_real_threshold(&self) -> bool {
        self.thresholds.iter().any(Threshold::is_real)
    }

    fn add_threshold(&mut self, threshold: Threshold) {
        if !self.thresholds.contains(&threshold) {
            self.thresholds.push(threshold);
        }
    }

    /// Takes in that the column with this `index` is wanted.
    fn add_index(&mut self, index: &str) {
        match index.parse::<usize>() {
            Ok(bit) if bit < MAX_NUMBER_BITS => {
                self.width = self.width.union(Width::bus(bit + 1, false));
            }
            // No number is widened so far. The caller finds the column missing.
            Ok(_) => {}
            Err(_) if index == SIGN => self.width = self.width.union(Width::bus(1, true)),
            Err(_) if self.values.iter().any(|value| value == index) => {}
            Err(_) => self.values.push(index.to_owned()),
        }
    }
}

/// What is asked of the signals of a file.
#[derive(Default)]
pub(super) struct Demands {
    by_signal: HashMap<String, Demand>,
    nothing: Demand,
}

impl Demands {
    /// A column that the file has under its very name, one of `present`, is not made of another.
    pub fn new(sampling: &Sampling, present: &[String]) -> Self {
        let present: HashSet<&String> = present.iter().collect();
        let mut demands = Demands::default();
        for column in &sampling.wanted {
            demands.entry(column).is_wanted = true;
            if !present.contains(column) {
                demands.add_wanted(column);
            }
        }
        for term in &sampling.terms {
            for threshold in Threshold::all_in(term) {
                if !present.contains(&threshold.column_name()) {
                    demands.entry(&threshold.signal).add_threshold(threshold);
                }
            }
        }
        demands
    }

    pub fn on(&self, signal: &str) -> &Demand {
        self.by_signal.get(signal).unwrap_or(&self.nothing)
    }

    /// The width that is asked of each of `signals`.
    pub fn widths_of<'a>(
        &self,
        signals: impl Iterator<Item = &'a String>,
    ) -> BTreeMap<String, Width> {
        let widths = signals.map(|signal| (signal.clone(), self.on(signal).width));
        widths.collect()
    }

    fn add_wanted(&mut self, column: &str) {
        if let Some(threshold) = Threshold::of_column(column) {
            let demand = self.entry(&threshold.signal);
            demand.is_wanted = true;
            demand.wants_threshold = true;
            demand.add_threshold(threshold);
        } else if let Some((signal, index)) = split_index(column) {
            let demand = self.entry(signal);
            demand.is_wanted = true;
            demand.add_index(index);
        }
    }

    fn entry(&mut self, signal: &str) -> &mut Demand {
        self.by_signal.entry(signal.to_owned()).or_default()
    }
}
