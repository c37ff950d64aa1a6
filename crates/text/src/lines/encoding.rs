//! Tells how a file was saved.

use std::fmt;
use std::str::FromStr;

use super::Cause;

/// How many bytes at the start of a file can tell its kind.
pub(super) const SAMPLE: usize = 16;
/// How many bytes are counted to tell binary data from text.
const BINARY_SAMPLE: usize = 1024;

const SIGNATURES: [(&[u8], &str); 12] = [
    (b"%PDF-", "a PDF file"),
    (b"\x1f\x8b", "a gzip file"),
    (b"\x28\xb5\x2f\xfd", "a zstd file"),
    (b"\xfd7zXZ", "an xz file"),
    (b"BZh91AY", "a bzip2 file"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"{\\rtf", "an RTF document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF89a", "a GIF image"),
    (b"PAR1\x15", "a Parquet file"),
];

/// A character encoding, named as on the web: `utf-8`, `utf-16le`, `latin1`, `windows-1250`, `shift_jis` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        // Python's spellings differ from the web's by a hyphen or an underscore.
        let label = label.to_lowercase().replace("-sig", "");
        let spellings =
            [label.clone(), label.replace('_', "-"), label.replace(['-', '_'], ""), label.replace("-16-", "-16")];
        let known =
            spellings.iter().find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()));
        let known = known.or(label.contains("roman").then_some(encoding_rs::MACINTOSH));
        known
            .map(Encoding)
            .ok_or_else(|| "expected an encoding such as utf-8, utf-16le, windows-1252 or macintosh".into())
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.0.name())
    }
}

impl Encoding {
    pub(super) const UTF_8: Encoding = Encoding(&encoding_rs::UTF_8_INIT);
    const UTF_16LE: Encoding = Encoding(&encoding_rs::UTF_16LE_INIT);
    const UTF_16BE: Encoding = Encoding(&encoding_rs::UTF_16BE_INIT);

    /// The encoding that the start of a file shows or the user has `chosen`, if any. A byte-order mark comes first.
    pub(super) fn of_file(start: &[u8], chosen: Option<Encoding>) -> Result<Option<Encoding>, Cause> {
        if let Some((_, format)) = SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
            return Err(Cause::Format(format));
        }
        if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = start {
            return Err(Cause::Utf32);
        }
        // Without a byte-order mark, English in UTF-16 still shows: most of its units are ASCII.
        let sample = &start[..start.len().min(SAMPLE)];
        let is_mostly_ascii = |encoding: &Self| {
            let ascii = sample.chunks_exact(2).filter(|unit| matches!(encoding.unit(unit), 9..=13 | 32..=126)).count();
            ascii * 4 > sample.len()
        };
        let marked = encoding_rs::Encoding::for_bom(start).map(|(encoding, _)| Encoding(encoding));
        let found = marked.or(chosen).or_else(|| [Self::UTF_16LE, Self::UTF_16BE].into_iter().find(is_mostly_ascii));
        if found.is_none() && is_binary(start) { Err(Cause::Binary) } else { Ok(found) }
    }

    /// The likeliest legacy code page of `sample`.
    pub(super) fn guess(sample: &[u8]) -> Encoding {
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(sample, false);
        Encoding(detector.guess(None, false))
    }

    /// The bytes in a code unit.
    pub(super) fn width(self) -> usize {
        if self == Self::UTF_16LE || self == Self::UTF_16BE { 2 } else { 1 }
    }

    /// The code unit at the start of `bytes`.
    pub(super) fn unit(self, bytes: &[u8]) -> u16 {
        match self.width() {
            1 => bytes[0].into(),
            _ if self == Self::UTF_16LE => u16::from_le_bytes([bytes[0], bytes[1]]),
            _ => u16::from_be_bytes([bytes[0], bytes[1]]),
        }
    }

    /// The byte offset of the first line feed or carriage return.
    pub(super) fn find_ending(self, bytes: &[u8]) -> Option<usize> {
        match self.width() {
            1 => bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r')),
            _ => bytes.chunks_exact(2).position(|unit| matches!(self.unit(unit), 10 | 13)).map(|units| units * 2),
        }
    }

    /// Where to cut a line that is too long: at its last space, or else before its last character.
    pub(super) fn find_cut(self, bytes: &[u8]) -> usize {
        let last = |test: fn(u16) -> bool| {
            bytes.chunks_exact(self.width()).rposition(|unit| test(self.unit(unit))).filter(|&units| units > 0)
        };
        let starts_character = |unit| !matches!(unit, 0x80..=0xbf | 0xdc00..=0xdfff);
        last(|unit| unit == 32).or_else(|| last(starts_character)).map_or(bytes.len(), |units| units * self.width())
    }

    /// The text, with U+FFFD for what is malformed, and whether anything was.
    pub(super) fn decode(self, bytes: &[u8]) -> (String, bool) {
        let (text, is_malformed) = self.0.decode_without_bom_handling(bytes);
        (text.into_owned(), is_malformed)
    }
}

/// Legacy text is seldom valid UTF-8 by chance, so a few stray bytes among valid characters are only damage.
pub(super) fn is_mostly_utf8(sample: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as isize - isize::from(!chunk.invalid().is_empty())
    };
    sample.utf8_chunks().map(balance).sum::<isize>() >= 0
}

/// Text has a stray control character at most, while a tenth of compressed data is made of them.
fn is_binary(start: &[u8]) -> bool {
    let sample = &start[..start.len().min(BINARY_SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26 | 28..=31)).count();
    controls >= 6 && controls * 16 > sample.len()
}
