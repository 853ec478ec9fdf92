//! Our search against the baseline: Algorithm 1 with the paper's encoding on CaDiCaL. Both run on
//! one thread in this process, from a sample in memory to the level of the answer. The baseline
//! also runs with our solver in CaDiCaL's place, on the same clauses.
//!
//! `SEARCH_LIMIT` is the seconds per run (60), and `SEARCH_FILTER` a part of the names of the
//! samples to take.

#[allow(dead_code, reason = "the other benchmarks use the rest")]
#[path = "support/peers.rs"]
mod peers;
mod support;

use criterion::Criterion;
use gr1mine::internals::algorithm_one;
use gr1mine::solver::{Config, Solver};
use gr1mine::{Budget, Encoding, Level, Options, Outcome, Sample, mine};
use std::time::Duration;
use support::{Expected, geometric_mean, setting, timed};

fn baseline(sample: &Sample, budget: &Budget) -> Option<Level> {
    algorithm_one(sample, &Options::paper(), budget, peers::Cadical::default).ok()?
}

fn ours(sample: &Sample, encoding: Encoding, budget: &Budget) -> Option<Level> {
    let mut options = Options::paper();
    (options.encoding, options.threads, options.play_games) = (encoding, 1, false);
    match mine(sample, &options, budget) {
        Outcome::Found(answer) if answer.minimal => answer.level,
        _ => None,
    }
}

/// One pass over the samples that have an answer. On the others the baseline can only run into the
/// limit.
fn compare() {
    let (limit, filter) = (
        setting("SEARCH_LIMIT", 60.0),
        setting("SEARCH_FILTER", String::new()),
    );
    let (mut solved, mut unsolved) = (Vec::new(), 0);
    println!("sample\tbaseline\tdag\tauto\tour solver");
    for case in support::cases()
        .iter()
        .filter(|case| case.name.contains(&filter))
    {
        let Expected::Found { depth, components } = case.expected else {
            continue;
        };
        let sample = case.sample();
        let run = |search: &dyn Fn(&Budget) -> Option<Level>| {
            let (level, seconds) =
                timed(|| search(&Budget::default().with_timeout(Duration::from_secs_f64(limit))));
            let level = level.map(|level| (level.depth, level.template.components()));
            assert!(
                level.is_none_or(|level| level == (depth, components)),
                "{}: {level:?}",
                case.name
            );
            (level.is_some(), seconds)
        };
        let (done, theirs) = run(&|budget| baseline(&sample, budget));
        let auto = run(&|budget| ours(&sample, Encoding::Auto, budget));
        if !done {
            println!("{}\tlimit\t\t{auto:.5}", case.name, auto = auto.1);
            unsolved += 1;
            continue;
        }
        let dag = run(&|budget| ours(&sample, Encoding::Dag, budget));
        let plain = || {
            Solver::new(Config {
                native_one_hot: false,
                ..Config::default()
            })
        };
        let swapped =
            run(&|budget| algorithm_one(&sample, &Options::paper(), budget, plain).ok()?);
        let show = |(done, seconds): (bool, f64)| {
            if done {
                format!("{seconds:.5}")
            } else {
                "limit".into()
            }
        };
        println!(
            "{}\t{theirs:.5}\t{}\t{}\t{}",
            case.name,
            show(dag),
            show(auto),
            show(swapped)
        );
        solved.push([theirs, dag.1, auto.1, swapped.1]);
    }
    let total = |column: usize| solved.iter().map(|times| times[column]).sum::<f64>();
    println!(
        "The baseline solves {} samples in {:.1} s, and not the other {unsolved}. On those it solves:",
        solved.len(),
        total(0)
    );
    for (column, name) in [(1, "dag"), (2, "auto"), (3, "the baseline on our solver")] {
        let ratios = || solved.iter().map(|times| times[0] / times[column]);
        println!(
            "{name}: {:.3} s, {:.1} times faster in total, {:.1} as a geometric mean, {:.1} at the least",
            total(column),
            total(0) / total(column),
            geometric_mean(ratios()),
            ratios().fold(f64::INFINITY, f64::min)
        );
    }
}

fn main() {
    compare();
    let mut criterion = Criterion::default()
        .sample_size(10)
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let (sample, budget) = (
        support::case("paper/syntcomp/lily-lilydemo01").sample(),
        Budget::default(),
    );
    let mut group = criterion.benchmark_group("lilydemo01");
    group.bench_function("baseline", |bencher| {
        bencher.iter(|| baseline(&sample, &budget))
    });
    group.bench_function("dag", |bencher| {
        bencher.iter(|| ours(&sample, Encoding::Dag, &budget))
    });
    group.bench_function("auto", |bencher| {
        bencher.iter(|| ours(&sample, Encoding::Auto, &budget))
    });
    group.finish();
    criterion.final_summary();
}
