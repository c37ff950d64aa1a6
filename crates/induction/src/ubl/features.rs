//! The features of lexical entries and skipped words in a sentence.

use starling_grammar::Span;
use starling_logic::Symbol;

use super::entry::{INDIVIDUAL, UNKNOWN, vacuous_feature};
use super::semantics::Semantics;
use super::words::{nearest, shared_start};
use crate::{Feature, Lexeme, Lexicon, Template};

/// Fires for skipping a word that no example has.
pub const UNKNOWN_SKIP: Feature = Feature::named("skips an unknown word");
/// Fires for skipping a word that always meant something.
pub const NOVEL_SKIP: Feature = Feature::named("skips a known word");
/// Fires for skipping a word of a name.
pub const NAME_SKIP: Feature = Feature::named("skips a name");
const NAME: Feature = Feature::named("a name");
/// Fires for each use of a known word in place of an unknown one.
pub const BORROWED: Feature = Feature::named("borrowed");
/// The same, for a word that is less like it.
pub const STRETCHED: Feature = Feature::named("stretched");
/// Fires for giving an unknown word a meaning that rare words have had.
pub const GUESSED: Feature = Feature::named("guessed");
/// Shrinks large values, so that a step changes a score by no more than it does through any other feature.
pub const SCALE: f32 = 0.1;
/// The features of the outcome that the grammar does not cover the sentence.
pub const NO_PARSE: Feature = Feature::named("no parse");
pub const NO_PARSE_WORD: Feature = Feature::named("no parse, for each word");

/// The values of the features that pair an entry or a skip with another word. A small one learns slowly.
const BESIDE_TEMPLATE: f32 = 1.2;
const BESIDE_SKIP: f32 = 0.2;
const ANYWHERE: f32 = 0.15;

/// How the model knows a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Known,
    /// It stands for an unknown word that is spelled much like it.
    Borrowed,
    /// The same, for one that shares only its first few letters.
    Stretched,
    Unknown,
}

/// The word to parse in place of an unknown one.
pub fn stand_in<'k>(word: &str, known: impl Iterator<Item = &'k Symbol>) -> (Symbol, Status) {
    let Some(other) = nearest(word, known) else { return (UNKNOWN.into(), Status::Unknown) };
    let is_close = shared_start(word, other) + 1 >= word.chars().count().min(other.chars().count());
    (other.clone(), if is_close { Status::Borrowed } else { Status::Stretched })
}

#[derive(Clone, Debug)]
pub struct Sentence {
    pub words: Vec<Symbol>,
    pub features: Vec<Feature>,
    pub statuses: Vec<Status>,
    /// What each word is to its neighbours, for whom all names are alike.
    contexts: Vec<Feature>,
    /// Whether to go beyond the paper's one feature for each entry.
    extended: bool,
}

impl Sentence {
    pub fn new(words: Vec<(Symbol, Status)>, lexicon: &Lexicon, extended: bool) -> Self {
        let (words, statuses): (Vec<_>, Vec<_>) = words.into_iter().unzip();
        let features: Vec<_> = words.iter().map(|word| Feature::named(word)).collect();
        let mut contexts = features.clone();
        for span in spans(words.len()) {
            let lexemes = lexicon.lexemes_for(&words[span.start..span.end]);
            let is_name = |&id| lexicon.lexeme(id).sort().as_str() == INDIVIDUAL;
            // Of "the state of texas", only the last word is the name.
            let is_new = !contexts[span.start..span.end].contains(&NAME);
            if is_new && !lexemes.is_empty() && lexemes.iter().all(is_name) {
                contexts[span.start..span.end].fill(NAME);
            }
        }
        Self { words, features, statuses, contexts, extended }
    }

    fn neighbours(&self, span: Span) -> [Feature; 2] {
        let at = |place: usize| self.contexts.get(place).copied().unwrap_or(const { Feature::named("the edge") });
        [at(span.start.wrapping_sub(1)).with_number(0), at(span.end).with_number(1)]
    }

    /// Gives the features that every entry of `lexeme` has, each with its value.
    pub fn lexeme_features(
        &self,
        semantics: &Semantics,
        span: Span,
        lexeme: &Lexeme,
        mut emit: impl FnMut(Feature, f32),
    ) {
        emit(lexeme.feature(), 1.0);
        if !self.extended {
            return;
        }
        let content = generalised(semantics, lexeme);
        emit(content, 1.0);
        for status in &self.statuses[span.start..span.end] {
            match status {
                Status::Known => {}
                Status::Borrowed => emit(BORROWED, 1.0),
                Status::Stretched => emit(STRETCHED, 1.0),
                Status::Unknown => emit(GUESSED, 1.0),
            }
        }
        self.neighbours(span).into_iter().for_each(|word| emit(content.with(word), 1.0));
        let others = self.contexts[..span.start].iter().chain(&self.contexts[span.end..]);
        others.for_each(|word| emit(content.with_number(2).with(*word), ANYWHERE));
    }

    /// Gives the rest of an entry's features.
    pub fn template_features(
        &self,
        semantics: &Semantics,
        span: Span,
        (lexeme, template): (&Lexeme, &Template),
        mut emit: impl FnMut(Feature, f32),
    ) {
        if self.extended {
            emit(template.feature(), 1.0);
            emit(lexeme.feature_with(template), 1.0);
            emit(generalised(semantics, lexeme).with(template.feature()), 1.0);
            self.neighbours(span).into_iter().for_each(|word| emit(template.feature().with(word), BESIDE_TEMPLATE));
        }
    }

    /// Gives the features of skipping a word, which is `familiar` if the lexicon says that it may mean nothing.
    pub fn skip_features(&self, place: usize, familiar: bool, mut emit: impl FnMut(Feature, f32)) {
        let word = vacuous_feature(self.features[place]);
        match self.statuses[place] {
            _ if !self.extended => return emit(UNKNOWN_SKIP, 1.0),
            Status::Unknown | Status::Stretched => return emit(UNKNOWN_SKIP, 1.0),
            Status::Borrowed => emit(BORROWED, 1.0),
            Status::Known => {}
        }
        emit(word, 1.0);
        if self.contexts[place] == NAME {
            emit(NAME_SKIP, 1.0);
        }
        if !familiar {
            emit(NOVEL_SKIP, 1.0);
        }
        let span = Span { start: place, end: place + 1 };
        self.neighbours(span).into_iter().for_each(|neighbour| emit(word.with_number(3).with(neighbour), BESIDE_SKIP));
    }
}

/// A lexeme's constants as a feature; for a name, its type.
fn generalised(semantics: &Semantics, lexeme: &Lexeme) -> Feature {
    match lexeme.constants() {
        [name] if lexeme.sort().as_str() == INDIVIDUAL => semantics.class(name).with_number(4),
        _ => lexeme.content(),
    }
}

/// Every run of words, shortest first.
fn spans(words: usize) -> impl Iterator<Item = Span> {
    (1..=words.min(4))
        .flat_map(move |length| (0..=words - length).map(move |start| Span { start, end: start + length }))
}

/// The lexemes for each run of `words`, in the order of [`Choices::entries`](super::grammar::Choices::entries).
pub fn lexemes<'l>(lexicon: &'l Lexicon, words: &[Symbol]) -> impl Iterator<Item = (Span, &'l Lexeme)> {
    let spans = (0..words.len()).flat_map(|start| (start + 1..=words.len()).map(move |end| Span { start, end }));
    spans.flat_map(move |span| {
        lexicon.lexemes_for(&words[span.start..span.end]).iter().map(move |&id| (span, lexicon.lexeme(id)))
    })
}

/// The templates that `lexeme` fills.
pub fn templates<'l>(lexicon: &'l Lexicon, lexeme: &Lexeme) -> impl Iterator<Item = &'l Template> + use<'l> {
    lexicon.templates_for(lexeme.sort()).iter().map(|&id| lexicon.template(id))
}
