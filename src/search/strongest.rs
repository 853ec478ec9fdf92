//! The strongest conjuncts of one side that hold on some *kept* traces.
//!
//! They are never written down. A trace *escapes* them, that is, fails one, exactly when
//! - no kept trace starts as it does, or
//! - it has a step that no kept trace has, or
//! - it is a lasso, and no kept lasso loops through only states of its loop.

use crate::budget::{Budget, Stop};
use crate::logic::{Contract, Formula, Kind, Scope, Side};
use crate::trace::{Point, Points, Sample, Trace, TraceId, TraceSet};
use hashbrown::HashSet;

/// The strongest conjuncts of one side that hold on the kept traces.
pub(super) struct Strongest<'a> {
    sample: &'a Sample,
    /// The init and safety points, each with the first kept trace that has it.
    seen: Vec<(Points, Vec<TraceId>)>,
    /// Per safety state, a kept trace that has it. The end of a finite run escapes only if its
    /// state is new.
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
    pub fn new(
        sample: &'a Sample,
        contract: Contract,
        side: Side,
        kept: &TraceSet,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let [init, safety, justice] =
            Kind::ALL.map(|kind| contract.scope(sample.signals(), side, kind));
        let any_finite = sample.ids().any(|id| sample.trace(id).has_dead_ends());
        let kept = &kept.iter().collect::<Vec<_>>()[..];
        let collect = |scope: Scope, kept: &[TraceId]| {
            let (mut points, mut first) = (Points::new(scope), Vec::new());
            for &id in kept {
                budget.spend(4 * sample.trace(id).steps() as u64)?;
                // The other scopes and the loops have no more points than the safety scope.
                budget.hold(3 * points.bytes_with(sample.trace(id)) + 128 * kept.len())?;
                points.add(sample.trace(id));
                first.resize(points.count(), id);
            }
            Ok((points, first))
        };
        let states = collect(
            Scope {
                next: 0..0,
                ..safety.clone()
            },
            if any_finite { kept } else { &[] },
        )?;
        let scopes = [init, safety].into_iter().filter(|scope| !scope.is_empty());
        let seen = scopes
            .map(|scope| collect(scope, kept))
            .collect::<Result<_, Stop>>()?;
        let loops = (!justice.is_empty()).then(|| Loops::new(sample, Points::new(justice), kept));
        Ok(Strongest {
            sample,
            seen,
            states,
            loops,
        })
    }

    /// Those of `traces` that do not escape.
    pub fn held(&self, traces: &TraceSet, budget: &Budget) -> Result<TraceSet, Stop> {
        let mut held = traces.emptied();
        for id in traces.iter() {
            budget.poll()?;
            if self.witnesses(self.sample.trace(id)).is_some() {
                held.insert(id);
            }
        }
        Ok(held)
    }

    /// For each step of `trace` that init or safety reads: the kind, the step, and a kept trace
    /// that has it.
    fn steps<'t>(
        &self,
        trace: &'t Trace,
    ) -> impl Iterator<Item = (Kind, usize, Option<TraceId>)> + use<'_, 'a, 't> {
        self.seen.iter().flat_map(move |seen| {
            let kind = seen.0.scope().kind;
            trace.steps_of(kind).map(move |step| {
                let (points, first) = if kind == Kind::Safety && trace.successor(step).is_none() {
                    &self.states
                } else {
                    seen
                };
                (
                    kind,
                    step,
                    points.find(trace, step).map(|point| first[point.index()]),
                )
            })
        })
    }

    /// The kinds and steps by which a trace escapes. Its loop counts only if nothing else does, as
    /// that formula is long.
    pub fn escapes(&self, id: TraceId) -> Vec<(Kind, usize)> {
        let trace = self.sample.trace(id);
        let new: Vec<_> = self
            .steps(trace)
            .filter(|step| step.2.is_none())
            .map(|(kind, step, _)| (kind, step))
            .collect();
        if new.is_empty() && self.witnesses(trace).is_none() {
            vec![(Kind::Justice, 0)]
        } else {
            new
        }
    }

    /// A formula that holds on the kept traces, and fails on a trace that escapes so.
    pub fn formula(&self, id: TraceId, kind: Kind, step: usize) -> Formula {
        let trace = self.sample.trace(id);
        let mut all = self
            .seen
            .iter()
            .map(|seen| &seen.0)
            .chain(self.loops.as_ref().map(|loops| &loops.points));
        let literals = all
            .find(|points| points.scope().kind == kind)
            .map_or(Vec::new(), |points| points.scope().literals());
        let elsewhere = |step: usize| {
            Formula::or(
                literals
                    .iter()
                    .filter(|&&l| !trace.value(step, l))
                    .map(|&l| Formula::Lit(l)),
            )
        };
        if kind == Kind::Justice {
            Formula::and(trace.steps_of(kind).map(elsewhere)).simplified()
        } else {
            elsewhere(step)
        }
    }

    /// Kept traces that between them have all that `trace` has, or none if it escapes.
    pub fn witnesses(&self, trace: &Trace) -> Option<Vec<TraceId>> {
        let mut witnesses: Vec<TraceId> = self
            .steps(trace)
            .map(|step| step.2)
            .collect::<Option<_>>()?;
        if let Some(loops) = self
            .loops
            .as_ref()
            .filter(|_| !trace.loop_steps().is_empty())
        {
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
        let mut loops: Vec<_> = kept
            .iter()
            .map(|&id| (points.add(sample.trace(id)), id))
            .collect();
        loops.retain(|(own, _)| distinct.insert(own.clone()));
        let mut counts = vec![0_usize; points.count()];
        loops
            .iter()
            .flat_map(|(own, _)| own)
            .for_each(|point| counts[point.index()] += 1);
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
        let mut own: Vec<Point> = trace
            .steps_of(Kind::Justice)
            .filter_map(|step| self.points.find(trace, step))
            .collect();
        own.sort_unstable();
        own.dedup();
        let mut candidates = own.iter().flat_map(|point| &self.by_point[point.index()]);
        candidates
            .find(|(theirs, _)| theirs.iter().all(|point| own.binary_search(point).is_ok()))
            .map(|&(_, id)| id)
    }
}
