//! Chooses among the patterns over several steps: on good runs those that always hold and not by
//! luck, and with bad runs those that tell the two apart.

use super::patterns::{Condition, Demand, PatternRule, Shape, never_again};
use super::probe::{FEWEST_OCCURRENCES, Probe, Steps, THRESHOLD_BITS, count, evidence, members};
use crate::budget::{Budget, Stop};
use crate::logic::{Expression, Kind, Operator};
use crate::search::chance::row_set;

/// How many signals beside a response are tried as its trigger.
const NEAR_SIGNALS: usize = 32;
/// How many of those are tried in pairs.
const PAIRED_SIGNALS: usize = 10;
/// The most patterns that are proposed for rejecting bad runs, and as many for excusing good ones.
const MOST_SEPARATING: usize = 4;
/// The most patterns that are proposed for failing on more of one class than of the other.
const MOST_LEANING: usize = 6;

/// A pattern that is worth proposing.
pub(super) struct Found {
    pub rule: PatternRule,
    /// The value that it says something about. If rules of two steps explain that wherever it is
    /// taken, the pattern adds nothing.
    pub subject: Expression,
}

/// The patterns over some signals.
pub(super) struct Patterns<'a> {
    pub probe: &'a Probe,
    /// Each signal, followed by its negation.
    pub literals: &'a [Condition],
    pub history: usize,
    pub budget: &'a Budget,
}

/// A pattern, with the pieces of the probe on which it fails.
struct Separating {
    found: Found,
    failures: Vec<u64>,
}

impl Patterns<'_> {
    /// The literals of the signals near that of `response`, and then pairs of the nearest.
    fn triggers(&self, response: &Condition) -> Vec<Condition> {
        let distance = |literal: &&Condition| literal.signals[0].abs_diff(response.signals[0]);
        let mut near: Vec<&Condition> = self.literals.iter().collect();
        near.sort_by_key(distance);
        near.truncate(2 * NEAR_SIGNALS);
        let mut paired = near[..near.len().min(2 * PAIRED_SIGNALS)].to_vec();
        near.sort_by_key(|literal| literal.signals[0]);
        paired.sort_by_key(|literal| literal.signals[0]);

        let mut triggers: Vec<Condition> = near.into_iter().cloned().collect();
        for (position, later) in paired.iter().enumerate() {
            let earlier = paired[..position]
                .iter()
                .filter(|own| own.signals != later.signals);
            triggers.extend(earlier.map(|earlier| earlier.and(later)));
        }
        triggers
    }

    /// The conditions that `start` sets, and that a near literal among `triggers` clears.
    fn latches(&self, start: &Condition, triggers: &[Condition]) -> Vec<Condition> {
        let is_near = |own: &&Condition| match own.signals[..] {
            [signal] => (1..PAIRED_SIGNALS).contains(&signal.abs_diff(start.signals[0])),
            _ => false,
        };
        let latch = |hold: &Condition| Condition {
            expression: hold
                .expression
                .clone()
                .with(Operator::Since, start.expression.clone()),
            steps: self.probe.since(&hold.steps, &start.steps),
            signals: [&start.signals[..], &hold.signals].concat(),
        };
        triggers.iter().filter(is_near).map(latch).collect()
    }

    /// The patterns that hold on the whole probe: for each response, the best of each shape.
    pub fn supported(&self) -> Result<Vec<Found>, Stop> {
        let mut found = Vec::new();
        for literal in self.literals {
            let triggers = self.triggers(literal);
            let latches = self.latches(literal, &triggers);
            let mut demands = Demand::all(literal, self.history, self.probe);
            demands.extend(
                latches
                    .iter()
                    .flat_map(|latch| Demand::latched(latch, self.probe)),
            );
            self.budget
                .spend((triggers.len() * (demands.len() + self.probe.all.len())) as u64)?;
            let mut best: Vec<(f64, Shape, Found)> = Vec::new();
            for demand in &demands {
                for trigger in triggers
                    .iter()
                    .filter(|own| !row_set::intersects(&own.steps, &demand.unmet))
                {
                    let surplus = self.surplus(trigger, demand, &demands);
                    let same_shape = best.iter().position(|(_, shape, _)| {
                        std::mem::discriminant(shape) == std::mem::discriminant(&demand.shape)
                    });
                    if surplus > same_shape.map_or(0.0, |position| best[position].0) {
                        same_shape.map(|position| best.swap_remove(position));
                        best.push((surplus, demand.shape, Found::new(trigger, demand)));
                    }
                }
            }
            found.extend(best.into_iter().map(|(_, _, found)| found));
        }
        Ok(found)
    }

    /// By how many bits the evidence for a pattern that holds exceeds the price of having tried it.
    fn surplus(&self, trigger: &Condition, demand: &Demand, demands: &[Demand]) -> f64 {
        let probe = self.probe;
        let literal_bits = libm::log2(self.literals.len() as f64);
        let price = THRESHOLD_BITS
            + (demand.response.signals.len() + trigger.signals.len()) as f64 * literal_bits;
        let mut occurrences = probe.beginnings(&trigger.steps);
        match demand.shape {
            Shape::Within { first, last } => {
                let unmet_within = |last: usize| {
                    let shorter = demands
                        .iter()
                        .find(|own| own.shape == Shape::Within { first, last });
                    shorter
                        .map(|own| row_set::intersection_count(&own.unmet, &trigger.steps) as usize)
                };
                if !self.is_sharp(
                    trigger,
                    demand,
                    unmet_within(last - 1),
                    unmet_within(last - 2),
                ) {
                    return 0.0;
                }
            }
            // Only a trigger that the response is not there for at once puts these to the test.
            Shape::Eventually { .. } => {
                let unmet = count(&demand.unmet);
                row_set::remove(&mut occurrences, &demand.response.steps);
                let rate =
                    count(&occurrences) as f64 / count(&probe.not(&demand.response.steps)) as f64;
                return evidence(unmet, unmet, 1.0 - rate) - price;
            }
            // Only the first trigger of a run does.
            Shape::Earlier { .. } => {
                let once = probe.since(&probe.all, &trigger.steps);
                let runs = count(&row_set::intersection(
                    &probe.beginnings(&once),
                    &probe.from_start,
                ));
                let own = count(&occurrences) as f64;
                let responses = count(&probe.beginnings(&demand.response.steps)) as f64;
                let is_own = trigger.signals.contains(&demand.response.signals[0]);
                let starts = probe.beginnings(&probe.from_start);
                let is_trivial = !row_set::intersects(&starts, &demand.unmet);
                let rate = responses / (responses + own);
                return if is_own || is_trivial {
                    0.0
                } else {
                    evidence(runs, runs, rate) - price + THRESHOLD_BITS / 2.0
                };
            }
            Shape::After(_) | Shape::Before(_) | Shape::Latched { .. } => {}
        }
        let occurrences = count(&occurrences);
        evidence(occurrences, occurrences, 1.0 - probe.share(&demand.unmet)) - price
    }

    /// Whether the bound of a response is real. Some triggers have to wait for all of it, and none
    /// longer, although those that wait a step less often go on waiting. `longest` and `long` count
    /// the triggers that a bound of one step less, and of two, does not serve.
    fn is_sharp(
        &self,
        trigger: &Condition,
        demand: &Demand,
        longest: Option<usize>,
        long: Option<usize>,
    ) -> bool {
        let mut waiting = row_set::intersection(
            &trigger.steps,
            &self.probe.before(&self.probe.not(&demand.response.steps)),
        );
        if matches!(demand.shape, Shape::Within { first: 0, .. }) {
            row_set::remove(&mut waiting, &demand.response.steps);
        }
        let all = count(&trigger.steps);
        let long = long.unwrap_or(if longest.is_some() {
            count(&waiting)
        } else {
            all
        });
        let longest = longest.unwrap_or(count(&waiting));
        let going_on = longest as f64 / (long + 1) as f64;
        // If all wait that long, it is a fixed delay.
        (FEWEST_OCCURRENCES..all).contains(&longest)
            && evidence(longest, longest, 1.0 - going_on) >= THRESHOLD_BITS
    }

    /// The patterns that best tell the first `positives` traces from the others.
    pub fn separating(&self, positives: usize) -> Result<Vec<Found>, Stop> {
        let pieces = &self.probe.pieces;
        let mut good = vec![0; pieces.len().div_ceil(64)];
        let mut bad = good.clone();
        for (position, piece) in pieces.iter().enumerate() {
            let class = if piece.trace < positives {
                &mut good
            } else {
                &mut bad
            };
            class[position / 64] |= 1 << (position % 64);
        }
        let mut candidates = self.leaning_patterns(&good, &bad)?;
        let mut open = bad.clone();
        let mut found = take_cover(&mut candidates, &good, &mut open);
        if row_set::is_empty(&open) {
            return Ok(found);
        }
        found.extend(take_cover(&mut candidates, &bad, &mut good.clone()));
        candidates.sort_by(|one, other| other.lean(&good, &bad).total_cmp(&one.lean(&good, &bad)));
        found.extend(
            candidates
                .into_iter()
                .take(MOST_LEANING)
                .map(|own| own.found),
        );
        Ok(found)
    }

    /// The patterns that fail on one class alone, or on much more of one than of the other. Of
    /// those that fail on the same pieces, only the simplest.
    fn leaning_patterns(&self, good: &Vec<u64>, bad: &Vec<u64>) -> Result<Vec<Separating>, Stop> {
        // Failing on half of one class more than of the other is far beyond luck in any sample.
        const LEAST_LEAN: f64 = 0.3;
        let mut kept: Vec<(usize, Separating)> = Vec::new();
        let mut consider = |size: usize, failing: &Steps, found: &dyn Fn() -> Found| {
            let failures = self.pieces_with(failing);
            let is_one_sided =
                row_set::intersects(&failures, good) != row_set::intersects(&failures, bad);
            if is_one_sided || lean(&failures, good, bad) >= LEAST_LEAN {
                kept.push((
                    size,
                    Separating {
                        found: found(),
                        failures,
                    },
                ));
            }
        };
        for literal in self.literals {
            let triggers = self.triggers(literal);
            let latches = self.latches(literal, &triggers);
            let mut demands = Demand::all(literal, self.history, self.probe);
            demands.extend(
                latches
                    .iter()
                    .flat_map(|latch| Demand::latched(latch, self.probe)),
            );
            self.budget
                .spend((triggers.len() * demands.len() * self.probe.all.len()) as u64)?;
            let starts = self.probe.beginnings(&self.probe.from_start);
            let never = row_set::intersection(&never_again(&literal.steps, self.probe), &starts);
            consider(1, &never, &|| Found::eventually(literal));
            for trigger in &triggers {
                let size = 1 + trigger.signals.len();
                for demand in &demands {
                    let failing = row_set::intersection(&trigger.steps, &demand.unmet);
                    consider(size + demand.response.signals.len() - 1, &failing, &|| {
                        Found::new(trigger, demand)
                    });
                }
                // The conjunction may also be what has to come first.
                for demand in Demand::precedences(trigger, self.probe)
                    .iter()
                    .filter(|_| size > 2)
                {
                    let failing = row_set::intersection(&literal.steps, &demand.unmet);
                    consider(size, &failing, &|| Found::new(literal, demand));
                }
            }
        }
        kept.sort_by_key(|(size, _)| *size);
        let mut seen = std::collections::HashSet::new();
        Ok(kept
            .into_iter()
            .map(|(_, own)| own)
            .filter(|own| seen.insert(own.failures.clone()))
            .collect())
    }

    /// The pieces that have one of `steps`.
    fn pieces_with(&self, steps: &Steps) -> Vec<u64> {
        let pieces = &self.probe.pieces;
        let mut with = vec![0; pieces.len().div_ceil(64)];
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

impl Found {
    fn new(trigger: &Condition, demand: &Demand) -> Self {
        let subject = match demand.shape {
            Shape::Before(_) | Shape::Earlier { .. } | Shape::Latched { .. } => {
                match &trigger.expression {
                    Expression::Apply(Operator::And, literals) => literals[1].clone().negated(),
                    literal => literal.clone().negated(),
                }
            }
            _ => demand.response.expression.clone(),
        };
        Found {
            rule: demand.rule(trigger),
            subject,
        }
    }

    /// The pattern that `response` comes at all.
    fn eventually(response: &Condition) -> Self {
        let subject = response.expression.clone();
        let clause = vec![subject.clone().under(Operator::Once)];
        Found {
            rule: PatternRule {
                kind: Kind::Justice,
                clause,
            },
            subject,
        }
    }
}

impl Separating {
    fn lean(&self, good: &Vec<u64>, bad: &Vec<u64>) -> f64 {
        lean(&self.failures, good, bad)
    }
}

/// The difference between the shares of the two classes that are among `failures`.
fn lean(failures: &[u64], good: &Vec<u64>, bad: &Vec<u64>) -> f64 {
    let share = |class: &Vec<u64>| {
        row_set::intersection_count(failures, class) as f64 / count(class).max(1) as f64
    };
    (share(good) - share(bad)).abs()
}

/// Greedy set cover: takes out of `candidates` those that fail on the most `open` pieces, and on
/// none of `spared`. Among equals the first wins.
fn take_cover(candidates: &mut Vec<Separating>, spared: &[u64], open: &mut [u64]) -> Vec<Found> {
    let mut cover = Vec::new();
    while cover.len() < MOST_SEPARATING {
        let gain = |own: &Separating| {
            if row_set::intersects(&own.failures, spared) {
                0
            } else {
                row_set::intersection_count(&own.failures, open)
            }
        };
        let best = (0..candidates.len())
            .rev()
            .max_by_key(|&position| gain(&candidates[position]));
        let Some(best) = best.filter(|&position| gain(&candidates[position]) > 0) else {
            break;
        };
        let best = candidates.remove(best);
        row_set::remove(open, &best.failures);
        cover.push(best.found);
    }
    cover
}
