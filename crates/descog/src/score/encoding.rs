//! A graph as the tuples that the matcher compares.

use starling_matching::Tuples;

use crate::graph::{Graph, Link, Node, WrapperId};

/// What two tuples must share to match: their kind, the name and sense, and the constants among the arguments.
pub(super) type Label<'a> = (Kind, &'a str, Option<&'a str>, Vec<Option<&'a str>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// A node with its arguments.
    Content,
    /// The same, and the box that it is in.
    Placed,
}

/// The tuples of a graph, over a variable for each wrapper and then one for each referent.
pub(super) struct Encoding<'a> {
    pub(super) tuples: Tuples<Label<'a>>,
    pub(super) wrappers: usize,
}

impl<'a> Encoding<'a> {
    /// If `is_rooted`, the main box can be mapped only to the other main box.
    pub(super) fn new(graph: &Graph, is_rooted: bool) -> Self {
        let [main, wrapper, referent] = [0, 1, 2];
        let (mut tuples, wrappers) = (Tuples::new(), graph.wrapper_count());
        (0..wrappers).for_each(|place| _ = tuples.variable(if place == 0 && is_rooted { main } else { wrapper }));
        (0..graph.referent_count()).for_each(|_| _ = tuples.variable(referent));
        Encoding { tuples, wrappers }
    }

    pub(super) fn push_node(&mut self, kind: Kind, node: &'a Node) {
        self.push(kind, (&node.name, node.sense.as_deref()), &node.arguments, node.wrapper);
    }

    pub(super) fn push(
        &mut self,
        kind: Kind,
        (name, sense): (&'a str, Option<&'a str>),
        arguments: impl IntoIterator<Item = &'a Link>,
        wrapper: WrapperId,
    ) {
        let mut variables = Vec::from_iter((kind == Kind::Placed).then_some(wrapper.index()));
        let constant = |link: &'a Link| {
            variables.push(match link {
                Link::Constant(text) => return Some(text.as_str()),
                Link::Wrapper(inner) => inner.index(),
                Link::Referent(referent) => self.wrappers + referent.index(),
            });
            None
        };
        let constants = arguments.into_iter().map(constant).collect();
        self.tuples.push((kind, name, sense, constants), &variables);
    }
}
