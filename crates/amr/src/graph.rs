//! An Abstract Meaning Representation: a rooted graph of concepts, joined by roles.

use starling_logic::Symbol;

/// A node of a [`Graph`]. A child's number is always greater than its parent's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub usize);

/// A constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// One written bare: `-`, `7`, `imperative`.
    Symbol(Symbol),
    /// One written in quotes, such as a word of a name. The quotes are not stored.
    Text(Symbol),
}

impl Value {
    /// The constant, without quotes.
    pub fn as_str(&self) -> &str {
        match self {
            Value::Symbol(text) | Value::Text(text) => text,
        }
    }
}

/// Where an edge leads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// To a node that is introduced here.
    Child(NodeId),
    /// To a node that is introduced elsewhere: a re-entrancy.
    Reference(NodeId),
    /// To a constant.
    Value(Value),
}

/// An edge, in the direction in which it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The role without its colon: `ARG0`, `ARG0-of`, `op1`.
    pub role: Symbol,
    /// Where it leads.
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    concept: Symbol,
    edges: Vec<Edge>,
    /// The parent, and the index of the edge from it.
    parent: Option<(NodeId, usize)>,
}

/// An AMR graph, with the spanning tree that PENMAN writes. It only grows from its root, so it is always connected.
///
/// It is read with [`str::parse`] and displays as PENMAN: indented, or on one line with `{:#}`. Its methods panic if
/// they are given a [`NodeId`] of another graph.
///
/// ```
/// use starling_amr::graph::Graph;
///
/// let mut graph = Graph::new("want-01");
/// let boy = graph.add_child(Graph::ROOT, "ARG0", "boy");
/// let go = graph.add_child(Graph::ROOT, "ARG1", "go-02");
/// graph.add_reference(go, "ARG0", boy);
/// assert_eq!(format!("{graph:#}"), "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    /// The top node.
    pub const ROOT: NodeId = NodeId(0);

    /// A graph of one node.
    pub fn new(concept: &str) -> Graph {
        Graph { nodes: vec![Node { concept: concept.into(), edges: Vec::new(), parent: None }] }
    }

    /// The number of nodes.
    #[expect(clippy::len_without_is_empty, reason = "a graph always has its root")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes in the order in which they were added.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    /// The nodes in the order in which PENMAN writes them.
    pub fn preorder(&self) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![Graph::ROOT];
        std::iter::from_fn(move || pending.pop().inspect(|&node| pending.extend(self.children(node).rev())))
    }

    /// The concept of which `node` is an instance.
    pub fn concept(&self, node: NodeId) -> &Symbol {
        &self.nodes[node.0].concept
    }

    /// The edges written under `node`.
    pub fn edges(&self, node: NodeId) -> &[Edge] {
        &self.nodes[node.0].edges
    }

    /// The nodes introduced directly under `node`.
    pub fn children(&self, node: NodeId) -> impl DoubleEndedIterator<Item = NodeId> {
        self.edges(node).iter().filter_map(|edge| match edge.target {
            Target::Child(child) => Some(child),
            _ => None,
        })
    }

    /// The constants under `node`, each with the index of its edge and its role.
    pub fn attributes(&self, node: NodeId) -> impl Iterator<Item = (usize, &Symbol, &Value)> {
        self.edges(node).iter().enumerate().filter_map(|(index, edge)| match &edge.target {
            Target::Value(value) => Some((index, &edge.role, value)),
            _ => None,
        })
    }

    /// The node under which `node` is introduced, and the role that leads from there.
    pub fn parent(&self, node: NodeId) -> Option<(NodeId, &Symbol)> {
        self.nodes[node.0].parent.map(|(parent, edge)| (parent, &self.edges(parent)[edge].role))
    }

    /// Changes the concept of `node`.
    pub fn set_concept(&mut self, node: NodeId, concept: &str) {
        self.nodes[node.0].concept = concept.into();
    }

    /// Changes the role of the edge of `node` at `index`.
    pub fn set_role(&mut self, node: NodeId, index: usize, role: &str) {
        self.nodes[node.0].edges[index].role = role.into();
    }

    /// Adds a node under `parent`.
    pub fn add_child(&mut self, parent: NodeId, role: &str, concept: &str) -> NodeId {
        let child = NodeId(self.nodes.len());
        let place = (parent, self.edges(parent).len());
        self.add_edge(parent, role, Target::Child(child));
        self.nodes.push(Node { concept: concept.into(), edges: Vec::new(), parent: Some(place) });
        child
    }

    /// Adds an edge between two nodes that exist.
    pub fn add_reference(&mut self, from: NodeId, role: &str, to: NodeId) {
        assert!(to.0 < self.nodes.len(), "a reference leads out of the graph");
        self.add_edge(from, role, Target::Reference(to));
    }

    /// Adds a constant under `node`.
    pub fn add_attribute(&mut self, node: NodeId, role: &str, value: Value) {
        self.add_edge(node, role, Target::Value(value));
    }

    /// Adds a copy of `other` under `parent`, and returns its root. Its other nodes follow in their order.
    pub fn graft(&mut self, parent: NodeId, role: &str, other: &Graph) -> NodeId {
        let top = NodeId(self.nodes.len());
        let place = (parent, self.edges(parent).len());
        self.add_edge(parent, role, Target::Child(top));
        for mut node in other.nodes.iter().cloned() {
            node.parent = Some(node.parent.map_or(place, |(above, edge)| (NodeId(above.0 + top.0), edge)));
            for edge in &mut node.edges {
                if let Target::Child(to) | Target::Reference(to) = &mut edge.target {
                    to.0 += top.0;
                }
            }
            self.nodes.push(node);
        }
        top
    }

    /// Turns a constant into a reference. Readers need it, since a node may be named before it is introduced.
    pub(crate) fn resolve(&mut self, node: NodeId, index: usize, to: NodeId) {
        self.nodes[node.0].edges[index].target = Target::Reference(to);
    }

    fn add_edge(&mut self, from: NodeId, role: &str, target: Target) {
        self.nodes[from.0].edges.push(Edge { role: role.into(), target });
    }
}

/// Whether `role` is the inverse of another, as `ARG0-of` is. A few roles merely end in `-of`.
pub fn is_inverse(role: &str) -> bool {
    role.ends_with("-of") && !matches!(role, "consist-of" | "prep-on-behalf-of" | "prep-out-of")
}

/// The role that says the same in the other direction.
pub fn invert(role: &str) -> Symbol {
    match role.strip_suffix("-of") {
        Some(active) if is_inverse(role) => active.into(),
        _ => Symbol::new(&format!("{role}-of")),
    }
}

/// A concept without its sense number: `want` for `want-01`.
pub fn stem(concept: &str) -> &str {
    match concept.rsplit_once('-') {
        Some((stem, sense))
            if !stem.is_empty() && matches!(sense.len(), 2 | 3) && sense.bytes().all(|b| b.is_ascii_digit()) =>
        {
            stem
        }
        _ => concept,
    }
}

/// Whether `concept` is a PropBank frame, which has a sense number.
pub fn is_frame(concept: &str) -> bool {
    stem(concept).len() < concept.len()
}
