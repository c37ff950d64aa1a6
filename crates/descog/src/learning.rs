//! From examples to a parser: align, split, and estimate.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::corpus::Example;
use crate::names::Names;
use crate::notation::Notation;
use crate::parser::{Lexicon, Model, Parser};
use crate::partial::{Composition, Template, TemplateId};
use crate::sentence::{Input, Sentence};
use crate::{alignment, loglinear, paper};

/// How compositions are scored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scoring {
    /// Log-linear models over templates, categories, dependencies and word vectors.
    #[default]
    LogLinear,
    /// The paper's relative frequencies, with Good-Turing smoothing and back-off.
    Paper,
    /// The paper's baseline: its lexicon and search, with random probabilities.
    Random,
}

/// The settings of [`Parser::learn`]. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The probability model.
    pub scoring: Scoring,
    /// Whether alignment uses the words that a corpus ties its nodes to, as the paper's DeSCoG+ does.
    pub anchors: bool,
    /// Whether the wrapping constraint applies. It never does to queries.
    pub wrapping_constraint: bool,
    /// The passes of the log-linear models over the examples.
    pub epochs: usize,
    /// The seed of the order of the examples, and of the baseline.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { scoring: Scoring::default(), anchors: true, wrapping_constraint: true, epochs: 10, seed: 1 }
    }
}

/// What [`Parser::learn`] tells its caller as it goes, from any thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Alignment begins.
    Aligning {
        /// The examples that are left out, having no token or more than [`MAX_TOKENS`](crate::MAX_TOKENS).
        skipped: usize,
        /// The steps to come.
        steps: usize,
    },
    /// The graphs are split, and estimation begins.
    Estimating {
        /// The size of the lexicon.
        templates: usize,
        /// The steps to come.
        steps: usize,
    },
    /// A step is done.
    Step,
}

/// A sentence with its gold graph, split.
pub(crate) struct Lesson<'a> {
    pub sentence: Sentence<'a>,
    pub composition: Composition,
    /// Of each word.
    pub templates: Vec<TemplateId>,
}

impl Parser {
    /// Learns from examples, each with the analysis of its text.
    ///
    /// The work runs in the current rayon pool, and its result does not depend on the number of threads.
    pub fn learn(
        examples: &[(Input, Example)],
        notation: Notation,
        names: Names,
        mut settings: Settings,
        observe: &(dyn Fn(Event) + Sync),
    ) -> Parser {
        settings.wrapping_constraint &= notation != Notation::Prolog;
        let workable = examples.iter().filter(|(input, _)| input.is_workable());
        let pairs: Vec<_> = workable.map(|(input, example)| (Sentence::new(input, notation), example)).collect();
        observe(Event::Aligning { skipped: examples.len() - pairs.len(), steps: alignment::ROUNDS });
        let alignments = alignment::align(&pairs, settings.anchors, || observe(Event::Step));
        let splits = alignment::split_all(&pairs, alignments, notation);

        let outside_trees = examples.iter().any(|(input, _)| input.outside_tree);
        let mut lexicon = Lexicon { notation, outside_trees, templates: vec![Template::default()], names };
        let mut numbers = FxHashMap::from_iter([(Template::default(), TemplateId::EMPTY)]);
        let mut number = |template: Template| {
            *numbers.entry(template).or_insert_with_key(|template| {
                lexicon.templates.push(template.clone());
                TemplateId(lexicon.templates.len() as u32 - 1)
            })
        };
        let lesson = |((sentence, _), split): (_, alignment::Split)| Lesson {
            sentence,
            composition: split.composition,
            templates: split.templates.into_iter().map(&mut number).collect(),
        };
        let lessons: Vec<Lesson> = pairs.into_iter().zip(splits).map(lesson).collect();

        let (resources, templates) = (lexicon.resources(&settings), lexicon.templates.len());
        let model = match settings.scoring {
            Scoring::Paper | Scoring::Random => {
                observe(Event::Estimating { templates, steps: 0 });
                let model = paper::Model::train(&lessons, resources);
                Model::Paper(Box::new(if settings.scoring == Scoring::Random {
                    model.randomised(settings.seed)
                } else {
                    model
                }))
            }
            Scoring::LogLinear => {
                observe(Event::Estimating { templates, steps: loglinear::steps(&settings) });

                Model::LogLinear(Box::new(loglinear::Model::train(&lessons, resources, &settings, &|| {
                    observe(Event::Step)
                })))
            }
        };
        Parser { settings, lexicon, model }
    }
}
