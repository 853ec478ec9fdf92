//! The paper's search.

pub(super) mod certificate;
pub(super) mod least;
pub(super) mod onward;
