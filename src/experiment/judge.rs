//! Judges a miner's answer. All that goes into the record is measured here, and nothing is taken on
//! the miner's word.

use super::configuration::{Configuration, Miner};
use super::results::Record;
use super::runner::Runner;
use super::suite::Case;
use super::trouble::{Trouble, at};
use gr1mine::format::{Source, json};
use gr1mine::{Side, Spec, Style};
use std::collections::HashSet;
use std::fs;
use std::path::Path;

/// The fresh traces of each class on which accuracy is measured.
const FRESH: usize = 100;

/// An answer, and what it answers.
pub(super) struct Submission<'a> {
    pub case: &'a Case,
    pub configuration: &'a Configuration,
    pub sample: &'a Path,
    /// The file that the miner read: the sample, or the same for Flie.
    pub shown: &'a Path,
    /// JSON or LTL.
    pub text: &'a str,
}

/// How many traces of each class an answer misclassifies.
struct Errors {
    positives: usize,
    negatives: usize,
}

impl Runner<'_> {
    /// Checks an answer against its sample, and adds to the `record` how good it is. `scratch` is a
    /// folder for files.
    pub(super) fn judge(
        &self,
        submission: &Submission,
        scratch: &Path,
        record: &mut Record,
    ) -> Result<(), Trouble> {
        let &Submission {
            case,
            configuration,
            sample,
            shown,
            text,
        } = submission;
        let spec = json::read(&Source::new("answer", text)).ok();
        let answer = scratch.join(if spec.is_some() {
            "answer.json"
        } else {
            "answer.ltl"
        });
        fs::write(&answer, text).map_err(at(&answer))?;
        record.literals = spec.as_ref().map(|spec| spec.literals() as u64);
        let Some(errors) = self.errors(&answer, shown)? else {
            record.verdict = "error".into();
            return Ok(());
        };
        // An answer over the columns of a Flie file has none of the names that the rest of the
        // judging needs.
        let has_names = shown == sample;
        let sides = if has_names && configuration.miner == Miner::Outside {
            self.sides(sample)?
        } else {
            Default::default()
        };
        if !configuration.allows(errors.positives, errors.negatives)
            || spec.is_some_and(|spec| swaps(&spec, &sides))
        {
            record.verdict = "wrong".into();
        } else if has_names {
            self.play(&answer, &sides, record)?;
            if case.is_spec {
                record.accuracy = self.accuracy(case, &answer, sample)?;
                self.count_rules(case, &answer, record)?;
            }
        }
        Ok(())
    }

    /// Whether no specification separates `sample` under the paper's contract, which is the
    /// narrowest.
    pub(super) fn is_impossible(&self, sample: &Path) -> Result<bool, Trouble> {
        let report = self.report(
            &[&"mine", &sample, &"--paper", &"--max-depth=1"],
            &self.limit_flags(),
        )?;
        Ok(report["status"] == "impossible")
    }

    /// What the answer misclassifies in `sample`, if it can be read.
    fn errors(&self, answer: &Path, sample: &Path) -> Result<Option<Errors>, Trouble> {
        let report = self.report(&[&"check", &answer, &sample], &[])?;
        let count = |field: &str| report[field].as_array().map(Vec::len);
        let counts = count("positives_rejected").zip(count("negatives_accepted"));
        Ok(counts.map(|(positives, negatives)| Errors {
            positives,
            negatives,
        }))
    }

    /// Adds the verdict of the answer's game. LTL takes its split from `sides`.
    fn play(
        &self,
        answer: &Path,
        [env, sys]: &[String; 2],
        record: &mut Record,
    ) -> Result<(), Trouble> {
        let is_ltl = answer.ends_with("answer.ltl");
        let split = if is_ltl {
            vec![format!("--env={env}"), format!("--sys={sys}")]
        } else {
            Vec::new()
        };
        let game = self.report(&[&"synth", &answer], &split)?;
        record.realizable = game["realizable"].as_bool();
        record.vacuous = game["vacuous"].as_bool();
        record.states = game["states"].as_u64();
        Ok(())
    }

    /// Adds the true and the recovered rules, unless one of the two has no GR(1) shape or a limit
    /// is passed.
    fn count_rules(&self, case: &Case, answer: &Path, record: &mut Record) -> Result<(), Trouble> {
        let spec = std::path::absolute(&case.path).map_err(at(&case.path))?;
        let comparison = self.report(
            &[&"compare", &"--rules", &spec, &answer],
            &self.limit_flags(),
        )?;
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

    /// How well the answer does on fresh traces of the case, drawn as `sample` was but with another
    /// seed.
    fn accuracy(&self, case: &Case, answer: &Path, sample: &Path) -> Result<Option<f64>, Trouble> {
        let walks = self.recipe.style == Style::Walk;
        let mut recipe = self.recipe;
        recipe.positives = FRESH;
        recipe.negatives = if walks { 0 } else { FRESH };
        recipe.seed = !recipe.seed;
        let Ok(fresh) = self.generated(case, &recipe)? else {
            return Ok(None);
        };
        if walks {
            self.clean_share(answer, &fresh)
        } else {
            self.classified_share(answer, &fresh, sample)
        }
    }

    /// The share of the `fresh` walks that break no rule of the answer.
    fn clean_share(&self, answer: &Path, fresh: &Path) -> Result<Option<f64>, Trouble> {
        let report = self.report(&[&"check", &"--rules", &answer, &fresh], &[])?;
        Ok(report["positives_broken"]
            .as_array()
            .map(|broken| (FRESH - broken.len()) as f64 / FRESH as f64))
    }

    /// The share that the answer classifies rightly of the `fresh` lassos that are not in `sample`.
    fn classified_share(
        &self,
        answer: &Path,
        fresh: &Path,
        sample: &Path,
    ) -> Result<Option<f64>, Trouble> {
        let seen = fs::read_to_string(sample).map_err(at(sample))?;
        let seen: HashSet<&str> = seen
            .lines()
            .filter(|line| line.starts_with(['0', '1']))
            .collect();
        let all = fs::read_to_string(fresh).map_err(at(fresh))?;
        let unseen: Vec<&str> = all.lines().filter(|line| !seen.contains(line)).collect();
        let traces = unseen
            .iter()
            .filter(|line| line.starts_with(['0', '1']))
            .count();
        let file = answer.with_file_name("fresh.trace");
        fs::write(&file, unseen.join("\n")).map_err(at(&file))?;
        Ok(self
            .errors(answer, &file)?
            .map(|errors| 1.0 - (errors.positives + errors.negatives) as f64 / traces as f64))
    }
}

/// Whether `spec` gives a signal to the other player than the sample's `sides` do.
fn swaps(spec: &Spec, [env, sys]: &[String; 2]) -> bool {
    let has_one_of = |side: Side, names: &str| {
        names
            .split(',')
            .any(|name| spec.signals().names_of(side).iter().any(|own| own == name))
    };
    has_one_of(Side::Sys, env) || has_one_of(Side::Env, sys)
}
