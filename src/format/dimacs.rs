//! CNF in the DIMACS format.

use super::error::excerpt;
use super::{ReadError, Source};
use std::fmt::Write;

/// The most variables that a file may declare.
pub const MAX_VARIABLES: usize = 50_000_000;

/// A formula in conjunctive normal form. Variables count from 1, and a minus sign negates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cnf {
    variables: usize,
    clauses: usize,
    /// The clauses, each ended by 0.
    literals: Vec<i32>,
}

impl Cnf {
    /// The number of variables: those declared, whether or not a clause has them.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The clauses.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals.split(|&literal| literal == 0).take(self.clauses)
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

/// Reads a DIMACS file. The counts in its header have to be right, so that a cut file is not taken for a whole one.
pub fn read(source: &Source) -> Result<Cnf, ReadError> {
    // Files from SATLIB end in a line with `%`.
    let lines = source.lines().take_while(|(_, text)| *text != "%");
    let mut lines = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with('c'));
    let (first, header) = lines.next().unwrap_or((1, ""));
    let counts = match header.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        ["p", "cnf", variables, clauses] => variables.parse::<usize>().ok().zip(clauses.parse::<usize>().ok()),
        _ => None,
    };
    let (variables, declared) = counts
        .ok_or_else(|| source.error(first, "there is no DIMACS header", "start with `p cnf VARIABLES CLAUSES`"))?;
    if variables > MAX_VARIABLES {
        let problem = format!("{variables} variables are more than the limit of {MAX_VARIABLES}");
        return Err(source.error(first, problem, "number the variables from 1 without gaps"));
    }
    let (mut cnf, mut last) = (Cnf { variables, ..Cnf::default() }, first);
    for (line, text) in lines {
        for word in text.split_ascii_whitespace() {
            let literal = word.parse::<i32>().ok().filter(|literal| literal.unsigned_abs() as usize <= variables);
            let remedy = || format!("write numbers from -{variables} to {variables}, or raise the count in the header");
            let literal =
                literal.ok_or_else(|| source.error(line, format!("{} is not a literal", excerpt(word)), remedy()))?;
            cnf.clauses += usize::from(literal == 0);
            cnf.literals.push(literal);
        }
        last = line;
    }
    if cnf.literals.last().is_some_and(|&literal| literal != 0) {
        return Err(source.error(last, "the last clause does not end", "end every clause with 0"));
    } else if cnf.clauses != declared {
        let problem = format!("the header declares {declared} clauses, but the file has {}", cnf.clauses);
        return Err(source.error(first, problem, "correct the header, or check that the file is whole"));
    }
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
