//! Runs our own commands, each in a child process under the campaign's limits.

use super::hash::hash;
use super::process::{self, Caps, End, Finished};
use super::suite::Case;
use super::trouble::{Trouble, at};
use gr1mine::{Budget, Recipe};
use serde_json::Value;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Our own miner stops by itself at the limit. It is killed only if it overruns by this much.
const OVERRUN: Duration = Duration::from_secs(2);

/// What all the runs of a campaign share.
pub struct Runner<'a> {
    /// Our binary.
    pub program: PathBuf,
    /// Where generated samples are kept.
    pub samples: PathBuf,
    pub caps: Caps,
    /// How samples are drawn from the cases that are specifications.
    pub recipe: Recipe,
    /// It is polled for Ctrl-C.
    pub interrupt: &'a Budget,
}

/// The sample for a case.
pub(super) enum SampleFile {
    At(PathBuf),
    /// It could not be generated, for this reason.
    Missing(String),
}

/// The names of the signals of each side, separated by commas.
#[derive(Default)]
pub(super) struct SignalNames {
    pub env: String,
    pub sys: String,
}

impl Runner<'_> {
    /// Runs one of our commands. Its `words` may be text or paths.
    pub(super) fn gr1mine(
        &self,
        words: &[&dyn AsRef<OsStr>],
        flags: &[String],
    ) -> Result<Finished, Trouble> {
        let mut command = Command::new(&self.program);
        command.args(words.iter().map(|word| word.as_ref()));
        command.args(flags);
        let caps = Caps {
            time: self.caps.time.saturating_add(OVERRUN),
            ..self.caps
        };
        process::run(command, caps, self.interrupt)
    }

    /// What one of our commands reports as JSON, or null if it reports nothing.
    pub(super) fn report(
        &self,
        words: &[&dyn AsRef<OsStr>],
        flags: &[String],
    ) -> Result<Value, Trouble> {
        let mut flags = flags.to_vec();
        flags.push("--format=json".into());
        let finished = self.gr1mine(words, &flags)?;
        Ok(serde_json::from_str(&finished.out).unwrap_or_default())
    }

    /// The flags that make one of our commands stop by itself at the limits.
    pub(super) fn limit_flags(&self) -> Vec<String> {
        let kibibytes = self.caps.memory / 1024;
        vec![
            format!("--timeout={}", self.caps.time.as_secs_f64()),
            format!("--memory={kibibytes}K"),
        ]
    }

    /// The sample that `recipe` draws from a specification. Its name has a hash of both, so it is
    /// generated only once.
    pub(super) fn generate(&self, case: &Case, recipe: &Recipe) -> Result<SampleFile, Trouble> {
        let flags = recipe_flags(recipe);
        let spec = case.absolute_path()?;
        let contents = fs::read(&spec).map_err(at(&spec))?;
        let key = hash(&[&contents, flags.join(" ").as_bytes()]);
        let stem = spec.file_stem().unwrap_or_default().to_string_lossy();
        let path = self.samples.join(format!("{stem}-{key}.trace"));
        fs::create_dir_all(&self.samples).map_err(at(&self.samples))?;
        if !path.exists() {
            let finished = self.gr1mine(&[&"generate", &spec, &"-o", &path], &flags)?;
            if !path.exists() {
                let cause = match finished.end {
                    End::Exit(_) => finished.err.trim(),
                    End::Timeout => "The time ran out.",
                    End::Memory => "The memory ran out.",
                };
                let reason = format!("no sample was generated. {cause}");
                return Ok(SampleFile::Missing(reason));
            }
        }
        Ok(SampleFile::At(path))
    }

    /// The names that the header of `sample` gives. There are none if it cannot be read.
    pub(super) fn signal_names(&self, sample: &Path) -> Result<SignalNames, Trouble> {
        // As we write a sample, its first two lines are `env: ...` and `sys: ...`.
        let converted = self.gr1mine(&[&"convert", &sample, &"--format", &"trace"], &[])?;
        let mut lines = converted.out.lines();
        let env = lines.next().map(names_after_label).unwrap_or_default();
        let sys = lines.next().map(names_after_label).unwrap_or_default();
        Ok(SignalNames { env, sys })
    }
}

/// The words of a line but the first, separated by commas.
fn names_after_label(line: &str) -> String {
    let words = shlex::split(line).unwrap_or_default();
    words.get(1..).unwrap_or_default().join(",")
}

/// The flags that make `generate` follow `recipe`.
pub(super) fn recipe_flags(recipe: &Recipe) -> Vec<String> {
    vec![
        format!("--positive={}", recipe.positives),
        format!("--negative={}", recipe.negatives),
        format!("--length={}", recipe.length),
        format!("--seed={}", recipe.seed),
        format!("--style={:?}", recipe.style).to_lowercase(),
    ]
}
