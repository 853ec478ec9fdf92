//! Messages and signs of progress. They go to standard error, so they never mix with a result.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

/// How often a spinner is drawn: often enough to look alive.
const SPINNER_TICK: Duration = Duration::from_millis(100);

/// Writes a line to standard error, which may be closed.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Tells the user of something that does not keep the command from its job.
pub fn note(message: impl Display) {
    tell(format_args!("note: {message}"));
}

/// A sign of life on standard error, if that is a terminal. It clears itself when it is dropped.
pub fn spinner(message: &'static str) -> Option<ProgressBar> {
    if !io::stderr().is_terminal() {
        return None;
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
        .expect("the template is valid");
    let spinner = ProgressBar::new_spinner()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
        .with_message(message);
    spinner.enable_steady_tick(SPINNER_TICK);
    Some(spinner)
}

/// `count` and `noun`, in the plural where that is due.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}
