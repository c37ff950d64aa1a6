//! Answers to Geoquery's questions, from its database and SWI-Prolog.
//!
//! The meta-predicates (`count`, `largest`, `most` and so on) are in `solver.pl`, and the geography in `geography.pl`.
//! A goal may also name any table of the database directly, so other databases of facts can be queried too.

mod facts;
mod funql;
mod names;
mod session;

use std::fmt;
use std::path::Path;
use std::time::Duration;

use facts::facts;
pub use funql::from_funql;
pub(crate) use names::abbreviations;
pub use names::names;
pub use session::DatabaseError;
use session::Session;
use starling_formats::syntax::prolog::Term;

use crate::graph::Graph;
use crate::notation::query;

/// A query is stopped by its number of steps. This much longer limit is for a Prolog that has stopped answering.
const PATIENCE: Duration = Duration::from_secs(60);

/// What a query gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The distinct values of its variable, in Prolog's standard order; perhaps none.
    Values(Vec<Value>),
    /// It takes too long.
    TooLong,
    /// It is empty, or leaves its variable without a value.
    Undefined,
}

impl Answer {
    /// Whether both have values, and the same ones.
    pub fn agrees_with(&self, other: &Answer) -> bool {
        matches!(self, Answer::Values(_)) && self == other
    }
}

/// A number or a thing. It displays as its name, but a state and a river of one name are not equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(Term);

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Term::Atomic(name) => formatter.pad(name),
            Term::Compound(_, names, _) | Term::List(names) => {
                let names: Vec<String> = names.iter().map(|name| Value(name.clone()).to_string()).collect();
                formatter.pad(&names.join(", "))
            }
            other => other.fmt(formatter),
        }
    }
}

/// A file of Prolog facts such as `geobase.pl`, loaded into a Prolog process that ends when this is dropped.
///
/// Neither the file nor a query is ever run as a program: both are read here, and handed over as data.
pub struct Database {
    /// All the facts, as one list.
    facts: String,
    /// None after one has been given up on.
    session: Option<Session>,
}

impl Database {
    /// Reads the facts and starts `swipl`.
    pub fn open(path: impl AsRef<Path>) -> Result<Database, DatabaseError> {
        let path = path.as_ref();
        let facts = facts(&starling_folder::read_text(path)?).map_err(|error| error.in_file(path))?;
        if facts.is_empty() {
            return Err(starling_folder::Error::new(path, "the database holds no fact").into());
        }
        let facts = Term::List(facts).to_string();
        Ok(Database { session: Some(Session::start(&facts, PATIENCE)?), facts })
    }

    /// Runs the query that [`Notation::Prolog`](crate::notation::Notation::Prolog) writes for `graph`.
    pub fn answer(&mut self, graph: &Graph) -> Result<Answer, DatabaseError> {
        let Some(query) = query::write(graph) else { return Ok(Answer::Undefined) };
        let mut session = self.session.take().map_or_else(|| Session::start(&self.facts, PATIENCE), Ok)?;
        let Some(reply) = session.ask(&query, PATIENCE) else { return Ok(Answer::TooLong) };
        self.session = Some(session);
        let value = |field: &str| Value(query::reader(field).term().unwrap_or_else(|_| Term::Atomic(field.into())));
        let mut fields = reply.split_terminator('\t');
        Ok(match fields.next() {
            Some("values") => Answer::Values(fields.map(value).collect()),
            Some("limit") => Answer::TooLong,
            _ => Answer::Undefined,
        })
    }
}
