//! The attributes of tokens and of trees that both formats have.

use starling_grammar::{Analysis, Token};

use crate::builder::{self, Builder};
use crate::escape::{self, columns};
use crate::syntax::xml::Element;
use crate::{ReadError, Record};

/// Marks a token whose control characters were written as pictures, so that reading it can restore them.
const PICTURED: &str = "controls";

/// Writes a token's attributes, with the format's own names for the word and the lemma.
pub(super) fn write_token(token: &Token, [word_key, lemma_key]: [&str; 2], out: &mut Vec<u8>) {
    let [word, lemma, pos, entity] = columns(token).map(escape::xml);
    put!(out, r#" {word_key}="{word}" {lemma_key}="{lemma}" pos="{pos}" chunk="O" entity="{entity}""#);
    if token.word.contains(|c| c < ' ' && !matches!(c, '\t' | '\n' | '\r')) {
        put!(out, r#" {PICTURED}="pictured""#);
    }
}

/// Reads a token, whose word and lemma go by several names.
pub(super) fn read_token(element: &Element) -> Result<Token, ReadError> {
    let field = |names: &[&str]| {
        let text = names.iter().find_map(|name| element.get(name))?;
        let control = |c: char| ('␀'..='␟').contains(&c).then(|| char::from((c as u32 - '␀' as u32) as u8).to_string());
        Some(if element.get(PICTURED).is_some() { escape::replace(text, control) } else { text.into() })
    };
    let word = field(&["word", "surf", "form"]).ok_or_else(|| element.error("has no word"))?;
    // Jigg marks an unknown lemma with a star.
    let lemma = field(&["lemma", "base"]).filter(|lemma| lemma != "*" || word == "*").unwrap_or_default();
    let (pos, entity) = (element.get("pos").unwrap_or_default(), element.get("entity").unwrap_or_default());
    Ok(builder::token(&word, &lemma, pos, entity))
}

/// Writes the attributes of `<ccg>` that both formats share.
pub(super) fn write_outcome(record: &Record, out: &mut Vec<u8>) {
    put!(out, r#" score="{}""#, record.score());
    match &record.parse.analysis {
        Analysis::Complete(_) => {}
        Analysis::Fragments(_) => put!(out, r#" status="fragments""#),
        Analysis::Skipped(reason) => put!(out, r#" status="skipped" reason="{}""#, escape::xml(reason)),
    }
}

/// The record of a `<ccg>` whose tree has been read.
pub(super) fn read_outcome(ccg: &Element, id: usize, builder: Builder, root: Analysis) -> Record {
    let mut record = builder.finish(id, root, ccg.get("score").and_then(|score| score.parse().ok()).unwrap_or(0.0));
    if let (Analysis::Skipped(reason), Some(given)) = (&mut record.parse.analysis, ccg.get("reason")) {
        *reason = given.into();
    }
    record
}
