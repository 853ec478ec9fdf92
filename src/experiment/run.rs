//! One case under one configuration: get the sample, run the miner, and have its answer judged.

use super::configuration::{Configuration, Miner};
use super::hash::{hash, hash_file};
use super::judge::Submission;
use super::process::{self, End, Finished};
use super::results::{FORMAT, Record};
use super::runner::{Runner, recipe_flags};
use super::suite::Case;
use super::trouble::{Trouble, at};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The most characters of a miner's output that a record keeps.
const OUTPUT_CHARS: usize = 100_000;

/// What came of starting a miner.
enum Attempt {
    /// It ran on the file `shown`.
    Ran { finished: Finished, shown: PathBuf },
    /// Its input could not be made, for this reason.
    NoInput(String),
}

impl Runner<'_> {
    /// The record of a run that is yet to be made: all that names it. `version` is that of the
    /// configuration.
    pub fn plan(
        &self,
        case: &Case,
        configuration: &Configuration,
        version: &str,
    ) -> Result<Record, Trouble> {
        let recipe = if case.is_spec {
            recipe_flags(&self.recipe)
        } else {
            Vec::new()
        };
        let input = hash_file(&case.path).map_err(at(&case.path))?;
        let setting = [self.limit_flags(), recipe].concat().join(" ");
        Ok(Record {
            format: FORMAT,
            suite: case.suite.clone(),
            family: case.family.clone(),
            case: case.path.display().to_string(),
            configuration: configuration.name.clone(),
            definition: configuration.definition.clone(),
            fingerprint: hash(
                &[&input, &configuration.definition, version, &setting].map(str::as_bytes),
            ),
            ..Record::default()
        })
    }

    /// Makes the run, and fills in its record.
    pub fn run(
        &self,
        case: &Case,
        configuration: &Configuration,
        mut record: Record,
    ) -> Result<Record, Trouble> {
        let scratch = tempfile::tempdir().map_err(at(&std::env::temp_dir()))?;
        let sample = match case.is_spec {
            true => self.generated(case, &self.recipe)?,
            false => Ok(std::path::absolute(&case.path).map_err(at(&case.path))?),
        };
        let sample = match sample {
            Ok(sample) => sample,
            Err(output) => {
                return Ok(Record {
                    verdict: "error".into(),
                    output,
                    ..record
                });
            }
        };
        let (finished, shown) = match self.mine(&sample, configuration, scratch.path())? {
            Attempt::Ran { finished, shown } => (finished, shown),
            Attempt::NoInput(output) => {
                return Ok(Record {
                    verdict: "error".into(),
                    output,
                    ..record
                });
            }
        };
        record.seconds = finished.seconds;
        record.peak_bytes = finished.peak_bytes;

        let mut lines = finished
            .out
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty());
        // Our miner prints its best answer first.
        let text = if configuration.miner == Miner::Ours {
            lines.next()
        } else {
            lines.next_back()
        }
        .unwrap_or("");
        let claims: Value = serde_json::from_str(text).unwrap_or_default();
        let is_ours = configuration.miner == Miner::Ours;
        if is_ours {
            record.depth = claims["depth"].as_u64();
            record.components = claims["components"].as_u64();
        }
        record.verdict = match (
            finished.end,
            claims["status"].as_str(),
            claims["reason"].as_str(),
        ) {
            (End::Timeout, ..) => "timeout",
            (End::Memory, ..) => "memory",
            (_, Some("stopped"), Some("timeout")) if is_ours => "timeout",
            (_, Some("stopped"), Some("memory cap")) if is_ours => "memory",
            (_, Some("exhausted"), _) if is_ours => "exhausted",
            (_, Some("impossible"), _) if is_ours || self.is_impossible(&sample)? => "impossible",
            (_, Some("impossible"), _) => "wrong",
            (_, Some("stopped" | "exhausted"), _) => "stopped",
            (End::Exit(Some(0)), ..) if !text.is_empty() => "found",
            _ => "error",
        }
        .into();
        let output = if record.verdict == "error" {
            finished.err.trim()
        } else {
            text
        };
        record.output = output
            .chars()
            .take(OUTPUT_CHARS)
            .collect::<String>()
            .replace('\n', " ");
        if record.is_solved() {
            let submission = Submission {
                case,
                configuration,
                sample: &sample,
                shown: &shown,
                text,
            };
            self.judge(&submission, scratch.path(), &mut record)?;
        }
        Ok(record)
    }

    fn mine(
        &self,
        sample: &Path,
        configuration: &Configuration,
        scratch: &Path,
    ) -> Result<Attempt, Trouble> {
        if let Some(flags) = configuration.flags() {
            let finished = self.own(
                &[&"mine", &sample, &"--format", &"json"],
                &[&self.limit_flags(), flags].concat(),
            )?;
            return Ok(Attempt::Ran {
                finished,
                shown: sample.to_owned(),
            });
        }
        let flie = scratch.join("sample.trace");
        let wants_flie = configuration.definition.contains("{flie}");
        if wants_flie {
            let converted = self.own(
                &[&"convert", &sample, &"--format", &"flie", &"-o", &flie],
                &[],
            )?;
            if converted.end != End::Exit(Some(0)) {
                return Ok(Attempt::NoInput(converted.err));
            }
        }
        let [env, sys] = self.sides(sample)?;
        let values = [
            ("{sample}", sample.display().to_string()),
            ("{flie}", flie.display().to_string()),
            ("{env}", env),
            ("{sys}", sys),
            ("{timeout}", self.caps.time.as_secs_f64().to_string()),
        ];
        let mut command = Command::new(filled(&configuration.words[0], &values));
        command.args(
            configuration.words[1..]
                .iter()
                .map(|word| filled(word, &values)),
        );
        let finished = process::run(command, self.caps, self.interrupt)?;
        Ok(Attempt::Ran {
            finished,
            shown: if wants_flie { flie } else { sample.to_owned() },
        })
    }
}

/// `word` with each placeholder replaced by its value. It takes one pass, so a name that looks like
/// one stays a name.
fn filled(word: &str, values: &[(&str, String)]) -> String {
    let mut text = String::new();
    for piece in word.split_inclusive('}') {
        match values
            .iter()
            .find(|(placeholder, _)| piece.ends_with(placeholder))
        {
            Some((placeholder, value)) => {
                text += &format!("{}{value}", &piece[..piece.len() - placeholder.len()])
            }
            None => text += piece,
        }
    }
    text
}
