//! The cover: any number of short conjuncts on both sides, with as few literals in all as local
//! search can find.
//!
//! Guarantees have to reject every negative, and assumptions have to *excuse*, that is, fail on,
//! every positive that breaks a guarantee. A conjunct *covers* the traces on which it fails, and a
//! *cover* is a set of conjuncts that does both jobs, but for the errors that are tolerated. The
//! two sides trade: a guarantee may fail on a positive at the price of an assumption that excuses
//! it, and an assumption may go if the guarantees that needed it are replaced.
//!
//! The method is large-neighbourhood search. A pool of candidates is filled by the rule miner and
//! by listing short clauses, and a first cover is built from it greedily. Each round then takes a
//! few conjuncts out of the cover, repairs it greedily from the pool, and accepts the result as
//! simulated annealing does. Beam search adds to the pool as the repair needs it. The rounds pay no
//! regard to the game, which is first played on the cheapest cover that they find.
//!
//! Candidates are looked for with three sets of traces. A candidate should hold on the *kept* ones,
//! has to fail on a *seed*, and is the better the more *targets* it fails on. A clause that holds
//! on all kept traces is *valid*.
//!
//! Among millions of clauses many hold by chance, and the smallest cover would be made of those. So
//! a candidate costs its literals, and a [charge](super::chance::charge) for the evidence that it
//! lacks.
//!
//! Each file uses only those below it:
//!
//! | module | job |
//! |---|---|
//! | [`realizable`] | goes on from a bad verdict, or when more answers are wanted |
//! | [`neighbourhood`] | the rounds of the large-neighbourhood search |
//! | [`initial`] | the first cover |
//! | [`repair`], [`prune`] | complete a partial cover greedily, and drop what it does not need |
//! | [`state`] | what all of these share |
//! | [`merge`] | joins the clauses of an answer that differ in one literal |
//! | [`exclusions`] | the covers that games have ruled out |
//! | [`pool`] | the candidates met so far |
//! | [`beam_clauses`], [`beam_cubes`], [`beam`] | find candidates by beam search |
//! | [`enumerate`] | lists all short clauses that have promising evidence |
//! | [`anchors`] | which candidates their own side can make true |
//! | [`screen`] | estimates which candidates are no accident |
//! | [`matrix`] | the packed bits on which candidates are found |

mod anchors;
mod beam;
mod beam_clauses;
mod beam_cubes;
mod enumerate;
mod exclusions;
mod initial;
mod matrix;
mod merge;
mod neighbourhood;
mod pool;
mod prune;
mod realizable;
mod repair;
mod screen;
mod state;

use super::budgets::{Allowance, Budgets};
use super::ranking::best_answers::BestAnswers;
use super::separable::Separable;
use super::{Options, Progress};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use state::CoverSearch;

/// The work of looking for a realizable cover, or for further ones.
const WORK_TO_REALIZE: u64 = 40_000_000;

/// Offers the best covers that it finds to `best`. Fails with what cut the search short, unless
/// that is its own work budget. The first cover is exempt from that, so only the caller's limits
/// can leave a separable sample without one.
pub(super) fn search<'p>(
    problem: &'p Problem<'p>,
    separable: &Separable,
    options: &Options,
    best: &mut BestAnswers<'p>,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<(), Stop> {
    let mut search = CoverSearch::new(problem, separable, options, best, budget, progress)?;
    let mut smallest = search
        .initial_cover(budget)?
        .expect("with no exclusions, a separable sample has a cover");

    let work = Allowance::of(problem.sample).shrink;
    let share = options.share(budget, work);
    let mut ended = search.drop_unsupported_assumptions(&mut smallest, &share);
    if matches!(ended, Ok(()) | Err(Stop::Work)) {
        ended = search.shrink(&mut smallest, &options.share(budget, work));
    }
    let answer = search
        .best
        .judge
        .finish(&search.conjuncts(&smallest), budget);
    search.offer(answer, budget);

    if !search.best.is_settled() {
        let budgets = Budgets {
            caller: budget,
            share: options.share(budget, WORK_TO_REALIZE),
        };
        let realized = search.find_realizable(&smallest, &budgets);
        if matches!(ended, Ok(()) | Err(Stop::Work)) {
            ended = realized;
        }
    }
    match ended {
        // Running out of work counts only if the caller's has run out too.
        Err(Stop::Work) => budget.affords(0),
        _ => ended,
    }
}
