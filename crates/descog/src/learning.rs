//! From examples to a parser: align, split, and estimate.

use rustc_hash::FxHashMap;

use crate::corpus::Example;
use crate::lexicon::{Lexicon, SplitExample};
use crate::names::Names;
use crate::notation::Notation;
use crate::parser::{Model, Parser};
use crate::partial::{Template, TemplateId};
use crate::sentence::{Input, Sentence};
use crate::settings::{Scoring, Settings};
use crate::{alignment, loglinear, paper};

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
        settings.wrapping_constraint &= notation == Notation::Clauses;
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
        let split_example = |((sentence, _), split): (_, alignment::Split)| SplitExample {
            sentence,
            composition: split.composition,
            templates: split.templates.into_iter().map(&mut number).collect(),
        };
        let split_examples: Vec<SplitExample> = pairs.into_iter().zip(splits).map(split_example).collect();

        let (resources, templates) = (lexicon.resources(&settings), lexicon.templates.len());
        let model = match settings.scoring {
            Scoring::Paper | Scoring::Random => {
                observe(Event::Estimating { templates, steps: 0 });
                let model = paper::Model::train(&split_examples, resources);
                Model::Paper(Box::new(if settings.scoring == Scoring::Random {
                    model.randomised(settings.seed)
                } else {
                    model
                }))
            }
            Scoring::LogLinear => {
                observe(Event::Estimating { templates, steps: loglinear::steps(&settings) });

                Model::LogLinear(Box::new(loglinear::Model::train(&split_examples, resources, &settings, &|| {
                    observe(Event::Step)
                })))
            }
        };
        let analyser = examples.first().and_then(|(input, _)| input.analysed.analyser.clone());
        Parser { settings, lexicon, model, analyser }
    }
}
