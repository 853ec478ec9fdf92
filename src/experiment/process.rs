//! Runs one program under a limit on time and memory, and measures both.
//!
//! The program gets a process group of its own, so the limits cover all that it starts, and the
//! whole group is ended with it.

use super::trouble::Trouble;
use gr1mine::Budget;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use wait4::Wait4;

/// How often the limits are looked at. A process may overrun them for so long.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// The most output that is read back, so that a miner that prints without end cannot fill the
/// memory.
const OUTPUT_BYTES: u64 = 64 << 20;

/// The limits of one process.
#[derive(Clone, Copy, Debug)]
pub struct Caps {
    pub time: Duration,
    /// In bytes.
    pub memory: usize,
}

impl Caps {
    /// The limit that a process with this use has passed, if any.
    fn passed(self, bytes: u64, time: Duration) -> Option<End> {
        if bytes > self.memory as u64 {
            Some(End::Memory)
        } else if time > self.time {
            Some(End::Timeout)
        } else {
            None
        }
    }
}

/// How a process ended.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// With this code, or by a signal that was not ours.
    Exit(Option<i32>),
    Timeout,
    Memory,
}

/// A process that has ended, with what it used and wrote.
pub struct Finished {
    pub end: End,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub out: String,
    pub err: String,
}

/// How a process ended, and what it used.
struct Measured {
    end: End,
    time: Duration,
    peak_bytes: u64,
}

/// Runs `command` and all that it starts. `interrupt` is polled for Ctrl-C.
pub fn run(command: Command, caps: Caps, interrupt: &Budget) -> Result<Finished, Trouble> {
    let name = command.get_program().to_string_lossy().into_owned();
    let finished = capture(command, caps, interrupt).map_err(|error| Trouble::Io(name, error))?;
    if interrupt.poll().is_err() {
        return Err(Trouble::Interrupted);
    }
    Ok(finished)
}

/// Runs `command` with its output in files. Unlike pipes, those need no reader while it runs.
fn capture(mut command: Command, caps: Caps, interrupt: &Budget) -> io::Result<Finished> {
    let out = tempfile::tempfile()?;
    let err = tempfile::tempfile()?;
    command
        .stdin(Stdio::null())
        .stdout(out.try_clone()?)
        .stderr(err.try_clone()?);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);

    let start = Instant::now();
    let measured = supervise(command.spawn()?, start, caps, interrupt)?;
    Ok(Finished {
        end: measured.end,
        seconds: measured.time.as_secs_f64(),
        peak_bytes: measured.peak_bytes,
        out: read_tail(out)?,
        err: read_tail(err)?,
    })
}

/// Waits for `child`, and kills it if it passes a limit or the user interrupts.
fn supervise(
    mut child: Child,
    start: Instant,
    caps: Caps,
    interrupt: &Budget,
) -> io::Result<Measured> {
    // Another thread does the waiting, so the time is taken as soon as the child ends.
    let id = child.id();
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send((child.wait4(), start.elapsed())));

    let mut passed_limit = None;
    let mut peak_bytes = 0;
    loop {
        if let Ok((usage, time)) = receiver.recv_timeout(POLL_INTERVAL) {
            let usage = usage?;
            // It may have left processes behind.
            kill(id);
            return Ok(Measured {
                end: passed_limit.unwrap_or(End::Exit(usage.status.code())),
                time,
                peak_bytes: usage.rusage.maxrss.max(peak_bytes),
            });
        }
        peak_bytes = resident_bytes(id).max(peak_bytes);
        if passed_limit.is_none() {
            passed_limit = caps.passed(peak_bytes, start.elapsed());
        }
        if passed_limit.is_some() || interrupt.poll().is_err() {
            kill(id);
        }
    }
}

/// The end of what a process wrote.
fn read_tail(mut file: File) -> io::Result<String> {
    let length = file.metadata()?.len();
    file.seek(io::SeekFrom::Start(length.saturating_sub(OUTPUT_BYTES)))?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Ends the process group that `id` leads, if any of it is left.
#[cfg(unix)]
fn kill(id: u32) {
    if let Some(group) = rustix::process::Pid::from_raw(id as i32) {
        let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    }
}

#[cfg(not(unix))]
fn kill(id: u32) {
    let _ = Command::new("taskkill")
        .args(["/F", "/T", "/PID", &id.to_string()])
        .output();
}

/// The memory that a process and its descendants hold now. Only Linux tells; elsewhere this is 0.
fn resident_bytes(id: u32) -> u64 {
    let own = 1024 * resident_kibibytes(id).unwrap_or(0);
    let descendants: u64 = children(id).into_iter().map(resident_bytes).sum();
    own + descendants
}

/// The memory of one process, from the line `VmRSS: 1234 kB` of its status.
fn resident_kibibytes(id: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
    let amount = status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?;
    amount.split_whitespace().next()?.parse().ok()
}

/// The processes that any thread of a process has started.
fn children(id: u32) -> Vec<u32> {
    let Ok(threads) = fs::read_dir(format!("/proc/{id}/task")) else {
        return Vec::new();
    };
    let mut children = Vec::new();
    for thread in threads.flatten() {
        let listed = fs::read_to_string(thread.path().join("children")).unwrap_or_default();
        children.extend(listed.split_whitespace().flat_map(str::parse::<u32>));
    }
    children
}
