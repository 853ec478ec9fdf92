//! The text of terms: what it means, that it reads back, and what is refused.

use crate::support::random;
use crate::support::terms::agree;
use crate::support::terms::draw::{Drawer, Scope};
use crate::support::terms::vocabulary::{self, WIDE};
use crate::{safety, short_runs, source};
use gr1mine::format::{Source, json, term, text};
use gr1mine::{Budget, equivalent};
use rand::RngExt;
use serde_json::json;

const INPUTS: &str = "a b u:3 mode[IDLE] mode[RUN]";
const OUTPUTS: &str = "c s:2 s[sign] holed[0] holed[2] wide:1025 big:128";

#[test]
fn written_json_keeps_its_text_and_its_meaning() {
    for seed in 0..600 {
        let mut drawer = Drawer::new(WIDE, seed);
        let rules = drawer.rules(random::in_turn(seed, &[2, 3, 4]));
        if let Some(spec) = agree::spec(&rules) {
            let again = agree::read_back(&spec);
            assert_eq!(text::write(&again), text::write(&spec));
            let sample = short_runs(&mut drawer.rng, spec.signals().plain());
            agree::on_sample(&rules, &again, &sample);
        }
    }
}

#[test]
fn the_text_of_a_term_reads_back_as_a_term_with_that_text() {
    let signals = vocabulary::signals(WIDE);
    let mut read = 0;
    for seed in 0..1000 {
        let tree = Drawer::new(WIDE, seed).condition(Scope::PRESENT, 3);
        if let Ok(term) = term::read(&Source::new("term", tree.to_string()), &signals) {
            let again = term::read(&Source::new("term", term.to_string()), &signals).unwrap();
            assert_eq!(again.to_string(), term.to_string());
            read += 1;
        }
    }
    assert!(read > 950, "{read}");
}

#[test]
fn the_longest_delay_reads_back_beside_a_next_step() {
    for text in [
        "X(c) ^ past(a, 256)",
        "X(c) == past(a, 256)",
        "past(past(a, 256), 256)",
    ] {
        agree::read_back(&safety("a", "c", &[text]));
    }
}

#[test]
fn operators_bind_as_in_c_and_numbers_are_written_as_in_verilog() {
    for (text, meaning) in [
        ("u + s * 2 < 5", "(u + (s * 2)) < 5"),
        ("u - s - 1 == 0", "((u - s) - 1) == 0"),
        ("u << 1 + a > 4", "(u << (1 + a)) > 4"),
        ("u / 2 * 2 == u", "!u[0]"),
        ("a | b & c ^ a", "a | ((b & c) ^ a)"),
        ("a == u < 3", "a == (u < 3)"),
        ("a & u == 1", "a & (u == 1)"),
        ("a -> b -> c", "!a | !b | c"),
        ("a && b || c", "(a & b) | c"),
        ("-s == ~s + 1", "true"),
        ("u == 3'b101 | u == 0x6 | u == 3'd7", "u >= 5"),
        ("$past(a) & $stable(u)", "past(a, 1) & X(u) == u"),
        ("onehot(s)", "s == 1 | s == 2"),
        ("onehot0(~u)", "false"),
    ] {
        let [one, other] = [text, meaning].map(|own| safety("a b u:3", "c s:2 s[sign]", &[own]));
        assert_eq!(
            equivalent(&one, &other, &Budget::default()),
            Ok(true),
            "{text}"
        );
    }
}

/// The problem with a safety guarantee, if it has one.
fn problem(text: &str) -> Option<String> {
    let file = source(INPUTS, OUTPUTS, json!({}), json!({"safety": [text]}));
    json::read(&file).err().map(|error| error.problem)
}

#[test]
fn a_bad_term_is_refused_with_its_reason() {
    for (text, reason) in [
        ("", "expected"),
        ("u ==", "expected"),
        ("(u == 1", "expected"),
        ("since(a)", "expected"),
        ("overdue(a, b)", "expected"),
        ("nothing == 1", "no signal or word"),
        ("holed == 1", "no signal or word"),
        ("nothing[1:0] == 1", "no signal or word"),
        ("later(a)", "no function"),
        ("past(a, 0)", "from 1 to 256"),
        ("past(a, 257)", "from 1 to 256"),
        ("u[0:1] == 1", "higher index first"),
        ("u[5000:0] == 1", "at most 1024 bits"),
        (
            "u == 999999999999999999999999999999999999999999",
            "127 bits",
        ),
        ("u + 1", "not true or false"),
        ("once(u)", "not true or false"),
        ("mode", "not true or false"),
        ("mode < 1", "not a number"),
        ("u == mode", "not a number"),
        ("mode[1:0] == 1", "not a number"),
        ("mode == u", "value of an enumeration"),
        ("mode == DONE", "none of the values"),
        ("u / 0 == 1", "positive constant"),
        ("u % s == 1", "positive constant"),
        ("u << s == 1", "number of places"),
        ("u << 1024 == 1", "number of places"),
        ("X(X(a))", "another X"),
        ("past(X(a))", "in history"),
        ("once(stable(u))", "in history"),
        ("wide == 0", "over the limit"),
        ("big * big == 0", "too much arithmetic"),
        (
            "big << 1023 << 1023 << 1023 << 1023 == 0",
            "too much arithmetic",
        ),
    ] {
        let problem = problem(text).unwrap_or_default();
        assert!(problem.contains(reason), "{text}: {problem}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    for (opening, closing) in [
        ("(", ")"),
        ("!", ""),
        ("past(", ")"),
        ("a -> ", ""),
        ("a == ", ""),
        ("since(a, ", ")"),
        ("stable(", ")"),
    ] {
        let text = format!("{}a{}", opening.repeat(5000), closing.repeat(5000));
        let problem = problem(&text).unwrap_or_default();
        assert!(problem.contains("nests deeper"), "{opening}: {problem}");
    }
}

/// `stable` has its operand twice, so the term would double with each of them.
#[test]
fn stable_within_stable_is_refused_at_once() {
    let text = format!("{}a{}", "stable(".repeat(60), ")".repeat(60));
    assert!(problem(&text).is_some_and(|problem| problem.contains("another X")));
}

#[test]
fn damaged_text_is_refused_or_reads_back() {
    const PIECES: [&str; 16] = [
        "(", ")", ",", "X", "!", "-", "==", "[", "]", ":", "9", "\"", "$", ".", "IDLE", "é",
    ];
    let signals = vocabulary::signals(WIDE);
    let mut refused = 0;
    for seed in 0..2000 {
        let mut drawer = Drawer::new(WIDE, seed);
        let mut text = drawer.condition(Scope::PRESENT, 2).to_string();
        let start = drawer.rng.random_range(0..text.len());
        let end = text.len().min(start + drawer.rng.random_range(0..3));
        text.replace_range(start..end, random::in_turn(seed, &PIECES));
        match term::read(&Source::new("term", text), &signals) {
            Ok(term) => {
                let again = term::read(&Source::new("term", term.to_string()), &signals);
                assert_eq!(again.unwrap().to_string(), term.to_string());
            }
            Err(_) => refused += 1,
        }
    }
    assert!((1000..2000).contains(&refused), "{refused}");
}
