//! Chooses the reader for a specification.
//!
//! The ending of the file's name decides if it stands for a language that we read or know of. Only
//! otherwise is the text looked at.

use super::document::Document;
use super::{json, ltl, slugs, spectra, tlsf};
use crate::format::{Contents, Format, ReadError, Source, Split};
use std::path::Path;

impl Document {
    /// Reads JSON, Spectra, TLSF, slugs' formats or LTL, by the ending of the file's name or else by
    /// how its text starts. `split` is for LTL, whose signals have no sides.
    pub fn read(source: &Source, split: &Split) -> Result<Self, ReadError> {
        match format_of(source)? {
            Format::Json => {
                let spec = json::read(source)?;
                let annotations = json::annotations(source, &spec)?;
                Ok(Document {
                    annotations,
                    ..Document::from(spec)
                })
            }
            Format::Spectra => spectra::read(source),
            Format::Tlsf => tlsf::read(source),
            Format::Slugs => slugs::read(source),
            Format::StructuredSlugs => slugs::read_structured(source),
            Format::Ltl => ltl::read(source, split),
            other => unreachable!("{other:?} is not read as a specification"),
        }
    }
}

/// The format of `source`. Fails for a language that we know of, and do not read.
fn format_of(source: &Source) -> Result<Format, ReadError> {
    let by_ending = Format::of_path(Path::new(source.name()), Contents::Specification);
    if let Some(format) = by_ending.filter(|format| format.is_read()) {
        return Ok(format);
    }
    let name = source.name().to_ascii_lowercase();
    if name.ends_with(".spc") {
        Err(gr1c_error(source))
    } else {
        format_of_text(source)
    }
}

/// The format that the text shows. LTL has no mark of its own, so it is what remains.
fn format_of_text(source: &Source) -> Result<Format, ReadError> {
    if source.text().trim_start().starts_with('{') {
        Ok(Format::Json)
    } else if has_line_starting(source, &["[INPUT]", "[OUTPUT]"]) {
        Ok(if has_structure(source) {
            Format::StructuredSlugs
        } else {
            Format::Slugs
        })
    } else if has_line_starting(source, &["INFO"]) {
        Ok(Format::Tlsf)
    } else if has_line_starting(source, &["ENV:", "SYS:"]) {
        Err(gr1c_error(source))
    } else if has_line_starting(source, &["module ", "spec "]) {
        Ok(Format::Spectra)
    } else {
        Ok(Format::Ltl)
    }
}

fn has_line_starting(source: &Source, starts: &[&str]) -> bool {
    source
        .lines()
        .any(|(_, line)| starts.iter().any(|start| line.starts_with(start)))
}

/// Whether a line has a range or a part of an infix formula, which `.slugsin` has neither of.
fn has_structure(source: &Source) -> bool {
    let mut lines = source.lines().filter(|(_, line)| !line.starts_with('#'));
    lines.any(|(_, line)| {
        ["...", "(", "->", "="]
            .iter()
            .any(|mark| line.contains(mark))
    })
}

fn gr1c_error(source: &Source) -> ReadError {
    source.error(
        1,
        "this is the .spc format of gr1c, which is not supported",
        "write it as Spectra, TLSF, .slugsin or LTL",
    )
}
