//! Packed evaluation and terms against their definitions, and tidying against the classification
//! that it started from.
#![no_main]

mod inputs;
#[path = "../../tests/support/mod.rs"]
mod support;

use arbitrary::Arbitrary;
use gr1mine::internals::tidy;
use gr1mine::{Contract, check};
use support::terms::agree;
use support::{oracle, random};

#[derive(Arbitrary, Debug)]
struct Input {
    sides: (u8, u8),
    parts: Vec<inputs::Part>,
    runs: Vec<inputs::Run>,
    terms: Option<inputs::TermRules>,
}

fn judge_terms(terms: &inputs::TermRules, runs: &[inputs::Run]) {
    let rules = terms.rules();
    if let Some(spec) = agree::spec(&rules) {
        let sample = inputs::sample(spec.signals().plain(), runs, None);
        agree::on_sample(&rules, &spec, &sample);
    }
}

fn run(input: Input) {
    if let Some(terms) = &input.terms {
        judge_terms(terms, &input.runs);
    }
    let signals = random::signals(
        usize::from(input.sides.0 % 4),
        1 + usize::from(input.sides.1 % 4),
    );
    let spec = inputs::spec(&signals, Contract::Full, &input.parts);

    let sample = inputs::sample(&signals, &input.runs, None);
    let misses = check(&spec, &sample);
    assert_eq!(
        misses.iter().map(|miss| miss.trace).collect::<Vec<_>>(),
        oracle::misses(spec.conjuncts(), &sample)
    );
    for miss in &misses {
        for conjunct in miss
            .breaches
            .iter()
            .map(|breach| &spec.conjuncts()[breach.conjunct])
        {
            assert!(!oracle::holds(conjunct, sample.trace(miss.trace)));
        }
    }

    let sample = inputs::sample(&signals, &input.runs, Some(&spec));
    let tidied = tidy(&spec, &sample);
    assert_eq!(oracle::misses(tidied.conjuncts(), &sample), []);
    assert!(tidied.literals() <= spec.literals());
    for index in 0..tidied.conjuncts().len() {
        let without = support::without(tidied.conjuncts(), index);
        assert_ne!(
            oracle::misses(&without, &sample),
            [],
            "a conjunct is not needed"
        );
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
