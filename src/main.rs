//! The `gr1mine` command.

mod cli;
mod experiment;

fn main() -> std::process::ExitCode {
    cli::run()
}
