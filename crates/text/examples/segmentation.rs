//! Scores tokens and sentence boundaries against Universal Dependencies treebanks.
//!
//! `cargo run --release -p starling-text --example segmentation -- [--errors] FILE.conllu...`

use std::collections::BTreeSet;
use std::error::Error;
use std::fs::File;
use std::time::Instant;

use starling_text::{Edition, Lines, Splitter, sentences, tokenize};

/// A treebank's sentence: its text and words, and whether it opens a paragraph.
#[derive(Default)]
struct Gold {
    text: String,
    words: Vec<String>,
    opens_paragraph: bool,
}

/// Spans are counted in characters other than spaces, which no layout changes.
type Spans = BTreeSet<(usize, usize)>;

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|argument| argument == "--errors");
    for path in paths {
        let gold = read(&path)?;
        println!("{path}");
        score_tokens(&gold, !flags.is_empty());
        let paragraphs: Vec<String> = gold
            .chunk_by(|_, next| !next.opens_paragraph)
            .map(|paragraph| paragraph.iter().map(|sentence| sentence.text.as_str()).collect::<Vec<_>>().join(" "))
            .collect();
        let lines: Vec<_> = gold.iter().map(|sentence| sentence.text.as_str()).collect();
        let bare: Vec<_> = lines.iter().map(|line| line.trim_end_matches(['.', '!', '?'])).collect();
        let wrapped: Vec<_> = paragraphs.iter().map(|paragraph| wrap(paragraph, 72)).collect();
        score_sentences("a paragraph a line", &paragraphs.join("\n"), &lines);
        score_sentences("paragraphs between empty lines", &paragraphs.join("\n\n"), &lines);
        score_sentences("the same, wrapped at 72", &wrapped.join("\n\n"), &lines);
        score_sentences("a sentence a line", &lines.join("\n"), &lines);
        score_sentences("the same, without stops", &bare.join("\n"), &bare);

        let document = paragraphs.join("\n\n");
        let start = Instant::now();
        let count: usize = sentences(&document).iter().map(|sentence| tokenize(&sentence.text).len()).sum();
        println!(
            "  {:.1} million tokens a second, split and tokenised",
            count as f64 / start.elapsed().as_secs_f64() / 1e6
        );
    }
    Ok(())
}

fn read(path: &str) -> Result<Vec<Gold>, Box<dyn Error>> {
    let (mut all, mut gold) = (Vec::new(), Gold::default());
    for line in Lines::new(File::open(path)?) {
        let line = line?.text;
        let mut fields = line.split('\t');
        if let Some(text) = line.strip_prefix("# text = ") {
            gold.text = text.to_owned();
        } else if line.starts_with("# newpar") || line.starts_with("# newdoc") {
            gold.opens_paragraph = true;
        } else if line.is_empty() {
            all.push(std::mem::take(&mut gold));
        } else if fields.next().is_some_and(|id| id.parse::<usize>().is_ok()) {
            gold.words.extend(fields.next().map(str::to_owned));
        }
    }
    Ok(all)
}

fn spans<'a>(pieces: impl IntoIterator<Item = &'a str>) -> Spans {
    let mut end = 0;
    let spans = pieces.into_iter().map(|piece| {
        let start = end;
        end += piece.chars().filter(|c| !c.is_whitespace()).count();
        (start, end)
    });
    spans.filter(|(start, end)| start < end).collect()
}

/// UD splits words at hyphens and Starling does not, so on both sides tokens are cut at every hyphen.
fn token_spans<'a>(words: impl Iterator<Item = &'a str>) -> Spans {
    spans(words.flat_map(|word| word.split_inclusive('-')).flat_map(|part| {
        let (stem, hyphen) = part.split_at(part.trim_end_matches('-').len());
        [stem, hyphen]
    }))
}

fn score_tokens(gold: &[Gold], show_errors: bool) {
    let (mut right, mut found, mut wanted) = (0, 0, 0);
    for sentence in gold {
        let words: Vec<_> = tokenize(&sentence.text).iter().map(|token| token.word).collect();
        let ours = token_spans(words.iter().copied());
        let theirs = token_spans(sentence.words.iter().map(String::as_str));
        right += ours.intersection(&theirs).count();
        found += ours.len();
        wanted += theirs.len();
        if show_errors && ours != theirs {
            let letters: Vec<char> = words.concat().chars().collect();
            let show = |a: &Spans, b: &Spans| -> Vec<String> {
                a.difference(b).map(|&(start, end)| letters.iter().take(end).skip(start).collect()).collect()
            };
            println!("{} => {}", show(&ours, &theirs).join(" "), show(&theirs, &ours).join(" "));
        }
    }
    report("tokens", right, found, wanted);
}

/// Scores the places where sentences end, under today's rules and under the first edition's.
fn score_sentences(layout: &str, document: &str, gold: &[&str]) {
    let ends = |spans: Spans| spans.into_iter().map(|(_, end)| end).collect::<BTreeSet<_>>();
    let theirs = ends(spans(gold.iter().copied()));
    for (edition, name) in [(Edition::default(), layout), (Edition::First, "  first edition")] {
        let found = Splitter::with_edition(edition).split(document);
        let ours = ends(spans(found.iter().map(|sentence| sentence.text.as_str())));
        report(name, ours.intersection(&theirs).count(), ours.len(), theirs.len());
    }
}

fn report(name: &str, right: usize, found: usize, wanted: usize) {
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    let (precision, recall, f1) = (percent(right, found), percent(right, wanted), percent(2 * right, found + wanted));
    println!("  {name:32} precision {precision:6.2}  recall {recall:6.2}  F1 {f1:6.2}");
}

fn wrap(paragraph: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= width => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
