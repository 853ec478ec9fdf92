//! Our solver against CaDiCaL and batsat, on identical streams of calls.
//!
//! `cargo bench --features cadical --bench solver` has three parts:
//! - `streams`: Algorithm 1 on the paper's encoding of each sample, as plain clauses, scopes and
//!   calls;
//! - `templates`: single templates of that encoding as one-shot CNF, as `gr1mine sat` would get
//!   them;
//! - `criterion`: a few short streams, measured many times.
//!
//! | variable | meaning | default |
//! |---|---|---|
//! | `SOLVER_PARTS` | the parts to run, separated by commas | all |
//! | `SOLVER_FILTER` | only samples whose name contains this | |
//! | `SOLVER_EVERY` | only every n-th of those | 1 |
//! | `SOLVER_LIMIT` | seconds per solver and stream; a template gets half | 2 |
//!
//! A run that reaches the limit counts as the limit. The summary says how many did, and repeats the
//! ratios without them.

#[allow(dead_code, reason = "the other benchmarks use the rest")]
#[path = "support/peers.rs"]
mod peers;
mod support;

use std::cell::RefCell;
use std::time::{Duration, Instant};

use criterion::Criterion;
use gr1mine::internals::algorithm_one;
use gr1mine::solver::{Backend, Budget, Lit, Solver, Stop, Var, Verdict};
use gr1mine::{Options, Sample};
use peers::{Batsat, Cadical};
use support::{Case, Expected, geometric_mean, setting};

/// Where CaDiCaL takes less, the run says more about start-up than about search.
const SIGNIFICANT: f64 = 0.05;
/// The deepest single templates. At depth 5 one has millions of clauses, and most runs reach the
/// limit.
const TEMPLATE_DEPTH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Call {
    NewLit,
    /// With this many literals.
    Clause(u32),
    Push,
    Pop,
    Solve,
}

/// The calls of one depth. The encoding makes no assumptions but through its scopes.
#[derive(Default)]
struct Stream {
    calls: Vec<Call>,
    lits: Vec<Lit>,
    vars: usize,
}

impl Stream {
    /// Makes the calls on `solver` up to the first that is not refuted. Returns how many were, and
    /// the last verdict.
    fn replay(&self, mut solver: impl Backend, budget: &Budget) -> (usize, Verdict) {
        let mut vars = Vec::new();
        let mut clause = Vec::new();
        let mut rest = &self.lits[..];
        let mut refuted = 0;
        for &call in &self.calls {
            match call {
                Call::NewLit => vars.push(solver.new_lit().var()),
                Call::Clause(len) => {
                    let lits = rest
                        .split_off(..len as usize)
                        .expect("each clause has its literals");
                    clause.clear();
                    clause.extend(
                        lits.iter()
                            .map(|lit| vars[lit.var().index()].lit(lit.is_positive())),
                    );
                    solver.add_clause(&clause);
                }
                Call::Push => solver.push(),
                Call::Pop => solver.pop(),
                Call::Solve => match solver.solve(&[], budget) {
                    Verdict::Unsat => refuted += 1,
                    verdict => return (refuted, verdict),
                },
            }
        }
        (refuted, Verdict::Unsat)
    }

    /// The clauses outside all scopes and those of the scope numbered `template`, then one call.
    fn one_shot(&self, template: usize) -> Stream {
        let mut single = Stream::default();
        let mut rest = &self.lits[..];
        let mut scopes = 0;
        let mut wanted = true;
        for &call in &self.calls {
            match call {
                Call::NewLit => _ = single.new_lit(),
                Call::Clause(len) => {
                    let lits = rest
                        .split_off(..len as usize)
                        .expect("each clause has its literals");
                    if wanted {
                        single.add_clause(lits);
                    }
                }
                Call::Push => {
                    wanted = scopes == template;
                    scopes += 1;
                }
                Call::Pop => wanted = true,
                Call::Solve => {}
            }
        }
        single.calls.push(Call::Solve);
        single
    }

    /// Records every template of one depth. No solver has a say in this.
    fn record(sample: &Sample, depth: usize) -> Stream {
        let mut options = Options::paper();
        options.max_depth = Some(depth);
        let stream = RefCell::new(Stream::default());
        let recorder = || {
            stream.take();
            Recorder(&stream)
        };
        algorithm_one(sample, &options, &Budget::default(), recorder)
            .expect("the budget has no limits");
        stream.into_inner()
    }

    fn new_lit(&mut self) -> Lit {
        self.calls.push(Call::NewLit);
        self.vars += 1;
        Var::from_index(self.vars - 1).lit(true)
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.calls.push(Call::Clause(lits.len() as u32));
        self.lits.extend(lits);
    }
}

/// Writes down the calls it gets, one-hot groups as clauses and without hints, and refutes
/// everything.
struct Recorder<'a>(&'a RefCell<Stream>);

impl Backend for Recorder<'_> {
    fn new_lit(&mut self) -> Lit {
        self.0.borrow_mut().new_lit()
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.0.borrow_mut().add_clause(lits);
    }

    fn push(&mut self) {
        self.0.borrow_mut().calls.push(Call::Push);
    }

    fn pop(&mut self) {
        self.0.borrow_mut().calls.push(Call::Pop);
    }

    fn solve(&mut self, assumptions: &[Lit], _: &Budget) -> Verdict {
        assert!(assumptions.is_empty());
        self.0.borrow_mut().calls.push(Call::Solve);
        Verdict::Unsat
    }

    fn value(&self, _: Lit) -> bool {
        unreachable!("there is never a model")
    }

    fn core(&self) -> &[Lit] {
        &[]
    }
}

type Replay = fn(&Stream, &Budget) -> (usize, Verdict);

const OURS: (&str, Replay) = ("ours", |stream, budget| {
    stream.replay(Solver::default(), budget)
});
const CADICAL: (&str, Replay) = ("cadical", |stream, budget| {
    stream.replay(Cadical::default(), budget)
});
const CADICAL_ILB: (&str, Replay) = ("cadical-ilb", |stream, budget| {
    stream.replay(Cadical::reusing_trail(), budget)
});
const BATSAT: (&str, Replay) = ("batsat", |stream, budget| {
    stream.replay(Batsat::default(), budget)
});

/// How far one solver has got on one sample or template.
#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    refuted: usize,
    verdict: Verdict,
}

impl Run {
    const START: Run = Run {
        seconds: 0.0,
        refuted: 0,
        verdict: Verdict::Unsat,
    };

    /// Goes on with `stream`, unless the run has found a model or reached the limit.
    fn extend(&mut self, replay: Replay, stream: &Stream, limit: f64) {
        if self.verdict == Verdict::Unsat {
            let start = Instant::now();
            let budget =
                Budget::default().with_timeout(Duration::from_secs_f64(limit - self.seconds));
            let (refuted, verdict) = replay(stream, &budget);
            *self = Run {
                seconds: self.seconds + start.elapsed().as_secs_f64(),
                refuted: self.refuted + refuted,
                verdict,
            };
            if self.timed_out() || self.seconds >= limit {
                self.seconds = limit;
                self.verdict = Verdict::Stopped(Stop::Time);
            }
        }
    }

    fn timed_out(self) -> bool {
        matches!(self.verdict, Verdict::Stopped(_))
    }
}

/// Checks that no solver refuted a call that another satisfied, and prints the times.
fn report(name: &str, runs: &[Run]) {
    for found in runs.iter().filter(|run| run.verdict == Verdict::Sat) {
        assert!(
            runs.iter().all(|run| run.refuted <= found.refuted),
            "the solvers disagree on {name}"
        );
    }
    let cell = |run: &Run| {
        format!(
            "{}{:.3}",
            if run.timed_out() { ">" } else { "" },
            run.seconds
        )
    };
    println!(
        "{}  {name}",
        runs.iter()
            .map(|run| format!("{:>12}", cell(run)))
            .collect::<String>()
    );
}

/// Our run and a peer's, on the same calls.
#[derive(Clone, Copy)]
struct Duel {
    ours: Run,
    theirs: Run,
}

fn summarize(title: &str, duels: &[Duel]) {
    println!(
        "{title}: {} runs; at the limit: ours {}, theirs {}",
        duels.len(),
        duels.iter().filter(|duel| duel.ours.timed_out()).count(),
        duels.iter().filter(|duel| duel.theirs.timed_out()).count()
    );
    let mut finished = duels.to_vec();
    finished.retain(|duel| !duel.ours.timed_out() && !duel.theirs.timed_out());
    print_ratios("all", duels);
    print_ratios("both finished", &finished);
}

fn print_ratios(label: &str, duels: &[Duel]) {
    if duels.is_empty() {
        return;
    }
    let ours: f64 = duels.iter().map(|duel| duel.ours.seconds).sum();
    let theirs: f64 = duels.iter().map(|duel| duel.theirs.seconds).sum();
    let mean = geometric_mean(
        duels
            .iter()
            .map(|duel| duel.ours.seconds / duel.theirs.seconds),
    );
    println!(
        "  {label} ({}): {ours:.2} s / {theirs:.2} s = {:.3} in total, geometric mean {mean:.3}",
        duels.len(),
        ours / theirs
    );
}

fn streams(cases: &[Case], limit: f64) {
    let solvers = [OURS, CADICAL, CADICAL_ILB, BATSAT];
    println!(
        "{}  seconds per stream",
        solvers.map(|(name, _)| format!("{name:>12}")).concat()
    );
    let mut against_cadical = Vec::new();
    let mut against_batsat = Vec::new();
    let mut quick = Vec::new();
    for case in cases {
        let sample = case.sample();
        let mut runs = [Run::START; 4];
        for depth in 1.. {
            let stream = Stream::record(&sample, depth);
            for (run, (_, replay)) in runs.iter_mut().zip(solvers) {
                run.extend(replay, &stream, limit);
            }
            if runs.iter().all(|run| run.verdict != Verdict::Unsat) {
                break;
            }
        }
        report(&case.name, &runs);
        let [ours, plain, reusing, batsat] = runs;
        let theirs = if plain.seconds <= reusing.seconds {
            plain
        } else {
            reusing
        };
        if theirs.seconds >= SIGNIFICANT {
            against_cadical.push(Duel { ours, theirs });
            against_batsat.push(Duel {
                ours,
                theirs: batsat,
            });
        } else {
            quick.push(Duel { ours, theirs });
        }
    }
    summarize(
        "Against the better CaDiCaL, where it needs 0.05 s or more",
        &against_cadical,
    );
    summarize("Against batsat, on the same samples", &against_batsat);
    summarize("Against the better CaDiCaL, on the other samples", &quick);
}

/// One template of each sample, at the depth of its answer. The samples take turns at the
/// templates, so that small and large, satisfiable and refuted ones all occur.
fn templates(cases: &[Case], limit: f64) {
    println!("{:>12}{:>12}  seconds per template", OURS.0, CADICAL.0);
    let mut duels = Vec::new();
    for (turn, case) in cases.iter().enumerate() {
        let depth = match case.expected {
            Expected::Found { depth, .. } => depth.min(TEMPLATE_DEPTH),
            _ => TEMPLATE_DEPTH,
        };
        let stream = Stream::record(&case.sample(), depth);
        let templates = stream.calls.iter().filter(|&&call| call == Call::Solve);
        let template = turn % templates.count();
        let single = stream.one_shot(template);
        let mut ours = Run::START;
        let mut theirs = Run::START;
        ours.extend(OURS.1, &single, limit);
        theirs.extend(CADICAL.1, &single, limit);
        let name = format!(
            "{} depth {depth} template {template} {:?}",
            case.name, ours.verdict
        );
        report(&name, &[ours, theirs]);
        duels.push(Duel { ours, theirs });
    }
    summarize("Single templates against CaDiCaL", &duels);
}

/// The depth-1 streams of a few samples.
fn short_streams(cases: &[Case]) {
    let criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200));
    let mut criterion = criterion
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for case in cases.iter().step_by(cases.len().div_ceil(3).max(1)) {
        let stream = Stream::record(&case.sample(), 1);
        let mut group = criterion.benchmark_group(&case.name);
        for (name, replay) in [OURS, CADICAL, CADICAL_ILB, BATSAT] {
            group.bench_function(name, |bencher| {
                bencher.iter(|| replay(&stream, &Budget::default()))
            });
        }
    }
    criterion.final_summary();
}

fn main() {
    let filter = setting("SOLVER_FILTER", String::new());
    let limit = setting("SOLVER_LIMIT", 2.0);
    // Algorithm 1 never ends on a sample that nothing separates.
    let wanted = |case: &Case| case.expected != Expected::Impossible && case.name.contains(&filter);
    let cases: Vec<_> = support::cases()
        .into_iter()
        .filter(wanted)
        .step_by(setting("SOLVER_EVERY", 1))
        .collect();
    for part in setting("SOLVER_PARTS", "streams,templates,criterion".to_owned()).split(',') {
        match part {
            "streams" => streams(&cases, limit),
            "templates" => templates(&cases, limit / 2.0),
            "criterion" => short_streams(&cases),
            _ => panic!("there is no part called {part}"),
        }
    }
}
