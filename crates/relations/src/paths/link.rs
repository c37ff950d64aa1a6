//! Finds the entities in a sentence.

use std::ops::Range;

use starling_logic::Symbol;

use super::language::Vocabulary;
use super::pieces::{Piece, pieces};
use super::{Argument, Extractor, Side, Statement, Wording, words};

/// The most ways of choosing among ordinary nouns that are tried in one sentence.
const MAX_CHOICES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Proper,
    /// A name in lower case.
    Common,
    /// A year, with any day and month.
    Date,
}

/// Some pieces of a sentence that name an entity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub pieces: Range<usize>,
    pub entity: Symbol,
    pub form: Form,
}

/// Which entities are looked for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sought<'a> {
    /// Those of the table.
    Listed,
    /// Those of the table, and the `X` of a question.
    Asked,
    /// These alone, in any case: machine translations are often all in lower case.
    Only(&'a [Symbol]),
}

/// A sentence with its entities, left to right.
pub(super) struct Linked<'t> {
    pub text: &'t str,
    pub vocabulary: Vocabulary,
    pub pieces: Vec<Piece>,
    pub spans: Vec<Span>,
}

impl<'t> Linked<'t> {
    pub fn new(extractor: &Extractor, side: Side, text: &'t str, sought: Sought) -> Self {
        let vocabulary = Vocabulary::of(extractor.language(side));
        let mut linked = Linked { text, vocabulary, pieces: pieces(text), spans: Vec::new() };
        let mut start = 0;
        while start < linked.pieces.len() {
            let span = linked.name_at(start, extractor, side, sought).or_else(|| linked.year_at(start));
            start = span.as_ref().map_or(start + 1, |span| span.pieces.end);
            linked.spans.extend(span);
        }
        let spans = linked.spans.clone();
        let is_free = |piece: usize| {
            let next = spans.partition_point(|span| span.pieces.end <= piece);
            spans.get(next).is_none_or(|span| piece < span.pieces.start)
        };
        let is_name = |piece: usize| linked.pieces.get(piece).is_some_and(Piece::is_capitalised) && is_free(piece);
        let is_hyphen = |piece: usize| linked.pieces.get(piece).is_some_and(|piece| piece.text == "-");
        // "Paris Hilton" and "Saint-Denis" do not mention Paris or Denis.
        let is_part = |Range { start, end }| {
            is_name(end)
                || is_hyphen(end) && is_name(end + 1)
                || start > 1 && is_hyphen(start - 1) && is_name(start - 2)
        };
        linked.spans = spans.iter().filter(|span| !is_part(span.pieces.clone())).cloned().collect();
        linked
    }

    fn name_at(&self, start: usize, extractor: &Extractor, side: Side, sought: Sought) -> Option<Span> {
        let rest = &self.pieces[start..];
        let mut names = extractor.names.starting(side, rest).into_iter();
        let found = names.find(|(length, spelling)| match sought {
            Sought::Only(entities) => entities.contains(&spelling.entity),
            _ if *length == 1 && !self.vocabulary.is_content(&rest[0].lowercase) => {
                start > 0 && rest[0].is_capitalised() && spelling.has_case_of(rest, false)
            }
            _ => spelling.has_case_of(rest, start == 0),
        });
        if matches!(sought, Sought::Asked) && rest[0].text == "X" && found.is_none_or(|(length, _)| length == 1) {
            return Some(Span { pieces: start..start + 1, entity: Argument::asked(), form: Form::Proper });
        }
        let (length, spelling) = found?;
        let is_common = spelling.is_common() && !matches!(sought, Sought::Only(_));
        let form = if is_common { Form::Common } else { Form::Proper };
        Some(Span { pieces: start..start + length, entity: spelling.entity.clone(), form })
    }

    fn year_at(&self, year: usize) -> Option<Span> {
        let entity = Argument::year(&self.pieces[year].text).filter(|_| self.pieces[year].text.len() == 4)?;
        let floor = self.spans.last().map_or(0, |span| span.pieces.end);
        let mut before = self.pieces[floor..year].iter().rev().map(|piece| piece.lowercase.as_str());
        let has_month = before.next().is_some_and(|word| self.vocabulary.is_month(word));
        let has_day = has_month && before.next().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        Some(Span { pieces: year - usize::from(has_month) - usize::from(has_day)..year + 1, entity, form: Form::Date })
    }

    /// The ways of taking the sentence. An ordinary noun counts as an entity only where it takes one to make two.
    pub fn choices(&self) -> Vec<Vec<&Span>> {
        let of = |form| self.spans.iter().enumerate().filter(move |(_, span)| span.form == form).map(|(at, _)| at);
        let common = || of(Form::Common).take(MAX_CHOICES);
        let mut extras: Vec<Vec<usize>> = match of(Form::Proper).count() {
            0 => {
                common().flat_map(|last| common().filter(move |at| *at < last).map(move |at| vec![at, last])).collect()
            }
            1 => common().map(|at| vec![at]).collect(),
            _ => Vec::new(),
        };
        extras.resize(extras.len().clamp(1, MAX_CHOICES), Vec::new());
        let choice = |extra: &Vec<usize>| {
            let spans = self.spans.iter().enumerate();
            spans.filter(|(at, span)| span.form != Form::Common || extra.contains(at)).map(|(_, span)| span).collect()
        };
        extras.iter().map(choice).collect()
    }

    pub fn bytes(&self, span: &Span) -> Range<usize> {
        self.pieces[span.pieces.start].bytes.start..self.pieces[span.pieces.end - 1].bytes.end
    }

    pub fn argument(&self, span: &Span) -> Argument {
        Argument { entity: span.entity.clone(), mention: self.text[self.bytes(span)].to_owned() }
    }

    /// What the words say of each two neighbouring entities.
    pub fn by_words(&self, spans: &[&Span]) -> Vec<Statement> {
        let statement = |at: usize| {
            let (first, second) = (spans[at - 1], spans[at]);
            let start = at.checked_sub(2).map_or(0, |before| spans[before].pieces.end);
            let end = spans.get(at + 1).map_or(self.pieces.len(), |after| after.pieces.start);
            let pattern = words::pattern(&self.vocabulary, &self.pieces, start..end, [&first.pieces, &second.pieces])?;
            Statement::new(&pattern, [self.argument(first), self.argument(second)])
        };
        (1..spans.len()).filter_map(statement).collect()
    }
}

/// Notes in each of the `parsed` statements how the `worded` ones put it.
pub(super) fn note_wordings(parsed: &mut [Statement], worded: &[Statement]) {
    for statement in parsed {
        let wording = |other: &Statement| {
            Some(Wording { pattern: other.predicate.clone(), reversed: statement.order_in(other)? })
        };
        statement.wording = worded.iter().find_map(wording);
    }
}
