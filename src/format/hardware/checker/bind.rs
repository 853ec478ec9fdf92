//! The `bind` statement that attaches a checker to the design whose dumps were mined.
//!
//! A dump names instances and not modules, except for the top one. So the checker is bound into
//! that, and reaches the signals by their paths from there.

use crate::format::binding::{Binding, Control, Net};
use crate::format::hardware::ports::{Port, Ports};
use crate::format::hardware::verilog::{can_be_escaped, escaped};
use crate::logic::{WordKind, is_identifier};

/// The statement for `module`, or why there can be none.
pub(super) fn statement(
    module: &str,
    ports: &Ports,
    binding: Option<&Binding>,
) -> Result<String, String> {
    let binding = binding.ok_or("the specification was not mined from dumps")?;
    let clock = binding
        .clock
        .as_ref()
        .ok_or("the dumps were not sampled by a clock")?;
    let top = clock.path.first().ok_or("the clock has no path")?;
    let paths = Paths { top };
    let mut connections = vec![format!(".clk({})", paths.control(clock)?)];
    connections.push(match &binding.reset {
        Some(reset) => format!(".rst({})", paths.control(reset)?),
        None => ".rst(1'b0)".to_owned(),
    });
    for port in ports.all() {
        connections.push(format!(
            ".{}({})",
            port.name,
            paths.port(port, &binding.signals)?
        ));
    }
    let top = part(top)?;
    Ok(format!(
        "bind {top} {module} {module}_i (\n  {}\n);\n",
        connections.join(",\n  ")
    ))
}

/// Writes paths from within the top module.
struct Paths<'a> {
    top: &'a String,
}

impl Paths<'_> {
    fn path(&self, path: &[String]) -> Result<String, String> {
        let parts = match path {
            [top, rest @ ..] if top == self.top && !rest.is_empty() => rest,
            [_] | [] => return Err("a signal is in no module".to_owned()),
            _ => path,
        };
        let parts: Vec<String> = parts
            .iter()
            .map(|own| part(own))
            .collect::<Result<_, _>>()?;
        Ok(parts.join("."))
    }

    fn control(&self, control: &Control) -> Result<String, String> {
        let sign = if control.inverted { "!" } else { "" };
        let index = control
            .index
            .map_or(String::new(), |index| format!("[{index}]"));
        Ok(format!("{sign}{}{index}", self.path(&control.path)?))
    }

    fn port(&self, port: &Port, nets: &[Net]) -> Result<String, String> {
        let name = &port.original;
        let missing = || format!("{name:?} has no path");
        let Some(kind) = &port.word else {
            return self.signal(name, nets).ok_or_else(missing)?;
        };
        let net = nets
            .iter()
            .find(|net| net.name == *name)
            .ok_or_else(missing)?;
        let path = self.path(&net.path)?;
        let bits: Vec<String> = match kind {
            WordKind::Enumeration(values) => {
                let has = |value: &String| Ok(format!("{path} == {}", part(value)?));
                values
                    .iter()
                    .rev()
                    .map(has)
                    .collect::<Result<_, String>>()?
            }
            &WordKind::Number { lowest, signed } => {
                let highest = lowest + port.signals.len() as i64 - 1 - i64::from(signed);
                if !signed && net.bounds == Some([highest, lowest]) {
                    return Ok(path);
                }
                let indices = signed
                    .then_some(highest)
                    .into_iter()
                    .chain((lowest..=highest).rev());
                indices.map(|index| format!("{path}[{index}]")).collect()
            }
        };
        Ok(format!("{{{}}}", bits.join(", ")))
    }

    /// A signal of its own, a loose bit of a bus, or a threshold such as `temp > 36.5`.
    fn signal(&self, name: &str, nets: &[Net]) -> Option<Result<String, String>> {
        if let Some(net) = nets.iter().find(|net| net.name == name) {
            let words: Vec<&str> = name.rsplitn(3, ' ').collect();
            let threshold = match words[..] {
                [number, relation, _] if is_threshold(relation, number) => {
                    format!(" {relation} {number}")
                }
                _ => String::new(),
            };
            return Some(self.path(&net.path).map(|path| path + &threshold));
        }
        let (bus, index) = name.strip_suffix(']')?.rsplit_once('[')?;
        let index: i64 = index.parse().ok()?;
        let net = nets.iter().find(|net| net.name == bus)?;
        Some(self.path(&net.path).map(|path| format!("{path}[{index}]")))
    }
}

fn is_threshold(relation: &str, number: &str) -> bool {
    ["<", "<=", ">", ">=", "==", "!="].contains(&relation)
        && number.parse::<f64>().is_ok_and(f64::is_finite)
}

/// One scope or name of a path. The index of a generate block or of an array is no part of its name.
fn part(name: &str) -> Result<String, String> {
    let (stem, indices) = name.split_at(name.find('[').unwrap_or(name.len()));
    let is_index = |index: &str| {
        let number = index
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        number.is_some_and(|number| number.parse::<i64>().is_ok())
    };
    if !stem.is_empty() && is_identifier(stem) && indices.split_inclusive(']').all(is_index) {
        Ok(escaped(stem) + indices)
    } else if !name.is_empty() && can_be_escaped(name) {
        Ok(escaped(name))
    } else {
        Err(format!("{name:?} is no name of Verilog"))
    }
}
