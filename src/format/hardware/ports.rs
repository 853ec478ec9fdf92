//! The ports of a controller in Verilog, and how its logic refers to each signal.

use super::verilog::NAME_RULES;
use crate::format::spec::names::{Renaming, legal_names};
use crate::logic::{Side, Signal, Signals, Word, WordKind, Words};
use std::collections::HashSet;

/// A signal or a word, as one port.
struct Port {
    name: String,
    side: Side,
    /// From the least significant on.
    signals: Vec<Signal>,
    /// None for a single signal.
    word: Option<WordKind>,
}

impl Port {
    /// The index of its first bit.
    fn lowest(&self) -> i128 {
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
        Ports::new(signals, &[])
    }

    /// One port for each word that one side drives, and one for each other signal.
    pub fn of_words(signals: &Signals) -> Self {
        Ports::new(signals, Words::of(signals).all())
    }

    fn new(signals: &Signals, words: &[Word]) -> Self {
        let mut ports: Vec<Port> = words.iter().filter_map(|word| bus(word, signals)).collect();
        let in_buses: HashSet<Signal> = ports.iter().flat_map(|bus| bus.signals.clone()).collect();
        for signal in signals.all().filter(|signal| !in_buses.contains(signal)) {
            ports.push(Port {
                name: signals.name(signal).to_owned(),
                side: signals.side(signal),
                signals: vec![signal],
                word: None,
            });
        }
        ports.sort_by_key(|port| port.signals.iter().min().copied());

        let wanted: Vec<String> = ports.iter().map(|port| port.name.clone()).collect();
        let names = legal_names(&wanted, &NAME_RULES);
        let renaming = Renaming::new(&wanted, &names, &NAME_RULES);
        let mut references = vec![String::new(); signals.count()];
        for (port, name) in ports.iter_mut().zip(names) {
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
        name: word.name.clone(),
        side: word.side(signals)?,
        signals: word.signals.clone(),
        word: Some(word.kind.clone()),
    })
}
