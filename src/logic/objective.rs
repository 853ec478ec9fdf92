//! What a controller has to achieve.
//!
//! A [`Spec`] only lists conjuncts. Which assumptions excuse which guarantees, and from when on, is
//! up to the language that holds them. An [`Objective`] says that too, as a conjunction of
//! obligations:
//!
//! | language | obligations |
//! |---|---|
//! | LTL | all assumptions -> all guarantees |
//! | slugs, Spectra, strict TLSF | assumed init -> guaranteed init; assumed init -> (guaranteed safety W !assumed safety); all assumptions -> goals |
//! | standard TLSF | INITIALLY -> PRESET; all assumptions -> (G ASSERT & GUARANTEE) |

use super::reduction::reduce;
use super::{Conjunct, Formula, Kind, Lowering, Obligation, Side, Signals, Spec};
use std::collections::HashSet;
use std::fmt;

/// How the assumptions of a specification excuse its guarantees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// The system may not break its safety before the environment has broken its own.
    #[default]
    Strict,
    /// A broken assumption excuses the guarantees, also those that were broken before it.
    Implication,
}

impl fmt::Display for Semantics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Semantics::Strict => "strict",
            Semantics::Implication => "implication",
        })
    }
}

/// A specification together with its semantics: the formula that every play of a controller has to
/// satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objective {
    spec: Spec,
    /// An obligation comes before those that add assumptions to its own.
    obligations: Vec<Obligation>,
    /// The semantics under which it was made from `spec`, if it was not read from a formula.
    made_as: Option<Semantics>,
}

impl Objective {
    /// `spec` under `semantics`.
    pub fn new(spec: &Spec, semantics: Semantics) -> Self {
        let obligations = match semantics {
            Semantics::Strict => strict_obligations(spec),
            Semantics::Implication => vec![Obligation::new(
                select(spec, Side::Env, &Kind::ALL),
                select(spec, Side::Sys, &Kind::ALL),
            )],
        };
        Objective {
            spec: spec.clone(),
            obligations,
            made_as: Some(semantics),
        }
    }

    /// The conjunction of `obligations`, if their justice assumptions let it be one GR(1) game.
    pub(crate) fn of_obligations(signals: Signals, obligations: Vec<Obligation>) -> Option<Self> {
        fit_one_game(&obligations).then(|| Objective::conjoining(signals, obligations))
    }

    /// The conjunction of `obligations`. Its specification lists each of their conjuncts once.
    fn conjoining(signals: Signals, obligations: Vec<Obligation>) -> Self {
        let mut seen = HashSet::new();
        let mut conjuncts = Vec::new();
        for obligation in &obligations {
            for conjunct in obligation.assumptions.iter().chain(&obligation.guarantees) {
                if seen.insert(conjunct) {
                    conjuncts.push(conjunct.clone());
                }
            }
        }
        Objective {
            spec: Spec::new(signals, conjuncts),
            obligations,
            made_as: None,
        }
    }

    /// Its assumptions and guarantees, without saying which excuse which.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Whether its form shows that it means the same as its [`Objective::spec`] under `semantics`.
    /// Both semantics may fit, or neither.
    pub fn is(&self, semantics: Semantics) -> bool {
        if self.made_as == Some(semantics) {
            return true;
        }
        match semantics {
            Semantics::Strict => self.reduces_to_its_spec(),
            Semantics::Implication => self.is_one_implication(),
        }
    }

    /// Whether the reduction to a strict game gives back the conjuncts of the specification.
    fn reduces_to_its_spec(&self) -> bool {
        let game = reduce(self.spec.signals(), &self.obligations);
        as_set(game.conjuncts()) == as_set(self.spec.conjuncts())
    }

    /// Whether every guarantee stands under all the assumptions, and none can lapse.
    fn is_one_implication(&self) -> bool {
        let assumptions = self.assumptions();
        let all = as_set(&assumptions);
        self.obligations
            .iter()
            .filter(|obligation| obligation.has_guarantees())
            .all(|obligation| !obligation.can_lapse() && as_set(&obligation.assumptions) == all)
    }

    /// A specification whose strict game has the same winning plays. Its signals are these, and
    /// then any auxiliary outputs that it needs, each a function of the play so far.
    pub fn strict_game(&self) -> Spec {
        if self.is(Semantics::Strict) {
            self.spec.clone()
        } else {
            reduce(self.spec.signals(), &self.obligations)
        }
    }

    /// The same objective with no terms, over the signals of [`Spec::without_terms`]. The
    /// auxiliary outputs have to be right whatever the environment does.
    pub fn without_terms(&self) -> Objective {
        if !self.spec.signals().has_terms() {
            return self.clone();
        }
        if self.made_as == Some(Semantics::Strict) {
            return Objective::new(&self.spec.without_terms(), Semantics::Strict);
        }
        let mut lowering = Lowering::new(self.spec.signals());
        let mut obligations = Vec::new();
        for obligation in &self.obligations {
            let condition = obligation.as_long_as.as_ref();
            obligations.push(Obligation {
                assumptions: lowering.conjuncts(&obligation.assumptions),
                guarantees: lowering.conjuncts(&obligation.guarantees),
                as_long_as: condition.map(|formula| lowering.formula(Kind::Safety, formula)),
            });
        }
        let auxiliaries = lowering.finish();
        if !auxiliaries.definitions.is_empty() {
            obligations.insert(0, Obligation::new(Vec::new(), auxiliaries.definitions));
        }
        Objective::conjoining(auxiliaries.signals, obligations)
    }

    pub(crate) fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    fn assumptions(&self) -> Vec<Conjunct> {
        select(&self.spec, Side::Env, &Kind::ALL)
    }

    /// The objective with only the conjuncts of its specification at these positions.
    pub(crate) fn restricted(&self, positions: &[usize]) -> Objective {
        let kept: HashSet<&Conjunct> = positions
            .iter()
            .map(|&position| &self.spec.conjuncts()[position])
            .collect();
        let mut obligations = self.obligations.clone();
        for obligation in &mut obligations {
            obligation
                .assumptions
                .retain(|assumption| kept.contains(assumption));
            obligation
                .guarantees
                .retain(|guarantee| kept.contains(guarantee));
        }
        Objective::conjoining(self.spec.signals().clone(), obligations)
    }

    /// The objective with `GF false` in place of its goals. The system wins it only by making the
    /// environment break an assumption.
    pub(crate) fn with_false_goal(&self) -> Objective {
        let mut obligations = self.obligations.clone();
        for obligation in &mut obligations {
            obligation
                .guarantees
                .retain(|guarantee| guarantee.kind != Kind::Justice);
        }
        let never = Conjunct {
            side: Side::Sys,
            kind: Kind::Justice,
            formula: Formula::Const(false),
        };
        obligations.push(Obligation::new(self.assumptions(), vec![never]));
        Objective::conjoining(self.spec.signals().clone(), obligations)
    }
}

/// The three obligations of the strict semantics, as in the table at the top of this file.
fn strict_obligations(spec: &Spec) -> Vec<Obligation> {
    let assumed_init = select(spec, Side::Env, &[Kind::Init]);
    let assumed_safety = Formula::and(spec.formulas(Side::Env, Kind::Safety).cloned());
    let init = Obligation::new(assumed_init.clone(), select(spec, Side::Sys, &[Kind::Init]));
    let safety = Obligation {
        assumptions: assumed_init,
        guarantees: select(spec, Side::Sys, &[Kind::Safety]),
        as_long_as: Some(assumed_safety),
    };
    let goals = Obligation::new(
        select(spec, Side::Env, &Kind::ALL),
        select(spec, Side::Sys, &[Kind::Justice]),
    );
    vec![init, safety, goals]
}

/// Whether the justice assumptions of `obligations` are nested, so that of any two sets one lies
/// within the other, and all goals stand under the largest set. A GR(1) game has only one set.
fn fit_one_game(obligations: &[Obligation]) -> bool {
    let mut binding: Vec<&Obligation> = obligations
        .iter()
        .filter(|obligation| obligation.has_guarantees())
        .collect();
    binding.sort_by_cached_key(|obligation| obligation.justice_assumptions().len());
    let Some(innermost) = binding.last() else {
        return true;
    };
    let are_nested = binding.windows(2).all(|pair| {
        let outer = pair[0].justice_assumptions();
        let inner = pair[1].justice_assumptions();
        outer.is_subset(&inner)
    });
    let largest = innermost.justice_assumptions().len();
    let are_goals_innermost = binding
        .iter()
        .filter(|obligation| obligation.has_goals())
        .all(|obligation| obligation.justice_assumptions().len() == largest);
    are_nested && are_goals_innermost
}

/// The conjuncts of `spec` that are on `side` and of one of these kinds.
fn select(spec: &Spec, side: Side, kinds: &[Kind]) -> Vec<Conjunct> {
    spec.conjuncts()
        .iter()
        .filter(|conjunct| conjunct.side == side && kinds.contains(&conjunct.kind))
        .cloned()
        .collect()
}

fn as_set(conjuncts: &[Conjunct]) -> HashSet<&Conjunct> {
    conjuncts.iter().collect()
}
