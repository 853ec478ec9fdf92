//! Words: the signals that make up one value. Only their names say so, and so a word stays one in
//! every format that keeps the names.
//!
//! | signals | word |
//! |---|---|
//! | `x[0]`, `x[1]`, ... with no index missing | an unsigned number, the lowest index least significant |
//! | those and `x[sign]` | a number in two's complement, with the sign above the other bits |
//! | `x[IDLE]`, `x[RUN]`, ... | an enumeration, with one signal for each value |

use crate::logic::signal::{Side, Signal, Signals};
use std::collections::{HashMap, HashSet};

/// What stands in the brackets of the sign bit.
const SIGN: &str = "sign";

/// Signals that make up one value.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub name: String,
    /// The bits of a number from the least significant on, or the values of an enumeration.
    pub signals: Vec<Signal>,
    pub kind: WordKind,
}

impl Word {
    /// Who drives it, if one side has all its signals.
    pub fn side(&self, signals: &Signals) -> Option<Side> {
        let side = signals.side(self.signals[0]);
        let is_one = self.signals.iter().all(|&own| signals.side(own) == side);
        is_one.then_some(side)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WordKind {
    Number {
        /// The index of the first bit.
        lowest: i64,
        /// Whether the last signal is the sign.
        signed: bool,
    },
    /// The value that each signal stands for.
    Enumeration(Vec<String>),
}

/// A signal called `word[index]`.
struct Member<'a> {
    index: &'a str,
    signal: Signal,
}

/// The words among some signals that have no terms, in the order of their first signals.
pub(crate) struct Words {
    words: Vec<Word>,
    positions: HashMap<String, usize>,
}

impl Words {
    pub fn of(signals: &Signals) -> Self {
        let mut names = Vec::new();
        let mut members: HashMap<&str, Vec<Member>> = HashMap::new();
        for (position, name) in signals.names().iter().enumerate() {
            let Some((word, index)) = name
                .strip_suffix(']')
                .and_then(|rest| rest.rsplit_once('['))
            else {
                continue;
            };
            let own = members.entry(word).or_default();
            if own.is_empty() {
                names.push(word);
            }
            own.push(Member {
                index,
                signal: Signal::new(position),
            });
        }

        // A name that a signal has stands for that signal.
        let taken: HashSet<&str> = signals.names().iter().map(String::as_str).collect();
        let words: Vec<Word> = names
            .into_iter()
            .filter(|name| !name.is_empty() && !taken.contains(name))
            .filter_map(|name| word(name, &members[name]))
            .collect();
        let positions = words
            .iter()
            .map(|word| word.name.clone())
            .zip(0..)
            .collect();
        Words { words, positions }
    }

    pub fn all(&self) -> &[Word] {
        &self.words
    }

    pub fn find(&self, name: &str) -> Option<&Word> {
        Some(&self.words[*self.positions.get(name)?])
    }
}

/// The word of these `members`, unless they are bits with some missing between them.
fn word(name: &str, members: &[Member]) -> Option<Word> {
    let mut bits: Vec<(i64, Signal)> = members
        .iter()
        .filter_map(|member| Some((member.index.parse().ok()?, member.signal)))
        .collect();
    let sign = members.iter().find(|member| member.index == SIGN);
    if bits.is_empty() || bits.len() + usize::from(sign.is_some()) < members.len() {
        let values = members.iter().map(|member| member.index.to_owned());
        return Some(Word {
            name: name.to_owned(),
            signals: members.iter().map(|member| member.signal).collect(),
            kind: WordKind::Enumeration(values.collect()),
        });
    }
    bits.sort_unstable();
    if bits
        .windows(2)
        .any(|pair| pair[0].0.checked_add(1) != Some(pair[1].0))
    {
        return None;
    }
    let mut signals: Vec<Signal> = bits.iter().map(|&(_, signal)| signal).collect();
    signals.extend(sign.map(|member| member.signal));
    Some(Word {
        name: name.to_owned(),
        signals,
        kind: WordKind::Number {
            lowest: bits[0].0,
            signed: sign.is_some(),
        },
    })
}
