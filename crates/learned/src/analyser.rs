//! The English parser as the AMR and DRS learners use it.

use starling_folder::Folder;
use starling_formats::{Needs, Record, ScoredTag};
use starling_induction::Analysed;
use starling_input::Sentence;
use starling_models::Fingerprint;
use starling_pipeline::{Device, Error, ModelSource, Options, ParsedSentence, Pipeline};

/// Gives sentences their derivations, supertags and word vectors, by the `accurate` model.
pub struct Analyser {
    pipeline: Pipeline,
    fingerprint: Fingerprint,
}

impl Analyser {
    /// The analyser to learn a new model with, on this many threads; by default, one for each core.
    pub fn new(threads: Option<usize>) -> Result<Self, Error> {
        Self::load(ModelSource::Accurate, threads)
    }

    /// The analyser that a stored model learned from. A model that records none learned from that of Starling 0.1.0.
    pub fn for_model(folder: &Folder, threads: Option<usize>) -> Result<Self, Error> {
        let needed = folder.analyser().map_or_else(|| Fingerprint::FIRST_ACCURATE.to_string(), str::to_owned);
        // A release that retrains `accurate` must add the old weights here.
        let available = ModelSource::Accurate.fingerprint()?;
        if needed != available.to_string() {
            let cause = format_args!(
                "this model learned from the word vectors of the supertagger {needed:.12}, and this Starling has only \
                 {available:.12}; learn it again, or use the version of Starling that learned it"
            );
            return Err(starling_folder::Error::new(folder.path(), cause).into());
        }
        Self::load(ModelSource::Accurate, threads)
    }

    fn load(model: ModelSource, threads: Option<usize>) -> Result<Self, Error> {
        let fingerprint = model.fingerprint()?;
        // A learned model has seen the CPU path's vectors, which differ slightly from a GPU's.
        let mut options = Options::default();
        (options.threads, options.device, options.embeddings) = (threads, Device::Cpu, true);
        options.model = model;
        options.annotator.needs = Needs::default();
        options.annotator.needs.tags = true;
        Ok(Analyser { pipeline: Pipeline::with_options(options)?, fingerprint })
    }

    /// One analysis for each sentence, in order.
    pub fn analyse(&self, sentences: Vec<Sentence>) -> Result<Vec<Analysed>, Error> {
        let mut all: Vec<Analysed> = Vec::with_capacity(sentences.len());
        let render = |chunk: Vec<ParsedSentence>| chunk.into_iter().map(analysed).collect::<Vec<_>>();
        self.pipeline.parse_stream(sentences.into_iter().map(Ok), render, |chunk| {
            all.extend(chunk);
            Ok::<_, Error>(())
        })?;
        all.iter_mut().for_each(|analysed| analysed.analyser = Some(self.fingerprint.to_string()));
        Ok(all)
    }
}

fn analysed(mut sentence: ParsedSentence) -> Analysed {
    let Record { text, parse, tags, .. } = sentence.readings.swap_remove(0);
    let mut analysed = Analysed::new(text, parse);
    let pair = |tag: ScoredTag| (tag.category, tag.probability);
    analysed.tags = tags.into_iter().map(|tags| tags.into_iter().map(pair).collect()).collect();
    analysed.embeddings = sentence.embeddings;
    analysed
}
