//! Runs, samples, and the evaluation of specifications on them.

mod bits;
mod breaks;
mod check;
mod check_ltl;
mod evidence;
mod finite;
mod lassos;
mod packed;
mod points;
mod run;
mod sample;
mod set;
mod steps;
mod stretches;
mod timeline;

pub(crate) use bits::BitSet;
pub(crate) use bits::ones;
pub(crate) use breaks::Moments;
pub use breaks::{Break, Cause};
pub use check::{Breach, Miss, Violation, check, check_rules};
pub use check_ltl::{BrokenRule, check_ltl};
pub use evidence::{Evidence, evidence};
pub(crate) use lassos::Values;
pub(crate) use packed::Packed;
pub(crate) use points::{Point, Points};
pub(crate) use run::distinct;
pub use run::{Ending, Looping, Origin, Trace, TraceError};
pub use sample::{Class, Sample, TraceId};
pub(crate) use set::TraceSet;
pub(crate) use steps::{Listing, StepTable};
pub(crate) use stretches::Stretches;
pub(crate) use timeline::Timeline;
