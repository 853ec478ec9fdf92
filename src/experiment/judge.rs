//! Judges a miner's answer. All that goes into the record is measured here, and nothing is taken on
//! the miner's word.

use super::configuration::{Configuration, Miner};
use super::record::Record;
use super::runner::{Runner, SampleFile, SignalNames};
use super::suite::Case;
use super::trouble::{Trouble, at};
use super::verdict::Verdict;
use gr1mine::format::{Source, json};
use gr1mine::{Side, Spec, Style};
use std::collections::HashSet;
use std::fs;
use std::path::Path;

/// The fresh traces of each class on which accuracy is measured. More would be more precise, and
/// take longer to generate.
const FRESH_TRACES: usize = 100;

/// The names under which an answer is saved. Our commands tell its format by the ending.
const JSON_ANSWER: &str = "answer.json";
const LTL_ANSWER: &str = "answer.ltl";

/// An answer, and what it answers.
pub(super) struct Submission<'a> {
    pub case: &'a Case,
    pub configuration: &'a Configuration,
    pub sample: &'a Path,
    /// The file that the miner read: the sample, or the same for Flie.
    pub input: &'a Path,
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
            input,
            text,
        } = submission;

        // What is not our JSON is taken for LTL.
        let spec = json::read(&Source::new("answer", text)).ok();
        let answer = match spec {
            Some(_) => scratch.join(JSON_ANSWER),
            None => scratch.join(LTL_ANSWER),
        };
        fs::write(&answer, text).map_err(at(&answer))?;
        record.literals = spec.as_ref().map(|spec| spec.literals() as u64);
        let Some(errors) = self.errors(&answer, input)? else {
            record.verdict = Verdict::Error;
            return Ok(());
        };

        // An answer over the columns of a Flie file has none of the names that the rest of the
        // judging needs.
        let has_names = input == sample;
        let names = if has_names && configuration.miner == Miner::Outside {
            self.signal_names(sample)?
        } else {
            SignalNames::default()
        };
        if !configuration.allows(errors.positives, errors.negatives, held_out(text))
            || spec.is_some_and(|spec| moves_a_signal(&spec, &names))
        {
            record.verdict = Verdict::Wrong;
            return Ok(());
        }

        if has_names {
            self.play(&answer, &names, record)?;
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
        // That is decided before the search, so the least depth will do.
        let report = self.report(
            &[&"mine", &sample, &"--paper", &"--max-depth=1"],
            &self.limit_flags(),
        )?;
        Ok(report["status"] == "impossible")
    }

    /// What the answer misclassifies in `sample`, if it can be read.
    fn errors(&self, answer: &Path, sample: &Path) -> Result<Option<Errors>, Trouble> {
        let report = self.report(&[&"check", &answer, &sample], &[])?;
        let Some(rejected) = report["positives_rejected"].as_array() else {
            return Ok(None);
        };
        let Some(accepted) = report["negatives_accepted"].as_array() else {
            return Ok(None);
        };
        Ok(Some(Errors {
            positives: rejected.len(),
            negatives: accepted.len(),
        }))
    }

    /// Adds the verdict of the answer's game. LTL takes its split from `names`.
    fn play(&self, answer: &Path, names: &SignalNames, record: &mut Record) -> Result<(), Trouble> {
        let mut flags = self.limit_flags();
        if answer.ends_with(LTL_ANSWER) {
            flags.push(format!("--env={}", names.env));
            flags.push(format!("--sys={}", names.sys));
        }
        let game = self.report(&[&"synth", &answer], &flags)?;
        record.realizable = game["realizable"].as_bool();
        record.vacuous = game["vacuous"].as_bool();
        record.states = game["states"].as_u64();
        Ok(())
    }

    /// Adds the true and the recovered rules, unless one of the two has no GR(1) shape or a limit
    /// is passed.
    fn count_rules(&self, case: &Case, answer: &Path, record: &mut Record) -> Result<(), Trouble> {
        let spec = case.absolute_path()?;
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
        let are_walks = self.recipe.style == Style::Walk;
        let mut recipe = self.recipe;
        recipe.positives = FRESH_TRACES;
        recipe.negatives = if are_walks { 0 } else { FRESH_TRACES };
        recipe.seed = !recipe.seed;
        let SampleFile::At(fresh) = self.generate(case, &recipe)? else {
            return Ok(None);
        };
        if are_walks {
            self.accuracy_on_walks(answer, &fresh)
        } else {
            self.accuracy_on_lassos(answer, &fresh, sample)
        }
    }

    /// The share of the `fresh` walks that break no rule of the answer.
    fn accuracy_on_walks(&self, answer: &Path, fresh: &Path) -> Result<Option<f64>, Trouble> {
        let report = self.report(&[&"check", &"--rules", &answer, &fresh], &[])?;
        let Some(broken) = report["positives_broken"].as_array() else {
            return Ok(None);
        };
        let clean = FRESH_TRACES - broken.len();
        Ok(Some(clean as f64 / FRESH_TRACES as f64))
    }

    /// The share that the answer classifies rightly of the `fresh` lassos that are not in `sample`.
    fn accuracy_on_lassos(
        &self,
        answer: &Path,
        fresh: &Path,
        sample: &Path,
    ) -> Result<Option<f64>, Trouble> {
        // Copy the fresh sample, with its header, but without the traces that the miner has seen.
        let sample_text = fs::read_to_string(sample).map_err(at(sample))?;
        let seen: HashSet<&str> = sample_text.lines().filter(|line| is_trace(line)).collect();
        let fresh_text = fs::read_to_string(fresh).map_err(at(fresh))?;
        let unseen: Vec<&str> = fresh_text
            .lines()
            .filter(|line| !seen.contains(line))
            .collect();
        let file = answer.with_file_name("fresh.trace");
        fs::write(&file, unseen.join("\n")).map_err(at(&file))?;

        let Some(errors) = self.errors(answer, &file)? else {
            return Ok(None);
        };
        let misclassified = errors.positives + errors.negatives;
        let traces = unseen.iter().filter(|line| is_trace(line)).count();
        Ok(Some(1.0 - misclassified as f64 / traces as f64))
    }
}

/// Whether a line of a generated sample is a trace, and no header or separator.
fn is_trace(line: &str) -> bool {
    line.starts_with(['0', '1'])
}

/// Whether `spec` gives a signal to the other player than the sample's `names` do.
fn moves_a_signal(spec: &Spec, names: &SignalNames) -> bool {
    has_any(spec, Side::Sys, &names.env) || has_any(spec, Side::Env, &names.sys)
}

/// Whether a side of `spec` has one of `names`, which are separated by commas.
fn has_any(spec: &Spec, side: Side, names: &str) -> bool {
    let own_names = spec.signals().plain().names_of(side);
    names
        .split(',')
        .any(|name| own_names.iter().any(|own| own == name))
}

/// How many traces an answer in our JSON says were held out.
fn held_out(answer: &str) -> usize {
    let report: serde_json::Value = serde_json::from_str(answer).unwrap_or_default();
    report["holdout"]["traces"].as_u64().unwrap_or(0) as usize
}
