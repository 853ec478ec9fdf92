//! The oracle's own syntax of terms and rules, and their text.

use super::vocabulary::{Variable, columns};
use gr1mine::format::{ReadError, Source, json};
use gr1mine::{Kind, Side, Spec};
use std::fmt;

#[derive(Clone, Debug)]
pub enum Tree {
    Number(i128),
    Variable(Variable),
    Slice {
        word: Variable,
        high: u32,
        low: u32,
    },
    /// Whether an enumeration has this value.
    Is(Box<Tree>, &'static str),
    /// A prefix operator or a function, by its spelling.
    Unary(&'static str, Box<Tree>),
    /// An infix operator or a function, by its spelling.
    Binary(&'static str, Box<Tree>, Box<Tree>),
    Past(Box<Tree>, usize),
    Overdue(Box<Tree>, Box<Tree>, usize),
}

impl Tree {
    pub fn under(self, operator: &'static str) -> Tree {
        Tree::Unary(operator, Box::new(self))
    }

    pub fn with(self, operator: &'static str, right: Tree) -> Tree {
        Tree::Binary(operator, Box::new(self), Box::new(right))
    }

    fn operands(&self) -> Vec<&Tree> {
        match self {
            Tree::Number(_) | Tree::Variable(_) | Tree::Slice { .. } => Vec::new(),
            Tree::Is(only, _) | Tree::Unary(_, only) | Tree::Past(only, _) => vec![only],
            Tree::Binary(_, left, right) | Tree::Overdue(left, right, _) => vec![left, right],
        }
    }

    pub fn reads_next(&self) -> bool {
        matches!(self, Tree::Unary("X" | "stable", _))
            || self.operands().into_iter().any(Tree::reads_next)
    }

    /// Whether it may read a step that is any distance back.
    pub fn is_unbounded(&self) -> bool {
        matches!(
            self,
            Tree::Unary("once", _) | Tree::Binary("since" | "pending", ..)
        ) || self.operands().into_iter().any(Tree::is_unbounded)
    }

    /// How many steps it looks back, with each unbounded operator counted as one.
    pub fn reach(&self) -> usize {
        let own = match *self {
            Tree::Past(_, steps) | Tree::Overdue(_, _, steps) => steps,
            Tree::Unary("rose" | "fell" | "once", _) | Tree::Binary("since" | "pending", ..) => 1,
            _ => 0,
        };
        let of_operands = self.operands().into_iter().map(Tree::reach);
        own + of_operands.max().unwrap_or(0)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Number(number) => write!(f, "{number}"),
            Tree::Variable(variable) => f.write_str(variable.name),
            Tree::Slice { word, high, low } => write!(f, "{}[{high}:{low}]", word.name),
            Tree::Is(enumeration, value) => write!(f, "({enumeration} == {value})"),
            Tree::Unary(operator, operand) => write!(f, "{operator}({operand})"),
            Tree::Binary(function @ ("since" | "pending"), left, right) => {
                write!(f, "{function}({left}, {right})")
            }
            Tree::Binary(operator, left, right) => write!(f, "({left} {operator} {right})"),
            Tree::Past(operand, steps) => write!(f, "past({operand}, {steps})"),
            Tree::Overdue(trigger, response, steps) => {
                write!(f, "overdue({trigger}, {response}, {steps})")
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub side: Side,
    pub kind: Kind,
    pub tree: Tree,
}

/// A specification. Its rules are in the order of [`Spec::conjuncts`].
#[derive(Clone)]
pub struct Rules {
    pub variables: &'static [Variable],
    pub rules: Vec<Rule>,
}

impl Rules {
    /// The specification that the crate makes of the text.
    pub fn read(&self) -> Result<Spec, ReadError> {
        json::read(&Source::new("rules", self.to_string()))
    }

    fn parts(&self, side: Side) -> String {
        let [init, safety, justice] = Kind::ALL.map(|kind| {
            let all = self.rules.iter();
            let own = all.filter(|rule| rule.side == side && rule.kind == kind);
            Vec::from_iter(own.map(|rule| rule.tree.to_string()))
        });
        format!(r#"{{"init": {init:?}, "safety": {safety:?}, "justice": {justice:?}}}"#)
    }
}

/// As JSON.
impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            r#"{{"format": 2, "env": {:?}, "sys": {:?}, "assume": {}, "guarantee": {}}}"#,
            columns(self.variables, Side::Env),
            columns(self.variables, Side::Sys),
            self.parts(Side::Env),
            self.parts(Side::Sys)
        )
    }
}
