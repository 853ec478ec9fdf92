//! Types and operators, with verdicts worked out from the language's definition.

use super::{judges, read};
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
