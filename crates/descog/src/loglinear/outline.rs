//! A template as fingerprints, ready to be joined into features.

use starling_induction::Feature;

use super::view::{NONE, joint, number};
use crate::graph::{Link, Node, WrapperId};
use crate::partial::{Field, PartialGraph, Template, sense_class};

/// What a template says of one of its referents.
#[derive(Clone, Copy)]
pub(super) struct ReferentOutline {
    /// The first node that takes it, and in which place.
    pub coarse: Feature,
    /// All the nodes that take it, and which of the template's like referents it is.
    pub fine: Feature,
}

pub(super) struct Outline {
    pub whole: Feature,
    /// The whole and its parts, through which rare templates learn from common ones.
    pub classes: Vec<Feature>,
    /// The kind of thing that it names, if it has a query's constant.
    pub named: Option<Feature>,
    pub nodes: Vec<Feature>,
    pub referents: Vec<ReferentOutline>,
    /// From wrapper 1.
    pub wrappers: Vec<Feature>,
}

impl Outline {
    pub fn new(Template { graph, blanks }: &Template) -> Self {
        let nodes: Vec<Feature> = graph.nodes.iter().map(|node| labels(node).with(openness(node, graph))).collect();
        let links = |node: &Node| {
            let ids = node.referents().map(|id| id.0).chain(node.wrappers().map(|id| id.0));
            ids.fold(number(node.wrapper.index()), |feature, id| feature.with(number(id as usize)))
        };
        let whole = graph
            .nodes
            .iter()
            .zip(&nodes)
            .fold(NONE, |feature, (node, &labels)| feature.with(labels).with(links(node)));
        let skeleton = graph.nodes.iter().fold(NONE, |feature, node| {
            feature.with_text(sense_class(node)).with(openness(node, graph)).with(number(node.arguments.len()))
        });
        let presupposes = (1..=graph.wrappers).any(|wrapper| graph.holder(wrapper).is_none());
        let roles = blanks.iter().filter(|blank| blank.field == Field::Role).count();
        let mut classes = vec![joint!("whole", whole)];
        if !graph.is_empty() {
            classes.extend([
                joint!("skeleton", skeleton),
                joint!("presupposes", number(presupposes)),
                joint!("open", number(graph.referents(true).count()), number(roles)),
            ]);
            classes.extend(nodes.iter().map(|&node| joint!("node", node)));
        }
        classes.sort_unstable();
        classes.dedup();

        let uses = |referent| graph.uses(referent).map(|(node, place)| nodes[node].with(number(place)));
        let all: Vec<Feature> =
            (0..graph.open.len()).map(|referent| uses(referent).fold(NONE, Feature::with)).collect();
        let referent = |referent: usize| {
            let alike = |others: &[Feature]| number(others.iter().filter(|&&other| other == all[referent]).count());
            let fine = all[referent].with(alike(&all[..referent])).with(alike(&all));
            ReferentOutline { coarse: uses(referent).next().unwrap_or(NONE), fine }
        };
        let wrapper = |wrapper: usize| match graph.holder(wrapper) {
            Some((node, _)) if is_in_a_nest(graph, node) => {
                let Node { name, wrapper: home, .. } = &graph.nodes[node];
                joint!("nested", number(*home == WrapperId::GLOBAL)).with_text(name)
            }
            Some((node, k)) => Feature::named(&graph.nodes[node].name).with(number(k)),
            None => joint!("presupposition"),
        };
        let (referents, wrappers) =
            ((0..all.len()).map(referent).collect(), (1..=graph.wrappers).map(wrapper).collect());
        let place = |(feature, node): (&Feature, &Node)| feature.with(number(node.wrapper == WrapperId::GLOBAL));
        let named =
            graph.nodes.iter().find(|node| &*node.name == "const").map(|node| Feature::named(sense_class(node)));
        Outline {
            whole,
            classes,
            named,
            nodes: nodes.iter().zip(&graph.nodes).map(place).collect(),
            referents,
            wrappers,
        }
    }
}

/// Whether a node is one of two relations, one inside the other. SBN's *every* is two negations, and only their places
/// tell its restriction from its scope.
fn is_in_a_nest(graph: &PartialGraph, node: usize) -> bool {
    let holds = |outer: &Node, inner: &Node| {
        outer.is_box_relation() && inner.is_box_relation() && outer.inner_boxes().any(|own| own == inner.wrapper)
    };
    graph.nodes.iter().any(|other| holds(other, &graph.nodes[node]) || holds(&graph.nodes[node], other))
}

/// The place of a constant counts, even of a blank one: it is all that tells PMB's past from its future.
pub(super) fn labels(node: &Node) -> Feature {
    let start = Feature::named(&node.name).with_text(node.sense.as_deref().unwrap_or(""));
    let add = |feature: Feature, link: &Link| match link {
        Link::Constant(text) => feature.with(joint!("constant").with_text(text)),
        _ => feature.with(NONE),
    };
    node.arguments.iter().fold(start, add)
}

fn openness(node: &Node, graph: &PartialGraph) -> Feature {
    node.referents().fold(NONE, |feature, id| feature.with(number(graph.open[id.index()])))
}
