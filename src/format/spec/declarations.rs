//! The signals that a file declares, one at a time.
//!
//! Each name is checked as it comes, so that a reader can report a problem on its line.

use crate::format::limits::MAX_SIGNALS;
use crate::logic::{NameError, Side, Signals};
use std::collections::HashSet;

/// Declared names, with their sides.
#[derive(Default)]
pub(super) struct Declarations {
    env: Vec<String>,
    sys: Vec<String>,
    seen: HashSet<String>,
}

/// The problem of a file that declares more than [`MAX_SIGNALS`].
pub(super) fn too_many_signals() -> String {
    format!("there are more signals than the limit of {MAX_SIGNALS}")
}

impl Declarations {
    /// Declares a signal, or with a `width` a bus of them. Fails with the problem.
    pub fn add(&mut self, side: Side, name: &str, width: Option<usize>) -> Result<(), String> {
        if self.seen.len().saturating_add(width.unwrap_or(1)) > MAX_SIGNALS {
            return Err(too_many_signals());
        }
        // `Signals` knows which names are allowed.
        Signals::new([name], []).map_err(|error| error.to_string())?;
        let Some(width) = width else {
            return self.add_signal(side, name.to_owned());
        };
        for bit in 0..width {
            self.add_signal(side, format!("{name}[{bit}]"))?;
        }
        Ok(())
    }

    fn add_signal(&mut self, side: Side, name: String) -> Result<(), String> {
        if !self.seen.insert(name.clone()) {
            return Err(NameError::Repeated(name).to_string());
        }
        match side {
            Side::Env => self.env.push(name),
            Side::Sys => self.sys.push(name),
        }
        Ok(())
    }

    pub fn into_signals(self) -> Signals {
        Signals::new(self.env, self.sys).expect("each name was checked when it was declared")
    }
}
