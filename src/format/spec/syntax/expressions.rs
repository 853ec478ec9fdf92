//! Reads the text of terms by precedence climbing. Whether the operands fit their operators is
//! left to `logic`.

use super::language::TERMS;
use super::mistake::Parsed;
use super::parser::Parser;
use crate::format::error::excerpt;
use crate::format::limits::{MAX_HISTORY, MAX_WORD_BITS};
use crate::logic::{Compiler, Expression, Notation, Operator, Signals, TermError, WordKind};

/// How deep a term nests. Each operator of a chain such as `a + b + c` counts, but not `&` and `|`.
pub const MAX_DEPTH: usize = 200;
/// What `X(x) == x` is also written as.
const STABLE: &str = "stable";

/// Whether `text` has a comparison or a function other than `X`.
pub fn has_term(text: &str) -> bool {
    let Ok(mut cursor) = Parser::new(text, &TERMS) else {
        return false;
    };
    while !cursor.is_at_end() {
        let is_comparison = Operator::spelt(cursor.peek(0)).is_some_and(Operator::is_comparison);
        if is_comparison || (is_call(&cursor) && cursor.peek(0) != Operator::Next.spelling()) {
            return true;
        }
        cursor.advance();
    }
    false
}

/// Whether a function is at hand. Without its parenthesis, the same word is a name.
fn is_call(cursor: &Parser) -> bool {
    let notation = Operator::spelt(cursor.peek(0)).map(Operator::notation);
    let is_function = matches!(notation, Some(Notation::Function { .. }));
    (is_function || cursor.peek(0) == STABLE) && cursor.peek(1) == "("
}

/// Reads one expression over the signals of a compiler.
pub struct ExpressionReader<'a, 'c> {
    cursor: Parser<'a>,
    compiler: &'c Compiler<'c>,
    signals: &'c Signals,
    depth: usize,
}

impl<'a, 'c> ExpressionReader<'a, 'c> {
    /// The expression that is all of `text`.
    pub fn read(
        text: &'a str,
        signals: &'c Signals,
        compiler: &'c Compiler,
    ) -> Parsed<'a, Expression> {
        let cursor = Parser::new(text, &TERMS)?;
        let mut reader = ExpressionReader {
            cursor,
            compiler,
            signals,
            depth: 0,
        };
        let expression = reader.implication()?;
        reader.cursor.end()?;
        Ok(expression)
    }

    fn deeper(&mut self) -> Parsed<'a, ()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let problem = format!("the term nests deeper than the limit of {MAX_DEPTH}");
            return Err(self.cursor.mistake(problem));
        }
        Ok(())
    }

    fn implication(&mut self) -> Parsed<'a, Expression> {
        self.deeper()?;
        let mut expression = self.at_level(0)?;
        if self.cursor.take("->") {
            expression = expression.negated().with(Operator::Or, self.implication()?);
        }
        self.depth -= 1;
        Ok(expression)
    }

    /// The infix operator at hand, and its level.
    fn infix(&self) -> Option<(Operator, u8)> {
        let operator = match self.cursor.peek(0) {
            "&&" => Operator::And,
            "||" => Operator::Or,
            token => Operator::spelt(token)?,
        };
        match operator.notation() {
            Notation::Infix { level } => Some((operator, level)),
            _ => None,
        }
    }

    /// An expression whose operators are all at the level `loosest` or tighter.
    fn at_level(&mut self, loosest: u8) -> Parsed<'a, Expression> {
        let depth = self.depth;
        let mut left = self.operand()?;
        while let Some((operator, level)) = self.infix().filter(|&(_, level)| level >= loosest) {
            self.cursor.advance();
            let right = match self.symbol_of(&left, operator)? {
                Some(symbol) => symbol,
                None => self.at_level(level + 1)?,
            };
            match &mut left {
                Expression::Apply(own, operands) if *own == operator && operator.is_bitwise() => {
                    operands.push(right);
                }
                _ => {
                    self.deeper()?;
                    left = left.with(operator, right);
                }
            }
        }
        self.depth = depth;
        Ok(left)
    }

    /// The value that `left` is compared with, if it is an enumeration and one is at hand.
    fn symbol_of(
        &mut self,
        left: &Expression,
        operator: Operator,
    ) -> Parsed<'a, Option<Expression>> {
        let is_equation = matches!(operator, Operator::Equal | Operator::Unequal);
        let Some(values) = self.values_of(left).filter(|_| is_equation) else {
            return Ok(None);
        };
        // An element of an array, or a name with its scopes, is never a value.
        let is_compound = matches!(self.cursor.peek(1), "[" | ".");
        if is_compound || is_call(&self.cursor) || self.cursor.peek(0) == "(" {
            return Ok(None);
        }
        let start = self.cursor.position;
        let token = self.cursor.peek(0);
        let value = self.cursor.word().unwrap_or_else(|_| token.to_owned());
        self.cursor.position = start;
        if values.contains(&value) {
            self.cursor.advance();
            Ok(Some(Expression::Symbol(value)))
        } else if self.compiler.words.find(&value).is_some() {
            Ok(None)
        } else {
            let values = values.join(", ");
            let problem = format!(
                "{} is none of the values of `{left}`: {values}",
                excerpt(&value)
            );
            Err(self.cursor.mistake(problem))
        }
    }

    /// The values of `expression`, if it is an enumeration at some step.
    fn values_of(&self, expression: &Expression) -> Option<&'c [String]> {
        match expression {
            Expression::Apply(Operator::Next | Operator::Past(_), operands) => {
                self.values_of(&operands[0])
            }
            Expression::Name(name) => match &self.compiler.words.find(name)?.kind {
                WordKind::Enumeration(values) => Some(values),
                WordKind::Number { .. } => None,
            },
            _ => None,
        }
    }

    fn operand(&mut self) -> Parsed<'a, Expression> {
        // SystemVerilog writes `$past`.
        self.cursor.take("$");
        let token = self.cursor.peek(0);
        if self.cursor.take("! ~ -") {
            self.deeper()?;
            let operand = self.operand()?;
            self.depth -= 1;
            Ok(match (token, operand) {
                ("!", operand) => operand.under(Operator::Not),
                ("~", operand) => operand.under(Operator::Complement),
                (_, Expression::Number(number)) => Expression::Number(-number),
                (_, operand) => Expression::Number(0).with(Operator::Minus, operand),
            })
        } else if self.cursor.take("(") {
            let inner = self.implication()?;
            self.cursor.expect(")")?;
            Ok(inner)
        } else if is_call(&self.cursor) {
            self.call()
        } else if self.cursor.take("true false") {
            Ok(Expression::Number(i128::from(token == "true")))
        } else if token.starts_with(|first: char| first.is_ascii_digit()) {
            let Some(number) = integer(token) else {
                let problem = format!(
                    "{} is not a whole number of at most 127 bits",
                    excerpt(token)
                );
                return Err(self.cursor.mistake(problem));
            };
            self.cursor.advance();
            Ok(Expression::Number(number))
        } else {
            self.named()
        }
    }

    fn call(&mut self) -> Parsed<'a, Expression> {
        let function = Operator::spelt(self.cursor.peek(0));
        self.cursor.advance();
        self.cursor.expect("(")?;
        let first = self.implication()?;
        let Some(mut function) = function else {
            // `stable` has its operand twice, so nesting it would double the term each time.
            if first.reads_next() {
                let problem = format!("`{STABLE}` is an X, and may not hold another X");
                return Err(self.cursor.mistake(problem));
            }
            self.cursor.expect(")")?;
            return Ok(first
                .clone()
                .under(Operator::Next)
                .with(Operator::Equal, first));
        };
        let mut operands = vec![first];
        if function.notation() == (Notation::Function { operands: 2 }) {
            self.cursor.expect(",")?;
            operands.push(self.implication()?);
        }
        match function {
            Operator::Past(_) if self.cursor.take(",") => function = Operator::Past(self.steps()?),
            Operator::Overdue(_) => {
                self.cursor.expect(",")?;
                function = Operator::Overdue(self.steps()?);
            }
            _ => {}
        }
        self.cursor.expect(")")?;
        Ok(Expression::Apply(function, operands))
    }

    fn steps(&mut self) -> Parsed<'a, usize> {
        let steps = self.cursor.number()?;
        if !(1..=MAX_HISTORY).contains(&steps) {
            let problem = format!("a term looks back from 1 to {MAX_HISTORY} steps, not {steps}");
            return Err(self.cursor.mistake(problem));
        }
        Ok(steps)
    }

    /// A signal, a word, a bit or a slice.
    fn named(&mut self) -> Parsed<'a, Expression> {
        let expected = self.cursor.expected("a name, a number or `(`");
        let mut name = self.cursor.word().map_err(|_| expected)?;
        if self.cursor.peek(0) == "(" {
            return Err(self
                .cursor
                .mistake(format!("{} is no function", excerpt(&name))));
        }
        // A name from a dump may have its scopes before it.
        while self.cursor.take(".") {
            name = format!("{name}.{}", self.cursor.word()?);
        }
        while self.cursor.take("[") {
            let high = self.cursor.number()?;
            if self.cursor.take(":") {
                return self.slice(name, high);
            }
            self.cursor.expect("]")?;
            name = format!("{name}[{high}]");
        }
        if self.compiler.signals_called(&name).is_empty() {
            return self.threshold(name);
        }
        Ok(Expression::Name(name))
    }

    /// The rest of `word[high:low]`.
    fn slice(&mut self, word: String, high: usize) -> Parsed<'a, Expression> {
        let low = self.cursor.number()?;
        self.cursor.expect("]")?;
        match (u32::try_from(high), u32::try_from(low)) {
            (Ok(high), Ok(low)) if low <= high && ((high - low) as usize) < MAX_WORD_BITS => {
                Ok(Expression::Slice { word, high, low })
            }
            _ => Err(self.cursor.mistake(format!(
                "a slice has the higher index first, and at most {MAX_WORD_BITS} bits"
            ))),
        }
    }

    /// A real signal is not in a sample, but each comparison of it with a number is, under its
    /// text.
    fn threshold(&mut self, name: String) -> Parsed<'a, Expression> {
        let unknown = self.cursor.mistake(TermError::Unknown(name.clone()));
        let relation = self.cursor.peek(0);
        self.cursor.advance();
        let sign = if self.cursor.take("-") { "-" } else { "" };
        let column = format!("{name} {relation} {sign}{}", self.cursor.peek(0));
        self.cursor.advance();
        match self.signals.plain().find(&column) {
            Some(_) => Ok(Expression::Name(column)),
            None => Err(unknown),
        }
    }
}

/// A number as C or Verilog writes it, such as `255`, `0xff` or `8'hff`.
fn integer(token: &str) -> Option<i128> {
    const BASES: [(&str, u32); 6] = [
        ("0x", 16),
        ("0b", 2),
        ("'h", 16),
        ("'b", 2),
        ("'o", 8),
        ("'d", 10),
    ];
    let text = token.replace('_', "").to_ascii_lowercase();
    let without_width = &text[text.find('\'').unwrap_or(0)..];
    for (prefix, radix) in BASES {
        if let Some(digits) = without_width.strip_prefix(prefix) {
            return i128::from_str_radix(digits, radix).ok();
        }
    }
    text.parse().ok()
}
