//! Statements, and the two languages that they are read in.

use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use super::{Names, Side};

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
    pub(super) fn asked() -> Symbol {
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
    pub(super) fn new(predicate: &str, arguments: [Argument; 2]) -> Option<Self> {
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
}

pub(super) fn entities(statements: &[Statement]) -> Vec<Symbol> {
    statements.iter().flat_map(Statement::entities).cloned().collect()
}

pub(super) fn distinct(statements: impl Iterator<Item = Statement>) -> Vec<Statement> {
    let mut seen = rustc_hash::FxHashSet::default();
    statements
        .filter(|statement| seen.insert((statement.predicate.clone(), statement.entities().map(Symbol::clone))))
        .collect()
}
