//! `--env` and `--sys`: which signals belong to the environment, and which to the system.

use gr1mine::format::Split;

#[derive(clap::Args)]
#[command(next_help_heading = "Signals")]
pub struct SplitArgs {
    /// The environment's signals: names, globs or column ranges (0-3), separated by commas
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    env: Option<Vec<String>>,
    /// The system's signals. Given one side, the other is the rest; given both, other columns are
    /// dropped
    #[arg(long, value_name = "SIGNALS", value_delimiter = ',')]
    sys: Option<Vec<String>>,
}

impl SplitArgs {
    pub fn to_split(&self) -> Split {
        Split {
            env: self.env.clone(),
            sys: self.sys.clone(),
        }
    }
}
