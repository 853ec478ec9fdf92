//! Running the search for `mine`: with its progress on the terminal, and with the verdicts of its
//! answers under the semantics that the user chose.

use crate::cli::output::{self, counted};
use gr1mine::{
    Answer, Budget, Objective, Options, Outcome, Progress, Sample, Semantics, mine_with_progress,
};

/// The work that one game may take at an effort of 1, as in the search.
const GAME_WORK: f64 = 1e8;

pub fn run(sample: &Sample, options: &Options, semantics: Semantics, budget: &Budget) -> Outcome {
    let spinner = output::spinner("comparing the traces");
    let mut outcome = mine_with_progress(sample, options, budget, &mut |progress| {
        if let Some(spinner) = &spinner
            && let Some(message) = describe(progress)
        {
            spinner.set_message(message);
        }
    });
    if let Outcome::Found(best) = &mut outcome {
        let game_work = (GAME_WORK * options.effort) as u64;
        decide_again(best, semantics, budget, game_work);
    }
    outcome
}

fn describe(progress: Progress) -> Option<String> {
    match progress {
        Progress::Trying(level) => {
            let components = counted(level.template.components(), "component");
            Some(format!("depth {}, {components}", level.depth))
        }
        Progress::Bounding { literals } => Some(format!("{} in all", counted(literals, "literal"))),
        Progress::Covering { literals } => {
            Some(format!("a cover of {}", counted(literals, "literal")))
        }
        Progress::Explaining { done, all } => {
            Some(format!("rules for {done} of {all} signal values"))
        }
        _ => None,
    }
}

/// Gives `answer` and the next best their verdicts under `semantics`. The search plays strict
/// games, so its verdict stands wherever the game is the same.
fn decide_again(answer: &mut Answer, semantics: Semantics, budget: &Budget, game_work: u64) {
    let objective = Objective::new(&answer.spec, semantics);
    if !objective.is(Semantics::Strict) {
        let allowance = || budget.clone().with_work(game_work);
        answer.realizability = objective.realizability(&allowance()).ok();
        answer.blame = match answer.realizability {
            Some(verdict) => objective.blame(verdict, &allowance()).unwrap_or_default(),
            None => Vec::new(),
        };
    }
    for other in &mut answer.others {
        decide_again(other, semantics, budget, game_work);
    }
}
