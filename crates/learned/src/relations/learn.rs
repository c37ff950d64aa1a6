//! From corpora to the folders of their models, which are saved whole or not at all, and never over an input.

use std::path::Path;

use starling_folder::{Draft, read_text};
use starling_input::Source;
use starling_pipeline::Error;
use starling_relations::alignment::{self, Aligner, Bilingual};
use starling_relations::entailment::Cues;
use starling_relations::paths::{Extractor, Names, Side};
use starling_relations::{Learner, Model, Passage, Settings};

use super::files::{CorpusFiles, trees};
use super::reader::Reader;
use crate::{Progress, paths};

impl CorpusFiles {
    /// Learns types and clusters into the folder `output`. Also gives the numbers of sentences and of facts.
    pub fn learn(
        &self,
        settings: &Settings,
        output: impl AsRef<Path>,
        progress: &dyn Progress,
    ) -> Result<(Model, (usize, usize)), Error> {
        let mut draft = Draft::create(output, Model::FORMAT)?;
        draft.reserve(Model::FILES, paths(&self.sources))?;
        let (mut learner, mut cues) = (Learner::new(settings.clone())?, Cues::default());
        progress.start("sentences read", 0);
        self.read(|text, record, extraction| {
            progress.advance(1);
            cues.observe(text, &record.parse.tokens, &extraction);
            let document = record.provenance.map_or(record.id.into(), |provenance| provenance.document);
            Ok(learner.add(&Passage { text: record.text, document, facts: extraction.facts })?)
        })?;
        let seen = learner.seen();
        progress.start("sentences read and being clustered", 0);
        progress.advance(seen.0);
        let model = learner.finish(&mut draft)?;
        cues.write(&mut draft)?;
        draft.commit(settings)?;
        Ok((model, seen))
    }

    /// Aligns the clusters of this raw text with those of a `foreign` corpus, of trees or of text, into `output`.
    /// `names` is the file of each entity's two names. Also gives what [`Aligner::seen`] says of each side.
    pub fn align(
        &self,
        foreign: &[Source],
        language: &str,
        names: &Path,
        settings: &alignment::Settings,
        output: impl AsRef<Path>,
    ) -> Result<(Bilingual, [[usize; 2]; 2]), Error> {
        let extractor = Extractor::new(Names::from_text(&read_text(names)?, names)?, language);
        let mut draft = Draft::create(output, Bilingual::FORMAT)?;
        draft.reserve(Bilingual::FILES, paths(&self.sources).chain(paths(foreign)).chain([names]))?;
        let mut aligner = Aligner::new(settings.clone())?;
        for source in foreign {
            if source.extension() == "conllu" {
                for tree in trees(source)? {
                    let (text, words) = tree?;
                    aligner.add(Side::Foreign, &text, extractor.by_tree(&text, &words));
                }
            } else {
                self.read_batches(source, |texts| {
                    texts.iter().for_each(|text| aligner.add(Side::Foreign, text, extractor.by_words(text)));
                    Ok(())
                })?;
            }
        }
        let reader = Reader::new(self.parser.clone())?;
        for source in &self.sources {
            self.read_batches(source, |texts| {
                let statements = texts.iter().zip(extractor.by_parser(texts, &reader)?);
                statements.for_each(|(text, statements)| aligner.add(Side::English, text, statements));
                Ok(())
            })?;
        }
        let seen = Side::BOTH.map(|side| aligner.seen(side));
        let model = aligner.finish(extractor)?;
        model.save(draft, settings)?;
        Ok((model, seen))
    }
}
