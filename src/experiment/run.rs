//! One case under one configuration: get the sample, run the miner, and have its answer judged.
//!
//! What goes wrong with one case becomes the verdict of its record. A [`Trouble`] is only what
//! keeps the whole campaign from going on.

use super::configuration::{Configuration, Miner};
use super::hash::{hash, hash_file};
use super::judge::Submission;
use super::process::{self, End, Finished};
use super::record::{FORMAT, Record};
use super::runner::{Runner, SampleFile, recipe_flags};
use super::suite::Case;
use super::trouble::{Trouble, at};
use super::verdict::Verdict;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The most characters of a miner's output that a record keeps.
const OUTPUT_CHARS: usize = 100_000;

/// What came of starting a miner.
enum Attempt {
    /// It ran on the file `input`.
    Ran { finished: Finished, input: PathBuf },
    /// Its input could not be made, for this reason.
    NoInput(String),
}

/// What a miner printed as its result.
struct Reply<'a> {
    miner: Miner,
    /// The line with the answer. It is empty if nothing was printed.
    line: &'a str,
    /// That line as JSON, or null if it is something else.
    claims: Value,
}

impl<'a> Reply<'a> {
    fn new(miner: Miner, output: &'a str) -> Self {
        let mut lines = output
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty());
        // Our miner prints its best answer first. Another may print its progress before it.
        let line = match miner {
            Miner::Ours => lines.next(),
            Miner::Outside => lines.next_back(),
        };
        let line = line.unwrap_or("");
        Reply {
            miner,
            line,
            claims: serde_json::from_str(line).unwrap_or_default(),
        }
    }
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
        let input_hash = hash_file(&case.path).map_err(at(&case.path))?;
        let mut flags = self.limit_flags();
        if case.is_spec {
            flags.extend(recipe_flags(&self.recipe));
        }
        let fingerprint = hash(&[
            input_hash.as_bytes(),
            configuration.definition.as_bytes(),
            version.as_bytes(),
            flags.join(" ").as_bytes(),
        ]);
        Ok(Record {
            format: FORMAT,
            suite: case.suite.clone(),
            family: case.family.clone(),
            case: case.path.display().to_string(),
            configuration: configuration.name.clone(),
            definition: configuration.definition.clone(),
            fingerprint,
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
        let sample = match self.sample_of(case)? {
            SampleFile::At(path) => path,
            SampleFile::Missing(reason) => return Ok(record.failed(reason)),
        };
        let attempt = match configuration.miner {
            Miner::Ours => self.run_our_miner(&sample, configuration)?,
            Miner::Outside => self.run_outside_miner(&sample, configuration, scratch.path())?,
        };
        let (finished, input) = match attempt {
            Attempt::Ran { finished, input } => (finished, input),
            Attempt::NoInput(reason) => return Ok(record.failed(reason)),
        };

        let reply = Reply::new(configuration.miner, &finished.out);
        record.seconds = finished.seconds;
        record.peak_bytes = finished.peak_bytes;
        if configuration.miner == Miner::Ours {
            record.depth = reply.claims["depth"].as_u64();
            record.components = reply.claims["components"].as_u64();
        }
        record.verdict = self.verdict(finished.end, &reply, &sample)?;
        record.output = if record.verdict == Verdict::Error {
            excerpt(finished.err.trim())
        } else {
            excerpt(reply.line)
        };

        if record.is_solved() {
            let submission = Submission {
                case,
                configuration,
                sample: &sample,
                input: &input,
                text: reply.line,
            };
            self.judge(&submission, scratch.path(), &mut record)?;
        }
        Ok(record)
    }

    /// The case itself if it is a sample, and otherwise one that is generated from it.
    fn sample_of(&self, case: &Case) -> Result<SampleFile, Trouble> {
        if case.is_spec {
            self.generate(case, &self.recipe)
        } else {
            Ok(SampleFile::At(case.absolute_path()?))
        }
    }

    /// The verdict before any answer is judged. Only our own miner is believed on why it has none.
    fn verdict(&self, end: End, reply: &Reply, sample: &Path) -> Result<Verdict, Trouble> {
        let exit_code = match end {
            End::Timeout => return Ok(Verdict::Timeout),
            End::Memory => return Ok(Verdict::Memory),
            End::Exit(code) => code,
        };
        let verdict = match (reply.miner, reply.claims["status"].as_str()) {
            (Miner::Ours, Some("stopped")) => match reply.claims["reason"].as_str() {
                Some("timeout") => Verdict::Timeout,
                Some("memory cap") => Verdict::Memory,
                _ => Verdict::Stopped,
            },
            (Miner::Ours, Some("exhausted")) => Verdict::Exhausted,
            (Miner::Ours, Some("impossible")) => Verdict::Impossible,
            (Miner::Outside, Some("stopped" | "exhausted")) => Verdict::Stopped,
            (Miner::Outside, Some("impossible")) => {
                if self.is_impossible(sample)? {
                    Verdict::Impossible
                } else {
                    Verdict::Wrong
                }
            }
            _ => {
                if exit_code == Some(0) && !reply.line.is_empty() {
                    Verdict::Found
                } else {
                    Verdict::Error
                }
            }
        };
        Ok(verdict)
    }

    fn run_our_miner(
        &self,
        sample: &Path,
        configuration: &Configuration,
    ) -> Result<Attempt, Trouble> {
        let mut flags = self.limit_flags();
        flags.extend_from_slice(&configuration.words);
        Ok(Attempt::Ran {
            finished: self.gr1mine(&[&"mine", &sample, &"--format", &"json"], &flags)?,
            input: sample.to_owned(),
        })
    }

    /// Fills in the command template and runs it. `scratch` is a folder for files.
    fn run_outside_miner(
        &self,
        sample: &Path,
        configuration: &Configuration,
        scratch: &Path,
    ) -> Result<Attempt, Trouble> {
        let flie = scratch.join("sample.trace");
        let wants_flie = configuration.definition.contains("{flie}");
        if wants_flie {
            let converted = self.gr1mine(
                &[&"convert", &sample, &"--format", &"flie", &"-o", &flie],
                &[],
            )?;
            if converted.end != End::Exit(Some(0)) {
                return Ok(Attempt::NoInput(converted.err));
            }
        }
        let names = self.signal_names(sample)?;
        let values = [
            ("{sample}", sample.display().to_string()),
            ("{flie}", flie.display().to_string()),
            ("{env}", names.env),
            ("{sys}", names.sys),
            ("{timeout}", self.caps.time.as_secs_f64().to_string()),
        ];
        let mut command = Command::new(fill_placeholders(&configuration.words[0], &values));
        for word in &configuration.words[1..] {
            command.arg(fill_placeholders(word, &values));
        }
        Ok(Attempt::Ran {
            finished: process::run(command, self.caps, self.interrupt)?,
            input: if wants_flie { flie } else { sample.to_owned() },
        })
    }
}

/// The start of a miner's output, on one line.
fn excerpt(output: &str) -> String {
    let start: String = output.chars().take(OUTPUT_CHARS).collect();
    start.replace('\n', " ")
}

/// `word` with each placeholder replaced by its value. It takes one pass, so a name that looks like
/// one stays a name.
fn fill_placeholders(word: &str, values: &[(&str, String)]) -> String {
    let mut text = String::new();
    for piece in word.split_inclusive('}') {
        let filled = values.iter().find_map(|(placeholder, value)| {
            let before = piece.strip_suffix(placeholder)?;
            Some(format!("{before}{value}"))
        });
        text += filled.as_deref().unwrap_or(piece);
    }
    text
}
