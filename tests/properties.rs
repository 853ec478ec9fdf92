//! Changes to a sample that must not change the level found under the paper's question.

mod support;

use gr1mine::{
    Budget, Class, Contract, Encoding, Ending, Options, Outcome, Sample, Side, Trace, mine,
};
use rand::RngExt;
use rand::seq::SliceRandom;
use support::brute_force::Level;
use support::random::{self, Random, Traces};
use support::steps;

const MAX_DEPTH: usize = 5;
/// Stands for every level past the depth bound, and for none.
const BEYOND: Level = Level {
    depth: usize::MAX,
    components: 0,
};

fn level(sample: &Sample, encoding: Encoding) -> Level {
    let mut options = Options::paper();
    options.max_depth = Some(MAX_DEPTH);
    options.encoding = encoding;
    match mine(sample, &options, &Budget::default()) {
        Outcome::Found(answer) => Level::of(&answer),
        Outcome::Stopped { reason, .. } => panic!("stopped by the {reason}"),
        _ => BEYOND,
    }
}

/// `sample` with the traces of each class changed.
fn changed(sample: &Sample, mut change: impl FnMut(Vec<Trace>) -> Vec<Trace>) -> Sample {
    let positives = change(sample.traces(Class::Positive).to_vec());
    let negatives = change(sample.traces(Class::Negative).to_vec());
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
fn property(change: impl Fn(&mut Random, &Sample) -> Sample, holds: impl Fn(Level, Level) -> bool) {
    let mut deeper = 0;
    for seed in 0..80 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(rng.random_range(1..4), rng.random_range(1..3));
        let planted = (seed % 2 == 0).then(|| random::spec(rng, &signals, Contract::Split, 1, 3));
        let traces = Traces {
            count: if planted.is_some() { 50 } else { 12 },
            longest: 5,
            finite: 0.2,
        };
        let sample = random::sample(rng, &signals, planted.as_ref(), traces);
        let encoding = if seed % 4 == 3 {
            Encoding::Dag
        } else {
            Encoding::Auto
        };
        let before = level(&sample, encoding);
        let after = level(&change(rng, &sample), encoding);
        assert!(
            holds(before, after),
            "seed {seed}: {before:?} became {after:?}"
        );
        deeper += usize::from((2..=MAX_DEPTH).contains(&before.depth));
    }
    assert!(deeper >= 40, "{deeper}");
}

fn same(before: Level, after: Level) -> bool {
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

/// The same infinite word, with its loop started later and gone through more often.
fn unrolled(rng: &mut Random, trace: Trace) -> Trace {
    let Ending::Loop(start) = trace.ending() else {
        return trace;
    };
    let mut steps = steps(&trace);
    let period = steps.len() - start;
    let shift = rng.random_range(0..4);
    for step in 0..shift + period * rng.random_range(0..3) {
        steps.push(steps[start + step].clone());
    }
    Trace::new(steps, Ending::Loop(start + shift)).unwrap()
}

#[test]
fn unrolling_lassos_keeps_the_level() {
    let unroll = |rng: &mut Random, sample: &Sample| {
        changed(sample, |traces| {
            traces
                .into_iter()
                .map(|trace| unrolled(rng, trace))
                .collect()
        })
    };
    property(unroll, same);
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

/// The tables take short cuts on wide samples, which brute force cannot reach.
#[test]
fn repeating_columns_keeps_the_level() {
    let widen = |rng: &mut Random, sample: &Sample| {
        let copies = rng.random_range(16..40);
        let [env, sys] = Side::ALL.map(|side| copies * sample.signals().names_of(side).len());
        let step =
            |step: Vec<bool>| Vec::from_iter((0..env + sys).map(|column| step[column / copies]));
        let trace =
            |trace: &Trace| Trace::new(steps(trace).into_iter().map(step), trace.ending()).unwrap();
        let of_class = |class| sample.traces(class).iter().map(trace).collect();
        let signals = random::signals(env, sys);
        Sample::new(
            signals,
            of_class(Class::Positive),
            of_class(Class::Negative),
        )
        .unwrap()
    };
    property(widen, same);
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
