//! Signal names in other tools' languages. A name that is legal there stays; any other gets a new
//! one of its own.
//!
//! Each change is recorded in a comment at the top of the file, from which our readers get the
//! former name back.

use super::former::{Changes, restored};
use crate::format::Source;
use crate::logic::{Literal, Side, Signal, Signals};
use std::collections::HashSet;

/// A file for another tool.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// The text of the file.
    pub text: String,
    /// The names that had to change: ours, then the file's.
    pub renamed: Vec<(String, String)>,
    /// The `aux` variables of a Spectra file, which traces lack.
    pub auxiliary: Vec<String>,
    /// What the file cannot say, and what the user has to fill in.
    pub notes: Vec<String>,
}

impl From<String> for Export {
    fn from(text: String) -> Self {
        Export {
            text,
            renamed: Vec::new(),
            auxiliary: Vec::new(),
            notes: Vec::new(),
        }
    }
}

/// What a language allows as a name.
pub(in crate::format) struct NameRules {
    /// Whether a name has a legal form. Every ASCII identifier must.
    pub legal: fn(&str) -> bool,
    /// The reserved words, separated by blanks.
    pub reserved: &'static str,
    /// Whether names that differ only in case may be taken for one.
    pub fold_case: bool,
    /// What starts a comment that runs to the end of the line.
    pub comment: &'static str,
}

/// The name of each signal in one language.
pub(in crate::format) struct Names<'a> {
    signals: &'a Signals,
    names: Vec<String>,
    renaming: Renaming,
}

impl<'a> Names<'a> {
    pub fn new(signals: &'a Signals, rules: &NameRules) -> Self {
        let names = legal_names(signals.names(), rules);
        Names {
            signals,
            renaming: Renaming::new(signals.names(), &names, rules),
            names,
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
        let sign = if literal.positive { "" } else { "!" };
        format!("{sign}{}", self.of(literal.signal))
    }

    /// The file with this body, after a comment for each name that changed.
    pub fn export(&self, body: &str) -> Export {
        self.renaming.export(body)
    }
}

/// For each of the `wanted` names, a legal one of its own.
pub(in crate::format) fn legal_names(wanted: &[String], rules: &NameRules) -> Vec<String> {
    let mut namespace = Namespace::new(rules);
    let mut names = wanted.to_vec();
    // All names that can stay are claimed first, so that no new name takes the place of one.
    let stays: Vec<bool> = names
        .iter()
        .map(|name| !name.is_empty() && namespace.claim(name))
        .collect();
    for (index, name) in names.iter_mut().enumerate() {
        if !stays[index] {
            *name = identifier_like(name);
            while !namespace.claim(name) {
                *name += &format!("_{index}");
            }
        }
    }
    names
}

/// The names that had to change for one file.
pub(in crate::format) struct Renaming {
    /// Ours, then the file's.
    renamed: Vec<(String, String)>,
    comment: &'static str,
}

impl Renaming {
    /// The changes from the `wanted` names to the `given` ones.
    pub fn new(wanted: &[String], given: &[String], rules: &NameRules) -> Self {
        let pairs = wanted.iter().cloned().zip(given.iter().cloned());
        Renaming {
            renamed: pairs.filter(|(old, new)| old != new).collect(),
            comment: rules.comment,
        }
    }

    /// The file with this body, after a comment for each name that changed.
    pub fn export(&self, body: &str) -> Export {
        let mut text = String::new();
        for (old, new) in &self.renamed {
            let escaped = old.escape_default();
            text += &format!("{} {new} stands for \"{escaped}\"\n", self.comment);
        }
        Export {
            renamed: self.renamed.clone(),
            ..Export::from(text + body)
        }
    }
}

/// The names that are no longer free in one file.
struct Namespace<'a> {
    rules: &'a NameRules,
    reserved: HashSet<&'static str>,
    /// In lower case, if the language folds case.
    taken: HashSet<String>,
}

impl<'a> Namespace<'a> {
    fn new(rules: &'a NameRules) -> Self {
        Namespace {
            rules,
            reserved: rules.reserved.split_whitespace().collect(),
            taken: HashSet::new(),
        }
    }

    /// Takes `name` if it is legal and free, and says whether it was.
    fn claim(&mut self, name: &str) -> bool {
        let key = if self.rules.fold_case {
            name.to_lowercase()
        } else {
            name.to_owned()
        };
        (self.rules.legal)(name) && !self.reserved.contains(name) && self.taken.insert(key)
    }
}

/// The runs of ASCII letters and digits in `name`, joined by `_`. An `s` for "signal" comes first
/// unless a letter does.
fn identifier_like(name: &str) -> String {
    let mut words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let starts_with_letter = words
        .first()
        .is_some_and(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()));
    if !starts_with_letter {
        words.insert(0, "s");
    }
    words.join("_")
}

/// `signals` under the names that the comments of [`Names::export`] record, if there are any.
pub(super) fn former_names(source: &Source, signals: &Signals, comment: &str) -> Option<Signals> {
    let changes: Changes = source
        .lines()
        .filter_map(|(_, line)| recorded_change(line, comment))
        .collect();
    if changes.is_empty() {
        return None;
    }
    restored(signals, &changes).filter(|former| former != signals)
}

/// The new name and the old one, if `line` is a comment of [`Names::export`].
fn recorded_change<'a>(line: &'a str, comment: &str) -> Option<(&'a str, String)> {
    let note = line.strip_prefix(comment)?.trim_start();
    let (new, quoted) = note.split_once(" stands for \"")?;
    let old = unescape(quoted.strip_suffix('"')?)?;
    Some((new, old))
}

/// Undoes [`str::escape_default`], for text with no control characters.
fn unescape(text: &str) -> Option<String> {
    let mut name = String::new();
    let mut rest = text;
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
