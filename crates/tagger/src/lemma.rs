//! Lemmas as a closed set of edits, so that a classifier can choose among them.

use serde::{Deserialize, Serialize};

/// An edit that turns a word into its lemma: set the letter case, then swap one ending for another.
///
/// ```
/// use starling_tagger::LemmaRule;
///
/// let rule = LemmaRule::derive("Carried", "carry");
/// assert_eq!(rule.apply("tried").as_deref(), Some("try"));
/// assert_eq!(rule.apply("walked"), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct LemmaRule {
    case: Case,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    cut: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    add: String,
    /// An irregular form: `cut` is the whole word, as in "was" to "be".
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Case {
    Lower,
    Keep,
    Capitalise,
}

impl Case {
    fn apply(self, word: &str) -> String {
        let cased = match self {
            Self::Lower => word.to_lowercase(),
            Self::Keep => word.to_owned(),
            Self::Capitalise => {
                let mut letters = word.chars();
                let first = letters.next().into_iter().flat_map(char::to_uppercase);
                first.chain(letters.flat_map(char::to_lowercase)).collect()
            }
        };
        if cased.is_ascii() { cased } else { straighten(&cased) }
    }
}

/// Both kinds of apostrophe share their rules.
fn straighten(text: &str) -> String {
    text.replace('’', "'")
}

impl LemmaRule {
    /// The shortest edit from `word` to `lemma`. Lower case is preferred, so "Dogs" and "dogs" share a rule.
    pub fn derive(word: &str, lemma: &str) -> Self {
        let lemma = straighten(lemma);
        let edit = |case: Case| {
            let word = case.apply(word);
            let stem: usize =
                word.chars().zip(lemma.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
            Self { case, cut: word[stem..].to_owned(), add: lemma[stem..].to_owned(), whole: stem == 0 }
        };
        let shorter = |best: Self, rule: Self| if rule.add.len() < best.add.len() { rule } else { best };
        [Case::Keep, Case::Capitalise].into_iter().map(edit).fold(edit(Case::Lower), shorter)
    }

    /// The lemma of `word`, or `None` if the word lacks the ending that the rule cuts.
    pub fn apply(&self, word: &str) -> Option<String> {
        let mut lemma = self.case.apply(word);
        // Most rules cut nothing, and glibc's `memcmp` is slow on an empty string's dangling pointer.
        let stem = if self.cut.is_empty() { lemma.len() } else { lemma.strip_suffix(&self.cut)?.len() };
        if self.whole != (stem == 0) {
            return None;
        }
        lemma.truncate(stem);
        lemma.push_str(&self.add);
        (!lemma.is_empty()).then_some(lemma)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_derived_rule_gives_back_its_lemma() {
        let pairs = [
            ("dogs", "dog"),
            ("Was", "be"),
            ("stopped", "stop"),
            ("Americans", "American"),
            ("LONDON", "London"),
            ("i", "I"),
            ("n’t", "not"),
            ("Häuser", "Haus"),
            ("İstanbul", "İstanbul"),
            (".", "."),
        ];
        for (word, lemma) in pairs {
            assert_eq!(LemmaRule::derive(word, lemma).apply(word).as_deref(), Some(lemma));
        }
    }

    #[test]
    fn regular_words_share_a_rule() {
        assert_eq!(LemmaRule::derive("Dogs", "dog"), LemmaRule::derive("cats", "cat"));
        assert_eq!(LemmaRule::derive("’s", "be"), LemmaRule::derive("'s", "be"));
        assert_eq!(LemmaRule::derive("The", "the"), LemmaRule::derive(",", ","));
    }

    #[test]
    fn a_rule_neither_empties_a_word_nor_finds_an_irregular_form_inside_one() {
        assert_eq!(LemmaRule::derive("dogs", "dog").apply("s"), None);
        assert_eq!(LemmaRule::derive("is", "be").apply("this"), None);
    }
}
