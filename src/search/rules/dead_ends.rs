//! Removes guarantees that only say not to walk into a dead end.
//!
//! If `a -> X(y)` and `b -> !X(y)` hold, then no run has `a & b`, and no run takes a step that
//! leads there. The sample supports a rule for each such step, and those are long. They follow from
//! the rest on every run that goes on.
//!
//! A rule goes only if the step after it is blocked by guarantees that are no longer. So the direct
//! rules stay, and what a monitor reports comes one step later at most.

use super::reduce::Rule;
use super::selectors::Selectors;
use crate::budget::{Budget, Stop};
use crate::logic::{Kind, Side};
use crate::solver::Lit;

/// A safety rule, as selectors over three steps.
struct Unrolled {
    /// Its position among the rules.
    position: usize,
    /// True if it holds on the way to the middle step, or in that step.
    arriving: Lit,
    /// The same for the last step.
    leaving: Lit,
    /// For an invariant, true if it holds in the first step.
    before: Option<Lit>,
}

/// Takes the guarantees over two steps out of `rules` that cannot fail if the run is to have one
/// more step. The longest have to come first.
pub(super) fn remove(rules: &mut Vec<Rule>, signals: usize, budget: &Budget) -> Result<(), Stop> {
    let mut selectors = Selectors::new(signals, 3);
    let mut unroll = |(position, rule): (usize, &Rule)| {
        let formula = rule.clause.formula();
        let is_invariant = !rule.clause.conclusion.next;
        let first = usize::from(is_invariant);
        Unrolled {
            position,
            arriving: selectors.of(&formula, first),
            leaving: selectors.of(&formula, first + 1),
            before: is_invariant.then(|| selectors.of(&formula, 0)),
        }
    };
    let unrolled: Vec<Unrolled> = rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| rule.kind == Kind::Safety)
        .map(&mut unroll)
        .collect();

    let mut is_kept = vec![true; rules.len()];
    for candidate in unrolled
        .iter()
        .filter(|own| rules[own.position].side == Side::Sys && own.before.is_none())
    {
        let mut holding = Vec::new();
        for other in unrolled
            .iter()
            .filter(|other| is_kept[other.position] && other.position != candidate.position)
        {
            let rule = &rules[other.position];
            holding.extend(other.before.into_iter().chain([other.arriving]));
            if rule.side == Side::Sys && rule.size() <= rules[candidate.position].size() {
                holding.push(other.leaving);
            }
        }
        is_kept[candidate.position] = !selectors.refute(holding, &[!candidate.arriving], budget)?;
    }
    let mut is_kept = is_kept.into_iter();
    rules.retain(|_| is_kept.next() == Some(true));
    Ok(())
}
