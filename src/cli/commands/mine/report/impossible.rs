//! Why no answer of any size exists, and what the user can do about it. The text and the JSON carry
//! the same message.

use super::Report;
use crate::cli::output::counted;
use gr1mine::format::text;
use gr1mine::{Clash, Class, Conjunct, Contract, Options, Spec, Terms, TraceId, check};

/// Explains a negative that no specification can tell from the positives.
pub fn explain_clash(report: &Report, clash: &Clash) -> String {
    let contract = report.options.contract;
    let negative = report.sample.describe(clash.negative);
    let positives: Vec<String> = clash
        .positives
        .iter()
        .map(|&id| report.sample.describe(id))
        .collect();
    let columns = if report.options.terms_for(report.sample) == Terms::NONE {
        ""
    } else {
        " over the proposed terms"
    };
    let mut message = format!(
        "no GR(1) specification of any size{columns} separates the sample under the {contract} contract.\n"
    );
    if clash.same_run {
        let positive = positives.concat();
        message += &format!("The {negative} and the {positive} are the same run.\n");
    } else {
        message += &format!("No guarantee can reject the {negative}.\n");
        message += "Its start, its steps and its loop all occur in these traces, which no \
                    assumption can excuse:\n";
        for positive in &positives {
            message += &format!("  {positive}\n");
        }
    }
    if clash.others > 0 {
        let others = counted(clash.others, "more negative");
        message += &format!("{others} cannot be rejected either.\n");
    }
    if let Some(flag) = report.helpful_flag() {
        return message + &format!("Rules over several steps can: use {flag}.");
    }
    message += contract_advice(contract, clash);
    message + "\n" + &tolerance_advice(report.options)
}

fn contract_advice(contract: Contract, clash: &Clash) -> &'static str {
    if clash.full_contract_helps {
        "The full contract would help: use --contract full, without --paper."
    } else if contract == Contract::Split {
        "The full contract would not help. Check the labels, or log more signals."
    } else {
        "The split contract is narrower and would not help. Check the labels, or log more signals."
    }
}

fn tolerance_advice(options: &Options) -> String {
    match options.tolerate {
        0 => "If some labels may be wrong, --tolerate N lets N traces be given up.".into(),
        count => format!(
            "Giving up {} is not enough: raise --tolerate.",
            counted(count, "trace")
        ),
    }
}

/// A trace that the given conjuncts misclassify, whatever is added to them.
pub struct Contradiction {
    pub message: String,
    /// The given conjunct that the trace breaks.
    pub conjunct: Option<Conjunct>,
}

impl Contradiction {
    pub fn new(report: &Report, id: TraceId) -> Self {
        let sample = report.sample;
        let given = Spec::new(sample.signals().clone(), report.options.given.clone());
        let breach = check(&given, sample)
            .into_iter()
            .find(|miss| miss.trace == id)
            .and_then(|miss| miss.breaches.first().copied());
        let conjunct = breach
            .map(|breach| &given.conjuncts()[breach.conjunct])
            .filter(|conjunct| report.is_given(conjunct, sample.signals()));

        let trace = sample.describe(id);
        let step = breach.map_or(0, |breach| breach.step);
        let formula = match conjunct {
            Some(conjunct) => text::conjunct(conjunct, sample.signals()),
            None => String::new(),
        };
        let problem = match sample.class(id) {
            Class::Positive => format!(
                "the {trace} breaks the given guarantee `{formula}` at step {step}, and no \
                 assumption can excuse it."
            ),
            Class::Negative => format!(
                "the {trace} breaks the given assumption `{formula}` at step {step}, which \
                 excuses it."
            ),
        };
        Contradiction {
            message: format!("{problem}\n{}", tolerance_advice(report.options)),
            conjunct: conjunct.cloned(),
        }
    }
}
