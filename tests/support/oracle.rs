//! The definitions, step by step and formula by formula.

use gr1mine::{
    Break, Cause, Class, Conjunct, Contract, Ending, Formula, Kind, Literal, Sample, Side, Signal,
    Signals, Trace, TraceId,
};
use std::collections::HashSet;

fn value(formula: &Formula, trace: &Trace, step: usize) -> bool {
    match formula {
        Formula::Const(value) => *value,
        Formula::And(parts) => parts.iter().all(|part| value(part, trace, step)),
        Formula::Or(parts) => parts.iter().any(|part| value(part, trace, step)),
        Formula::Lit(literal) => {
            let step = match trace.ending() {
                _ if !literal.next => step,
                _ if step + 1 < trace.steps() => step + 1,
                Ending::Loop(start) => start,
                Ending::Finite => return true,
            };
            trace.value(
                step,
                Literal {
                    next: false,
                    signal: literal.signal,
                    positive: true,
                },
            ) == literal.positive
        }
    }
}

/// The stretches of an interrupted run, each as a run that keeps the gap before it. Only the last
/// can be a lasso.
pub fn stretches(trace: &Trace) -> Vec<Trace> {
    let mut starts: Vec<usize> = [0]
        .into_iter()
        .chain(trace.breaks().iter().map(|own| own.step))
        .collect();
    starts.dedup();
    let value = |step, column| {
        trace.value(
            step,
            Literal {
                next: false,
                signal: Signal::new(column),
                positive: true,
            },
        )
    };
    let stretch = |(number, &start): (usize, &usize)| {
        let (end, ending) = match (starts.get(number + 1), trace.ending()) {
            (Some(&end), _) => (end, Ending::Finite),
            (None, Ending::Loop(back)) => (trace.steps(), Ending::Loop(back - start)),
            (None, Ending::Finite) => (trace.steps(), Ending::Finite),
        };
        let steps = (start..end).map(|step| {
            (0..trace.width())
                .map(|column| value(step, column))
                .collect::<Vec<_>>()
        });
        let before = trace
            .breaks()
            .iter()
            .filter(|own| own.step == start)
            .map(|own| Break { step: 0, ..*own });
        Trace::new(steps, ending)
            .unwrap()
            .with_breaks(before.collect())
            .unwrap()
    };
    starts.iter().enumerate().map(stretch).collect()
}

fn is_interrupted(trace: &Trace) -> bool {
    trace.breaks().iter().any(|own| own.step > 0)
}

pub fn holds(kind: Kind, formula: &Formula, trace: &Trace) -> bool {
    if is_interrupted(trace) {
        return stretches(trace)
            .iter()
            .all(|stretch| holds(kind, formula, stretch));
    }
    match (kind, trace.ending()) {
        (Kind::Init, _)
            if trace.breaks()
                == [Break {
                    step: 0,
                    cause: Cause::Gap,
                }] =>
        {
            true
        }
        (Kind::Init, _) => value(formula, trace, 0),
        (Kind::Safety, _) => (0..trace.steps()).all(|step| value(formula, trace, step)),
        (Kind::Justice, Ending::Loop(start)) => {
            (start..trace.steps()).any(|step| value(formula, trace, step))
        }
        (Kind::Justice, Ending::Finite) => true,
    }
}

pub fn accepts(conjuncts: &[Conjunct], trace: &Trace) -> bool {
    if is_interrupted(trace) {
        return stretches(trace)
            .iter()
            .all(|stretch| accepts(conjuncts, stretch));
    }
    let all = |side| {
        conjuncts
            .iter()
            .filter(|c| c.side == side)
            .all(|c| holds(c.kind, &c.formula, trace))
    };
    !all(Side::Env) || all(Side::Sys)
}

pub fn misses(conjuncts: &[Conjunct], sample: &Sample) -> Vec<TraceId> {
    sample
        .ids()
        .filter(|&id| accepts(conjuncts, sample.trace(id)) != (sample.class(id) == Class::Positive))
        .collect()
}

/// The table of contracts in `docs/mining.md`.
pub fn literals(signals: &Signals, contract: Contract, side: Side, kind: Kind) -> Vec<Literal> {
    let allowed = |literal: &Literal| {
        let own = signals.side(literal.signal) == side;
        let wide = contract == Contract::Full;
        match (kind, literal.next) {
            (Kind::Init, false) | (Kind::Safety, true) => own || wide && side == Side::Sys,
            (Kind::Safety, false) => true,
            (Kind::Justice, false) => own || wide,
            (_, true) => false,
        }
    };
    let all = (0..4 * signals.names().len()).map(|n| Literal {
        next: n & 1 == 1,
        positive: n & 2 == 2,
        signal: Signal::new(n / 4),
    });
    all.filter(allowed).collect()
}

/// Every tree with exactly `depth` leaves.
pub fn trees(literals: &[Literal], depth: usize) -> Vec<Formula> {
    if literals.is_empty() {
        return vec![Formula::Const(true)];
    } else if depth == 1 {
        return literals.iter().copied().map(Formula::Lit).collect();
    }
    let mut all = Vec::new();
    for left in 1..=depth / 2 {
        let rights = trees(literals, depth - left);
        for a in trees(literals, left) {
            for b in &rights {
                all.extend([
                    Formula::And(vec![a.clone(), b.clone()]),
                    Formula::Or(vec![a.clone(), b.clone()]),
                ]);
            }
        }
    }
    all
}

fn bits(sample: &Sample, test: impl Fn(TraceId) -> bool) -> u128 {
    assert!(sample.ids().len() <= 128);
    sample
        .ids()
        .enumerate()
        .map(|(bit, id)| u128::from(test(id)) << bit)
        .sum()
}

/// The least depth, and at it the fewest components, with at most `bounds` justice conjuncts on
/// each side.
pub fn least_level(
    sample: &Sample,
    contract: Contract,
    bounds: [usize; 2],
    max_depth: usize,
) -> Option<(usize, usize)> {
    least_level_with(sample, contract, bounds, max_depth, &[], 0)
}

/// The same, on top of the `given` conjuncts and with up to `errors` traces misclassified.
pub fn least_level_with(
    sample: &Sample,
    contract: Contract,
    bounds: [usize; 2],
    max_depth: usize,
    given: &[Conjunct],
    errors: usize,
) -> Option<(usize, usize)> {
    let negatives = bits(sample, |id| sample.class(id) == Class::Negative);
    let [fair, kept] = Side::ALL.map(|side| {
        bits(sample, |id| {
            given
                .iter()
                .all(|c| c.side != side || holds(c.kind, &c.formula, sample.trace(id)))
        })
    });
    (1..=max_depth).find_map(|depth| {
        let signatures = |side, kind| -> HashSet<u128> {
            let formulas = trees(&literals(sample.signals(), contract, side, kind), depth);
            let all = formulas
                .iter()
                .map(|formula| bits(sample, |id| holds(kind, formula, sample.trace(id))));
            all.filter(|held| {
                side == Side::Sys || (negatives & !held).count_ones() as usize <= errors
            })
            .collect()
        };
        let [assumed, guaranteed] =
            Side::ALL.map(|side| Kind::ALL.map(|kind| signatures(side, kind)));
        let conjoin = |parts: &[HashSet<u128>; 3], counts: [usize; 3]| {
            let slots = parts
                .iter()
                .zip(counts)
                .flat_map(|(part, count)| std::iter::repeat_n(part, count));
            slots.fold(HashSet::from([!0]), |so_far, part| {
                so_far
                    .iter()
                    .flat_map(|a| part.iter().map(move |b| a & b))
                    .collect()
            })
        };
        let mut templates = Vec::new();
        for (init, safety) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            for m in 1..=bounds[0] {
                templates.extend((1..=bounds[1]).map(|k| {
                    (
                        m + k + 2 * (init + safety),
                        [init, safety, m],
                        [init, safety, k],
                    )
                }));
            }
        }
        templates.sort();
        templates.into_iter().find_map(|(components, env, sys)| {
            let (assumed, guaranteed) = (conjoin(&assumed, env), conjoin(&guaranteed, sys));
            assumed
                .iter()
                .any(|a| {
                    guaranteed.iter().any(|g| {
                        ((a & fair & !(g & kept)) ^ negatives).count_ones() as usize <= errors
                    })
                })
                .then_some((depth, components))
        })
    })
}

/// Whether any specification separates a sample over at most two signals. Every conjunct is a
/// conjunction of clauses, or for justice a disjunction of states, so it is enough to try all of
/// those that may be used.
pub fn separable(sample: &Sample, contract: Contract) -> bool {
    let strongest = |side, kept: &[TraceId]| {
        let mut conjuncts = Vec::new();
        for kind in Kind::ALL {
            let literals = literals(sample.signals(), contract, side, kind);
            let subsets = |items: Vec<Formula>| {
                (0..1_u32 << items.len()).map(move |set| {
                    (0..items.len())
                        .filter(|i| set >> i & 1 == 1)
                        .map(|i| items[i].clone())
                        .collect()
                })
            };
            let mut parts: Vec<Formula> = literals.iter().copied().map(Formula::Lit).collect();
            if kind == Kind::Justice {
                parts = subsets(parts)
                    .filter(|cube: &Vec<_>| 2 * cube.len() == literals.len())
                    .map(Formula::And)
                    .collect();
            }
            let candidates = subsets(parts)
                .filter(|_| !literals.is_empty())
                .map(Formula::Or);
            let usable = candidates.filter(|formula| {
                kept.iter()
                    .all(|&id| holds(kind, formula, sample.trace(id)))
            });
            conjuncts.extend(usable.map(|formula| Conjunct {
                side,
                kind,
                formula,
            }));
        }
        conjuncts
    };
    let (negatives, mut bound): (Vec<_>, Vec<_>) = sample
        .ids()
        .partition(|&id| sample.class(id) == Class::Negative);
    let assumptions = strongest(Side::Env, &negatives);
    bound.retain(|&id| {
        assumptions
            .iter()
            .all(|c| holds(c.kind, &c.formula, sample.trace(id)))
    });
    misses(
        &[assumptions, strongest(Side::Sys, &bound)].concat(),
        sample,
    )
    .is_empty()
}

/// The formula with nested parts of one operator joined and constants folded, as a reader would
/// build it.
pub fn flattened(formula: &Formula) -> Formula {
    match formula {
        Formula::And(parts) => Formula::and(parts.iter().map(flattened)),
        Formula::Or(parts) => Formula::or(parts.iter().map(flattened)),
        other => other.clone(),
    }
}
