//! The at-most-one half of one-hot groups, in linear space. The at-least-one half is an ordinary
//! clause.
//!
//! When a member becomes true, all others are made false. Their reason is the pairwise clause that
//! would have done it, which is never stored: the group only notes which member it was. So whatever
//! is learnt from a group also follows by unit propagation from its pairwise clauses, and proofs
//! need no extra steps.
//!
//! A group added inside a scope has the scope's selector as its guard, and does nothing until that
//! is true.

use std::ops::Range;

use super::map::bytes;
use super::propagate::Conflict;
use super::trail::{Reason, Trail};
use super::watch::{Watch, Watched};
use super::{Lit, Solver};

#[derive(Clone, Copy)]
pub struct GroupRef(pub(super) u32);

struct Group {
    members: Range<usize>,
    /// The false literals of the reason: the negated true member, then the negated guard if there
    /// is one.
    cause: [Lit; 2],
    guarded: bool,
}

#[derive(Default)]
pub struct Groups {
    groups: Vec<Group>,
    members: Vec<Lit>,
}

impl Groups {
    /// The false literals that made `group` exclude a member.
    pub fn cause(&self, group: GroupRef) -> &[Lit] {
        let group = &self.groups[group.0 as usize];
        &group.cause[..1 + usize::from(group.guarded)]
    }

    /// Reacts to `trigger`, a member or the guard, having become true.
    #[inline(never)]
    pub fn propagate(
        &mut self,
        id: GroupRef,
        trigger: Lit,
        trail: &mut Trail,
        ticks: &mut u64,
    ) -> Option<Conflict> {
        let group = &mut self.groups[id.0 as usize];
        let members = &self.members[group.members.clone()];
        *ticks += members.len() as u64 / 4;
        let chosen = match group.guarded.then_some(!group.cause[1]) {
            Some(guard) if !trail.is_true(guard) => return None,
            Some(guard) if guard == trigger => {
                *members.iter().find(|&&member| trail.is_true(member))?
            }
            _ => trigger,
        };
        // No earlier reason is lost: while one is in use, every member but its cause is false, or
        // there was a conflict.
        group.cause[0] = !chosen;
        for &member in members {
            if trail.is_free(member.var()) {
                trail.assign(!member, Reason::Group(id));
            } else if member != chosen && trail.is_true(member) {
                return Some(Conflict {
                    lit: !member,
                    reason: Reason::Group(id),
                });
            }
        }
        None
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.groups) + bytes(&self.members)
    }
}

impl Solver {
    /// Requires at most one of `lits`, whose variables exist, to be true. The solver must be at the
    /// root.
    pub(super) fn add_at_most_one(&mut self, lits: &[Lit]) {
        let guard = self.selectors.last().copied();
        let mut members = lits.to_vec();
        members.sort_unstable();
        for pair in members.windows(2).filter(|pair| pair[0] == pair[1]) {
            self.add(&[!pair[0]], guard, true);
        }
        members.dedup();
        members.retain(|&member| !self.trail.is_false(member));
        // The watch of a member that is already true may never fire.
        if let Some(&chosen) = members.iter().find(|&&member| self.trail.is_true(member)) {
            for &other in members.iter().filter(|&&member| member != chosen) {
                self.add(&[!other], guard, true);
            }
            return;
        }
        if members.len() < 2 {
            return;
        }
        let Groups {
            groups,
            members: pool,
        } = &mut self.groups;
        let id = GroupRef(groups.len() as u32);
        let cause = [!members[0], !guard.unwrap_or(members[0])];
        groups.push(Group {
            members: pool.len()..pool.len() + members.len(),
            cause,
            guarded: guard.is_some(),
        });
        pool.extend_from_slice(&members);
        for trigger in members.into_iter().chain(guard) {
            // Once the scope is closed, the negated guard blocks every visit. Without one, the
            // blocker is false.
            self.watches.push(
                !trigger,
                Watch::new(!guard.unwrap_or(trigger), Watched::Group(id)),
            );
        }
    }
}
