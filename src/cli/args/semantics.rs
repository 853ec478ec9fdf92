//! `--semantics`: how assumptions excuse guarantees.

use super::values::one_of;
use crate::cli::failure::Failure;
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
    /// The semantics of the flag, or else that of the file.
    pub fn of(&self, document: &Document) -> Semantics {
        self.chosen.unwrap_or_else(|| document.semantics())
    }

    /// The file's own game, or that of its conjuncts under another semantics.
    pub fn objective(&self, document: &Document) -> Result<Objective, Failure> {
        match self.chosen {
            Some(chosen) if chosen != document.semantics() => {
                Ok(Objective::new(document.spec()?, chosen))
            }
            _ => Ok(document.objective()?),
        }
    }
}
