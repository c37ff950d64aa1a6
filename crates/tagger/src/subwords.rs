//! Words to the ids that the network reads.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use tokenizers::models::wordpiece::WordPiece;
use tokenizers::{
    DecoderWrapper, NormalizerWrapper, PostProcessorWrapper, PreTokenizerWrapper, Tokenizer, TokenizerImpl,
};

use crate::shape::{self, Kind};
use crate::{Architecture, Encoder, Error, Window};

pub(crate) const TOKENIZER: &str = "tokenizer.json";
/// A thread's cache starts afresh at this many words, which bounds its memory at about 5 MB.
const CACHED_WORDS: usize = 7 << 12;
/// Longer words are looked up by their two ends, since all but a few of their subwords are dropped anyway.
const LONGEST_WORD: usize = 64;

/// A sentence as the network reads it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoded {
    /// Subword ids, from `[CLS]` to `[SEP]`. For a window tagger: each word's row, then its suffix's row.
    pub subwords: Vec<u32>,
    /// For each subword, its row of the shape embedding.
    pub shapes: Vec<u8>,
    /// Where each word lies in `subwords`.
    pub words: Vec<WordSpan>,
}

/// The subwords of one word, as indexes into [`Encoded::subwords`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordSpan {
    /// The first.
    pub first: usize,
    /// The last, which is the first for most words.
    pub last: usize,
}

/// Encodes sentences for one model, remembering the words that it has seen. Threads may share it.
pub struct Subwords {
    vocabulary: Vocabulary,
    /// The caches that no thread is using.
    caches: Mutex<Vec<Cache>>,
}

/// Its keys are users' text, so it keeps the standard library's collision-resistant hash.
type Cache = HashMap<Box<str>, Word>;

enum Vocabulary {
    Encoder { tokenizer: Box<Tokenizer>, start: u32, end: u32, unknown: u32, per_word: usize, positions: usize },
    Window { words: FxHashMap<String, u32>, suffixes: FxHashMap<String, u32> },
}

struct Word {
    ids: Box<[u32]>,
    kind: Kind,
}

impl Subwords {
    /// An encoder for `architecture`. `tokenizer` is the text of `tokenizer.json`, which a window tagger ignores.
    pub fn new(architecture: &Architecture, tokenizer: &[u8]) -> Result<Self, Error> {
        Self::parse(architecture, tokenizer).map_err(Error::invalid(TOKENIZER))
    }

    pub(crate) fn parse(architecture: &Architecture, tokenizer: &[u8]) -> Result<Self, String> {
        let rows = |keys: &[String]| keys.iter().cloned().zip(Window::RESERVED_ROWS as u32..).collect();
        let vocabulary = match architecture {
            Architecture::Encoder(encoder) => Vocabulary::from_tokenizer(encoder, tokenizer)?,
            Architecture::Window(w) => Vocabulary::Window { words: rows(&w.words), suffixes: rows(&w.suffixes) },
        };
        Ok(Self { vocabulary, caches: Mutex::default() })
    }

    /// Encodes a sentence. It comes out as one piece unless it has more subwords than the model has positions; then
    /// it is cut between words into pieces of similar length, each with its own `[CLS]` and `[SEP]`.
    /// A sentence without words has no pieces.
    pub fn encode<S: AsRef<str>>(&self, words: &[S]) -> Vec<Encoded> {
        self.encode_all(&[words]).remove(0)
    }

    /// The pieces of each sentence.
    pub(crate) fn encode_all<S: AsRef<[W]>, W: AsRef<str>>(&self, sentences: &[S]) -> Vec<Vec<Encoded>> {
        let caches = || self.caches.lock().unwrap_or_else(PoisonError::into_inner);
        let mut cache = caches().pop().unwrap_or_default();
        let pieces = sentences.iter().map(|words| self.encode_with(&mut cache, words.as_ref())).collect();
        caches().push(cache);
        pieces
    }

    fn encode_with(&self, cache: &mut Cache, words: &[impl AsRef<str>]) -> Vec<Encoded> {
        let mut whole = self.begin(words.len());
        for text in words.iter().map(AsRef::as_ref) {
            if let Some(word) = cache.get(text) {
                whole.push(word);
                continue;
            }
            let word = self.vocabulary.look_up(text);
            whole.push(&word);
            if cache.len() == CACHED_WORDS {
                cache.clear();
            }
            if text.len() <= LONGEST_WORD {
                cache.insert(text.into(), word);
            }
        }
        match self.vocabulary {
            _ if words.is_empty() => Vec::new(),
            Vocabulary::Encoder { positions, per_word, .. } if whole.subwords.len() >= positions => {
                self.cut(&whole, positions - 2, per_word)
            }
            _ => vec![self.finish(whole)],
        }
    }

    /// Whether `word` is in the vocabulary whole.
    pub(crate) fn has_word(&self, word: &str) -> bool {
        match &self.vocabulary {
            Vocabulary::Encoder { tokenizer, .. } => tokenizer.token_to_id(word).is_some(),
            Vocabulary::Window { words, .. } => words.contains_key(word),
        }
    }

    fn begin(&self, words: usize) -> Encoded {
        let room = words + words / 2 + 4;
        let mut sentence = Encoded {
            subwords: Vec::with_capacity(room),
            shapes: Vec::with_capacity(room),
            words: Vec::with_capacity(words),
        };
        if let Vocabulary::Encoder { start, .. } = self.vocabulary {
            sentence.subwords.push(start);
            sentence.shapes.push(shape::SPECIAL);
        }
        sentence
    }

    fn finish(&self, mut sentence: Encoded) -> Encoded {
        if let Vocabulary::Encoder { end, .. } = self.vocabulary {
            sentence.subwords.push(end);
            sentence.shapes.push(shape::SPECIAL);
        }
        sentence
    }

    fn cut(&self, whole: &Encoded, room: usize, per_word: usize) -> Vec<Encoded> {
        let total = whole.subwords.len() - 1;
        let target = room.min(total / total.div_ceil(room) + per_word);
        let mut pieces = Vec::new();
        let mut piece = self.begin(target);
        for &WordSpan { first, last } in &whole.words {
            if piece.subwords.len() + last - first > target {
                pieces.push(self.finish(std::mem::replace(&mut piece, self.begin(target))));
            }
            let start = piece.subwords.len();
            piece.words.push(WordSpan { first: start, last: start + last - first });
            piece.subwords.extend(&whole.subwords[first..=last]);
            piece.shapes.extend(&whole.shapes[first..=last]);
        }
        pieces.push(self.finish(piece));
        pieces
    }
}

impl Encoded {
    fn push(&mut self, word: &Word) {
        let (first, count) = (self.subwords.len(), word.ids.len());
        self.words.push(WordSpan { first, last: first + count - 1 });
        self.subwords.extend(&word.ids);
        self.shapes.extend((0..count).map(|index| word.kind.shape(index, count)));
    }
}

impl Vocabulary {
    fn from_tokenizer(encoder: &Encoder, json: &[u8]) -> Result<Self, String> {
        // Told which kind to expect, `tokenizers` reads the vocabulary once instead of through a JSON tree.
        type Bert =
            TokenizerImpl<WordPiece, NormalizerWrapper, PreTokenizerWrapper, PostProcessorWrapper, DecoderWrapper>;
        let parsed = Bert::from_bytes(json).map(Tokenizer::from).or_else(|_| Tokenizer::from_bytes(json));
        let mut tokenizer = parsed.map_err(|error| error.to_string())?;
        tokenizer.with_padding(None).with_truncation(None).map_err(|error| error.to_string())?;
        // A user's "[SEP]" is text, not a control token.
        tokenizer.set_encode_special_tokens(true);
        let special = |names: [&str; 2]| {
            let id = names.iter().find_map(|name| tokenizer.token_to_id(name));
            id.ok_or_else(|| format!("the vocabulary has neither {} nor {}", names[0], names[1]))
        };
        let (start, end) = (special(["[CLS]", "<s>"])?, special(["[SEP]", "</s>"])?);
        let unknown = special(["[UNK]", "<unk>"])?;
        let rows = tokenizer.get_vocab(true).into_values().max().map_or(0, |id| id as usize + 1);
        if rows > encoder.vocabulary {
            return Err(format!("it has {rows} subwords, but the network has only {}", encoder.vocabulary));
        }
        let (per_word, positions) = (encoder.subwords_per_word.max(2), encoder.positions);
        if positions < per_word + 2 {
            return Err(format!("a word of {per_word} subwords does not fit {positions} positions"));
        }
        Ok(Self::Encoder { tokenizer: Box::new(tokenizer), start, end, unknown, per_word, positions })
    }

    fn look_up(&self, word: &str) -> Word {
        let text = shape::normalise(word);
        let ids = match self {
            Self::Encoder { tokenizer, unknown, per_word, .. } => {
                let encoding = if text.len() > LONGEST_WORD {
                    let head = &text[..text.floor_char_boundary(LONGEST_WORD / 2)];
                    let tail = &text[text.ceil_char_boundary(text.len() - LONGEST_WORD / 2)..];
                    tokenizer.encode_fast([head, tail].concat(), false)
                } else {
                    tokenizer.encode_fast(&*text, false)
                };
                match encoding.as_ref().map_or(&[][..], |encoding| encoding.get_ids()) {
                    [] => Box::from([*unknown]),
                    [rest @ .., last] => rest.iter().take(per_word - 1).chain([last]).copied().collect(),
                }
            }
            Self::Window { words, suffixes } => {
                let (word, suffix) = Window::keys(word);
                [words.get(&word), suffixes.get(&suffix)].map(|row| row.copied().unwrap_or(Window::UNKNOWN)).into()
            }
        };
        Word { ids, kind: Kind::of(&text) }
    }
}
