//! Choosing a parse for each sentence so that the same words are parsed alike across a problem.
//!
//! The choice is made before anything is proved, and whatever would then be proved.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use starling_grammar::dependencies::dependencies_of;
use starling_grammar::{Analysis, Parse};

/// What it is worth, in log-probability, for a parse to share a feature with all the sentences that could.
const AGREEMENT: f32 = 2.0;
/// The same for being a statement, which premises and hypotheses are.
const STATEMENT: f32 = 8.0;
/// How far a parse may fall short of the best, whatever it agrees with.
const MAX_LOSS: f32 = 20.0;

/// Some words, and how they are parsed; each as a hash.
type Feature = (u64, u64);

fn features(parse: &Parse) -> Vec<Feature> {
    let words: Vec<String> = parse.tokens.iter().map(|token| token.word.to_lowercase()).collect();
    let word = |at: Option<usize>| at.and_then(|at| words.get(at)).map_or("", String::as_str);
    let mut features = Vec::new();
    for tree in parse.analysis.derivations() {
        for (at, category) in tree.leaves().filter(|(_, category)| !category.is_punctuation()) {
            let (own, category) = (word(Some(at)), FxBuildHasher.hash_one(category.as_str()));
            features.push((FxBuildHasher.hash_one(("after", word(at.checked_sub(1)), own)), category));
            features.push((FxBuildHasher.hash_one(("before", own, word(Some(at + 1)))), category));
        }
        for link in dependencies_of(tree, &parse.tokens) {
            let ends = [link.head, link.argument].map(|at| word(Some(at)));
            features.push((FxBuildHasher.hash_one(("link", ends)), link.slot as u64));
        }
    }
    features.sort_unstable();
    features.dedup();
    features
}

/// The features of the parses that are chosen so far.
#[derive(Default)]
struct Tally {
    words: FxHashMap<u64, f32>,
    features: FxHashMap<Feature, f32>,
}

impl Tally {
    fn add(&mut self, features: &[Feature], weight: f32) {
        for feature in features {
            *self.words.entry(feature.0).or_default() += weight;
            *self.features.entry(*feature).or_default() += weight;
        }
    }

    fn agreement(&self, features: &[Feature]) -> f32 {
        let share = |feature: &Feature| Some(self.features.get(feature)? / self.words.get(&feature.0)?.max(1.0));
        features.iter().filter_map(share).sum()
    }

    /// The merit of each of a sentence's parses, beside the chosen parses of the other sentences.
    fn merits(&mut self, candidates: &[Candidate], chosen: usize) -> Vec<f32> {
        self.add(&candidates[chosen].features, -1.0);
        let merits = candidates.iter().map(|one| one.prior + AGREEMENT * self.agreement(&one.features)).collect();
        self.add(&candidates[chosen].features, 1.0);
        merits
    }
}

struct Candidate {
    prior: f32,
    features: Vec<Feature>,
}

fn candidates(parses: &[Parse]) -> Vec<Candidate> {
    let candidate = |(rank, parse): (usize, &Parse)| {
        let prior = match &parse.analysis {
            Analysis::Complete(_) if parses[0].score - parse.score > MAX_LOSS => f32::NEG_INFINITY,
            Analysis::Complete(tree) if tree.category().as_str() == "S[dcl]" => parse.score + STATEMENT,
            Analysis::Complete(_) => parse.score,
            _ if rank == 0 => parse.score - STATEMENT,
            _ => f32::NEG_INFINITY,
        };
        Candidate { prior, features: features(parse) }
    };
    parses.iter().enumerate().map(candidate).collect()
}

/// The place of the greatest, or of the first among equals.
pub(super) fn best(merits: &[f32]) -> usize {
    (0..merits.len()).rev().max_by(|one, other| merits[*one].total_cmp(&merits[*other])).unwrap_or(0)
}

/// For each parse of each sentence, its log-probability, with credit for agreeing with the best of the other sentences.
pub(super) fn merits(sentences: &[&[Parse]]) -> Vec<Vec<f32>> {
    let sentences: Vec<Vec<Candidate>> = sentences.iter().map(|parses| candidates(parses)).collect();
    let priors = |candidates: &Vec<Candidate>| candidates.iter().map(|one| one.prior).collect::<Vec<_>>();
    let mut merits: Vec<Vec<f32>> = sentences.iter().map(priors).collect();
    let mut chosen: Vec<usize> = merits.iter().map(|merits| best(merits)).collect();
    let mut tally = Tally::default();
    sentences.iter().zip(&chosen).for_each(|(candidates, chosen)| tally.add(&candidates[*chosen].features, 1.0));
    for _ in 0..2 {
        // Of two sentences that disagree, the one that loses less by it gives way.
        let mut gain = |place: usize| {
            let merits = tally.merits(&sentences[place], chosen[place]);
            merits[best(&merits)] - merits[chosen[place]]
        };
        let mut order: Vec<(usize, f32)> = (0..sentences.len()).map(|place| (place, gain(place))).collect();
        order.sort_by(|one, other| other.1.total_cmp(&one.1));
        for (place, _) in order {
            merits[place] = tally.merits(&sentences[place], chosen[place]);
            tally.add(&sentences[place][chosen[place]].features, -1.0);
            chosen[place] = best(&merits[place]);
            tally.add(&sentences[place][chosen[place]].features, 1.0);
        }
    }
    merits
}
