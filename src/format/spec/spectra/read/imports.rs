//! Finds the files that a file imports, and those that they import.

use crate::format::error::excerpt;
use crate::format::spec::syntax::{Parsed, Parser, SPECTRA};
use crate::format::{ReadError, Source};
use std::path::{Path, PathBuf};

/// How deep imports may nest. It only guards the stack.
const MAX_DEPTH: usize = 100;

/// A file name as an `import` gives it.
pub struct Import<'a> {
    name: String,
    at: &'a str,
}

/// Reads the imports at the start of a file.
pub fn header<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Vec<Import<'a>>> {
    let mut imports = Vec::new();
    while cursor.take("import") {
        let at = cursor.peek(0);
        if !at.starts_with('"') {
            return Err(cursor.expected("a file name in double quotes"));
        }
        let name = cursor.word()?;
        imports.push(Import { name, at });
    }
    Ok(imports)
}

/// Each file once, and before those that it imports.
pub fn all(source: &Source) -> Result<Vec<Source>, ReadError> {
    let mut loader = Loader {
        open: Vec::from_iter(Path::new(source.name()).canonicalize()),
        seen: Vec::new(),
    };
    loader.imports_of(source)
}

struct Loader {
    /// The files whose imports are being read, the outermost first. These paths are canonical.
    open: Vec<PathBuf>,
    seen: Vec<PathBuf>,
}

impl Loader {
    fn imports_of(&mut self, source: &Source) -> Result<Vec<Source>, ReadError> {
        let imports = Parser::new(source.text(), &SPECTRA)
            .and_then(|mut cursor| header(&mut cursor))
            .map_err(|mistake| mistake.located(source, &SPECTRA))?;
        let folder = Path::new(source.name()).parent().unwrap_or(Path::new(""));
        let mut loaded = Vec::new();
        for import in imports {
            let path = folder.join(&import.name);
            let canonical = self.check(&path, source, &import)?;
            if self.seen.contains(&canonical) {
                continue;
            }
            // A file called `-` is not standard input.
            let library = Source::open(if path == Path::new("-") {
                &canonical
            } else {
                &path
            })?;
            self.seen.push(canonical.clone());
            self.open.push(canonical);
            let further = self.imports_of(&library)?;
            self.open.pop();
            loaded.push(library);
            loaded.extend(further);
        }
        Ok(loaded)
    }

    /// The canonical form of `path`, if `source` may import it.
    fn check(&self, path: &Path, source: &Source, import: &Import) -> Result<PathBuf, ReadError> {
        let line = source.line_of(import.at);
        let Some(canonical) = path.canonicalize().ok().filter(|own| own.is_file()) else {
            return Err(source.error(
                line,
                format!("the import is missing: there is no file {}", path.display()),
                "give its path from the folder of the file that imports it",
            ));
        };
        if let Some(start) = self.open.iter().position(|own| *own == canonical) {
            let cycle = self.open[start..].iter().chain([&canonical]);
            let names =
                Vec::from_iter(cycle.filter_map(|own| Some(own.file_name()?.to_string_lossy())));
            return Err(source.error(
                line,
                format!("the imports form a cycle: {}", names.join(" -> ")),
                "move what the files share into one that imports none of them",
            ));
        }
        if self.open.len() >= MAX_DEPTH {
            let name = excerpt(&import.name);
            let problem = format!("with {name}, imports nest deeper than the limit of {MAX_DEPTH}");
            return Err(source.error(line, problem, "import the files side by side"));
        }
        Ok(canonical)
    }
}
