//! What each idea is worth: the same samples with it and without it. Then criterion, on a
//! few samples.
//!
//! `IDEAS_LIMIT` is the seconds per run (120), and `IDEAS_FILTER` a part of the names of the ideas
//! to take.

mod support;

use criterion::Criterion;
use gr1mine::internals::Vectors;
use gr1mine::{Budget, Class, Encoding, Options, Outcome, Sample, mine};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::time::Duration;
use support::planted::{self, Size, USUAL};
use support::{Case, Expected, geometric_mean, heading, setting, timed};

/// Samples of depth 5 or 6, which take long enough to be timed alone.
const TIMED_ALONE: [&str; 3] = [
    "diverse/syntcomp/lily-lilydemo10",
    "diverse/syntcomp/ltl2dba-ltl2dba08",
    "diverse/syntech/specs_G100wst1",
];

/// The seeds of the orders in which a sample's traces are tried. The hardest samples take ten times
/// as long in one order as in another, which would hide a small gain.
const ORDERS: [u64; 5] = [101, 102, 103, 104, 105];

fn options(encoding: Encoding) -> Options {
    let mut options = Options::paper();
    options.encoding = encoding;
    options.threads = 1;
    options.play_games = false;
    options
}

/// The stored samples whose answers have one of these depths.
fn stored(depths: std::ops::RangeInclusive<usize>) -> Vec<Sample> {
    let within = |case: &Case| match case.expected {
        Expected::Found { depth, .. } => depths.contains(&depth),
        _ => false,
    };
    support::cases()
        .into_iter()
        .filter(within)
        .map(|case| case.sample())
        .collect()
}

/// Each sample in each of the [`ORDERS`].
fn shuffled(samples: &[Sample]) -> Vec<Sample> {
    let mut all = Vec::new();
    for seed in ORDERS {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        for sample in samples {
            let mut positives = sample.traces(Class::Positive).to_vec();
            let mut negatives = sample.traces(Class::Negative).to_vec();
            positives.shuffle(&mut rng);
            negatives.shuffle(&mut rng);
            let reordered = Sample::new(sample.signals().clone(), positives, negatives);
            all.push(reordered.expect("the traces are those of a sample"));
        }
    }
    all
}

/// The runs of one set of options.
#[derive(Default)]
struct Times {
    seconds: Vec<f64>,
    /// How many were stopped. Each of those counts as the limit.
    at_limit: usize,
}

impl Times {
    fn add(&mut self, sample: &Sample, options: &Options) {
        let limit = Duration::from_secs_f64(setting("IDEAS_LIMIT", 120.0));
        let budget = Budget::default().with_timeout(limit);
        self.seconds
            .push(timed(|| mine(sample, options, &budget)).1);
        self.at_limit += usize::from(budget.poll().is_err());
    }

    fn total(&self) -> f64 {
        self.seconds.iter().sum()
    }
}

/// Prints the time under `options`, and the time after `remove` has taken the idea out of them.
fn price(idea: &str, samples: &[Sample], options: &Options, remove: impl Fn(&mut Options)) {
    if !idea.contains(&setting("IDEAS_FILTER", String::new())) {
        return;
    }
    let mut plainer = options.clone();
    remove(&mut plainer);
    let mut with = Times::default();
    let mut without = Times::default();
    for sample in samples {
        with.add(sample, options);
        without.add(sample, &plainer);
    }
    let ratios = with
        .seconds
        .iter()
        .zip(&without.seconds)
        .map(|(with, without)| without / with);
    println!(
        "| {idea} | {} | {:.2} s | {:.2} s | {:.2} | {:.2} | {}, {} |",
        samples.len(),
        with.total(),
        without.total(),
        without.total() / with.total(),
        geometric_mean(ratios),
        with.at_limit,
        without.at_limit
    );
}

fn price_encodings() {
    let table = &options(Encoding::Table);
    let dag = &options(Encoding::Dag);
    let paper = &options(Encoding::Paper);
    let shallow = &shuffled(&stored(2..=2));
    let trees = &stored(2..=4);
    let forget = |options: &mut Options| options.tuning.solver.keep_learnt = false;
    price("learnt clauses kept (`paper`)", shallow, paper, forget);
    price("learnt clauses kept (`dag`)", &shuffled(trees), dag, forget);
    price("native constraints (`dag`)", trees, dag, |options| {
        options.tuning.solver.native_one_hot = false
    });
    price("native choices alone (`dag`)", trees, dag, |options| {
        options.tuning.native_choices = false
    });
    price("symmetry breaking (`dag`)", trees, dag, |options| {
        options.tuning.break_symmetry = false
    });

    let all_at_once = |options: &mut Options| options.tuning.traces_on_demand = false;
    let large =
        |traces: usize| [0, 1, 2].map(|seed| planted::sample(Size { traces, ..USUAL }, seed));
    price(
        "traces on demand (`dag`), 40 traces",
        trees,
        dag,
        all_at_once,
    );
    price(
        "traces on demand (`dag`), 1,000 traces",
        &large(1000),
        dag,
        all_at_once,
    );
    price(
        "traces on demand (`table`), 10,000 traces",
        &large(10_000),
        table,
        all_at_once,
    );
    price("tables, against `dag`", trees, table, |options| {
        options.encoding = Encoding::Dag
    });
}

fn price_vectors_and_threads() {
    let cases = support::cases().into_iter().filter(Case::is_deep);
    let deep: Vec<Sample> = cases.map(|case| case.sample()).collect();
    let mut table = options(Encoding::Table);
    table.max_depth = Some(7);
    for vectors in Vectors::available() {
        if vectors != Vectors::widest() {
            let idea = format!("{}, against {vectors}", Vectors::widest());
            price(&idea, &deep, &table, |options| {
                options.tuning.vectors = vectors
            });
        }
    }
    table.threads = 2;
    table.max_depth = Some(8);
    price("two threads, against one", &deep, &table, |options| {
        options.threads = 1
    });
}

fn main() {
    heading("idea | samples | with | without | ratio | geometric mean | at the limit");
    price_encodings();
    price_vectors_and_threads();
    let second = Duration::from_secs(1);
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(second)
        .measurement_time(second)
        .configure_from_args();
    for name in TIMED_ALONE {
        let sample = support::case(name).sample();
        let mut options = options(Encoding::Auto);
        for threads in [1, 2] {
            options.threads = threads;
            let search = || {
                assert!(matches!(
                    mine(&sample, &options, &Budget::default()),
                    Outcome::Found(_)
                ))
            };
            criterion.bench_function(&format!("{name}/{threads}"), |bencher| bencher.iter(search));
        }
    }
    criterion.final_summary();
}
