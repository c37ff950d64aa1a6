//! Telling what a source holds from its first lines.

use std::io::{self, Cursor, Read};

use starling_text::Lines;

use crate::readers::{conll, html, subtitles, table, wet};
use crate::{Bytes, Kind, Options};

/// The most bytes that are looked at.
const SAMPLE_BYTES: usize = 1 << 16;
/// The most lines that are waited for.
const SAMPLE_LINES: usize = 64;

/// The kind of `bytes`, and all of them again. It reads no further than it must, so that a pipe is not kept waiting.
/// An error is left for whoever reads on, who can say on which line it is.
pub(crate) fn by_content(mut bytes: Bytes, options: &Options) -> (Kind, Bytes) {
    let (mut sample, mut block) = (Vec::new(), vec![0; SAMPLE_BYTES]);
    loop {
        let (count, rest): (usize, Option<Bytes>) = match bytes.read(&mut block) {
            // A terminal would wait for a second end of input.
            Ok(0) => (0, Some(Box::new(io::empty()))),
            Ok(count) => (count, None),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => (0, Some(Box::new(Failed(Some(error))))),
        };
        sample.extend(&block[..count]);
        let is_final = rest.is_some() || sample.len() >= SAMPLE_BYTES;
        // In UTF-16 a line's last byte may be a zero.
        let may_end_line = block[..count].iter().any(|byte| matches!(byte, b'\n' | b'\r' | 0));
        if (is_final || may_end_line)
            && let Some(kind) = of_sample(&sample, is_final, options)
        {
            return (kind, Box::new(Cursor::new(sample).chain(rest.unwrap_or(bytes))));
        }
    }
}

struct Failed(Option<io::Error>);

impl Read for Failed {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// `None` if more must be read, which is never so of a sample that is final.
fn of_sample(sample: &[u8], is_final: bool, options: &Options) -> Option<Kind> {
    if sample.starts_with(wet::SIGNATURE) {
        return Some(Kind::Wet);
    }
    // Unless the sample is all there is, an error stands for the rest, so that no unfinished line is judged.
    let rest = Failed((!is_final).then(|| io::ErrorKind::WouldBlock.into()));
    let decoded = Lines::new(sample.chain(rest)).with_encoding(options.encoding).without_escapes(drop).flatten();
    let lines: Vec<String> =
        decoded.map(|line| line.text).filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
    of_lines(&lines, options).or((is_final || lines.len() == SAMPLE_LINES).then_some(Kind::Text))
}

/// `None` while `lines`, which are not blank, could still be the start of something other than text.
fn of_lines(lines: &[String], options: &Options) -> Option<Kind> {
    let first = lines.first()?.trim();
    let kind = if first.starts_with(['{', '[']) {
        json(lines)?
    } else if first.starts_with('<') {
        html::opens_page(&lines.join("\n"))?.then_some(Kind::Html)
    } else if subtitles::opens_file(lines)? {
        Some(Kind::Subtitles)
    } else {
        conll::kind(lines)?
    };
    Some(kind.or_else(|| table::kind_of_header(first, &options.text_field)).unwrap_or(Kind::Text))
}

fn json(lines: &[String]) -> Option<Option<Kind>> {
    let opening: String =
        lines.iter().flat_map(|line| line.chars()).filter(|c| !c.is_whitespace()).take(4096).collect();
    let (brackets, rest) = opening.split_at(opening.len() - opening.trim_start_matches(['[', '{']).len());
    if rest.is_empty() && matches!(brackets, "{" | "[" | "[{") {
        return None;
    }
    let after_string = rest.strip_prefix('"').and_then(after_string).unwrap_or_default();
    let first = lines[0].trim();
    let goes_on = first == "{" || first.ends_with(',') && lines.get(1).is_some_and(|next| next.trim().starts_with('"'));
    Some(match brackets {
        "{" if after_string.starts_with(':') => Some(if goes_on { Kind::Json } else { Kind::Jsonl }),
        "[{" if after_string.starts_with(':') => Some(Kind::Json),
        "[" if after_string.starts_with(",\"") || after_string == "]" => Some(Kind::Json),
        "[" if rest == "]" => Some(Kind::Json),
        "[" if after_string == "," => return None,
        _ => None,
    })
}

/// What follows the JSON string inside which `text` starts.
fn after_string(text: &str) -> Option<&str> {
    let mut is_escaped = false;
    let closes = |c: char| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == '"' && !was_escaped
    };
    text.split_once(closes).map(|(_, after)| after)
}
