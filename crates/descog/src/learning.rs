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
    /// The seed of the order of the examples.
    pub seed: u64,
    /// Whether the examples' trees came from another parser, as those of later sentences then must.
    pub outside_trees: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            scoring: Scoring::default(),
            anchors: true,
            wrapping_constraint: true,
            epochs: 10,
            seed: 1,
            outside_trees: false,
        }
    }
}

/// What [`Parser::learn`] tells its caller as it goes, from any thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Alignment begins, and has this many steps.
    Aligning(usize),
    /// The graphs are split into so many distinct templates. Estimation begins, and has this many steps.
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
        let pairs = examples.iter().map(|(input, example)| (Sentence::new(input, notation), example));
        let pairs: Vec<_> = pairs.filter(|(sentence, _)| !sentence.words.is_empty()).collect();
        observe(Event::Aligning(alignment::ROUNDS));
        let alignments = alignment::align(&pairs, settings.anchors, || observe(Event::Step));
        let splits = alignment::split_all(&pairs, alignments, notation);

        let mut lexicon = Lexicon { notation, templates: vec![Template::default()], names };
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
        if let Ok(path) = std::env::var("DUMP") {
            let text: String = lessons
                .iter()
                .map(|l| format!("{}\n{}\n", l.sentence.analysed.text, l.composition.describe(&l.sentence)))
                .collect();
            std::fs::write(path, text).unwrap();
        }

        let (resources, templates) = (lexicon.resources(&settings), lexicon.templates.len());
        let model = match settings.scoring {
            Scoring::Paper => {
                observe(Event::Estimating { templates, steps: 0 });
                Model::Paper(Box::new(paper::Model::train(&lessons, resources)))
            }
            Scoring::LogLinear => {
                observe(Event::Estimating { templates, steps: loglinear::steps(&settings) });
                let lessons: Vec<_> = lessons.iter().collect();
                Model::LogLinear(Box::new(loglinear::Model::train(&lessons, resources, &settings, &|| {
                    observe(Event::Step)
                })))
            }
        };
        Parser { settings, lexicon, model }
    }
}
