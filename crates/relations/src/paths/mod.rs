//! Predicates between linked entities, in English and in one other language (Lewis and Steedman 2013, sections 3 and 4).
//!
//! A table of [`Names`] says which entity each name stands for. English predicates come from logical forms, and foreign
//! ones are dependency paths. Where there is no parse, a predicate is the words between two entities.

mod dependency;
mod english;
mod language;
mod link;
mod names;
mod pieces;
mod question;
mod tree;
mod words;

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

pub use dependency::TreeWord;
pub use english::EnglishParser;
use link::{Linked, Sought};
pub use names::{Names, Side};
pub use question::Question;

/// An entity, as one sentence mentions it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Argument {
    /// The same in both languages: the key of its English name, or a year.
    pub entity: Symbol,
    /// As it is written.
    pub mention: String,
}

impl Argument {
    /// What a question asks for. No name has the empty key.
    fn asked() -> Symbol {
        Symbol::default()
    }

    /// The year that starts `date`. Dates are linked by their years alone.
    pub(crate) fn year(date: &str) -> Option<Symbol> {
        let year = date.split('-').next().filter(|year| year.len() == 4)?;
        matches!(year.parse(), Ok(1000..=2100)).then(|| year.into())
    }
}

/// The words between the arguments of a parsed predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Wording {
    pub pattern: Symbol,
    /// Whether the words have the predicate's second argument first.
    pub reversed: bool,
}

/// A predicate that a sentence asserts of two different entities.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statement {
    /// Such as `write(agent,patient)`, `écrire(subj,obj)` or `X écrit Y`.
    pub predicate: Symbol,
    /// Its first and second arguments.
    pub arguments: [Argument; 2],
    #[serde(skip)]
    pub(crate) wording: Option<Wording>,
}

impl Statement {
    fn new(predicate: &str, arguments: [Argument; 2]) -> Option<Self> {
        let is_reflexive = arguments[0].entity == arguments[1].entity;
        (!is_reflexive).then(|| Statement { predicate: predicate.into(), arguments, wording: None })
    }

    pub(crate) fn entities(&self) -> [&Symbol; 2] {
        self.arguments.each_ref().map(|argument| &argument.entity)
    }

    /// If `other` is about the same two entities, whether it has them in reverse order.
    pub(crate) fn order_in(&self, other: &Statement) -> Option<bool> {
        let ([first, second], others) = (self.entities(), other.entities());
        [[first, second], [second, first]].iter().position(|order| *order == others).map(|place| place == 1)
    }
}

/// Reads statements from the sentences of two languages.
#[derive(Clone, Debug)]
pub struct Extractor {
    pub(crate) names: Names,
    foreign: String,
}

impl Extractor {
    /// For English and the language with the ISO 639-1 code `foreign`. Only `fr` has a list of function words.
    pub fn new(names: Names, foreign: &str) -> Self {
        Extractor { names, foreign: foreign.to_owned() }
    }

    /// The code of one side's language.
    pub fn language(&self, side: Side) -> &str {
        match side {
            Side::English => "en",
            Side::Foreign => &self.foreign,
        }
    }

    /// What one language calls an argument: its name in the table, or else the mention.
    pub fn name<'a>(&'a self, argument: &'a Argument, side: Side) -> &'a str {
        self.names.name(&argument.entity, side).unwrap_or(&argument.mention)
    }

    /// The statements of each raw sentence: [by the parser](Self::by_parser) in English, and otherwise by its words.
    pub fn statements<P: EnglishParser>(
        &self,
        side: Side,
        texts: &[&str],
        parser: &P,
    ) -> Result<Vec<Vec<Statement>>, P::Error> {
        match side {
            Side::English => self.by_parser(texts, parser),
            Side::Foreign => Ok(texts.iter().map(|text| self.by_words(text)).collect()),
        }
    }

    /// The statements of a foreign sentence that has no parse.
    pub fn by_words(&self, text: &str) -> Vec<Statement> {
        self.worded(text, Sought::Listed)
    }

    /// The same for a translation into the foreign language, which should mention the entities of `source`.
    pub fn by_words_like(&self, text: &str, source: &[Statement]) -> Vec<Statement> {
        self.worded(text, Sought::Only(&entities(source)))
    }

    fn worded(&self, text: &str, sought: Sought) -> Vec<Statement> {
        let linked = Linked::new(self, Side::Foreign, text, sought);
        distinct(linked.choices().iter().flat_map(|spans| linked.by_words(spans)))
    }
}

fn entities(statements: &[Statement]) -> Vec<Symbol> {
    statements.iter().flat_map(Statement::entities).cloned().collect()
}

fn distinct(statements: impl Iterator<Item = Statement>) -> Vec<Statement> {
    let mut seen = rustc_hash::FxHashSet::default();
    statements
        .filter(|statement| seen.insert((statement.predicate.clone(), statement.entities().map(Symbol::clone))))
        .collect()
}
