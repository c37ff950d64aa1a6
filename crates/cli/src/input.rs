//! The flags that say what to read.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use starling_input::{Kind, Options, Sentence, Source};
use starling_text::Encoding;

use crate::job::Monitor;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Files or folders to read, plain or compressed with gzip, zstd or xz [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read this text instead of a file
    #[arg(short, long, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// What the input holds [default: by extension or content, else text]
    #[arg(short, long, value_name = "KIND")]
    input: Option<Kind>,
    /// The input's encoding, such as utf-16le or windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The field or column that holds a document's text; a.b looks inside a
    #[arg(long, value_name = "NAME", default_value = "text")]
    text_field: String,
    /// The field or column that identifies a document [default: id, or else its line]
    #[arg(long, value_name = "NAME")]
    id_field: Option<String>,
}

impl InputArgs {
    pub fn sources(&self) -> Result<Vec<Source>> {
        match &self.text {
            Some(text) => Ok(vec![Source::Argument(text.clone())]),
            None => Ok(Source::list(&self.files)?),
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.kind, options.encoding) = (self.input, self.encoding);
        (options.text_field, options.id_field) = (self.text_field.clone(), self.id_field.clone());
        options
    }

    pub fn sentences(&self, sources: Vec<Source>, monitor: Arc<Monitor>) -> impl Iterator<Item = Sentence> + use<> {
        starling_input::sentences(sources, self.options(), monitor)
    }
}
