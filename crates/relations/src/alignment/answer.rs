//! Answers a question in one language from the corpus of either.

use std::collections::BTreeMap;

use starling_logic::Symbol;

use super::Bilingual;
use crate::paths::{Question, Side, Statement};

/// An entity that answers a question, with the sentence that says so.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<'m> {
    /// Its name in the language of the question, if the table has one; otherwise the mention.
    pub name: &'m str,
    /// What the sentence calls it.
    pub mention: &'m str,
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

impl Bilingual {
    /// The answers that the corpora of these `sides` give, each entity once, the best first.
    pub fn answers(&self, question: &Question, sides: &[Side]) -> Vec<Answer<'_>> {
        let mut conditions = question.conditions.iter().map(|options| self.meeting(question.side, options, sides));
        let mut answers = conditions.next().unwrap_or_default();
        for others in conditions {
            answers.retain(|entity, answer| others.get(entity).map(|other| answer.score *= other.score).is_some());
        }
        let mut answers: Vec<Answer> = answers.into_values().collect();
        answers.sort_by(|one, other| other.score.total_cmp(&one.score).then(other.support.cmp(&one.support)));
        answers
    }

    /// The entities that make any of the `options` true.
    fn meeting(&self, side: Side, options: &[Statement], sides: &[Side]) -> BTreeMap<&Symbol, Answer<'_>> {
        let mut answers: BTreeMap<&Symbol, (Answer, Vec<usize>)> = BTreeMap::new();
        for (option, gap) in options.iter().filter_map(|option| Some((option, option.asked()?))) {
            let known = &option.arguments[1 - gap].entity;
            for &place in self.mentions.get(known).into_iter().flatten() {
                let sentence = &self.learned.sentences[place];
                for statement in sentence.statements.iter().filter(|_| sides.contains(&sentence.side)) {
                    let Some(slot) = statement.entities().iter().position(|entity| *entity == known) else { continue };
                    let stated = self.claim(sentence.side, statement, false);
                    let score = self.sameness(statement.entities(), stated, self.claim(side, option, slot == gap));
                    if score > 0.0 {
                        let found = &statement.arguments[1 - slot];
                        let answer = Answer {
                            name: self.extractor.names.name(&found.entity, side).unwrap_or(&found.mention),
                            mention: &found.mention,
                            score,
                            sentence: &sentence.text,
                            side: sentence.side,
                            predicate: &statement.predicate,
                            support: 0,
                        };
                        let (best, places) =
                            answers.entry(&found.entity).or_insert_with(|| (answer.clone(), Vec::new()));
                        places.push(place);
                        if score > best.score {
                            *best = answer;
                        }
                    }
                }
            }
        }
        let counted = answers.into_iter().map(|(entity, (answer, mut places))| {
            places.sort_unstable();
            places.dedup();
            (entity, Answer { support: places.len(), ..answer })
        });
        counted.collect()
    }
}
