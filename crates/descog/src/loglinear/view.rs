//! A sentence as fingerprints, ready to be joined into features.

use std::cell::OnceCell;

use starling_induction::Feature;
use starling_logic::Symbol;

use crate::names::Names;
use crate::sentence::{Kind, Sentence};

/// How many predicate-argument dependencies a route may follow.
const MAX_HOPS: usize = 3;
/// Longer paths through the tree all count as one.
const MAX_STEPS: usize = 6;
pub(super) const NONE: Feature = Feature::named("");

/// The conjunction of some fingerprints, under a name.
macro_rules! joint {
    ($name:literal $(, $part:expr)*) => {
        const { starling_induction::Feature::named($name) }$(.with($part))*
    };
}
pub(super) use joint;

pub(super) fn number(number: impl Into<usize>) -> Feature {
    NONE.with_number(number.into() as u64)
}

#[derive(Clone, Copy)]
pub(super) struct WordFeatures {
    pub form: Feature,
    pub lemma: Feature,
    pub pos: Feature,
    pub category: Feature,
    pub entity: Feature,
    pub relation: Feature,
    /// The lemma of a function word, and the tag of any other.
    pub gist: Feature,
}

const OUTSIDE: WordFeatures =
    WordFeatures { form: NONE, lemma: NONE, pos: NONE, category: NONE, entity: NONE, relation: NONE, gist: NONE };

/// How one word is reached from another.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The numbers of steps up and down the tree.
    pub up: usize,
    pub down: usize,
    pub shape: Feature,
    /// The relations along those steps.
    pub relations: Feature,
    /// The words between the two in the tree.
    pub between: Feature,
    /// The shortest chain of predicate-argument dependencies, with categories and without.
    pub slots: Feature,
    pub bare_slots: Feature,
    /// The side, and roughly how far, along the line.
    pub side: Feature,
    pub distance: Feature,
}

pub(super) struct View<'a> {
    pub sentence: &'a Sentence<'a>,
    pub words: Vec<WordFeatures>,
    /// For each word, the kinds of listed name that it heads or is part of.
    pub names: Vec<Vec<Feature>>,
    /// For each word, the kinds of listed name that it heads.
    pub heads: Vec<Vec<Feature>>,
    /// For each word, the listed abbreviation of what follows it.
    pub abbreviations: Vec<Option<Symbol>>,
    routes: Vec<OnceCell<Vec<Route>>>,
}

impl<'a> View<'a> {
    pub fn new(sentence: &'a Sentence<'a>, names: &Names) -> Self {
        let features = |word: &crate::sentence::Word| {
            let is_open_class = ["NN", "JJ", "CD"].iter().any(|tag| word.pos.starts_with(tag))
                || word.pos.starts_with("VB") && !matches!(&*word.lemma, "be" | "have" | "do");
            WordFeatures {
                form: Feature::named(&word.form),
                lemma: Feature::named(&word.lemma),
                pos: Feature::named(&word.pos),
                category: Feature::named(&word.category),
                entity: Feature::named(&word.entity),
                relation: Feature::named(&word.relation),
                gist: Feature::named(if is_open_class { word.pos.get(..2).unwrap_or("") } else { &word.lemma }),
            }
        };
        let mut listed = vec![Vec::new(); sentence.words.len()];
        let (mut heads, mut abbreviations) = (listed.clone(), vec![None; listed.len()]);
        for (span, kind) in names.find(sentence.tokens()) {
            let head = sentence.head_among(span.clone());
            head.into_iter().for_each(|head| heads[head].push(Feature::named(kind)));
            if let Some((head, short)) = head.zip(names.abbreviation(&sentence.tokens()[span.end..])) {
                abbreviations[head] = Some(short.clone());
            }
            for token in span.clone() {
                listed[token].push(Feature::named(kind).with(number(head == Some(token))).with(number(span.len() > 1)));
            }
        }
        let routes = vec![OnceCell::new(); sentence.words.len()];
        View {
            sentence,
            words: sentence.words.iter().map(features).collect(),
            names: listed,
            heads,
            abbreviations,
            routes,
        }
    }

    pub fn neighbour(&self, word: usize, offset: isize) -> &WordFeatures {
        self.sentence.neighbour(word, offset).map_or(&OUTSIDE, |other| &self.words[other.token])
    }

    pub fn head(&self, word: usize) -> &WordFeatures {
        self.sentence.words[word].head.map_or(&OUTSIDE, |head| &self.words[head])
    }

    pub fn token(&self, word: usize) -> usize {
        self.sentence.words[word].token
    }

    pub fn vector(&self, word: usize) -> &'a [f32] {
        self.sentence.analysed.embedding(self.token(word))
    }

    pub fn route(&self, from: usize, to: usize) -> &Route {
        &self.routes[from].get_or_init(|| self.routes_from(from))[to]
    }

    fn routes_from(&self, from: usize) -> Vec<Route> {
        let chains = self.chains_from(self.token(from));
        let route = |to: usize| {
            let (up, top, down) = self.sentence.path(from, to);
            let (mut relations, mut between) = (NONE, NONE);
            if up.len() + down.len() <= MAX_STEPS {
                relations = up.iter().fold(number(up.len()), |path, &word| path.with(self.words[word].relation));
                relations = down.iter().fold(relations, |path, &word| path.with(self.words[word].relation));
                let inner =
                    up.iter().chain([&top]).chain(down.iter().rev()).filter(|&&word| word != from && word != to);
                between = inner.fold(number(up.len()), |path, &word| path.with(self.words[word].gist));
            }
            let (start, end) = (self.token(from), self.token(to));
            let side = number((start.cmp(&end) as i8 + 1) as u8);
            let far = start.abs_diff(end);
            let kind = number(self.sentence.words[to].kind == Kind::Token);
            let (slots, bare_slots) = chains[end].unwrap_or((NONE, NONE));
            Route {
                up: up.len(),
                down: down.len(),
                shape: number(up.len().min(5)).with(number(down.len().min(5))),
                relations,
                between,
                slots: slots.with(kind),
                bare_slots: bare_slots.with(kind),
                side,
                distance: side.with(number(if far < 5 { far } else { 3 + far.ilog2() as usize })),
            }
        };
        (0..self.words.len()).map(route).collect()
    }

    fn chains_from(&self, start: usize) -> Vec<Option<(Feature, Feature)>> {
        let mut chains = vec![None; self.sentence.tokens().len()];
        chains[start] = Some((number(0u8), number(0u8)));
        for _ in 0..MAX_HOPS {
            let known = chains.clone();
            for link in &self.sentence.analysed.dependencies {
                for (from, to) in [(link.head, link.argument), (link.argument, link.head)] {
                    if let (Some((full, bare)), None) = (known[from], chains[to]) {
                        let step = number(link.slot).with(number(from == link.head));
                        chains[to] = Some((full.with(step).with(self.words[link.head].category), bare.with(step)));
                    }
                }
            }
        }
        chains
    }
}

/// Counts one more of `item` in a list that keeps the commonest first.
pub(super) fn tally<T: PartialEq>(counts: &mut Vec<(T, usize)>, item: T) {
    let mut place = counts.iter().position(|(other, _)| *other == item).unwrap_or(counts.len());
    if place == counts.len() {
        counts.push((item, 0));
    }
    counts[place].1 += 1;
    while place > 0 && counts[place - 1].1 < counts[place].1 {
        counts.swap(place - 1, place);
        place -= 1;
    }
}
