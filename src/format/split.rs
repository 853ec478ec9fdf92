//! Which columns are whose.

use super::ReadError;
use crate::logic::{Side, Signals};
use wildmatch::WildMatch;

/// Which columns the environment drives, and which the system.
///
/// Each entry is a name, the name of a bus, a glob with `*` and `?`, a column number from 0, or a
/// range such as `0-3`. With one side given, the other has the remaining columns. With both, the
/// columns that neither names are dropped. With neither, the file has to say.
#[derive(Clone, Debug, Default)]
pub struct Split {
    /// The environment's columns.
    pub env: Option<Vec<String>>,
    /// The system's columns.
    pub sys: Option<Vec<String>>,
}

impl Split {
    /// Whether neither side is given.
    pub fn is_empty(&self) -> bool {
        self.env.is_none() && self.sys.is_none()
    }

    /// Every entry, with its side.
    pub(super) fn patterns(&self) -> impl Iterator<Item = (Side, &str)> {
        let sides = Side::ALL.into_iter().zip([&self.env, &self.sys]);
        let all = sides.flat_map(|(side, patterns)| {
            patterns
                .iter()
                .flatten()
                .map(move |pattern| (side, pattern.trim()))
        });
        all.filter(|(_, pattern)| !pattern.is_empty())
    }

    /// The side of the columns that no entry names, if just one side is given.
    pub(super) fn rest(&self) -> Option<Side> {
        match (&self.env, &self.sys) {
            (Some(_), None) => Some(Side::Sys),
            (None, Some(_)) => Some(Side::Env),
            _ => None,
        }
    }

    /// The side of each of the columns `names` of `file` that an entry names.
    pub(super) fn named(
        &self,
        names: &[String],
        file: &str,
    ) -> Result<Vec<Option<Side>>, ReadError> {
        let mut sides = vec![None; names.len()];
        for (side, pattern) in self.patterns() {
            for column in columns(pattern, names, file)? {
                if sides[column]
                    .replace(side)
                    .is_some_and(|other| other != side)
                {
                    let problem = format!(
                        "`Split::env` and `Split::sys` both take the column {:?}",
                        names[column]
                    );
                    return Err(ReadError::new(
                        file,
                        None,
                        problem,
                        "give each column to one side",
                    ));
                }
            }
        }
        if self.rest().is_none() && !self.is_empty() && sides.iter().all(Option::is_none) {
            return Err(ReadError::new(
                file,
                None,
                "`Split::env` and `Split::sys` leave no column",
                "name at least one column",
            ));
        }
        Ok(sides)
    }

    /// `names`, but a column that an entry names in other capitals is spelt as the entry is.
    pub(super) fn respelt(&self, names: &[String]) -> Vec<String> {
        let mut respelt = names.to_vec();
        for (_, pattern) in self.patterns() {
            let is_bus = |name: &String| {
                name.strip_prefix(pattern)
                    .is_some_and(|rest| rest.starts_with('['))
            };
            if let Some(column) = column_named(pattern, names).filter(|_| !names.iter().any(is_bus))
            {
                pattern.clone_into(&mut respelt[column]);
            }
        }
        respelt
    }

    /// The signals of a formula that mentions `names`. A plain name that it does not mention is a
    /// signal too.
    pub(super) fn with_unknown(&self, names: &[String], file: &str) -> Result<Signals, ReadError> {
        let plain = |pattern: &&str| {
            !pattern.contains(['*', '?']) && !pattern.starts_with(|c: char| c.is_ascii_digit())
        };
        let unknown = self
            .patterns()
            .map(|(_, pattern)| pattern)
            .filter(plain)
            .filter(|name| columns(name, names, file).is_err());
        let names: Vec<String> = names
            .iter()
            .cloned()
            .chain(unknown.map(str::to_owned))
            .collect();
        let sides = self.named(&names, file)?;
        let [env, sys] = Side::ALL.map(|side| {
            names
                .iter()
                .zip(&sides)
                .filter(|own| own.1.or(self.rest()) == Some(side))
                .map(|own| own.0)
                .collect::<Vec<_>>()
        });
        Signals::new(env, sys)
            .map_err(|error| ReadError::new(file, None, error, "name each signal once"))
    }
}

/// The first of some names, for a message.
pub(super) fn some_of(names: &[String]) -> String {
    names[..names.len().min(30)].join(", ") + if names.len() > 30 { ", ..." } else { "" }
}

/// The column with this name; or the only one that has it in other capitals.
pub(super) fn column_named(wanted: &str, names: &[String]) -> Option<usize> {
    names.iter().position(|name| name == wanted).or_else(|| {
        let wanted = wanted.to_lowercase();
        let mut alike = (0..names.len()).filter(|&column| names[column].to_lowercase() == wanted);
        alike.next().filter(|_| alike.next().is_none())
    })
}

/// The columns that `pattern` names. An exact name wins over every other reading.
fn columns(pattern: &str, names: &[String], file: &str) -> Result<Vec<usize>, ReadError> {
    if let Some(column) = names.iter().position(|name| name == pattern) {
        return Ok(vec![column]);
    }
    let (first, last) = pattern.split_once('-').unwrap_or((pattern, pattern));
    if let (Ok(first), Ok(last)) = (first.parse::<usize>(), last.parse::<usize>()) {
        let remedy = format!(
            "count columns from 0 to {}, the lower number first",
            names.len().saturating_sub(1)
        );
        let missing = || {
            ReadError::new(
                file,
                None,
                format!("there are no columns {pattern}"),
                remedy,
            )
        };
        return (first <= last && last < names.len())
            .then(|| (first..=last).collect())
            .ok_or_else(missing);
    }
    let glob = WildMatch::new(pattern);
    let matches = |name: &str| {
        glob.matches(name)
            || name
                .rsplit_once('[')
                .is_some_and(|(bus, _)| glob.matches(bus))
    };
    let columns: Vec<usize> = (0..names.len())
        .filter(|&column| matches(&names[column]))
        .collect();
    if columns.is_empty() {
        return Err(ReadError::new(
            file,
            None,
            format!("no column matches {pattern:?}"),
            format!("the columns are {}", some_of(names)),
        ));
    }
    Ok(columns)
}
