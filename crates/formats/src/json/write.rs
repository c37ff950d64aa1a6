//! Writes Starling's JSON record.

use serde_json::Value;
use starling_grammar::dependencies::Dependency;
use starling_grammar::{Analysis, Derivation, Token};
use starling_logic::Caveat;

use super::lenient::Exact;
use super::{Fields, Json};
use crate::glue::FRAGMENTS;
use crate::{PackedRelation, Provenance, Record, SourceFields, SymbolSource};

/// An object that is being written with only some of its members.
struct Object<'a> {
    out: &'a mut Vec<u8>,
    fields: Fields,
    is_empty: bool,
}

impl<'a> Object<'a> {
    fn open(fields: Fields, out: &'a mut Vec<u8>) -> Self {
        Object { out: out.raw("{"), fields, is_empty: true }
    }

    /// Has `write` give the member's value, if it is among the fields.
    fn member(&mut self, name: &str, write: impl FnOnce(&mut Vec<u8>) -> &mut Vec<u8>) {
        if self.fields.contains(name) {
            let opening = if std::mem::take(&mut self.is_empty) { "\"" } else { ",\"" };
            write(self.out.raw(opening).raw(name).raw("\":"));
        }
    }

    /// The members that say where a sentence is from.
    fn origin(&mut self, id: usize, provenance: Option<&Provenance>, source: Option<&SourceFields>) {
        self.member("id", |out| out.value("", id));
        if let Some(Provenance { document, offset }) = provenance {
            self.member("document", |out| foreign("", document, out));
            self.member("offset", |out| out.value("", offset));
        }
        if let Some(source) = source {
            self.member("source", |out| {
                out.raw("{");
                for (index, (name, value)) in source.iter().enumerate() {
                    foreign(":", value, out.string(if index > 0 { "," } else { "" }, name));
                }
                out.raw("}")
            });
        }
    }
}

/// Writes a value that came with the input.
fn foreign<'a>(before: &str, value: &Value, out: &'a mut Vec<u8>) -> &'a mut Vec<u8> {
    match value.as_str() {
        Some(text) => out.string(before, text),
        None => out.value(before, Exact(value)),
    }
}

pub(crate) fn write_record(record: &Record, fields: Fields, out: &mut Vec<u8>) {
    let (parse, mut object) = (&record.parse, Object::open(fields, out));
    object.origin(record.id, record.provenance.as_ref(), record.source.as_ref());
    if let Some(rank) = record.rank {
        object.member("rank", |out| out.value("", rank));
    }
    object.member("text", |out| out.string("", &record.text));
    object.member("status", |out| out.string("", parse.analysis.status()));
    if let Analysis::Skipped(reason) = &parse.analysis {
        object.member("reason", |out| out.string("", reason));
    }
    object.member("score", |out| out.value("", record.score()));
    if let Some(confidence) = record.confidence.filter(|confidence| confidence.is_finite()) {
        object.member("confidence", |out| out.value("", confidence));
    }
    object.member("tokens", |out| out.array("", &parse.tokens, token));
    object.member("tree", |out| tree(&parse.analysis, out));
    object.member("dependencies", |out| out.array("", &record.dependencies, dependency));
    if let Some(formula) = &record.formula {
        object.member("fol", |out| out.string("", formula));
    }
    if !record.scopes.is_empty() {
        object.member("scopes", |out| out.array("", &record.scopes, |formula, out| _ = out.string("", formula)));
    }
    if !record.caveats.is_empty() {
        object.member("caveats", |out| out.array("", &record.caveats, caveat));
    }
    if !record.symbols.is_empty() {
        object.member("symbols", |out| out.array("", &record.symbols, symbol));
    }
    if !record.relations.is_empty() {
        object.member("relations", |out| out.array("", &record.relations, relation));
    }
    out.raw("}\n");
}

fn caveat(caveat: &Caveat, out: &mut Vec<u8>) {
    out.string(r#"{"kind":"#, &caveat.kind).value(r#","tokens":"#, &caveat.tokens).raw("}");
}

fn symbol(symbol: &SymbolSource, out: &mut Vec<u8>) {
    out.string(r#"{"name":"#, &symbol.name).value(r#","tokens":"#, &symbol.tokens).raw("}");
}

fn tree<'a>(analysis: &Analysis, out: &'a mut Vec<u8>) -> &'a mut Vec<u8> {
    match analysis {
        Analysis::Complete(root) => node(root, out),
        Analysis::Fragments(pieces) => {
            out.string(r#"{"category":"#, FRAGMENTS).array(r#","rule":"fragments","children":"#, pieces, node).raw("}");
        }
        Analysis::Skipped(_) => _ = out.raw("null"),
    }
    out
}

fn relation(packed: &PackedRelation, out: &mut Vec<u8>) {
    let sense = |(symbol, reversed, probability): &(String, bool, f32), out: &mut Vec<u8>| {
        out.string(r#"{"cluster":"#, symbol).value(r#","reversed":"#, *reversed);
        out.value(r#","probability":"#, (probability * 1000.0).round() / 1000.0).raw("}");
    };
    out.string(r#"{"subject":"#, &packed.arguments[0]).string(r#","predicate":"#, &packed.predicate);
    out.string(r#","object":"#, &packed.arguments[1]).array(r#","clusters":"#, &packed.relations, sense).raw("}");
}

pub(crate) fn write_tagged(
    id: usize,
    (provenance, source): (Option<&Provenance>, Option<&SourceFields>),
    text: &str,
    tokens: &[Token],
    out: &mut Vec<u8>,
) {
    Object::open(Fields::default(), out).origin(id, provenance, source);
    out.string(r#","text":"#, text).array(r#","tokens":"#, tokens, token).raw("}");
}

fn token(token: &Token, out: &mut Vec<u8>) {
    out.string(r#"{"word":"#, &token.word).value(r#","start":"#, token.start).value(r#","end":"#, token.end);
    out.string(r#","lemma":"#, &token.lemma).string(r#","pos":"#, &token.pos).string(r#","entity":"#, &token.entity);
    match &token.category {
        Some(category) => out.string(r#","category":"#, category.as_str()).raw("}"),
        None => out.raw(r#","category":null}"#),
    };
}

fn node(derivation: &Derivation, out: &mut Vec<u8>) {
    out.string(r#"{"category":"#, derivation.category().as_str());
    match derivation {
        Derivation::Leaf { token, .. } => out.value(r#","token":"#, token),
        Derivation::Unary { rule, .. } | Derivation::Binary { rule, .. } => {
            out.string(r#","rule":"#, rule.name()).array(r#","children":"#, derivation.children(), node)
        }
    };
    out.raw("}");
}

fn dependency(link: &Dependency, out: &mut Vec<u8>) {
    out.value(r#"{"head":"#, link.head).string(r#","category":"#, link.category.as_str());
    out.value(r#","slot":"#, link.slot).value(r#","argument":"#, link.argument).raw("}");
}
