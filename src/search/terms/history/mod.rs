//! Rules over several steps: delays, responses, precedence, and latches.
//!
//! Each is `trigger -> demand`. [`demand`] lists what can be demanded, and [`pairing`] the triggers
//! that are tried with it. On good runs those are proposed that always hold and not by luck
//! ([`supported`]), and with bad runs those that tell the two apart ([`separating`]).

mod demand;
mod pairing;
mod separating;
mod supported;

pub(super) use demand::{Condition, Found};
pub(super) use pairing::Patterns;
