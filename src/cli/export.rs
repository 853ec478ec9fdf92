//! The formats in which a specification can be written.

use super::Failure;
use super::output::{Output, tell};
use gr1mine::format::{Export, json, ltl, slugs, spectra, text, tlsf};
use gr1mine::{Contract, Spec};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum SpecFormat {
    /// For people to read
    Text,
    /// Read by every command that takes a specification
    Json,
    /// Spot's syntax: assumptions imply guarantees
    Ltl,
    /// The strict game, for slugs
    Slugs,
    /// The strict game, for Spectra
    Spectra,
    /// The strict game, in TLSF
    Tlsf,
}

impl SpecFormat {
    /// The format that the ending of the output file asks for.
    pub fn of(output: &Output) -> Option<SpecFormat> {
        Some(match output.ending()?.as_str() {
            "txt" => SpecFormat::Text,
            "json" => SpecFormat::Json,
            "ltl" => SpecFormat::Ltl,
            "slugsin" | "slugs" => SpecFormat::Slugs,
            "spectra" => SpecFormat::Spectra,
            "tlsf" => SpecFormat::Tlsf,
            _ => return None,
        })
    }

    /// Fails if the format cannot hold `spec`.
    pub fn admit(self, spec: &Spec) -> Result<(), Failure> {
        if let (SpecFormat::Json | SpecFormat::Spectra, Some((conjunct, _))) = (self, spec.outside(Contract::Full)) {
            let goal = text::conjunct(conjunct, spec.signals());
            return Err(Failure::Usage(format!(
                "this format cannot hold `{goal}`, which reads the next step\n  help: use slugs, tlsf or ltl"
            )));
        }
        Ok(())
    }

    pub fn write(self, spec: &Spec) -> Result<String, Failure> {
        self.admit(spec)?;
        Ok(match self {
            SpecFormat::Text => text::write(spec),
            SpecFormat::Json => json::write(spec),
            SpecFormat::Ltl => {
                if spec.signals().names().iter().any(|name| name.contains(|c: char| c.is_uppercase() || c == ' ')) {
                    tell(
                        "note: names are quoted for Spot, but ltlsynt lower-cases --ins and --outs: give it --format tlsf",
                    );
                }
                ltl::write(spec)
            }
            SpecFormat::Slugs => told(slugs::write(spec)),
            SpecFormat::Spectra => told(spectra::write(spec)),
            SpecFormat::Tlsf => told(tlsf::write(spec)),
        })
    }
}

/// The text of an export, after telling the user of each name that had to change.
pub fn told(export: Export) -> String {
    export.renamed.iter().for_each(|(old, new)| tell(format_args!("note: {old:?} is called {new} in this format")));
    export.text
}
