//! The sections that Flie, ATLAS and Scarlet put after the traces, and plain files for those tools.
//!
//! | dialect | section 3 | section 4 | section 5 |
//! |---|---|---|---|
//! | Flie, ATLAS | operators | depth | expected formulas |
//! | Scarlet | operators | names | |
//! | the sketches of ATLAS | expected formulas | names | |

use super::trace;
use crate::format::spec::ltl;
use crate::format::spec::syntax::{Mistake, Parser, SPOT};
use crate::format::{ReadError, Source};
use crate::logic::{Ltl, Signals};
use crate::trace::{Class, Ending, Sample};

pub(in crate::format) fn is_separator(line: &str) -> bool {
    line.len() >= 3 && line.bytes().all(|byte| byte == b'-')
}

/// The first line of a section, counted from 1, with its line number.
fn section(source: &Source, number: usize) -> Option<(usize, &str)> {
    let mut lines = source
        .lines()
        .filter(|(_, text)| !text.is_empty() && !text.starts_with('#'));
    lines
        .by_ref()
        .filter(|(_, text)| is_separator(text))
        .nth(number - 2)?;
    lines.next().filter(|(_, text)| !is_separator(text))
}

/// The names in the fourth section, and their line, unless it holds a depth.
pub(in crate::format) fn names(source: &Source) -> Option<(usize, Vec<String>)> {
    let (line, text) = section(source, 4).filter(|(_, text)| {
        !text.starts_with(|c: char| c.is_ascii_digit() || c == '[' || c == '-')
    })?;
    Some((
        line,
        text.split(',').map(|name| name.trim().to_owned()).collect(),
    ))
}

/// The formulas that a `.trace` file expects to separate it, each with its text, over the columns
/// `names`.
///
/// A formula calls a column by its name, or by its number as `x0`, `x1`, ... or as `p`, `q`, ...
pub fn expected(source: &Source, names: &[String]) -> Result<Vec<(String, Ltl)>, ReadError> {
    let sketch = || section(source, 3).filter(|(_, text)| text.contains('('));
    let Some((line, text)) = section(source, 5)
        .or_else(sketch)
        .filter(|(_, text)| *text != "none")
    else {
        return Ok(Vec::new());
    };
    let error = |problem: String| {
        source.error(
            line,
            problem,
            "write expected formulas in prefix form, such as G(->(x0,F(x1))), with `;` between them",
        )
    };
    let column = |name: &String| {
        let number = name
            .strip_prefix('x')
            .and_then(|number| number.parse().ok());
        let letter = if let [letter @ b'p'..=b'z'] = name.as_bytes() {
            Some(usize::from(letter - b'p'))
        } else {
            None
        };
        let found = names
            .iter()
            .find(|own| *own == name)
            .or_else(|| names.get(number.or(letter)?));
        found.ok_or_else(|| error(format!("the traces have no column {name}")))
    };
    let read = |text: &str| {
        let parse = || {
            let mut parser = Parser::new(text, &SPOT)?;
            parser.undeclared = Some(Vec::new());
            let root = parser.prefix_formula()?;
            parser.end().map(|()| (parser, root))
        };
        let (parser, root) = parse().map_err(|mistake: Mistake| error(mistake.problem))?;
        let read = parser
            .undeclared
            .iter()
            .flatten()
            .map(column)
            .collect::<Result<Vec<_>, _>>()?;
        let signals = Signals::new([], read).map_err(|repeated| error(repeated.to_string()))?;
        Ok((text.to_owned(), ltl::from_root(signals, parser.graph, root)))
    };
    text.split(';')
        .map(str::trim)
        .filter(|text| !text.is_empty())
        .map(read)
        .collect()
}

/// The sample as Flie and ATLAS read it: no names, and the operators and a depth after the traces.
/// None if it has a finite or interrupted run, for which they have no notation.
pub fn write(sample: &Sample) -> Option<String> {
    let lassos = sample
        .ids()
        .map(|id| sample.trace(id))
        .all(|own| own.ending() != Ending::Finite && own.breaks().is_empty());
    let lines = |class: Class| {
        sample
            .traces(class)
            .iter()
            .map(|own| trace::line(own) + "\n")
            .collect::<String>()
    };
    lassos.then(|| {
        format!(
            "{}---\n{}---\nG,F,!,U,&,|,->,X\n---\n5\n",
            lines(Class::Positive),
            lines(Class::Negative)
        )
    })
}
