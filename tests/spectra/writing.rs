//! Specifications with terms, written and read back.

use super::support::random::{self, Random};
use super::{document, support, value_in};
use gr1mine::format::{Source, json, spectra, text};
use gr1mine::{Budget, Formula, Kind, Sample, Side, Spec, Trace, check_rules, equivalent};
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn bits(word: &str, width: usize) -> Vec<String> {
    (0..width).map(|bit| format!("{word}[{bit}]")).collect()
}

fn names(words: &[(&str, usize)], others: &str) -> Vec<String> {
    let words = words.iter().flat_map(|&(word, width)| bits(word, width));
    words
        .chain(others.split_whitespace().map(String::from))
        .collect()
}

fn spec_of(
    env: &[String],
    sys: &[String],
    assume: Value,
    guarantee: Value,
) -> Result<Spec, String> {
    let file =
        json!({"format": 2, "env": env, "sys": sys, "assume": assume, "guarantee": guarantee});
    json::read(&Source::new("f.json", file.to_string())).map_err(|error| error.to_string())
}

/// `spec` written as Spectra and read again, over its own signals.
#[track_caller]
fn read_back(spec: &Spec) -> Spec {
    let text = spectra::write(spec).text;
    let document = document(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let document = document.with_former_names().unwrap_or(document);
    let back = document.spec().unwrap();
    back.over(spec.signals().plain()).unwrap()
}

#[test]
fn words_get_the_types_of_spectra_as_far_as_those_go() {
    let env = names(&[("top.in", 8), ("wide", 17), ("d", 2)], "go");
    let sys = names(
        &[("count", 3), ("q", 2), ("t", 1)],
        "t[sign] state[IDLE] state[T] loose[A] loose[B]",
    );
    let spec = spec_of(
        &env,
        &sys,
        json!({"init": ["once(go)"], "safety": ["X(once(go))"]}),
        json!({
            "safety": [
                "onehot(state)",
                "X(count) == (count + go) % 5",
                "go | stable(state)",
                "state == T -> past(\"top.in\", 2) > 200 & !past(go)",
                "q == past(d)",
                "count != 9 & t < 0",
            ],
            "justice": ["since(go, loose == A)"],
        }),
    )
    .unwrap();
    let export = spectra::write(&spec);
    for line in [
        "// top_in stands for \"top.in\"",
        "env Int(0..255) top_in;",
        "env boolean[17] wide;",
        "env boolean[2] d;",
        "sys Int(0..7) count;",
        "sys boolean t_sign;",
        "sys boolean loose_A;",
        "asm go;",
        "asm G (next(go) | ONCE(go));",
        "gar G ((go & next(count) = (count + 1) mod 5) | (!go & next(count) = count mod 5));",
        "gar G (go | next(state) = state);",
        "gar G (state != T_12 | (PREV(PREV(top_in > 200)) & !(PREV(go))));",
        "gar G ((q[0] <-> PREV(d[0])) & (q[1] <-> PREV(d[1])));",
        "gar G (t_sign);",
        "gar GF (go SINCE loose_A);",
        "sys {IDLE, T_12} state;",
    ] {
        let text = &export.text;
        assert!(text.lines().any(|own| own == line), "{text}\nlacks {line}");
    }
    assert!(export.auxiliary.is_empty());
    assert!(equivalent(&spec, &read_back(&spec), &Budget::default()).unwrap());
}

#[test]
fn a_huge_formula_is_cut_by_auxiliary_variables_that_the_system_cannot_choose() {
    let env = names(&[("x", 8)], "");
    let sys = names(&[("y", 8)], "partial_result_0");
    let rule = json!({"init": ["(x * y & 0x180) == 0x100"]});
    let spec = spec_of(&env, &sys, json!({}), rule).unwrap();
    let export = spectra::write(&spec);
    assert!(!export.auxiliary.is_empty());
    let back = document(&export.text).unwrap().spec().unwrap().clone();
    for (x, y) in [(16, 16), (127, 127), (3, 100), (90, 77), (0, 5), (100, 100)] {
        // The definitions have no cycle, so flipping the variable of each broken one, over and
        // over, ends at the only values that keep them all.
        let mut values: Vec<bool> = back
            .signals()
            .names()
            .iter()
            .map(|name| value_in(&format!("x={x} y={y}"), name))
            .collect();
        let first = values.len() - export.auxiliary.len();
        let rules: Vec<_> = back.formulas(Side::Sys, Kind::Init).collect();
        let (own, definitions) = rules.split_at(rules.len() - export.auxiliary.len());
        let holds = |rule: &Formula, values: &[bool]| {
            rule.eval(&|literal| values[literal.signal.index()] == literal.positive)
        };
        for _ in definitions {
            for (position, definition) in definitions.iter().enumerate() {
                values[first + position] ^= !holds(definition, &values);
            }
        }
        assert!(definitions.iter().all(|rule| holds(rule, &values)));
        assert_eq!(
            own.iter().all(|rule| holds(rule, &values)),
            (x * y) & 0x180 == 0x100
        );
    }
}

/// Draws the text of rules over the signals of [`random_spec`].
struct Drawer {
    rng: Random,
    /// Whether it also draws what Spectra's arithmetic cannot say.
    is_wild: bool,
}

impl Drawer {
    fn pick(&mut self, choices: &str) -> String {
        let choices: Vec<&str> = choices.split(';').collect();
        choices.choose(&mut self.rng).unwrap().to_string()
    }

    /// One of `patterns`, with a condition for each `@` and a number for each `#`.
    fn fill(&mut self, patterns: &str, depth: usize) -> String {
        let mut text = String::new();
        for mark in self.pick(patterns).chars() {
            match mark {
                '@' => text += &format!("({})", self.condition(depth)),
                '#' => text += &format!("({})", self.number(depth)),
                _ => text.push(mark),
            }
        }
        text
    }

    fn number(&mut self, depth: usize) -> String {
        match (depth, self.is_wild) {
            (0, false) => self.pick("d;n;d;n;0;1;2;5;-1"),
            (0, true) => self.pick("d;n;s;off;past(n);past(d, 2);n[1:1];3;-2"),
            (_, false) => self.fill("#;# + #;# - #;# * #;# % 3;# + @;# << 1", depth - 1),
            (_, true) => self.fill("#;# + #;# - @;# / 2;# & #;~#;# >> 1;past(#)", depth - 1),
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.pick(
                "a;in;d < n;n == 2;past(n) < 2;past(d, 2) == 0;past(d + 1) > past(n);cmd == G;\
                 mode != a;mode == cmd;past(mode) == G;mode == past(mode);onehot0(mode)",
            );
        }
        self.fill(
            "@ & @;@ | !@;@ ^ @;@ == @;# == #;# < #;# >= #;# != #;past(@);past(@, 2);once(@);\
             since(@, @);rose(@);fell(@);pending(@, @);overdue(@, @, 2)",
            depth - 1,
        )
    }

    fn step_rule(&mut self) -> String {
        self.fill(
            "@;@ -> X(@);X(n) == #;X(d) > # | @;stable(mode) | @;!X(@)",
            1,
        )
    }
}

/// None if a drawn assumption reads what it may not.
fn random_spec(seed: u64) -> Option<Spec> {
    let mut drawer = Drawer {
        rng: random::seeded(seed),
        is_wild: seed.is_multiple_of(3),
    };
    let env = names(&[("d", 2)], "a cmd[G] cmd[a] off[1] off[2]");
    let sys = names(&[("n", 2), ("s", 1)], "s[sign] in mode[G] mode[a]");
    let mut assume = json!({"init": [], "safety": [], "justice": []});
    let mut guarantee = assume.clone();
    let side = if seed.is_multiple_of(4) {
        &mut assume
    } else {
        &mut guarantee
    };
    match seed % 5 {
        0 => side["init"] = json!([drawer.condition(2)]),
        1 => side["justice"] = json!([drawer.condition(2)]),
        _ => side["safety"] = json!([drawer.step_rule()]),
    }
    if drawer.rng.random_bool(0.5) {
        assume["safety"]
            .as_array_mut()
            .unwrap()
            .push(json!("onehot(cmd)"));
        guarantee["init"]
            .as_array_mut()
            .unwrap()
            .push(json!("onehot(mode)"));
        guarantee["safety"]
            .as_array_mut()
            .unwrap()
            .push(json!("X(onehot(mode))"));
    }
    spec_of(&env, &sys, assume, guarantee).ok()
}

/// A random run of `spec`. Unless `is_loose`, its enumerations have one value at each step.
fn random_run(rng: &mut Random, spec: &Spec, is_loose: bool) -> Trace {
    let plain = spec.signals().plain();
    let trace = random::trace(rng, plain.names().len(), 5, 0.5);
    let mut steps = support::steps(&trace);
    for name in ["cmd[G]", "mode[G]"].into_iter().filter(|_| !is_loose) {
        let column = plain.find(name).unwrap().index();
        for step in &mut steps {
            step[column + 1] = !step[column];
        }
    }
    Trace::new(steps, trace.ending()).unwrap()
}

/// The runs that break an assumption, and those that break a guarantee. What shows only in the last
/// step of a finite run is left out unless `with_last_step`.
fn broken(spec: &Spec, sample: &Sample, with_last_step: bool) -> BTreeSet<(Side, usize)> {
    let mut broken = BTreeSet::new();
    for (conjunct, violations) in spec.conjuncts().iter().zip(check_rules(spec, sample)) {
        for violation in violations {
            let trace = sample.trace(violation.trace);
            let is_last = trace.successor(violation.step).is_none();
            if with_last_step || !is_last {
                broken.insert((conjunct.side, sample.position(violation.trace)));
            }
        }
    }
    broken
}

#[test]
fn random_specifications_keep_their_meaning_when_written_and_read_back() {
    let mut tried = 0;
    let mut with_integers = 0;
    let mut telling = 0;
    for seed in 0..600 {
        let Some(spec) = random_spec(seed) else {
            continue;
        };
        let written = spectra::write(&spec).text;
        let context = format!("seed {seed}\n{}{written}", text::write(&spec));
        let back = read_back(&spec);
        assert!(
            equivalent(&spec, &back, &Budget::default()).unwrap(),
            "{context}"
        );

        let rng = &mut random::seeded(seed);
        let runs = (0..60)
            .map(|run| random_run(rng, &spec, run % 6 == 0))
            .collect();
        let sample = Sample::new(spec.signals().plain().clone(), runs, Vec::new()).unwrap();
        // The export may see at the last step of a finite run that no next step could keep a rule.
        let expected = broken(&spec, &sample, true);
        assert!(
            expected.is_subset(&broken(&back, &sample, true)),
            "{context}"
        );
        assert!(
            broken(&back, &sample, false).is_subset(&expected),
            "{context}"
        );

        tried += 1;
        with_integers +=
            usize::from(written.contains("Int(0..3) n;") && written.contains("next(n)"));
        telling += usize::from((15..45).contains(&expected.len()));
    }
    assert!(
        tried >= 450 && with_integers >= 40 && telling >= 150,
        "{tried} {with_integers} {telling}"
    );
}
