//! SRT and WebVTT: what is said, without numbers, times or styles.

use super::html;

/// A silence of this many seconds ends a sentence that has no stop.
const PAUSE: f64 = 2.0;
/// Captions that run this long without a stop have none, so that each cue must stand alone.
const LONGEST_RUN_ON: usize = 400;

/// Whether `lines`, which are not blank, open a file of subtitles. `None` if the next line must tell.
pub(crate) fn opens_file(lines: &[String]) -> Option<bool> {
    let first = lines[0].trim();
    if first.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(times(lines.get(1)?).is_some());
    }
    Some(first.split([' ', '\t']).next() == Some("WEBVTT") || times(first).is_some())
}

/// The speech as running text. A sentence may span cues; a new speaker, a sound or a pause starts a paragraph.
pub(crate) fn text(file: &str) -> String {
    let lines: Vec<&str> = file.lines().map(str::trim).collect();
    // Automatic captions time each word, and show each line again above the next.
    let rolls = file.contains("><c>");
    let (mut text, mut last, mut run_on) = (String::new(), String::new(), 0);
    let (mut in_cue, mut is_apart, mut last_end) = (false, false, 0.0);
    for (index, line) in lines.iter().enumerate() {
        if let Some((start, end)) = times(line) {
            is_apart |= start - last_end >= PAUSE && !last.ends_with([',', '…']) || run_on > LONGEST_RUN_ON;
            (in_cue, last_end) = (true, end);
            continue;
        }
        let follows_blank = index > 0 && lines[index - 1].is_empty();
        let precedes_times = lines.get(index + 1).is_some_and(|next| times(next).is_some());
        let is_label = precedes_times && (follows_blank || line.bytes().all(|byte| byte.is_ascii_digit()));
        in_cue &= !(follows_blank && matches!(line.split(' ').next(), Some("NOTE" | "STYLE" | "REGION")));
        let has_speaker = line.contains("<v ") || line.contains("<v.");
        let plain = if in_cue && !is_label { without_markup(line) } else { continue };
        let said = plain.trim_start_matches(['-', '–', '—', '>', ' ']);
        if said.is_empty() || rolls && said == last {
            continue;
        }
        is_apart |= has_speaker && last.ends_with(['.', '?', '!', '-']) || said.len() < plain.len() || is_sound(said);
        if !text.is_empty() {
            text.push_str(if is_apart { "\n\n" } else { " " });
        }
        text.push_str(said);
        run_on = if said.contains(['.', '?', '!']) { 0 } else { run_on + said.len() };
        (is_apart, last) = (is_sound(said), said.to_owned());
    }
    text
}

/// The seconds at which a cue starts and ends, if `line` gives them.
fn times(line: &str) -> Option<(f64, f64)> {
    let seconds = |time: &str| {
        let add = |sum: f64, part: &str| Some(sum * 60.0 + part.replace(',', ".").parse::<f64>().ok()?);
        time.split(':').try_fold(0.0, add).filter(|_| time.contains(':'))
    };
    let (start, rest) = line.split_once("-->")?;
    Some((seconds(start.trim())?, seconds(rest.split_whitespace().next()?)?))
}

/// Whether a line describes a sound, or is sung.
fn is_sound(line: &str) -> bool {
    line.starts_with(['[', '(', '♪']) && line.ends_with([']', ')', '♪'])
}

/// `line` without tags such as `<i>`, `<00:01.000>` and `{\an8}`, and with its entities spelled out.
fn without_markup(line: &str) -> String {
    let mut plain = String::new();
    for piece in line.split_inclusive(['>', '}']) {
        let opening = if piece.ends_with('>') { piece.rfind('<') } else { piece.rfind("{\\") };
        let is_tag = |&at: &usize| piece.ends_with(['>', '}']) && !piece[at + 1..].starts_with(' ');
        plain.push_str(&piece[..opening.filter(is_tag).unwrap_or(piece.len())]);
    }
    if plain.contains('&') { html::text(&plain.replace('<', "&lt;")) } else { plain.trim().to_owned() }
}
