//! Writing a specification in a chosen format.
//!
//! The formats differ in what they mean, and not only in syntax. Text and JSON list conjuncts, LTL
//! and TLSF hold one formula, and slugs and Spectra hold a strict game. So each text comes with its
//! meaning, and a command can tell the user where that is not the meaning of the input.

use super::messages::{counted, note};
use crate::cli::args::SemanticsArgs;
use crate::cli::failure::Failure;
use gr1mine::format::{
    Document, Export, Format, json, ltl, monitor, slugs, spectra, sva, text, tlsf,
};
use gr1mine::{Contract, Objective, Semantics, Side, Spec};

/// The text of a file, and what it means.
pub struct Written {
    pub text: String,
    /// What it means when it judges traces.
    pub on_traces: Objective,
    /// What it means when a controller is synthesized from it.
    pub game: Objective,
}

impl Written {
    /// A list of conjuncts is an implication on traces, and strict as a game.
    fn conjuncts(text: String, spec: &Spec) -> Self {
        Written {
            text,
            on_traces: Objective::new(spec, Semantics::Implication),
            game: Objective::new(spec, Semantics::Strict),
        }
    }

    /// A formula means the same for both.
    fn formula(text: String, objective: Objective) -> Self {
        Written {
            text,
            on_traces: objective.clone(),
            game: objective,
        }
    }
}

/// `document` in `format`, which has to be a format for specifications.
pub fn write(
    format: Format,
    document: &Document,
    semantics: &SemanticsArgs,
) -> Result<Written, Failure> {
    match format {
        Format::Text => {
            let spec = document.spec()?;
            Ok(Written::conjuncts(text::write(spec), spec))
        }
        Format::Html => {
            let spec = document.spec()?;
            Ok(Written::conjuncts(super::page::without_runs(spec), spec))
        }
        Format::Json => {
            let spec = document.spec()?;
            require_full_contract(spec)?;
            Ok(Written::conjuncts(
                json::write_bound(spec, document.binding()),
                spec,
            ))
        }
        Format::Sva | Format::Monitor => {
            let spec = document.spec()?;
            require_full_contract(spec)?;
            let write = if format == Format::Sva {
                sva::write
            } else {
                monitor::write
            };
            Ok(Written::conjuncts(
                text_noting_renames(write(spec, document)),
                spec,
            ))
        }
        Format::Ltl => write_ltl(document, semantics),
        Format::Tlsf => {
            let objective = without_terms(semantics.objective(document)?);
            let text = text_noting_renames(tlsf::write_objective(&objective));
            Ok(Written::formula(text, objective))
        }
        Format::Slugs => write_game(format, without_terms(semantics.objective(document)?)),
        Format::Spectra => write_game(format, semantics.objective(document)?),
        _ => unreachable!("{} is no format for specifications", format.name()),
    }
}

fn write_ltl(document: &Document, semantics: &SemanticsArgs) -> Result<Written, Failure> {
    // A formula is for judging traces, unless the flag says otherwise.
    let objective = if document.plain_spec().is_some() && semantics.chosen.is_none() {
        Objective::new(document.spec()?, Semantics::Implication)
    } else {
        semantics.objective(document)?
    };
    let objective = without_terms(objective);
    let names = objective.spec().signals().names();
    if names.iter().any(|name| troubles_ltlsynt(name)) {
        note(
            "names are quoted for Spot, but ltlsynt lower-cases --ins and --outs: \
             give it --format tlsf",
        );
    }
    let text = ltl::write_objective(&objective);
    Ok(Written::formula(text, objective))
}

/// `objective` over plain signals, after telling the user of the outputs that this adds.
fn without_terms(objective: Objective) -> Objective {
    let lowered = objective.without_terms();
    let plain_count = objective.spec().signals().plain().names().len();
    let auxiliary = &lowered.spec().signals().names()[plain_count..];
    if let Some(first) = auxiliary.first() {
        note(format_args!(
            "this format has no terms, so what they remember is kept in {}, which traces lack, \
             such as {first}",
            counted(auxiliary.len(), "auxiliary output")
        ));
    }
    lowered
}

fn troubles_ltlsynt(name: &str) -> bool {
    name.contains(char::is_uppercase) || name.contains(' ')
}

/// Writes `objective` as a strict game, for slugs or for Spectra.
fn write_game(format: Format, objective: Objective) -> Result<Written, Failure> {
    let strict_game = objective.strict_game();
    if format == Format::Spectra {
        require_full_contract(&strict_game)?;
    }
    note_auxiliary_outputs(&strict_game, objective.spec());
    let export = match format {
        Format::Spectra => spectra::write(&strict_game),
        _ => slugs::write(&strict_game),
    };
    if let Some(first) = export.auxiliary.first() {
        note(format_args!(
            "this format cannot say all of the arithmetic, so parts of it are kept in {}, which \
             traces lack, such as {first}",
            counted(export.auxiliary.len(), "auxiliary output")
        ));
    }
    Ok(Written {
        text: text_noting_renames(export),
        on_traces: Objective::new(&strict_game, Semantics::Implication),
        game: objective,
    })
}

/// Fails if a conjunct reads more than the full contract allows, which JSON and Spectra cannot say.
pub fn require_full_contract(spec: &Spec) -> Result<(), Failure> {
    let Some((conjunct, _)) = spec.outside(Contract::Full) else {
        return Ok(());
    };
    let goal = text::conjunct(conjunct, spec.signals());
    let problem = format!("this format cannot hold `{goal}`, which reads the next step");
    Err(Failure::usage(problem, "use slugs, tlsf or ltl"))
}

/// The strict game of a specification has its outputs, and after them any auxiliary ones.
fn note_auxiliary_outputs(strict_game: &Spec, original: &Spec) {
    let original_count = original.signals().names_of(Side::Sys).len();
    let auxiliary = &strict_game.signals().names_of(Side::Sys)[original_count..];
    if !auxiliary.is_empty() {
        note(format_args!(
            "this format is a strict game, so the meaning is kept with auxiliary outputs, which \
             traces lack: {}. --semantics strict writes the conjuncts as they are",
            auxiliary.join(", ")
        ));
    }
}

/// The text of an export, after telling the user of each name that had to change, and of what
/// the file leaves out.
pub fn text_noting_renames(export: Export) -> String {
    for (old, new) in &export.renamed {
        note(format_args!("{old:?} is called {new} in this format"));
    }
    for message in &export.notes {
        note(message);
    }
    export.text
}
