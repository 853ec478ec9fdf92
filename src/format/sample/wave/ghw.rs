//! GHW, the format of GHDL, through wellen. It is read whole.

use super::variable::{
    Body, Bounds, Code, Dump, Event, Halt, Header, Listener, Timescale, Value, Variable, unreadable,
};
use crate::format::sample::sampler::Time;
use crate::format::sample::survey::Shape;
use std::collections::HashMap;
use std::io::Cursor;
use wellen::simple::Waveform;
use wellen::{Hierarchy, Item, ItemRef, SignalEncoding, SignalRef, SignalValueRef, Var};

/// The memory that a loaded file takes for each of its bytes: the file, wellen's store, and the
/// signals taken from it.
pub(super) const GROWTH: usize = 8;

struct Ghw {
    waveform: Waveform,
    /// By code.
    sources: Vec<Source>,
}

struct Source {
    signal: SignalRef,
    /// For an enumeration, the name of each value by its digits.
    names: HashMap<String, String>,
}

pub(super) fn open(file: &str, contents: Vec<u8>) -> Result<Dump, Halt> {
    let bytes = GROWTH * contents.len();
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
    hierarchy
        .items()
        .for_each(|item| declarations.add(hierarchy, item));
    let Declarations {
        variables, sources, ..
    } = declarations;
    Ok(Dump {
        header: Header {
            variables,
            timescale,
        },
        body: Box::new(Ghw { waveform, sources }),
        bytes,
    })
}

#[derive(Default)]
struct Declarations {
    scopes: Vec<String>,
    variables: Vec<Variable>,
    sources: Vec<Source>,
    codes: HashMap<SignalRef, Code>,
}

impl Declarations {
    fn add(&mut self, hierarchy: &Hierarchy, item: ItemRef) {
        match item.deref(hierarchy) {
            Item::Var(var) => self.add_variable(hierarchy, var),
            Item::Scope(scope) => {
                self.scopes.push(scope.name(hierarchy).to_owned());
                scope
                    .items(hierarchy)
                    .for_each(|item| self.add(hierarchy, item));
                self.scopes.pop();
            }
        }
    }

    fn add_variable(&mut self, hierarchy: &Hierarchy, var: &Var) {
        let values = var
            .enum_type(hierarchy)
            .map(|(_, values)| values)
            .unwrap_or_default();
        // A Boolean is an enumeration in VHDL, and a bit here.
        let is_enumeration =
            !values.is_empty() && values.iter().map(|&(_, name)| name).ne(["false", "true"]);
        let shape = match var.signal_encoding(hierarchy) {
            SignalEncoding::BitVector(0) => Shape::Event,
            SignalEncoding::BitVector(width) if !is_enumeration => Shape::Bits(width),
            SignalEncoding::Real => Shape::Real,
            _ => Shape::Text,
        };
        let code = *self.codes.entry(var.signal_ref()).or_insert_with(|| {
            let names = values
                .iter()
                .filter(|_| is_enumeration)
                .map(|&(digits, name)| (digits.into(), name.into()));
            self.sources.push(Source {
                signal: var.signal_ref(),
                names: names.collect(),
            });
            Code(self.sources.len() - 1)
        });
        // The elements of an array are called `[0]`, `[1]`, ..., in a scope with the name of the
        // array.
        let name = var.name(hierarchy);
        let (scopes, name) = match self.scopes.split_last() {
            Some((array, outer)) if name.starts_with('[') => (outer, format!("{array}{name}")),
            _ => (&self.scopes[..], name.to_owned()),
        };
        self.variables.push(
            match var
                .index()
                .filter(|index| shape == Shape::Bits(index.width()))
            {
                Some(index) => Variable::named(
                    scopes,
                    &name,
                    shape,
                    Some(Bounds {
                        left: index.msb(),
                        right: index.lsb(),
                    }),
                    code,
                ),
                None => Variable::new(scopes, &name, shape, code),
            },
        );
    }
}

impl Body for Ghw {
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt> {
        let codes: Vec<Code> = (0..wanted.len())
            .filter(|&code| wanted[code])
            .map(Code)
            .collect();
        self.waveform.load_signals(
            &codes
                .iter()
                .map(|code| self.sources[code.0].signal)
                .collect::<Vec<_>>(),
        );
        let signal = |code: &Code| {
            self.waveform
                .get_signal(self.sources[code.0].signal)
                .expect("it was loaded")
        };
        let mut changes: Vec<_> = codes
            .iter()
            .map(|code| signal(code).iter_changes().peekable())
            .collect();
        for (instant, &time) in (0..).zip(self.waveform.time_table()) {
            listener(Event::Time(Time::whole(time)))?;
            for (&code, changes) in codes.iter().zip(&mut changes) {
                while let Some((_, value)) = changes.next_if(|&(own, _)| own == instant) {
                    let digits = if matches!(value, SignalValueRef::BitVec(_)) {
                        value.to_bit_string()
                    } else {
                        None
                    };
                    let digits = digits.unwrap_or_default();
                    let value = match (value, self.sources[code.0].names.get(&digits)) {
                        (_, Some(name)) => Value::Text(name.as_bytes()),
                        (SignalValueRef::String(text), _) => Value::Text(text.as_bytes()),
                        (SignalValueRef::Real(number), _) => Value::Real(number),
                        _ => Value::Bits(digits.as_bytes()),
                    };
                    listener(Event::Change(code, value))?;
                }
            }
        }
        Ok(Vec::new())
    }
}
