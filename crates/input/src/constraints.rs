//! What a user already knows about a sentence's parse.

use std::ops::Range;

use starling_grammar::{Category, Span, Token};

/// Fixed categories and required constituents. Positions count tokens from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Constraints(Vec<(Place, Option<Category>)>);

#[derive(Clone, Debug, PartialEq)]
enum Place {
    Tokens(Range<usize>),
    /// Wherever these words occur in a row.
    Words(Vec<String>),
}

/// Constraints with their places found in one sentence.
#[derive(Default)]
#[non_exhaustive]
pub struct ResolvedConstraints {
    /// Each fixed category, after its position.
    pub categories: Vec<(usize, Category)>,
    /// The required constituents.
    pub constituents: Vec<Span>,
}

impl ResolvedConstraints {
    /// The constraints inside `piece`, with positions counted from its start.
    pub fn within(&self, piece: &Range<usize>) -> ResolvedConstraints {
        let categories = self.categories.iter().filter(|(position, _)| piece.contains(position));
        let constituents = self.constituents.iter().filter(|span| piece.start <= span.start && span.end <= piece.end);
        ResolvedConstraints {
            categories: categories.map(|(position, category)| (position - piece.start, category.clone())).collect(),
            constituents: constituents
                .map(|span| Span { start: span.start - piece.start, end: span.end - piece.start })
                .collect(),
        }
    }
}

impl Constraints {
    /// Fixes the category of the token at `position`. A sentence too short to have one is skipped.
    pub fn category(self, position: usize, category: Category) -> Self {
        self.with(Place::Tokens(position..position.saturating_add(1)), Some(category))
    }

    /// Fixes the category of `word`, wherever it occurs.
    pub fn category_of(self, word: &str, category: Category) -> Self {
        self.with(Place::Words(vec![word.to_owned()]), Some(category))
    }

    /// Requires these tokens to form a constituent. A sentence too short to have them is skipped.
    pub fn constituent(self, tokens: Range<usize>) -> Self {
        self.with(Place::Tokens(tokens), None)
    }

    /// Requires `phrase` to be a constituent, wherever it occurs.
    pub fn constituent_of(self, phrase: &str) -> Self {
        self.with(
            Place::Words(starling_text::tokenize(phrase).iter().map(|token| token.word.to_owned()).collect()),
            None,
        )
    }

    fn with(mut self, place: Place, category: Option<Category>) -> Self {
        self.0.push((place, category));
        self
    }

    /// Adds these constraints on `tokens` to `resolved`, or says which does not fit the sentence.
    pub fn resolve(&self, tokens: &[Token], resolved: &mut ResolvedConstraints) -> Result<(), String> {
        for (place, category) in &self.0 {
            let mut add = |start, end| match category {
                Some(category) => resolved.categories.push((start, category.clone())),
                None => resolved.constituents.push(Span { start, end }),
            };
            match place {
                Place::Tokens(range) if range.end > tokens.len() => {
                    let (last, count) = (range.end - 1, tokens.len());
                    return Err(format!("a constraint names token {last}, but the sentence has {count} tokens"));
                }
                Place::Tokens(range) => add(range.start, range.end),
                Place::Words(words) => {
                    for (start, run) in tokens.windows(words.len().max(1)).enumerate() {
                        if run.iter().map(|token| &token.word).eq(words) {
                            add(start, start + words.len());
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
