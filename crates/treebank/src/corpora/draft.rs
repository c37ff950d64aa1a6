//! Sentences whose categories are proposed, and the search that accepts or rejects them.

use starling_grammar::{Analysis, Category, Derivation, Grammar, Inventory, Lattice, LogProb, Rule, Span, Tag};
use starling_search::{Options, Reading, Searcher};

use super::{Example, Source, Word};

/// How many readings are compared to find the labels that are in doubt.
const READINGS: usize = 6;
/// A reading this many nats behind the best is still a rival. The grammar's own rule scores differ by less.
const MARGIN: f32 = 1.0;
/// What it costs to use a category's stand-in: enough that it never rivals the category itself.
const STAND_IN_COST: f32 = 3.0;

/// Rules that score this low join run-on sentences. They would let almost any categories pass.
const LAST_RESORT: f32 = -2.0;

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
pub(super) struct Resolver {
    /// Without close apposition, which would excuse any two noun phrases in a row.
    strict: Searcher,
    /// With it, for drafts whose constituents show where it belongs.
    apposing: Searcher,
}

impl Resolver {
    pub fn new() -> Resolver {
        let mut options = Options::default();
        options.max_steps = 200_000;
        let mut grammar = Grammar::english();
        grammar.unary_rules.retain(|rule| rule.score.nats() > LAST_RESORT);
        let apposing = Searcher::new(grammar.clone(), Inventory::default(), options.clone());
        grammar.binary_rules.retain(|rule| *rule != Rule::Apposition);
        Resolver { strict: Searcher::new(grammar, Inventory::default(), options), apposing }
    }

    /// The draft with its best derivation. A category or attachment on which close readings disagree is masked, and
    /// so is all of the syntax if there is no derivation.
    pub fn resolve(&mut self, draft: Draft, source: Source) -> Example {
        let mut readings = parse(&mut self.strict, &draft, &draft.constituents);
        if readings.is_empty() && !draft.constituents.is_empty() {
            readings = parse(&mut self.apposing, &draft, &draft.constituents);
            if readings.is_empty() {
                readings = parse(&mut self.strict, &draft, &[]);
            }
        }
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
}

/// The best complete derivation and its rivals.
fn parse(searcher: &mut Searcher, draft: &Draft, constituents: &[Span]) -> Vec<Derivation> {
    let mut lattice = Lattice::default();
    for (index, word) in draft.words.iter().enumerate() {
        let others = draft.candidates.iter().filter(|(place, ..)| *place == index);
        let candidates = word.category.iter().map(|own| (own, 0.0)).chain(others.map(|(_, other, p)| (other, *p)));
        let tag = |(category, score)| Tag { category: searcher.intern(category), score: LogProb::new(score) };
        let tags: Vec<Tag> = candidates.map(tag).collect();
        if tags.is_empty() {
            return Vec::new();
        }
        lattice.push_word(tags);
    }
    let readings = searcher.search_with(&lattice, READINGS, constituents).readings;
    let lowest = readings[0].score.nats() - MARGIN;
    let complete = |reading: Reading| match reading.analysis {
        Analysis::Complete(derivation) if reading.score.nats() >= lowest => Some(derivation.lift_punctuation()),
        _ => None,
    };
    readings.into_iter().filter_map(complete).collect()
}
