//! `--semantics`: how assumptions excuse guarantees.

use super::Failure;
use super::values::one_of;
use gr1mine::format::Document;
use gr1mine::{Objective, Semantics};

const NAMES: &[(&str, Semantics)] = &[
    ("strict", Semantics::Strict),
    ("implication", Semantics::Implication),
];

#[derive(clap::Args)]
#[command(next_help_heading = "Game")]
pub struct SemanticsArgs {
    /// strict: the system may not break its safety before the environment has broken its own;
    /// implication: a broken assumption excuses all [default: what the file's language says; strict
    /// for JSON and for what is mined]
    #[arg(long = "semantics", value_name = "SEMANTICS", value_parser = one_of(NAMES))]
    pub chosen: Option<Semantics>,
}

impl SemanticsArgs {
    pub fn of(&self, document: &Document) -> Semantics {
        self.chosen.unwrap_or_else(|| document.semantics())
    }

    /// The file's own game, or that of its conjuncts under another semantics.
    pub fn objective(&self, document: &Document) -> Result<Objective, Failure> {
        match self.chosen.filter(|&chosen| chosen != document.semantics()) {
            None => Ok(document.objective()?),
            Some(chosen) => Ok(Objective::new(document.spec()?, chosen)),
        }
    }
}
