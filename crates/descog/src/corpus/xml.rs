//! A piece of XML as a tree.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::notation::SyntaxError;

/// Deeper than any of GMB's meanings, and shallow enough to recurse through.
const MAX_DEPTH: usize = 250;

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
    /// The line of the piece on which it opens, from 1.
    line: usize,
}

impl Element {
    /// The element that `text` starts with. What follows it is not read.
    pub fn read(text: &str) -> Result<Element, SyntaxError> {
        let mut reader = Reader::from_str(text);
        let (mut open, mut line): (Vec<Element>, _) = (Vec::new(), 1);
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|error| SyntaxError::new(line, error.to_string()))?;
            let passed = text.as_bytes().get(start..reader.buffer_position() as usize).unwrap_or_default();
            line += passed.iter().filter(|&&byte| byte == b'\n').count();
            let closed = match event {
                Event::Start(_) if open.len() == MAX_DEPTH => {
                    return Err(SyntaxError::new(line, "the elements nest too deeply"));
                }
                Event::Start(tag) => {
                    open.push(Element::opened(&tag, line)?);
                    None
                }
                Event::Empty(tag) => Some(Element::opened(&tag, line)?),
                Event::End(_) => open.pop(),
                Event::Text(content) => {
                    if let Some(parent) = open.last_mut() {
                        parent.text.push_str(String::from_utf8_lossy(&content).trim());
                    }
                    None
                }
                Event::Eof => return Err(SyntaxError::new(line, "an element is not closed")),
                _ => None,
            };
            match (closed, open.last_mut()) {
                (Some(element), Some(parent)) => parent.children.push(element),
                (Some(element), None) => return Ok(element),
                (None, _) => {}
            }
        }
    }

    fn opened(tag: &BytesStart, line: usize) -> Result<Element, SyntaxError> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut element = Element { name: text(tag.name().0), line, ..Element::default() };
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| SyntaxError::new(line, error.to_string()))?;
            element.attributes.push((text(attribute.key.0), unescaped(&text(&attribute.value))));
        }
        Ok(element)
    }

    pub fn attribute(&self, name: &str) -> Result<&str, SyntaxError> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| value.as_str()).ok_or_else(|| self.fault(&format!("lacks the attribute `{name}`")))
    }

    /// An error that names this element and its line.
    pub fn fault(&self, cause: &str) -> SyntaxError {
        SyntaxError::new(self.line, format!("<{}> {cause}", self.name))
    }
}

/// `text` with its entities replaced; as it stands if it has a bare ampersand.
pub(super) fn unescaped(text: &str) -> String {
    quick_xml::escape::unescape(text).map_or_else(|_| text.to_owned(), Into::into)
}
