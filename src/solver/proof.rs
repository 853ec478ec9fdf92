//! Text DRAT output.
//!
//! Every added clause follows by unit propagation, with two exceptions that are RAT steps on their
//! first literal: the clauses that define the name of a [factor](super::factor), and the unit that
//! closes a scope, whose selector occurs only negated.

use std::io::{self, BufWriter, Write};

use super::Lit;

/// A proof has very many short lines, so they reach the sink in large pieces.
const BUFFER_BYTES: usize = 1 << 16;

/// Does nothing until it is given a sink, and again after the first write error.
#[derive(Default)]
pub struct Proof {
    sink: Option<BufWriter<Box<dyn Write + Send>>>,
    error: Option<io::Error>,
}

impl Proof {
    pub fn to(sink: Box<dyn Write + Send>) -> Proof {
        Proof {
            sink: Some(BufWriter::with_capacity(BUFFER_BYTES, sink)),
            error: None,
        }
    }

    pub fn is_written(&self) -> bool {
        self.sink.is_some()
    }

    #[inline]
    pub fn add(&mut self, lits: &[Lit]) {
        if self.sink.is_some() {
            self.line("", lits);
        }
    }

    pub fn delete(&mut self, lits: &[Lit]) {
        self.line("d ", lits);
    }

    fn line(&mut self, prefix: &str, lits: &[Lit]) {
        let Some(sink) = &mut self.sink else { return };
        if let Err(error) = write_line(sink, prefix, lits) {
            *self = Proof {
                sink: None,
                error: Some(error),
            };
        }
    }

    /// Flushes the sink, or reports the write error that ended the proof.
    pub fn finish(self) -> io::Result<()> {
        if let Some(error) = self.error {
            return Err(error);
        }
        match self.sink {
            Some(mut sink) => sink.flush(),
            None => Ok(()),
        }
    }
}

fn write_line(sink: &mut impl Write, prefix: &str, lits: &[Lit]) -> io::Result<()> {
    sink.write_all(prefix.as_bytes())?;
    for lit in lits {
        write!(sink, "{} ", lit.to_dimacs())?;
    }
    sink.write_all(b"0\n")
}
