//! Threads and the width of vectors change neither an answer nor the work that it takes.
//!
//! This file has one test, so that the threads of the process are those of the search.

#[path = "../benches/support/mod.rs"]
mod stored;
mod support;

use gr1mine::internals::Vectors;
use gr1mine::{Budget, Options, Outcome, Sample, Strategy, mine_with_progress};
use std::collections::HashSet;
use std::ffi::OsString;
use support::{designs, random};

/// The threads of this process. Only Linux tells.
fn threads_alive() -> HashSet<OsString> {
    let tasks = std::fs::read_dir("/proc/self/task").into_iter().flatten();
    tasks.flatten().map(|task| task.file_name()).collect()
}

#[derive(Debug, PartialEq)]
struct Mined {
    outcome: Outcome,
    work: u64,
}

struct Case<'a> {
    name: &'static str,
    sample: &'a Sample,
    options: Options,
    most_work: u64,
}

/// Mines on so many threads, and checks that they were started.
fn mine_on(threads: usize, vectors: Vectors, case: &Case) -> Mined {
    let mut options = case.options.clone();
    options.threads = threads;
    options.tuning.vectors = vectors;
    let budget = Budget::default().with_work(case.most_work);
    let before = threads_alive();
    let mut started = 0;
    let outcome = mine_with_progress(case.sample, &options, &budget, &mut |_| {
        started = started.max(threads_alive().difference(&before).count());
    });
    if cfg!(target_os = "linux") {
        assert_eq!(
            started,
            if threads == 1 { 0 } else { threads },
            "{}",
            case.name
        );
    }
    Mined {
        outcome,
        work: budget.spent(),
    }
}

#[test]
fn each_search_is_the_same_on_any_threads_and_vectors() {
    let deep = stored::case("diverse/syntcomp/ltl2dba-ltl2dba08").sample();
    let rng = &mut random::seeded(8);
    let good = vec![
        designs::register(rng, 5000, false),
        designs::register(rng, 5000, false),
    ];
    let bad = vec![designs::register(rng, 400, true)];
    let long = designs::sample(designs::register_signals(), good, bad);
    let mut rules = Options::default();
    rules.strategy = Strategy::Rules;
    let deeper = stored::case("diverse/syntcomp/ltl2dba-ltl2dba18").sample();
    let case = |name, sample, options| Case {
        name,
        sample,
        options,
        most_work: u64::MAX,
    };
    let cases = [
        case("exact", &deep, Options::paper()),
        Case {
            most_work: 20_000_000,
            ..case("exact, cut short", &deeper, Options::paper())
        },
        case("rules", &long, rules),
        case("default", &long, Options::default()),
    ];
    for case in &cases {
        let alone = mine_on(1, Vectors::widest(), case);
        for (threads, vectors) in [2, 5, 3].into_iter().zip(Vectors::available()) {
            assert_eq!(
                mine_on(threads, vectors, case),
                alone,
                "{}, {threads} threads, {vectors}",
                case.name
            );
        }
    }
}
