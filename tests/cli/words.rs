//! Mining with terms, on small designs that are simulated here and whose rules are known.

use super::Desk;
use super::support::random::Random;
use rand::{RngExt, SeedableRng};

/// A log with these columns. `step` gives each row.
fn log(
    header: &str,
    steps: usize,
    seed: u64,
    mut step: impl FnMut(&mut Random) -> String,
) -> String {
    let rng = &mut Random::seed_from_u64(seed);
    let rows: Vec<String> = (0..steps).map(|_| step(rng)).collect();
    format!("{header}\n{}\n", rows.join("\n"))
}

fn coin(rng: &mut Random, share: f64) -> u8 {
    rng.random_bool(share).into()
}

/// The rules of an answer in text, without their evidence.
fn rules(desk: &Desk, arguments: &str) -> Vec<String> {
    let ran = desk.run(&format!("mine {arguments}"));
    assert_eq!(ran.code, 0, "{ran:?}");
    let lines = ran
        .out
        .lines()
        .filter(|line| line.starts_with("guarantee") || line.starts_with("assume"));
    lines
        .map(|line| {
            line[11..line.find("  #").unwrap_or(line.len())]
                .trim()
                .to_owned()
        })
        .collect()
}

#[track_caller]
fn assert_has(rules: &[String], parts: &[&str]) {
    for part in parts {
        assert!(
            rules.iter().any(|rule| rule.contains(part)),
            "{part}: {rules:#?}"
        );
    }
}

/// A machine that takes a word, counts down from 9 and is done. A `faulty` one
/// changes the word that it holds, once.
fn machine(seed: u64, mut faulty: bool) -> String {
    let mut state = "IDLE";
    let mut count = 0;
    let mut held = 0_u32;
    log("start,data,state,count,held", 3000, seed, |rng| {
        let start = coin(rng, 0.3);
        let data: u32 = rng.random();
        let row = format!("{start},{data:#010x},{state},{count},{held:#010x}");
        match state {
            "IDLE" if start == 1 => (state, count, held) = ("RUN", 9, data),
            "RUN" if count == 0 => state = "DONE",
            "RUN" => count -= 1,
            "DONE" => state = "IDLE",
            _ => {}
        }
        if faulty && count == 4 && rng.random_bool(0.1) {
            held ^= 1 << 17;
            faulty = false;
        }
        row
    })
}

#[test]
fn a_machine_with_a_counter_and_a_bus_gets_the_rules_that_a_person_would_write() {
    let desk = Desk::with(&[
        ("a.csv", &machine(1, false)),
        ("b.csv", &machine(2, false)),
        ("bug.csv", &machine(3, true)),
    ]);
    let found = rules(&desk, "--good a.csv --env start,data");
    assert_has(
        &found,
        &[
            "X(count) == 9",
            "X(count) == count - 1",
            "X(held) == data",
            "stable(held)",
            "state == IDLE",
            "count <= 9",
        ],
    );
    assert!(
        found.len() <= 15 && !found.concat().contains('['),
        "{found:#?}"
    );

    let answer = desk
        .run("mine --good a.csv --env start,data --format json")
        .json(0);
    assert_eq!(answer["format"], 2);
    desk.put("s.json", answer.to_string());
    desk.run("check --rules s.json --good b.csv --bad bug.csv")
        .says(0, &["holds on 1 of 1", "catches 1 of 1"]);
    desk.run("check --rules s.json --good bug.csv")
        .says(1, &["stable(held)", "X(held)=0x"]);

    // What is given is not mined again.
    desk.run("mine --good b.csv --env start,data --given s.json")
        .says(0, &["given; applied", "No rule beyond the given"]);
    let threaded = desk
        .run("mine --good a.csv --env start,data --format json --threads 3")
        .json(0);
    assert_eq!(threaded["guarantee"], answer["guarantee"]);
}

#[test]
fn with_bad_runs_word_terms_are_used_on_request() {
    let desk = Desk::with(&[
        ("a.csv", &machine(1, false)),
        ("bug.csv", &machine(3, true)),
    ]);
    let found = rules(
        &desk,
        "--good a.csv --bad bug.csv --env start,data --terms words",
    );
    assert!(found.iter().all(|rule| !rule.contains('[')), "{found:#?}");
    assert_has(&found, &["stable(held)"]);
}

#[test]
fn random_words_have_no_rules() {
    for seed in 0..4 {
        let mut kept = 0_u16;
        let desk = Desk::with(&[(
            "a.csv",
            &log("go,op,a,b,y,flag", 1500, seed, |rng| {
                if rng.random_bool(0.2) {
                    kept = rng.random();
                }
                let [a, y]: [u16; 2] = rng.random();
                format!(
                    "{},{},{a},{kept},{y},{}",
                    coin(rng, 0.5),
                    rng.random_range(0..8),
                    coin(rng, 0.3)
                )
            }),
        )]);
        assert_eq!(
            rules(&desk, "--good a.csv --env go,op,a,b"),
            ["true"],
            "{seed}"
        );
    }
}

#[test]
fn the_operations_of_an_alu_and_a_flag_within_a_wide_word_are_found() {
    let mut result = 0_u16;
    let mut seen = 0;
    let desk = Desk::with(&[(
        "a.csv",
        &log("op,a,b,irq,result,seen", 3000, 0, |rng| {
            let op = rng.random_range(0..4);
            let [a, b]: [u16; 2] = rng.random();
            let irq: u32 = rng.random();
            let row = format!("{op},{a},{b},{irq},{result},{seen}");
            result = [a.wrapping_add(b), a ^ b, a >> 1, result][op];
            seen = irq >> 21 & 1;
            row
        }),
    )]);
    let found = rules(&desk, "--good a.csv --env op,a,b,irq");
    assert_has(
        &found,
        &[
            "op == 0 -> X(result) == ((a + b) & 0xffff)",
            "op == 1 -> X(result) == (a ^ b)",
            "op == 2 -> X(result) == a >> 1",
            "op == 3 -> stable(result)",
            "irq[21] <-> X(seen)",
        ],
    );
    assert_eq!(found.len(), 5, "{found:#?}");
}

#[test]
fn good_runs_show_a_fixed_delay_and_a_sharp_bound() {
    let mut pipeline = [0; 5];
    let mut waited = None;
    let desk = Desk::with(&[(
        "a.csv",
        &log("valid,ready,req,out,ack", 4000, 0, |rng| {
            let [valid, ready] = [coin(rng, 0.5), coin(rng, 0.5)];
            let out = pipeline[0];
            pipeline.rotate_left(1);
            pipeline[4] = valid & ready;
            let ack = waited.is_some_and(|steps| steps == 4 || rng.random_bool(0.3));
            let req = waited.is_none() && rng.random_bool(0.3);
            waited = if req {
                Some(1)
            } else {
                waited.filter(|_| !ack).map(|steps| steps + 1)
            };
            format!("{valid},{ready},{},{out},{}", u8::from(req), u8::from(ack))
        }),
    )]);
    let found = rules(&desk, "--good a.csv --env valid,ready,req");
    assert_has(&found, &["past(valid & ready, 5) -> out"]);
    assert!(
        found
            .iter()
            .any(|rule| rule.contains("req") && rule.contains("ack within")),
        "{found:#?}"
    );
    let short = rules(&desk, "--good a.csv --env valid,ready,req --history 3").concat();
    assert!(
        !short.contains("within") && !short.contains("out"),
        "{short}"
    );
}

#[test]
fn planted_patterns_are_impossible_without_history_and_found_with_it() {
    let desk = Desk::with(&[]);
    for formula in [
        "G(a -> F y)",
        "G(a & !b -> F y)",
        "G(a & b -> X X X y)",
        "G(!a -> X X !y)",
        "G(a & b -> F[0:2] y)",
        "G(b -> F[1:3] y)",
        "!y W a",
        "!y W (a & b)",
    ] {
        desk.put("p.ltl", formula);
        desk.run("generate p.ltl --env a,b --sys y --style dense --positive 100 --negative 100 --length 8 -o p.trace").says(0, &[]);
        desk.run("mine p.trace")
            .says(1, &["Impossible", "--terms history"]);
        desk.run("mine p.trace --terms history -o s.json")
            .says(0, &[]);
        let compared = desk.run("compare p.ltl s.json --length 8");
        assert_eq!(compared.code, 1, "{formula}: {}", desk.get("s.json"));
    }
}

#[test]
fn a_real_column_is_read_through_a_term_of_the_users() {
    let mut alarm = 0;
    let desk = Desk::with(&[(
        "a.csv",
        &log("temp,level,alarm", 500, 0, |rng| {
            let temp: f64 = rng.random_range(30.0..40.0);
            let level = rng.random_range(0..200);
            let row = format!("{temp:.2},{level},{alarm}");
            alarm = u8::from((temp * 100.0).round() > 3650.0 && level % 3 == 0);
            row
        }),
    )]);
    let mine = "--good a.csv --env temp,level --term temp>36.5 --term level%3==0";
    assert_has(
        &rules(&desk, mine),
        &["\"temp > 36.5\"", "level % 3 == 0", "<-> X(alarm)"],
    );
    desk.run(&format!("mine {mine} -o s.json")).says(0, &[]);
    desk.run("check --rules s.json --good a.csv")
        .says(0, &["1 of 1"]);
}

#[test]
fn terms_that_cannot_be_used_are_refused() {
    let desk = Desk::with(&[("a.csv", &machine(1, false))]);
    let mine = |flags: &str| desk.run(&format!("mine --good a.csv --env start,data {flags}"));
    mine("--term count>").refuses(&["--term", "expected"]);
    mine("--term cuont>2").refuses(&["cuont"]);
    mine("--term count+1").refuses(&["true or false"]);
    mine("--term state==BUSY").refuses(&["BUSY", "IDLE"]);
    mine("--terms none,words").refuses(&["none"]);
    mine("--terms words --history 3").refuses(&["--history"]);
    mine("--paper --terms history").refuses(&["--paper"]);

    let bits: Vec<String> = (0..1025).map(|bit| format!("w[{bit}]")).collect();
    desk.put(
        "wide.trace",
        format!(
            "env: go\nsys: {}\n{}::end\n",
            bits.join(" "),
            vec!["0"; 1026].join(",")
        ),
    );
    desk.run("mine wide.trace").refuses(&["\"w\"", "1024"]);
    desk.run("mine wide.trace --terms none")
        .says(0, &["No rule"]);
}
