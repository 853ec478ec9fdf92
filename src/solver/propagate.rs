//! Unit propagation. It restores the invariant of [`watch`](super::watch).
//!
//! Literals of *hot* variables, those of recent conflicts, go first. One choice of a formula's
//! structure has consequences on every trace, but the next conflict is usually on the same few
//! traces as the last, and then the other consequences are never worked out. This more than halves
//! the propagations per conflict. It also keeps the learnt clauses on one part of the problem.
//!
//! There are only two queues, hot and cold, as propagating in exact order of score is slower. The
//! [choices](super::domain) that were narrowed are scanned between the two.

use super::reason::{Conflict, Reason};
use super::watch::{Watch, Watched};
use super::{Lit, Solver};

/// Reading this many watches counts as one tick. They lie side by side, whereas starting on a list
/// or looking into a long clause is a jump in memory, and a tick each.
const WATCHES_PER_TICK: u64 = 4;

impl Solver {
    /// Propagates until nothing is left to do, a constraint is falsified, or the tick count has
    /// reached `pause`.
    #[inline(never)]
    pub(super) fn propagate(&mut self, pause: u64) -> Option<Conflict> {
        while self.stats.ticks < pause {
            let lit = if let Some(hot) = self.trail.next_hot(|var| self.order.is_hot(var)) {
                hot
            } else if self.domains.is_settled() {
                self.trail.next_cold()?
            } else {
                self.domains
                    .scan_next(&mut self.trail, &mut self.stats.ticks);
                continue;
            };
            self.stats.propagations += 1;
            if let Some(conflict) = self.visit_watches(!lit) {
                return Some(conflict);
            }
        }
        None
    }

    /// Visits the constraints that watch a literal that has become false, up to the first conflict.
    ///
    /// This is the innermost loop of the solver. It filters the list in place: each watch is copied
    /// from `read` down to `write`, and one that moves to another list is dropped by stepping
    /// `write` back.
    #[inline]
    fn visit_watches(&mut self, falsified: Lit) -> Option<Conflict> {
        let trail = &mut self.trail;
        let watches = &mut self.watches;
        let span = watches.span(falsified);
        let mut read = span.start;
        let mut write = span.start;
        let mut ticks = 1 + span.len() as u64 / WATCHES_PER_TICK;
        let mut conflict = None;
        while read < span.end && conflict.is_none() {
            let watch = watches.get(read);
            watches.set(write, watch);
            read += 1;
            write += 1;
            if trail.is_true(watch.blocker) {
                continue;
            }
            let (implied, reason) = match watch.watched() {
                Watched::Long(clause) => {
                    ticks += 1;
                    let lits = self.arena.lits_mut(clause);
                    let other = other_watched(lits, falsified);
                    let blocked_by_other = Watch::new(other, Watched::Long(clause));
                    if trail.is_true(other) {
                        watches.set(write - 1, blocked_by_other);
                        continue;
                    }
                    if let Some(at) = (2..lits.len()).find(|&at| !trail.is_false(lits[at])) {
                        let found = lits[at];
                        if trail.is_true(found) {
                            // The clause holds, so the watch can stay, with a better blocker.
                            watches.set(write - 1, Watch::new(found, Watched::Long(clause)));
                        } else {
                            // The watch moves to the unassigned literal.
                            lits[0] = other;
                            lits[1] = found;
                            lits[at] = falsified;
                            watches.push(found, blocked_by_other);
                            write -= 1;
                        }
                        continue;
                    }
                    (other, Reason::Long(clause))
                }
                Watched::Binary { .. } => (watch.blocker, Reason::Binary(falsified)),
                Watched::Group(group) => {
                    conflict = self.groups.propagate(group, !falsified, trail, &mut ticks);
                    continue;
                }
                Watched::Restriction(restriction) => {
                    conflict = self.domains.narrow(restriction, trail.level(), &mut ticks);
                    continue;
                }
            };
            if trail.is_false(implied) {
                conflict = Some(Conflict::new(implied, reason));
                break;
            }
            trail.assign(implied, reason);
        }
        watches.remove(falsified, write..read);
        self.stats.ticks += ticks;
        conflict
    }
}

/// Of the two watched literals of a clause, the one that is not `watched`. As `x ^ y ^ x == y`,
/// this takes no branch.
#[inline(always)]
fn other_watched(lits: &[Lit], watched: Lit) -> Lit {
    Lit::from_code(lits[0].code() ^ lits[1].code() ^ watched.code())
}
