//! `gr1mine compare --rules`: which conjuncts of each specification follow from the other.
//!
//! A is the reference. A rule of B is *true* if it follows from A. A guarantee of A is *recovered*
//! if it follows from the assumptions of A and the true guarantees of B.

use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::gr1_form;
use crate::cli::output::{self, TextOrJson};
use gr1mine::format::{Document, json, text};
use gr1mine::{Budget, Conjunct, Kind, RuleComparison, RuleVerdict, Spec, compare_rules};
use serde::Serialize;
use serde_json::{Value, json};

/// One of the two specifications.
pub struct Compared<'a> {
    spec: &'a Spec,
    file: &'a str,
}

impl<'a> Compared<'a> {
    pub fn new(document: &'a Document, file: &'a str) -> Result<Self, Failure> {
        Ok(Compared {
            spec: gr1_form(document, file, "--rules")?,
            file,
        })
    }

    /// A heading and the conjuncts whose verdict is `listed`, or nothing if there are none.
    fn section(
        &self,
        heading: &str,
        verdicts: &[RuleVerdict],
        listed: impl Fn(&RuleVerdict) -> bool,
    ) -> String {
        let mut lines = String::new();
        for (conjunct, verdict) in self.spec.conjuncts().iter().zip(verdicts) {
            if listed(verdict) {
                let formula = text::conjunct(conjunct, self.spec.signals());
                lines += &format!("  {:<10} {formula}\n", text::side(conjunct.side));
            }
        }
        if lines.is_empty() {
            lines
        } else {
            format!("{heading}:\n{lines}")
        }
    }

    fn entries(&self, verdicts: &[RuleVerdict]) -> Vec<Value> {
        let mut entries = Vec::new();
        for (conjunct, verdict) in self.spec.conjuncts().iter().zip(verdicts) {
            let mut entry = json::conjunct(conjunct, self.spec.signals());
            entry["follows"] = json!(verdict.follows);
            entry["recovered"] = json!(verdict.recovered);
            entries.push(entry);
        }
        entries
    }
}

/// How many of some conjuncts pass a test, and how many of their literals are in those that do.
#[derive(Default, Serialize)]
struct Tally {
    count: usize,
    of: usize,
    literals: usize,
    of_literals: usize,
}

impl Tally {
    fn add(&mut self, conjunct: &Conjunct, passes: bool) {
        self.of += 1;
        self.of_literals += conjunct.formula.size();
        if passes {
            self.count += 1;
            self.literals += conjunct.formula.size();
        }
    }

    fn line(&self, what: &str) -> String {
        format!(
            "{} of {} {what} ({} of {} literals)\n",
            self.count, self.of, self.literals, self.of_literals
        )
    }
}

#[derive(Default, Serialize)]
struct Totals {
    /// Of B's conjuncts.
    #[serde(rename = "true")]
    true_rules: Tally,
    /// Of A's conjuncts.
    follows: Tally,
    /// Of A's init and safety guarantees. Justice is left out, as finite runs cannot show it.
    recovered: Tally,
}

impl Totals {
    fn new(a: &Spec, b: &Spec, comparison: &RuleComparison) -> Self {
        let mut totals = Totals::default();
        for (conjunct, verdict) in b.conjuncts().iter().zip(&comparison.b) {
            totals.true_rules.add(conjunct, verdict.follows);
        }
        for (conjunct, verdict) in a.conjuncts().iter().zip(&comparison.a) {
            totals.follows.add(conjunct, verdict.follows);
            if let Some(recovered) = verdict.recovered
                && conjunct.kind != Kind::Justice
            {
                totals.recovered.add(conjunct, recovered);
            }
        }
        totals
    }

    fn text(&self, a: &str, b: &str) -> String {
        let recovered = format!("init and safety guarantees of {a} are recovered");
        let mut lines = self.true_rules.line(&format!("rules of {b} are true"));
        lines += &self.follows.line(&format!("rules of {a} follow"));
        lines + &self.recovered.line(&recovered)
    }
}

pub fn run(
    a: &Compared,
    b: &Compared,
    budget: &Budget,
    output: &TextOrJson,
) -> Result<Exit, Failure> {
    let spinner = output::spinner("comparing the rules");
    let comparison = compare_rules(a.spec, b.spec, budget)
        .map_err(|reason| Failure::stopped(reason, "the comparison was complete"))?;
    drop(spinner);
    output.write(|| as_text(a, b, &comparison), || as_json(a, b, &comparison))?;
    let all_follow = comparison
        .a
        .iter()
        .chain(&comparison.b)
        .all(|verdict| verdict.follows);
    Ok(if all_follow { Exit::No } else { Exit::Yes })
}

fn as_text(a: &Compared, b: &Compared, comparison: &RuleComparison) -> String {
    let untrue = format!("These rules of {} do not follow from {}", b.file, a.file);
    let missed = format!("These rules of {} do not follow from {}", a.file, b.file);
    let unrecovered = format!(
        "These guarantees of {} follow, but not from the true guarantees of {}",
        a.file, b.file
    );
    let mut report = b.section(&untrue, &comparison.b, |verdict| !verdict.follows);
    report += &a.section(&missed, &comparison.a, |verdict| !verdict.follows);
    report += &a.section(&unrecovered, &comparison.a, |verdict| {
        verdict.follows && verdict.recovered == Some(false)
    });
    report += &empty_premises(a.file, b.file, comparison);
    report + &Totals::new(a.spec, b.spec, comparison).text(a.file, b.file)
}

/// A line for each premise that implies everything only because no run keeps it.
fn empty_premises(a: &str, b: &str, comparison: &RuleComparison) -> String {
    let mut lines = String::new();
    if !comparison.a_has_run {
        lines +=
            &format!("No infinite run keeps all of {a}, so every rule of {b} counts as true.\n");
    }
    if !comparison.b_has_run {
        lines += &format!("No infinite run keeps all of {b}, so every rule of {a} follows.\n");
    } else if !comparison.b_has_assumed_run {
        lines += &format!(
            "No infinite run keeps {b} and the assumptions of {a}, so every guarantee follows.\n"
        );
    }
    if !comparison.true_rules_have_run {
        lines += &format!(
            "No infinite run keeps the true guarantees of {b} and the assumptions of {a}, \
             so every guarantee counts as recovered.\n"
        );
    }
    lines
}

fn as_json(a: &Compared, b: &Compared, comparison: &RuleComparison) -> Value {
    json!({
        "a": a.entries(&comparison.a),
        "b": b.entries(&comparison.b),
        "totals": Totals::new(a.spec, b.spec, comparison),
        "has_run": {
            "a": comparison.a_has_run,
            "b": comparison.b_has_run,
            "b_assumed": comparison.b_has_assumed_run,
            "true_rules": comparison.true_rules_have_run,
        },
    })
}
