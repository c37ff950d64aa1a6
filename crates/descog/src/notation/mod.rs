//! The ways of writing a graph down: the Parallel Meaning Bank's clauses and SBN, and Geoquery's Prolog.

mod check;
pub(crate) mod clauses;
pub(crate) mod query;
pub(crate) mod sbn;
mod source;
mod text;

use serde::{Deserialize, Serialize};

use crate::graph::Graph;
pub use text::SyntaxError;
pub(crate) use text::{NOTHING, content_lines};

/// A way of writing graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Notation {
    /// A DRS as in releases 2.2 to 4 of the Parallel Meaning Bank, a clause on each line: `b1 dog "n.01" x1`.
    Clauses,
    /// A query as in Geoquery: `answer(A,(river(A),loc(A,B),const(B,stateid(texas))))`.
    Prolog,
    /// A DRS as in release 5 of the Parallel Meaning Bank, without variables: `dog.n.01 bark.v.01 Agent -1`.
    Sbn,
}

impl std::fmt::Display for Notation {
    /// What its meanings are called: `clauses`, `queries` or `SBN`.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Notation::Clauses => "clauses",
            Notation::Prolog => "queries",
            Notation::Sbn => "SBN",
        })
    }
}

impl Notation {
    /// Any graph, repaired so that it is well formed; `()` if it is empty. Each line ends in a newline.
    pub fn write(self, graph: &Graph) -> String {
        let text = match self {
            Notation::Clauses => clauses::write(&graph.repaired(), |_| String::new()),
            Notation::Prolog => query::write(graph).map_or_else(String::new, |query| query + "\n"),
            Notation::Sbn if graph.nodes.is_empty() => String::new(),
            Notation::Sbn => format!("{}\n", graph.to_sbn()),
        };
        if text.is_empty() { format!("{NOTHING}\n") } else { text }
    }

    /// One well-formed meaning; `()` is the empty graph.
    pub fn read(self, text: &str) -> Result<Graph, SyntaxError> {
        match self {
            Notation::Clauses => Ok(clauses::read((1..).zip(text.lines()))?.graph),
            Notation::Prolog => query::read(text),
            Notation::Sbn => sbn::read(text),
        }
    }

    /// Each meaning of a parser's output, or what is wrong with it.
    ///
    /// An empty line ends a DRS. A query is a line, or the last field of one. Lines that open with `%` or `#` are
    /// comments. SBN has a line for each meaning or an empty line after it, and may use only the PMB's roles.
    pub fn read_all(self, text: &str) -> Vec<Result<Graph, SyntaxError>> {
        match self {
            Notation::Clauses => clauses::blocks(text).map(|block| Ok(clauses::read(block)?.graph)).collect(),
            Notation::Prolog => {
                let read = |(number, line): (usize, &str)| {
                    query::read(line.rsplit('\t').next().unwrap_or(line)).map_err(|error| error.starting_at(number))
                };
                content_lines(text).map(read).collect()
            }
            Notation::Sbn => sbn::entries(text).iter().map(|entry| entry.well_formed(true)).collect(),
        }
    }

    /// The notation of a file that opens with this text, if its first few lines show one.
    pub fn detect(opening: &str) -> Option<Notation> {
        let is_clause = |line: &str| {
            let fields: Vec<&str> = line.split_whitespace().collect();
            fields.len() >= 3 && fields[0].strip_prefix('b').is_some_and(|number| number.parse::<u32>().is_ok())
        };
        let lines: Vec<&str> = content_lines(opening).map(|(_, line)| line).take(4).collect();
        if lines.iter().take(2).any(|line| line.contains("answer(")) {
            Some(Notation::Prolog)
        } else if lines.iter().any(|line| sbn::is_sbn(line)) {
            Some(Notation::Sbn)
        } else {
            lines.first().filter(|line| is_clause(line)).map(|_| Notation::Clauses)
        }
    }
}
