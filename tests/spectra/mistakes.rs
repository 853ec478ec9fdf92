//! What is refused, each with its line.

use super::document;

/// The items, and a part of the message.
const MISTAKES: &[(&str, &str)] = &[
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
    (
        "define d := a & a gar GF !a;",
        "expected `;`, found \"gar\"",
    ),
    ("predicate p(): a & asm a;", "expected `;`, found \"asm\""),
    (
        "pattern p(x) { GF x } pattern q(x) { GF x; }",
        "expected `;`",
    ),
    (
        "sys boolean[2] v; gar v[2];",
        "\"v[2]\" is no element of its array",
    ),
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
];

#[track_caller]
fn is_refused(items: &str, message: &str) {
    let file = format!("module M\nenv boolean a; env Int(0..3) n; sys {{A, B}} e;\n{items}");
    let error = document(&file).map(|_| ()).unwrap_err();
    assert!(
        error.starts_with("f.spectra:3: ") && error.contains(message),
        "{error}\nlacks {message}"
    );
}

#[test]
fn mistakes_have_their_lines() {
    for (items, message) in MISTAKES {
        is_refused(items, message);
    }
}

#[test]
fn a_huge_formula_ends_in_a_message() {
    let doubling: String = (0..40)
        .map(|level| format!("d{} := d{level} + d{level}; ", level + 1))
        .collect();
    let chain: String = (0..5000)
        .map(|level| format!("d{level} := a -> d{}; ", level + 1))
        .collect();
    for (items, message) in [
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
        is_refused(items, message);
    }
}
