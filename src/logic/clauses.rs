//! The conjunctive normal form of a formula.
//!
//! No auxiliary variables are made, so the clauses mean exactly what the formula does. There can be
//! exponentially many, which is why the conversion may give up.

use super::{Formula, Literal};

/// Distributing `|` over `&` is given up at this many clauses. A readable rule stays far below it.
const MOST_CLAUSES: usize = 4096;

/// A disjunction of literals, in ascending order.
type Clause = Vec<Literal>;

impl Formula {
    /// Clauses whose conjunction is the formula, on finite runs too; none if there would be too
    /// many. Each is in ascending order, and none is always true or has all the literals of
    /// another.
    pub(crate) fn clauses(&self) -> Option<Vec<Clause>> {
        let clauses = match self {
            Formula::Const(true) => Vec::new(),
            Formula::Const(false) => vec![Clause::new()],
            Formula::Lit(literal) => vec![vec![*literal]],
            Formula::And(parts) => clauses_of_conjunction(parts)?,
            Formula::Or(parts) => clauses_of_disjunction(parts)?,
        };
        if clauses.len() > MOST_CLAUSES {
            return None;
        }
        Some(without_subsumed(clauses))
    }
}

fn clauses_of_conjunction(parts: &[Formula]) -> Option<Vec<Clause>> {
    let mut clauses = Vec::new();
    for part in parts {
        clauses.extend(part.clauses()?);
    }
    Some(clauses)
}

fn clauses_of_disjunction(parts: &[Formula]) -> Option<Vec<Clause>> {
    // The disjunction of no parts is `false`, which is the empty clause.
    let mut clauses = vec![Clause::new()];
    for part in parts {
        clauses = distributed(&clauses, &part.clauses()?)?;
    }
    Some(clauses)
}

/// The clauses of the disjunction of two conjunctions of clauses.
fn distributed(left: &[Clause], right: &[Clause]) -> Option<Vec<Clause>> {
    if left.len() * right.len() > MOST_CLAUSES {
        return None;
    }
    let mut clauses = Vec::new();
    for one in left {
        for other in right {
            let is_tautology = other.iter().any(|&literal| one.contains(&!literal));
            if is_tautology {
                continue;
            }
            let mut clause = [&one[..], other].concat();
            clause.sort_unstable();
            clause.dedup();
            clauses.push(clause);
        }
    }
    Some(clauses)
}

/// `clauses`, the shortest first, without those that have all the literals of an earlier one.
fn without_subsumed(mut clauses: Vec<Clause>) -> Vec<Clause> {
    clauses.sort_by_key(Vec::len);
    let mut kept: Vec<Clause> = Vec::new();
    for clause in clauses {
        let is_subsumed = kept
            .iter()
            .any(|shorter| shorter.iter().all(|literal| clause.contains(literal)));
        if !is_subsumed {
            kept.push(clause);
        }
    }
    kept
}
