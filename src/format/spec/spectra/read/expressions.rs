//! Parses expressions by precedence climbing.
//!
//! Both the nesting of the text and the height of the tree are bounded, so that neither the parser
//! nor a later pass overflows the stack.

use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::spec::syntax::{Mistake, Parsed, Parser};
use crate::format::spec::typed::{Form, Operation, Syntax};
use crate::logic::Operator;

/// An operator between its operands.
#[derive(Clone, Copy, PartialEq)]
struct Infix {
    operation: Operation,
    /// From 0 for the loosest.
    level: u8,
}

impl Infix {
    fn spelt(token: &str) -> Option<Infix> {
        use Operation::{Arithmetic, Compare};
        let (operation, level) = match token {
            "->" | "implies" => (Operation::Implies, 0),
            "<->" | "iff" => (Operation::Iff, 1),
            "|" | "or" => (Operation::Or, 2),
            "xor" => (Operation::Xor, 2),
            "&" | "and" => (Operation::And, 3),
            "=" => (Compare(Operator::Equal), 4),
            "!=" | "<" | "<=" | ">" | ">=" => (Compare(Operator::spelt(token)?), 4),
            "mod" | "%" => (Arithmetic(Operator::Remainder), 5),
            "+" | "-" => (Arithmetic(Operator::spelt(token)?), 6),
            "*" | "/" => (Arithmetic(Operator::spelt(token)?), 7),
            "S" | "SINCE" => (Operation::Since, 8),
            "T" | "TRIGGERED" => (Operation::Triggered, 8),
            _ => return None,
        };
        Some(Infix { operation, level })
    }
}

/// An operator before its operand. Each binds more tightly than any [`Infix`].
#[derive(Clone, Copy)]
struct Prefix<'a> {
    operation: Operation,
    at: &'a str,
}

impl<'a> Prefix<'a> {
    fn spelt(token: &'a str) -> Option<Self> {
        let operation = match token {
            "!" => Operation::Not,
            "-" => Operation::Negate,
            "next" => Operation::Next,
            "Y" | "PREV" => Operation::Previous,
            "O" | "ONCE" => Operation::Once,
            "H" | "HISTORICALLY" => Operation::Historically,
            _ => return None,
        };
        Some(Prefix {
            operation,
            at: token,
        })
    }
}

/// The expression at hand.
pub fn expression<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Syntax<'a>> {
    Climber { cursor, nesting: 0 }.expression()
}

/// The expression in each `[..]` at hand.
pub fn indices<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, Vec<Syntax<'a>>> {
    Climber { cursor, nesting: 0 }.indices()
}

/// The name at hand, which is no operator.
pub fn name<'a>(cursor: &mut Parser<'a>) -> Parsed<'a, String> {
    let token = cursor.peek(0);
    if Infix::spelt(token).is_some() || (Prefix::spelt(token).is_some() && token != "next") {
        return Err(cursor.expected("a name"));
    }
    cursor.word()
}

struct Climber<'a, 'c> {
    cursor: &'c mut Parser<'a>,
    /// How many expressions are open around the token at hand.
    nesting: usize,
}

impl<'a> Climber<'a, '_> {
    /// `in` binds more loosely than any other operator.
    fn expression(&mut self) -> Parsed<'a, Syntax<'a>> {
        let left = self.at_level(0)?;
        let is_negated = self.cursor.peek(0) == "not";
        let ahead = usize::from(is_negated);
        if self.cursor.peek(ahead) == "in" && self.cursor.peek(ahead + 1) == "{" {
            self.membership(left, is_negated)
        } else {
            Ok(left)
        }
    }

    /// An expression whose operators are all at the level `loosest` or tighter.
    fn at_level(&mut self, loosest: u8) -> Parsed<'a, Syntax<'a>> {
        let mut left = self.operand()?;
        while let Some(infix) = self.infix().filter(|infix| infix.level >= loosest) {
            let at = self.cursor.peek(0);
            let takes_many = matches!(infix.operation, Operation::And | Operation::Or);
            let mut operands = vec![left, self.right_side(infix)?];
            while takes_many && self.infix() == Some(infix) {
                operands.push(self.right_side(infix)?);
            }
            left = Syntax::node(Form::Apply(infix.operation), operands, at)?;
        }
        Ok(left)
    }

    fn infix(&self) -> Option<Infix> {
        Infix::spelt(self.cursor.peek(0))
    }

    /// Moves past `infix`, and reads what it binds on its right. Only `->` groups to the right.
    fn right_side(&mut self, infix: Infix) -> Parsed<'a, Syntax<'a>> {
        self.cursor.advance();
        if infix.operation != Operation::Implies {
            return self.at_level(infix.level + 1);
        }
        self.open()?;
        let conclusion = self.at_level(infix.level)?;
        self.nesting -= 1;
        Ok(conclusion)
    }

    fn open(&mut self) -> Parsed<'a, ()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.cursor.mistake(too_deep()));
        }
        Ok(())
    }

    /// The expression after an opening bracket, and the `closing` one.
    fn enclosed(&mut self, closing: &str) -> Parsed<'a, Syntax<'a>> {
        self.open()?;
        let inner = self.expression()?;
        self.nesting -= 1;
        self.cursor.expect(closing)?;
        Ok(inner)
    }

    fn operand(&mut self) -> Parsed<'a, Syntax<'a>> {
        let prefixes = self.prefixes();
        let mut operand = if self.cursor.take("(") {
            self.enclosed(")")?
        } else if matches!(self.cursor.peek(0), "forall" | "exists") {
            self.quantifier()?
        } else {
            self.leaf()?
        };
        for prefix in prefixes.into_iter().rev() {
            operand = Syntax::node(Form::Apply(prefix.operation), vec![operand], prefix.at)?;
        }
        Ok(operand)
    }

    /// Three negations in a row count as one, so no run of them is too deep.
    fn prefixes(&mut self) -> Vec<Prefix<'a>> {
        let mut prefixes = Vec::new();
        while let Some(prefix) = Prefix::spelt(self.cursor.peek(0)) {
            self.cursor.advance();
            prefixes.push(prefix);
            if let Some(last) = prefixes.last_chunk::<3>()
                && last.iter().all(|own| own.operation == Operation::Not)
            {
                prefixes.truncate(prefixes.len() - 2);
            }
        }
        prefixes
    }

    /// A constant, a call, or a name with its indices.
    fn leaf(&mut self) -> Parsed<'a, Syntax<'a>> {
        let at = self.cursor.peek(0);
        if self.cursor.take("true TRUE false FALSE") {
            return Syntax::node(Form::Truth(at.eq_ignore_ascii_case("true")), Vec::new(), at);
        }
        if at.starts_with(|first: char| first.is_ascii_digit()) {
            let Ok(number) = at.parse::<i64>() else {
                let problem = format!("{} has more than 63 bits", excerpt(at));
                return Err(Mistake::new(at, problem));
            };
            self.cursor.advance();
            return Syntax::node(Form::Number(number.into()), Vec::new(), at);
        }
        let name = name(self.cursor).map_err(|_| self.cursor.expected("a name or `(`"))?;
        if self.cursor.take("(") {
            return Syntax::node(Form::Call(name), self.arguments()?, at);
        }
        let named = Syntax::node(Form::Name(name), self.indices()?, at)?;
        if self.cursor.take(".") {
            return self.over_array(named);
        }
        Ok(named)
    }

    /// The rest of `name(expression, ..)`.
    fn arguments(&mut self) -> Parsed<'a, Vec<Syntax<'a>>> {
        let mut arguments = Vec::new();
        self.open()?;
        while !self.cursor.take(")") {
            if !arguments.is_empty() && !self.cursor.take(",") {
                return Err(self.cursor.expected("`,` or `)`"));
            }
            arguments.push(self.expression()?);
        }
        self.nesting -= 1;
        Ok(arguments)
    }

    /// The rest of `array.all` and its kin.
    fn over_array(&mut self, array: Syntax<'a>) -> Parsed<'a, Syntax<'a>> {
        let at = self.cursor.peek(0);
        let operation = match at {
            "all" => Operation::And,
            "any" => Operation::Or,
            "sum" => Operation::Arithmetic(Operator::Plus),
            "prod" => Operation::Arithmetic(Operator::Times),
            "min" | "max" => return Err(Mistake::new(at, format!("`.{at}` is not supported"))),
            _ => return Err(self.cursor.expected("`all`, `any`, `sum` or `prod`")),
        };
        self.cursor.advance();
        Syntax::node(Form::OverArray(operation), vec![array], at)
    }

    /// `forall name in type . expression`, which reaches as far to the right as it can.
    fn quantifier(&mut self) -> Parsed<'a, Syntax<'a>> {
        let at = self.cursor.peek(0);
        self.cursor.advance();
        let operation = if at == "forall" {
            Operation::And
        } else {
            Operation::Or
        };
        let variable = name(self.cursor)?;
        self.cursor.expect("in")?;
        self.open()?;
        let domain = self.domain()?;
        self.cursor.expect(".")?;
        let body = self.expression()?;
        self.nesting -= 1;
        Syntax::node(
            Form::Quantifier(operation, variable),
            vec![domain, body],
            at,
        )
    }

    fn domain(&mut self) -> Parsed<'a, Syntax<'a>> {
        let at = self.cursor.peek(0);
        let mut members = Vec::new();
        if self.cursor.take("Int") {
            self.cursor.expect("(")?;
            let low = self.enclosed("..")?;
            return low.with(Operation::Span, self.enclosed(")")?);
        } else if self.cursor.take("boolean") {
            members.extend([false, true].map(|truth| Syntax::leaf(Form::Truth(truth), at)));
        } else if self.cursor.take("{") {
            while members.is_empty() || self.cursor.take(",") {
                members.push(Syntax::leaf(Form::Name(name(self.cursor)?), at));
            }
            self.cursor.expect("}")?;
        } else {
            return Ok(Syntax::leaf(Form::Name(name(self.cursor)?), at));
        }
        Syntax::node(Form::Apply(Operation::In), members, at)
    }

    fn indices(&mut self) -> Parsed<'a, Vec<Syntax<'a>>> {
        let mut indices = Vec::new();
        while self.cursor.take("[") {
            indices.push(self.enclosed("]")?);
        }
        Ok(indices)
    }

    /// The rest of `left in {a, 1-3}` or `left not in {..}`.
    fn membership(&mut self, left: Syntax<'a>, is_negated: bool) -> Parsed<'a, Syntax<'a>> {
        let at = self.cursor.peek(0);
        self.cursor.take("not");
        self.cursor.expect("in")?;
        self.cursor.expect("{")?;
        let mut operands = vec![left, self.member()?];
        while self.cursor.take(",") {
            operands.push(self.member()?);
        }
        self.cursor.expect("}")?;
        let among = Syntax::node(Form::Apply(Operation::In), operands, at)?;
        if is_negated {
            Syntax::node(Form::Apply(Operation::Not), vec![among], at)
        } else {
            Ok(among)
        }
    }

    fn member(&mut self) -> Parsed<'a, Syntax<'a>> {
        let first = self.leaf()?;
        let at = self.cursor.peek(0);
        if self.cursor.take("-") {
            Syntax::node(Form::Apply(Operation::Span), vec![first, self.leaf()?], at)
        } else {
            Ok(first)
        }
    }
}
