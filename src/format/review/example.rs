//! Where each rule applies, and which of those places shows best what it means.
//!
//! A rule *applies* where its premise holds and the steps that it reads exist. A goal applies where
//! a loop meets it.

use super::reads::Reads;
use super::window::{Spot, stored_step};
use crate::format::spec::heading::{Heading, is_part_of};
use crate::logic::{Conjunct, Expression, Formula, Kind, Literal, Operator, Signals, Spec, Term};
use crate::trace::{Aligned, Class, Sample, Timeline, Trace, step_at};
use std::collections::BTreeSet;

/// The most places that are compared for one rule, so that long runs take no longer to draw.
const MOST_CANDIDATES: usize = 4096;

/// With this many steps before it, a place shows how the run got there.
const LEAD: usize = 3;

/// Where one rule applies.
#[derive(Default)]
pub(super) struct Applications {
    pub steps: usize,
    pub runs: usize,
    /// The most instructive place.
    pub example: Option<Spot>,
}

/// What makes a place instructive, the most important first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    is_good_run: bool,
    /// For a response, whether a trigger is waiting for it.
    is_awaited: bool,
    /// Whether the earliest step that the rule reads is in the same stretch.
    is_whole: bool,
    governed_changes: bool,
    /// Whether the rule did not apply at the step before.
    is_fresh: bool,
    has_lead: bool,
}

/// For each conjunct of `spec`, where it applies. Fails with a name that `sample` lacks.
pub(super) fn applications(spec: &Spec, sample: &Sample) -> Result<Vec<Applications>, String> {
    let mut exemptions = Vec::new();
    for conjunct in spec.conjuncts() {
        exemptions.push(Conjunct {
            formula: exemption(conjunct, spec.signals()),
            ..*conjunct
        });
    }
    let exemptions = Spec::new(spec.signals().clone(), exemptions);
    let columns = with_waits(spec, sample.signals());
    let exemptions = exemptions.over(&columns).map_err(str::to_owned)?;
    let aligned = Aligned::new(&exemptions, sample);
    let with_terms = aligned.sample.as_ref();
    let traces = with_terms.ids().map(|id| with_terms.trace(id)).collect();
    let timeline = Timeline::new(with_terms.signals().count(), traces);

    let mut by_conjunct = Vec::new();
    for (conjunct, exemption) in spec.conjuncts().iter().zip(aligned.spec.conjuncts()) {
        let taste = Taste::new(conjunct, spec.signals(), with_terms.signals());
        by_conjunct.push(search(exemption, &taste, sample, &timeline));
    }
    Ok(by_conjunct)
}

/// What holds where `conjunct` does not apply. It is the negation that is evaluated, because a
/// literal that is unknown, after a gap or at the end of a run, counts as true.
fn exemption(conjunct: &Conjunct, signals: &Signals) -> Formula {
    if conjunct.kind == Kind::Justice {
        return !conjunct.formula.clone();
    }
    let literals = conjunct.formula.literals();
    let has_no_successor = match literals.into_iter().find(|literal| literal.next) {
        Some(literal) => Formula::and([Formula::Lit(literal), Formula::Lit(!literal)]),
        None => Formula::Const(false),
    };
    Formula::or([!conjunct.reading(signals).premise, has_no_successor])
}

/// For a rule that asks for a response, the term that says that one is due.
fn wait(conjunct: &Conjunct, signals: &Signals) -> Option<Expression> {
    let Formula::Lit(literal) = conjunct.formula else {
        return None;
    };
    match signals.term(literal.signal)? {
        Expression::Apply(Operator::Overdue(steps), operands) => {
            Some(operands[0].clone().past(*steps))
        }
        pending @ Expression::Apply(Operator::Pending, _) => Some(pending.clone().past(1)),
        _ => None,
    }
}

/// `columns` with the waits of the responses in `spec`. Those only improve the choice of a place,
/// so they are left out if they pass a limit on terms.
fn with_waits(spec: &Spec, columns: &Signals) -> Signals {
    let waits: Vec<Term> = spec
        .conjuncts()
        .iter()
        .filter_map(|conjunct| wait(conjunct, spec.signals()))
        .map(Term)
        .collect();
    columns
        .with_terms(&waits)
        .unwrap_or_else(|_| columns.clone())
}

/// What to look for in a place, for one rule.
struct Taste {
    wait: Option<Literal>,
    /// The offset of the earliest step that the rule reads.
    earliest: isize,
    /// The offset of the latest.
    latest: isize,
    /// The columns of the governed signals, as far as the rule reads them.
    governed: Vec<usize>,
}

impl Taste {
    /// `conjunct` is over `signals`, and the runs have `columns`.
    fn new(conjunct: &Conjunct, signals: &Signals, columns: &Signals) -> Self {
        let reads = Reads::of(conjunct, signals);
        let heading = Heading::of(conjunct, signals);
        let mut governed = Vec::new();
        for signal in columns.all().filter(|&own| columns.term(own).is_none()) {
            let name = columns.name(signal);
            if heading.names().iter().any(|bus| is_part_of(name, bus))
                && reads.all.iter().any(|read| is_part_of(name, &read.name))
            {
                governed.push(signal.index());
            }
        }
        let wait = wait(conjunct, signals)
            .and_then(|wait| columns.all().find(|&own| columns.term(own) == Some(&wait)));
        let ends = reads.ends();
        Taste {
            wait: wait.map(Literal::this_step),
            earliest: ends[0],
            latest: ends[ends.len() - 1],
            governed,
        }
    }

    /// Whether a governed signal changes into the latest step that is read.
    fn governed_changes(&self, trace: &Trace, step: usize) -> bool {
        let before = step_at(trace, step, self.latest - 1);
        let after = step_at(trace, step, self.latest);
        let (Some(before), Some(after)) = (before, after) else {
            return false;
        };
        let mut columns = self.governed.iter();
        columns.any(|&column| trace.state(before)[column] != trace.state(after)[column])
    }
}

/// `timeline` has the runs of `sample` with their terms, for which a lasso may be unrolled.
fn search(
    exemption: &Conjunct,
    taste: &Taste,
    sample: &Sample,
    timeline: &Timeline,
) -> Applications {
    let truth = timeline.truth(&exemption.formula);
    let mut found = Applications::default();
    let mut best = None;
    for (index, run) in sample.ids().enumerate() {
        let trace = timeline.traces()[index];
        let is_exempt = truth.of(index, 0..trace.steps());
        let applying = trace
            .steps_of(exemption.kind)
            .filter(|&step| !is_exempt[step]);
        let room = MOST_CANDIDATES.saturating_sub(found.steps);
        for step in applying.clone().take(room) {
            let merit = Some(Merit {
                is_good_run: sample.class(run) == Class::Positive,
                is_awaited: taste.wait.is_some_and(|wait| trace.value(step, wait)),
                is_whole: step_at(trace, step, taste.earliest).is_some(),
                governed_changes: taste.governed_changes(trace, step),
                is_fresh: step > 0 && is_exempt[step - 1],
                has_lead: step >= LEAD,
            });
            if merit > best {
                best = merit;
                found.example = Some(Spot {
                    run,
                    position: step,
                });
            }
        }
        let count = match exemption.kind {
            // A step counts once, in however many rounds the rule applies there.
            Kind::Safety if trace.steps() > sample.trace(run).steps() => {
                let steps = applying.map(|position| stored_step(sample.trace(run), position));
                steps.collect::<BTreeSet<_>>().len()
            }
            Kind::Safety => is_exempt.count_zeros(),
            Kind::Init | Kind::Justice => applying.count(),
        };
        found.steps += count;
        found.runs += usize::from(count > 0);
    }
    found
}
