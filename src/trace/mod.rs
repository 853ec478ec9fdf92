//! Runs, samples, and the evaluation of specifications on them.

mod check;
mod evidence;
mod lassos;
mod packed;
mod points;
mod run;
mod sample;
mod set;

pub use check::{Breach, Miss, Violation, check, check_rules};
pub use evidence::{Evidence, evidence};
pub(crate) use lassos::Values;
pub use lassos::{BrokenRule, check_ltl};
pub(crate) use packed::Packed;
pub(crate) use points::{Point, Points};
pub use run::{Ending, Looping, Origin, Trace, TraceError};
pub use sample::{Class, Sample, TraceId};
pub(crate) use set::{TraceSet, ones};
