//! Text in: lines from bytes, sentences from lines, and Penn-style tokens from a sentence.
//!
//! Nothing here rewrites a word. Sentences and tokens carry offsets, so each can be found again in its source.
//!
//! ```
//! let sentences = starling_text::sentences("Dr. Lee can't come. She's in the U.S. now.");
//! assert_eq!(sentences.len(), 2);
//! let words: Vec<_> = starling_text::tokenize(&sentences[0].text).iter().map(|token| token.word).collect();
//! assert_eq!(words, ["Dr.", "Lee", "ca", "n't", "come", "."]);
//! ```

mod abbreviations;
mod canonical;
mod cells;
mod characters;
mod clippings;
mod edition;
mod hyphenation;
mod lines;
mod months;
mod sentences;
mod tokens;
mod words;

pub use canonical::{canonical, spellings};
pub use cells::cells;
pub use characters::is_space;
pub use edition::Edition;
pub use lines::{Encoding, Line, Lines, ReadError, without_escapes};
pub use months::month;
pub use sentences::{Sentence, Sentences, Splitter, sentences};
pub use tokens::{Token, split_at_spaces, tokenize, tokenize_across};
