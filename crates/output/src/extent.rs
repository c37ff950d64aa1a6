//! The length and checksum of the start of a file.

use std::io::{self, BufReader, Read, Write};

use serde::{Deserialize, Serialize};

/// What tells some bytes from others. A CRC can be carried on from a stored value, which a digest cannot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Extent {
    pub bytes: u64,
    pub crc32: u32,
}

impl Extent {
    pub fn add(&mut self, bytes: &[u8]) {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.crc32);
        hasher.update(bytes);
        *self = Extent { bytes: self.bytes + bytes.len() as u64, crc32: hasher.finalize() };
    }

    /// This extent, followed by all that `reader` holds.
    pub fn followed_by(mut self, reader: impl Read) -> io::Result<Extent> {
        io::copy(&mut BufReader::with_capacity(1 << 20, reader), &mut self)?;
        Ok(self)
    }
}

impl Write for Extent {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
