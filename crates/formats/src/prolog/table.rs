//! EasyCCG's dialect, in which leaves point into a table of `w/8` facts.

use starling_grammar::{Category, Derivation};

use super::write::{quoted, write_fact};
use crate::escape::columns;
use crate::{Record, glue};

pub(crate) const HEADER: &str = ":- discontiguous ccg/2, w/8, fragments/2, skipped/3.\n:- encoding(utf8).\n\n";

/// Writes standard Prolog.
pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    write_with(record, |category| quoted(category.as_str()), out);
    out.push(b'\n');
}

/// Leaves the backslashes of categories unescaped, as EasyCCG does.
pub(crate) fn write_easyccg(record: &Record, out: &mut Vec<u8>) {
    write_with(record, |category| format!("'{category}'"), out);
}

fn write_with(record: &Record, atom: fn(&Category) -> String, out: &mut Vec<u8>) {
    let id = record.id;
    let open = |node: &Derivation, out: &mut Vec<u8>| match node {
        Derivation::Leaf { category, token } => put!(out, "lf({id},{},{})", token + 1, atom(category)),
        Derivation::Unary { category, rule, child } => {
            put!(out, "{rule}({},{},", atom(child.category()), atom(category))
        }
        Derivation::Binary { category, rule, .. } => put!(out, "{rule}({},", atom(category)),
    };
    write_fact(record, &open, out);
    for (position, token) in (1..).zip(&record.parse.tokens) {
        let [word, lemma, pos, entity] = columns(token).map(quoted);
        put!(out, "w({id}, {position}, {word}, {lemma}, {pos}, 'O', {entity}, {}).\n", atom(&glue::category(token)));
    }
}
