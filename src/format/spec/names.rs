//! Signal names in other tools' languages. A name that is legal there stays; any other gets a new
//! one of its own.

use crate::format::Source;
use crate::logic::{Literal, Side, Signal, Signals};
use std::collections::{HashMap, HashSet};

/// A file for another tool.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// The text of the file.
    pub text: String,
    /// The names that had to change: ours, then the file's.
    pub renamed: Vec<(String, String)>,
}

impl From<String> for Export {
    fn from(text: String) -> Self {
        Export {
            text,
            renamed: Vec::new(),
        }
    }
}

/// What a language allows as a name.
pub(in crate::format) struct Rules {
    /// Whether a name has a legal form. Every ASCII identifier must.
    pub legal: fn(&str) -> bool,
    /// The reserved words, separated by blanks.
    pub reserved: &'static str,
    /// Whether names that differ only in case may be taken for one.
    pub fold_case: bool,
    /// What starts a comment that runs to the end of the line.
    pub comment: &'static str,
}

pub(in crate::format) fn is_identifier(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The name of each signal in one language.
pub(in crate::format) struct Names<'a> {
    signals: &'a Signals,
    names: Vec<String>,
    comment: &'static str,
}

impl<'a> Names<'a> {
    pub fn new(signals: &'a Signals, rules: &Rules) -> Self {
        let (reserved, mut taken): (HashSet<&str>, _) =
            (rules.reserved.split_whitespace().collect(), HashSet::new());
        let mut claim = |name: &str| {
            let key = if rules.fold_case {
                name.to_lowercase()
            } else {
                name.to_owned()
            };
            (rules.legal)(name) && !reserved.contains(name) && taken.insert(key)
        };
        let stays: Vec<bool> = signals.names().iter().map(|name| claim(name)).collect();
        let mut names = signals.names().to_vec();
        for (index, name) in names
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| !stays[index])
        {
            let words: Vec<&str> = name
                .split(|c: char| !c.is_ascii_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect();
            let lettered = words
                .first()
                .is_some_and(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()));
            let mut fresh = if lettered {
                words.join("_")
            } else {
                [&["s"], &words[..]].concat().join("_")
            };
            while !claim(&fresh) {
                fresh += &format!("_{index}");
            }
            *name = fresh;
        }
        Names {
            signals,
            names,
            comment: rules.comment,
        }
    }

    pub fn of(&self, signal: Signal) -> &str {
        &self.names[signal.index()]
    }

    pub fn of_side(&self, side: Side) -> &[String] {
        &self.names[self.signals.range(side)]
    }

    /// A literal as its name, after `!` if it is negated.
    pub fn signed(&self, literal: Literal) -> String {
        format!(
            "{}{}",
            if literal.positive { "" } else { "!" },
            self.of(literal.signal)
        )
    }

    /// The file with this body, after a comment for each name that changed.
    pub fn export(&self, body: &str) -> Export {
        let pairs = self
            .signals
            .names()
            .iter()
            .cloned()
            .zip(self.names.iter().cloned());
        let renamed: Vec<(String, String)> = pairs.filter(|(old, new)| old != new).collect();
        let note = |(old, new): &(String, String)| {
            format!(
                "{} {new} stands for \"{}\"\n",
                self.comment,
                old.escape_default()
            )
        };
        Export {
            text: renamed.iter().map(note).collect::<String>() + body,
            renamed,
        }
    }
}

/// `signals` under the names that the comments of [`Names::export`] record, if there are any.
pub(in crate::format) fn former_names(
    source: &Source,
    signals: &Signals,
    comment: &str,
) -> Option<Signals> {
    let recorded = |(_, line): (usize, &str)| {
        let (new, quoted) = line
            .strip_prefix(comment)?
            .trim_start()
            .split_once(" stands for \"")?;
        Some((new.to_owned(), unescape(quoted.strip_suffix('"')?)?))
    };
    let former: HashMap<String, String> = source.lines().filter_map(recorded).collect();
    let [env, sys] = Side::ALL.map(|side| {
        signals
            .names_of(side)
            .iter()
            .map(|name| former.get(name).unwrap_or(name).clone())
    });
    Signals::new(env, sys)
        .ok()
        .filter(|former| former != signals)
}

/// Undoes [`str::escape_default`], for text with no control characters.
fn unescape(text: &str) -> Option<String> {
    let (mut name, mut rest) = (String::new(), text);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        name += plain;
        if let Some((digits, after)) = escaped
            .strip_prefix("u{")
            .and_then(|code| code.split_once('}'))
        {
            name.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
            rest = after;
        } else {
            let mut chars = escaped.chars();
            name.push(chars.next()?);
            rest = chars.as_str();
        }
    }
    Some(name + rest)
}
