//! The codes with which programs colour a terminal and move its cursor (ECMA-48).

const ESCAPE: char = '\x1b';

/// `line` without a terminal's escape sequences, if it has any. An escape character that starts none is kept.
pub fn without_escapes(line: &str) -> Option<String> {
    let (mut plain, mut copied) = (String::new(), 0);
    for (at, _) in line.match_indices(ESCAPE) {
        if let Some(length) = sequence_length(&line.as_bytes()[at + 1..]).filter(|_| at >= copied) {
            plain.push_str(&line[copied..at]);
            copied = at + 1 + length;
        }
    }
    (copied > 0).then(|| plain + &line[copied..])
}

/// How much of what follows an escape character belongs to it.
fn sequence_length(after: &[u8]) -> Option<usize> {
    match after {
        // Colours and movements: parameters, and then a letter.
        [b'[', rest @ ..] => {
            let parameters = rest.iter().position(|byte| !matches!(byte, b' '..=b'?'))?;
            matches!(rest[parameters], b'@'..=b'~').then_some(parameters + 2)
        }
        // A window's title or a link's address, up to its terminator.
        [b']', rest @ ..] => {
            let content = rest.iter().position(|byte| matches!(byte, 0x07 | 0x1b))?;
            Some(content + if rest[content] == 0x07 { 2 } else { 1 })
        }
        [b'(' | b')', b'0'..=b'~', ..] => Some(2),
        [b'\\' | b'=' | b'>' | b'7' | b'8', ..] => Some(1),
        _ => None,
    }
}
