//! VCD, read as a stream of words.
//!
//! The VCD readers of wellen and of the `vcd` crate do not serve: they lose `$dumpoff` or refuse
//! the nine values of VHDL, name no line, and fail over signals that are not sampled. Here a value
//! is looked at only if it is wanted.

use super::variable::{
    Body, Code, Dump, Event, Halt, Header, Listener, Timescale, Value, Variable, unreadable,
};
use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::sample::sampler::Time;
use crate::format::sample::survey::Shape;
use hashbrown::HashMap;
use std::io::BufRead;

/// The longest word: the value of a memory of some megabits that is dumped as one vector.
const LONGEST_WORD: usize = 1 << 24;

/// The words of a file, with blanks and line ends between them.
struct Words {
    file: String,
    input: Box<dyn BufRead>,
    /// The word at hand.
    word: Vec<u8>,
    line: usize,
    /// Whether the file ends right after the word at hand, which may so be incomplete.
    is_cut: bool,
}

impl Words {
    /// Moves to the next word. False at the end of the file.
    fn advance(&mut self) -> Result<bool, Halt> {
        self.word.clear();
        loop {
            let buffer = self
                .input
                .fill_buf()
                .map_err(|error| unreadable(&self.file, Some(self.line), error))?;
            if buffer.is_empty() {
                self.is_cut = true;
                return Ok(!self.word.is_empty());
            }
            let mut start = 0;
            while self.word.is_empty() && buffer.get(start).is_some_and(u8::is_ascii_whitespace) {
                self.line += usize::from(buffer[start] == b'\n');
                start += 1;
            }
            let end = buffer[start..]
                .iter()
                .position(u8::is_ascii_whitespace)
                .map(|length| start + length);
            let used = end.unwrap_or(buffer.len());
            self.word.extend_from_slice(&buffer[start..used]);
            self.input.consume(used);
            if end.is_some() {
                return Ok(true);
            } else if self.word.len() > LONGEST_WORD {
                return Err(self.error("this is no VCD text"));
            }
        }
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.word).into_owned()
    }

    fn error(&self, problem: impl ToString) -> Halt {
        unreadable(&self.file, Some(self.line), problem)
    }

    /// The words up to the next `$end`, unless the file ends first.
    fn command(&mut self) -> Result<Option<Vec<String>>, Halt> {
        let mut words = Vec::new();
        while self.advance()? {
            // Some writers leave no blank before the `$end`.
            let text = self.text();
            let last = text.strip_suffix("$end");
            words.extend(Some(last.unwrap_or(&text).to_owned()).filter(|word| !word.is_empty()));
            if last.is_some() {
                return Ok(Some(words));
            }
        }
        Ok(None)
    }
}

struct Vcd {
    words: Words,
    codes: HashMap<Vec<u8>, Code>,
    time: Option<Time>,
}

/// Reads the header. The declarations may take `room` bytes.
pub(super) fn open(file: &str, input: Box<dyn BufRead>, room: usize) -> Result<Dump, Halt> {
    let words = Words {
        file: file.to_owned(),
        input,
        word: Vec::new(),
        line: 1,
        is_cut: false,
    };
    let mut vcd = Vcd {
        words,
        codes: HashMap::new(),
        time: None,
    };
    let mut header = Header::default();
    let mut scopes = Vec::new();
    let mut bytes = 0;
    loop {
        let has_word = vcd.words.advance()?;
        let keyword = vcd.words.text().trim_start_matches('\u{feff}').to_owned();
        if has_word && !keyword.starts_with('$') {
            return Err(vcd.words.error(format!(
                "{} stands where a declaration should",
                excerpt(&keyword)
            )));
        }
        let arguments = vcd
            .words
            .command()?
            .ok_or_else(|| vcd.words.error("the file ends before `$enddefinitions`"))?;
        match keyword.as_str() {
            "$enddefinitions" => {
                return Ok(Dump {
                    header,
                    body: Box::new(vcd),
                    bytes,
                });
            }
            "$scope" => scopes.push(arguments.get(1..).unwrap_or_default().concat()),
            "$upscope" => drop(scopes.pop()),
            "$timescale" => header.timescale = Timescale::parse(&arguments.concat()),
            "$var" => {
                let variable = vcd.variable(&scopes, &arguments)?;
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
    fn variable(&mut self, scopes: &[String], arguments: &[String]) -> Result<Variable, Halt> {
        let [kind, width, code, name @ ..] = arguments else {
            return Err(self
                .words
                .error("a `$var` needs a type, a width, a code and a name"));
        };
        let shape = match (kind.as_str(), width.parse()) {
            ("real" | "realtime" | "real_parameter" | "shortreal", _) => Shape::Real,
            ("string", _) => Shape::Text,
            ("event", _) | (_, Ok(0)) => Shape::Event,
            (_, Ok(width)) => Shape::Bits(width),
            (_, Err(_)) => return Err(self.words.error(format!("{} is no width", excerpt(width)))),
        };
        let unused = Code(self.codes.len());
        let code = *self
            .codes
            .entry(code.clone().into_bytes())
            .or_insert(unused);
        Ok(Variable::new(scopes, &name.join(" "), shape, code))
    }

    fn time(&mut self) -> Result<Time, Halt> {
        let time = str::from_utf8(&self.words.word[1..])
            .ok()
            .and_then(Time::parse);
        let time = time.ok_or_else(|| {
            self.words
                .error(format!("{} is no time", excerpt(&self.words.text())))
        })?;
        if let Some(earlier) = self.time.filter(|&earlier| time < earlier) {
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

    /// Reads the change that begins with the word at hand. `value` is room for its value.
    fn change(
        &mut self,
        value: &mut Vec<u8>,
        wanted: &[bool],
        listener: Listener,
    ) -> Result<(), Halt> {
        let first = self.words.word[0];
        let is_scalar = !b"bBrRsSp".contains(&first);
        value.clear();
        if is_scalar {
            value.push(self.words.word.remove(0));
        } else {
            value.extend(self.words.word.drain(..).skip(1));
        }
        // The value of a port is followed by two strengths.
        let skipped = if first == b'p' {
            3
        } else {
            usize::from(self.words.word.is_empty())
        };
        for _ in 0..skipped {
            if !self.words.advance()? {
                return Err(self.words.error("the file ends within a change"));
            }
        }
        let word = &self.words.word[..];
        if self.words.is_cut
            && self
                .codes
                .keys()
                .any(|code| code.len() > word.len() && code.starts_with(word))
        {
            return Err(self
                .words
                .error("the last code may be the start of another"));
        }
        let code = match self.codes.get(word) {
            Some(&code) => code,
            None if !is_scalar || b"01xXzZ".contains(&first) => return Ok(()),
            None => {
                return Err(self
                    .words
                    .error("this is neither a time nor a change of a declared signal"));
            }
        };
        if !wanted[code.0] {
            return Ok(());
        }
        let real = || {
            str::from_utf8(value)
                .ok()
                .and_then(|text| text.parse().ok())
        };
        let value = match first {
            b'r' | b'R' => Value::Real(real().unwrap_or(f64::NAN)),
            b's' | b'S' => Value::Text(value),
            _ => Value::Bits(value),
        };
        listener(Event::Change(code, value))
    }

    fn command(&mut self, listener: Listener) -> Result<(), Halt> {
        match &self.words.word[..] {
            b"$dumpoff" => listener(Event::Pause),
            b"$dumpon" => listener(Event::Resume),
            // These only put brackets around changes.
            b"$dumpvars" | b"$dumpall" | b"$dumpports" | b"$end" => Ok(()),
            b"$scope" | b"$var" | b"$enddefinitions" => {
                Err(self.words.error("a second header follows the values"))
            }
            _ => self.words.command().map(drop),
        }
    }
}

impl Body for Vcd {
    fn play(&mut self, wanted: &[bool], listener: Listener) -> Result<Vec<String>, Halt> {
        let mut value = Vec::new();
        while self.words.advance()? {
            let line = self.words.line;
            let read = match self.words.word[0] {
                b'#' => match self.time() {
                    // What the listener says of an earlier instant is no matter of this line.
                    Ok(time) => listener(Event::Time(time)).map(Ok)?,
                    Err(halt) => Err(halt),
                },
                b'$' => self.command(listener),
                _ => self.change(&mut value, wanted, listener),
            };
            match read {
                Ok(()) => {}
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
