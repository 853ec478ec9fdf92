//! The arguments that bound a run, and Ctrl-C.

use super::{Exit, Failure};
use gr1mine::Budget;
use signal_hook::consts::SIGINT;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long, and report how far the run got
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The memory cap, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    memory: usize,
}

impl Limits {
    /// Starts the clock and runs `read` with the memory cap. Ctrl-C ends the process while it reads, as it may be waiting on a pipe;
    /// after that, Ctrl-C stops whatever runs on the budget.
    pub fn start<T>(&self, read: impl FnOnce(usize) -> Result<T, Failure>) -> Result<(T, Budget), Failure> {
        let (reading, interrupt) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicBool::new(false)));
        // If no handler can be set, Ctrl-C keeps its usual effect.
        let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, Exit::Stopped as i32, reading.clone());
        let _ = signal_hook::flag::register(SIGINT, interrupt.clone());
        let mut budget = Budget::default().with_memory(self.memory).with_interrupt(interrupt);
        if let Some(timeout) = self.timeout {
            budget = budget.with_timeout(timeout);
        }
        let input = read(self.memory)?;
        reading.store(false, Relaxed);
        Ok((input, budget))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 10 or 0.5")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches('B').trim_end_matches('I');
    let units = [('K', 10), ('M', 20), ('G', 30), ('T', 40)];
    let (number, shift) = units.into_iter().find_map(|(unit, shift)| Some((text.strip_suffix(unit)?, shift))).unzip();
    let number = number.and_then(|number| number.trim().parse::<f64>().ok()).filter(|number| *number > 0.0);
    let bytes = number.zip(shift).map(|(number, shift)| (number * 2_f64.powi(shift)) as usize);
    bytes.ok_or("give a number and a unit, such as 500M or 8G")
}
