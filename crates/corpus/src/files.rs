//! Whole files as text.

use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::CorpusError;

/// A whole UTF-8 file, unzipped if need be.
pub fn read_text(path: &Path) -> Result<String, CorpusError> {
    let mut bytes = std::fs::read(path).map_err(|error| CorpusError::in_file(path, error))?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let zipped = std::mem::take(&mut bytes);
        MultiGzDecoder::new(&zipped[..]).read_to_end(&mut bytes).map_err(|error| CorpusError::in_file(path, error))?;
    }
    decode(path, bytes)
}

pub(crate) fn decode(path: &Path, bytes: Vec<u8>) -> Result<String, CorpusError> {
    let mut text = String::from_utf8(bytes).map_err(|error| {
        let line =
            1 + error.as_bytes()[..error.utf8_error().valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        CorpusError::at(path, line, "the text is not UTF-8")
    })?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}
