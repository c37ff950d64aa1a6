//! The initial weights of lexemes and templates.
//!
//! The paper's are ten times the mean co-occurrence score of an entry's words and constants. The factored lexicon's
//! are log-probabilities: each lexeme and template is as likely as the *other* examples' best derivations make it,
//! and a new one falls back on IBM Model 1 or on its size. So entries that many examples can share win.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use starling_logic::Symbol;

use super::alignment::{Affinity, Alignment};
use super::entry::{Analysis, INDIVIDUAL, UNKNOWN, VACUOUS, entries, guess, vacuous_feature};
use super::splitting::atoms;
use super::typing::Kinds;
use crate::{Expr, Feature, Lexeme, Template, Weights};

/// The paper's weight for a listed name, and for the best co-occurrence.
const CERTAIN: f32 = 10.0;
const ENTRIES: Feature = Feature::named("entries");
const WORDS: Feature = Feature::named("words");
/// A longer lexeme gains nothing by being used twice, which only shows that a sentence was repeated.
const LONGEST_SHARED: usize = 4;

// The numbers below were chosen on held-out parts of training data in four languages.
/// How many uses the fallback of each distribution is worth.
const TEMPLATE_STRENGTH: f32 = 40.0;
const LEXEME_STRENGTH: f32 = 3.0;
const VACUOUS_STRENGTH: f32 = 50.0;
/// What a new template pays for each symbol of its meaning, and each atom of its category.
const SYMBOL_COST: f32 = 0.35;
const ATOM_COST: f32 = 0.5;
/// Favours more and smaller entries.
const ENTRY_BONUS: f32 = 0.4;
const SKIP_COST: f32 = 0.7;
/// What a lexeme pays for a constant that belongs in a template, and a name for each further word.
const SILENT_COST: f32 = 3.0;
const NAME_WORD_COST: f32 = 2.0;
/// The share of a lexeme's words that translate none of its constants.
const VACUOUS_WORDS: f32 = 0.3;
/// The weight of log P(constant | the word that suits it best).
const SUPPORT: f32 = 0.8;
/// The least log-probability of a listed name's words.
const LISTED: f32 = -0.7;

/// How often each lexeme, template and word is used in the best derivations.
pub type Counts = Weights;

/// What one example adds to the [`Counts`]. Its `rare` words also count as the unknown word.
pub fn tally(words: &[Feature], rare: &[bool], analysis: Option<&Analysis>) -> Counts {
    let mut counts = Counts::default();
    words.iter().flat_map(|word| [word_feature(*word), WORDS]).for_each(|feature| counts.add(feature, 1.0));
    counts.add(word_feature(Feature::named(UNKNOWN)), rare.iter().filter(|rare| **rare).count() as f32);
    let mut covered = vec![analysis.is_none(); words.len()];
    for (span, entry) in analysis.into_iter().flat_map(entries) {
        let (lexeme, template) = (&entry.lexeme, &entry.template);
        covered[span.start..span.end].fill(true);
        guess(span, lexeme, rare).into_iter().for_each(|guess| counts.add(guess.feature(), 1.0));
        let of_lexeme =
            [lexeme.feature(), lexeme.content(), sort_feature(lexeme.sort()), lexeme.feature_with(template)];
        let of_template =
            [template.feature(), body_feature(template), lexeme.content().with(template.feature()), ENTRIES];
        of_lexeme.into_iter().chain(of_template).for_each(|feature| counts.add(feature, 1.0));
    }
    for (word, _) in words.iter().zip(covered).filter(|(_, covered)| !covered) {
        counts.add(vacuous_feature(*word), 1.0);
        counts.add(Lexeme::content_of(&[], VACUOUS), 1.0);
    }
    counts
}

/// The logarithm of `(uses + strength × e^fallback) / (total + strength)`, even where the power would vanish.
fn smoothed(uses: f32, total: f32, strength: f32, fallback: f32) -> f32 {
    let rest = (strength / (total + strength)).ln() + fallback;
    if uses > 0.0 { (uses / (total + strength) + rest.exp()).ln() } else { rest }
}

fn word_feature(word: Feature) -> Feature {
    const { Feature::named("word") }.with(word)
}

fn sort_feature(sort: &str) -> Feature {
    const { Feature::named("sort") }.with_text(sort)
}

/// Shared by the templates that differ only in their slashes.
fn body_feature(template: &Template) -> Feature {
    sort_feature(template.sort()).with(template.body().fingerprint())
}

/// What the training data say before any parsing.
#[derive(Debug)]
pub struct Evidence {
    pub alignment: Alignment,
    /// The lexemes of the list of names.
    pub listed: FxHashSet<Feature>,
    /// The logarithm of each constant's share among those of its type.
    shares: FxHashMap<Feature, f32>,
    pub factored: bool,
}

impl Evidence {
    pub fn new<'e>(
        alignment: Alignment,
        listed: FxHashSet<Feature>,
        kinds: &Kinds,
        meanings: impl Iterator<Item = &'e Expr>,
        factored: bool,
    ) -> Self {
        let (mut uses, mut totals) = (FxHashMap::<_, (_, f32)>::default(), FxHashMap::<_, f32>::default());
        for (term, kind) in meanings.flat_map(Expr::subterms).filter_map(|term| Some((term, kinds.of(term)?))) {
            uses.entry(term.head().fingerprint()).or_insert((kind, 0.0)).1 += 1.0;
            *totals.entry(kind).or_default() += 1.0;
        }
        let shares =
            uses.into_iter().map(|(constant, (kind, count))| (constant, ((count + 1.0) / (totals[kind] + 1.0)).ln()));
        Self { alignment, listed, shares: shares.collect(), factored }
    }

    fn share(&self, constant: &Expr) -> f32 {
        self.shares.get(&constant.fingerprint()).copied().unwrap_or(-5.5)
    }
}

/// The settings of one run. No one setting suits every language, or every word.
#[derive(Clone, Copy, Debug)]
pub struct Hyperparameters {
    /// How much a template's log-probability counts.
    pub templates: f32,
    /// The cost of a constant that a template keeps, and so no word accounts for.
    pub implicit: f32,
    /// The cost of each word of a lexeme after the first.
    pub words: f32,
    /// The cost of each constant of a lexeme after the first.
    pub constants: f32,
}

impl Hyperparameters {
    /// For the pooled lexicon.
    pub const MIDDLE: Self = Self { templates: 0.7, implicit: 4.0, words: 1.9, constants: 0.8 };

    /// Each setting is well above the middle in some runs, and well below it in the others.
    pub const RUNS: [Self; 6] = [
        Self { templates: 0.4, implicit: 6.0, words: 2.9, constants: -0.2 },
        Self { templates: 1.0, implicit: 2.0, words: 2.9, constants: 1.8 },
        Self { templates: 0.4, implicit: 2.0, words: 0.9, constants: -0.2 },
        Self { templates: 1.0, implicit: 6.0, words: 0.9, constants: -0.2 },
        Self { templates: 0.4, implicit: 6.0, words: 0.9, constants: 1.8 },
        Self { templates: 1.0, implicit: 2.0, words: 0.9, constants: -0.2 },
    ];
}

/// The initial weights as one example sees them, which is without its own derivation.
#[derive(Clone, Copy)]
pub struct Prior<'a> {
    pub evidence: &'a Evidence,
    pub all: &'a Counts,
    pub own: &'a Counts,
    /// How many derivations of each example the counts hold.
    pub derivations: f32,
    pub hyperparameters: Hyperparameters,
}

/// What is needed to weigh the lexemes that pair some constants with any run of a sentence's words.
pub struct Content<'w> {
    pub feature: Feature,
    words: &'w [Feature],
    uses: f32,
    /// The cost of each word after the first.
    word_cost: f32,
    /// The log-probability of the constants.
    base: f32,
    /// For each word: its log-probability given the constants, and that in general.
    logs: SmallVec<[[f32; 2]; 4]>,
    /// For each word, then each constant.
    affinities: SmallVec<[Affinity; 8]>,
}

impl Prior<'_> {
    pub fn count(&self, feature: Feature) -> f32 {
        match self.all.get(feature) {
            0.0 => 0.0,
            count => (count - self.own.get(feature)) / self.derivations,
        }
    }

    pub fn frequency(&self, word: Feature) -> f32 {
        self.count(word_feature(word))
    }

    /// The probability of a word in general. Every weight is relative to it, so that 0 is the score of ignorance.
    fn background(&self, word: Feature) -> f32 {
        (self.frequency(word) + 0.5) / (self.count(WORDS) + 10.0)
    }

    /// P(`word` | no constant), which is never 0.
    pub fn vacuous_share(&self, word: Feature) -> f32 {
        0.8 * self.evidence.alignment.vacuous(word) + 0.2 * self.background(word)
    }

    /// The weight of letting `word` mean nothing.
    pub fn vacuous(&self, word: Feature) -> f32 {
        let (uses, all) = (self.count(vacuous_feature(word)), self.count(Lexeme::content_of(&[], VACUOUS)));
        smoothed(uses, all, VACUOUS_STRENGTH, self.vacuous_share(word).ln()) - self.background(word).ln() - SKIP_COST
    }

    pub fn template(&self, template: &Template) -> f32 {
        if !self.evidence.factored {
            return 0.0;
        }
        let (body, atoms) = (template.body(), atoms(template.category()));
        let left_in = body.constants().map(|constant| self.evidence.share(constant) - 1.0);
        let novel = left_in.sum::<f32>() - SYMBOL_COST * body.size() as f32 - ATOM_COST * atoms as f32;
        let uses = self.count(body_feature(template));
        let of_body = smoothed(uses - 0.5 * uses.min(1.0), self.count(ENTRIES), TEMPLATE_STRENGTH, novel);
        let any_slashes = 0.4_f32.ln() * template.category().arity() as f32;
        let of_slashes = smoothed(self.count(template.feature()), uses, 2.0, any_slashes);
        let implicit = body.constants().filter(|it| !self.evidence.alignment.is_silent(it)).count() as f32;
        self.hyperparameters.templates * (of_body + of_slashes) + ENTRY_BONUS - self.hyperparameters.implicit * implicit
    }

    pub fn content<'w>(&self, constants: &[Expr], sort: &Symbol, words: &'w [Feature]) -> Content<'w> {
        let feature = Lexeme::content_of(constants, sort);
        let leaves: SmallVec<[&Expr; 4]> = constants.iter().flat_map(Expr::constants).collect();
        let (uses, mut base) = (self.count(feature), leaves.iter().map(|it| self.evidence.share(it)).sum::<f32>());
        if leaves.len() > 1 {
            base = smoothed(uses, self.count(sort_feature(sort)), LEXEME_STRENGTH, base);
            base -= self.hyperparameters.constants * (leaves.len() - 1) as f32;
        }
        base -= SILENT_COST * leaves.iter().filter(|it| self.evidence.alignment.is_silent(it)).count() as f32;
        let word_cost = self.hyperparameters.words + if sort.as_str() == INDIVIDUAL { NAME_WORD_COST } else { 0.0 };
        let mut content =
            Content { word_cost, feature, words, uses, base, logs: SmallVec::new(), affinities: SmallVec::new() };
        for &word in words {
            let start = content.affinities.len();
            content.affinities.extend(leaves.iter().map(|constant| self.evidence.alignment.affinity(word, constant)));
            let translated: f32 = content.affinities[start..].iter().map(|it| it.word).sum();
            let probability = match leaves.len() {
                0 => self.vacuous_share(word),
                count => VACUOUS_WORDS * self.vacuous_share(word) + (1.0 - VACUOUS_WORDS) * translated / count as f32,
            };
            content.logs.push([probability.ln(), self.background(word).ln()]);
        }
        content
    }

    /// Gives the feature and weight of each lexeme of `content` that starts at the word `start`, shortest first.
    pub fn lexemes(&self, content: &Content, start: usize, mut emit: impl FnMut(Feature, f32)) {
        let width = content.affinities.len() / content.words.len();
        let mut support = SmallVec::<[f32; 8]>::from_elem(0.0, width);
        let (mut feature, mut translation, mut background, mut cooccurrence) = (content.feature, 0.0, 0.0, 0.0);
        for (extra, place) in (start..content.words.len()).enumerate() {
            let (word, affinities) = (content.words[place], &content.affinities[place * width..][..width]);
            feature = feature.with(word);
            let is_listed = self.evidence.listed.contains(&feature);
            if !self.evidence.factored {
                cooccurrence += match width {
                    0 => self.evidence.alignment.vacuous(word),
                    _ => affinities.iter().map(|it| it.word).sum::<f32>() / width as f32,
                };
                emit(feature, if is_listed { CERTAIN } else { CERTAIN * cooccurrence / (extra + 1) as f32 });
                continue;
            }
            translation += content.logs[place][0];
            background += content.logs[place][1];
            support.iter_mut().zip(affinities).for_each(|(best, affinity)| *best = best.max(affinity.constant));
            let supported = SUPPORT * support.iter().map(|best| best + 0.01).product::<f32>().max(1e-30).ln();
            let uses = if extra < LONGEST_SHARED && content.uses > 0.0 { self.count(feature) } else { 0.0 };
            let of_words =
                smoothed(uses - 0.3 * uses.min(1.0), content.uses, LEXEME_STRENGTH, translation - extra as f32);
            let learned = of_words + supported - content.word_cost * extra as f32;
            emit(feature, if is_listed { learned.max(LISTED) } else { learned } + content.base - background);
        }
    }

    pub fn lexeme(&self, lexeme: &Lexeme) -> f32 {
        let words: SmallVec<[Feature; 4]> = lexeme.words().iter().map(|word| Feature::named(word)).collect();
        let mut weight = 0.0;
        self.lexemes(&self.content(lexeme.constants(), lexeme.sort(), &words), 0, |_, longer| weight = longer);
        weight
    }
}
