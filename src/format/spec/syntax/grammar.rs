//! Reads formulas by precedence climbing.
//!
//! A formula is operands with binary operators between them. An *operand* is a primary after any
//! number of unary operators. A *primary* is a constant, a name, or a formula in parentheses.
//!
//! Both the nesting of the text and the height of the graph are bounded, so that neither the parser
//! nor a later pass overflows the stack.

use super::language::{Grouping, Infix};
use super::lexer::NEGATING_SUFFIXES;
use super::mistake::{Mistake, Parsed};
use super::operators::{Unary, Window};
use super::parser::Parser;
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::logic::{Node, Signal, Subformula};

/// One level of the text makes at most three of the graph, as `F a` does, which is `!G !a`. The
/// outermost level is not counted as nested.
pub const MAX_HEIGHT: usize = 3 * (MAX_NESTING + 1);

/// A unary operator that waits for its operand.
struct Prefix {
    operator: Unary,
    window: Option<Window>,
}

impl<'a> Parser<'a> {
    /// The formula at hand.
    pub fn formula(&mut self) -> Parsed<'a, Subformula> {
        self.formula_from_level(0)
    }

    /// Reads another text, which has to be one formula. The names and the graph stay.
    pub fn formula_of(&mut self, text: &'a str) -> Parsed<'a, Subformula> {
        self.turn_to(text)?;
        let subformula = self.formula()?;
        self.end()?;
        Ok(subformula)
    }

    /// A formula whose operators are all at the level `loosest` or tighter.
    fn formula_from_level(&mut self, loosest: usize) -> Parsed<'a, Subformula> {
        let mut left = self.operand()?;
        while let Some(infix) = self.infix().filter(|infix| infix.level >= loosest) {
            let mut operands = vec![left, self.right_side(infix)?];
            while infix.operator.takes_many() && self.infix() == Some(infix) {
                operands.push(self.right_side(infix)?);
            }
            left = infix.operator.apply(&mut self.graph, operands);
            self.check_height(left)?;
        }
        Ok(left)
    }

    /// The binary operator at hand, if there is one.
    fn infix(&self) -> Option<Infix> {
        self.language.infix(self.peek(0))
    }

    /// Moves past the operator `infix`, and reads what it binds on its right.
    fn right_side(&mut self, infix: Infix) -> Parsed<'a, Subformula> {
        self.advance();
        match infix.grouping {
            Grouping::Left => self.formula_from_level(infix.level + 1),
            Grouping::Right => self.nested(|parser| parser.formula_from_level(infix.level)),
        }
    }

    /// Runs `read` one level of nesting deeper.
    fn nested(
        &mut self,
        read: impl FnOnce(&mut Self) -> Parsed<'a, Subformula>,
    ) -> Parsed<'a, Subformula> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.mistake(too_deep()));
        }
        let subformula = read(self)?;
        self.nesting -= 1;
        Ok(subformula)
    }

    fn check_height(&self, subformula: Subformula) -> Parsed<'a, ()> {
        if self.graph.height(subformula) > MAX_HEIGHT {
            return Err(self.mistake(too_deep()));
        }
        Ok(())
    }

    fn operand(&mut self) -> Parsed<'a, Subformula> {
        let mut prefixes = Vec::new();
        while let Some(operator) = self.language.unary(self.peek(0)) {
            self.advance();
            let window = self.window(operator)?;
            prefixes.push(Prefix { operator, window });
        }
        let mut subformula = self.primary()?;
        // Spot reads `a=1` as `a`, and `a=0` as `!a`.
        if self.language.has_shorthands && !self.take("=1") && self.take(NEGATING_SUFFIXES) {
            subformula = self.graph.not(subformula);
        }
        for Prefix { operator, window } in prefixes.into_iter().rev() {
            subformula = match window {
                Some(window) => operator.apply_within(&mut self.graph, window, subformula),
                None => operator.apply(&mut self.graph, subformula),
            };
            self.check_height(subformula)?;
        }
        Ok(subformula)
    }

    /// The steps in `X[n]`, `G[i:j]` or `F[i:j]`, if they are at hand.
    fn window(&mut self, operator: Unary) -> Parsed<'a, Option<Window>> {
        if operator == Unary::Not || !self.take("[") {
            return Ok(None);
        }
        // `X[!]` is one step.
        let first = if operator == Unary::Next && self.peek(0) == "!" {
            1
        } else {
            self.number()?
        };
        let last = if operator == Unary::Next {
            Some(first)
        } else {
            self.window_end()?
        };
        // Spot's mark for a strong next, which on infinite runs is the ordinary one.
        self.take("!");
        if last.unwrap_or(first) > MAX_NESTING {
            return Err(self.mistake(too_deep()));
        }
        if let Some(last) = last.filter(|&last| first > last) {
            return Err(self.mistake(format!("the range from {first} to {last} is empty")));
        }
        self.expect("]")?;
        Ok(Some(Window { first, last }))
    }

    /// The last step of a window. None if it is left out or is `$`.
    fn window_end(&mut self) -> Parsed<'a, Option<usize>> {
        self.expect(": .. , to")?;
        if self.take("$") || ["]", "!"].contains(&self.peek(0)) {
            Ok(None)
        } else {
            self.number().map(Some)
        }
    }

    fn primary(&mut self) -> Parsed<'a, Subformula> {
        if self.take("(") {
            let subformula = self.nested(Self::formula)?;
            self.expect(")")?;
            Ok(subformula)
        } else if let Some(value) = self.language.constant(self.peek(0)) {
            self.advance();
            Ok(self.graph.add(Node::Const(value)))
        } else {
            self.named()
        }
    }

    /// The signal that the name at hand stands for.
    fn named(&mut self) -> Parsed<'a, Subformula> {
        let at = self.peek(0);
        let mut name = self.word().map_err(|_| self.expected("a name or `(`"))?;
        if let Some(index) = self.index()? {
            name = format!("{name}[{index}]");
        }
        let signal = self.signals.get(&name).copied();
        let problem = match signal.or_else(|| self.declare_by_use(&name)) {
            Some(signal) => return Ok(self.graph.add(Node::Atom(signal))),
            None if self.peek(0) == "(" => {
                "is not declared; functions and patterns are not supported"
            }
            None => "is not declared",
        };
        Err(Mistake {
            at,
            problem: format!("{} {problem}", excerpt(&name)),
        })
    }

    /// Makes `name` a new signal, if names need no declaration.
    fn declare_by_use(&mut self, name: &str) -> Option<Signal> {
        let names = self.undeclared.as_mut()?;
        let signal = Signal::new(names.len());
        names.push(name.to_owned());
        self.signals.insert(name.to_owned(), signal);
        Some(signal)
    }

    /// A formula in the prefix form of Flie and ATLAS, such as `G(->(x0,F(x1)))`.
    pub fn prefix_formula(&mut self) -> Parsed<'a, Subformula> {
        if let Some(infix) = self.infix() {
            self.advance();
            let left = self.argument_after("(")?;
            let right = self.argument_after(",")?;
            self.expect(")")?;
            Ok(infix.operator.apply(&mut self.graph, vec![left, right]))
        } else if let Some(operator) = self.language.unary(self.peek(0)) {
            self.advance();
            let operand = self.argument_after("(")?;
            self.expect(")")?;
            Ok(operator.apply(&mut self.graph, operand))
        } else {
            self.primary()
        }
    }

    fn argument_after(&mut self, punctuation: &str) -> Parsed<'a, Subformula> {
        self.expect(punctuation)?;
        self.nested(Self::prefix_formula)
    }
}
