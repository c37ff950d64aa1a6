//! A sentence as Starling analysed it, with its derivation turned into a tree of content words.
//!
//! In CCG a determiner, preposition or auxiliary heads its phrase. AMR drops these words, so here they hang from
//! their arguments, and a coordinator heads its conjuncts. Words that an AMR edge joins are then close together.

use std::ops::Range;

use starling_grammar::{Category, Derivation, Rule, Side, Token};
use starling_induction::{Analysed, Feature};

/// A word's place in the tree, and the fingerprints that features are made of.
#[derive(Clone, Debug)]
pub struct Word {
    pub lower: String,
    pub lemma: String,
    pub form_key: Feature,
    pub lemma_key: Feature,
    pub pos: Feature,
    /// The first two letters of the part of speech.
    pub class: Feature,
    pub category: Feature,
    pub shape: Feature,
    pub parent: Option<usize>,
    /// How its phrase is attached to the parent.
    pub label: Feature,
    /// The last preposition, complementiser or the like that took its phrase.
    pub marker: Feature,
    pub depth: usize,
    /// How many brackets are open, and whether a quotation is.
    pub brackets: usize,
    pub quoted: bool,
}

/// A run of an analysed sentence's words, counted from 0.
#[derive(Clone, Debug)]
pub struct Sentence<'a> {
    pub tokens: &'a [Token],
    pub words: Vec<Word>,
    analysed: &'a Analysed,
    offset: usize,
}

/// The way through the tree from one word to another.
pub struct Path {
    /// The words left by going up, the first word first.
    pub up: Vec<usize>,
    /// Where it turns; `None` if the words are in different fragments.
    pub top: Option<usize>,
    /// The words entered by going down, the second word last.
    pub down: Vec<usize>,
}

impl Path {
    pub fn steps(&self) -> usize {
        self.up.len() + self.down.len()
    }
}

const NONE: Feature = Feature::named("none");

impl<'a> Sentence<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        let tokens = &analysed.parse.tokens[..];
        let mut words: Vec<Word> = tokens.iter().map(word).collect();
        let (mut brackets, mut quoted) = (0_usize, false);
        for word in &mut words {
            brackets = brackets.saturating_sub(usize::from(matches!(&*word.lower, ")" | "]")));
            (word.brackets, word.quoted) = (brackets, quoted);
            brackets += usize::from(matches!(&*word.lower, "(" | "["));
            quoted ^= matches!(&*word.lower, "\"" | "“" | "”");
        }
        for derivation in analysed.parse.analysis.derivations() {
            attach(derivation, tokens, &mut words);
        }
        Sentence { tokens, words, analysed, offset: 0 }.with_depths()
    }

    /// Some of the words, as a sentence of their own.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let mut words = self.words[range.clone()].to_vec();
        for word in &mut words {
            word.parent = word.parent.filter(|parent| range.contains(parent)).map(|parent| parent - range.start);
        }
        let offset = self.offset + range.start;
        Sentence { tokens: &self.tokens[range], words, analysed: self.analysed, offset }.with_depths()
    }

    fn with_depths(mut self) -> Self {
        for index in 0..self.len() {
            let ancestors = std::iter::successors(self.words[index].parent, |&word| self.words[word].parent);
            self.words[index].depth = ancestors.count();
        }
        self
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// The encoder's vector of a word; empty if there is none.
    pub fn embedding(&self, word: usize) -> &'a [f32] {
        self.analysed.embedding(self.offset + word)
    }

    /// The supertagger's categories for a word, best first.
    pub fn tags(&self, word: usize) -> &'a [(Category, f32)] {
        self.analysed.tags.get(self.offset + word).map_or(&[], Vec::as_slice)
    }

    /// Each predicate-argument dependency as its functor, its category and slot, and its argument.
    pub fn dependencies(&self) -> impl Iterator<Item = (usize, Feature, usize)> {
        let place = |word: usize| word.checked_sub(self.offset).filter(|&word| word < self.len());
        self.analysed.dependencies.iter().filter_map(move |link| {
            let label = Feature::named(link.category.as_str()).with_number(link.slot as u64);
            Some((place(link.head)?, label, place(link.argument)?))
        })
    }

    /// A fingerprint of the word `distance` places after `word`, which may lie outside the sentence.
    pub fn near(&self, word: usize, distance: isize, key: impl Fn(&Word) -> Feature) -> Feature {
        word.checked_add_signed(distance).and_then(|word| self.words.get(word)).map_or(NONE, key)
    }

    /// The word of `span` that is highest in the tree; of several, the last.
    pub fn head(&self, span: &Range<usize>) -> usize {
        let is_symbol = |word: usize| !self.words[word].lower.contains(char::is_alphanumeric);
        span.clone().rev().min_by_key(|&word| (is_symbol(word), self.words[word].depth)).unwrap_or(span.start)
    }

    pub fn children(&self, word: usize) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(move |&child| self.words[child].parent == Some(word))
    }

    pub fn path(&self, from: usize, to: usize) -> Path {
        let (mut up, mut down, mut ends) = (Vec::new(), Vec::new(), [Some(from), Some(to)]);
        while ends[0] != ends[1] {
            let depths = ends.map(|end| end.map(|word| self.words[word].depth));
            let side = usize::from(depths[1] > depths[0]);
            [&mut up, &mut down][side].extend(ends[side]);
            ends[side] = ends[side].and_then(|word| self.words[word].parent);
        }
        down.reverse();
        Path { up, top: ends[0], down }
    }

    /// The words of `span` in lower case, or their lemmas, joined by spaces.
    pub fn text(&self, span: &Range<usize>, form: impl Fn(&Word) -> &str) -> String {
        self.words[span.clone()].iter().map(form).collect::<Vec<_>>().join(" ")
    }
}

fn word(token: &Token) -> Word {
    let lower = token.word.to_lowercase();
    let lemma = if token.lemma.is_empty() { lower.clone() } else { token.lemma.to_lowercase() };
    Word {
        form_key: Feature::named(&lower),
        lemma_key: Feature::named(&lemma),
        pos: Feature::named(&token.pos),
        class: Feature::named(token.pos.get(..2).unwrap_or(&token.pos)),
        category: token.category.as_ref().map_or(NONE, |category| Feature::named(category.as_str())),
        shape: Feature::named(&shape(&token.word)),
        parent: None,
        label: NONE,
        marker: NONE,
        depth: 0,
        brackets: 0,
        quoted: false,
        lower,
        lemma,
    }
}

/// The first few runs of capitals, small letters, digits and signs: `Aa-0` for "Caco-2".
fn shape(word: &str) -> String {
    let kind = |letter: char| match letter {
        _ if letter.is_uppercase() => 'A',
        _ if letter.is_alphabetic() => 'a',
        _ if letter.is_numeric() => '0',
        _ => letter,
    };
    let mut kinds: Vec<char> = word.chars().map(kind).collect();
    kinds.dedup();
    kinds.into_iter().take(4).collect()
}

/// Gives a parent to each word of `derivation` but its head, and returns the head.
fn attach(derivation: &Derivation, tokens: &[Token], words: &mut [Word]) -> usize {
    let (rule, left, right) = match derivation {
        Derivation::Leaf { token, .. } => return *token,
        Derivation::Unary { child, .. } => return attach(child, tokens, words),
        Derivation::Binary { rule, left, right, .. } => (*rule, &**left, &**right),
    };
    let (phrases, heads) = ([left, right], [left, right].map(|child| attach(child, tokens, words)));
    let is_conjunct = |phrase: &Derivation| {
        let mut edge = std::iter::successors(Some(phrase), |phrase| {
            phrase.children().last().filter(|_| phrase.rule() == Some(Rule::LeftPunctuation))
        });
        edge.any(|phrase| phrase.rule() == Some(Rule::Conjunction))
    };
    let index = |side| usize::from(side == Side::Right);
    let functor = rule.combinator().map(|(side, _)| index(side));
    let marks = functor.filter(|&side| is_function_word(phrases[side], &tokens[heads[side]]));
    let (head, kind) = match rule {
        // In "A, B and C" the comma gives way to "and".
        Rule::Conjunction => (usize::from(left.category().is_punctuation() && tokens[heads[1]].pos == "CC"), "second"),
        Rule::BackwardApplication if is_conjunct(right) => (1, "first"),
        _ => match marks {
            Some(side) => (1 - side, "marker"),
            None => (index(rule.head(left.category(), right.category())), ""),
        },
    };
    let dependent = &mut words[heads[1 - head]];
    dependent.parent = Some(heads[head]);
    dependent.label = Feature::named(kind).with_number(head as u64);
    if rule == Rule::Conjunction || kind == "first" {
        return heads[head];
    }
    // A modifier is known by what it was before any change of type, and an argument by its slot.
    let before = std::iter::successors(Some(phrases[1 - head]), |phrase| match phrase {
        Derivation::Unary { child, .. } => Some(child),
        _ => None,
    });
    dependent.label = before.fold(dependent.label, |label, phrase| label.with_text(phrase.category().as_str()));
    if functor == Some(head) {
        let taker = phrases[head].category();
        let is_passive = taker.target().feature() == Some("pss");
        dependent.label = dependent.label.with_number(taker.arity() as u64 * 2 + u64::from(is_passive));
    }
    if marks.is_some() && !matches!(&*tokens[heads[1 - head]].pos, "DT" | "PRP$") {
        words[heads[head]].marker = words[heads[1 - head]].lemma_key;
    }
    heads[head]
}

/// Whether a functor is a determiner, preposition, auxiliary or the like that is taking its complement.
fn is_function_word(phrase: &Derivation, head: &Token) -> bool {
    let category = phrase.category();
    let Some((result, _, argument)) = category.split() else { return false };
    if result.name() == Some("NP") && argument.name() == Some("N") {
        return true;
    }
    let takes_verb = argument.target().name() == Some("S") && !argument.is_atom();
    let is_closed = matches!(&*head.pos, "IN" | "TO" | "MD" | "POS" | "WDT" | "WP" | "WRB")
        || head.lemma == "be"
        || (matches!(&*head.lemma, "have" | "do") && takes_verb);
    is_closed && head.category.as_ref().is_some_and(|own| own.arity() == category.arity()) && !category.is_modifier()
}
