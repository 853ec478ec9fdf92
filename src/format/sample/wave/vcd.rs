//! VCD, read as a stream of words.
//!
//! The VCD readers of wellen and of the `vcd` crate do not serve: they lose `$dumpoff` or refuse
//! the nine values of VHDL, name no line, and fail over signals that are not sampled. Here a value
//! is looked at only if it is wanted.

use super::dump::{Body, Dump, Event, Halt, Header, Listener, Value};
use super::timescale::Timescale;
use super::variable::{Code, Variable};
use super::words::Words;
use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::sample::survey::Shape;
use crate::format::sample::time::Time;
use hashbrown::HashMap;
use std::io::BufRead;

/// The first letters of the values that are a word of their own: those of a vector, a real, a
/// string and a port. Any other value is one digit, with the identifier right behind it.
const VALUE_PREFIXES: &[u8] = b"bBrRsSp";
/// The digits of Verilog.
const DIGITS: &[u8] = b"01xXzZ";
/// How many words of strengths stand between the value of a port and its identifier.
const PORT_STRENGTHS: usize = 2;
/// The types of Verilog and SystemVerilog that are signed.
const SIGNED_TYPES: [&str; 5] = ["integer", "int", "shortint", "longint", "byte"];

struct Vcd {
    words: Words,
    /// The code of each identifier, the short word by which a change names its variable.
    codes: HashMap<Vec<u8>, Code>,
    /// The latest time stamp.
    time: Option<Time>,
}

/// Reads the header. The declarations may take `room` bytes.
pub(super) fn open(file: &str, input: Box<dyn BufRead>, room: usize) -> Result<Dump, Halt> {
    let mut vcd = Vcd {
        words: Words::new(file, input),
        codes: HashMap::new(),
        time: None,
    };
    let mut header = Header::default();
    let mut scopes = Vec::new();
    let mut bytes = 0;
    loop {
        let (keyword, arguments) = vcd.read_declaration()?;
        match keyword.as_str() {
            "$enddefinitions" => {
                return Ok(Dump {
                    header,
                    body: Box::new(vcd),
                    bytes,
                });
            }
            // The first argument is the kind of the scope.
            "$scope" => scopes.push(arguments.get(1..).unwrap_or_default().concat()),
            "$upscope" => {
                scopes.pop();
            }
            "$timescale" => header.timescale = Timescale::parse(&arguments.concat()),
            "$var" => {
                let variable = vcd.declare(&scopes, &arguments)?;
                bytes += variable.bytes();
                header.variables.push(variable);
            }
            // Dates, versions, comments and attributes say nothing of the values.
            _ => {}
        }
        if bytes > room {
            return Err(Halt::NoRoom);
        }
    }
}

impl Vcd {
    /// The keyword of the next declaration, and its arguments.
    fn read_declaration(&mut self) -> Result<(String, Vec<String>), Halt> {
        let has_word = self.words.advance()?;
        // The first word of a file may have a byte-order mark.
        let keyword = self.words.text().trim_start_matches('\u{feff}').to_owned();
        if has_word && !keyword.starts_with('$') {
            let problem = format!("{} stands where a declaration should", excerpt(&keyword));
            return Err(self.words.error(problem));
        }
        match self.words.until_end()? {
            Some(arguments) => Ok((keyword, arguments)),
            None => Err(self.words.error("the file ends before `$enddefinitions`")),
        }
    }

    /// The variable of a `$var`. Its identifier gets a code, if it has none yet.
    fn declare(&mut self, scopes: &[String], arguments: &[String]) -> Result<Variable, Halt> {
        let [kind, width, identifier, name @ ..] = arguments else {
            let problem = "a `$var` needs a type, a width, a code and a name";
            return Err(self.words.error(problem));
        };
        let shape = match (kind.as_str(), width.parse()) {
            ("real" | "realtime" | "real_parameter" | "shortreal", _) => Shape::Real,
            ("string", _) => Shape::Text,
            ("event", _) | (_, Ok(0)) => Shape::Event,
            (_, Ok(width)) => Shape::Bits(width),
            (_, Err(_)) => return Err(self.words.error(format!("{} is no width", excerpt(width)))),
        };
        let unused = Code(self.codes.len());
        let identifier = identifier.as_bytes().to_vec();
        let code = *self.codes.entry(identifier).or_insert(unused);
        let mut variable = Variable::new(scopes, &name.join(" "), shape, code);
        variable.is_signed = SIGNED_TYPES.contains(&kind.as_str());
        Ok(variable)
    }

    /// Reads the time stamp at hand, such as `#10`.
    fn read_time(&mut self) -> Result<Time, Halt> {
        let number = str::from_utf8(&self.words.word[1..]).ok();
        let Some(time) = number.and_then(Time::parse) else {
            let problem = format!("{} is no time", excerpt(&self.words.text()));
            return Err(self.words.error(problem));
        };
        if let Some(earlier) = self.time
            && time < earlier
        {
            let problem = format!(
                "the time goes back from #{} to #{}",
                earlier.units(),
                time.units()
            );
            let remedy = "if runs were written one after the other, give each a file of its own";
            return Err(
                ReadError::new(&self.words.file, Some(self.words.line), problem, remedy).into(),
            );
        }
        self.time = Some(time);
        Ok(time)
    }

    /// Reads the change that begins with the word at hand. `buffer` is room for its value.
    fn read_change(
        &mut self,
        buffer: &mut Vec<u8>,
        wanted: &[bool],
        listener: Listener,
    ) -> Result<(), Halt> {
        let first = self.words.word[0];
        self.take_value(buffer)?;
        let identifier = &self.words.word[..];
        if self.words.is_cut && self.is_start_of_another(identifier) {
            let problem = "the last code may be the start of another";
            return Err(self.words.error(problem));
        }
        let Some(&code) = self.codes.get(identifier) else {
            // A change of a signal that was not declared is passed over, if it looks like one.
            if VALUE_PREFIXES.contains(&first) || DIGITS.contains(&first) {
                return Ok(());
            }
            let problem = "this is neither a time nor a change of a declared signal";
            return Err(self.words.error(problem));
        };
        if !wanted[code.0] {
            return Ok(());
        }
        let value = match first {
            b'r' | b'R' => Value::Real(parse_real(buffer).unwrap_or(f64::NAN)),
            b's' | b'S' => Value::Text(buffer),
            _ => Value::Bits(buffer),
        };
        listener(Event::Change(code, value))
    }

    /// Moves the value of the change at hand to `buffer`, without its prefix. The word at hand is
    /// then the identifier.
    fn take_value(&mut self, buffer: &mut Vec<u8>) -> Result<(), Halt> {
        let word = &mut self.words.word;
        let first = word[0];
        buffer.clear();
        if VALUE_PREFIXES.contains(&first) {
            buffer.extend_from_slice(&word[1..]);
            word.clear();
        } else {
            buffer.push(word.remove(0));
        }
        let words_to_identifier = if first == b'p' {
            PORT_STRENGTHS + 1
        } else {
            usize::from(word.is_empty())
        };
        for _ in 0..words_to_identifier {
            if !self.words.advance()? {
                return Err(self.words.error("the file ends within a change"));
            }
        }
        Ok(())
    }

    fn is_start_of_another(&self, identifier: &[u8]) -> bool {
        self.codes
            .keys()
            .any(|other| other.len() > identifier.len() && other.starts_with(identifier))
    }

    /// Reads the command at hand, which stands among the changes.
    fn read_command(&mut self, listener: Listener) -> Result<(), Halt> {
        match &self.words.word[..] {
            b"$dumpoff" => listener(Event::Pause),
            b"$dumpon" => listener(Event::Resume),
            // These only put brackets around changes.
            b"$dumpvars" | b"$dumpall" | b"$dumpports" | b"$end" => Ok(()),
            b"$scope" | b"$var" | b"$enddefinitions" => {
                Err(self.words.error("a second header follows the values"))
            }
            // Any other is passed over, with its arguments.
            _ => self.words.until_end().map(drop),
        }
    }
}

fn parse_real(text: &[u8]) -> Option<f64> {
    str::from_utf8(text).ok()?.parse().ok()
}

impl Body for Vcd {
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt> {
        let mut buffer = Vec::new();
        while self.words.advance()? {
            let line = self.words.line;
            let outcome = match self.words.word[0] {
                b'#' => match self.read_time() {
                    // What the listener says of an earlier instant is no matter of this line.
                    Ok(time) => {
                        listener(Event::Time(time))?;
                        Ok(())
                    }
                    Err(halt) => Err(halt),
                },
                b'$' => self.read_command(listener),
                _ => self.read_change(&mut buffer, wanted, listener),
            };
            match outcome {
                Ok(()) => {}
                // A simulator that is stopped leaves its last line unfinished.
                Err(Halt::Error(_)) if self.words.is_cut => {
                    return Ok(vec![format!(
                        "the file is cut in line {line}, and is read up to there"
                    )]);
                }
                Err(Halt::Error(mut error)) => {
                    error.line.get_or_insert(line);
                    return Err(error.into());
                }
                Err(halt) => return Err(halt),
            }
        }
        Ok(Vec::new())
    }
}
