//! Text DRAT output.
//!
//! Every added clause follows by unit propagation, except the unit that closes a scope: a selector
//! occurs only negated, so that one is a RAT.

use std::io::{self, BufWriter, Write};

use super::Lit;

/// Does nothing until it is given a sink, and again after the first write error.
#[derive(Default)]
pub struct Proof {
    sink: Option<BufWriter<Box<dyn Write + Send>>>,
    error: Option<io::Error>,
}

impl Proof {
    pub fn to(sink: Box<dyn Write + Send>) -> Proof {
        Proof {
            sink: Some(BufWriter::with_capacity(1 << 16, sink)),
            error: None,
        }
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
        let written = sink
            .write_all(prefix.as_bytes())
            .and_then(|()| {
                lits.iter()
                    .try_for_each(|lit| write!(sink, "{} ", lit.to_dimacs()))
            })
            .and_then(|()| sink.write_all(b"0\n"));
        if let Err(error) = written {
            *self = Proof {
                sink: None,
                error: Some(error),
            };
        }
    }

    pub fn finish(self) -> io::Result<()> {
        match self.error {
            Some(error) => Err(error),
            None => self.sink.map_or(Ok(()), |mut sink| sink.flush()),
        }
    }
}
