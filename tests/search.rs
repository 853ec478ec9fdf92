//! The exact search against brute force, and the evaluator against the definition.

mod support;

use gr1mine::format::{Source, json};
use gr1mine::{Budget, Class, Contract, Encoding, Options, Outcome, Sample, Stop, check, mine};
use rand::RngExt;
use std::collections::HashMap;
use support::brute_force::{self, Level};
use support::random::{self, Traces, contract, in_turn};
use support::{oracle, sample};

const ENCODINGS: [Encoding; 4] = [
    Encoding::Auto,
    Encoding::Table,
    Encoding::Dag,
    Encoding::Paper,
];

/// The paper's question, with one justice conjunct on each side.
fn narrow(contract: Contract, max_depth: Option<usize>) -> Options {
    let mut options = Options::paper();
    options.contract = contract;
    options.max_depth = max_depth;
    options.max_justice = 1;
    options.max_guarantees = 1;
    options
}

/// The level found, after checking that the answer separates, keeps to the contract and needs each
/// of its conjuncts.
fn level(sample: &Sample, options: &Options) -> Option<Level> {
    let answer = match mine(sample, options, &Budget::default()) {
        Outcome::Found(answer) => answer,
        Outcome::Stopped { reason, .. } => panic!("stopped by the {reason}"),
        _ => return None,
    };
    let conjuncts = answer.spec.conjuncts();
    assert_eq!(oracle::misses(conjuncts, sample), []);
    for (position, conjunct) in conjuncts.iter().enumerate() {
        let allowed = oracle::literals(
            sample.signals(),
            options.contract,
            conjunct.side,
            conjunct.kind,
        );
        let read = conjunct.formula.literals();
        assert!(
            read.iter().all(|literal| allowed.contains(literal)),
            "{conjunct:?}"
        );
        assert!(read.len() <= Level::of(&answer).depth);
        assert_ne!(
            oracle::misses(&support::without(conjuncts, position), sample),
            []
        );
    }
    assert!(answer.minimal);
    Some(Level::of(&answer))
}

#[test]
fn packed_evaluation_is_the_definition() {
    let mut missed = 0;
    for seed in 0..300 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(rng.random_range(0..40), rng.random_range(1..40));
        let spec = random::spec(rng, &signals, Contract::Full, 1, 6);
        let traces = Traces {
            count: rng.random_range(1..200),
            longest: rng.random_range(1..9),
            finite: 0.3,
        };
        let sample = random::sample(rng, &signals, None, traces);
        let misses: Vec<_> = check(&spec, &sample)
            .iter()
            .map(|miss| miss.trace)
            .collect();
        assert_eq!(
            misses,
            oracle::misses(spec.conjuncts(), &sample),
            "seed {seed}"
        );
        missed += misses.len();
    }
    assert!(missed > 1000);
}

#[test]
fn every_encoding_finds_the_level_of_brute_force() {
    let mut depths: HashMap<Option<usize>, usize> = HashMap::new();
    for seed in 0..240 {
        let rng = &mut random::seeded(seed);
        let (env, sys) = in_turn(seed, &[(1, 1), (2, 1), (1, 2), (0, 2), (2, 0)]);
        let signals = random::signals(env, sys);
        let planted = (seed % 4 != 0).then(|| random::spec(rng, &signals, contract(seed), 1, 3));
        let count = rng.random_range(2..if planted.is_some() { 24 } else { 10 });
        let traces = Traces {
            count,
            longest: 4,
            finite: in_turn(seed, &[0.0, 0.4, 1.0]),
        };
        let sample = random::sample(rng, &signals, planted.as_ref(), traces);
        let mut options = narrow(contract(seed), Some(3));
        options.max_justice = rng.random_range(1..=2);
        options.max_guarantees = rng.random_range(1..=3);

        let expected = brute_force::least_level(&sample, &options);
        for encoding in ENCODINGS {
            options.encoding = encoding;
            assert_eq!(
                level(&sample, &options),
                expected,
                "seed {seed}, {encoding:?}"
            );
        }
        *depths.entry(expected.map(|level| level.depth)).or_default() += 1;
    }
    for depth in [None, Some(1), Some(2), Some(3)] {
        assert!(depths[&depth] >= 5, "{depths:?}");
    }
}

#[test]
fn the_encodings_agree_with_brute_force_past_64_traces() {
    let mut deeper = 0;
    for seed in 0..30 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(2, 1);
        let planted = random::spec(rng, &signals, contract(seed), 1, 2);
        let traces = Traces {
            count: rng.random_range(65..=128),
            longest: 4,
            finite: 0.2,
        };
        let sample = random::sample(rng, &signals, Some(&planted), traces);
        let mut options = narrow(contract(seed), Some(2));

        let expected = brute_force::least_level(&sample, &options);
        for encoding in ENCODINGS {
            options.encoding = encoding;
            assert_eq!(
                level(&sample, &options),
                expected,
                "seed {seed}, {encoding:?}"
            );
        }
        // With all traces at once, a signature has more than one word.
        options.encoding = Encoding::Table;
        options.tuning.traces_on_demand = false;
        assert_eq!(level(&sample, &options), expected, "seed {seed}");
        deeper += usize::from(expected.is_some_and(|level| level.depth == 2));
    }
    assert!(deeper >= 10, "{deeper}");
}

#[test]
fn tables_and_trees_agree_where_brute_force_cannot_go() {
    let mut deep = 0;
    for seed in 0..60 {
        let traces = Traces {
            count: 16,
            longest: 3,
            finite: 0.3,
        };
        let sample = random::sample(
            &mut random::seeded(seed),
            &random::signals(2, 1),
            None,
            traces,
        );
        let mut options = narrow(contract(seed), Some(6));
        options.encoding = Encoding::Table;
        let by_table = level(&sample, &options);
        options.encoding = Encoding::Dag;
        assert_eq!(by_table, level(&sample, &options), "seed {seed}");
        deep += usize::from(by_table.is_some_and(|level| level.depth >= 4));
    }
    assert!(deep >= 10, "{deep}");
}

#[test]
fn impossible_is_said_exactly_when_no_formula_exists() {
    let mut impossible = 0;
    for seed in 0..600 {
        let sample = random::tiny_sample(seed, 10, 4);
        let outcome = mine(
            &sample,
            &narrow(contract(seed), Some(1)),
            &Budget::default(),
        );
        let is_separable = brute_force::separable(&sample, contract(seed));
        assert_ne!(
            matches!(outcome, Outcome::Impossible(_)),
            is_separable,
            "seed {seed}"
        );
        let Outcome::Impossible(clash) = outcome else {
            continue;
        };
        assert_eq!(
            clash.full_contract_helps,
            brute_force::separable(&sample, Contract::Full),
            "seed {seed}"
        );

        // The named positives are enough for the clash.
        let named = clash.positives.iter().map(|&id| sample.trace(id).clone());
        let negatives = sample.traces(Class::Negative).to_vec();
        let small = Sample::new(sample.signals().clone(), named.collect(), negatives).unwrap();
        assert!(
            !brute_force::separable(&small, contract(seed)),
            "seed {seed}"
        );
        impossible += 1;
    }
    assert!((100..500).contains(&impossible), "{impossible}");
}

#[test]
fn one_word_in_both_classes_is_impossible_however_it_is_unrolled() {
    let sample = sample("env: a\nsys: b\n1,1\n1,0;0,1::0\n---\n1,0;0,1;1,0;0,1;1,0::1\n");
    let Outcome::Impossible(clash) = mine(&sample, &Options::default(), &Budget::default()) else {
        panic!()
    };
    assert!(clash.same_run);
    assert_eq!(sample.describe(clash.positives[0]), "positive test:4");
    assert_eq!(sample.describe(clash.negative), "negative test:6");
}

#[test]
fn too_few_justice_slots_end_the_search_without_a_depth_bound() {
    // Only justice tells these apart, and no one guarantee rejects both negatives.
    let sample = sample("env:\nsys: a\n0;0;1;1::0\n---\n0::0\n0;1::1\n");
    let mut options = narrow(Contract::Split, None);
    assert_eq!(
        mine(&sample, &options, &Budget::default()),
        Outcome::Exhausted { depth: None }
    );
    options.max_guarantees = 2;
    assert_eq!(
        level(&sample, &options),
        Some(Level {
            depth: 1,
            components: 3
        })
    );
}

#[test]
fn a_sample_without_positives_has_an_answer() {
    let sample = sample("env: a\nsys: b\n---\n1,0;0,1::0\n0,0::end\n");
    let mut options = Options::paper();
    options.max_depth = Some(2);
    let expected = brute_force::least_level(&sample, &options);
    assert!(expected.is_some());
    assert_eq!(level(&sample, &options), expected);
}

#[test]
fn a_spent_budget_stops_every_encoding() {
    let traces = Traces {
        count: 60,
        longest: 6,
        finite: 0.0,
    };
    let sample = random::sample(&mut random::seeded(1), &random::signals(8, 8), None, traces);
    let mut options = Options::paper();
    options.contract = Contract::Full;
    for encoding in ENCODINGS {
        options.encoding = encoding;
        match mine(&sample, &options, &Budget::default().with_work(300_000)) {
            Outcome::Stopped { reason, .. } => assert_eq!(reason, Stop::Work),
            other => panic!("{encoding:?}: {other:?}"),
        }
    }
}

#[test]
fn check_names_the_conjunct_and_the_step() {
    let sample = sample("env: a\nsys: b\n0,0;1,0;1,0;0,1::2\n---\n");
    let text = r#"{"env": ["a"], "sys": ["b"], "assume": {},
        "guarantee": {"safety": ["!a | X(b)"], "justice": ["b", "a & b"]}}"#;
    let spec = json::read(&Source::new("spec", text)).unwrap();
    let misses = check(&spec, &sample);
    let breaches: Vec<_> = misses[0]
        .breaches
        .iter()
        .map(|breach| (breach.conjunct, breach.step))
        .collect();
    assert_eq!(breaches, [(0, 1), (2, 2)]);
}
