//! How the boxes of a graph lie in each other, and which may use which one's referents.

use std::iter::successors;

use super::{Graph, WrapperId};

/// How deeply boxes may nest. Whatever walks a repaired graph can recurse without fear for the stack.
pub(crate) const MAX_DEPTH: usize = 100;

/// Two forests over the wrappers of a graph. Walks through them end even if the graph has a cycle.
pub(crate) struct Nesting {
    /// The box that holds each one's operator.
    outer: Vec<Option<WrapperId>>,
    /// The nearest box whose referents each may use: its antecedent, the segment before it, or else the outer one.
    above: Vec<Option<WrapperId>>,
}

impl Nesting {
    pub fn of(graph: &Graph) -> Nesting {
        let mut outer = vec![None; graph.wrapper_count()];
        for node in &graph.nodes {
            node.inner_boxes().for_each(|inner| _ = outer[inner.index()].get_or_insert(node.wrapper));
        }
        let mut nesting = Nesting { above: outer.clone(), outer };
        for node in graph.nodes.iter().filter(|node| !matches!(&*node.name, "DIS" | "IFF")) {
            for (first, second) in node.wrappers().zip(node.wrappers().skip(1)) {
                let is_free = nesting.above[second.index()] == nesting.outer(second);
                if is_free && !nesting.sees(first, second) {
                    nesting.above[second.index()] = Some(first);
                }
            }
        }
        nesting
    }

    /// The box that holds the operator of `wrapper`.
    pub fn outer(&self, wrapper: WrapperId) -> Option<WrapperId> {
        *self.outer.get(wrapper.index())?
    }

    /// `wrapper` and the boxes around it, outwards.
    pub fn enclosing(&self, wrapper: WrapperId) -> impl Iterator<Item = WrapperId> + '_ {
        successors(Some(wrapper), |&inner| self.outer(inner)).take(self.outer.len() + 1)
    }

    /// The main or presupposed box that `wrapper` lies in.
    pub fn outermost(&self, wrapper: WrapperId) -> WrapperId {
        self.enclosing(wrapper).last().unwrap_or(wrapper)
    }

    /// Whether `wrapper` lies too deep, as it does if it lies inside itself.
    pub fn is_too_deep(&self, wrapper: WrapperId) -> bool {
        self.enclosing(wrapper).nth(MAX_DEPTH.min(self.outer.len())).is_some()
    }

    /// `wrapper` and the boxes whose referents it may use, nearest first.
    pub fn accessible(&self, wrapper: WrapperId) -> impl Iterator<Item = WrapperId> + '_ {
        successors(Some(wrapper), |inner| *self.above.get(inner.index())?).take(self.above.len() + 1)
    }

    /// Whether `user` may use the referents of `home`.
    pub fn sees(&self, user: WrapperId, home: WrapperId) -> bool {
        self.accessible(user).any(|wrapper| wrapper == home)
    }

    /// The nearest box whose referents all of `users` may use.
    pub fn common(&self, users: &[WrapperId]) -> Option<WrapperId> {
        self.accessible(*users.first()?).find(|&home| users.iter().all(|&user| self.sees(user, home)))
    }

    /// Lets the outermost box `user` use the referents of the presupposition `home`.
    pub fn presuppose(&mut self, user: WrapperId, home: WrapperId) {
        self.above[user.index()] = Some(home);
    }
}

impl Graph {
    /// `wrapper`, and then outwards each box whose referents it may use, leaving presuppositions aside.
    pub fn accessible(&self, wrapper: WrapperId) -> Vec<WrapperId> {
        Nesting::of(self).accessible(wrapper).collect()
    }
}
