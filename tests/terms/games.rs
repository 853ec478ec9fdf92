//! Games and comparisons of specifications with terms, on cases that are small enough to see
//! through.

use crate::{safety, spec};
use gr1mine::Realizability::{Realizable, Unrealizable, Vacuous};
use gr1mine::{
    Budget, Objective, RuleVerdict, Semantics, Spec, TermError, blame, compare_rules, equivalent,
    realizability,
};
use serde_json::json;

/// Enough for words of 32 bits if their bits are interleaved in the BDDs, and far too little if
/// they are not.
const WORK: u64 = 200_000_000;

fn budget() -> Budget {
    Budget::default().with_work(WORK)
}

#[test]
fn the_system_may_remember_but_not_foresee() {
    for (assume, guarantee, verdict) in [
        (
            json!({}),
            json!({"safety": ["g == past(r, 3)"]}),
            Realizable,
        ),
        (json!({}), json!({"safety": ["r == past(g)"]}), Unrealizable),
        (json!({}), json!({"init": ["past(r)"]}), Unrealizable),
        (
            json!({}),
            json!({"safety": ["!overdue(r, g, 1)", "!(g & past(g))"]}),
            Realizable,
        ),
        (
            json!({}),
            json!({"safety": ["!overdue(r, g, 1)", "g -> !past(g) & !past(g, 2)"]}),
            Unrealizable,
        ),
        (
            json!({}),
            json!({"safety": ["g -> once(r)"], "justice": ["g"]}),
            Unrealizable,
        ),
        (
            json!({"justice": ["once(r)"]}),
            json!({"safety": ["g -> once(r)"], "justice": ["g"]}),
            Realizable,
        ),
        (
            json!({}),
            json!({"safety": ["g -> !r"], "justice": ["!pending(r, g)"]}),
            Unrealizable,
        ),
        (
            json!({"justice": ["!r"]}),
            json!({"safety": ["g -> !r"], "justice": ["!pending(r, g)"]}),
            Realizable,
        ),
        (
            json!({"justice": ["once(g)"]}),
            json!({"justice": ["r"]}),
            Vacuous,
        ),
    ] {
        let context = format!("{assume} {guarantee}");
        let spec = spec("r", "g", assume, guarantee);
        assert_eq!(realizability(&spec, &budget()), Ok(verdict), "{context}");
        assert_eq!(
            realizability(&spec.without_terms(), &budget()),
            Ok(verdict),
            "{context}"
        );
        let implication = Objective::new(&spec, Semantics::Implication);
        for objective in [implication.without_terms(), implication] {
            assert_eq!(objective.realizability(&budget()), Ok(verdict), "{context}");
        }
    }
}

#[test]
fn a_counter_does_not_wrap_around_unless_told_to() {
    for (step, verdict) in [
        ("X(n) == n + up", Unrealizable),
        ("X(n) == (n + up) % 8", Realizable),
        ("X(n) == n + (up & n < 7)", Realizable),
    ] {
        assert_eq!(
            realizability(&safety("up", "n:3", &[step]), &budget()),
            Ok(verdict),
            "{step}"
        );
    }
}

#[test]
fn blame_names_the_rules_and_not_their_memories() {
    let rules = [
        "n < 3",
        "past(r, 2) -> n > 1",
        "g == once(r)",
        "rose(r) -> n == 0",
    ];
    let clashing = safety("r", "g n:2", &rules);
    assert_eq!(blame(&clashing, Unrealizable, &budget()), Ok(vec![1, 3]));

    let assume = json!({"safety": ["r -> X(!r)"], "justice": ["rose(g)"]});
    let vacuous = spec("r", "g", assume, json!({"justice": ["r"]}));
    assert_eq!(blame(&vacuous, Vacuous, &budget()), Ok(vec![1]));
}

fn follows(verdicts: &[RuleVerdict]) -> Vec<bool> {
    verdicts.iter().map(|verdict| verdict.follows).collect()
}

fn register(rules: &[&str]) -> Spec {
    safety("load d:32", "q:32", rules)
}

#[test]
fn registers_of_32_bits_are_quick() {
    let by_next = register(&["load -> X(q) == d", "!load -> stable(q)"]);
    let by_past = register(&["X(past(load) -> q == past(d))", "load | X(q) - q == 0"]);
    let stuck = register(&["load -> X(q) == d", "stable(q)"]);
    assert_eq!(realizability(&by_next, &budget()), Ok(Realizable));
    assert_eq!(realizability(&stuck, &budget()), Ok(Unrealizable));
    assert_eq!(blame(&stuck, Unrealizable, &budget()), Ok(vec![0, 1]));
    assert_eq!(equivalent(&by_next, &by_past, &budget()), Ok(true));
    assert_eq!(equivalent(&by_next, &stuck, &budget()), Ok(false));
    let comparison = compare_rules(&by_next, &stuck, &budget()).unwrap();
    assert_eq!(follows(&comparison.a), [true, true]);
    assert_eq!(follows(&comparison.b), [true, false]);
}

#[test]
fn words_that_are_compared_are_interleaved_in_any_order_of_the_rules() {
    let cases: [&[&str]; 4] = [
        &["q == past(d, 2)"],
        &[
            "!load -> stable(q)",
            "!load -> stable(r)",
            "load -> X(q) == X(r)",
        ],
        &["q != 5", "r != 7", "load -> r == q"],
        &["n == 1 -> X(q) == d", "n == 2 -> r == d"],
    ];
    for rules in cases {
        let registers = safety("load d:32", "n:2 q:32 r:32", rules);
        let verdict = realizability(&registers, &budget());
        assert_eq!(verdict, Ok(Realizable), "{rules:?}");
    }
}

#[test]
fn a_deadline_implies_later_ones_and_the_response() {
    let soon = safety("r", "g", &["!overdue(r, g, 2)"]);
    let guarantee = json!({
        "safety": ["!overdue(r, g, 1)", "!overdue(r, g, 3)"],
        "justice": ["!pending(r, g)", "once(g)"],
    });
    let comparison =
        compare_rules(&soon, &spec("r", "g", json!({}), guarantee), &budget()).unwrap();
    assert_eq!(follows(&comparison.b), [false, true, true, false]);
    assert_eq!(follows(&comparison.a), [true]);
    assert_eq!(comparison.a[0].recovered, Some(false));
}

#[test]
fn a_word_has_the_bits_of_both_specifications() {
    let narrow = safety("", "x:2", &["x <= 2"]);
    let wide = safety("", "x:3", &["x != 3", "!x[2]", "x < 2"]);
    let comparison = compare_rules(&narrow, &wide, &budget()).unwrap();
    assert_eq!(follows(&comparison.b), [true, true, false]);
}

#[test]
fn a_word_that_is_something_else_in_the_other_specification_keeps_its_own_meaning() {
    let number = safety("r", "g x[1] x[2]", &["past(r) -> x == 1", "x == 1 -> g"]);
    for (outputs, own_rule) in [
        ("g x[IDLE] x[RUN]", "x == IDLE"),
        ("g x", "x == 1"),
        ("g x:3", "x == 2"),
        ("g x[5] x[6]", "x == 1"),
    ] {
        let other = safety("r", outputs, &["past(r) -> g", own_rule, "past(r, 2) -> g"]);
        let union = number.signals().union(other.signals());
        assert_eq!(union, Err(TermError::Conflicting("x".to_owned())));
        let comparison = compare_rules(&number, &other, &budget()).unwrap();
        assert_eq!(follows(&comparison.b), [true, false, false], "{outputs}");
        assert_eq!(follows(&comparison.a)[0], outputs == "g x:3", "{outputs}");
    }
}
