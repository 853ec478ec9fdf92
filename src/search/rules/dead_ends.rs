//! Removes guarantees that only say not to walk into a dead end.
//!
//! If `a -> X(y)` and `b -> !X(y)` hold, then no run has `a & b`, and no run takes a step that
//! leads there. The sample supports a rule for each such step, and those are long. They follow from
//! the rest on every run that goes on.
//!
//! So the solver gets three steps. It is asked whether a rule can fail between the first and the
//! middle one, while the other rules hold and a last step can follow.
//!
//! A rule goes only if that last step is blocked by guarantees of at most its own length. So the
//! direct rules stay, and what a monitor reports comes one step later at most.

use super::rule::Rule;
use super::selectors::Selectors;
use crate::budget::{Budget, Stop};
use crate::logic::{Kind, Side, Signals};
use crate::solver::Lit;

/// The solver's three steps.
const FIRST: usize = 0;
const MIDDLE: usize = 1;
const LAST: usize = 2;

/// A safety rule, as selectors over three steps.
struct Unrolled {
    /// Its position among the rules.
    position: usize,
    /// For an invariant, true if it holds in the first step. None for a rule over two steps.
    at_first: Option<Lit>,
    /// True if it holds on the way to the middle step, or for an invariant in that step.
    into_middle: Lit,
    /// The same for the last step.
    into_last: Lit,
}

impl Unrolled {
    fn new(position: usize, rule: &Rule, selectors: &mut Selectors) -> Self {
        let formula = rule.clause.formula();
        if rule.clause.conclusion.next {
            Unrolled {
                position,
                into_middle: selectors.encode(&formula, FIRST),
                into_last: selectors.encode(&formula, MIDDLE),
                at_first: None,
            }
        } else {
            Unrolled {
                position,
                into_middle: selectors.encode(&formula, MIDDLE),
                into_last: selectors.encode(&formula, LAST),
                at_first: Some(selectors.encode(&formula, FIRST)),
            }
        }
    }

    fn is_invariant(&self) -> bool {
        self.at_first.is_some()
    }
}

/// Takes the guarantees over two steps out of `rules` that cannot fail if the run is to have one
/// more step. The longest have to come first. If this is stopped, all stay.
pub(super) fn remove(
    rules: &mut Vec<Rule>,
    signals: &Signals,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut selectors = Selectors::new(signals, LAST + 1);
    let mut unrolled = Vec::new();
    for (position, rule) in rules.iter().enumerate() {
        if rule.kind == Kind::Safety {
            unrolled.push(Unrolled::new(position, rule, &mut selectors));
        }
    }

    let mut is_kept = vec![true; rules.len()];
    for candidate in &unrolled {
        let rule = &rules[candidate.position];
        if rule.side != Side::Sys || candidate.is_invariant() {
            continue;
        }
        let mut holding = Vec::new();
        for other in &unrolled {
            if !is_kept[other.position] || other.position == candidate.position {
                continue;
            }
            holding.extend(other.at_first);
            holding.push(other.into_middle);
            let other_rule = &rules[other.position];
            if other_rule.side == Side::Sys && other_rule.size() <= rule.size() {
                holding.push(other.into_last);
            }
        }
        if selectors.refutes(holding, &[!candidate.into_middle], budget)? {
            is_kept[candidate.position] = false;
        }
    }

    // `retain` visits the rules in their order.
    let mut is_kept = is_kept.into_iter();
    rules.retain(|_| is_kept.next() == Some(true));
    Ok(())
}
