//! Runs one program under a limit on time and memory, and measures both.

use super::trouble::Trouble;
use gr1mine::Budget;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use wait4::Wait4;

/// How often the limits are looked at.
const BEAT: Duration = Duration::from_millis(50);
/// The most output that is read back.
const OUTPUT_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Caps {
    pub time: Duration,
    pub memory: usize,
}

/// How a process ended.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// With this code, or by a signal that was not ours.
    Exit(Option<i32>),
    Timeout,
    Memory,
}

pub struct Finished {
    pub end: End,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub out: String,
    pub err: String,
}

/// Runs `command` and all that it starts. `interrupt` is polled for Ctrl-C.
pub fn run(mut command: Command, caps: Caps, interrupt: &Budget) -> Result<Finished, Trouble> {
    let name = command.get_program().to_string_lossy().into_owned();
    let mut measure = || -> io::Result<Finished> {
        let (out, err) = (tempfile::tempfile()?, tempfile::tempfile()?);
        command
            .stdin(Stdio::null())
            .stdout(out.try_clone()?)
            .stderr(err.try_clone()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (start, mut child) = (Instant::now(), command.spawn()?);
        let (id, (sender, receiver)) = (child.id(), mpsc::channel());
        std::thread::spawn(move || sender.send((child.wait4(), start.elapsed())));
        let (mut cut, mut peak) = (None, 0);
        let (usage, time) = loop {
            if let Ok((usage, time)) = receiver.recv_timeout(BEAT) {
                break (usage?, time);
            }
            peak = peak.max(resident_bytes(id));
            cut = cut
                .or((peak > caps.memory as u64).then_some(End::Memory))
                .or((start.elapsed() > caps.time).then_some(End::Timeout));
            if cut.is_some() || interrupt.poll().is_err() {
                kill(id);
            }
        };
        kill(id);
        let end = cut.unwrap_or(End::Exit(usage.status.code()));
        Ok(Finished {
            end,
            seconds: time.as_secs_f64(),
            peak_bytes: peak.max(usage.rusage.maxrss),
            out: text(out)?,
            err: text(err)?,
        })
    };
    let finished = measure().map_err(|error| Trouble::Io(name, error))?;
    interrupt
        .poll()
        .map(|()| finished)
        .map_err(|_| Trouble::Interrupted)
}

/// The end of what a process wrote.
fn text(mut file: File) -> io::Result<String> {
    let (mut bytes, length) = (Vec::new(), file.metadata()?.len());
    file.seek(io::SeekFrom::Start(length.saturating_sub(OUTPUT_BYTES)))?;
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
    let read =
        |file: String| std::fs::read_to_string(format!("/proc/{id}/{file}")).unwrap_or_default();
    let status = read("status".into());
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()
    });
    let threads = std::fs::read_dir(format!("/proc/{id}/task"))
        .into_iter()
        .flatten()
        .flatten();
    let children: String = threads
        .map(|thread| {
            read(format!(
                "task/{}/children",
                thread.file_name().to_string_lossy()
            ))
        })
        .collect();
    1024 * kilobytes.unwrap_or(0)
        + children
            .split_whitespace()
            .flat_map(str::parse)
            .map(resident_bytes)
            .sum::<u64>()
}
