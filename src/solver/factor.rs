//! Giving a name to literals that many clauses share.
//!
//! Encodings often say "under these few conditions" in front of thousands of clauses. Each time one
//! condition changes, propagation would visit them all. So if enough clauses contain the same
//! *factor* `a | b | c`, a new variable `z` is defined to equal it, and takes its place in them.
//! The clauses get shorter, are left alone until all conditions hold, and learnt clauses can say
//! `z`. As `z` is defined, the models stay the same on the other variables.
//!
//! The [batch](super::batch) finds the factors.

use super::add::ProofStatus;
use super::batch::{FactorRef, Ready};
use super::{Lit, Solver};

/// The work counted for one clause in one pass over the batch.
const TICKS_PER_STEP: u64 = 2;

impl Solver {
    /// Works on the waiting clauses until none is left or the tick count has reached `pause`.
    pub(super) fn take_in_batch(&mut self, pause: u64) {
        let min_uses = self.config.factor_uses;
        while self.stats.ticks < pause {
            self.stats.ticks += TICKS_PER_STEP;
            if !self.batch.is_counted() {
                self.batch.count_next(min_uses);
            } else if let Some(clause) = self.batch.hand_out_next(min_uses) {
                self.add_factored(clause);
            } else {
                self.batch.reset();
                return;
            }
        }
    }

    fn add_factored(&mut self, clause: Ready) {
        // The literals are taken out of the batch meanwhile, as adding borrows the whole solver.
        let mut all_lits = std::mem::take(&mut self.batch.lits);
        let lits = &mut all_lits[clause.span];
        if let Some(factor) = clause.factor {
            lits[0] = self.name_of(factor);
            self.add(lits, None, ProofStatus::Missing);
        } else {
            self.add(lits, None, ProofStatus::Present);
        }
        self.batch.lits = all_lits;
    }

    /// The literal that equals a factor, defined on first use.
    fn name_of(&mut self, factor: FactorRef) -> Lit {
        if let Some(name) = self.batch.factor(factor).name {
            return name;
        }
        let mut lits = self.batch.factor(factor).lits.to_vec();
        lits.dedup();
        let name = self.define_disjunction(&lits);
        self.batch.set_name(factor, name);
        name
    }

    /// A new literal that is true exactly if one of `lits` is.
    fn define_disjunction(&mut self, lits: &[Lit]) -> Lit {
        // A variable is first decided as false, so the name is first decided as true, which asks
        // least of its clauses.
        let name = self.new_internal_var().lit(false);
        for &lit in lits {
            self.add_defining_clause(&[name, !lit]);
        }
        self.add_defining_clause(&[&[!name], lits].concat());
        name
    }

    /// Adds a clause whose first literal is on a new variable, which makes it a RAT step. It goes
    /// into the proof whole, before it is simplified.
    fn add_defining_clause(&mut self, clause: &[Lit]) {
        self.proof.add(clause);
        self.add(clause, None, ProofStatus::Present);
    }
}
