//! The paper's templates, and the slots that they fill.

use crate::logic::{Conjunct, Formula, Kind, Side};

/// A place for one unknown formula: what the paper calls a component identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub side: Side,
    pub kind: Kind,
    /// Tells the justice slots of a side apart, from 0.
    pub rank: usize,
}

impl Slot {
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
    /// The smallest template that contains all those of at most three components. It has only
    /// justice slots.
    pub(crate) const AROUND_SMALL: Template = Template {
        justice: 2,
        guarantees: 2,
        init: false,
        safety: false,
    };

    /// The paper's component count, m + k + 2|F|.
    pub fn components(self) -> usize {
        self.justice + self.guarantees + 2 * (usize::from(self.init) + usize::from(self.safety))
    }

    /// The smallest template with a slot for each of `conjuncts`, of which at most one a side is
    /// init and one safety.
    pub(crate) fn around(conjuncts: &[Conjunct]) -> Template {
        let any = |kind: Kind| conjuncts.iter().any(|c| c.kind == kind);
        let [justice, guarantees] = Side::ALL.map(|side| {
            conjuncts
                .iter()
                .filter(|c| (c.side, c.kind) == (side, Kind::Justice))
                .count()
                .max(1)
        });
        Template {
            justice,
            guarantees,
            init: any(Kind::Init),
            safety: any(Kind::Safety),
        }
    }

    /// This template and every one that it contains, in the order of the search: fewest components
    /// first.
    pub(crate) fn up_to(self) -> Vec<Template> {
        let mut templates = Vec::new();
        for justice in 1..=self.justice {
            for guarantees in 1..=self.guarantees {
                let parts = [(false, false), (false, true), (true, false), (true, true)];
                templates.extend(parts.map(|(init, safety)| Template {
                    justice,
                    guarantees,
                    init,
                    safety,
                }));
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
