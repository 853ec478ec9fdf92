//! The paths of the sampled signals, as a simulator of the design would name them.

use super::columns::Column;
use super::variable::Variable;
use super::wire::{Part, Wire};
use crate::format::binding::{Binding, Control, Net};
use crate::format::sample::sampling::Sampling;
use crate::format::sample::width::split_index;

/// The scope that Verilator puts around the top module, with copies of its ports.
const WRAPPER: &str = "TOP";

/// `controls` are the wires of the clock and of the reset.
pub(super) fn binding(
    variables: &[Variable],
    columns: &[Column],
    [clock, reset]: [Option<&Wire>; 2],
    sampling: &Sampling,
) -> Binding {
    let top = wrapped_module(variables);
    let path = |variable: &Variable| {
        let mut path = variable.parts();
        match &top {
            Some(top) if path.len() == 2 => path[0].clone_from(top),
            Some(_) => drop(path.remove(0)),
            None => {}
        }
        path
    };
    let control = |wire: Option<&Wire>, level: Option<bool>| {
        Some(Control {
            path: path(wire?.variable),
            index: wire?.index,
            inverted: !level?,
        })
    };
    let mut signals: Vec<Net> = columns
        .iter()
        .map(|Column { wire, .. }| Net {
            name: whole_name(wire).to_owned(),
            path: path(wire.variable),
            bounds: wire
                .variable
                .bounds
                .map(|bounds| [bounds.left, bounds.right]),
        })
        .collect();
    signals.dedup();
    Binding {
        clock: control(clock, sampling.clock().map(|clock| clock.level)),
        reset: control(reset, sampling.reset().map(|reset| reset.level)),
        signals,
    }
}

/// The name of `wire` without its bit or its value. A threshold keeps its whole text.
fn whole_name<'a>(wire: &'a Wire) -> &'a str {
    let has_index = wire.index.is_some() || matches!(wire.part, Part::Is(_));
    match split_index(&wire.name) {
        Some((name, _)) if has_index => name,
        _ => &wire.name,
    }
}

/// The top module, if all variables are within Verilator's wrapper and that has only one.
fn wrapped_module(variables: &[Variable]) -> Option<String> {
    let mut module = None;
    for variable in variables {
        let mut scopes = variable.parts().into_iter().take(variable.depth());
        if scopes.next()? != WRAPPER {
            return None;
        }
        if let Some(scope) = scopes.next()
            && *module.get_or_insert_with(|| scope.clone()) != scope
        {
            return None;
        }
    }
    module
}
