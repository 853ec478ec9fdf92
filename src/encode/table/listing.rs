//! Lists the undominated signatures of all formulas up to a depth, while storing only the small formulas.
//!
//! Follow the larger child down from the root of any formula until what is left is small enough to be stored. The
//! siblings passed on the way have at most half the literals, so they are stored too. They make a *context*: a formula
//! with a hole, whose value with g in the hole is `low | high & g`. The listing walks all contexts, and has the kernel
//! try a whole level in the hole of each.
//!
//! As `low` and `high` bound all that a context can become, most contexts are dropped without looking into the hole.
//!
//! A justice formula fails when its negation is true all along the loop. So it is the negations that are listed, and
//! all three kinds ask the same of a table: on which traces is it true at all points?

use super::front::Front;
use super::kernel::{Hit, Sieve};
use super::layout::{Layout, mask};
use super::levels::{Levels, Stored};
use crate::encode::{Problem, Template};
use crate::logic::{Formula, Kind, Side};
use crate::solver::{Budget, Stop};
use crate::trace::{Class, TraceId};
use smallvec::SmallVec;
use std::ops::Range;

/// Row operations in one task. Tasks and waves are cut without regard to the thread count, so it cannot change the result.
const GRAIN: f64 = 4e6;
/// Tasks in a full wave.
const WAVE: usize = 128;
/// What making a context costs, in formulas tried.
const CONTEXT_COST: f64 = 64.0;
/// What storing a table costs, in formulas tried.
const STORE_COST: f64 = 1000.0;

/// The siblings on the way from the root to the hole, each with whether it is joined by `&`.
type Path = SmallVec<[(bool, Stored); 3]>;

/// The undominated signatures of one side and kind.
pub(super) struct Catalogue {
    pub front: Front<(Path, Stored)>,
    kind: Kind,
    /// The traces on which it is this side's job to fail.
    targets: Vec<u64>,
    levels: Option<Levels>,
}

impl Catalogue {
    pub fn formula(&self, entry: usize) -> Formula {
        let levels = self.levels.as_ref().expect("a catalogue with entries has levels");
        let (path, hole) = self.front.formula(entry);
        let wrap =
            |inner: Formula, &(all, sibling): &(bool, Stored)| Formula::join(all, [levels.formula(sibling), inner]);
        let formula = path.iter().rev().fold(levels.formula(*hole), wrap);
        if self.kind == Kind::Justice { !formula } else { formula }
    }
}

/// A bound on what the assumptions can excuse, and so on where a guarantee may fail.
pub(super) struct Excuses {
    /// No other positive can be excused,
    traces: Vec<u64>,
    /// and no more than this many at once.
    count: u32,
}

impl Excuses {
    pub fn none(traces: usize) -> Self {
        Excuses { traces: vec![0; traces.div_ceil(64)], count: 0 }
    }

    pub fn of(assumptions: &[Catalogue], largest: Template) -> Self {
        let mut excuses = Excuses { traces: vec![0; assumptions[0].targets.len()], count: 0 };
        for Catalogue { front, kind, targets, .. } in assumptions {
            let mut counts = vec![0; front.count()];
            for (entry, count) in counts.iter_mut().enumerate() {
                for (block, (all, targets)) in excuses.traces.iter_mut().zip(targets).enumerate() {
                    *all |= front.word(entry, block) & targets;
                    *count += (front.word(entry, block) & targets).count_ones();
                }
            }
            counts.sort_unstable();
            excuses.count += counts.iter().rev().take(largest.count(Side::Env, *kind)).sum::<u32>();
        }
        excuses
    }
}

/// Lists the formulas of at most `depth` literals for one side and kind.
pub(super) fn list(
    problem: &Problem,
    traces: &[TraceId],
    (side, kind): (Side, Kind),
    depth: usize,
    excuses: &Excuses,
    budget: &Budget,
) -> Result<Catalogue, Stop> {
    let targets = mask(traces, |id| problem.sample.class(id) == Class::target_of(side));
    let mut front = Front::new(targets.len());
    let scope = problem.scope(side, kind);
    if scope.is_empty() {
        return Ok(Catalogue { front, kind, targets, levels: None });
    }
    let layout = Layout::new(problem.sample, traces, scope, budget)?;
    let mut levels = Levels::new(&layout);
    while levels.top() < depth / 2 || worth_growing(&levels, depth, budget) {
        levels.grow(budget)?;
    }
    let sieve = |(block, &targets): (usize, &u64)| {
        let kept = mask(traces, |_| true)[block] & !targets;
        Sieve {
            flip: if kind == Kind::Justice { kept } else { targets },
            all: kept & !excuses.traces[block],
            // At depth 1 no formula is `true`, so one that does nothing may be needed to fill a slot.
            any: if depth > 1 && traces.len() <= 64 { targets } else { 0 },
            most: kept,
            slack: excuses.count,
        }
    };
    let sieves = targets.iter().enumerate().map(sieve).collect();
    let job = Job { problem, layout: &layout, levels: &levels, sieves, costs: costs(&levels, depth), budget };
    let mut plan = Plan { job: &job, front: &mut front, tasks: Vec::new(), wave: 2 };
    for size in 1..=depth {
        plan.add(&Context::empty(&layout), size)?;
        plan.run()?;
    }
    Ok(Catalogue { front, kind, targets, levels: Some(levels) })
}

/// For each size of a hole, about how many formulas are tried in it.
fn costs(levels: &Levels, depth: usize) -> Vec<f64> {
    let mut costs = vec![0.0];
    for size in 1..=depth {
        let count = |size: usize| levels.members(size).len() as f64;
        let split = |small: usize| count(small) * (costs[size - small] + 2.0 * CONTEXT_COST);
        costs.push(if size <= levels.top() { count(size) } else { (1..=size / 2).map(split).sum() });
    }
    costs
}

/// A stored level is tried without repeats, but storing it is slow: that pays only if it is tried many times.
fn worth_growing(levels: &Levels, depth: usize, budget: &Budget) -> bool {
    let store: f64 = std::env::var("SC").map_or(STORE_COST, |s| s.parse().unwrap());
    levels.top() + 1 < depth
        && levels.candidates() as f64 * store < costs(levels, depth)[depth]
        && levels.bytes_with(levels.candidates()) < budget.memory() / 8
}

/// A formula with a hole.
#[derive(Clone)]
struct Context {
    /// Its table with `false` in the hole.
    low: Vec<u64>,
    /// Its table with `true` in the hole.
    high: Vec<u64>,
    path: Path,
    /// The literal count of the last sibling.
    last: usize,
}

impl Context {
    fn empty(layout: &Layout) -> Self {
        // `true` is the first literal or its negation, which leaves clear the bits that stand for no point.
        let high = layout.tables.iter().zip(&layout.tables[layout.rows..][..layout.rows]).map(|(a, b)| a | b).collect();
        Context { low: vec![0; layout.rows], high, path: Path::new(), last: 0 }
    }
}

/// Some contexts that differ only in their last sibling.
#[derive(Clone)]
struct Siblings {
    all: bool,
    size: usize,
    members: Range<usize>,
}

/// What all tasks of a listing read.
struct Job<'a> {
    problem: &'a Problem<'a>,
    layout: &'a Layout,
    levels: &'a Levels,
    /// One per block.
    sieves: Vec<Sieve>,
    costs: Vec<f64>,
    budget: &'a Budget,
}

impl Job<'_> {
    /// The ways to go on from `context` into a hole of `size` literals, which is too large to be stored.
    fn branches(&self, context: &Context, size: usize) -> impl Iterator<Item = Siblings> + use<'_> {
        let (before, last) = (context.path.last().map(|&(all, _)| all), context.last);
        let every = (1..=size / 2).flat_map(|size| [false, true].map(|all| (all, size)));
        // Two siblings in a row under the same operator are one sibling, if that is small enough to be stored.
        every
            .filter(move |&(all, size)| before != Some(all) || last + size > self.levels.top())
            .map(|(all, size)| Siblings { all, size, members: self.levels.members(size) })
    }

    /// Whether a signature is allowed, judged by its own bits.
    fn allows(&self, signature: &[u64]) -> bool {
        let lacking = |(sieve, word): (&Sieve, &u64)| (sieve.most & !word).count_ones();
        self.sieves.iter().zip(signature).all(|(sieve, &word)| sieve.passes(word))
            && self.sieves.iter().zip(signature).map(lacking).sum::<u32>() <= self.sieves[0].slack
    }
}

/// Cuts the walk into tasks, and runs them in waves. Each task sees the front as it was before its wave.
struct Plan<'a> {
    job: &'a Job<'a>,
    front: &'a mut Front<(Path, Stored)>,
    /// A context, the size of its hole, and which of its branches to walk, unless the hole is a stored level.
    tasks: Vec<(Context, usize, Option<Siblings>)>,
    wave: usize,
}

impl Plan<'_> {
    fn add(&mut self, context: &Context, size: usize) -> Result<(), Stop> {
        let job = self.job;
        if size <= job.levels.top() {
            return self.push(context, size, None);
        }
        for siblings in job.branches(context, size) {
            let each = (job.costs[size - siblings.size] + CONTEXT_COST) * job.layout.blocks[0].len() as f64;
            if each > GRAIN {
                let mut inner = context.clone();
                for sibling in siblings.members.clone() {
                    if Walk::new(job, self.front).enter(context, &siblings, sibling, &mut inner) {
                        self.add(&inner, size - siblings.size)?;
                    }
                }
            } else {
                let step = (GRAIN / each) as usize;
                for start in siblings.members.clone().step_by(step) {
                    let members = start..siblings.members.end.min(start + step);
                    self.push(context, size, Some(Siblings { members, ..siblings }))?;
                }
            }
        }
        Ok(())
    }

    fn push(&mut self, context: &Context, size: usize, siblings: Option<Siblings>) -> Result<(), Stop> {
        self.tasks.push((context.clone(), size, siblings));
        if self.tasks.len() < self.wave { Ok(()) } else { self.run() }
    }

    fn run(&mut self) -> Result<(), Stop> {
        let (job, front) = (self.job, &*self.front);
        let large = self.tasks.iter().any(|task| job.costs[task.1] * job.layout.blocks[0].len() as f64 > 2.0 * GRAIN);
        let results = job.problem.workers.map(&self.tasks, large, |(context, size, siblings)| {
            job.budget.poll()?;
            let mut walk = Walk::new(job, front);
            match siblings {
                Some(siblings) => walk.branch(context, *size, siblings),
                None => walk.scan(context, *size),
            }
            Ok((walk.found, walk.work))
        });
        for result in results {
            let (found, work) = result?;
            let merging = found.count() * self.front.count();
            self.front.merge(found);
            job.budget.spend((work + merging) as u64 / 100)?;
        }
        self.tasks.clear();
        self.wave = WAVE.min(2 * self.wave);
        job.budget.hold(self.front.bytes() + job.levels.bytes_with(0))
    }
}

/// One task's depth-first walk.
struct Walk<'a> {
    job: &'a Job<'a>,
    known: &'a Front<(Path, Stored)>,
    found: Front<(Path, Stored)>,
    /// One-word signatures that were looked at before, by hash. Most hits are repeats.
    seen: Vec<Option<u64>>,
    hits: Vec<Hit>,
    signature: SmallVec<[u64; 4]>,
    /// Row operations so far.
    work: usize,
}

impl<'a> Walk<'a> {
    fn new(job: &'a Job<'a>, known: &'a Front<(Path, Stored)>) -> Self {
        let (found, signature) = (Front::new(job.sieves.len()), SmallVec::from_elem(0, job.sieves.len()));
        Walk { job, known, found, seen: Vec::new(), hits: Vec::new(), signature, work: 0 }
    }

    fn branch(&mut self, context: &Context, size: usize, siblings: &Siblings) {
        let (mut inner, size) = (context.clone(), size - siblings.size);
        for sibling in siblings.members.clone() {
            if !self.enter(context, siblings, sibling, &mut inner) {
                continue;
            }
            if size <= self.job.levels.top() {
                self.scan(&inner, size);
            } else {
                self.job.branches(&inner, size).for_each(|siblings| self.branch(&inner, size, &siblings));
            }
        }
    }

    /// Makes `inner` the context with one more sibling, and says whether anything new can come of it.
    fn enter(&mut self, outer: &Context, siblings: &Siblings, sibling: usize, inner: &mut Context) -> bool {
        let sibling = Stored(sibling as u32);
        let table = self.job.levels.table(sibling);
        self.work += 100 + 8 * table.len();
        inner.low.copy_from_slice(&outer.low);
        inner.high.copy_from_slice(&outer.high);
        let (changed, old) = if siblings.all { (&mut inner.high, &outer.high) } else { (&mut inner.low, &outer.low) };
        for (word, ((low, high), own)) in changed.iter_mut().zip(outer.low.iter().zip(&outer.high).zip(table)) {
            *word = low | high & own;
        }
        // A sibling that changes nothing, or that closes the hole, gives what fewer literals gave.
        if changed == old || inner.low == inner.high {
            return false;
        }
        for ((best, rows), sieve) in self.signature.iter_mut().zip(&self.job.layout.blocks).zip(&self.job.sieves) {
            let always = |table: &[u64]| table[rows.clone()].iter().fold(!0, |always, word| always & word);
            *best = always(&inner.high) & !sieve.flip | !always(&inner.low) & sieve.flip;
        }
        inner.path.clone_from(&outer.path);
        inner.path.push((siblings.all, sibling));
        inner.last = siblings.size;
        self.is_new()
    }

    /// Tries every formula of `size` literals in the hole.
    fn scan(&mut self, context: &Context, size: usize) {
        let Job { problem, layout, levels, sieves, .. } = self.job;
        let (members, rows) = (levels.members(size), layout.blocks[0].len());
        let mut hits = std::mem::take(&mut self.hits);
        problem.tuning.vectors.scan(
            levels.lanes(size),
            &context.low[..rows],
            &context.high[..rows],
            &sieves[0],
            &mut hits,
        );
        self.work += members.len() * rows + 20 * hits.len();
        for (position, head) in hits.drain(..).take_while(|&(position, _)| position < members.len()) {
            if sieves.len() == 1 && self.is_repeat(head) {
                continue;
            }
            let hole = Stored((members.start + position) as u32);
            self.signature[0] = head;
            for ((word, rows), sieve) in self.signature.iter_mut().zip(&layout.blocks).zip(sieves).skip(1) {
                let value = |row: usize| context.low[row] | context.high[row] & levels.table(hole)[row];
                *word = rows.clone().fold(!0, |always, row| always & value(row)) ^ sieve.flip;
                self.work += 8 * rows.len();
            }
            if self.is_new() {
                self.found.insert(&self.signature, (context.path.clone(), hole));
            }
        }
        self.hits = hits;
    }

    fn is_repeat(&mut self, signature: u64) -> bool {
        const BITS: u32 = 10;
        if self.seen.is_empty() {
            self.seen.resize(1 << BITS, None);
        }
        let place = signature.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - BITS);
        self.seen[place as usize].replace(signature) == Some(signature)
    }

    /// Whether the signature at hand is allowed and undominated.
    fn is_new(&mut self) -> bool {
        self.job.allows(&self.signature) && {
            self.work += self.known.count() + self.found.count();
            !self.known.dominates(&self.signature) && !self.found.dominates(&self.signature)
        }
    }
}
