//! Files of SBN, in the layouts of the PMB's releases and of parsers' output.

use starling_logic::sbn::{Sbn, is_relation, split_concept};

use super::clauses;
use super::text::{NOTHING, SyntaxError};
use crate::graph::Graph;

/// A line with its number.
type Line<'a> = (usize, &'a str);

/// One meaning of a file.
pub(crate) struct Entry<'a> {
    /// The line on which it starts, with its id or its comments.
    pub line: usize,
    pub sentence: Option<String>,
    /// Consecutive lines.
    lines: Vec<Line<'a>>,
}

impl Entry<'_> {
    /// The meaning, if it has one.
    pub fn read(&self) -> Result<Option<Sbn>, SyntaxError> {
        let lines: Vec<&str> = self.lines.iter().map(|&(_, line)| if is_comment(line) { "" } else { line }).collect();
        let text = lines.join("\n");
        if matches!(text.trim(), "" | NOTHING) {
            return Ok(None);
        }
        let first = self.lines[0].0;
        text.parse::<Sbn>().map(Some).map_err(|error| SyntaxError::new(error.line, error.cause).starting_at(first))
    }

    /// The graph, if the PMB's scorer could make one of it. With `closed`, its labels must be the PMB's too.
    pub fn well_formed(&self, closed: bool) -> Result<Graph, SyntaxError> {
        let Some(sbn) = self.read()? else { return Ok(Graph::default()) };
        let unknown = sbn.unknown_label().filter(|_| closed);
        let fault = sbn.fault().or_else(|| unknown.map(|name| format!("the PMB has no role or relation `{name}`")));
        fault.map_or_else(|| Ok(Graph::from(&sbn)), |cause| Err(SyntaxError::new(self.lines[0].0, cause)))
    }
}

/// Reads all of `text` as one well-formed meaning.
pub(super) fn read(text: &str) -> Result<Graph, SyntaxError> {
    Entry { line: 1, sentence: None, lines: (1..).zip(text.lines()).collect() }.well_formed(false)
}

/// Whether a line, or its last field, opens as SBN does: with a concept, or with a relation and its index.
pub(crate) fn is_sbn(line: &str) -> bool {
    let opens = |text: &str| match text.split_whitespace().take(2).collect::<Vec<_>>()[..] {
        [relation, index] if is_relation(relation) => index.starts_with(['<', '>', '-']),
        [first, ..] => split_concept(first).is_some(),
        [] => false,
    };
    !is_comment(line) && (opens(line) || line.rsplit('\t').next().is_some_and(opens))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['%', '#'])
}

/// Whether a line is a document's id, such as `p34/d3481`.
fn is_id(line: &str) -> bool {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let parts = line.strip_prefix('p').and_then(|rest| rest.split_once("/d"));
    parts.is_some_and(|(part, document)| is_number(part) && is_number(document))
}

/// The meanings of a file. Either an empty line ends each, or each has a line.
pub(crate) fn entries(text: &str) -> Vec<Entry<'_>> {
    let blocks: Vec<Vec<Line>> = clauses::blocks(text).collect();
    if !blocks.iter().any(|block| has_several_meanings(block)) {
        return blocks.into_iter().map(block_entry).collect();
    }
    // An empty line, or the heading that stands for a skipped sentence, keeps the place of a meaning.
    let lines = (1..).zip(text.trim_end().lines().map(str::trim));
    lines.filter(|(_, line)| !line.starts_with('#') || is_sbn(last_field(line))).map(line_entry).collect()
}

/// A meaning that takes several lines has only one concept or relation on each, and no sentence before a tab.
fn has_several_meanings(block: &[Line]) -> bool {
    let is_whole = |&(_, line): &Line| {
        let tokens = line.split_whitespace().take_while(|token| *token != "%");
        let heads = tokens.filter(|token| is_relation(token) || split_concept(token).is_some());
        is_sbn(line) && (heads.count() > 1 || has_sentence(line))
    };
    let first = block.iter().position(|(_, line)| is_sbn(line)).unwrap_or(block.len());
    let later = block[first..].iter().filter(|(_, line)| !is_comment(line)).count();
    later > 1 && block.iter().any(is_whole)
}

/// Whether a tab follows something other than SBN.
fn has_sentence(line: &str) -> bool {
    line.split_once('\t').is_some_and(|(first, _)| !is_sbn(first))
}

fn last_field(line: &str) -> &str {
    line.rsplit('\t').next().unwrap_or(line)
}

/// The sentence is the field before the meaning.
fn line_entry((number, line): Line) -> Entry {
    let sentence = line.rsplit('\t').nth(1).filter(|_| has_sentence(line)).map(|field| field.trim().to_owned());
    let meaning = if sentence.is_some() { last_field(line) } else { line };
    Entry { line: number, sentence, lines: vec![(number, meaning)] }
}

/// The sentence is what stands between the id and the meaning, or else it is in the comments.
fn block_entry(block: Vec<Line>) -> Entry {
    let line = block[0].0;
    if let [only] = block[..] {
        return line_entry(only);
    }
    let mut content = block.iter().filter(|(_, line)| !is_comment(line));
    if let (Some(&only), None) = (content.next(), content.next())
        && has_sentence(only.1)
    {
        return line_entry(only);
    }
    let has_id = is_id(block[0].1);
    let start = match block.iter().position(|(_, line)| is_sbn(line)) {
        // A meaning that opens with a fault must not pass for a part of its sentence.
        Some(start) if !has_id && is_comment(block[0].1) => {
            block.iter().position(|(_, line)| !is_comment(line)).unwrap_or(start)
        }
        Some(start) => start,
        None => block.len() - 1,
    };
    let heading = block[usize::from(has_id).min(start)..start].iter().map(|&(_, line)| line);
    let words: Vec<&str> = heading.filter(|line| has_id || !is_comment(line)).collect();
    let sentence = if words.is_empty() { clauses::sentence(&block) } else { Some(words.join(" ")) };
    Entry { line, sentence, lines: block[start..].to_vec() }
}
