//! The arguments that name a sample, and reading what they name.

use super::Failure;
use gr1mine::format::limits::MAX_TRACES;
use gr1mine::format::{self, Log, ReadError, Source, Split};
use gr1mine::{Sample, Spec, Stop};
use std::path::Path;

/// The most memory that reading takes for a trace, beyond its bits.
const TRACE_BYTES: usize = 256;

#[derive(clap::Args)]
#[command(next_help_heading = "Sample")]
pub struct SampleArgs {
    /// The environment's columns: names, globs or column ranges (0-3), separated by commas
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    env: Option<Vec<String>>,
    /// The system's columns. Given one side, the other is the rest; given both, other columns are dropped
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    sys: Option<Vec<String>>,
}

impl SampleArgs {
    fn split(&self) -> Split {
        Split { env: self.env.clone(), sys: self.sys.clone() }
    }

    fn log(&self, path: &Path, memory: usize) -> Result<Log, Failure> {
        let source = open(path, memory)?;
        let traces = source.text().lines().count().min(MAX_TRACES);
        if 3 * source.text().len() / 2 + TRACE_BYTES * traces > memory {
            return Err(too_large(path));
        }
        Ok(format::trace::read(&source)?)
    }

    /// The sample, which needs its split from the flags or the file.
    pub fn read(&self, path: &Path, memory: usize) -> Result<Sample, Failure> {
        Ok(self.log(path, memory)?.into_sample(&self.split())?)
    }

    /// The sample, for a job that does not care which columns are whose.
    pub fn read_unsplit(&self, path: &Path, memory: usize) -> Result<Sample, Failure> {
        let (log, mut split) = (self.log(path, memory)?, self.split());
        if !log.has_split() && split.env.is_none() {
            split.sys.get_or_insert_default();
        }
        Ok(log.into_sample(&split)?)
    }
}

/// Reads a file, unless it and what is made of it would pass the memory cap.
pub fn open(path: &Path, memory: usize) -> Result<Source, Failure> {
    Source::open_up_to(path, memory as u64 / 3)?.ok_or_else(|| too_large(path))
}

fn too_large(path: &Path) -> Failure {
    Failure::Stopped(Stop::Memory, format!("{} was read\n  help: raise --memory", path.display()))
}

pub fn read_spec(path: &Path) -> Result<Spec, ReadError> {
    format::json::read(&Source::open(path)?)
}
