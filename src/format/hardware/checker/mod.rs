//! The rules as a module that watches a design: [`sva`] has concurrent assertions, and [`monitor`]
//! plain Verilog. Both judge each rule by itself, as `check_rules` does.
//!
//! | step | file |
//! |---|---|
//! | say of each conjunct what has to hold in which cycles | `checks` |
//! | write terms with fewer operators | `desugar` |
//! | find how many bits each number needs | `sizes` |
//! | write those as expressions, with wires and registers beside them | `code`, `expressions` |
//! | put the module around them, and attach it to the design | `frame`, `bind` |
//!
//! A rule that reads the next step is judged one cycle later, on the values that the last cycle
//! had.

mod bind;
mod checks;
mod code;
mod desugar;
mod expressions;
mod frame;
pub mod monitor;
mod sizes;
pub mod sva;
