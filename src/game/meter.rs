//! How work on BDDs is stopped from outside.

use std::cell::Cell;

/// The meter has run out. Whoever made the meter knows why.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Halted;

/// Is told the work done since it was last told, and the bytes held, and says whether to go on.
pub(crate) type Meter<'a> = &'a dyn Fn(u64, usize) -> Result<(), Halted>;

/// Runs `job` with `charge` as its meter, and fails with the reason that `charge` gave for stopping it. The reason is
/// `too_large` if the job has more variables than a BDD can have.
pub(crate) fn metered<T, Reason: Copy>(
    charge: impl Fn(u64, usize) -> Result<(), Reason>,
    too_large: Reason,
    job: impl FnOnce(Meter) -> Result<T, Halted>,
) -> Result<T, Reason> {
    let reason = Cell::new(too_large);
    let meter = |ticks: u64, bytes: usize| {
        charge(ticks, bytes).map_err(|given| {
            reason.set(given);
            Halted
        })
    };
    job(&meter).map_err(|Halted| reason.get())
}
