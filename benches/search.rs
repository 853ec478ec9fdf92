//! Our search against the baseline, and our solver against CaDiCaL, on every stored sample with a
//! known answer. Each run is on one thread in this process, from a sample in memory to the answer.
//!
//! The baseline is Algorithm 1 with the paper's encoding on CaDiCaL: the better of one solver for
//! each depth, and a fresh one for each template. The two solvers are compared on the same clauses
//! and calls, those of Algorithm 1 on either tree encoding.
//!
//! | variable | meaning | default |
//! |---|---|---|
//! | `SEARCH_LIMIT` | the seconds per run | 30 |
//! | `SEARCH_FILTER` | only samples whose name contains this | |
//! | `SEARCH_DUELS` | whether the two solvers are compared, which doubles the time | true |
//! | `SEARCH_JOBS` | how many samples are measured at once | 1 |

#[allow(dead_code, reason = "the other benchmarks use the rest")]
#[path = "support/peers.rs"]
mod peers;
mod support;

use gr1mine::internals::{algorithm_one, algorithm_one_afresh, algorithm_one_on_dag};
use gr1mine::solver::{Config, Solver};
use gr1mine::{Budget, Encoding, Level, Options, Outcome, Sample, mine};
use peers::Cadical;
use rayon::prelude::{ParallelBridge, ParallelIterator};
use std::time::Duration;
use support::{Case, Expected, geometric_mean, heading, setting, timed};

/// A run that takes CaDiCaL this many seconds is more search than start-up.
const LONG_RUN: f64 = 1.0;

/// Our solver without its native constraints, so that it gets the clauses that CaDiCaL gets.
fn bare_solver() -> Solver {
    Solver::new(Config {
        native_one_hot: false,
        ..Config::default()
    })
}

/// The seconds that a run took, unless it reached its limit.
type Run = Option<f64>;

/// Times the runs on one sample, and checks their answers.
struct Runner<'a> {
    case: &'a Case,
    sample: Sample,
    limit: f64,
}

impl Runner<'_> {
    fn budget(seconds: f64) -> Budget {
        Budget::default().with_timeout(Duration::from_secs_f64(seconds))
    }

    /// Runs a search for the least level.
    fn within(&self, seconds: f64, search: impl Fn(&Budget) -> Option<Level>) -> Run {
        let (level, taken) = timed(|| search(&Runner::budget(seconds)));
        let level = level?;
        let found = Expected::Found {
            depth: level.depth,
            components: level.template.components(),
        };
        assert_eq!(found, self.case.expected, "{}", self.case.name);
        (taken <= seconds).then_some(taken)
    }

    fn paper(&self, encoding: Encoding, play_games: bool) -> Run {
        let mut options = Options::paper();
        options.encoding = encoding;
        options.threads = 1;
        options.play_games = play_games;
        self.within(self.limit, |budget| {
            match mine(&self.sample, &options, budget) {
                Outcome::Found(answer) if answer.minimal => answer.level,
                _ => None,
            }
        })
    }

    fn default(&self) -> Run {
        let mut options = Options::default();
        options.threads = 1;
        let (outcome, taken) = timed(|| mine(&self.sample, &options, &Runner::budget(self.limit)));
        matches!(outcome, Outcome::Found(_)).then_some(taken)
    }

    fn row(&self) -> Row {
        let Runner { sample, limit, .. } = self;
        let options = &Options::paper();
        let kept = self.within(*limit, |budget| {
            algorithm_one(sample, options, budget, Cadical::default).ok()?
        });
        // Only the better of the two counts, so the second need not outlast the first.
        let afresh = self.within(kept.unwrap_or(*limit), |budget| {
            algorithm_one_afresh(sample, options, budget, Cadical::default).ok()?
        });
        let duels = setting("SEARCH_DUELS", true).then(|| Duels {
            paper: Duel {
                theirs: kept,
                ours: self.within(*limit, |budget| {
                    algorithm_one(sample, options, budget, bare_solver).ok()?
                }),
            },
            dag: Duel {
                theirs: self.within(*limit, |budget| {
                    algorithm_one_on_dag(sample, options, budget, Cadical::default).ok()?
                }),
                ours: self.within(*limit, |budget| {
                    algorithm_one_on_dag(sample, options, budget, bare_solver).ok()?
                }),
            },
        });
        Row {
            baseline: afresh.or(kept),
            is_sooner_afresh: afresh.is_some(),
            duels,
            searches: [
                self.paper(Encoding::Dag, false),
                self.paper(Encoding::Auto, false),
                self.paper(Encoding::Auto, true),
                self.default(),
            ],
        }
    }
}

/// Our solver and CaDiCaL, on the same calls.
#[derive(Clone, Copy)]
struct Duel {
    ours: Run,
    theirs: Run,
}

/// On the calls of each tree encoding.
#[derive(Clone, Copy)]
struct Duels {
    paper: Duel,
    dag: Duel,
}

const SEARCHES: [&str; 4] = [
    "`--paper --encoding dag`, without games",
    "`--paper`, without games",
    "`--paper`",
    "the default",
];

struct Row {
    baseline: Run,
    is_sooner_afresh: bool,
    duels: Option<Duels>,
    /// Those of [`SEARCHES`].
    searches: [Run; SEARCHES.len()],
}

impl Row {
    const HEAD: &str = "sample\tbaseline\tdag\ttables\twith games\tdefault\t\
                        paper: cadical\tpaper: ours\tdag: cadical\tdag: ours";

    fn cells(&self) -> String {
        let mut runs = [&[self.baseline], &self.searches[..]].concat();
        if let Some(Duels { paper, dag }) = self.duels {
            runs.extend([paper.theirs, paper.ours, dag.theirs, dag.ours]);
        }
        let cell = |run: Run| run.map_or("limit".to_owned(), |seconds| format!("{seconds:.5}"));
        runs.into_iter().map(cell).collect::<Vec<_>>().join("\t")
    }
}

/// A search that reaches the limit counts as the limit.
fn summarize_searches(rows: &[Row], limit: f64) {
    let baselines: Vec<f64> = rows.iter().filter_map(|row| row.baseline).collect();
    let baseline: f64 = baselines.iter().sum();
    println!(
        "The baseline solves {} of {} samples in {baseline:.1} s, {} of them sooner afresh.",
        baselines.len(),
        rows.len(),
        rows.iter().filter(|row| row.is_sooner_afresh).count()
    );
    heading(
        "search | solved | time on the baseline's | times faster in total | geometric mean | at the least",
    );
    for (search, name) in SEARCHES.iter().enumerate() {
        let common = rows.iter().filter(|row| row.baseline.is_some());
        let times: Vec<f64> = common
            .map(|row| row.searches[search].unwrap_or(limit))
            .collect();
        let total: f64 = times.iter().sum();
        let ratios = baselines
            .iter()
            .zip(&times)
            .map(|(theirs, ours)| theirs / ours);
        println!(
            "| {name} | {} | {total:.2} s | {:.0} | {:.0} | {:.1} |",
            rows.iter()
                .filter(|row| row.searches[search].is_some())
                .count(),
            baseline / total,
            geometric_mean(ratios.clone()),
            ratios.fold(f64::INFINITY, f64::min)
        );
    }
}

/// Our share of CaDiCaL's time, on the runs that both finish and that take it at least so long.
fn share(duels: &[Duel], least_seconds: f64) -> String {
    let mut runs = 0;
    let mut our_total = 0.0;
    let mut their_total = 0.0;
    for duel in duels {
        if let (Some(ours), Some(theirs)) = (duel.ours, duel.theirs)
            && theirs >= least_seconds
        {
            runs += 1;
            our_total += ours;
            their_total += theirs;
        }
    }
    format!(
        "{:.2} ({runs} runs, {their_total:.0} s)",
        our_total / their_total
    )
}

fn summarize_duels(name: &str, duels: &[Duel]) {
    println!(
        "| {name} | {} | {} | {} | {} |",
        duels.iter().filter(|duel| duel.ours.is_none()).count(),
        duels.iter().filter(|duel| duel.theirs.is_none()).count(),
        share(duels, 0.0),
        share(duels, LONG_RUN)
    );
}

fn main() {
    let filter = setting("SEARCH_FILTER", String::new());
    let limit = setting("SEARCH_LIMIT", 30.0);
    let mut cases = support::cases();
    // On the others, Algorithm 1 can only run into the limit.
    cases.retain(|case| {
        case.name.contains(&filter) && case.expected != Expected::Impossible && !case.is_deep()
    });
    let measure = |case: &Case| {
        let sample = case.sample();
        let row = Runner {
            case,
            sample,
            limit,
        }
        .row();
        println!("{}\t{}", case.name, row.cells());
        row
    };
    let jobs = rayon::ThreadPoolBuilder::new().num_threads(setting("SEARCH_JOBS", 1));
    let jobs = jobs.build().expect("the threads start");
    println!("{}", Row::HEAD);
    let rows: Vec<Row> = jobs.install(|| cases.iter().par_bridge().map(measure).collect());

    summarize_searches(&rows, limit);
    let duels: Vec<Duels> = rows.iter().filter_map(|row| row.duels).collect();
    if duels.is_empty() {
        return;
    }
    heading(
        "clauses | ours at the limit | CaDiCaL at the limit | where both finish | where it takes a second",
    );
    let of_paper: Vec<Duel> = duels.iter().map(|own| own.paper).collect();
    let of_dag: Vec<Duel> = duels.iter().map(|own| own.dag).collect();
    summarize_duels("`paper`", &of_paper);
    summarize_duels("`dag`", &of_dag);
}
