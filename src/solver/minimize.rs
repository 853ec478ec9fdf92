//! Making a learnt clause shorter, in two steps.
//!
//! Recursive minimisation drops the literals that the others imply. Shrinking then replaces all
//! literals of one level, a *block*, by a single one that implies them, where that needs nothing
//! from lower levels that the clause does not already imply. Neither step changes which levels the
//! clause spans.
//!
//! A clause is not shortened again later: vivifying learnt clauses costs about 15% more work on the
//! `paper` encoding.

use std::cmp::Reverse;

use super::analysis::{Analysis, Graph, Mark};
use super::map::Map;
use super::reason::Reason;
use super::trail::DecisionLevel;
use super::{Lit, Solver};

/// The search for an implication gives up at this depth, which bounds the stack.
const MAX_DEPTH: u32 = 200;

impl Solver {
    /// Shortens the first-UIP `clause` and returns its glue. The asserting literal stays first, and
    /// the rest follow it by falling level.
    pub(super) fn minimize(&mut self, clause: &mut Vec<Lit>) -> u32 {
        let trail = &self.trail;
        let graph = Graph::new(trail, &self.arena, &self.groups, &self.domains);
        let analysis = &mut self.analysis;
        // This also notes the levels of the clause, which `is_implied` asks for.
        let glue = analysis.count_levels(&clause[1..], trail);

        let mut tail = std::mem::take(&mut analysis.tail);
        for lit in clause.drain(1..) {
            if !analysis.causes_are_implied(lit, graph, 0) {
                tail.push(lit);
            }
        }

        tail.sort_unstable_by_key(|&lit| Reverse((trail.level_of(lit), lit)));
        for block in tail.chunk_by(|&one, &next| trail.level_of(one) == trail.level_of(next)) {
            match analysis.shrink(block, graph, &mut self.listed) {
                Some(lit) => clause.push(lit),
                None => clause.extend(block),
            }
        }
        tail.clear();
        analysis.tail = tail;
        glue
    }
}

impl Analysis {
    /// Whether the clause's literals imply the causes of `lit`, so that it need not be among them.
    fn causes_are_implied(&mut self, lit: Lit, graph: Graph, depth: u32) -> bool {
        let reason = graph.trail.reason(lit);
        if matches!(reason, Reason::None) || depth > MAX_DEPTH {
            return false;
        }
        graph
            .causes(&reason)
            .iter()
            .all(|&cause| cause.var() == lit.var() || self.is_implied(cause, graph, depth))
    }

    /// Whether `lit` is in the clause or follows from it. The answer is kept in the marks.
    #[inline]
    fn is_implied(&mut self, lit: Lit, graph: Graph, depth: u32) -> bool {
        let var = lit.var();
        let level = graph.trail.level_of(lit);
        if level == 0 {
            return true;
        }
        if self.marks[var] == Mark::None {
            // On a level that the clause does not touch, the search would end at the decision.
            let implied = self.is_counted(level) && self.causes_are_implied(lit, graph, depth + 1);
            let mark = if implied {
                Mark::Seen
            } else {
                Mark::NotImplied
            };
            self.mark(var, mark);
        }
        self.marks[var] == Mark::Seen
    }

    /// One false literal that can stand for `block`, the clause's literals of one level.
    fn shrink(&mut self, block: &[Lit], graph: Graph, listed: &mut Map<Lit, bool>) -> Option<Lit> {
        if let [only] = *block {
            return Some(only);
        }
        let level = graph.trail.level_of(block[0]);
        self.met.extend(block);
        for &lit in block {
            listed[lit] = true;
        }
        let uip = self.resolve_block(level, graph, listed);
        for lit in self.met.drain(..) {
            listed[lit] = false;
        }
        uip
    }

    /// Resolves away the literals in `met`, newest first, until one is left: the UIP of their
    /// level. Gives up at a cause from a lower level that the clause does not imply. Throughout,
    /// `listed` flags the literals in `met`.
    #[inline]
    fn resolve_block(
        &mut self,
        level: DecisionLevel,
        graph: Graph,
        listed: &mut Map<Lit, bool>,
    ) -> Option<Lit> {
        let trail = graph.trail;
        let mut passed = 0;
        for &lit in trail.up_to(level).iter().rev() {
            if !listed[!lit] {
                continue;
            }
            passed += 1;
            if passed == self.met.len() {
                return Some(!lit);
            }
            let reason = trail.reason(lit);
            for &cause in graph.causes(&reason).iter().filter(|&&cause| cause != lit) {
                if trail.level_of(cause) < level {
                    if !self.is_implied(cause, graph, 0) {
                        return None;
                    }
                } else if !listed[cause] {
                    listed[cause] = true;
                    self.met.push(cause);
                }
            }
        }
        None
    }
}
