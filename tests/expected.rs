//! The paper's question on the stored samples, against `benches/samples/expected.tsv`.

#[path = "../benches/support/mod.rs"]
mod stored;
mod support;

use gr1mine::{Budget, Options, Outcome, mine};
use stored::{Expected, QUICK_DEPTH};
use support::brute_force::Level;
use support::oracle;

/// Deeper searches take up to half a minute each. The `deep` part of the `processes` benchmark
/// checks their levels.
#[test]
fn every_stored_sample_gets_its_verdict_and_level() {
    let cases = stored::cases();
    assert_eq!(cases.len(), 240);
    let mut options = Options::paper();
    options.max_depth = Some(QUICK_DEPTH);
    for case in cases {
        let sample = case.sample();
        match (mine(&sample, &options, &Budget::default()), case.expected) {
            (Outcome::Found(answer), Expected::Found { depth, components }) => {
                assert_eq!(
                    Level::of(&answer),
                    Level { depth, components },
                    "{}",
                    case.name
                );
                assert_eq!(
                    oracle::misses(answer.spec.conjuncts(), &sample),
                    [],
                    "{}",
                    case.name
                );
            }
            (Outcome::Impossible(_), Expected::Impossible) => {}
            (Outcome::Exhausted { .. }, _) if case.is_deep() => {}
            (outcome, expected) => panic!("{}: expected {expected:?}, got {outcome:?}", case.name),
        }
    }
}
