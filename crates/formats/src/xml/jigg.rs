//! Jigg's XML as ccg2lambda reads it: a list of tokens, and for each reading a flat list of linked spans.

use std::collections::HashMap;

use starling_grammar::{Analysis, Category, Derivation, Span};

use super::shared;
use crate::builder::{self, Builder};
use crate::glue::{Glued, rule_name};
use crate::syntax::xml::Element;
use crate::{MAX_DEPTH, ReadError, Record, SyntaxError};

pub(crate) const HEADER: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<root><document><sentences>\n";
pub(crate) const FOOTER: &str = "</sentences></document></root>\n";

pub(crate) fn write(readings: &[Record], out: &mut Vec<u8>) {
    // Jigg counts sentences from 0.
    let name = format!("s{}", readings[0].id.saturating_sub(1));
    let best = Glued::new(&readings[0].parse);
    put!(out, "<sentence id=\"{name}\">\n <tokens>\n");
    for (index, category) in best.root.leaves() {
        put!(out, r#"  <token id="{name}_{index}" start="{index}""#);
        shared::write_token(&best.tokens[index], ["surf", "base"], out);
        put!(out, " cat=\"{category}\"/>\n");
    }
    put!(out, " </tokens>\n");
    let mut next = 0;
    for (index, record) in readings.iter().enumerate() {
        put!(out, r#" <ccg id="{name}_ccg{index}" root="{name}_sp{next}""#);
        shared::write_outcome(record, out);
        put!(out, ">\n");
        next = write_spans(&Glued::new(&record.parse).root, &name, next, out);
        put!(out, " </ccg>\n");
    }
    put!(out, "</sentence>\n");
}

/// Writes a tree's nodes in pre-order, numbered from `first`, and returns the next free number.
fn write_spans(root: &Derivation, name: &str, first: usize, out: &mut Vec<u8>) -> usize {
    for (number, node) in (first..).zip(root.nodes()) {
        let category = node.category().as_str().replace(']', "=true]");
        put!(out, r#"  <span id="{name}_sp{number}" category="{category}""#);
        match node {
            Derivation::Leaf { token, .. } => put!(out, r#" terminal="{name}_{token}""#),
            Derivation::Unary { category, rule, .. } => {
                put!(out, r#" rule="{}" child="{name}_sp{}""#, rule_name(category, *rule), number + 1);
            }
            Derivation::Binary { category, rule, left, .. } => {
                let (left, right) = (number + 1, number + 1 + left.nodes().count());
                put!(out, r#" rule="{}" child="{name}_sp{left} {name}_sp{right}""#, rule_name(category, *rule));
            }
        }
        let Span { start, end } = node.span();
        put!(out, " begin=\"{start}\" end=\"{end}\"{}/>\n", if number == first { r#" root="true""# } else { "" });
    }
    first + root.nodes().count()
}

pub(super) fn read(sentence: &Element, next_id: usize) -> Result<Vec<Record>, ReadError> {
    let number = sentence.get("id").and_then(|id| id.strip_prefix('s')?.parse::<usize>().ok()?.checked_add(1));
    let id = number.unwrap_or(next_id);
    let tokens: Vec<&Element> = sentence.named("tokens").flat_map(|tokens| tokens.named("token")).collect();
    let mut records = Vec::new();
    for ccg in sentence.named("ccg").filter(|ccg| !ccg.children.is_empty()) {
        let spans = ccg.named("span").map(|span| Ok((span.required("id")?, span))).collect::<Result<_, _>>()?;
        let mut tree = Tree { spans, tokens: &tokens, builder: Builder::default() };
        // Jigg itself lists several roots when it finds only fragments.
        let roots = ccg.required("root")?.split_whitespace().map(|root| tree.span(root, ccg, 0));
        let root = match <[Analysis; 1]>::try_from(roots.collect::<Result<Vec<_>, _>>()?) {
            Ok([root]) => root,
            Err(pieces) => ccg.locate(builder::step(Category::atom(crate::glue::FRAGMENTS, None), None, pieces))?,
        };
        if tree.builder.tokens.len() != tokens.len() {
            return Err(ccg.error("does not cover all of the sentence's tokens"));
        }
        records.push(shared::read_outcome(ccg, id, tree.builder, root));
    }
    if records.is_empty() {
        let tokens = tokens.into_iter().map(shared::read_token).collect::<Result<_, _>>()?;
        records.push(Builder { tokens }.skip(id));
    }
    Ok(records)
}

struct Tree<'a> {
    /// The spans not yet used. Using each once rules out cycles.
    spans: HashMap<&'a str, &'a Element>,
    tokens: &'a [&'a Element],
    builder: Builder,
}

impl Tree<'_> {
    fn span(&mut self, id: &str, parent: &Element, depth: usize) -> Result<Analysis, ReadError> {
        if depth > MAX_DEPTH {
            return Err(SyntaxError::too_deep().at(parent.line));
        }
        let unknown = || parent.error(&format!("points to span `{id}`, which is missing or already used"));
        let span = self.spans.remove(id).ok_or_else(unknown)?;
        // ccg2lambda gives every feature a value, and takes the comma's category for the end of a feature.
        let category = span.locate(span.required("category")?.replace("=true]", "]").replace("=true,", ",").parse())?;
        if let Some(terminal) = span.get("terminal") {
            let token = self.tokens.get(self.builder.tokens.len()).filter(|token| token.get("id") == Some(terminal));
            let token =
                token.ok_or_else(|| span.error(&format!("points to `{terminal}`, which is not the next token")))?;
            return Ok(self.builder.leaf(category, shared::read_token(token)?));
        }
        let children = span.required("child")?.split_whitespace().map(|child| self.span(child, span, depth + 1));
        span.locate(builder::step(category, span.get("rule"), children.collect::<Result<_, _>>()?))
    }
}
