//! Where the next value of a word comes from: it is held, copied, counted, shifted or computed.
//!
//! Only the steps at which the word changes tell the sources apart. The candidate that explains the
//! most of those is taken, and then the best for the rest, as in a greedy set cover. Luck is
//! measured, by holding each prediction against the value at some other of those steps.

use super::probe::{
    FEWEST_OCCURRENCES, Probe, Steps, THRESHOLD_BITS, count, evidence, has, members,
};
use super::series::{Content, Series};
use super::sources::{Candidate, Lister, Source};
use crate::budget::{Budget, Stop};
use crate::logic::{Expression, Operator};
use crate::search::chance::row_set;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::collections::HashSet;
use std::ops::Range;

/// The changes that candidates are tried on. A source that is behind one change in a hundred still
/// shows among so many.
const MOST_CHANGES: usize = 1024;
/// A candidate is first tried on so many of those.
const SCREENED_CHANGES: usize = 256;
/// The most sources of one word: the operations of a small ALU.
const MOST_SOURCES: usize = 8;
/// A candidate has to beat a simpler one by this factor. Where both fit, it is the simpler that is
/// meant.
const MARGIN: f64 = 1.05;
/// A counter that has reached its extreme less often than this may go on, and then wraps.
const FEWEST_TURNS: usize = 3;

/// A term that gives some bits of a word their values.
pub(super) struct Update {
    pub expression: Expression,
    pub bits: Range<usize>,
    /// The steps at which it changes the word.
    pub steps: Steps,
}

#[derive(Default)]
pub(super) struct Updates {
    /// The most important first.
    pub updates: Vec<Update>,
    /// A formula of other words of the same step that is right at every change, if those do not
    /// have it.
    pub identity: Option<Expression>,
}

/// A candidate, tried on the chosen changes.
struct Trial<'a> {
    candidate: Candidate<'a>,
    /// The positions among those changes at which it is right.
    hits: Vec<u64>,
    /// Those at which it would be right by luck.
    lucky_hits: Vec<u64>,
}

/// The term that says that `series` keeps its value.
pub(super) fn held(series: &Series) -> Expression {
    series.name().with(Operator::Equal, series.name().past(1))
}

/// The sources of the word at `position` among `words`. `constants` are
/// the values that it is compared with anyway.
pub(super) fn updates(
    words: &[Series],
    position: usize,
    constants: &[i128],
    probe: &Probe,
    longest_delay: usize,
    budget: &Budget,
) -> Result<Updates, Stop> {
    let target = &words[position];
    let changes = chosen_changes(target, probe, longest_delay);
    if changes.len() < FEWEST_OCCURRENCES {
        return Ok(Updates::default());
    }
    let mut shuffled = changes.clone();
    shuffled.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(0));

    let candidates = Lister::candidates(words, position, &changes, longest_delay);
    budget.spend((candidates.len() * changes.len()) as u64)?;
    let price = THRESHOLD_BITS + libm::log2(candidates.len() as f64);
    let trials: Vec<Trial> = candidates
        .into_iter()
        .filter_map(|candidate| Trial::new(candidate, &changes, &shuffled))
        .collect();

    // A change to a constant needs no other source, unless the word has nothing but constants.
    let is_loaded = |step: usize| {
        target.arrivals.len() > 2 * constants.len() && constants.contains(&target.values[step])
    };
    let mut open = positions_where(&changes, |_, step| !is_loaded(step));
    let mut chosen: Vec<&Trial> = Vec::new();
    while chosen.len() < MOST_SOURCES
        && let Some(best) = best_trial(&trials, &open, price)
    {
        row_set::remove(&mut open, &best.hits);
        chosen.push(best);
    }

    let is_identity =
        |trial: &&Trial| trial.candidate.delay() == 0 && count(&trial.hits) == changes.len();
    let identity = trials
        .iter()
        .find(is_identity)
        .filter(|_| !chosen.iter().any(is_identity));
    let chosen: Vec<&Candidate> = chosen.iter().map(|trial| &trial.candidate).collect();
    Ok(Updates {
        updates: chosen
            .iter()
            .map(|candidate| update(candidate, &chosen, probe))
            .collect(),
        identity: identity.map(|trial| update(&trial.candidate, &[], probe).expression),
    })
}

/// Some changes of `target`, spread over the probe. Each has `delay` steps before it in the probe.
fn chosen_changes(target: &Series, probe: &Probe, delay: usize) -> Vec<usize> {
    let mut changes: Vec<usize> = members(&target.changes)
        .filter(|&step| step >= delay)
        .collect();
    // Taking every nth change could fall into step with a counter.
    changes.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(probe.steps as u64));
    changes.truncate(MOST_CHANGES);
    changes.sort_unstable();
    changes
}

fn positions_where(changes: &[usize], holds: impl Fn(usize, usize) -> bool) -> Vec<u64> {
    let mut positions = vec![0; changes.len().div_ceil(64)];
    for (position, &step) in changes.iter().enumerate() {
        positions[position / 64] |= u64::from(holds(position, step)) << (position % 64);
    }
    positions
}

impl<'a> Trial<'a> {
    /// None if the candidate is right too seldom to be worth another look.
    fn new(candidate: Candidate<'a>, changes: &[usize], shuffled: &[usize]) -> Option<Self> {
        let predicted = |step: usize| candidate.wrapped(candidate.predicted(step));
        let is_hit = |step: usize| predicted(step) == candidate.actual(step);
        // Most candidates for wide words are never right.
        let stride = changes.len().div_ceil(SCREENED_CHANGES);
        if !changes.iter().step_by(stride).any(|&step| is_hit(step)) {
            return None;
        }
        let hits = positions_where(changes, |_, step| is_hit(step));
        let mut inputs = HashSet::new();
        let is_varied = members(&hits).any(|position| {
            inputs.insert(candidate.inputs(changes[position]));
            inputs.len() >= candidate.fewest_inputs()
        });
        // Flags and codes go from any value to any other, so they often seem to count or shift.
        let is_code = matches!(candidate.target.content, Content::Flags | Content::Choice);
        let is_whole = candidate.bits.len() == candidate.target.width();
        let fewest_hits = match candidate.source {
            Source::Copy(_) | Source::Field(..) | Source::Pair(..) if is_whole => {
                FEWEST_OCCURRENCES
            }
            _ if is_code => changes.len() / 2,
            _ => FEWEST_OCCURRENCES,
        };
        if count(&hits) < fewest_hits || !is_varied {
            return None;
        }
        let lucky_hits = positions_where(changes, |position, step| {
            predicted(shuffled[position]) == candidate.actual(step)
        });
        Some(Trial {
            candidate,
            hits,
            lucky_hits,
        })
    }

    /// How many of the `open` changes it explains beyond luck, if the evidence pays the `price`.
    fn gain(&self, open: &Vec<u64>, price: f64) -> Option<f64> {
        let trials = count(open);
        let hits = row_set::intersection_count(&self.hits, open) as usize;
        let lucky_hits = row_set::intersection_count(&self.lucky_hits, open) as f64;
        // One more lucky hit than was seen keeps the rate from being 0.
        let rate = (lucky_hits + 1.0) / (trials as f64 + 1.0);
        let is_supported = hits >= FEWEST_OCCURRENCES && evidence(hits, trials, rate) >= price;
        is_supported.then_some(hits as f64 - lucky_hits)
    }
}

/// `trials` come the simplest first.
fn best_trial<'t, 'a>(
    trials: &'t [Trial<'a>],
    open: &Vec<u64>,
    price: f64,
) -> Option<&'t Trial<'a>> {
    let mut best = None;
    let mut gain_to_beat = 0.0;
    let mut hits_to_beat = 0.0;
    for trial in trials {
        let hits = row_set::intersection_count(&trial.hits, open) as f64;
        if hits > hits_to_beat
            && let Some(gain) = trial.gain(open, price).filter(|&gain| gain > gain_to_beat)
        {
            best = Some(trial);
            gain_to_beat = MARGIN * gain;
            hits_to_beat = MARGIN * hits;
        }
    }
    best
}

/// The term for `candidate`. It wraps around unless the `chosen` sources explain where it would.
fn update(candidate: &Candidate, chosen: &[&Candidate], probe: &Probe) -> Update {
    let target = candidate.target;
    let steps = probe.steps_where(|step| {
        has(&target.changes, step)
            && step >= candidate.delay()
            && candidate.wrapped(candidate.predicted(step)) == candidate.actual(step)
    });
    let is_exact = |own: &Candidate, step: usize| {
        step >= own.delay() && own.predicted(step) == own.actual(step)
    };
    let has_overflowed = members(&steps).any(|step| {
        !is_exact(candidate, step) && !chosen.iter().any(|other| is_exact(other, step))
    });
    let may_overflow = target.is_unsigned()
        && match candidate.source {
            Source::WithConstant(_, Operator::Plus, _) => {
                target.arrivals_at(target.greatest()) < FEWEST_TURNS
            }
            Source::WithConstant(_, Operator::Minus, _) => {
                target.arrivals_at(target.least()) < FEWEST_TURNS
            }
            _ => false,
        };
    Update {
        expression: candidate.expression(has_overflowed || may_overflow),
        bits: candidate.bits.clone(),
        steps,
    }
}
