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
use support::{Case, Expected, geometric_mean, setting, timed};

fn baseline(sample: &Sample, budget: &Budget) -> Option<Level> {
    algorithm_one(sample, &Options::paper(), budget, peers::Cadical::default).ok()?
}

fn ours(sample: &Sample, encoding: Encoding, budget: &Budget) -> Option<Level> {
    let mut options = Options::paper();
    options.encoding = encoding;
    options.threads = 1;
    options.play_games = false;
    match mine(sample, &options, budget) {
        Outcome::Found(answer) if answer.minimal => answer.level,
        _ => None,
    }
}

/// The baseline's clauses on our solver, with no native one-hot groups.
fn baseline_on_our_solver(sample: &Sample, budget: &Budget) -> Option<Level> {
    let config = Config {
        native_one_hot: false,
        ..Config::default()
    };
    algorithm_one(sample, &Options::paper(), budget, || {
        Solver::new(config.clone())
    })
    .ok()?
}

type Search = fn(&Sample, &Budget) -> Option<Level>;

/// What is compared with the baseline.
const RIVALS: [(&str, Search); 3] = [
    ("dag", |sample, budget| ours(sample, Encoding::Dag, budget)),
    ("auto", |sample, budget| {
        ours(sample, Encoding::Auto, budget)
    }),
    ("the baseline on our solver", baseline_on_our_solver),
];

struct Run {
    is_solved: bool,
    seconds: f64,
}

impl Run {
    /// Runs `search`, and checks the level that it finds.
    fn new(search: Search, case: &Case) -> Run {
        let sample = case.sample();
        let limit = Duration::from_secs_f64(setting("SEARCH_LIMIT", 60.0));
        let (level, seconds) = timed(|| search(&sample, &Budget::default().with_timeout(limit)));
        if let Some(level) = level {
            let found = Expected::Found {
                depth: level.depth,
                components: level.template.components(),
            };
            assert_eq!(found, case.expected, "{}", case.name);
        }
        Run {
            is_solved: level.is_some(),
            seconds,
        }
    }

    fn cell(&self) -> String {
        if self.is_solved {
            format!("{:.5}", self.seconds)
        } else {
            "limit".into()
        }
    }
}

/// The runs on a sample that the baseline solves.
struct Row {
    baseline: Run,
    rivals: [Run; RIVALS.len()],
}

/// One pass over the samples that have an answer and are not deep. On the others the baseline can
/// only run into the limit.
fn compare() {
    let filter = setting("SEARCH_FILTER", String::new());
    let mut cases = support::cases();
    cases.retain(|case| {
        case.name.contains(&filter) && case.expected != Expected::Impossible && !case.is_deep()
    });
    println!(
        "sample\tbaseline\t{}",
        RIVALS.map(|(name, _)| name).join("\t")
    );
    let mut rows = Vec::new();
    for case in &cases {
        let baseline = Run::new(baseline, case);
        if baseline.is_solved {
            let rivals = RIVALS.map(|(_, search)| Run::new(search, case));
            let cells = rivals.each_ref().map(Run::cell).join("\t");
            println!("{}\t{}\t{cells}", case.name, baseline.cell());
            rows.push(Row { baseline, rivals });
        } else {
            let auto = Run::new(|sample, budget| ours(sample, Encoding::Auto, budget), case);
            println!("{}\tlimit\t\t{}", case.name, auto.cell());
        }
    }
    summarize(&rows, cases.len());
}

fn summarize(rows: &[Row], samples: usize) {
    let baseline: f64 = rows.iter().map(|row| row.baseline.seconds).sum();
    println!(
        "The baseline solves {} of {samples} samples, in {baseline:.1} s. On those:",
        rows.len()
    );
    for (rival, (name, _)) in RIVALS.iter().enumerate() {
        let total: f64 = rows.iter().map(|row| row.rivals[rival].seconds).sum();
        let ratios = rows
            .iter()
            .map(|row| row.baseline.seconds / row.rivals[rival].seconds);
        println!(
            "{name}: {total:.3} s, {:.1} times faster in total, {:.1} as a geometric mean, \
             {:.1} at the least",
            baseline / total,
            geometric_mean(ratios.clone()),
            ratios.fold(f64::INFINITY, f64::min)
        );
    }
}

fn main() {
    compare();
    let mut criterion = Criterion::default()
        .sample_size(10)
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let sample = support::case("paper/syntcomp/lily-lilydemo01").sample();
    let budget = Budget::default();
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
