//! Which formulas may be of use in a slot, given what the other slots can do.
//!
//! An assumption has to hold on every negative. A guarantee may fail only on positives that the
//! assumptions can excuse together. The guarantee that is listed last must also reject the
//! negatives that the other guarantees cannot.
//!
//! If a signature is allowed, so is any with more bits. So the walk may test the best signature
//! that a context can have, in place of all that it does have.

use super::context::FilledContext;
use super::coverage::Coverage;
use super::sieve::Sieve;
use super::signature::{Signature, traces_where};
use super::store::Definitions;
use crate::encode::{Admit, Problem};
use crate::logic::{Conjunct, Kind, Side};
use crate::trace::{Class, TraceId};

/// What to list: the formulas of at most `depth` literals for the slots of one side and kind.
pub(super) struct Request<'a> {
    pub side: Side,
    pub kind: Kind,
    pub depth: usize,
    /// The traces of the table.
    pub traces: &'a [TraceId],
    /// For a guarantee, the positives that the assumptions can excuse.
    pub excused: Option<&'a Coverage>,
    /// For the last conjunct of its side, the targets that it can leave to the others.
    pub covered: Option<&'a Coverage>,
    /// For a guarantee, the positives that are excused anyway. Every signature has them.
    pub waived: Option<&'a Signature>,
}

/// The tests that a formula has to pass to be listed.
pub(super) struct Filter<'a> {
    /// One per block.
    pub sieves: Vec<Sieve>,
    /// The traces with which every formula is taken to agree.
    pub waived: Signature,
    /// Other slots, which have to cover those of their targets that a formula does not agree with.
    other_slots: Vec<&'a Coverage>,
    admit: Option<Admit<'a>>,
    side: Side,
    kind: Kind,
}

impl<'a> Filter<'a> {
    pub fn new(problem: &Problem<'a>, request: &Request<'a>) -> Self {
        let target_class = Class::target_of(request.side);
        let is_target = |id: TraceId| problem.sample.class(id) == target_class;
        let targets = traces_where(request.traces, is_target);
        let non_targets = traces_where(request.traces, |id| !is_target(id));
        let sieves = (0..targets.words().len())
            .map(|block| sieve_for(request, problem.tolerate, &targets, &non_targets, block))
            .collect();
        // With errors tolerated any trace may be the one given up, so only counts bound a
        // signature.
        let mut other_slots = Vec::new();
        if problem.tolerate == 0 {
            other_slots.extend(request.covered);
            other_slots.extend(request.excused);
        }
        Filter {
            sieves,
            waived: request.waived.cloned().unwrap_or_else(|| targets.emptied()),
            other_slots,
            admit: problem.admit,
            side: request.side,
            kind: request.kind,
        }
    }

    /// Whether a formula with this signature may be of use.
    #[inline]
    pub fn allows(&self, signature: &Signature) -> bool {
        let mut blocks = self.sieves.iter().zip(signature.words());
        blocks.all(|(sieve, &word)| sieve.passes(word))
            && self
                .other_slots
                .iter()
                .all(|coverage| coverage.may_make_up_for(signature))
    }

    /// Whether the problem lets this formula be listed at all.
    pub fn admits(&self, filled: &FilledContext, definitions: &Definitions) -> bool {
        let Some(admit) = self.admit else {
            return true;
        };
        admit(&Conjunct {
            side: self.side,
            kind: self.kind,
            formula: filled.formula(self.kind, definitions),
        })
    }
}

/// The part of the filter that can be tested on one block alone.
fn sieve_for(
    request: &Request,
    tolerate: usize,
    targets: &Signature,
    non_targets: &Signature,
    block: usize,
) -> Sieve {
    let is_only_block = targets.words().len() == 1;
    let targets = targets.words()[block];
    let non_targets = non_targets.words()[block];

    // A listed formula that is true at all points makes init and safety hold, and justice fail.
    let flip = match request.kind {
        Kind::Init | Kind::Safety => targets,
        Kind::Justice => non_targets,
    };

    // The traces on which no other slot can make up for this one.
    let must_hold = match request.excused {
        Some(excused) => excused.uncoverable(block),
        None => non_targets,
    };
    let must_fail = request
        .covered
        .map_or(0, |covered| covered.uncoverable(block));
    let all = if tolerate == 0 {
        must_hold | must_fail
    } else {
        0
    };

    // A formula that covers no target is no better than `true`. But at depth 1 no formula is
    // `true`, so it may be needed to fill a slot. And with several blocks it may cover a target in
    // another.
    let any = if request.depth > 1 && is_only_block {
        targets
    } else {
        0
    };

    // Each trace on which it fails, and should hold, has to be excused or given up.
    let most_excused = request.excused.map_or(0, |excused| excused.most);
    let slack = most_excused as u32 + tolerate as u32;

    Sieve {
        flip,
        all,
        any,
        most: non_targets,
        slack,
    }
}
