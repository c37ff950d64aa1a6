//! Reads Starling's JSON records, and hands depccg's to its own module.

use std::collections::VecDeque;
use std::io::BufRead;

use starling_grammar::{Analysis, Derivation, Parse, Token};
use starling_logic::Caveat;

use super::depccg;
use super::value::{self, Value, missing};
use crate::builder::{self, NO_DERIVATION};
use crate::record::Located;
use crate::source::Source;
use crate::{MAX_DEPTH, Provenance, ReadError, Record, SyntaxError};

pub(crate) struct Reader<R> {
    source: Source<R>,
    place: Place,
    ready: VecDeque<Located>,
}

/// Where the reader stands between two records.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    /// In an array of records, such as `jq --slurp` makes.
    InArray,
    /// In depccg's one object, whose members are the sentences.
    InObject,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { source: Source::new(input), place: Place::Outside, ready: VecDeque::new() }
    }

    pub(crate) fn read(&mut self, next_id: usize) -> Result<Option<Located>, ReadError> {
        while self.ready.is_empty() {
            match self.place {
                Place::Outside if self.source.peek()?.is_none() => break,
                Place::Outside if self.source.eat('[') => self.item(true, next_id)?,
                Place::Outside => self.object(next_id)?,
                Place::InArray => self.item(false, next_id)?,
                Place::InObject if value::more(&mut self.source, false, '}')? => {
                    let key = value::key(&mut self.source)?;
                    self.depccg_sentence(&key)?;
                }
                Place::InObject => self.place = Place::Outside,
            }
        }
        Ok(self.ready.pop_front())
    }

    fn item(&mut self, first: bool, next_id: usize) -> Result<(), ReadError> {
        let more = value::more(&mut self.source, first, ']')?;
        self.place = if more { Place::InArray } else { Place::Outside };
        if more { self.object(next_id) } else { Ok(()) }
    }

    /// Reads one of our records whole, or depccg's object as far as its first sentence.
    fn object(&mut self, next_id: usize) -> Result<(), ReadError> {
        self.source.peek()?;
        let line = self.source.line();
        if !self.source.eat('{') {
            return Err(self.source.expected("a JSON object"));
        }
        let mut members = Vec::new();
        while value::more(&mut self.source, members.is_empty(), '}').map_err(|error| cut_short(error, line))? {
            let key = value::key(&mut self.source).map_err(|error| cut_short(error, line))?;
            if members.is_empty() && key.parse::<usize>().is_ok() {
                self.place = Place::InObject;
                return self.depccg_sentence(&key);
            }
            members.push((key, Value::read(&mut self.source, 1).map_err(|error| cut_short(error, line))?));
        }
        if !members.is_empty() {
            self.ready.push_back((line, record(&Value::Object(members), next_id).map_err(|error| error.at(line))?));
        }
        Ok(())
    }

    fn depccg_sentence(&mut self, key: &str) -> Result<(), ReadError> {
        let line = self.source.line();
        let readings = depccg::readings(key, &Value::read(&mut self.source, 1)?).map_err(|error| error.at(line))?;
        self.ready.extend(readings.into_iter().map(|record| (line, record)));
        Ok(())
    }
}

/// A record that is cut short shows its fault only on the next line, so the error names both.
fn cut_short(error: ReadError, start: usize) -> ReadError {
    if error.line() == start {
        return error;
    }
    ReadError::new(error.line(), format!("{} (in the record that begins on line {start})", error.cause()))
}

fn record(json: &Value, next_id: usize) -> Result<Record, SyntaxError> {
    if json.get("cat").is_some() {
        return depccg::reading(json.index("id")?.unwrap_or(next_id), json);
    }
    let listed = json.array("tokens")?.ok_or_else(|| missing("tokens"))?;
    let words = listed.iter().map(|token| token.required("word")).collect::<Result<Vec<_>, _>>()?;
    let text = json.string("text")?;
    let mut tokens = Token::from_words(words.iter().copied());
    for (token, json) in tokens.iter_mut().zip(listed) {
        annotate(token, json, text.is_some())?;
    }
    let analysis = match (json.get("tree"), json.string("status")?) {
        (_, Some("skipped")) => Analysis::Skipped(json.string("reason")?.unwrap_or(NO_DERIVATION).into()),
        (Some(tree), _) => node(tree, 0)?,
        (None, _) => return Err(missing("tree")),
    };
    let leaves = || analysis.derivations().iter().flat_map(Derivation::leaves).map(|(index, _)| index);
    if !matches!(analysis, Analysis::Skipped(_)) && !leaves().eq(0..tokens.len()) {
        return Err(SyntaxError::new("the tree's leaves are not the tokens in order"));
    }
    let parse = Parse::new(tokens, analysis, json.score("score")?.unwrap_or(0.0));
    let text = text.map_or_else(|| words.join(" "), String::from);
    let offset = json.index("offset")?;
    let document = || json.get("document").map(Value::to_serde).unwrap_or_default();
    let provenance = offset.map(|offset| Provenance { document: document(), offset });
    Ok(Record {
        rank: json.index("rank")?,
        provenance,
        confidence: json.score("confidence")?,
        source: match json.get("source") {
            Some(Value::Object(kept)) => {
                Some(kept.iter().map(|(name, value)| (name.clone(), value.to_serde())).collect())
            }
            _ => None,
        },
        caveats: with_tokens(json, ["caveats", "kind"], words.len(), Caveat::new)?,
        symbols: with_tokens(json, ["symbols", "name"], words.len(), |name, tokens| {
            crate::SymbolSource::new(name, tokens)
        })?,
        ..Record::new(json.index("id")?.unwrap_or(next_id), text, parse)
    })
}

/// The members of the array `field`, each made from its string `label` and its tokens.
fn with_tokens<T>(
    json: &Value,
    [field, label]: [&str; 2],
    length: usize,
    make: impl Fn(&str, Vec<usize>) -> T,
) -> Result<Vec<T>, SyntaxError> {
    let mut members = Vec::new();
    for member in json.array(field)?.unwrap_or_default() {
        let tokens = member.indexes("tokens")?.unwrap_or_default();
        if tokens.iter().any(|token| *token >= length) {
            return Err(SyntaxError::new(format!("one of the {field} names a token that the sentence lacks")));
        }
        members.push(make(member.required(label)?, tokens));
    }
    Ok(members)
}

fn annotate(token: &mut Token, json: &Value, has_text: bool) -> Result<(), SyntaxError> {
    if let (true, Some(start), Some(end)) = (has_text, json.index("start")?, json.index("end")?) {
        (token.start, token.end) = (start, end);
    }
    token.lemma = json.string("lemma")?.unwrap_or_default().into();
    token.pos = json.string("pos")?.unwrap_or_default().into();
    token.entity = json.string("entity")?.unwrap_or_default().into();
    token.category = json.string("category")?.map(str::parse).transpose()?;
    Ok(())
}

fn node(json: &Value, depth: usize) -> Result<Analysis, SyntaxError> {
    if depth > MAX_DEPTH {
        return Err(SyntaxError::too_deep());
    }
    let rule = json.string("rule")?;
    let category = if rule == Some("fragments") { crate::glue::FRAGMENTS } else { json.required("category")? };
    match json.array("children")? {
        Some(children) => {
            let children = children.iter().map(|child| node(child, depth + 1)).collect::<Result<_, _>>()?;
            builder::step(category.parse()?, rule, children)
        }
        None => {
            let token = json.index("token")?.ok_or_else(|| missing("token"))?;
            Ok(Analysis::Complete(Derivation::leaf(category.parse()?, token)))
        }
    }
}
