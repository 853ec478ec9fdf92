//! The claim `smallest`, against brute force.

mod support;

use gr1mine::{Budget, Kind, Options, Outcome, Realizability, Sample, Strategy, mine};
use support::{brute_force, oracle, random, sample};

/// Brute force goes this far on a few traces, and one literal less on many.
const MOST_LITERALS: usize = 4;

/// Checks both strategies on one sample. Returns the fewest literals, if they are at `most` so many.
fn check(sample: &Sample, mut options: Options, most: usize, seed: u64) -> Option<usize> {
    let expected = brute_force::fewest_literals(sample, &options, most);
    let given: usize = options.given.iter().map(|own| own.formula.size()).sum();
    for strategy in [Strategy::Smallest, Strategy::Auto] {
        options.strategy = strategy;
        if options.mines_rules(sample) {
            continue;
        }
        let answer = match mine(sample, &options, &Budget::default().with_work(10_000_000)) {
            Outcome::Found(answer) => answer,
            other => {
                assert_eq!(expected, None, "seed {seed}: {other:?}");
                continue;
            }
        };
        assert!(oracle::misses(answer.spec.conjuncts(), sample).len() <= options.tolerate);
        let literals = answer.spec.literals() - given;
        match expected {
            Some(fewest) => {
                assert_eq!(answer.fewest_literals, fewest, "seed {seed}, {strategy:?}");
                assert_eq!(
                    answer.smallest,
                    literals == fewest,
                    "seed {seed}, {strategy:?}"
                );
            }
            None => assert!(answer.fewest_literals > most, "seed {seed}"),
        }
        assert!(answer.smallest || strategy == Strategy::Auto, "seed {seed}");
    }
    expected
}

#[test]
fn smallest_answers_have_the_literals_that_brute_force_finds() {
    let mut by_literals = [0; MOST_LITERALS + 1];
    for seed in 0..300 {
        let mut options = Options::default();
        options.contract = random::contract(seed);
        options.tolerate = usize::from(seed % 5 == 0);
        if let Some(fewest) = check(
            &random::tiny_sample(seed, 9, 5),
            options,
            MOST_LITERALS,
            seed,
        ) {
            by_literals[fewest] += 1;
        }
    }
    assert!(
        by_literals.iter().all(|&count| count >= 3),
        "{by_literals:?}"
    );
}

#[test]
fn so_have_those_with_given_conjuncts_and_more_traces_than_a_word_has_bits() {
    let mut found = 0;
    for seed in 0..60 {
        let rng = &mut random::seeded(seed);
        let signals = random::signals(1, 1);
        let mut options = Options::default();
        options.contract = random::contract(seed);
        let spec = random::spec(rng, &signals, options.contract, 1, 2);
        let sample = random::sample(
            rng,
            &signals,
            Some(&spec),
            random::Traces {
                count: 90,
                longest: 5,
                finite: 0.2,
            },
        );
        let is_init = |conjunct: &&gr1mine::Conjunct| conjunct.kind == Kind::Init;
        options.given = spec.conjuncts().iter().filter(is_init).cloned().collect();
        found += usize::from(
            check(&sample, options, MOST_LITERALS - 1, seed).is_some_and(|fewest| fewest > 0),
        );
    }
    assert!(found >= 10, "{found}");
}

#[test]
fn a_realizable_answer_is_preferred_among_the_smallest_and_by_default_over_them() {
    let answer = |text: &str, strategy: Strategy| {
        let mut options = Options::default();
        options.strategy = strategy;
        match mine(&sample(text), &options, &Budget::default()) {
            Outcome::Found(answer) => (
                answer.spec.literals(),
                answer.smallest,
                answer.realizability,
            ),
            other => panic!("{other:?}"),
        }
    };
    let realizable = Some(Realizability::Realizable);
    // `always a` and `always b` reject the same trace, and only the second is the system's to keep.
    let both = "env: a\nsys: b\n1,1::0\n---\n1,1;0,0;1,1::2\n";
    assert_eq!(answer(both, Strategy::Smallest), (1, true, realizable));
    // Here only `always a` has one literal, and `always (a | b)` has two.
    let input = "env: a\nsys: b\n1,0;1,1;1,0::2\n---\n1,0;0,0;1,1;1,0::3\n";
    assert_eq!(
        answer(input, Strategy::Smallest),
        (1, true, Some(Realizability::Unrealizable))
    );
    assert_eq!(answer(input, Strategy::Auto), (2, false, realizable));
}
