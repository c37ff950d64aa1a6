//! The relations that lines of text state, in a model's terms.

use serde::Serialize;
use starling_input::{Sentence, Source};
use starling_pipeline::Error;
use starling_relations::alignment::Bilingual;
use starling_relations::paths::{Side, Statement};
use starling_relations::{ClusterId, Fact, Modality, Model};

use super::reader::Reader;
use super::rounded;

/// A relation between two things, in its cluster's order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Triple {
    /// The first argument.
    pub subject: String,
    /// The predicate of the text.
    pub predicate: String,
    /// The symbol of its likeliest cluster, or else the predicate again.
    pub cluster: String,
    /// The second argument.
    pub object: String,
    /// The probability of the cluster, to three places.
    pub probability: f64,
    /// The labels of the arguments' types; only from a model of English.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub types: Option<[String; 2]>,
    /// Whether the text asserts it; likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modality: Option<Modality>,
}

impl Triple {
    /// What a fact says.
    pub fn new(fact: Fact, model: &Model) -> Self {
        let sense = model.senses(&fact).swap_remove(0);
        let mut types = model.signatures(&fact)[0].0.map(|of| model.type_label(of));
        if sense.reversed {
            types.reverse();
        }
        let Fact { predicate, arguments, modality, .. } = if sense.reversed { fact.reversed() } else { fact };
        let [subject, object] = arguments.map(|mention| mention.text);
        let (predicate, cluster) = (predicate.to_string(), sense.symbol.to_string());
        let probability = rounded(sense.probability);
        Triple { subject, predicate, cluster, object, probability, types: Some(types), modality: Some(modality) }
    }

    /// What a statement in either language says, with the entities under their English names.
    pub fn across(statement: &Statement, side: Side, model: &Bilingual) -> Self {
        let meaning = model.meaning(side, statement);
        let mut names = statement.arguments.each_ref().map(|own| model.extractor().name(own, Side::English));
        if meaning.is_some_and(|meaning| meaning.reversed) {
            names.reverse();
        }
        let ([subject, object], predicate) = (names.map(str::to_owned), statement.predicate.to_string());
        let cluster = meaning.map_or(predicate.clone(), |meaning| ClusterId(meaning.relation as u32).to_string());
        let probability = meaning.map_or(1.0, |meaning| rounded(meaning.probability));
        Triple { subject, predicate, cluster, object, probability, types: None, modality: None }
    }
}

/// Gives `sink` the number of each line of `sources` and its facts, as soon as it has been parsed.
pub fn extract_lines<E: From<Error> + Send + 'static>(
    sources: Vec<Source>,
    reader: &Reader,
    mut sink: impl FnMut(usize, Vec<Fact>) -> Result<(), E>,
) -> Result<(), E> {
    let input = starling_input::lines(sources).zip(1..).flat_map(|(line, id)| match line {
        Ok(text) => sentences(&text, id).into_iter().map(Ok).collect(),
        Err(error) => vec![Err(Error::from(error).into())],
    });
    let mut facts = Vec::new();
    reader.read_stream(input, |_, record, extraction| {
        facts.extend(extraction.facts);
        if record.text.is_empty() { sink(record.id, std::mem::take(&mut facts)) } else { Ok(()) }
    })
}

/// The sentences of a text, and then an empty one, so that its facts need not wait for the next text.
fn sentences(text: &str, id: usize) -> Vec<Sentence> {
    let found = starling_text::sentences(text).into_iter().map(|sentence| Sentence::raw(id, sentence.text));
    found.chain([Sentence::skipped(id, "", "the end of a text").starting_document()]).collect()
}

/// The relations of a text in one of a model's two languages.
pub fn extract_bilingual(text: &str, side: Side, model: &Bilingual, reader: &Reader) -> Result<Vec<Triple>, Error> {
    let sentences = starling_text::sentences(text);
    let texts: Vec<&str> = sentences.iter().map(|sentence| sentence.text.as_str()).collect();
    let statements = model.extractor().statements(side, &texts, reader)?;
    Ok(statements.iter().flatten().map(|statement| Triple::across(statement, side, model)).collect())
}
