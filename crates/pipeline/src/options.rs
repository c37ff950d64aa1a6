//! The settings of a pipeline.

use starling_grammar::{Beam, Category};
use starling_input::Constraints;

use crate::{Annotator, Device, ModelSource};

/// The settings of a [`Pipeline`](crate::Pipeline). Start from the default and set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The supertagger and its grammar.
    pub model: ModelSource,
    /// Where the supertagger runs.
    pub device: Device,
    /// The number of worker threads; by default, one for each core.
    pub threads: Option<usize>,
    /// The size of a batch, in tokens; by default, what suits the device.
    pub batch_tokens: Option<usize>,
    /// Gives up to this many ranked readings of each sentence, in place of the best one. They differ in their
    /// dependencies.
    pub nbest: Option<usize>,
    /// Whether readings may differ in their categories alone. They always may if the input gave the categories.
    pub nbest_by_categories: bool,
    /// Leaves out the sentences whose best reading has a lower [`Record::confidence`](starling_formats::Record).
    /// A stream marks them instead: see [`ParsedSentence::is_left_out`](crate::ParsedSentence::is_left_out).
    pub min_confidence: f32,
    /// The most tokens that are searched at once.
    pub max_length: usize,
    /// Whether a longer sentence is parsed in pieces, which become its fragments. Otherwise it is skipped.
    pub split_long: bool,
    /// The tags that the supertagger keeps, and so the most that the search can widen to.
    pub tag_beam: Beam,
    /// The first beam, the seen-rules filter and the step budget.
    pub search: starling_search::Options,
    /// The categories that may span a sentence, in place of the model's.
    pub roots: Option<Vec<Category>>,
    /// Whether to use the model's attachment scores, if it has them.
    pub attachments: bool,
    /// Whether frequent words may take only the categories that they had in training.
    pub tag_dictionary: bool,
    /// Constraints on every sentence. A [`Sentence`](starling_input::Sentence) can carry more.
    pub constraints: Constraints,
    /// What each record gets beside its derivation.
    pub annotator: Annotator,
    /// Whether tagging and parsing also give each word's vector.
    pub embeddings: bool,
}

impl Options {
    /// The same settings for another model.
    pub(crate) fn for_model(&self, model: ModelSource) -> Options {
        Options { model, ..self.clone() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            model: ModelSource::default(),
            device: Device::default(),
            threads: None,
            batch_tokens: None,
            nbest: None,
            nbest_by_categories: false,
            min_confidence: 0.0,
            max_length: 250,
            split_long: true,
            tag_beam: Beam::default(),
            search: starling_search::Options::default(),
            roots: None,
            attachments: true,
            tag_dictionary: false,
            constraints: Constraints::default(),
            annotator: Annotator::default(),
            embeddings: false,
        }
    }
}
