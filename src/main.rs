//! The `gr1mine` command.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
