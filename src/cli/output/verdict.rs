//! The verdict of a game, in words and as JSON fields. `mine` and `synth` both report it so.

use gr1mine::format::{Provenance, json, text};
use gr1mine::{Conjunct, Realizability, Semantics, Spec};
use serde_json::{Value, json};

pub struct GameVerdict<'a> {
    pub spec: &'a Spec,
    pub semantics: Semantics,
    /// None if the game was not decided.
    pub realizability: Option<Realizability>,
    /// The positions in `spec` of the conjuncts that make it vacuous or unrealizable.
    pub blame: &'a [usize],
    /// By conjunct, or empty.
    pub provenance: &'a [Provenance],
}

impl GameVerdict<'_> {
    pub fn text(&self) -> String {
        let mut report = format!("{} Semantics: {}.", self.headline(), self.semantics);
        if !self.blame.is_empty() {
            report += self.blame_heading();
        }
        report += "\n";
        for &position in self.blame {
            let place = match self.provenance.get(position) {
                Some(Provenance {
                    line,
                    label: Some(label),
                    ..
                }) => format!("line {line}, {label}: "),
                Some(Provenance { line, .. }) => format!("line {line}: "),
                None => String::new(),
            };
            let conjunct = text::conjunct(self.conjunct(position), self.spec.signals());
            report += &format!("  {place}{conjunct}\n");
        }
        report
    }

    pub fn json(&self) -> Value {
        let mut blame = Vec::new();
        for &position in self.blame {
            let mut entry = json::conjunct(self.conjunct(position), self.spec.signals());
            if let Some(provenance) = self.provenance.get(position) {
                entry["line"] = json!(provenance.line);
                entry["label"] = json!(provenance.label);
            }
            blame.push(entry);
        }
        json!({
            "realizable": self.realizability.map(|verdict| verdict != Realizability::Unrealizable),
            "vacuous": self.realizability.map(|verdict| verdict == Realizability::Vacuous),
            "semantics": self.semantics.to_string(),
            "blame": blame,
        })
    }

    fn conjunct(&self, position: usize) -> &Conjunct {
        &self.spec.conjuncts()[position]
    }

    fn headline(&self) -> &'static str {
        match self.realizability {
            None => "Realizability is not decided: the game passed its budget.",
            Some(Realizability::Realizable) => "Realizable, and not vacuous.",
            Some(Realizability::Vacuous) => {
                "Realizable but vacuous: the system can win by making the environment break its \
                 assumptions."
            }
            Some(Realizability::Unrealizable) => "Unrealizable: no controller exists.",
        }
    }

    fn blame_heading(&self) -> &'static str {
        match self.realizability {
            None | Some(Realizability::Realizable) => "",
            Some(Realizability::Vacuous) => " It can defeat these:",
            Some(Realizability::Unrealizable) => {
                " These guarantees are to blame, and none can be spared:"
            }
        }
    }
}
