//! A learned parser, and its model folder.

use serde::{Deserialize, Serialize};
use starling_folder::{Draft, Error, Folder, Format};
use starling_induction::{Analysed, Weights};

use crate::guide::{Guide, Inventory, Tables};
use crate::lexicon::Lexicon;
use crate::lists::WordLists;
use crate::parser::{ParseOptions, ScoredGraph, Search};
use crate::syntax::Sentence;

const LEXICON: &str = "lexicon.json";
const LISTS: &str = "lists.json";
const INVENTORY: &str = "guide.json";
const NETWORKS: &str = "guide.bin";
const WEIGHTS: &str = "weights.tsv";

#[derive(Serialize, Deserialize)]
struct Settings {
    networks: usize,
    factor_graph: bool,
}

/// A parser from English to AMR, as [`learn`](crate::learn()) makes it. Threads may share one.
pub struct Parser {
    pub(crate) lexicon: Lexicon,
    pub(crate) lists: WordLists,
    pub(crate) inventory: Inventory,
    pub(crate) networks: Vec<Tables>,
    pub(crate) weights: Weights,
    pub(crate) has_factor_graph: bool,
    pub(crate) analyser: Option<String>,
}

impl Parser {
    /// The kind and version of its model folder.
    pub const FORMAT: Format = Format { kind: "amr", version: 1 };

    /// The files that [`save`](Self::save) writes.
    pub const FILES: &[&str] = &[LEXICON, LISTS, INVENTORY, NETWORKS, WEIGHTS];

    /// The readings of a sentence whose words are those of [`tokenize`](crate::align::tokenize), best first.
    ///
    /// There is always one, and its graph is connected: a sentence with no meaning at all gets `amr-empty`.
    pub fn parse(&self, sentence: &Analysed, options: &ParseOptions) -> Vec<ScoredGraph> {
        let Parser { lexicon, lists, inventory, networks, weights, has_factor_graph, .. } = self;
        let guide = Guide { inventory, networks, lexicon, lists };
        Search { guide, weights, has_factor_graph: *has_factor_graph }.parse(&Sentence::new(sentence), options)
    }

    /// Writes the model into a draft of [`Parser::FORMAT`], and puts that in place.
    pub fn save(&self, mut draft: Draft) -> Result<(), Error> {
        draft.write_json(LEXICON, &self.lexicon)?;
        draft.write_json(LISTS, &self.lists)?;
        draft.write_json(INVENTORY, &self.inventory)?;
        let mut bytes = Vec::new();
        self.networks.iter().for_each(|network| network.write(&mut bytes));
        draft.write(NETWORKS, |file| file.write_all(&bytes))?;
        draft.write(WEIGHTS, |file| file.write_all(self.weights.write().as_bytes()))?;
        draft.set_analyser(self.analyser.clone());
        draft.commit(&Settings { networks: self.networks.len(), factor_graph: self.has_factor_graph })
    }

    /// Reads what [`save`](Self::save) wrote.
    pub fn open(folder: &Folder) -> Result<Self, Error> {
        folder.require(Self::FORMAT)?;
        let settings: Settings = folder.settings()?;
        let inventory: Inventory = folder.json(INVENTORY)?;
        let (shape, bytes) = (inventory.shape(), folder.bytes(NETWORKS)?);
        let size = shape.stored_bytes().filter(|size| size.checked_mul(settings.networks.max(1)) == Some(bytes.len()));
        let networks = size.and_then(|size| bytes.chunks(size).map(|bytes| Tables::read(shape, bytes)).collect());
        let networks =
            networks.ok_or_else(|| folder.error(NETWORKS, format!("it is damaged, or does not fit {INVENTORY}")))?;
        let weights =
            Weights::read(&folder.text(WEIGHTS)?).map_err(|error| folder.error(WEIGHTS, error.cause).at(error.line))?;
        let (lexicon, lists) = (folder.json(LEXICON)?, folder.json(LISTS)?);
        let analyser = folder.analyser().map(str::to_owned);
        Ok(Parser { lexicon, lists, inventory, networks, weights, has_factor_graph: settings.factor_graph, analyser })
    }
}
