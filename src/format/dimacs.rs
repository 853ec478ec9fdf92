//! CNF in the DIMACS format: a header `p cnf VARIABLES CLAUSES`, and then the clauses, each a list
//! of literals that ends in 0. A line that starts with `c` is a comment.

use super::error::excerpt;
use super::{ReadError, Source};
use std::fmt::Write;

/// The highest variable that any file may use. A solver's memory grows with the highest variable,
/// so a higher one is accepted only in a file that has as many literals.
const VARIABLE_ALLOWANCE: usize = 1 << 20;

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
            self.variables = self.variables.max(variable_of(literal));
            self.literals.push(literal);
        }
        self.literals.push(0);
        self.clauses += 1;
    }
}

/// The counts that a file declares.
struct Header {
    line: usize,
    variables: usize,
    clauses: usize,
}

impl Header {
    fn parse(line: usize, text: &str) -> Option<Header> {
        let mut words = text.split_whitespace();
        if words.next()? != "p" || words.next()? != "cnf" {
            return None;
        }
        let header = Header {
            line,
            variables: words.next()?.parse().ok()?,
            clauses: words.next()?.parse().ok()?,
        };
        words.next().is_none().then_some(header)
    }
}

/// Reads a DIMACS file. The counts in its header have to be right, so that a cut file is not taken
/// for a whole one.
pub fn read(source: &Source) -> Result<Cnf, ReadError> {
    // Files from SATLIB end in a line with `%`.
    let mut lines = source
        .lines()
        .take_while(|(_, text)| *text != "%")
        .filter(|(_, text)| !text.is_empty() && !text.starts_with('c'));
    let (line, text) = lines.next().unwrap_or((1, ""));
    let Some(header) = Header::parse(line, text) else {
        let remedy = "start with `p cnf VARIABLES CLAUSES`";
        return Err(source.error(line, "there is no DIMACS header", remedy));
    };
    let mut reader = Reader {
        source,
        cnf: Cnf::default(),
        last_line: header.line,
        highest_variable: 0,
        line_of_highest: header.line,
        header,
    };
    for (line, text) in lines {
        reader.read_line(line, text)?;
    }
    reader.finish()
}

/// Reads the lines after the header.
struct Reader<'a> {
    source: &'a Source,
    header: Header,
    cnf: Cnf,
    last_line: usize,
    highest_variable: usize,
    /// The last line on which the highest variable occurs.
    line_of_highest: usize,
}

impl Reader<'_> {
    fn read_line(&mut self, line: usize, text: &str) -> Result<(), ReadError> {
        for word in text.split_ascii_whitespace() {
            let literal = match word.parse::<i32>() {
                Ok(literal) if variable_of(literal) <= self.header.variables => literal,
                _ => return Err(self.not_a_literal(line, word)),
            };
            if variable_of(literal) >= self.highest_variable {
                self.highest_variable = variable_of(literal);
                self.line_of_highest = line;
            }
            self.cnf.clauses += usize::from(literal == 0);
            self.cnf.literals.push(literal);
        }
        self.last_line = line;
        Ok(())
    }

    fn not_a_literal(&self, line: usize, word: &str) -> ReadError {
        let variables = self.header.variables;
        let problem = format!("{} is not a literal", excerpt(word));
        let remedy = format!(
            "write numbers from -{variables} to {variables}, or raise the count in the header"
        );
        self.source.error(line, problem, remedy)
    }

    /// Checks that the file is whole, and settles the number of variables.
    fn finish(self) -> Result<Cnf, ReadError> {
        let mut cnf = self.cnf;
        if cnf.literals.last().is_some_and(|&literal| literal != 0) {
            let problem = "the last clause does not end";
            let remedy = "end every clause with 0";
            return Err(self.source.error(self.last_line, problem, remedy));
        }
        if cnf.clauses != self.header.clauses {
            let problem = format!(
                "the header declares {} clauses, but the file has {}",
                self.header.clauses, cnf.clauses
            );
            let remedy = "correct the header, or check that the file is whole";
            return Err(self.source.error(self.header.line, problem, remedy));
        }
        let highest = self.highest_variable;
        if highest > VARIABLE_ALLOWANCE.max(cnf.literals.len()) {
            let problem = format!(
                "variable {highest} is past the limit: {VARIABLE_ALLOWANCE}, or the number of \
                 literals in the file"
            );
            let remedy = "number the variables from 1 without gaps";
            return Err(self.source.error(self.line_of_highest, problem, remedy));
        }
        cnf.variables = self.header.variables.min(VARIABLE_ALLOWANCE).max(highest);
        Ok(cnf)
    }
}

fn variable_of(literal: i32) -> usize {
    literal.unsigned_abs() as usize
}

/// Writes a DIMACS file.
pub fn write(cnf: &Cnf) -> String {
    let mut text = format!("p cnf {} {}\n", cnf.variables, cnf.clauses);
    for &literal in &cnf.literals {
        let separator = if literal == 0 { '\n' } else { ' ' };
        let _ = write!(text, "{literal}{separator}");
    }
    text
}
