//! `mine --certificate`: CNF files for the levels below the answer, each with a DRAT proof that it
//! has no model, and a script that checks them all.

use crate::cli::cnf;
use crate::cli::failure::Failure;
use crate::cli::output::{DRAFT_PREFIX, counted, note, tell, write_file};
use gr1mine::format::dimacs::{self, Cnf};
use gr1mine::solver::Verdict;
use gr1mine::{Budget, Level, Options, Outcome, Sample, Stop, encode_level, levels_below};
use std::path::{Path, PathBuf};
use std::{fs, io};
use tempfile::TempDir;

const SCRIPT_NAME: &str = "check.sh";
/// The start of the script. A call of `check` follows for each level.
const SCRIPT_START: &str = concat!(
    "#!/bin/sh\n",
    "# Checks that no level below the answer has a model. ",
    "It needs a DRAT checker that takes FILE.cnf FILE.drat:\n",
    "# rate (cargo install rate), or another such as drat-trim named in CHECKER.\n",
    "set -e\n",
    "cd \"$(dirname \"$0\")\"\n",
    "check() {\n",
    "    ${CHECKER:-rate --skip-unit-deletions} \"$1.cnf\" \"$1.drat\" | grep -q 's VERIFIED' ",
    "|| { echo \"$1: not verified\" >&2; exit 1; }\n",
    "}\n",
);

/// A folder that takes its name only when every proof in it is complete.
pub struct Certificate {
    folder: PathBuf,
    draft: TempDir,
}

impl Certificate {
    /// Fails if the folder has files in it, or cannot be made.
    pub fn new(folder: &Path) -> Result<Self, Failure> {
        if folder.exists() && !is_empty_folder(folder) {
            return Err(Failure::usage(
                format!("{} exists and is not an empty folder", folder.display()),
                "give --certificate a new or empty folder, so that old proofs are not taken for \
                 new ones",
            ));
        }
        Certificate::draft_beside(folder).map_err(|error| Failure::write(folder.display(), error))
    }

    /// The draft has the same parent as the folder, so that it can be renamed to it.
    fn draft_beside(folder: &Path) -> io::Result<Self> {
        let folder = fs::canonicalize(folder).or_else(|_| std::path::absolute(folder))?;
        let parent = folder.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(parent)?;
        let draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .tempdir_in(parent)?;
        Ok(Certificate { folder, draft })
    }

    pub fn write(
        self,
        sample: &Sample,
        options: &Options,
        outcome: &Outcome,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let Some(levels) = refuted_levels(options, outcome) else {
            note(
                "no certificate is written: it covers a minimal answer, or a search exhausted at \
                 --max-depth",
            );
            return Ok(());
        };
        let mut script = SCRIPT_START.to_owned();
        for &level in &levels {
            let name = file_stem(level);
            let formula = encode(sample, options, level, budget).map_err(stopped)?;
            self.write_refutation(&name, &formula, budget)?;
            script += &format!("check {name}\n");
        }
        let proofs = counted(levels.len(), "proof");
        script += &format!("echo 'verified {proofs}'\n");
        write_file(&self.draft.path().join(SCRIPT_NAME), &script)?;

        fs::rename(self.draft.path(), &self.folder)
            .map_err(|error| Failure::write(self.folder.display(), error))?;
        let script_path = shell_quoted(&self.folder.join(SCRIPT_NAME));
        tell(format_args!("wrote {proofs}; check with: sh {script_path}"));
        Ok(())
    }

    /// Writes `formula`, and solves it again for the proof that it has no model.
    fn write_refutation(&self, name: &str, formula: &Cnf, budget: &Budget) -> Result<(), Failure> {
        let formula_path = self.draft.path().join(format!("{name}.cnf"));
        let proof_path = self.draft.path().join(format!("{name}.drat"));
        write_file(&formula_path, &dimacs::write(formula))?;
        match cnf::solve(formula, Some(&proof_path), budget)?.verdict {
            Verdict::Unsat => Ok(()),
            Verdict::Stopped(reason) => Err(stopped(reason)),
            Verdict::Sat => panic!("bug: the search refuted {name}, but its CNF has a model"),
        }
    }
}

fn is_empty_folder(path: &Path) -> bool {
    fs::read_dir(path).is_ok_and(|mut files| files.next().is_none())
}

/// The levels that `outcome` says hold no answer. None if it makes no claim that they can prove.
fn refuted_levels(options: &Options, outcome: &Outcome) -> Option<Vec<Level>> {
    match outcome {
        Outcome::Found(answer) if answer.minimal => {
            let level = answer.level?;
            let components = level.template.components();
            Some(levels_below(options, level.depth, Some(components)))
        }
        Outcome::Exhausted { depth: Some(depth) } => Some(levels_below(options, *depth, None)),
        _ => None,
    }
}

/// Such as `depth2-m1-k3-safety`, with m and k as in the paper.
fn file_stem(
    Level {
        depth, template, ..
    }: Level,
) -> String {
    let mut stem = format!(
        "depth{depth}-m{}-k{}",
        template.justice, template.guarantees
    );
    if template.init {
        stem += "-init";
    }
    if template.safety {
        stem += "-safety";
    }
    stem
}

fn encode(sample: &Sample, options: &Options, level: Level, budget: &Budget) -> Result<Cnf, Stop> {
    let mut formula = Cnf::default();
    encode_level(sample, options, level, budget, &mut |clause| {
        formula.push(clause.iter().map(|lit| lit.to_dimacs()))
    })?;
    Ok(formula)
}

fn shell_quoted(path: &Path) -> String {
    format!("'{}'", path.to_string_lossy().replace('\'', r"'\''"))
}

fn stopped(reason: Stop) -> Failure {
    Failure::stopped(reason, "the certificate was complete, so none is written")
}
