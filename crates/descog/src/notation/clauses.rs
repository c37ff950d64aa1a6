//! The clausal form of DRSs (van Noord, Abzianidze, Haagsma and Bos 2018).

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::Symbol;

use super::{NOTHING, SyntaxError, check};
use crate::graph::{Graph, Link, Node, ReferentId, WrapperId, is_sense};

/// No sentence comes near this. It bounds the work of checking and repairing a DRS.
const MAX_CLAUSES: usize = 5000;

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
    blocks.filter(|block| block.iter().any(|(_, line)| line.starts_with("%%% ") || !is_comment(line)))
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['%', '#'])
}

/// A line as its clause and its comment.
pub(crate) fn split_comment(line: &str) -> (&str, &str) {
    let opens = |(at, _): &(usize, &str)| line[..*at].ends_with(char::is_whitespace);
    let start = if is_comment(line) { Some(0) } else { line.match_indices('%').find(opens).map(|(at, _)| at) };
    start.map_or((line, ""), |start| (&line[..start], &line[start + 1..]))
}

/// A DRS, with what is needed to say where its parts were written.
#[derive(Default)]
pub(crate) struct Source<'a> {
    pub graph: Graph,
    /// The line of each node.
    pub lines: Vec<usize>,
    /// Each `b1 DRS b2`, with its line.
    pub segments: Vec<(WrapperId, WrapperId, usize)>,
    pub referent_names: Vec<&'a str>,
    pub wrapper_names: Vec<&'a str>,
    known: FxHashMap<&'a str, Link>,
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

/// What may fill an argument place.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Box,
    Referent,
    Term,
}

/// The argument places of `name`, as the shape of the name tells them.
fn places(name: &str, given: usize) -> Result<Vec<Place>, String> {
    let is_operator = name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
    Ok(match name {
        "REF" => vec![Place::Referent],
        "NOT" | "POS" | "NEC" | "DRS" => vec![Place::Box],
        "IMP" | "DIS" | "DUP" | "IFF" => vec![Place::Box; 2],
        "PRP" => vec![Place::Referent, Place::Box],
        _ if is_operator && name.len() > 3 && given == 1 => {
            return Err(format!("`{name}` with one box is from a later release of the format than 2.2"));
        }
        _ if is_operator && name.len() > 3 => vec![Place::Box; 2],
        _ if name.starts_with(char::is_uppercase) => vec![Place::Term; 2],
        _ => vec![Place::Term; given],
    })
}

impl<'a> Source<'a> {
    fn add(&mut self, fields: &[&'a str], line: usize) -> Result<(), String> {
        let [label, name, rest @ ..] = fields else { return Err("a clause needs a box, a name and arguments".into()) };
        if self.lines.len() + self.graph.declarations.len() >= MAX_CLAUSES {
            return Err(format!("this DRS has over {MAX_CLAUSES} clauses; an empty line should end each one"));
        }
        let Link::Wrapper(wrapper) = self.link(label, Place::Box)? else { unreachable!("only a box fills its place") };
        let sense = rest.first().and_then(|first| unquoted(first)).filter(|first| is_sense(first));
        let (rest, places) = match sense {
            Some(_) => (&rest[1..], vec![Place::Term]),
            None => (rest, places(name, rest.len().max(1))?),
        };
        if rest.len() != places.len() {
            let expected = if places.len() == 1 { "one argument" } else { "two arguments" };
            return Err(format!("`{name}` takes {expected}, not {}", rest.len()));
        }
        let arguments = rest.iter().zip(places).map(|(text, place)| self.link(text, place));
        let arguments: Vec<Link> = arguments.collect::<Result<_, _>>()?;
        match (*name, sense, &arguments[..]) {
            ("REF", None, &[Link::Referent(referent)]) => self.graph.declarations.push((wrapper, referent)),
            ("DRS", None, &[Link::Wrapper(segment)]) => self.segments.push((wrapper, segment, line)),
            _ => {
                self.graph.nodes.push(Node { sense: sense.map(Symbol::new), ..Node::new(name, arguments, wrapper) });
                self.lines.push(line);
            }
        }
        Ok(())
    }

    fn link(&mut self, text: &'a str, place: Place) -> Result<Link, String> {
        if let Some(constant) = unquoted(text).filter(|_| place == Place::Term) {
            return Ok(Link::Constant(constant.into()));
        }
        let letters = text.trim_end_matches(|last: char| last.is_ascii_digit());
        if letters.is_empty() || letters == text || !letters.chars().all(char::is_alphabetic) {
            return Err(match place {
                Place::Box => format!("`{text}` is not a box such as b1"),
                Place::Referent => format!("`{text}` is not a referent such as x1"),
                Place::Term => format!("`{text}` is neither a referent such as x1 nor a constant in double quotes"),
            });
        }
        let link = self.known.entry(text).or_insert_with(|| {
            let names = if place == Place::Box { &mut self.wrapper_names } else { &mut self.referent_names };
            names.push(text);
            let number = names.len() as u32 - 1;
            if place == Place::Box { Link::Wrapper(WrapperId(number)) } else { Link::Referent(ReferentId(number)) }
        });
        if matches!(link, Link::Wrapper(_)) != (place == Place::Box) {
            return Err(format!("`{text}` is used both as a box and as a referent"));
        }
        Ok(link.clone())
    }

    /// Swaps the number of `main` with that of the first box that was read.
    fn make_global(&mut self, main: WrapperId) {
        let swap = |wrapper: &mut WrapperId| match *wrapper {
            WrapperId::GLOBAL => *wrapper = main,
            other if other == main => *wrapper = WrapperId::GLOBAL,
            _ => {}
        };
        for node in &mut self.graph.nodes {
            swap(&mut node.wrapper);
            for link in &mut node.arguments {
                if let Link::Wrapper(inner) = link {
                    swap(inner);
                }
            }
        }
        self.graph.declarations.iter_mut().for_each(|(home, _)| swap(home));
    }
}

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.is_empty() && !inner.contains('"'))
}
