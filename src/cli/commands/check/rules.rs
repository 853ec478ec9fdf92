//! `gr1mine check --rules`: judge each conjunct by itself, as a monitor would.

use super::columns::missing_column;
use super::output::{CheckOutput, Form};
use super::page::Checked;
use super::place::Place;
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::gr1_form;
use crate::cli::output::counted;
use gr1mine::format::{json, text};
use gr1mine::{Class, Conjunct, Sample, Spec, TraceId, Violation, check_rules};
use serde_json::{Value, json};
use std::collections::BTreeSet;

pub fn run(checked: &Checked, output: &CheckOutput) -> Result<Exit, Failure> {
    let Checked {
        document,
        file,
        sample,
    } = *checked;
    let spec = gr1_form(document, file, "--rules")?;
    let on_sample = spec
        .over(sample.signals())
        .map_err(|signal| missing_column(file, signal, sample))?;
    let report = Report::new(&on_sample, sample);
    output.write(&match output.form() {
        Form::Text => report.text(),
        Form::Json => format!("{}\n", report.json()),
        Form::Html => checked.page_of_rules(spec, report.summary())?,
    })?;
    Ok(if report.broken_positives.is_empty() {
        Exit::Yes
    } else {
        Exit::No
    })
}

struct Report<'a> {
    spec: &'a Spec,
    sample: &'a Sample,
    /// By conjunct.
    violations: Vec<Vec<Violation>>,
    /// The good runs that break some rule.
    broken_positives: Vec<TraceId>,
    /// The bad runs that break none.
    uncaught_negatives: Vec<TraceId>,
}

impl<'a> Report<'a> {
    fn new(spec: &'a Spec, sample: &'a Sample) -> Self {
        let violations = check_rules(spec, sample);
        let violating: BTreeSet<TraceId> = violations
            .iter()
            .flatten()
            .map(|violation| violation.trace)
            .collect();
        let mut broken_positives = Vec::new();
        let mut uncaught_negatives = Vec::new();
        for id in sample.ids() {
            match sample.class(id) {
                Class::Positive if violating.contains(&id) => broken_positives.push(id),
                Class::Negative if !violating.contains(&id) => uncaught_negatives.push(id),
                _ => {}
            }
        }
        Report {
            spec,
            sample,
            violations,
            broken_positives,
            uncaught_negatives,
        }
    }

    fn text(&self) -> String {
        let mut lines = String::new();
        for (conjunct, violations) in self.spec.conjuncts().iter().zip(&self.violations) {
            let broken = self.of_class(violations, Class::Positive);
            if broken.is_empty() {
                continue;
            }
            let rule = text::conjunct(conjunct, self.spec.signals());
            lines += &format!(
                "{} {rule} is broken by {}\n",
                text::side(conjunct.side),
                counted(broken.len(), "good run")
            );
            for violation in &broken {
                let run = self.sample.describe(violation.trace);
                lines += &format!("  {run} {}\n", self.place(violation, conjunct).text());
            }
        }
        for &id in &self.uncaught_negatives {
            lines += &format!("{} is caught by no rule\n", self.sample.describe(id));
        }
        lines + &self.totals()
    }

    /// What no single rule shows: the totals, and the bad runs that break none.
    fn summary(&self) -> String {
        let mut summary = self.totals();
        for &id in &self.uncaught_negatives {
            summary += &format!("  {} is caught by no rule\n", self.sample.describe(id));
        }
        summary
    }

    fn totals(&self) -> String {
        let good = self.sample.traces(Class::Positive).len();
        let bad = self.sample.traces(Class::Negative).len();
        let clean = good - self.broken_positives.len();
        let caught = bad - self.uncaught_negatives.len();
        let mut totals = format!(
            "Every rule holds on {clean} of {}",
            counted(good, "good run")
        );
        if bad > 0 {
            totals += &format!(
                ", and some rule catches {caught} of {}",
                counted(bad, "bad run")
            );
        }
        totals + "\n"
    }

    fn json(&self) -> Value {
        let mut rules = Vec::new();
        for (conjunct, violations) in self.spec.conjuncts().iter().zip(&self.violations) {
            rules.push(self.rule_json(conjunct, violations));
        }
        json!({
            "rules": rules,
            "positives": self.sample.traces(Class::Positive).len(),
            "negatives": self.sample.traces(Class::Negative).len(),
            "positives_broken": self.positions(&self.broken_positives),
            "negatives_uncaught": self.positions(&self.uncaught_negatives),
        })
    }

    /// The conjunct, with the good runs that break it and the bad runs that it catches.
    fn rule_json(&self, conjunct: &Conjunct, violations: &[Violation]) -> Value {
        let broken = self.of_class(violations, Class::Positive);
        let caught = self.of_class(violations, Class::Negative);
        let position = |violation: &Violation| self.sample.position(violation.trace);
        let mut entry = json::conjunct(conjunct, self.spec.signals());
        entry["broken"] = broken.iter().map(position).collect();
        entry["broken_at"] = broken.iter().map(|violation| violation.step).collect();
        entry["broken_where"] = broken
            .iter()
            .map(|violation| self.place(violation, conjunct).json())
            .collect();
        entry["caught"] = caught.iter().map(position).collect();
        entry["caught_at"] = caught.iter().map(|violation| violation.step).collect();
        entry
    }

    fn place(&self, violation: &Violation, conjunct: &Conjunct) -> Place {
        Place::of_conjunct(
            self.sample,
            violation.trace,
            violation.step,
            conjunct,
            self.spec.signals(),
        )
    }

    fn of_class(&self, violations: &[Violation], class: Class) -> Vec<Violation> {
        violations
            .iter()
            .copied()
            .filter(|violation| self.sample.class(violation.trace) == class)
            .collect()
    }

    fn positions(&self, traces: &[TraceId]) -> Vec<usize> {
        traces.iter().map(|&id| self.sample.position(id)).collect()
    }
}
