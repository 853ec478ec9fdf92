//! GHW, the format of GHDL, through wellen. It is read whole.

use super::dump::{Body, Dump, Event, Halt, Header, Listener, Value, unreadable};
use super::timescale::Timescale;
use super::variable::{Bounds, Code, Variable};
use crate::format::sample::survey::Shape;
use crate::format::sample::time::Time;
use std::collections::HashMap;
use std::io::Cursor;
use wellen::simple::Waveform;
use wellen::{Hierarchy, Item, ItemRef, SignalEncoding, SignalRef, SignalValueRef, Var, VarType};

/// The memory that a loaded file takes for each of its bytes: the file, wellen's store, and the
/// signals taken from it.
pub(super) const LOADED_BYTES_PER_BYTE: usize = 8;

struct Ghw {
    waveform: Waveform,
    /// By code.
    signals: Vec<Signal>,
}

/// What wellen has for one code.
struct Signal {
    reference: SignalRef,
    /// For an enumeration, the name of each value by its digits.
    names: HashMap<String, String>,
}

pub(super) fn open(file: &str, contents: Vec<u8>) -> Result<Dump, Halt> {
    let bytes = LOADED_BYTES_PER_BYTE * contents.len();
    let waveform = wellen::simple::read_from_reader(Cursor::new(contents))
        .map_err(|error| unreadable(file, None, error))?;
    let hierarchy = waveform.hierarchy();
    let timescale = hierarchy.timescale().and_then(|scale| {
        Some(Timescale {
            factor: scale.factor.into(),
            exponent: scale.unit.to_exponent()?.into(),
        })
    });
    let mut declarations = Declarations::default();
    for item in hierarchy.items() {
        declarations.add(hierarchy, item);
    }
    Ok(Dump {
        header: Header {
            variables: declarations.variables,
            timescale,
        },
        body: Box::new(Ghw {
            waveform,
            signals: declarations.signals,
        }),
        bytes,
    })
}

/// What a walk through the hierarchy has found.
#[derive(Default)]
struct Declarations {
    /// The scopes that the walk is in, the outermost first.
    scopes: Vec<String>,
    variables: Vec<Variable>,
    signals: Vec<Signal>,
    codes: HashMap<SignalRef, Code>,
}

impl Declarations {
    fn add(&mut self, hierarchy: &Hierarchy, item: ItemRef) {
        match item.deref(hierarchy) {
            Item::Var(var) => self.add_variable(hierarchy, var),
            Item::Scope(scope) => {
                self.scopes.push(scope.name(hierarchy).to_owned());
                for item in scope.items(hierarchy) {
                    self.add(hierarchy, item);
                }
                self.scopes.pop();
            }
        }
    }

    fn add_variable(&mut self, hierarchy: &Hierarchy, var: &Var) {
        let names = enumeration_names(hierarchy, var);
        let shape = match var.signal_encoding(hierarchy) {
            SignalEncoding::BitVector(0) => Shape::Event,
            SignalEncoding::BitVector(width) if names.is_empty() => Shape::Bits(width),
            SignalEncoding::Real => Shape::Real,
            _ => Shape::Text,
        };
        let code = *self.codes.entry(var.signal_ref()).or_insert_with(|| {
            self.signals.push(Signal {
                reference: var.signal_ref(),
                names,
            });
            Code(self.signals.len() - 1)
        });
        // The elements of an array are called `[0]`, `[1]`, ..., in a scope with the name of the
        // array.
        let name = var.name(hierarchy);
        let (scopes, name) = match self.scopes.split_last() {
            Some((array, outer)) if name.starts_with('[') => (outer, format!("{array}{name}")),
            _ => (&self.scopes[..], name.to_owned()),
        };
        let mut variable = match var.index() {
            Some(index) if shape == Shape::Bits(index.width()) => {
                let bounds = Bounds {
                    left: index.msb(),
                    right: index.lsb(),
                };
                Variable::named(scopes, &name, shape, Some(bounds), code)
            }
            _ => Variable::new(scopes, &name, shape, code),
        };
        variable.is_signed = var.var_type() == VarType::Integer;
        self.variables.push(variable);
    }
}

/// The name of each value of `var` by its digits. It is empty unless `var` is an enumeration.
fn enumeration_names(hierarchy: &Hierarchy, var: &Var) -> HashMap<String, String> {
    let Some((_, values)) = var.enum_type(hierarchy) else {
        return HashMap::new();
    };
    // A Boolean is an enumeration in VHDL, and a bit here.
    if values.iter().map(|&(_, name)| name).eq(["false", "true"]) {
        return HashMap::new();
    }
    values
        .iter()
        .map(|&(digits, name)| (digits.to_owned(), name.to_owned()))
        .collect()
}

impl Ghw {
    /// Tells `listener` that `code` gets this `value`.
    fn play_change(
        &self,
        code: Code,
        value: SignalValueRef,
        listener: Listener,
    ) -> Result<(), Halt> {
        let digits = match value {
            SignalValueRef::BitVec(_) => value.to_bit_string().unwrap_or_default(),
            _ => String::new(),
        };
        let value = match (value, self.signals[code.0].names.get(&digits)) {
            (_, Some(name)) => Value::Text(name.as_bytes()),
            (SignalValueRef::String(text), None) => Value::Text(text.as_bytes()),
            (SignalValueRef::Real(number), None) => Value::Real(number),
            (_, None) => Value::Bits(digits.as_bytes()),
        };
        listener(Event::Change(code, value))
    }
}

impl Body for Ghw {
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt> {
        let codes: Vec<Code> = (0..wanted.len())
            .filter(|&code| wanted[code])
            .map(Code)
            .collect();
        let references: Vec<SignalRef> = codes
            .iter()
            .map(|code| self.signals[code.0].reference)
            .collect();
        self.waveform.load_signals(&references);

        // wellen lists the changes signal by signal, each with its position in the table of times.
        // The lists are merged into the order of time.
        let mut pending = Vec::new();
        for &reference in &references {
            let signal = self.waveform.get_signal(reference).expect("it was loaded");
            pending.push(signal.iter_changes().peekable());
        }
        for (instant, &time) in (0..).zip(self.waveform.time_table()) {
            listener(Event::Time(Time::whole(time)))?;
            for (&code, changes) in codes.iter().zip(&mut pending) {
                while let Some((_, value)) = changes.next_if(|&(due, _)| due == instant) {
                    self.play_change(code, value, listener)?;
                }
            }
        }
        Ok(Vec::new())
    }
}
