//! C&C's XML: nested `<rule>` elements over `<lf>` leaves.

use starling_grammar::{Analysis, Derivation, Token};

use super::shared;
use crate::builder::{self, Builder};
use crate::glue::{Glued, rule_name};
use crate::syntax::xml::Element;
use crate::{MAX_DEPTH, ReadError, Record, SyntaxError};

pub(crate) const HEADER: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<candc>\n";
pub(crate) const FOOTER: &str = "</candc>\n";

pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let tree = Glued::new(&record.parse);
    put!(out, r#" <ccg sentence="{}" id="{}""#, record.id, record.rank.unwrap_or(1));
    shared::write_outcome(record, out);
    put!(out, ">\n");
    write_node(&tree.root, &tree.tokens, 2, out);
    put!(out, " </ccg>\n");
}

fn write_node(node: &Derivation, tokens: &[Token], indent: usize, out: &mut Vec<u8>) {
    match node {
        Derivation::Leaf { category, token } => {
            put!(out, r#"{:indent$}<lf start="{token}" span="1""#, "");
            shared::write_token(&tokens[*token], ["word", "lemma"], out);
            put!(out, " cat=\"{category}\"/>\n");
        }
        Derivation::Unary { category, rule, .. } | Derivation::Binary { category, rule, .. } => {
            put!(out, "{:indent$}<rule type=\"{}\" cat=\"{category}\">\n", "", rule_name(category, *rule));
            node.children().for_each(|child| write_node(child, tokens, indent + 1, out));
            put!(out, "{:indent$}</rule>\n", "");
        }
    }
}

pub(super) fn read(ccg: &Element, next_id: usize) -> Result<Record, ReadError> {
    let id = ccg.get("sentence").and_then(|id| id.parse().ok()).unwrap_or(next_id);
    let mut builder = Builder::default();
    match nodes(ccg).collect::<Vec<_>>()[..] {
        [] => Ok(builder.skip(id)),
        // depccg's stand-in for a failure.
        [leaf] if leaf.get("word") == Some("FAILED") && ccg.get("score").is_none() => Ok(builder.skip(id)),
        [root] => {
            let root = read_node(root, &mut builder, 0)?;
            Ok(shared::read_outcome(ccg, id, builder, root))
        }
        _ => Err(ccg.error("holds more than one tree")),
    }
}

fn nodes(parent: &Element) -> impl Iterator<Item = &Element> {
    parent.children.iter().filter(|child| matches!(&*child.name, "rule" | "lf"))
}

fn read_node(node: &Element, builder: &mut Builder, depth: usize) -> Result<Analysis, ReadError> {
    if depth > MAX_DEPTH {
        return Err(SyntaxError::too_deep().at(node.line));
    }
    let category = node.locate(node.required("cat")?.parse())?;
    if node.name == "lf" {
        return Ok(builder.leaf(category, shared::read_token(node)?));
    }
    let children = nodes(node).map(|child| read_node(child, builder, depth + 1)).collect::<Result<_, _>>()?;
    node.locate(builder::step(category, node.get("type"), children))
}
