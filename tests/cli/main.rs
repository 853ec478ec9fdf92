//! The binary, as a user or a script meets it.

mod bench;
mod check;
#[cfg(unix)]
mod checkers;
mod compare;
mod dumps;
mod files;
mod limits;
mod logs;
mod mine;
#[cfg(unix)]
mod outside;
mod page;
#[cfg(target_os = "linux")]
mod processes;
mod proofs;
mod readme;
mod released;
mod rules;
mod sat;
mod semantics;
mod spectra;
mod spectra_files;
mod steer;
#[path = "../support/mod.rs"]
mod support;
mod synth;
mod terms;
mod typed;
mod typed_runs;
mod walk;
mod words;

use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_gr1mine");
const ARBITER: &str = include_str!("../../examples/arbiter.trace");

/// A folder to run commands in.
struct Desk(TempDir);

#[derive(Debug)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(TempDir::new().unwrap());
        for (name, text) in files {
            desk.put(name, text);
        }
        desk
    }

    /// With copies of the files in this folder of `tests/data`.
    fn with_folder(name: &str) -> Desk {
        let desk = Desk::with(&[]);
        for entry in
            std::fs::read_dir(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
        {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn get(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// How many files there are, hidden ones included.
    fn files(&self) -> usize {
        std::fs::read_dir(self.0.path()).unwrap().count()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    fn feed(&self, line: &str, input: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        child.wait_with_output().unwrap().into()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Ran {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran {
            code: output.status.code().expect("no signal ends the program"),
            out,
            err,
        }
    }
}

impl Ran {
    #[track_caller]
    fn json(&self, code: i32) -> Value {
        assert_eq!((self.code, self.out.lines().count()), (code, 1), "{self:?}");
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    fn says(&self, code: i32, words: &[&str]) {
        assert!(
            self.code == code && words.iter().all(|word| self.out.contains(word)),
            "{self:?}"
        );
    }

    /// Exit code 0, and a message with `words`.
    #[track_caller]
    fn notes(&self, words: &[&str]) {
        assert!(
            self.code == 0 && words.iter().all(|word| self.err.contains(word)),
            "{words:?}: {self:?}"
        );
    }

    /// Exit code 2, no result, and a message with `words` and a remedy.
    #[track_caller]
    fn refuses(&self, words: &[&str]) {
        assert!(
            self.code == 2 && self.out.is_empty() && self.err.contains("help"),
            "{self:?}"
        );
        assert!(
            words.iter().all(|word| self.err.contains(word)),
            "{words:?}: {self:?}"
        );
    }
}

/// A stored sample that no search settles quickly.
fn hard() -> String {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/benches/samples/diverse/syntcomp/ltl2dba-ltl2dba18.trace"
    );
    std::fs::read_to_string(path).unwrap()
}

/// A CNF that puts one more pigeon than there are `holes` into them. From a dozen holes on, no
/// solver refutes it soon.
fn pigeonhole(holes: usize) -> String {
    let mut clauses = Vec::new();
    for pigeon in 0..=holes {
        let sits = |pigeon: usize, hole: usize| pigeon * holes + hole;
        let somewhere = (1..=holes).map(|hole| format!("{} ", sits(pigeon, hole)));
        clauses.push(somewhere.collect::<String>() + "0\n");
        for other in 0..pigeon {
            clauses.extend(
                (1..=holes)
                    .map(|hole| format!("-{} -{} 0\n", sits(pigeon, hole), sits(other, hole))),
            );
        }
    }
    format!(
        "p cnf {} {}\n{}",
        holes * (holes + 1),
        clauses.len(),
        clauses.concat()
    )
}
