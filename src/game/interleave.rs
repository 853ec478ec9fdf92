//! The order of the BDD variables for a game whose terms compare words. Bits that are compared
//! stand side by side: two words of n bits that are apart take 2^n nodes.
//!
//! This is the interleaving of Fujii, Ootomo and Hori. A bit that is met for the first time goes
//! right after the one that was met last. That cannot bring together two words that both have their
//! places, so the conjunct that comes next is always the one with the largest share of placed bits.

use super::order::order;
use crate::logic::{Conjunct, Signal, Signals};
use std::collections::{BTreeSet, HashMap};

/// The signals that `conjuncts` mention, with the bits of words last.
pub(super) fn interleaved(conjuncts: &[Conjunct], signals: &Signals) -> Vec<Signal> {
    let mut agenda = Agenda::new(conjuncts, signals);
    let mut bits = Vec::new();
    while let Some(reading) = agenda.take_most_placed() {
        for bit in insert(&reading, &mut bits, signals) {
            agenda.count_as_placed(bit);
        }
    }
    let mut order = order(conjuncts);
    order.retain(|&signal| signals.bit(signal).is_none());
    order.extend(bits);
    order
}

/// Inserts those of `reading` that `bits` lacks, and returns them.
fn insert(reading: &[Signal], bits: &mut Vec<Signal>, signals: &Signals) -> Vec<Signal> {
    let is_lowest = |signal: Signal| signals.bit(signal).is_some_and(|bit| bit.index == 0);
    // No bit is met before the first, so it goes by the second.
    let second = reading.iter().find(|&&bit| bit != reading[0]);
    let place_of_second = bits.iter().position(|bit| Some(bit) == second);
    let mut place = place_of_second.map_or(bits.len(), |known| known + 1);
    let mut inserted = Vec::new();
    for &signal in reading {
        if let Some(known) = bits.iter().position(|&bit| bit == signal) {
            place = known + 1;
            continue;
        }
        // A word that is compared with no earlier one starts at the end.
        if is_lowest(signal) && !bits[..place].last().copied().is_some_and(is_lowest) {
            place = bits.len();
        }
        bits.insert(place, signal);
        inserted.push(signal);
        place += 1;
    }
    inserted
}

/// The bits of words that one conjunct reads.
struct Reading {
    /// From left to right, each as often as it is read.
    bits: Vec<Signal>,
    distinct: usize,
    /// How many of the distinct ones have a place.
    placed: usize,
}

/// The conjuncts, and how many of their bits are still to be placed.
struct Agenda {
    /// By conjunct.
    readings: Vec<Reading>,
    /// For each bit, the conjuncts that read it.
    readers: HashMap<Signal, Vec<usize>>,
}

impl Agenda {
    fn new(conjuncts: &[Conjunct], signals: &Signals) -> Self {
        let mut readings = Vec::new();
        let mut readers: HashMap<Signal, Vec<usize>> = HashMap::new();
        for (position, conjunct) in conjuncts.iter().enumerate() {
            let literals = conjunct.formula.literals();
            let mut bits = Vec::from_iter(literals.iter().map(|literal| literal.signal));
            bits.retain(|&signal| signals.bit(signal).is_some());
            let distinct: BTreeSet<Signal> = bits.iter().copied().collect();
            for &bit in &distinct {
                readers.entry(bit).or_default().push(position);
            }
            readings.push(Reading {
                bits,
                distinct: distinct.len(),
                placed: 0,
            });
        }
        Agenda { readings, readers }
    }

    /// The bits of the first unfinished conjunct with the largest share of placed ones. All of them
    /// have to be placed before this is asked again.
    fn take_most_placed(&mut self) -> Option<Vec<Signal>> {
        let readings = self.readings.iter_mut();
        let unfinished = readings.filter(|reading| reading.placed < reading.distinct);
        let best = unfinished.min_by(|one, other| {
            (other.placed * one.distinct).cmp(&(one.placed * other.distinct))
        })?;
        Some(std::mem::take(&mut best.bits))
    }

    fn count_as_placed(&mut self, bit: Signal) {
        for &reader in &self.readers[&bit] {
            self.readings[reader].placed += 1;
        }
    }
}
