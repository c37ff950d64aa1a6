//! Reading a database, which may hold only facts.

use starling_formats::syntax::prolog::Term;

use crate::notation::{SyntaxError, query};

pub(super) fn facts(text: &str) -> Result<Vec<Term>, SyntaxError> {
    fn is_ground(term: &Term) -> bool {
        match term {
            Term::Variable(_) | Term::Operation(_) => false,
            Term::Atomic(_) => true,
            Term::Compound(_, parts, _) | Term::Conjunction(parts) | Term::List(parts) => parts.iter().all(is_ground),
        }
    }
    let (mut reader, mut facts) = (query::reader(text), Vec::new());
    while reader.peek()?.is_some() {
        let (line, fact) = (reader.line(), reader.term()?);
        if !matches!(fact, Term::Compound(..)) || !is_ground(&fact) || !reader.eat('.')? {
            return Err(SyntaxError::new(line, "expected a fact without variables, and then a full stop"));
        }
        facts.push(fact);
    }
    Ok(facts)
}
