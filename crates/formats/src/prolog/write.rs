//! What the writers of both dialects share.

use starling_grammar::{Analysis, Derivation};

use crate::{Record, escape, glue};

/// An atom in single quotes.
pub(super) fn quoted(text: &str) -> String {
    let escaped = escape::replace(text, |c| match c {
        '\\' | '\'' | '"' => Some(format!("\\{c}")),
        _ => (c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')).then(|| format!("\\x{:x}\\", c as u32)),
    });
    format!("'{escaped}'")
}

/// Writes a sentence's fact. `open` writes a leaf, or an inner node up to the comma before its first child.
pub(super) fn write_fact(record: &Record, open: &dyn Fn(&Derivation, &mut Vec<u8>), out: &mut Vec<u8>) {
    let end = match &record.parse.analysis {
        Analysis::Complete(_) => {
            put!(out, "ccg({},", record.id);
            ")."
        }
        Analysis::Fragments(_) => {
            put!(out, "fragments({}, [", record.id);
            "])."
        }
        Analysis::Skipped(reason) => {
            put!(out, "skipped({}, {}, [", record.id, quoted(reason));
            "])."
        }
    };
    write_nodes(glue::pieces(&record.parse).iter(), 1, open, out);
    put!(out, "{end}\n\n");
}

/// A node a line, indented a space a level: scripts that convert between the dialects rely on it.
fn write_nodes<'a>(
    nodes: impl Iterator<Item = &'a Derivation>,
    indent: usize,
    open: &dyn Fn(&Derivation, &mut Vec<u8>),
    out: &mut Vec<u8>,
) {
    for (index, node) in nodes.enumerate() {
        put!(out, "{}\n{:indent$}", if index > 0 { "," } else { "" }, "");
        open(node, out);
        if node.rule().is_some() {
            write_nodes(node.children(), indent + 1, open, out);
            out.push(b')');
        }
    }
}
