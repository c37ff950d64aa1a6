//! Learning a model from a stream of sentences.

use std::fs::File;
use std::io::{self, BufWriter, Seek};

use starling_folder::Draft;
use starling_logic::Symbol;

use crate::clustering::{self, Statement};
use crate::model::CORPUS;
use crate::numbering::Numbering;
use crate::types::{Filler, Types};
use crate::{Error, Kind, Model, Passage, Predicate, Settings, corpus};

/// Counts the facts of a corpus, whichever extractor found them, and then types and clusters their predicates.
///
/// Memory grows with the number of different facts. The sentences wait in a temporary file.
pub struct Learner {
    settings: Settings,
    sentences: usize,
    spool: BufWriter<File>,
    predicates: Numbering<Predicate>,
    entities: Numbering<Symbol>,
    facts: Numbering<(u32, [(u32, Kind); 2])>,
    counts: Vec<u32>,
}

impl Learner {
    /// With fewer sentences than this, clusters are too few to be of much use.
    pub const ENOUGH_SENTENCES: usize = 1000;

    /// A learner that has seen nothing.
    pub fn new(settings: Settings) -> Result<Self, Error> {
        settings.check()?;
        Ok(Learner {
            settings,
            sentences: 0,
            spool: BufWriter::new(tempfile::tempfile().map_err(Error::Spool)?),
            predicates: Numbering::default(),
            entities: Numbering::default(),
            facts: Numbering::default(),
            counts: Vec::new(),
        })
    }

    /// Takes in a sentence. Only its [stated](crate::Fact::is_stated) facts count.
    pub fn add(&mut self, passage: &Passage) -> Result<(), Error> {
        self.sentences += 1;
        for fact in passage.facts.iter().filter(|fact| fact.is_stated()) {
            let arguments = fact.arguments.each_ref().map(|one| (self.entities.number(one.key.clone()), one.kind));
            let number = self.facts.number((self.predicates.number(fact.predicate.clone()), arguments));
            self.counts.resize(self.facts.items().len(), 0);
            self.counts[number as usize] += 1;
        }
        corpus::write(passage, &mut self.spool).map_err(Error::Spool)
    }

    /// How many sentences, and how many facts, it has taken in.
    pub fn seen(&self) -> (usize, usize) {
        (self.sentences, self.counts.iter().map(|count| *count as usize).sum())
    }

    /// Learns the model, and writes it with its corpus into `draft`, which the caller commits with the settings.
    pub fn finish(self, draft: &mut Draft) -> Result<Model, Error> {
        if self.counts.is_empty() {
            return Err(if self.sentences == 0 {
                Error::EmptyCorpus
            } else {
                Error::NoFacts { sentences: self.sentences }
            });
        }
        let (predicates, entities) = (self.predicates.items(), self.entities.items());
        let slots: Vec<[String; 2]> =
            predicates.iter().map(|predicate| [0, 1].map(|side| predicate.slot(side))).collect();
        let fillers = |&(predicate, arguments): &(u32, [(u32, Kind); 2])| {
            [0, 1].map(|side| {
                let (entity, kind) = arguments[side];
                Filler { slot: &slots[predicate as usize][side], key: &entities[entity as usize], kind }
            })
        };
        let types = Types::learn(self.facts.items().iter().flat_map(fillers), &self.settings);

        let is_stopped = |predicate: &Predicate| {
            let whole = predicate.to_string();
            self.settings.stop.iter().any(|stop| *stop == whole || *stop == *predicate.words)
        };
        let stopped: Vec<bool> = predicates.iter().map(is_stopped).collect();
        let is_evidence = |(predicate, arguments): &(u32, [(u32, Kind); 2])| {
            let rigid = arguments.iter().filter(|(_, kind)| kind.is_rigid()).count();
            !stopped[*predicate as usize] && rigid > usize::from(self.settings.names_only)
        };
        let evidence = self.facts.items().iter().zip(&self.counts).filter(|(fact, _)| is_evidence(fact));
        let statements = evidence.flat_map(|(fact, count)| {
            types.signatures(fillers(fact)).into_iter().map(|(types, probability)| Statement {
                predicate: fact.0,
                types,
                entities: fact.1.map(|(entity, _)| entity),
                count: *count as f32 * probability,
            })
        });
        let clusters = clustering::cluster(statements, predicates, entities, &self.settings);

        let model = Model::new(types, clusters);
        model.write(draft)?;
        let mut spool = self.spool.into_inner().map_err(|error| Error::Spool(error.into_error()))?;
        draft.write(CORPUS, |file| spool.rewind().and_then(|()| io::copy(&mut spool, file)).map(drop))?;
        Ok(model)
    }
}
