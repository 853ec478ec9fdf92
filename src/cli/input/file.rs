//! Opening an input file under the memory cap: text as a whole, and a dump as a stream.

use super::silence::Silence;
use crate::cli::failure::Failure;
use gr1mine::Stop;
use gr1mine::format::{Opening, ReadError, Source};
use indicatif::{ProgressBar, ProgressBarIter, ProgressFinish, ProgressStyle};
use std::fs::File;
use std::path::Path;
use std::sync::OnceLock;

/// The memory cap where no `--memory` flag applies.
pub const NO_MEMORY_CAP: usize = usize::MAX;
/// The memory that is allowed for each byte of a text file: for the text, and for what is made of
/// it.
const MEMORY_PER_BYTE: u64 = 3;

/// The value of `--text-encoding`, which holds for every file that a command reads.
static CODE_PAGE: OnceLock<String> = OnceLock::new();

/// Sets the code page of the files that are not Unicode. Only the first call counts.
pub fn set_code_page(label: String) {
    let _ = CODE_PAGE.set(label);
}

/// Reads a text file, unless it and what is made of it would pass the memory cap.
pub fn open(path: &Path, memory: usize) -> Result<Source, Failure> {
    let mut opening = Opening::default();
    opening.code_page = CODE_PAGE.get().cloned();
    opening.most_bytes = Some(memory as u64 / MEMORY_PER_BYTE);
    Source::open_with(path, &opening)?.ok_or_else(|| too_large(path))
}

/// Gives `read` the name of a dump and its bytes, and shows how far it is. `read` returns nothing
/// at the memory cap.
pub fn read_dump<T>(
    path: &Path,
    read: impl FnOnce(&str, ProgressBarIter<File>) -> Result<Option<T>, ReadError>,
) -> Result<T, Failure> {
    let name = path.to_string_lossy();
    let file =
        File::open(path).map_err(|error| Failure::in_file(&name, error, "give a readable file"))?;
    let bar = progress_bar(&name, &file);
    let _silence = Silence::new();
    read(&name, bar.wrap_read(file))?.ok_or_else(|| too_large(path))
}

/// It shows only on a terminal.
fn progress_bar(name: &str, file: &File) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:20} {bytes} of {total_bytes} {wide_msg}")
        .expect("the template is valid");
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    ProgressBar::new(length)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
        .with_message(name.to_owned())
}

pub fn too_large(path: &Path) -> Failure {
    let goal = format!("{} was read\n  help: raise --memory", path.display());
    Failure::stopped(Stop::Memory, goal)
}
