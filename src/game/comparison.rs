//! Two specifications compared rule by rule: which conjuncts of each follow from the other.
//!
//! The conjuncts of both go into one game, the reference's first, so that all premises and claims
//! are BDDs over the same variables.

use super::codes::{Codes, held_on_runs};
use super::pair::Pair;
use super::premise::Premise;
use super::symbolic::Game;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Side, Signals, Spec};

/// Which conjuncts of a reference A and of another specification B follow from the other one, on
/// infinite runs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleComparison {
    /// One verdict for each of A's [`Spec::conjuncts`].
    pub a: Vec<RuleVerdict>,
    /// One verdict for each of B's.
    pub b: Vec<RuleVerdict>,
    /// Whether any run keeps all of A. If none does, every conjunct of B follows.
    pub a_has_run: bool,
    /// Whether any run keeps all of B. If none does, every conjunct of A follows.
    pub b_has_run: bool,
    /// Whether any run keeps A's assumptions and all of B. If none does, every guarantee of A
    /// follows.
    pub b_has_assumed_run: bool,
    /// Whether any run keeps A's assumptions and B's true guarantees. If none does, every guarantee
    /// of A is recovered.
    pub true_rules_have_run: bool,
}

/// What a [`RuleComparison`] says of one conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleVerdict {
    /// Whether it holds on every run that keeps its premise.
    ///
    /// | conjunct | premise |
    /// |---|---|
    /// | of B, which is then called *true* | all of A |
    /// | a guarantee of A | A's assumptions and all of B |
    /// | an assumption of A | all of B |
    pub follows: bool,
    /// For a guarantee of A, whether it holds on every run that keeps A's assumptions and B's true
    /// guarantees.
    pub recovered: Option<bool>,
}

/// Decides which conjuncts of the reference `a` and of `b` follow from the other specification, on
/// infinite runs. Signals are matched by name, and one that a specification lacks is free in it.
///
/// A term reads a word with all the bits or values that either specification gives it. If their
/// signals have no [union](crate::Signals::union), it reads only those of its own specification.
pub fn compare_rules(a: &Spec, b: &Spec, budget: &Budget) -> Result<RuleComparison, Stop> {
    let Pair { signals, conjuncts } = Pair::new(a, b);
    let codes = shared_codes(&signals, &conjuncts, a, b);
    let game = Game::with_codes(&signals, &conjuncts, &codes, budget)?;
    let positions = game.positions();
    let (of_a, rest) = positions.split_at(a.conjuncts().len());
    let (of_b, definitions) = rest.split_at(b.conjuncts().len());
    // A specification lists its assumptions first.
    let assumption_count = of_a.partition_point(|&position| conjuncts[position].side == Side::Env);
    let (assumptions, guarantees) = of_a.split_at(assumption_count);

    let from_a = Consequences::of(&game, &[of_a, definitions], of_b)?;
    let mut true_guarantees = Vec::new();
    for (&position, &is_true) in of_b.iter().zip(&from_a.follows) {
        if is_true && conjuncts[position].side == Side::Sys {
            true_guarantees.push(position);
        }
    }
    let from_b = Consequences::of(&game, &[of_b, definitions], assumptions)?;
    let from_assumed_b = Consequences::of(&game, &[assumptions, of_b, definitions], guarantees)?;
    let from_true_rules = Consequences::of(
        &game,
        &[assumptions, &true_guarantees, definitions],
        guarantees,
    )?;

    let mut verdicts_of_a = from_b.verdicts();
    for (&follows, &recovered) in from_assumed_b.follows.iter().zip(&from_true_rules.follows) {
        verdicts_of_a.push(RuleVerdict {
            follows,
            recovered: Some(recovered),
        });
    }
    Ok(RuleComparison {
        a: verdicts_of_a,
        b: from_a.verdicts(),
        a_has_run: from_a.has_run,
        b_has_run: from_b.has_run,
        b_has_assumed_run: from_assumed_b.has_run,
        true_rules_have_run: from_true_rules.has_run,
    })
}

/// The codes of the enumerations that every premise of the comparison holds to one value. The
/// `conjuncts` start with those of `a` and `b`.
fn shared_codes(signals: &Signals, conjuncts: &[Conjunct], a: &Spec, b: &Spec) -> Codes {
    let (of_a, rest) = conjuncts.split_at(a.conjuncts().len());
    let of_b = &rest[..b.conjuncts().len()];
    let assumed_by_a = held_on_runs(signals, of_a.iter().filter(|own| own.side == Side::Env));
    let guaranteed_by_b = held_on_runs(signals, of_b.iter().filter(|own| own.side == Side::Sys));
    let in_both = &held_on_runs(signals, of_a.iter()) & &held_on_runs(signals, of_b.iter());
    Codes::of(signals, &(&in_both & &(&assumed_by_a | &guaranteed_by_b)))
}

/// What one premise says of some claims. It outlives the BDDs, so only one premise takes memory at
/// a time.
struct Consequences {
    has_run: bool,
    /// By claim.
    follows: Vec<bool>,
}

impl Consequences {
    /// The parts of the premise and the claims are positions of conjuncts in `game`.
    fn of(game: &Game, premise: &[&[usize]], claims: &[usize]) -> Result<Self, Stop> {
        let premise = Premise::new(game, &premise.concat())?;
        let follows = claims
            .iter()
            .map(|&claim| premise.implies(claim))
            .collect::<Result<_, _>>()?;
        Ok(Consequences {
            has_run: premise.has_run(),
            follows,
        })
    }

    fn verdicts(&self) -> Vec<RuleVerdict> {
        self.follows
            .iter()
            .map(|&follows| RuleVerdict {
                follows,
                recovered: None,
            })
            .collect()
    }
}
