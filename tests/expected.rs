//! The paper's question on the stored samples, against `benches/samples/expected.tsv`.

#[path = "../benches/support/mod.rs"]
mod stored;
mod support;

use gr1mine::{Budget, Options, Outcome, mine};
use stored::Expected;

#[test]
fn every_stored_sample_gets_its_verdict_and_level() {
    let cases = stored::cases();
    assert_eq!(cases.len(), 240);
    for case in cases {
        let (sample, mut options) = (case.sample(), Options::paper());
        options.max_depth = matches!(case.expected, Expected::Above(_)).then_some(6);
        match (mine(&sample, &options, &Budget::default()), case.expected) {
            (Outcome::Found(answer), Expected::Found { depth, components }) => {
                assert_eq!(
                    (
                        answer.level.unwrap().depth,
                        answer.level.unwrap().template.components()
                    ),
                    (depth, components),
                    "{}",
                    case.name
                );
                assert_eq!(
                    support::oracle::misses(answer.spec.conjuncts(), &sample),
                    [],
                    "{}",
                    case.name
                );
            }
            (Outcome::Impossible(_), Expected::Impossible)
            | (Outcome::Exhausted { .. }, Expected::Above(_)) => {}
            (outcome, expected) => panic!("{}: expected {expected:?}, got {outcome:?}", case.name),
        }
    }
}
