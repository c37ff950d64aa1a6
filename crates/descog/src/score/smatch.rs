//! Smatch over the graphs of SBN, as the Parallel Meaning Bank scores its release 5.

use starling_matching::{Counts, Effort, Tuples, best_match};

use crate::graph::{Graph, Link};

/// The roles that count as their converse: `PartOf` from a to b is `Part` from b to a.
const INVERTED: [&str; 6] = ["AttributeOf", "ColourOf", "ContentOf", "InstanceOf", "PartOf", "SubOf"];

/// How the constants of SBN go into its graph. The PMB's scripts have done it both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constants {
    /// Each is a node, so it makes two triples: its label, and the role that leads to it.
    Nodes,
    /// Each is an attribute of its concept, and makes one triple with its role.
    Attributes,
}

#[derive(PartialEq, Eq, Hash)]
enum Label {
    Box,
    Member,
    Concept(String),
    Constant(String),
    Edge(String),
    Attribute(String, String),
}

/// The triples that match, of two graphs that were read from SBN. An empty graph has none.
///
/// There is a node for each box and each concept, with its sense, and an edge for each role, operator, membership and
/// discourse relation. No triple marks the top, and case is ignored.
pub fn smatch(predicted: &Graph, gold: &Graph, constants: Constants, effort: &Effort) -> Counts {
    let (predicted, gold) = (triples(predicted, constants), triples(gold, constants));
    Counts { matched: best_match(&predicted, &gold, effort).matched(), predicted: predicted.len(), gold: gold.len() }
}

/// The variables are the boxes, then the referents, then the constants. Any may be mapped to any, as in Smatch.
fn triples(graph: &Graph, constants: Constants) -> Tuples<Label> {
    let mut triples = Tuples::new();
    if graph.nodes.is_empty() {
        return triples;
    }
    let boxes = graph.wrapper_count();
    (0..boxes + graph.referent_count()).for_each(|_| _ = triples.variable(0));
    (0..boxes).for_each(|wrapper| triples.push(Label::Box, &[wrapper]));
    for node in &graph.nodes {
        let home = node.wrapper.index();
        let source = match node.arguments.first() {
            Some(Link::Referent(referent)) => boxes + referent.index(),
            _ => home,
        };
        if let Some(sense) = &node.sense {
            triples.push(Label::Concept(format!("{}.{sense}", node.name).to_lowercase()), &[source]);
            triples.push(Label::Member, &[home, source]);
            continue;
        }
        let target = match node.arguments.last() {
            Some(Link::Referent(referent)) => boxes + referent.index(),
            Some(Link::Wrapper(inner)) => inner.index(),
            Some(Link::Constant(text)) if constants == Constants::Attributes => {
                triples.push(Label::Attribute(node.name.to_string(), text.to_lowercase()), &[source]);
                continue;
            }
            Some(Link::Constant(text)) => {
                let constant = triples.variable(0);
                triples.push(Label::Constant(text.to_lowercase()), &[constant]);
                constant
            }
            None => continue,
        };
        match node.name.strip_suffix("Of").filter(|_| INVERTED.contains(&&*node.name)) {
            Some(converse) => triples.push(Label::Edge(converse.to_owned()), &[target, source]),
            None => triples.push(Label::Edge(node.name.to_string()), &[source, target]),
        }
    }
    triples
}
