//! Telling whether a text is in the language that the model knows.

use std::fmt;

use whatlang::{Detector, Lang};

/// A long text is judged by three windows of this size, since a page's ends are often menus.
const WINDOW_BYTES: usize = 500;
/// With fewer words in small letters, a text is a title, a list of names or a fragment, which trigrams misjudge.
const FEWEST_PLAIN_WORDS: usize = 3;
/// Common English words that are rare in other languages.
const ENGLISH_WORDS: [&str; 40] = [
    "the", "and", "that", "with", "this", "have", "from", "you", "your", "were", "they", "their", "which", "not", "it",
    "his", "she", "been", "would", "could", "should", "there", "what", "when", "who", "about", "our", "of", "for",
    "is", "to", "are", "be", "can", "will", "has", "if", "or", "my", "how",
];
/// How many of those are not also common words of some other language.
const ONLY_ENGLISH: usize = 27;
/// Each language's two-letter code, and then its three-letter one.
const CODES: &str = "afafr akaka amamh arara azaze bebel bgbul bnben cacat csces cycym dadan dedeu elell eneng eoepo esspa \
                     etest fapes fifin frfra guguj heheb hihin hrhrv huhun hyhye idind itita jajpn jvjav kakat kmkhm \
                     knkan kokor lalat ltlit lvlav mkmkd mlmal mrmar mymya nbnob nenep nlnld nonob orori papan plpol \
                     ptpor roron rurus sisin skslk slslv snsna srsrp svswe tatam tetel ththa tktuk tltgl trtur ukukr \
                     ururd uzuzb vivie yiyid zhcmn zuzul";

/// One of the 70 languages that can be told apart. It is read from an ISO 639 code of two letters or three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language(Lang);

impl std::str::FromStr for Language {
    type Err = &'static str;

    fn from_str(code: &str) -> Result<Self, Self::Err> {
        let long = CODES.split(' ').find_map(|codes| codes.strip_prefix(code).filter(|_| code.len() == 2));
        Lang::from_code(long.unwrap_or(code)).map(Language).ok_or("expected a language's code, such as en or deu")
    }
}

/// Its name in English.
impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.0.eng_name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Expected,
    Other(Option<Language>),
    Unsure,
}

impl Language {
    /// The language of the built-in models.
    pub const ENGLISH: Language = Language(Lang::Eng);

    /// Whether `text` is in this language. It says "other" only on good evidence, since that may lose the text.
    pub(crate) fn judge(self, text: &str) -> Verdict {
        let sample = sample(text);
        let words: Vec<&str> = sample.split_whitespace().filter_map(word).collect();
        let count = |listed: &[&str]| {
            words.iter().filter(|word| listed.iter().any(|one| one.eq_ignore_ascii_case(word))).count()
        };
        // Most English is settled here, many times faster than by trigrams.
        if self == Language::ENGLISH && count(&ENGLISH_WORDS[..ONLY_ENGLISH]) * 12 > words.len() {
            return Verdict::Expected;
        }
        let prose = words.join(" ");
        let Some(best) = whatlang::detect(&prose) else { return Verdict::Unsure };
        let other = Verdict::Other(Some(Language(best.lang())));
        if !best.script().langs().contains(&self.0) {
            return if prose.chars().count() > 3 { other } else { Verdict::Unsure };
        }
        if best.lang() == self.0 {
            return if best.is_reliable() { Verdict::Expected } else { Verdict::Unsure };
        }
        let plain = words.iter().filter(|word| !word.starts_with(char::is_uppercase)).count();
        let shaped = words.iter().filter(|word| has_english_shape(word)).count();
        let has_english = self == Language::ENGLISH && (count(&ENGLISH_WORDS) + shaped) * 6 >= words.len();
        if plain < FEWEST_PLAIN_WORDS || plain * 4 < words.len() || has_english {
            return Verdict::Unsure;
        }
        // It matters only that the best is far ahead of this language, however near its own relatives are.
        let duel = Detector::with_allowlist(vec![best.lang(), self.0]).detect(&prose);
        if duel.is_some_and(|duel| duel.lang() != self.0 && duel.is_reliable()) { other } else { Verdict::Unsure }
    }
}

fn has_english_shape(word: &str) -> bool {
    word == "I" || word.len() > 4 && ["ing", "ly", "ed", "'s", "’s", "n't", "n’t"].iter().any(|end| word.ends_with(end))
}

fn sample(text: &str) -> String {
    if text.len() <= 3 * WINDOW_BYTES {
        return text.to_owned();
    }
    let window = |sixths: usize| {
        let start = text.len() / 6 * sixths - WINDOW_BYTES / 2;
        &text[text.floor_char_boundary(start)..text.floor_char_boundary(start + WINDOW_BYTES)]
    };
    [1, 3, 5].map(window).join(" ")
}

/// `chunk` without its punctuation, unless it is a number, an address or code.
fn word(chunk: &str) -> Option<&str> {
    let word = chunk.trim_matches(|c: char| !c.is_alphanumeric());
    let is_code = word.is_ascii() && word.contains(|c: char| !c.is_ascii_alphabetic() && !matches!(c, '\'' | '-'));
    (!word.is_empty() && !is_code).then_some(word)
}

/// A sample of a run's texts, to tell whether much of it is in other languages.
#[derive(Default)]
pub(crate) struct Census {
    expected: Option<Language>,
    seen: usize,
    /// The weights of the texts that were judged, and of those in other languages.
    judged: usize,
    others: usize,
    example: Option<Language>,
    has_warned: bool,
}

impl Census {
    /// The first texts are all judged, and after them one in `STRIDE`.
    const FIRST: usize = 200;
    const STRIDE: usize = 47;
    const WARNING_PERCENT: usize = 20;

    /// Counts a text of this many bytes, and gives the warning if it is now due.
    pub fn add(&mut self, expected: Language, bytes: usize, verdict: impl FnOnce() -> Verdict) -> Option<String> {
        self.seen += 1;
        if self.has_warned || self.seen > Self::FIRST && !self.seen.is_multiple_of(Self::STRIDE) {
            return None;
        }
        // A text that is judged later stands for those that were passed over.
        let weight = bytes * if self.seen > Self::FIRST { Self::STRIDE } else { 1 };
        (self.expected, self.judged) = (Some(expected), self.judged + weight);
        if let Verdict::Other(language) = verdict() {
            (self.others, self.example) = (self.others + weight, self.example.or(language));
        }
        if self.seen >= Self::FIRST { self.close() } else { None }
    }

    /// The warning, if it is due and has not been given.
    pub fn close(&mut self) -> Option<String> {
        let (expected, percent) = (self.expected?, (self.others * 100).checked_div(self.judged)?);
        if percent < Self::WARNING_PERCENT || std::mem::replace(&mut self.has_warned, true) {
            return None;
        }
        let example = self.example.map(|language| format!(", such as {language},")).unwrap_or_default();
        Some(format!(
            "about {percent}% of the text so far is in other languages{example} and is parsed as {expected}; \
             --skip-other-languages leaves it out"
        ))
    }
}
