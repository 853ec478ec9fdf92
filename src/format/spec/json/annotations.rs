//! What the JSON of `mine` says besides the specification, as far as other formats carry it on.

use super::write::conjunct;
use crate::format::binding::Binding;
use crate::format::{ReadError, Source};
use crate::logic::{Kind, Spec};
use serde::Deserialize;
use serde_json::Value;

#[derive(Clone, Debug, Default)]
pub(in crate::format) struct Annotations {
    pub binding: Option<Binding>,
    /// By conjunct, what the sample said for it. It is empty if the file has no evidence.
    pub evidence: Vec<Option<String>>,
}

#[derive(Deserialize)]
struct Fields {
    binding: Option<Binding>,
    /// Any value will do: a reader of the specification need not understand it.
    #[serde(default)]
    evidence: Value,
}

/// The annotations of the file that holds `spec`.
pub(in crate::format) fn annotations(
    source: &Source,
    spec: &Spec,
) -> Result<Annotations, ReadError> {
    let fields: Fields = serde_json::from_str(source.text()).map_err(|error| {
        source.error(
            error.line().max(1),
            &error,
            "leave `binding` as `mine` wrote it, or take it out",
        )
    })?;
    let entries = fields.evidence.as_array().map_or(&[][..], Vec::as_slice);
    let mut evidence = Vec::new();
    for own in spec.conjuncts().iter().filter(|_| !entries.is_empty()) {
        // The rules may have been edited since, so an entry counts only for the same text.
        let wanted = conjunct(own, spec.signals());
        let is_same = |entry: &&Value| {
            ["side", "kind", "formula"]
                .iter()
                .all(|key| entry[key] == wanted[key])
        };
        evidence.push(
            entries
                .iter()
                .find(is_same)
                .and_then(|entry| sentence(entry, own.kind)),
        );
    }
    Ok(Annotations {
        binding: fields.binding,
        evidence,
    })
}

fn sentence(entry: &Value, kind: Kind) -> Option<String> {
    let counted = |key: &str, noun: &str| {
        let count = entry[key].as_u64()?;
        Some(format!(
            "{count} {noun}{}",
            if count == 1 { "" } else { "s" }
        ))
    };
    let runs = counted("runs", "run")?;
    let mut sentence = match kind {
        Kind::Init => format!("applied in {runs}"),
        Kind::Safety => format!("applied at {} in {runs}", counted("steps", "step")?),
        Kind::Justice => format!(
            "met at {} in the loops of {runs}",
            counted("steps", "step")?
        ),
    };
    if entry["supported"] == false {
        sentence += "; may be chance";
    }
    Some(sentence)
}
