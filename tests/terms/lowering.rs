//! Specifications without their terms: the auxiliary outputs have one possible value, and with it
//! each rule means what it did.

use crate::support::random::Random;
use crate::support::terms::agree;
use crate::support::terms::draw::Drawer;
use crate::support::terms::tree::{Rule, Rules, Tree};
use crate::support::terms::vocabulary::{BYTES, TINY, WIDE};
use crate::support::{oracle, random, steps};
use gr1mine::format::{Source, Split, ltl};
use gr1mine::{
    Conjunct, Contract, Ending, Formula, Kind, Literal, Objective, Sample, Semantics, Side,
    Signals, Spec, Trace, check_ltl,
};
use std::collections::HashMap;

/// A specification without its terms.
struct Lowered {
    spec: Spec,
    /// What has become of each conjunct.
    conjuncts: Vec<Conjunct>,
    /// By auxiliary output, the guarantee that gives its first value.
    first: Vec<Formula>,
    /// The same for its next value.
    next: Vec<Formula>,
}

impl Lowered {
    fn new(original: &Spec) -> Self {
        let spec = original.without_terms();
        let [first, next] = [Kind::Init, Kind::Safety].map(|kind| {
            let own = original.formulas(Side::Sys, kind).count();
            Vec::from_iter(spec.formulas(Side::Sys, kind).skip(own).cloned())
        });
        let mut conjuncts = Vec::new();
        for side in Side::ALL {
            for kind in Kind::ALL {
                let own = original.formulas(side, kind).count();
                for formula in spec.formulas(side, kind).take(own).cloned() {
                    conjuncts.push(Conjunct {
                        side,
                        kind,
                        formula,
                    });
                }
            }
        }
        Lowered {
            spec,
            conjuncts,
            first,
            next,
        }
    }

    /// Whether the definition of one auxiliary output allows `state` after `before`.
    fn allows(&self, output: usize, before: Option<&Vec<bool>>, state: &[bool]) -> bool {
        let definitions = if before.is_some() {
            &self.next
        } else {
            &self.first
        };
        definitions[output].eval(&|literal: Literal| {
            let values = match before {
                Some(before) if !literal.next => before,
                _ => state,
            };
            values[literal.signal.index()] == literal.positive
        })
    }

    /// `plain` and the only values that the auxiliary outputs can have with it.
    fn completed(&self, before: Option<&Vec<bool>>, plain: &[bool]) -> Vec<bool> {
        let outputs = 0..self.first.len();
        let mut state = plain.to_vec();
        state.resize(self.spec.signals().names().len(), false);
        // A definition may read other outputs, so each pass settles at least one more.
        for _ in outputs.clone() {
            let old = state.clone();
            for output in outputs.clone() {
                state[plain.len() + output] ^= !self.allows(output, before, &state);
            }
            if state == old {
                break;
            }
        }
        for output in outputs {
            let mut flipped = state.clone();
            flipped[plain.len() + output] ^= true;
            assert!(self.allows(output, before, &state) && !self.allows(output, before, &flipped));
        }
        state
    }

    /// `lasso` with the auxiliary outputs, unrolled until they repeat too.
    fn extended(&self, lasso: &Trace) -> Trace {
        let plain = steps(lasso);
        let mut states: Vec<Vec<bool>> = Vec::new();
        let mut seen = HashMap::new();
        let mut step = 0;
        loop {
            let state = self.completed(states.last(), &plain[step]);
            if let Some(start) = seen.insert((step, state.clone()), states.len()) {
                return Trace::new(states, Ending::Loop(start)).unwrap();
            }
            states.push(state);
            step = lasso.successor(step).unwrap();
        }
    }
}

/// Asserts on some lassos that `spec` without its terms means what `rules` do, conjunct by conjunct
/// and as an objective. Returns the signals that it then has.
fn assert_same_meaning(rng: &mut Random, rules: &Rules, spec: &Spec) -> Signals {
    let lowered = Lowered::new(spec);
    let signals = lowered.spec.signals();
    assert!(!signals.has_terms());
    assert_eq!(lowered.spec.outside(Contract::Full), None, "{rules}");

    let objective = Objective::new(spec, Semantics::Implication).without_terms();
    assert_eq!(objective.spec().signals(), signals);
    let export = Source::new("export", ltl::write_objective(&objective));
    let document = ltl::read(&export, &Split::default()).unwrap();
    let formula = document.ltl().over(signals).unwrap();

    let mut classes = [Vec::new(), Vec::new()];
    for _ in 0..6 {
        let width = spec.signals().plain().names().len();
        let lasso = random::trace(rng, width, 5, 0.0);
        let extended = lowered.extended(&lasso);
        for (rule, conjunct) in rules.rules.iter().zip(&lowered.conjuncts) {
            let holds = rules.first_failure(rule, &lasso).is_none();
            assert_eq!(oracle::holds(conjunct, &extended), holds, "{}", rule.tree);
        }
        classes[usize::from(rules.accepts(&lasso))].push(extended);
    }
    let [negatives, positives] = classes;
    let sample = Sample::new(signals.clone(), positives, negatives).unwrap();
    assert_eq!(check_ltl(&formula, &sample), Ok(Vec::new()), "{rules}");
    signals.clone()
}

#[test]
fn each_rule_and_the_objective_keep_their_meaning() {
    let mut auxiliary_outputs = 0;
    for seed in 0..400 {
        let mut drawer = Drawer::new(random::in_turn(seed, &[WIDE, TINY]), seed);
        let rules = drawer.rules(random::in_turn(seed, &[1, 2, 3]));
        if let Some(spec) = agree::spec(&rules) {
            let signals = assert_same_meaning(&mut drawer.rng, &rules, &spec);
            auxiliary_outputs += signals.names().len() - spec.signals().plain().names().len();
        }
    }
    assert!(auxiliary_outputs > 500, "{auxiliary_outputs}");
}

#[test]
fn a_product_of_bytes_is_kept_in_partial_results() {
    let [factor, other] = [0, 1].map(|position| Tree::Variable(BYTES[position]));
    let product = Tree::Past(Box::new(factor), 1).with("*", other);
    let rules = Rules {
        variables: BYTES,
        rules: vec![Rule {
            side: Side::Sys,
            kind: Kind::Justice,
            // About half of all products are below this.
            tree: product.with("<", Tree::Number(12_000)),
        }],
    };
    let signals = assert_same_meaning(&mut random::seeded(0), &rules, &rules.read().unwrap());
    assert!(signals.find("partial_result").is_some());
}
