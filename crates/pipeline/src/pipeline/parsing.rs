//! The second stage: from lattices to records.

use std::sync::PoisonError;

use starling_formats::{Record, ScoredTag};
use starling_grammar::{Analysis, Category, Derivation, Lattice, LogProb, Parse, Root, Tag, Token};
use starling_input::{ResolvedConstraints, Sentence};
use starling_search::{Choice, Reading, Searcher};
use starling_tagger::{Request, Tagger};

use super::balanced::Taggers;
use super::limits;
use super::nbest::{self, Found, Wanted};
use super::tagging::{Judged, Piece, Prepared};
use crate::confidence::{Evidence, estimate};
use crate::{Error, Pipeline};

/// The result for one sentence of a stream.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParsedSentence {
    /// Its readings, best first. There is at least one.
    pub readings: Vec<Record>,
    /// Whether it was marked by [`Sentence::starting_document`].
    pub starts_document: bool,
    /// The word vectors, one after another, if [`Options::embeddings`](crate::Options::embeddings) is set.
    pub embeddings: Vec<f32>,
    /// Whether its best reading is below [`Options::min_confidence`](crate::Options::min_confidence), so that it is
    /// to be counted and not shown.
    pub is_left_out: bool,
}

impl ParsedSentence {
    /// Readings that were made elsewhere.
    pub fn new(readings: Vec<Record>, starts_document: bool) -> Self {
        ParsedSentence { readings, starts_document, embeddings: Vec::new(), is_left_out: false }
    }
}

impl Pipeline {
    pub(super) fn parse_chunk(&self, taggers: Taggers, sentences: Vec<Sentence>) -> Result<Vec<ParsedSentence>, Error> {
        let mut request = Request::new(self.options.tag_beam);
        (request.attachments, request.embeddings) = (self.options.attachments, self.options.embeddings);
        let mut prepared: Vec<_> = sentences.into_iter().map(|sentence| self.prepare(sentence)).collect();
        let most_tokens = if self.options.split_long { limits::MAX_TOKENS } else { self.max_length() };
        for Prepared { sentence, tokens, .. } in &mut prepared {
            sentence.fault = sentence.fault.take().or_else(|| limits::exceeded(tokens, most_tokens));
        }
        self.analyse(taggers, &mut prepared, request)?;
        Ok(prepared.into_iter().map(|sentence| self.records(sentence)).collect())
    }

    pub(super) fn tag_and_search(
        &self,
        tagger: &Tagger,
        mut sentences: Vec<&mut Prepared>,
        request: &Request,
    ) -> Result<(), Error> {
        let untagged = sentences.iter_mut().map(|sentence| &mut **sentence).filter(|sentence| sentence.needs_tags());
        self.score(tagger, untagged.collect(), request)?;
        self.search_all(sentences.into_iter(), self.options.nbest.unwrap_or(1), self.options.annotator.needs.tags);
        Ok(())
    }

    /// Gives each sentence up to `wanted` readings.
    pub(super) fn search_all<'a>(
        &self,
        sentences: impl Iterator<Item = &'a mut Prepared>,
        wanted: usize,
        lists_tags: bool,
    ) {
        let idle = || self.searchers.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = idle().pop();
        let mut searcher = reused.unwrap_or_else(|| self.new_searcher());
        for sentence in sentences {
            let skip = |reason| vec![self.incomplete(Analysis::Skipped(reason), LogProb::CERTAIN)];
            sentence.readings = self.readings(sentence, wanted, &mut searcher).unwrap_or_else(skip);
            if lists_tags {
                sentence.tags = sentence.scored_tags(searcher.inventory());
            }
        }
        idle().push(searcher);
    }

    pub(super) fn new_searcher(&self) -> Searcher {
        // Every node of a tree clones its category, so copies of its own keep a worker off the others' counters.
        let unshared = |category: &Category| category.as_str().parse().unwrap_or_else(|_| category.clone());
        let inventory = self.inventory.categories().iter().map(unshared).collect();
        let mut grammar = self.model().config().grammar.clone();
        if let Some(roots) = &self.options.roots {
            grammar.roots = roots.iter().map(|root| Root { category: root.clone(), score: LogProb::CERTAIN }).collect();
        }
        Searcher::new(grammar, inventory, self.options.search.clone())
    }

    pub(super) fn max_length(&self) -> usize {
        self.options.max_length.clamp(1, starling_search::MAX_WORDS)
    }

    fn records(&self, Prepared { sentence, tokens, embeddings, readings, tags, .. }: Prepared) -> ParsedSentence {
        let is_left_out = readings[0].confidence.is_some_and(|confidence| confidence < self.options.min_confidence);
        let copies = std::iter::repeat_n((sentence.text, sentence.provenance, tokens, tags), readings.len());
        let mut records = Vec::with_capacity(readings.len());
        for (Judged { reading, confidence }, (text, provenance, tokens, tags)) in readings.into_iter().zip(copies) {
            let mut record = Record::new(sentence.id, text, Parse::new(tokens, reading.analysis, reading.score.nats()));
            record.rank = self.options.nbest.map(|_| records.len() + 1);
            (record.confidence, record.provenance, record.tags) = (confidence, provenance, tags);
            record.source = sentence.source.clone();
            self.options.annotator.annotate(&mut record);
            records.push(record);
        }
        ParsedSentence { readings: records, starts_document: sentence.starts_document, embeddings, is_left_out }
    }

    /// The readings, or the reason to skip the sentence.
    fn readings(&self, prepared: &mut Prepared, wanted: usize, searcher: &mut Searcher) -> Result<Vec<Judged>, String> {
        if let Some(reason) = &prepared.sentence.fault {
            return Err(reason.clone());
        }
        let mut known = ResolvedConstraints::default();
        self.options.constraints.resolve(&prepared.tokens, &mut known)?;
        prepared.sentence.constraints.resolve(&prepared.tokens, &mut known)?;
        if let Some(given) = &prepared.given {
            for piece in &mut prepared.pieces {
                piece.lattice = lattice_of(&given[piece.tokens.clone()], searcher);
            }
        }
        let by_categories = self.options.nbest_by_categories || prepared.given.is_some();
        let wanted = Wanted { readings: wanted, by_categories };
        if let [whole] = &mut prepared.pieces[..] {
            let found = search(whole, &prepared.tokens, &known, wanted, searcher);
            return Ok(self.judge(found, &whole.lattice, &prepared.tokens, searcher));
        }
        let (mut fragments, mut score) = (Vec::new(), LogProb::CERTAIN);
        for piece in &mut prepared.pieces {
            let (best, _) =
                search(piece, &prepared.tokens, &known, Wanted { readings: 1, ..wanted }, searcher).remove(0);
            fragments.extend(best.analysis.derivations().iter().map(|tree| shifted(tree, piece.tokens.start)));
            score += best.score;
        }
        Ok(vec![self.incomplete(Analysis::Fragments(fragments), score)])
    }

    /// Gives each reading its confidence, which is never above that of a better one.
    fn judge(&self, found: Vec<Found>, lattice: &Lattice, tokens: &[Token], searcher: &Searcher) -> Vec<Judged> {
        let weights = self.calibration.as_ref().map(|calibration| calibration.weights(lattice.has_attachments()));
        let mut lowest = 1.0_f32;
        let judge = |(reading, choices): Found| match (&reading.analysis, weights) {
            (Analysis::Complete(_), Some(weights)) => {
                lowest = lowest.min(estimate(weights, &self.evidence(lattice, &choices, tokens, searcher)));
                Judged { reading, confidence: Some(lowest) }
            }
            (Analysis::Complete(_), None) => Judged { reading, confidence: None },
            _ => self.incomplete(reading.analysis, reading.score),
        };
        found.into_iter().map(judge).collect()
    }

    /// Without one derivation over all the words, some links are missing.
    fn incomplete(&self, analysis: Analysis, score: LogProb) -> Judged {
        Judged { reading: Reading { analysis, score }, confidence: self.calibration.as_ref().map(|_| 0.0) }
    }

    pub(super) fn evidence<'a>(
        &'a self,
        lattice: &'a Lattice,
        choices: &'a [Choice],
        tokens: &'a [Token],
        searcher: &'a Searcher,
    ) -> Evidence<'a> {
        let has_penn_tags = self.model().config().has_penn_tags();
        Evidence { lattice, choices, tokens, inventory: searcher.inventory(), traits: &self.traits, has_penn_tags }
    }
}

fn search(
    piece: &mut Piece,
    tokens: &[Token],
    known: &ResolvedConstraints,
    wanted: Wanted,
    searcher: &mut Searcher,
) -> Vec<Found> {
    let known = known.within(&piece.tokens);
    if !known.categories.is_empty() {
        piece.lattice = fix_categories(&piece.lattice, &known.categories, searcher);
    }
    nbest::search(searcher, &piece.lattice, &tokens[piece.tokens.clone()], &known.constituents, wanted)
}

/// `tree` with its tokens counted from `start`.
fn shifted(tree: &Derivation, start: usize) -> Derivation {
    let category = tree.category().clone();
    match tree {
        Derivation::Leaf { token, .. } => Derivation::leaf(category, start + token),
        Derivation::Unary { rule, child, .. } => Derivation::unary(category, *rule, shifted(child, start)),
        Derivation::Binary { rule, left, right, .. } => {
            Derivation::binary(category, *rule, shifted(left, start), shifted(right, start))
        }
    }
}

fn lattice_of(words: &[Vec<ScoredTag>], searcher: &mut Searcher) -> Lattice {
    let mut lattice = Lattice::default();
    for tags in words {
        lattice.push_word(tags.iter().map(|tag| Tag {
            category: searcher.intern(&tag.category),
            score: LogProb::from_probability(tag.probability),
        }));
    }
    lattice
}

fn fix_categories(lattice: &Lattice, fixed: &[(usize, Category)], searcher: &mut Searcher) -> Lattice {
    lattice.map_tags(|word, tags| {
        if let Some((_, category)) = fixed.iter().rfind(|(position, _)| *position == word) {
            *tags = vec![Tag { category: searcher.intern(category), score: LogProb::CERTAIN }];
        }
    })
}
