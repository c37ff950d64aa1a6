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
mod statement;
mod tree;
mod words;

pub use dependency::TreeWord;
pub use english::EnglishParser;
use link::{Linked, Sought};
pub use names::{Names, Side};
pub use question::Question;
pub(crate) use statement::Wording;
pub use statement::{Argument, Extractor, Statement};
use statement::{distinct, entities};

impl Extractor {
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
