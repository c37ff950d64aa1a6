//! The graph of a DRS's clauses, as they are read one by one.

use rustc_hash::FxHashMap;
use starling_logic::Symbol;

use crate::graph::{Graph, Link, Node, PRESUPPOSITION, ReferentId, WrapperId, is_relation_name, is_sense};

/// No sentence comes near this. It bounds the work of checking and repairing a DRS.
const MAX_CLAUSES: usize = 5000;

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

/// What may fill an argument place.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Box,
    Referent,
    Term,
}

/// The argument places of `name`, as the shape of the name tells them.
fn places(name: &str, given: usize) -> Vec<Place> {
    match name {
        "REF" => vec![Place::Referent],
        "NOT" | "POS" | "NEC" | "DRS" => vec![Place::Box],
        "IMP" | "DIS" | "DUP" | "IFF" => vec![Place::Box; 2],
        "PRP" => vec![Place::Referent, Place::Box],
        // A discourse relation has two boxes in release 2.2, and from release 3 on its own box is the first.
        _ if is_relation_name(name) => vec![Place::Box; given.min(2)],
        _ if name.starts_with(char::is_uppercase) => vec![Place::Term; 2],
        _ => vec![Place::Term; given],
    }
}

impl<'a> Source<'a> {
    pub(super) fn add(&mut self, fields: &[&'a str], line: usize) -> Result<(), String> {
        let [label, name, rest @ ..] = fields else { return Err("a clause needs a box, a name and arguments".into()) };
        if self.lines.len() + self.graph.declarations.len() >= MAX_CLAUSES {
            return Err(format!("this DRS has over {MAX_CLAUSES} clauses; an empty line should end each one"));
        }
        let Link::Wrapper(wrapper) = self.link(label, Place::Box)? else { unreachable!("only a box fills its place") };
        let sense = rest.first().and_then(|first| unquoted(first)).filter(|first| is_sense(first));
        let (rest, places) = match sense {
            Some(_) => (&rest[1..], vec![Place::Term]),
            None => (rest, places(name, rest.len().max(1))),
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
            (PRESUPPOSITION, None, &[Link::Wrapper(host)]) => {
                self.graph.nodes.push(Node::new(name, [Link::Wrapper(wrapper)], host));
                self.lines.push(line);
            }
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
    pub(super) fn make_global(&mut self, main: WrapperId) {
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
