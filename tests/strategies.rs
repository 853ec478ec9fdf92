//! The cover and the search for realizable answers.

#[path = "../benches/support/mod.rs"]
mod stored;
mod support;

use gr1mine::{
    Answer, Budget, Class, Contract, Options, Outcome, Realizability, Sample, Side, Strategy,
    evidence, mine, synthesize,
};
use support::{brute_force, oracle, random, sample};

fn answer(sample: &Sample, strategy: Strategy, contract: Contract) -> Option<Answer> {
    let mut options = Options::default();
    options.strategy = strategy;
    options.contract = contract;
    let answer = match mine(sample, &options, &Budget::default()) {
        Outcome::Found(answer) => answer,
        Outcome::Impossible(_) => return None,
        other => panic!("{other:?}"),
    };
    assert_eq!(oracle::misses(answer.spec.conjuncts(), sample), []);
    assert_eq!(answer.spec.outside(contract), None);
    Some(answer)
}

#[test]
fn the_cover_separates_whatever_can_be_separated() {
    let mut separable = 0;
    for seed in 0..400 {
        let sample = random::tiny_sample(seed, 14, 5);
        let contract = random::contract(seed);
        let found = answer(&sample, Strategy::Cover, contract).is_some();
        assert_eq!(
            found,
            brute_force::separable(&sample, contract),
            "seed {seed}"
        );
        separable += usize::from(found);
    }
    assert!(separable > 100, "{separable}");
}

#[test]
fn the_default_separates_the_stored_samples_and_is_realizable() {
    for case in stored::cases() {
        let sample = case.sample();
        let answer = answer(&sample, Strategy::Auto, Contract::Full).unwrap();
        assert_eq!(
            answer.realizability,
            Some(Realizability::Realizable),
            "{}",
            case.name
        );
        // The model checker lists every valuation.
        if sample.signals().names().len() <= 5 {
            let controller = synthesize(&answer.spec, &Budget::default())
                .unwrap()
                .unwrap();
            let verified = support::verify::verify(&answer.spec, &controller);
            assert_eq!(verified, Ok(()), "{}", case.name);
        }
    }
}

#[test]
fn a_realizable_answer_is_found_behind_one_with_the_same_signature() {
    // `always a` and `always b` reject the same trace, and only the second is the system's to keep.
    let sample = sample("env: a\nsys: b\n1,1::0\n---\n1,1;0,0;1,1::2\n");
    for strategy in [Strategy::Exact, Strategy::Cover, Strategy::Auto] {
        let answer = answer(&sample, strategy, Contract::Full).unwrap();
        assert_eq!(
            (answer.realizability, answer.spec.literals()),
            (Some(Realizability::Realizable), 1),
            "{strategy:?}"
        );
    }
}

#[test]
fn when_nothing_is_realizable_the_best_answer_says_what_is_to_blame() {
    let sample = sample("env: a\nsys:\n1;0::1\n---\n1;0;0;1::3\n");
    for strategy in [Strategy::Exact, Strategy::Cover] {
        let answer = answer(&sample, strategy, Contract::Full).unwrap();
        assert_eq!(answer.realizability, Some(Realizability::Unrealizable));
        assert!(
            !answer.blame.is_empty()
                && answer
                    .blame
                    .iter()
                    .all(|&at| answer.spec.conjuncts()[at].side == Side::Sys)
        );
    }
}

#[test]
fn evidence_counts_the_traces_that_a_conjunct_alone_gets_right() {
    let sample = stored::case("diverse/syntcomp/lily-lilydemo19").sample();
    let spec = answer(&sample, Strategy::Cover, Contract::Full)
        .unwrap()
        .spec;
    assert!(spec.conjuncts().len() > 1);
    for (at, evidence) in evidence(&spec, &sample).into_iter().enumerate() {
        let misses = oracle::misses(&support::without(spec.conjuncts(), at), &sample);
        assert_eq!(
            (evidence.alone, evidence.example),
            (misses.len(), misses.first().copied())
        );
    }
}

#[test]
fn a_holdout_divides_each_class() {
    let sample = stored::case("diverse/syntcomp/lily-lilydemo19").sample();
    let (learnt, held) = sample.hold_out(0.25, 1);
    for class in [Class::Positive, Class::Negative] {
        assert_eq!(
            (learnt.traces(class).len(), held.traces(class).len()),
            (15, 5)
        );
        assert!(sample.traces(class).iter().all(
            |trace| learnt.traces(class).contains(trace) != held.traces(class).contains(trace)
        ));
    }
    assert_ne!(held, sample.hold_out(0.25, 2).1);
}
