//! Writes specifications as JSON, and the parts of them and of samples that reports name.

use super::{FORMAT, FORMAT_WITH_TERMS, side_key};
use crate::format::binding::Binding;
use crate::format::spec::formula;
use crate::format::spec::shape::kind_name;
use crate::logic::{Conjunct, Kind, Side, Signals, Spec};
use crate::trace::{Sample, TraceId};
use serde_json::{Map, Value, json};

/// A specification on one line.
pub fn write(spec: &Spec) -> String {
    write_bound(spec, None)
}

/// The same, with where its signals are in a design.
pub fn write_bound(spec: &Spec, binding: Option<&Binding>) -> String {
    let mut object = Map::new();
    object.insert("format".into(), json!(format_of(spec)));
    object.extend(fields(spec));
    if let Some(binding) = binding {
        object.insert("binding".into(), json!(binding));
    }
    format!("{}\n", Value::Object(object))
}

/// The version in which `spec` is written.
pub fn format_of(spec: &Spec) -> u64 {
    if spec.reads_terms() {
        FORMAT_WITH_TERMS
    } else {
        FORMAT
    }
}

/// The fields `env`, `sys`, `assume` and `guarantee`. Terms are not listed as signals.
pub fn fields(spec: &Spec) -> Map<String, Value> {
    let signals = spec.signals();
    let mut fields = Map::new();
    fields.insert("env".into(), json!(signals.plain().names_of(Side::Env)));
    fields.insert("sys".into(), json!(signals.plain().names_of(Side::Sys)));
    for side in Side::ALL {
        let mut parts = Map::new();
        for kind in Kind::ALL {
            let texts = spec
                .formulas(side, kind)
                .map(|formula| formula::write(formula, signals));
            parts.insert(kind_name(kind).into(), texts.collect());
        }
        fields.insert(side_key(side).into(), Value::Object(parts));
    }
    fields
}

/// A conjunct: its `side` and `kind` as the keys of a specification name them, and its `formula`.
pub fn conjunct(conjunct: &Conjunct, signals: &Signals) -> Value {
    json!({
        "side": side_key(conjunct.side),
        "kind": kind_name(conjunct.kind),
        "formula": formula::write(&conjunct.formula, signals),
    })
}

/// A trace of a sample: its class, its position in the class from 0, and its file and line where
/// known.
pub fn trace(sample: &Sample, id: TraceId) -> Value {
    let origin = sample.trace(id).origin();
    json!({
        "class": sample.class(id).to_string(),
        "index": sample.position(id),
        "file": origin.map(|origin| &*origin.file),
        "line": origin.and_then(|origin| origin.line),
    })
}
