//! A learned parser, and its folder.

use std::io;

use serde::de::DeserializeOwned;
use starling_folder::{Draft, Error, Folder, Format};

use crate::graph::Graph;
use crate::lexicon::Lexicon;
use crate::loglinear::normalise;
use crate::notation::Notation;
use crate::partial::Template;
use crate::sentence::{Input, Sentence};
use crate::settings::{Scoring, Settings};
use crate::{loglinear, paper};

/// The kind and the version of a parser's folder.
pub const FORMAT: Format = Format { kind: "graphs", version: 1 };
const LEXICON: &str = "lexicon.json";
const PARAMETERS: &str = "parameters.bin";

/// N: how many results of the first stage of the search go on to the second, at the least and at the most.
const WIDTH: usize = 16;
const MAX_WIDTH: usize = 256;
/// A longer sentence takes the square of its length for each result, so it gets one.
const MAX_WORDS_FOR_WIDTH: usize = 150;

/// The penalty, in nats, for a `NEGATION` with nothing in it. Repair removes it, which would turn *every* into *no*.
const EMPTY_NEGATION: f32 = 20.0;

pub(crate) enum Model {
    LogLinear(Box<loglinear::Model>),
    Paper(Box<paper::Model>),
}

/// Gives sentences their semantic graphs. Threads may share one.
pub struct Parser {
    pub(crate) settings: Settings,
    pub(crate) lexicon: Lexicon,
    pub(crate) model: Model,
    pub(crate) analyser: Option<String>,
}

/// One meaning of a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScoredGraph {
    /// The meaning as it was composed. [`Notation::write`] and [`Graph::to_drs`] make it well formed.
    pub graph: Graph,
    /// Its share of the probability of the readings that the search found.
    pub probability: f64,
    /// A line for each word that has a partial graph, showing how it was bound and wrapped.
    pub composition: String,
}

impl Parser {
    /// The files that [`save`](Self::save) writes.
    pub const FILES: &[&str] = &[LEXICON, PARAMETERS];

    /// The notation of the examples that it learned from.
    pub fn notation(&self) -> Notation {
        self.lexicon.notation
    }

    /// Whether it learned from trees given by [`Input::with_tree`], and so needs that parser's trees to parse.
    pub fn needs_trees(&self) -> bool {
        self.lexicon.outside_trees
    }

    /// Up to `most` distinct readings, best first. There are none if no word is given a meaning.
    pub fn parse(&self, input: &Input, most: usize) -> Vec<ScoredGraph> {
        if !input.is_workable() {
            return Vec::new();
        }
        let sentence = Sentence::new(input, self.notation());
        let width = if sentence.words.len() > MAX_WORDS_FOR_WIDTH { 1 } else { most.clamp(WIDTH, MAX_WIDTH) };
        let resources = self.lexicon.resources(&self.settings);
        let mut found = match &self.model {
            Model::LogLinear(model) => model.parse(&sentence, resources, width),
            Model::Paper(model) => model.parse(&sentence, resources, width, most),
        };
        for (composition, score) in &mut found {
            *score -= EMPTY_NEGATION * composition.graph().empty_negations() as f32;
        }
        found.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (compositions, mut scores): (Vec<_>, Vec<f32>) = found.into_iter().unzip();
        normalise(&mut scores);
        let mut readings: Vec<ScoredGraph> = Vec::new();
        for (composition, score) in compositions.iter().zip(scores) {
            let (mut graph, probability) = (composition.graph(), f64::from(score).exp());
            // SBN does not say which box a role is in, so readings that differ only in that are one.
            if self.notation() == Notation::Sbn && !graph.nodes.is_empty() {
                graph = Graph::from(&graph.to_sbn());
            }
            match readings.iter_mut().find(|reading| reading.graph == graph) {
                Some(reading) => reading.probability += probability,
                None => readings.push(ScoredGraph { graph, probability, composition: composition.describe(&sentence) }),
            }
        }
        readings.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        readings.into_iter().take(most).take_while(|reading| !reading.graph.nodes.is_empty()).collect()
    }

    /// Writes the parser into a draft made with [`FORMAT`], and commits it.
    pub fn save(&self, mut draft: Draft) -> Result<(), Error> {
        draft.write_json(LEXICON, &self.lexicon)?;
        let parameters = match &self.model {
            Model::LogLinear(model) => postcard::to_allocvec(model),
            Model::Paper(model) => postcard::to_allocvec(model),
        };
        draft.write(PARAMETERS, |file| file.write_all(&parameters.map_err(io::Error::other)?))?;
        draft.set_analyser(self.analyser.clone());
        draft.commit(&self.settings)
    }

    /// Reads what [`save`](Self::save) wrote.
    pub fn open(folder: &Folder) -> Result<Parser, Error> {
        folder.require(FORMAT)?;
        let settings: Settings = folder.settings()?;
        let lexicon: Lexicon = folder.json(LEXICON)?;
        if lexicon.templates.is_empty() || !lexicon.templates.iter().all(Template::is_sound) {
            return Err(folder.error(LEXICON, "a template is damaged; learn the model again"));
        }
        fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
            postcard::from_bytes(bytes).ok()
        }
        let (bytes, templates) = (folder.bytes(PARAMETERS)?, &lexicon.templates);
        let model = match settings.scoring {
            Scoring::LogLinear => decode::<loglinear::Model>(&bytes)
                .and_then(|model| model.restored(templates))
                .map(Box::new)
                .map(Model::LogLinear),
            Scoring::Paper | Scoring::Random => decode::<paper::Model>(&bytes)
                .and_then(|model| model.restored(templates))
                .map(Box::new)
                .map(Model::Paper),
        };
        let model = model.ok_or_else(|| folder.error(PARAMETERS, "this file is damaged; learn the model again"))?;
        Ok(Parser { settings, lexicon, model, analyser: folder.analyser().map(str::to_owned) })
    }
}
