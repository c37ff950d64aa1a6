//! Phrases cut from the treebank, filed under the names that templates use.

use std::collections::BTreeMap;

use rand::Rng;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;
use starling_grammar::{Category, Derivation, Rule, Span};

use super::gaps::extractable;
use super::phrase::Phrase;
use crate::corpora::conventions::{category, replace_result};
use crate::corpora::{Example, Word};

/// The most words in a phrase.
const LONGEST: usize = 9;
/// Every name under which phrases are filed.
pub(super) const SLOTS: &str = "name name-modifier the-name noun nouns nominal nominals np nps adjective modifier \
    postmodifier adjunct verb-s verb-ed verb-b vp-dcl vp-s vp-b vp-pss vp-ng vp-pt vp-dcl/np vp-b/np vp-pss/np \
    clause clause/np inverted inverted/np";
const PLAIN_POS: [&str; 13] = ["NN", "JJ", "VB", "DT", "IN", "CD", "RB", "RP", "TO", "MD", "POS", "CC", "PRP"];

/// Each distinct phrase once, so that a rare word is as likely to be drawn as a common one.
#[derive(Default)]
pub(super) struct PhraseBank {
    slots: BTreeMap<&'static str, Vec<Phrase>>,
    filed: FxHashSet<(&'static str, Phrase)>,
}

impl PhraseBank {
    /// Cuts up the examples that have a derivation, parts of speech and lemmas.
    pub fn new(treebank: &[Example]) -> PhraseBank {
        let mut bank = PhraseBank::default();
        for example in treebank {
            for node in example.derivation.iter().flat_map(Derivation::nodes) {
                let cutting = Cutting { node, sentence: &example.words, span: node.span() };
                if cutting.words().len() <= LONGEST && cutting.words().iter().all(is_plain) {
                    bank.file_cutting(&cutting);
                }
            }
        }
        bank
    }

    pub fn draw(&self, slot: &str, rng: &mut impl Rng) -> Option<&Phrase> {
        self.slots.get(slot)?.choose(rng)
    }

    fn file(&mut self, slot: &str, phrase: Phrase) {
        if let Some(slot) = SLOTS.split(' ').find(|known| *known == slot)
            && self.filed.insert((slot, phrase.clone()))
        {
            self.slots.entry(slot).or_default().push(phrase);
        }
    }

    fn file_cutting(&mut self, cutting: &Cutting) {
        let (words, own) = (cutting.words(), cutting.node.category());
        let first = &words[0];
        let is_name = |words: &[Word]| !words.is_empty() && words.len() <= 4 && words.iter().all(is_proper);
        let is_nominal = words.iter().all(|word| !word.has_pos("VB") && !word.has_pos("PRP") && !word.has_pos("RB"));
        let head = words.iter().find(|word| word.has_category("N")).and_then(|word| word.pos.as_deref());
        let slot = match (own.as_str(), head) {
            ("NP", _) if is_name(words) => "name",
            ("NP", _) if first.is_one_of("the") && is_name(&words[1..]) => "the-name",
            ("N/N", _) if is_name(words) => "name-modifier",
            ("N", Some("NN")) if words.len() == 1 => "noun",
            ("N", Some("NNS")) if words.len() == 1 => "nouns",
            ("N", Some("NN")) if is_nominal && words.len() <= 3 => "nominal",
            ("N", Some("NNS")) if is_nominal && words.len() <= 3 => "nominals",
            ("NP", Some("NN")) if is_nominal && words.len() <= 6 && first.is_one_of("a an the") => "np",
            ("NP", Some("NNS")) if is_nominal && words.len() <= 5 => "nps",
            ("N/N", _) if words.len() == 1 && first.has_pos("JJ") => "modifier",
            (r"S[adj]\NP", _) if first.has_pos("JJ") && cutting.is_impersonal() => "adjective",
            (r"NP\NP", _) if first.has_pos("IN") && is_nominal && words.len() <= 5 => "postmodifier",
            (r"(S\NP)\(S\NP)", _) if first.has_pos("IN") && is_nominal && words.len() <= 5 => "adjunct",
            (r"(S[dcl]\NP)/NP", _) if words.len() == 1 && is_lexical(first) && first.has_pos("VBZ") => "verb-s",
            (r"(S[dcl]\NP)/NP", _) if words.len() == 1 && is_lexical(first) && first.has_pos("VBD") => "verb-ed",
            ("S[dcl]", _) => return self.file_clause(cutting),
            _ => return self.file_verb_phrase(cutting),
        };
        if let Some(bare) = cutting.uninflected().filter(|_| slot.starts_with("verb-")) {
            self.file("verb-b", bare);
        }
        self.file(slot, cutting.phrase());
    }

    fn file_verb_phrase(&mut self, cutting: &Cutting) {
        let (verb, own) = (&cutting.words()[0], cutting.node.category());
        let Some(form) = own.target().feature().filter(|form| own.as_str() == format!(r"S[{form}]\NP")) else { return };
        if !verb.has_pos("VB") || verb.has_pos("VBP") || !cutting.is_impersonal() {
            return;
        }
        let mut forms = vec![(form, cutting.phrase())];
        if form == "dcl" && is_lexical(verb) {
            forms.extend(cutting.uninflected().map(|bare| ("b", bare)));
            if verb.has_pos("VBZ") {
                self.file("vp-s", cutting.phrase());
            }
        }
        for (form, phrase) in forms {
            for gap in cutting.gaps() {
                self.file(&format!("vp-{form}/np"), phrase.without(gap));
            }
            self.file(&format!("vp-{form}"), phrase);
        }
    }

    /// Files a clause as it is and inverted, each also with an object missing.
    fn file_clause(&mut self, clause: &Cutting) {
        let Derivation::Binary { rule: Rule::BackwardApplication, left, right, .. } = clause.node else { return };
        let part = |node| Cutting { node, sentence: clause.sentence, span: node.span() };
        let (subject, predicate) = (part(left), part(right));
        if left.category().as_str() != "NP" || subject.words()[0].is_one_of("I this that") {
            return;
        }
        self.file("clause", clause.phrase());
        let inverted = invert(&subject, &predicate);
        for gap in predicate.gaps() {
            let ending = |whole: &Phrase| {
                let offset = whole.words.len() - predicate.words().len();
                whole.without(Span { start: gap.start + offset, end: gap.end + offset })
            };
            self.file("clause/np", ending(&clause.phrase()));
            if let Some(inverted) = &inverted {
                self.file("inverted/np", ending(inverted));
            }
        }
        if let Some(inverted) = inverted {
            self.file("inverted", inverted);
        }
    }
}

/// "She has left" gives "has she left", and "she left" gives "did she leave".
fn invert(subject: &Cutting, predicate: &Cutting) -> Option<Phrase> {
    let verb = &predicate.words()[0];
    let inverted = |complement: &Category| {
        Category::forward(Category::forward(category("S[q]"), complement.clone()), category("NP"))
    };
    let (mut phrase, rest) = if is_lexical(verb) {
        let support = ["did", "does", "do"][["VBD", "VBZ", "VBP"].iter().position(|tense| verb.has_pos(tense))?];
        (Phrase::word(support, inverted(&category(r"S[b]\NP"))), predicate.uninflected()?)
    } else {
        let (frame, _, complement) = verb.category.as_ref()?.split()?;
        let is_whole = !verb.text.starts_with(['\'', '’']) && !predicate.words().get(1)?.has_pos("RB");
        if frame.as_str() != r"S[dcl]\NP" || !is_whole || complement.target().feature() == Some("to") {
            return None;
        }
        (Phrase::word(verb.text.clone(), inverted(complement)), predicate.phrase().without(Span { start: 0, end: 1 }))
    };
    phrase.append(&subject.phrase());
    phrase.append(&rest);
    Some(phrase)
}

/// A constituent of a treebank sentence.
struct Cutting<'a> {
    node: &'a Derivation,
    sentence: &'a [Word],
    span: Span,
}

impl Cutting<'_> {
    fn words(&self) -> &[Word] {
        &self.sentence[self.span.start..self.span.end]
    }

    /// Whether it still reads well under any subject.
    fn is_impersonal(&self) -> bool {
        !self.words().iter().any(|word| word.is_one_of("I me my you your we us our myself yourself and or but"))
    }

    fn relative(&self, span: Span) -> Span {
        Span { start: span.start - self.span.start, end: span.end - self.span.start }
    }

    fn gaps(&self) -> impl Iterator<Item = Span> {
        extractable(self.node).into_iter().map(|gap| self.relative(gap))
    }

    fn phrase(&self) -> Phrase {
        let text = |word: &Word| {
            if is_proper(word) || word.text == "I" { word.text.clone() } else { word.text.to_lowercase() }
        };
        let words = self.node.leaves().map(|(token, category)| (text(&self.sentence[token]), category.clone()));
        let steps = self.node.nodes().filter(|node| matches!(node, Derivation::Binary { .. }));
        Phrase { words: words.collect(), constituents: steps.map(|node| self.relative(node.span())).collect() }
    }

    /// A finite verb phrase as a bare infinitive.
    fn uninflected(&self) -> Option<Phrase> {
        let mut phrase = self.phrase();
        let bare = replace_result(&phrase.words[0].1, r"S[dcl]\NP", &category(r"S[b]\NP"))?;
        phrase.words[0] = (self.words()[0].lemma.clone()?, bare);
        Some(phrase)
    }
}

fn is_plain(word: &Word) -> bool {
    PLAIN_POS.iter().any(|pos| word.has_pos(pos))
        && word.text.chars().any(char::is_alphanumeric)
        && word.lemma.is_some()
}

fn is_proper(word: &Word) -> bool {
    word.has_pos("NNP") && word.text.starts_with(char::is_uppercase)
}

/// Whether this is a verb that needs "do" to invert.
fn is_lexical(word: &Word) -> bool {
    let takes = |form| word.category.as_ref().is_some_and(|own| own.as_str().ends_with(&format!(r"/(S[{form}]\NP)")));
    word.has_pos("VB") && word.lemma.as_deref() != Some("be") && !takes("pt") && !takes("b")
}
