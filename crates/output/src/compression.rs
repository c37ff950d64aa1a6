//! Compression in frames. Frames laid end to end are one valid file, so a run can be cut back to the end of any.

use std::io::{self, Write};
use std::path::Path;

use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

/// One thread compresses what all the workers make, so the levels are quick ones.
const GZIP_LEVEL: u32 = 3;
const ZSTD_LEVEL: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Compression {
    Gzip,
    Zstd,
}

impl Compression {
    /// The compression that the name of `path` asks for.
    pub fn of(path: &Path) -> Option<Compression> {
        match &*path.extension()?.to_string_lossy().to_lowercase() {
            "gz" => Some(Compression::Gzip),
            "zst" | "zstd" => Some(Compression::Zstd),
            _ => None,
        }
    }

    pub fn start_frame(self) -> io::Result<Frame> {
        Ok(match self {
            Compression::Gzip => Frame::Gzip(GzEncoder::new(Vec::new(), flate2::Compression::new(GZIP_LEVEL))),
            Compression::Zstd => {
                let mut encoder = zstd::Encoder::new(Vec::new(), ZSTD_LEVEL)?;
                encoder.include_checksum(true)?;
                Frame::Zstd(encoder)
            }
        })
    }
}

/// A gzip member or a zstd frame that has not been ended.
pub(crate) enum Frame {
    Gzip(GzEncoder<Vec<u8>>),
    Zstd(zstd::Encoder<'static, Vec<u8>>),
}

impl Frame {
    /// Takes `bytes`, and gives what is ready to be stored.
    pub fn push(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Frame::Gzip(encoder) => encoder.write_all(bytes).map(|()| std::mem::take(encoder.get_mut())),
            Frame::Zstd(encoder) => encoder.write_all(bytes).map(|()| std::mem::take(encoder.get_mut())),
        }
    }

    /// The rest of the frame.
    pub fn end(self) -> io::Result<Vec<u8>> {
        match self {
            Frame::Gzip(encoder) => encoder.finish(),
            Frame::Zstd(encoder) => encoder.finish(),
        }
    }
}
