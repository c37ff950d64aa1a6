//! Abbreviations that no list holds, told by their shape and by what follows them.

use crate::abbreviations::Abbreviation;
use crate::characters::{chunks, is_closer, run, window};
use crate::words::{WordList, is_starter};

/// The most letters that are kept when a word is cut short.
const LONGEST: usize = 9;
/// How far ahead a run such as "Proc. Natl. Acad. Sci." is followed.
const RUN_BYTES: usize = 64;

/// Common stems that are neither words nor names.
static STEMS: WordList = WordList::new(
    "acad adv agric amer assoc astron biochem biol chem clin comput conf ecol econ educ eng environ eqn eqs eur geogr \
     geol geophys hist inst int lett mech mol philos phys proc psychol sci soc symp theor zool",
);
/// Words that are often a sentence by themselves.
static REPLIES: WordList = WordList::new(
    "yes yeah yep nope ok okay thanks sorry please sure right good great nice fine cool wow really true maybe done \
     enjoy cheers regards period amen hello bye",
);
/// Words with which careless writers start a sentence in lower case.
static OPENERS: WordList = WordList::new(
    "i im we you u he she it its they there this that these those the my our your his her their if so but then what \
     who why how when where thanks thank please yes no not just also very all any do does did can now lol",
);
/// Words with which nobody starts a sentence.
static CONTINUATIONS: WordList = WordList::new("of per than were");

/// Whether `word` is an abbreviation whatever follows: "Soc", or what cannot be said, such as "Pkwy" and "Engr".
pub(crate) fn looks_clipped(word: &str) -> bool {
    let is_unspeakable = || {
        let has_vowel = word.trim_end_matches('y').contains(|c: char| "aeiouy".contains(c.to_ascii_lowercase()));
        let ends_abruptly = matches!(word.as_bytes(), [.., b'b' | b'c' | b'd' | b'g' | b'p' | b't', b'l' | b'r']);
        !has_vowel && (word.len() > 3 || !word.ends_with('y')) || ends_abruptly
    };
    word.len() > 2 && is_short_name(word) && (STEMS.contains(word) || is_unspeakable())
}

/// Whether the full stop between `word` and the text `ahead` stands inside a sentence.
pub(crate) fn is_clipped(word: &str, ahead: &str) -> bool {
    let next = chunks(window(ahead, RUN_BYTES)).next().map_or("", |(_, chunk)| chunk);
    let is_opening = ahead.trim_start().starts_with("of course");
    if !is_short_name(word) {
        let is_lower = |text: &str| text.starts_with(char::is_lowercase);
        return word.len() <= LONGEST
            && is_lower(word)
            && is_lower(next)
            && CONTINUATIONS.contains(next)
            && !is_opening;
    }
    goes_on(next) && !is_opening || looks_clipped(word) && !next.is_empty() && !is_starter(next) || starts_run(ahead)
}

/// Whether `chunk` cannot be the start of a sentence: a word in lower case, "&", or a number that closes a phrase.
fn goes_on(chunk: &str) -> bool {
    let letters = &chunk[..run(chunk, char::is_alphabetic)];
    let is_plain = letters.chars().all(char::is_lowercase) && !chunk.contains(['.', '@', '/', ':']);
    let is_lower = letters.len() > 1 && is_plain && !OPENERS.contains(letters);
    let is_reference =
        chunk.starts_with(|c: char| c.is_ascii_digit()) && (chunk.ends_with([',', ';']) || chunk.ends_with(")."));
    is_lower || is_reference || chunk == "&"
}

/// Whether `ahead` starts with more short words and stops, of which one is plainly an abbreviation.
fn starts_run(ahead: &str) -> bool {
    let mut chunks = chunks(window(ahead, RUN_BYTES)).map(|(_, chunk)| chunk).peekable();
    while let Some((word, after)) = chunks.next().and_then(|chunk| chunk.split_once('.')) {
        let is_link = is_short_name(word) && !REPLIES.contains(word) && after.chars().all(|c| c == ',' || is_closer(c));
        match Abbreviation::of(word) {
            // "Dr. Lee" and "J. Smith" may well start a sentence, so they are no evidence.
            Some(Abbreviation::Initial | Abbreviation::Ordinary | Abbreviation::Ambiguous) => {}
            None if is_link => {
                if looks_clipped(word) || after == "," || chunks.peek().is_some_and(|next| goes_on(next)) {
                    return true;
                }
            }
            _ => return false,
        }
    }
    false
}

/// A capital, and then a few small letters.
fn is_short_name(word: &str) -> bool {
    matches!(word.as_bytes(), [b'A'..=b'Z', rest @ ..] if (1..LONGEST).contains(&rest.len()) && rest.iter().all(u8::is_ascii_lowercase))
}
