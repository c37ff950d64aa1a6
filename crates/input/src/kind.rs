//! What a source can hold.

use crate::Source;

/// What a source holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Kind {
    /// Running text, split into sentences
    Text,
    /// A raw sentence on each line
    Lines,
    /// A sentence on each line, split at spaces and kept as given (.tokens, .tok)
    Tokens,
    /// word|POS or word|POS|NER tokens (.tagged, .pos)
    Tagged,
    /// Scored categories, on which the search runs alone (.supertags)
    Supertags,
    /// A JSON document on each line (.jsonl, .ndjson, .json)
    Jsonl,
    /// The words of CoNLL-U sentences (.conllu)
    Conllu,
    /// Common Crawl's extracted text (told by content)
    Wet,
}

impl Kind {
    /// The kind that the extension of `source` names.
    pub fn of(source: &Source) -> Option<Kind> {
        Some(match &*source.extension() {
            "tokens" | "tok" => Kind::Tokens,
            "tagged" | "pos" => Kind::Tagged,
            "supertags" => Kind::Supertags,
            "jsonl" | "ndjson" | "json" => Kind::Jsonl,
            "conllu" => Kind::Conllu,
            "wet" => Kind::Wet,
            _ => return None,
        })
    }
}
