//! Writes graphs. Concepts and constants come from users' words, so any text at all must come out readable.

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use super::lexer::is_delimiter;
use crate::graph::{Graph, Target, Value};

const INDENT: usize = 6;
/// Deeper levels are indented no further, so that the text stays linear in the size of the graph.
const MAX_LEVELS: usize = 30;

/// A variable for each node: the concept's initial, numbered from its second use, and never one of the constants.
pub(crate) fn variables(graph: &Graph) -> Vec<String> {
    let values = graph.nodes().flat_map(|node| graph.attributes(node));
    let constants: FxHashSet<&str> =
        values.filter(|(.., value)| matches!(value, Value::Symbol(_))).map(|(.., value)| value.as_str()).collect();
    let mut uses = [0; 26];
    let mut names = vec![String::new(); graph.len()];
    for node in graph.preorder() {
        let initial = graph.concept(node).bytes().next().filter(u8::is_ascii_alphabetic).unwrap_or(b'x');
        let initial = initial.to_ascii_lowercase();
        let (name, count) = (&mut names[node.0], &mut uses[usize::from(initial - b'a')]);
        while name.is_empty() || constants.contains(name.as_str()) {
            *count += 1;
            *name = char::from(initial).to_string();
            if *count > 1 {
                write!(name, "{count}").expect("a string accepts any text");
            }
        }
    }
    names
}

impl fmt::Display for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = variables(self);
        write!(out, "({} / {}", names[0], Bare(self.concept(Graph::ROOT)))?;
        let mut open = vec![self.edges(Graph::ROOT).iter()];
        while let Some(edges) = open.last_mut() {
            let Some(edge) = edges.next() else {
                open.pop();
                out.write_char(')')?;
                continue;
            };
            if out.alternate() {
                out.write_char(' ')?;
            } else {
                write!(out, "\n{:1$}", "", INDENT * open.len().min(MAX_LEVELS))?;
            }
            write!(out, ":{} ", Bare(&edge.role))?;
            match &edge.target {
                Target::Child(child) => {
                    write!(out, "({} / {}", names[child.0], Bare(self.concept(*child)))?;
                    open.push(self.edges(*child).iter());
                }
                Target::Reference(node) => out.write_str(&names[node.0])?,
                Target::Value(value) => write!(out, "{value}")?,
            }
        }
        Ok(())
    }
}

/// As in PENMAN. A symbol that cannot stand bare is quoted.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Value::Symbol(symbol) = self
            && !symbol.is_empty()
            && !symbol.contains(is_reserved)
        {
            return out.write_str(symbol);
        }
        out.write_char('"')?;
        for c in self.as_str().chars() {
            match c {
                '\\' => out.write_str(r"\\")?,
                // Not `\"`, which the `smatch` package takes for the end of the string.
                _ if c == '"' || c.is_control() || (c.is_whitespace() && c != ' ') => {
                    write!(out, "\\u{:04x}", u32::from(c))?;
                }
                _ => out.write_char(c)?,
            }
        }
        out.write_char('"')
    }
}

fn is_reserved(c: char) -> bool {
    is_delimiter(c) || c == '#' || c.is_control()
}

/// A concept or a role. PENMAN has no escapes for these, so `_` stands for each character that it reserves.
struct Bare<'a>(&'a str);

impl fmt::Display for Bare<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return out.write_char('_');
        }
        self.0.chars().try_for_each(|c| out.write_char(if is_reserved(c) { '_' } else { c }))
    }
}
