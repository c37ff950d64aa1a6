//! The working copy of a dependency tree, which the passes reshape.

use super::relation::Relation::{self, *};
use super::{Cause, Failure, Sentence, Word};

/// An index into a [`Tree`]. Words come first, under their own indexes, and then gaps.
pub(super) type NodeId = usize;

/// What a gap stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filler {
    NounPhrase,
    Adjective,
    Clause,
    /// A phrase of the same category as this one.
    Like(NodeId),
}

#[derive(Clone, Debug)]
struct Node {
    head: Option<NodeId>,
    relation: Relation,
    /// Twice the word's index, which leaves the odd numbers for gaps.
    position: usize,
    /// The head that the node had before it first moved up.
    origin: Option<NodeId>,
    filler: Option<Filler>,
    /// Kept in order of position.
    children: Vec<NodeId>,
}

/// A dependency tree without its punctuation, which is placed by position alone.
pub(super) struct Tree<'a> {
    words: &'a [Word],
    lower_case: Vec<String>,
    tags: Vec<&'a str>,
    nodes: Vec<Node>,
    root: NodeId,
}

impl<'a> Tree<'a> {
    pub fn new(sentence: &'a Sentence) -> Result<Self, Failure> {
        let words = &sentence.words;
        let roots: Vec<NodeId> = (0..words.len()).filter(|&word| words[word].head.is_none()).collect();
        let &[root] = roots.as_slice() else {
            return Err(Failure::new(Cause::NotATree, format!("{} words have no head", roots.len())));
        };
        if let Some(word) = (0..words.len()).find(|&word| word != root && sentence.ancestors(word).last() != Some(root))
        {
            return Err(Failure::new(Cause::NotATree, format!("`{}` does not lead to the root", words[word].form)));
        }
        let tags = sentence.penn_tags();
        let has_dependent =
            |head, tag| words.iter().zip(&tags).any(|(word, own)| word.head == Some(head) && *own == tag);
        let node = |(index, word): (usize, &Word)| {
            let is_symbol = !word.form.contains(char::is_alphanumeric);
            let is_head = words.iter().any(|other| other.head == Some(index) && other.relation != "punct");
            let is_before_head = word.head > Some(index);
            let is_possessive = matches!(tags[index], "PRP$" | "WP$") || has_dependent(index, "POS");
            let relation = match Relation::from_label(&word.relation) {
                _ if index == root => Root,
                Discourse | Dep | Parataxis if is_symbol && !is_head => Punct,
                Punct if is_head => Dep,
                Root => Dep,
                // Some treebanks have no subtype for possessors, and no relation for compounds.
                Nmod | Det if is_before_head && is_possessive => Poss,
                Nmod if is_before_head && word.relation == "nmod" && !has_dependent(index, "IN") => Compound,
                relation => relation,
            };
            Node { head: None, relation, position: 2 * index, origin: None, filler: None, children: Vec::new() }
        };
        let nodes = words.iter().enumerate().map(node).collect();
        let lower_case = words.iter().map(|word| word.form.to_lowercase().replace('’', "'")).collect();
        let mut tree = Tree { words, lower_case, tags, nodes, root };
        for (index, word) in words.iter().enumerate() {
            if let Some(head) = word.head.filter(|_| !tree.is_punctuation(index)) {
                tree.attach(index, head, tree.relation(index));
            }
        }
        Ok(tree)
    }

    pub fn root(&self) -> NodeId {
        self.root
    }

    /// The number of words, punctuation included.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn head(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node].head
    }

    pub fn relation(&self, node: NodeId) -> Relation {
        self.nodes[node].relation
    }

    pub fn origin(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node].origin
    }

    pub fn filler(&self, node: NodeId) -> Option<Filler> {
        self.nodes[node].filler
    }

    pub fn precedes(&self, first: NodeId, second: NodeId) -> bool {
        self.nodes[first].position < self.nodes[second].position
    }

    /// The dependents, left to right.
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node].children
    }

    /// The dependents before the node and those after it, both left to right.
    pub fn sides(&self, node: NodeId) -> (&[NodeId], &[NodeId]) {
        let children = self.children(node);
        children.split_at(children.partition_point(|&child| self.precedes(child, node)))
    }

    pub fn child(&self, node: NodeId, relation: Relation) -> Option<NodeId> {
        self.children(node).iter().copied().find(|&child| self.relation(child) == relation)
    }

    pub fn has(&self, node: NodeId, relation: Relation) -> bool {
        self.child(node, relation).is_some()
    }

    pub fn children_by(&self, node: NodeId, wanted: impl Fn(Relation) -> bool) -> Vec<NodeId> {
        self.children(node).iter().copied().filter(|&child| wanted(self.relation(child))).collect()
    }

    /// The node and all below it, dependents before their heads.
    pub fn subtree(&self, node: NodeId) -> Vec<NodeId> {
        let mut nodes = vec![node];
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            nodes.extend(self.children(node));
            next += 1;
        }
        nodes.reverse();
        nodes
    }

    pub fn bottom_up(&self) -> Vec<NodeId> {
        self.subtree(self.root)
    }

    /// The node and its heads, up to the root.
    pub fn path(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.head(node))
    }

    pub fn dominates(&self, ancestor: NodeId, node: NodeId) -> bool {
        self.path(node).any(|above| above == ancestor)
    }

    /// The first and last words under a node. A gap counts as the word before it.
    pub fn extent(&self, node: NodeId) -> (usize, usize) {
        let words = self.subtree(node).into_iter().map(|node| self.nodes[node].position / 2);
        words.fold((usize::MAX, 0), |(first, last), word| (first.min(word), last.max(word)))
    }

    pub fn word(&self, node: NodeId) -> Option<&'a Word> {
        self.words.get(node)
    }

    /// The word in lower case; empty for a gap, as are its lemma and tags.
    pub fn form(&self, node: NodeId) -> &str {
        self.lower_case.get(node).map_or("", String::as_str)
    }

    pub fn lemma(&self, node: NodeId) -> &'a str {
        self.word(node).map_or("", |word| &word.lemma)
    }

    /// The Penn tag.
    pub fn tag(&self, node: NodeId) -> &'a str {
        self.tags.get(node).unwrap_or(&"")
    }

    pub fn upos(&self, node: NodeId) -> &'a str {
        self.word(node).map_or("", |word| &word.upos)
    }

    pub fn is_punctuation(&self, word: usize) -> bool {
        word < self.len() && self.relation(word) == Punct
    }

    pub fn fail(&self, cause: Cause, node: NodeId) -> Failure {
        let word = self.nodes[node].position / 2;
        Failure::new(cause, format!("at word {}, `{}`", word + 1, self.words[word].form))
    }

    pub fn relabel(&mut self, node: NodeId, relation: Relation) {
        self.nodes[node].relation = relation;
    }

    pub fn attach(&mut self, node: NodeId, head: NodeId, relation: Relation) {
        self.detach(node);
        let place = self.children(head).partition_point(|&sibling| !self.precedes(node, sibling));
        self.nodes[head].children.insert(place, node);
        self.nodes[node].head = Some(head);
        self.relabel(node, relation);
    }

    fn detach(&mut self, node: NodeId) {
        if let Some(head) = self.nodes[node].head.take() {
            self.nodes[head].children.retain(|&child| child != node);
        }
    }

    /// Gives a node another head under the same relation.
    pub fn transfer(&mut self, node: NodeId, head: NodeId) {
        self.attach(node, head, self.relation(node));
    }

    /// Transfers a node and remembers where it came from, in case it left a gap there.
    pub fn displace(&mut self, node: NodeId, head: NodeId) {
        self.nodes[node].origin = self.origin(node).or(self.head(node));
        self.transfer(node, head);
    }

    /// Puts `new`, from somewhere below `old`, in its place, and makes `old` its dependent.
    pub fn invert(&mut self, old: NodeId, new: NodeId, relation: Relation) {
        match self.head(old) {
            Some(head) => self.attach(new, head, self.relation(old)),
            None => {
                self.detach(new);
                self.relabel(new, Root);
                self.root = new;
            }
        }
        self.nodes[new].origin = self.nodes[old].origin.take();
        self.attach(old, new, relation);
    }

    /// Adds a gap under `head`, just after the word `after`.
    pub fn add_gap(&mut self, head: NodeId, relation: Relation, after: usize, filler: Filler) -> NodeId {
        let (position, filler) = (2 * after + 1, Some(filler));
        self.nodes.push(Node { head: None, relation, position, origin: None, filler, children: Vec::new() });
        let gap = self.nodes.len() - 1;
        self.attach(gap, head, relation);
        gap
    }
}
