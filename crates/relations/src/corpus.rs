//! The sentences that a model was learned from, kept so that questions can be answered from them.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_folder::Folder;
use starling_logic::Symbol;

use crate::model::CORPUS;
use crate::{Error, Fact, Kind, Mention, Modality, Model, Passage, Predicate};

#[derive(Serialize, Deserialize)]
struct Line<'a> {
    document: Cow<'a, serde_json::Value>,
    text: Cow<'a, str>,
    facts: Vec<StoredFact<'a>>,
}

/// A predicate, its arguments, its modality and its head.
#[derive(Serialize, Deserialize)]
struct StoredFact<'a>(Cow<'a, Predicate>, [(Cow<'a, str>, Kind); 2], Modality, usize);

/// Writes a line for a passage, if it states anything.
pub(crate) fn write(passage: &Passage, file: &mut impl Write) -> io::Result<()> {
    let stated = passage.facts.iter().filter(|fact| fact.is_stated());
    let facts = stated.map(|fact| {
        let arguments = fact.arguments.each_ref().map(|mention| (Cow::from(&mention.text), mention.kind));
        StoredFact(Cow::Borrowed(&fact.predicate), arguments, fact.modality, fact.head)
    });
    let line =
        Line { document: Cow::Borrowed(&passage.document), text: Cow::from(&passage.text), facts: facts.collect() };
    if line.facts.is_empty() {
        return Ok(());
    }
    serde_json::to_writer(&mut *file, &line)?;
    writeln!(file)
}

fn read(Line { document, text, facts }: Line) -> Passage {
    let fact = |StoredFact(predicate, arguments, modality, head)| Fact {
        predicate: predicate.into_owned(),
        arguments: arguments.map(|(text, kind)| Mention::new(text, kind)),
        modality,
        head,
    };
    Passage { document: document.into_owned(), text: text.into_owned(), facts: facts.into_iter().map(fact).collect() }
}

/// Sentences with their facts, indexed by the things that they mention.
#[derive(Clone, Debug, Default)]
pub struct Corpus {
    passages: Vec<Passage>,
    by_key: FxHashMap<Symbol, Vec<usize>>,
    /// The key of the one person who has each surname, or `None` if several do.
    surnames: FxHashMap<Symbol, Option<Symbol>>,
}

impl Corpus {
    /// The corpus in a model's folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Folder::open_as(path, Model::FORMAT)?.json_lines(CORPUS)?.into_iter().map(read).collect())
    }

    /// The sentences, in their order.
    pub fn passages(&self) -> &[Passage] {
        &self.passages
    }

    /// The places of the passages that have a fact about the thing with this key, in order.
    pub(crate) fn about(&self, key: &str) -> &[usize] {
        self.by_key.get(key).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn full_name(&self, surname: &str) -> Option<&Symbol> {
        self.surnames.get(surname)?.as_ref()
    }
}

impl FromIterator<Passage> for Corpus {
    fn from_iter<I: IntoIterator<Item = Passage>>(passages: I) -> Self {
        let mut corpus = Corpus { passages: passages.into_iter().collect(), ..Corpus::default() };
        for (place, passage) in corpus.passages.iter().enumerate() {
            for mention in passage.facts.iter().flat_map(|fact| &fact.arguments) {
                let places = corpus.by_key.entry(mention.key.clone()).or_default();
                if places.last() != Some(&place) {
                    places.push(place);
                }
                if let Some((_, surname)) = mention.key.rsplit_once(' ').filter(|_| mention.kind == Kind::Person) {
                    let bearer = corpus.surnames.entry(surname.into()).or_insert_with(|| Some(mention.key.clone()));
                    bearer.take_if(|key| *key != mention.key);
                }
            }
        }
        corpus
    }
}
