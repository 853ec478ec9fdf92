//! The paper's templates, and the slots that they fill.

use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::trace::Class;

/// A place for one unknown formula: what the paper calls a component identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub side: Side,
    pub kind: Kind,
    /// Tells the justice slots of a side apart, from 0.
    pub rank: usize,
}

impl Slot {
    /// Whether the slot's conjunct has to hold on a trace of `class` to agree with it. If not, it
    /// has to fail.
    pub fn should_hold_on(self, class: Class) -> bool {
        Class::target_of(self.side) != class
    }

    /// The conjunct that the slot stands for with `formula` in it.
    pub fn holding(self, formula: Formula) -> Conjunct {
        Conjunct {
            side: self.side,
            kind: self.kind,
            formula,
        }
    }
}

/// The shape of a specification: the paper's (m, k, F).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Template {
    /// The number of justice assumptions, m.
    pub justice: usize,
    /// The number of justice guarantees, k.
    pub guarantees: usize,
    /// Whether both sides have an init condition.
    pub init: bool,
    /// Whether both sides have a safety condition.
    pub safety: bool,
}

impl Template {
    /// Whether it has at most three components, or else only safety and one goal a side. With so few
    /// slots each has much to do, which leaves it few formulas.
    pub(crate) fn is_slim(self) -> bool {
        let goals = self.justice + self.guarantees;
        !self.init && goals <= if self.safety { 2 } else { 3 }
    }

    /// The paper's component count, m + k + 2|F|.
    pub fn components(self) -> usize {
        self.justice + self.guarantees + 2 * (usize::from(self.init) + usize::from(self.safety))
    }

    /// The smallest template with a slot for each of `conjuncts`, of which at most one a side is
    /// init and one safety.
    pub(crate) fn around(conjuncts: &[Conjunct]) -> Template {
        let has_kind = |kind: Kind| conjuncts.iter().any(|conjunct| conjunct.kind == kind);
        Template {
            justice: justice_count(conjuncts, Side::Env).max(1),
            guarantees: justice_count(conjuncts, Side::Sys).max(1),
            init: has_kind(Kind::Init),
            safety: has_kind(Kind::Safety),
        }
    }

    /// This template and every one that it contains, in the order of the search: fewest components
    /// first.
    pub(crate) fn up_to(self) -> Vec<Template> {
        let mut templates = Vec::new();
        for justice in 1..=self.justice {
            for guarantees in 1..=self.guarantees {
                for init in [false, true] {
                    for safety in [false, true] {
                        templates.push(Template {
                            justice,
                            guarantees,
                            init,
                            safety,
                        });
                    }
                }
            }
        }
        templates.retain(|template| self.contains(*template));
        templates.sort_by_key(|template| template.components());
        templates
    }

    /// How many slots of this side and kind it has.
    pub(crate) fn count(self, side: Side, kind: Kind) -> usize {
        match (kind, side) {
            (Kind::Init, _) => self.init.into(),
            (Kind::Safety, _) => self.safety.into(),
            (Kind::Justice, Side::Env) => self.justice,
            (Kind::Justice, Side::Sys) => self.guarantees,
        }
    }

    /// Whether it has all the slots of `other`.
    pub(crate) fn contains(self, other: Template) -> bool {
        other.slots().all(|slot| self.has(slot))
    }

    pub(crate) fn has(self, slot: Slot) -> bool {
        slot.rank < self.count(slot.side, slot.kind)
    }

    /// The slots, by side, kind and rank.
    pub(crate) fn slots(self) -> impl Iterator<Item = Slot> {
        let parts = Side::ALL
            .into_iter()
            .flat_map(|side| Kind::ALL.map(|kind| (side, kind)));
        parts.flat_map(move |(side, kind)| {
            (0..self.count(side, kind)).map(move |rank| Slot { side, kind, rank })
        })
    }
}

/// How many of `conjuncts` are justice conjuncts of `side`.
fn justice_count(conjuncts: &[Conjunct], side: Side) -> usize {
    conjuncts
        .iter()
        .filter(|conjunct| conjunct.side == side && conjunct.kind == Kind::Justice)
        .count()
}
