//! Given conjuncts, tolerated errors and several answers.

mod support;

use gr1mine::format::text;
use gr1mine::{
    Answer, Budget, Class, Conjunct, Contract, Encoding, Kind, Ltl, Options, Outcome,
    Realizability, Recipe, Sample, Side, Spec, Strategy, Style, Trace, distinguish, equivalent,
    generate, mine, realizability,
};
use rand::RngExt;
use rand::seq::index;
use support::{oracle, random};

fn same(a: &Spec, b: &Spec) -> bool {
    equivalent(a, b, &Budget::default()).unwrap()
}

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

/// Seeded specifications of 4 to 8 literals that are realizable, not vacuous, and need each of
/// their literals.
fn planted() -> impl Iterator<Item = (u64, Spec)> {
    let spec = |seed| {
        (
            seed,
            random::spec(
                &mut random::seeded(seed),
                &random::signals(3, 3),
                Contract::Full,
                1,
                3,
            ),
        )
    };
    (0..).map(spec).filter(|(_, spec)| {
        let signals = |c: &Conjunct| {
            c.formula
                .literals()
                .iter()
                .map(|l| (l.signal, l.next))
                .collect::<std::collections::HashSet<_>>()
                .len()
        };
        let without = |at| {
            Spec::new(
                spec.signals().clone(),
                [&spec.conjuncts()[..at], &spec.conjuncts()[at + 1..]].concat(),
            )
        };
        (4..=8).contains(&spec.literals())
            && spec
                .conjuncts()
                .iter()
                .all(|c| signals(c) == c.formula.size())
            && realizability(spec, &Budget::default()) == Ok(Realizability::Realizable)
            && (0..spec.conjuncts().len()).all(|at| !same(spec, &without(at)))
    })
}

fn drawn(spec: &Spec, each: usize, seed: u64) -> [Vec<Trace>; 2] {
    let mut recipe = Recipe::default();
    (
        recipe.positives,
        recipe.negatives,
        recipe.style,
        recipe.seed,
    ) = (each, each, Style::Dense, seed);
    let sample = generate(&Ltl::from(spec), &recipe, &Budget::default()).unwrap();
    [Class::Positive, Class::Negative].map(|class| sample.traces(class).to_vec())
}

fn labelled(spec: &Spec, [positives, negatives]: [Vec<Trace>; 2]) -> Sample {
    Sample::new(spec.signals().clone(), positives, negatives).unwrap()
}

#[test]
fn tolerating_the_flipped_labels_recovers_the_planted_specification() {
    let (trials, mut recovered) = (40, 0);
    for (seed, spec) in planted().take(trials) {
        let flipped = index::sample(&mut random::seeded(seed), 300, 3).into_vec();
        let mut classes = [Vec::new(), Vec::new()];
        for (at, trace) in drawn(&spec, 150, seed).concat().into_iter().enumerate() {
            classes[usize::from((at >= 150) != flipped.contains(&at))].push(trace);
        }
        let mut options = Options::default();
        options.tolerate = 3;
        let mined = found(&labelled(&spec, classes), &options).spec;
        if !same(&mined, &spec) {
            println!(
                "seed {seed} planted\n{}and got\n{}",
                text::write(&spec),
                text::write(&mined)
            );
        }
        recovered += usize::from(same(&mined, &spec));
    }
    println!("recovered {recovered} of {trials}");
    assert!(10 * recovered >= 9 * trials, "{recovered} of {trials}");
}

#[test]
fn with_errors_and_given_conjuncts_every_encoding_finds_the_level_of_brute_force() {
    let mut levels = std::collections::HashSet::new();
    for seed in 0..200 {
        let rng = &mut random::seeded(seed);
        let (signals, count) = (
            random::signals(1 + seed as usize % 2, 1),
            rng.random_range(4..14),
        );
        let sample = random::sample(rng, &signals, None, count, 3, 0.2);
        let mut options = Options::paper();
        (
            options.max_depth,
            options.max_justice,
            options.max_guarantees,
            options.tolerate,
        ) = (Some(2), 1, 2, seed as usize % 3);
        options.given = random::spec(rng, &signals, Contract::Full, 1, 4)
            .conjuncts()
            .iter()
            .filter(|c| seed % 4 < 2 && c.formula.size() > 2)
            .cloned()
            .collect();
        if !options.given.is_empty()
            && oracle::misses(&options.given, &sample).len() <= options.tolerate
        {
            continue;
        }
        let expected = oracle::least_level_with(
            &sample,
            Contract::Split,
            [1, 2],
            2,
            &options.given,
            options.tolerate,
        );
        for encoding in [Encoding::Table, Encoding::Dag, Encoding::Paper] {
            options.encoding = encoding;
            let level = match mine(&sample, &options, &Budget::default()) {
                Outcome::Found(_) => found(&sample, &options)
                    .level
                    .map(|level| (level.depth, level.template.components())),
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
    let mut impossible = 0;
    for seed in 0..150 {
        let sample = random::sample(
            &mut random::seeded(seed),
            &random::signals(1, 1),
            None,
            12,
            3,
            0.2,
        );
        let without = |gone| {
            let class = |class| {
                sample
                    .ids()
                    .filter(|&id| id != gone && sample.class(id) == class)
                    .map(|id| sample.trace(id).clone())
                    .collect()
            };
            Sample::new(
                sample.signals().clone(),
                class(Class::Positive),
                class(Class::Negative),
            )
            .unwrap()
        };
        let mut options = Options::default();
        (options.tolerate, options.strategy) = (1, Strategy::Cover);
        if sample
            .ids()
            .any(|id| oracle::separable(&without(id), Contract::Full))
        {
            found(&sample, &options);
        } else {
            assert!(
                matches!(
                    mine(&sample, &options, &Budget::default()),
                    Outcome::Impossible(_)
                ),
                "seed {seed}"
            );
            impossible += 1;
        }
    }
    assert!((10..140).contains(&impossible), "{impossible}");
}

#[test]
fn given_the_guarantees_each_strategy_mines_the_assumptions() {
    for (seed, spec) in planted()
        .filter(|(_, spec)| spec.conjuncts()[0].side == Side::Env)
        .take(10)
    {
        let sample = labelled(&spec, drawn(&spec, 100, seed));
        for strategy in [Strategy::Exact, Strategy::Cover] {
            let mut options = Options::default();
            (options.strategy, options.given) = (
                strategy,
                spec.conjuncts()
                    .iter()
                    .filter(|c| c.side == Side::Sys)
                    .cloned()
                    .collect(),
            );
            let mined = found(&sample, &options).spec;
            assert!(
                mined
                    .conjuncts()
                    .iter()
                    .filter(|c| c.side == Side::Sys)
                    .eq(&options.given),
                "seed {seed}, {strategy:?}"
            );
            assert!(mined.conjuncts()[0].side == Side::Env);
        }
    }
}

#[test]
fn several_answers_differ_in_meaning_and_come_best_first() {
    let mut short = 0;
    for (seed, spec) in planted().take(8) {
        let sample = labelled(&spec, drawn(&spec, 4, seed));
        for strategy in [Strategy::Exact, Strategy::Cover] {
            let mut options = Options::default();
            (options.strategy, options.count) = (strategy, 3);
            let best = found(&sample, &options);
            let answers: Vec<&Answer> = std::iter::once(&best).chain(&best.others).collect();
            assert!(
                (2..=3).contains(&answers.len()),
                "seed {seed}, {strategy:?}"
            );
            short += 3 - answers.len();
            // The exact search goes by size. A cover goes by evidence, which in so small a sample
            // does not show.
            let size = |answer: &Answer| {
                if strategy == Strategy::Exact {
                    answer.spec.literals()
                } else {
                    0
                }
            };
            assert!(answers.is_sorted_by_key(|answer| (answer.realizability, size(answer))));
            for (a, b) in [(0, 1), (0, 2), (1, 2)]
                .into_iter()
                .filter(|pair| pair.1 < answers.len())
                .map(|(a, b)| (&answers[a].spec, &answers[b].spec))
            {
                assert_eq!(oracle::misses(b.conjuncts(), &sample), []);
                let (lasso, first) = distinguish(&a.into(), &b.into(), 8, &Budget::default())
                    .unwrap()
                    .unwrap();
                assert_eq!(
                    [a, b].map(|spec| oracle::accepts(spec.conjuncts(), &lasso)),
                    [first, !first]
                );
            }
        }
    }
    assert!(short <= 2, "{short}");
}

#[test]
fn the_proof_of_equivalence_agrees_with_the_search_for_a_lasso() {
    let mut equal = 0;
    for seed in 0..600 {
        let rng = &mut random::seeded(seed);
        let a = random::spec(rng, &random::signals(1, 1), Contract::Full, 1, 3);
        let b = Spec::new(
            a.signals().clone(),
            a.conjuncts()
                .iter()
                .filter(|_| rng.random_bool(0.7))
                .cloned()
                .collect(),
        );
        let lasso = distinguish(&(&a).into(), &(&b).into(), 8, &Budget::default()).unwrap();
        assert_eq!(same(&a, &b), lasso.is_none(), "seed {seed}");
        equal += usize::from(lasso.is_none() && a != b);
    }
    assert!((50..400).contains(&equal), "{equal}");
}

#[test]
fn labelling_the_lassos_that_tell_answers_apart_ends_at_the_planted_specification() {
    let with_justice =
        planted().filter(|(_, spec)| spec.conjuncts().iter().any(|c| c.kind == Kind::Justice));
    for (seed, spec) in with_justice.take(3) {
        let (mut classes, mut options) = (drawn(&spec, 5, seed), Options::default());
        options.count = 2;
        let rounds = (1..=100).find(|_| {
            let best = found(&labelled(&spec, classes.clone()), &options);
            if same(&best.spec, &spec) {
                return true;
            }
            let (a, b) = (Ltl::from(&best.spec), Ltl::from(&best.others[0].spec));
            let (lasso, _) = (1..)
                .find_map(|steps| distinguish(&a, &b, steps, &Budget::default()).unwrap())
                .unwrap();
            classes[usize::from(!oracle::accepts(spec.conjuncts(), &lasso))].push(lasso);
            false
        });
        println!(
            "seed {seed}: {} literals in {rounds:?} rounds",
            spec.literals()
        );
        assert!(rounds.is_some(), "seed {seed}");
    }
}
