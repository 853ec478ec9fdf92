//! The order of the BDD variables: signals that are read together stand together.
//!
//! This is the FORCE heuristic of Aloul, Markov and Sakallah. The signals that one formula reads
//! are a *group*. Each signal moves to the mean centre of its groups, round after round, and the
//! placement in which the groups span least is kept.

use crate::logic::{Conjunct, Connective, Kind, Signal};
use std::collections::HashMap;

/// The placement need not come to rest, so the rounds are bounded. More of them take more time for
/// a chance of a better order.
const MAX_ROUNDS: usize = 30;
/// How hard a signal is pulled to the place that it has. This keeps a signal of no group there, and
/// is small beside the pull of a group.
const INERTIA: f64 = 1e-3;

/// The signals that `conjuncts` mention, in a good order.
pub(super) fn order(conjuncts: &[Conjunct]) -> Vec<Signal> {
    let hypergraph = Hypergraph::new(conjuncts);
    let mut places: Vec<usize> = (0..hypergraph.signals.len()).collect();
    let mut best = hypergraph.placement(&places);
    for _ in 0..MAX_ROUNDS {
        let moved = hypergraph.round(&places);
        best = best.min(hypergraph.placement(&moved));
        if moved == places {
            break;
        }
        places = moved;
    }
    let mut placed: Vec<(usize, Signal)> =
        best.places.into_iter().zip(hypergraph.signals).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, signal)| signal).collect()
}

/// A place for each signal. Better placements compare as less.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Placement {
    /// The sum, over the groups, of the distance from the first member to the last.
    span: usize,
    places: Vec<usize>,
}

/// A weighted mean of the places to which a signal is pulled.
#[derive(Default)]
struct Pull {
    weighted_sum: f64,
    weight: f64,
}

impl Pull {
    fn add(&mut self, place: f64, weight: f64) {
        self.weighted_sum += place * weight;
        self.weight += weight;
    }

    fn target(&self) -> f64 {
        self.weighted_sum / self.weight
    }
}

/// Which signals are read together.
struct Hypergraph {
    /// In the order of their first mention, which is also the first placement.
    signals: Vec<Signal>,
    /// Each has two or more positions in `signals`.
    groups: Vec<Vec<usize>>,
}

impl Hypergraph {
    fn new(conjuncts: &[Conjunct]) -> Self {
        let mut signals = Vec::new();
        let mut groups = Vec::new();
        let mut positions = HashMap::new();
        // The safety conjuncts take part in every round of a fixed point, so they are placed first.
        let (safety, others): (Vec<_>, Vec<_>) = conjuncts
            .iter()
            .partition(|conjunct| conjunct.kind == Kind::Safety);
        let formulas = safety
            .iter()
            .chain(&others)
            .flat_map(|conjunct| conjunct.formula.parts(Connective::And));
        for formula in formulas {
            let mut group = Vec::new();
            for literal in formula.literals() {
                let position = positions.entry(literal.signal).or_insert_with(|| {
                    signals.push(literal.signal);
                    signals.len() - 1
                });
                group.push(*position);
            }
            group.sort_unstable();
            group.dedup();
            if group.len() > 1 {
                groups.push(group);
            }
        }
        Hypergraph { signals, groups }
    }

    fn placement(&self, places: &[usize]) -> Placement {
        let mut span = 0;
        for group in &self.groups {
            let taken = group.iter().map(|&member| places[member]);
            span += taken.clone().max().unwrap_or(0) - taken.min().unwrap_or(0);
        }
        Placement {
            span,
            places: places.to_vec(),
        }
    }

    /// The places after one round. A small group pulls harder than a large one.
    fn round(&self, places: &[usize]) -> Vec<usize> {
        let mut pulls = Vec::with_capacity(places.len());
        for &place in places {
            let mut pull = Pull::default();
            pull.add(place as f64, INERTIA);
            pulls.push(pull);
        }
        for group in &self.groups {
            let weight = 1.0 / group.len() as f64;
            let sum: f64 = group.iter().map(|&member| places[member] as f64).sum();
            let centre = sum * weight;
            for &member in group {
                pulls[member].add(centre, weight);
            }
        }

        let mut ranking: Vec<usize> = (0..places.len()).collect();
        ranking.sort_by(|&one, &other| {
            let by_target = pulls[one].target().total_cmp(&pulls[other].target());
            by_target.then(places[one].cmp(&places[other]))
        });
        let mut moved = vec![0; places.len()];
        for (place, member) in ranking.into_iter().enumerate() {
            moved[member] = place;
        }
        moved
    }
}
