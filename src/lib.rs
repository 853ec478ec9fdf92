//! Learns GR(1) specifications (assumptions about the environment imply guarantees by the system)
//! from good and bad traces.
//!
//! ```
#![doc = include_str!("../examples/mine.rs")]
//! ```
//!
//! The method is that of Kouteili, Fishell, Santolucito and Piskac, "Learning GR(1) Specifications
//! from Traces" (FMCAD 2026). `docs/architecture.md` maps the modules.

mod budget;
mod encode;
pub mod format;
mod game;
mod generate;
mod logic;
mod search;
pub mod solver;
mod trace;

pub use budget::{Budget, Stop};
pub use encode::Template;
pub use game::{
    Controller, Realizability, RuleComparison, RuleVerdict, State, Transition, blame,
    compare_rules, equivalent, realizability, synthesize,
};
pub use generate::{CompletionError, Recipe, Style, complete, distinguish, generate, walk};
pub use logic::{
    Conjunct, Contract, Formula, Kind, Literal, Ltl, NameError, Objective, Semantics, Side, Signal,
    Signals, Spec, Term, TermError,
};
pub use search::{
    Answer, Clash, Completeness, CrossCheck, Encoding, Level, Options, Outcome, Progress, Strategy,
    Support, Terms, encode_level, helpful_terms, levels_below, mine, mine_with_progress,
};
pub use trace::{
    Breach, Break, BrokenRule, Cause, Class, Ending, Evidence, Looping, Miss, Observation, Origin,
    Sample, Trace, TraceError, TraceId, Violation, check, check_ltl, check_rules, evidence,
    observe,
};

/// What the benchmarks and fuzz targets reach into. Not part of the stable interface.
#[doc(hidden)]
pub mod internals {
    pub use crate::encode::{Tuning, Vectors};
    pub use crate::search::{algorithm_one, algorithm_one_afresh, algorithm_one_on_dag, tidy};
}
