//! What the lattice and the derivation say about the risk at each word.

use std::hash::{Hash, Hasher};

use fnv::FnvHasher;
use starling_grammar::{Category, Inventory, Lattice, Slash, Tag, Token};
use starling_search::Choice;

/// The features' names in a calibration's file. A change to their meaning needs a new format version.
pub const NAMES: [&str; 12] = [
    "bias",
    "rival_category",
    "rival_attachment",
    "verb",
    "punctuation",
    "wh_pronoun",
    "preposition",
    "preposition_as_argument",
    "preposition_after_noun",
    "preposition_after_punctuation",
    "preposition_sites",
    "preposition_distance",
];

/// One word's values, in the order of [`NAMES`].
pub type Features = [f32; NAMES.len()];

/// A rival's log-odds against the reading's choice count only within these bounds. The lower is the default beam's.
const FARTHEST_RIVAL: f32 = -11.5;
const STRONGEST_RIVAL: f32 = 3.0;
/// Scores are fixed-point numbers, so less probability than this may be missing by rounding alone.
const ROUNDING: f32 = 2e-3;
/// Brings log-odds to the scale of the other features, so that one prior suits all.
const NATS_PER_UNIT: f32 = 5.0;

/// What the features need to know of a category.
#[derive(Clone, Copy)]
pub struct Traits {
    /// A hash that categories share if they link the same words.
    linking: u64,
    is_verb: bool,
    is_noun: bool,
    is_punctuation: bool,
    takes_object: bool,
    /// Whether it and its object make a `PP` or a modifier.
    is_preposition: bool,
    makes_argument: bool,
}

impl Traits {
    pub fn of(category: &Category) -> Self {
        let is_object = |argument: &Category| matches!(argument.name(), Some("NP" | "PP"));
        let phrase = category.split().filter(|&(_, slash, argument)| slash == Slash::Forward && is_object(argument));
        let makes_argument = phrase.is_some_and(|(phrase, ..)| phrase.name() == Some("PP"));
        let mut hasher = FnvHasher::default();
        if !matches!(category.as_str(), "PP/NP" | r"((S\NP)\(S\NP))/NP") {
            hash_linking(category, &mut hasher);
        }
        Traits {
            linking: hasher.finish(),
            is_verb: matches!(category.target().feature(), Some("dcl" | "b" | "ng" | "pt" | "pss" | "q")),
            is_noun: category.name() == Some("N"),
            is_punctuation: category.is_punctuation(),
            takes_object: phrase.is_some(),
            is_preposition: makes_argument || phrase.is_some_and(|(phrase, ..)| phrase.is_modifier()),
            makes_argument,
        }
    }
}

/// Leaves out features, the difference of `N` and `NP`, and `PP` arguments, which link the same words as adjuncts.
fn hash_linking(category: &Category, hasher: &mut FnvHasher) {
    match category.split() {
        Some((result, Slash::Forward, argument)) if argument.name() == Some("PP") => hash_linking(result, hasher),
        Some((result, slash, argument)) => {
            slash.symbol().hash(hasher);
            hash_linking(result, hasher);
            hash_linking(argument, hasher);
        }
        None => category.name().map(|name| if name == "NP" { "N" } else { name }).hash(hasher),
    }
}

/// A complete derivation, and what it was chosen from.
pub struct Evidence<'a> {
    pub lattice: &'a Lattice,
    pub choices: &'a [Choice],
    pub tokens: &'a [Token],
    /// The categories behind the lattice's ids.
    pub inventory: &'a Inventory,
    /// The traits of the model's categories, with which the inventory starts.
    pub traits: &'a [Traits],
    /// Whether the model's parts of speech are the Penn Treebank's.
    pub has_penn_tags: bool,
}

impl Evidence<'_> {
    /// The features of each word.
    pub fn words(&self) -> impl Iterator<Item = Features> {
        let (mut follows_noun, mut follows_punctuation) = (false, false);
        (0..self.choices.len()).map(move |word| {
            let tag = self.lattice.tags(word)[self.choices[word].rank];
            let traits = self.traits_of(tag);
            // A Penn tag also shows a word that has the wrong category. Other taggers' input may have none.
            let pos = self.tokens[word].pos.as_str();
            let (is_verb, is_noun, is_preposition) = if self.has_penn_tags && !pos.is_empty() {
                let is_preposition = pos == "RP" || (matches!(pos, "IN" | "TO") && traits.takes_object);
                (pos.starts_with("VB"), pos.starts_with("NN"), is_preposition)
            } else {
                (traits.is_verb, traits.is_noun, traits.is_preposition)
            };
            let (sites, distance) = match self.choices[word].head {
                Some(head) if is_preposition => (self.sites(word).count(), word - head),
                _ => (0, 0),
            };
            let flag = |holds: bool| f32::from(holds);
            let logarithm = |count: usize| if count == 0 { 0.0 } else { (count as f32).ln_1p() };
            let features = [
                1.0,
                self.rival_category(word, tag, traits),
                self.rival_attachment(word),
                flag(is_verb),
                flag(traits.is_punctuation),
                flag(matches!(pos, "WDT" | "WP")),
                flag(is_preposition),
                flag(is_preposition && traits.makes_argument),
                flag(is_preposition && follows_noun),
                flag(is_preposition && follows_punctuation),
                logarithm(sites),
                logarithm(distance),
            ];
            (follows_noun, follows_punctuation) = (is_noun, traits.is_punctuation);
            features
        })
    }

    fn traits_of(&self, tag: Tag) -> Traits {
        self.traits.get(tag.category.index()).copied().unwrap_or_else(|| Traits::of(&self.inventory[tag.category]))
    }

    /// The strength of the best category that would link other words.
    fn rival_category(&self, word: usize, chosen: Tag, traits: Traits) -> f32 {
        let tags = self.lattice.tags(word);
        let score = match tags.iter().find(|&&tag| self.traits_of(tag).linking != traits.linking) {
            Some(rival) => rival.score.nats(),
            // A narrow beam hides the rival, but not the probability that is missing.
            None => {
                let listed: f32 = tags.iter().map(|tag| tag.score.probability()).sum();
                if listed < 1.0 - ROUNDING { (1.0 - listed).ln() } else { f32::NEG_INFINITY }
            }
        };
        strength(score - chosen.score.nats())
    }

    /// The strength of the best other site for the word's attachment.
    fn rival_attachment(&self, word: usize) -> f32 {
        if !self.lattice.has_attachments() {
            return 0.0;
        }
        let log_odds = self.choices[word].head.and_then(|head| {
            let rival = self.sites(word).filter(|&site| site != head).map(|site| self.lattice.attachment(word, site));
            Some((rival.max()? - self.lattice.attachment(word, head)).nats())
        });
        strength(log_odds.unwrap_or(FARTHEST_RIVAL))
    }

    /// The words to which `word` could attach without crossing an earlier attachment: the right frontier.
    fn sites(&self, word: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(word.checked_sub(1), |&site| self.choices[site].head)
    }
}

fn strength(log_odds: f32) -> f32 {
    log_odds.clamp(FARTHEST_RIVAL, STRONGEST_RIVAL) / NATS_PER_UNIT
}
