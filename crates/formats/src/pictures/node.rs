//! What a picture shows of a derivation.

use starling_grammar::{Category, Derivation, Rule, Slash};

use crate::Record;
use crate::escape::visible;

/// A word, or a step over its children.
pub(super) struct Node<'a> {
    /// The word of a leaf; empty for a step.
    pub(super) word: String,
    /// The first token covered.
    pub(super) token: usize,
    pub(super) category: &'a Category,
    /// The label at the end of the line.
    pub(super) symbol: &'static str,
    pub(super) term: &'a str,
    pub(super) children: Vec<Node<'a>>,
    /// Set on a step that is drawn apart, to make the rest narrower.
    pub(super) apart: bool,
}

impl<'a> Node<'a> {
    /// A node for each of the record's derivations.
    pub(super) fn forest(record: &'a Record) -> Vec<Node<'a>> {
        let mut terms = record.terms.iter();
        record.parse.analysis.derivations().iter().map(|root| Node::new(root, record, &mut terms)).collect()
    }

    fn new(derivation: &'a Derivation, record: &'a Record, terms: &mut impl Iterator<Item = &'a String>) -> Self {
        let term = terms.next().map_or("", String::as_str);
        let children: Vec<Node> = derivation.children().map(|child| Node::new(child, record, terms)).collect();
        let (word, token, symbol) = match derivation {
            Derivation::Leaf { token, .. } => (visible(&record.parse.tokens[*token].word).into(), *token, ""),
            Derivation::Unary { category, rule, .. } | Derivation::Binary { category, rule, .. } => {
                (String::new(), children[0].token, symbol(*rule, category))
            }
        };
        Self { word, token, category: derivation.category(), symbol, term, children, apart: false }
    }

    /// The last word covered.
    pub(super) fn last_word(&self) -> &str {
        self.children.last().map_or(&self.word, Node::last_word)
    }

    /// The first word covered.
    pub(super) fn first_word(&self) -> &str {
        self.children.first().map_or(&self.word, Node::first_word)
    }
}

/// Steedman's label for a combinator, and the name of any other rule.
fn symbol(rule: Rule, result: &Category) -> &'static str {
    match rule {
        Rule::ForwardApplication => ">",
        Rule::BackwardApplication => "<",
        Rule::ForwardComposition => ">B",
        Rule::BackwardComposition => "<B",
        Rule::ForwardCrossed => ">B×",
        Rule::BackwardCrossed => "<B×",
        Rule::GeneralisedForward => ">B²",
        Rule::GeneralisedBackward => "<B²",
        Rule::GeneralisedForwardCrossed => ">B²×",
        Rule::GeneralisedBackwardCrossed => "<B²×",
        Rule::Conjunction => "Φ",
        Rule::TypeRaising if matches!(result.split(), Some((_, Slash::Backward, _))) => "<T",
        Rule::TypeRaising => ">T",
        _ => rule.name(),
    }
}
