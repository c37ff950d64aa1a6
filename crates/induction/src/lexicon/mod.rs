//! A factored lexicon (Kwiatkowski et al. 2011).
//!
//! A [`Lexeme`] pairs words with constants, and a [`Template`] is a category and a meaning with slots for constants.
//! Any lexeme fills any template of the same *sort*, a text that names the kinds of its constants. The weight of the
//! resulting entry is the sum of three: the lexeme's, the template's and the pair's.

mod file;

use rustc_hash::FxHashMap;
use starling_grammar::Category;
use starling_logic::Symbol;

use crate::{Expr, Feature, Form};

/// Words and the constants that they stand for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lexeme {
    words: Vec<Symbol>,
    constants: Vec<Expr>,
    sort: Symbol,
    content: Feature,
    feature: Feature,
}

impl Lexeme {
    /// A lexeme for the templates of `sort`. A constant may be any closed term.
    pub fn new(words: Vec<Symbol>, constants: Vec<Expr>, sort: Symbol) -> Self {
        let content = Self::content_of(&constants, &sort);
        Self { feature: Self::feature_of(&words, content), words, constants, sort, content }
    }

    pub(crate) fn content_of(constants: &[Expr], sort: &str) -> Feature {
        let start = Feature::named("content").with_text(sort);
        constants.iter().fold(start, |all, constant| all.with(constant.fingerprint()))
    }

    pub(crate) fn feature_of(words: &[Symbol], content: Feature) -> Feature {
        words.iter().fold(content, |all, word| all.with_text(word))
    }

    /// Fires when it is used, or any lexeme that differs only in its words.
    pub fn content(&self) -> Feature {
        self.content
    }

    /// Its words.
    pub fn words(&self) -> &[Symbol] {
        &self.words
    }

    /// What it puts in each slot.
    pub fn constants(&self) -> &[Expr] {
        &self.constants
    }

    /// The kinds of its constants.
    pub fn sort(&self) -> &Symbol {
        &self.sort
    }

    /// Fires when it is used.
    pub fn feature(&self) -> Feature {
        self.feature
    }

    /// Fires when it is used with `template`.
    pub fn feature_with(&self, template: &Template) -> Feature {
        self.feature.with(template.feature)
    }
}

/// A category and a meaning with slots.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Template {
    category: Category,
    body: Expr,
    sort: Symbol,
    feature: Feature,
}

impl Template {
    /// A template for the lexemes of `sort`.
    pub fn new(category: Category, body: Expr, sort: Symbol) -> Self {
        let feature = Feature::named("template").with_text(&sort).with_text(category.as_str()).with(body.fingerprint());
        Self { category, body, sort, feature }
    }

    /// Factors a meaning into a template and the constants of its lexeme, which come in a canonical order.
    ///
    /// `kind` is shown each use of a constant, with its arguments. It names the constant's kind in one word, or
    /// gives `None` to leave it in the template. With no kinds at all, the sort is `-`.
    pub fn factor(category: Category, meaning: &Expr, kind: impl Fn(&Expr) -> Option<Symbol>) -> (Self, Vec<Expr>) {
        let uses = meaning.subterms().filter(|term| term.head().name().is_some());
        let mut slots: Vec<_> = uses.filter_map(|term| Some((kind(term)?, term.head().clone()))).collect();
        slots.sort();
        slots.dedup();
        slots.truncate(u8::MAX.into());
        fn cut(term: &Expr, slot: &impl Fn(&Expr) -> Option<usize>) -> Expr {
            let parts = term.parts().iter().map(|part| cut(part, slot));
            match term.head().name().and_then(|_| slot(term)) {
                Some(slot) => Expr::call(Expr::slot(slot as u8), parts),
                None => term.with_parts(parts),
            }
        }
        let body = cut(meaning, &|term| slots.binary_search(&(kind(term)?, term.head().clone())).ok());
        let (kinds, constants): (Vec<_>, Vec<_>) = slots.into_iter().unzip();
        let sort = if kinds.is_empty() { "-".into() } else { kinds.join(" ").as_str().into() };
        (Self::new(category, body, sort), constants)
    }

    /// The meaning with `constants` in its slots, unless there are too few or they do not fit.
    pub fn fill(&self, constants: &[Expr]) -> Option<Expr> {
        let mut complete = true;
        let meaning = self.body.replaced(&mut |head| {
            let Form::Slot(slot) = head.form() else { return None };
            complete &= usize::from(*slot) < constants.len();
            constants.get(usize::from(*slot)).cloned()
        });
        meaning.filter(|_| complete)
    }

    /// Its category.
    pub fn category(&self) -> &Category {
        &self.category
    }

    /// Its meaning, with slots.
    pub fn body(&self) -> &Expr {
        &self.body
    }

    /// The kinds of its slots.
    pub fn sort(&self) -> &Symbol {
        &self.sort
    }

    /// Fires when it is used.
    pub fn feature(&self) -> Feature {
        self.feature
    }
}

/// A lexeme of the [`Lexicon`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LexemeId(u32);

/// A template of the [`Lexicon`] that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TemplateId(u32);

/// Lexemes by their words and templates by their sort, each in the order in which they were added.
/// Their weights are kept with the model's others, in [`Weights`](crate::Weights). To prune, fill a new lexicon.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    lexemes: Vec<Lexeme>,
    templates: Vec<Template>,
    lexeme_ids: FxHashMap<Feature, LexemeId>,
    template_ids: FxHashMap<Feature, TemplateId>,
    by_words: FxHashMap<Vec<Symbol>, Vec<LexemeId>>,
    by_sort: FxHashMap<Symbol, Vec<TemplateId>>,
}

impl Lexicon {
    /// Adds a lexeme, unless it is there.
    pub fn add_lexeme(&mut self, lexeme: &Lexeme) -> LexemeId {
        *self.lexeme_ids.entry(lexeme.feature).or_insert_with(|| {
            let id = LexemeId(self.lexemes.len() as u32);
            self.by_words.entry(lexeme.words.clone()).or_default().push(id);
            self.lexemes.push(lexeme.clone());
            id
        })
    }

    /// Adds a template, unless it is there.
    pub fn add_template(&mut self, template: &Template) -> TemplateId {
        *self.template_ids.entry(template.feature).or_insert_with(|| {
            let id = TemplateId(self.templates.len() as u32);
            self.by_sort.entry(template.sort.clone()).or_default().push(id);
            self.templates.push(template.clone());
            id
        })
    }

    /// The lexeme that `id` names.
    pub fn lexeme(&self, id: LexemeId) -> &Lexeme {
        &self.lexemes[id.0 as usize]
    }

    /// The template that `id` names.
    pub fn template(&self, id: TemplateId) -> &Template {
        &self.templates[id.0 as usize]
    }

    /// Every lexeme.
    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// Every template.
    pub fn templates(&self) -> &[Template] {
        &self.templates
    }

    /// The lexemes for exactly these words.
    pub fn lexemes_for(&self, words: &[Symbol]) -> &[LexemeId] {
        self.by_words.get(words).map_or(&[], Vec::as_slice)
    }

    /// The templates that lexemes of `sort` fill.
    pub fn templates_for(&self, sort: &str) -> &[TemplateId] {
        self.by_sort.get(sort).map_or(&[], Vec::as_slice)
    }
}
