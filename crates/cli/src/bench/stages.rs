//! The stages of the pipeline, each timed alone on what the one before it gives.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde::Serialize;
use starling_formats::{Format, Record, Writer};
use starling_grammar::{Inventory, Lattice};
use starling_input::Sentence;
use starling_pipeline::{Device, ModelSource, Options, ParsedSentence, Pipeline};
use starling_search::Searcher;
use starling_tagger::Request;

use super::timing::{Timer, time};

/// Sentences that a thread takes at a time.
const CHUNK: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    /// Splitting sentences into tokens
    Tokens,
    /// Words to pruned lattices and labels
    Tagger,
    /// Lattices to derivations
    Search,
    /// Derivations to dependencies and formulas
    Meaning,
    /// Writing JSON
    Json,
    /// All of those, as `parse --format json` does them
    Whole,
    /// Fine-tuning the model
    Training,
}

/// A model, started on a device.
pub struct Workload {
    options: Options,
    pipeline: Pipeline,
    timer: Timer,
    start_up: Duration,
}

/// What was measured of a [`Workload`].
pub struct Measured {
    pub model: String,
    pub device: Device,
    pub backend: String,
    pub summary: Option<String>,
    pub start_up: Duration,
    pub sentences: usize,
    pub words: usize,
    /// The time that each stage takes over those sentences.
    pub times: Vec<(Stage, Duration)>,
}

impl Workload {
    pub fn start(model: &ModelSource, device: Device, timer: Timer, batch_tokens: Option<usize>) -> Result<Self> {
        let mut options = Options::default();
        options.model = model.clone();
        options.device = device;
        options.threads = Some(timer.threads);
        options.batch_tokens = batch_tokens;
        let start = Instant::now();
        let pipeline = Pipeline::with_options(options.clone())?;
        Ok(Self { options, pipeline, timer, start_up: start.elapsed() })
    }

    /// How many of the sentences go through the whole pipeline in about half of a stage's time.
    pub fn affordable(&self, sentences: &[Sentence]) -> Result<usize> {
        let mut count = sentences.len().min(8);
        loop {
            // The first pass may have to compile GPU kernels.
            self.whole(&sentences[..count])?;
            if count == sentences.len() || time(|| self.whole(&sentences[..count]))? * 3 >= self.timer.budget {
                return Ok(count);
            }
            count = sentences.len().min(count * 2);
        }
    }

    fn parse<T: Send>(
        &self,
        sentences: &[Sentence],
        render: impl Fn(Vec<ParsedSentence>) -> T + Sync,
        mut sink: impl FnMut(T),
    ) -> Result<()> {
        let owned = Vec::from(sentences);
        self.pipeline.parse_stream(owned.into_iter().map(Ok), render, |rendered| {
            sink(rendered);
            Ok(())
        })
    }

    fn whole(&self, sentences: &[Sentence]) -> Result<()> {
        let writer = Writer::new(Format::Json, Default::default());
        let render = |chunk: Vec<ParsedSentence>| {
            let mut text = Vec::new();
            chunk.iter().for_each(|sentence| writer.write(&sentence.readings, &mut text));
            text
        };
        self.parse(sentences, render, |text| drop(black_box(text)))
    }

    /// Times the `wanted` stages, leaving out sentences over the length limit. Stages that never leave the CPU are
    /// timed only there.
    pub fn measure(&self, sentences: &[Sentence], wanted: impl Fn(Stage) -> bool) -> Result<Measured> {
        let mut records: Vec<Record> = Vec::new();
        self.parse(sentences, |chunk| chunk, |chunk| records.extend(chunk.into_iter().flat_map(|s| s.readings)))?;
        let fits = |record: &Record| (1..=self.options.max_length).contains(&record.parse.tokens.len());
        let (sentences, records): (Vec<Sentence>, Vec<Record>) =
            sentences.iter().cloned().zip(records).filter(|(_, record)| fits(record)).unzip();
        ensure!(!records.is_empty(), "the input holds no sentence of 1 to {} tokens", self.options.max_length);
        let words: Vec<Vec<&str>> =
            records.iter().map(|record| record.parse.tokens.iter().map(|token| &*token.word).collect()).collect();

        let on_cpu = self.options.device == Device::Cpu;
        let mut times = Vec::new();
        for &stage in <Stage as clap::ValueEnum>::value_variants().iter().filter(|&&stage| wanted(stage)) {
            let time = match stage {
                // Its tagger and its search take turns, so they cannot be timed apart.
                Stage::Tagger | Stage::Search if self.options.model == ModelSource::Balanced => continue,
                Stage::Tokens if on_cpu => self.each(&records, |record| starling_text::tokenize(&record.text).len()),
                Stage::Tagger => {
                    self.tag(&words, if on_cpu { CHUNK } else { words.len().div_ceil(self.timer.threads) })
                }
                Stage::Search if on_cpu => self.search(&words),
                Stage::Meaning if on_cpu => self.annotate(&records),
                Stage::Json if on_cpu => self.write(&records),
                Stage::Whole => self.timer.median(|| self.whole(&sentences)),
                #[cfg(feature = "train")]
                Stage::Training => {
                    super::training::time(self.pipeline.model(), self.options.device, self.timer, &records)
                }
                _ => continue,
            };
            times.push((stage, time?));
        }
        Ok(Measured {
            model: self.options.model.to_string(),
            device: self.options.device,
            backend: self.pipeline.tagger().backend().name(),
            summary: self.pipeline.tagger().backend().summary(),
            start_up: self.start_up,
            sentences: words.len(),
            words: words.iter().map(Vec::len).sum(),
            times,
        })
    }

    fn each<T>(&self, records: &[Record], work: impl Fn(&Record) -> T + Sync) -> Result<Duration> {
        let chunk = |(): &mut (), chunk: &[Record]| {
            chunk.iter().for_each(|record| drop(black_box(work(record))));
            Ok(())
        };
        self.timer.shared(records, CHUNK, || (), chunk)
    }

    fn tag(&self, words: &[Vec<&str>], chunk: usize) -> Result<Duration> {
        let request = Request::new(self.options.tag_beam);
        let tag = |(): &mut (), chunk: &[Vec<&str>]| {
            black_box(self.pipeline.tagger().tag(chunk, &request)?);
            Ok(())
        };
        self.timer.shared(words, chunk, || (), tag)
    }

    fn search(&self, words: &[Vec<&str>]) -> Result<Duration> {
        let config = self.pipeline.model().config();
        let inventory: Inventory = config.categories.iter().cloned().collect();
        let tagged = self.pipeline.tagger().tag(words, &Request::new(self.options.tag_beam))?;
        let lattices: Vec<Lattice> = tagged.into_iter().map(|tagged| tagged.lattice).collect();
        let searcher = || Searcher::new(config.grammar.clone(), inventory.clone(), self.options.search.clone());
        self.timer.shared(&lattices, CHUNK, searcher, |searcher, chunk| {
            chunk.iter().for_each(|lattice| drop(black_box(searcher.search(lattice))));
            Ok(())
        })
    }

    fn annotate(&self, records: &[Record]) -> Result<Duration> {
        // The locks are never contended; they spare each pass a copy of the derivations.
        let records: Vec<_> = records.iter().cloned().map(std::sync::Mutex::new).collect();
        self.timer.shared(
            &records,
            CHUNK,
            || (),
            |(), chunk| {
                chunk
                    .iter()
                    .flat_map(|record| record.lock())
                    .for_each(|mut record| self.options.annotator.annotate(&mut record));
                Ok(())
            },
        )
    }

    fn write(&self, records: &[Record]) -> Result<Duration> {
        let writer = Writer::new(Format::Json, Default::default());
        self.timer.shared(records, CHUNK, Vec::new, |text, chunk| {
            text.clear();
            chunk.chunks(1).for_each(|readings| writer.write(readings, text));
            Ok(())
        })
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} on {}", self.options.model, self.pipeline.tagger().backend().name())
    }
}
