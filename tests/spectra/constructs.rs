//! What Spectra has beyond plain constraints, each against what it stands for written out by hand.

use super::{document, judges, keeps, read};
use gr1mine::format::{Source, json};
use gr1mine::{Budget, Realizability, equivalent, realizability};

const VARIABLES: &str = "type Colour = {RED, GREEN, BLUE}; type Row = boolean[3];
    env Row a; env Colour c; sys Colour d; sys Int(0..3) n; sys boolean y;";

#[test]
fn macros_mean_what_they_stand_for() {
    for (short, long) in [
        (
            "gar G forall i in Int(0..2). a[i] -> n != i;",
            "gar G (a[0] -> n != 0) & (a[1] -> n != 1) & (a[2] -> n != 2);",
        ),
        (
            "gar GF exists k in Colour. c = k & d = k & k != RED;",
            "gar GF c = d & c != RED;",
        ),
        (
            "gar G forall i in Int(0..1). exists j in Int((i + 1)..2). a[j] | y;",
            "gar G a[2] | y;",
        ),
        (
            "gar each{Int(0..1) i, boolean b}: GF a[i] = b | y;",
            "gar GF a[0] | y; gar GF !a[0] | y; gar GF a[1] | y; gar GF !a[1] | y;",
        ),
        (
            "gar G a.all -> y; gar G y -> a.any;",
            "gar G a[0] & a[1] & a[2] -> y; gar G y -> a[0] | a[1] | a[2];",
        ),
        (
            "define K[2][2] := {{1, 2}, {0, 3}}; gar G a[K[0][1]] -> n = K[1][1];",
            "gar G a[2] -> n = 3;",
        ),
        // The argument `y` is not the parameter `y`.
        (
            "predicate p(boolean x, boolean y) { x -> next(y) } predicate q(Row r): p(y, r[1]); gar G q(a);",
            "gar G y -> next(a[1]);",
        ),
        (
            "predicate is(Colour k, Colour v): k = v; gar G is(d, RED) | is(GREEN, BLUE);",
            "gar G d = RED;",
        ),
        (
            "type Spare = {ON, OFF}; gar G forall s in Spare. s = ON -> y;",
            "gar G y;",
        ),
        (
            "gar G c < d;",
            "gar G (c = RED & d != RED) | (c = GREEN & d = BLUE);",
        ),
        (
            "gar G y <-> PREV(next(n) = n + 1);",
            "gar !y; gar G next(y) <-> next(n) = n + 1;",
        ),
    ] {
        let short_spec = read(&format!("{VARIABLES} {short}"));
        let long_spec = read(&format!("{VARIABLES} {long}"));
        let budget = Budget::default();
        assert_eq!(
            equivalent(&short_spec, &long_spec, &budget),
            Ok(true),
            "{short}"
        );
        assert_eq!(
            equivalent(&short_spec, &read(VARIABLES), &budget),
            Ok(false),
            "{short}"
        );
    }
}

#[test]
fn a_counter_does_at_its_bounds_what_it_says() {
    let counter = |bounds: &str| {
        format!(
            "env boolean up; env boolean down; env boolean clear;
            counter n(1..3) {{ n = 2; inc: up; dec: down; reset: clear; {bounds} }}"
        )
    };
    judges(
        &counter(""),
        &["n=2 up; n=3; n=3 clear; n=1", "n=2 down; n=1"],
        &[
            "n=1",
            "n=2; n=3",
            "n=2 up; n=3 up; n=3",
            "n=2 down; n=1 down; n=1",
            "n=2 up down; n=2",
        ],
    );
    judges(
        &counter("overflow: keep; underflow: modulo;"),
        &["n=2 up; n=3 up; n=3", "n=2 down; n=1 down; n=3"],
        &["n=2 up; n=3 up; n=1", "n=2 down; n=1 down; n=1"],
    );
}

#[test]
fn a_monitor_is_an_output_with_guarantees() {
    let items = "env boolean a; monitor boolean seen { !seen; G next(seen) = (seen | a); }";
    assert!(keeps(&read(items), "; a; seen") && !keeps(&read(items), "; seen"));
    let document = document(&format!("module M {items}")).unwrap();
    assert_eq!(document.computed_signals(), ["seen"]);
}

#[test]
fn only_the_goal_of_a_pattern_is_on_the_side_that_uses_it() {
    let common = "env boolean req; env boolean free; sys boolean grant;
        pattern responds(p, s) { var boolean waits; !waits; G next(waits) = ((waits | p) & !s); GF !waits; }
        gar G grant -> free; gar responds(req, grant);";
    for (more, verdict) in [
        ("", Realizability::Unrealizable),
        ("asm responds(req, free);", Realizability::Realizable),
        ("asm responds(req, grant);", Realizability::Realizable),
        // The system never grants, and so keeps the assumed pattern from its goal.
        (
            "asm GF req; asm responds(req, grant);",
            Realizability::Vacuous,
        ),
    ] {
        let spec = read(&format!("{common} {more}"));
        assert_eq!(
            realizability(&spec, &Budget::default()),
            Ok(verdict),
            "{more}"
        );
    }
}

/// A game has binary codes for enumerations. Without terms, it has one signal for each value.
#[test]
fn the_codes_of_enumerations_change_no_verdict() {
    let parts = [
        "asm G c = RED -> next(c) != RED;",
        "asm GF c = BLUE;",
        "asm GF c = RED;",
        "asm G d = GREEN -> next(c) = c;",
        "gar G c < d | c = BLUE;",
        "gar G next(d) != d;",
        "gar GF c = d;",
        "gar G c = GREEN -> next(d) = next(c);",
    ];
    let mut verdicts = std::collections::BTreeSet::new();
    for chosen in 0..1 << parts.len() {
        let items = (0..parts.len()).filter(|part| chosen >> part & 1 == 1);
        let items: String = items.map(|part| parts[part]).collect();
        let spec = read(&format!("{VARIABLES} {items}"));
        let verdict = realizability(&spec, &Budget::default()).unwrap();
        assert_eq!(
            realizability(&spec.without_terms(), &Budget::default()),
            Ok(verdict),
            "{items}"
        );
        verdicts.insert(verdict);
    }
    assert_eq!(verdicts.len(), 3);
}

#[test]
fn enumerations_in_an_array_are_compared_in_json_too() {
    let spec =
        read("env {A, B}[2] e; sys {A, B}[2][2] f; gar G next(f[0][1]) = e[1] | e[0] != f[1][0];");
    let text = json::write(&spec);
    let again = json::read(&Source::new("f.json", text.as_str())).expect(&text);
    assert_eq!(equivalent(&spec, &again, &Budget::default()), Ok(true));
}
