//! `gr1mine completions`: the completion script for a shell.

use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::output;
use clap_complete::Shell;

#[derive(clap::Args)]
#[command(after_help = "Example:
  gr1mine completions bash > ~/.local/share/bash-completion/completions/gr1mine")]
pub struct Args {
    /// The shell
    shell: Shell,
}

/// `parser` is that of the whole command line.
pub fn run(args: Args, mut parser: clap::Command) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut parser, "gr1mine", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Yes)
}
