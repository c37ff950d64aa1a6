//! Streams word vectors into a safetensors file.
//!
//! The `safetensors` crate needs all the data before it writes any, so the header is filled in here, at the end.

use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use starling_folder::AtomicFile;

use crate::cannot_write;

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
    /// Starts a file of vectors that have `width` numbers each.
    pub fn create(path: &Path, width: usize) -> io::Result<Self> {
        let start = || {
            let mut file = BufWriter::new(AtomicFile::create(path)?);
            file.write_all(&[0; size_of::<u64>() + HEADER_BYTES]).map(|()| file)
        };
        let file = start().map_err(cannot_write(path.display()))?;
        Ok(EmbeddingFile { path: path.to_owned(), file, width, ids: Vec::new(), offsets: vec![0], rows: 0 })
    }

    /// Adds the vectors of the sentence `id`, which follow one another in `vectors`.
    pub fn push(&mut self, id: usize, vectors: &[f32]) -> io::Result<()> {
        self.rows += vectors.len().checked_div(self.width).unwrap_or(0);
        self.ids.push(id as i64);
        self.offsets.push(self.rows as i64);
        let bytes: Vec<u8> = vectors.iter().flat_map(|value| value.to_le_bytes()).collect();
        self.file.write_all(&bytes).map_err(cannot_write(self.path.display()))
    }

    /// Fills in the header, and gives the file its name.
    pub fn finish(self) -> io::Result<()> {
        let path = self.path.clone();
        self.write_rest().map_err(cannot_write(path.display()))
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
