//! Streams an XML file, holding one sentence's elements at a time.

use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesStart, Event};

use crate::{ReadError, SyntaxError};

/// The few elements that are allowed around a tree.
const SPARE_DEPTH: usize = 6;

/// An element with all that it holds.
#[derive(Debug)]
pub struct Element {
    /// Its tag.
    pub name: String,
    /// The line on which it opens, from 1.
    pub line: usize,
    /// The elements directly in it.
    pub children: Vec<Element>,
    /// The text directly in it, without the white space at either end.
    pub text: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    /// The value of an attribute.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }

    /// The value of an attribute that must be there.
    pub fn required(&self, key: &str) -> Result<&str, ReadError> {
        self.get(key).ok_or_else(|| self.error(&format!("has no `{key}` attribute")))
    }

    /// The children of this name.
    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The elements of this name at any depth below, in order.
    pub fn descendants<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        let mut pending = vec![self];
        let all = std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.children.iter().rev())));
        all.skip(1).filter(move |element| element.name == name)
    }

    /// An error that names this element and its line.
    pub fn error(&self, fault: &str) -> ReadError {
        ReadError::new(self.line, format!("<{}> {fault}", self.name))
    }

    /// Gives an error the line of this element.
    pub(crate) fn locate<T>(&self, result: Result<T, impl Into<SyntaxError>>) -> Result<T, ReadError> {
        result.map_err(|error| error.into().at(self.line))
    }
}

/// The outermost elements of certain names. Whatever lies outside them is passed over.
pub struct Elements<R> {
    reader: quick_xml::Reader<LineCounter<R>>,
    buffer: Vec<u8>,
    /// The elements that have begun and not ended, outermost first.
    open: Vec<Element>,
    roots: &'static [&'static str],
    names: &'static [&'static str],
    max_depth: usize,
}

impl<R: BufRead> Elements<R> {
    /// Finds `names` in a document that has one of `roots`, and does not nest much deeper than `max_depth`.
    pub fn new(input: R, roots: &'static [&'static str], names: &'static [&'static str], max_depth: usize) -> Self {
        let mut reader = quick_xml::Reader::from_reader(LineCounter { input, breaks: 0, line: 1 });
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, buffer: Vec::new(), open: Vec::new(), roots, names, max_depth }
    }

    /// The next element, if there is one.
    pub fn read(&mut self) -> Result<Option<Element>, ReadError> {
        let wanted = |element: &Element| self.names.contains(&element.name.as_str());
        loop {
            self.buffer.clear();
            let start = self.reader.get_ref().breaks + 1;
            let event = self.reader.read_event_into(&mut self.buffer);
            let line = self.reader.get_ref().line;
            let too_deep = self.open.len() > self.max_depth + SPARE_DEPTH;
            match (event.map_err(|error| ReadError::new(line, error))?, self.open.last_mut()) {
                (Event::Start(_), _) if too_deep => return Err(SyntaxError::deeper_than(self.max_depth).at(line)),
                (Event::Start(tag), parent) => {
                    let element = element(&tag, start).map_err(|error| ReadError::new(start, error))?;
                    if parent.is_none() && !self.roots.contains(&element.name.as_str()) && !wanted(&element) {
                        return Err(element.error(&format!("is not <{}>", self.roots.join("> or <"))));
                    }
                    self.open.push(element);
                }
                (Event::End(_), _) => {
                    let Some(mut element) = self.open.pop() else { continue };
                    element.text = unescaped(element.text.trim());
                    match (self.open.iter().any(wanted), self.open.last_mut()) {
                        (true, Some(parent)) => parent.children.push(element),
                        _ if wanted(&element) => return Ok(Some(element)),
                        _ => {}
                    }
                }
                (Event::Text(text), _) if text.trim_ascii().is_empty() => {}
                (Event::Text(text), Some(parent)) => parent.text += &String::from_utf8_lossy(&text),
                (Event::GeneralRef(name), Some(parent)) => {
                    parent.text += &format!("&{};", String::from_utf8_lossy(&name))
                }
                (Event::Text(text), None) => {
                    let blank = &text[..text.len() - text.trim_ascii_start().len()];
                    let found = String::from_utf8_lossy(text.trim_ascii());
                    return Err(SyntaxError::expected("an XML element", &found).at(start + breaks(blank)));
                }
                (Event::Eof, None) => return Ok(None),
                (Event::Eof, Some(Element { name, line: start, .. })) => {
                    return Err(ReadError::new(line, format!("the input ends inside the <{name}> of line {start}")));
                }
                _ => {}
            }
        }
    }
}

fn element(tag: &BytesStart, line: usize) -> quick_xml::Result<Element> {
    let text = |bytes: &[u8]| tag.decoder().decode(bytes).map(String::from);
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        attributes.push((text(attribute.key.as_ref())?, unescaped(&text(&attribute.value)?)));
    }
    Ok(Element { name: text(tag.name().as_ref())?, line, children: Vec::new(), text: String::new(), attributes })
}

/// `text` with its entities replaced; as it stands if it has a bare ampersand.
fn unescaped(text: &str) -> String {
    quick_xml::escape::unescape(text).map_or_else(|_| text.to_owned(), Into::into)
}

fn breaks(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}

/// Counts the lines that the XML parser has consumed.
struct LineCounter<R> {
    input: R,
    breaks: usize,
    /// The line of the last byte consumed.
    line: usize,
}

impl<R: BufRead> Read for LineCounter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl<R: BufRead> BufRead for LineCounter<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        // The bytes are still in the buffer, so asking for them again reads nothing.
        if length > 0
            && let Ok(buffer) = self.input.fill_buf()
        {
            self.line = self.breaks + breaks(&buffer[..length - 1]) + 1;
            self.breaks = self.line - usize::from(buffer[length - 1] != b'\n');
        }
        self.input.consume(length);
    }
}
