//! Questions in either language, as statements with one argument unknown.

use super::english::{Masked, parsed};
use super::link::{Linked, Sought};
use super::{Argument, EnglishParser, Extractor, Side, Statement};

/// What a question asks about the entities that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub(crate) side: Side,
    /// An answer must meet each condition, by any one of its statements.
    pub(crate) conditions: Vec<Vec<Statement>>,
}

impl Statement {
    /// Which argument a question asks for.
    pub(crate) fn asked(&self) -> Option<usize> {
        self.arguments.iter().position(|argument| argument.entity == Argument::asked())
    }
}

impl Extractor {
    /// Reads a question that has a question word or, as in the paper, `X` in the place of the answer.
    ///
    /// There is none unless it relates what is asked to a named entity.
    pub fn question<P: EnglishParser>(&self, side: Side, text: &str, parser: &P) -> Result<Option<Question>, P::Error> {
        let linked = Linked::new(self, side, text, Sought::Asked);
        let asking = |statements: Vec<Statement>| -> Vec<Statement> {
            statements.into_iter().filter(|statement| statement.asked().is_some()).collect()
        };
        let has_gap = linked.spans.iter().any(|span| span.entity == Argument::asked());
        let declaratives = if has_gap { vec![text.to_owned()] } else { declaratives(&linked) };
        let mut plain = asking(match side {
            Side::English => {
                let link = |text| Linked::new(self, side, text, Sought::Asked);
                parsed(declaratives.iter().map(String::as_str).map(link).collect(), parser)?.concat()
            }
            Side::Foreign => declaratives.iter().flat_map(|text| self.worded(text, Sought::Asked)).collect(),
        });
        let mut conditions: Vec<Vec<Statement>> = Vec::new();
        for spans in linked.choices().into_iter().filter(|_| side == Side::English && !has_gap) {
            let masked = Masked::new(&linked, spans);
            let read = |facts: &Vec<_>| asking(facts.iter().filter_map(|fact| masked.statement(fact)).collect());
            let mut own: Vec<_> = parser.conditions(&masked.text)?.iter().map(read).collect();
            own.retain(|condition| !condition.is_empty());
            if own.len() > 1 {
                conditions = own;
                break;
            }
            plain.extend(own.concat());
        }
        if conditions.is_empty() && !plain.is_empty() {
            conditions.push(plain);
        }
        Ok((!conditions.is_empty()).then_some(Question { side, conditions }))
    }
}

/// The question with `X` in the place of its answer, for each place that the first word allows.
fn declaratives(linked: &Linked) -> Vec<String> {
    let Linked { text, vocabulary, pieces, spans } = linked;
    let Some(first) = pieces.first() else { return Vec::new() };
    if vocabulary.asks_in_place(&first.lowercase) {
        return vec![format!("X{}", &text[first.bytes.end..])];
    }
    let Some(subject) = spans.last().filter(|span| span.pieces.start > 0) else { return Vec::new() };
    let subject = linked.bytes(subject);
    let verb = text[first.bytes.end..subject.start].trim_start_matches(['\'', '’']);
    let declarative = |preposition| format!("{} {verb} {preposition} X", &text[subject.clone()]);
    vocabulary.prepositions_for(&first.lowercase).map(declarative).collect()
}
