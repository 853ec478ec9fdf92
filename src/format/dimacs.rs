//! CNF in the DIMACS format.

use super::error::excerpt;
use super::{ReadError, Source};
use std::fmt::Write;

/// Memory grows with the highest variable. It may be this high in any file, and higher if the file
/// has as many literals.
const FREE_VARIABLES: usize = 1 << 20;

/// A formula in conjunctive normal form. Variables count from 1, and a minus sign negates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cnf {
    variables: usize,
    clauses: usize,
    /// The clauses, each ended by 0.
    literals: Vec<i32>,
}

impl Cnf {
    /// The number of variables: those declared, but past the first million only up to the highest
    /// that occurs.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The memory held, in bytes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.literals[..])
    }

    /// The clauses.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals
            .split(|&literal| literal == 0)
            .take(self.clauses)
    }

    /// Adds a clause. A zero is no literal and is passed over.
    pub fn push(&mut self, clause: impl IntoIterator<Item = i32>) {
        for literal in clause.into_iter().filter(|&literal| literal != 0) {
            self.variables = self.variables.max(literal.unsigned_abs() as usize);
            self.literals.push(literal);
        }
        self.literals.push(0);
        self.clauses += 1;
    }
}

/// Reads a DIMACS file. The counts in its header have to be right, so that a cut file is not taken
/// for a whole one.
pub fn read(source: &Source) -> Result<Cnf, ReadError> {
    // Files from SATLIB end in a line with `%`.
    let lines = source.lines().take_while(|(_, text)| *text != "%");
    let mut lines = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with('c'));
    let (first, header) = lines.next().unwrap_or((1, ""));
    let counts = match header.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        ["p", "cnf", variables, clauses] => variables
            .parse::<usize>()
            .ok()
            .zip(clauses.parse::<usize>().ok()),
        _ => None,
    };
    let (variables, declared) = counts.ok_or_else(|| {
        source.error(
            first,
            "there is no DIMACS header",
            "start with `p cnf VARIABLES CLAUSES`",
        )
    })?;
    let (mut cnf, mut last, mut highest) = (Cnf::default(), first, (0, first));
    for (line, text) in lines {
        for word in text.split_ascii_whitespace() {
            let literal = word
                .parse::<i32>()
                .ok()
                .filter(|literal| literal.unsigned_abs() as usize <= variables);
            let remedy = || {
                format!(
                    "write numbers from -{variables} to {variables}, or raise the count in the header"
                )
            };
            let literal = literal.ok_or_else(|| {
                source.error(
                    line,
                    format!("{} is not a literal", excerpt(word)),
                    remedy(),
                )
            })?;
            highest = highest.max((literal.unsigned_abs() as usize, line));
            cnf.clauses += usize::from(literal == 0);
            cnf.literals.push(literal);
        }
        last = line;
    }
    if cnf.literals.last().is_some_and(|&literal| literal != 0) {
        return Err(source.error(
            last,
            "the last clause does not end",
            "end every clause with 0",
        ));
    } else if cnf.clauses != declared {
        let problem = format!(
            "the header declares {declared} clauses, but the file has {}",
            cnf.clauses
        );
        return Err(source.error(
            first,
            problem,
            "correct the header, or check that the file is whole",
        ));
    } else if highest.0 > FREE_VARIABLES.max(cnf.literals.len()) {
        let problem = format!(
            "variable {} is past the limit: {FREE_VARIABLES}, or the number of literals in the file",
            highest.0
        );
        return Err(source.error(
            highest.1,
            problem,
            "number the variables from 1 without gaps",
        ));
    }
    cnf.variables = variables.min(FREE_VARIABLES).max(highest.0);
    Ok(cnf)
}

/// Writes a DIMACS file.
pub fn write(cnf: &Cnf) -> String {
    let mut text = format!("p cnf {} {}\n", cnf.variables, cnf.clauses);
    for literal in &cnf.literals {
        let _ = write!(text, "{literal}{}", if *literal == 0 { '\n' } else { ' ' });
    }
    text
}
