//! Reading a specification, and getting its conjuncts for the jobs that take them one by one.

use super::file::open;
use crate::cli::failure::Failure;
use gr1mine::format::{Contents, Document, Format, Source, Split};
use gr1mine::{Budget, CompletionError, Sample, Spec, complete};
use std::path::Path;

pub fn read_document(path: &Path, split: &Split, memory: usize) -> Result<Document, Failure> {
    Ok(Document::read(&open_specification(path, memory)?, split)?)
}

pub fn open_specification(path: &Path, memory: usize) -> Result<Source, Failure> {
    if Format::of_path(path, Contents::Sample).is_some() {
        return Err(Failure::in_file(
            &path.to_string_lossy(),
            "this is a sample",
            "give a specification here: JSON, Spectra, TLSF, slugs or LTL",
        ));
    }
    open(path, memory)
}

/// The GR(1) form of `document`, which is read from `file`. Who drives a signal need not be known.
/// `flag` is the option that needs the form.
pub fn gr1_form<'a>(document: &'a Document, file: &str, flag: &str) -> Result<&'a Spec, Failure> {
    if let Some(spec) = document.plain_spec() {
        return Ok(spec);
    }
    let remedy = format!(
        "{flag} needs GR(1) shape: initial conditions, G with at most one X, and G F; \
         without it any LTL will do"
    );
    if !document.has_split() {
        let problem = "the formula does not have GR(1) shape";
        return Err(Failure::in_file(file, problem, remedy));
    }
    document.spec().map_err(|mut error| {
        // The reader's advice on shape says that the command takes any LTL, which is not so under
        // this flag.
        if error.remedy.contains("GR(1) shape") {
            error.remedy = remedy;
        }
        Failure::Read(error)
    })
}

/// `sample` with the signals of the monitors, counters and patterns of `document`, if it lacks them.
pub fn with_computed_signals(
    sample: Sample,
    document: &Document,
    file: &str,
) -> Result<Sample, Failure> {
    let computed = document.computed_signals();
    if computed.is_empty() {
        return Ok(sample);
    }
    let completed = complete(
        &sample,
        computed,
        &document.definitions(),
        &Budget::default(),
    );
    let completed = completed.map_err(|problem| {
        let remedy = match problem {
            CompletionError::Open { .. } => {
                "give it a first value and a next one, or record it in the sample"
            }
            _ => "record that signal in the sample, or those of the monitors",
        };
        Failure::in_file(file, problem.to_string(), remedy)
    })?;
    let terms = sample.signals().terms();
    completed
        .with_terms(&terms)
        .map_err(|problem| Failure::in_file(file, problem.to_string(), "rename the monitor"))
}
