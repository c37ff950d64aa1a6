//! The PMB's later way with boxes, and the operators that give it its meaning.
//!
//! From release 3 on, one relation links each box to another: `b1 NEGATION b2`, and for a conditional `b1 CONDITION b2`
//! with `b2 CONSEQUENCE b3`. In a graph such a relation is an operator in the first box. `b2 PRESUPPOSITION b1` is a
//! node in `b1` that takes `b2`, and that alone does not put its box inside its own.

use starling_logic::Symbol;

use super::{Graph, Link, Node, ReferentId, WrapperId};

pub(crate) const PRESUPPOSITION: &str = "PRESUPPOSITION";

/// Whether a name has the shape of a discourse relation's. Operators have three capitals.
pub(crate) fn is_relation_name(name: &str) -> bool {
    name.len() > 3 && name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase)
}

impl Node {
    /// Whether it links its own box to one other, as `NEGATION` and `PRESUPPOSITION` do.
    pub(crate) fn is_box_relation(&self) -> bool {
        matches!(self.arguments[..], [Link::Wrapper(_)]) && is_relation_name(&self.name)
    }

    pub(crate) fn is_presupposition(&self) -> bool {
        &*self.name == PRESUPPOSITION && self.is_box_relation()
    }

    /// The boxes that lie inside its own.
    pub(crate) fn inner_boxes(&self) -> impl Iterator<Item = WrapperId> + '_ {
        self.wrappers().filter(|_| !self.is_presupposition())
    }

    /// Whether it is SBN's role from a referent to a box.
    fn is_box_role(&self) -> bool {
        matches!(self.arguments[..], [Link::Referent(_), Link::Wrapper(_)]) && &*self.name == "Proposition"
    }
}

impl Graph {
    /// How many `NEGATION`s have nothing in their box.
    pub(crate) fn empty_negations(&self) -> usize {
        let is_empty = |inner: WrapperId| self.nodes.iter().all(|node| node.wrapper != inner);
        let negations = self.nodes.iter().filter(|node| &*node.name == "NEGATION");
        negations.flat_map(Node::wrappers).filter(|&inner| is_empty(inner)).count()
    }

    /// A graph read from SBN, in the terms of release 4's clauses.
    pub fn in_clause_terms(&self) -> Graph {
        let mut graph = self.clone();
        for node in &mut graph.nodes {
            if node.is_box_role() {
                *node = Node::new("ATTRIBUTION", [node.arguments[1].clone()], node.wrapper);
            }
            let converse = match &*node.name {
                "ANA" => "EQU",
                "TSU" => "TPR",
                "MOR" => "LES",
                _ => continue,
            };
            node.name = converse.into();
            node.arguments.reverse();
        }
        graph
    }

    /// The graph with the operators of release 2.2 in place of the relations that mean the same.
    pub(super) fn with_operators(&self) -> Graph {
        let mut graph = self.clone();
        if !graph.nodes.iter().any(|node| node.is_box_relation() || node.is_box_role() || &*node.name == "ANA") {
            return graph;
        }
        graph.nodes.retain(|node| !node.is_presupposition());
        graph = graph.nested();
        for place in 0..graph.nodes.len() {
            let node = &mut graph.nodes[place];
            match (&*node.name.clone(), node.is_box_relation()) {
                ("ANA", _) => node.name = "EQU".into(),
                ("NEGATION", true) => node.name = "NOT".into(),
                ("POSSIBILITY", true) => node.name = "POS".into(),
                ("NECESSITY", true) => node.name = "NEC".into(),
                ("ATTRIBUTION", true) => graph.label_box(place),
                ("CONSEQUENCE" | "PRECONDITION", true) => graph.make_conditional(place),
                ("ALTERNATION", true) => graph.make_disjunction(place),
                _ if node.is_box_role() => graph.label_box(place),
                _ => {}
            }
        }
        graph.nodes.retain(|node| !node.arguments.is_empty());
        graph
    }

    /// What is said or thought is a proposition, and is not asserted.
    fn label_box(&mut self, place: usize) {
        let label = Link::Referent(ReferentId(self.referent_count() as u32));
        let node = &mut self.nodes[place];
        let inner = node.arguments.pop();
        let proposition = Node::new("PRP", [label.clone()].into_iter().chain(inner), node.wrapper);
        if !node.arguments.is_empty() {
            node.arguments.push(label);
        }
        self.nodes.push(proposition);
    }

    /// The other half is the box that `CONDITION` opens, or else all the rest of the relation's own box.
    fn make_conditional(&mut self, place: usize) {
        let Node { name, wrapper: home, .. } = self.nodes[place].clone();
        let opens_it = |node: &Node| &*node.name == "CONDITION" && node.arguments == [Link::Wrapper(home)];
        let opener = self.nodes.iter().position(opens_it).filter(|_| &*name == "CONSEQUENCE");
        match opener {
            Some(opener) => self.join(opener, place, "IMP"),
            None => self.join_with_rest(place, "IMP"),
        }
        if &*name == "PRECONDITION" {
            self.nodes[place].arguments.reverse();
        }
    }

    /// The other option is an earlier `ALTERNATION` of the same box, or else all the rest of that box.
    fn make_disjunction(&mut self, place: usize) {
        let home = self.nodes[place].wrapper;
        let is_option = |node: &Node| node.wrapper == home && &*node.name == "ALTERNATION" && node.is_box_relation();
        let options: Vec<usize> =
            (place + 1..self.nodes.len()).filter(|&other| is_option(&self.nodes[other])).collect();
        match options[..] {
            [] => self.join_with_rest(place, "DIS"),
            [other] => self.join(place, other, "DIS"),
            _ => {
                // A disjunction has two boxes, so the later options nest to the right.
                let rest = WrapperId(self.wrapper_count() as u32);
                options.into_iter().for_each(|other| self.nodes[other].wrapper = rest);
                self.nodes[place].name = "DIS".into();
                self.nodes[place].arguments.push(Link::Wrapper(rest));
            }
        }
    }

    /// Makes one `operator` of two relations. The second is left without arguments.
    fn join(&mut self, first: usize, second: usize, operator: &str) {
        let boxes = std::mem::take(&mut self.nodes[second].arguments);
        self.nodes[first].arguments.extend(boxes);
        self.nodes[first].name = Symbol::new(operator);
    }

    fn join_with_rest(&mut self, place: usize, operator: &str) {
        let (home, rest) = (self.nodes[place].wrapper, WrapperId(self.wrapper_count() as u32));
        let declared = self.declarations.iter_mut().map(|(wrapper, _)| wrapper);
        let wrappers = self.nodes.iter_mut().map(|node| &mut node.wrapper).chain(declared);
        wrappers.filter(|wrapper| **wrapper == home).for_each(|wrapper| *wrapper = rest);
        let node = &mut self.nodes[place];
        (node.name, node.wrapper) = (Symbol::new(operator), home);
        node.arguments.insert(0, Link::Wrapper(rest));
    }
}
