//! The initial weights of lexemes and templates.
//!
//! The paper's are ten times the mean co-occurrence score of an entry's words and constants. The factored lexicon's
//! are log-probabilities: each lexeme and template is as likely as the *other* examples' best derivations make it,
//! and a new one falls back on IBM Model 1 or on its size. So entries that many examples can share win.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use starling_logic::Symbol;

use super::alignment::{Affinity, Alignment};
use super::entry::{Analysis, UNKNOWN, VACUOUS, entries, guess, vacuous_feature};
use super::splitting::atoms;
use super::typing::Kinds;
use crate::{Expr, Feature, Lexeme, Template, Weights};

/// The paper's weight for a listed name, and for the best co-occurrence.
const CERTAIN: f32 = 10.0;
const ENTRIES: Feature = Feature::named("entries");
const WORDS: Feature = Feature::named("words");
/// A longer lexeme gains nothing by being used twice, which only shows that a sentence was repeated.
const LONGEST_SHARED: usize = 4;

/// How often each lexeme, template and word is used in the best derivations.
pub type Counts = Weights;

/// What one example adds to the [`Counts`].
pub fn tally(words: &[Feature], rare: &[bool], analysis: Option<&Analysis>) -> Counts {
    let mut counts = Counts::default();
    words.iter().flat_map(|word| [word_feature(*word), WORDS]).for_each(|feature| counts.add(feature, 1.0));
    counts.add(word_feature(Feature::named(UNKNOWN)), rare.iter().filter(|rare| **rare).count() as f32);
    let mut covered = vec![analysis.is_none(); words.len()];
    for (span, entry) in analysis.into_iter().flat_map(entries) {
        let (lexeme, template) = (&entry.lexeme, &entry.template);
        covered[span.start..span.end].fill(true);
        guess(span, lexeme, rare).into_iter().for_each(|guess| counts.add(guess.feature(), 1.0));
        let of_lexeme = [lexeme.feature(), lexeme.content(), sort_feature(lexeme.sort()), lexeme.feature_with(template)];
        let of_template = [template.feature(), body_feature(template), lexeme.content().with(template.feature()), ENTRIES];
        of_lexeme.into_iter().chain(of_template).for_each(|feature| counts.add(feature, 1.0));
    }
    for (word, _) in words.iter().zip(covered).filter(|(_, covered)| !covered) {
        counts.add(vacuous_feature(*word), 1.0);
        counts.add(Lexeme::content_of(&[], VACUOUS), 1.0);
    }
    counts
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
        let shares = uses.into_iter().map(|(constant, (kind, count))| (constant, ((count + 1.0) / (totals[kind] + 1.0)).ln()));
        Self { alignment, listed, shares: shares.collect(), factored }
    }

    fn share(&self, constant: &Expr) -> f32 {
        self.shares.get(&constant.fingerprint()).copied().unwrap_or(-5.5)
    }
}

/// The initial weights as one example sees them, which is without its own derivation.
#[derive(Clone, Copy)]
pub struct Prior<'a> {
    pub evidence: &'a Evidence,
    pub all: &'a Counts,
    pub own: &'a Counts,
    /// How many derivations of each example the counts hold.
    pub derivations: f32,
    pub taste: Taste,
}

/// The trade-offs of one run of lexical induction. No one setting suits every language, or every word.
#[derive(Clone, Copy, Debug)]
pub struct Taste {
    /// How much a template's log-probability counts.
    pub templates: f32,
    /// The cost of a constant that a template keeps, and so no word accounts for.
    pub implicit: f32,
    /// The cost of each word of a lexeme after the first.
    pub words: f32,
    /// The cost of each constant of a lexeme after the first.
    pub constants: f32,
}

impl Taste {
    pub fn middle() -> Self {
        Self { templates: k!("ttemp", 0.75), implicit: k!("imp2", 4.5), words: k!("mu", 1.7), constants: k!("nu", 0.4) }
    }

    pub fn of_run(run: usize) -> Self {
        let t = [[-1., 1., 1., -1.], [1., -1., 1., 1.], [-1., -1., -1., -1.], [1., 1., -1., -1.], [-1., 1., -1., 1.], [1., -1., -1., -1.], [-1., -1., 1., 1.], [1., 1., 1., 1.]][run % 8].map(|x: f32| x * k!("spread", 1.0));
        let m = Self::middle();
        Self { templates: m.templates + 0.2 * t[0], implicit: m.implicit + 1.5 * t[1], words: m.words + 0.7 * t[2], constants: m.constants + 0.7 * t[3] }
    }
}

/// What is needed to weigh the lexemes that pair some constants with any run of a sentence's words.
pub struct Content<'w> {
    pub feature: Feature,
    words: &'w [Feature],
    uses: f32,
    closed: f32,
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

    pub fn vacuous_share(&self, word: Feature) -> f32 {
        let mix = k!("vmix", 0.2);
        (1.0 - mix) * self.evidence.alignment.vacuous(word) + mix * self.background(word)
    }

    /// The weight of letting `word` mean nothing.
    pub fn vacuous(&self, word: Feature) -> f32 {
        let (uses, all) = (self.count(vacuous_feature(word)), self.count(Lexeme::content_of(&[], VACUOUS)));
        let strength = k!("valpha", 50.0);
        ((uses + strength * self.vacuous_share(word)) / (all + strength) / self.background(word)).ln() - k!("skip", 0.7)
    }

    pub fn template(&self, template: &Template) -> f32 {
        if !self.evidence.factored {
            return 0.0;
        }
        let (body, atoms) = (template.body(), atoms(template.category()));
        let left_in = body.constants().map(|constant| self.evidence.share(constant) - k!("implicit", 1.0));
        let novel = left_in.sum::<f32>() - k!("size", 0.35) * body.size() as f32 - k!("atoms", 0.5) * atoms as f32;
        let (uses, strength) = (self.count(body_feature(template)), k!("beta", 40.0));
        let of_body = if uses > 0.0 { (uses - uses.min(1.0) * k!("disc", 0.5) + strength * novel.exp()).ln() } else { strength.ln() + novel };
        let any_slashes = 0.4_f32.powi(template.category().arity() as i32);
        let of_slashes = (self.count(template.feature()) + 2.0 * any_slashes) / (uses + 2.0);
        let implicit = body.constants().filter(|it| !self.evidence.alignment.is_silent(it)).count() as f32;
        self.taste.templates * (of_body - (self.count(ENTRIES) + strength).ln() + of_slashes.ln()) + k!("bonus", 0.4) - self.taste.implicit * implicit
    }

    pub fn content<'w>(&self, constants: &[Expr], sort: &Symbol, words: &'w [Feature]) -> Content<'w> {
        let feature = Lexeme::content_of(constants, sort);
        let leaves: SmallVec<[&Expr; 4]> = constants.iter().flat_map(Expr::constants).collect();
        let (uses, mut base) = (self.count(feature), leaves.iter().map(|it| self.evidence.share(it)).sum::<f32>());
        if leaves.len() > 1 {
            let (all, strength) = (self.count(sort_feature(sort)), k!("kalpha", 3.0));
            let seen = if uses > 0.0 { (uses + strength * base.exp()).ln() } else { strength.ln() + base };
            base = seen - (all + strength).ln() - self.taste.constants * (leaves.len() - 1) as f32;
        }
        base -= k!("silent", 3.0) * leaves.iter().filter(|it| self.evidence.alignment.is_silent(it)).count() as f32;
        let closed = if sort.as_str() == super::entry::INDIVIDUAL { k!("closed", 2.0) } else { 0.0 };
        let mut content = Content { closed, feature, words, uses, base, logs: SmallVec::new(), affinities: SmallVec::new() };
        for &word in words {
            let start = content.affinities.len();
            content.affinities.extend(leaves.iter().map(|constant| self.evidence.alignment.affinity(word, constant)));
            let translated: f32 = content.affinities[start..].iter().map(|it| it.word).sum();
            let null = k!("null", 0.3);
            let probability = match leaves.len() {
                0 => self.vacuous_share(word),
                count => null * self.vacuous_share(word) + (1.0 - null) * translated / count as f32,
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
            let supported = k!("support", 0.8) * support.iter().map(|best| best + 0.01).product::<f32>().max(1e-30).ln();
            let strength = k!("alpha", 3.0);
            let novel = strength.ln() + translation - k!("length", 1.0) * extra as f32;
            let uses = if extra < LONGEST_SHARED && content.uses > 0.0 { self.count(feature) } else { 0.0 };
            let seen = if uses > 0.0 { (uses - uses.min(1.0) * k!("ldisc", 0.5) + novel.exp()).ln() } else { novel };
            let learned = seen - (content.uses + strength).ln() + supported - (self.taste.words + content.closed) * extra as f32;
            emit(feature, if is_listed { learned.max(k!("listed", -0.7)) } else { learned } + content.base - background);
        }
    }

    pub fn lexeme(&self, lexeme: &Lexeme) -> f32 {
        let words: SmallVec<[Feature; 4]> = lexeme.words().iter().map(|word| Feature::named(word)).collect();
        let mut weight = 0.0;
        self.lexemes(&self.content(lexeme.constants(), lexeme.sort(), &words), 0, |_, longer| weight = longer);
        weight
    }
}
