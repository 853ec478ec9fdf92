//! The ports of a controller or a checker in Verilog, and how its logic refers to each signal.

use super::verilog::{CHECKER_NAME_RULES, NAME_RULES, escaped};
use crate::format::spec::names::{NameRules, Renaming, legal_names};
use crate::logic::{Side, Signal, Signals, Word, WordKind, Words};
use std::collections::HashSet;

/// A signal or a word, as one port.
pub struct Port {
    /// What the specification calls it.
    pub original: String,
    pub name: String,
    side: Side,
    /// From the least significant on.
    pub signals: Vec<Signal>,
    /// None for a single signal.
    pub word: Option<WordKind>,
}

impl Port {
    /// The index of its first bit.
    pub fn lowest(&self) -> i128 {
        match self.word {
            Some(WordKind::Number { lowest, .. }) => lowest.into(),
            _ => 0,
        }
    }

    fn declaration(&self) -> String {
        let direction = match self.side {
            Side::Env => "input wire",
            Side::Sys => "output reg",
        };
        let name = &self.name;
        let low = self.lowest();
        let high = low + self.signals.len() as i128 - 1;
        match self.word {
            None => format!("{direction} {name}"),
            Some(WordKind::Number { signed: true, .. }) => {
                format!("{direction} signed [{high}:{low}] {name}")
            }
            Some(_) => format!("{direction} [{high}:{low}] {name}"),
        }
    }
}

/// The ports besides the clock and the reset, in the order of their first signals.
pub struct Ports {
    ports: Vec<Port>,
    /// By signal: its port, or its bit of a port.
    references: Vec<String>,
    pub renaming: Renaming,
}

impl Ports {
    /// One port for each signal.
    pub fn of_signals(signals: &Signals) -> Self {
        Ports::new(signals, &[], &NAME_RULES)
    }

    /// One port for each word that one side drives, and one for each other signal.
    pub fn of_words(signals: &Signals) -> Self {
        Ports::new(signals, Words::of(signals).all(), &NAME_RULES)
    }

    /// One input for each word and for each other signal, under its own name where that can be.
    pub fn of_checker(signals: &Signals) -> Self {
        let inputs = Signals::new(signals.names(), []).expect("the names are the same");
        Ports::new(&inputs, Words::of(&inputs).all(), &CHECKER_NAME_RULES)
    }

    fn new(signals: &Signals, words: &[Word], rules: &NameRules) -> Self {
        let mut ports: Vec<Port> = words.iter().filter_map(|word| bus(word, signals)).collect();
        let in_buses: HashSet<Signal> = ports.iter().flat_map(|bus| bus.signals.clone()).collect();
        for signal in signals.all().filter(|signal| !in_buses.contains(signal)) {
            ports.push(Port {
                original: signals.name(signal).to_owned(),
                name: String::new(),
                side: signals.side(signal),
                signals: vec![signal],
                word: None,
            });
        }
        ports.sort_by_key(|port| port.signals.iter().min().copied());

        let wanted: Vec<String> = ports.iter().map(|port| port.original.clone()).collect();
        let names = legal_names(&wanted, rules);
        let renaming = Renaming::new(&wanted, &names, rules);
        let mut references = vec![String::new(); signals.count()];
        for (port, name) in ports.iter_mut().zip(names.iter().map(|name| escaped(name))) {
            for (index, signal) in (port.lowest()..).zip(&port.signals) {
                references[signal.index()] = match port.word {
                    Some(_) => format!("{name}[{index}]"),
                    None => name.clone(),
                };
            }
            port.name = name;
        }
        Ports {
            ports,
            references,
            renaming,
        }
    }

    pub fn all(&self) -> &[Port] {
        &self.ports
    }

    /// What stands for each signal in an expression.
    pub fn references(&self) -> &[String] {
        &self.references
    }

    pub fn declarations(&self) -> Vec<String> {
        self.ports.iter().map(Port::declaration).collect()
    }

    /// A comment for each bit that stands for a value of an enumeration.
    pub fn legend(&self) -> String {
        let mut text = String::new();
        for port in &self.ports {
            if let Some(WordKind::Enumeration(values)) = &port.word {
                for (bit, value) in values.iter().enumerate() {
                    let value = value.escape_default();
                    text += &format!("// {}[{bit}] is 1 for the value \"{value}\"\n", port.name);
                }
            }
        }
        text
    }
}

/// The port of `word`, unless both sides drive it or its indices are no integers of Verilog.
fn bus(word: &Word, signals: &Signals) -> Option<Port> {
    if let WordKind::Number { lowest, .. } = word.kind {
        let width = i32::try_from(word.signals.len()).ok()?;
        i32::try_from(lowest).ok()?.checked_add(width)?;
    }
    Some(Port {
        original: word.name.clone(),
        name: String::new(),
        side: word.side(signals)?,
        signals: word.signals.clone(),
        word: Some(word.kind.clone()),
    })
}
