//! Answers a question in one language from the corpus of either.

use std::collections::{BTreeMap, BTreeSet};

use starling_logic::Symbol;

use super::{Bilingual, Sentence};
use crate::paths::{Argument, Question, Side, Statement};

/// An entity that answers a question, with the sentence that says so.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<'m> {
    /// Its name in the language of the question, if the table has one; otherwise the mention; or `yes`.
    pub name: &'m str,
    /// What the sentence calls it, unless the answer is yes.
    pub mention: Option<&'m str>,
    /// The probability that the sentence states what is asked.
    pub score: f32,
    /// The sentence.
    pub sentence: &'m str,
    /// The language of the sentence.
    pub side: Side,
    /// The sentence's predicate.
    pub predicate: &'m str,
    /// How many sentences give this answer.
    pub support: usize,
}

/// Answers by their entities. The answer yes has none.
type Answers<'m> = BTreeMap<Option<&'m Symbol>, Answer<'m>>;

impl Bilingual {
    /// The answers that the corpora of these `sides` give, each entity once, the best first.
    pub fn answers(&self, question: &Question, sides: &[Side]) -> Vec<Answer<'_>> {
        let mut conditions = question.conditions.iter().map(|options| self.meeting(question.side, options, sides));
        let mut answers = conditions.next().unwrap_or_default();
        for others in conditions {
            answers.retain(|entity, answer| others.get(entity).map(|other| answer.score *= other.score).is_some());
        }
        let is_date = |entity: &Option<&Symbol>| entity.is_some_and(|entity| Argument::year(entity).is_some());
        answers.retain(|entity, _| question.wants_date.is_none_or(|wanted| wanted == is_date(entity)));
        let mut answers: Vec<Answer> = answers.into_values().collect();
        answers.sort_by(|one, other| other.score.total_cmp(&one.score).then(other.support.cmp(&one.support)));
        answers
    }

    /// The answers that make any of the `options` true.
    fn meeting(&self, side: Side, options: &[Statement], sides: &[Side]) -> Answers<'_> {
        let (mut answers, mut supporting) = (Answers::new(), BTreeSet::new());
        for option in options {
            let known = &option.arguments[usize::from(option.asked() == Some(0))].entity;
            for &place in self.mentions.get(known).into_iter().flatten() {
                let sentence = &self.learned.sentences[place];
                for statement in sentence.statements.iter().filter(|_| sides.contains(&sentence.side)) {
                    let Some((entity, answer)) = self.answer(side, option, sentence, statement) else { continue };
                    let best = answers.entry(entity).or_insert_with(|| answer.clone());
                    let support = best.support + usize::from(supporting.insert((entity, place)));
                    if answer.score > best.score {
                        *best = answer;
                    }
                    best.support = support;
                }
            }
        }
        answers
    }

    /// What one statement of a sentence answers to a question in the language of `side`.
    fn answer<'m>(
        &'m self,
        side: Side,
        question: &Statement,
        sentence: &'m Sentence,
        statement: &'m Statement,
    ) -> Option<(Option<&'m Symbol>, Answer<'m>)> {
        let (reversed, found) = match question.asked() {
            Some(gap) => {
                let known = statement.entities().iter().position(|own| *own == question.entities()[1 - gap])?;
                (known == gap, Some(&statement.arguments[1 - known]))
            }
            None => (statement.order_in(question)?, None),
        };
        let stated = self.claim(sentence.side, statement, false);
        let answer = Answer {
            name: found.map_or("yes", |found| self.extractor.name(found, side)),
            mention: found.map(|found| found.mention.as_str()),
            score: self.sameness(statement.entities(), stated, self.claim(side, question, reversed)),
            sentence: &sentence.text,
            side: sentence.side,
            predicate: &statement.predicate,
            support: 0,
        };
        (answer.score > 0.0).then_some((found.map(|found| &found.entity), answer))
    }
}
