//! Clitics ("n't", "'s"), fused words ("cannot", "gonna") and elisions ("'em", "'90s").

use super::place::Place;
use crate::characters::{is_apostrophe, run, window};
use crate::words::WordList;

static CLITICS: WordList = WordList::new("s m d re ve ll");
/// Spellings that are also common words ("its", "well", "were", "ill") are left out.
static FUSED: WordList = WordList::new(
    "im hes shes thats whats theres heres wheres whos youd theyd dont doesnt didnt cant couldnt wont wouldnt shouldnt \
     mustnt isnt arent wasnt werent aint hasnt havent hadnt neednt ive youve weve theyve youre theyre youll theyll \
     itll couldve wouldve shouldve gonna wanna gotta outta gimme lemme",
);
static ELISIONS: WordList = WordList::new("em til till cause cos bout tis twas n");

/// The most clitics taken off one word, as in "shouldn't've".
const MOST_CLITICS: usize = 3;

/// The byte offsets inside `word` at which new tokens start, in order.
pub(super) fn cuts(word: &str) -> impl Iterator<Item = usize> {
    let mut cuts = [None; MOST_CLITICS + 1];
    let mut stem = word;
    if !word.bytes().all(|b| b.is_ascii_alphabetic()) {
        for cut in cuts[1..].iter_mut().rev() {
            *cut = last_clitic(stem);
            stem = &stem[..cut.unwrap_or(stem.len())];
        }
    }
    cuts[0] = fused(stem);
    cuts.into_iter().flatten()
}

fn last_clitic(word: &str) -> Option<usize> {
    let (stem, ending) = word.rsplit_once(is_apostrophe)?;
    let cut = if ending.eq_ignore_ascii_case("t") {
        stem.strip_suffix(['n', 'N'])?.len()
    } else if ending.eq_ignore_ascii_case("all") && stem.eq_ignore_ascii_case("y") {
        word.len() - ending.len()
    } else {
        CLITICS.contains(ending).then_some(stem.len())?
    };
    (cut > 0).then_some(cut)
}

/// Where two words written as one part.
fn fused(word: &str) -> Option<usize> {
    let second = match word.as_bytes().last()?.to_ascii_lowercase() {
        b'm' | b's' | b'd' if word != "IM" && FUSED.contains(word) => 1,
        b't' if word.eq_ignore_ascii_case("cannot") => 3,
        b't' | b'e' | b'l' | b'a' if FUSED.contains(word) => 2,
        _ => return None,
    };
    Some(word.len() - second)
}

/// The length of a token that starts with its apostrophe: "'em", "'n'", "'90s", or a clitic that stands apart.
pub(super) fn elision(place: Place) -> Option<usize> {
    let after = place.rest.strip_prefix(is_apostrophe)?;
    let (word, next) = after.split_at(run(window(after, 8), char::is_alphanumeric));
    let length = place.rest.len() - next.len();
    if let Some(closed) = next.strip_prefix(is_apostrophe) {
        // Anything else between two apostrophes is a quotation.
        return word.eq_ignore_ascii_case("n").then_some(place.rest.len() - closed.len());
    }
    let is_year = matches!(word.as_bytes(), [b'0'..=b'9', b'0'..=b'9'] | [b'0'..=b'9', b'0', b's']);
    // A quotation that opens with such a word or number closes soon; an elision never does.
    let is_elided = place.is_free() && (is_year || ELISIONS.contains(word)) && !closes_quotation(window(next, 80));
    (is_elided || CLITICS.contains(word) && !next.starts_with('-')).then_some(length)
}

/// Whether `text` has an apostrophe at the end of a word, other than that of "goin'".
fn closes_quotation(text: &str) -> bool {
    text.match_indices(['\'', '’'])
        .any(|(at, quote)| !text[at + quote.len()..].starts_with(char::is_alphanumeric) && !text[..at].ends_with("in"))
}
