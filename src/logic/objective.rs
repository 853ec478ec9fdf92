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
use super::{Conjunct, Formula, Kind, Obligation, Side, Signals, Spec};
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
        let select = |side: Side, kinds: &[Kind]| -> Vec<Conjunct> {
            let conjuncts = spec.conjuncts().iter();
            conjuncts
                .filter(|conjunct| conjunct.side == side && kinds.contains(&conjunct.kind))
                .cloned()
                .collect()
        };
        let assumptions = select(Side::Env, &Kind::ALL);
        let obligations = match semantics {
            Semantics::Implication => {
                vec![Obligation::new(assumptions, select(Side::Sys, &Kind::ALL))]
            }
            Semantics::Strict => vec![
                Obligation::new(
                    select(Side::Env, &[Kind::Init]),
                    select(Side::Sys, &[Kind::Init]),
                ),
                Obligation {
                    assumptions: select(Side::Env, &[Kind::Init]),
                    guarantees: select(Side::Sys, &[Kind::Safety]),
                    as_long_as: Some(Formula::and(
                        spec.formulas(Side::Env, Kind::Safety).cloned(),
                    )),
                },
                Obligation::new(assumptions, select(Side::Sys, &[Kind::Justice])),
            ],
        };
        Objective {
            spec: spec.clone(),
            obligations,
            made_as: Some(semantics),
        }
    }

    /// The conjunction of `obligations`, if their justice assumptions let it be one GR(1) game:
    /// those of any two are one within the other, and all goals stand under the largest set.
    pub(crate) fn of_obligations(signals: Signals, obligations: Vec<Obligation>) -> Option<Self> {
        let mut binding: Vec<&Obligation> = obligations
            .iter()
            .filter(|own| !own.guarantees.is_empty())
            .collect();
        binding.sort_by_cached_key(|obligation| obligation.fairness().len());
        let is_nested = binding
            .windows(2)
            .all(|pair| pair[0].fairness().is_subset(&pair[1].fairness()));
        let most = binding
            .last()
            .map_or(0, |obligation| obligation.fairness().len());
        let are_goals_innermost = binding
            .iter()
            .all(|own| !own.has_goals() || own.fairness().len() == most);
        (is_nested && are_goals_innermost).then(|| Objective::pooled(signals, obligations))
    }

    fn pooled(signals: Signals, obligations: Vec<Obligation>) -> Self {
        let mut seen = HashSet::new();
        let all = obligations
            .iter()
            .flat_map(|obligation| obligation.assumptions.iter().chain(&obligation.guarantees));
        let conjuncts = all
            .filter(|&conjunct| seen.insert(conjunct))
            .cloned()
            .collect();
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
        match semantics {
            _ if self.made_as == Some(semantics) => true,
            Semantics::Strict => {
                distinct(reduce(self.spec.signals(), &self.obligations).conjuncts())
                    == distinct(self.spec.conjuncts())
            }
            Semantics::Implication => {
                let all = self.assumptions();
                let mut binding = self
                    .obligations
                    .iter()
                    .filter(|obligation| !obligation.guarantees.is_empty());
                binding.all(|own| !own.is_strict() && distinct(&own.assumptions) == distinct(&all))
            }
        }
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

    pub(crate) fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    fn assumptions(&self) -> Vec<Conjunct> {
        self.spec
            .conjuncts()
            .iter()
            .filter(|conjunct| conjunct.side == Side::Env)
            .cloned()
            .collect()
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
        Objective::pooled(self.spec.signals().clone(), obligations)
    }

    /// The objective with `GF false` in place of its goals. The system wins it only by making the
    /// environment break an assumption.
    pub(crate) fn hopeless(&self) -> Objective {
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
        Objective::pooled(self.spec.signals().clone(), obligations)
    }
}

fn distinct(conjuncts: &[Conjunct]) -> HashSet<&Conjunct> {
    conjuncts.iter().collect()
}
