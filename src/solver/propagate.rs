//! Unit propagation. It restores the invariant of [`watch`](super::watch).
//!
//! Literals of *hot* variables, those of recent conflicts, go first. The next conflict is usually
//! among them, and then the consequences of the others are never worked out. It also keeps the
//! learnt clauses on one part of the problem.

use super::trail::Reason;
use super::watch::{Watch, Watched};
use super::{Lit, Solver};

/// A falsified constraint: `reason` implies `lit`, which is false.
#[derive(Clone, Copy)]
pub struct Conflict {
    pub lit: Lit,
    pub reason: Reason,
}

impl Solver {
    /// Propagates until nothing is left to do, a constraint is falsified, or the tick count has
    /// reached `pause`.
    #[inline(never)]
    pub(super) fn propagate(&mut self, pause: u64) -> Option<Conflict> {
        while self.stats.ticks < pause {
            let lit = self.trail.next_pending(|var| self.order.is_hot(var))?;
            self.stats.propagations += 1;
            if let Some(conflict) = self.visit_watches(!lit) {
                return Some(conflict);
            }
        }
        None
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Lit) -> Option<Conflict> {
        let Solver {
            trail,
            watches,
            arena,
            groups,
            stats,
            ..
        } = self;
        let span = watches.span(falsified);
        let (mut read, mut write) = (span.start, span.start);
        let mut ticks = 1 + span.len() as u64 / 4;
        let mut conflict = None;
        while read < span.end {
            let watch = watches.get(read);
            watches.set(write, watch);
            read += 1;
            write += 1;
            if trail.is_true(watch.blocker) {
                continue;
            }
            let (lit, reason) = match watch.watched() {
                Watched::Long(clause) => {
                    ticks += 1;
                    let lits = arena.lits_mut(clause);
                    let other = Lit::from_code(lits[0].code() ^ lits[1].code() ^ falsified.code());
                    let renewed = Watch::new(other, Watched::Long(clause));
                    if trail.is_true(other) {
                        watches.set(write - 1, renewed);
                        continue;
                    }
                    if let Some(at) = (2..lits.len()).find(|&at| !trail.is_false(lits[at])) {
                        let found = lits[at];
                        if trail.is_true(found) {
                            watches.set(write - 1, Watch::new(found, Watched::Long(clause)));
                        } else {
                            (lits[0], lits[1], lits[at]) = (other, found, falsified);
                            watches.push(found, renewed);
                            write -= 1;
                        }
                        continue;
                    }
                    (other, Reason::Long(clause))
                }
                Watched::Binary { .. } => (watch.blocker, Reason::Binary(falsified)),
                Watched::Group(group) => {
                    conflict = groups.propagate(group, !falsified, trail, &mut stats.ticks);
                    if conflict.is_some() {
                        break;
                    }
                    continue;
                }
            };
            if trail.is_false(lit) {
                conflict = Some(Conflict { lit, reason });
                break;
            }
            trail.assign(lit, reason);
        }
        watches.close(falsified, write..read);
        stats.ticks += ticks;
        conflict
    }
}
