//! The second stage: from lattices to records.

use std::sync::PoisonError;

use starling_formats::{Record, ScoredTag};
use starling_grammar::dependencies::dependencies_of;
use starling_grammar::{Analysis, Category, Derivation, Lattice, LogProb, Parse, Root, Tag};
use starling_input::{ResolvedConstraints, Sentence};
use starling_search::{Reading, Searcher};
use starling_tagger::{Request, Tagger};

use super::limits;
use super::tagging::{Piece, Prepared};
use crate::{Error, Pipeline};

/// How many derivations are searched for each reading wanted, since some will repeat an earlier one's meaning.
const DERIVATIONS_PER_READING: usize = 3;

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
}

impl ParsedSentence {
    /// Readings that were made elsewhere.
    pub fn new(readings: Vec<Record>, starts_document: bool) -> Self {
        ParsedSentence { readings, starts_document, embeddings: Vec::new() }
    }
}

impl Pipeline {
    pub(super) fn parse_chunk(&self, tagger: &Tagger, sentences: Vec<Sentence>) -> Result<Vec<ParsedSentence>, Error> {
        let mut request = Request::new(self.options.tag_beam);
        (request.attachments, request.embeddings) = (self.options.attachments, self.options.embeddings);
        let mut prepared: Vec<_> = sentences.into_iter().map(|sentence| self.prepare(sentence)).collect();
        let most_tokens = if self.options.split_long { limits::MAX_TOKENS } else { self.max_length() };
        for Prepared { sentence, tokens, .. } in &mut prepared {
            sentence.fault = sentence.fault.take().or_else(|| limits::exceeded(tokens, most_tokens));
        }
        let needs_tags = |prepared: &&mut Prepared| prepared.given.is_none() && prepared.sentence.fault.is_none();
        self.score(tagger, prepared.iter_mut().filter(needs_tags).collect(), &request)?;

        let idle = || self.searchers.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = idle().pop();
        let mut searcher = reused.unwrap_or_else(|| self.new_searcher());
        let records = prepared.into_iter().map(|sentence| self.records(sentence, &mut searcher)).collect();
        idle().push(searcher);
        Ok(records)
    }

    fn new_searcher(&self) -> Searcher {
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

    fn records(&self, mut prepared: Prepared, searcher: &mut Searcher) -> ParsedSentence {
        let readings = self
            .readings(&mut prepared, searcher)
            .unwrap_or_else(|reason| vec![Reading { analysis: Analysis::Skipped(reason), score: LogProb::CERTAIN }]);
        let annotator = &self.options.annotator;
        let tags = if annotator.needs.tags { prepared.scored_tags(searcher.inventory()) } else { Vec::new() };
        let Prepared { sentence, tokens, embeddings, .. } = prepared;
        let copies = std::iter::repeat_n((sentence.text, sentence.provenance, tokens, tags), readings.len());
        let record = |((reading, (text, provenance, tokens, tags)), rank): ((Reading, _), usize)| {
            let mut record = Record::new(sentence.id, text, Parse::new(tokens, reading.analysis, reading.score.nats()));
            record.rank = self.options.nbest.map(|_| rank);
            (record.provenance, record.tags) = (provenance, tags);
            annotator.annotate(&mut record);
            record
        };
        let readings = readings.into_iter().zip(copies).zip(1..).map(record).collect();
        ParsedSentence { readings, starts_document: sentence.starts_document, embeddings }
    }

    /// The readings, or the reason to skip the sentence.
    fn readings(&self, prepared: &mut Prepared, searcher: &mut Searcher) -> Result<Vec<Reading>, String> {
        if let Some(reason) = prepared.sentence.fault.take() {
            return Err(reason);
        }
        let mut known = ResolvedConstraints::default();
        self.options.constraints.resolve(&prepared.tokens, &mut known)?;
        prepared.sentence.constraints.resolve(&prepared.tokens, &mut known)?;
        if let Some(given) = &prepared.given {
            for piece in &mut prepared.pieces {
                piece.lattice = lattice_of(&given[piece.tokens.clone()], searcher);
            }
        }
        if let [whole] = &mut prepared.pieces[..] {
            return Ok(search(whole, &known, self.options.nbest.unwrap_or(1), searcher));
        }
        let (mut fragments, mut score) = (Vec::new(), LogProb::CERTAIN);
        for piece in &mut prepared.pieces {
            let best = search(piece, &known, 1, searcher).remove(0);
            fragments.extend(best.analysis.derivations().iter().map(|tree| shifted(tree, piece.tokens.start)));
            score += best.score;
        }
        Ok(vec![Reading { analysis: Analysis::Fragments(fragments), score }])
    }
}

fn search(piece: &mut Piece, known: &ResolvedConstraints, wanted: usize, searcher: &mut Searcher) -> Vec<Reading> {
    let known = known.within(&piece.tokens);
    if !known.categories.is_empty() {
        piece.lattice = fix_categories(&piece.lattice, &known.categories, searcher);
    }
    if wanted <= 1 {
        return searcher.search_with(&piece.lattice, 1, &known.constituents).readings;
    }
    let derivations = wanted.saturating_mul(DERIVATIONS_PER_READING);
    distinct(searcher.search_with(&piece.lattice, derivations, &known.constituents).readings, wanted)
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

/// The first `wanted` readings that differ from each other in a category or a dependency.
fn distinct(readings: Vec<Reading>, wanted: usize) -> Vec<Reading> {
    let mut seen = std::collections::HashSet::new();
    let is_new = |reading: &Reading| match &reading.analysis {
        Analysis::Complete(tree) => {
            let categories: Vec<_> = tree.leaves().map(|(_, category)| category.clone()).collect();
            let links: Vec<_> =
                dependencies_of(tree, &[]).iter().map(|link| (link.head, link.slot, link.argument)).collect();
            seen.insert((categories, links))
        }
        _ => true,
    };
    readings.into_iter().filter(is_new).take(wanted).collect()
}
