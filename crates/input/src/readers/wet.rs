//! Common Crawl's WET files: WARC records that hold the text of web pages.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};

use crate::document::Shape;
use crate::reader::{Documents, MAX_DOCUMENT_BYTES, MAX_LINE_BYTES, Reader};
use crate::{Bytes, Document};

pub(crate) const SIGNATURE: &[u8] = b"WARC/1.";

impl Reader {
    pub fn wet(self, bytes: Bytes) -> Documents {
        let shard = self.shard;
        let mut records = Records { reader: self, bytes: BufReader::new(bytes), line: 0 };
        let next = move || {
            records.next_page().unwrap_or_else(|error| {
                records.reader.problem(records.line, error);
                None
            })
        };
        Box::new(shard.deal(std::iter::from_fn(next).fuse()))
    }
}

struct Records {
    reader: Reader,
    bytes: BufReader<Bytes>,
    /// The lines read so far.
    line: usize,
}

#[derive(Default)]
struct Header {
    is_page: bool,
    length: Option<u64>,
    /// Every field, under its name in lower case.
    fields: HashMap<String, String>,
}

impl Header {
    /// The field of this name; `url` and `date` also name the two that are most often wanted.
    fn get(&self, name: &str) -> Option<&str> {
        let name = match name {
            "url" => "warc-target-uri",
            "date" => "warc-date",
            _ => &name.to_ascii_lowercase(),
        };
        self.fields.get(name).map(String::as_str)
    }
}

impl Records {
    fn next_page(&mut self) -> io::Result<Option<Document>> {
        while self.find_record()? {
            let start = self.line;
            let header = self.header()?;
            let Some(length) = header.length else {
                self.reader.problem(start, "the record has no Content-Length");
                continue;
            };
            let body = self.body(start, length)?;
            if header.is_page {
                // The languages are listed by their share of the page.
                let languages = header.get("warc-identified-content-language");
                return Ok(Some(Document {
                    id: header.get("url").map(Into::into),
                    source: self.reader.kept(|name| header.get(name).map(Into::into)),
                    language: languages
                        .and_then(|codes| codes.split(',').next())
                        .filter(|code| !code.is_empty())
                        .map(Into::into),
                    is_cut: length > MAX_DOCUMENT_BYTES as u64,
                    shape: Shape::Blocks,
                    ..Document::new(start, body)
                }));
            }
        }
        Ok(None)
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        let count = (&mut self.bytes).take(MAX_LINE_BYTES as u64).read_until(b'\n', &mut line)?;
        self.line += 1;
        Ok((count > 0).then(|| String::from_utf8_lossy(&line).trim().to_owned()))
    }

    /// Moves past the first line of the next record, reporting anything else that is in the way once.
    fn find_record(&mut self) -> io::Result<bool> {
        let mut is_reported = false;
        while let Some(line) = self.read_line()? {
            if line.as_bytes().starts_with(SIGNATURE) {
                return Ok(true);
            }
            if !line.is_empty() && !std::mem::replace(&mut is_reported, true) {
                self.reader.problem(self.line, "expected a WARC record; reading on from the next one");
            }
        }
        Ok(false)
    }

    fn header(&mut self) -> io::Result<Header> {
        let mut header = Header::default();
        while let Some(line) = self.read_line()?.filter(|line| !line.is_empty()) {
            let (name, value) = line.split_once(':').unwrap_or_default();
            match (&*name.to_ascii_lowercase(), value.trim()) {
                ("warc-type", "response") => return Err(io::Error::other("this is a WARC file of raw pages, not WET")),
                ("warc-type", kind) => header.is_page = kind == "conversion",
                ("content-length", length) => header.length = length.parse().ok(),
                _ => {}
            }
            header.fields.insert(name.to_ascii_lowercase(), value.trim().to_owned());
        }
        Ok(header)
    }

    /// As much of the body as the limit allows.
    fn body(&mut self, start: usize, length: u64) -> io::Result<String> {
        let mut whole = (&mut self.bytes).take(length);
        let mut body = Vec::new();
        (&mut whole).take(MAX_DOCUMENT_BYTES as u64).read_to_end(&mut body)?;
        io::copy(&mut whole, &mut io::sink())?;
        if whole.limit() > 0 {
            self.reader.problem(start, "the file ends inside this record");
        }
        self.line += body.iter().filter(|&&byte| byte == b'\n').count();
        Ok(String::from_utf8(body).unwrap_or_else(|error| {
            self.reader.problem(start, "the record's text is not valid UTF-8");
            String::from_utf8_lossy(error.as_bytes()).into_owned()
        }))
    }
}
