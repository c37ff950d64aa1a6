//! Divides a text that is already in memory.

use starling_text::is_space;

use crate::Sentence;

/// How a text in memory is divided into sentences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// As running text. Ids count the sentences.
    Text,
    /// A raw sentence on each line. Ids count the lines.
    Lines,
    /// The same, with tokens between spaces.
    Tokens,
}

/// `text`, `lines` or `tokens`.
impl std::str::FromStr for Split {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "text" => Ok(Split::Text),
            "lines" => Ok(Split::Lines),
            "tokens" => Ok(Split::Tokens),
            _ => Err("expected text, lines or tokens"),
        }
    }
}

impl Split {
    /// Each sentence of `text`, after the number of characters that precede it.
    pub fn sentences(self, text: &str) -> Vec<(usize, Sentence)> {
        match self {
            Split::Text => {
                let numbered = starling_text::sentences(text).into_iter().zip(1..);
                numbered.map(|(sentence, id)| (sentence.offset, Sentence::found(id, sentence))).collect()
            }
            Split::Lines => by_line(text, |id, line| Sentence::raw(id, line)),
            Split::Tokens => by_line(text, |id, line| Sentence::tokenized(id, line)),
        }
    }
}

fn by_line(text: &str, sentence: impl Fn(usize, &str) -> Sentence) -> Vec<(usize, Sentence)> {
    let (mut found, mut offset, mut number, mut after_return) = (Vec::new(), 0, 0, false);
    for piece in text.split_inclusive(['\r', '\n']) {
        // The line feed of a CRLF ends no line of its own.
        number += usize::from(!(after_return && piece == "\n"));
        after_return = piece.ends_with('\r');
        if !piece.chars().all(is_space) {
            found.push((offset, sentence(number, piece.trim_end_matches(['\r', '\n']))));
        }
        offset += piece.chars().count();
    }
    found
}
