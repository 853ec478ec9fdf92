//! Inputs past the limits and outputs that fail, with the process under a cap on its memory and
//! processor time.
#![cfg(target_os = "linux")]

use super::{ARBITER, BINARY, Desk, Ran, hard};
use gr1mine::format::limits::{MAX_FILE_BYTES, MAX_NESTING, MAX_SIGNALS, MAX_STEPS};
use std::process::Command;

/// Runs a shell line in which `$0` is the binary, with 400 MB of address space and 20 s.
fn capped(desk: &Desk, line: &str) -> Ran {
    let script = format!("ulimit -v 400000; ulimit -t 20; {line}");
    Command::new("sh")
        .args(["-c", &script, BINARY])
        .current_dir(desk.path(""))
        .output()
        .unwrap()
        .into()
}

#[test]
fn inputs_past_the_limits_are_refused() {
    let nested = |depth| {
        let formula = format!("{}req{}", "!(grant & ".repeat(depth), ")".repeat(depth));
        format!(
            r#"{{"env": ["req"], "sys": ["grant"], "assume": {{}}, "guarantee": {{"safety": ["{formula}"]}}}}"#
        )
    };
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        ("wide.trace", &format!("{}1\n", "0,".repeat(MAX_SIGNALS))),
        ("long.trace", &format!("{}1\n", "0;".repeat(MAX_STEPS))),
        ("loop.trace", "1::18446744073709551615\n"),
        ("deep.json", &nested(100_000)),
        ("deepest.json", &nested(MAX_NESTING)),
        (
            "brackets.json",
            &format!(r#"{{"other": {}"#, "[".repeat(1_000_000)),
        ),
        ("sparse.cnf", "p cnf 2000000000 1\n2000000000 0\n"),
        ("boast.cnf", "p cnf 2 99999999999\n1 0\n"),
        ("unused.cnf", "p cnf 2000000000 2\n1 0\n-1 0\n"),
    ]);
    std::fs::File::create(desk.path("huge.trace"))
        .unwrap()
        .set_len(MAX_FILE_BYTES + 1)
        .unwrap();
    capped(&desk, "$0 mine wide.trace --env 0").refuses(&["wide.trace:1", "signals", "65536"]);
    capped(&desk, "$0 mine long.trace --env 0").refuses(&["long.trace:1", "steps", "10000000"]);
    capped(&desk, "$0 mine loop.trace --env 0").refuses(&["loop.trace:1", "loop"]);
    capped(&desk, "$0 mine huge.trace").refuses(&["huge.trace", "1 GiB"]);
    capped(&desk, "$0 mine /dev/zero").refuses(&["binary"]);
    capped(&desk, "$0 mine a.trace --env 0-99999999999").refuses(&["no columns"]);
    capped(&desk, "$0 check deep.json a.trace").refuses(&["deep.json:1", "1000"]);
    capped(&desk, "$0 check deepest.json a.trace").says(1, &["rejected"]);
    capped(&desk, "$0 check brackets.json a.trace").refuses(&["brackets.json:1"]);
    capped(&desk, "$0 sat sparse.cnf").refuses(&["sparse.cnf:2", "limit"]);
    capped(&desk, "$0 sat boast.cnf").refuses(&["declares"]);
    capped(&desk, "$0 sat unused.cnf").says(20, &["UNSAT"]);
    assert_eq!(capped(&desk, "yes a | $0 synth - --memory 30M").code, 3);
    assert_eq!(
        capped(&desk, "yes 1,0 | $0 mine - --memory 30M --format json").json(3)["reason"],
        "memory cap"
    );
}

#[test]
fn a_closed_pipe_or_a_full_disk_is_no_panic_and_spoils_no_file() {
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        ("old.json", "old"),
        ("p.cnf", "p cnf 1 2\n1 0\n-1 0\n"),
    ]);
    let mut child = desk.command("mine -").spawn().unwrap();
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), ARBITER.as_bytes()).unwrap();
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));

    capped(&desk, "$0 mine a.trace > /dev/full").refuses(&["standard output", "No space"]);
    capped(&desk, "$0 mine a.trace -o /dev/full").refuses(&["/dev/full", "No space"]);
    capped(&desk, "$0 mine a.trace -o nowhere/new.json").refuses(&["nowhere/new.json"]);
    assert_eq!(capped(&desk, "$0 mine missing.trace 2> /dev/full").code, 2);
    capped(&desk, "ulimit -f 0; $0 mine a.trace -o old.json").refuses(&["old.json"]);
    capped(&desk, "ulimit -f 0; $0 sat p.cnf --proof old.json").refuses(&["old.json"]);
    assert_eq!((desk.get("old.json"), desk.files()), ("old".into(), 3));
}

#[test]
fn at_the_memory_cap_the_search_stops_with_that_reason() {
    let desk = Desk::with(&[("s.trace", &hard())]);
    for flags in [
        "--encoding paper --memory 8M",
        "--encoding table --memory 0.2M",
        "--memory 0.2M",
    ] {
        assert_eq!(
            capped(
                &desk,
                &format!("$0 mine s.trace --paper {flags} --format json")
            )
            .json(3)["reason"],
            "memory cap"
        );
    }
}
