//! Types, operators and mistakes, with verdicts worked out from the language's definition.

use super::{document, judges, read};
use gr1mine::format::text;
use gr1mine::{Budget, Realizability, realizability};

#[test]
fn a_variable_stays_within_its_type() {
    judges("env Int(2..5) n;", &["n=2; n=5"], &["n=1", "n=2; n=6"]);
    judges("sys Int(-3..2) n;", &["n=-3; n=2"], &["n=-4", "n=0; n=3"]);
    judges("sys Int(0..0) n;", &["n=0"], &["n=1"]);
    judges("sys {A, B} e;", &["e=A; e=B"], &["e=A+B", "e=A; "]);
    judges(
        "define N := 2; env Int(1..(N + 1))[N] v; gar G v[0] < v[N - 1];",
        &["v[0]=1 v[1]=3"],
        &["v[0]=2 v[1]=2", "v[0]=0 v[1]=1"],
    );
    assert_eq!(
        text::write(&read("env Int(0..5) n; sys {A, B} e; sys Int(-4..3) full;")),
        "assume     initially (n <= 5)\nassume     always (X(n) <= 5)\n\
         guarantee  initially onehot(e)\nguarantee  always X(onehot(e))\n"
    );
}

#[test]
fn arithmetic_binds_and_rounds_as_in_spectra() {
    for (rule, kept, broken) in [
        // `mod` binds more loosely than `+`.
        ("next(n) = n + 1 mod 4", "n=3; n=0; n=1", "n=3; n=4"),
        ("n - 5 mod 3 = 1", "n=0; n=3", "n=1"),
        ("1 + n * 2 = 7", "n=3", "n=2"),
        ("n - 2 - 1 = 0", "n=3", "n=1"),
        ("n / 2 = 1", "n=2; n=3", "n=4"),
        ("n + -7 / 2 = 0", "n=3", "n=4"),
        ("-n < -5", "n=6", "n=5"),
        ("next(n + 1) > n + 2", "n=0; n=2; n=7", "n=0; n=1"),
        ("n in {0, 3-5}", "n=0; n=3; n=5", "n=6"),
        ("n not in {1}", "n=0; n=2", "n=1"),
    ] {
        let items = format!("sys Int(0..7) n; gar G {rule};");
        judges(&items, &[kept], &[broken]);
    }
}

#[test]
fn enumerations_are_compared_with_values_and_with_each_other() {
    let variables = "env {A, B, C} e; sys {A, B, C} f; env boolean C;";
    for (rule, kept, broken) in [
        ("next(f) = e", "e=B f=A; e=A f=B", "e=B f=A; e=A f=A"),
        ("A != f", "e=A f=B", "e=A f=A"),
        ("f in {A, C}", "e=A f=C", "e=A f=B"),
        ("C -> f = C", "C e=A f=C; e=A f=A", "C e=A f=B"),
    ] {
        judges(&format!("{variables} gar G {rule};"), &[kept], &[broken]);
    }
}

#[test]
fn past_operators_have_their_values_at_each_step() {
    let inputs = ["a", "a", "", "b", "a", "", "a"];
    for (operator, values) in [
        ("PREV(a)", "0110010"),
        ("Y Y a", "0011001"),
        ("PREV(true)", "0111111"),
        ("PREV(!a)", "0001101"),
        ("ONCE(b)", "0001111"),
        ("H a", "1100000"),
        ("a SINCE b", "0001100"),
        ("!b S a", "1110111"),
        ("a TRIGGERED b", "1101100"),
        ("O(b & Y(a <-> b))", "0001111"),
    ] {
        let items = format!("env boolean a; env boolean b; sys boolean c; gar G c <-> {operator};");
        let run = |flipped: Option<usize>| {
            let mut steps = Vec::new();
            for (step, value) in values.chars().enumerate() {
                let is_high = (value == '1') != (flipped == Some(step));
                steps.push(format!(
                    "{} {}",
                    inputs[step],
                    if is_high { "c" } else { "" }
                ));
            }
            steps.join(";")
        };
        for step in 0..inputs.len() {
            judges(&items, &[&run(None)], &[&run(Some(step))]);
        }
    }
}

#[test]
fn a_type_binds_the_move_that_is_being_made() {
    let verdict = |items: &str| realizability(&read(items), &Budget::default()).unwrap();
    let copy = "sys Int(0..2) m; gar G next(m) = next(n);";
    assert_eq!(
        verdict(&format!("env Int(0..2) n; {copy}")),
        Realizability::Realizable
    );
    assert_eq!(
        verdict(&format!("env Int(0..3) n; {copy}")),
        Realizability::Unrealizable
    );
}

#[test]
fn mistakes_have_their_lines() {
    let doubling: String = (0..40)
        .map(|level| format!("d{} := d{level} + d{level}; ", level + 1))
        .collect();
    let chain: String = (0..5000)
        .map(|level| format!("d{level} := a -> d{}; ", level + 1))
        .collect();
    for (items, message) in [
        (
            "gar G n;",
            "expected true or false at \"n\", found a number",
        ),
        ("gar G PREV(n) = 1;", "expected true or false at \"PREV\""),
        ("gar G a + 1 = 2;", "expected a number at \"+\""),
        ("gar G e < B;", "expected a number at \"<\""),
        (
            "gar G e = 1;",
            "cannot compare an enumeration with a number",
        ),
        ("sys {C} f; gar e = C;", "\"C\" is none of the values A, B"),
        ("gar G ONCE(next(a));", "`next` may not stand under `ONCE`"),
        ("gar G next(next(n)) = 1;", "`next` stands under another"),
        ("gar G next(next(n) = 1);", "stands under another"),
        ("asm G next(e) = A;", "may not be read in this safety"),
        ("gar n mod n = 1;", "a positive constant"),
        ("gar 1 / 0 = 1;", "the divisor 0"),
        ("gar (n - 1) / 2 = 1;", "may be negative"),
        ("gar n = 99999999999999999999;", "more than 63 bits"),
        ("gar n[0];", "\"n[0]\" is not declared"),
        ("sys boolean[2] v; gar v;", "needs an index"),
        ("sys boolean[2] v; gar v[n];", "has to be a constant"),
        ("sys boolean[2] v; gar v.min;", "`.min` is not supported"),
        ("sys Int(3..1) m;", "the range from 3 to 1 is empty"),
        ("sys {C, C} f;", "used twice"),
        ("sys {C} f; sys boolean[2] f;", "\"f\" is used twice"),
        ("define k := k; sys Int(0..k) m;", "in terms of itself"),
        (
            "gar responds(a, a);",
            "\"responds\" is no predicate or pattern",
        ),
        (
            "predicate p(boolean x): p(x); gar p(a);",
            "in terms of itself",
        ),
        (
            "predicate p(boolean x): x; gar p(a, a);",
            "is 2, and has to be 1",
        ),
        (
            "pattern p(x) { GF x; } gar !p(a);",
            "can only be a whole constraint",
        ),
        (
            "type T1 = T2; type T2 = T1; sys T1 t;",
            "in terms of itself",
        ),
        ("type T1 = {C}; type T1 = {D};", "used twice"),
        ("sys Light l;", "\"Light\" is no type"),
        ("gar a.all;", "is no array"),
        ("sys {B, A} f; gar e < f;", "cannot order"),
        ("counter c(0..2) { inc: a; inc: a; }", "`inc:` twice"),
        ("monitor boolean m { GF m; }", "may have no goal"),
        ("gar trig [a] |=> ~[a];", "`~` on regular expressions"),
        ("gar trig [a]{9999} |=> [a];", "limit"),
        ("gar forall i in Int(0..999999). a;", "limit"),
        (
            "gar forall i in Int(0..9999). forall j in Int(0..9999). a;",
            "limit",
        ),
        (
            &format!("gar {}a;", "forall i in boolean. ".repeat(5000)),
            "nests deeper",
        ),
        (
            &format!("gar trig {}[a];", "(".repeat(5000)),
            "nests deeper",
        ),
        (
            &format!(
                "predicate p(boolean x): x; gar {}a{};",
                "p(".repeat(5000),
                ")".repeat(5000)
            ),
            "nests deeper",
        ),
        ("env Int(0..65535) w; gar w * w = w;", "too much arithmetic"),
        (&format!("define d0 := n; {doubling} gar d40 = 1;"), "limit"),
        (
            &format!("define {chain} d5000 := a; gar d0;"),
            "nests deeper",
        ),
        (&format!("gar {}a;", "(".repeat(5000)), "nests deeper"),
        (
            &format!(
                "gar {}a;",
                "a <-> a | a & n = n mod n + n * a S (".repeat(5000)
            ),
            "nests deeper",
        ),
        (&format!("gar {}a;", "a xor ".repeat(5000)), "nests deeper"),
        (&format!("gar {}a;", "ONCE ".repeat(3000)), "limit"),
    ] {
        let file = format!("module M\nenv boolean a; env Int(0..3) n; sys {{A, B}} e;\n{items}");
        let error = document(&file).map(|_| ()).unwrap_err();
        assert!(
            error.starts_with("f.spectra:3: ") && error.contains(message),
            "{error}\nlacks {message}"
        );
    }
}
