//! One self-contained page. It has no script, and its policy forbids any.

use std::sync::LazyLock;

use super::layout::{Cell, Metrics, Panel, panels};
use super::node::Node;
use super::{arcs, remark};
use crate::escape::markup;
use crate::{Record, ScoredTag};

const HEAD: &str = concat!(
    r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>CCG derivations</title>
<style>
"#,
    include_str!("page.css"),
);
const BODY: &str = r#"</style>
</head>
<body>
<header><h1>CCG derivations</h1><p>Point at a word for its tags, and at a predicate for its words. Dashed arcs are long-range dependencies.</p>
<label><input type="checkbox" id="invert"> Swap light and dark</label></header>
<main>
"#;
pub(crate) const FOOTER: &str = "</main>\n</body>\n</html>\n";

/// How many words of a sentence a predicate can mark. Without a script, each place needs a rule of its own.
const WORDS_MARKED: usize = 250;

pub(crate) static HEADER: LazyLock<String> = LazyLock::new(|| {
    let selectors: Vec<String> = (0..WORDS_MARKED).map(|at| format!("article:has(.of{at}:hover) .at{at}")).collect();
    format!("{HEAD}{} {{ background: var(--mark); }}\n{BODY}", selectors.join(","))
});

/// The most candidate categories that a word's card lists.
const TAGS_SHOWN: usize = 5;

pub(crate) fn write(readings: &[Record], out: &mut Vec<u8>) {
    let Record { id, text, .. } = &readings[0];
    put!(out, "<section id=\"s{id}\">\n<h2><a href=\"#s{id}\">{id}</a> <bdi>{}</bdi></h2>\n", markup(text));
    put!(out, "<div class=\"readings\">\n");
    readings.iter().for_each(|record| reading(record, out));
    put!(out, "</div>\n</section>\n");
}

fn reading(record: &Record, out: &mut Vec<u8>) {
    put!(out, "<article class=\"{}\">\n", record.parse.analysis.status());
    if let Some(remark) = remark(record) {
        put!(out, "<p class=\"remark\">{}</p>\n", markup(&remark));
    }
    let mut forest = Node::forest(record);
    for panel in panels(&mut forest, Metrics::CHARACTERS, None) {
        derivation(&panel, record, out);
    }
    put!(out, "<div class=\"meaning\"><div>\n");
    if !record.dependencies.is_empty() {
        put!(out, "<h3>Dependencies</h3>\n");
        arcs::write(record, out);
    }
    if !record.formulas().is_empty() {
        put!(out, "<h3>Formula</h3>\n");
        record.formulas().iter().for_each(|text| formula(text, record, out));
        caveats(record, out);
    }
    put!(out, "</div>\n");
    if let Some(drs) = &record.drs {
        let lines: Vec<String> = drs.lines().map(markup).collect();
        put!(out, "<details open><summary>DRS</summary><pre>{}</pre></details>\n", lines.join("\n"));
    }
    put!(out, "</div></article>\n");
}

/// A formula in which each symbol knows its words.
fn formula(text: &str, record: &Record, out: &mut Vec<u8>) {
    let is_mark = |character: char| !character.is_alphanumeric() && character != '_';
    put!(out, "<p class=\"formula\">");
    for piece in text.split_inclusive(is_mark) {
        let (name, mark) = piece.split_at(piece.trim_end_matches(is_mark).len());
        match record.symbols.iter().find(|symbol| symbol.name == name && !symbol.tokens.is_empty()) {
            Some(symbol) => {
                let classes: Vec<String> = symbol.tokens.iter().map(|at| format!("of{at}")).collect();
                let tokens = symbol.tokens.iter().filter_map(|at| record.parse.tokens.get(*at));
                let words = tokens.map(|token| &*token.word).collect::<Vec<_>>().join(" ");
                put!(out, r#"<var class="{}" title="{}">{}</var>"#, classes.join(" "), markup(&words), markup(name));
            }
            None => put!(out, "{}", markup(name)),
        }
        put!(out, "{}", markup(mark));
    }
    put!(out, "</p>\n");
}

/// Each caveat's kind, with its words.
fn caveats(record: &Record, out: &mut Vec<u8>) {
    if record.caveats.is_empty() {
        return;
    }
    put!(out, "<h3>Caveats</h3>\n<ul class=\"caveats\">\n");
    for caveat in &record.caveats {
        put!(out, "<li>{}", markup(&caveat.kind));
        for token in caveat.tokens.iter().filter_map(|at| record.parse.tokens.get(*at)) {
            put!(out, " <q>{}</q>", markup(&token.word));
        }
        put!(out, "</li>\n");
    }
    put!(out, "</ul>\n");
}

/// A grid with a column for each word, so that the browser measures the text.
fn derivation(panel: &Panel, record: &Record, out: &mut Vec<u8>) {
    put!(out, "<div class=\"derivation\">\n");
    for (row, cells) in (1..).zip(&panel.rows) {
        for Cell { node, word, symbol, columns, .. } in cells {
            put!(out, r#"<div style="grid-area:{row}/{}/auto/{}""#, columns.start + 1, columns.end + 1);
            if node.children.is_empty() {
                put!(out, r#" class="word" tabindex="0"><b class="at{}">{}</b>"#, node.token, markup(word));
                card(record, node, out);
            } else {
                out.push(b'>');
            }
            put!(out, "<i>{}</i><span>{}</span>", markup(symbol), node.category);
            if !node.term.is_empty() {
                put!(out, "<code>{}</code>", markup(node.term));
            }
            put!(out, "</div>\n");
        }
    }
    put!(out, "</div>\n");
}

/// What the tagger says of a word, shown while it is pointed at or has the focus.
fn card(record: &Record, leaf: &Node, out: &mut Vec<u8>) {
    let token = &record.parse.tokens[leaf.token];
    let tags = record.tags.get(leaf.token).map_or(&[][..], Vec::as_slice);
    let labels: Vec<&str> = [&*token.lemma, &token.pos, &token.entity].into_iter().filter(|x| !x.is_empty()).collect();
    if labels.is_empty() && tags.is_empty() {
        return;
    }
    put!(out, "<table><caption>{}</caption>", markup(&labels.join(" · ")));
    for (index, ScoredTag { category, probability }) in tags.iter().enumerate() {
        let chosen = category == leaf.category;
        if index < TAGS_SHOWN || chosen {
            let percent = 100.0 * probability;
            let decimals = if percent < 0.1 { 3 } else { 1 };
            let cell = if chosen { "th" } else { "td" };
            put!(out, "<tr><{cell}>{category}</{cell}><{cell}>{percent:.decimals$}%</{cell}></tr>");
        }
    }
    put!(out, "</table>");
}
