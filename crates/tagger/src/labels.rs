//! What the tagger says of a word beside its category.

/// A word's labels. Each is empty if the model does not predict it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Labels {
    /// The part of speech.
    pub pos: String,
    /// The dictionary form.
    pub lemma: String,
    /// The entity tag.
    pub entity: String,
}
