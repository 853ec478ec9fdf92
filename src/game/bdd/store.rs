//! Runs operations on the BDDs of one game, and makes room when they need it.
//!
//! An operation that finds the table full is given up. The garbage is collected, the table may be
//! replaced by a larger one or by one with a better order, and the operation starts again. All of
//! that is decided by counts of nodes and ticks, so it happens at the same points on every run.

use super::apply::Halt;
use super::diagram::Diagram;
use super::handle::{Bdd, Form, Handles, Operation};
use super::sift::sift;
use super::table::{self, COMFORTABLE_LIMIT, Table};
use super::variable::{Order, Pair, Time, Variable, Variables};
use super::{Snapshot, separate};
use crate::budget::{Budget, Stop};
use oxidd::BooleanFunction;
use oxidd::bcdd::BCDDFunction;
use std::cell::{Cell, RefCell};

/// The work on separate BDDs after which a table is worth its two threads and its first megabytes.
const SEPARATE_WORK: u64 = 150_000;
/// Separate BDDs number their variables with 16 bits and reserve the highest numbers.
const MOST_PAIRS: usize = (u16::MAX as usize - 3) / 2;
/// The limit of the first table.
const FIRST_LIMIT: usize = 1 << 15;
/// A table has room for at least this many times the nodes that are in use. The rest holds the
/// results that the cache refers to.
const ROOM: usize = 4;
/// Below its comfortable limit, a table doubles after so many collections, as each empties the cache.
const COLLECTIONS_TO_DOUBLE: usize = 4;
/// OxiDD numbers nodes with 31 bits, and a table has twice the room of its limit.
const LARGEST_LIMIT: usize = 1 << 29;
/// The nodes in use have to grow by this factor before they are sifted again.
const GROWTH_TO_SIFT: usize = 2;
/// Or else the work since the last sifting has to be this many times what that took.
const WORK_TO_SIFT: u64 = 8;
/// The ticks of collecting, or of setting up a table, for each node of its limit.
const TICKS_PER_ROOM: usize = 1;
/// The ticks of moving a node to another table.
const TICKS_PER_MOVE: usize = 20;
/// The ticks of an operation on the table, apart from its steps.
const OPERATION_TICKS: u64 = 15;

/// The BDDs over some pairs of variables.
pub struct Store<'a> {
    budget: &'a Budget,
    /// The part of the budget for separate BDDs.
    separate_budget: Budget,
    handles: RefCell<Handles>,
    order: RefCell<Order>,
    /// None while the BDDs are separate.
    table: RefCell<Option<Table>>,
    /// The collections in this table so far.
    collections: Cell<usize>,
    /// None once the order is fixed.
    next_sifting: Cell<Option<Due>>,
    /// The memory that the store's user holds.
    kept_bytes: Cell<usize>,
    /// The sets of [`Variables`] so far.
    sets: Cell<u32>,
}

/// When the next sifting is due: at either count.
#[derive(Clone, Copy)]
struct Due {
    nodes: usize,
    spent: u64,
}

impl<'a> Store<'a> {
    /// A store for so many `pairs`, at first in the order of their numbers.
    pub fn new(pairs: usize, budget: &'a Budget) -> Result<Self, Stop> {
        // More variables than can be numbered are reported as more memory than there is.
        if pairs > MOST_PAIRS {
            return Err(Stop::Memory);
        }
        Ok(Store {
            budget,
            separate_budget: budget.clone().with_work(SEPARATE_WORK),
            handles: RefCell::default(),
            order: RefCell::new(Order::new((0..pairs as u32).map(Pair).collect())),
            table: RefCell::new(None),
            collections: Cell::new(0),
            next_sifting: Cell::new(Some(Due { nodes: 0, spent: 0 })),
            kept_bytes: Cell::new(0),
            sets: Cell::new(0),
        })
    }

    /// Counts `bytes` as held for as long as the store lives.
    pub fn keep(&self, bytes: usize) -> Result<(), Stop> {
        self.kept_bytes.set(self.kept_bytes.get() + bytes);
        self.spend(1)
    }

    /// Says whether `bytes` more could be kept.
    pub fn could_keep(&self, bytes: usize) -> Result<(), Stop> {
        self.budget.hold(self.bytes().saturating_add(bytes))
    }

    /// Counts `ticks` of work that is no operation on BDDs.
    pub fn spend(&self, ticks: usize) -> Result<(), Stop> {
        self.budget.charge(ticks as u64, self.bytes())
    }

    fn bytes(&self) -> usize {
        let limit = self.table.borrow().as_ref().map_or(0, |table| table.limit);
        self.kept_bytes.get() + limit * table::NODE_BYTES
    }

    /// Whether the work so far has been too little for a table.
    pub fn is_small(&self) -> bool {
        self.table.borrow().is_none()
    }

    /// From now on the order stays, and so snapshots can be compared.
    pub fn fix_order(&self) {
        self.next_sifting.set(None);
    }

    /// The pairs, from the root down.
    pub fn order(&self) -> Vec<Pair> {
        self.order.borrow().pairs().to_vec()
    }

    /// The level of `variable` in the present order.
    pub fn level(&self, variable: Variable) -> usize {
        self.order.borrow().level(variable)
    }

    /// The converse of [`Store::level`].
    pub fn variable_at(&self, level: usize) -> Variable {
        self.order.borrow().variable(level)
    }

    pub fn variables(&self, members: Vec<Variable>) -> Variables {
        let number = self.sets.replace(self.sets.get() + 1);
        Variables { number, members }
    }

    pub fn snapshot(&self, bdd: &Bdd) -> Snapshot {
        match &*self.table.borrow() {
            Some(table) => table.export(&bdd.shared()),
            None => bdd.separate().clone(),
        }
    }

    /// The number of nodes.
    pub fn size(&self, bdd: &Bdd) -> usize {
        match &*self.table.borrow() {
            Some(table) => table.size(&bdd.shared()),
            None => bdd.separate().size(),
        }
    }

    /// The variables that `bdd` reads, in ascending order.
    pub fn support(&self, bdd: &Bdd) -> Vec<Variable> {
        let levels = self.snapshot(bdd).support_set().into_iter();
        let mut variables = Vec::from_iter(levels.map(|level| self.variable_at(level.to_index())));
        variables.sort_unstable();
        variables
    }

    /// The level of the first variable that `bdd` reads. That of a constant is below all others.
    pub fn top_level(&self, bdd: &Bdd) -> usize {
        match &*self.table.borrow() {
            Some(table) => table.top_level(&bdd.shared()),
            None => {
                let own = bdd.separate();
                own.var_of(own.root_pointer()).to_index()
            }
        }
    }

    fn add(&self, form: Form) -> Bdd {
        self.handles.borrow_mut().add(form)
    }

    pub fn constant(&self, value: bool) -> Bdd {
        self.add(match &*self.table.borrow() {
            Some(table) => Form::Shared(table.constant(value)),
            None => Form::Separate(separate::constant(value, self.order.borrow().levels())),
        })
    }

    pub fn not(&self, bdd: &Bdd) -> Bdd {
        self.add(if self.is_small() {
            Form::Separate(bdd.separate().not())
        } else {
            Form::Shared(bdd.shared().not().expect("negation makes no node"))
        })
    }

    /// The condition that these variables, all distinct, have these values.
    pub fn cube(&self, values: &[(Variable, bool)]) -> Result<Bdd, Stop> {
        self.with_room(|table, order| {
            let by_level = values.iter().map(|&(own, value)| (order.level(own), value));
            let mut levels = Vec::from_iter(by_level);
            levels.sort_unstable_by(|one, other| other.cmp(one));
            let cube = separate::cube(&levels, order.levels());
            match table {
                Some(table) => Ok(Form::Shared(table.import(&cube)?)),
                None => Ok(Form::Separate(cube)),
            }
        })
    }

    pub fn and(&self, left: &Bdd, right: &Bdd) -> Result<Bdd, Stop> {
        self.apply(Operation::And(left, right))
    }

    pub fn or(&self, left: &Bdd, right: &Bdd) -> Result<Bdd, Stop> {
        self.apply(Operation::Or(left, right))
    }

    /// `left` and not `right`.
    pub fn without(&self, left: &Bdd, right: &Bdd) -> Result<Bdd, Stop> {
        self.apply(Operation::Without(left, right))
    }

    /// The relational product: where `left` and `right` both hold for some values of `variables`.
    pub fn and_exists(&self, left: &Bdd, right: &Bdd, variables: &Variables) -> Result<Bdd, Stop> {
        self.apply(Operation::AndExists(left, right, variables))
    }

    /// A set of states, as a condition on the next step.
    pub fn primed(&self, states: &Bdd) -> Result<Bdd, Stop> {
        self.apply(Operation::Shift(states, Time::Next))
    }

    /// A condition on the next step alone, as a set of states.
    pub fn unprimed(&self, next_states: &Bdd) -> Result<Bdd, Stop> {
        self.apply(Operation::Shift(next_states, Time::Now))
    }

    /// Whether the two are the same function.
    pub fn equal(&self, left: &Bdd, right: &Bdd) -> Result<bool, Stop> {
        if left.is_identical(right) {
            return Ok(true);
        } else if !self.is_small() || self.size(left) != self.size(right) {
            return Ok(false);
        }
        Ok(self.without(left, right)?.is_false() && self.without(right, left)?.is_false())
    }

    fn apply(&self, operation: Operation) -> Result<Bdd, Stop> {
        self.with_room(|table, order| {
            if let Some(table) = table {
                self.budget.spend(OPERATION_TICKS)?;
                return Ok(Form::Shared(table.apply(&operation, order, self.budget)?));
            }
            match separate::apply(&operation, order, &self.separate_budget) {
                Ok(result) => Ok(Form::Separate(result)),
                Err(Stop::Work) if self.budget.affords(0).is_ok() => Err(Halt::Full),
                Err(stop) => Err(stop.into()),
            }
        })
    }

    /// Tries to `make` a BDD until there is room for it.
    fn with_room(
        &self,
        make: impl Fn(Option<&mut Table>, &Order) -> Result<Form, Halt>,
    ) -> Result<Bdd, Stop> {
        let mut is_retry = false;
        loop {
            let made = make(self.table.borrow_mut().as_mut(), &self.order.borrow());
            match made {
                Ok(form) => return Ok(self.add(form)),
                Err(Halt::Stopped(stop)) => return Err(stop),
                Err(Halt::Full) if self.is_small() => self.move_to_table()?,
                Err(Halt::Full) => self.make_room(std::mem::replace(&mut is_retry, true))?,
            }
        }
    }

    /// An empty table with a limit of at least `nodes`, if there is memory for it.
    fn new_table(&self, nodes: usize) -> Result<Table, Stop> {
        let limit = nodes.max(FIRST_LIMIT).next_power_of_two();
        if limit > LARGEST_LIMIT {
            return Err(Stop::Memory);
        }
        self.could_keep(limit * table::NODE_BYTES)?;
        self.spend(limit * TICKS_PER_ROOM)?;
        Ok(Table::new(self.order.borrow().levels(), limit))
    }

    fn move_to_table(&self) -> Result<(), Stop> {
        let handles = self.handles.borrow().live();
        let nodes: usize = handles.iter().map(|bdd| bdd.separate().size()).sum();
        let table = self.new_table(ROOM * nodes)?;
        let functions = handles.iter().map(|bdd| table.import(&bdd.separate()));
        let functions = functions.collect::<Result<_, _>>();
        self.install(table, &handles, functions)
    }

    /// Collects the garbage, and replaces the table if it is time to. It `has_failed` if the
    /// operation at hand has filled it even after that.
    fn make_room(&self, has_failed: bool) -> Result<(), Stop> {
        let (limit, nodes) = match &*self.table.borrow() {
            Some(table) => (table.limit, table.collect()),
            None => return Ok(()),
        };
        self.spend(limit * TICKS_PER_ROOM)?;
        self.collections.set(self.collections.get() + 1);
        let is_cramped = self.collections.get() >= COLLECTIONS_TO_DOUBLE
            && limit < COMFORTABLE_LIMIT
            && self.could_keep(4 * limit * table::NODE_BYTES).is_ok();
        let wanted = if has_failed || is_cramped {
            2 * limit
        } else {
            limit
        };
        let is_sifting_due = self
            .next_sifting
            .get()
            .is_some_and(|due| nodes >= due.nodes || self.budget.spent() >= due.spent);
        if is_sifting_due || wanted.max(ROOM * nodes) > limit {
            self.rebuild(wanted, is_sifting_due)?;
        }
        Ok(())
    }

    /// Moves all BDDs to a new table of at least this `limit`.
    fn rebuild(&self, limit: usize, sifts: bool) -> Result<(), Stop> {
        let handles = self.handles.borrow().live();
        let roots = Vec::from_iter(handles.iter().map(Bdd::shared));
        let mut diagram = match &*self.table.borrow() {
            Some(table) => Diagram::of(table, &self.order.borrow(), &roots),
            None => return Ok(()),
        };
        self.spend(diagram.size() * TICKS_PER_MOVE)?;
        let before = self.budget.spent();
        if sifts {
            sift(&mut diagram, &self.budget.holding(self.bytes())?)?;
        }
        let work = self.budget.spent() - before;
        // A node of the diagram is up to three of the table.
        let table = self.new_table(limit.max(3 * diagram.size()))?;
        let functions = diagram.build(&table);
        if sifts {
            let nodes = table.collect();
            self.next_sifting.set(Some(Due {
                nodes: GROWTH_TO_SIFT * nodes,
                spent: self.budget.spent() + WORK_TO_SIFT * work,
            }));
        }
        self.install(table, &handles, functions)?;
        self.order.replace(diagram.order());
        Ok(())
    }

    /// Makes `table` the table, in which the `handles` are these `functions`.
    fn install(
        &self,
        table: Table,
        handles: &[Bdd],
        functions: Result<Vec<BCDDFunction>, Halt>,
    ) -> Result<(), Stop> {
        for (handle, function) in handles.iter().zip(functions.map_err(|_| Stop::Memory)?) {
            handle.replace(Form::Shared(function));
        }
        if self
            .table
            .borrow()
            .as_ref()
            .is_none_or(|old| old.limit != table.limit)
        {
            self.collections.set(0);
        }
        self.table.replace(Some(table));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use biodivine_lib_bdd::BddValuation;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    const PAIRS: usize = 5;
    const ROWS: usize = 1 << (2 * PAIRS);

    /// The bit of a variable in the number of a row.
    fn bit(variable: Variable) -> usize {
        1 << (2 * variable.pair.index() + variable.time as usize)
    }

    fn truth_table(store: &Store, bdd: &Bdd) -> Vec<bool> {
        let snapshot = store.snapshot(bdd);
        let value = |row: usize| {
            let levels = (0..2 * PAIRS).map(|level| row & bit(store.variable_at(level)) != 0);
            snapshot.eval_in(&BddValuation::new(levels.collect()))
        };
        (0..ROWS).map(value).collect()
    }

    #[test]
    fn operations_agree_with_truth_tables_through_every_move_and_reordering() {
        let budget = Budget::default();
        let mut reordered = 0;
        for seed in 0..20 {
            let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
            let store = Store::new(PAIRS, &budget).unwrap();
            let first_order = store.order();
            let variables: Vec<Variable> =
                (0..2 * PAIRS).map(|own| store.variable_at(own)).collect();
            let mut known: Vec<(Bdd, Vec<bool>)> = Vec::new();
            for &variable in &variables {
                let table = (0..ROWS).map(|row| row & bit(variable) != 0).collect();
                known.push((store.cube(&[(variable, true)]).unwrap(), table));
            }
            for step in 0..80 {
                let (left, one) = &known[rng.random_range(0..known.len())];
                let (right, other) = &known[rng.random_range(0..known.len())];
                let zip = |join: fn(bool, bool) -> bool| -> Vec<bool> {
                    one.iter().zip(other).map(|(&a, &b)| join(a, b)).collect()
                };
                let made = match rng.random_range(0..5) {
                    0 => (store.and(left, right), zip(|a, b| a & b)),
                    1 => (store.or(left, right), zip(|a, b| a | b)),
                    2 => (store.without(left, right), zip(|a, b| a & !b)),
                    3 => (store.or(&store.not(left), right), zip(|a, b| !a | b)),
                    _ => {
                        let mut members = variables.clone();
                        members.retain(|_| rng.random_bool(0.2));
                        let mut table = zip(|a, b| a & b);
                        for &member in &members {
                            table = (0..ROWS)
                                .map(|row| table[row] | table[row ^ bit(member)])
                                .collect();
                        }
                        (
                            store.and_exists(left, right, &store.variables(members)),
                            table,
                        )
                    }
                };
                known.push((made.0.unwrap(), made.1));
                if step == 20 && store.is_small() {
                    store.move_to_table().unwrap();
                } else if step > 20 && step % 15 == 0 {
                    store.rebuild(0, true).unwrap();
                }
            }
            for (bdd, table) in &known {
                assert_eq!(truth_table(&store, bdd), *table, "seed {seed}");
                for (other_bdd, other_table) in &known[known.len() - 5..] {
                    assert_eq!(store.equal(bdd, other_bdd), Ok(table == other_table));
                }
            }
            reordered += usize::from(store.order() != first_order);
        }
        assert!(reordered >= 15, "{reordered}");
    }
}
