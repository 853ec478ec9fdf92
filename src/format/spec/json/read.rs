//! Reads a specification from JSON.
//!
//! Each formula is first taken as a slice of the file, so that an error in it has its line.

use super::{FORMAT, side_key};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::spec::shape::{CONTRACT_REMEDY, check_contract, kind_name};
use crate::format::spec::syntax::{OWN, Parser};
use crate::format::{ReadError, Source};
use crate::logic::{Conjunct, Kind, Shaper, Side, Signals, Spec};
use serde::Deserialize;
use serde_json::value::RawValue;

/// The remedy for JSON that is not laid out as a specification.
const LAYOUT_REMEDY: &str = concat!(
    r#"write one object: {"env": [NAMES], "sys": [NAMES], "assume": PARTS, "guarantee": PARTS}, "#,
    r#"where PARTS is {"init": [FORMULAS], "safety": [FORMULAS], "justice": [FORMULAS]}"#
);

/// The fields that say whether the rest can be read.
#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct Preamble {
    format: Option<u64>,
    status: Option<String>,
}

#[derive(Deserialize)]
struct File<'a> {
    env: Vec<String>,
    sys: Vec<String>,
    #[serde(borrow)]
    assume: Parts<'a>,
    #[serde(borrow)]
    guarantee: Parts<'a>,
}

/// The formulas of one side.
#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "an object with init, safety and justice"
)]
struct Parts<'a> {
    #[serde(borrow)]
    init: Vec<&'a RawValue>,
    #[serde(borrow)]
    safety: Vec<&'a RawValue>,
    #[serde(borrow)]
    justice: Vec<&'a RawValue>,
}

impl<'a> Parts<'a> {
    fn entries(self, side: Side) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for (kind, values) in [
            (Kind::Init, self.init),
            (Kind::Safety, self.safety),
            (Kind::Justice, self.justice),
        ] {
            entries.extend(values.into_iter().map(|value| Entry {
                side,
                kind,
                raw: value.get(),
                text: serde_json::from_str(value.get()).ok(),
            }));
        }
        entries
    }
}

/// One item of a list of formulas.
struct Entry<'a> {
    side: Side,
    kind: Kind,
    /// Its slice of the file.
    raw: &'a str,
    /// Its value, if it is a string.
    text: Option<String>,
}

impl Entry<'_> {
    fn error(&self, source: &Source, problem: &str, remedy: &str) -> ReadError {
        let side = side_key(self.side);
        let kind = kind_name(self.kind);
        let problem = format!("in {side}.{kind}: {problem}");
        source.error(source.line_of(self.raw), problem, remedy)
    }
}

/// Reads a specification. Only `env`, `sys`, `assume` and `guarantee` are needed.
pub fn read(source: &Source) -> Result<Spec, ReadError> {
    check_preamble(source)?;
    let file: File = deserialize(source)?;
    let signal_count = file.env.len() + file.sys.len();
    within(source, 1, signal_count, MAX_SIGNALS, "signals")?;
    let signals = Signals::new(file.env, file.sys)
        .map_err(|error| source.error(1, error, "give each signal a name of its own"))?;
    let mut entries = file.assume.entries(Side::Env);
    entries.extend(file.guarantee.entries(Side::Sys));
    let conjuncts = conjuncts(source, &entries, &signals)?;
    Ok(Spec::new(signals, conjuncts))
}

fn deserialize<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T, ReadError> {
    serde_json::from_str(source.text())
        .map_err(|error| source.error(error.line().max(1), &error, LAYOUT_REMEDY))
}

/// Refuses another version of the format, and the output of a search that found nothing.
fn check_preamble(source: &Source) -> Result<(), ReadError> {
    let preamble: Preamble = deserialize(source)?;
    if let Some(format) = preamble.format.filter(|&format| format != FORMAT) {
        let problem = format!("this is format {format}, and this version reads format {FORMAT}");
        return Err(source.error(1, problem, "use the version of gr1mine that wrote the file"));
    }
    if let Some(status) = preamble.status.filter(|status| status != "found") {
        let problem = format!(
            "the file holds no specification: its status is {}",
            excerpt(&status)
        );
        return Err(source.error(1, problem, "give the output of a search that found one"));
    }
    Ok(())
}

/// Parses all entries into one graph, and then makes a conjunct of each.
fn conjuncts(
    source: &Source,
    entries: &[Entry],
    signals: &Signals,
) -> Result<Vec<Conjunct>, ReadError> {
    let mut parser = Parser::new("", &OWN).map_err(|mistake| mistake.located(source, &OWN))?;
    parser.declare(signals);
    let mut subformulas = Vec::new();
    for entry in entries {
        let Some(text) = &entry.text else {
            return Err(entry.error(source, "a formula is not a string", OWN.remedy));
        };
        let subformula = parser
            .formula_of(text)
            .map_err(|mistake| entry.error(source, &mistake.problem, OWN.remedy))?;
        subformulas.push(subformula);
    }

    let mut shaper = Shaper::new(&parser.graph);
    let mut conjuncts = Vec::new();
    for (entry, subformula) in entries.iter().zip(subformulas) {
        let formula = shaper
            .formula(subformula)
            .map_err(|problem| entry.error(source, &problem.to_string(), OWN.remedy))?;
        let conjunct = Conjunct {
            side: entry.side,
            kind: entry.kind,
            formula,
        };
        check_contract(&conjunct, signals)
            .map_err(|problem| entry.error(source, &problem, CONTRACT_REMEDY))?;
        conjuncts.push(conjunct);
    }
    Ok(conjuncts)
}
