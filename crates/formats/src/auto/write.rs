//! Writes AUTO.

use starling_grammar::{Category, Derivation, Rule, Side, Token};

use super::NO_POS;
use crate::Record;
use crate::escape::{self, columns, field, or};
use crate::glue::{Glued, rule_name};

/// depccg's header: the one dialect that has room for the score.
pub(crate) fn write_scored_header(record: &Record, out: &mut Vec<u8>) {
    put!(out, "ID={}, log probability={:.8}\n", record.id, record.score());
}

pub(crate) fn write_plain(record: &Record, out: &mut Vec<u8>) {
    let tree = Glued::new(&record.parse);
    write_scored_header(record, out);
    Style { extended: false, head: ccgbank_head }.node(&tree.root, &tree.tokens, out);
    out.push(b'\n');
}

/// The header is bare, as ccg2lambda's converter demands.
pub(crate) fn write_extended(record: &Record, out: &mut Vec<u8>) {
    let tree = Glued::new(&record.parse);
    put!(out, "ID={}\n", record.id);
    Style { extended: true, head: ccgbank_head }.node(&tree.root, &tree.tokens, out);
    out.push(b'\n');
}

/// A tree with EasyCCG's heads and its final space.
pub(crate) fn write_easyccg(root: &Derivation, tokens: &[Token], extended: bool, out: &mut Vec<u8>) {
    Style { extended, head: Rule::head }.node(root, tokens, out);
    out.push(b' ');
}

/// The functor is the head as a rule, but CCGbank lets the noun head a noun phrase.
fn ccgbank_head(rule: Rule, left: &Category, right: &Category) -> Side {
    let determiner = rule == Rule::ForwardApplication && matches!(left.as_str(), "NP[nb]/N" | "NP/N");
    if determiner { Side::Right } else { rule.head(left, right) }
}

#[derive(Clone, Copy)]
struct Style {
    extended: bool,
    head: fn(Rule, &Category, &Category) -> Side,
}

impl Style {
    fn node(self, node: &Derivation, tokens: &[Token], out: &mut Vec<u8>) {
        let (category, rule, head, count) = match node {
            Derivation::Leaf { category, token } => return self.leaf(category, &tokens[*token], out),
            Derivation::Unary { category, rule, .. } => (category, *rule, Side::Left, 1),
            Derivation::Binary { category, rule, left, right } => {
                (category, *rule, (self.head)(*rule, left.category(), right.category()), 2)
            }
        };
        put!(out, "(<T {category} ");
        if self.extended {
            put!(out, "{} ", rule_name(category, rule));
        }
        put!(out, "{} {count}> ", usize::from(head == Side::Right));
        for child in node.children() {
            self.node(child, tokens, out);
            out.push(b' ');
        }
        out.push(b')');
    }

    fn leaf(self, category: &Category, token: &Token, out: &mut Vec<u8>) {
        if self.extended {
            let [word, lemma, pos, entity] = columns(token).map(escape::auto);
            put!(out, "(<L {category} {word} {lemma} {pos} {entity} O {category}>)");
        } else {
            let pos = escape::auto(or(&token.pos, NO_POS));
            put!(out, "(<L {category} {pos} {pos} {} {category}>)", escape::auto(&token.word));
        }
    }
}

/// depccg's columns. The last holds the AUTO line, cut before each word's opening brackets.
pub(crate) fn write_conll(record: &Record, out: &mut Vec<u8>) {
    let tree = Glued::new(&record.parse);
    let mut heads = vec![0; tree.tokens.len()];
    attach(&tree.root, &mut heads);
    let mut line = Vec::new();
    Style { extended: false, head: ccgbank_head }.node(&tree.root, &tree.tokens, &mut line);
    let line = String::from_utf8_lossy(&line);
    // Words have no `<`, so these can only be the start of a node that follows the end of one.
    let cuts = line.match_indices(") (<").map(|(at, _)| at + 1).chain([line.len()]);

    put!(out, "# ID={}\n# log probability={:.8}\n", record.id, record.score());
    let mut start = 0;
    for ((index, category), end) in tree.root.leaves().zip(cuts) {
        let [word, lemma, pos, _] = columns(&tree.tokens[index]);
        let (word, lemma, pos) = (escape::auto(word), field(lemma), field(pos));
        let (head, part) = (heads[index], line[start..end].trim_start());
        put!(out, "{}\t{word}\t{lemma}\t{pos}\t{pos}\t_\t{head}\t{category}\t_\t{part}\n", index + 1);
        start = end;
    }
}

/// Sets each dependent's entry in `heads` to its head's position from 1, and returns the head of `node`.
fn attach(node: &Derivation, heads: &mut [usize]) -> usize {
    match node {
        Derivation::Leaf { token, .. } => *token,
        Derivation::Unary { child, .. } => attach(child, heads),
        Derivation::Binary { rule, left, right, .. } => {
            let words = (attach(left, heads), attach(right, heads));
            let (head, dependent) = match ccgbank_head(*rule, left.category(), right.category()) {
                Side::Left => words,
                Side::Right => (words.1, words.0),
            };
            heads[dependent] = head + 1;
            head
        }
    }
}
