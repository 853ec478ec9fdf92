//! Changes to a sample that must not change the level found under the paper's question.

#[path = "../benches/support/mod.rs"]
mod stored;
mod support;

use gr1mine::internals::Vectors;
use gr1mine::{
    Budget, Class, Contract, Encoding, Ending, Literal, Options, Outcome, Sample, Side, Signal,
    Trace, mine,
};
use rand::RngExt;
use rand::seq::SliceRandom;
use support::random::{self, Random};

/// The level, with `usize::MAX` as the depth of a sample that has none up to depth 5.
fn level(sample: &Sample, encoding: Encoding) -> (usize, usize) {
    let mut options = Options::paper();
    (options.max_depth, options.encoding) = (Some(5), encoding);
    match mine(sample, &options, &Budget::default()) {
        Outcome::Found(answer) => (
            answer.level.unwrap().depth,
            answer.level.unwrap().template.components(),
        ),
        Outcome::Stopped { reason, .. } => panic!("stopped by the {reason}"),
        _ => (usize::MAX, 0),
    }
}

fn steps(trace: &Trace) -> Vec<Vec<bool>> {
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
    (0..trace.steps())
        .map(|step| {
            (0..trace.width())
                .map(|column| value(step, column))
                .collect()
        })
        .collect()
}

fn changed(sample: &Sample, mut change: impl FnMut(Vec<Trace>) -> Vec<Trace>) -> Sample {
    let [positives, negatives] =
        [Class::Positive, Class::Negative].map(|class| change(sample.traces(class).to_vec()));
    Sample::new(sample.signals().clone(), positives, negatives).unwrap()
}

fn with_columns(sample: &Sample, value: impl Fn(&[bool], usize) -> bool) -> Sample {
    let step = |step: Vec<bool>| {
        (0..step.len())
            .map(|column| value(&step, column))
            .collect::<Vec<_>>()
    };
    let trace =
        |trace: Trace| Trace::new(steps(&trace).into_iter().map(step), trace.ending()).unwrap();
    changed(sample, |traces| traces.into_iter().map(trace).collect())
}

/// Checks on planted and on randomly labelled samples that `holds(level before, level after)`.
fn property(
    change: impl Fn(&mut Random, &Sample) -> Sample,
    holds: impl Fn((usize, usize), (usize, usize)) -> bool,
) {
    let mut deeper = 0;
    for seed in 0..80 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(rng.random_range(1..4), rng.random_range(1..3));
        let planted = (seed % 2 == 0).then(|| random::spec(rng, &signals, Contract::Split, 1, 3));
        let sample = random::sample(
            rng,
            &signals,
            planted.as_ref(),
            if planted.is_some() { 50 } else { 12 },
            5,
            0.2,
        );
        let encoding = if seed % 4 == 3 {
            Encoding::Dag
        } else {
            Encoding::Auto
        };
        let (before, after) = (
            level(&sample, encoding),
            level(&change(rng, &sample), encoding),
        );
        assert!(
            holds(before, after),
            "seed {seed}: {before:?} became {after:?}"
        );
        deeper += usize::from((2..=5).contains(&before.0));
    }
    assert!(deeper >= 40, "{deeper}");
}

fn same(before: (usize, usize), after: (usize, usize)) -> bool {
    before == after
}

#[test]
fn reordering_and_repeating_traces_keeps_the_level() {
    let shuffle = |rng: &mut Random, sample: &Sample| {
        changed(sample, |traces| {
            let mut copies: Vec<Trace> = traces
                .into_iter()
                .flat_map(|trace| vec![trace; rng.random_range(1..4)])
                .collect();
            copies.shuffle(rng);
            copies
        })
    };
    property(shuffle, same);
}

#[test]
fn unrolling_lassos_keeps_the_level() {
    let unroll = |rng: &mut Random, trace: Trace| {
        let (Ending::Loop(start), mut steps) = (trace.ending(), steps(&trace)) else {
            return trace;
        };
        let (period, shift) = (steps.len() - start, rng.random_range(0..4));
        for step in 0..shift + period * rng.random_range(0..3) {
            steps.push(steps[start + step].clone());
        }
        Trace::new(steps, Ending::Loop(start + shift)).unwrap()
    };
    property(
        |rng, sample| {
            changed(sample, |traces| {
                traces.into_iter().map(|trace| unroll(rng, trace)).collect()
            })
        },
        same,
    );
}

#[test]
fn negating_columns_keeps_the_level() {
    let negate = |rng: &mut Random, sample: &Sample| {
        let flips: u8 = rng.random();
        with_columns(sample, |step, column| {
            step[column] ^ (flips >> column & 1 == 1)
        })
    };
    property(negate, same);
}

#[test]
fn permuting_columns_within_their_side_keeps_the_level() {
    let permute = |rng: &mut Random, sample: &Sample| {
        let mut order: Vec<usize> = (0..sample.signals().names().len()).collect();
        let (env, sys) = order.split_at_mut(sample.signals().names_of(Side::Env).len());
        env.shuffle(rng);
        sys.shuffle(rng);
        with_columns(sample, |step, column| step[order[column]])
    };
    property(permute, same);
}

#[test]
fn more_traces_never_lower_the_level() {
    let thin = |rng: &mut Random, sample: &Sample| {
        changed(sample, |traces| {
            traces
                .into_iter()
                .filter(|_| rng.random_bool(0.7))
                .collect()
        })
    };
    property(thin, |all, fewer| all >= fewer);
}

#[test]
fn threads_and_vector_width_change_neither_the_answer_nor_the_work() {
    for name in [
        "diverse/syntcomp/ltl2dba-ltl2dba08",
        "diverse/syntcomp/ltl2dba-ltl2dba07",
    ] {
        let sample = stored::case(name).sample();
        let run = |threads, vectors| {
            let (mut options, budget) = (Options::paper(), Budget::default());
            (options.threads, options.tuning.vectors) = (threads, vectors);
            (mine(&sample, &options, &budget), budget.spent())
        };
        let first = run(1, Vectors::widest());
        assert!(matches!(first.0, Outcome::Found(_)));
        for (threads, vectors) in [2, 5, 3].into_iter().zip(Vectors::available()) {
            assert_eq!(
                run(threads, vectors),
                first,
                "{name}, {threads} threads, {vectors}"
            );
        }
    }
}
