//! The factored lexicon: lexemes, which pair words with constants, and the templates that make entries of them.
//!
//! Beside the lexemes that it has seen, it makes lexemes on the fly. Taking out of a seen lexeme the constant that its
//! words spell leaves a *pattern*, such as `protein :name (name :op1 _)` or `_ :polarity -`, which other words fill.

mod analysis;
mod fillers;
mod fragment;
mod seed;
mod template;

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use starling_induction::Feature;

pub use analysis::{Analysis, Entry, Link};
pub use fillers::Source;
use fillers::{Filler, Frames};
pub use fragment::{Fragment, Label};
pub use seed::{SEED, is_pronoun, pronoun};
pub use template::{Relation, Role, Slot, Template};

use crate::align::name_class;
use crate::lists::WordLists;
use crate::syntax::Sentence;

/// The most words of a lexeme.
const LONGEST: usize = 6;
/// The most meanings that one look-up gives.
const MOST_MEANINGS: usize = 14;

/// Fragments with how often each was seen, the commonest first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Tally {
    /// How often its words were seen, with a meaning or without.
    seen: u32,
    fragments: Vec<(Fragment, u32)>,
}

impl Tally {
    fn add(&mut self, fragment: &Fragment) {
        let key = fragment.key();
        let place = self.fragments.iter().position(|(known, _)| known.key() == key).unwrap_or_else(|| {
            self.fragments.push((fragment.clone(), 0));
            self.fragments.len() - 1
        });
        self.fragments[place].1 += 1;
    }

    fn meant(&self) -> u32 {
        self.fragments.iter().fold(0, |sum, (_, count)| sum.saturating_add(*count))
    }

    /// Roughly how much of the tally `count` is, and how sure that share is.
    fn share(&self, name: &str, count: u32) -> Feature {
        let total = self.seen.max(self.meant()).max(1);
        let share = [0.03, 0.1, 0.25, 0.45, 0.65, 0.9].partition_point(|&step| step <= count as f32 / total as f32);
        Feature::named(name).with_number(share as u64).with_number(magnitude(total))
    }
}

/// A count on a coarse scale.
fn magnitude(count: u32) -> u64 {
    [1, 2, 3, 6, 15].partition_point(|&step| step <= count) as u64
}

/// Where a lexeme comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It was seen with these words.
    Learned,
    /// It was seen with another form of these words.
    Related,
    Seed,
    /// The word lists give it, or it is a date.
    Listed,
    Pattern(Source),
}

/// A meaning for some words of a sentence.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub span: Range<usize>,
    pub fragment: Fragment,
    pub key: Feature,
    /// The first of the ways in which it was found.
    pub origin: Origin,
    /// What speaks for it: its counts, and the patterns that make it.
    pub evidence: Vec<Feature>,
    /// The first of those patterns, or else its outline.
    pub kind: Feature,
}

impl Lexeme {
    /// One that needs no evidence.
    pub fn given(span: Range<usize>, fragment: Fragment) -> Self {
        Lexeme {
            span,
            key: fragment.key(),
            kind: fragment.outline(),
            fragment,
            origin: Origin::Seed,
            evidence: Vec::new(),
        }
    }
}

/// The lexemes that start at one word.
#[derive(Default)]
struct Found(Vec<Lexeme>);

impl Found {
    fn add(&mut self, span: &Range<usize>, fragment: Fragment, origin: Origin, evidence: Feature) -> &mut Lexeme {
        let key = fragment.key();
        let place = self.0.iter().position(|known| known.key == key && known.span == *span).unwrap_or_else(|| {
            self.0.push(Lexeme { origin, ..Lexeme::given(span.clone(), fragment) });
            self.0.len() - 1
        });
        self.0[place].evidence.push(evidence);
        &mut self.0[place]
    }
}

/// What the right derivations of a corpus say about words.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lexicon {
    /// By the words in lower case.
    words: BTreeMap<String, Tally>,
    lemmas: BTreeMap<String, Tally>,
    /// By the kind of words that filled them.
    patterns: BTreeMap<Feature, Tally>,
    /// The patterns of names, by their first letters: "ERK2" is what "Erk1" is.
    families: BTreeMap<String, Tally>,
    /// The same, by the class that the list of entities gives them.
    classes: BTreeMap<String, Tally>,
    concepts: BTreeMap<String, u32>,
    /// Names that the user gave, by their words in lower case.
    names: BTreeMap<String, Fragment>,
}

impl Lexicon {
    /// The lexemes that these derivations use, and no others.
    pub fn new(corpus: &[(&Sentence, &Analysis)], names: BTreeMap<String, Fragment>, lists: &WordLists) -> Self {
        let mut lexicon = Lexicon { names, ..Lexicon::default() };
        let entries = || corpus.iter().flat_map(|(sentence, it)| it.entries.iter().map(move |entry| (sentence, entry)));
        for (_, node) in entries().flat_map(|(_, entry)| entry.fragment.nodes()).filter(|it| !it.1.is_value()) {
            *lexicon.concepts.entry(node.label.name().to_owned()).or_default() += 1;
        }
        // A larger fragment is a run of nodes that found no words.
        for (sentence, Entry { span, fragment, .. }) in entries().filter(|it| it.1.fragment.nodes().count() <= 12) {
            lexicon.words.entry(sentence.text(span, |word| &word.lower)).or_default().add(fragment);
            lexicon.lemmas.entry(sentence.text(span, |word| &word.lemma)).or_default().add(fragment);
            let fillers = fillers::fillers(sentence, span, &Frames { lists, concepts: &lexicon.concepts });
            if let Some((filler, pattern)) = fillers.iter().find_map(|it| Some((it, it.pattern_of(fragment)?))) {
                lexicon.patterns.entry(filler.class).or_default().add(&pattern);
                if filler.source == Source::Name {
                    lexicon.families.entry(family(sentence, span)).or_default().add(&pattern);
                    if let Some(class) = name_class(&sentence.tokens[span.clone()]) {
                        lexicon.classes.entry(class.to_owned()).or_default().add(&pattern);
                    }
                }
            }
        }
        for (sentence, _) in corpus {
            for span in (0..sentence.len()).flat_map(|start| spans(sentence, start)) {
                let words = lexicon.words.get_mut(&sentence.text(&span, |word| &word.lower));
                let lemmas = lexicon.lemmas.get_mut(&sentence.text(&span, |word| &word.lemma));
                words.into_iter().chain(lemmas).for_each(|tally| tally.seen += 1);
            }
        }
        let Lexicon { words, lemmas, patterns, families, classes, .. } = &mut lexicon;
        for tally in
            [words, lemmas, families, classes].into_iter().flat_map(|it| it.values_mut()).chain(patterns.values_mut())
        {
            tally.seen = tally.seen.max(tally.meant());
            tally.fragments.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
            tally.fragments.truncate(MOST_MEANINGS);
        }
        lexicon
    }

    /// The number of lexemes.
    pub fn len(&self) -> usize {
        self.words.values().map(|tally| tally.fragments.len()).sum()
    }

    /// What speaks for giving a word no meaning.
    pub fn emptiness(&self, sentence: &Sentence, word: usize) -> Feature {
        let tally = self.lemmas.get(&sentence.words[word].lemma);
        tally.map_or(Feature::named("never meant"), |it| it.share("empty", it.seen.saturating_sub(it.meant())))
    }

    /// Every lexeme whose words begin at `start`.
    pub fn lexemes(&self, sentence: &Sentence, start: usize, lists: &WordLists) -> Vec<Lexeme> {
        let mut found = Found::default();
        let frames = Frames { lists, concepts: &self.concepts };
        for span in spans(sentence, start) {
            let (words, lemmas) = (sentence.text(&span, |word| &word.lower), sentence.text(&span, |word| &word.lemma));
            let tallies = [
                ("words", self.words.get(&words), Origin::Learned),
                ("lemmas", self.lemmas.get(&lemmas), Origin::Related),
            ];
            for (name, tally, origin) in tallies.iter().filter_map(|it| Some((it.0, it.1?, it.2))) {
                for (fragment, count) in &tally.fragments {
                    found.add(&span, fragment.clone(), origin, tally.share(name, *count));
                }
            }
            for entry in SEED.iter().filter(|entry| entry.word == words) {
                found.add(&span, entry.fragment.clone(), Origin::Seed, Feature::named("seed"));
            }
            for (name, fragment) in fillers::listed(sentence, &span, lists) {
                found.add(&span, fragment, Origin::Listed, Feature::named(name));
            }
            // How well the words are known tells how far to trust a pattern.
            let known = magnitude(tallies[1].1.map_or(0, |tally| tally.seen));
            for filler in fillers::fillers(sentence, &span, &frames) {
                self.fill_patterns(sentence, &span, &filler, known, &mut found);
            }
        }
        for lexeme in &mut found.0 {
            let nodes = lexeme.fragment.nodes().filter(|(_, node)| !node.is_value());
            let rarest = nodes.map(|(_, node)| self.concepts.get(node.label.name()).copied().unwrap_or(0)).min();
            let is_frame = lexeme.fragment.is_frame().into();
            if lexeme.fragment.is_frame() {
                let arguments = arguments(lexeme.fragment.label.name(), lists);
                lexeme.evidence.extend([arguments, arguments.with(sentence.words[start].category)]);
            }
            lexeme
                .evidence
                .extend(rarest.map(|it| Feature::named("rarest").with_number(magnitude(it)).with_number(is_frame)));
        }
        found.0
    }

    /// The names that the user gave and that begin at `start`.
    pub fn given_names(&self, sentence: &Sentence, start: usize) -> impl Iterator<Item = (Range<usize>, &Fragment)> {
        let spans = spans(sentence, start).filter(|_| !self.names.is_empty());
        spans.filter_map(|span| self.names.get(&sentence.text(&span, |word| &word.lower)).map(|name| (span, name)))
    }

    fn fill_patterns(&self, sentence: &Sentence, span: &Range<usize>, filler: &Filler, known: u64, found: &mut Found) {
        let source = Feature::named("source").with_number(filler.source as u64);
        let tally = self.patterns.get(&filler.class);
        let is_name = filler.source == Source::Name;
        let relatives = is_name.then(|| self.families.get(&family(sentence, span))).flatten();
        let entities = is_name.then(|| self.classes.get(name_class(&sentence.tokens[span.clone()])?)).flatten();
        let seen =
            [("class", tally), ("family", relatives), ("entity", entities)].into_iter().flat_map(|(name, tally)| {
                // One word that fits a pattern is no reason to try it on every other.
                let least = if name == "class" && tally.is_some_and(|it| it.seen > 30) { 2 } else { 1 };
                let patterns =
                    tally.into_iter().flat_map(|it| it.fragments.iter().map(move |(a, count)| (it, a, *count)));
                patterns.filter(move |it| it.2 >= least).map(move |(tally, it, count)| (it, tally.share(name, count)))
            });
        let plain = filler.plain_pattern();
        for (pattern, share) in seen.chain(plain.as_ref().map(|it| (it, Feature::named("plain")))) {
            let origin = Origin::Pattern(filler.source);
            let lexeme = found.add(span, pattern.filled(&filler.labels), origin, share.with(source));
            let kind = source.with(pattern.key());
            if lexeme.kind == lexeme.fragment.outline() {
                lexeme.kind = kind;
            }
            if !lexeme.evidence.contains(&kind) {
                lexeme.evidence.extend([kind, source.with(filler.rank), source.with_text("known").with_number(known)]);
            }
        }
    }
}

/// A fingerprint of the numbered arguments that the lists give to a concept.
pub fn arguments(concept: &str, lists: &WordLists) -> Feature {
    let numbers = (0..5).filter(|&number| lists.has_argument(concept, number) == Some(true));
    numbers.fold(Feature::named("arguments"), |key, number| key.with_number(number as u64))
}

fn spans(sentence: &Sentence, start: usize) -> impl Iterator<Item = Range<usize>> + use<> {
    (start + 1..=sentence.len().min(start + LONGEST)).map(move |end| start..end)
}

fn family(sentence: &Sentence, span: &Range<usize>) -> String {
    let letters = sentence.words[span.clone()].iter().flat_map(|word| word.lower.chars()).filter(|it| *it != '-');
    letters.take_while(|letter| letter.is_alphabetic()).take(6).collect()
}
