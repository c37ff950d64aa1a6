//! What Starling's English parser tells a learner about a sentence.

use starling_grammar::dependencies::Dependency;
use starling_grammar::{Category, Parse};

/// An English sentence with its best derivation, and what the supertagger saw in each word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysed {
    /// The sentence, which the tokens' offsets index.
    pub text: String,
    /// The tokens, with lemmas, parts of speech and entities, and the derivation.
    pub parse: Parse,
    /// The predicate-argument dependencies.
    pub dependencies: Vec<Dependency>,
    /// Each word's categories with their probabilities, best first. Empty if the sentence was not tagged.
    pub tags: Vec<Vec<(Category, f32)>>,
    /// The encoder's word vectors, one after another. Empty if the sentence was not tagged.
    pub embeddings: Vec<f32>,
    /// The fingerprint of the supertagger. A model records it, since its weights fit no other's vectors.
    pub analyser: Option<String>,
}

impl Analysed {
    /// A sentence with its dependencies, and with no other tags and no vectors.
    pub fn new(text: String, parse: Parse) -> Self {
        let dependencies = starling_grammar::dependencies::dependencies(&parse);
        Analysed { text, parse, dependencies, tags: Vec::new(), embeddings: Vec::new(), analyser: None }
    }

    /// The vector of one word; empty if there are none.
    pub fn embedding(&self, word: usize) -> &[f32] {
        let width = self.embeddings.len() / self.parse.tokens.len().max(1);
        &self.embeddings[word * width..][..width]
    }
}
