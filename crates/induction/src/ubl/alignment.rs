//! Which words translate which constants, by IBM Model 1 in both directions.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::Symbol;

use super::corpus::Name;
use super::words::shared_start;
use crate::{Expr, Feature, Model1};

const ROUNDS: usize = 12;
/// How many letters make a stem.
const STEM: usize = 5;
/// How many alignments it is worth that a word spells or names a constant.
const ALIKE: f32 = 3.0;

/// How well a word and a constant go together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Affinity {
    /// P(word | constant)
    pub word: f32,
    /// P(constant | word)
    pub constant: f32,
}

#[derive(Debug)]
pub struct Alignment {
    affinities: FxHashMap<(Feature, Feature), Affinity>,
    /// P(word | no constant)
    vacuous: FxHashMap<Feature, f32>,
    silent: FxHashSet<Feature>,
}

impl Alignment {
    pub fn new<'e>(examples: impl Iterator<Item = (&'e [Symbol], &'e Expr)>, names: &[Name]) -> Self {
        let mut phrases = FxHashMap::<_, Vec<_>>::default();
        names.iter().for_each(|name| phrases.entry(&name.meaning).or_default().push(&name.words[..]));
        let (mut pairs, mut alike, mut individuals) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        for (words, meaning) in examples {
            let constants: Vec<_> =
                meaning.constants().filter(|it| it.name().is_some_and(|it| &**it != "exists")).collect();
            for &constant in &constants {
                let occurs = |phrase: &&&[Symbol]| words.windows(phrase.len()).any(|window| window == **phrase);
                let listed = phrases.get(constant).into_iter().flatten().filter(occurs).min_by_key(|it| it.len());
                let spells = |word: &&Symbol| listed.map_or_else(|| spells(word, constant), |it| it.contains(word));
                alike.extend(words.iter().filter(spells).map(|word| (word, constant.fingerprint())));
            }
            individuals.extend(
                meaning
                    .subterms()
                    .filter(|term| term.name().is_some() && !phrases.contains_key(term))
                    .map(Expr::fingerprint),
            );
            pairs.push((words, constants.into_iter().map(Expr::fingerprint).collect::<Vec<_>>()));
        }
        let mut alignment =
            Self { affinities: FxHashMap::default(), vacuous: FxHashMap::default(), silent: FxHashSet::default() };
        alignment.add(&pairs, &alike, Feature::named, 0.5);
        // Half of the estimate comes from stems, which pool the forms of a word.
        let stem = |word: &str| Feature::named(&word.chars().take(STEM).collect::<String>());
        alignment.add(&pairs, &alike, stem, 0.5);
        let silent = individuals.into_iter().filter(|constant| is_unspoken(*constant, &pairs));
        alignment.silent = silent.chain([Feature::named("exists")]).collect();
        alignment
    }

    /// Adds `share` of the probabilities of a model that sees each word as `view` does.
    fn add(
        &mut self,
        pairs: &[(&[Symbol], Vec<Feature>)],
        alike: &FxHashSet<(&Symbol, Feature)>,
        view: impl Fn(&str) -> Feature,
        share: f32,
    ) {
        let alike: FxHashSet<_> = alike.iter().map(|(word, constant)| (view(word), *constant)).collect();
        let prior = |word: &Feature, constant: &Feature| f32::from(alike.contains(&(*word, *constant))) * ALIKE;
        let seen: Vec<(Vec<_>, _)> = pairs
            .iter()
            .map(|(words, constants)| (words.iter().map(|word| view(word)).collect(), constants.clone()))
            .collect();
        let to_constants = Model1::train_with_prior(&seen, ROUNDS, prior);
        let reversed: Vec<_> = seen.into_iter().map(|(words, constants)| (constants, words)).collect();
        let to_words = Model1::train_with_prior(&reversed, ROUNDS, |constant, word| prior(word, constant));
        let (mut uses, mut met) = (FxHashMap::<_, f32>::default(), FxHashSet::default());
        for word in pairs.iter().flat_map(|(words, _)| *words) {
            [Feature::named(word), view(word).with_number(0)]
                .into_iter()
                .for_each(|key| *uses.entry(key).or_default() += 1.0);
        }
        for (word, constants) in
            pairs.iter().flat_map(|(words, constants)| words.iter().map(move |word| (word, constants)))
        {
            let (word, seen) = (Feature::named(word), view(word));
            let part = share * uses[&word] / uses[&seen.with_number(0)];
            if met.insert((word, None)) {
                *self.vacuous.entry(word).or_default() += part * to_words.probability(None, &seen);
            }
            for constant in constants.iter().filter(|constant| met.insert((word, Some(**constant)))) {
                let affinity = self.affinities.entry((word, *constant)).or_default();
                affinity.word += part * to_words.probability(Some(constant), &seen);
                affinity.constant += share * to_constants.probability(Some(&seen), constant);
            }
        }
    }

    /// Whether `constant` is a piece of notation for which a language will have no word: `exists`, or an individual
    /// such as FunQL's `all`, which many examples have and none names.
    pub fn is_silent(&self, constant: &Expr) -> bool {
        self.silent.contains(&constant.fingerprint())
    }

    pub fn affinity(&self, word: Feature, constant: &Expr) -> Affinity {
        self.affinities.get(&(word, constant.fingerprint())).copied().unwrap_or_default()
    }

    /// Each word and constant that met, with P(word | constant).
    pub fn pairs(&self) -> impl Iterator<Item = (Feature, Feature, f32)> {
        self.affinities.iter().map(|(&(word, constant), affinity)| (word, constant, affinity.word))
    }

    /// P(`word` | no constant)
    pub fn vacuous(&self, word: Feature) -> f32 {
        self.vacuous.get(&word).copied().unwrap_or(0.0)
    }
}

/// Whether a sixth of the examples have `constant`, and yet no word comes and goes with it (by Dice's coefficient).
fn is_unspoken(constant: Feature, pairs: &[(&[Symbol], Vec<Feature>)]) -> bool {
    let having: Vec<_> = pairs.iter().filter(|(_, constants)| constants.contains(&constant)).collect();
    let follows = |word: &Symbol| {
        let together = having.iter().filter(|(words, _)| words.contains(word)).count();
        8 * together > 3 * (having.len() + pairs.iter().filter(|(words, _)| words.contains(word)).count())
    };
    let words = || having.iter().flat_map(|(words, _)| *words).collect::<FxHashSet<_>>();
    having.len() * 6 > pairs.len().max(30) && !words().into_iter().any(follows)
}

/// Whether `word` is much like a piece of the constant's name.
fn spells(word: &str, constant: &Expr) -> bool {
    let pieces = constant.name().into_iter().flat_map(|name| name.split(['(', ')', ' ']));
    let mut pieces = pieces.flat_map(|piece| piece.split(':').next().unwrap_or(piece).split('_'));
    let is_number = word.parse::<f64>().is_ok();
    pieces.any(|piece| {
        (piece == word && (is_number || word.len() > 2)) || shared_start(word, piece) >= piece.len().max(6) - 1
    })
}
