//! What the pieces of one side can cover together, with each number of literals.

use super::pieces::Pieces;
use crate::budget::{Budget, Stop};
use crate::encode::table::coverage::{COMPARISONS_PER_TICK, Coverage, MAX_UNIONS, Pick, Picks};
use crate::encode::table::front::Front;
use crate::encode::table::signature::Signature;

/// Adds pieces up. The group of a [`Pick`] is the size of its piece.
pub(super) struct Sum<'a> {
    pub pieces: &'a Pieces<'a>,
    pub targets: &'a Signature,
    /// Whether the piece of a size and signature may be used.
    pub is_usable: &'a dyn Fn(usize, &Signature) -> bool,
    /// If there is one, only the unions count that this can make up for.
    pub others: Option<&'a Coverage>,
}

/// The targets that a usable piece covers.
struct Part {
    pick: Pick,
    covered: Signature,
}

impl Sum<'_> {
    /// The coverage with as many literals as there are entries in `fewer`, which has it for each
    /// smaller number.
    pub fn next(&self, fewer: &[Coverage], budget: &Budget) -> Result<Coverage, Stop> {
        let literals = fewer.len();
        if literals == 0 {
            return Ok(self.of_constants());
        }
        let parts: Vec<Vec<Part>> = (0..=literals).map(|size| self.parts(size)).collect();
        Ok(match self.unions(&parts, fewer, budget)? {
            Some(unions) => Coverage::of_unions(unions, self.targets),
            None => self.bound(&parts, fewer),
        })
    }

    fn parts(&self, size: usize) -> Vec<Part> {
        let mut parts = Vec::new();
        for (entry, signature) in self.pieces.of_size(size).signatures().enumerate() {
            if (self.is_usable)(size, &signature) {
                parts.push(Part {
                    pick: Pick::new(size, entry),
                    covered: signature.intersection(self.targets),
                });
            }
        }
        parts
    }

    /// Pieces without literals cost nothing, so all are taken.
    fn of_constants(&self) -> Coverage {
        let mut covered = self.targets.emptied();
        let mut picks = Picks::new();
        for part in self.parts(0) {
            covered = covered.into_union(&part.covered);
            picks.push(part.pick);
        }
        let mut unions = self.pieces.of_size(0).emptied();
        unions.insert(&covered, picks);
        Coverage::of_unions(unions, self.targets)
    }

    /// The largest unions, unless they are too many to list. Each is a piece and a union
    /// with the literals that it leaves.
    fn unions(
        &self,
        parts: &[Vec<Part>],
        fewer: &[Coverage],
        budget: &Budget,
    ) -> Result<Option<Front<Picks>>, Stop> {
        let literals = fewer.len();
        let Some(before) = &fewer[literals - 1].unions else {
            return Ok(None);
        };
        let mut unions = before.emptied();
        for (entry, union) in before.signatures().enumerate() {
            self.offer(&mut unions, &union, || before.item(entry).clone());
        }
        for (size, parts) in parts.iter().enumerate().skip(1).rev() {
            let rests = fewer[literals - size].unions.as_ref();
            let Some(rests) = rests.filter(|rests| rests.count() * parts.len() <= MAX_UNIONS)
            else {
                return Ok(None);
            };
            for (entry, rest) in rests.signatures().enumerate() {
                let picks = rests.item(entry);
                let comparisons = parts.len() * unions.count();
                budget.spend((parts.len() + comparisons / COMPARISONS_PER_TICK) as u64)?;
                budget.hold(self.pieces.bytes() + unions.bytes())?;
                for part in parts {
                    self.offer(&mut unions, &part.covered.union(&rest), || {
                        picks.iter().copied().chain([part.pick]).collect()
                    });
                }
            }
        }
        Ok(Some(unions))
    }

    #[inline]
    fn offer(&self, unions: &mut Front<Picks>, union: &Signature, picks: impl FnOnce() -> Picks) {
        if self
            .others
            .is_none_or(|others| others.may_make_up_for(union))
        {
            unions.offer(union, picks);
        }
    }

    /// The bound by counting: at best, a piece adds all its targets to those of the rest.
    fn bound(&self, parts: &[Vec<Part>], fewer: &[Coverage]) -> Coverage {
        let literals = fewer.len();
        let mut coverable = self.targets.emptied();
        let mut most = fewer[literals - 1].most;
        for (size, parts) in parts.iter().enumerate() {
            for part in parts {
                coverable = coverable.into_union(&part.covered);
                if size > 0 {
                    most = most.max(part.covered.count() + fewer[literals - size].most);
                }
            }
        }
        Coverage::of_bound(coverable, most, self.targets)
    }
}
