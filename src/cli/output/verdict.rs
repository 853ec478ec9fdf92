//! The verdict of a game, in words and as JSON fields. `mine` and `synth` both report it so.

use gr1mine::format::{json, text};
use gr1mine::{Conjunct, Realizability, Semantics, Spec};
use serde_json::{Value, json};

pub struct GameVerdict<'a> {
    pub spec: &'a Spec,
    pub semantics: Semantics,
    /// None if the game was not decided.
    pub realizability: Option<Realizability>,
    /// The positions in `spec` of the conjuncts that make it vacuous or unrealizable.
    pub blame: &'a [usize],
}

impl GameVerdict<'_> {
    pub fn text(&self) -> String {
        let mut report = format!("{} Semantics: {}.", self.headline(), self.semantics);
        if !self.blame.is_empty() {
            report += self.blame_heading();
        }
        report += "\n";
        for conjunct in self.blamed() {
            report += &format!("  {}\n", text::conjunct(conjunct, self.spec.signals()));
        }
        report
    }

    pub fn json(&self) -> Value {
        let blame: Value = self
            .blamed()
            .map(|conjunct| json::conjunct(conjunct, self.spec.signals()))
            .collect();
        json!({
            "realizable": self.realizability.map(|verdict| verdict != Realizability::Unrealizable),
            "vacuous": self.realizability.map(|verdict| verdict == Realizability::Vacuous),
            "semantics": self.semantics.to_string(),
            "blame": blame,
        })
    }

    fn blamed(&self) -> impl Iterator<Item = &Conjunct> {
        let conjuncts = self.spec.conjuncts();
        self.blame.iter().map(|&position| &conjuncts[position])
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
