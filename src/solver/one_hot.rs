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

use super::Lit;
use super::map::bytes;
use super::reason::{Conflict, GroupRef, Reason};
use super::trail::Trail;

/// Going through this many members of a group counts as one tick.
const MEMBERS_PER_TICK: u64 = 4;

struct Group {
    /// Where its members are in [`Groups::members`].
    members: Range<usize>,
    /// The false literals of the reason: the negated true member, then the negated guard if there
    /// is one. They are an array so that they can be lent as a slice, like those of a clause.
    causes: [Lit; 2],
    guarded: bool,
}

impl Group {
    fn guard(&self) -> Option<Lit> {
        self.guarded.then_some(!self.causes[1])
    }
}

#[derive(Default)]
pub struct Groups {
    groups: Vec<Group>,
    /// The members of all groups, end to end.
    members: Vec<Lit>,
}

impl Groups {
    /// Stores a group of two or more distinct members.
    pub fn add(&mut self, members: &[Lit], guard: Option<Lit>) -> GroupRef {
        let id = GroupRef(self.groups.len() as u32);
        let start = self.members.len();
        // Any literal will do in a place that is written before it is read, or never read.
        let filler = members[0];
        self.groups.push(Group {
            members: start..start + members.len(),
            causes: [!filler, !guard.unwrap_or(filler)],
            guarded: guard.is_some(),
        });
        self.members.extend_from_slice(members);
        id
    }

    /// The false literals that made `group` exclude a member.
    pub fn causes(&self, group: GroupRef) -> &[Lit] {
        let group = &self.groups[group.0 as usize];
        let count = if group.guarded { 2 } else { 1 };
        &group.causes[..count]
    }

    /// Reacts to `trigger`, a member or the guard, having become true, and adds the work to
    /// `ticks`. It is not inlined, so that the loop over the watches stays small.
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
        *ticks += members.len() as u64 / MEMBERS_PER_TICK;
        let guard = group.guard();
        if guard.is_some_and(|guard| !trail.is_true(guard)) {
            return None;
        }
        let chosen = if guard == Some(trigger) {
            // A member may have become true while the group did not bind.
            *members.iter().find(|&&member| trail.is_true(member))?
        } else {
            trigger
        };
        // No earlier reason is lost: while one is in use, every member but its cause is false, or
        // there was a conflict.
        group.causes[0] = !chosen;
        for &member in members {
            if trail.is_unassigned(member.var()) {
                trail.assign(!member, Reason::Group(id));
            } else if member != chosen && trail.is_true(member) {
                return Some(Conflict::new(!member, Reason::Group(id)));
            }
        }
        None
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.groups) + bytes(&self.members)
    }
}
