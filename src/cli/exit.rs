//! The exit codes. Scripts rely on their values.

/// How a command ended. The values are the exit codes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Yes = 0,
    No = 1,
    BadInput = 2,
    /// A limit or Ctrl-C came before the answer.
    Stopped = 3,
    /// Only `sat` ends so, with the code of the SAT competition.
    Satisfiable = 10,
    /// Only `sat` ends so, with the code of the SAT competition.
    Unsatisfiable = 20,
}
