//! The patterns that good runs keep, and not by luck: for each literal, the best of each shape.

use super::demand::{Condition, Demand, Found, Shape};
use super::pairing::Patterns;
use crate::budget::Stop;
use crate::search::chance::row_set;
use crate::search::terms::probe::{FEWEST_OCCURRENCES, Steps, THRESHOLD_BITS, count, evidence};
use std::mem::discriminant;

/// The best pattern of one shape so far.
struct Best {
    shape: Shape,
    /// By how many bits its evidence exceeds the price of having tried it.
    surplus: f64,
    found: Found,
}

impl Patterns<'_> {
    pub fn supported(&self) -> Result<Vec<Found>, Stop> {
        let mut found = Vec::new();
        for literal in self.literals {
            let pairing = self.pairing(literal);
            let demands = self.demands(&pairing);
            let work = pairing.triggers.len() * (demands.len() + self.probe.all.len());
            self.budget.spend(work as u64)?;
            let mut bests = Vec::new();
            for demand in &demands {
                self.try_triggers(&pairing.triggers, demand, &mut bests);
            }
            found.extend(bests.into_iter().map(|best| best.found));
        }
        Ok(found)
    }

    fn try_triggers(&self, triggers: &[Condition], demand: &Demand, bests: &mut Vec<Best>) {
        let is_same_shape = |best: &Best| discriminant(&best.shape) == discriminant(&demand.shape);
        // A literal that is enough by itself needs no other beside it.
        let mut enough = Vec::new();
        for trigger in triggers {
            let is_needless =
                trigger.signals.len() > 1 && trigger.signals.iter().any(|own| enough.contains(own));
            if is_needless || row_set::intersects(&trigger.steps, &demand.unmet) {
                continue;
            }
            if let [signal] = trigger.signals[..] {
                enough.push(signal);
            }
            let surplus = self.surplus(trigger, demand);
            if surplus
                > bests
                    .iter()
                    .find(|best| is_same_shape(best))
                    .map_or(0.0, |best| best.surplus)
            {
                bests.retain(|best| !is_same_shape(best));
                bests.push(Best {
                    shape: demand.shape,
                    surplus,
                    found: demand.rule(trigger),
                });
            }
        }
    }

    /// By how many bits the evidence for a pattern that holds exceeds the price of having tried it.
    fn surplus(&self, trigger: &Condition, demand: &Demand) -> f64 {
        let probe = self.probe;
        let literals = demand.response.signals.len() + trigger.signals.len();
        let choice_bits = literals as f64 * libm::log2(self.literals.len() as f64);
        let occurrences = count(&probe.beginnings(&trigger.steps));
        let evidence = match demand.shape {
            Shape::Within { first, last }
                if !self.is_sharp(trigger, demand.response, first, last) =>
            {
                0.0
            }
            // The trigger has to stay away from where the response never comes again.
            Shape::Eventually { .. } => {
                let silent = probe.not(&demand.response.steps);
                let waiting = row_set::intersection_count(&trigger.steps, &silent);
                let unmet = count(&demand.unmet);
                evidence(unmet, unmet, 1.0 - waiting as f64 / count(&silent) as f64)
            }
            // There are few runs, so this one has the lower threshold of the test for chance.
            Shape::Earlier { .. } => {
                self.evidence_for_order(trigger, demand) + THRESHOLD_BITS / 2.0
            }
            _ => evidence(occurrences, occurrences, 1.0 - probe.share(&demand.unmet)),
        };
        evidence - THRESHOLD_BITS - choice_bits
    }

    /// Only the first trigger of a run puts a precedence to the test. Luck is that either of the two
    /// comes first as often as it comes at all.
    fn evidence_for_order(&self, trigger: &Condition, demand: &Demand) -> f64 {
        let probe = self.probe;
        let starts = probe.beginnings(&probe.from_start);
        let is_trivial = trigger.signals.contains(&demand.response.signals[0])
            || row_set::intersection_count(&starts, &demand.response.steps) as usize
                == count(&starts);
        if is_trivial {
            return 0.0;
        }
        let first_triggers = probe.beginnings(&probe.since(&probe.all, &trigger.steps));
        let runs = row_set::intersection_count(&first_triggers, &probe.from_start) as usize;
        let triggers = count(&probe.beginnings(&trigger.steps)) as f64;
        let responses = count(&probe.beginnings(&demand.response.steps)) as f64;
        evidence(runs, runs, responses / (responses + triggers))
    }

    /// Whether the bound of a response is real: some triggers have to wait for all of it, and none
    /// longer, although those that have waited a step less often go on waiting.
    fn is_sharp(
        &self,
        trigger: &Condition,
        response: &Condition,
        first: usize,
        last: usize,
    ) -> bool {
        let probe = self.probe;
        let missing = probe.not(&response.steps);
        // By how many steps they have waited in vain, the number of triggers.
        let mut waited = vec![count(&trigger.steps)];
        let mut waiting: Steps = trigger.steps.clone();
        for delay in 0..last {
            if delay >= first {
                waiting = row_set::intersection(&waiting, &missing);
                waited.push(count(&waiting));
            }
            waiting = probe.after(&waiting);
        }
        let [.., long, longest] = waited[..] else {
            return false;
        };
        let going_on = longest as f64 / (long + 1) as f64;
        // If all wait that long, it is a fixed delay.
        (FEWEST_OCCURRENCES..waited[0]).contains(&longest)
            && evidence(longest, longest, 1.0 - going_on) >= THRESHOLD_BITS
    }
}
