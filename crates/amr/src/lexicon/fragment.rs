//! The meaning of a lexeme: a few constants, joined as a tree.

use serde::{Deserialize, Serialize};
use starling_induction::Feature;

use crate::graph::{Graph, NodeId, Value, is_frame};

/// A logical constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Label {
    Concept(String),
    /// A bare value, such as `-` or `7`.
    Symbol(String),
    /// A quoted value.
    Text(String),
    /// In a pattern, the place of the constant that the words supply.
    Hole,
}

impl Label {
    pub fn name(&self) -> &str {
        match self {
            Label::Concept(name) | Label::Symbol(name) | Label::Text(name) => name,
            Label::Hole => "",
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self, Label::Symbol(_) | Label::Text(_))
    }

    /// Equal for labels that Smatch counts as equal: it ignores case and quotes.
    pub fn key(&self) -> Feature {
        let name = self.name();
        let plain = !name.contains(char::is_uppercase);
        let name = if plain { Feature::named(name) } else { Feature::named(&name.to_lowercase()) };
        name.with_number(self.is_value().into())
    }
}

impl From<&Value> for Label {
    fn from(value: &Value) -> Self {
        match value {
            Value::Symbol(name) => Label::Symbol(name.to_string()),
            Value::Text(name) => Label::Text(name.to_string()),
        }
    }
}

/// What a word adds to a graph by itself: `person :ARG0-of teach-01` for "teacher".
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Fragment {
    #[serde(flatten)]
    pub label: Label,
    /// Sorted, so that equal meanings are equal fragments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<(String, Fragment)>,
}

impl Fragment {
    pub fn new(label: Label, mut children: Vec<(String, Fragment)>) -> Self {
        // By length first, which puts op10 after op9.
        children.sort_by(|a, b| (a.0.len(), a).cmp(&(b.0.len(), b)));
        Fragment { label, children }
    }

    pub fn leaf(label: Label) -> Self {
        Fragment { label, children: Vec::new() }
    }

    pub fn concept(name: &str) -> Self {
        Self::leaf(Label::Concept(name.to_owned()))
    }

    /// The tree that PENMAN writes for a small graph.
    pub fn from_graph(graph: &Graph) -> Self {
        fn under(graph: &Graph, node: NodeId) -> Fragment {
            let role = |child| graph.parent(child).map_or(String::new(), |(_, role)| role.to_string());
            let children = graph.children(node).map(|child| (role(child), under(graph, child)));
            let values =
                graph.attributes(node).map(|(_, role, value)| (role.to_string(), Fragment::leaf(value.into())));
            Fragment::new(Label::Concept(graph.concept(node).to_string()), children.chain(values).collect())
        }
        under(graph, Graph::ROOT)
    }

    pub fn is_value(&self) -> bool {
        self.label.is_value()
    }

    pub fn is_frame(&self) -> bool {
        matches!(&self.label, Label::Concept(name) if is_frame(name))
    }

    /// Every node with the role that leads to it, in pre-order.
    pub fn nodes(&self) -> impl Iterator<Item = (&str, &Fragment)> {
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_elem(("", self), 1);
        std::iter::from_fn(move || {
            let (role, node) = pending.pop()?;
            pending.extend(node.children.iter().rev().map(|(role, child)| (role.as_str(), child)));
            Some((role, node))
        })
    }

    /// The one node below the root that may take arguments, as `teach-01` does in "teacher of French".
    pub fn inner(&self) -> Option<&Fragment> {
        let hosts = || self.nodes().skip(1).filter(|(role, node)| !node.is_value() && *role != "name");
        hosts().find(|(_, node)| node.is_frame()).or_else(|| hosts().next()).map(|(_, node)| node)
    }

    /// The inner node if `inner` is set and there is one, else the root.
    pub fn host(&self, inner: bool) -> &Fragment {
        if inner { self.inner().unwrap_or(self) } else { self }
    }

    /// A fingerprint of the whole.
    pub fn key(&self) -> Feature {
        self.children.iter().fold(self.label.key(), |key, (role, child)| key.with_text(role).with(child.key()))
    }

    /// A fingerprint of the roles and the kinds of node, without the constants.
    pub fn outline(&self) -> Feature {
        let kind = Feature::named("outline").with_number(u64::from(self.is_value()) * 2 + u64::from(self.is_frame()));
        let children = self.children.iter().filter(|(role, _)| !role.starts_with("op"));
        children.fold(kind, |key, (role, child)| key.with_text(role).with(child.outline()))
    }

    /// Roughly the triples that Smatch finds in it.
    pub fn triples(&self) -> Vec<Feature> {
        let mut triples = Vec::new();
        for (role, node) in self.nodes() {
            triples.push(if node.is_value() { node.label.key().with_text(role) } else { node.label.key() });
            triples.extend((!node.is_value() && !role.is_empty()).then(|| Feature::named(role)));
        }
        triples
    }

    /// How many of its [triples](Self::triples) `other` has too.
    pub fn overlap(&self, other: &Fragment) -> usize {
        let mut left = other.triples();
        let take = |triple: &Feature| left.iter().position(|it| it == triple).map(|at| left.swap_remove(at)).is_some();
        self.triples().into_iter().filter(take).count()
    }

    /// The pattern that [`filled`](Self::filled) turns back into this fragment, if there is one.
    pub fn without(&self, labels: &[Label]) -> Option<Fragment> {
        let same = |node: &Fragment, label: &Label| node.label.key() == label.key();
        let operands = self.children.iter().filter(|(role, _)| role.starts_with("op"));
        if self.label.name() == "name" && operands.clone().count() > 0 {
            let is_whole = self.children.len() == labels.len() && operands.zip(labels).all(|(a, b)| same(&a.1, b));
            return is_whole.then(|| Fragment::new(self.label.clone(), vec![("op1".into(), Self::leaf(Label::Hole))]));
        }
        if matches!(labels, [label] if same(self, label)) {
            return Some(Fragment { label: Label::Hole, children: self.children.clone() });
        }
        let mut children = self.children.clone();
        // The page of a new name is best guessed from the name.
        for (_, page) in children.iter_mut().filter(|(role, page)| role == "wiki" && page.label.name() != "-") {
            page.label = if labels.iter().all(|label| matches!(label, Label::Text(_))) {
                Label::Hole
            } else {
                page.label.clone()
            };
        }
        let (child, pattern) =
            children.iter_mut().find_map(|(_, child)| child.without(labels).map(|it| (child, it)))?;
        *child = pattern;
        Some(Fragment::new(self.label.clone(), children))
    }

    /// This pattern with `labels` in its hole. Only a name takes several, as its operands.
    pub fn filled(&self, labels: &[Label]) -> Fragment {
        if self.is_open_name() {
            let operand = |(number, label): (usize, &Label)| (format!("op{number}"), Self::leaf(label.clone()));
            return Fragment::new(self.label.clone(), (1..).zip(labels).map(operand).collect());
        }
        let label = labels.first().filter(|_| self.label == Label::Hole).unwrap_or(&self.label);
        let page = || Self::leaf(Label::Text(labels.iter().map(Label::name).collect::<Vec<_>>().join("_")));
        let children = self.children.iter().map(|(role, child)| {
            (role.clone(), if role == "wiki" && child.label == Label::Hole { page() } else { child.filled(labels) })
        });
        Fragment::new(label.clone(), children.collect())
    }

    /// Whether this is a name whose operands are a hole.
    pub fn is_open_name(&self) -> bool {
        self.label.name() == "name" && matches!(&self.children[..], [(_, only)] if only.label == Label::Hole)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fragment(text: &str) -> Fragment {
        Fragment::from_graph(&text.parse().unwrap())
    }

    #[test]
    fn a_pattern_takes_another_name_or_concept() {
        let text = |words: &[&str]| words.iter().map(|word| Label::Text((*word).into())).collect::<Vec<_>>();
        let city =
            fragment(r#"(c / city :wiki "Rome" :name (n / name :op1 "Rome"))"#).without(&text(&["ROME"])).unwrap();
        let expected = r#"(c / city :wiki "San_Remo" :name (n / name :op1 "San" :op2 "Remo"))"#;
        assert_eq!(city.filled(&text(&["San", "Remo"])), fragment(expected));

        let (teacher, frame) =
            (fragment("(p / person :ARG0-of (t / teach-01))"), |name: &str| [Label::Concept(name.into())]);
        let agent = teacher.without(&frame("teach-01")).unwrap();
        assert_eq!(agent.filled(&frame("bake-01")), fragment("(p / person :ARG0-of (b / bake-01))"));
        assert_eq!(teacher.without(&frame("bake-01")), None);
    }
}
