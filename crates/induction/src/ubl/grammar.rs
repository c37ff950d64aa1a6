//! The grammar of one sentence, as the chart sees it.

use rustc_hash::FxHashMap;
use starling_grammar::{Category, CategoryId, Rule, Span};

use super::meaning::MeaningScorer;
use super::semantics::{ILL_TYPED, Semantics};
use crate::chart::{Beam, Chart, Grammar, Proposal, Proposals};
use crate::{Combinators, Expr, Feature, Lexeme, Template};

const RULES: [Rule; 4] =
    [Rule::ForwardApplication, Rule::BackwardApplication, Rule::ForwardComposition, Rule::BackwardComposition];
const MAX_REMEMBERED: usize = 200_000;

/// About what a constant costs. All of a goal's must be paid for, so an item is not the better for having fewer.
const CONSTANT_COST: f32 = 1.5;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub category: CategoryId,
    pub meaning: Expr,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// A place in [`Choices::entries`].
    Entry(usize),
    Rule(Rule),
}

/// What a thread remembers from one sentence to the next. It changes no result.
pub struct Workspace {
    pub combinators: Combinators,
    filled: FxHashMap<Feature, Option<Item>>,
    /// For each category: its feature, and whether a sentence may have it.
    categories: Vec<Option<(Feature, bool)>>,
    roots: Vec<Category>,
}

impl Workspace {
    pub fn new(roots: &[Category]) -> Self {
        Self {
            combinators: Combinators::new(&RULES),
            filled: FxHashMap::default(),
            categories: Vec::new(),
            roots: roots.into(),
        }
    }

    fn fill(&mut self, lexeme: &Lexeme, template: &Template) -> Option<&Item> {
        if self.filled.len() > MAX_REMEMBERED {
            self.filled.clear();
        }
        let fill = || {
            Some(Item {
                meaning: template.fill(lexeme.constants())?,
                category: self.combinators.id(template.category()),
            })
        };
        self.filled.entry(lexeme.content().with(template.feature())).or_insert_with(fill).as_ref()
    }

    fn describe(&mut self, id: CategoryId) -> (Feature, bool) {
        if self.categories.len() <= id.index() {
            self.categories.resize(id.index() + 1, None);
        }
        *self.categories[id.index()].get_or_insert_with(|| {
            let category = self.combinators.category(id);
            (Feature::named(category.as_str()), self.roots.iter().any(|root| root.accepts(category)))
        })
    }

    /// The features of joining two categories.
    pub fn rule_features(&mut self, rule: Rule, left: CategoryId, right: CategoryId) -> [Feature; 2] {
        let rule = const { Feature::named("rule") }.with_text(rule.name());
        [rule, rule.with(self.describe(left).0).with(self.describe(right).0)]
    }
}

/// An entry for some words of the sentence.
#[derive(Clone, Debug)]
pub struct Choice<'l> {
    pub span: Span,
    pub lexeme: &'l Lexeme,
    pub template: &'l Template,
    pub score: f32,
}

/// What the words of a sentence may mean.
#[derive(Clone, Debug, Default)]
pub struct Choices<'l> {
    /// In the order of their spans' starts, and then of their ends.
    pub entries: Vec<Choice<'l>>,
    /// For each word, the score for its meaning nothing.
    pub skips: Vec<Option<f32>>,
}

/// The meaning that a parse must reach. No part of it can have a feature that the whole lacks, or have one more often.
pub struct Goal {
    pub meaning: Expr,
    places: FxHashMap<Feature, usize>,
    counts: Vec<u16>,
}

impl Goal {
    pub fn new(semantics: &Semantics, meaning: Expr) -> Self {
        let (mut places, mut counts) = (FxHashMap::default(), Vec::<u16>::new());
        semantics.features(&meaning, |feature, _| {
            let next = places.len();
            let place = *places.entry(feature).or_insert(next);
            counts.resize(places.len(), 0);
            counts[place] = counts[place].saturating_add(1);
        });
        Self { meaning, places, counts }
    }

    /// Whether the meaning has every constant of `term`.
    pub fn has_constants_of(&self, term: &Expr) -> bool {
        term.constants().all(|constant| self.places.contains_key(&constant.fingerprint()))
    }

    fn admits(&self, semantics: &Semantics, part: &Expr) -> bool {
        let (mut left, mut fits) = (smallvec::SmallVec::<[u16; 128]>::from_slice(&self.counts), true);
        semantics.features(part, |feature, _| match self.places.get(&feature) {
            _ if feature == ILL_TYPED => {}
            Some(&place) if left[place] > 0 => left[place] -= 1,
            _ => fits = false,
        });
        fits
    }
}

pub struct Parser<'a> {
    pub choices: &'a Choices<'a>,
    pub semantics: &'a Semantics,
    /// Without it, only the choices have scores.
    pub scorer: Option<MeaningScorer<'a>>,
    pub goal: Option<&'a Goal>,
    pub workspace: &'a mut Workspace,
}

impl Parser<'_> {
    pub fn parse(mut self, beam: Beam) -> Chart<Item, Step> {
        let words = self.choices.skips.len();
        Chart::parse(&mut self, words, beam)
    }
}

impl Grammar for Parser<'_> {
    type Item = Item;
    type Step = Step;

    fn lexical(&mut self, span: Span, out: &mut Proposals<Self>) {
        let entries = &self.choices.entries;
        let first = entries.partition_point(|it| (it.span.start, it.span.end) < (span.start, span.end));
        for (place, choice) in entries.iter().enumerate().skip(first).take_while(|(_, it)| it.span == span) {
            let item = self.workspace.fill(choice.lexeme, choice.template).cloned();
            out.extend(item.map(|item| Proposal { item, step: Step::Entry(place), score: choice.score }));
        }
    }

    fn class(&mut self, item: &Item) -> u32 {
        item.category.index() as u32
    }

    fn combines(&mut self, left: u32, right: u32) -> bool {
        !self.workspace.combinators.results(CategoryId::new(left as usize), CategoryId::new(right as usize)).is_empty()
    }

    fn binary(&mut self, left: &Item, right: &Item, _: [Span; 2], out: &mut Proposals<Self>) {
        let results =
            smallvec::SmallVec::<[_; 4]>::from_slice(self.workspace.combinators.results(left.category, right.category));
        for (rule, category) in results {
            let Some(meaning) = Combinators::meaning(rule, &left.meaning, &right.meaning) else { continue };
            let score = self.scorer.map_or(0.0, |scorer| {
                let features = self.workspace.rule_features(rule, left.category, right.category);
                features.into_iter().map(|feature| scorer.model.weights.get(feature)).sum()
            });
            out.push(Proposal { item: Item { category, meaning }, step: Step::Rule(rule), score });
        }
    }

    fn estimate(&mut self, item: &Item, _: Span) -> Option<f32> {
        if let Some(goal) = self.goal {
            let paid = || CONSTANT_COST * item.meaning.constants().count() as f32;
            return goal.admits(self.semantics, &item.meaning).then(paid);
        }
        Some(self.scorer.map_or(0.0, |scorer| scorer.part(&item.meaning)))
    }

    fn skip(&mut self, word: usize) -> Option<f32> {
        self.choices.skips[word]
    }

    fn root(&mut self, item: &Item, _: Span) -> Option<f32> {
        if !self.workspace.describe(item.category).1 || self.goal.is_some_and(|goal| goal.meaning != item.meaning) {
            return None;
        }
        let mut score = 0.0;
        self.scorer.inspect(|scorer| scorer.whole(&item.meaning, scorer.model.sum_into(&mut score)));
        Some(score)
    }
}
