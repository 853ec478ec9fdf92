//! The formats in which a specification can be written.

use super::Failure;
use super::output::{Output, tell};
use super::semantics::SemanticsArgs;
use gr1mine::format::{Document, Export, json, ltl, slugs, spectra, text, tlsf};
use gr1mine::{Contract, Objective, Semantics, Side, Spec};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum SpecFormat {
    /// For people to read
    Text,
    /// Read by every command that takes a specification
    Json,
    /// Spot's syntax
    Ltl,
    /// The game, for slugs
    Slugs,
    /// The game, for Spectra
    Spectra,
    /// The game, in TLSF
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
        if let (SpecFormat::Json | SpecFormat::Spectra, Some((conjunct, _))) =
            (self, spec.outside(Contract::Full))
        {
            let goal = text::conjunct(conjunct, spec.signals());
            return Err(Failure::Usage(format!(
                "this format cannot hold `{goal}`, which reads the next step\n  help: use slugs, tlsf or ltl"
            )));
        }
        Ok(())
    }

    /// `document` in this format.
    pub fn write(self, document: &Document, semantics: &SemanticsArgs) -> Result<Written, Failure> {
        if let SpecFormat::Text | SpecFormat::Json = self {
            let spec = document.spec()?;
            self.admit(spec)?;
            let text = if self == SpecFormat::Text {
                text::write(spec)
            } else {
                json::write(spec)
            };
            return Ok(Written::strict(text, spec));
        }
        let objective = match document.plain_spec() {
            // A formula is for judging traces, unless the flag says otherwise.
            Some(_) if self == SpecFormat::Ltl && semantics.chosen.is_none() => {
                Objective::new(document.spec()?, Semantics::Implication)
            }
            _ => semantics.objective(document)?,
        };
        Ok(match self {
            SpecFormat::Ltl => {
                let names = objective.spec().signals().names();
                if names
                    .iter()
                    .any(|name| name.contains(|c: char| c.is_uppercase() || c == ' '))
                {
                    tell(
                        "note: names are quoted for Spot, but ltlsynt lower-cases --ins and --outs: give it --format tlsf",
                    );
                }
                Written::formula(ltl::write_objective(&objective), objective)
            }
            SpecFormat::Tlsf => {
                Written::formula(told(tlsf::write_objective(&objective)), objective)
            }
            _ => {
                let game = objective.strict_game();
                self.admit(&game)?;
                tell_of_monitors(&game, objective.spec());
                let export = if self == SpecFormat::Slugs {
                    slugs::write(&game)
                } else {
                    spectra::write(&game)
                };
                Written {
                    game: objective,
                    ..Written::strict(told(export), &game)
                }
            }
        })
    }
}

/// The text of a file, and what it means.
pub struct Written {
    pub text: String,
    pub on_traces: Objective,
    pub game: Objective,
}

impl Written {
    fn strict(text: String, spec: &Spec) -> Self {
        let on_traces = Objective::new(spec, Semantics::Implication);
        Written {
            text,
            on_traces,
            game: Objective::new(spec, Semantics::Strict),
        }
    }

    fn formula(text: String, objective: Objective) -> Self {
        Written {
            text,
            on_traces: objective.clone(),
            game: objective,
        }
    }
}

fn tell_of_monitors(game: &Spec, spec: &Spec) {
    let monitors = &game.signals().names_of(Side::Sys)[spec.signals().names_of(Side::Sys).len()..];
    if !monitors.is_empty() {
        tell(format_args!(
            "note: this format is a strict game, so the meaning is kept with auxiliary outputs, which traces lack: {}. \
             --semantics strict writes the conjuncts as they are",
            monitors.join(", ")
        ));
    }
}

/// The text of an export, after telling the user of each name that had to change.
pub fn told(export: Export) -> String {
    export
        .renamed
        .iter()
        .for_each(|(old, new)| tell(format_args!("note: {old:?} is called {new} in this format")));
    export.text
}
