//! The rules of an LTL formula that need not have GR(1) shape. They have no premise and govern no
//! signal, so only those that are to blame for a misclassified run get a diagram.

use super::reads::Reads;
use super::rule::{Diagram, Effect, Failure, Place, Rule, Showing};
use super::window::{Spot, Windows};
use crate::format::spec::heading::Heading;
use crate::logic::{Connective, Ltl, Node, Side, Subformula};
use crate::trace::{BrokenRule, Sample, TraceId, check_ltl};

/// A formula is cut after about this many bytes. Its graph shares subformulas, so the whole text
/// may be exponentially long.
const LONGEST_FORMULA: usize = 1000;

impl Rule {
    /// The assumptions and then the guarantees of `ltl`, judged on `sample`. Fails as [`check_ltl`]
    /// does.
    ///
    /// # Panics
    /// If the two do not have the same plain signals.
    pub fn of_ltl(ltl: &Ltl, sample: &Sample) -> Result<Vec<Rule>, TraceId> {
        let mut rules = Vec::new();
        for side in Side::ALL {
            for own in ltl.rules_of(side) {
                let mut formula = String::new();
                spell(ltl, own.subformula, &mut formula);
                let mut rule = Rule::new(side, Heading::default(), formula);
                rule.evidence = own
                    .line
                    .map_or(String::new(), |line| format!("line {line}"));
                rules.push(rule);
            }
        }
        let assumptions = ltl.rules_of(Side::Env).count();
        let windows = Windows::new(sample);
        for (run, broken_rules) in check_ltl(ltl, sample)? {
            for broken in broken_rules {
                let rule = match broken.side {
                    Side::Env => &mut rules[broken.position],
                    Side::Sys => &mut rules[assumptions + broken.position],
                };
                let position = broken.step;
                let place = Place::at(Spot { run, position }, sample);
                if rule.diagram.is_none() {
                    rule.diagram = Some(diagram(&broken, place.clone(), ltl, &windows));
                }
                rule.add_fault(place);
            }
        }
        Ok(rules)
    }

    /// Of the stretches of one run that break the rule, only the first counts.
    fn add_fault(&mut self, place: Place) {
        let last_run = self.failures.last().map(|last| last.place.spot.run);
        if last_run != Some(place.spot.run) {
            let effect = Effect::Fault;
            self.failures.push(Failure { effect, place });
        }
    }
}

fn diagram(broken: &BrokenRule, place: Place, ltl: &Ltl, windows: &Windows) -> Diagram {
    let mut reads = Reads::default();
    for (literal, later) in broken.reads(ltl) {
        let offset = later as isize;
        reads.add(&ltl.signals().expression(literal.signal), offset..=offset);
    }
    Diagram {
        window: windows.around(place.spot, &reads, &Heading::default()),
        remembers: reads.remembers,
        shows: Showing::Failure(Effect::Fault),
        place,
    }
}

/// Appends `subformula` to `text`.
fn spell(ltl: &Ltl, subformula: Subformula, text: &mut String) {
    if text.len() > LONGEST_FORMULA {
        if !text.ends_with('…') {
            text.push('…');
        }
        return;
    }
    match *ltl.graph.node(subformula) {
        Node::Const(value) => *text += &value.to_string(),
        Node::Atom(signal) => *text += &ltl.signals().expression(signal).operand_text(),
        Node::Not(inner) => match eventual_goal(ltl, inner) {
            Some(goal) => spell_prefix(ltl, "F ", goal, text),
            None => spell_prefix(ltl, "!", inner, text),
        },
        Node::Next(inner) => spell_prefix(ltl, "X ", inner, text),
        Node::Always(inner) => spell_prefix(ltl, "G ", inner, text),
        Node::Join(connective, ref parts) if parts.is_empty() => {
            *text += &connective.neutral().to_string();
        }
        Node::Join(Connective::And, ref parts) => spell_infix(ltl, " & ", parts, text),
        Node::Join(Connective::Or, ref parts) => spell_infix(ltl, " | ", parts, text),
        Node::Implies(premise, conclusion) => {
            spell_infix(ltl, " -> ", &[premise, conclusion], text)
        }
        Node::Iff(left, right) => spell_infix(ltl, " <-> ", &[left, right], text),
        Node::Until { hold, goal, weak } => {
            spell_infix(ltl, if weak { " W " } else { " U " }, &[hold, goal], text);
        }
    }
}

/// The graph has `F goal` as `!G !goal`. This finds the goal, given what the first `!` negates.
fn eventual_goal(ltl: &Ltl, negated: Subformula) -> Option<Subformula> {
    let Node::Always(inner) = *ltl.graph.node(negated) else {
        return None;
    };
    match *ltl.graph.node(inner) {
        Node::Not(goal) => Some(goal),
        _ => None,
    }
}

fn spell_prefix(ltl: &Ltl, operator: &str, operand: Subformula, text: &mut String) {
    *text += operator;
    spell_operand(ltl, operand, text);
}

fn spell_infix(ltl: &Ltl, operator: &str, operands: &[Subformula], text: &mut String) {
    for (position, &operand) in operands.iter().enumerate() {
        if text.ends_with('…') {
            return;
        }
        if position > 0 {
            *text += operator;
        }
        spell_operand(ltl, operand, text);
    }
}

fn spell_operand(ltl: &Ltl, operand: Subformula, text: &mut String) {
    if ltl.graph.node(operand).children().len() < 2 {
        return spell(ltl, operand, text);
    }
    text.push('(');
    spell(ltl, operand, text);
    if !text.ends_with('…') {
        text.push(')');
    }
}
