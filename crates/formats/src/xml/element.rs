//! Streams an XML file, holding one sentence's elements at a time.

use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesStart, Event};

use crate::{MAX_DEPTH, ReadError, SyntaxError};

/// A tree, and the few elements around it.
const MAX_NESTING: usize = MAX_DEPTH + 6;

pub(super) struct Element {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }

    pub(super) fn required(&self, key: &str) -> Result<&str, ReadError> {
        self.get(key).ok_or_else(|| self.error(&format!("has no `{key}` attribute")))
    }

    pub(super) fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(super) fn error(&self, fault: &str) -> ReadError {
        ReadError::new(self.line, format!("<{}> {fault}", self.name))
    }

    /// Gives an error the line of this element.
    pub(super) fn locate<T>(&self, result: Result<T, impl Into<SyntaxError>>) -> Result<T, ReadError> {
        result.map_err(|error| error.into().at(self.line))
    }
}

pub(super) struct Elements<R> {
    reader: quick_xml::Reader<LineCounter<R>>,
    buffer: Vec<u8>,
    /// The elements that have begun and not ended, outermost first.
    open: Vec<Element>,
}

impl<R: BufRead> Elements<R> {
    pub(super) fn new(input: R) -> Self {
        let mut reader = quick_xml::Reader::from_reader(LineCounter { input, breaks: 0, line: 1 });
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), open: Vec::new() }
    }

    /// The next outermost element that has one of these names. Whatever lies outside such elements is passed over.
    pub(super) fn next_of(&mut self, names: &[&str]) -> Result<Option<Element>, ReadError> {
        loop {
            self.buffer.clear();
            let start = self.reader.get_ref().breaks + 1;
            let event = self.reader.read_event_into(&mut self.buffer);
            let line = self.reader.get_ref().line;
            match event.map_err(|error| ReadError::new(line, error))? {
                Event::Start(_) if self.open.len() > MAX_NESTING => return Err(SyntaxError::too_deep().at(line)),
                Event::Start(tag) => {
                    let element = element(&tag, start).map_err(|error| ReadError::new(start, error))?;
                    let name = element.name.as_str();
                    if self.open.is_empty() && !["candc", "root"].contains(&name) && !names.contains(&name) {
                        return Err(element.error("is neither C&C's <candc> nor Jigg's <root>"));
                    }
                    self.open.push(element);
                }
                Event::End(_) => {
                    let Some(element) = self.open.pop() else { continue };
                    let wanted = |element: &Element| names.contains(&element.name.as_str());
                    match (self.open.iter().any(wanted), self.open.last_mut()) {
                        (true, Some(parent)) => parent.children.push(element),
                        _ if wanted(&element) => return Ok(Some(element)),
                        _ => {}
                    }
                }
                Event::Text(text) if self.open.is_empty() && !text.trim_ascii().is_empty() => {
                    let blank = &text[..text.len() - text.trim_ascii_start().len()];
                    let found = String::from_utf8_lossy(text.trim_ascii());
                    return Err(SyntaxError::expected("an XML element", &found).at(start + breaks(blank)));
                }
                Event::Eof => {
                    let Some(Element { name, line: start, .. }) = self.open.last() else { return Ok(None) };
                    return Err(ReadError::new(line, format!("the input ends inside the <{name}> of line {start}")));
                }
                _ => {}
            }
        }
    }
}

fn element(tag: &BytesStart, line: usize) -> quick_xml::Result<Element> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        attributes.push((text(attribute.key.as_ref()), attribute.decode_and_unescape_value(tag.decoder())?.into()));
    }
    Ok(Element { name: text(tag.name().as_ref()), line, children: Vec::new(), attributes })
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
