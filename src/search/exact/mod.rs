//! The paper's search: the least depth, and then the fewest components, that separate the sample.
//!
//! A *level* is one depth D with one template (m, k, F). D bounds the literals of each formula. The
//! template has m justice assumptions and k justice guarantees, and F says whether both sides also
//! have an init formula, a safety formula, both or neither. Levels are tried in order, and one is
//! passed over only when it is proven to hold no answer, so the first answer is minimal.
//!
//! | Algorithm 1 | here |
//! |---|---|
//! | for D = 1, 2, 3, ... | [`least::least_level`] |
//! | EncodeAll(S, C, D) | `Search::try_depth` in [`least`] makes the [`Slots`](crate::encode::Slots) |
//! | for (m, k, F) | `Search::try_templates` in [`least`] |
//! | Push, the constraints of P and N, Sat, Pop | [`Slots::solve`](crate::encode::Slots::solve), called from [`refinement`] |
//! | Reconstruct | the conjuncts that `solve` returns, which [`ranking`](super::ranking) tidies |
//!
//! [`least`] takes three short cuts that change the time but never the level: one call on the
//! largest template refutes a whole depth, a trace is encoded only once a candidate misclassifies
//! it, and the search ends when no depth at all can help. [`baseline`] is the algorithm without
//! them, and the best place to start reading.
//!
//! The other files go past the paper:
//!
//! | module | job |
//! |---|---|
//! | [`onward`] | goes on from a first answer that has errors or a bad verdict, or is not the only one wanted |
//! | [`smallest`] | asks for the fewest literals in all, in place of the least level |
//! | [`branch`] | which formulas those two leave out when they go on |
//! | [`certificate`] | the levels below an answer as CNF, for another solver to refute |

pub(super) mod baseline;
mod branch;
pub(super) mod certificate;
pub(super) mod least;
pub(super) mod onward;
mod refinement;
pub(super) mod smallest;
