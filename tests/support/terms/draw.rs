//! Random terms and rules that are well typed.

use super::tree::{Rule, Rules, Tree};
use super::vocabulary::{Shape, Variable};
use crate::support::random::{Random, seeded};
use gr1mine::{Kind, Side};
use rand::RngExt;

/// Small, so that no product of them passes 127 bits, and on both sides of the words' ranges.
const CONSTANTS: [i128; 12] = [0, 1, 2, 3, 4, 5, 7, 8, -1, -2, -5, 300];
/// Powers of two and others, as they are divided by in different ways.
const DIVISORS: [i128; 7] = [1, 2, 3, 4, 5, 7, 12];
const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];
const LONGEST_DELAY: usize = 3;

/// What a part of a rule may read.
#[derive(Clone, Copy)]
pub struct Scope {
    /// The signals of this side, and of the environment.
    pub now: Side,
    /// The same under `X`. None if there may be no `X`.
    pub next: Option<Side>,
}

impl Scope {
    /// All signals, but not the next step.
    pub const PRESENT: Scope = Scope {
        now: Side::Sys,
        next: None,
    };

    fn of(side: Side, kind: Kind) -> Self {
        Scope {
            now: if kind == Kind::Init { side } else { Side::Sys },
            next: (kind == Kind::Safety).then_some(side),
        }
    }

    fn in_history(self) -> Self {
        Scope { next: None, ..self }
    }
}

/// Draws one type of tree.
type Drawing = fn(&mut Drawer, Scope, usize) -> Tree;

pub struct Drawer {
    variables: &'static [Variable],
    /// The first choices, so that a fuzzer can steer them.
    script: std::vec::IntoIter<u8>,
    /// The choices after those.
    pub rng: Random,
}

impl Drawer {
    pub fn new(variables: &'static [Variable], seed: u64) -> Self {
        Drawer {
            variables,
            script: Vec::new().into_iter(),
            rng: seeded(seed),
        }
    }

    pub fn steered(self, script: Vec<u8>) -> Self {
        Drawer {
            script: script.into_iter(),
            ..self
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        match self.script.next() {
            Some(byte) => usize::from(byte) % bound,
            None => self.rng.random_range(0..bound),
        }
    }

    fn among<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// At least one guarantee, and up to one rule of each other side and kind. `depth` bounds how
    /// their operators nest.
    pub fn rules(&mut self, depth: usize) -> Rules {
        let mut rules = Vec::new();
        let sure_kind = self.among(&Kind::ALL);
        for side in Side::ALL {
            for kind in Kind::ALL {
                if (side == Side::Sys && kind == sure_kind) || self.below(3) == 0 {
                    let tree = self.condition(Scope::of(side, kind), depth);
                    rules.push(Rule { side, kind, tree });
                }
            }
        }
        Rules {
            variables: self.variables,
            rules,
        }
    }

    fn variable(&mut self, scope: Scope, is_wanted: fn(Shape) -> bool) -> Option<Variable> {
        let mut choices = self.variables.to_vec();
        choices.retain(|variable| variable.side <= scope.now && is_wanted(variable.shape));
        (!choices.is_empty()).then(|| self.among(&choices))
    }

    fn flag(&mut self, scope: Scope) -> Tree {
        let flag = self.variable(scope, |shape| matches!(shape, Shape::Flag));
        Tree::Variable(flag.expect("the environment has a flag"))
    }

    fn delay(&mut self) -> usize {
        1 + self.below(LONGEST_DELAY)
    }

    /// What `drawing` draws, at the next step or at an earlier one.
    fn shifted(&mut self, drawing: Drawing, scope: Scope, depth: usize) -> Tree {
        match scope.next {
            Some(now) if self.below(3) > 0 => {
                drawing(self, Scope { now, next: None }, depth).under("X")
            }
            _ => {
                let operand = drawing(self, scope.in_history(), depth);
                Tree::Past(Box::new(operand), self.delay())
            }
        }
    }

    /// One of `operators` on two operands that `drawing` draws.
    fn joined(
        &mut self,
        operators: &[&'static str],
        drawing: Drawing,
        scope: Scope,
        depth: usize,
    ) -> Tree {
        let left = drawing(self, scope, depth);
        left.with(self.among(operators), drawing(self, scope, depth))
    }

    pub fn condition(&mut self, scope: Scope, depth: usize) -> Tree {
        let Some(depth) = depth.checked_sub(1) else {
            return self.flag(scope);
        };
        let earlier = scope.in_history();
        match self.below(14) {
            0 => self.condition(scope, depth).under("!"),
            1..=3 => self.joined(&["&", "|", "|", "->", "^"], Self::condition, scope, depth),
            4..=6 => self.joined(&COMPARISONS, Self::number, scope, depth),
            7 => self.about_enumeration(scope, depth),
            8 => self.about_word(Self::number, scope, depth),
            9 => self.shifted(Self::condition, scope, depth),
            10 => {
                let operator = self.among(&["rose", "fell", "once"]);
                self.condition(earlier, depth).under(operator)
            }
            11 | 12 => self.joined(&["since", "pending"], Self::condition, earlier, depth),
            _ => {
                let trigger = self.condition(earlier, depth);
                let response = self.condition(earlier, depth);
                Tree::Overdue(Box::new(trigger), Box::new(response), self.delay())
            }
        }
    }

    /// A function that takes a number or an enumeration alike.
    fn about_word(&mut self, drawing: Drawing, scope: Scope, depth: usize) -> Tree {
        match scope.next {
            Some(now) if self.below(2) == 0 => {
                drawing(self, Scope { now, next: None }, depth).under("stable")
            }
            _ => drawing(self, scope, depth).under(self.among(&["onehot", "onehot0"])),
        }
    }

    fn about_enumeration(&mut self, scope: Scope, depth: usize) -> Tree {
        if self.variable(scope, is_enumeration).is_none() {
            return self.shifted(Self::condition, scope, depth);
        }
        match self.below(4) {
            0 => self.joined(&["==", "!="], Self::enumeration, scope, depth),
            1 => self.about_word(Self::enumeration, scope, depth),
            _ => {
                let enumeration = self.enumeration(scope, depth);
                let symbol = self.among(symbols(&enumeration));
                Tree::Is(Box::new(enumeration), symbol)
            }
        }
    }

    fn enumeration(&mut self, scope: Scope, depth: usize) -> Tree {
        if depth > 0 && self.below(2) == 0 {
            return self.shifted(Self::enumeration, scope, depth - 1);
        }
        let enumeration = self.variable(scope, is_enumeration);
        Tree::Variable(enumeration.expect("if there is one, the environment has one"))
    }

    fn number(&mut self, scope: Scope, depth: usize) -> Tree {
        let Some(depth) = depth.checked_sub(1) else {
            return self.plain_number(scope);
        };
        match self.below(11) {
            0 => self.plain_number(scope),
            1 => self.condition(scope, depth),
            2 => self.number(scope, depth).under(self.among(&["~", "-"])),
            3..=6 => self.joined(&["+", "-", "*", "&", "|", "^"], Self::number, scope, depth),
            7 => {
                let divisor = Tree::Number(self.among(&DIVISORS));
                let dividend = self.number(scope, depth);
                dividend.with(self.among(&["/", "%"]), divisor)
            }
            8 => {
                let places = self.places(scope);
                let number = self.number(scope, depth);
                number.with(self.among(&["<<", ">>"]), places)
            }
            _ => self.shifted(Self::number, scope, depth),
        }
    }

    /// A number that is small and cannot be negative.
    fn places(&mut self, scope: Scope) -> Tree {
        let is_unsigned = |shape| matches!(shape, Shape::Number { signed: false, .. });
        match self.variable(scope, is_unsigned) {
            Some(word) if self.below(2) == 0 => Tree::Variable(word),
            _ => Tree::Number(self.among(&[0, 1, 2, 5])),
        }
    }

    fn plain_number(&mut self, scope: Scope) -> Tree {
        let word = self.variable(scope, |shape| matches!(shape, Shape::Number { .. }));
        match (self.below(5), word) {
            (0, _) => Tree::Number(self.among(&CONSTANTS)),
            (_, None) => self.flag(scope),
            (1, Some(word)) => {
                // It may reach below the word and above it.
                let low = self.among(&[0, 1, 2, 3]);
                let high = low + self.among(&[0, 1, 2, 3]);
                Tree::Slice { word, high, low }
            }
            (_, Some(word)) => Tree::Variable(word),
        }
    }
}

fn is_enumeration(shape: Shape) -> bool {
    matches!(shape, Shape::Enumeration(_))
}

/// The values of an enumeration at some step.
fn symbols(enumeration: &Tree) -> &'static [&'static str] {
    match enumeration {
        Tree::Variable(Variable {
            shape: Shape::Enumeration(symbols),
            ..
        }) => symbols,
        Tree::Unary(_, operand) | Tree::Past(operand, _) => symbols(operand),
        _ => panic!("{enumeration} is no enumeration"),
    }
}
