//! The arguments that bound a run, and Ctrl-C. SIGTERM and SIGHUP count as Ctrl-C.

use super::values::{seconds, size};
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use gr1mine::Budget;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// The default of every `--memory` flag. It leaves room for other programs on an ordinary laptop.
pub const DEFAULT_MEMORY: &str = "4G";

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long, and report how far the run got
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The memory cap, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = DEFAULT_MEMORY, value_parser = size)]
    memory: usize,
}

impl Limits {
    /// Starts the clock and runs `read` with the memory cap. Ctrl-C ends the process while it
    /// reads, as it may be waiting on a pipe; after that, Ctrl-C stops whatever runs on the budget.
    pub fn start<T>(
        &self,
        read: impl FnOnce(usize) -> Result<T, Failure>,
    ) -> Result<(T, Budget), Failure> {
        let reading = Arc::new(AtomicBool::new(true));
        for signal in stop_signals() {
            let _ = signal_hook::flag::register_conditional_shutdown(
                signal,
                Exit::Stopped as i32,
                reading.clone(),
            );
        }
        let mut budget = interruptible().with_memory(self.memory);
        if let Some(timeout) = self.timeout {
            budget = budget.with_timeout(timeout);
        }
        let input = read(self.memory)?;
        reading.store(false, Relaxed);
        Ok((input, budget))
    }
}

/// A budget that only Ctrl-C ends. If no handler can be set, Ctrl-C keeps its usual effect.
pub fn interruptible() -> Budget {
    let interrupt = Arc::new(AtomicBool::new(false));
    for signal in stop_signals() {
        let _ = signal_hook::flag::register(signal, interrupt.clone());
    }
    Budget::default().with_interrupt(interrupt)
}

fn stop_signals() -> Vec<c_int> {
    // A handler for SIGHUP would undo `nohup`, so it is set only where it is known not to.
    #[cfg(unix)]
    if is_ignored(signal_hook::consts::SIGHUP) == Some(false) {
        return vec![SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    }
    vec![SIGINT, SIGTERM]
}

/// Whether the process was started to ignore `signal`, as `nohup` starts it. Only Linux tells.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let hex_digits = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    // The lowest bit of the mask stands for signal 1.
    let mask = u128::from_str_radix(hex_digits.trim(), 16).ok()?;
    Some((mask >> (signal - 1)) & 1 == 1)
}
