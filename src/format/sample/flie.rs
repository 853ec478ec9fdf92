//! The sections that Flie, ATLAS and Scarlet put after the traces, and plain files for those tools.
//!
//! | dialect | section 3 | section 4 | section 5 |
//! |---|---|---|---|
//! | Flie, ATLAS | operators | depth | expected formulas |
//! | Scarlet | operators | names | |
//! | the sketches of ATLAS | expected formulas | names | |

use super::{sections, trace};
use crate::format::spec::ltl;
use crate::format::spec::syntax::{Parser, SPOT};
use crate::format::{ReadError, Source};
use crate::logic::{Ltl, Signals};
use crate::trace::{Class, Ending, Sample, Trace};

/// What a written file has after its traces: the operators that a formula may use, and a depth.
const TRAILING_SECTIONS: &str = "---\nG,F,!,U,&,|,->,X\n---\n5\n";

/// The formulas that a `.trace` file expects to separate it, each with its text, over the columns
/// `names`.
///
/// A formula calls a column by its name, or by its number as `x0`, `x1`, ... or as `p`, `q`, ...
pub fn expected(source: &Source, names: &[String]) -> Result<Vec<(String, Ltl)>, ReadError> {
    let Some((line, text)) = line_of_formulas(source) else {
        return Ok(Vec::new());
    };
    let remedy =
        "write expected formulas in prefix form, such as G(->(x0,F(x1))), with `;` between them";
    let mut formulas = Vec::new();
    for text in text.split(';').map(str::trim) {
        if text.is_empty() {
            continue;
        }
        let formula = parse(text, names).map_err(|problem| source.error(line, problem, remedy))?;
        formulas.push((text.to_owned(), formula));
    }
    Ok(formulas)
}

/// The line that holds the expected formulas, with its number.
fn line_of_formulas(source: &Source) -> Option<(usize, &str)> {
    let found = sections::first_line(source, sections::EXPECTED_FORMULAS).or_else(|| {
        // In a sketch they take the place of the operators, which have no parentheses.
        sections::first_line(source, sections::OPERATORS).filter(|(_, text)| text.contains('('))
    });
    found.filter(|(_, text)| *text != "none")
}

/// Parses a formula in prefix form over the columns `names`. The error says what is wrong.
fn parse(text: &str, names: &[String]) -> Result<Ltl, String> {
    let mut parser = Parser::new(text, &SPOT).map_err(|mistake| mistake.problem)?;
    // The parser collects the atoms that it meets, and they are matched with columns afterwards.
    parser.undeclared = Some(Vec::new());
    let root = parser.prefix_formula().map_err(|mistake| mistake.problem)?;
    parser.end().map_err(|mistake| mistake.problem)?;

    let mut columns = Vec::new();
    for atom in parser.undeclared.iter().flatten() {
        match column_of(atom, names) {
            Some(column) => columns.push(column),
            None => return Err(format!("the traces have no column {atom}")),
        }
    }
    let signals = Signals::new([], columns).map_err(|repeated| repeated.to_string())?;
    Ok(ltl::from_root(signals, parser.graph, root))
}

/// The one of `names` that an atom of a formula stands for.
fn column_of<'a>(atom: &str, names: &'a [String]) -> Option<&'a String> {
    if let Some(name) = names.iter().find(|name| *name == atom) {
        return Some(name);
    }
    let column = match atom.as_bytes() {
        [letter @ b'p'..=b'z'] => usize::from(letter - b'p'),
        _ => atom.strip_prefix('x')?.parse().ok()?,
    };
    names.get(column)
}

/// The sample as Flie and ATLAS read it: no names, and the operators and a depth after the traces.
/// None if it has a finite or interrupted run, for which they have no notation.
pub fn write(sample: &Sample) -> Option<String> {
    if !sample.ids().all(|id| is_unbroken_lasso(sample.trace(id))) {
        return None;
    }
    let positives = lines(sample.traces(Class::Positive));
    let negatives = lines(sample.traces(Class::Negative));
    Some(format!("{positives}---\n{negatives}{TRAILING_SECTIONS}"))
}

fn is_unbroken_lasso(trace: &Trace) -> bool {
    trace.ending() != Ending::Finite && trace.breaks().is_empty()
}

fn lines(traces: &[Trace]) -> String {
    traces.iter().map(|run| trace::line(run) + "\n").collect()
}
