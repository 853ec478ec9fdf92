//! The specification languages: what each operator means, what is refused, and that exports read
//! back.

mod support;

use gr1mine::format::{Document, Source, Split, ltl, slugs, spectra, text, tlsf};
use gr1mine::{
    Budget, Class, Contract, Ending, Literal, Ltl, Recipe, Sample, Side, Signal, Spec, Style,
    Trace, check_ltl, distinguish, generate,
};
use rand::RngExt;
use std::collections::HashSet;
use support::{oracle, random};

fn try_read(name: &str, text: &str) -> Result<Document, String> {
    let split = Split {
        env: Some(vec!["a".into(), "b".into()]),
        sys: Some(vec!["c".into()]),
    };
    Document::read(&Source::new(name, text), &split).map_err(|error| error.to_string())
}

fn tlsf_file(semantics: &str, sections: &str) -> String {
    format!(
        "INFO {{ TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: {semantics} TARGET: Mealy }}\nMAIN {{ INPUTS {{ a; b }} OUTPUTS {{ c; }}\n{sections} }}"
    )
}

fn spectra_file(constraints: &str) -> String {
    format!("module M\nenv boolean a; input boolean b; out boolean c;\n{constraints}")
}

fn slugs_file(sections: &str) -> String {
    format!("[INPUT]\na\nb\n[OUTPUT]\nc\n{sections}")
}

fn agree(one: &Ltl, other: &Ltl) -> bool {
    distinguish(
        one,
        &other.over(one.signals()).unwrap(),
        6,
        &Budget::default(),
    )
    .unwrap()
    .is_none()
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
    let sections = "INITIALLY { a } PRESET { c } REQUIRE { a || X b } ASSERT { b -> X c } ASSUME { G F a } GUARANTEE { G F !c }";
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

#[test]
fn what_is_outside_a_subset_is_refused_by_name_and_line() {
    let cases = [
        (
            "f.spectra",
            spectra_file("gar G PREV(a);"),
            "f.spectra:3: `PREV` is a past-time operator",
        ),
        (
            "f.spectra",
            spectra_file("sys Int(0..3) n;"),
            "f.spectra:3: `Int` is integer arithmetic",
        ),
        (
            "f.spectra",
            spectra_file("\nsys {RED, GREEN} light;"),
            "f.spectra:4: `{` is an enumeration",
        ),
        (
            "f.spectra",
            "import \"x\"\nmodule M".into(),
            "f.spectra:1: `import`",
        ),
        (
            "f.spectra",
            spectra_file("asm G next(c);"),
            "f.spectra:3: X(c) may not be read",
        ),
        (
            "f.spectra",
            spectra_file("define d := d; gar d;"),
            "f.spectra:3: \"d\" is defined in terms of itself",
        ),
        (
            "f.spectra",
            spectra_file("sys boolean a;"),
            "f.spectra:3: the name \"a\" is used twice",
        ),
        (
            "f.spectra",
            spectra_file("sys boolean[99999999999] wide;"),
            "f.spectra:3: there are more signals than the limit",
        ),
        (
            "f.tlsf",
            tlsf_file("Mealy", "").replace("MAIN", "GLOBAL { PARAMETERS { n = 2; } } MAIN"),
            "f.tlsf:2: `PARAMETERS` is a section of full TLSF",
        ),
        (
            "f.tlsf",
            tlsf_file("Finite,Mealy", ""),
            "f.tlsf:1: the semantics \"Finite\"",
        ),
        (
            "f.tlsf",
            tlsf_file("Mealy", "ASSERT { a S b }"),
            "f.tlsf:3: `S` is a past-time operator",
        ),
        (
            "f.tlsf",
            tlsf_file("Mealy", "ASSERT { X[99999999] a }"),
            "f.tlsf:3: the formula nests deeper",
        ),
        (
            "f.tlsf",
            tlsf_file("Mealy", "ASSERT { a U b }"),
            "f.tlsf:3: an until operator",
        ),
        (
            "f.tlsf",
            tlsf_file("Moore", ""),
            "f.tlsf:1: the semantics is Moore",
        ),
        (
            "f.slugsin",
            slugs_file("[SYS_TRANS]\n& a b c"),
            "f.slugsin:7: \"c\" is left over",
        ),
        (
            "f.slugsin",
            slugs_file("[ENV_INIT]\nc"),
            "f.slugsin:7: c may not be read",
        ),
        (
            "f.slugsin",
            slugs_file("[SYS_GOALS]"),
            "f.slugsin:6: \"[SYS_GOALS]\" is not a section",
        ),
        (
            "f.ltl",
            "G(a -> F c)".into(),
            "f.ltl:1: G or F is used other than",
        ),
        ("f.ltl", format!("a{}", " <-> X a".repeat(40)), "limit"),
    ];
    for (name, text, message) in cases {
        let error = try_read(name, &text)
            .and_then(|document| document.spec().map(drop).map_err(|error| error.to_string()))
            .unwrap_err();
        assert!(
            error.contains(message) && error.contains("help: "),
            "{error}\nlacks {message}"
        );
    }
}

#[test]
fn every_export_reads_back_as_the_same_game() {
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
                let own = |spec: &Spec| {
                    spec.conjuncts()
                        .iter()
                        .filter(|c| c.side == side)
                        .map(|c| gr1mine::Conjunct {
                            side: Side::Sys,
                            ..c.clone()
                        })
                        .collect()
                };
                let [a, b] = [&spec, &again]
                    .map(|spec| Ltl::from(&Spec::new(spec.signals().clone(), own(spec))));
                assert!(agree(&a, &b), "seed {seed}, {name}");
            }
        }
    }
}

/// A random formula as text, and its value at each step of `lasso` by the definition.
fn random_ltl(rng: &mut random::Random, size: usize, lasso: &Trace) -> (String, Vec<bool>) {
    let steps = 0..lasso.steps();
    if size == 1 {
        let literal = Literal {
            next: false,
            signal: Signal::new(rng.random_range(0..3)),
            positive: true,
        };
        return (
            ["a", "b", "c"][literal.signal.index()].into(),
            steps.map(|step| lasso.value(step, literal)).collect(),
        );
    }
    let left = rng.random_range(1..size);
    let ((p, a), (q, b)) = (
        random_ltl(rng, left, lasso),
        random_ltl(rng, size - left, lasso),
    );
    let future =
        |step| std::iter::successors(Some(step), |&at| lasso.successor(at)).take(lasso.steps() + 1);
    let until = |step, otherwise| {
        future(step)
            .find(|&at| b[at] || !a[at])
            .map_or(otherwise, |at| b[at])
    };
    let (text, value): (_, &dyn Fn(usize) -> bool) = match rng.random_range(0..6) {
        0 => (format!("({p} U {q})"), &|step| until(step, false)),
        1 => (format!("({p} W {q})"), &|step| until(step, true)),
        2 => (format!("(G {p} | {q})"), &|step| {
            future(step).all(|at| a[at]) || b[step]
        }),
        3 => (format!("(F {p} & !{q})"), &|step| {
            future(step).any(|at| a[at]) && !b[step]
        }),
        4 => (format!("(X {p} <-> {q})"), &|step| {
            a[lasso.successor(step).unwrap()] == b[step]
        }),
        _ => (format!("({p} -> {q})"), &|step| !a[step] || b[step]),
    };
    (text, steps.map(value).collect())
}

#[test]
fn ltl_is_evaluated_and_generated_by_its_definition() {
    let mut drawn = 0;
    for seed in 0..300 {
        let formula = |lasso: &Trace| random_ltl(&mut random::seeded(seed), 5, lasso);
        let rng = &mut random::seeded(!seed);
        let lassos: Vec<Trace> = (0..100).map(|_| random::trace(rng, 3, 5, 0.0)).collect();
        let document = try_read("f.ltl", &formula(&lassos[0]).0).unwrap();
        let ltl = document
            .ltl()
            .over(try_read("f.ltl", "a & b & c").unwrap().ltl().signals())
            .unwrap();
        let (good, bad) = lassos.into_iter().partition(|lasso| formula(lasso).1[0]);
        assert_eq!(
            check_ltl(
                &ltl,
                &Sample::new(ltl.signals().clone(), good, bad).unwrap()
            ),
            Ok(vec![]),
            "seed {seed}"
        );

        let mut recipe = Recipe::default();
        (recipe.style, recipe.seed, recipe.length) = (
            [Style::Paper, Style::Diverse, Style::Dense][seed as usize % 3],
            seed,
            4,
        );
        let sample = generate(&ltl, &recipe, &Budget::default()).unwrap();
        assert!(
            sample
                .ids()
                .all(|id| formula(sample.trace(id)).1[0] == (sample.class(id) == Class::Positive)),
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
        let a = Literal {
            next: false,
            signal: Signal::new(0),
            positive: true,
        };
        std::iter::successors(Some(0), |&at| lasso.successor(at))
            .take(12)
            .map(|at| lasso.value(at, a))
            .collect()
    };
    let every = (0..24).map(|n| {
        Trace::new(
            [0, 1, 2].map(|bit| [n >> bit & 1 == 1]),
            Ending::Loop(n / 8),
        )
        .unwrap()
    });
    let all: HashSet<Vec<bool>> = every.map(|lasso| word(&lasso)).collect();
    for style in [Style::Paper, Style::Diverse, Style::Dense] {
        let mut recipe = Recipe::default();
        (recipe.style, recipe.length) = (style, 3);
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
    let (spec, mut recipe) = (document.spec().unwrap(), Recipe::default());
    recipe.style = Style::Dense;
    let sample = generate(document.ltl(), &recipe, &Budget::default()).unwrap();
    let broken = |trace| {
        Side::ALL.map(|side| {
            spec.conjuncts()
                .iter()
                .filter(|c| c.side == side && !oracle::holds(c.kind, &c.formula, trace))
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
