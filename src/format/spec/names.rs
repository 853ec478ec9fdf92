//! Signal names in other tools' languages. A name that is legal there stays; any other gets a new
//! one of its own.
//!
//! Each change is recorded in a comment at the top of the file, from which our readers get the
//! former name back.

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
    comment: &'static str,
}

impl<'a> Names<'a> {
    pub fn new(signals: &'a Signals, rules: &NameRules) -> Self {
        let mut namespace = Namespace::new(rules);
        let mut names = signals.names().to_vec();
        // All names that can stay are claimed first, so that no new name takes the place of one.
        let stays: Vec<bool> = names.iter().map(|name| namespace.claim(name)).collect();
        for (index, name) in names.iter_mut().enumerate() {
            if !stays[index] {
                *name = identifier_like(name);
                while !namespace.claim(name) {
                    *name += &format!("_{index}");
                }
            }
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
        let sign = if literal.positive { "" } else { "!" };
        format!("{sign}{}", self.of(literal.signal))
    }

    /// The file with this body, after a comment for each name that changed.
    pub fn export(&self, body: &str) -> Export {
        let mut text = String::new();
        let mut renamed = Vec::new();
        for (old, new) in self.signals.names().iter().zip(&self.names) {
            if old != new {
                let escaped = old.escape_default();
                text += &format!("{} {new} stands for \"{escaped}\"\n", self.comment);
                renamed.push((old.clone(), new.clone()));
            }
        }
        text += body;
        Export { text, renamed }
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
    // An export has no terms, and a list of names alone would make free signals of them.
    if signals.has_terms() {
        return None;
    }
    let old_of_new: HashMap<&str, String> = source
        .lines()
        .filter_map(|(_, line)| recorded_change(line, comment))
        .collect();
    let former_name = |name: &String| old_of_new.get(name.as_str()).unwrap_or(name).clone();
    let env = signals.names_of(Side::Env).iter().map(former_name);
    let sys = signals.names_of(Side::Sys).iter().map(former_name);
    Signals::new(env, sys)
        .ok()
        .filter(|former| former != signals)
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
