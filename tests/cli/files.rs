//! Files as people have them: dumps, logs, other miners' samples, and text saved in many ways.

use super::{ARBITER, Desk};

const RUNS: &str = "env: req\nsys: größe\n1,0;0,1;1,0::end\n---\n1,0;0,0::end\n";
const CSV: &str = "run,label,time,req,größe\na,good,0,1,0\na,good,5,0,1\nb,bad,0,1,0\n\
                   a,good,10,1,0\nb,bad,5,0,0\n";

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let texts = [
        marked.clone(),
        text.replace('\n', "\r"),
        format!("\n\n{}", text.replace('\n', " \t\n\n  ")),
        text.trim_end().into(),
        format!("{text}\u{1a}"),
    ];
    let wide = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ];
    texts
        .map(String::into_bytes)
        .into_iter()
        .chain(wide)
        .collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[test]
fn every_reader_takes_text_however_it_was_saved() {
    let json = "{\"env\": [\"req\"], \"sys\": [\"größe\"],\n\
                \"assume\": {}, \"guarantee\": {\"safety\": [\"!req | X(größe)\"]}}\n";
    let spectra =
        "module M // Größe\nenv boolean req;\nsys boolean größe;\ngar G (req -> next(größe));\n";
    let desk = Desk::with(&[]);
    let rule = "guarantee  always (req -> X(\"größe\"))\n";
    for (name, text, flags, expected) in [
        ("f.trace", RUNS, "trace", RUNS),
        ("f.csv", CSV, "trace --env req", RUNS),
        ("f.json", json, "text", rule),
        ("f.spectra", spectra, "text", rule),
    ] {
        let line = format!("convert {name} --format {flags}");
        for bytes in ways_to_save(text) {
            desk.put(name, &bytes);
            assert_eq!(
                desk.run(&line).out,
                expected,
                "{:?}",
                String::from_utf8_lossy(&bytes)
            );
        }
        desk.put(name, latin1(text));
        desk.run(&line)
            .refuses(&[name, "legacy code page", "--text-encoding"]);
        assert_eq!(
            desk.run(&format!("{line} --text-encoding windows-1252"))
                .out,
            expected
        );
    }
    desk.put("f.trace", latin1(&format!("# Größe\n{ARBITER}")));
    desk.run("mine f.trace").says(0, &["req -> X(grant)"]);
}

#[test]
fn csv_columns_are_matched_by_name_whatever_the_dialect() {
    let desk = Desk::with(&[
        (
            "good.csv",
            "Bench 7, second try;;\n\nTime (s);req;größe\n0,5;TRUE;false\n1,0; 0 ;True\n\
             1,5;\"1\";0\n;;\n",
        ),
        ("bad.csv", "größe\tt\treq\n0\t0\t1\n0\t1\t0\n"),
        ("more.csv", "req,größe,volts\n1,0,3.3\n0,0,3.1\n"),
        ("mixed.csv", &CSV.replace("b,bad,5", "b,good,5")),
        ("ragged.csv", "req,größe\n1,0\n\n1,0,1\n"),
    ]);
    assert_eq!(
        desk.run("convert --good good.csv --bad bad.csv --env req")
            .out,
        RUNS
    );
    assert_eq!(
        desk.run("convert --good good.csv --bad more.csv --env req --sys größe")
            .out,
        RUNS
    );
    desk.run("convert --good good.csv --bad more.csv --env req")
        .notes(&["\"volts\"", "--term"]);
    desk.run("convert --good more.csv --env volts").refuses(&[
        "more.csv:2",
        "\"volts\"",
        "\"3.3\"",
    ]);
    desk.run("mine mixed.csv --env req")
        .refuses(&["mixed.csv:6", "line 4"]);
    desk.run("mine --bad ragged.csv --env req")
        .refuses(&["ragged.csv:4", "3 cells"]);
    desk.run("mine good.csv --env req")
        .refuses(&["good.csv:3", "no run column", "--good"]);
}

#[test]
fn loop_closes_finite_runs() {
    let desk = Desk::with(&[
        ("f.trace", RUNS),
        ("seen.trace", "sys: a\n0;1;0;1::end\n---\n1;0::0\n"),
    ]);
    desk.run("convert f.trace --format trace --loop last")
        .says(0, &["1,0;0,1;1,0::2\n---\n1,0;0,0::1\n"]);
    desk.run("convert f.trace --format trace --loop 1")
        .says(0, &["1,0;0,1;1,0::1\n---\n1,0;0,0::1\n"]);
    desk.run("convert seen.trace --format trace --loop seen")
        .says(0, &["0;1;0::1\n---\n1;0::0\n"]);
    desk.run("convert f.trace --format trace --loop 2")
        .refuses(&["negative f.trace:5", "no such step"]);
    desk.run("convert f.trace --format flie")
        .refuses(&["--loop"]);
    desk.run("check --ltl F(req) f.trace")
        .refuses(&["finite run", "--loop"]);
}

#[test]
fn other_miners_files_are_read_and_written() {
    let traces = "1,0;0,1::1\n0,0\n---\n1,0;0,0::1[x]\n";
    let desk = Desk::with(&[
        (
            "atlas.trace",
            &format!(
                "{traces}---\nG,F,->\n---\n[5]\n---\nG(->(x0,F(x1)));G(->(x0,X(x1)))\n---\n\
                 fact {{\n  1 = 1 --- #x\n}}"
            ),
        ),
        (
            "wrong.trace",
            &format!("{traces}---\nG\n---\n2\n---\nG(x0)"),
        ),
        (
            "scarlet.trace",
            &format!("{traces}---\nG,F\n---\nreq,grant"),
        ),
        ("sketch.trace", &format!("{traces}---\nG(->(p,F(q)))")),
    ]);
    desk.run("check atlas.trace")
        .says(0, &["G(->(x0,X(x1)))\n2 of 2 positives"]);
    desk.run("check sketch.trace")
        .says(0, &["1 of 1 negative rejected"]);
    desk.run("check wrong.trace").says(
        1,
        &["positive wrong.trace:1 is rejected\n  guarantee number 1 fails at step 1"],
    );
    desk.run("check scarlet.trace")
        .refuses(&["no expected formula"]);
    let ran = desk.run("convert scarlet.trace --env req --format trace");
    assert_eq!(
        ran.out,
        "env: req\nsys: grant\n1,0;0,1::1\n0,0::0\n---\n1,0;0,0::1\n"
    );
    assert!(
        ran.err
            .contains("scarlet.trace:2: a trace has no loop marker; it is read as `::0`")
    );
    desk.run("convert scarlet.trace --format flie").says(
        0,
        &["1,0;0,1::1\n0,0::0\n---\n1,0;0,0::1\n---\nG,F,!,U,&,|,->,X\n---\n5\n"],
    );
}

#[test]
fn every_command_has_examples_and_completions_and_a_pipe_gets_no_colour() {
    let desk = Desk::with(&[]);
    for command in [
        "mine",
        "check",
        "synth",
        "generate",
        "convert",
        "compare",
        "signals",
        "bench",
        "sat",
        "completions",
    ] {
        let ran = desk.run(&format!("{command} --help"));
        ran.says(0, &["Example", &format!("  gr1mine {command} ")]);
        assert!(!ran.out.contains('\u{1b}'));
        desk.run("completions bash")
            .says(0, &[command, "--tolerate"]);
    }
}
