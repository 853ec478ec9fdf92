//! Structured samples and specifications, shared by the targets.
#![allow(dead_code, reason = "each target uses a part of this")]

use crate::support::oracle;
use crate::support::terms::{draw::Drawer, tree::Rules, vocabulary};
use arbitrary::Arbitrary;
use gr1mine::{
    Conjunct, Contract, Ending, Formula, Kind, Literal, Sample, Side, Signals, Spec, Trace,
};

/// A trace over at most 32 signals: one number a step.
#[derive(Arbitrary, Debug)]
pub struct Run {
    positive: bool,
    steps: [u32; 6],
    length: u8,
    loop_start: Option<u8>,
}

impl Run {
    fn trace(&self, width: usize) -> Trace {
        let steps = &self.steps[..=usize::from(self.length) % self.steps.len()];
        let ending = self.loop_start.map_or(Ending::Finite, |start| {
            Ending::Loop(usize::from(start) % steps.len())
        });
        let values = |step: &u32| {
            (0..width)
                .map(|bit| step >> bit & 1 == 1)
                .collect::<Vec<bool>>()
        };
        Trace::new(steps.iter().map(values), ending).expect("the steps are valid")
    }
}

/// The runs, labelled by `spec` if there is one and by their own flag if not.
pub fn sample(signals: &Signals, runs: &[Run], spec: Option<&Spec>) -> Sample {
    let mut classes = [Vec::new(), Vec::new()];
    for run in runs {
        let trace = run.trace(signals.names().len());
        let positive = spec.map_or(run.positive, |spec| {
            oracle::accepts(spec.conjuncts(), &trace)
        });
        classes[usize::from(positive)].push(trace);
    }
    let [negatives, positives] = classes;
    Sample::new(signals.clone(), positives, negatives).expect("the widths agree")
}

#[derive(Arbitrary, Debug)]
pub enum Tree {
    Literal(u8),
    And(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    Const(bool),
}

impl Tree {
    /// The formula, cut off below `height`.
    fn formula(&self, literals: &[Literal], height: usize) -> Formula {
        let both = |a: &Tree, b: &Tree| {
            vec![
                a.formula(literals, height - 1),
                b.formula(literals, height - 1),
            ]
        };
        match self {
            Tree::Const(value) => Formula::Const(*value),
            _ if literals.is_empty() => Formula::Const(true),
            Tree::Literal(pick) => Formula::Lit(literals[usize::from(*pick) % literals.len()]),
            Tree::And(a, b) if height > 0 => Formula::And(both(a, b)),
            Tree::Or(a, b) if height > 0 => Formula::Or(both(a, b)),
            _ => Formula::Lit(literals[0]),
        }
    }
}

/// A conjunct. Its side and its kind are these numbers modulo how many there are.
#[derive(Arbitrary, Debug)]
pub struct Part {
    side: u8,
    kind: u8,
    tree: Tree,
}

/// The specification of the first few `parts`, cut down to a size that the oracles can handle.
pub fn spec(signals: &Signals, contract: Contract, parts: &[Part]) -> Spec {
    const MOST_CONJUNCTS: usize = 8;
    const MOST_HEIGHT: usize = 4;
    let mut conjuncts = Vec::new();
    for part in parts.iter().take(MOST_CONJUNCTS) {
        let side = Side::ALL[usize::from(part.side) % Side::ALL.len()];
        let kind = Kind::ALL[usize::from(part.kind) % Kind::ALL.len()];
        let literals = oracle::literals(signals, contract, side, kind);
        let formula = part.tree.formula(&literals, MOST_HEIGHT);
        conjuncts.push(Conjunct {
            side,
            kind,
            formula,
        });
    }
    Spec::new(signals.clone(), conjuncts)
}

/// Rules with terms, as the choices that draw them.
#[derive(Arbitrary, Debug)]
pub struct TermRules {
    has_words: bool,
    choices: Vec<u8>,
}

impl TermRules {
    pub fn rules(&self) -> Rules {
        // Deeper products could pass the 127 bits of the oracle's integers.
        const DEPTH: usize = 4;
        let variables = if self.has_words {
            vocabulary::WIDE
        } else {
            vocabulary::TINY
        };
        let mut drawer = Drawer::new(variables, 0).steered(self.choices.clone());
        drawer.rules(DEPTH)
    }
}
