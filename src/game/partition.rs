//! The safe steps as a partitioned transition relation, after Burch, Clarke and Long.
//!
//! One BDD of all safe steps, met with a set of states, makes a product far larger than either, or
//! than the result. So the conjuncts are taken in a few at a time, and each variable is quantified
//! as soon as no later conjunct reads it.

use super::bdd::{Bdd, Variable, Variables};
use super::space::Space;
use crate::budget::Stop;
use crate::logic::Connective;
use hashbrown::HashSet;
use std::collections::BTreeSet;

/// Conjuncts are merged into one stage up to this many nodes. On AMBA, 200 and 5000 both do worse.
const STAGE_NODES: usize = 1000;

/// The conjunction of some safety conjuncts, and the variables that no later stage reads.
struct Stage {
    steps: Bdd,
    quantified: Variables,
}

/// The safety conjuncts, in an order that suits the quantification of some variables.
pub(super) struct Partition<'a> {
    space: &'a Space<'a>,
    stages: Vec<Stage>,
}

impl<'a> Partition<'a> {
    /// Prepares to quantify these variables.
    pub fn new(space: &'a Space, safety: &[Bdd], quantified: &Variables) -> Result<Self, Stop> {
        // The tiny games of mining are over before a schedule would be made.
        if let Some(steps) = space.join_within(Connective::And, safety.to_vec(), STAGE_NODES)? {
            let quantified = quantified.clone();
            let stages = vec![Stage { steps, quantified }];
            return Ok(Partition { space, stages });
        }
        let variables = quantified.members().iter().copied().collect();
        let mut waiting: Vec<Part> = safety
            .iter()
            .map(|bdd| Part {
                bdd,
                support: space.support(bdd).into_iter().collect(),
            })
            .collect();
        let mut partition = Partition {
            space,
            stages: Vec::new(),
        };
        for variable in schedule(space, &variables, &waiting)? {
            let readers = waiting.extract_if(.., |part| part.support.contains(&variable));
            let steps = space.join(
                Connective::And,
                readers.map(|part| part.bdd.clone()).collect(),
            )?;
            partition.append(steps, Some(variable))?;
        }
        // These read none of the variables.
        for part in waiting {
            partition.append(part.bdd.clone(), None)?;
        }
        Ok(partition)
    }

    /// The safe ones of `steps`.
    pub fn restrict(&self, mut steps: Bdd) -> Result<Bdd, Stop> {
        for stage in &self.stages {
            steps = self.space.and(&steps, &stage.steps)?;
        }
        Ok(steps)
    }

    /// The safe ones of `steps`, with the variables quantified.
    pub fn project(&self, mut steps: Bdd) -> Result<Bdd, Stop> {
        for stage in &self.stages {
            if steps.is_false() {
                break;
            }
            steps = self
                .space
                .and_exists(&steps, &stage.steps, &stage.quantified)?;
        }
        Ok(steps)
    }

    /// Adds `steps` to the last stage if that stays small, and otherwise as a new stage.
    fn append(&mut self, steps: Bdd, quantified: Option<Variable>) -> Result<(), Stop> {
        if let Some(last) = self.stages.last_mut() {
            let merged = self.space.and(&last.steps, &steps)?;
            if steps.is_true() || self.space.size(&merged) <= STAGE_NODES {
                last.steps = merged;
                let members = last.quantified.members().iter().copied();
                last.quantified = self.space.variables(members.chain(quantified).collect());
                return Ok(());
            }
        }
        self.stages.push(Stage {
            steps,
            quantified: self.space.variables(Vec::from_iter(quantified)),
        });
        Ok(())
    }
}

/// One safety conjunct.
struct Part<'a> {
    bdd: &'a Bdd,
    /// The variables that it reads.
    support: HashSet<Variable>,
}

/// A variable that is yet to be scheduled.
struct Candidate {
    variable: Variable,
    /// The variables of the other step that its conjuncts read, and no conjunct scheduled so far.
    brings_in: HashSet<Variable>,
}

/// The order in which to quantify `variables`. Next comes the one whose conjuncts bring in the
/// fewest variables of the other step, as those stay in the product to the end.
fn schedule(
    space: &Space,
    variables: &BTreeSet<Variable>,
    parts: &[Part],
) -> Result<Vec<Variable>, Stop> {
    let mut candidates = Vec::new();
    for &variable in variables {
        let readers = parts.iter().filter(|part| part.support.contains(&variable));
        let read = readers.flat_map(|part| &part.support).copied();
        candidates.push(Candidate {
            variable,
            brings_in: read.filter(|other| !variables.contains(other)).collect(),
        });
        space.spend(parts.len())?;
    }
    let mut order = Vec::new();
    while let Some(cheapest) =
        (0..candidates.len()).min_by_key(|&place| candidates[place].brings_in.len())
    {
        let chosen = candidates.remove(cheapest);
        for candidate in &mut candidates {
            candidate
                .brings_in
                .retain(|other| !chosen.brings_in.contains(other));
        }
        order.push(chosen.variable);
        space.spend(candidates.len())?;
    }
    Ok(order)
}
