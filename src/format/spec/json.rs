//! Specifications as JSON: what `mine --format json` writes, and what every command takes as a
//! specification.

use super::document::{located, within_contract};
use super::formula;
use super::syntax::{OWN, Parser};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::{ReadError, Source};
use crate::logic::{Conjunct, Kind, Shaper, Side, Signals, Spec};
use crate::trace::{Sample, TraceId};
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value, json};

/// The version in the `format` field.
pub const FORMAT: u64 = 1;

const SHAPE: &str = r#"write one object: {"env": [NAMES], "sys": [NAMES], "assume": PARTS, "guarantee": PARTS}, where PARTS is {"init": [FORMULAS], "safety": [FORMULAS], "justice": [FORMULAS]}"#;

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

/// Reads a specification. Only `env`, `sys`, `assume` and `guarantee` are needed.
pub fn read<'s>(source: &'s Source) -> Result<Spec, ReadError> {
    let malformed = |error: serde_json::Error| source.error(error.line().max(1), &error, SHAPE);
    let preamble: Preamble = serde_json::from_str(source.text()).map_err(malformed)?;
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
    let file: File = serde_json::from_str(source.text()).map_err(malformed)?;
    within(
        source,
        1,
        file.env.len() + file.sys.len(),
        MAX_SIGNALS,
        "signals",
    )?;
    let signals = Signals::new(file.env, file.sys);
    let signals =
        signals.map_err(|error| source.error(1, error, "give each signal a name of its own"))?;
    let (mut parser, mut conjuncts) = (
        Parser::new("", &OWN).map_err(located(source, &OWN))?,
        Vec::new(),
    );
    let unquoted = |parts: Parts<'s>| {
        [parts.init, parts.safety, parts.justice].map(|list| {
            list.into_iter()
                .map(|raw| (raw.get(), serde_json::from_str::<String>(raw.get())))
                .collect::<Vec<_>>()
        })
    };
    let sides = [unquoted(file.assume), unquoted(file.guarantee)];
    parser.declare(&signals);
    let mut terms = Vec::new();
    for (side, parts) in Side::ALL.into_iter().zip(&sides) {
        for (kind, (raw, text)) in Kind::ALL
            .into_iter()
            .zip(parts)
            .flat_map(|(kind, list)| list.iter().map(move |item| (kind, item)))
        {
            let error = move |problem: String, remedy: &str| {
                source.error(
                    source.line_of(raw),
                    format!("in {}.{}: {problem}", side_key(side), kind_key(kind)),
                    remedy,
                )
            };
            let text = text
                .as_ref()
                .map_err(|_| error("a formula is not a string".into(), OWN.remedy))?;
            terms.push((
                side,
                kind,
                parser
                    .whole(text)
                    .map_err(|mistake| error(mistake.problem, OWN.remedy))?,
                error,
            ));
        }
    }
    let mut shaper = Shaper::new(&parser.graph);
    for (side, kind, term, error) in terms {
        let formula = shaper
            .formula(term, true, false)
            .map_err(|problem| error(problem.to_string(), OWN.remedy))?;
        conjuncts.push(Conjunct {
            side,
            kind,
            formula,
        });
        within_contract(&conjuncts[conjuncts.len() - 1], &signals)
            .map_err(|(problem, remedy)| error(problem, remedy))?;
    }
    Ok(Spec::new(signals, conjuncts))
}

fn side_key(side: Side) -> &'static str {
    ["assume", "guarantee"][side as usize]
}

fn kind_key(kind: Kind) -> &'static str {
    ["init", "safety", "justice"][kind as usize]
}

/// The fields `env`, `sys`, `assume` and `guarantee`.
pub fn fields(spec: &Spec) -> Map<String, Value> {
    let signals = spec.signals();
    let mut fields = Map::new();
    fields.insert("env".into(), json!(signals.names_of(Side::Env)));
    fields.insert("sys".into(), json!(signals.names_of(Side::Sys)));
    for side in Side::ALL {
        let list = |kind: Kind| {
            spec.formulas(side, kind)
                .map(|f| formula::write(f, signals))
                .collect::<Value>()
        };
        fields.insert(
            side_key(side).into(),
            Kind::ALL
                .into_iter()
                .map(|kind| (kind_key(kind), list(kind)))
                .collect(),
        );
    }
    fields
}

/// A specification on one line.
pub fn write(spec: &Spec) -> String {
    let mut object = Map::from_iter([("format".to_owned(), json!(FORMAT))]);
    object.extend(fields(spec));
    format!("{}\n", Value::Object(object))
}

/// A conjunct: its `side` and `kind` as the keys of a specification name them, and its `formula`.
pub fn conjunct(conjunct: &Conjunct, signals: &Signals) -> Value {
    json!({"side": side_key(conjunct.side), "kind": kind_key(conjunct.kind), "formula": formula::write(&conjunct.formula, signals)})
}

/// A trace of a sample: its class, its position in the class from 0, and its file and line where
/// known.
pub fn trace(sample: &Sample, id: TraceId) -> Value {
    let (class, origin) = (sample.class(id), sample.trace(id).origin());
    json!({
        "class": class.to_string(),
        "index": sample.position(id),
        "file": origin.map(|origin| &*origin.file),
        "line": origin.and_then(|origin| origin.line),
    })
}
