//! A learned parser, and its files.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use starling_folder::{Draft, Error, Folder, Format};
use starling_grammar::Category;
use starling_logic::Symbol;

use super::features::{NO_PARSE, NO_PARSE_WORD, SCALE, Sentence};
use super::notation::Notation;
use super::ontology::Ontology;
use super::options::LexiconKind;
use super::semantics::Semantics;
use super::words::{Tokenizer, tokenizer_for};
use crate::chart::Beam;
use crate::{Expr, Feature, Lexeme, Lexicon, LineError, Template, Weights};

/// The kind and version of a model's folder.
pub const FORMAT: Format = Format { kind: "ubl", version: 1 };

const LEXICON: &str = "lexicon.txt";
const WEIGHTS: &str = "weights.txt";
const WORDS: &str = "words.txt";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Settings {
    pub lexicon: LexiconKind,
    pub beam: usize,
    /// A sentence whose best meaning is less likely than this gets none.
    pub min_probability: f32,
    /// Whether an unknown word may be a name, spelled as the known ones are.
    pub guess_names: bool,
    /// The categories that a sentence may have.
    pub roots: Vec<Category>,
    pub notation: Notation,
    pub ontology: Ontology,
}

/// A probabilistic CCG, and the notation of its meanings.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) settings: Settings,
    pub(super) semantics: Semantics,
    pub(super) lexicon: Lexicon,
    pub(super) weights: Weights,
    /// The words of the examples.
    pub(super) vocabulary: BTreeSet<Symbol>,
    pub(super) tokenizer: Tokenizer,
}

impl Model {
    /// The files that [`save`](Self::save) writes.
    pub const FILES: &[&str] = &[LEXICON, WEIGHTS, WORDS];

    /// Reads a model that [`save`](Self::save) wrote, and that a person may have edited.
    pub fn open(folder: &Folder) -> Result<Self, Error> {
        folder.require(FORMAT)?;
        let settings: Settings = folder.settings()?;
        let located = |name| move |error: LineError| folder.error(name, error.cause).at(error.line);
        let mut weights = Weights::read(&folder.text(WEIGHTS)?).map_err(located(WEIGHTS))?;
        let vocabulary = folder.text(WORDS)?.split_whitespace().map(Symbol::new).collect();
        let words = tokenizer_for(&vocabulary);
        let lexicon = Lexicon::read(&folder.text(LEXICON)?, &mut weights, words, |term| settings.notation.fused(term));
        Ok(Self::new(settings, lexicon.map_err(located(LEXICON))?, weights, vocabulary))
    }

    pub(super) fn new(settings: Settings, lexicon: Lexicon, weights: Weights, vocabulary: BTreeSet<Symbol>) -> Self {
        let bodies = lexicon.templates().iter().map(Template::body);
        let constants = lexicon.lexemes().iter().flat_map(Lexeme::constants).chain(bodies).flat_map(Expr::constants);
        let semantics = Semantics::new(&settings.ontology, constants, settings.lexicon == LexiconKind::Factored);
        Self { tokenizer: tokenizer_for(&vocabulary), settings, semantics, lexicon, weights, vocabulary }
    }

    /// Writes the model into a draft of [`FORMAT`], and commits it.
    pub fn save(&self, mut draft: Draft) -> Result<(), Error> {
        let mut others = self.weights.clone();
        let templates = self.lexicon.templates().iter().map(Template::feature);
        templates.chain(self.lexicon.lexemes().iter().map(Lexeme::feature)).for_each(|shown| others.set(shown, 0.0));
        draft.write_editable(LEXICON, &self.lexicon.write(&self.weights), "// end of the lexicon")?;
        draft.write(WEIGHTS, |file| file.write_all(others.write().as_bytes()))?;
        draft.write(WORDS, |file| self.vocabulary.iter().try_for_each(|word| writeln!(file, "{word}")))?;
        draft.commit(&self.settings)
    }

    pub(super) fn is_factored(&self) -> bool {
        self.settings.lexicon == LexiconKind::Factored
    }

    /// The beam of training.
    pub(super) fn beam(&self) -> Beam {
        let mut beam = Beam::new(self.settings.beam);
        beam.tries = beam.width.saturating_mul(2);
        beam.margin = if self.is_factored() { 7.0 } else { 25.0 };
        beam
    }

    /// Adds the weighted values of the features that it is given to `sum`.
    pub(super) fn sum_into(&self, sum: &mut f32) -> impl FnMut(Feature, f32) {
        |feature, value| *sum += value * self.weights.get(feature)
    }

    /// The score of the outcome that the grammar does not cover `sentence`.
    pub(super) fn no_parse(&self, sentence: &Sentence) -> f32 {
        let for_words = SCALE * sentence.words.len() as f32 * self.weights.get(NO_PARSE_WORD);
        if self.is_factored() { self.weights.get(NO_PARSE) + for_words } else { f32::NEG_INFINITY }
    }
}
