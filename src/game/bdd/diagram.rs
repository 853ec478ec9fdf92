//! A copy of the BDDs of a table, in which two pairs of variables can change places.
//!
//! A node here reads both variables of its pair, so it has four children, and one swap moves the
//! pair. In the table that would take four, and OxiDD allows them only to unsafe code.

use super::apply::{Edge, Halt, Held, Manager, cofactors, constant, held, is_negated, level_of};
use super::apply::{negated, node, not};
use super::table::{Table, function};
use super::variable::{Order, Pair};
use hashbrown::HashMap;
use oxidd::bcdd::BCDDFunction;
use oxidd::{Function, Manager as _, NodeID};

/// A node, or its negation. Node 0 is `true`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Link(u32);

impl Link {
    const TRUE: Link = Link(0);

    fn to(node: usize) -> Link {
        Link(2 * node as u32)
    }

    fn node(self) -> usize {
        self.0 as usize / 2
    }

    fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    fn negated_if(self, condition: bool) -> Link {
        Link(self.0 ^ u32::from(condition))
    }
}

/// By the values now and next: 00, 01, 10, 11. The last is never negated.
type Children = [Link; 4];

/// The children as one number, which is much quicker to hash.
fn key(children: Children) -> u128 {
    children
        .iter()
        .fold(0, |key, child| key << u32::BITS | u128::from(child.0))
}

/// The pair of the node `true`.
const NO_PAIR: Pair = Pair(u32::MAX);

#[derive(Clone, Copy)]
struct Node {
    pair: Pair,
    children: Children,
    /// The links to it, from nodes and from roots.
    references: u32,
}

/// The nodes of one pair.
pub(super) struct Layer {
    pub pair: Pair,
    nodes: Vec<usize>,
}

impl Layer {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}

pub(super) struct Diagram {
    nodes: Vec<Node>,
    /// Positions in `nodes` that are not in use.
    free: Vec<usize>,
    /// By place.
    pub layers: Vec<Layer>,
    roots: Vec<Link>,
    /// During a swap, the nodes of the pair that moves down.
    unique: HashMap<u128, usize>,
}

impl Diagram {
    /// The memory of a node, with its entries in the lists and maps.
    pub const NODE_BYTES: usize = 80;

    /// A copy of `roots`, which are in `table` and in this `order`.
    pub fn of(table: &Table, order: &Order, roots: &[BCDDFunction]) -> Self {
        let truth = Node {
            pair: NO_PAIR,
            children: [Link::TRUE; 4],
            references: 0,
        };
        let layers = order.pairs().iter().map(|&pair| Layer {
            pair,
            nodes: Vec::new(),
        });
        let mut diagram = Diagram {
            nodes: vec![truth],
            free: Vec::new(),
            layers: layers.collect(),
            roots: Vec::new(),
            unique: HashMap::new(),
        };
        table.with_manager(|manager| {
            let mut known = HashMap::new();
            for root in roots {
                let link = diagram.copy(manager, root.as_edge(manager), &mut known);
                diagram.nodes[link.node()].references += 1;
                diagram.roots.push(link);
            }
        });
        diagram
    }

    fn copy<'id>(
        &mut self,
        manager: &Manager<'id>,
        edge: Edge<'_, 'id>,
        known: &mut HashMap<NodeID, Link>,
    ) -> Link {
        if is_negated(edge) {
            return self.copy(manager, not(edge), known).negated_if(true);
        } else if manager.get_node(edge).is_any_terminal() {
            return Link::TRUE;
        } else if let Some(&link) = known.get(&edge.node_id()) {
            return link;
        }
        let place = level_of(manager, edge) / 2;
        let now = cofactors(manager, edge, 2 * place);
        let low = cofactors(manager, now.low, 2 * place + 1);
        let high = cofactors(manager, now.high, 2 * place + 1);
        let children =
            [low.low, low.high, high.low, high.high].map(|child| self.copy(manager, child, known));
        let node = self.add_node(self.layers[place as usize].pair, children);
        self.layers[place as usize].nodes.push(node);
        known.insert(edge.node_id(), Link::to(node));
        Link::to(node)
    }

    fn add_node(&mut self, pair: Pair, children: Children) -> usize {
        for child in children {
            self.nodes[child.node()].references += 1;
        }
        let node = Node {
            pair,
            children,
            references: 0,
        };
        if let Some(position) = self.free.pop() {
            self.nodes[position] = node;
            return position;
        }
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn release_children(&mut self, node: usize) {
        for child in self.nodes[node].children {
            self.nodes[child.node()].references -= 1;
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    pub fn order(&self) -> Order {
        Order::new(self.layers.iter().map(|layer| layer.pair).collect())
    }

    /// Swaps the layer at `place` with the one below. Each upper node keeps its meaning. Returns
    /// how many nodes were rebuilt.
    pub fn swap(&mut self, place: usize) -> usize {
        let sinking = self.layers[place].pair;
        let rising = self.layers[place + 1].pair;
        self.layers.swap(place, place + 1);
        let nodes = &self.nodes;
        let reads_rising = |node: &mut usize| {
            let mut children = nodes[*node].children.iter();
            children.any(|child| nodes[child.node()].pair == rising)
        };
        let sinking_nodes = &mut self.layers[place + 1].nodes;
        let rebuilt: Vec<usize> = sinking_nodes.extract_if(.., reads_rising).collect();
        if rebuilt.is_empty() {
            return 0;
        }
        self.unique = HashMap::with_capacity(sinking_nodes.len() + 2 * rebuilt.len());
        self.unique.extend(
            sinking_nodes
                .iter()
                .map(|&own| (key(nodes[own].children), own)),
        );

        for &node in &rebuilt {
            // The sixteen grandchildren form a matrix, with a row for each child. The swap
            // transposes it.
            let rows = self.nodes[node]
                .children
                .map(|child| self.cofactors(child, rising));
            let children = std::array::from_fn(|column| {
                let link = self.find_or_add(place + 1, sinking, rows.map(|row| row[column]));
                self.nodes[link.node()].references += 1;
                link
            });
            self.release_children(node);
            self.nodes[node].pair = rising;
            self.nodes[node].children = children;
        }

        let count = rebuilt.len();
        for node in std::mem::replace(&mut self.layers[place].nodes, rebuilt) {
            if self.nodes[node].references > 0 {
                self.layers[place].nodes.push(node);
            } else {
                // The new nodes have links to all its children, so none of those dies.
                self.release_children(node);
                self.free.push(node);
            }
        }
        count
    }

    /// What is left of `link` for each value of `pair`. It reads no earlier pair.
    fn cofactors(&self, link: Link, pair: Pair) -> Children {
        let node = &self.nodes[link.node()];
        if node.pair == pair {
            node.children.map(|own| own.negated_if(link.is_negated()))
        } else {
            [link; 4]
        }
    }

    fn find_or_add(&mut self, place: usize, pair: Pair, children: Children) -> Link {
        if children.iter().all(|&child| child == children[0]) {
            return children[0];
        }
        let is_negated = children[3].is_negated();
        let children = children.map(|child| child.negated_if(is_negated));
        let node = self.unique.get(&key(children)).copied().unwrap_or_else(|| {
            let node = self.add_node(pair, children);
            self.unique.insert(key(children), node);
            self.layers[place].nodes.push(node);
            node
        });
        Link::to(node).negated_if(is_negated)
    }

    /// The roots, as BDDs of a `table` that has the diagram's order.
    pub fn build(&self, table: &Table) -> Result<Vec<BCDDFunction>, Halt> {
        table.with_manager(|manager| {
            let mut made: Vec<Held> = self.nodes.iter().map(|_| constant(manager, true)).collect();
            for (place, layer) in self.layers.iter().enumerate().rev() {
                let now = 2 * place as u32;
                for &own in &layer.nodes {
                    let [low_low, low_high, high_low, high_high] = self.nodes[own]
                        .children
                        .map(|child| made_of(manager, &made, child));
                    let low = node(manager, now + 1, low_low, low_high)?;
                    let high = node(manager, now + 1, high_low, high_high)?;
                    made[own] = node(manager, now, low, high)?;
                }
            }
            let roots = self.roots.iter();
            Ok(roots
                .map(|&root| function(manager, made_of(manager, &made, root)))
                .collect())
        })
    }
}

/// The function of `link`, given that of each node.
fn made_of<'m, 'id>(
    manager: &'m Manager<'id>,
    made: &[Held<'m, 'id>],
    link: Link,
) -> Held<'m, 'id> {
    let own = held(manager, made[link.node()].borrowed());
    if link.is_negated() {
        negated(manager, own)
    } else {
        own
    }
}
