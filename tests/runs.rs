//! Walks and the comparison of rules, against a search of the explicit state graph.

mod support;

use gr1mine::format::{Document, Source, Split};
use gr1mine::{
    Budget, Class, Conjunct, Contract, Ending, Formula, Kind, Literal, Ltl, Recipe, Side, Signal,
    Signals, Spec, Stop, Style, Trace, compare_rules, generate, walk,
};
use rand::RngExt;
use std::collections::HashMap;
use support::{bit, oracle, random};

const WIDTH: usize = 3;
/// A state is a number with one bit for each signal.
const STATES: usize = 1 << WIDTH;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Step {
    from: usize,
    to: usize,
}

impl Step {
    fn all() -> impl Iterator<Item = Step> {
        (0..STATES * STATES).map(|number| Step {
            from: number / STATES,
            to: number % STATES,
        })
    }

    fn meets(self, formula: &Formula) -> bool {
        formula.eval(&|literal| {
            let state = if literal.next { self.to } else { self.from };
            (state >> literal.signal.index() & 1 == 1) == literal.positive
        })
    }

    fn meets_all(self, conjuncts: &[Conjunct], kind: Kind) -> bool {
        conjuncts
            .iter()
            .filter(|conjunct| conjunct.kind == kind)
            .all(|conjunct| self.meets(&conjunct.formula))
    }
}

/// Whether a path of `steps`, perhaps of none, leads from one state to another.
fn paths(steps: &[Step]) -> [[bool; STATES]; STATES] {
    let mut leads = std::array::from_fn(|from| std::array::from_fn(|to| from == to));
    for _ in 0..STATES {
        for row in &mut leads {
            for step in steps {
                row[step.to] |= row[step.from];
            }
        }
    }
    leads
}

/// The states whose strongly connected component of `steps` has a cycle, and a step for each goal.
fn on_fair_cycles(steps: &[Step], conjuncts: &[Conjunct]) -> Vec<usize> {
    let leads = paths(steps);
    let mut states = Vec::new();
    for (state, onward) in leads.iter().enumerate() {
        let inner: Vec<&Step> = steps
            .iter()
            .filter(|step| onward[step.from] && leads[step.to][state])
            .collect();
        let mut goals = conjuncts
            .iter()
            .filter(|conjunct| conjunct.kind == Kind::Justice);
        if !inner.is_empty() && goals.all(|goal| inner.iter().any(|step| step.meets(&goal.formula)))
        {
            states.push(state);
        }
    }
    states
}

/// The steps of the infinite runs that keep some conjuncts.
struct Graph {
    conjuncts: Vec<Conjunct>,
    first: Vec<Step>,
    later: Vec<Step>,
}

impl Graph {
    fn new(conjuncts: &[Conjunct]) -> Graph {
        let mut steps: Vec<Step> = Step::all()
            .filter(|step| step.meets_all(conjuncts, Kind::Safety))
            .collect();
        let leads = paths(&steps);
        let cycles = on_fair_cycles(&steps, conjuncts);
        steps.retain(|step| cycles.iter().any(|&state| leads[step.to][state]));
        let first: Vec<Step> = steps
            .iter()
            .copied()
            .filter(|step| step.meets_all(conjuncts, Kind::Init))
            .collect();
        steps.retain(|step| first.iter().any(|start| leads[start.to][step.from]));
        Graph {
            conjuncts: conjuncts.to_vec(),
            first,
            later: steps,
        }
    }

    fn has_run(&self) -> bool {
        !self.first.is_empty()
    }

    fn implies(&self, claim: &Conjunct) -> bool {
        match claim.kind {
            Kind::Init => self.first.iter().all(|step| step.meets(&claim.formula)),
            Kind::Safety => self
                .first
                .iter()
                .chain(&self.later)
                .all(|step| step.meets(&claim.formula)),
            Kind::Justice => {
                let avoiding: Vec<Step> = self
                    .later
                    .iter()
                    .copied()
                    .filter(|s| !s.meets(&claim.formula))
                    .collect();
                on_fair_cycles(&avoiding, &self.conjuncts).is_empty()
            }
        }
    }
}

/// A specification in which, as in slugs and in LTL, a conjunct of any kind may now and then read
/// the next step.
fn random_spec(rng: &mut random::Random) -> Spec {
    let signals = random::signals(1, WIDTH - 1);
    let mut conjuncts = random::spec(rng, &signals, Contract::Full, 1, 4)
        .conjuncts()
        .to_vec();
    let literals = oracle::literals(&signals, Contract::Full, Side::Sys, Kind::Safety);
    for kind in Kind::ALL {
        if rng.random_bool(0.4) {
            conjuncts.push(Conjunct {
                side: Side::Sys,
                kind,
                formula: random::formula(rng, &literals, 3),
            });
        }
    }
    Spec::new(signals, conjuncts)
}

fn recipe(positives: usize, length: usize, seed: u64) -> Recipe {
    let mut recipe = Recipe::default();
    recipe.style = Style::Walk;
    recipe.positives = positives;
    recipe.length = length;
    recipe.seed = seed;
    recipe
}

fn state(trace: &Trace, step: usize) -> usize {
    (0..WIDTH)
        .map(|signal| usize::from(bit(trace, step, signal)) << signal)
        .sum()
}

/// Asserts that `drawn` has only states of `allowed`, and each about equally often.
#[track_caller]
fn assert_uniform(drawn: &[usize], mut allowed: Vec<usize>) {
    /// In standard deviations. Chance passes it less than once in a million counts.
    const TOLERANCE: f64 = 5.0;
    allowed.dedup();
    assert!(
        drawn.iter().all(|state| allowed.contains(state)),
        "{drawn:?} is not within {allowed:?}"
    );
    let expected = drawn.len() as f64 / allowed.len() as f64;
    for state in allowed {
        let count = drawn.iter().filter(|&&own| own == state).count() as f64;
        assert!(
            (count - expected).abs() <= TOLERANCE * expected.sqrt() + 1.0,
            "{count} in place of {expected}"
        );
    }
}

fn successors(steps: &[Step], from: usize) -> Vec<usize> {
    steps
        .iter()
        .filter(|step| step.from == from)
        .map(|step| step.to)
        .collect()
}

#[test]
fn each_step_of_a_walk_is_uniform_among_those_with_a_fair_future() {
    const LENGTH: usize = 5;
    let mut without_run = 0;
    for seed in 0..150 {
        let spec = random_spec(&mut random::seeded(seed));
        let graph = Graph::new(spec.conjuncts());
        let sample = walk(&spec, &recipe(3000, LENGTH, seed), &Budget::default()).unwrap();
        assert_eq!(sample.is_some(), graph.has_run(), "seed {seed}");
        let Some(sample) = sample else {
            without_run += 1;
            continue;
        };
        let mut starts = Vec::new();
        let mut after_first: HashMap<usize, Vec<usize>> = HashMap::new();
        let mut after_later: HashMap<usize, Vec<usize>> = HashMap::new();
        for run in sample.traces(Class::Positive) {
            assert_eq!((run.steps(), run.ending()), (LENGTH, Ending::Finite));
            assert!(
                spec.conjuncts().iter().all(|c| oracle::holds(c, run)),
                "seed {seed}"
            );
            starts.push(state(run, 0));
            for step in 1..LENGTH {
                let drawn = if step == 1 {
                    &mut after_first
                } else {
                    &mut after_later
                };
                drawn
                    .entry(state(run, step - 1))
                    .or_default()
                    .push(state(run, step));
            }
        }
        assert_uniform(&starts, graph.first.iter().map(|step| step.from).collect());
        for (from, drawn) in after_first {
            assert_uniform(&drawn, successors(&graph.first, from));
        }
        for (from, drawn) in after_later {
            assert_uniform(&drawn, successors(&graph.later, from));
        }
    }
    assert!((10..100).contains(&without_run), "{without_run}");
}

#[test]
fn walks_are_drawn_where_model_counts_pass_the_range_of_a_float() {
    const FIXED: usize = 1500;
    let literal = |signal, positive| {
        Formula::Lit(Literal {
            next: false,
            signal: Signal::new(signal),
            positive,
        })
    };
    // Every other signal equals the first, which is free.
    let mut conjuncts = Vec::new();
    for signal in 1..=FIXED {
        for value in [false, true] {
            let formula = Formula::or([literal(signal - 1, value), literal(signal, !value)]);
            conjuncts.push(Conjunct {
                side: Side::Sys,
                kind: Kind::Init,
                formula,
            });
        }
    }
    let spec = Spec::new(random::signals(1, FIXED), conjuncts);
    let sample = walk(&spec, &recipe(200, 1, 0), &Budget::default())
        .unwrap()
        .unwrap();
    let runs = sample.traces(Class::Positive);
    assert!(
        runs.iter()
            .all(|run| (1..=FIXED).all(|signal| bit(run, 0, signal) == bit(run, 0, 0)))
    );
    assert_uniform(
        &runs
            .iter()
            .map(|run| usize::from(bit(run, 0, 0)))
            .collect::<Vec<_>>(),
        vec![0, 1],
    );
}

fn ltl(text: &str) -> Ltl {
    Document::read(&Source::new("test.ltl", text), &Split::default())
        .unwrap()
        .ltl()
        .clone()
}

#[test]
fn generate_draws_walks_by_seed_and_within_its_budget() {
    let response = ltl("G(a -> X b)");
    let draw = |ltl: &Ltl, seed| generate(ltl, &recipe(4, 30, seed), &Budget::default()).unwrap();
    assert_eq!(draw(&response, 1).traces(Class::Positive).len(), 4);
    assert_eq!(draw(&response, 1).ids().len(), 4);
    assert_eq!(draw(&response, 1), draw(&response, 1));
    assert_ne!(draw(&response, 1), draw(&response, 2));
    assert_eq!(draw(&ltl("a U b"), 1).ids().len(), 0);
    assert_eq!(draw(&ltl("G a & G F !a"), 1).ids().len(), 0);

    let long = recipe(1, 1_000_000, 0);
    assert_eq!(
        generate(&response, &long, &Budget::default().with_work(100_000)),
        Err(Stop::Work)
    );
    assert_eq!(
        generate(&response, &long, &Budget::default().with_memory(100_000)),
        Err(Stop::Memory)
    );
}

/// The graphs of the premises that a comparison of `a` with `b` uses.
struct Premises {
    all_of_a: Graph,
    all_of_b: Graph,
    /// `b` and the assumptions of `a`.
    assumed_b: Graph,
    /// The guarantees of `b` that follow from `a`, and the assumptions of `a`.
    true_rules: Graph,
}

impl Premises {
    fn new(a: &Spec, b: &Spec) -> Self {
        let all_of_a = Graph::new(a.conjuncts());
        let mut assumptions = a.conjuncts().to_vec();
        assumptions.retain(|conjunct| conjunct.side == Side::Env);
        let mut true_rules = b.conjuncts().to_vec();
        true_rules.retain(|conjunct| conjunct.side == Side::Sys && all_of_a.implies(conjunct));
        Premises {
            all_of_a,
            all_of_b: Graph::new(b.conjuncts()),
            assumed_b: Graph::new(&[&assumptions, b.conjuncts()].concat()),
            true_rules: Graph::new(&[assumptions, true_rules].concat()),
        }
    }
}

#[test]
fn rules_follow_exactly_where_the_state_graph_says_so() {
    // The same names in another order, so that they have to be matched.
    let reordered = Signals::new(["o1"], ["i0", "o0"]).unwrap();
    let mut seen = HashMap::new();
    for seed in 0..1500 {
        println!("seed {seed}");
        let rng = &mut random::seeded(seed);
        let a = random_spec(rng);
        let mut of_b = random_spec(rng).conjuncts().to_vec();
        let shared = a.conjuncts().iter().filter(|_| rng.random_bool(0.2));
        of_b.extend(shared.cloned());
        let b = Spec::new(a.signals().clone(), of_b);
        let comparison =
            compare_rules(&a, &b.over(&reordered).unwrap(), &Budget::default()).unwrap();

        let Premises {
            all_of_a,
            all_of_b,
            assumed_b,
            true_rules,
        } = Premises::new(&a, &b);
        assert_eq!(comparison.a_has_run, all_of_a.has_run());
        assert_eq!(comparison.b_has_run, all_of_b.has_run());
        assert_eq!(comparison.b_has_assumed_run, assumed_b.has_run());
        assert_eq!(comparison.true_rules_have_run, true_rules.has_run());

        assert_eq!(comparison.a.len(), a.conjuncts().len());
        assert_eq!(comparison.b.len(), b.conjuncts().len());
        for (conjunct, verdict) in b.conjuncts().iter().zip(&comparison.b) {
            assert_eq!(verdict.follows, all_of_a.implies(conjunct));
            assert_eq!(verdict.recovered, None);
        }
        for (conjunct, verdict) in a.conjuncts().iter().zip(&comparison.a) {
            let expected = match conjunct.side {
                Side::Env => (all_of_b.implies(conjunct), None),
                Side::Sys => (
                    assumed_b.implies(conjunct),
                    Some(true_rules.implies(conjunct)),
                ),
            };
            assert_eq!((verdict.follows, verdict.recovered), expected);
            if assumed_b.has_run() {
                *seen.entry((conjunct.kind, expected)).or_insert(0) += 1;
            }
        }
    }
    // Each kind has met both verdicts of an assumption, and the three of a guarantee.
    assert!(
        seen.len() == 3 * 5 && seen.values().all(|&count| count >= 10),
        "{seen:?}"
    );
}
