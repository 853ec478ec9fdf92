//! The CSV files of a sample. Each is read twice: first to learn from all of them what kind each
//! column is, and then for its runs.

use super::file::open;
use crate::cli::failure::Failure;
use gr1mine::format::Source;
use gr1mine::format::csv::Profiles;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// CSV files that have been read once.
pub struct Logs {
    pub profiles: Profiles,
    /// The texts that are not read again: that of a pipe cannot be, and that of the only file need
    /// not be. Any other is dropped, so that one is in memory at a time.
    kept: HashMap<PathBuf, Source>,
}

impl Logs {
    pub fn observe(paths: &[&Path], memory: usize) -> Result<Logs, Failure> {
        let mut profiles = Profiles::default();
        let mut kept = HashMap::new();
        let mut room = memory;
        for &path in paths {
            let source = open(path, room)?;
            profiles.observe(&source)?;
            if paths.len() == 1 || path == Path::new("-") || !path.is_file() {
                room = room.saturating_sub(source.text().len());
                kept.insert(path.to_owned(), source);
            }
        }
        Ok(Logs { profiles, kept })
    }

    /// The text of one of the files, for its second reading.
    pub fn open(&mut self, path: &Path, memory: usize) -> Result<Source, Failure> {
        match self.kept.remove(path) {
            Some(source) => Ok(source),
            None => open(path, memory),
        }
    }
}
