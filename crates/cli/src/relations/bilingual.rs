//! What the commands share for the model that `starling relations align` writes.

use std::io::Write;

use anyhow::Result;
use clap::error::ErrorKind;
use serde_json::json;
use starling_input::Source;
use starling_learned::relations::Reader;
use starling_learned::relations::alignment::{Bilingual, Member, Relation};
use starling_learned::relations::paths::{Side, Statement, TreeWord};
use starling_treebank::ud;

use super::{Style, rounded};

/// How many sentences are given to the parser at a time. Like ones among them are parsed once.
pub(super) const BATCH: usize = 16_384;

/// The text and the tree of each sentence of a CoNLL-U file.
pub(super) fn trees(source: &Source) -> Result<impl Iterator<Item = Result<(String, Vec<TreeWord>)>> + use<>> {
    let tree = |sentence: ud::Sentence| {
        let words = sentence.tokens().into_iter().zip(sentence.words).map(|(token, word)| TreeWord {
            chars: token.start..token.end,
            lemma: if word.lemma.is_empty() { word.form } else { word.lemma },
            upos: word.upos,
            features: word.features,
            head: word.head,
            relation: word.relation,
        });
        (sentence.text, words.collect())
    };
    Ok(ud::Reader::new(source.open_text()?, source.to_string()).map(move |sentence| Ok(tree(sentence?))))
}

/// The side of the model that has the language with this code.
pub(super) fn side(model: &Bilingual, code: &str) -> Result<Side> {
    let language = |side| model.extractor().language(side);
    Side::BOTH.into_iter().find(|&side| language(side).eq_ignore_ascii_case(code)).ok_or_else(|| {
        let message =
            format!("the model has the languages {}, and not {code}\n", Side::BOTH.map(language).join(" and "));
        clap::Error::raw(ErrorKind::InvalidValue, message).into()
    })
}

/// Prints the relations that each line states, with the entities under their English names.
pub(super) fn extract(
    model: &Bilingual,
    side: Side,
    sources: Vec<Source>,
    reader: &Reader,
    out: &mut impl Write,
) -> Result<()> {
    let extractor = model.extractor();
    let relation = |statement: &Statement| {
        let meaning = model.meaning(side, statement);
        let mut arguments = statement.arguments.each_ref().map(|own| extractor.name(own, Side::English));
        if meaning.is_some_and(|meaning| meaning.reversed) {
            arguments.reverse();
        }
        let cluster = meaning.map_or(statement.predicate.to_string(), |meaning| symbol(meaning.relation));
        json!({
            "subject": arguments[0], "predicate": statement.predicate, "cluster": cluster, "object": arguments[1],
            "probability": meaning.map_or(1.0, |meaning| rounded(meaning.probability)),
        })
    };
    for (line, id) in starling_input::lines(sources).zip(1..) {
        let sentences = starling_text::sentences(&line?);
        let texts: Vec<&str> = sentences.iter().map(|sentence| sentence.text.as_str()).collect();
        let relations: Vec<_> = extractor.statements(side, &texts, reader)?.iter().flatten().map(relation).collect();
        writeln!(out, "{}", json!({"id": id, "relations": relations}))?;
        out.flush()?;
    }
    Ok(())
}

fn symbol(relation: usize) -> String {
    format!("relation{relation}")
}

/// Whether a predicate of the relation has this word in it.
pub(super) fn has_word(relation: &Relation, word: &str) -> bool {
    let has =
        |predicate: &str| predicate == word || predicate.split(|c: char| !c.is_alphanumeric()).any(|own| own == word);
    relation.members.iter().any(|member| has(&member.predicate))
}

/// Lists the relation with this number, and at most `limit` of its predicates in each language.
pub(super) fn list(model: &Bilingual, number: usize, limit: usize, style: Style, out: &mut impl Write) -> Result<()> {
    let relation = &model.relations()[number];
    let (symbol, types) = (symbol(number), model.types_of(relation));
    let members = |side| relation.members.iter().filter(move |member: &&Member| member.side == side).take(limit);
    let members =
        Side::BOTH.into_iter().flat_map(members).map(|member| (model.extractor().language(member.side), member));
    if style == Style::Json {
        let entry = |(language, member): (&str, &Member)| {
            let Member { predicate, reversed, count, .. } = member;
            json!({"language": language, "predicate": predicate, "reversed": reversed, "count": rounded(*count)})
        };
        let (similarity, predicates) = (relation.similarity.map(rounded), members.map(entry).collect::<Vec<_>>());
        let line = json!({
            "cluster": symbol, "types": types, "similarity": similarity, "symmetric": relation.symmetric,
            "predicates": predicates,
        });
        return Ok(writeln!(out, "{line}")?);
    }
    let aligned = relation.similarity.map_or("not aligned".to_owned(), |cosine| format!("aligned at {cosine:.2}"));
    let symmetric = if relation.symmetric { ", symmetric" } else { "" };
    writeln!(out, "{symbol}: [{}] [{}], {aligned}{symmetric}", types[0], types[1])?;
    for (language, Member { predicate, reversed, count, .. }) in members {
        writeln!(out, "{count:9.0}  {language}  {predicate}{}", if *reversed { ", reversed" } else { "" })?;
    }
    Ok(writeln!(out)?)
}
