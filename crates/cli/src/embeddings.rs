//! Streams word vectors into a safetensors file.
//!
//! The `safetensors` crate needs all the data before it writes any, so the header is filled in here, at the end.

use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::json;
use starling_folder::AtomicFile;
use starling_pipeline::TaggedSentence;

use crate::output::cannot_write;

/// Room for the header, which the format lets a writer pad with spaces.
const HEADER_BYTES: usize = 512;
const FORMAT_VERSION: &str = "1";

/// Holds `embeddings` (a row for each token), `ids` (one for each sentence) and `offsets` (sentence `i` has the rows
/// from `offsets[i]` to `offsets[i + 1]`). The file appears only once it is whole.
pub struct EmbeddingFile {
    path: PathBuf,
    file: BufWriter<AtomicFile>,
    width: usize,
    ids: Vec<i64>,
    offsets: Vec<i64>,
    rows: usize,
}

impl EmbeddingFile {
    pub fn create(path: &Path, width: usize) -> Result<Self> {
        let start = || {
            let mut file = BufWriter::new(AtomicFile::create(path)?);
            file.write_all(&[0; size_of::<u64>() + HEADER_BYTES]).map(|()| file)
        };
        let file = start().with_context(|| cannot_write(path))?;
        Ok(EmbeddingFile { path: path.to_owned(), file, width, ids: Vec::new(), offsets: vec![0], rows: 0 })
    }

    pub fn push(&mut self, sentence: &TaggedSentence) -> Result<()> {
        self.rows += sentence.tokens.len();
        self.ids.push(sentence.id as i64);
        self.offsets.push(self.rows as i64);
        let bytes: Vec<u8> = sentence.embeddings.iter().flat_map(|value| value.to_le_bytes()).collect();
        self.file.write_all(&bytes).with_context(|| cannot_write(&self.path))
    }

    pub fn finish(self) -> Result<()> {
        let context = cannot_write(&self.path);
        self.write_rest().context(context)
    }

    fn write_rest(mut self) -> io::Result<()> {
        self.ids.iter().chain(&self.offsets).try_for_each(|number| self.file.write_all(&number.to_le_bytes()))?;
        let rows_end = self.rows * self.width * size_of::<f32>();
        let ids_end = rows_end + size_of_val(&*self.ids);
        let end = ids_end + size_of_val(&*self.offsets);
        let header = json!({
            "__metadata__": {"format_version": FORMAT_VERSION},
            "embeddings": {"dtype": "F32", "shape": [self.rows, self.width], "data_offsets": [0, rows_end]},
            "ids": {"dtype": "I64", "shape": [self.ids.len()], "data_offsets": [rows_end, ids_end]},
            "offsets": {"dtype": "I64", "shape": [self.offsets.len()], "data_offsets": [ids_end, end]},
        });
        self.file.rewind()?;
        self.file.write_all(&(HEADER_BYTES as u64).to_le_bytes())?;
        write!(self.file, "{:HEADER_BYTES$}", header.to_string())?;
        self.file.into_inner()?.commit()
    }
}
