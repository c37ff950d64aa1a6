//! depccg's JSON: one object, from each sentence's number to its n-best list. Older versions write a tree a line.

use starling_grammar::{Analysis, Derivation, Token};

use super::Json;
use super::value::Value;
use crate::builder::{self, Builder};
use crate::escape::columns;
use crate::glue::{Glued, rule_name};
use crate::{MAX_DEPTH, Record, SyntaxError};

pub(crate) const HEADER: &str = "{";
pub(crate) const FOOTER: &str = "\n}\n";

/// Writes one member, with a comma before it that the document drops from the first.
pub(crate) fn write(readings: &[Record], out: &mut Vec<u8>) {
    put!(out, ",\n\"{}\":", readings[0].id);
    out.array("", readings, |record, out| {
        let tree = Glued::new(&record.parse);
        members(&tree.root, &tree.tokens, out.value(r#"{"log_prob":"#, record.score()).raw(","));
    });
}

/// A node without its opening brace.
fn members(node: &Derivation, tokens: &[Token], out: &mut Vec<u8>) {
    out.string(r#""cat":"#, node.category().as_str());
    match node {
        Derivation::Leaf { token, .. } => {
            let [word, lemma, pos, entity] = columns(&tokens[*token]);
            out.string(r#","word":"#, word).string(r#","lemma":"#, lemma).string(r#","pos":"#, pos);
            out.string(r#","entity":"#, entity).raw(r#","chunk":"O"}"#);
        }
        Derivation::Unary { category, rule, .. } | Derivation::Binary { category, rule, .. } => {
            out.string(r#","type":"#, rule_name(category, *rule));
            out.array(r#","children":"#, node.children(), |child, out| members(child, tokens, out.raw("{"))).raw("}");
        }
    }
}

/// The records of one member.
pub(super) fn readings(key: &str, list: &Value) -> Result<Vec<Record>, SyntaxError> {
    let id = key.parse().map_err(|_| SyntaxError::expected("a sentence number", key))?;
    let Value::Array(trees) = list else { return Err(SyntaxError::new(format!("sentence {id} is not a list"))) };
    if trees.is_empty() {
        return Ok(vec![Builder::default().skip(id)]);
    }
    trees.iter().map(|tree| reading(id, tree)).collect()
}

/// The record of one tree.
pub(super) fn reading(id: usize, tree: &Value) -> Result<Record, SyntaxError> {
    let mut builder = Builder::default();
    let root = node(tree, &mut builder, 0)?;
    Ok(builder.finish(id, root, tree.score("log_prob")?.or(tree.score("prob")?).unwrap_or(0.0)))
}

fn node(json: &Value, builder: &mut Builder, depth: usize) -> Result<Analysis, SyntaxError> {
    if depth > MAX_DEPTH {
        return Err(SyntaxError::too_deep());
    }
    let category = json.required("cat")?.parse()?;
    let Some(children) = json.array("children")? else {
        let field = |key| json.string(key).map(Option::unwrap_or_default);
        let token = builder::token(json.required("word")?, field("lemma")?, field("pos")?, field("entity")?);
        return Ok(builder.leaf(category, token));
    };
    let children = children.iter().map(|child| node(child, builder, depth + 1)).collect::<Result<_, _>>()?;
    builder::step(category, json.string("type")?, children)
}
