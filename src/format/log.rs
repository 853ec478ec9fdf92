//! Labelled traces as a file holds them, before it is settled which columns are whose.

use super::ReadError;
use crate::logic::{Side, Signals};
use crate::trace::{Sample, Trace};
use wildmatch::WildMatch;

/// Which columns the environment drives, and which the system.
///
/// Each entry is a name, the name of a bus, a glob with `*` and `?`, a column number from 0, or a range such as `0-3`.
/// With one side given, the other has the remaining columns. With both, the columns that neither names are dropped.
/// With neither, the file has to say.
#[derive(Clone, Debug, Default)]
pub struct Split {
    /// The environment's columns.
    pub env: Option<Vec<String>>,
    /// The system's columns.
    pub sys: Option<Vec<String>>,
}

/// Labelled traces with named columns.
#[derive(Clone, Debug)]
pub struct Log {
    pub(super) file: String,
    /// The distinct names of the columns.
    pub(super) names: Vec<String>,
    /// The side of each column, if the file says.
    pub(super) sides: Option<Vec<Side>>,
    pub(super) positives: Vec<Trace>,
    pub(super) negatives: Vec<Trace>,
}

impl Log {
    /// The names of the columns, in order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether the file says which columns are whose.
    pub fn has_split(&self) -> bool {
        self.sides.is_some()
    }

    /// The sample, with the columns split as `split` or else the file says. Each side keeps the order of the file.
    pub fn into_sample(self, split: &Split) -> Result<Sample, ReadError> {
        let sides = self.sides_under(split)?;
        let [env, sys] = Side::ALL.map(|side| (0..sides.len()).filter(|&c| sides[c] == Some(side)).collect::<Vec<_>>());
        let invalid = |error: &dyn std::error::Error| ReadError::new(&self.file, None, error, "correct the file");
        let names = |columns: &[usize]| columns.iter().map(|&column| self.names[column].clone()).collect::<Vec<_>>();
        let signals = Signals::new(names(&env), names(&sys)).map_err(|error| invalid(&error))?;
        let columns = [env, sys].concat();
        let select = |traces: Vec<Trace>| traces.into_iter().map(|trace| trace.select(&columns)).collect();
        Sample::new(signals, select(self.positives), select(self.negatives)).map_err(|error| invalid(&error))
    }

    fn error(&self, problem: impl ToString, remedy: impl ToString) -> ReadError {
        ReadError::new(&self.file, None, problem, remedy)
    }

    fn sides_under(&self, split: &Split) -> Result<Vec<Option<Side>>, ReadError> {
        let rest = match (&split.env, &split.sys, &self.sides) {
            (None, None, Some(sides)) => return Ok(sides.iter().copied().map(Some).collect()),
            (None, None, None) => {
                let remedy = format!(
                    "pass --env or --sys with names, globs or column ranges (such as --env 0-{}), or start the file \
                     with the lines `env: NAMES` and `sys: NAMES`",
                    self.names.len().saturating_sub(1) / 2
                );
                return Err(ReadError::new(
                    &self.file,
                    Some(1),
                    "nothing says which columns are env and which are sys",
                    remedy,
                ));
            }
            (Some(_), None, _) => Some(Side::Sys),
            (None, Some(_), _) => Some(Side::Env),
            (Some(_), Some(_), _) => None,
        };
        let mut sides = vec![None; self.names.len()];
        for (side, patterns) in Side::ALL.into_iter().zip([&split.env, &split.sys]) {
            for pattern in patterns.iter().flatten().map(|pattern| pattern.trim()).filter(|pattern| !pattern.is_empty())
            {
                for column in self.columns(pattern)? {
                    if sides[column].replace(side).is_some_and(|other| other != side) {
                        let problem = format!("--env and --sys both take the column {:?}", self.names[column]);
                        return Err(self.error(problem, "give each column to one side"));
                    }
                }
            }
        }
        if rest.is_none() && sides.iter().all(Option::is_none) {
            return Err(self.error("--env and --sys leave no column", "name at least one column"));
        }
        Ok(sides.into_iter().map(|side| side.or(rest)).collect())
    }

    /// The columns that `pattern` names. An exact name wins over every other reading.
    fn columns(&self, pattern: &str) -> Result<Vec<usize>, ReadError> {
        let count = self.names.len();
        if let Some(column) = self.names.iter().position(|name| name == pattern) {
            return Ok(vec![column]);
        }
        let (first, last) = pattern.split_once('-').unwrap_or((pattern, pattern));
        if let (Ok(first), Ok(last)) = (first.parse::<usize>(), last.parse::<usize>()) {
            let remedy = format!("count columns from 0 to {}, the lower number first", count.saturating_sub(1));
            let missing = || self.error(format!("there are no columns {pattern}"), remedy);
            return (first <= last && last < count).then(|| (first..=last).collect()).ok_or_else(missing);
        }
        let glob = WildMatch::new(pattern);
        let matches =
            |name: &str| glob.matches(name) || name.rsplit_once('[').is_some_and(|(bus, _)| glob.matches(bus));
        let columns: Vec<usize> = (0..count).filter(|&column| matches(&self.names[column])).collect();
        if columns.is_empty() {
            let shown = self.names[..count.min(20)].join(", ") + if count > 20 { ", ..." } else { "" };
            return Err(self.error(format!("no column matches {pattern:?}"), format!("the columns are {shown}")));
        }
        Ok(columns)
    }
}
