//! lambeq's `CCGTree`, one a line.
//!
//! lambeq turns a tree into a diagram only if it knows every rule. Steps that it has no rule for are spelled with
//! type changes, which it resolves by rewriting the types below them, down to a word.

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
    // A diagram has no wire for punctuation, so a run of it alone has to be read as a noun.
    let marks_only = root.category.as_str() == PUNCTUATION && root.text.is_none();
    let root = if marks_only { root.rewritten(Category::atom("n", None)) } else { root };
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
                    _ => return Self::new(child, tokens).changed_to(category),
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

    fn changed_to(mut self, category: Category) -> Self {
        // lambeq makes no difference between `np` and `n`.
        if self.category.as_str().replace("np", "n") != category.as_str().replace("np", "n") {
            self = self.rewritable();
        }
        if self.category == category { self } else { Self::step(category, "U", [self]) }
    }

    /// The tree without the steps that would break if lambeq rewrote its type: type raising, unless it is the left
    /// child of forward composition, and further type changes.
    fn rewritable(mut self) -> Self {
        let places = match (self.rule, &self.children[..]) {
            ("FTR" | "BTR" | "U", _) => return self.children.remove(0).rewritten(self.category),
            ("L" | "CONJ", _) => 0..0,
            ("FA" | "RP", _) => 0..1,
            ("BA" | "LP", _) => 1..2,
            ("FC", [raised, _]) if raised.rule == "FTR" => 1..2,
            _ => 0..2,
        };
        let prepare = |(place, child): (usize, Self)| if places.contains(&place) { child.rewritable() } else { child };
        Self { children: self.children.into_iter().enumerate().map(prepare).collect(), ..self }
    }

    /// Does lambeq's rewriting here as far as applications go, because its own may cross wires.
    fn rewritten(mut self, category: Category) -> Self {
        let (place, wanted) = match (self.rule, &self.children[..]) {
            ("L", _) => return Self { category, ..self },
            ("FTR" | "BTR" | "U", _) => return self.children.remove(0).rewritten(category),
            ("FA" | "CONJ", [_, argument]) => (0, Category::forward(category.clone(), argument.category.clone())),
            ("BA", [argument, _]) => (1, Category::backward(category.clone(), argument.category.clone())),
            ("RP", _) => (0, category.clone()),
            ("LP", _) => (1, category.clone()),
            _ => return self.changed_to(category),
        };
        let child = self.children.remove(place).rewritten(wanted);
        self.children.insert(place, child);
        Self { category, rule: if self.rule == "CONJ" { "FA" } else { self.rule }, ..self }
    }

    /// Joins two neighbours that no combinator joins: punctuation is absorbed, or else the right modifies the left.
    fn beside(mut self, mut right: Self) -> Self {
        let category = self.category.clone();
        let (left_is_mark, right_is_mark) = (category.as_str() == PUNCTUATION, right.category.as_str() == PUNCTUATION);
        // Marks can only be absorbed one at a time.
        if right_is_mark && right.rule == "RP" {
            right.children.drain(..).fold(self, Self::beside)
        } else if right_is_mark {
            Self::step(category, "RP", [self, right])
        } else if left_is_mark && self.rule == "RP" {
            self.children.drain(..).rev().fold(right, |rest, mark| mark.beside(rest))
        } else if left_is_mark {
            Self::step(right.category.clone(), "LP", [self, right])
        } else {
            let modifier = right.rewritten(Category::backward(category.clone(), category.clone()));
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
