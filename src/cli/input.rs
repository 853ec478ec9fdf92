//! The arguments that name a sample, and reading what they name.

use gr1mine::format::{self, Log, ReadError, Source, Split};
use gr1mine::{Sample, Spec};
use std::path::Path;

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

    fn log(&self, path: &Path) -> Result<Log, ReadError> {
        format::trace::read(&Source::open(path)?)
    }

    /// The sample, which needs its split from the flags or the file.
    pub fn read(&self, path: &Path) -> Result<Sample, ReadError> {
        self.log(path)?.into_sample(&self.split())
    }

    /// The sample, for a job that does not care which columns are whose.
    pub fn read_unsplit(&self, path: &Path) -> Result<Sample, ReadError> {
        let (log, mut split) = (self.log(path)?, self.split());
        if !log.has_split() && split.env.is_none() {
            split.sys.get_or_insert_default();
        }
        log.into_sample(&split)
    }
}

pub fn read_spec(path: &Path) -> Result<Spec, ReadError> {
    format::json::read(&Source::open(path)?)
}
