//! The recursions of the operations on a shared table.
//!
//! OxiDD has these too, but they cannot be counted or stopped, and its relational product goes on
//! after one branch is found to be true. The nodes, the cache and the collector are OxiDD's.

use crate::budget::{Budget, Stop};
use oxidd::bcdd::BCDDFunction;
use oxidd::{Function, HasLevel, InnerNode, LevelNo, Manager as _, Node};
use oxidd_core::util::{EdgeDropGuard, Ref};
use oxidd_core::{ApplyCache, DiagramRules, HasApplyCache};
use oxidd_rules_bdd::complement_edge::{BCDDOp, BCDDRules, BCDDTerminal, EdgeTag};

pub(super) type Manager<'id> = <BCDDFunction as Function>::Manager<'id>;
/// A function that someone else keeps from the collector.
pub(super) type Edge<'a, 'id> = Ref<'a, <Manager<'id> as oxidd::Manager>::Edge>;
/// A function that is kept from the collector until this is dropped.
pub(super) type Held<'m, 'id> = EdgeDropGuard<'m, Manager<'id>>;

/// The steps between two looks at the budget and the size of the table. Each makes at most one node.
pub(super) const STEPS_PER_CHECK: u64 = 1 << 12;
/// The ticks of a step: a look into the cache and one into the table, each likely to miss the
/// processor's own.
const STEP_TICKS: u64 = 6;

/// Why an operation has no result.
pub(super) enum Halt {
    Stopped(Stop),
    /// The table has reached its limit, or its cache is too small for the operation.
    Full,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Halt::Stopped(stop)
    }
}

pub(super) fn not<'a, 'id>(edge: Edge<'a, 'id>) -> Edge<'a, 'id> {
    edge.with_tag(!edge.tag())
}

pub(super) fn is_negated(edge: Edge) -> bool {
    edge.tag() == EdgeTag::Complemented
}

/// The level of the root. That of a constant is below all others.
pub(super) fn level_of<'id>(manager: &Manager<'id>, edge: Edge<'_, 'id>) -> LevelNo {
    manager.get_node(edge).level()
}

/// What is left of a function when one variable is 0, and when it is 1.
pub(super) struct Cofactors<'a, 'id: 'a> {
    pub low: Edge<'a, 'id>,
    pub high: Edge<'a, 'id>,
}

/// The function reads no variable above `level`.
#[inline]
pub(super) fn cofactors<'a, 'id>(
    manager: &'a Manager<'id>,
    edge: Edge<'a, 'id>,
    level: LevelNo,
) -> Cofactors<'a, 'id> {
    match manager.get_node(edge) {
        Node::Inner(node) if node.level() == level => {
            let child = |index: usize| {
                let child = node.child(index);
                child.with_tag(child.tag() ^ edge.tag())
            };
            Cofactors {
                low: child(1),
                high: child(0),
            }
        }
        _ => Cofactors {
            low: edge,
            high: edge,
        },
    }
}

pub(super) fn held<'m, 'id>(manager: &'m Manager<'id>, edge: Edge<'_, 'id>) -> Held<'m, 'id> {
    Held::new(manager, manager.clone_edge(edge))
}

pub(super) fn constant<'m, 'id>(manager: &'m Manager<'id>, value: bool) -> Held<'m, 'id> {
    let truth = manager
        .get_terminal(BCDDTerminal)
        .expect("the one terminal is static");
    let truth = Held::new(manager, truth);
    if value {
        truth
    } else {
        negated(manager, truth)
    }
}

pub(super) fn negated<'m, 'id>(manager: &'m Manager<'id>, own: Held<'m, 'id>) -> Held<'m, 'id> {
    let tag = own.tag();
    Held::new(manager, own.into_edge().with_tag(!tag))
}

/// The function with these cofactors, which read only levels below `level`.
#[inline]
pub(super) fn node<'m, 'id>(
    manager: &'m Manager<'id>,
    level: LevelNo,
    low: Held<'m, 'id>,
    high: Held<'m, 'id>,
) -> Result<Held<'m, 'id>, Halt> {
    let reduced = BCDDRules::reduce(manager, level, [high.into_edge(), low.into_edge()]);
    let edge = reduced.then_insert(manager, level);
    Ok(Held::new(manager, edge.map_err(|_| Halt::Full)?))
}

/// The variables of a relational product.
pub(super) struct Quantified {
    /// It stands for them in the cache.
    pub number: u32,
    /// By level, down to the last of them.
    pub flags: Vec<bool>,
}

/// One operation that is under way.
pub(super) struct Recursion<'m, 'id: 'm> {
    pub manager: &'m Manager<'id>,
    pub budget: &'m Budget,
    /// The most nodes that the table may have.
    pub limit: usize,
    /// The steps of all operations on the table so far.
    pub steps: &'m mut u64,
    /// The step at which the operation is given up.
    pub last_step: u64,
}

impl<'m, 'id> Recursion<'m, 'id> {
    #[inline]
    fn count_step(&mut self) -> Result<(), Halt> {
        *self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_CHECK) {
            self.budget.spend(STEPS_PER_CHECK * STEP_TICKS)?;
            if self.manager.num_inner_nodes() > self.limit || *self.steps > self.last_step {
                return Err(Halt::Full);
            }
        }
        Ok(())
    }

    #[inline]
    fn cached(
        &self,
        operator: BCDDOp,
        operands: &[Edge<'_, 'id>],
        numbers: &[u32],
    ) -> Option<Held<'m, 'id>> {
        let cache = self.manager.apply_cache();
        let ([result], []) = cache.get_extended(self.manager, operator, (operands, numbers))?;
        Some(Held::new(self.manager, result))
    }

    #[inline]
    fn remember(
        &self,
        operator: BCDDOp,
        operands: &[Edge<'_, 'id>],
        numbers: &[u32],
        result: &Held<'m, 'id>,
    ) {
        let values = (&[result.borrowed()][..], &[][..]);
        let cache = self.manager.apply_cache();
        cache.add_extended(self.manager, operator, (operands, numbers), values);
    }

    #[inline]
    fn is_constant(&self, edge: Edge<'_, 'id>, value: bool) -> bool {
        is_negated(edge) != value && self.manager.get_node(edge).is_any_terminal()
    }

    pub fn and(&mut self, one: Edge<'_, 'id>, other: Edge<'_, 'id>) -> Result<Held<'m, 'id>, Halt> {
        let manager = self.manager;
        if one == other || self.is_constant(other, true) || self.is_constant(one, false) {
            return Ok(held(manager, one));
        } else if self.is_constant(one, true) || self.is_constant(other, false) {
            return Ok(held(manager, other));
        } else if one == not(other) {
            return Ok(constant(manager, false));
        }
        let operands = [one.min(other), one.max(other)];
        if let Some(result) = self.cached(BCDDOp::And, &operands, &[]) {
            return Ok(result);
        }
        self.count_step()?;
        let level = level_of(manager, one).min(level_of(manager, other));
        let one = cofactors(manager, one, level);
        let other = cofactors(manager, other, level);
        let low = self.and(one.low, other.low)?;
        let high = self.and(one.high, other.high)?;
        let result = node(manager, level, low, high)?;
        self.remember(BCDDOp::And, &operands, &[], &result);
        Ok(result)
    }

    pub fn or(&mut self, one: Edge<'_, 'id>, other: Edge<'_, 'id>) -> Result<Held<'m, 'id>, Halt> {
        Ok(negated(self.manager, self.and(not(one), not(other))?))
    }

    pub fn and_exists(
        &mut self,
        one: Edge<'_, 'id>,
        other: Edge<'_, 'id>,
        quantified: &Quantified,
    ) -> Result<Held<'m, 'id>, Halt> {
        let manager = self.manager;
        if self.is_constant(one, false) || self.is_constant(other, false) || one == not(other) {
            return Ok(constant(manager, false));
        }
        let level = level_of(manager, one).min(level_of(manager, other));
        let Some(&is_quantified) = quantified.flags.get(level as usize) else {
            return self.and(one, other);
        };
        let operands = [one.min(other), one.max(other)];
        let numbers = [quantified.number];
        if let Some(result) = self.cached(BCDDOp::ExistAnd, &operands, &numbers) {
            return Ok(result);
        }
        self.count_step()?;
        let one = cofactors(manager, one, level);
        let other = cofactors(manager, other, level);
        let low = self.and_exists(one.low, other.low, quantified)?;
        let result = if is_quantified && self.is_constant(low.borrowed(), true) {
            low
        } else {
            let high = self.and_exists(one.high, other.high, quantified)?;
            if is_quantified {
                self.or(low.borrowed(), high.borrowed())?
            } else {
                node(manager, level, low, high)?
            }
        };
        self.remember(BCDDOp::ExistAnd, &operands, &numbers, &result);
        Ok(result)
    }

    /// Moves each variable to the level of its pair that has this `parity`.
    pub fn shift(&mut self, edge: Edge<'_, 'id>, parity: u32) -> Result<Held<'m, 'id>, Halt> {
        let manager = self.manager;
        if manager.get_node(edge).is_any_terminal() {
            return Ok(held(manager, edge));
        } else if is_negated(edge) {
            return Ok(negated(manager, self.shift(not(edge), parity)?));
        }
        if let Some(result) = self.cached(BCDDOp::Substitute, &[edge], &[parity]) {
            return Ok(result);
        }
        self.count_step()?;
        let level = level_of(manager, edge);
        let own = cofactors(manager, edge, level);
        let low = self.shift(own.low, parity)?;
        let high = self.shift(own.high, parity)?;
        let result = node(manager, level / 2 * 2 + parity, low, high)?;
        self.remember(BCDDOp::Substitute, &[edge], &[parity], &result);
        Ok(result)
    }
}
