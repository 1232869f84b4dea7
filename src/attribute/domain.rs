//! The [`Domain`] trait, and evaluation in it.

use crate::tree::{Action, Gate, NodeId, Op, Player, Tree, TreeBuilder};

/// A set of values with one function for each gate.
///
/// # Example
///
/// The number of steps in the longest attack:
///
/// ```
/// use sandeq::attribute::{Domain, evaluate};
/// use sandeq::{Gate, Tree};
///
/// struct MostSteps;
///
/// impl Domain for MostSteps {
///     type Value = u32;
///
///     fn combine(&self, gate: Gate, children: &[u32]) -> u32 {
///         match gate {
///             Gate::Or => children.iter().copied().fold(0, u32::max),
///             Gate::And | Gate::Sand => children.iter().sum(),
///         }
///     }
/// }
///
/// let tree: Tree = "OR(SAND(ftp, rsh, lobf), AND(ssh, rsa))".parse()?;
/// assert_eq!(evaluate(&MostSteps, &tree, |_| 1).value, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Domain {
    /// What a node evaluates to.
    type Value: Clone;

    /// The value of a gate, from those of its children: one or more, in order.
    fn combine(&self, gate: Gate, children: &[Self::Value]) -> Self::Value;

    /// Which of an OR's children gives it its value, in a domain that selects one.
    fn select(&self, _alternatives: &[Self::Value]) -> Option<usize> {
        None
    }

    /// Whether a node of this value can be achieved at all.
    fn is_feasible(&self, _value: &Self::Value) -> bool {
        true
    }

    /// What an opponent's action of this value is worth to the proponent, who
    /// has to get past it. By default, the value itself.
    fn against(&self, value: Self::Value) -> Self::Value {
        value
    }
}

/// What [`evaluate`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation<V> {
    /// The value of the top node.
    pub value: V,
    /// An attack made of the children that the domain selected, if it selected
    /// one at each OR on the way and the value is feasible.
    pub attack: Option<Tree>,
}

/// Evaluates `tree` bottom-up, with one call of `value_of` a leaf and one of
/// [`Domain::combine`] a gate.
pub fn evaluate<D: Domain + ?Sized>(
    domain: &D,
    tree: &Tree,
    mut value_of: impl FnMut(Action<'_>) -> D::Value,
) -> Evaluation<D::Value> {
    let mut leaf = |action: Action<'_>| match action.player {
        Player::Proponent => value_of(action),
        Player::Opponent => domain.against(value_of(action)),
    };
    let mut selected = vec![None; tree.node_count()];
    // In post-order, a gate's children are the top of this stack.
    let mut stack = Vec::new();
    for node in tree.nodes() {
        let children = tree.children(node);
        let first = stack.len() - children.len();
        let value = match tree.op(node) {
            Op::Action(id) => leaf(tree.action(id)),
            Op::Gate(gate) => domain.combine(gate, &stack[first..]),
        };
        if tree.op(node) == Op::Gate(Gate::Or) {
            let choice = domain.select(&stack[first..]);
            selected[node.index()] = choice.and_then(|at| children.get(at).copied());
        }
        stack.truncate(first);
        stack.push(value);
    }
    let value = stack.pop().expect("a tree has a top node");
    // A tree without OR has one attack, but only a selecting domain calls it the best.
    let selects = domain.select(std::slice::from_ref(&value)).is_some();
    let has_best = selects && domain.is_feasible(&value);
    let attack = has_best.then(|| attack(tree, &selected)).flatten();
    Evaluation { value, attack }
}

/// Where a node of the attack stands: under which AND or SAND, if any.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Unused,
    Under(Option<Gate>),
}

/// The attack that takes the `selected` child of each OR, with nests flattened.
fn attack(tree: &Tree, selected: &[Option<NodeId>]) -> Option<Tree> {
    let joins = |node| match tree.op(node) {
        Op::Gate(gate) if gate != Gate::Or && tree.children(node).len() > 1 => Some(gate),
        _ => None,
    };
    let mut places = vec![Place::Unused; tree.node_count()];
    places[tree.root().index()] = Place::Under(None);
    for node in tree.nodes().rev() {
        let Place::Under(above) = places[node.index()] else {
            continue;
        };
        let place = Place::Under(joins(node).or(above));
        if tree.op(node) == Op::Gate(Gate::Or) {
            places[selected[node.index()]?.index()] = place;
        } else {
            for child in tree.children(node) {
                places[child.index()] = place;
            }
        }
    }

    let mut builder = TreeBuilder::new();
    // How many subtrees each node leaves waiting for a gate.
    let mut waiting = vec![0; tree.node_count()];
    for node in tree.nodes() {
        let Place::Under(above) = places[node.index()] else {
            continue;
        };
        let below = tree.children(node).iter().map(|c| waiting[c.index()]).sum();
        waiting[node.index()] = match (tree.op(node), joins(node)) {
            (Op::Action(id), _) => builder.action(tree.action(id)).map(|_| 1).ok()?,
            (_, Some(gate)) if above != Some(gate) => builder.gate(gate, below).map(|_| 1).ok()?,
            _ => below,
        };
    }
    builder.finish().ok()
}
