//! Bracketed trees in the style of the Penn Treebank.

use starling_grammar::{Derivation, Token};

use crate::glue::Glued;
use crate::{Record, auto, escape};

pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let tree = Glued::new(&record.parse);
    auto::write_scored_header(record, out);
    put!(out, "(ROOT");
    node(&tree.root, &tree.tokens, out);
    put!(out, ")\n");
}

fn node(derivation: &Derivation, tokens: &[Token], out: &mut Vec<u8>) {
    // Round brackets belong to the tree. depccg's category parser takes angle brackets in their place.
    let category = escape::replace(derivation.category().as_str(), |c| match c {
        '(' => Some("<"),
        ')' => Some(">"),
        _ => None,
    });
    put!(out, " ({category}");
    if let Derivation::Leaf { token, .. } = derivation {
        let word = escape::penn(&tokens[*token].word);
        // NLTK would take a backslash before the bracket for an escape.
        put!(out, " {word}{}", if word.ends_with('\\') { " " } else { "" });
    }
    derivation.children().for_each(|child| node(child, tokens, out));
    out.push(b')');
}
