//! Checks that need more than Rust: the public files in `../shared`, or other tools. `.ci/run` runs
//! them.

mod designs;
mod public_files;
mod tools;

use super::{BINARY, Desk, Ran};
use std::path::{Path, PathBuf};
use std::process::Command;

fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared")
        .join(path)
        .canonicalize()
        .expect("../shared is beside the project")
}

/// A desk on which `shared` is the shared folder.
fn desk() -> Desk {
    let desk = Desk::with(&[]);
    std::os::unix::fs::symlink(shared(""), desk.path("shared")).unwrap();
    desk
}

/// The files below a folder of `../shared` that have one of these endings, as paths from a desk.
fn files(folder: &str, endings: &[&str]) -> Vec<String> {
    let all = walkdir::WalkDir::new(shared(folder))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let paths = all.map(|path| {
        format!(
            "shared/{}",
            path.strip_prefix(shared("")).unwrap().display()
        )
    });
    paths
        .filter(|path| endings.iter().any(|ending| path.ends_with(ending)))
        .collect()
}

pub fn shell(desk: &Desk, script: &str) -> Ran {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let ran: Ran = Command::new("bash")
        .args(["-euo", "pipefail", "-c", script])
        .env("PATH", path)
        .current_dir(desk.path(""))
        .output()
        .unwrap()
        .into();
    assert_eq!(ran.code, 0, "{script}\n{ran:?}");
    ran
}
