//! The two XML formats: C&C's and Jigg's.

pub(crate) mod candc;
pub(crate) mod jigg;
mod shared;

use std::collections::VecDeque;
use std::io::BufRead;

use crate::builder::Builder;
use crate::record::Located;
use crate::syntax::xml::Elements;
use crate::{MAX_DEPTH, ReadError};

/// Reads either format: a `<sentence>` is Jigg's, and a `<ccg>` outside one is C&C's.
pub(crate) struct Reader<R> {
    elements: Elements<R>,
    ready: VecDeque<Located>,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self {
            elements: Elements::new(input, &["candc", "root"], &["ccg", "failed", "sentence"], MAX_DEPTH),
            ready: VecDeque::new(),
        }
    }

    pub(crate) fn read(&mut self, next_id: usize) -> Result<Option<Located>, ReadError> {
        if self.ready.is_empty()
            && let Some(element) = self.elements.read()?
        {
            let records = match &*element.name {
                "sentence" => jigg::read(&element, next_id)?,
                "ccg" => vec![candc::read(&element, next_id)?],
                _ => vec![Builder::default().skip(next_id)],
            };
            self.ready.extend(records.into_iter().map(|record| (element.line, record)));
        }
        Ok(self.ready.pop_front())
    }
}
