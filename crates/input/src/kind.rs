//! What a source can hold.

use starling_text::Edition;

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
    /// An array of JSON documents, or documents that span lines (.json)
    Json,
    /// A document on each row of a table with commas or semicolons (.csv)
    Csv,
    /// The same, with tabs (.tsv, .tab)
    Tsv,
    /// The text of a web page (.html, .htm, .xhtml)
    Html,
    /// What is said in SRT or WebVTT subtitles (.srt, .vtt)
    Subtitles,
    /// A word on each line, in the columns of a CoNLL shared task (.conll, .conllx, .iob, .iob2, .bio)
    Conll,
}

impl Kind {
    /// The kind that an extension in lower case names.
    pub(crate) fn of_extension(extension: &str, edition: Edition) -> Option<Kind> {
        Some(match extension {
            "tokens" | "tok" => Kind::Tokens,
            "tagged" | "pos" => Kind::Tagged,
            "supertags" => Kind::Supertags,
            "jsonl" | "ndjson" | "json" => Kind::Jsonl,
            "conllu" => Kind::Conllu,
            "wet" => Kind::Wet,
            _ if edition == Edition::First => return None,
            "csv" => Kind::Csv,
            "tsv" | "tab" => Kind::Tsv,
            "html" | "htm" | "xhtml" => Kind::Html,
            "srt" | "vtt" => Kind::Subtitles,
            "conll" | "conllx" | "iob" | "iob2" | "bio" => Kind::Conll,
            _ => return None,
        })
    }

    /// What a notice calls it.
    pub(crate) fn description(self) -> &'static str {
        match self {
            Kind::Text => "running text",
            Kind::Lines | Kind::Tokens | Kind::Tagged | Kind::Supertags => "a list of sentences",
            Kind::Jsonl => "JSON Lines",
            Kind::Conllu => "CoNLL-U",
            Kind::Wet => "WET",
            Kind::Json => "JSON documents",
            Kind::Csv => "CSV",
            Kind::Tsv => "TSV",
            Kind::Html => "HTML",
            Kind::Subtitles => "subtitles",
            Kind::Conll => "CoNLL columns",
        }
    }
}

/// The names that `--input` takes.
impl std::str::FromStr for Kind {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "text" => Ok(Kind::Text),
            "lines" => Ok(Kind::Lines),
            "json" => Ok(Kind::Json),
            "subtitles" => Ok(Kind::Subtitles),
            // Every other name is also an extension.
            _ => Kind::of_extension(name, Edition::default()).ok_or("expected a kind of input, such as text or jsonl"),
        }
    }
}
