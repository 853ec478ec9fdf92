//! The result of `mine`: the answers, why the search stopped, and what is proven.

mod json;
mod listing;
mod rules;

pub use json::stopped_unread;

use super::holdout::{Accuracy, Holdout};
use super::output::counted;
use super::verdict;
use gr1mine::format::text;
use gr1mine::{
    Answer, Clash, Class, Conjunct, Contract, Evidence, Options, Origin, Outcome, Sample,
    Semantics, Side, Spec, Stop, Support, TraceId, check, evidence,
};
use listing::{Line, aligned};
use std::time::Duration;

pub struct Report<'a> {
    pub sample: &'a Sample,
    pub holdout: Option<&'a Holdout>,
    pub options: &'a Options,
    pub outcome: &'a Outcome,
    /// That of the verdicts.
    pub semantics: Semantics,
    pub time: Duration,
}

impl Report<'_> {
    /// The answers, the best first.
    pub fn answers(&self) -> impl Iterator<Item = &Answer> {
        let best = if let Outcome::Found(answer) = self.outcome {
            Some(answer)
        } else {
            None
        };
        best.into_iter()
            .flat_map(|best| std::iter::once(best).chain(&best.others))
    }

    pub fn text(&self) -> String {
        let bounds = format!(
            "at most {} and {} under the {} contract",
            counted(self.options.max_justice, "justice assumption"),
            counted(self.options.max_guarantees, "justice guarantee"),
            self.options.contract
        );
        let none = |depths: &str| {
            format!("no specification {depths} separates the sample, with {bounds}.")
        };
        match self.outcome {
            Outcome::Found(_) => {
                let title = |rank: usize| {
                    if self.options.count > 1 {
                        format!("Answer {rank}\n")
                    } else {
                        String::new()
                    }
                };
                let each = self.answers().zip(1..).map(|(answer, rank)| {
                    format!(
                        "{}{}\n{}",
                        title(rank),
                        self.listing(answer),
                        self.summary(answer)
                    )
                });
                each.chain(self.shortfall()).collect::<Vec<_>>().join("\n")
            }
            Outcome::Impossible(clash) => format!("Impossible: {}\n", self.clash(clash)),
            Outcome::Contradicted { trace } => {
                format!("Impossible: {}\n", self.contradiction(*trace).0)
            }
            Outcome::Exhausted { depth: Some(depth) } => format!(
                "Exhausted: it is proven that {}\nA larger one does: raise --max-depth, --max-justice or --max-guarantees.\n",
                none(&format!("up to depth {depth}"))
            ),
            Outcome::Exhausted { depth: None } => format!(
                "Exhausted: it is proven that {}\nOne with more justice conjuncts does: raise --max-justice or --max-guarantees.\n",
                none("of any depth")
            ),
            Outcome::Stopped { reason, .. } if self.options.mines_rules(self.sample) => {
                format!(
                    "Stopped by the {reason} before any safety rule was learnt.{}\n",
                    hint(*reason)
                )
            }
            Outcome::Stopped { reason, depth: 0 } => {
                format!(
                    "Stopped by the {reason} before depth 1 was complete.{}\n",
                    hint(*reason)
                )
            }
            Outcome::Stopped { reason, depth } => {
                format!(
                    "Stopped by the {reason} in depth {}.{}\nIt is proven that {}\n",
                    depth + 1,
                    hint(*reason),
                    none(&format!("up to depth {depth}"))
                )
            }
        }
    }

    /// Says so if there are fewer answers than were asked for.
    pub fn shortfall(&self) -> Option<String> {
        let (found, wanted) = (self.answers().count(), self.options.count);
        (0 < found && found < wanted).then(|| {
            format!("The search found {found} of the {wanted} answers wanted, and no more that differ in meaning.\n")
        })
    }

    fn is_given(&self, conjunct: &Conjunct) -> bool {
        self.options.given.contains(conjunct)
    }

    /// The conjuncts, each with its evidence.
    fn listing(&self, answer: &Answer) -> String {
        if answer.completeness.is_some() {
            return self.rules_listing(answer);
        }
        let text = text::write(&answer.spec);
        let conjuncts = answer
            .spec
            .conjuncts()
            .iter()
            .zip(&answer.support)
            .zip(evidence(&answer.spec, self.sample));
        let mut lines: Vec<Line> = text.lines().map(Line::plain).collect();
        for (line, ((conjunct, support), Evidence { alone, example, .. })) in
            lines.iter_mut().zip(conjuncts)
        {
            let job = if conjunct.side == Side::Env {
                "excuses"
            } else {
                "rejects"
            };
            let evidence = match example.map(|id| self.place(id)) {
                Some(place) if alone == 1 => format!("alone {job} 1: {place}"),
                Some(place) => format!("alone {job} {alone}, such as {place}"),
                None if self.is_given(conjunct) => String::new(),
                None => format!("alone {job} none: kept for realizability"),
            };
            line.comment = Some(self.comment(conjunct, support, &evidence));
        }
        aligned(&lines)
    }

    /// The comment on a conjunct: whether it was given, its evidence, and whether chance could
    /// explain it.
    fn comment(&self, conjunct: &Conjunct, support: &Support, evidence: &str) -> String {
        let origin = match self.is_given(conjunct) {
            true => "given",
            false if self.options.given.is_empty() => "",
            false => "new",
        };
        let mark = if support.supported {
            ""
        } else {
            "may be chance"
        };
        [origin, evidence, mark]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("; ")
    }

    /// Where a trace is: its line if the sample is one file, otherwise its file too.
    fn place(&self, id: TraceId) -> String {
        let file = |id: TraceId| self.sample.trace(id).origin().map(|origin| &origin.file);
        match self.sample.trace(id).origin() {
            Some(Origin {
                line: Some(line), ..
            }) if self.sample.ids().all(|other| file(other) == file(id)) => {
                format!("line {line}")
            }
            Some(origin) => origin.to_string(),
            None => self.sample.describe(id),
        }
    }

    /// What an answer does, and what is proven of it.
    pub fn summary(&self, answer: &Answer) -> String {
        let summary = match &answer.completeness {
            Some(completeness) => self.rules_summary(answer, completeness),
            None => self.separator_summary(answer),
        };
        match answer.stopped {
            Some(reason) => format!(
                "{summary}The search was ended by the {reason}.{}\n",
                hint(reason)
            ),
            None => summary,
        }
    }

    fn separator_summary(&self, answer: &Answer) -> String {
        let [positives, negatives] = [Class::Positive, Class::Negative]
            .map(|c| counted(self.sample.traces(c).len(), &c.to_string()));
        let mut summary = format!(
            "Separates {positives} from {negatives} with {}",
            counted(answer.spec.literals(), "literal")
        );
        summary += &match answer.given_up.len() {
            0 => ".\n".to_owned(),
            count => format!(", but for {} given up:\n", counted(count, "trace")),
        };
        summary.extend(
            answer
                .given_up
                .iter()
                .map(|&id| format!("  {}\n", self.sample.describe(id))),
        );
        summary += &match self.sample.traces(Class::Positive).len() {
            0 => String::new(),
            all => format!(
                "The guarantees are exercised by {} of {}.\n",
                answer.exercised,
                counted(all, "positive")
            ),
        };
        summary += &match answer
            .support
            .iter()
            .filter(|support| !support.supported)
            .count()
        {
            0 => String::new(),
            count => {
                format!(
                    "Chance could explain {}: more or longer traces would tell.\n",
                    counted(count, "conjunct")
                )
            }
        };
        summary.extend(self.holdout_line(answer).map(|line| line + "\n"));
        summary += &verdict::words(
            &answer.spec,
            self.semantics,
            answer.realizability,
            &answer.blame,
        );
        let level = answer.level.map(|level| {
            format!(
                "depth {} with {}",
                level.depth,
                counted(level.template.components(), "component")
            )
        });
        summary += &match level {
            Some(level) if answer.minimal => {
                format!(
                    "Minimal: found at {level}, and every earlier level is proven to hold no answer."
                )
            }
            Some(level) => format!(
                "Found at {level}; it is not proven that no earlier level holds as good an answer."
            ),
            None if answer.spec.conjuncts().iter().all(|c| self.is_given(c)) => {
                "The sample needs no new conjunct.".to_owned()
            }
            None if answer.support.iter().all(|support| support.supported) => {
                "Made of supported rules; it is not proven that no smaller answer exists."
                    .to_owned()
            }
            None => "Found as a cover; it is not proven that no smaller one exists.".to_owned(),
        };
        summary + "\n"
    }

    fn holdout_line(&self, answer: &Answer) -> Option<String> {
        let holdout = self.holdout?;
        let Accuracy { right, all } = holdout.accuracy(answer);
        let held = counted(all, if holdout.are_ends { "run end" } else { "trace" });
        Some(format!(
            "Right on {right} of {held} held out ({:.1}%).",
            100.0 * right as f64 / all as f64
        ))
    }

    fn remedy(&self) -> String {
        match self.options.tolerate {
            0 => "If some labels may be wrong, --tolerate N lets N traces be given up.".into(),
            count => format!(
                "Giving up {} is not enough: raise --tolerate.",
                counted(count, "trace")
            ),
        }
    }

    fn clash(&self, clash: &Clash) -> String {
        let contract = self.options.contract;
        let negative = self.sample.describe(clash.negative);
        let positives: Vec<String> = clash
            .positives
            .iter()
            .map(|&id| self.sample.describe(id))
            .collect();
        let mut lines = vec![format!(
            "no GR(1) specification of any size separates the sample under the {contract} contract."
        )];
        if clash.same_run {
            lines.push(format!(
                "The {negative} and the {} are the same run.",
                positives.concat()
            ));
        } else {
            lines.push(format!("No guarantee can reject the {negative}."));
            lines.push(
                "Its start, its steps and its loop all occur in these traces, which no assumption can excuse:".into(),
            );
            lines.extend(positives.iter().map(|positive| format!("  {positive}")));
        }
        if clash.others > 0 {
            lines.push(format!(
                "{} cannot be rejected either.",
                counted(clash.others, "more negative")
            ));
        }
        lines.push(match (contract, clash.full_contract_helps) {
            (_, true) => "The full contract would help: use --contract full, without --paper.".into(),
            (Contract::Split, _) => "The full contract would not help. Check the labels, or log more signals.".into(),
            _ => "The split contract is narrower and would not help. Check the labels, or log more signals.".into(),
        });
        lines.push(self.remedy());
        lines.join("\n")
    }

    /// The message, and the given conjunct that the trace breaks.
    fn contradiction(&self, id: TraceId) -> (String, Option<&Conjunct>) {
        let (signals, class) = (self.sample.signals(), self.sample.class(id));
        let given = Spec::new(signals.clone(), self.options.given.clone());
        let breach = check(&given, self.sample)
            .into_iter()
            .find(|miss| miss.trace == id)
            .and_then(|miss| miss.breaches.first().copied());
        let conjunct = breach.and_then(|breach| {
            self.options
                .given
                .iter()
                .find(|c| **c == given.conjuncts()[breach.conjunct])
        });
        let (name, step) = (
            conjunct
                .map(|c| text::conjunct(c, signals))
                .unwrap_or_default(),
            breach.map_or(0, |breach| breach.step),
        );
        let (role, consequence) = match class {
            Class::Positive => ("guarantee", "and no assumption can excuse it"),
            Class::Negative => ("assumption", "which excuses it"),
        };
        let trace = self.sample.describe(id);
        (
            format!(
                "the {trace} breaks the given {role} `{name}` at step {step}, {consequence}.\n{}",
                self.remedy()
            ),
            conjunct,
        )
    }
}

fn hint(reason: Stop) -> &'static str {
    match reason {
        Stop::Time => " Raise --timeout to go on.",
        Stop::Memory => " Raise --memory to go on.",
        Stop::Work => " Raise --effort to go on.",
        _ => "",
    }
}
