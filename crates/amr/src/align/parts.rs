//! Cuts a graph into the parts that are aligned whole.

use super::Kind;
use crate::graph::{Graph, NodeId, Target, Value, is_inverse};

/// A concept, a constant, a named entity, a date or an ordinal.
pub(super) struct Part<'a> {
    pub shape: Shape<'a>,
    pub nodes: Vec<NodeId>,
    pub attributes: Vec<(NodeId, usize)>,
    /// The part above it in the spanning tree, and the role from there.
    pub parent: Option<(usize, &'a str)>,
    pub children: Vec<usize>,
    /// The parts that should be near it in the sentence, each with how much that matters.
    pub neighbours: Vec<(usize, f32)>,
}

pub(super) enum Shape<'a> {
    Concept(&'a str),
    /// With its role.
    Constant(&'a str, &'a Value),
    /// The strings of the name.
    Name(Vec<&'a str>),
    /// Its constants, with their roles.
    Date(Vec<(&'a str, &'a str)>),
    Ordinal(&'a str),
}

// How strongly other parts draw a part towards their words, where its parent and children draw with 1.
const REFERENCE: f32 = 0.3;
const GRANDPARENT: f32 = 0.25;
const SIBLING: f32 = 0.15;

impl<'a> Part<'a> {
    fn new(shape: Shape<'a>, nodes: Vec<NodeId>, attributes: Vec<(NodeId, usize)>) -> Self {
        Part { shape, nodes, attributes, parent: None, children: Vec::new(), neighbours: Vec::new() }
    }

    /// Its concept, or the empty string if it is not a plain concept.
    pub fn concept(&self) -> &'a str {
        if let Shape::Concept(concept) = self.shape { concept } else { "" }
    }

    /// The role from its parent, or the empty string.
    pub fn role(&self) -> &'a str {
        self.parent.map_or("", |(_, role)| role)
    }

    /// What it has in common with like parts of other graphs.
    pub fn key(&self) -> String {
        match &self.shape {
            Shape::Concept(concept) => (*concept).to_owned(),
            Shape::Constant(role, value) => format!("{role} {}", value.as_str()),
            Shape::Name(strings) => format!("name {}", strings.join(" ").to_lowercase()),
            Shape::Date(fields) => format!("date {fields:?}"),
            Shape::Ordinal(rank) => format!("ordinal {rank}"),
        }
    }

    pub fn kind(&self) -> Kind {
        match self.shape {
            Shape::Name(_) => Kind::Name,
            Shape::Date(_) => Kind::Date,
            Shape::Ordinal(_) => Kind::Number,
            Shape::Constant(_, value) if value.as_str().parse::<f64>().is_ok() => Kind::Number,
            Shape::Concept(_) | Shape::Constant(..) => Kind::Word,
        }
    }
}

/// The parts of `graph`, parents before children, and the part of each node.
pub(super) fn cut(graph: &Graph) -> (Vec<Part<'_>>, Vec<usize>) {
    let mut parts: Vec<Part> = Vec::new();
    let mut part_of = vec![None; graph.len()];
    for node in graph.preorder() {
        if part_of[node.0].is_none() {
            let mut part = part_at(graph, node);
            part.parent = graph.parent(node).and_then(|(parent, role)| Some((part_of[parent.0]?, role.as_str())));
            part.nodes.iter().for_each(|node| part_of[node.0] = Some(parts.len()));
            parts.push(part);
        }
        let owner = part_of[node.0].expect("the node has just been given a part");
        for (index, role, value) in graph.attributes(node) {
            if !parts[owner].attributes.contains(&(node, index)) {
                let part = Part::new(Shape::Constant(role, value), Vec::new(), vec![(node, index)]);
                parts.push(Part { parent: Some((owner, role)), ..part });
            }
        }
    }
    let part_of: Vec<usize> = part_of.into_iter().flatten().collect();
    connect(graph, &mut parts, &part_of);
    (parts, part_of)
}

fn part_at(graph: &Graph, node: NodeId) -> Part<'_> {
    let constants = |node: NodeId, wanted: fn(&str) -> bool| {
        let found = graph.attributes(node).filter(|(_, role, _)| wanted(role));
        found
            .map(|(index, role, value)| ((node, index), (role.as_str(), value.as_str())))
            .unzip::<_, _, Vec<_>, Vec<_>>()
    };
    let concept = graph.concept(node).as_str();
    let is_name = |&child: &NodeId| graph.parent(child).is_some_and(|(_, role)| role.as_str() == "name");
    let name = graph.children(node).find(is_name).or((concept == "name").then_some(node));
    if let Some(name) = name {
        let (mut attributes, strings) = constants(name, |role| role.starts_with("op") && !is_inverse(role));
        if !strings.is_empty() {
            attributes.extend(constants(node, |role| role == "wiki").0);
            let nodes = if name == node { vec![node] } else { vec![node, name] };
            return Part::new(Shape::Name(strings.into_iter().map(|(_, text)| text).collect()), nodes, attributes);
        }
    }
    let (attributes, fields) = match concept {
        "date-entity" => constants(node, |role| matches!(role, "year" | "month" | "day" | "time" | "decade")),
        "ordinal-entity" => constants(node, |role| role == "value"),
        _ => Default::default(),
    };
    let shape = match fields[..] {
        [] => Shape::Concept(concept),
        [("value", rank), ..] => Shape::Ordinal(rank),
        _ => Shape::Date(fields),
    };
    Part::new(shape, vec![node], attributes)
}

fn connect(graph: &Graph, parts: &mut [Part], part_of: &[usize]) {
    let mut ties = Vec::new();
    for child in 0..parts.len() {
        let Some((parent, _)) = parts[child].parent else { continue };
        ties.push((child, parent, 1.0));
        ties.extend(parts[parent].parent.map(|(grandparent, _)| (child, grandparent, GRANDPARENT)));
        ties.extend(parts[parent].children.iter().rev().take(4).map(|&sibling| (child, sibling, SIBLING)));
        parts[parent].children.push(child);
    }
    for node in graph.nodes() {
        for edge in graph.edges(node) {
            if let Target::Reference(other) = edge.target {
                ties.push((part_of[node.0], part_of[other.0], REFERENCE));
            }
        }
    }
    for (one, other, weight) in ties.into_iter().filter(|tie| tie.0 != tie.1) {
        parts[one].neighbours.push((other, weight));
        parts[other].neighbours.push((one, weight));
    }
}
