//! Reads one `en.der.xml`, as it stands.

use std::path::Path;

use starling_formats::ReadError;
use starling_formats::syntax::xml::Element;
use starling_grammar::{Category, Span};

use crate::corpora::draft::Draft;
use crate::corpora::{CorpusError, Word};

/// The sentences of a document, each with its words and the spans of its derivation.
pub(super) fn read(path: &Path, text: &str) -> Result<Vec<Draft>, CorpusError> {
    let located = |error: ReadError| CorpusError::at(path, error.line(), error.cause());
    let mut drafts = Vec::new();
    for derivation in starling_corpus::read_gmb_derivations(text).map_err(located)? {
        let mut draft = Draft::default();
        add(&derivation, &mut draft).map_err(located)?;
        drafts.extend(Some(draft).filter(|draft| !draft.words.is_empty()));
    }
    Ok(drafts)
}

fn add(node: &Element, draft: &mut Draft) -> Result<(), ReadError> {
    let start = draft.words.len();
    node.children.iter().try_for_each(|child| add(child, draft))?;
    match node.name.as_str() {
        "lex" => draft.words.push(word(node)?),
        "binaryrule" => draft.constituents.push(Span { start, end: draft.words.len() }),
        _ => {}
    }
    Ok(())
}

fn word(lex: &Element) -> Result<Word, ReadError> {
    let token = lex.named("token").find(|token| !token.text.is_empty()).ok_or_else(|| lex.error("has no <token>"))?;
    let tag = |kind| lex.named("tag").find(|tag| tag.get("type") == Some(kind)).map(|tag| tag.text.clone());
    let category = lex.named("cat").next().map(category).transpose()?;
    Ok(Word { pos: tag("pos"), entity: tag("ne"), category, ..Word::new(token.text.clone()) })
}

fn category(element: &Element) -> Result<Category, ReadError> {
    match (element.name.as_str(), &element.children[..]) {
        ("cat", [only]) => category(only),
        ("atomic", []) => Ok(Category::atom(&element.text, element.get("feature"))),
        ("forward", [result, argument]) => Ok(Category::forward(category(result)?, category(argument)?)),
        ("backward", [result, argument]) => Ok(Category::backward(category(result)?, category(argument)?)),
        (_, parts) => Err(element.error(&format!("with {} parts is no category", parts.len()))),
    }
}
