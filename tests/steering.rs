//! Given conjuncts, tolerated errors and several answers.

mod support;

use gr1mine::{
    Answer, Budget, Class, Conjunct, Contract, Encoding, Kind, Ltl, Options, Outcome,
    Realizability, Recipe, Sample, Side, Spec, Strategy, Style, Trace, TraceId, distinguish,
    equivalent, generate, mine, realizability,
};
use rand::RngExt;
use rand::seq::index;
use std::collections::HashSet;
use support::brute_force::{self, Level};
use support::oracle;
use support::random::{self, Traces};

fn same(one: &Spec, other: &Spec) -> bool {
    equivalent(one, other, &Budget::default()).unwrap()
}

/// The answer, after checking that it misclassifies just the traces that it gives up.
fn found(sample: &Sample, options: &Options) -> Answer {
    let outcome = mine(sample, options, &Budget::default());
    let Outcome::Found(answer) = outcome else {
        panic!("{outcome:?}")
    };
    assert_eq!(
        oracle::misses(answer.spec.conjuncts(), sample),
        answer.given_up
    );
    assert!(answer.given_up.len() <= options.tolerate);
    answer
}

fn reads_no_value_twice(conjunct: &Conjunct) -> bool {
    let literals = conjunct.formula.literals();
    let values: HashSet<_> = literals
        .iter()
        .map(|literal| (literal.signal, literal.next))
        .collect();
    values.len() == literals.len()
}

/// Whether `spec` has 4 to 8 literals, is realizable and not vacuous, and needs each conjunct.
fn is_worth_planting(spec: &Spec) -> bool {
    let conjuncts = spec.conjuncts();
    let is_needed = |position| {
        let others = support::without(conjuncts, position);
        !same(spec, &Spec::new(spec.signals().clone(), others))
    };
    (4..=8).contains(&spec.literals())
        && conjuncts.iter().all(reads_no_value_twice)
        && realizability(spec, &Budget::default()) == Ok(Realizability::Realizable)
        && (0..conjuncts.len()).all(is_needed)
}

/// Specifications that a miner should find, each with its seed.
fn planted() -> impl Iterator<Item = (u64, Spec)> {
    let signals = random::signals(3, 3);
    (0..).filter_map(move |seed| {
        let spec = random::spec(&mut random::seeded(seed), &signals, Contract::Full, 1, 3);
        is_worth_planting(&spec).then_some((seed, spec))
    })
}

/// So many near misses of `spec` in each class.
fn drawn(spec: &Spec, each: usize, seed: u64) -> Sample {
    let mut recipe = Recipe::default();
    recipe.positives = each;
    recipe.negatives = each;
    recipe.style = Style::Dense;
    recipe.seed = seed;
    generate(&Ltl::from(spec), &recipe, &Budget::default()).unwrap()
}

/// `sample` with each trace in the class that `label` gives it, or left out.
fn relabelled(sample: &Sample, label: impl Fn(usize, TraceId) -> Option<Class>) -> Sample {
    let traces_of = |class| -> Vec<Trace> {
        let own = sample
            .ids()
            .enumerate()
            .filter(|&(position, id)| label(position, id) == Some(class));
        own.map(|(_, id)| sample.trace(id).clone()).collect()
    };
    Sample::new(
        sample.signals().clone(),
        traces_of(Class::Positive),
        traces_of(Class::Negative),
    )
    .unwrap()
}

fn guarantees(spec: &Spec) -> Vec<Conjunct> {
    let mut conjuncts = spec.conjuncts().to_vec();
    conjuncts.retain(|conjunct| conjunct.side == Side::Sys);
    conjuncts
}

#[test]
fn tolerating_the_flipped_labels_recovers_the_planted_specification() {
    const TRIALS: usize = 20;
    const EACH: usize = 150;
    let mut options = Options::default();
    options.tolerate = 3;
    let mut missed = Vec::new();
    for (seed, spec) in planted().take(TRIALS) {
        let flipped =
            index::sample(&mut random::seeded(seed), 2 * EACH, options.tolerate).into_vec();
        let clean = drawn(&spec, EACH, seed);
        let noisy = relabelled(&clean, |position, id| {
            let is_positive = (clean.class(id) == Class::Positive) != flipped.contains(&position);
            Some(if is_positive {
                Class::Positive
            } else {
                Class::Negative
            })
        });
        if !same(&found(&noisy, &options).spec, &spec) {
            missed.push(seed);
        }
    }
    assert!(missed.len() <= TRIALS / 10, "seeds {missed:?}");
}

#[test]
fn with_errors_and_given_conjuncts_every_encoding_finds_the_level_of_brute_force() {
    let mut levels = HashSet::new();
    for seed in 0..200 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(random::in_turn(seed, &[1, 2]), 1);
        let traces = Traces {
            count: rng.random_range(4..14),
            longest: 3,
            finite: 0.2,
        };
        let sample = random::sample(rng, &signals, None, traces);
        let mut options = Options::paper();
        options.max_depth = Some(2);
        options.max_justice = 1;
        options.max_guarantees = 2;
        options.tolerate = random::in_turn(seed, &[0, 1, 2]);
        if seed % 4 < 2 {
            options.given = random::spec(rng, &signals, Contract::Full, 1, 4)
                .conjuncts()
                .to_vec();
            options.given.retain(|conjunct| conjunct.formula.size() > 2);
        }
        // Given conjuncts that are enough make an answer with no level.
        if !options.given.is_empty()
            && oracle::misses(&options.given, &sample).len() <= options.tolerate
        {
            continue;
        }
        let expected = brute_force::least_level(&sample, &options);
        for encoding in [Encoding::Table, Encoding::Dag, Encoding::Paper] {
            options.encoding = encoding;
            let level = match mine(&sample, &options, &Budget::default()) {
                Outcome::Found(_) => Some(Level::of(&found(&sample, &options))),
                _ => None,
            };
            assert_eq!(level, expected, "seed {seed}, {encoding:?}");
        }
        levels.insert(expected);
    }
    assert!(levels.len() > 6, "{levels:?}");
}

#[test]
fn impossible_under_tolerance_means_that_no_choice_of_traces_helps() {
    let mut options = Options::default();
    options.tolerate = 1;
    options.strategy = Strategy::Cover;
    let mut impossible = 0;
    for seed in 0..150 {
        let traces = Traces {
            count: 12,
            longest: 3,
            finite: 0.2,
        };
        let sample = random::sample(
            &mut random::seeded(seed),
            &random::signals(1, 1),
            None,
            traces,
        );
        let without = |gone| relabelled(&sample, |_, id| (id != gone).then(|| sample.class(id)));
        if sample
            .ids()
            .any(|id| brute_force::separable(&without(id), Contract::Full))
        {
            found(&sample, &options);
        } else {
            let outcome = mine(&sample, &options, &Budget::default());
            assert!(matches!(outcome, Outcome::Impossible(_)), "seed {seed}");
            impossible += 1;
        }
    }
    assert!((10..140).contains(&impossible), "{impossible}");
}

#[test]
fn given_the_guarantees_each_strategy_mines_the_assumptions() {
    let has_assumptions = |spec: &Spec| spec.conjuncts()[0].side == Side::Env;
    for (seed, spec) in planted().filter(|(_, spec)| has_assumptions(spec)).take(10) {
        let sample = drawn(&spec, 100, seed);
        for strategy in [Strategy::Exact, Strategy::Cover] {
            let mut options = Options::default();
            options.strategy = strategy;
            options.given = guarantees(&spec);
            let mined = found(&sample, &options).spec;
            assert_eq!(
                guarantees(&mined),
                options.given,
                "seed {seed}, {strategy:?}"
            );
            assert!(has_assumptions(&mined));
        }
    }
}

/// Finds a lasso between the two, and has the oracle confirm it.
fn assert_differ(one: &Spec, other: &Spec) {
    let difference = distinguish(&one.into(), &other.into(), 8, &Budget::default());
    let (lasso, one_accepts) = difference.unwrap().unwrap();
    assert_eq!(oracle::accepts(one.conjuncts(), &lasso), one_accepts);
    assert_eq!(oracle::accepts(other.conjuncts(), &lasso), !one_accepts);
}

#[test]
fn several_answers_differ_in_meaning_and_come_best_first() {
    let mut lacking = 0;
    for (seed, spec) in planted().take(8) {
        let sample = drawn(&spec, 4, seed);
        for strategy in [Strategy::Exact, Strategy::Cover] {
            let mut options = Options::default();
            options.strategy = strategy;
            options.count = 3;
            let best = found(&sample, &options);
            let answers: Vec<&Answer> = std::iter::once(&best).chain(&best.others).collect();
            assert!(
                (2..=3).contains(&answers.len()),
                "seed {seed}, {strategy:?}"
            );
            lacking += options.count - answers.len();

            assert!(answers.is_sorted_by_key(|answer| answer.realizability));
            // A cover goes by evidence, which in so small a sample does not show.
            if strategy == Strategy::Exact {
                assert!(
                    answers
                        .is_sorted_by_key(|answer| (answer.realizability, answer.spec.literals()))
                );
            }
            for (rank, answer) in answers.iter().enumerate() {
                assert_eq!(oracle::misses(answer.spec.conjuncts(), &sample), []);
                for better in &answers[..rank] {
                    assert_differ(&better.spec, &answer.spec);
                }
            }
        }
    }
    assert!(lacking <= 2, "{lacking}");
}

#[test]
fn the_proof_of_equivalence_and_the_search_for_a_lasso_agree_with_brute_force() {
    const LENGTH: usize = 5;
    let lassos = brute_force::lassos(2, LENGTH);
    let mut equal = 0;
    for seed in 0..600 {
        let rng = &mut random::seeded(seed);
        let whole = random::spec(rng, &random::signals(1, 1), Contract::Full, 1, 3);
        let mut kept = whole.conjuncts().to_vec();
        kept.retain(|_| rng.random_bool(0.7));
        let part = Spec::new(whole.signals().clone(), kept);
        let agree_on = |lasso| {
            oracle::accepts(whole.conjuncts(), lasso) == oracle::accepts(part.conjuncts(), lasso)
        };
        let agree = lassos.iter().all(agree_on);

        assert_eq!(same(&whole, &part), agree, "seed {seed}");
        let lasso = distinguish(
            &(&whole).into(),
            &(&part).into(),
            LENGTH,
            &Budget::default(),
        );
        assert_eq!(lasso.unwrap().is_none(), agree, "seed {seed}");
        equal += usize::from(agree && whole != part);
    }
    assert!((50..400).contains(&equal), "{equal}");
}

fn shortest_lasso_between(one: &Spec, other: &Spec) -> Trace {
    let of_length = |steps| distinguish(&one.into(), &other.into(), steps, &Budget::default());
    (1..).find_map(|steps| of_length(steps).unwrap()).unwrap().0
}

#[test]
fn labelling_the_lassos_that_tell_answers_apart_ends_at_the_planted_specification() {
    let has_justice = |spec: &Spec| {
        spec.conjuncts()
            .iter()
            .any(|conjunct| conjunct.kind == Kind::Justice)
    };
    let mut options = Options::default();
    options.count = 2;
    for (seed, spec) in planted().filter(|(_, spec)| has_justice(spec)).take(3) {
        let first = drawn(&spec, 5, seed);
        let mut positives = first.traces(Class::Positive).to_vec();
        let mut negatives = first.traces(Class::Negative).to_vec();
        for round in 1.. {
            let sample = Sample::new(spec.signals().clone(), positives.clone(), negatives.clone());
            let best = found(&sample.unwrap(), &options);
            if same(&best.spec, &spec) {
                break;
            }
            assert!(round < 100, "seed {seed}");
            let lasso = shortest_lasso_between(&best.spec, &best.others[0].spec);
            if oracle::accepts(spec.conjuncts(), &lasso) {
                positives.push(lasso);
            } else {
                negatives.push(lasso);
            }
        }
    }
}
