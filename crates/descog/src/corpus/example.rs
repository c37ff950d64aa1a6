//! One example, whichever corpus it is from.

use std::ops::Range;

use crate::graph::Graph;

/// A sentence and its meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The sentence. Where the corpus has only its tokens, spaces stand between them.
    pub text: String,
    /// Its meaning.
    pub graph: Graph,
    /// The line of its file on which it starts, from 1.
    pub line: usize,
    /// For each node, the words that the corpus ties it to, as ranges of characters of the text.
    pub anchors: Vec<Vec<Range<usize>>>,
}

impl Example {
    /// An example whose nodes are tied to no words.
    pub fn new(text: impl Into<String>, graph: Graph) -> Example {
        Example { text: text.into(), anchors: vec![Vec::new(); graph.nodes.len()], graph, line: 1 }
    }
}

/// The lines of a `.raw` file, if there is one and it has `count` of them.
pub(super) fn raw_sentences(raw: Option<&str>, count: usize) -> Vec<&str> {
    let lines: Vec<&str> = raw.iter().flat_map(|raw| raw.lines()).filter(|line| !line.trim().is_empty()).collect();
    if lines.len() == count { lines } else { Vec::new() }
}
