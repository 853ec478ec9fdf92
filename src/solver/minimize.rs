//! Making a learnt clause shorter, in two steps.
//!
//! First the literals that the others imply are dropped. Then all literals of one level are
//! replaced by a single one that implies them, where that needs nothing from lower levels that the
//! clause does not already imply. Neither step changes which levels the clause spans.

use super::analyze::{Analysis, Graph, Mark};
use super::map::Map;
use super::trail::Reason;
use super::{Lit, Solver};

/// The search for an implication gives up at this depth, which bounds the stack.
const MAX_DEPTH: u32 = 200;

impl Solver {
    /// Shortens the first-UIP `clause` and returns its glue. The rest follow the asserting literal
    /// by falling level.
    pub(super) fn minimize(&mut self, clause: &mut Vec<Lit>) -> u32 {
        let Solver {
            trail,
            arena,
            groups,
            analysis,
            listed,
            ..
        } = self;
        let graph = Graph {
            trail,
            arena,
            groups,
        };
        let glue = analysis.glue(&clause[1..], trail);
        let mut rest = std::mem::take(&mut analysis.rest);
        rest.extend(
            clause
                .drain(1..)
                .filter(|&lit| !analysis.follows(lit, graph, 0)),
        );
        rest.sort_unstable_by_key(|&lit| std::cmp::Reverse((trail.level_of(lit), lit)));
        for block in rest.chunk_by(|&a, &b| trail.level_of(a) == trail.level_of(b)) {
            match analysis.shrink(block, graph, listed) {
                Some(lit) => clause.push(lit),
                None => clause.extend(block),
            }
        }
        rest.clear();
        analysis.rest = rest;
        glue
    }
}

impl Analysis {
    /// Whether the clause's literals imply the causes of `lit`.
    fn follows(&mut self, lit: Lit, graph: Graph, depth: u32) -> bool {
        let reason = graph.trail.reason(lit);
        !matches!(reason, Reason::None)
            && depth <= MAX_DEPTH
            && graph
                .causes(&reason)
                .iter()
                .all(|&cause| cause.var() == lit.var() || self.covers(cause, graph, depth))
    }

    /// Whether `lit` is in the clause or follows from it. The answer is kept in the marks.
    #[inline]
    fn covers(&mut self, lit: Lit, graph: Graph, depth: u32) -> bool {
        let (var, level) = (lit.var(), graph.trail.level_of(lit));
        if level == 0 {
            return true;
        }
        if self.marks[var] == Mark::None {
            // On a level that the clause does not touch, the search would end at the decision.
            let follows = self.is_counted(level) && self.follows(lit, graph, depth + 1);
            self.marks[var] = if follows { Mark::Seen } else { Mark::Needed };
            self.marked.push(var);
        }
        self.marks[var] == Mark::Seen
    }

    /// One false literal that can stand for `block`, the clause's literals of one level.
    fn shrink(&mut self, block: &[Lit], graph: Graph, listed: &mut Map<Lit, bool>) -> Option<Lit> {
        if let [only] = *block {
            return Some(only);
        }
        let (trail, level) = (graph.trail, graph.trail.level_of(block[0]));
        self.met.extend(block);
        block.iter().for_each(|&lit| listed[lit] = true);
        let (mut resolved, mut found) = (0, None);
        'walk: for &lit in trail.up_to(level).iter().rev() {
            if !listed[!lit] {
                continue;
            }
            resolved += 1;
            if resolved == self.met.len() {
                found = Some(!lit);
                break;
            }
            for &cause in graph
                .causes(&trail.reason(lit))
                .iter()
                .filter(|&&cause| cause != lit)
            {
                if trail.level_of(cause) < level {
                    if !self.covers(cause, graph, 0) {
                        break 'walk;
                    }
                } else if !std::mem::replace(&mut listed[cause], true) {
                    self.met.push(cause);
                }
            }
        }
        self.met.drain(..).for_each(|lit| listed[lit] = false);
        found
    }
}
