//! A stand-in tree for a failed sentence, in the formats that want exactly one binary tree.
//!
//! Fragments hang under nodes of category `FRAG`, and the words of a skipped sentence under `SKIP`. No grammar has
//! these categories, so the result cannot pass for a parse, yet other tools read it and no word is lost.

use std::borrow::Cow;

use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Token};

/// The category that joins fragments.
pub(crate) const FRAGMENTS: &str = "FRAG";
/// The category that joins the words of a skipped sentence, and that of a word which was never tagged.
pub(crate) const SKIPPED: &str = "SKIP";

/// One tree over all of a sentence's tokens.
pub(crate) struct Glued<'a> {
    pub(crate) root: Cow<'a, Derivation>,
    pub(crate) tokens: Cow<'a, [Token]>,
}

impl<'a> Glued<'a> {
    pub(crate) fn new(parse: &'a Parse) -> Self {
        let tokens = Cow::Borrowed(&parse.tokens[..]);
        if let Analysis::Complete(root) = &parse.analysis {
            return Self { root: Cow::Borrowed(root), tokens };
        }
        let glue = Category::atom(if parse.analysis.derivations().is_empty() { SKIPPED } else { FRAGMENTS }, None);
        let root = match &*pieces(parse) {
            // Other parsers' failures come without words.
            [] => return Self { root: Cow::Owned(Derivation::leaf(glue, 0)), tokens: Token::from_words(["_"]).into() },
            [only] => Derivation::unary(glue, Rule::TypeChange, only.clone()),
            pieces => join(&glue, pieces),
        };
        Self { root: Cow::Owned(root), tokens }
    }
}

/// The derivations of a sentence, or a leaf for each word if it has none.
pub(crate) fn pieces(parse: &Parse) -> Cow<'_, [Derivation]> {
    match parse.analysis.derivations() {
        [] => parse.tokens.iter().enumerate().map(|(index, token)| Derivation::leaf(category(token), index)).collect(),
        derivations => Cow::Borrowed(derivations),
    }
}

/// The token's category, or the stand-in for none.
pub(crate) fn category(token: &Token) -> Category {
    token.category.clone().unwrap_or_else(|| Category::atom(SKIPPED, None))
}

/// Halving keeps the tree shallow however long the sentence is.
fn join(glue: &Category, pieces: &[Derivation]) -> Derivation {
    match pieces {
        [only] => only.clone(),
        _ => {
            let (left, right) = pieces.split_at(pieces.len() / 2);
            Derivation::binary(glue.clone(), Rule::Unknown, join(glue, left), join(glue, right))
        }
    }
}

/// The name of the step that made `category`.
pub(crate) fn rule_name(category: &Category, rule: Rule) -> &'static str {
    match category.as_str() {
        FRAGMENTS => "fragments",
        SKIPPED => "skipped",
        _ => rule.name(),
    }
}
