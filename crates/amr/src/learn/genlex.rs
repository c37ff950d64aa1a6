//! GENENTRIES (section 6.1): words for the constants that the aligner left without any.
//!
//! GENLEX pairs each such constant with the free spans of up to two words, and with the lexemes of its neighbours.
//! The first pass looks for a right derivation from these lexemes and the templates that are known. If there is none,
//! the second takes the best pairing of each constant, and lets [`split`] make whatever templates that needs.

use std::ops::Range;

use rustc_hash::FxHashMap;
use starling_induction::{Feature, Model1};

use super::genmax::{self, Hypothesis};
use super::meaning::Anchors;
use super::sample::{STEP_COST, Sample};
use super::split::split;
use crate::guide::features::feature;
use crate::lexicon::{Analysis, SEED, Template};

/// The paper's k_gen.
const LONGEST: usize = 2;

/// How strongly words call for constants: by IBM Model 1 at first, and then by the lexemes of the last round.
pub struct Associations {
    model: Model1<Feature, Feature>,
    places: FxHashMap<Feature, f32>,
    pairs: FxHashMap<(Feature, Feature), f32>,
}

impl Associations {
    pub fn new(samples: &[Sample]) -> Self {
        let bags = |Sample { sentence, meaning }: &Sample| {
            let is_free = |word: &usize| meaning.aligned.iter().flatten().all(|span| !span.contains(word));
            let words =
                (0..sentence.len()).filter(is_free).map(|word| feature!("words", sentence.words[word].lemma_key));
            let unaligned = meaning.labels.iter().zip(&meaning.aligned).filter(|(_, span)| span.is_none());
            (words.collect(), unaligned.map(|(label, _)| label.key()).collect())
        };
        let model = Model1::train(&samples.iter().map(bags).collect::<Vec<_>>(), 5);
        let mut this = Associations { model, places: FxHashMap::default(), pairs: FxHashMap::default() };
        this.count(samples, &samples.iter().map(|sample| sample.meaning.aligned.clone()).collect::<Vec<_>>());
        this
    }

    /// Forgets all lexemes but those of these derivations.
    pub fn count(&mut self, samples: &[Sample], anchors: &[Anchors]) {
        (self.places, self.pairs) = Default::default();
        for (sample, anchors) in samples.iter().zip(anchors) {
            let words = sample.sentence.words.iter().map(|word| feature!("words", word.lemma_key));
            let labels = sample.meaning.labels.iter().map(|label| label.key());
            for place in words.clone().chain(words.chain(labels).map(|key| feature!("joins", key))) {
                *self.places.entry(place).or_default() += 1.0;
            }
            for (node, span) in anchors.iter().enumerate().filter_map(|(node, span)| Some((node, span.as_ref()?))) {
                let [words, host] = sample.place(node, span, anchors);
                for place in std::iter::once(words).chain((host != words).then_some(host)) {
                    *self.pairs.entry((place, sample.meaning.labels[node].key())).or_default() += 1.0;
                }
            }
        }
    }

    /// The log-probability that `span` evokes `node`. If it did so `before`, that does not count for it.
    fn score(&self, sample: &Sample, node: usize, span: &Range<usize>, anchors: &Anchors, before: &Anchors) -> f32 {
        let (label, places) = (sample.meaning.labels[node].key(), sample.place(node, span, anchors));
        let own = f32::from(u8::from(before[node].as_ref() == Some(span)));
        let share = |place: Feature| {
            let count = self.pairs.get(&(place, label)).map_or(0.0, |count| (count - own).max(0.0));
            (count / (self.places.get(&place).unwrap_or(&0.0) + 2.0)).min(1.0)
        };
        let word = &sample.sentence.words[span.start];
        let is_content = ["NN", "VB", "JJ", "RB"].map(Feature::named).contains(&word.class) && word.lemma != "be";
        // What is believed of a pairing that no derivation has used yet.
        let prior = match span.len() {
            _ if places[0] != places[1] => 0.004,
            1 if SEED.iter().any(|entry| entry.word == word.lower && entry.fragment.label.key() == label) => 0.5,
            1 if is_content => 0.03,
            1 => 0.003,
            _ => 0.0005,
        };
        (prior * (1.0 + 3.0 * self.model.probability(Some(&places[0]), &label))
            + share(places[0]).max(share(places[1])))
        .ln()
    }

    /// The places that `node` could take, given the `anchors` of the others, with their scores.
    fn places(&self, sample: &Sample, node: usize, anchors: &Anchors, before: &Anchors) -> Vec<(f32, Range<usize>)> {
        let length = sample.sentence.len();
        let spans = (0..length).flat_map(|start| (start + 1..=length.min(start + LONGEST)).map(move |end| start..end));
        let free = spans.filter(|span| anchors.iter().flatten().all(|it| it.end <= span.start || span.end <= it.start));
        let hosts = sample.meaning.neighbours(node).filter_map(|other| anchors[other].clone());
        free.chain(hosts).map(|span| (self.score(sample, node, &span, anchors, before), span)).collect()
    }

    /// GENLEX: the aligned lexemes, each with and without the loose nodes next to it, and those nodes by themselves.
    fn genlex(&self, sample: &Sample, before: &Anchors) -> Vec<Hypothesis> {
        const MOST_PLACES: usize = 4;
        let aligned = &sample.meaning.aligned;
        let mut found: Vec<Hypothesis> = Vec::new();
        for (node, span) in aligned.iter().enumerate().filter_map(|(node, span)| Some((node, span.clone()?))) {
            match found.iter_mut().find(|known| known.span == span) {
                Some(known) => known.nodes.push(node),
                None => found.push(Hypothesis { span, nodes: vec![node], score: 0.0 }),
            }
        }
        for node in (0..aligned.len()).filter(|&node| aligned[node].is_none()) {
            let rank = |(score, span): &(f32, Range<usize>)| score - STEP_COST * sample.detour(node, span, aligned);
            let mut places: Vec<_> =
                self.places(sample, node, aligned, before).into_iter().map(|it| (rank(&it), it)).collect();
            places.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, (score, span)) in places.into_iter().take(MOST_PLACES) {
                let is_next_to =
                    |known: &Hypothesis| sample.meaning.neighbours(node).any(|it| known.nodes.contains(&it));
                let hosts = found.iter().filter(|known| known.span == span && is_next_to(known)).take(MOST_PLACES);
                let mut grown: Vec<_> = hosts.map(|host| host.with(node, score)).collect();
                if !aligned.contains(&Some(span.clone())) {
                    grown.push(Hypothesis { span, nodes: vec![node], score });
                }
                found.extend(grown);
            }
        }
        found
    }

    /// Gives each loose node its best place, the surest first.
    fn greedy(&self, sample: &Sample, before: &Anchors) -> Anchors {
        let mut anchors = sample.meaning.aligned.clone();
        loop {
            let loose = (0..anchors.len()).filter(|&node| anchors[node].is_none());
            let has_neighbour = |node: &usize| sample.meaning.neighbours(*node).any(|other| anchors[other].is_some());
            let is_started = anchors.iter().any(Option::is_some);
            let options = loose.filter(|node| !is_started || has_neighbour(node)).take(16).flat_map(|node| {
                let (places, anchors) = (self.places(sample, node, &anchors, before), &anchors);
                places
                    .into_iter()
                    .map(move |(score, span)| (score - STEP_COST * sample.detour(node, &span, anchors), node, span))
            });
            let Some((_, node, span)) = options.max_by(|a, b| a.0.total_cmp(&b.0)) else { return anchors };
            anchors[node] = Some(span);
        }
    }

    /// The words of every node, the derivation that they lead to, and whether the first pass found it.
    pub fn entries(&self, sample: &Sample, templates: &[Template], before: &Anchors) -> (Anchors, Analysis, bool) {
        let derived = genmax::anchors(sample, &self.genlex(sample, before), templates);
        let is_derived = derived.is_some();
        let anchors = derived.unwrap_or_else(|| self.greedy(sample, before));
        let spans: Vec<_> = anchors.iter().map(|span| span.clone().unwrap_or(0..1)).collect();
        (anchors, split(&sample.sentence, &sample.meaning, &spans), is_derived)
    }
}
