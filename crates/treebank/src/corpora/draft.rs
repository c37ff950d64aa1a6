//! Sentences whose categories are proposed, and the search that accepts or rejects them.

use starling_grammar::{Analysis, Category, Derivation, Grammar, Inventory, Lattice, LogProb, Span, Tag};
use starling_search::{Options, Searcher};

use super::{Example, Source, Word};

/// How many readings are compared to find the labels that are in doubt.
const READINGS: usize = 6;
/// A reading this many nats behind the best is still a rival. The grammar's own rule scores differ by less.
const MARGIN: f32 = 1.0;
/// What it costs to use a category's stand-in: enough that it never rivals the category itself.
const STAND_IN_COST: f32 = 3.0;

/// A sentence that has yet to prove that its categories form a derivation.
#[derive(Default)]
pub(super) struct Draft {
    /// The words. A category here is a candidate that costs nothing.
    pub words: Vec<Word>,
    /// Further candidates: a word's place, a category and its log-probability.
    pub candidates: Vec<(usize, Category, f32)>,
    /// Spans that are known to be constituents.
    pub constituents: Vec<Span>,
}

impl Draft {
    /// Offers a category for the word at `index` that is used only if its own leads to no derivation.
    pub fn offer(&mut self, index: usize, category: Category) {
        self.candidates.push((index, category, -STAND_IN_COST));
    }

    /// Cuts punctuation from the edges of the constituents: where it hangs says nothing about the phrases.
    pub fn trim_constituents(&mut self) {
        let is_word = |index: &usize| !self.words[*index].category.as_ref().is_some_and(Category::is_punctuation);
        let trimmed = |span: &Span| {
            let mut words = (span.start..span.end).filter(is_word);
            Some(Span { start: words.next()?, end: words.next_back()? + 1 })
        };
        self.constituents = self.constituents.iter().filter_map(trimmed).collect();
    }
}

/// Parses drafts with the English grammar.
pub(super) struct Resolver(Searcher);

impl Resolver {
    pub fn new() -> Resolver {
        let mut options = Options::default();
        options.max_steps = 200_000;
        Resolver(Searcher::new(Grammar::english(), Inventory::default(), options))
    }

    /// The draft with its best derivation. A category or attachment on which close readings disagree is masked, and
    /// so is all of the syntax if there is no derivation.
    pub fn resolve(&mut self, draft: Draft, source: Source) -> Example {
        let readings = self.lattice(&draft).map_or_else(Vec::new, |lattice| {
            let bracketed = self.readings(&lattice, &draft.constituents);
            if bracketed.is_empty() && !draft.constituents.is_empty() {
                self.readings(&lattice, &[])
            } else {
                bracketed
            }
        });
        let mut example = Example::new(draft.words, source);
        example.mask_syntax();
        for (rank, reading) in readings.iter().enumerate() {
            let labels = reading.leaves().zip(reading.attachments());
            for (word, ((_, category), attachment)) in example.words.iter_mut().zip(labels) {
                word.category = Some(category).filter(|&new| rank == 0 || word.category.as_ref() == Some(new)).cloned();
                word.attachment = attachment.filter(|_| rank == 0 || word.attachment == attachment);
            }
        }
        if example.words.iter().all(|word| word.category.is_some()) {
            example.derivation = readings.into_iter().next();
        }
        example
    }

    fn lattice(&mut self, draft: &Draft) -> Option<Lattice> {
        let mut lattice = Lattice::default();
        for (index, word) in draft.words.iter().enumerate() {
            let others = draft.candidates.iter().filter(|(place, ..)| *place == index);
            let candidates = word.category.iter().map(|own| (own, 0.0)).chain(others.map(|(_, other, p)| (other, *p)));
            let tags: Vec<Tag> = candidates
                .map(|(category, score)| Tag { category: self.0.intern(category), score: LogProb::new(score) })
                .collect();
            if tags.is_empty() {
                return None;
            }
            lattice.push_word(tags);
        }
        Some(lattice)
    }

    /// The best complete derivation and its rivals.
    fn readings(&mut self, lattice: &Lattice, constituents: &[Span]) -> Vec<Derivation> {
        let readings = self.0.search_with(lattice, READINGS, constituents).readings;
        let lowest = readings[0].score.nats() - MARGIN;
        let rivals = readings.into_iter().filter(|reading| reading.score.nats() >= lowest);
        rivals
            .filter_map(|reading| match reading.analysis {
                Analysis::Complete(derivation) => Some(derivation.lift_punctuation()),
                _ => None,
            })
            .collect()
    }
}
