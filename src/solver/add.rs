//! Taking in variables and clauses.
//!
//! Clauses are added at the root. A stored clause has no repeated variable and, when added, no
//! assigned one, so any two of its literals can be watched. Units wait on the trail for the next
//! call to propagate them.

use super::arena::Meta;
use super::reduce::life;
use super::trail::Reason;
use super::watch::Watched;
use super::{Backend, Lit, Solver, Var};

impl Solver {
    /// Makes sure that the variables of `lits` exist. Every literal from outside passes through
    /// here.
    #[inline]
    pub(super) fn admit(&mut self, lits: &[Lit]) {
        for lit in lits {
            if lit.var().index() >= self.vars {
                self.grow(lit.var().index() + 1);
            }
            assert!(
                !self.own[lit.var()],
                "the solver uses variable {:?} itself: take literals from new_lit",
                lit.var()
            );
        }
    }

    /// A new variable that the caller may not name.
    pub(super) fn own_var(&mut self) -> Var {
        let var = self.new_lit().var();
        self.own[var] = true;
        var
    }

    #[cold]
    fn grow(&mut self, vars: usize) {
        self.trail.grow(vars);
        self.watches.grow(vars);
        self.order.grow(vars);
        self.analysis.marks.grow(vars, super::analyze::Mark::None);
        self.listed.grow(vars, false);
        self.own.grow(vars, false);
        self.batch.grow(vars);
        self.vars = vars;
    }

    /// Adds a clause that binds while `selector` is true. It is `derived` if the proof does not
    /// have it yet.
    #[inline]
    pub(super) fn add(&mut self, lits: &[Lit], selector: Option<Lit>, derived: bool) {
        self.backtrack(0);
        let mut clause = std::mem::take(&mut self.analysis.clause);
        clause.clear();
        let (mut satisfied, mut changed) = (self.refuted, derived || selector.is_some());
        for lit in lits
            .iter()
            .copied()
            .chain(selector.map(|selector| !selector))
        {
            satisfied |= self.trail.is_true(lit) | self.listed[!lit];
            if self.trail.is_false(lit) | self.listed[lit] {
                changed = true;
            } else {
                self.listed[lit] = true;
                clause.push(lit);
            }
        }
        for &lit in &clause {
            self.listed[lit] = false;
        }
        if !satisfied {
            self.add_simplified(&clause, changed);
        }
        self.analysis.clause = clause;
    }

    #[inline]
    fn add_simplified(&mut self, clause: &[Lit], changed: bool) {
        if clause.is_empty() {
            return self.refute();
        }
        if changed {
            self.proof.add(clause);
        }
        self.store(clause, 0);
        if let [unit] = *clause {
            self.trail.assign(unit, Reason::None);
        }
    }

    /// Stores and watches a clause, and returns it as a reason for its first literal. A given
    /// clause has glue 0.
    #[inline]
    pub(super) fn store(&mut self, lits: &[Lit], glue: u8) -> Reason {
        let meta = Meta {
            glue,
            life: life(glue) - 1,
            garbage: false,
        };
        match *lits {
            [] | [_] => Reason::None,
            [_, other] => {
                self.watches.attach(
                    lits,
                    Watched::Binary {
                        learnt: meta.is_learnt(),
                    },
                );
                Reason::Binary(other)
            }
            _ => {
                let Some(clause) = self.arena.add(lits, meta) else {
                    self.full = true;
                    return Reason::None;
                };
                if meta.is_learnt() {
                    self.reductions.first_learnt.get_or_insert(clause);
                }
                self.watches.attach(lits, Watched::Long(clause));
                Reason::Long(clause)
            }
        }
    }

    /// Notes that the empty clause follows.
    pub(super) fn refute(&mut self) {
        self.proof.add(&[]);
        self.refuted = true;
    }
}
