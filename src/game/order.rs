//! The order of the BDD variables: signals that are read together stand together.
//!
//! This is the FORCE heuristic of Aloul, Markov and Sakallah. Each signal moves to the mean centre
//! of the formulas that read it, round after round, and the order in which the formulas span least
//! is kept.

use crate::logic::{Conjunct, Connective, Formula, Kind, Signal};
use std::collections::HashMap;

const ROUNDS: usize = 30;

/// The signals that `conjuncts` mention, in a good order.
pub(super) fn order(conjuncts: &[Conjunct]) -> Vec<Signal> {
    let (mut signals, mut numbers) = (Vec::new(), HashMap::new());
    let mut group = |formula: &Formula| {
        let mut number = |signal: Signal| {
            *numbers.entry(signal).or_insert_with(|| {
                signals.push(signal);
                signals.len() - 1
            })
        };
        let mut members: Vec<usize> = formula
            .literals()
            .iter()
            .map(|literal| number(literal.signal))
            .collect();
        members.sort_unstable();
        members.dedup();
        members
    };
    let (safety, others): (Vec<_>, Vec<_>) = conjuncts
        .iter()
        .partition(|conjunct| conjunct.kind == Kind::Safety);
    let mut groups: Vec<Vec<usize>> = safety
        .iter()
        .chain(&others)
        .flat_map(|c| c.formula.parts(Connective::And))
        .map(&mut group)
        .collect();
    groups.retain(|group| group.len() > 1);

    let mut places: Vec<usize> = (0..signals.len()).collect();
    let mut best = (span(&groups, &places), places.clone());
    for _ in 0..ROUNDS {
        let before = places;
        places = pulled(&groups, &before);
        best = best.min((span(&groups, &places), places.clone()));
        if places == before {
            break;
        }
    }
    let mut placed: Vec<(usize, Signal)> = best.1.into_iter().zip(signals).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, signal)| signal).collect()
}

fn span(groups: &[Vec<usize>], places: &[usize]) -> usize {
    let span = |group: &Vec<usize>| {
        let own = || group.iter().map(|&member| places[member]);
        own().max().unwrap_or(0) - own().min().unwrap_or(0)
    };
    groups.iter().map(span).sum()
}

/// The places after one round. A small formula pulls harder than a large one.
fn pulled(groups: &[Vec<usize>], places: &[usize]) -> Vec<usize> {
    let mut pulls: Vec<(f64, f64)> = places
        .iter()
        .map(|&place| (place as f64 * 1e-3, 1e-3))
        .collect();
    for group in groups {
        let weight = 1.0 / group.len() as f64;
        let centre = group
            .iter()
            .map(|&member| places[member] as f64)
            .sum::<f64>()
            * weight;
        for &member in group {
            pulls[member] = (pulls[member].0 + centre * weight, pulls[member].1 + weight);
        }
    }
    let mut members: Vec<usize> = (0..places.len()).collect();
    members.sort_by(|&a, &b| {
        (pulls[a].0 / pulls[a].1)
            .total_cmp(&(pulls[b].0 / pulls[b].1))
            .then(places[a].cmp(&places[b]))
    });
    let mut places = vec![0; places.len()];
    members
        .into_iter()
        .enumerate()
        .for_each(|(place, member)| places[member] = place);
    places
}
