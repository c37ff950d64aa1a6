//! Sentences that stand on one line with their tags.
//!
//! None of these formats can hold a space in a word. A `|` in a word is written `-BAR-`, and read either way.

use starling_grammar::Token;

use crate::escape::{UNKNOWN, barred, or, unbarred};
use crate::{ScoredTag, SyntaxError, glue};

/// A word with whatever its line says of it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Word {
    /// The word.
    pub word: String,
    /// Its dictionary form.
    pub lemma: Option<String>,
    /// Its part of speech.
    pub pos: Option<String>,
    /// Its entity tag.
    pub entity: Option<String>,
    /// Its candidate categories, best first.
    pub tags: Vec<ScoredTag>,
}

impl Word {
    fn new(word: &str, pos: &str) -> Self {
        Self { word: unbarred(word), pos: known(pos), ..Self::default() }
    }
}

fn known(field: &str) -> Option<String> {
    (!field.is_empty() && field != UNKNOWN).then(|| unbarred(field))
}

/// The last `count` fields of a token, so that extra bars fall to the word.
fn fields(token: &str, count: usize) -> Vec<&str> {
    let mut fields: Vec<&str> = token.rsplitn(count, '|').collect();
    fields.reverse();
    fields
}

/// Reads `word|POS`, `word|POS|NER`, `word|lemma|POS|NER` or `word|lemma|POS|NER|chunk`, separated by spaces.
///
/// Every token of a line has the same fields.
pub fn tagged(line: &str) -> Result<Vec<Word>, SyntaxError> {
    let count = |token: &str| token.trim_start_matches('|').split('|').count() + usize::from(token.starts_with('|'));
    let shortest = line.split_whitespace().min_by_key(|token| count(token)).unwrap_or_default();
    let longest = line.split_whitespace().map(count).max().unwrap_or_default();
    // One token with fewer fields than all the others has lost a tag; the others have not all gained a bar.
    let others = line.split_whitespace().filter(|token| count(token) == longest).count();
    if count(shortest) < longest && others > 1 && 2 * others > line.split_whitespace().count() {
        return Err(SyntaxError::expected(&format!("{longest} fields as in the other tokens"), shortest));
    }
    let word = |token| match fields(token, count(shortest))[..] {
        ["", ..] => Err(SyntaxError::expected("a word before the tags", token)),
        [word, pos] => Ok(Word::new(word, pos)),
        [word, pos, entity] => Ok(Word { entity: known(entity), ..Word::new(word, pos) }),
        [word, lemma, pos, entity] | [word, lemma, pos, entity, _] => {
            Ok(Word { lemma: known(lemma), entity: known(entity), ..Word::new(word, pos) })
        }
        _ => Err(SyntaxError::expected("word|POS, word|POS|NER or word|lemma|POS|NER", shortest)),
    };
    line.split_whitespace().map(word).collect()
}

/// Reads `word|POS|category`, separated by spaces. Each word gets one tag, at probability 1.
pub fn stagged(line: &str) -> Result<Vec<Word>, SyntaxError> {
    let word = |token| match fields(token, 3)[..] {
        [word, pos, category] if !word.is_empty() => {
            Ok(Word { tags: vec![ScoredTag { category: category.parse()?, probability: 1.0 }], ..Word::new(word, pos) })
        }
        _ => Err(SyntaxError::expected("word|POS|category", token)),
    };
    line.split_whitespace().map(word).collect()
}

/// Reads scored supertags: `word POS count category probability ...`, with `|` between words.
pub fn supertags(line: &str) -> Result<Vec<Word>, SyntaxError> {
    let mut fields = line.split_whitespace();
    let mut words = Vec::new();
    let mut next_word = fields.next();
    while let Some(text) = next_word {
        let missing = |what: &str, found: Option<&str>| {
            SyntaxError::expected(&format!("{what} for word {}", words.len() + 1), found.unwrap_or_default())
        };
        let mut word = Word::new(text, fields.next().ok_or_else(|| missing("a part of speech", None))?);
        let count = fields.next();
        count.and_then(|count| count.parse::<f32>().ok()).ok_or_else(|| missing("a number of categories", count))?;
        next_word = loop {
            let Some(category) = fields.next() else { break None };
            if let Some(after) = category.strip_prefix('|') {
                break if after.is_empty() { fields.next() } else { Some(after) };
            }
            let category = category.parse()?;
            // The first bar after a probability ends the word, so a bar in a word is never taken for one.
            let field = fields.next().unwrap_or_default();
            let (number, after) = field.split_once('|').map_or((field, None), |(number, after)| (number, Some(after)));
            let probability = number.parse().ok().filter(|probability| (0.0..=1.0001).contains(probability));
            let probability: f32 = probability.ok_or_else(|| missing("a probability from 0 to 1", Some(number)))?;
            word.tags.push(ScoredTag { category, probability: probability.min(1.0) });
            if let Some(after) = after {
                break if after.is_empty() { fields.next() } else { Some(after) };
            }
        };
        if word.tags.is_empty() {
            return Err(missing("a category", next_word));
        }
        word.tags.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        words.push(word);
    }
    Ok(words)
}

pub(crate) fn write_stagged(tokens: &[Token], out: &mut Vec<u8>) {
    for (index, token) in tokens.iter().enumerate() {
        let space = if index > 0 { " " } else { "" };
        put!(out, "{space}{}|{}|{}", barred(&token.word), barred(or(&token.pos, UNKNOWN)), glue::category(token));
    }
}

pub(crate) fn write_supertags(tokens: &[Token], tags: &[Vec<ScoredTag>], out: &mut Vec<u8>) {
    for (index, token) in tokens.iter().enumerate() {
        let only = [ScoredTag { category: glue::category(token), probability: 1.0 }];
        let tags = tags.get(index).filter(|tags| !tags.is_empty()).map_or(&only[..], Vec::as_slice);
        let bar = if index > 0 { "|" } else { "" };
        put!(out, "{bar}{} {} {}", barred(&token.word), barred(or(&token.pos, UNKNOWN)), tags.len());
        for ScoredTag { category, probability } in tags {
            // The shortest spelling that reads back exactly, so that the search gives the same parse from a file.
            put!(out, " {category} {probability:?}");
        }
    }
}
