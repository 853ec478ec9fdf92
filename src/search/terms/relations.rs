//! Comparisons of a word with a threshold or with another word. One is proposed if it always
//! holds, or if an event is tied to it.

use super::events::Event;
use super::neighbours::neighbours;
use super::probe::{
    FEWEST_OCCURRENCES, Probe, Steps, THRESHOLD_BITS, count, evidence, has, members,
};
use super::series::{Content, Series};
use crate::logic::{Expression, Operator};
use std::collections::HashSet;

/// The most thresholds of one word.
const MOST_THRESHOLDS: usize = 6;
/// With fewer states than this on one side of a threshold, a rule can name them.
const FEWEST_STATES_BESIDE: usize = 3;

/// Words with fewer values than this are codes, whose order means nothing.
const FEWEST_TO_ORDER: usize = 9;
/// Two words are compared for equality if they meet in so many values, as two pointers do.
const FEWEST_TO_EQUATE: usize = 4;

#[derive(Default)]
pub(super) struct Relations {
    /// Those that always hold.
    pub facts: Vec<Expression>,
    /// Those that an event is tied to.
    pub conditions: Vec<Expression>,
}

/// Finds the relations of one word.
pub(super) struct Relater<'a> {
    series: &'a Series,
    probe: &'a Probe,
    events: &'a [&'a Event],
    relations: Relations,
}

impl<'a> Relater<'a> {
    /// The relations of the word at `position` among `words`, to constants and to earlier words.
    pub fn relations(
        words: &[Series],
        position: usize,
        events: &[&Event],
        probe: &Probe,
    ) -> Relations {
        let series = &words[position];
        let mut relater = Relater {
            series,
            probe,
            events,
            relations: Relations::default(),
        };
        if series.is_number() && series.arrivals.len() > 1 {
            relater.add_thresholds();
            let mut alike: Vec<usize> = (0..words.len()).collect();
            alike.retain(|&other| {
                let other = &words[other];
                other.is_number()
                    && other.arrivals.len() > 1
                    && other.width().abs_diff(series.width()) <= 1
            });
            for other in neighbours(words, &alike, position) {
                if other < position {
                    relater.add_comparisons(&words[other]);
                    relater.add_subset(&words[other], 0);
                }
                if other != position {
                    relater.add_subset(&words[other], 1);
                }
            }
        }
        relater.relations
    }

    /// Proposes the ends of the range that the word has during each event, where they are sharp.
    fn add_thresholds(&mut self) {
        let series = self.series;
        for event in self
            .events
            .iter()
            .filter(|event| event.occurrences >= FEWEST_OCCURRENCES)
        {
            let Some([least, greatest]) = self.range_during(event) else {
                continue;
            };
            if least == greatest {
                if series.content == Content::Data {
                    self.add_if_tied(series.equals(least), |value| value == least, event);
                }
                continue;
            }
            let is_sharp = |end: i128, beyond: i128| {
                let at_end = members(&event.steps).filter(|&step| series.values[step] == end);
                series.arrivals_at(beyond) >= FEWEST_OCCURRENCES
                    && at_end.count() >= FEWEST_OCCURRENCES
                    && self.divides_many(end.min(beyond))
            };
            let is_sharp_above = is_sharp(greatest, greatest + 1);
            let is_sharp_below = is_sharp(least, least - 1);
            if is_sharp_above {
                self.add_if_tied(series.at_most(greatest), |value| value <= greatest, event);
            }
            if is_sharp_below {
                self.add_if_tied(series.at_most(least - 1), |value| value < least, event);
            }
        }
        self.relations.conditions.truncate(MOST_THRESHOLDS);
    }

    /// The least and the greatest value during `event`, unless those are the word's own.
    fn range_during(&self, event: &Event) -> Option<[i128; 2]> {
        let whole = [self.series.least(), self.series.greatest()];
        let mut range = [i128::MAX, i128::MIN];
        for step in members(&event.steps) {
            let value = self.series.values[step];
            range = [range[0].min(value), range[1].max(value)];
            if range == whole {
                return None;
            }
        }
        (range[0] <= range[1]).then_some(range)
    }

    /// Whether a cut just above `value` says something that a few constants do not.
    fn divides_many(&self, value: i128) -> bool {
        let arrivals = &self.series.arrivals;
        let below = arrivals.range(..=value).count();
        let fewest = if self.series.content == Content::Data {
            2
        } else {
            FEWEST_STATES_BESIDE
        };
        below.min(arrivals.len() - below) >= fewest
    }

    fn add_if_tied(&mut self, term: Expression, holds: impl Fn(i128) -> bool, event: &Event) {
        if self.relations.conditions.contains(&term) {
            return;
        }
        let steps = self
            .probe
            .steps_where(|step| holds(self.series.values[step]));
        if event.is_tied_to(&steps, self.probe) {
            self.relations.conditions.push(term);
        }
    }

    fn add_comparisons(&mut self, other: &Series) {
        let own = &self.series.values;
        let others = &other.values;
        let name = self.series.name();
        let equal = self.probe.steps_where(|step| own[step] == others[step]);
        let less = self.probe.steps_where(|step| own[step] < others[step]);
        let greater = self.probe.steps_where(|step| own[step] > others[step]);
        let meetings = count(&self.probe.beginnings(&equal));

        // An order is a bound only if the words often meet, and otherwise says that one is smaller.
        let is_bound = !self.is_same_flags(other)
            && meetings as f64 >= THRESHOLD_BITS
            && count(&equal) < self.probe.steps;
        if is_bound && count(&greater) == 0 && self.series.greatest() > other.least() {
            self.relations
                .facts
                .push(name.clone().with(Operator::AtMost, other.name()));
        } else if is_bound && count(&less) == 0 && other.greatest() > self.series.least() {
            self.relations
                .facts
                .push(other.name().with(Operator::AtMost, name.clone()));
        } else if self.series.arrivals.len().min(other.arrivals.len()) >= FEWEST_TO_ORDER {
            self.add_condition(name.clone().with(Operator::Less, other.name()), &less);
            self.add_condition(other.name().with(Operator::Less, name.clone()), &greater);
        }
        let shared: HashSet<i128> = members(&equal).map(|step| own[step]).collect();
        if shared.len() >= FEWEST_TO_EQUATE
            && self.series.width() == other.width()
            && !self.is_same_flags(other)
        {
            self.add_condition(name.clone().with(Operator::Equal, other.name()), &equal);
        }

        if self.is_same_flags(other) {
            let disjoint = self.probe.steps_where(|step| own[step] & others[step] == 0);
            self.add_condition(is_zero(name.with(Operator::And, other.name())), &disjoint);
        }
    }

    fn add_condition(&mut self, term: Expression, steps: &Steps) {
        if self
            .events
            .iter()
            .any(|event| event.is_tied_to(steps, self.probe))
        {
            self.relations.conditions.push(term);
        }
    }

    /// Whether the two may have a bit for each of the same things, as requests and grants do.
    fn is_same_flags(&self, other: &Series) -> bool {
        let are_alike = self.series.is_unsigned()
            && other.is_unsigned()
            && self.series.width() == other.width();
        are_alike && (self.series.is_one_hot_or_zero() || other.is_one_hot_or_zero())
    }

    /// Proposes that the word has no bit that `other` lacked `delay` steps before.
    fn add_subset(&mut self, other: &Series, delay: usize) {
        if !self.is_same_flags(other) {
            return;
        }
        let own = &self.series.values;
        let is_within = |step: usize, earlier: usize| own[step] & !other.values[earlier] == 0;
        let mut steps =
            (0..self.probe.steps).filter(|&step| delay == 0 || has(&self.probe.linked, step));
        if !steps.all(|step| is_within(step, step - delay)) {
            return;
        }
        // Luck is how often it holds against the other word half a probe away.
        let far = |step: usize| (step + self.probe.steps / 2) % self.probe.steps;
        let changes = count(&self.series.changes);
        let lucky = members(&self.series.changes).filter(|&step| is_within(step, far(step)));
        if evidence(changes, changes, lucky.count() as f64 / changes as f64) >= THRESHOLD_BITS {
            let missing = other.name().past(delay).under(Operator::Complement);
            self.relations
                .facts
                .push(is_zero(self.series.name().with(Operator::And, missing)));
        }
    }
}

fn is_zero(number: Expression) -> Expression {
    number.with(Operator::Equal, Expression::Number(0))
}
