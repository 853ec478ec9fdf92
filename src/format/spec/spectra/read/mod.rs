//! Reads Spectra.
//!
//! Names may be used before they are declared, so all files are parsed before any name gets its
//! meaning. What the language has beyond typed variables and plain constraints is then written out,
//! as Spectra's own translators do it.
//!
//! | step | file |
//! |---|---|
//! | find the imported files | [`imports`] |
//! | parse each into a [`file`](mod@file) | [`items`], with [`types`], [`expressions`], [`counters`] and [`regexes`] |
//! | write out predicates, quantifiers and named types | [`macros`] |
//! | write out patterns and parameters | [`instances`], with [`triggers`] |
//! | lower the rest to signals and terms | [`typed`] |

mod counters;
mod expressions;
mod file;
mod imports;
mod instances;
mod items;
mod macros;
mod regexes;
mod triggers;
mod types;

use super::name_rules::NAME_RULES;
use crate::format::spec::document::Document;
use crate::format::spec::syntax::{Mistake, Parsed, SPECTRA};
use crate::format::spec::typed::{self, Module};
use crate::format::{ReadError, Source};
use std::panic::resume_unwind;
use std::thread;

/// The parser recurses once for each level of precedence within each open bracket, which at the
/// limit of nesting takes some 15 MB. Only the pages that it touches are ever allotted.
const STACK_BYTES: usize = 64 << 20;

/// Reads Spectra. Imports are looked for beside the file that names them.
pub fn read(source: &Source) -> Result<Document, ReadError> {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, || read_here(source)) {
            Ok(reader) => reader.join().unwrap_or_else(|cause| resume_unwind(cause)),
            // Without threads, the caller's stack is enough for any file that people write.
            Err(_) => read_here(source),
        }
    })
}

fn read_here(source: &Source) -> Result<Document, ReadError> {
    let imported = imports::all(source)?;
    let locate = |mistake: Mistake| {
        let holder = imported.iter().find(|own| own.has_slice(mistake.at));
        mistake.located(holder.unwrap_or(source), &SPECTRA)
    };
    let module = module_of(source, &imported).map_err(locate)?;
    let lowered = typed::lower(&module, source).map_err(locate)?;
    lowered.into_document(source, NAME_RULES.comment)
}

fn module_of<'a>(source: &'a Source, imported: &'a [Source]) -> Parsed<'a, Module<'a>> {
    let mut file = items::file(source.text())?;
    for library in imported {
        file.import(items::file(library.text())?)?;
    }
    instances::module(&file, source)
}
