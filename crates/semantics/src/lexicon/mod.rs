//! The lexicon: λ-terms for words and rules, read from a file and indexed by category.

mod cache;
mod entry;
mod fallback;
mod reader;
mod shipped;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use starling_grammar::Category;
use starling_logic::{Formula, Symbol, Term};

use crate::expression::{self, NUMBER};
use cache::Cache;
pub(crate) use entry::{Entry, Kind};
pub(crate) use fallback::composition;
use reader::Definitions;
use shipped::shipped;

/// Why a lexicon could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LexiconError {
    /// The file could not be read.
    #[error("cannot read the lexicon {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A statement is malformed or ill-typed.
    #[error("{name}:{line}: {cause}")]
    Invalid {
        /// The file.
        name: String,
        /// Where the statement starts, from 1.
        line: usize,
        /// What is wrong, with the expected type if it is ill-typed.
        cause: String,
    },
}

/// Meanings for words and rules. Clones share their entries and all that has been compiled from them.
#[derive(Clone)]
pub struct Lexicon(Arc<Tables>);

struct Tables {
    definitions: Definitions,
    /// The entries that are chosen by word alone, under the first word of each of their phrases.
    closed_class: FxHashMap<Symbol, Vec<usize>>,
    /// The expressions, under the first word of each of their patterns, or under `NUMBER` if a value opens it.
    expressions: FxHashMap<Symbol, Vec<usize>>,
    /// The words to which an extending file gives meanings of its own.
    redefined: FxHashSet<Symbol>,
    /// The entries that are chosen by their conditions alone: roots and inflections.
    general: Vec<usize>,
    vacuous_noun: Term,
    categories: Cache<CategoryTerms>,
    rules: Cache<RuleTerms>,
}

/// All that the lexicon has for one category.
pub(crate) struct CategoryTerms {
    category: Category,
    /// Its semantic type, spelled out so that two can be compared quickly.
    pub signature: Box<str>,
    /// Whether it is punctuation or a conjunction, or modifies one.
    pub is_vacuous: bool,
    /// Whether any `ellipsis` entry has it.
    pub may_be_elliptical: bool,
    by_word: FxHashMap<Symbol, Vec<usize>>,
    any_word: Vec<usize>,
    fallback: OnceLock<Term>,
    root: OnceLock<Term>,
    /// The version that copies arguments, and the affine one.
    coordination: [OnceLock<Term>; 2],
    /// Composition deep enough to reach its result, where inflections apply.
    inflector: OnceLock<Term>,
}

/// All that the lexicon has for one step that is not application or composition.
pub(crate) struct RuleTerms {
    from: Vec<Category>,
    to: Category,
    entries: Vec<usize>,
    /// None where only features change.
    pub fallback: Option<Term>,
}

impl Lexicon {
    /// The default lexicon, `events`: neo-Davidsonian first-order logic.
    pub fn builtin() -> Lexicon {
        static BUILTIN: LazyLock<Lexicon> =
            LazyLock::new(|| Lexicon::open("events").expect("the shipped lexicon is checked by the tests"));
        BUILTIN.clone()
    }

    /// The lexicon in a file, or the shipped one called `events` or `plain`.
    pub fn open(path: impl AsRef<Path>) -> Result<Lexicon, LexiconError> {
        let path = path.as_ref();
        let name = path.to_string_lossy();
        if let Some(text) = shipped(&name) {
            return Self::from_text(text, &name);
        }
        let text = crate::read_text(path);
        Self::from_text(&text.map_err(|cause| LexiconError::Unreadable { path: path.to_owned(), cause })?, &name)
    }

    /// Reads and type-checks a lexicon. Errors call it `name`.
    pub fn from_text(text: &str, name: &str) -> Result<Lexicon, LexiconError> {
        let invalid = |(line, cause)| LexiconError::Invalid { name: name.to_owned(), line, cause };
        let definitions = Definitions::read(text).map_err(invalid)?;
        let is_expression = |entry: &Entry| matches!(entry.kind, Kind::Expression(_));
        let closed_class =
            index_by_word(&definitions.entries, |entry| entry.kind != Kind::Word && !is_expression(entry));
        let expressions = index_by_word(&definitions.entries, is_expression);
        let own = &definitions.entries[..definitions.entries.len() - definitions.inherited];
        let redefined =
            index_by_word(own, |entry| definitions.inherited > 0 && entry.kind == Kind::Word).into_keys().collect();
        let general = select(&definitions.entries, |entry| matches!(entry.kind, Kind::Root | Kind::Inflection));
        let vacuous_noun = fallback::vacuous(&definitions.types, &Category::atom("N", None));
        let (categories, rules) = (Cache::default(), Cache::default());
        Ok(Self(Arc::new(Tables {
            definitions,
            closed_class,
            expressions,
            redefined,
            general,
            vacuous_noun,
            categories,
            rules,
        })))
    }

    /// What the lexicon says holds of its own predicates.
    pub(crate) fn axioms(&self) -> &[Formula] {
        &self.0.definitions.axioms
    }

    fn entries<'a>(&'a self, indexes: &'a [usize]) -> impl Iterator<Item = &'a Entry> + Clone {
        indexes.iter().map(|index| &self.0.definitions.entries[*index])
    }

    /// The roots or the inflections, in order of preference.
    pub(crate) fn general(&self, kind: Kind) -> impl Iterator<Item = &Entry> {
        self.entries(&self.0.general).filter(move |entry| entry.kind == kind)
    }

    /// The noun that is true of everything.
    pub(crate) fn vacuous_noun(&self) -> &Term {
        &self.0.vacuous_noun
    }

    /// The determiners, pronouns, conjunctions and silent words that may start with `word`.
    pub(crate) fn closed_class(&self, word: &str) -> impl Iterator<Item = &Entry> + Clone {
        self.entries(self.0.closed_class.get(word).map_or(&[], Vec::as_slice))
    }

    /// The expressions that may start with `word`, or with a value if that is `NUMBER`.
    pub(crate) fn expressions(&self, word: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        self.entries(self.0.expressions.get(word).map_or(&[], Vec::as_slice))
    }

    /// Whether a file that extends another has an entry for `word`, which no expression may then hide.
    pub(crate) fn redefines(&self, word: &str) -> bool {
        self.0.redefined.contains(word)
    }

    /// Whether `entry` is from the lexicon that this one extends.
    pub(crate) fn inherits(&self, entry: &Entry) -> bool {
        let Definitions { entries, inherited, .. } = &self.0.definitions;
        entries[entries.len() - inherited..].as_ptr_range().contains(&std::ptr::from_ref(entry))
    }

    pub(crate) fn terms_for(&self, category: &Category) -> &CategoryTerms {
        let compile = || {
            let Definitions { entries, types, .. } = &self.0.definitions;
            let fits = |entry: &Entry| entry.kind == Kind::Word && entry.covers(category);
            CategoryTerms {
                category: category.clone(),
                signature: types.of(category).to_string().into(),
                is_vacuous: category.target().is_punctuation() || category.target().name() == Some("conj"),
                may_be_elliptical: entries.iter().any(|entry| entry.kind == Kind::Ellipsis && entry.covers(category)),
                by_word: index_by_word(entries, fits),
                any_word: select(entries, |entry| entry.phrases.is_empty() && fits(entry)),
                fallback: OnceLock::new(),
                root: OnceLock::new(),
                coordination: Default::default(),
                inflector: OnceLock::new(),
            }
        };
        self.0.categories.get(category, |terms| terms.category == *category, compile)
    }

    /// The entries for a word, best first: those that name its form, then its lemma, then any word.
    pub(crate) fn word_entries<'a>(
        &'a self,
        terms: &'a CategoryTerms,
        form: &str,
        lemma: &str,
    ) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let named = |word: &str| terms.by_word.get(word).map_or(&[][..], Vec::as_slice);
        let by_lemma = if form == lemma { &[] } else { named(lemma) };
        self.entries(named(form)).chain(self.entries(by_lemma)).chain(self.entries(&terms.any_word))
    }

    pub(crate) fn word_fallback<'a>(&self, terms: &'a CategoryTerms) -> &'a Term {
        terms.fallback.get_or_init(|| fallback::word(&self.0.definitions.types, &terms.category))
    }

    pub(crate) fn root_fallback<'a>(&self, terms: &'a CategoryTerms) -> &'a Term {
        terms.root.get_or_init(|| fallback::root(&self.0.definitions.types, &terms.category))
    }

    pub(crate) fn coordination<'a>(&self, terms: &'a CategoryTerms, affine: bool) -> &'a Term {
        let make = || fallback::coordination(&self.0.definitions.types, &terms.category, affine);
        terms.coordination[usize::from(affine)].get_or_init(make)
    }

    pub(crate) fn inflector<'a>(&self, terms: &'a CategoryTerms) -> &'a Term {
        terms.inflector.get_or_init(|| composition(terms.category.arity()))
    }

    pub(crate) fn rule(&self, from: &[&Category], to: &Category) -> &RuleTerms {
        let compile = || {
            let Definitions { entries, types, .. } = &self.0.definitions;
            let fits = |entry: &Entry| match &entry.kind {
                Kind::Rule(patterns) if patterns.len() == from.len() => {
                    patterns.iter().zip(from).all(|(pattern, from)| entry::matches(pattern, from)) && entry.covers(to)
                }
                _ => false,
            };
            let from: Vec<Category> = from.iter().copied().cloned().collect();
            let same = |one: &Category| one.without_features() == to.without_features();
            let same_type = |one: &Category| one.is_atom() && to.is_atom() && types.of(one) == types.of(to);
            let is_identity = matches!(&from[..], [one] if same(one) || same_type(one));
            RuleTerms {
                entries: select(entries, fits),
                fallback: (!is_identity).then(|| fallback::rule(types, &from, to)),
                from,
                to: to.clone(),
            }
        };
        self.0.rules.get((from, to), |terms| terms.to == *to && terms.from.iter().eq(from.iter().copied()), compile)
    }

    pub(crate) fn rule_entries<'a>(&'a self, terms: &'a RuleTerms) -> impl Iterator<Item = &'a Entry> {
        self.entries(&terms.entries)
    }
}

fn select(entries: &[Entry], wanted: impl Fn(&Entry) -> bool) -> Vec<usize> {
    (0..entries.len()).filter(|place| wanted(&entries[*place])).collect()
}

fn index_by_word(entries: &[Entry], wanted: impl Fn(&Entry) -> bool) -> FxHashMap<Symbol, Vec<usize>> {
    let mut index = FxHashMap::<Symbol, Vec<usize>>::default();
    for (place, entry) in entries.iter().enumerate().filter(|(_, entry)| wanted(entry)) {
        for phrase in &entry.phrases {
            let places = index
                .entry(if expression::is_placeholder(&phrase[0]) { NUMBER.into() } else { phrase[0].clone() })
                .or_default();
            if places.last() != Some(&place) {
                places.push(place);
            }
        }
    }
    index
}

impl Default for Lexicon {
    fn default() -> Self {
        Self::builtin()
    }
}

impl fmt::Debug for Lexicon {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Lexicon").field("entries", &self.0.definitions.entries.len()).finish()
    }
}
