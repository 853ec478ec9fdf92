//! Runs our own commands, each in a child process under the campaign's limits.

use super::hash::hash;
use super::process::{self, Caps, Finished};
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

pub struct Runner<'a> {
    /// Our binary.
    pub program: PathBuf,
    /// Where generated samples are kept.
    pub samples: PathBuf,
    pub caps: Caps,
    pub recipe: Recipe,
    pub interrupt: &'a Budget,
}

impl Runner<'_> {
    pub(super) fn own(
        &self,
        words: &[&dyn AsRef<OsStr>],
        flags: &[String],
    ) -> Result<Finished, Trouble> {
        let mut command = Command::new(&self.program);
        command
            .args(words.iter().map(|word| word.as_ref()))
            .args(flags);
        process::run(
            command,
            Caps {
                time: self.caps.time.saturating_add(OVERRUN),
                ..self.caps
            },
            self.interrupt,
        )
    }

    /// What one of our commands reports as JSON, or null if it reports nothing.
    pub(super) fn report(
        &self,
        words: &[&dyn AsRef<OsStr>],
        flags: &[String],
    ) -> Result<Value, Trouble> {
        let finished = self.own(words, &[flags, &["--format=json".into()]].concat())?;
        Ok(serde_json::from_str(&finished.out).unwrap_or_default())
    }

    /// The flags that make one of our commands stop by itself at the limits.
    pub(super) fn limit_flags(&self) -> Vec<String> {
        vec![
            format!("--timeout={}", self.caps.time.as_secs_f64()),
            format!("--memory={}K", self.caps.memory >> 10),
        ]
    }

    /// The sample that `recipe` draws from a specification, or what `generate` said instead.
    pub(super) fn generated(
        &self,
        case: &Case,
        recipe: &Recipe,
    ) -> Result<Result<PathBuf, String>, Trouble> {
        let (flags, spec) = (
            recipe_flags(recipe),
            std::path::absolute(&case.path).map_err(at(&case.path))?,
        );
        let key = hash(&[
            &fs::read(&spec).map_err(at(&spec))?,
            flags.join(" ").as_bytes(),
        ]);
        let path = self.samples.join(format!(
            "{}-{key}.trace",
            spec.file_stem().unwrap_or_default().to_string_lossy()
        ));
        fs::create_dir_all(&self.samples).map_err(at(&self.samples))?;
        let said = if path.exists() {
            String::new()
        } else {
            self.own(&[&"generate", &spec, &"-o", &path], &flags)?.err
        };
        Ok(if path.exists() {
            Ok(path)
        } else {
            Err(format!("no sample was generated. {}", said.trim()))
        })
    }

    /// The names of each side, separated by commas, as the header of `sample` gives them.
    pub(super) fn sides(&self, sample: &Path) -> Result<[String; 2], Trouble> {
        let text = self
            .own(&[&"convert", &sample, &"--format", &"trace"], &[])?
            .out;
        let names = |line: &str| {
            shlex::split(line)
                .unwrap_or_default()
                .get(1..)
                .unwrap_or_default()
                .join(",")
        };
        Ok([0, 1].map(|line| text.lines().nth(line).map(names).unwrap_or_default()))
    }
}

pub(super) fn recipe_flags(recipe: &Recipe) -> Vec<String> {
    let Recipe {
        positives,
        negatives,
        length,
        style,
        seed,
        ..
    } = recipe;
    let flags = format!(
        "--positive={positives} --negative={negatives} --length={length} --seed={seed} --style={style:?}"
    );
    flags.to_lowercase().split(' ').map(str::to_owned).collect()
}
