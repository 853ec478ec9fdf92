//! Decides, without a search, whether a specification of any size separates a sample.
//!
//! Every assumption holds on all negatives, so the strongest such assumptions excuse all positives that any can. The
//! guarantees hold on the positives left over, so the strongest such guarantees reject all negatives that any can. A
//! trace *escapes* the strongest conjuncts that hold on some *kept* traces exactly when
//! - no kept trace starts as it does, or
//! - it has a step that no kept trace has, or
//! - it is a lasso, and no kept lasso loops through only states of its loop.

use crate::logic::{Contract, Kind, Scope, Side};
use crate::solver::{Budget, Stop};
use crate::trace::{Class, Point, Points, Sample, Trace, TraceId};
use hashbrown::HashSet;

/// Why no specification exists: whichever accepts these positives and rejects the other negatives accepts this one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// A negative that no guarantee can reject.
    pub negative: TraceId,
    /// Positives that no assumption can excuse. Together they have its start, each of its steps, and a loop within its loop.
    pub positives: Vec<TraceId>,
    /// Whether the one positive is the very same run as the negative.
    pub same_run: bool,
    /// How many other negatives cannot be rejected either.
    pub others: usize,
    /// Whether the search was under the split contract, and the full one does separate the sample.
    pub full_contract_helps: bool,
}

/// A reason why no specification separates `sample`, or none if one does.
pub(super) fn clash(sample: &Sample, contract: Contract, budget: &Budget) -> Result<Option<Clash>, Stop> {
    let of = |class: Class| sample.ids().filter(|&id| sample.class(id) == class).collect::<Vec<_>>();
    let negatives = of(Class::Negative);
    let bound = Strongest::new(sample, contract, Side::Env, &negatives, budget)?.held(&of(Class::Positive), budget)?;
    let guarantees = Strongest::new(sample, contract, Side::Sys, &bound, budget)?;
    let accepted = guarantees.held(&negatives, budget)?;
    let Some(&negative) = accepted.first() else { return Ok(None) };
    let twin = bound.iter().copied().find(|&id| sample.trace(id).same_word(sample.trace(negative)));
    Ok(Some(Clash {
        negative,
        positives: twin.map_or_else(|| guarantees.witnesses(sample.trace(negative)).unwrap_or_default(), |id| vec![id]),
        same_run: twin.is_some(),
        others: accepted.len() - 1,
        full_contract_helps: contract == Contract::Split && clash(sample, Contract::Full, budget)?.is_none(),
    }))
}

/// The strongest conjuncts of one side that hold on the kept traces.
struct Strongest<'a> {
    sample: &'a Sample,
    /// The init and safety points, each with the first kept trace that has it.
    seen: Vec<(Points, Vec<TraceId>)>,
    /// Per safety state, a kept trace that has it. The end of a finite run escapes only if its state is new.
    states: (Points, Vec<TraceId>),
    /// None if justice may read no signal.
    loops: Option<Loops>,
}

/// The distinct loops of the kept traces, each filed under its rarest point.
struct Loops {
    points: Points,
    by_point: Vec<Vec<(Vec<Point>, TraceId)>>,
}

impl<'a> Strongest<'a> {
    fn new(
        sample: &'a Sample,
        contract: Contract,
        side: Side,
        kept: &[TraceId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let [init, safety, justice] = Kind::ALL.map(|kind| contract.scope(sample.signals(), side, kind));
        let any_finite = sample.ids().any(|id| sample.trace(id).steps_of(Kind::Justice).is_empty());
        let collect = |scope, kept: &[TraceId]| {
            let (mut points, mut first) = (Points::new(scope), Vec::new());
            for &id in kept {
                budget.poll()?;
                // The other scopes and the loops have no more points than the safety scope.
                budget.hold(3 * points.bytes_with(sample.trace(id)) + 128 * kept.len())?;
                points.add(sample.trace(id));
                first.resize(points.count(), id);
            }
            Ok((points, first))
        };
        let states = collect(Scope { next: 0..0, ..safety.clone() }, if any_finite { kept } else { &[] })?;
        let scopes = [init, safety].into_iter().filter(|scope| !scope.is_empty());
        let seen = scopes.map(|scope| collect(scope, kept)).collect::<Result<_, Stop>>()?;
        let loops = (!justice.is_empty()).then(|| Loops::new(sample, Points::new(justice), kept));
        Ok(Strongest { sample, seen, states, loops })
    }

    /// Those of `traces` that do not escape.
    fn held(&self, traces: &[TraceId], budget: &Budget) -> Result<Vec<TraceId>, Stop> {
        let mut held = Vec::new();
        for &id in traces {
            budget.poll()?;
            held.extend(self.witnesses(self.sample.trace(id)).map(|_| id));
        }
        Ok(held)
    }

    /// Kept traces that between them have all that `trace` has, or none if it escapes.
    fn witnesses(&self, trace: &Trace) -> Option<Vec<TraceId>> {
        let mut witnesses = Vec::new();
        for (points, first) in &self.seen {
            for step in trace.steps_of(points.kind()) {
                let at_end = points.kind() == Kind::Safety && trace.successor(step).is_none();
                let (points, first) = if at_end { (&self.states.0, &self.states.1) } else { (points, first) };
                witnesses.push(first[points.find(trace, step)?.index()]);
            }
        }
        if let Some(loops) = self.loops.as_ref().filter(|_| !trace.steps_of(Kind::Justice).is_empty()) {
            witnesses.push(loops.within(trace)?);
        }
        witnesses.sort_unstable();
        witnesses.dedup();
        Some(witnesses)
    }
}

impl Loops {
    fn new(sample: &Sample, mut points: Points, kept: &[TraceId]) -> Self {
        let mut distinct = HashSet::new();
        let mut loops: Vec<_> = kept.iter().map(|&id| (points.add(sample.trace(id)), id)).collect();
        loops.retain(|(own, _)| distinct.insert(own.clone()));
        let mut counts = vec![0_usize; points.count()];
        loops.iter().flat_map(|(own, _)| own).for_each(|point| counts[point.index()] += 1);
        let mut by_point = vec![Vec::new(); points.count()];
        for (own, id) in loops {
            if let Some(&rarest) = own.iter().min_by_key(|point| counts[point.index()]) {
                by_point[rarest.index()].push((own, id));
            }
        }
        Loops { points, by_point }
    }

    /// A kept trace whose loop has only points of the loop of `trace`.
    fn within(&self, trace: &Trace) -> Option<TraceId> {
        let mut own: Vec<Point> =
            trace.steps_of(Kind::Justice).filter_map(|step| self.points.find(trace, step)).collect();
        own.sort_unstable();
        own.dedup();
        let mut candidates = own.iter().flat_map(|point| &self.by_point[point.index()]);
        candidates.find(|(theirs, _)| theirs.iter().all(|point| own.binary_search(point).is_ok())).map(|&(_, id)| id)
    }
}
