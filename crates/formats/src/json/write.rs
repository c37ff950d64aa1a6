//! Writes Starling's JSON record.

use starling_grammar::dependencies::Dependency;
use starling_grammar::{Analysis, Derivation, Token};

use super::Json;
use super::lenient::Exact;
use crate::glue::FRAGMENTS;
use crate::{PackedRelation, Provenance, Record};

pub(crate) fn write_record(record: &Record, out: &mut Vec<u8>) {
    let parse = &record.parse;
    open(record.id, record.provenance.as_ref(), out);
    if let Some(rank) = record.rank {
        out.value(r#","rank":"#, rank);
    }
    out.string(r#","text":"#, &record.text).string(r#","status":"#, parse.analysis.status());
    if let Analysis::Skipped(reason) = &parse.analysis {
        out.string(r#","reason":"#, reason);
    }
    out.value(r#","score":"#, record.score());
    if let Some(confidence) = record.confidence.filter(|confidence| confidence.is_finite()) {
        out.value(r#","confidence":"#, confidence);
    }
    out.array(r#","tokens":"#, &parse.tokens, token).raw(r#","tree":"#);
    match &parse.analysis {
        Analysis::Complete(root) => node(root, out),
        Analysis::Fragments(pieces) => {
            out.string(r#"{"category":"#, FRAGMENTS).array(r#","rule":"fragments","children":"#, pieces, node).raw("}");
        }
        Analysis::Skipped(_) => _ = out.raw("null"),
    }
    out.array(r#","dependencies":"#, &record.dependencies, dependency);
    if let Some(formula) = &record.formula {
        out.string(r#","fol":"#, formula);
    }
    if !record.scopes.is_empty() {
        out.array(r#","scopes":"#, &record.scopes, |formula, out| _ = out.string("", formula));
    }
    if !record.caveats.is_empty() {
        out.array(r#","caveats":"#, &record.caveats, |caveat, out| {
            out.string(r#"{"kind":"#, &caveat.kind).value(r#","tokens":"#, &caveat.tokens).raw("}");
        });
    }
    if !record.symbols.is_empty() {
        out.array(r#","symbols":"#, &record.symbols, |symbol, out| {
            out.string(r#"{"name":"#, &symbol.name).value(r#","tokens":"#, &symbol.tokens).raw("}");
        });
    }
    if !record.relations.is_empty() {
        out.array(r#","relations":"#, &record.relations, relation);
    }
    out.raw("}\n");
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
    provenance: Option<&Provenance>,
    text: &str,
    tokens: &[Token],
    out: &mut Vec<u8>,
) {
    open(id, provenance, out);
    out.string(r#","text":"#, text).array(r#","tokens":"#, tokens, token).raw("}");
}

fn open(id: usize, provenance: Option<&Provenance>, out: &mut Vec<u8>) {
    out.value(r#"{"id":"#, id);
    if let Some(Provenance { document, offset }) = provenance {
        match document.as_str() {
            Some(name) => out.string(r#","document":"#, name),
            None => out.value(r#","document":"#, Exact(document)),
        };
        out.value(r#","offset":"#, offset);
    }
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
