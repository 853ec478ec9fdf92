//! The patterns that best tell good traces from bad ones.
//!
//! One that fails only on bad traces may be a guarantee, and one that fails only on good traces an
//! assumption. A guarantee also fails on the good traces that an assumption excuses, so those that
//! *lean* to one class are proposed too.

use super::demand::{Demand, Found, never_again};
use super::pairing::{Pairing, Patterns};
use crate::budget::Stop;
use crate::search::chance::row_set;
use crate::search::terms::probe::{Probe, Steps, members};
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

/// The most patterns that are proposed for rejecting bad traces, and as many for excusing good ones.
const MOST_SEPARATING: usize = 4;
/// The most patterns that are proposed for leaning.
const MOST_LEANING: usize = 6;
/// A pattern leans if the shares of the two classes on which it fails differ by this much.
const LEAST_LEAN: f64 = 0.3;

/// A set of pieces of a probe, with one bit for each.
type Pieces = Vec<u64>;

struct Candidate {
    found: Found,
    failures: Pieces,
    literals: usize,
    /// How many came before it. Among equals the earlier is the simpler.
    number: usize,
}

/// Collects the patterns that fail on one class alone, or lean. Of those that fail on the same
/// pieces it keeps the simplest.
struct Collector<'a> {
    probe: &'a Probe,
    good: Pieces,
    bad: Pieces,
    candidates: HashMap<Pieces, Candidate>,
    tried: usize,
}

impl Patterns<'_> {
    /// The first `positives` traces of the probe are the good ones.
    pub fn separating(&self, positives: usize) -> Result<Vec<Found>, Stop> {
        let mut collector = Collector::new(self.probe, positives);
        for literal in self.literals {
            let pairing = self.pairing(literal);
            let demands = self.demands(&pairing);
            self.budget
                .spend((pairing.triggers.len() * demands.len() * self.probe.all.len()) as u64)?;
            collector.add_pairing(&pairing, &demands);
        }
        let Collector {
            good,
            bad,
            candidates,
            ..
        } = collector;
        let mut candidates: Vec<Candidate> = candidates.into_values().collect();
        candidates.sort_by_key(|candidate| (candidate.literals, candidate.number));

        let mut open = bad.clone();
        let mut found = take_cover(&mut candidates, &good, &mut open);
        if !row_set::is_empty(&open) {
            found.extend(take_cover(&mut candidates, &bad, &mut good.clone()));
            let lean = |candidate: &Candidate| lean(&candidate.failures, &good, &bad);
            candidates.sort_by(|one, other| lean(other).total_cmp(&lean(one)));
            found.extend(
                candidates
                    .into_iter()
                    .take(MOST_LEANING)
                    .map(|own| own.found),
            );
        }
        Ok(found)
    }
}

impl<'a> Collector<'a> {
    fn new(probe: &'a Probe, positives: usize) -> Self {
        let mut good = vec![0; probe.pieces.len().div_ceil(64)];
        let mut bad = good.clone();
        for (position, piece) in probe.pieces.iter().enumerate() {
            let class = if piece.trace < positives {
                &mut good
            } else {
                &mut bad
            };
            class[position / 64] |= 1 << (position % 64);
        }
        Collector {
            probe,
            good,
            bad,
            candidates: HashMap::new(),
            tried: 0,
        }
    }

    fn add_pairing(&mut self, pairing: &Pairing, demands: &[Demand]) {
        let probe = self.probe;
        let literal = pairing.literal;
        let starts = probe.beginnings(&probe.from_start);
        self.add(1, &starts, &never_again(&literal.steps, probe), || {
            Found::eventually(literal)
        });
        for trigger in &pairing.triggers {
            for demand in demands {
                let literals = trigger.signals.len() + demand.response.signals.len();
                self.add(literals, &trigger.steps, &demand.unmet, || {
                    demand.rule(trigger)
                });
            }
            // A conjunction may also be what has to come first.
            if trigger.signals.len() > 1 {
                for demand in Demand::precedences(trigger, probe) {
                    self.add(
                        1 + trigger.signals.len(),
                        &literal.steps,
                        &demand.unmet,
                        || demand.rule(literal),
                    );
                }
            }
        }
    }

    /// Considers the pattern of so many `literals` that fails where `triggered` meets `unmet`.
    fn add(
        &mut self,
        literals: usize,
        triggered: &Steps,
        unmet: &Steps,
        found: impl Fn() -> Found,
    ) {
        let failures = self.pieces_with(&row_set::intersection(triggered, unmet));
        let is_one_sided =
            row_set::intersects(&failures, &self.good) != row_set::intersects(&failures, &self.bad);
        if !is_one_sided && lean(&failures, &self.good, &self.bad) < LEAST_LEAN {
            return;
        }
        self.tried += 1;
        let candidate = |failures: &Pieces| Candidate {
            found: found(),
            failures: failures.clone(),
            literals,
            number: self.tried,
        };
        match self.candidates.entry(failures) {
            Entry::Occupied(mut known) if literals < known.get().literals => {
                known.insert(candidate(known.key()));
            }
            Entry::Occupied(_) => {}
            Entry::Vacant(place) => {
                let candidate = candidate(place.key());
                place.insert(candidate);
            }
        }
    }

    /// The pieces that have one of `steps`.
    fn pieces_with(&self, steps: &Steps) -> Pieces {
        let pieces = &self.probe.pieces;
        let mut with = vec![0; self.good.len()];
        let mut position = 0;
        for step in members(steps) {
            while pieces[position].steps.end <= step {
                position += 1;
            }
            with[position / 64] |= 1 << (position % 64);
        }
        with
    }
}

/// The difference between the shares of the two classes that are among `failures`.
fn lean(failures: &[u64], good: &[u64], bad: &[u64]) -> f64 {
    let share = |class: &[u64]| {
        row_set::intersection_count(failures, class) as f64
            / f64::from(row_set::count(class).max(1))
    };
    (share(good) - share(bad)).abs()
}

/// Greedy set cover: takes out of `candidates` those that fail on the most `open` pieces, and on
/// none that are `spared`. Among equals the first wins.
fn take_cover(candidates: &mut Vec<Candidate>, spared: &[u64], open: &mut [u64]) -> Vec<Found> {
    let mut cover = Vec::new();
    while cover.len() < MOST_SEPARATING {
        let gain = |&position: &usize| match &candidates[position].failures {
            failures if row_set::intersects(failures, spared) => 0,
            failures => row_set::intersection_count(failures, open),
        };
        let best = (0..candidates.len()).rev().max_by_key(gain);
        let Some(best) = best.filter(|best| gain(best) > 0) else {
            break;
        };
        let best = candidates.remove(best);
        row_set::remove(open, &best.failures);
        cover.push(best.found);
    }
    cover
}
