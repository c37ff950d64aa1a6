//! How near a graph is to the gold one: the paper's Ω, and the F1 over clauses of DRS parsing.
//!
//! Both count under the best one-to-one mapping of referents and wrappers. Add the [`Counts`] of all sentences before
//! taking their F1.

mod clause_f1;
mod omega;

pub use clause_f1::clauses;
pub use omega::{Omega, is_same, matched_nodes, omega};
pub use starling_matching::{Counts, Effort};

use starling_matching::Tuples;

use crate::graph::{Graph, Link, Node, WrapperId};

/// What two tuples must share to match: their kind, the name and sense, and the constants among the arguments.
type Label<'a> = (Kind, &'a str, Option<&'a str>, Vec<Option<&'a str>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    /// A node with its arguments.
    Content,
    /// The same, and the box that it is in.
    Placed,
}

/// The tuples of a graph, over a variable for each wrapper and then one for each referent.
struct Encoding<'a> {
    tuples: Tuples<Label<'a>>,
    wrappers: usize,
}

impl<'a> Encoding<'a> {
    /// If `is_rooted`, the main box can be mapped only to the other main box.
    fn new(graph: &Graph, is_rooted: bool) -> Self {
        let [main, wrapper, referent] = [0, 1, 2];
        let (mut tuples, wrappers) = (Tuples::new(), graph.wrapper_count());
        (0..wrappers).for_each(|place| _ = tuples.variable(if place == 0 && is_rooted { main } else { wrapper }));
        (0..graph.referent_count()).for_each(|_| _ = tuples.variable(referent));
        Encoding { tuples, wrappers }
    }

    fn push_node(&mut self, kind: Kind, node: &'a Node) {
        self.push(kind, (&node.name, node.sense.as_deref()), &node.arguments, node.wrapper);
    }

    fn push(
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
