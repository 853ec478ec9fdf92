//! The verdict of a game, in words and as JSON fields.

use gr1mine::format::text;
use gr1mine::{Realizability, Semantics, Spec};
use serde_json::{Value, json};

pub fn words(
    spec: &Spec,
    semantics: Semantics,
    verdict: Option<Realizability>,
    blame: &[usize],
) -> String {
    let (verdict, culprits) = match verdict {
        None => (
            "Realizability is not decided: the game passed its budget.",
            "",
        ),
        Some(Realizability::Realizable) => ("Realizable, and not vacuous.", ""),
        Some(Realizability::Vacuous) => (
            "Realizable but vacuous: the system can win by making the environment break its assumptions.",
            " It can defeat these:",
        ),
        Some(Realizability::Unrealizable) => (
            "Unrealizable: no controller exists.",
            " These guarantees are to blame, and none can be spared:",
        ),
    };
    let lines = blame.iter().map(|&position| {
        format!(
            "  {}\n",
            text::conjunct(&spec.conjuncts()[position], spec.signals())
        )
    });
    format!(
        "{verdict} Semantics: {semantics}.{}\n{}",
        if blame.is_empty() { "" } else { culprits },
        lines.collect::<String>()
    )
}

pub fn fields(
    spec: &Spec,
    semantics: Semantics,
    verdict: Option<Realizability>,
    blame: &[usize],
) -> Value {
    json!({
        "realizable": verdict.map(|verdict| verdict != Realizability::Unrealizable),
        "vacuous": verdict.map(|verdict| verdict == Realizability::Vacuous),
        "semantics": semantics.to_string(),
        "blame": blame.iter().map(|&position| gr1mine::format::json::conjunct(&spec.conjuncts()[position], spec.signals())).collect::<Value>(),
    })
}
