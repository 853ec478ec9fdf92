//! One case under one configuration: get the sample, run the miner, and judge its answer.

use super::process::{self, Caps, End, Finished};
use super::results::{FORMAT, Record};
use super::suite::Case;
use super::{Trouble, at};
use gr1mine::{Budget, Recipe, Style};
use serde_json::Value;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Our own miner stops by itself at the limit. It is killed only if it overruns by this much.
const OVERRUN: Duration = Duration::from_secs(2);
/// The fresh traces of each class on which accuracy is measured.
const FRESH: usize = 100;

/// A named way to mine: flags for our miner, or the command template of another.
#[derive(Clone)]
pub struct Configuration {
    pub name: String,
    definition: String,
    words: Vec<String>,
    outside: bool,
}

impl Configuration {
    /// Reads `NAME=WORDS`. The words are split as a shell would split them, but no shell runs.
    pub fn parse(text: &str, outside: bool) -> Result<Self, &'static str> {
        let (name, definition) =
            text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or("start with a name and =")?;
        let words = shlex::split(definition).ok_or("a quote does not end")?;
        if outside && !words.iter().any(|word| word.contains("{sample}") || word.contains("{flie}")) {
            return Err("the command needs {sample} or {flie}");
        }
        Ok(Configuration { name: name.to_owned(), definition: definition.to_owned(), words, outside })
    }

    /// The flags for our miner; none for another.
    pub fn flags(&self) -> Option<&[String]> {
        (!self.outside).then_some(&self.words)
    }
}

pub struct Runner<'a> {
    /// Our binary.
    pub program: PathBuf,
    /// Where generated samples are kept.
    pub samples: PathBuf,
    pub caps: Caps,
    pub recipe: Recipe,
    pub interrupt: &'a Budget,
}

/// FNV-1a, which is the same on every machine and in every version.
fn hash(parts: &[&[u8]]) -> String {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", parts.iter().flat_map(|part| part.iter().chain(&[0])).fold(0xcbf2_9ce4_8422_2325, step))
}

fn last_line(text: &str) -> &str {
    text.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or("")
}

impl Runner<'_> {
    /// The record of a run that is yet to be made: all that names it.
    pub fn plan(&self, case: &Case, configuration: &Configuration) -> Result<Record, Trouble> {
        let recipe = if case.is_spec { recipe_flags(&self.recipe).join(" ") } else { String::new() };
        let setting =
            format!("{} {} {} {recipe}", configuration.outside, self.caps.time.as_secs_f64(), self.caps.memory);
        let input = fs::read(&case.path).map_err(at(&case.path))?;
        Ok(Record {
            format: FORMAT,
            suite: case.suite.clone(),
            family: case.family.clone(),
            case: case.path.display().to_string(),
            configuration: configuration.name.clone(),
            definition: configuration.definition.clone(),
            fingerprint: hash(&[&input, configuration.definition.as_bytes(), setting.as_bytes()]),
            ..Record::default()
        })
    }

    /// Makes the run, and fills in its record.
    pub fn run(&self, case: &Case, configuration: &Configuration, mut record: Record) -> Result<Record, Trouble> {
        let scratch = tempfile::tempdir().map_err(at(&std::env::temp_dir()))?;
        let sample = match case.is_spec {
            true => self.generated(case, &self.recipe)?,
            false => Ok(std::path::absolute(&case.path).map_err(at(&case.path))?),
        };
        let mined = match &sample {
            Ok(sample) => self.mine(sample, configuration, scratch.path())?,
            Err(message) => Err(message.clone()),
        };
        let (Ok(sample), Ok((finished, shown))) = (sample, &mined) else {
            return Ok(Record { verdict: "error".into(), output: mined.err().unwrap_or_default(), ..record });
        };
        (record.seconds, record.peak_bytes) = (finished.seconds, finished.peak_bytes);
        // Our miner prints its best answer first.
        let answer =
            if configuration.outside { last_line(&finished.out) } else { finished.out.lines().next().unwrap_or("") };
        let json: Value = serde_json::from_str(answer).unwrap_or_default();
        [record.depth, record.components, record.literals] =
            ["depth", "components", "literals"].map(|field| json[field].as_u64());
        record.verdict = match (finished.end, json["status"].as_str(), json["reason"].as_str()) {
            (End::Timeout, ..) | (_, Some("stopped"), Some("timeout")) => "timeout",
            (End::Memory, ..) | (_, Some("stopped"), Some("memory cap")) => "memory",
            (_, Some(status @ ("impossible" | "exhausted" | "stopped")), _) => status,
            (End::Exit(Some(0)), ..) if !answer.is_empty() => "found",
            _ => "error",
        }
        .into();
        record.output = if record.verdict == "error" { finished.err.trim() } else { answer }
            .chars()
            .take(100_000)
            .map(|c| if c == '\n' { ' ' } else { c })
            .collect();
        if record.is_solved() {
            let file = scratch.path().join(if json.is_object() { "answer.json" } else { "answer.ltl" });
            fs::write(&file, answer).map_err(at(&file))?;
            let tolerated = json["given_up"].as_array().map_or(0, Vec::len);
            // An answer over the columns of a Flie file has none of the names that the rest of the judging needs.
            match self.errors(&file, shown)? {
                None => record.verdict = "error".into(),
                Some(errors) if errors > tolerated && json["holdout"].is_null() => record.verdict = "wrong".into(),
                Some(_) if *shown == sample => self.judge(case, &file, &sample, &mut record)?,
                Some(_) => {}
            }
        }
        Ok(record)
    }

    fn own(&self, words: &[&dyn AsRef<OsStr>], flags: &[String]) -> Result<Finished, Trouble> {
        let mut command = Command::new(&self.program);
        command.args(words.iter().map(|word| word.as_ref())).args(flags);
        process::run(command, Caps { time: self.caps.time.saturating_add(OVERRUN), ..self.caps }, self.interrupt)
    }

    /// What one of our commands reports as JSON, or null if it reports nothing.
    fn report(&self, words: &[&dyn AsRef<OsStr>], flags: &[String]) -> Result<Value, Trouble> {
        let finished = self.own(words, &[flags, &["--format=json".into()]].concat())?;
        Ok(serde_json::from_str(&finished.out).unwrap_or_default())
    }

    /// The flags that make one of our commands stop by itself at the limits.
    fn limit_flags(&self) -> Vec<String> {
        vec![format!("--timeout={}", self.caps.time.as_secs_f64()), format!("--memory={}K", self.caps.memory >> 10)]
    }

    /// The sample that `recipe` draws from a specification, or what `generate` said instead.
    fn generated(&self, case: &Case, recipe: &Recipe) -> Result<Result<PathBuf, String>, Trouble> {
        let (flags, spec) = (recipe_flags(recipe), std::path::absolute(&case.path).map_err(at(&case.path))?);
        let key = hash(&[&fs::read(&spec).map_err(at(&spec))?, flags.join(" ").as_bytes()]);
        let path = self.samples.join(format!("{}-{key}.trace", spec.file_stem().unwrap_or_default().to_string_lossy()));
        fs::create_dir_all(&self.samples).map_err(at(&self.samples))?;
        let said =
            if path.exists() { String::new() } else { self.own(&[&"generate", &spec, &"-o", &path], &flags)?.err };
        Ok(if path.exists() { Ok(path) } else { Err(format!("no sample was generated. {}", said.trim())) })
    }

    /// The miner's process, and the file that it was shown; or why it could not run.
    fn mine(
        &self,
        sample: &Path,
        configuration: &Configuration,
        scratch: &Path,
    ) -> Result<Result<(Finished, PathBuf), String>, Trouble> {
        if let Some(flags) = configuration.flags() {
            let finished =
                self.own(&[&"mine", &sample, &"--format", &"json"], &[&self.limit_flags(), flags].concat())?;
            return Ok(Ok((finished, sample.to_owned())));
        }
        let (flie, wants_flie) = (scratch.join("sample.trace"), configuration.definition.contains("{flie}"));
        if wants_flie {
            let converted = self.own(&[&"convert", &sample, &"--format", &"flie", &"-o", &flie], &[])?;
            if converted.end != End::Exit(Some(0)) {
                return Ok(Err(converted.err));
            }
        }
        let [env, sys] = self.sides(sample)?;
        let values = [
            ("{sample}", sample.to_string_lossy()),
            ("{flie}", flie.to_string_lossy()),
            ("{env}", env.into()),
            ("{sys}", sys.into()),
            ("{timeout}", self.caps.time.as_secs_f64().to_string().into()),
        ];
        // One pass, so that a name that looks like a placeholder stays a name.
        let fill = |word: &String| -> String {
            let piece = |piece: &str| {
                let filled =
                    values.iter().find_map(|(mark, value)| Some(format!("{}{value}", piece.strip_suffix(mark)?)));
                filled.unwrap_or_else(|| piece.to_owned())
            };
            word.split_inclusive('}').map(piece).collect()
        };
        let mut command = Command::new(fill(&configuration.words[0]));
        command.args(configuration.words[1..].iter().map(fill));
        Ok(Ok((process::run(command, self.caps, self.interrupt)?, if wants_flie { flie } else { sample.to_owned() })))
    }

    /// The names of each side, separated by commas, as the header of `sample` gives them.
    fn sides(&self, sample: &Path) -> Result<[String; 2], Trouble> {
        let text = self.own(&[&"convert", &sample, &"--format", &"trace"], &[])?.out;
        let names = |line: &str| shlex::split(line).unwrap_or_default().get(1..).unwrap_or_default().join(",");
        Ok([0, 1].map(|line| text.lines().nth(line).map(names).unwrap_or_default()))
    }

    /// How many traces of `sample` the answer misclassifies, if it can be read.
    fn errors(&self, answer: &Path, sample: &Path) -> Result<Option<usize>, Trouble> {
        let report = self.report(&[&"check", &answer, &sample], &[])?;
        Ok(report["misses"].as_array().map(Vec::len))
    }

    /// Adds the verdict of the answer's game and, for a specification, how near the answer comes to it.
    fn judge(&self, case: &Case, answer: &Path, sample: &Path, record: &mut Record) -> Result<(), Trouble> {
        let [env, sys] = if record.literals.is_some() { Default::default() } else { self.sides(sample)? };
        let split = if env.is_empty() && sys.is_empty() {
            Vec::new()
        } else {
            vec![format!("--env={env}"), format!("--sys={sys}")]
        };
        let game = self.report(&[&"synth", &answer], &split)?;
        record.realizable = game["realizable"].as_bool();
        record.vacuous = game["vacuous"].as_bool();
        record.states = game["states"].as_u64();
        if case.is_spec {
            record.accuracy = self.accuracy(case, answer, sample)?;
            self.count_rules(case, answer, record)?;
        }
        Ok(())
    }

    /// Adds the true and the recovered rules, unless one of the two has no GR(1) shape or a limit is passed.
    fn count_rules(&self, case: &Case, answer: &Path, record: &mut Record) -> Result<(), Trouble> {
        let spec = std::path::absolute(&case.path).map_err(at(&case.path))?;
        let comparison = self.report(&[&"compare", &"--rules", &spec, &answer], &self.limit_flags())?;
        // Every rule is true of a specification with no run, which says nothing about the miner.
        if comparison["has_run"]["a"] == true {
            let totals = &comparison["totals"];
            record.true_rules = totals["true"]["count"].as_u64();
            record.rules = totals["true"]["of"].as_u64();
            record.recovered_rules = totals["recovered"]["count"].as_u64();
            record.reference_rules = totals["recovered"]["of"].as_u64();
        }
        Ok(())
    }

    /// How well the answer does on fresh traces of the case, drawn as `sample` was but with another seed.
    fn accuracy(&self, case: &Case, answer: &Path, sample: &Path) -> Result<Option<f64>, Trouble> {
        let walks = self.recipe.style == Style::Walk;
        let mut recipe = self.recipe;
        recipe.positives = FRESH;
        recipe.negatives = if walks { 0 } else { FRESH };
        recipe.seed = !recipe.seed;
        let Ok(fresh) = self.generated(case, &recipe)? else { return Ok(None) };
        if walks { self.clean_share(answer, &fresh) } else { self.classified_share(answer, &fresh, sample) }
    }

    /// The share of the `fresh` walks that break no rule of the answer.
    fn clean_share(&self, answer: &Path, fresh: &Path) -> Result<Option<f64>, Trouble> {
        let report = self.report(&[&"check", &"--rules", &answer, &fresh], &[])?;
        Ok(report["positives_broken"].as_array().map(|broken| (FRESH - broken.len()) as f64 / FRESH as f64))
    }

    /// The share that the answer classifies rightly of the `fresh` lassos that are not in `sample`.
    fn classified_share(&self, answer: &Path, fresh: &Path, sample: &Path) -> Result<Option<f64>, Trouble> {
        let seen = fs::read_to_string(sample).map_err(at(sample))?;
        let seen: HashSet<&str> = seen.lines().filter(|line| line.starts_with(['0', '1'])).collect();
        let all = fs::read_to_string(fresh).map_err(at(fresh))?;
        let unseen: Vec<&str> = all.lines().filter(|line| !seen.contains(line)).collect();
        let traces = unseen.iter().filter(|line| line.starts_with(['0', '1'])).count();
        let file = answer.with_file_name("fresh.trace");
        fs::write(&file, unseen.join("\n")).map_err(at(&file))?;
        Ok(self.errors(answer, &file)?.map(|errors| 1.0 - errors as f64 / traces as f64))
    }
}

fn recipe_flags(recipe: &Recipe) -> Vec<String> {
    let Recipe { positives, negatives, length, style, seed, .. } = recipe;
    let flags =
        format!("--positive={positives} --negative={negatives} --length={length} --seed={seed} --style={style:?}");
    flags.to_lowercase().split(' ').map(str::to_owned).collect()
}
