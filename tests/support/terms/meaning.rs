//! What terms and rules mean, from the definitions: each operator is a statement about steps.

use super::tree::{Rule, Rules, Tree};
use super::vocabulary::{SYMBOLS, Shape, Variable, signals};
use crate::support::{oracle, steps};
use gr1mine::{Ending, Kind, Side, Signals, Trace};

/// The steps of one stretch, with its loop written out until every term repeats with it.
pub struct Run {
    signals: Signals,
    steps: Vec<Vec<bool>>,
    /// 0 for a finite run.
    period: usize,
}

impl Run {
    /// Enough of `stretch` for terms of this [`Tree::reach`].
    pub fn new(variables: &[Variable], stretch: &Trace, reach: usize) -> Self {
        let mut steps = steps(stretch);
        let period = match stretch.ending() {
            Ending::Loop(start) => steps.len() - start,
            Ending::Finite => 0,
        };
        // A step of reach delays the repetition by at most a round. The last round is only there to
        // be the next step of the one before.
        for _ in 0..(reach + 2) * period {
            steps.push(steps[steps.len() - period].clone());
        }
        Run {
            signals: signals(variables),
            steps,
            period,
        }
    }

    /// The same run after some earlier steps.
    pub fn after(mut self, history: &[Vec<bool>]) -> Self {
        self.steps.splice(0..0, history.iter().cloned());
        self
    }

    /// The value at each step. One that reads the next step means nothing at the last.
    pub fn values(&self, tree: &Tree) -> Vec<i128> {
        let steps = 0..self.steps.len();
        match tree {
            Tree::Number(number) => vec![*number; steps.len()],
            Tree::Variable(variable) => self.variable(variable),
            Tree::Slice { word, high, low } => {
                let Shape::Number { lowest, .. } = word.shape else {
                    panic!("only a number has slices");
                };
                let modulus = 2_i128.pow(high - low + 1);
                let by_index = self.variable(word).into_iter().map(|value| value << lowest);
                Vec::from_iter(by_index.map(|value| (value >> low).rem_euclid(modulus)))
            }
            Tree::Is(enumeration, symbol) => {
                let sets = self.values(enumeration).into_iter();
                Vec::from_iter(sets.map(|set| i128::from(set & member(symbol) != 0)))
            }
            Tree::Unary(operator, operand) => {
                let operand = self.values(operand);
                Vec::from_iter(steps.map(|step| unary(operator, &operand, step)))
            }
            Tree::Binary(operator, left, right) => {
                let left = self.values(left);
                let right = self.values(right);
                Vec::from_iter(steps.map(|step| binary(operator, &left, &right, step)))
            }
            Tree::Past(operand, delay) => {
                let operand = self.values(operand);
                Vec::from_iter(steps.map(|step| past(&operand, step, *delay)))
            }
            Tree::Overdue(trigger, response, delay) => {
                let trigger = self.values(trigger);
                let response = self.values(response);
                Vec::from_iter(steps.map(|step| {
                    let was_asked = past(&trigger, step, *delay) == 1;
                    i128::from(was_asked && !response[step - delay..=step].contains(&1))
                }))
            }
        }
    }

    /// An enumeration is the set of the values whose signals are 1.
    fn variable(&self, variable: &Variable) -> Vec<i128> {
        let mut values = vec![0; self.steps.len()];
        for (position, name) in variable.columns().iter().enumerate() {
            let weight = match variable.shape {
                Shape::Enumeration(symbols) => member(symbols[position]),
                _ if name.ends_with("[sign]") => -(1 << position),
                _ => 1 << position,
            };
            let column = self.signals.find(name).unwrap().index();
            for (value, step) in values.iter_mut().zip(&self.steps) {
                *value += weight * i128::from(step[column]);
            }
        }
        values
    }

    /// For each step, whether `tree` may have the value `wanted`. At the last step, a part that
    /// reads the next may have either.
    fn may_be(&self, tree: &Tree, wanted: bool) -> Vec<bool> {
        match tree {
            Tree::Unary("!", operand) => self.may_be(operand, !wanted),
            Tree::Binary(connective @ ("&" | "|" | "->"), left, right) => {
                let left = self.may_be(left, wanted != (*connective == "->"));
                let pairs = left.into_iter().zip(self.may_be(right, wanted));
                if (*connective == "&") == wanted {
                    pairs.map(|(left, right)| left && right).collect()
                } else {
                    pairs.map(|(left, right)| left || right).collect()
                }
            }
            _ => {
                let values = self.values(tree).into_iter();
                let mut may = Vec::from_iter(values.map(|value| value == i128::from(wanted)));
                *may.last_mut().unwrap() |= tree.reads_next();
                may
            }
        }
    }

    /// The steps at which `rule` fails. A goal fails from the start of a round of the loop.
    pub fn failures(&self, rule: &Rule) -> Vec<usize> {
        let holds = self.may_be(&rule.tree, true);
        let judged = match rule.kind {
            Kind::Init => 0..1,
            Kind::Safety => 0..holds.len(),
            Kind::Justice => holds.len() - self.period..holds.len(),
        };
        if rule.kind == Kind::Justice && holds[judged.clone()].contains(&true) {
            return Vec::new();
        }
        judged.filter(|&step| !holds[step]).collect()
    }
}

fn member(symbol: &str) -> i128 {
    1 << SYMBOLS.iter().position(|&own| own == symbol).unwrap()
}

fn past(values: &[i128], step: usize, delay: usize) -> i128 {
    step.checked_sub(delay).map_or(0, |earlier| values[earlier])
}

fn unary(operator: &str, operand: &[i128], step: usize) -> i128 {
    let now = operand[step];
    let next = operand.get(step + 1).copied().unwrap_or(0);
    let before = past(operand, step, 1);
    match operator {
        "!" => 1 - now,
        "~" => -1 - now,
        "-" => -now,
        "X" => next,
        "stable" => i128::from(next == now),
        "onehot" => i128::from(now > 0 && now.count_ones() == 1),
        "onehot0" => i128::from(now >= 0 && now.count_ones() <= 1),
        "rose" => i128::from(now > before),
        "fell" => i128::from(now < before),
        "once" => i128::from(operand[..=step].contains(&1)),
        _ => panic!("{operator} has no meaning"),
    }
}

fn binary(operator: &str, lefts: &[i128], rights: &[i128], step: usize) -> i128 {
    let left = lefts[step];
    let right = rights[step];
    let latest = |values: &[i128]| values[..=step].iter().rposition(|&value| value == 1);
    match operator {
        "|" => left | right,
        "^" => left ^ right,
        "&" => left & right,
        "->" => i128::from(left <= right),
        "==" => i128::from(left == right),
        "!=" => i128::from(left != right),
        "<" => i128::from(left < right),
        "<=" => i128::from(left <= right),
        ">" => i128::from(left > right),
        ">=" => i128::from(left >= right),
        "<<" => left * 2_i128.pow(right as u32),
        ">>" => left.div_euclid(2_i128.pow(right as u32)),
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left.div_euclid(right),
        "%" => left.rem_euclid(right),
        "since" => i128::from(latest(rights).is_some_and(|at| !lefts[at + 1..=step].contains(&0))),
        "pending" => i128::from(latest(lefts).is_some_and(|at| !rights[at..=step].contains(&1))),
        _ => panic!("{operator} has no meaning"),
    }
}

impl Rules {
    /// `stretch`, written out far enough for `rule`.
    pub fn run(&self, rule: &Rule, stretch: &Trace) -> Run {
        Run::new(self.variables, stretch, rule.tree.reach())
    }

    /// The first step of a trace with no gaps at which `rule` fails.
    pub fn first_failure(&self, rule: &Rule, trace: &Trace) -> Option<usize> {
        let mut offset = 0;
        for stretch in oracle::stretches(trace) {
            if let Some(step) = self.run(rule, &stretch).failures(rule).first() {
                return Some(offset + step);
            }
            offset += stretch.steps();
        }
        None
    }

    /// Whether a trace with no gaps keeps all the rules of one side.
    pub fn keeps(&self, side: Side, trace: &Trace) -> bool {
        let mut own = self.rules.iter().filter(|rule| rule.side == side);
        own.all(|rule| self.first_failure(rule, trace).is_none())
    }

    /// Whether the assumptions imply the guarantees on each stretch of a trace with no gaps.
    pub fn accepts(&self, trace: &Trace) -> bool {
        oracle::stretches(trace)
            .iter()
            .all(|stretch| !self.keeps(Side::Env, stretch) || self.keeps(Side::Sys, stretch))
    }
}
