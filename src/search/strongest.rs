//! The strongest conjuncts of one side that hold on some *kept* traces.
//!
//! They are never written down. A trace *escapes* them, that is, fails one, exactly when
//! - no kept trace starts as it does, or
//! - it has a step that no kept trace has, or
//! - it is a lasso, and no kept lasso loops through only states of its loop.
//!
//! Steps are compared as *points*: by the values that a conjunct of their kind may read.

use crate::budget::{Budget, Stop};
use crate::logic::{Contract, Formula, Kind, Literal, Scope, Side};
use crate::trace::{Point, Points, Sample, Trace, TraceId, TraceSet};
use hashbrown::HashSet;

/// The work of filing one step under its point.
const TICKS_PER_STEP: u64 = 4;
/// The memory for all points is taken as this many times that of one scope. The other scopes and
/// the loops have no more points than the safety scope.
const SCOPES_HELD: usize = 3;
/// An estimate of the memory that each kept trace takes besides its points.
const BYTES_PER_TRACE: usize = 128;

/// The strongest conjuncts of one side that hold on the kept traces.
pub(super) struct Strongest<'a> {
    sample: &'a Sample,
    /// The points for init and those for safety, each unless it may read no signal.
    seen: Vec<Seen>,
    /// The safety points without their next step. The end of a finite run escapes only if its state
    /// is new.
    states: Seen,
    /// None if justice may read no signal.
    loops: Option<Loops>,
}

/// Where a trace fails the strongest conjuncts.
#[derive(Clone, Copy)]
pub(super) struct Escape {
    pub kind: Kind,
    /// The step that no kept trace has. It means nothing for justice.
    step: usize,
}

/// A step of a trace, as init or safety reads it.
struct Reading {
    kind: Kind,
    step: usize,
    /// A kept trace that has the same point.
    witness: Option<TraceId>,
}

impl<'a> Strongest<'a> {
    pub fn new(
        sample: &'a Sample,
        contract: Contract,
        side: Side,
        kept: &TraceSet,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let scope = |kind: Kind| contract.scope(sample.signals(), side, kind);
        let kept: Vec<TraceId> = kept.iter().collect();

        // Only the end of a finite run is ever looked up among the states.
        let any_finite = sample.ids().any(|id| sample.trace(id).has_dead_ends());
        let with_states: &[TraceId] = if any_finite { &kept } else { &[] };
        let state_scope = Scope {
            next: 0..0,
            ..scope(Kind::Safety)
        };
        let states = Seen::new(sample, state_scope, with_states, budget)?;

        let mut seen = Vec::new();
        for scope in [scope(Kind::Init), scope(Kind::Safety)] {
            if !scope.is_empty() {
                seen.push(Seen::new(sample, scope, &kept, budget)?);
            }
        }
        let justice = scope(Kind::Justice);
        let loops = (!justice.is_empty()).then(|| Loops::new(sample, justice, &kept));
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

    /// Kept traces that between them have all that `trace` has, or none if it escapes.
    pub fn witnesses(&self, trace: &Trace) -> Option<Vec<TraceId>> {
        let mut witnesses = Vec::new();
        for reading in self.readings(trace) {
            witnesses.push(reading.witness?);
        }
        if let Some(loops) = &self.loops
            && !trace.loop_steps().is_empty()
        {
            witnesses.push(loops.within(trace)?);
        }
        witnesses.sort_unstable();
        witnesses.dedup();
        Some(witnesses)
    }

    /// The ways in which a trace escapes. Its loop counts only if nothing else does, as that
    /// formula is long.
    pub fn escapes(&self, id: TraceId) -> Vec<Escape> {
        let trace = self.sample.trace(id);
        let mut escapes = Vec::new();
        for Reading {
            kind,
            step,
            witness,
        } in self.readings(trace)
        {
            if witness.is_none() {
                escapes.push(Escape { kind, step });
            }
        }
        if escapes.is_empty() && self.witnesses(trace).is_none() {
            escapes.push(Escape {
                kind: Kind::Justice,
                step: 0,
            });
        }
        escapes
    }

    /// A formula that holds on the kept traces, and fails on a trace that escapes so.
    pub fn formula(&self, id: TraceId, escape: Escape) -> Formula {
        let trace = self.sample.trace(id);
        let literals = self.literals(escape.kind);
        match escape.kind {
            Kind::Init | Kind::Safety => differs_from(trace, escape.step, &literals),
            Kind::Justice => {
                let steps = trace.steps_of(Kind::Justice);
                Formula::and(steps.map(|step| differs_from(trace, step, &literals))).simplified()
            }
        }
    }

    /// The literals that a conjunct of this kind may read.
    fn literals(&self, kind: Kind) -> Vec<Literal> {
        let of_steps = self.seen.iter().map(|seen| seen.points.scope());
        let of_loops = self.loops.iter().map(|loops| loops.points.scope());
        let scope = of_steps.chain(of_loops).find(|scope| scope.kind == kind);
        scope.map_or(Vec::new(), |scope| scope.literals())
    }

    /// The steps of `trace` that init reads, and then those that safety reads.
    fn readings(&self, trace: &Trace) -> impl Iterator<Item = Reading> {
        self.seen.iter().flat_map(move |seen| {
            let steps = trace.steps_of(seen.points.scope().kind);
            steps.map(move |step| self.reading(seen, trace, step))
        })
    }

    fn reading(&self, seen: &Seen, trace: &Trace, step: usize) -> Reading {
        let kind = seen.points.scope().kind;
        let witness = if kind == Kind::Safety && trace.successor(step).is_none() {
            self.states.witness(trace, step)
        } else {
            seen.witness(trace, step)
        };
        Reading {
            kind,
            step,
            witness,
        }
    }
}

/// The clause over `literals` that is false only at the point of this step.
fn differs_from(trace: &Trace, step: usize, literals: &[Literal]) -> Formula {
    let false_here = literals
        .iter()
        .filter(|&&literal| !trace.value(step, literal));
    Formula::or(false_here.map(|&literal| Formula::Lit(literal)))
}

/// The points of one scope that the kept traces have.
struct Seen {
    points: Points,
    /// By point, the first kept trace that has it.
    first: Vec<TraceId>,
}

impl Seen {
    fn new(sample: &Sample, scope: Scope, kept: &[TraceId], budget: &Budget) -> Result<Self, Stop> {
        let mut points = Points::new(scope);
        let mut first = Vec::new();
        for &id in kept {
            let trace = sample.trace(id);
            budget.spend(TICKS_PER_STEP * trace.steps() as u64)?;
            budget.hold(SCOPES_HELD * points.bytes_with(trace) + BYTES_PER_TRACE * kept.len())?;
            points.add(trace);
            first.resize(points.count(), id);
        }
        Ok(Seen { points, first })
    }

    /// A kept trace that has the point of this step.
    fn witness(&self, trace: &Trace, step: usize) -> Option<TraceId> {
        let point = self.points.find(trace, step)?;
        Some(self.first[point.index()])
    }
}

/// The distinct loops of the kept traces.
struct Loops {
    points: Points,
    /// Each loop is filed under its rarest point, so that a lookup meets few that do not match.
    by_point: Vec<Vec<Loop>>,
}

#[derive(Clone)]
struct Loop {
    points: Vec<Point>,
    /// The first kept trace that loops through just these points.
    trace: TraceId,
}

impl Loops {
    fn new(sample: &Sample, scope: Scope, kept: &[TraceId]) -> Self {
        let mut points = Points::new(scope);
        let mut distinct = HashSet::new();
        let mut loops = Vec::new();
        for &trace in kept {
            let own = points.add(sample.trace(trace));
            if distinct.insert(own.clone()) {
                loops.push(Loop { points: own, trace });
            }
        }

        let mut counts = vec![0_usize; points.count()];
        for point in loops.iter().flat_map(|own| &own.points) {
            counts[point.index()] += 1;
        }
        let mut by_point = vec![Vec::new(); points.count()];
        for own in loops {
            if let Some(&rarest) = own.points.iter().min_by_key(|point| counts[point.index()]) {
                by_point[rarest.index()].push(own);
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
        let is_own = |point: &Point| own.binary_search(point).is_ok();
        let mut candidates = own.iter().flat_map(|point| &self.by_point[point.index()]);
        let inner = candidates.find(|kept| kept.points.iter().all(is_own))?;
        Some(inner.trace)
    }
}
