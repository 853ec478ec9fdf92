//! The result of `mine` for people, whatever the outcome of the search.

use super::impossible::{Contradiction, explain_clash};
use super::{Report, rules, separator};
use crate::cli::output::counted;
use gr1mine::{Answer, Options, Outcome, Stop};

pub fn as_text(report: &Report) -> String {
    match report.outcome {
        Outcome::Found(_) => found(report),
        Outcome::Impossible(clash) => format!("Impossible: {}\n", explain_clash(report, clash)),
        Outcome::Contradicted { trace } => {
            format!(
                "Impossible: {}\n",
                Contradiction::new(report, *trace).message
            )
        }
        Outcome::Exhausted { depth } => exhausted(report.options, *depth),
        Outcome::Stopped { reason, depth } => stopped(report, *reason, *depth),
    }
}

fn found(report: &Report) -> String {
    let mut sections = Vec::new();
    for (index, answer) in report.answers().into_iter().enumerate() {
        let mut section = String::new();
        if report.options.count > 1 {
            section += &format!("Answer {}\n", index + 1);
        }
        section += &listing(report, answer);
        section += "\n";
        section += &summary(report, answer);
        sections.push(section);
    }
    if let Some(shortfall) = report.shortfall() {
        sections.push(shortfall + "\n");
    }
    sections.join("\n")
}

/// The conjuncts, each with its evidence.
fn listing(report: &Report, answer: &Answer) -> String {
    match answer.completeness {
        Some(_) => rules::listing(report, answer),
        None => separator::listing(report, answer),
    }
}

/// What an answer does, and what is proven of it.
pub fn summary(report: &Report, answer: &Answer) -> String {
    let mut summary = match &answer.completeness {
        Some(completeness) => rules::summary(report, answer, completeness),
        None => separator::summary(report, answer),
    };
    if let Some(reason) = answer.stopped {
        summary += &format!("The search was ended by the {reason}.{}\n", hint(reason));
    }
    summary
}

/// No answer exists within the bounds: up to `depth`, or with none at any depth.
fn exhausted(options: &Options, depth: Option<usize>) -> String {
    let claim = no_separator(options, depth);
    let remedy = match depth {
        Some(_) => "A larger one does: raise --max-depth, --max-justice or --max-guarantees.",
        None => "One with more justice conjuncts does: raise --max-justice or --max-guarantees.",
    };
    format!("Exhausted: it is proven that {claim}\n{remedy}\n")
}

/// The search was stopped with no answer, after it had refuted the depths up to `refuted_depth`.
fn stopped(report: &Report, reason: Stop, refuted_depth: usize) -> String {
    let hint = hint(reason);
    if report.options.mines_rules(report.sample) {
        format!("Stopped by the {reason} before any safety rule was learnt.{hint}\n")
    } else if refuted_depth == 0 {
        format!("Stopped by the {reason} before depth 1 was complete.{hint}\n")
    } else {
        let depth = refuted_depth + 1;
        let claim = no_separator(report.options, Some(refuted_depth));
        format!("Stopped by the {reason} in depth {depth}.{hint}\nIt is proven that {claim}\n")
    }
}

/// The claim that nothing separates the sample: up to `depth`, or with none at any depth.
fn no_separator(options: &Options, depth: Option<usize>) -> String {
    let depths = match depth {
        Some(depth) => format!("up to depth {depth}"),
        None => "of any depth".to_owned(),
    };
    format!(
        "no specification {depths} separates the sample, with at most {} and {} under the {} \
         contract.",
        counted(options.max_justice, "justice assumption"),
        counted(options.max_guarantees, "justice guarantee"),
        options.contract
    )
}

fn hint(reason: Stop) -> &'static str {
    match reason {
        Stop::Time => " Raise --timeout to go on.",
        Stop::Memory => " Raise --memory to go on.",
        Stop::Work => " Raise --effort to go on.",
        _ => "",
    }
}
