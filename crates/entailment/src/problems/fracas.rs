//! The FraCaS test suite, in Bill MacCartney's XML.

use std::io::BufRead;

use starling_formats::syntax::xml::{Element, Elements};

use super::entry::{Entry, Gold, Problem};

const MAX_DEPTH: usize = 8;

/// Damaged XML cannot be read past the damage, which is the last entry.
pub(super) fn entries(xml: impl BufRead) -> impl Iterator<Item = Entry> {
    let mut problems = Some(Elements::new(xml, &["fracas-problems"], &["problem"], MAX_DEPTH));
    std::iter::from_fn(move || match problems.as_mut()?.read() {
        Ok(problem) => problem.as_ref().map(entry),
        Err(error) => {
            problems = None;
            Some(Entry::unreadable(error.line(), error.cause()))
        }
    })
}

fn entry(element: &Element) -> Entry {
    let texts = |name| element.named(name).map(|part| part.text.split_whitespace().collect::<Vec<_>>().join(" "));
    let gold = element.get("fracas_answer").and_then(Gold::from_label);
    let problem = Problem { premises: texts("p").collect(), hypothesis: texts("h").collect(), gold };
    Entry { id: element.get("id").map_or(element.line.into(), Into::into), line: element.line, problem: Ok(problem) }
}
