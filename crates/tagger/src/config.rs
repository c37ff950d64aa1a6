//! `config.json`: the shape of a model's network, its labels and its grammar.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use starling_grammar::{Category, Grammar, TagDictionary};

use crate::{Language, LemmaRule};

/// The version of the model folder that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

/// No width may exceed this, so that a row's integer dot product cannot overflow.
const MAX_WIDTH: usize = 1 << 15;
/// Labels are indexed by `u16`.
const MAX_LABELS: usize = u16::MAX as usize;
const MAX_LAYERS: usize = 256;

/// Everything about a model but its weights and its subword vocabulary.
///
/// Each list of labels is in the order of its head's outputs. An empty list means that the model has no such head.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Config {
    /// The version of the folder's format.
    pub format: u32,
    /// What the model is called in reports.
    pub name: String,
    /// The language of its training data. English is left unwritten, so that Starling 0.1.0 can read the model.
    #[serde(default, skip_serializing_if = "Language::is_default")]
    pub language: Language,
    /// The network.
    pub architecture: Architecture,
    /// The lexical categories; never empty.
    pub categories: Vec<Category>,
    /// The part-of-speech tags.
    #[serde(default)]
    pub pos: Vec<String>,
    /// The edits that turn words into lemmas.
    #[serde(default)]
    pub lemma_rules: Vec<LemmaRule>,
    /// The named-entity tags.
    #[serde(default)]
    pub entities: Vec<String>,
    /// The rules and roots that the search uses with this model.
    pub grammar: Grammar,
    /// The categories that frequent words may take. The tagger does not apply it; a parser may.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tag_dictionary: Option<TagDictionary>,
}

/// The kind of network that turns words into vectors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Architecture {
    /// A BERT encoder over subwords.
    Encoder(Encoder),
    /// Lewis and Steedman's (2014) linear model over a window of words.
    Window(Window),
}

/// The shape of a BERT encoder. The default is MiniLM-L6's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Encoder {
    /// Rows of the subword embedding.
    pub vocabulary: usize,
    /// Rows of the position embedding: the most subwords in one pass, `[CLS]` and `[SEP]` included.
    pub positions: usize,
    /// The width of a subword's vector.
    pub hidden: usize,
    /// Transformer layers.
    pub layers: usize,
    /// Attention heads; they divide `hidden`.
    pub heads: usize,
    /// The width inside the feed-forward block.
    pub intermediate: usize,
    /// What layer normalisation adds to the variance.
    pub layer_norm_epsilon: f32,
    /// The odd width of each layer's depthwise convolution, or 0 for none.
    #[serde(default)]
    pub convolution: usize,
    /// The width of the attachment head's queries and keys, or 0 for none.
    #[serde(default)]
    pub attachment: usize,
    /// A word with more subwords keeps its first ones and its last. At least 2.
    pub subwords_per_word: usize,
}

impl Default for Encoder {
    fn default() -> Self {
        Self {
            vocabulary: 30522,
            positions: 512,
            hidden: 384,
            layers: 6,
            heads: 12,
            intermediate: 1536,
            layer_norm_epsilon: 1e-12,
            convolution: 0,
            attachment: 0,
            subwords_per_word: 4,
        }
    }
}

/// The shape and vocabularies of a window tagger. The default has the paper's widths.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Window {
    /// Words seen on each side.
    pub radius: usize,
    /// The width of a word's embedding.
    pub word_width: usize,
    /// The width of a suffix's embedding.
    pub suffix_width: usize,
    /// The width of the letter-case embedding.
    pub shape_width: usize,
    /// The known words, as [`Window::keys`] spells them. Entry `i` has row `i + RESERVED_ROWS`.
    pub words: Vec<String>,
    /// The known suffixes, numbered likewise.
    pub suffixes: Vec<String>,
}

impl Default for Window {
    fn default() -> Self {
        Self { radius: 3, word_width: 50, suffix_width: 5, shape_width: 5, words: Vec::new(), suffixes: Vec::new() }
    }
}

impl Window {
    /// The row, in all three tables, of a place beyond the sentence's ends.
    pub const PADDING: u32 = 0;
    /// The row of an unlisted word or suffix.
    pub const UNKNOWN: u32 = 1;
    /// Rows before the first listed word or suffix.
    pub const RESERVED_ROWS: usize = 2;

    /// How a word is looked up: in lower case, and by its last two letters.
    pub fn keys(word: &str) -> (String, String) {
        let word = crate::shape::normalise(word).to_lowercase();
        let start = word.char_indices().rev().nth(1).map_or(0, |(start, _)| start);
        let suffix = word[start..].to_owned();
        (word, suffix)
    }
}

impl Architecture {
    /// The width of the word vectors that the heads read.
    pub fn width(&self) -> usize {
        match self {
            Self::Encoder(encoder) => encoder.hidden,
            Self::Window(w) => (2 * w.radius + 1) * (w.word_width + w.suffix_width + w.shape_width),
        }
    }

    /// The width of the attachment head's queries and keys, or 0 if there is none.
    pub fn attachment(&self) -> usize {
        match self {
            Self::Encoder(encoder) => encoder.attachment,
            Self::Window(_) => 0,
        }
    }

    fn validate(&self) -> Result<(), String> {
        match self {
            Self::Encoder(e) => {
                within("vocabulary", e.vocabulary, 1, 1 << 24)?;
                within("hidden", e.hidden, 1, MAX_WIDTH)?;
                within("layers", e.layers, 0, MAX_LAYERS)?;
                within("heads", e.heads, 1, e.hidden)?;
                within("intermediate", e.intermediate, 1, MAX_WIDTH)?;
                within("convolution", e.convolution, 0, 63)?;
                within("attachment", e.attachment, 0, MAX_WIDTH)?;
                within("subwords_per_word", e.subwords_per_word, 2, 256)?;
                within("positions", e.positions, e.subwords_per_word + 2, MAX_WIDTH)?;
                if !e.hidden.is_multiple_of(e.heads) {
                    return Err(format!("{} heads do not divide a hidden width of {}", e.heads, e.hidden));
                }
                if e.convolution != 0 && e.convolution.is_multiple_of(2) {
                    return Err(format!("\"convolution\" is {}, but must be odd, or 0 for none", e.convolution));
                }
                if !(e.layer_norm_epsilon.is_normal() && e.layer_norm_epsilon > 0.0) {
                    return Err("\"layer_norm_epsilon\" must be above 0".into());
                }
                Ok(())
            }
            Self::Window(w) => {
                within("radius", w.radius, 0, 32)?;
                within("word_width", w.word_width, 1, MAX_WIDTH)?;
                within("suffix_width", w.suffix_width, 1, MAX_WIDTH)?;
                within("shape_width", w.shape_width, 1, MAX_WIDTH)?;
                within("the window's total width", self.width(), 1, MAX_WIDTH)
            }
        }
    }
}

impl Config {
    /// A model that predicts categories alone. Fill in the other lists to give it the other heads.
    pub fn new(
        name: impl Into<String>,
        architecture: Architecture,
        categories: Vec<Category>,
        grammar: Grammar,
    ) -> Self {
        Self {
            format: FORMAT_VERSION,
            name: name.into(),
            language: Language::default(),
            architecture,
            categories,
            pos: Vec::new(),
            lemma_rules: Vec::new(),
            entities: Vec::new(),
            grammar,
            tag_dictionary: None,
        }
    }

    /// Whether it is English, with the Penn Treebank's parts of speech. Other tag sets share some of them, but not `NNS`.
    pub fn has_penn_tags(&self) -> bool {
        self.language.is_english() && self.pos.iter().any(|tag| tag == "NNS")
    }

    pub(crate) fn from_json(json: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        if json.starts_with(b"\xFF\xFE") || json.starts_with(b"\xFE\xFF") {
            return Err("the file is in UTF-16; save it as UTF-8".into());
        }
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        // A newer format may not parse at all, and its version is then the better explanation.
        serde_json::from_slice(json).map_err(|error| match serde_json::from_slice(json) {
            Ok(Versioned { format }) if format != FORMAT_VERSION => unknown_format(format),
            Err(_) if error.is_data() => format!("not a Starling model: {error}"),
            _ => error.to_string(),
        })
    }

    pub(crate) fn validate(&self) -> Result<(), String> {
        if self.format != FORMAT_VERSION {
            return Err(unknown_format(self.format));
        }
        self.architecture.validate()?;
        within("the number of categories", self.categories.len(), 1, MAX_WIDTH)?;
        within("the number of part-of-speech tags", self.pos.len(), 0, MAX_LABELS)?;
        within("the number of lemma rules", self.lemma_rules.len(), 0, MAX_LABELS)?;
        within("the number of entity tags", self.entities.len(), 0, MAX_LABELS)?;
        let mut seen = FxHashSet::default();
        if let Some(category) = self.categories.iter().find(|category| !seen.insert(category.as_str())) {
            return Err(format!("the category {category} is listed twice"));
        }
        let mut tags = self.pos.iter().chain(&self.entities);
        if let Some(tag) = tags.find(|tag| tag.is_empty() || tag.contains(char::is_whitespace)) {
            return Err(format!("the tag {tag:?} is empty or holds a space"));
        }
        Ok(())
    }
}

fn unknown_format(format: u32) -> String {
    let advice = if format > FORMAT_VERSION { "; upgrade Starling" } else { "" };
    format!("the model has format {format}, but this version of Starling reads format {FORMAT_VERSION}{advice}")
}

fn within(name: &str, value: usize, least: usize, most: usize) -> Result<(), String> {
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(format!("{name} is {value}, but must be from {least} to {most}"))
    }
}
