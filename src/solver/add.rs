//! Taking in variables, clauses, at-most-one groups and restrictions.
//!
//! Constraints are added at the root. A stored clause has no repeated variable and, when added, no
//! assigned one, so any two of its literals can be watched. Units wait on the trail for the next
//! call to propagate them.

use super::arena::Meta;
use super::domain::DomainRef;
use super::reason::Reason;
use super::retention::lifetime;
use super::watch::{Watch, Watched};
use super::{Lit, Solver, Var};

/// Whether a proof checker already has a clause that is being added.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProofStatus {
    /// The clause is part of the input, or has been written to the proof.
    Present,
    /// The solver derived the clause, and has yet to write it.
    Missing,
}

impl Solver {
    /// Makes sure that the variables of `lits` exist, and that the caller may name them.
    #[inline]
    pub(super) fn declare(&mut self, lits: &[Lit]) {
        for lit in lits {
            if lit.var().index() >= self.vars {
                self.grow(lit.var().index() + 1);
            }
            assert!(
                !self.internal[lit.var()],
                "the solver uses variable {:?} itself: take literals from new_lit",
                lit.var()
            );
        }
    }

    pub(super) fn new_var(&mut self) -> Var {
        let var = Var::from_index(self.vars);
        self.grow(self.vars + 1);
        var
    }

    /// A new variable that the caller may not name.
    pub(super) fn new_internal_var(&mut self) -> Var {
        let var = self.new_var();
        self.internal[var] = true;
        var
    }

    /// Adds a clause that binds while `selector` is true, without its false and repeated literals.
    /// A clause that always holds is dropped.
    #[inline]
    pub(super) fn add(&mut self, lits: &[Lit], selector: Option<Lit>, mut status: ProofStatus) {
        self.backtrack(0);
        if selector.is_some() {
            status = ProofStatus::Missing;
        }
        // The buffer for learnt clauses is free between conflicts, and saves an allocation.
        let mut clause = std::mem::take(&mut self.analysis.clause);
        clause.clear();
        let mut redundant = self.refuted;
        let scope_is_closed = selector.map(|selector| !selector);
        for lit in lits.iter().copied().chain(scope_is_closed) {
            redundant |= self.trail.is_true(lit) | self.listed[!lit];
            if self.trail.is_false(lit) | self.listed[lit] {
                status = ProofStatus::Missing;
            } else {
                self.listed[lit] = true;
                clause.push(lit);
            }
        }
        for &lit in &clause {
            self.listed[lit] = false;
        }
        if !redundant {
            self.add_simplified(&clause, status);
        }
        self.analysis.clause = clause;
    }

    #[inline]
    fn add_simplified(&mut self, clause: &[Lit], status: ProofStatus) {
        if clause.is_empty() {
            self.refute();
            return;
        }
        if status == ProofStatus::Missing {
            self.proof.add(clause);
        }
        self.store(clause, Meta::GIVEN_GLUE);
        if let [unit] = *clause {
            self.trail.assign(unit, Reason::None);
        }
    }

    /// Stores and watches a clause, and returns it as a reason for its first literal.
    #[inline]
    pub(super) fn store(&mut self, lits: &[Lit], glue: u8) -> Reason {
        let meta = Meta {
            glue,
            // A new clause has yet to be used, so it lasts one reduction less than a used one.
            life: lifetime(glue) - 1,
            garbage: false,
        };
        match *lits {
            [] | [_] => Reason::None,
            [_, other] => {
                let learnt = meta.is_learnt();
                self.watches.attach(lits, Watched::Binary { learnt });
                Reason::Binary(other)
            }
            _ => {
                let Some(clause) = self.arena.add(lits, meta) else {
                    self.arena_overflowed = true;
                    return Reason::None;
                };
                self.watches.attach(lits, Watched::Long(clause));
                Reason::Long(clause)
            }
        }
    }

    /// Requires at most one of `lits`, whose variables exist, to be true. The solver must be at the
    /// root.
    pub(super) fn add_at_most_one(&mut self, lits: &[Lit]) {
        let guard = self.selectors.last().copied();
        let mut members = lits.to_vec();
        members.sort_unstable();
        // A literal that is listed twice would count twice, so it is false.
        for pair in members.windows(2) {
            if pair[0] == pair[1] {
                self.add(&[!pair[0]], guard, ProofStatus::Missing);
            }
        }
        members.dedup();
        members.retain(|&member| !self.trail.is_false(member));

        // The watch of a member that is already true may never fire, so clauses exclude the others.
        if let Some(&chosen) = members.iter().find(|&&member| self.trail.is_true(member)) {
            for &other in members.iter().filter(|&&member| member != chosen) {
                self.add(&[!other], guard, ProofStatus::Missing);
            }
        } else if members.len() >= 2 {
            self.store_group(&members, guard);
        }
    }

    /// Requires the choice of `domain` to be among the `allowed` options if `condition` is true.
    pub(super) fn add_restriction(
        &mut self,
        domain: DomainRef,
        mut condition: Lit,
        allowed: &[u64],
    ) {
        self.backtrack(0);
        if self.trail.is_false(condition) || self.domains.is_within(domain, allowed) {
            return;
        }
        let selector = self.selectors.last().copied();
        let Some(witness) = self.domains.witness(domain, allowed) else {
            self.add(&[!condition], selector, ProofStatus::Missing);
            return;
        };
        // A restriction is for good, so in a scope it is a clause that sets it off.
        if selector.is_some() {
            let binds = self.new_internal_var().lit(true);
            self.add(&[!condition, binds], selector, ProofStatus::Missing);
            condition = binds;
        }
        let restriction = self.domains.restrict(domain, condition, allowed, witness);
        if self.trail.is_true(condition) {
            // Its watch may never fire. There is no conflict, as the witness is left.
            self.domains.narrow(restriction, 0, &mut self.stats.ticks);
        } else {
            let watch = Watch::new(!condition, Watched::Restriction(restriction));
            self.watches.push(!condition, watch);
        }
    }

    /// Stores a group, and has it visited whenever a member or the guard becomes true.
    fn store_group(&mut self, members: &[Lit], guard: Option<Lit>) {
        let group = self.groups.add(members, guard);
        for trigger in members.iter().copied().chain(guard) {
            // Once the scope is closed, the negated guard blocks every visit. Without a guard, the
            // blocker is the watched literal itself, which is false at every visit.
            let blocker = !guard.unwrap_or(trigger);
            let watch = Watch::new(blocker, Watched::Group(group));
            self.watches.push(!trigger, watch);
        }
    }
}
