//! `mine --certificate`: CNF files for the levels below the answer, each with a DRAT proof that it
//! has no model.

use super::Failure;
use super::output::{counted, tell, write_file};
use super::sat;
use gr1mine::format::dimacs::{self, Cnf};
use gr1mine::solver::Verdict;
use gr1mine::{Answer, Budget, Options, Outcome, Sample, Stop, encode_level, levels_below};
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// A folder that takes its name only when every proof in it is complete.
pub struct Certificate {
    folder: PathBuf,
    draft: TempDir,
}

impl Certificate {
    /// Fails if the folder has files in it, or cannot be made.
    pub fn new(folder: &Path) -> Result<Self, Failure> {
        if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut files| files.next().is_none()) {
            let remedy = "give --certificate a new or empty folder, so that old proofs are not taken for new ones";
            return Err(Failure::Usage(format!(
                "{} exists and is not an empty folder\n  help: {remedy}",
                folder.display()
            )));
        }
        let make = || {
            let folder = fs::canonicalize(folder).or_else(|_| std::path::absolute(folder))?;
            let parent = folder.parent().unwrap_or(Path::new("."));
            fs::create_dir_all(parent)?;
            Ok(Certificate {
                draft: tempfile::Builder::new()
                    .prefix(".gr1mine")
                    .tempdir_in(parent)?,
                folder,
            })
        };
        make().map_err(|error| Failure::Write(folder.display().to_string(), error))
    }

    pub fn write(
        self,
        sample: &Sample,
        options: &Options,
        outcome: &Outcome,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let (depth, components) = match outcome {
            Outcome::Found(Answer {
                level: Some(level),
                minimal: true,
                ..
            }) => (level.depth, Some(level.template.components())),
            Outcome::Exhausted { depth: Some(depth) } => (*depth, None),
            _ => {
                tell(
                    "note: no certificate is written: it covers a minimal answer, or a search exhausted at --max-depth",
                );
                return Ok(());
            }
        };
        let stopped = |stop: Stop| {
            Failure::Stopped(
                stop,
                "the certificate was complete, so none is written".into(),
            )
        };
        let mut script = SCRIPT.to_owned();
        let levels = levels_below(options, depth, components);
        for &level in &levels {
            let template = level.template;
            let parts = [("-init", template.init), ("-safety", template.safety)]
                .map(|(word, on)| if on { word } else { "" });
            let name = format!(
                "depth{}-m{}-k{}{}",
                level.depth,
                template.justice,
                template.guarantees,
                parts.concat()
            );
            let file = |ending: &str| self.draft.path().join(format!("{name}.{ending}"));
            let mut cnf = Cnf::default();
            encode_level(sample, options, level, budget, &mut |clause| {
                cnf.push(clause.iter().map(|lit| lit.to_dimacs()))
            })
            .map_err(stopped)?;
            write_file(&file("cnf"), &dimacs::write(&cnf))?;
            match sat::solve(&cnf, Some(&file("drat")), budget)?.0 {
                Verdict::Unsat => script += &format!("check {name}\n"),
                Verdict::Stopped(stop) => return Err(stopped(stop)),
                Verdict::Sat => panic!("bug: the search refuted {name}, but its CNF has a model"),
            }
        }
        write_file(
            &self.draft.path().join("check.sh"),
            &format!(
                "{script}echo 'verified {}'\n",
                counted(levels.len(), "proof")
            ),
        )?;
        fs::rename(self.draft.path(), &self.folder)
            .map_err(|error| Failure::Write(self.folder.display().to_string(), error))?;
        let quoted = self
            .folder
            .join("check.sh")
            .to_string_lossy()
            .replace('\'', r"'\''");
        tell(format_args!(
            "wrote {}; check with: sh '{quoted}'",
            counted(levels.len(), "proof")
        ));
        Ok(())
    }
}

const SCRIPT: &str = r#"#!/bin/sh
# Checks that no level below the answer has a model. It needs a DRAT checker that takes FILE.cnf FILE.drat:
# rate (cargo install rate), or another such as drat-trim named in CHECKER.
set -e
cd "$(dirname "$0")"
check() {
    ${CHECKER:-rate --skip-unit-deletions} "$1.cnf" "$1.drat" | grep -q 's VERIFIED' || { echo "$1: not verified" >&2; exit 1; }
}
"#;
