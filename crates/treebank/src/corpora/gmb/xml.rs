//! Reads one `en.der.xml`, as it stands.

use std::error::Error;
use std::path::Path;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use starling_grammar::{Category, Slash, Span};

use crate::corpora::draft::Draft;
use crate::corpora::{CorpusError, Word, files};

/// No real category comes near this many parts.
const MAX_CATEGORY_PARTS: usize = 256;

type Failure = Box<dyn Error>;

/// The sentences of a document, each with its words and the spans of its derivation.
pub(super) fn read(path: &Path, text: &str) -> Result<Vec<Draft>, CorpusError> {
    let text = without_semantics(text);
    let mut reader = Reader::from_str(&text);
    sentences(&mut reader).map_err(|cause| {
        CorpusError::at(path, files::line_at(text.as_bytes(), reader.buffer_position() as usize), cause)
    })
}

/// Nearly all of a document is the λ-DRS of each node, which is far quicker to cut out than to parse.
/// Its line breaks stay, so that errors name the right line.
fn without_semantics(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((before, rest)) = text.split_once("<sem>")
        && let Some((semantics, after)) = rest.split_once("</sem>")
    {
        kept.push_str(before);
        kept.extend(std::iter::repeat_n('\n', semantics.bytes().filter(|&byte| byte == b'\n').count()));
        text = after;
    }
    kept + text
}

fn sentences(reader: &mut Reader<&[u8]>) -> Result<Vec<Draft>, Failure> {
    let mut drafts = Vec::new();
    let mut open: Option<Draft> = None;
    let mut starts = Vec::new();
    loop {
        match (reader.read_event()?, &mut open) {
            (Event::Start(tag), None) if tag.name().0 == b"der" => open = Some(Draft::default()),
            (Event::Start(tag), Some(draft)) => match tag.name().0 {
                b"binaryrule" => starts.push(draft.words.len()),
                b"lex" => draft.words.push(word(reader)?),
                b"cat" | b"tokens" => _ = reader.read_to_end(tag.name())?,
                _ => {}
            },
            (Event::End(tag), Some(draft)) => match tag.name().0 {
                b"binaryrule" => {
                    draft.constituents.extend(starts.pop().map(|start| Span { start, end: draft.words.len() }))
                }
                b"der" => drafts.extend(open.take().filter(|draft| !draft.words.is_empty())),
                _ => {}
            },
            (Event::Eof, None) => return Ok(drafts),
            (Event::Eof, Some(_)) => return Err("the file ends inside a <der>".into()),
            _ => {}
        }
    }
}

/// The rest of a `<lex>`.
fn word(reader: &mut Reader<&[u8]>) -> Result<Word, Failure> {
    let mut word = Word::default();
    loop {
        match reader.read_event()? {
            Event::Start(tag) if tag.name().0 == b"cat" => word.category = Some(category(reader)?),
            Event::Start(tag) => {
                let content = unescape(&reader.read_text(tag.name())?)?.trim().to_owned();
                match (tag.name().0, attribute(&tag, "type")?.as_deref()) {
                    (b"token", _) => word.text = content,
                    (b"tag", Some("pos")) => word.pos = Some(content),
                    (b"tag", Some("ne")) => word.entity = Some(content),
                    _ => {}
                }
            }
            Event::End(_) if word.text.is_empty() => return Err("a <lex> has no <token>".into()),
            Event::End(_) => return Ok(word),
            Event::Eof => return Err("the file ends inside a <lex>".into()),
            _ => {}
        }
    }
}

/// The rest of a `<cat>`.
fn category(reader: &mut Reader<&[u8]>) -> Result<Category, Failure> {
    let mut parts = Vec::new();
    let mut atoms = 0;
    while atoms < MAX_CATEGORY_PARTS {
        match reader.read_event()? {
            Event::Start(tag) if tag.name().0 == b"atomic" => {
                parts
                    .push(Category::atom(reader.read_text(tag.name())?.trim(), attribute(&tag, "feature")?.as_deref()));
                atoms += 1;
            }
            Event::End(tag) if tag.name().0 == b"cat" => {
                return parts.pop().filter(|_| parts.is_empty()).ok_or("a <cat> must hold one category".into());
            }
            Event::End(tag) => {
                let slash = if tag.name().0 == b"forward" { Slash::Forward } else { Slash::Backward };
                let (argument, result) = parts.pop().zip(parts.pop()).ok_or("a functor lacks a part")?;
                parts.push(Category::functor(result, slash, argument));
            }
            Event::Eof => return Err("the file ends inside a <cat>".into()),
            _ => {}
        }
    }
    Err("a category is too large".into())
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, Failure> {
    Ok(tag.try_get_attribute(name)?.map(|found| String::from_utf8_lossy(&found.value).into_owned()))
}
