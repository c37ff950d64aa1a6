//! Assembles a record from the nodes that a reader finds.

use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Token};

use crate::escape::UNKNOWN;
use crate::glue::{FRAGMENTS, SKIPPED};
use crate::{Record, SyntaxError};

/// The reason given for a sentence that a file holds without a tree and without a reason of its own.
pub(crate) const NO_DERIVATION: &str = "the input has no derivation for it";

/// A token with the fields that most formats store.
pub(crate) fn token(word: &str, lemma: &str, pos: &str, entity: &str) -> Token {
    let known = |field: &str| if field == UNKNOWN { String::new() } else { field.to_owned() };
    let lemma = if lemma == word { lemma.to_owned() } else { known(lemma) };
    Token { word: word.into(), lemma, pos: known(pos), entity: known(entity), ..Token::default() }
}

/// Collects a sentence's tokens while its tree is read from left to right.
///
/// A part of the tree is an [`Analysis`], so that glue comes apart again on the way up.
#[derive(Default)]
pub(crate) struct Builder {
    pub(crate) tokens: Vec<Token>,
}

impl Builder {
    pub(crate) fn leaf(&mut self, category: Category, token: Token) -> Analysis {
        self.tokens.push(Token { category: (category.as_str() != SKIPPED).then(|| category.clone()), ..token });
        Analysis::Complete(Derivation::leaf(category, self.tokens.len() - 1))
    }

    /// The sentence, whose text is its words joined by spaces.
    pub(crate) fn finish(mut self, id: usize, mut analysis: Analysis, score: f32) -> Record {
        if let Analysis::Complete(Derivation::Leaf { category, .. }) = &analysis {
            // A lone leaf may be the stand-in for a failure: ours, or depccg's.
            if category.as_str() == SKIPPED || (self.tokens[0].word == "FAILED" && score == f32::NEG_INFINITY) {
                self.tokens.clear();
                analysis = Analysis::Skipped(NO_DERIVATION.into());
            }
        }
        let mut next = 0;
        for token in &mut self.tokens {
            (token.start, token.end) = (next, next + token.word.chars().count());
            next = token.end + 1;
        }
        let words: Vec<&str> = self.tokens.iter().map(|token| token.word.as_str()).collect();
        let text = words.join(" ");
        Record::new(id, text, Parse::new(self.tokens, analysis, if score.is_finite() { score } else { 0.0 }))
    }

    /// The sentence, with no tree.
    pub(crate) fn skip(self, id: usize) -> Record {
        self.finish(id, Analysis::Skipped(NO_DERIVATION.into()), 0.0)
    }
}

/// An inner node. Its rule is inferred where `name` is absent or means nothing to us.
pub(crate) fn step(category: Category, name: Option<&str>, children: Vec<Analysis>) -> Result<Analysis, SyntaxError> {
    if category.as_str() == SKIPPED {
        return Ok(Analysis::Skipped(NO_DERIVATION.into()));
    }
    let glue = category.as_str() == FRAGMENTS;
    let mut parts = Vec::with_capacity(children.len());
    for child in children {
        match child {
            Analysis::Complete(derivation) => parts.push(derivation),
            Analysis::Fragments(pieces) if glue => parts.extend(pieces),
            _ => return Err(SyntaxError::new(format!("a failed parse stands inside a node of category {category}"))),
        }
    }
    if glue && !parts.is_empty() {
        return Ok(Analysis::Fragments(parts));
    }
    let count = parts.len();
    let mut parts = parts.into_iter();
    Ok(Analysis::Complete(match (parts.next(), parts.next(), count) {
        (Some(child), None, _) => {
            // depccg's Prolog calls type raising a type change.
            let raised = name == Some(Rule::TypeRaising.name());
            let rule = if raised { Rule::TypeRaising } else { Rule::infer_unary(child.category(), &category) };
            Derivation::unary(category, rule, child)
        }
        (Some(left), Some(right), 2) => {
            let rule = binary_rule(name, left.category(), right.category(), &category);
            Derivation::binary(category, rule, left, right)
        }
        _ => return Err(SyntaxError::new(format!("a node of category {category} has {count} children, not 1 or 2"))),
    }))
}

fn binary_rule(name: Option<&str>, left: &Category, right: &Category, result: &Category) -> Rule {
    let named = name.and_then(Rule::from_name).filter(|rule| match rule {
        // The parsers use these two names for any step that involves punctuation.
        Rule::LeftPunctuation | Rule::RightPunctuation => {
            rule.apply(left, right).is_some_and(|kept| kept.without_features() == result.without_features())
        }
        Rule::TypeRaising | Rule::TypeChange => false,
        _ => true,
    });
    named.unwrap_or_else(|| Rule::infer(left, right, result))
}
