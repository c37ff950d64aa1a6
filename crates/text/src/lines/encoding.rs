//! Tells how a file was saved.

use std::fmt;
use std::io;
use std::str::FromStr;

use crate::Edition;

/// Why bytes cannot be read as text.
#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("the text at column {column} is not valid {encoding}")]
    Malformed { column: usize, encoding: Encoding },
    #[error("the text is in UTF-32; save the file as UTF-8")]
    Utf32,
    #[error("this is binary data, not text")]
    Binary,
    #[error("this is {0}, not plain text")]
    Format(&'static str),
}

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
    pub(super) fn guess(sample: &[u8], edition: Edition) -> Encoding {
        if edition != Edition::First && is_plainly_western(sample) {
            return Encoding(encoding_rs::WINDOWS_1252);
        }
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

/// Whether `sample` reads well as windows-1252, the code page of English: each symbol is at the edge of a word, each
/// letter is a common one inside a word, and few stand together. Letter statistics are misled by such slight evidence.
fn is_plainly_western(sample: &[u8]) -> bool {
    let is_letter = |at: usize| sample.get(at).is_some_and(|&byte| byte.is_ascii_alphabetic() || byte >= 0xc0);
    let fits = |at: usize, byte: u8| {
        let (follows_letter, precedes_letter) = (at > 0 && is_letter(at - 1), is_letter(at + 1));
        match byte {
            // Quotes, dashes, the ellipsis, the bullet, the no-break space, the acute accent and the soft hyphen.
            0x85 | 0x91..=0x97 | 0xa0 | 0xb4 | 0xad => true,
            // £ ¥ ± ¼ ½ ¾, which are letters in Central Europe.
            0xa3 | 0xa5 | 0xb1 | 0xbc..=0xbe => !follows_letter && !precedes_letter,
            // € ™ ¢ § © « ® ° ² ³ µ · º » × ÷
            0x80 | 0x99 | 0xa2 | 0xa7 | 0xa9 | 0xab | 0xae | 0xb0 | 0xb2 | 0xb5 | 0xb7 | 0xba | 0xbb | 0xd7 | 0xf7 => {
                !(follows_letter && precedes_letter)
            }
            // ³ is the Polish ł, unless it follows a unit.
            0xb3 => {
                let ends_word = at > 1 && is_letter(at - 2) && follows_letter && sample[at - 1] != b'm';
                !(precedes_letter || ends_word)
            }
            // Ä Ç É Ö Ü ß à á â ã ä ç è é ê ë í î ï ñ ó ô ö ú ü
            0xc4
            | 0xc7
            | 0xc9
            | 0xd6
            | 0xdc
            | 0xdf..=0xe4
            | 0xe7..=0xeb
            | 0xed..=0xef
            | 0xf1
            | 0xf3
            | 0xf4
            | 0xf6
            | 0xfa
            | 0xfc => sample[at.saturating_sub(1)..].iter().take(3).any(u8::is_ascii_alphabetic) || byte == 0xe0,
            _ => byte.is_ascii(),
        }
    };
    let is_mostly_ascii = sample.iter().filter(|byte| !byte.is_ascii()).count() <= sample.len().div_ceil(3);
    is_mostly_ascii && sample.iter().enumerate().all(|(at, &byte)| fits(at, byte))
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
