//! Collects the proposals into a vocabulary.
//!
//! Within each side the states come first, then the signals of their own, and then the other words:
//! flags are mostly decoded from a state, and data follows the flags. A word is followed by the
//! terms about it.

use super::columns::{Column, disjuncts, vocabulary};
use super::events::Event;
use super::history::{Condition, Found, Patterns};
use super::neighbours::place;
use super::probe::{Probe, count};
use super::relations::Relater;
use super::series::{Content, Series};
use super::updates::{Update, Updates, held, updates};
use super::values::{constants, facts};
use super::vocabulary::{Role, Stage, Vocabulary};
use crate::budget::{Budget, Stop};
use crate::logic::{Expression, MAX_WORD_BITS, Operator, Side, Signal, Signals, Words};
use crate::search::chance::columns_to_test;
use crate::search::{Options, Terms};
use crate::trace::{Class, Sample, Trace};
use std::cmp::Reverse;
use std::collections::HashSet;

/// The most steps of a probe. What a rule needs for support is not rarer than one in so many.
const MOST_STEPS: usize = 32_768;
/// With many words the probe is shorter, so that their values take at most this many numbers.
const MOST_VALUES: usize = 4_000_000;
/// A probe is never cut below this.
const FEWEST_STEPS: usize = 4096;
/// How many signals and words beside a word have their events held against it.
const NEAR_SOURCES: usize = 24;
/// Every signal is offered this many steps back, and further only where a pattern shows.
const NEAR_PAST: usize = 2;

/// What the vocabulary is for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::search) enum Purpose {
    Rules,
    /// Telling good traces from bad ones, with or without the bits of data words.
    Separating {
        has_data_bits: bool,
    },
}

/// The vocabulary for `sample`, with the terms that it has already.
pub(in crate::search) fn propose(
    sample: &Sample,
    options: &Options,
    purpose: Purpose,
    budget: &Budget,
) -> Result<Vocabulary, Stop> {
    let terms = options.terms_for(sample);
    if terms == Terms::NONE {
        return Ok(Vocabulary::of_flags(sample.signals()));
    }
    let plain = sample.over(sample.signals().plain());
    let signals = plain.signals();
    let all_words = Words::of(signals);
    let most_steps = (MOST_VALUES / all_words.all().len().max(1)).clamp(FEWEST_STEPS, MOST_STEPS);
    budget.hold(all_words.all().len() * most_steps * size_of::<i128>())?;
    let history = if terms.history {
        options.history.max(1)
    } else {
        1
    };
    let good: Vec<&Trace> = plain.traces(Class::Positive).iter().collect();
    let probe = Probe::new(signals.count(), &good, most_steps, history);

    let words = if terms.words {
        series(&all_words, signals, &probe)
    } else {
        Vec::new()
    };
    let in_words: HashSet<Signal> = words
        .iter()
        .flat_map(|own| own.word.signals.clone())
        .collect();
    let mut proposer = Proposer {
        signals,
        probe: &probe,
        words: &words,
        flags: signals
            .all()
            .filter(|signal| !in_words.contains(signal))
            .collect(),
        purpose,
        has_history: terms.history,
        columns: Vec::new(),
    };
    proposer.add_words_and_flags(history, budget)?;
    proposer.add_users_terms(sample.signals());
    let mut patterns = Vec::new();
    if terms.history {
        patterns = proposer.add_history(&plain, history, budget)?;
    }
    // After a gap a term that looks back is unknown, and a separator may not rest on that.
    if purpose != Purpose::Rules && sample.has_gaps() {
        proposer
            .columns
            .retain(|column| !column.expression.looks_back());
        patterns.clear();
    }
    for literal in options
        .given
        .iter()
        .flat_map(|conjunct| conjunct.formula.literals())
    {
        let expression = sample.signals().expression(literal.signal).into_owned();
        proposer.add(expression, Role::Auxiliary, None);
    }
    Ok(vocabulary(signals, proposer.columns, &patterns))
}

/// The words that one side drives, in the order in which they are decided.
fn series(words: &Words, signals: &Signals, probe: &Probe) -> Vec<Series> {
    let mut all = Vec::new();
    for word in words
        .all()
        .iter()
        .filter(|word| (2..=MAX_WORD_BITS).contains(&word.signals.len()))
    {
        let side = signals.side(word.signals[0]);
        if word
            .signals
            .iter()
            .all(|&signal| signals.side(signal) == side)
            && probe.steps > 0
        {
            all.extend(Series::new(
                word,
                side,
                place(word.signals[0], signals),
                probe,
            ));
        }
    }
    // Among data, a word that is much narrower than another may be a field of it.
    let breadth = |series: &Series| {
        if series.content == Content::Data {
            series.width().ilog2()
        } else {
            u32::MAX
        }
    };
    all.sort_by_key(|series| {
        (
            series.side,
            series.content != Content::State,
            Reverse(breadth(series)),
        )
    });
    all
}

struct Proposer<'a> {
    signals: &'a Signals,
    probe: &'a Probe,
    words: &'a [Series],
    /// The signals that belong to no word.
    flags: Vec<Signal>,
    purpose: Purpose,
    has_history: bool,
    columns: Vec<Column>,
}

/// What is proposed of one word before its relations are.
struct Draft {
    constants: Vec<i128>,
    updates: Vec<Update>,
    identity: Option<Expression>,
}

/// The events of one signal or word.
struct EventSource {
    place: usize,
    events: Vec<Event>,
}

impl Proposer<'_> {
    fn add(&mut self, expression: Expression, role: Role, word: Option<usize>) {
        self.columns.push(Column {
            expression,
            role,
            word,
        });
    }

    fn name(&self, signal: Signal) -> Expression {
        Expression::name(self.signals.name(signal))
    }

    fn add_words_and_flags(&mut self, history: usize, budget: &Budget) -> Result<(), Stop> {
        let mut drafts = Vec::new();
        for (position, series) in self.words.iter().enumerate() {
            let constants = constants(series, self.probe);
            let Updates { updates, identity } = updates(
                self.words, position, &constants, self.probe, history, budget,
            )?;
            drafts.push(Draft {
                constants,
                updates,
                identity,
            });
        }
        let mut sources = self.event_sources(&drafts);
        for (position, draft) in drafts.into_iter().enumerate() {
            budget.poll()?;
            let place = self.words[position].place;
            sources.sort_by_key(|source| (source.place.abs_diff(place), source.place));
            let near = sources.iter().take(NEAR_SOURCES);
            let events: Vec<&Event> = near.flat_map(|source| &source.events).collect();
            self.add_word(position, draft, &events);
        }
        for flag in self.flags.clone() {
            self.add(self.name(flag), Role::Flag, None);
        }
        let words = self.words;
        self.columns.sort_by_key(|column| match column.word {
            Some(word) if words[word].content == Content::State => 0,
            None => 1,
            Some(_) => 2,
        });
        Ok(())
    }

    fn event_sources(&self, drafts: &[Draft]) -> Vec<EventSource> {
        let probe = self.probe;
        let mut sources = Vec::new();
        for (series, draft) in self.words.iter().zip(drafts) {
            let updates = draft.updates.iter().map(|update| update.steps.clone());
            let all = updates.chain([series.changes.clone()]);
            sources.push(EventSource {
                place: series.place,
                events: all
                    .flat_map(|steps| Event::at_and_before(steps, probe))
                    .collect(),
            });
        }
        for &flag in self.flags.iter().filter(|_| !self.words.is_empty()) {
            sources.push(EventSource {
                place: place(flag, self.signals),
                events: Event::of_signal(probe.column(flag), probe),
            });
        }
        sources
    }

    fn add_word(&mut self, position: usize, draft: Draft, events: &[&Event]) {
        let series = &self.words[position];
        let word = Some(position);
        let by_value = matches!(series.content, Content::State | Content::Choice);
        self.add_bits(position, by_value);
        for value in draft.constants {
            let role = match value {
                _ if !series.has_independent_bits() => Role::Value { by_value },
                0 => Role::Condition,
                _ => Role::Code(value),
            };
            self.add(series.equals(value), role, word);
        }
        if series.arrivals.len() > 1 && count(&series.changes) < count(&self.probe.linked) {
            // That a small input, such as an address, is the same as before may matter to a memory.
            let is_remembered =
                self.has_history && series.side == Side::Env && series.content != Content::Data;
            self.add(held(series), Role::Held { is_remembered }, word);
        }
        for Update {
            expression, bits, ..
        } in draft.updates
        {
            self.add(expression, Role::Update { bits }, word);
        }
        let relations = Relater::relations(self.words, position, events, self.probe);
        for fact in facts(series)
            .into_iter()
            .chain(draft.identity)
            .chain(relations.facts)
        {
            self.add(fact, Role::Fact, word);
        }
        for condition in relations.conditions {
            self.add(condition, Role::Condition, word);
        }
    }

    fn add_bits(&mut self, position: usize, by_value: bool) {
        let series = &self.words[position];
        let from = if series.content == Content::Flags {
            Stage::Words
        } else {
            Stage::Bits
        };
        for (bit, &signal) in series.word.signals.iter().enumerate() {
            let varies = (1..self.probe.steps).contains(&count(self.probe.column(signal)));
            let is_wanted = match self.purpose {
                Purpose::Rules => varies && !series.is_enumeration(),
                Purpose::Separating { has_data_bits } => has_data_bits || from == Stage::Words,
            };
            if is_wanted {
                let role = Role::Bit {
                    position: bit,
                    from,
                    is_concluded: varies
                        && !by_value
                        && !series.is_random_input(signal, self.probe),
                };
                self.add(self.name(signal), role, Some(position));
            }
        }
    }

    /// Puts each term of `signals` after the last thing that it reads at the present step.
    fn add_users_terms(&mut self, signals: &Signals) {
        for term in signals.all().filter_map(|signal| signals.term(signal)) {
            let reads = term.reads();
            let is_read = |name: &str| {
                reads
                    .iter()
                    .any(|read| read.delay == 0 && read.name == name)
            };
            let last_read = self.columns.iter().rposition(|column| match column.word {
                Some(word) => {
                    let word = &self.words[word].word;
                    is_read(&word.name)
                        || word
                            .signals
                            .iter()
                            .any(|&bit| is_read(self.signals.name(bit)))
                }
                None => matches!(&column.expression, Expression::Name(name) if is_read(name)),
            });
            let word = last_read.and_then(|position| self.columns[position].word);
            let role = match (word, term) {
                _ if last_read.is_none() => Role::History,
                (Some(word), Expression::Apply(Operator::Equal, sides))
                    if sides[0] == self.words[word].name()
                        && sides[1].reads().iter().any(|read| read.delay > 0) =>
                {
                    Role::Update {
                        bits: 0..self.words[word].width(),
                    }
                }
                _ => Role::Flag,
            };
            let place = last_read.map_or(self.columns.len(), |position| position + 1);
            self.columns.insert(
                place,
                Column {
                    expression: term.clone(),
                    role,
                    word,
                },
            );
        }
    }

    /// The signals of their own, those in words of flags, and the values of enumerations. Each that
    /// changes is followed by its negation.
    fn literals(&self, probe: &Probe) -> Vec<Condition> {
        let mut atoms: Vec<(Signal, Expression)> = self
            .flags
            .iter()
            .map(|&flag| (flag, self.name(flag)))
            .collect();
        for series in self.words {
            for (value, &signal) in (0..).zip(&series.word.signals) {
                if series.is_enumeration() {
                    atoms.push((signal, series.equals(value)));
                } else if series.content == Content::Flags {
                    atoms.push((signal, self.name(signal)));
                }
            }
        }
        atoms.retain(|(signal, _)| (1..probe.steps).contains(&count(probe.column(*signal))));
        atoms.sort_by_key(|(signal, _)| place(*signal, self.signals));
        let mut literals = Vec::new();
        for (position, (signal, atom)) in atoms.into_iter().enumerate() {
            let high = probe.column(signal);
            for (expression, steps) in [
                (atom.clone(), high.clone()),
                (atom.negated(), probe.not(high)),
            ] {
                literals.push(Condition {
                    expression,
                    steps,
                    signals: vec![position],
                    last: signal,
                });
            }
        }
        literals
    }

    fn add_history(
        &mut self,
        sample: &Sample,
        history: usize,
        budget: &Budget,
    ) -> Result<Vec<Found>, Stop> {
        let found = if self.purpose == Purpose::Rules {
            let literals = &self.literals(self.probe);
            Patterns {
                probe: self.probe,
                literals,
                history,
                budget,
            }
            .supported()?
        } else {
            let traces: Vec<&Trace> = sample.ids().map(|id| sample.trace(id)).collect();
            let probe = &Probe::new(self.signals.count(), &traces, FEWEST_STEPS, history);
            let patterns = Patterns {
                probe,
                literals: &self.literals(probe),
                history,
                budget,
            };
            patterns.separating(sample.traces(Class::Positive).len())?
        };
        for flag in self.flags.clone() {
            let name = self.name(flag);
            for steps in 1..=NEAR_PAST.min(history - 1) {
                self.add(name.clone().past(steps), Role::History, None);
            }
            if self.purpose == Purpose::Rules {
                self.add(name.clone().under(Operator::Rose), Role::History, None);
                self.add(name.under(Operator::Fell), Role::History, None);
            } else {
                self.add(name.clone().under(Operator::Once), Role::Auxiliary, None);
                self.add(name.negated().under(Operator::Once), Role::Auxiliary, None);
            }
        }
        // An input of flags may have been all set, as the strobes of a whole write are.
        for series in self
            .words
            .iter()
            .filter(|own| own.side == Side::Env && own.content == Content::Flags)
        {
            for value in [series.least(), series.greatest()] {
                self.add(series.equals(value).past(1), Role::History, None);
            }
        }
        for condition in found.iter().flat_map(|own| &own.clause) {
            for part in disjuncts(condition) {
                let term = part.signed().expression;
                for needed in columns_to_test(&term) {
                    self.add(needed, Role::Auxiliary, None);
                }
                self.add(term, Role::Auxiliary, None);
            }
        }
        // What reads only earlier steps is decided before all else.
        self.columns
            .sort_by_key(|column| column.expression.reads().iter().any(|read| read.delay == 0));
        Ok(found)
    }
}
