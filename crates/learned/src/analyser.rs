//! The English parser as the AMR and DRS learners use it.

use starling_formats::{Needs, Record, ScoredTag};
use starling_induction::Analysed;
use starling_input::Sentence;
use starling_pipeline::{Device, Error, Options, ParsedSentence, Pipeline};

/// Gives sentences their derivations, supertags and word vectors, by the `accurate` model.
pub struct Analyser(Pipeline);

impl Analyser {
    /// An analyser on this many threads; by default, one for each core.
    pub fn new(threads: Option<usize>) -> Result<Self, Error> {
        // A learned model has seen the CPU path's vectors, which differ slightly from a GPU's.
        let mut options = Options::default();
        (options.threads, options.device, options.embeddings) = (threads, Device::Cpu, true);
        options.annotator.needs = Needs::default();
        options.annotator.needs.tags = true;
        Pipeline::with_options(options).map(Analyser)
    }

    /// One analysis for each sentence, in order.
    pub fn analyse(&self, sentences: Vec<Sentence>) -> Result<Vec<Analysed>, Error> {
        let mut all = Vec::with_capacity(sentences.len());
        let render = |chunk: Vec<ParsedSentence>| chunk.into_iter().map(analysed).collect::<Vec<_>>();
        self.0.parse_stream(sentences.into_iter().map(Ok), render, |chunk| {
            all.extend(chunk);
            Ok::<_, Error>(())
        })?;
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
