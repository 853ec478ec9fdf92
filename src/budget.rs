//! What a computation may spend, and why it had to stop.
//!
//! Nothing is stopped from outside: each long computation reports its work and its memory to a
//! [`Budget`], and gives up when that returns a [`Stop`]. Work adds up over all reports. Memory
//! does not: each report is the whole amount held, and is only compared with the cap.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    Time,
    /// The work budget is spent.
    Work,
    /// Going on would pass the memory cap.
    Memory,
    /// The interrupt flag was raised.
    Interrupt,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::Time => "timeout",
            Stop::Work => "work budget",
            Stop::Memory => "memory cap",
            Stop::Interrupt => "interrupt",
        })
    }
}

impl std::error::Error for Stop {}

/// Limits on work, time and memory, and an interrupt flag. The default has no limits.
///
/// Work is counted in *ticks*. A tick is in the order of ten nanoseconds, but the count depends
/// only on the input, so a run that ends on its work budget ends at the same place on every
/// machine. Clones share one counter.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    spent: Arc<AtomicU64>,
    /// The highest value that `spent` may reach.
    work: Option<u64>,
    deadline: Option<Instant>,
    /// The cap in bytes.
    memory: Option<usize>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Budget {
    /// Allows at most `ticks` more work from now on. A tighter earlier limit stays.
    pub fn with_work(mut self, ticks: u64) -> Self {
        let limit = self.spent().saturating_add(ticks);
        self.work = Some(self.work.map_or(limit, |old| old.min(limit)));
        self
    }

    /// Allows `time` from now on.
    pub fn with_timeout(mut self, time: Duration) -> Self {
        self.deadline = Instant::now().checked_add(time);
        self
    }

    /// Caps the memory that the computation allocates, in bytes.
    pub fn with_memory(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Stops soon after `flag` is raised, from any thread or a signal handler.
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// The ticks spent so far, by this budget and its clones.
    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// The memory cap in bytes.
    pub fn memory(&self) -> usize {
        self.memory.unwrap_or(usize::MAX)
    }

    /// Counts `ticks` of work and says whether to go on. It reads the clock: call it every few
    /// thousand ticks.
    pub fn spend(&self, ticks: u64) -> Result<(), Stop> {
        self.spent.fetch_add(ticks, Relaxed);
        self.affords(0)
    }

    /// Says what [`Budget::spend`] would, but counts nothing. Threads use this, so that the count
    /// stays repeatable.
    pub fn affords(&self, ticks: u64) -> Result<(), Stop> {
        self.poll()?;
        if let Some(limit) = self.work
            && self.spent().saturating_add(ticks) > limit
        {
            return Err(Stop::Work);
        }
        Ok(())
    }

    /// Looks at the interrupt flag and the clock only.
    pub fn poll(&self) -> Result<(), Stop> {
        if let Some(flag) = &self.interrupt
            && flag.load(Relaxed)
        {
            return Err(Stop::Interrupt);
        }
        if let Some(deadline) = self.deadline
            && Instant::now() >= deadline
        {
            return Err(Stop::Time);
        }
        Ok(())
    }

    /// The budget that is left for others while `bytes` are held.
    pub fn holding(&self, bytes: usize) -> Result<Budget, Stop> {
        self.hold(bytes)?;
        Ok(Budget {
            memory: self.memory.map(|cap| cap - bytes),
            ..self.clone()
        })
    }

    /// [`Budget::spend`] and [`Budget::hold`] in one.
    pub(crate) fn charge(&self, ticks: u64, bytes: usize) -> Result<(), Stop> {
        self.spend(ticks)?;
        self.hold(bytes)
    }

    /// Says whether holding `bytes` is within the memory cap.
    pub fn hold(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory() {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }
}
