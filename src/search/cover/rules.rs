//! Families of covers that the search keeps away from, learnt from games that went badly.
//!
//! - A *clash* is a set of conjuncts that was to blame once. No cover may hold all of them again,
//!   whatever else it holds.
//! - A conjunct is *anchored* if its own side can make it true unaided. Once one that is not has
//!   been to blame, all of its side and kind have to be. That rules out guarantees that only the
//!   environment controls, and assumptions that the system can break.
//! - If every conjunct is anchored in one constant valuation, playing that constant wins for either
//!   side. Such a cover is realizable and not vacuous by construction.

use super::pool::{Member, Pool};
use crate::logic::{Conjunct, Kind, Literal, Side, Signal, Signals};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

/// The literals that have to be enough to make a conjunct true.
#[derive(Clone, PartialEq)]
pub(super) enum Anchor {
    /// All: no rule.
    Any,
    /// Those of the conjunct's side.
    Own,
    /// Those of its side that are true under these values of the signals.
    Constant(Vec<bool>),
}

pub(super) struct Rules {
    sides: Vec<Side>,
    /// By side and kind.
    anchors: [[Anchor; 3]; 2],
    clashes: Vec<Vec<Member>>,
}

impl Rules {
    pub fn new(signals: &Signals) -> Self {
        let sides = (0..signals.count())
            .map(|index| signals.side(Signal::new(index)))
            .collect();
        Rules {
            sides,
            anchors: Side::ALL.map(|_| Kind::ALL.map(|_| Anchor::Any)),
            clashes: Vec::new(),
        }
    }

    pub fn anchor_all(&mut self, anchor: Anchor) {
        self.anchors.as_flattened_mut().fill(anchor);
    }

    /// Whether `literal` is an anchor for conjuncts of this side and kind.
    pub fn anchors(&self, side: Side, kind: Kind, literal: Literal) -> bool {
        let own = self.sides[literal.signal.index()] == side;
        match &self.anchors[side as usize][kind as usize] {
            Anchor::Any => true,
            Anchor::Own => own,
            Anchor::Constant(values) => own && values[literal.signal.index()] == literal.positive,
        }
    }

    fn is_anchored(
        &self,
        &Conjunct {
            side,
            kind,
            ref formula,
        }: &Conjunct,
    ) -> bool {
        self.anchors[side as usize][kind as usize] == Anchor::Any
            || formula.eval(&|literal| self.anchors(side, kind, literal))
    }

    /// Whether `member` may join `chosen`.
    pub fn admit(&self, member: Member, chosen: &[Member], pool: &Pool) -> bool {
        let completes = |clash: &Vec<Member>| {
            clash.contains(&member) && clash.iter().all(|m| *m == member || chosen.contains(m))
        };
        self.is_anchored(&pool[member].conjunct) && !self.clashes.iter().any(completes)
    }

    /// One of `chosen` that breaks a rule, alone or with others.
    pub fn offender(
        &self,
        chosen: &[Member],
        pool: &Pool,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<Member> {
        let loose = chosen
            .iter()
            .find(|&&member| !self.is_anchored(&pool[member].conjunct));
        loose
            .or_else(|| {
                self.clashes
                    .iter()
                    .find(|clash| clash.iter().all(|m| chosen.contains(m)))?
                    .choose(rng)
            })
            .copied()
    }

    /// Keeps these conjuncts from being chosen together again, and if they are `to_blame`, their
    /// like.
    pub fn learn(&mut self, clash: Vec<Member>, to_blame: bool, pool: &Pool) {
        if let (&[only], true) = (&clash[..], to_blame) {
            let Conjunct {
                side,
                kind,
                formula,
            } = &pool[only].conjunct;
            if !formula.eval(&|literal| self.sides[literal.signal.index()] == *side) {
                self.anchors[*side as usize][*kind as usize] = Anchor::Own;
            }
        }
        self.clashes.extend((!clash.is_empty()).then_some(clash));
    }
}
