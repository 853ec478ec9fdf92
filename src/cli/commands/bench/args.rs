//! The flags of `bench`, and the checks on its configurations. A mistake in one is reported before
//! any run is made.

use crate::cli::args::values::{seconds, size};
use crate::cli::args::{DEFAULT_MEMORY, RecipeArgs};
use crate::cli::failure::Failure;
use crate::cli::output::Output;
use crate::experiment::{Configuration, Family, Miner, Shard};
use std::path::PathBuf;
use std::time::Duration;

/// A command line like that of a run, before the flags of its configuration. It has the flags that
/// the runner sets, so that a configuration that sets them again is refused.
const RUN_PREFIX: [&str; 6] = [
    "gr1mine",
    "mine",
    "SAMPLE",
    "--format=json",
    "--timeout=1",
    "--memory=1G",
];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine bench samples/ --config paper=--paper --config default=
  gr1mine bench specs/ --style paper --command 'other=python3 learn.py {flie}'
  gr1mine bench specs/ --style walk --positive 100
  gr1mine bench specs/ --shard 2/8
  gr1mine bench host*/results*.jsonl --results merged")]
pub struct Args {
    /// Samples, specifications, or folders of them; or result files (.jsonl) to merge
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A name and flags for `mine`; may be repeated [default: default=]
    #[arg(long = "config", value_name = "NAME=FLAGS", value_parser = our_flags)]
    configurations: Vec<Configuration>,
    /// A name and the command of another miner, with {sample} or {flie}, and perhaps {env}, {sys}
    /// and {timeout}
    #[arg(long = "command", value_name = "NAME=TEMPLATE", value_parser = outside_command)]
    commands: Vec<Configuration>,
    /// A row of the table, and globs for the names of its files, without their endings; may be
    /// repeated
    #[arg(long = "family", value_name = "NAME=GLOBS")]
    pub families: Vec<Family>,
    /// The folder for results, CSV and report. Runs that it already holds are not made again
    #[arg(long, value_name = "DIR", default_value = "bench-results")]
    pub results: PathBuf,
    /// Run only every N-th case, starting with the I-th
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    pub shard: Shard,
    /// The time limit of each run
    #[arg(long, value_name = "SECONDS", default_value = "180", value_parser = seconds)]
    pub timeout: Duration,
    /// The memory limit of each run
    #[arg(long, value_name = "SIZE", default_value = DEFAULT_MEMORY, value_parser = size)]
    pub memory: usize,
    #[command(flatten)]
    pub recipe: RecipeArgs,
    #[command(flatten)]
    pub output: Output,
}

fn our_flags(text: &str) -> Result<Configuration, &'static str> {
    Configuration::parse(text, Miner::Ours)
}

fn outside_command(text: &str) -> Result<Configuration, &'static str> {
    Configuration::parse(text, Miner::Outside)
}

impl Args {
    /// Ours and then those of other miners, or else the default one. `parser` is that of the whole
    /// command line.
    pub fn checked_configurations(
        &self,
        parser: &clap::Command,
    ) -> Result<Vec<Configuration>, Failure> {
        let mut all = self.configurations.clone();
        all.extend_from_slice(&self.commands);
        if all.is_empty() {
            all.push(our_flags("default=").expect("it has a name and no quotes"));
        }
        for (position, configuration) in all.iter().enumerate() {
            let name = &configuration.name;
            if all[..position].iter().any(|earlier| earlier.name == *name) {
                let problem = format!("two configurations are called {name:?}");
                return Err(Failure::usage(problem, "rename one"));
            }
            if let Some(flags) = configuration.flags() {
                check_mine_flags(name, flags, parser)?;
            }
        }
        Ok(all)
    }
}

/// Fails if `mine` would refuse the `flags` of the configuration `name`.
fn check_mine_flags(name: &str, flags: &[String], parser: &clap::Command) -> Result<(), Failure> {
    let words = RUN_PREFIX
        .into_iter()
        .chain(flags.iter().map(String::as_str));
    let Err(error) = parser.clone().try_get_matches_from(words) else {
        return Ok(());
    };
    // The rest of clap's message is about a command line that the user did not type.
    let message = error.to_string();
    let problem = message.lines().next().unwrap_or("").replace("error: ", "");
    Err(Failure::usage(
        format!("in the configuration {name:?}: {problem}"),
        "give flags of `mine` other than the format and the limits",
    ))
}
