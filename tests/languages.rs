//! The specification languages: what each operator means, what is refused, and that exports read
//! back.

mod support;

use gr1mine::format::{Document, Source, Split, ltl, slugs, spectra, text, tlsf};
use gr1mine::{
    Budget, Class, Contract, Ltl, Recipe, Sample, Side, Signals, Style, Trace, TraceId, check_ltl,
    generate,
};
use rand::RngExt;
use std::collections::HashSet;
use support::{brute_force, oracle, random};

fn try_read(name: &str, text: &str) -> Result<Document, String> {
    let split = Split {
        env: Some(vec!["a".into(), "b".into()]),
        sys: Some(vec!["c".into()]),
    };
    Document::read(&Source::new(name, text), &split).map_err(|error| error.to_string())
}

fn tlsf_file(semantics: &str, sections: &str) -> String {
    format!(
        "INFO {{ TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: {semantics} TARGET: Mealy }}\n\
         MAIN {{ INPUTS {{ a; b }} OUTPUTS {{ c; }}\n{sections} }}"
    )
}

fn spectra_file(constraints: &str) -> String {
    format!("module M\nenv boolean a; input boolean b; out boolean c;\n{constraints}")
}

fn slugs_file(sections: &str) -> String {
    format!("[INPUT]\na\nb\n[OUTPUT]\nc\n{sections}")
}

/// Whether the two accept the same lassos of four steps over `a`, `b` and `c`. The evaluator that
/// judges them is itself tested against the definitions, below.
fn agree(one: &Ltl, other: &Ltl) -> bool {
    let signals = Signals::new(["a", "b"], ["c"]).unwrap();
    let all = Sample::new(signals, brute_force::lassos(3, 4), Vec::new()).unwrap();
    let rejected = |ltl: &Ltl| -> Vec<TraceId> {
        let misses = check_ltl(&ltl.over(all.signals()).unwrap(), &all).unwrap();
        misses.into_iter().map(|(id, _)| id).collect()
    };
    rejected(one) == rejected(other)
}

#[track_caller]
fn means(name: &str, text: &str, meaning: &str) {
    assert!(
        agree(
            try_read(name, text).unwrap().ltl(),
            try_read("m.ltl", meaning).unwrap().ltl()
        ),
        "{text}\ndoes not mean {meaning}"
    );
}

#[test]
fn each_language_has_its_own_precedence() {
    for (text, meaning) in [
        ("a -> b U c", "a -> (b U c)"),
        ("a & b W c", "a & (b W c)"),
        ("a -> b <-> c", "a -> (b <-> c)"),
        ("a | b xor c & a", "a | (b xor (c & a))"),
        ("GFa => []<>!Xb", "G(F(a)) -> G(F(!X(b)))"),
        ("a R b", "b W (a & b)"),
        ("a M b", "b U (a & b)"),
        ("□(a→○b) ∧ ¬◇c", "G(a -> X b) & !F c"),
        ("a + b * c=0", "a | (b & !c)"),
        ("tRuE UXa & X[!]b & F[1:]c", "(F X a) & (X b) & (X F c)"),
    ] {
        means("f.ltl", text, meaning);
    }
    for (text, meaning) in [
        ("a -> b U c", "(a -> b) U c"),
        ("a && b W c", "(a & b) W c"),
        ("a R b R c", "(a R b) R c"),
        ("a U b W c", "a U (b W c)"),
        (
            "X[2] a OR G[1:2] b /* x /* y */ z */ || F[0:1] c",
            "XXa | (Xb & XXb) | c | Xc",
        ),
    ] {
        means(
            "f.tlsf",
            &tlsf_file("Mealy", &format!("GUARANTEES {{ ;{text} }}")),
            meaning,
        );
    }
    for (text, meaning) in [
        ("gar a <-> b -> c;", "(a <-> b) -> c"),
        ("guarantee named: ini a = b & c;", "(a <-> b) & c"),
        ("gar a or b xor c;", "(a | b) xor c"),
        (
            "gar G (a) & b != next(c); -- all of it",
            "G(a & (b xor Xc))",
        ),
        (
            "asm alwEv d; gar always e; define d := !e; e := a implies c;",
            "GF!(a -> c) -> G(a -> c)",
        ),
    ] {
        means("f.spectra", &spectra_file(text), meaning);
    }
    means(
        "f.slugsin",
        &slugs_file("[SYS_TRANS]\n# c\n$ 2 ^ a b & & ? 0 c' 1\n[ENV_LIVENESS]\n| ! a b'"),
        "GF(!a | Xb) -> G((a xor b) & Xc)",
    );
    assert!(!agree(
        try_read("f.ltl", "a U b").unwrap().ltl(),
        try_read("f.ltl", "a W b").unwrap().ltl()
    ));
}

#[test]
fn tlsf_is_judged_by_its_own_semantics_and_lists_its_conjuncts() {
    let sections = "INITIALLY { a } PRESET { c } REQUIRE { a || X b } ASSERT { b -> X c } ASSUME \
                    { G F a } GUARANTEE { G F !c }";
    means(
        "f.tlsf",
        &tlsf_file("Mealy", sections),
        "a -> (c & ((G(a | Xb) & GFa) -> (G(b -> Xc) & GF!c)))",
    );
    means(
        "f.tlsf",
        &tlsf_file("Mealy,Strict", sections),
        "a -> (c & ((b -> Xc) W !(a | Xb)) & ((G(a | Xb) & GFa) -> GF!c))",
    );
    let game = Ltl::from(
        try_read("f.tlsf", &tlsf_file("Strict,Mealy", sections))
            .unwrap()
            .spec()
            .unwrap(),
    );
    assert!(agree(
        &game,
        try_read("f.ltl", "(a & G(a | Xb) & GFa) -> (c & G(b -> Xc) & GF!c)")
            .unwrap()
            .ltl()
    ));
}

#[test]
fn arrays_become_bits_and_alw_speaks_of_the_state_entered() {
    let spec = |text: &str| {
        text::write(
            try_read("f.spectra", &spectra_file(text))
                .unwrap()
                .spec()
                .unwrap(),
        )
    };
    assert_eq!(
        spec("aux boolean[2] s; gar alw s[1];"),
        "guarantee  initially s[1]\nguarantee  always X(s[1])\n"
    );
    assert_eq!(
        spec("asm alw c; gar G a;"),
        "assume     always c\nguarantee  always a\n"
    );
}

/// Reading the GR(1) form of `text` fails with `message`, and with a remedy.
#[track_caller]
fn is_refused(name: &str, text: &str, message: &str) {
    let error = match try_read(name, text) {
        Ok(document) => document.spec().unwrap_err().to_string(),
        Err(error) => error,
    };
    assert!(
        error.starts_with(&format!("{name}:{message}")) && error.contains("help: "),
        "{error}\nlacks {message}"
    );
}

#[test]
fn spectra_outside_the_subset_is_refused_by_name_and_line() {
    for (constraints, message) in [
        ("gar GE a;", "3: `GE` is an existential guarantee"),
        ("\nweight -1 a;", "4: `weight` is a weight"),
        ("asm G next(c);", "3: X(c) may not be read"),
        ("define d := d; gar d;", "3: \"d\" is defined in terms of"),
        ("sys boolean a;", "3: the name \"a\" is used twice"),
        ("sys boolean[99999999999] w;", "3: there are more signals"),
    ] {
        is_refused("f.spectra", &spectra_file(constraints), message);
    }
    is_refused(
        "f.spectra",
        "import \"x\"\nmodule M",
        "1: the import is missing",
    );
}

#[test]
fn tlsf_outside_the_subset_is_refused_by_name_and_line() {
    for (sections, message) in [
        ("ASSERT { a S b }", "3: `S` is a past-time operator"),
        ("ASSERT { X[99999999] a }", "3: the formula nests deeper"),
        ("ASSERT { a U b }", "3: an until operator"),
    ] {
        is_refused("f.tlsf", &tlsf_file("Mealy", sections), message);
    }
    for (semantics, message) in [
        ("Finite,Mealy", "1: the semantics \"Finite\""),
        ("Moore", "1: the semantics is Moore"),
    ] {
        is_refused("f.tlsf", &tlsf_file(semantics, ""), message);
    }
    let full = tlsf_file("Mealy", "").replace("MAIN", "GLOBAL { PARAMETERS { n = 2; } } MAIN");
    is_refused("f.tlsf", &full, "2: `PARAMETERS` is a section of full TLSF");
}

#[test]
fn bad_slugs_and_ltl_are_refused_by_name_and_line() {
    for (sections, message) in [
        ("[SYS_TRANS]\n& a b c", "7: \"c\" is left over"),
        ("[ENV_INIT]\nc", "7: c may not be read"),
        ("[SYS_GOALS]", "6: \"[SYS_GOALS]\" is not a section"),
    ] {
        is_refused("f.slugsin", &slugs_file(sections), message);
    }
    is_refused("f.ltl", "G(a -> F c)", "1: G or F is used other than");
    let huge = format!("a{}", " <-> X a".repeat(40));
    is_refused("f.ltl", &huge, "1: with `<->` and definitions written out");
}

#[test]
fn every_export_reads_back_as_the_same_game() {
    let lassos = brute_force::lassos(4, 2);
    for seed in 0..200 {
        let spec = random::spec(
            &mut random::seeded(seed),
            &random::signals(2, 2),
            Contract::Full,
            2,
            4,
        );
        let files = [
            ("f.slugsin", slugs::write(&spec).text),
            ("f.spectra", spectra::write(&spec).text),
            ("f.tlsf", tlsf::write(&spec).text),
            ("f.ltl", ltl::write(&spec)),
        ];
        for (name, text) in files {
            let [env, sys] = Side::ALL.map(|side| Some(spec.signals().names_of(side).to_vec()));
            // Without its ending, the language is told from the text.
            let read = Document::read(
                &Source::new(if seed % 2 == 0 { name } else { "-" }, text),
                &Split { env, sys },
            )
            .unwrap();
            let again = read.spec().unwrap().over(spec.signals()).unwrap();
            for side in Side::ALL {
                let keeps = |conjuncts, lasso| oracle::keeps(conjuncts, side, lasso);
                let agree_on =
                    |lasso| keeps(spec.conjuncts(), lasso) == keeps(again.conjuncts(), lasso);
                assert!(lassos.iter().all(agree_on), "seed {seed}, {name}");
            }
        }
    }
}

/// A formula, and its value at each step of a lasso by the definition.
struct Evaluated {
    text: String,
    values: Vec<bool>,
}

fn random_ltl(rng: &mut random::Random, size: usize, lasso: &Trace) -> Evaluated {
    let steps = 0..lasso.steps();
    if size == 1 {
        let column = rng.random_range(0..3);
        let values = steps.map(|step| support::bit(lasso, step, column));
        return Evaluated {
            text: ["a", "b", "c"][column].into(),
            values: values.collect(),
        };
    }
    let left_size = rng.random_range(1..size);
    let left = random_ltl(rng, left_size, lasso);
    let right = random_ltl(rng, size - left_size, lasso);
    let future =
        |step| std::iter::successors(Some(step), |&at| lasso.successor(at)).take(lasso.steps() + 1);
    // Whether `right` holds at the first step at which it does or `left` does not.
    let until = |step| {
        future(step)
            .find(|&at| right.values[at] || !left.values[at])
            .map(|at| right.values[at])
    };
    let patterns = [
        "(p U q)",
        "(p W q)",
        "(G p | q)",
        "(F p & !q)",
        "(X p <-> q)",
        "(p -> q)",
    ];
    let pattern = patterns[rng.random_range(0..patterns.len())];
    let value = |step: usize| match pattern {
        "(p U q)" => until(step).unwrap_or(false),
        "(p W q)" => until(step).unwrap_or(true),
        "(G p | q)" => future(step).all(|at| left.values[at]) || right.values[step],
        "(F p & !q)" => future(step).any(|at| left.values[at]) && !right.values[step],
        "(X p <-> q)" => left.values[lasso.successor(step).unwrap()] == right.values[step],
        _ => !left.values[step] || right.values[step],
    };
    Evaluated {
        text: pattern.replace('p', &left.text).replace('q', &right.text),
        values: steps.map(value).collect(),
    }
}

#[test]
fn ltl_is_evaluated_and_generated_by_its_definition() {
    let mut drawn = 0;
    for seed in 0..300 {
        let formula = |lasso: &Trace| random_ltl(&mut random::seeded(seed), 5, lasso);
        let rng = &mut random::seeded(!seed);
        let lassos: Vec<Trace> = (0..100).map(|_| random::trace(rng, 3, 5, 0.0)).collect();
        let document = try_read("f.ltl", &formula(&lassos[0]).text).unwrap();
        let ltl = document
            .ltl()
            .over(try_read("f.ltl", "a & b & c").unwrap().ltl().signals())
            .unwrap();
        let (good, bad) = lassos
            .into_iter()
            .partition(|lasso| formula(lasso).values[0]);
        assert_eq!(
            check_ltl(
                &ltl,
                &Sample::new(ltl.signals().clone(), good, bad).unwrap()
            ),
            Ok(vec![]),
            "seed {seed}"
        );

        let mut recipe = Recipe::default();
        recipe.style = random::in_turn(seed, &[Style::Paper, Style::Diverse, Style::Dense]);
        recipe.seed = seed;
        recipe.length = 4;
        let sample = generate(&ltl, &recipe, &Budget::default()).unwrap();
        assert!(
            sample
                .ids()
                .all(|id| formula(sample.trace(id)).values[0]
                    == (sample.class(id) == Class::Positive)),
            "seed {seed}"
        );
        assert_eq!(generate(&ltl, &recipe, &Budget::default()).unwrap(), sample);
        drawn += sample.ids().len();
    }
    assert!(drawn > 300 * 35, "{drawn}");
}

#[test]
fn a_class_is_short_only_when_no_other_word_exists() {
    let ltl = Document::read(&Source::new("f.ltl", "G F a"), &Split::default())
        .unwrap()
        .ltl()
        .clone();
    let word = |lasso: &Trace| -> Vec<bool> {
        std::iter::successors(Some(0), |&at| lasso.successor(at))
            .take(12)
            .map(|at| support::bit(lasso, at, 0))
            .collect()
    };
    let all: HashSet<Vec<bool>> = brute_force::lassos(1, 3).iter().map(word).collect();
    for style in [Style::Paper, Style::Diverse, Style::Dense] {
        let mut recipe = Recipe::default();
        recipe.style = style;
        recipe.length = 3;
        let sample = generate(&ltl, &recipe, &Budget::default()).unwrap();
        assert_eq!(
            sample
                .ids()
                .map(|id| word(sample.trace(id)))
                .collect::<HashSet<_>>(),
            all
        );
        assert_eq!(sample.ids().len(), all.len());
    }
}

#[test]
fn dense_traces_are_near_misses() {
    let document = try_read("f.ltl", "(a & GF b) -> (c & G(a -> X c) & GF !c)").unwrap();
    let spec = document.spec().unwrap();
    let mut recipe = Recipe::default();
    recipe.style = Style::Dense;
    let sample = generate(document.ltl(), &recipe, &Budget::default()).unwrap();
    let broken = |trace| {
        Side::ALL.map(|side| {
            spec.conjuncts()
                .iter()
                .filter(|c| c.side == side && !oracle::holds(c, trace))
                .count()
        })
    };
    assert_eq!(
        sample
            .ids()
            .map(|id| broken(sample.trace(id)))
            .collect::<Vec<_>>(),
        [vec![[0, 0]; 10], vec![[1, 1]; 10], vec![[0, 1]; 20]].concat()
    );
}
