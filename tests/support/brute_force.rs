//! The miner's questions, answered by trying every formula.

use super::oracle::{holds, keeps, literals, misses};
use gr1mine::{
    Answer, Class, Conjunct, Contract, Ending, Formula, Kind, Literal, Options, Sample, Side,
    Trace, TraceId,
};
use std::collections::HashSet;

/// Where an answer stands in the paper's order of search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Level {
    pub depth: usize,
    pub components: usize,
}

impl Level {
    pub fn of(answer: &Answer) -> Level {
        let level = answer.level.expect("the exact search found it");
        Level {
            depth: level.depth,
            components: level.template.components(),
        }
    }
}

/// A set of the traces of a sample, one bit each.
type Traces = u128;

fn traces_where(sample: &Sample, test: impl Fn(TraceId) -> bool) -> Traces {
    assert!(sample.ids().len() <= Traces::BITS as usize);
    sample
        .ids()
        .enumerate()
        .map(|(bit, id)| Traces::from(test(id)) << bit)
        .sum()
}

/// Every tree with exactly `depth` leaves.
fn trees(literals: &[Literal], depth: usize) -> Vec<Formula> {
    if literals.is_empty() {
        return vec![Formula::Const(true)];
    } else if depth == 1 {
        return literals.iter().copied().map(Formula::Lit).collect();
    }
    let mut all = Vec::new();
    for left_leaves in 1..=depth / 2 {
        let rights = trees(literals, depth - left_leaves);
        for left in trees(literals, left_leaves) {
            for right in &rights {
                all.push(Formula::And(vec![left.clone(), right.clone()]));
                all.push(Formula::Or(vec![left.clone(), right.clone()]));
            }
        }
    }
    all
}

/// How many components of each kind one side has.
#[derive(Clone, Copy)]
struct Slots {
    init: usize,
    safety: usize,
    justice: usize,
}

impl Slots {
    fn count(self) -> usize {
        self.init + self.safety + self.justice
    }
}

/// The slots of the assumptions and of the guarantees, with the fewest components first.
fn templates(options: &Options) -> Vec<(Slots, Slots)> {
    let mut templates = Vec::new();
    for (init, safety) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let slots = |justice| Slots {
            init,
            safety,
            justice,
        };
        for assumed in 1..=options.max_justice {
            templates.extend(
                (1..=options.max_guarantees).map(|guaranteed| (slots(assumed), slots(guaranteed))),
            );
        }
    }
    templates.sort_by_key(|(env, sys)| env.count() + sys.count());
    templates
}

/// For each kind, the sets of traces on which some component of one side and depth holds.
struct Signatures {
    by_kind: [HashSet<Traces>; 3],
    /// The traces that keep the given conjuncts of the side.
    given: Traces,
}

impl Signatures {
    fn new(sample: &Sample, options: &Options, side: Side, depth: usize) -> Self {
        let negatives = traces_where(sample, |id| sample.class(id) == Class::Negative);
        let by_kind = Kind::ALL.map(|kind| {
            let mut signatures = HashSet::new();
            for formula in trees(
                &literals(sample.signals(), options.contract, side, kind),
                depth,
            ) {
                let conjunct = Conjunct {
                    side,
                    kind,
                    formula,
                };
                let held = traces_where(sample, |id| holds(&conjunct, sample.trace(id)));
                // An assumption that fails on a negative excuses it.
                if side == Side::Sys
                    || (negatives & !held).count_ones() as usize <= options.tolerate
                {
                    signatures.insert(held);
                }
            }
            signatures
        });
        let given = traces_where(sample, |id| keeps(&options.given, side, sample.trace(id)));
        Signatures { by_kind, given }
    }

    /// The sets of traces that keep the whole side, over all ways to fill its `slots`.
    fn conjunctions(&self, slots: Slots) -> HashSet<Traces> {
        let mut kept = HashSet::from([self.given]);
        for (signatures, count) in
            self.by_kind
                .iter()
                .zip([slots.init, slots.safety, slots.justice])
        {
            for _ in 0..count {
                kept = kept
                    .iter()
                    .flat_map(|so_far| signatures.iter().map(move |held| so_far & held))
                    .collect();
            }
        }
        kept
    }
}

/// The least depth, and at it the fewest components, of an answer within `options`, which have to
/// bound the depth.
pub fn least_level(sample: &Sample, options: &Options) -> Option<Level> {
    let negatives = traces_where(sample, |id| sample.class(id) == Class::Negative);
    let separates = |assumed: Traces, guaranteed: Traces| {
        let rejected = assumed & !guaranteed;
        (rejected ^ negatives).count_ones() as usize <= options.tolerate
    };
    for depth in 1..=options.max_depth.expect("brute force needs a bound") {
        let assumptions = Signatures::new(sample, options, Side::Env, depth);
        let guarantees = Signatures::new(sample, options, Side::Sys, depth);
        for (env, sys) in templates(options) {
            let guaranteed = guarantees.conjunctions(sys);
            let can_be_completed =
                |assumed| guaranteed.iter().any(|&kept| separates(assumed, kept));
            if assumptions
                .conjunctions(env)
                .into_iter()
                .any(can_be_completed)
            {
                return Some(Level {
                    depth,
                    components: env.count() + sys.count(),
                });
            }
        }
    }
    None
}

fn subsets(items: &[Formula]) -> impl Iterator<Item = Vec<Formula>> {
    (0..1_u32 << items.len()).map(|set| {
        let members = (0..items.len()).filter(|position| set >> position & 1 == 1);
        members.map(|position| items[position].clone()).collect()
    })
}

/// All conjuncts of one side that hold on `kept`. Every init or safety conjunct is a conjunction of
/// clauses, and every goal a disjunction of states, so those are enough.
fn strongest(sample: &Sample, contract: Contract, side: Side, kept: &[TraceId]) -> Vec<Conjunct> {
    let mut conjuncts = Vec::new();
    for kind in Kind::ALL {
        let literals = literals(sample.signals(), contract, side, kind);
        let mut parts: Vec<Formula> = literals.iter().copied().map(Formula::Lit).collect();
        if literals.is_empty() {
            continue;
        } else if kind == Kind::Justice {
            let states = subsets(&parts).filter(|cube| 2 * cube.len() == literals.len());
            parts = states.map(Formula::And).collect();
        }
        let candidates = subsets(&parts).map(|chosen| Conjunct {
            side,
            kind,
            formula: Formula::Or(chosen),
        });
        conjuncts.extend(
            candidates.filter(|conjunct| kept.iter().all(|&id| holds(conjunct, sample.trace(id)))),
        );
    }
    conjuncts
}

/// Whether any specification separates a sample over at most two signals.
pub fn separable(sample: &Sample, contract: Contract) -> bool {
    let (negatives, mut positives): (Vec<_>, Vec<_>) = sample
        .ids()
        .partition(|&id| sample.class(id) == Class::Negative);
    let assumptions = strongest(sample, contract, Side::Env, &negatives);
    positives.retain(|&id| keeps(&assumptions, Side::Env, sample.trace(id)));
    let guarantees = strongest(sample, contract, Side::Sys, &positives);
    misses(&[assumptions, guarantees].concat(), sample).is_empty()
}

/// Every lasso of `length` steps over `width` signals. A shorter lasso unrolls to one of these.
pub fn lassos(width: usize, length: usize) -> Vec<Trace> {
    let mut lassos = Vec::new();
    for bits in 0..1_usize << (width * length) {
        let state = |step| {
            (0..width)
                .map(|column| bits >> (step * width + column) & 1 == 1)
                .collect()
        };
        let steps: Vec<Vec<bool>> = (0..length).map(state).collect();
        lassos.extend(
            (0..length).map(|start| Trace::new(steps.clone(), Ending::Loop(start)).unwrap()),
        );
    }
    lassos
}

/// The fewest literals in all of a specification that separates the sample within `options`, if
/// that is at most `most`. It may have any number of conjuncts, and `false` has no literal.
pub fn fewest_literals(sample: &Sample, options: &Options, most: usize) -> Option<usize> {
    let negatives = traces_where(sample, |id| sample.class(id) == Class::Negative);
    let [assumed, guaranteed] = Side::ALL.map(|side| kept_by_literals(sample, options, side, most));
    let separates = |assumed: Traces, guaranteed: Traces| {
        ((assumed & !guaranteed) ^ negatives).count_ones() as usize <= options.tolerate
    };
    (0..=most).find(|&literals| {
        (0..=literals).any(|spent| {
            let guarantees = &guaranteed[literals - spent];
            let can_be_completed =
                |&kept: &Traces| guarantees.iter().any(|&own| separates(kept, own));
            assumed[spent].iter().any(can_be_completed)
        })
    })
}

/// For each number of literals, the sets of traces that keep one side with so many.
fn kept_by_literals(
    sample: &Sample,
    options: &Options,
    side: Side,
    most: usize,
) -> Vec<HashSet<Traces>> {
    let held_by_size = |size: usize| {
        let mut held = HashSet::new();
        for kind in Kind::ALL {
            let literals = literals(sample.signals(), options.contract, side, kind);
            let formulas = match size {
                0 if !literals.is_empty() => vec![Formula::Const(true), Formula::Const(false)],
                _ => trees(&literals, size),
            };
            for formula in formulas {
                let conjunct = Conjunct {
                    side,
                    kind,
                    formula,
                };
                held.insert(traces_where(sample, |id| {
                    holds(&conjunct, sample.trace(id))
                }));
            }
        }
        held
    };
    let held: Vec<HashSet<Traces>> = (0..=most).map(held_by_size).collect();
    let with_one_more = |kept: &HashSet<Traces>, size: usize| -> HashSet<Traces> {
        let pairs = kept
            .iter()
            .flat_map(|so_far| held[size].iter().map(move |own| so_far & own));
        pairs.collect()
    };
    let mut free = HashSet::from([traces_where(sample, |id| {
        keeps(&options.given, side, sample.trace(id))
    })]);
    for _ in Kind::ALL {
        free = with_one_more(&free, 0);
    }
    let mut kept = vec![free];
    for literals in 1..=most {
        let sets = (1..=literals).flat_map(|size| with_one_more(&kept[literals - size], size));
        kept.push(sets.collect());
    }
    kept
}
