//! lambeq's `CCGTree`, one a line.
//!
//! lambeq turns a tree into a diagram only if it knows every rule. Steps that it has no rule for are spelled with
//! its unary rule, which may change any type into any other.

use starling_grammar::{Category, Derivation, Rule, Shape, Slash, Token};

use super::Json;
use crate::Record;
use crate::glue::{self, SKIPPED};

const PUNCTUATION: &str = "punc";

struct Tree<'a> {
    category: Category,
    rule: &'static str,
    text: Option<&'a str>,
    children: Vec<Tree<'a>>,
}

pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let pieces = glue::pieces(&record.parse);
    let mut trees: Vec<Tree> = pieces.iter().map(|piece| Tree::new(piece, &record.parse.tokens)).collect();
    // Pairing neighbours keeps the tree shallow however many pieces there are.
    while trees.len() > 1 {
        let mut rest = trees.into_iter();
        let pair = || rest.next().map(|left| rest.next().into_iter().fold(left, Tree::beside));
        trees = std::iter::from_fn(pair).collect();
    }
    let Some(root) = trees.pop() else {
        // `CCGTree.from_json` gives `None` for this, as lambeq's parsers do for a failure.
        return put!(out, "null\n");
    };
    out.value(r#"{"id":"#, record.id);
    if let Some(rank) = record.rank {
        out.value(r#","rank":"#, rank);
    }
    root.members(out.string(r#","status":"#, record.parse.analysis.status()).raw(","));
    out.raw("\n");
}

/// The category in lambeq's spelling, which has no features.
fn simplified(category: &Category) -> Category {
    match category.shape() {
        Shape::Functor { result, slash, argument } => {
            Category::functor(simplified(result), *slash, simplified(argument))
        }
        _ if category.is_punctuation() => Category::atom(PUNCTUATION, None),
        Shape::Atom { name, .. } => match &**name {
            "PP" => Category::atom("p", None),
            SKIPPED => Category::atom("n", None),
            name => Category::atom(&name.to_ascii_lowercase(), None),
        },
    }
}

impl<'a> Tree<'a> {
    fn new(node: &Derivation, tokens: &'a [Token]) -> Self {
        let category = simplified(node.category());
        let (rule, left, right) = match node {
            Derivation::Leaf { token, .. } => {
                return Self { category, rule: "L", text: Some(&tokens[*token].word), children: Vec::new() };
            }
            Derivation::Unary { rule, child, .. } => {
                let name = match (rule, category.split()) {
                    (Rule::TypeRaising, Some((_, Slash::Forward, _))) => "FTR",
                    (Rule::TypeRaising, Some(_)) => "BTR",
                    _ => "U",
                };
                return Self::step(category, name, [Self::new(child, tokens)]);
            }
            Derivation::Binary { rule, left, right, .. } => (rule, Self::new(left, tokens), Self::new(right, tokens)),
        };
        let name = match rule {
            Rule::ForwardApplication => "FA",
            Rule::BackwardApplication => "BA",
            Rule::ForwardComposition => "FC",
            Rule::BackwardComposition => "BC",
            Rule::ForwardCrossed => "FX",
            Rule::BackwardCrossed => "BX",
            Rule::GeneralisedForward => "GFC",
            Rule::GeneralisedBackward => "GBC",
            Rule::GeneralisedForwardCrossed => "GFX",
            Rule::GeneralisedBackwardCrossed => "GBX",
            Rule::Conjunction => "CONJ",
            Rule::Funny => {
                let modifier = left.changed_to(Category::forward(category.clone(), right.category.clone()));
                return Self::step(category, "FA", [modifier, right]);
            }
            _ => return left.beside(right).changed_to(category),
        };
        Self::step(category, name, [left, right])
    }

    fn step<const N: usize>(category: Category, rule: &'static str, children: [Tree<'a>; N]) -> Self {
        Self { category, rule, text: None, children: children.into() }
    }

    fn changed_to(self, category: Category) -> Self {
        if self.category == category { self } else { Self::step(category, "U", [self]) }
    }

    /// Joins two neighbours that no combinator joins: punctuation is absorbed, or else the right modifies the left.
    fn beside(self, right: Self) -> Self {
        let category = self.category.clone();
        if right.category.as_str() == PUNCTUATION {
            Self::step(category, "RP", [self, right])
        } else if category.as_str() == PUNCTUATION {
            Self::step(right.category.clone(), "LP", [self, right])
        } else {
            let modifier = right.changed_to(Category::backward(category.clone(), category.clone()));
            Self::step(category, "BA", [self, modifier])
        }
    }

    /// The node without its opening brace.
    fn members(&self, out: &mut Vec<u8>) {
        out.string(r#""type":"#, self.category.as_str()).string(r#","rule":"#, self.rule);
        match self.text {
            Some(word) => out.string(r#","text":"#, word),
            None => out.array(r#","children":"#, &self.children, |child, out| child.members(out.raw("{"))),
        };
        out.raw("}");
    }
}
