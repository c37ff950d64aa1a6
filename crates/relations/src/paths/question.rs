//! Questions in either language, as statements with one argument unknown.

use super::english::{Masked, parsed};
use super::link::{Linked, Sought};
use super::{Argument, EnglishParser, Extractor, Side, Statement};
use crate::{Fact, Kind};

/// What a question asks about the entities that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub(crate) side: Side,
    /// An answer must meet each condition, by any one of its statements.
    pub(crate) conditions: Vec<Vec<Statement>>,
    /// Whether the answer must be a date or must not be, if the question word says.
    pub(crate) wants_date: Option<bool>,
}

impl Statement {
    /// Which argument a question asks for, unless it asks for yes or no.
    pub(crate) fn asked(&self) -> Option<usize> {
        self.arguments.iter().position(|argument| argument.entity == Argument::asked())
    }
}

impl Extractor {
    /// Reads a question that has a question word, or as in the paper `X` in the place of the answer, or neither.
    ///
    /// There is none unless it relates a named entity to what is asked for, or to another.
    pub fn question<P: EnglishParser>(&self, side: Side, text: &str, parser: &P) -> Result<Option<Question>, P::Error> {
        let linked = Linked::new(self, side, text, Sought::Asked);
        let has_gap = linked.spans.iter().any(|span| span.entity == Argument::asked());
        let mut declaratives = if has_gap { vec![text.to_owned()] } else { declaratives(&linked) };
        let is_open = !declaratives.is_empty();
        declaratives.extend((!is_open && side == Side::Foreign).then(|| text.to_owned()));
        let mut plain: Vec<Statement> = match side {
            Side::English => {
                let link = |text| Linked::new(self, side, text, Sought::Asked);
                parsed(declaratives.iter().map(String::as_str).map(link).collect(), parser)?.concat()
            }
            Side::Foreign => declaratives.iter().flat_map(|text| self.worded(text, Sought::Asked)).collect(),
        };
        plain.retain(|statement| statement.asked().is_some() == is_open);

        let mut conditions: Vec<Vec<Statement>> = Vec::new();
        for spans in linked.choices().into_iter().filter(|_| side == Side::English && !has_gap) {
            let masked = Masked::new(&linked, spans);
            let mut facts = parser.conditions(&masked.text)?;
            let asks = |fact: &Fact| fact.arguments.iter().any(|mention| mention.kind == Kind::Asked);
            facts.iter_mut().for_each(|facts| facts.retain(|fact| !is_open || asks(fact)));
            let read = |facts: &Vec<Fact>| facts.iter().filter_map(|fact| masked.statement(fact)).collect::<Vec<_>>();
            let own: Vec<_> = facts.iter().map(read).filter(|condition| !condition.is_empty()).collect();
            if own.len() > 1 {
                conditions = own;
                break;
            }
            plain.extend(own.concat());
        }
        if conditions.is_empty() && !plain.is_empty() {
            conditions.push(plain);
        }
        let wants_date = linked.pieces.first().and_then(|first| linked.vocabulary.wants_date(&first.lowercase));
        Ok((!conditions.is_empty()).then_some(Question { side, conditions, wants_date }))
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
