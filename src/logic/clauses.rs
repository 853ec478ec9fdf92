//! The conjunctive normal form of a formula.

use super::{Formula, Literal};

/// Distributing `|` over `&` is given up at this many clauses. A readable rule stays far below it.
const MOST_CLAUSES: usize = 4096;

impl Formula {
    /// Clauses whose conjunction is the formula, on finite runs too; none if there would be too
    /// many. Each is in ascending order, and none is always true or has all the literals of
    /// another.
    pub(crate) fn clauses(&self) -> Option<Vec<Vec<Literal>>> {
        let mut clauses = match self {
            Formula::Const(true) => Vec::new(),
            Formula::Const(false) => vec![Vec::new()],
            Formula::Lit(literal) => vec![vec![*literal]],
            Formula::And(parts) => parts
                .iter()
                .map(Formula::clauses)
                .collect::<Option<Vec<_>>>()?
                .concat(),
            Formula::Or(parts) => parts.iter().try_fold(vec![Vec::new()], |clauses, part| {
                distributed(&clauses, &part.clauses()?)
            })?,
        };
        if clauses.len() > MOST_CLAUSES {
            return None;
        }
        clauses.sort_by_key(Vec::len);
        let mut kept: Vec<Vec<Literal>> = Vec::new();
        for clause in clauses {
            if !kept
                .iter()
                .any(|shorter| shorter.iter().all(|literal| clause.contains(literal)))
            {
                kept.push(clause);
            }
        }
        Some(kept)
    }
}

/// The clauses of the disjunction of two conjunctions of clauses.
fn distributed(left: &[Vec<Literal>], right: &[Vec<Literal>]) -> Option<Vec<Vec<Literal>>> {
    if left.len() * right.len() > MOST_CLAUSES {
        return None;
    }
    let mut clauses = Vec::new();
    for one in left {
        for other in right
            .iter()
            .filter(|other| !other.iter().any(|&literal| one.contains(&!literal)))
        {
            let mut clause = [&one[..], other].concat();
            clause.sort_unstable();
            clause.dedup();
            clauses.push(clause);
        }
    }
    Some(clauses)
}
