//! Lassos and walks from specifications with terms, and lassos that tell two apart.

use crate::support::random;
use crate::support::terms::agree;
use crate::support::terms::draw::Drawer;
use crate::support::terms::tree::Rules;
use crate::support::terms::vocabulary::{self, SMALL, TINY, WIDE};
use crate::{names, safety, spec, unrolled};
use gr1mine::format::{Source, Split, ltl};
use gr1mine::{
    Budget, Class, Ending, Ltl, Recipe, Sample, Side, Signals, Spec, Stop, Style, Trace,
    distinguish, equivalent, generate,
};
use serde_json::json;
use std::collections::HashSet;

const LASSO_STYLES: [Style; 3] = [Style::Paper, Style::Diverse, Style::Dense];
/// Two lassos of up to three steps are the same word if they agree on this many: the longest
/// prefix, and a multiple of both loops.
const TELLING_STEPS: usize = 8;

/// Every lasso of so many steps over [`TINY`].
fn all_lassos(length: usize) -> Vec<Trace> {
    let mut lassos = Vec::new();
    for bits in 0..1_usize << (2 * length) {
        for start in 0..length {
            let steps = (0..length).map(|step| [0, 1].map(|own| bits >> (2 * step + own) & 1 == 1));
            lassos.push(Trace::new(steps, Ending::Loop(start)).unwrap());
        }
    }
    lassos
}

fn drawn(spec: &Spec, style: Style, count: usize, length: usize) -> Sample {
    let mut recipe = Recipe::default();
    recipe.positives = count;
    recipe.negatives = count;
    recipe.length = length;
    recipe.style = style;
    let sample = generate(&Ltl::from(spec), &recipe, &Budget::default()).unwrap();
    assert_eq!(sample.signals(), spec.signals().plain());
    sample
}

#[test]
fn a_class_is_short_only_if_it_has_every_word_of_that_length() {
    for seed in 0..120 {
        let rules = Drawer::new(TINY, seed).rules(3);
        let length = 1 + seed as usize / 3 % 3;
        let lassos = all_lassos(length);
        let style = random::in_turn(seed, &LASSO_STYLES);
        let sample = drawn(&rules.read().unwrap(), style, lassos.len(), length);
        for class in [Class::Positive, Class::Negative] {
            let of_class = lassos
                .iter()
                .filter(|lasso| rules.accepts(lasso) == (class == Class::Positive));
            let words: HashSet<_> = of_class.map(|own| unrolled(own, TELLING_STEPS)).collect();
            let found = sample.traces(class).iter();
            let found: HashSet<_> = found.map(|own| unrolled(own, TELLING_STEPS)).collect();
            assert_eq!(found, words, "{rules}");
            assert_eq!(sample.traces(class).len(), words.len(), "{rules}");
        }
    }
}

#[test]
fn lassos_over_words_have_the_right_labels() {
    let mut count = 0;
    for seed in 0..90 {
        let rules = Drawer::new(WIDE, seed).rules(3);
        let Some(spec) = agree::spec(&rules) else {
            continue;
        };
        let sample = drawn(&spec, random::in_turn(seed, &LASSO_STYLES), 6, 4);
        for id in sample.ids() {
            let is_positive = sample.class(id) == Class::Positive;
            assert_eq!(rules.accepts(sample.trace(id)), is_positive, "{rules}");
        }
        count += sample.ids().len();
    }
    assert!(count > 800, "{count}");
}

/// `rules` with the last one drawn anew.
fn variant(drawer: &mut Drawer, rules: &Rules) -> Rules {
    let mut variant = rules.clone();
    variant.rules.pop();
    variant.rules.extend(drawer.rules(2).rules.pop());
    variant.rules.sort_by_key(|rule| (rule.side, rule.kind));
    variant
}

#[test]
fn a_lasso_tells_two_apart_whenever_one_of_that_length_does() {
    let budget = Budget::default();
    let mut equivalents = 0;
    for seed in 0..150 {
        let mut drawer = Drawer::new(TINY, seed);
        let one = drawer.rules(2);
        let other = variant(&mut drawer, &one);
        let [first, second] = [&one, &other].map(|rules| rules.read().unwrap());
        let apart = |length| distinguish(&(&first).into(), &(&second).into(), length, &budget);
        for length in 1..=3 {
            let lassos = all_lassos(length);
            let exists = lassos
                .iter()
                .any(|own| one.accepts(own) != other.accepts(own));
            let found = apart(length).unwrap();
            assert_eq!(found.is_some(), exists, "{one}\n{other}");
            if let Some((lasso, one_accepts)) = found {
                assert_eq!(one.accepts(&lasso), one_accepts, "{one}");
                assert_ne!(other.accepts(&lasso), one_accepts, "{other}");
            }
        }
        // No two of these differ only on longer lassos.
        let are_equivalent = equivalent(&first, &second, &budget).unwrap();
        assert_eq!(
            apart(10).unwrap().is_none(),
            are_equivalent,
            "{one}\n{other}"
        );
        equivalents += usize::from(are_equivalent);
    }
    assert!((10..140).contains(&equivalents), "{equivalents}");
}

#[test]
fn history_terms_say_what_future_formulas_do() {
    for (guarantee, formula, is_same) in [
        (json!({"justice": ["!pending(a, b)"]}), "G(a -> F b)", true),
        (
            json!({"justice": ["!pending(a, b)"]}),
            "G(a -> X F b)",
            false,
        ),
        (json!({"justice": ["once(b)"]}), "F b", true),
        (
            json!({"justice": ["once(b & past(once(a)))"]}),
            "F(a & X F b)",
            true,
        ),
        (json!({"safety": ["b -> once(a)"]}), "!b W a", true),
        (
            json!({"safety": ["past(a, 3) -> b"]}),
            "G(a -> X X X b)",
            true,
        ),
        (
            json!({"safety": ["past(a, 3) -> b"]}),
            "G(a -> X X b)",
            false,
        ),
        (
            json!({"safety": ["!overdue(a, b, 2)"]}),
            "G(a -> F[0:2] b)",
            true,
        ),
        (
            json!({"safety": ["!overdue(a, b, 2)"]}),
            "G(a -> F[0:3] b)",
            false,
        ),
    ] {
        let with_terms = Ltl::from(&spec("a", "b", json!({}), guarantee));
        let document = ltl::read(&Source::new("f.ltl", formula), &Split::default()).unwrap();
        let plain = document.ltl().over(with_terms.signals().plain()).unwrap();
        let found = distinguish(&with_terms, &plain, 7, &Budget::default()).unwrap();
        assert_eq!(found.is_none(), is_same, "{formula}");
    }
}

#[test]
fn a_formula_takes_its_terms_to_other_signals() {
    let formula = Ltl::from(&safety("a", "x:2", &["x != 3 | past(a)"]));
    let wider = Signals::new(names("x:3"), names("b a")).unwrap();
    let moved = formula.over(&wider).unwrap();
    assert_eq!(moved.signals().plain(), &wider);
    let same = Ltl::from(&safety("x:3", "b a", &["!x[0] | !x[1] | x[2] | past(a)"]));
    assert_eq!(distinguish(&moved, &same, 4, &Budget::default()), Ok(None));
    assert_eq!(formula.over(&vocabulary::signals(TINY)).err(), Some("x"));
}

#[test]
fn unrolling_a_long_history_keeps_to_the_memory_cap() {
    let formula = Ltl::from(&safety("x:32", "y:32", &["y == past(x, 256)"]));
    let budget = Budget::default().with_memory(8 << 20);
    let sample = generate(&formula, &Recipe::default(), &budget);
    assert_eq!(sample, Err(Stop::Memory));
}

#[test]
fn walks_keep_every_rule() {
    let mut count = 0;
    for seed in 0..150 {
        let rules = Drawer::new(random::in_turn(seed, &[SMALL, TINY]), seed).rules(2);
        let sample = drawn(&rules.read().unwrap(), Style::Walk, 3, 20);
        for run in sample.traces(Class::Positive) {
            assert!(
                Side::ALL.iter().all(|&side| rules.keeps(side, run)),
                "{rules}"
            );
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
