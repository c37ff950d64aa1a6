//! Reads derivations from a file in any [`TreeFormat`].

use std::io::BufRead;

use crate::{ReadError, Record, TreeFormat, auto, json, prolog, xml};

/// The records of a file, one at a time. It ends after the first error.
///
/// Each reading of an n-best list is a record; see [`Record::is_same_sentence`].
pub struct Reader<R> {
    dialect: Option<Dialect<R>>,
    line: usize,
    last_id: usize,
}

enum Dialect<R> {
    Auto(auto::Reader<R>),
    Conll(auto::ConllReader<R>),
    Json(json::Reader<R>),
    Prolog(prolog::Reader<R>),
    Xml(Box<xml::Reader<R>>),
}

impl<R: BufRead> Reader<R> {
    /// Reads `input`, which is UTF-8.
    pub fn new(format: TreeFormat, input: R) -> Self {
        let dialect = match format {
            TreeFormat::Auto | TreeFormat::Ptb => Dialect::Auto(auto::Reader::new(input)),
            TreeFormat::Conll => Dialect::Conll(auto::ConllReader::new(input)),
            TreeFormat::Json => Dialect::Json(json::Reader::new(input)),
            TreeFormat::Prolog => Dialect::Prolog(prolog::Reader::new(input)),
            TreeFormat::Xml | TreeFormat::Jigg => Dialect::Xml(Box::new(xml::Reader::new(input))),
        };
        Self { dialect: Some(dialect), line: 0, last_id: 0 }
    }

    /// The line on which the last record began.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        // The number of a sentence that the file leaves unnumbered.
        let id = self.last_id.saturating_add(1);
        let next = match self.dialect.as_mut()? {
            Dialect::Auto(reader) => reader.read(id),
            Dialect::Conll(reader) => reader.read(id),
            Dialect::Json(reader) => reader.read(id),
            Dialect::Prolog(reader) => reader.read(id),
            Dialect::Xml(reader) => reader.read(id),
        };
        match &next {
            Ok(Some((line, record))) => (self.line, self.last_id) = (*line, record.id),
            _ => self.dialect = None,
        }
        next.transpose().map(|next| next.map(|(_, record)| record))
    }
}
