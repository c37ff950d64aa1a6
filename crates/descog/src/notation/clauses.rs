//! The clausal form of DRSs (van Noord, Abzianidze, Haagsma and Bos 2018).

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::check;
use super::source::Source;
use super::text::{NOTHING, SyntaxError};
use crate::graph::{Graph, Link, PRESUPPOSITION, ReferentId, WrapperId};

pub(crate) const SENTENCE: &str = "%%% ";
/// The silent determiner of the Parallel Meaning Bank's tokens.
const SILENT: &str = "ø";

/// The clauses of a graph as it is, with `comment(i)` after that of node `i`.
pub(crate) fn write(graph: &Graph, comment: impl Fn(usize) -> String) -> String {
    let variables = graph.variables();
    let label = |wrapper: WrapperId| format!("b{}", wrapper.index() + 1);
    let (mut out, mut waiting, mut segments) = (String::new(), graph.declarations.clone(), FxHashSet::default());
    let declaration =
        |(home, referent): (WrapperId, ReferentId)| format!("{} REF {}\n", label(home), variables[referent.index()]);
    for (place, node) in graph.nodes.iter().enumerate() {
        let is_used = |(_, referent): &mut (WrapperId, ReferentId)| node.referents().any(|used| used == *referent);
        out.extend(waiting.extract_if(.., is_used).map(declaration));
        for segment in node.wrappers().filter(|&inner| node.is_discourse_relation() && segments.insert(inner)) {
            out += &format!("{} DRS {}\n", label(node.wrapper), label(segment));
        }
        if let Some(presupposed) = node.wrappers().next().filter(|_| node.is_presupposition()) {
            out += &format!("{} {PRESUPPOSITION} {}{}\n", label(presupposed), label(node.wrapper), comment(place));
            continue;
        }
        out += &format!("{} {}", label(node.wrapper), name_field(&node.name));
        out.extend(node.sense.iter().map(|sense| format!(" \"{}\"", field(sense))));
        out.extend(node.arguments.iter().map(|link| match link {
            Link::Referent(referent) => format!(" {}", variables[referent.index()]),
            Link::Wrapper(inner) => format!(" {}", label(*inner)),
            Link::Constant(text) => format!(" \"{}\"", field(text)),
        }));
        out += &comment(place);
        out.push('\n');
    }
    out.extend(waiting.into_iter().map(declaration));
    out
}

/// `text` as one field. The format has no escapes, so spaces become `~` and double quotes single ones.
pub(crate) fn field(text: &str) -> String {
    let safe = |character: char| match character {
        '"' => '\'',
        _ if character.is_whitespace() || character.is_control() => '~',
        _ => character,
    };
    if text.is_empty() { "~".to_owned() } else { text.chars().map(safe).collect() }
}

/// The same for the name of a predicate, which may not open with a sign: `%` would start a comment.
pub(crate) fn name_field(name: &str) -> String {
    let name = field(name);
    let is_plain = name.starts_with(|first: char| first.is_alphanumeric() || matches!(first, '.' | '\''));
    if is_plain { name } else { format!("sign~{name}") }
}

/// The numbered lines of each DRS of a file. Comments that stand alone are not one, unless they give a sentence.
pub(crate) fn blocks(text: &str) -> impl Iterator<Item = Vec<(usize, &str)>> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let blocks = std::iter::from_fn(move || {
        let first = lines.find(|(_, line)| !line.is_empty())?;
        Some([first].into_iter().chain(lines.by_ref().take_while(|(_, line)| !line.is_empty())).collect::<Vec<_>>())
    });
    blocks.filter(|block| block.iter().any(|(_, line)| heading(line).is_some() || !is_comment(line)))
}

/// What follows the mark of a sentence, and a space of any kind.
fn heading(line: &str) -> Option<&str> {
    line.strip_prefix(SENTENCE.trim_end())?.strip_prefix(char::is_whitespace)
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['%', '#'])
}

/// A line as its clause and its comment.
fn split_comment(line: &str) -> (&str, &str) {
    let opens = |(at, _): &(usize, &str)| line[..*at].ends_with(char::is_whitespace);
    let start = if is_comment(line) { Some(0) } else { line.match_indices('%').find(opens).map(|(at, _)| at) };
    start.map_or((line, ""), |start| (&line[..start], &line[start + 1..]))
}

/// The sentence as the comments give it: with its own spacing, if they place all its tokens.
pub(crate) fn sentence(block: &[(usize, &str)]) -> Option<String> {
    let tokens = block.iter().rev().find_map(|(_, line)| heading(line))?;
    let tokens: Vec<&str> = tokens.split_whitespace().filter(|token| *token != SILENT).collect();
    let mut placed: Vec<_> = block.iter().flat_map(|(_, line)| words(line)).collect();
    placed.sort_by_key(|(_, range)| range.start);
    placed.dedup();
    let mut text = String::new();
    for (place, token) in tokens.iter().enumerate() {
        let is_joined = || placed.len() == tokens.len() && placed[place - 1].1.end == placed[place].1.start;
        text.extend((place > 0 && !is_joined()).then_some(' '));
        text.push_str(token);
    }
    Some(text.replace('~', " "))
}

/// Each `dog [4...7]` in the comment of a line.
pub(crate) fn words(line: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let fields = split_comment(line).1.split_whitespace();
    fields.clone().zip(fields.skip(1)).filter_map(|(word, range)| {
        let (start, end) = range.strip_prefix('[')?.strip_suffix(']')?.split_once("...")?;
        Some((word, start.parse().ok()?..end.parse().ok()?)).filter(|_| word != SILENT)
    })
}

/// Reads the numbered lines of one DRS, and checks that it is well formed.
pub(crate) fn read<'a>(lines: impl IntoIterator<Item = (usize, &'a str)>) -> Result<Source<'a>, SyntaxError> {
    let mut source = Source::default();
    for (number, line) in lines {
        let fields: Vec<&str> = split_comment(line.trim()).0.split_whitespace().collect();
        if !fields.is_empty() && fields != [NOTHING] {
            source.add(&fields, number).map_err(|cause| SyntaxError::new(number, cause))?;
        }
    }
    let main = check::main_box(&source)?;
    source.make_global(main);
    Ok(source)
}
