//! Devices and links as output files, and signals.

use super::{ARBITER, BINARY, Desk, pigeonhole};
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::{Child, Command};
use std::time::Duration;

const RULE: &str = "req -> X(grant)";

fn shell(desk: &Desk, script: &str) -> Child {
    Command::new("sh")
        .args(["-c", script, BINARY])
        .current_dir(desk.path(""))
        .spawn()
        .unwrap()
}

fn wait_until(condition: impl Fn() -> bool) {
    let is_met = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    });
    assert!(is_met, "it did not happen within a minute");
}

fn send(signal: &str, child: &Child) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn an_open_stream_is_written_on_from_where_it_stands() {
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    for script in [
        "echo old > log; $0 mine a.trace -o /dev/stdout >> log; echo new >> log",
        "{ echo old; $0 mine a.trace -o /dev/fd/1; echo new; } > log",
        "echo old > log; $0 mine a.trace -o /dev/fd/3 3>> log; echo new >> log",
    ] {
        assert!(shell(&desk, script).wait().unwrap().success());
        let log = desk.get("log");
        assert!(
            log.starts_with("old\nguarantee") && log.ends_with(".\nnew\n"),
            "{script}: {log}"
        );
    }
}

#[test]
fn links_the_owner_and_the_permissions_survive() {
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        ("short", "old"),
        ("long", &"old".repeat(1000)),
        ("owned", "old"),
    ]);
    for name in ["short", "long"] {
        fs::hard_link(desk.path(name), desk.path(&format!("{name}-link"))).unwrap();
        desk.run(&format!("mine a.trace -o {name}")).says(0, &[]);
        assert_eq!(
            desk.get(&format!("{name}-link")),
            desk.run("mine a.trace").out
        );
    }
    symlink("target", desk.path("dangling")).unwrap();
    desk.run("mine a.trace -o dangling").says(0, &[]);
    assert!(desk.path("dangling").is_symlink() && desk.get("target").contains(RULE));

    // Only the superuser can give a file away.
    let _ = chown(desk.path("owned"), Some(1234), Some(1234));
    fs::set_permissions(desk.path("owned"), fs::Permissions::from_mode(0o640)).unwrap();
    let about = || {
        fs::metadata(desk.path("owned"))
            .map(|file| (file.uid(), file.gid(), file.mode()))
            .unwrap()
    };
    let before = about();
    desk.run("mine a.trace -o owned").says(0, &[]);
    assert!(about() == before && desk.get("owned").contains(RULE));
    assert_eq!(desk.files(), 8);
}

#[test]
fn a_terminated_proof_leaves_no_file() {
    let desk = Desk::with(&[("p.cnf", &pigeonhole(15))]);
    let mut child = desk.command("sat p.cnf --proof p.drat").spawn().unwrap();
    wait_until(|| desk.files() == 2);
    send("TERM", &child);
    assert_eq!((child.wait().unwrap().code(), desk.files()), (Some(3), 1));
}

#[test]
fn a_hangup_stops_a_run_unless_it_is_ignored() {
    let desk = Desk::with(&[("p.cnf", &pigeonhole(15))]);
    let mut child = shell(
        &desk,
        "trap '' HUP; exec $0 sat p.cnf --proof p.drat --timeout 1 > out",
    );
    wait_until(|| desk.files() == 3 || desk.path("out").exists() && !desk.get("out").is_empty());
    send("HUP", &child);
    assert!(child.wait().unwrap().code() == Some(3) && desk.get("out").contains("timeout"));

    let mut child = shell(
        &desk,
        "exec env --default-signal=HUP $0 sat p.cnf --proof p.drat > out",
    );
    wait_until(|| desk.files() == 3);
    send("HUP", &child);
    assert!(child.wait().unwrap().code() == Some(3) && desk.get("out").contains("interrupt"));
    assert_eq!(desk.files(), 2);
}

#[test]
fn a_terminated_campaign_leaves_no_miner_running() {
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    let miner = "--command=slow=sh -c 'echo $$ > new; mv new pid; exec sleep 600' {sample}";
    let mut child = desk.command("bench a.trace").arg(miner).spawn().unwrap();
    wait_until(|| desk.path("pid").exists());
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(!fs::exists(format!("/proc/{}", desk.get("pid").trim())).unwrap());
}
