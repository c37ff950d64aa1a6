//! The statements of English sentences, from their logical forms.
//!
//! Each linked name is replaced by a one-word placeholder before parsing. So a title such as "Born to Run" cannot
//! mislead the parser, each argument is known to be the entity that was linked, and like sentences are parsed once.

use rustc_hash::FxHashMap;

use super::link::{Form, Linked, Sought, Span, note_wordings};
use super::{Argument, Extractor, Side, Statement, distinct, entities};
use crate::entailment::is_vague;
use crate::{Fact, Kind, Mention, Modality};

/// Names past these in one sentence stay as they are written.
const PLACEHOLDERS: [&str; 12] = [
    "Alvaro", "Brenton", "Corwin", "Delmar", "Elwood", "Farley", "Garvin", "Hollis", "Jarvis", "Kendrick", "Landon",
    "Merton",
];

/// What an [`Extractor`] needs of the CCG parser.
pub trait EnglishParser {
    /// Why it may fail.
    type Error;

    /// The facts of each sentence.
    fn facts(&self, sentences: Vec<String>) -> Result<Vec<Vec<Fact>>, Self::Error>;

    /// What a question asks: conditions that must all hold, each with the facts that would meet it.
    fn conditions(&self, question: &str) -> Result<Vec<Vec<Fact>>, Self::Error>;
}

/// One way of taking a sentence, with placeholders for its names.
pub(super) struct Masked<'l> {
    linked: &'l Linked<'l>,
    spans: Vec<&'l Span>,
    placeholders: Vec<(&'static str, &'l Span)>,
    pub text: String,
}

impl<'l> Masked<'l> {
    pub fn new(linked: &'l Linked<'l>, spans: Vec<&'l Span>) -> Self {
        let unused = PLACEHOLDERS.into_iter().filter(|name| !linked.text.contains(name));
        let placeholders: Vec<_> = unused.zip(spans.iter().copied().filter(|span| span.form != Form::Date)).collect();
        let mut text = linked.text.to_owned();
        placeholders.iter().rev().for_each(|(name, span)| text.replace_range(linked.bytes(span), name));
        if placeholders.iter().any(|(_, span)| span.entity == Argument::asked()) {
            // With a name in the place of `X` it is a plain sentence.
            text = format!("{}.", text.trim_end_matches(['?', '.', ' ']));
        }
        Masked { linked, spans, placeholders, text }
    }

    fn argument(&self, mention: &Mention) -> Option<Argument> {
        let mut inside = self.placeholders.iter().filter(|(name, _)| mention.text.contains(name));
        let entity = match (inside.next(), mention.kind) {
            (Some((name, span)), _) => {
                return name.eq_ignore_ascii_case(&mention.key).then(|| self.linked.argument(span));
            }
            (None, Kind::Asked) => Argument::asked(),
            (None, Kind::Date) => Argument::year(&mention.key)?,
            (None, kind) if kind.is_name() => mention.key.clone(),
            _ => return None,
        };
        Some(Argument { entity, mention: mention.text.clone() })
    }

    pub fn statement(&self, fact: &Fact) -> Option<Statement> {
        // The paper's stop predicates. The words of the sentence may say more.
        if is_vague(&fact.predicate) {
            return None;
        }
        let predicate = fact.predicate.to_string();
        let has_placeholder = |(name, _): &(&str, _)| predicate.contains(&name.to_lowercase());
        let arguments = [self.argument(&fact.arguments[0])?, self.argument(&fact.arguments[1])?];
        Statement::new(&predicate, arguments).filter(|_| !self.placeholders.iter().any(has_placeholder))
    }

    /// What the logical form states, and what the words say of neighbours that it leaves unrelated.
    pub fn statements(&self, facts: &[Fact]) -> Vec<Statement> {
        let (mut stated, mut unstated) = (Vec::new(), Vec::new());
        for fact in facts {
            let list = if fact.modality <= Modality::Future { &mut stated } else { &mut unstated };
            list.extend(self.statement(fact));
        }
        let mut worded = self.linked.by_words(&self.spans);
        note_wordings(&mut stated, &worded);
        worded.retain(|words| stated.iter().chain(&unstated).all(|parsed| parsed.order_in(words).is_none()));
        stated.extend(worded);
        stated
    }
}

impl Extractor {
    /// The statements of each English sentence.
    pub fn by_parser<P: EnglishParser>(&self, texts: &[&str], parser: &P) -> Result<Vec<Vec<Statement>>, P::Error> {
        parsed(texts.iter().map(|text| Linked::new(self, Side::English, text, Sought::Listed)).collect(), parser)
    }

    /// The same for translations into English, each of which should mention the entities of its source's statements.
    pub fn by_parser_like<P: EnglishParser>(
        &self,
        translations: &[(&str, &[Statement])],
        parser: &P,
    ) -> Result<Vec<Vec<Statement>>, P::Error> {
        let link = |&(text, source)| Linked::new(self, Side::English, text, Sought::Only(&entities(source)));
        parsed(translations.iter().map(link).collect(), parser)
    }
}

pub(super) fn parsed<P: EnglishParser>(sentences: Vec<Linked>, parser: &P) -> Result<Vec<Vec<Statement>>, P::Error> {
    let (mut texts, mut places) = (Vec::new(), FxHashMap::default());
    let mut choices = Vec::with_capacity(sentences.len());
    for linked in &sentences {
        let mut own = Vec::new();
        for masked in linked.choices().into_iter().map(|spans| Masked::new(linked, spans)) {
            // A sentence of the corpus without any entity of the table could link nothing.
            if !masked.placeholders.is_empty() {
                let place = *places.entry(masked.text.clone()).or_insert(texts.len());
                texts.extend((place == texts.len()).then(|| masked.text.clone()));
                own.push((masked, place));
            }
        }
        choices.push(own);
    }
    let facts = parser.facts(texts)?;
    let statements = |own: &Vec<(Masked, usize)>| {
        distinct(own.iter().flat_map(|(masked, place)| masked.statements(facts.get(*place).map_or(&[], Vec::as_slice))))
    };
    Ok(choices.iter().map(statements).collect())
}
