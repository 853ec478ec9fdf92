//! Reads a specification from JSON.
//!
//! Each formula is first taken as a slice of the file, so that an error in it has its line.

use super::{FORMAT, FORMAT_WITH_TERMS, side_key};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::spec::shape::{CONTRACT_REMEDY, check_contract, kind_name};
use crate::format::spec::syntax::{OWN, Parser, TERMS, has_term};
use crate::format::spec::term::FormulaReader;
use crate::format::{ReadError, Source};
use crate::logic::{Conjunct, Formula, Kind, Shaper, Side, Signals, Spec};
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
    fn text(&self, source: &Source) -> Result<&str, ReadError> {
        let text = self.text.as_deref();
        text.ok_or_else(|| self.error(source, "a formula is not a string", OWN.remedy))
    }

    fn error(&self, source: &Source, problem: &str, remedy: &str) -> ReadError {
        let side = side_key(self.side);
        let kind = kind_name(self.kind);
        let problem = format!("in {side}.{kind}: {problem}");
        source.error(source.line_of(self.raw), problem, remedy)
    }
}

/// Reads a specification. Only `env`, `sys`, `assume` and `guarantee` are needed.
pub fn read(source: &Source) -> Result<Spec, ReadError> {
    let format = read_preamble(source)?;
    let file: File = deserialize(source)?;
    let signal_count = file.env.len() + file.sys.len();
    within(source, 1, signal_count, MAX_SIGNALS, "signals")?;
    let signals = Signals::new(file.env, file.sys)
        .map_err(|error| source.error(1, error, "give each signal a name of its own"))?;
    let mut entries = file.assume.entries(Side::Env);
    entries.extend(file.guarantee.entries(Side::Sys));
    let has_terms = match format {
        Some(format) => format == FORMAT_WITH_TERMS,
        None => entries
            .iter()
            .any(|entry| entry.text.as_deref().is_some_and(has_term)),
    };
    if has_terms {
        read_with_terms(source, &entries, &signals)
    } else {
        let formulas = plain_formulas(source, &entries, &signals)?;
        spec(source, &entries, formulas, signals)
    }
}

fn deserialize<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T, ReadError> {
    serde_json::from_str(source.text())
        .map_err(|error| source.error(error.line().max(1), &error, LAYOUT_REMEDY))
}

/// The version of the format, if the file has one. Refuses a later version, and the output of a
/// search that found nothing.
fn read_preamble(source: &Source) -> Result<Option<u64>, ReadError> {
    let preamble: Preamble = deserialize(source)?;
    if let Some(format) = preamble.format
        && ![FORMAT, FORMAT_WITH_TERMS].contains(&format)
    {
        let problem = format!(
            "this is format {format}, and this version reads formats {FORMAT} and \
             {FORMAT_WITH_TERMS}"
        );
        return Err(source.error(1, problem, "use the version of gr1mine that wrote the file"));
    }
    if let Some(status) = preamble.status.filter(|status| status != "found") {
        let problem = format!(
            "the file holds no specification: its status is {}",
            excerpt(&status)
        );
        return Err(source.error(1, problem, "give the output of a search that found one"));
    }
    Ok(preamble.format)
}

/// Parses all entries into one graph, and then makes a formula of each.
fn plain_formulas(
    source: &Source,
    entries: &[Entry],
    signals: &Signals,
) -> Result<Vec<Formula>, ReadError> {
    let mut parser = Parser::new("", &OWN).map_err(|mistake| mistake.located(source, &OWN))?;
    parser.declare(signals);
    let mut subformulas = Vec::new();
    for entry in entries {
        let subformula = parser
            .formula_of(entry.text(source)?)
            .map_err(|mistake| entry.error(source, &mistake.problem, OWN.remedy))?;
        subformulas.push(subformula);
    }

    let mut shaper = Shaper::new(&parser.graph);
    let mut formulas = Vec::new();
    for (entry, subformula) in entries.iter().zip(subformulas) {
        let formula = shaper
            .formula(subformula)
            .map_err(|problem| entry.error(source, &problem.to_string(), OWN.remedy))?;
        formulas.push(formula);
    }
    Ok(formulas)
}

fn read_with_terms(source: &Source, entries: &[Entry], plain: &Signals) -> Result<Spec, ReadError> {
    let mut reader = FormulaReader::new(plain);
    let mut formulas = Vec::new();
    for entry in entries {
        let formula = reader
            .read(entry.text(source)?)
            .map_err(|problem| entry.error(source, &problem, TERMS.remedy))?;
        formulas.push(formula);
    }
    let signals = reader
        .finish(&mut formulas)
        .map_err(|error| source.error(1, error, TERMS.remedy))?;
    spec(source, entries, formulas, signals)
}

/// The specification in which each entry has its formula.
fn spec(
    source: &Source,
    entries: &[Entry],
    formulas: Vec<Formula>,
    signals: Signals,
) -> Result<Spec, ReadError> {
    let mut conjuncts = Vec::new();
    for (entry, formula) in entries.iter().zip(formulas) {
        let conjunct = Conjunct {
            side: entry.side,
            kind: entry.kind,
            formula,
        };
        check_contract(&conjunct, &signals)
            .map_err(|problem| entry.error(source, &problem, CONTRACT_REMEDY))?;
        conjuncts.push(conjunct);
    }
    Ok(Spec::new(signals, conjuncts))
}
