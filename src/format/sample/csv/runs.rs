//! The settings for a log of many runs.

use crate::trace::Class;

/// How the runs of a file are told apart and labelled.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Runs {
    /// The label of all runs in the file. Without it, the file needs a run column and a label
    /// column.
    pub class: Option<Class>,
    /// The name of the column that says which run a row belongs to, if it is not a usual one such
    /// as `run`.
    pub run_column: Option<String>,
    /// The name of the column that labels the runs, if it is not a usual one such as `label`.
    pub label_column: Option<String>,
}
