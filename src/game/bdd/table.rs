//! A shared node table with its cache: one manager of OxiDD, of a fixed size and order.
//!
//! Each table is new and is used by one thread, and OxiDD's background collector is never woken. So
//! the same operations take the same steps on every run.

use super::Snapshot;
use super::apply::{
    Edge, Halt, Held, Manager, Quantified, Recursion, STEPS_PER_CHECK, cofactors, constant, held,
    is_negated, level_of, node, not,
};
use super::handle::Operation;
use super::separate::{self, TERMINAL_NODES};
use super::variable::Order;
use crate::budget::Budget;
use biodivine_lib_bdd::{BddNode, BddPointer, BddVariable};
use hashbrown::HashMap;
use oxidd::bcdd::{BCDDFunction, BCDDManagerRef};
use oxidd::{Function, HasWorkers, Manager as _, ManagerRef, NodeID, WorkerPool};

/// The nodes for each entry of the cache.
const NODES_PER_CACHE_ENTRY: usize = 2;
/// The memory of a node, with its share of the hash tables and of the cache.
pub(super) const NODE_BYTES: usize = 40;
/// Up to this limit, a table grows for the sake of its cache, and not only for its nodes.
pub(super) const COMFORTABLE_LIMIT: usize = 1 << 21;
/// An operation with more steps than this for each node of the limit has mostly lost its results
/// from the cache, and repeats them.
const STEPS_PER_NODE: usize = 4;
/// A recursion goes as deep as there are levels. With more than this it runs on OxiDD's own
/// thread, which has a large stack.
const MOST_LEVELS_ON_OWN_STACK: usize = 1000;

pub(super) struct Table {
    manager: BCDDManagerRef,
    levels: usize,
    /// An operation halts soon after the table has more nodes than this.
    pub limit: usize,
    steps: u64,
}

impl Table {
    pub fn new(levels: usize, limit: usize) -> Self {
        // The background collector starts at 95% of the capacity. Room that is not used costs no memory.
        let capacity = 2 * (limit + STEPS_PER_CHECK as usize + levels);
        let cache = limit / NODES_PER_CACHE_ENTRY;
        let manager = oxidd::bcdd::new_manager(capacity, cache, 1);
        manager.with_manager_exclusive(|manager| manager.add_vars(levels as u32));
        Table {
            manager,
            levels,
            limit,
            steps: 0,
        }
    }

    /// Runs `work`, which may recurse once for each level.
    fn with_stack<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        if self.levels > MOST_LEVELS_ON_OWN_STACK {
            self.manager.workers().install(work)
        } else {
            work()
        }
    }

    /// Likewise, on the nodes.
    pub fn with_manager<T: Send>(
        &self,
        work: impl for<'id> FnOnce(&Manager<'id>) -> T + Send,
    ) -> T {
        self.with_stack(|| self.manager.with_manager_shared(work))
    }

    pub fn constant(&self, value: bool) -> BCDDFunction {
        self.manager
            .with_manager_shared(|manager| function(manager, constant(manager, value)))
    }

    pub fn size(&self, bdd: &BCDDFunction) -> usize {
        self.with_stack(|| bdd.node_count())
    }

    pub fn top_level(&self, bdd: &BCDDFunction) -> usize {
        self.manager
            .with_manager_shared(|manager| level_of(manager, bdd.as_edge(manager)) as usize)
    }

    /// Frees the nodes that no BDD uses, and returns how many are left.
    pub fn collect(&self) -> usize {
        self.with_manager(|manager| {
            manager.gc();
            manager.num_inner_nodes()
        })
    }

    pub fn apply(
        &mut self,
        operation: &Operation,
        order: &Order,
        budget: &Budget,
    ) -> Result<BCDDFunction, Halt> {
        let call = Call::of(operation, order);
        let mut steps = self.steps;
        let last_step = if self.limit < COMFORTABLE_LIMIT {
            steps + (STEPS_PER_NODE * self.limit) as u64
        } else {
            u64::MAX
        };
        let result = self.with_manager(|manager| {
            let mut recursion = Recursion {
                manager,
                budget,
                limit: self.limit,
                last_step,
                steps: &mut steps,
            };
            Ok(function(manager, call.run(&mut recursion)?))
        });
        self.steps = steps;
        result
    }

    /// A separate BDD of the same order, as one of this table.
    pub fn import(&self, bdd: &Snapshot) -> Result<BCDDFunction, Halt> {
        self.with_manager(|manager| {
            // Its nodes come after their children.
            let mut made = vec![constant(manager, false), constant(manager, true)];
            for own in bdd.pointers().skip(TERMINAL_NODES) {
                let low = held(manager, made[bdd.low_link_of(own).to_index()].borrowed());
                let high = held(manager, made[bdd.high_link_of(own).to_index()].borrowed());
                made.push(node(manager, bdd.var_of(own).to_index() as u32, low, high)?);
            }
            if manager.approx_num_inner_nodes() + bdd.size() > self.limit {
                return Err(Halt::Full);
            }
            let root = made.swap_remove(bdd.root_pointer().to_index());
            Ok(function(manager, root))
        })
    }

    /// The converse of [`Table::import`]. Equal functions give equal snapshots.
    pub fn export(&self, bdd: &BCDDFunction) -> Snapshot {
        let mut export = Export {
            nodes: separate::terminals(self.levels),
            known: HashMap::new(),
        };
        let root = self.with_manager(|manager| export.add(manager, bdd.as_edge(manager)));
        Snapshot::from_nodes(&export.nodes[..=root.to_index()]).expect("the order is kept")
    }
}

pub(super) fn function<'id>(manager: &Manager<'id>, own: Held<'_, 'id>) -> BCDDFunction {
    BCDDFunction::from_edge(manager, own.into_edge())
}

/// An [`Operation`] that can go to another thread.
enum Call {
    And(BCDDFunction, BCDDFunction),
    Or(BCDDFunction, BCDDFunction),
    Without(BCDDFunction, BCDDFunction),
    AndExists(BCDDFunction, BCDDFunction, Quantified),
    Shift(BCDDFunction, u32),
}

impl Call {
    fn of(operation: &Operation, order: &Order) -> Self {
        match *operation {
            Operation::And(left, right) => Call::And(left.shared(), right.shared()),
            Operation::Or(left, right) => Call::Or(left.shared(), right.shared()),
            Operation::Without(left, right) => Call::Without(left.shared(), right.shared()),
            Operation::AndExists(left, right, variables) => {
                let quantified = Quantified {
                    number: variables.number,
                    flags: order.flags(variables),
                };
                Call::AndExists(left.shared(), right.shared(), quantified)
            }
            Operation::Shift(bdd, time) => Call::Shift(bdd.shared(), time as u32),
        }
    }

    fn run<'m, 'id>(&self, recursion: &mut Recursion<'m, 'id>) -> Result<Held<'m, 'id>, Halt> {
        let manager = recursion.manager;
        match self {
            Call::And(left, right) => recursion.and(left.as_edge(manager), right.as_edge(manager)),
            Call::Or(left, right) => recursion.or(left.as_edge(manager), right.as_edge(manager)),
            Call::Without(left, right) => {
                recursion.and(left.as_edge(manager), not(right.as_edge(manager)))
            }
            Call::AndExists(left, right, quantified) => {
                recursion.and_exists(left.as_edge(manager), right.as_edge(manager), quantified)
            }
            Call::Shift(bdd, parity) => recursion.shift(bdd.as_edge(manager), *parity),
        }
    }
}

/// A snapshot in the making. It has no negated edges, so a node of the table may be in it twice.
struct Export {
    nodes: Vec<BddNode>,
    /// By node of the table, and whether it is negated.
    known: HashMap<(NodeID, bool), BddPointer>,
}

impl Export {
    fn add<'id>(&mut self, manager: &Manager<'id>, edge: Edge<'_, 'id>) -> BddPointer {
        if manager.get_node(edge).is_any_terminal() {
            return BddPointer::from_bool(!is_negated(edge));
        }
        let key = (edge.node_id(), is_negated(edge));
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let level = level_of(manager, edge);
        let own = cofactors(manager, edge, level);
        let low = self.add(manager, own.low);
        let high = self.add(manager, own.high);
        let pointer = BddPointer::from_index(self.nodes.len());
        let variable = BddVariable::from_index(level as usize);
        self.nodes.push(BddNode::mk_node(variable, low, high));
        self.known.insert(key, pointer);
        pointer
    }
}
