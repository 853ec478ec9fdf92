//! What each idea is worth: the same samples with it and without it. Then criterion, on the deep
//! samples.
//!
//! `IDEAS_LIMIT` is the seconds per run (10), and `IDEAS_FILTER` a part of the names of the ideas
//! to take.

mod support;

use criterion::Criterion;
use gr1mine::internals::Vectors;
use gr1mine::{Budget, Encoding, Options, Outcome, Sample, mine};
use std::time::Duration;
use support::planted::{self, Size, USUAL};
use support::{Expected, geometric_mean, setting, timed};

const DEEP: [&str; 3] = [
    "diverse/syntcomp/lily-lilydemo10",
    "diverse/syntcomp/ltl2dba-ltl2dba08",
    "diverse/syntech/specs_G100wst1",
];

fn options(encoding: Encoding) -> Options {
    let mut options = Options::paper();
    (options.encoding, options.threads, options.play_games) = (encoding, 1, false);
    options
}

/// Every `step`-th stored sample whose answer has one of these depths.
fn stored(depths: std::ops::RangeInclusive<usize>, step: usize) -> Vec<Sample> {
    let within = |case: &support::Case| matches!(case.expected, Expected::Found { depth, .. } if depths.contains(&depth));
    support::cases()
        .into_iter()
        .filter(within)
        .step_by(step)
        .map(|case| case.sample())
        .collect()
}

/// Prints the time with `with`, and the time after `remove` has changed it. A run that is stopped
/// counts as the limit.
fn price(idea: &str, samples: &[Sample], with: &Options, remove: impl Fn(&mut Options)) {
    if !idea.contains(&setting("IDEAS_FILTER", String::new())) {
        return;
    }
    let (mut without, mut stopped) = (with.clone(), [0, 0]);
    remove(&mut without);
    let mut run = |sample: &Sample, column: usize| {
        let budget =
            Budget::default().with_timeout(Duration::from_secs_f64(setting("IDEAS_LIMIT", 10.0)));
        let (_, seconds) = timed(|| mine(sample, [with, &without][column], &budget));
        stopped[column] += usize::from(budget.poll().is_err());
        seconds
    };
    let times: Vec<[f64; 2]> = samples
        .iter()
        .map(|sample| [run(sample, 0), run(sample, 1)])
        .collect();
    let [on, off] = [0, 1].map(|column| times.iter().map(|pair| pair[column]).sum::<f64>());
    let mean = geometric_mean(times.iter().map(|[on, off]| off / on));
    println!(
        "| {idea} | {} | {on:.2} s | {off:.2} s | {:.2} | {mean:.2} | {stopped:?} |",
        samples.len(),
        off / on
    );
}

fn compare() {
    println!(
        "| idea | samples | with | without | ratio | geometric mean | at the limit |\n|---|---|---|---|---|---|---|"
    );
    let [table, dag, paper] = [Encoding::Table, Encoding::Dag, Encoding::Paper].map(options);
    let (shallow, trees) = (stored(2..=2, 8), stored(2..=4, 3));
    price("learnt clauses kept (`paper`)", &shallow, &paper, |o| {
        o.tuning.solver.keep_learnt = false
    });
    price("learnt clauses kept (`dag`)", &trees, &dag, |o| {
        o.tuning.solver.keep_learnt = false
    });
    price("native one-hot (`dag`)", &trees, &dag, |o| {
        o.tuning.solver.native_one_hot = false
    });
    price("symmetry breaking (`dag`)", &trees, &dag, |o| {
        o.tuning.break_symmetry = false
    });
    price("traces on demand (`dag`), 40 traces", &trees, &dag, |o| {
        o.tuning.traces_on_demand = false
    });
    let large = |traces: usize| {
        (0..3)
            .map(|seed| planted::sample(Size { traces, ..USUAL }, seed))
            .collect::<Vec<_>>()
    };
    price(
        "traces on demand (`dag`), 1,000 traces",
        &large(1000),
        &dag,
        |o| o.tuning.traces_on_demand = false,
    );
    price(
        "traces on demand (`table`), 10,000 traces",
        &large(10_000),
        &table,
        |o| o.tuning.traces_on_demand = false,
    );
    price("tables, against `dag`", &trees, &table, |o| {
        o.encoding = Encoding::Dag
    });

    let open = support::cases()
        .into_iter()
        .filter(|case| matches!(case.expected, Expected::Above(_)));
    let (open, mut deep): (Vec<Sample>, Options) =
        (open.map(|case| case.sample()).collect(), table);
    deep.max_depth = Some(7);
    for vectors in Vectors::available()
        .into_iter()
        .filter(|&vectors| vectors != Vectors::widest())
    {
        price(
            &format!("{}, against {vectors}", Vectors::widest()),
            &open,
            &deep,
            |o| o.tuning.vectors = vectors,
        );
    }
    (deep.threads, deep.max_depth) = (2, Some(8));
    price("two threads, against one", &open, &deep, |o| o.threads = 1);
}

fn main() {
    compare();
    let second = Duration::from_secs(1);
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(second)
        .measurement_time(second)
        .configure_from_args();
    for name in DEEP {
        let (sample, mut options) = (support::case(name).sample(), options(Encoding::Auto));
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
