//! The exact search against brute force, and the evaluator against the definition.

mod support;

use gr1mine::{
    Budget, Class, Contract, Encoding, Options, Outcome, Sample, Spec, Stop, check, mine,
};
use rand::RngExt;
use std::collections::HashMap;
use support::{oracle, random, sample};

const ENCODINGS: [Encoding; 4] = [
    Encoding::Auto,
    Encoding::Table,
    Encoding::Dag,
    Encoding::Paper,
];

fn exact(
    contract: Contract,
    encoding: Encoding,
    bounds: [usize; 2],
    max_depth: Option<usize>,
) -> Options {
    let mut options = Options::paper();
    (options.contract, options.encoding, options.max_depth) = (contract, encoding, max_depth);
    [options.max_justice, options.max_guarantees] = bounds;
    options
}

/// The level found, after checking that the answer separates, keeps to the contract and needs each
/// of its conjuncts.
fn level(sample: &Sample, options: &Options, budget: &Budget) -> Option<(usize, usize)> {
    let answer = match mine(sample, options, budget) {
        Outcome::Found(answer) => answer,
        Outcome::Stopped { reason, .. } => panic!("stopped by the {reason}"),
        _ => return None,
    };
    let conjuncts = answer.spec.conjuncts();
    assert_eq!(oracle::misses(conjuncts, sample), []);
    for (index, conjunct) in conjuncts.iter().enumerate() {
        let allowed = oracle::literals(
            sample.signals(),
            options.contract,
            conjunct.side,
            conjunct.kind,
        );
        assert!(
            conjunct
                .formula
                .literals()
                .iter()
                .all(|literal| allowed.contains(literal)),
            "{conjunct:?}"
        );
        assert!(conjunct.formula.size() <= answer.level.unwrap().depth);
        assert_ne!(
            oracle::misses(
                &[&conjuncts[..index], &conjuncts[index + 1..]].concat(),
                sample
            ),
            []
        );
    }
    assert!(answer.minimal);
    Some((
        answer.level.unwrap().depth,
        answer.level.unwrap().template.components(),
    ))
}

fn contract(seed: u64) -> Contract {
    [Contract::Split, Contract::Full][seed as usize % 2]
}

#[test]
fn packed_evaluation_is_the_definition() {
    let mut missed = 0;
    for seed in 0..300 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(rng.random_range(0..40), rng.random_range(1..40));
        let spec = random::spec(rng, &signals, Contract::Full, 1, 6);
        let (count, longest) = (rng.random_range(1..200), rng.random_range(1..9));
        let sample = random::sample(rng, &signals, None, count, longest, 0.3);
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
        let (env, sys) = [(1, 1), (2, 1), (1, 2), (0, 2), (2, 0)][seed as usize % 5];
        let (signals, finite) = (
            random::signals(env, sys),
            [0.0, 0.4, 1.0][seed as usize % 3],
        );
        let planted = (seed % 4 != 0).then(|| random::spec(rng, &signals, contract(seed), 1, 3));
        let count = rng.random_range(2..if planted.is_some() { 24 } else { 10 });
        let sample = random::sample(rng, &signals, planted.as_ref(), count, 4, finite);
        let bounds = [rng.random_range(1..=2), rng.random_range(1..=3)];
        let expected = oracle::least_level(&sample, contract(seed), bounds, 3);
        for encoding in ENCODINGS {
            let options = exact(contract(seed), encoding, bounds, Some(3));
            assert_eq!(
                level(&sample, &options, &Budget::default()),
                expected,
                "seed {seed}, {encoding:?}"
            );
        }
        *depths.entry(expected.map(|level| level.0)).or_default() += 1;
    }
    assert!(
        [None, Some(1), Some(2), Some(3)]
            .iter()
            .all(|depth| depths[depth] >= 5),
        "{depths:?}"
    );
}

#[test]
fn the_encodings_agree_with_brute_force_past_64_traces() {
    let mut deeper = 0;
    for seed in 0..30 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(2, 1);
        let planted = random::spec(rng, &signals, contract(seed), 1, 2);
        let count = rng.random_range(65..=128);
        let sample = random::sample(rng, &signals, Some(&planted), count, 4, 0.2);
        let expected = oracle::least_level(&sample, contract(seed), [1, 1], 2);
        for (encoding, on_demand) in ENCODINGS
            .map(|e| (e, true))
            .into_iter()
            .chain([(Encoding::Table, false)])
        {
            let mut options = exact(contract(seed), encoding, [1, 1], Some(2));
            options.tuning.traces_on_demand = on_demand;
            assert_eq!(
                level(&sample, &options, &Budget::default()),
                expected,
                "seed {seed}, {encoding:?}"
            );
        }
        deeper += usize::from(expected.is_some_and(|level| level.0 == 2));
    }
    assert!(deeper >= 10, "{deeper}");
}

#[test]
fn tables_and_trees_agree_where_brute_force_cannot_go() {
    let mut deep = 0;
    for seed in 0..60 {
        let rng = &mut random::seeded(seed);
        let sample = random::sample(rng, &random::signals(2, 1), None, 16, 3, 0.3);
        let [table, dag] = [Encoding::Table, Encoding::Dag].map(|encoding| {
            level(
                &sample,
                &exact(contract(seed), encoding, [1, 1], Some(6)),
                &Budget::default(),
            )
        });
        assert_eq!(table, dag, "seed {seed}");
        deep += usize::from(table.is_some_and(|level| level.0 >= 4));
    }
    assert!(deep >= 10, "{deep}");
}

#[test]
fn impossible_is_said_exactly_when_no_formula_exists() {
    let mut impossible = 0;
    for seed in 0..600 {
        let rng = &mut random::seeded(seed);
        let (env, sys) = [(1, 1), (1, 1), (0, 2), (2, 0), (1, 0)][seed as usize % 5];
        let count = rng.random_range(1..10);
        let sample = random::sample(
            rng,
            &random::signals(env, sys),
            None,
            count,
            4,
            [0.0, 0.4, 1.0][seed as usize % 3],
        );
        match mine(
            &sample,
            &exact(contract(seed), Encoding::Auto, [3, 3], Some(1)),
            &Budget::default(),
        ) {
            Outcome::Impossible(clash) => {
                assert!(!oracle::separable(&sample, contract(seed)), "seed {seed}");
                assert_eq!(
                    clash.full_contract_helps,
                    oracle::separable(&sample, Contract::Full),
                    "seed {seed}"
                );
                // The named positives are enough for the clash.
                let named = clash
                    .positives
                    .iter()
                    .map(|&id| sample.trace(id).clone())
                    .collect();
                let small = Sample::new(
                    sample.signals().clone(),
                    named,
                    sample.traces(Class::Negative).to_vec(),
                );
                assert!(
                    !oracle::separable(&small.unwrap(), contract(seed)),
                    "seed {seed}"
                );
                impossible += 1;
            }
            _ => assert!(oracle::separable(&sample, contract(seed)), "seed {seed}"),
        }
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
    let outcome = mine(
        &sample,
        &exact(Contract::Split, Encoding::Auto, [1, 1], None),
        &Budget::default(),
    );
    assert_eq!(outcome, Outcome::Exhausted { depth: None });
    assert_eq!(
        level(
            &sample,
            &exact(Contract::Split, Encoding::Auto, [1, 2], None),
            &Budget::default()
        ),
        Some((1, 3))
    );
}

#[test]
fn a_sample_without_positives_has_an_answer() {
    let sample = sample("env: a\nsys: b\n---\n1,0;0,1::0\n0,0::end\n");
    assert_eq!(
        level(&sample, &Options::paper(), &Budget::default()),
        oracle::least_level(&sample, Contract::Split, [3, 3], 2)
    );
}

#[test]
fn a_spent_budget_stops_every_encoding() {
    let sample = random::sample(
        &mut random::seeded(1),
        &random::signals(8, 8),
        None,
        60,
        6,
        0.0,
    );
    for encoding in ENCODINGS {
        let outcome = mine(
            &sample,
            &exact(Contract::Full, encoding, [3, 3], None),
            &Budget::default().with_work(300_000),
        );
        assert!(
            matches!(
                outcome,
                Outcome::Stopped {
                    reason: Stop::Work,
                    ..
                }
            ),
            "{encoding:?}: {outcome:?}"
        );
    }
}

#[test]
fn check_names_the_conjunct_and_the_step() {
    let sample = sample("env: a\nsys: b\n0,0;1,0;1,0;0,1::2\n---\n");
    let json = r#"{"env": ["a"], "sys": ["b"], "assume": {}, "guarantee": {"safety": ["!a | X(b)"], "justice": ["b", "a & b"]}}"#;
    let spec: Spec =
        gr1mine::format::json::read(&gr1mine::format::Source::new("spec", json)).unwrap();
    let breaches: Vec<_> = check(&spec, &sample)[0]
        .breaches
        .iter()
        .map(|b| (b.conjunct, b.step))
        .collect();
    assert_eq!(breaches, [(0, 1), (2, 2)]);
}
