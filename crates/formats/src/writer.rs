//! Writes records in any [`Format`].

use std::io::{self, Write};

use starling_grammar::Token;

use crate::pictures::{Options, html, latex, svg, terminal};
use crate::{
    Format, Provenance, Record, ScoredTag, SourceFields, TagFormat, auto, json, lines, meaning, prolog, ptb, rows, xml,
};

/// The extras of a [`Record`] that a writer prints, and that are therefore worth computing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Needs {
    /// [`Record::dependencies`].
    pub dependencies: bool,
    /// [`Record::formula`].
    pub formula: bool,
    /// [`Record::symbols`], if there is a formula.
    pub symbols: bool,
    /// [`Record::drs`], as boxes.
    pub boxes: bool,
    /// [`Record::drs`], as clauses.
    pub clauses: bool,
    /// [`Record::drs`], in the Simplified Box Notation.
    pub sbn: bool,
    /// [`Record::terms`].
    pub terms: bool,
    /// [`Record::tags`].
    pub tags: bool,
}

/// Turns sentences into bytes. It has no state, so threads can share it and work out of order.
#[derive(Clone, Copy, Debug)]
pub struct Writer {
    format: Format,
    options: Options,
}

impl Writer {
    /// A writer of `format`.
    pub fn new(format: Format, options: Options) -> Self {
        Self { format, options }
    }

    /// The format written.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The extras that this writer prints.
    pub fn needs(&self) -> Needs {
        use Format::*;
        let picture = matches!(self.format, Deriv | Html | Svg | Latex);
        let in_json =
            |names: &[&str]| self.format == Json && names.iter().any(|name| self.options.fields.contains(name));
        Needs {
            dependencies: in_json(&["dependencies"]) || matches!(self.format, Deps | Parg | Html),
            formula: picture || self.format == Fol || in_json(&["fol", "scopes", "caveats", "symbols", "relations"]),
            symbols: self.format == Html,
            boxes: matches!(self.format, Drs | Html),
            clauses: self.format == Clauses,
            sbn: self.format == Sbn,
            terms: picture && self.options.terms,
            tags: self.format == Html,
        }
    }

    /// Appends the readings of one sentence, best first, to `out`. What `out` collects goes into a [`Document`].
    pub fn write(&self, readings: &[Record], out: &mut Vec<u8>) {
        if readings.is_empty() {
            return;
        }
        let mut each = |write: &dyn Fn(&Record, &mut Vec<u8>)| readings.iter().for_each(|record| write(record, out));
        match self.format {
            Format::Deriv => each(&|record, out| terminal::write(record, self.options, out)),
            Format::Json => each(&|record, out| json::write_record(record, self.options.fields, out)),
            Format::Fol => meaning::write_formulas(readings, out),
            Format::Drs => each(&meaning::write_boxes),
            Format::Clauses => each(&meaning::write_clauses),
            Format::Sbn => meaning::write_sbn(readings, out),
            Format::Deps => each(&rows::write_candc),
            Format::Parg => each(&rows::write_parg),
            Format::Auto => each(&auto::write_plain),
            Format::AutoExtended => each(&auto::write_extended),
            Format::Xml => each(&xml::candc::write),
            Format::Jigg => xml::jigg::write(readings, out),
            Format::Prolog => each(&prolog::boxer::write),
            Format::EasyCcgProlog => each(&prolog::table::write),
            Format::DepccgJson => json::depccg::write(readings, out),
            Format::Conll => each(&auto::write_conll),
            Format::Ptb => each(&ptb::write),
            Format::Lambeq => each(&json::lambeq::write),
            Format::Html => html::write(readings, out),
            Format::Svg => each(&svg::write),
            Format::Latex => each(&latex::write),
        }
    }

    /// Starts a file by writing the format's header.
    pub fn open<W: Write>(&self, mut out: W) -> io::Result<Document<W>> {
        out.write_all(self.frame().0.as_bytes())?;
        let assembly = match self.format {
            Format::DepccgJson => Assembly::BeforeFirstComma,
            Format::Svg => Assembly::Stack(Vec::new()),
            _ => Assembly::Concatenate,
        };
        Ok(Document { out, footer: self.frame().1, assembly })
    }

    /// Whether an unfinished file of this format can be continued. SVG is written only once it is whole.
    pub fn can_reopen(&self) -> bool {
        self.format != Format::Svg
    }

    /// Continues an unfinished file that has its header and at least one sentence; see [`can_reopen`](Self::can_reopen).
    pub fn reopen<W: Write>(&self, out: W) -> Document<W> {
        Document { out, footer: self.frame().1, assembly: Assembly::Concatenate }
    }

    /// The header and the footer.
    fn frame(&self) -> (&'static str, &'static str) {
        match self.format {
            Format::Xml => (xml::candc::HEADER, xml::candc::FOOTER),
            Format::Jigg => (xml::jigg::HEADER, xml::jigg::FOOTER),
            Format::Prolog => (prolog::boxer::HEADER, ""),
            Format::EasyCcgProlog => (prolog::table::HEADER, ""),
            Format::DepccgJson => (json::depccg::HEADER, json::depccg::FOOTER),
            Format::Html => (html::HEADER.as_str(), html::FOOTER),
            Format::Latex => (latex::HEADER, latex::FOOTER),
            _ => ("", ""),
        }
    }
}

/// A file being written. It is not whole until [`finish`](Self::finish) is called.
#[derive(Debug)]
#[must_use = "a document must be finished"]
pub struct Document<W> {
    out: W,
    footer: &'static str,
    assembly: Assembly,
}

/// How sentences that were written apart become one file.
#[derive(Debug)]
enum Assembly {
    Concatenate,
    /// Every entry starts with a comma, which the first must lose.
    BeforeFirstComma,
    /// An SVG file states its size first, so its pictures wait here for the last.
    Stack(Vec<u8>),
}

impl<W: Write> Document<W> {
    /// Adds what [`Writer::write`] made of the next sentences in input order.
    pub fn append(&mut self, sentences: &[u8]) -> io::Result<()> {
        match (&mut self.assembly, sentences) {
            (Assembly::Stack(pictures), _) => pictures.write_all(sentences),
            (Assembly::BeforeFirstComma, [b',', entries @ ..]) => {
                self.assembly = Assembly::Concatenate;
                self.out.write_all(entries)
            }
            _ => self.out.write_all(sentences),
        }
    }

    /// The output.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.out
    }

    /// Flushes the output.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Writes the footer, flushes, and gives the output back.
    pub fn finish(mut self) -> io::Result<W> {
        if let Assembly::Stack(pictures) = &self.assembly {
            svg::stack(&String::from_utf8_lossy(pictures), &mut self.out)?;
        }
        self.out.write_all(self.footer.as_bytes())?;
        self.out.flush()?;
        Ok(self.out)
    }
}

impl TagFormat {
    /// Whether [`write`](Self::write) prints each token's candidate categories.
    pub fn needs_tags(self) -> bool {
        self == TagFormat::Supertags
    }

    /// Appends one sentence to `out` as one line. These formats have no header.
    pub fn write(
        self,
        id: usize,
        provenance: Option<&Provenance>,
        text: &str,
        tokens: &[Token],
        tags: &[Vec<ScoredTag>],
        out: &mut Vec<u8>,
    ) {
        self.write_with_source(id, (provenance, None), text, tokens, tags, out);
    }

    /// Like [`write`](Self::write), but JSON also holds the fields that are kept from the sentence's document.
    pub fn write_with_source(
        self,
        id: usize,
        origin: (Option<&Provenance>, Option<&SourceFields>),
        text: &str,
        tokens: &[Token],
        tags: &[Vec<ScoredTag>],
        out: &mut Vec<u8>,
    ) {
        match self {
            TagFormat::Json => json::write_tagged(id, origin, text, tokens, out),
            TagFormat::Stagged => lines::write_stagged(tokens, out),
            TagFormat::Supertags => lines::write_supertags(tokens, tags, out),
        }
        out.push(b'\n');
    }
}
