//! The state of learning: the model so far, and each example's best right derivation.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use starling_grammar::Span;
use starling_logic::Symbol;

use super::alignment::Alignment;
use super::data::Data;
use super::entry::{Analysis, Entry, Factoring, entries, guess, vacuous};
use super::expansion::expansions;
use super::features::templates;
use super::grammar::Goal;
use super::meaning::{associations, novelty};
use super::model::{Model, Settings};
use super::options::{LexiconKind, Options};
use super::prior::{Counts, Evidence, Hyperparameters, Prior, tally};
use super::semantics::{Link, Semantics};
use super::splitting::Sign;
use super::typing::Kinds;
use super::weighting::initial_weights;
use super::words::words;
use crate::chart::Tree;
use crate::{Expr, Feature, Lexicon};

/// Words that are used at most this often show what unknown ones may mean.
const RARE: usize = 2;
/// Below this probability, an answer lowered F1 on held-out questions.
const MIN_PROBABILITY: f32 = 0.3;

/// A training example.
pub struct Case {
    pub words: Vec<Symbol>,
    pub features: Vec<Feature>,
    pub goal: Goal,
    /// Its best right derivation so far.
    pub analysis: Analysis,
    /// Its share of the learner's counts.
    pub counts: Counts,
    /// The derivation with one entry for the whole sentence.
    seed: Analysis,
    rare: Vec<bool>,
}

pub struct Learner {
    pub model: Model,
    pub kinds: Kinds,
    pub evidence: Evidence,
    /// Lexemes that no derivation need use, but that the alignment suggests.
    pub expansions: FxHashSet<Feature>,
    /// The features of the examples' meanings.
    pub links: BTreeMap<Feature, Link>,
    names: Vec<Entry>,
    counts: Counts,
    /// How many derivations of each example the counts hold.
    derivations: f32,
    hyperparameters: Hyperparameters,
}

impl Learner {
    pub fn new(data: &Data, options: &Options) -> (Self, Vec<Case>) {
        let (factored, kinds) = (options.lexicon == LexiconKind::Factored, data.kinds());
        let entry = |sign: &Sign, words: &[Symbol]| match factored {
            true => Factoring::new(sign, &kinds, None).entry(words),
            false => Factoring::whole(sign).entry(words),
        };
        let names = data
            .names
            .iter()
            .map(|it| entry(&Sign { category: it.category.clone(), meaning: it.meaning.clone() }, &it.words));
        let names: Vec<_> = names.collect();
        let all = data.meanings.iter().chain(data.names.iter().map(|name| &name.meaning));
        let semantics = Semantics::new(&data.ontology, all.flat_map(Expr::constants), factored);
        let mut uses = BTreeMap::<_, usize>::new();
        data.sentences.iter().flatten().for_each(|word| *uses.entry(word.clone()).or_default() += 1);
        let case = |(words, meaning): (&Vec<Symbol>, &Expr)| {
            let item = Sign { category: data.notation.category(meaning), meaning: meaning.clone() };
            let (step, span) = (Some(entry(&item, words)), Span { start: 0, end: words.len() });
            let seed = Tree { item, step, span, children: Vec::new() };
            Case {
                words: words.clone(),
                features: words.iter().map(|word| Feature::named(word)).collect(),
                goal: Goal::new(&semantics, meaning.clone()),
                analysis: seed.clone(),
                counts: Counts::default(),
                seed,
                rare: words.iter().map(|word| uses[word] <= RARE).collect(),
            }
        };
        let mut cases: Vec<_> = data.sentences.iter().zip(&data.meanings).map(case).collect();
        let alignment = Alignment::new(cases.iter().map(|case| (&case.words[..], &case.goal.meaning)), &data.names);
        let listed = names.iter().map(|entry| entry.lexeme.feature()).collect();
        let evidence = Evidence::new(alignment, listed, &kinds, data.meanings.iter(), factored);
        let roots: BTreeSet<_> = cases.iter().map(|case| case.seed.item.category.clone()).collect();
        let settings = Settings {
            lexicon: options.lexicon,
            beam: options.beam(),
            min_probability: if factored { MIN_PROBABILITY } else { 0.0 },
            guess_names: factored && names.is_empty(),
            roots: roots.into_iter().collect(),
            notation: data.notation.clone(),
            ontology: data.ontology.clone(),
        };
        let (lexicon, weights, vocabulary) =
            (Lexicon::default(), initial_weights(factored), uses.into_keys().collect());
        let mut learner = Self {
            model: Model { settings, semantics, lexicon, weights, vocabulary, tokenizer: words },
            kinds,
            evidence,
            expansions: FxHashSet::default(),
            links: BTreeMap::new(),
            names,
            counts: Counts::default(),
            derivations: 1.0,
            hyperparameters: Hyperparameters::MIDDLE,
        };
        learner.restart(&mut cases, Hyperparameters::MIDDLE);
        (learner, cases)
    }

    /// The initial weights, less the counts of one example.
    pub fn prior<'a>(&'a self, own: &'a Counts) -> Prior<'a> {
        Prior {
            evidence: &self.evidence,
            all: &self.counts,
            own,
            derivations: self.derivations,
            hyperparameters: self.hyperparameters,
        }
    }

    /// Goes back to one entry for each sentence, and the names.
    pub fn restart(&mut self, cases: &mut [Case], hyperparameters: Hyperparameters) {
        (self.counts, self.hyperparameters) = (Counts::default(), hyperparameters);
        for case in &mut *cases {
            (case.analysis, case.counts) = (case.seed.clone(), tally(&case.features, &case.rare, None));
            self.counts.add_scaled(&case.counts, 1.0);
        }
        // As templates, whole sentences would only crowd the chart.
        let seeds = if self.model.is_factored() { &[] } else { &*cases };
        self.rebuild_lexicon(seeds.iter().map(|case| &case.seed));
    }

    /// Makes `analysis` the example's derivation, and adds its entries to the lexicon.
    pub fn adopt(&mut self, case: &mut Case, analysis: Analysis) {
        self.counts.add_scaled(&case.counts, -1.0);
        (case.counts, case.analysis) = (tally(&case.features, &case.rare, Some(&analysis)), analysis);
        self.counts.add_scaled(&case.counts, 1.0);
        entries(&case.analysis).for_each(|(_, entry)| add(&mut self.model.lexicon, entry));
    }

    /// Keeps only the names, the entries of `analyses`, and the lexemes that those suggest.
    pub fn rebuild_lexicon<'a>(&mut self, analyses: impl Iterator<Item = &'a Analysis>) {
        let (mut lexicon, used) = (Lexicon::default(), analyses.flat_map(entries).map(|it| it.1).collect::<Vec<_>>());
        self.names.iter().chain(used.iter().copied()).for_each(|entry| add(&mut lexicon, entry));
        self.expansions.clear();
        if self.model.is_factored() {
            for lexeme in expansions(&self.evidence.alignment, &self.model.vocabulary, &used) {
                self.expansions.insert(lexeme.feature());
                lexicon.add_lexeme(&lexeme);
            }
        }
        self.model.lexicon = lexicon;
    }

    /// Takes the lexicon and the counts from several runs, each of which has a derivation for every example.
    pub fn pool(&mut self, cases: &mut [Case], runs: &[Vec<Analysis>]) {
        (self.counts, self.derivations, self.hyperparameters) =
            (Counts::default(), runs.len() as f32, Hyperparameters::MIDDLE);
        self.rebuild_lexicon(runs.iter().flatten());
        for (number, case) in cases.iter_mut().enumerate() {
            case.counts = Counts::default();
            for analysis in runs.iter().map(|run| &run[number]) {
                case.counts.add_scaled(&tally(&case.features, &case.rare, Some(analysis)), 1.0);
                let guesses = entries(analysis).filter_map(|(span, entry)| guess(span, &entry.lexeme, &case.rare));
                guesses.for_each(|lexeme| _ = self.model.lexicon.add_lexeme(&lexeme));
            }
            self.model.semantics.sentence_features(&case.goal.meaning, |feature, link| {
                case.counts.set(feature, self.derivations);
                self.links.insert(feature, link);
            });
            self.counts.add_scaled(&case.counts, 1.0);
        }
        let associations = associations(self.prior(&Counts::default()));
        self.model.weights.add_scaled(&associations, 1.0);
    }

    /// Sums what the counts say into the weights, so that the model needs no counts.
    pub fn finish(self) -> Model {
        let (none, model) = (Counts::default(), &self.model);
        let (prior, mut lexicon, mut weights) = (self.prior(&none), model.lexicon.clone(), model.weights.clone());
        let mut add = |target, feature, value: f32| weights.add(target, value * model.weights.get(feature));
        for lexeme in model.lexicon.lexemes() {
            prior.lexeme_features(lexeme, |feature, value| add(lexeme.feature(), feature, value));
            for template in templates(&model.lexicon, lexeme) {
                prior.pair_features(lexeme, template, |feature, value| {
                    add(lexeme.feature_with(template), feature, value)
                });
            }
        }
        for template in model.lexicon.templates() {
            prior.template_features(template, |feature, value| add(template.feature(), feature, value));
        }
        for word in model.vocabulary.iter().filter(|_| model.is_factored()) {
            let (word, lexeme) = (Feature::named(word), vacuous(word));
            prior.vacuous_features(word, |feature, value| add(lexeme.feature(), feature, value));
            if prior.count(lexeme.feature()) > 0.0 {
                lexicon.add_lexeme(&lexeme);
            }
        }
        for (&feature, &link) in &self.links {
            if let Some(&kind) = Link::NOVELTIES.get(link as usize) {
                add(feature, kind, novelty(prior.count(feature)) - novelty(0.0));
            }
        }
        Model::new(self.model.settings, lexicon, weights, self.model.vocabulary)
    }
}

fn add(lexicon: &mut Lexicon, entry: &Entry) {
    lexicon.add_lexeme(&entry.lexeme);
    lexicon.add_template(&entry.template);
}
