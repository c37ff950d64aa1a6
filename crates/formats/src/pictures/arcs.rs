//! Dependencies as arcs over the words, in SVG for the page.

use starling_grammar::dependencies::{Dependency, Reach};

use super::svg::text_width;
use crate::Record;
use crate::escape::{markup, visible};

/// Sizes are in pixels.
const GAP: usize = 22;
const LEVEL: usize = 17;
const CORNER: usize = 7;
const WORD_HEIGHT: usize = 22;

/// Each arc leaves a functor, bears the number of the slot, and points at the argument that fills it.
pub(super) fn write(record: &Record, out: &mut Vec<u8>) {
    let tokens = &record.parse.tokens;
    let mut width = 0;
    let middle = |word: &str| {
        let room = text_width(&visible(word)).max(GAP) + GAP;
        width += room;
        width - room / 2
    };
    let middles: Vec<usize> = tokens.iter().map(|token| &*token.word).map(middle).collect();

    // Short arcs go first, and each later one just above all that it passes over.
    let mut links: Vec<_> = record.dependencies.iter().filter(|link| link.head != link.argument).collect();
    links.sort_by_key(|link| link.head.abs_diff(link.argument));
    let mut heights = vec![0; tokens.len()];
    let level = |&&Dependency { head, argument, .. }: &&_| {
        let passed = &mut heights[head.min(argument)..head.max(argument)];
        let level = 1 + passed.iter().max().unwrap_or(&0);
        passed.fill(level);
        level
    };
    let levels: Vec<usize> = links.iter().map(level).collect();
    let base = (levels.iter().max().unwrap_or(&0) + 1) * LEVEL - CORNER;

    put!(
        out,
        r#"<svg class="arcs" width="{width}" height="{}" role="img" aria-label="Dependencies">"#,
        base + WORD_HEIGHT
    );
    for (link, level) in links.into_iter().zip(levels) {
        let (from, to) = (middles[link.head] as isize, middles[link.argument] as isize);
        let way = (to - from).signum();
        // Arcs start beside a word's middle and end beside it, the higher ones nearer, so that few lines overlap.
        let aside = way * (12 - 3 * level.min(4) as isize);
        let (from, to, top, turn) = (from + aside + way * 2, to - aside, base - level * LEVEL, way * CORNER as isize);
        let (head, argument) = (markup(&tokens[link.head].word), markup(&tokens[link.argument].word));
        put!(out, "<g{}>", if link.reach != Reach::Local { r#" class="far""# } else { "" });
        put!(out, "<title>{head} {} {} {argument}</title>", link.category, link.slot);
        put!(out, r#"<path d="M{from} {base}V{}q0 -{CORNER} {turn} -{CORNER}"#, top + CORNER);
        put!(out, r#"H{}q{turn} 0 {turn} {CORNER}V{base}"/>"#, to - turn);
        put!(out, r#"<path class="tip" d="M{to} {base}l-3 -6h6z"/>"#);
        put!(out, r#"<text x="{}" y="{}">{}</text></g>"#, (from + to) / 2, top + 4, link.slot);
    }
    for (token, x) in tokens.iter().zip(middles) {
        put!(out, r#"<text x="{x}" y="{}">{}</text>"#, base + WORD_HEIGHT - 6, markup(&token.word));
    }
    put!(out, "</svg>\n");
}
