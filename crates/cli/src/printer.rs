//! Prints records in the format that the flags choose, for `parse` and `convert`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use starling_formats::{Document, Fields, Format, Writer};
use starling_input::Source;
use starling_logic::Notation;
use starling_pipeline::{Annotator, ParsedSentence};
use starling_semantics::inference::WordNet;
use starling_semantics::{Discourse, Lexicon};

use crate::job::needs_json;
use crate::messages::note;
use crate::output::{Output, OutputArgs};

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Output")]
pub struct PrintArgs {
    /// What to print
    #[arg(short, long, default_value = "deriv", value_parser = format_parser())]
    pub format: Format,
    #[command(flatten)]
    pub output: OutputArgs,
    /// Give the JSON record only these fields, such as id,text,fol, and do only the work for them
    #[arg(long, value_name = "NAMES")]
    fields: Option<Fields>,
    /// In pictures, show the λ-term under each step
    #[arg(long)]
    terms: bool,
    /// Fit the drawing into this many columns [default: $COLUMNS, or the terminal's]
    #[arg(long, value_name = "COLUMNS")]
    width: Option<NonZeroUsize>,
    /// The meanings of words: events, plain, or a lexicon file [default: events]
    #[arg(long, value_name = "FILE", help_heading = "Logic")]
    pub lexicon: Option<PathBuf>,
    /// Show tense and aspect as relations between intervals
    #[arg(long, help_heading = "Logic")]
    tense: bool,
    /// How deriv and fol write formulas: nltk, unicode, latex or tptp
    #[arg(long, help_heading = "Logic")]
    notation: Option<Notation>,
    /// Also list up to N alternative quantifier scopes
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "16", help_heading = "Logic")]
    scopes: Option<usize>,
    /// In JSON, list the words behind each predicate and constant of the formula
    #[arg(long, help_heading = "Logic")]
    symbols: bool,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let values = Format::ALL.iter().map(|format| PossibleValue::new(format.name()).help(format.description()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Format>())
}

impl PrintArgs {
    pub fn printer(&self) -> Result<Printer> {
        let is_terminal = self.output.is_terminal();
        let terminal_width = || terminal_size::terminal_size().filter(|_| is_terminal).map(|(width, _)| width.0.into());
        let mut options = starling_formats::Options::default();
        let from_environment = || std::env::var("COLUMNS").ok()?.parse::<NonZeroUsize>().ok();
        options.width = self.width.or_else(from_environment).map(usize::from).or_else(terminal_width);
        options.color = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        options.terms = self.terms;
        ensure!(self.fields.is_none() || self.format == Format::Json, needs_json("--fields"));
        // A record has a `source` only if the user asked for one.
        options.fields = self.fields.unwrap_or_default().with("source");
        let writer = Writer::new(self.format, options);

        if self.format == Format::Sbn && WordNet::shared().is_none() {
            note("WordNet was not found, so concepts are not checked against it; install it, or set WNSEARCHDIR");
        }
        // The other formats fix their notation: JSON by contract, and pictures by how they are typeset.
        let chosen = self.notation.filter(|_| matches!(self.format, Format::Deriv | Format::Fol));
        let mut annotator = Annotator::default();
        annotator.needs = writer.needs();
        annotator.needs.symbols |= self.symbols || self.fields.is_some_and(|fields| fields.contains("symbols"));
        annotator.lexicon = self.lexicon.as_ref().map(Lexicon::open).transpose()?;
        annotator.semantics = starling_semantics::Options::default().with_tense(self.tense);
        annotator.notation = chosen.unwrap_or(self.format.notation());
        annotator.scopes = self.scopes.unwrap_or(0);
        Ok(Printer { writer, annotator })
    }

    pub fn create(&self, inputs: &[Source]) -> Result<Output> {
        self.output.create(inputs)
    }
}

/// Annotate records with `annotator`, [`render`](Self::render) them on any thread, and hand them to a [`Page`] in order.
pub struct Printer {
    pub writer: Writer,
    pub annotator: Annotator,
}

/// Some consecutive sentences, as ready for the page as they can be out of order.
pub enum Rendered {
    Text(Vec<u8>),
    /// A DRS depends on the sentences before it.
    AwaitingDiscourse(Vec<ParsedSentence>),
}

impl Printer {
    pub fn render(&self, mut sentences: Vec<ParsedSentence>) -> Rendered {
        // A sentence that is left out may still start a document.
        sentences.iter_mut().filter(|sentence| sentence.is_left_out).for_each(|sentence| sentence.readings.clear());
        if self.annotator.needs_discourse() {
            Rendered::AwaitingDiscourse(sentences)
        } else {
            Rendered::Text(self.text(&sentences))
        }
    }

    fn text(&self, sentences: &[ParsedSentence]) -> Vec<u8> {
        let mut text = Vec::new();
        sentences.iter().for_each(|sentence| self.writer.write(&sentence.readings, &mut text));
        text
    }

    pub fn open(&self, mut output: Output) -> Result<Page<'_>> {
        if self.writer.format() == Format::Deriv {
            output.allow_colour();
        }
        Ok(Page { printer: self, document: self.writer.open(output)?, discourse: Discourse::new() })
    }

    /// A page that goes on from the sentences already in `output`.
    pub fn reopen(&self, output: Output) -> Page<'_> {
        Page { printer: self, document: self.writer.reopen(output), discourse: Discourse::new() }
    }

    /// Whether a reopened page would print `next` just as the page that printed all before it does.
    pub fn can_reopen_before(&self, next: Option<&Rendered>) -> bool {
        self.writer.can_reopen()
            && match next {
                Some(Rendered::AwaitingDiscourse(sentences)) => sentences[0].starts_document,
                Some(Rendered::Text(_)) | None => true,
            }
    }
}

pub struct Page<'a> {
    printer: &'a Printer,
    document: Document<Output>,
    discourse: Discourse,
}

impl Page<'_> {
    /// Writes at once, so that a program on the other end of a pipe gets its answer.
    pub fn append(&mut self, rendered: Rendered) -> Result<()> {
        let text = match rendered {
            Rendered::Text(text) => text,
            Rendered::AwaitingDiscourse(mut sentences) => {
                for sentence in &mut sentences {
                    if sentence.starts_document {
                        self.discourse = Discourse::new();
                    }
                    self.printer.annotator.resolve(&mut sentence.readings, &mut self.discourse);
                }
                self.printer.text(&sentences)
            }
        };
        self.document.append(&text)?;
        Ok(self.output().deliver()?)
    }

    pub fn output(&mut self) -> &mut Output {
        self.document.get_mut()
    }

    /// Ends the document, and gives the output back.
    pub fn into_output(self) -> Result<Output> {
        Ok(self.document.finish()?)
    }

    /// Ends the document even after `outcome` has failed, so that what was written stays well-formed.
    pub fn finish(self, outcome: Result<()>) -> Result<()> {
        outcome.and(self.into_output().map(drop))
    }
}
