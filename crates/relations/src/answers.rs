//! Section 8.1: a question is answered by the facts that have its arguments and its relation.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use starling_logic::Symbol;

use crate::extraction::is_subsective;
use crate::{Class, Corpus, Fact, Kind, Mention, Model, Passage, Predicate, Query};

/// An answer to a question, with its grounds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// What fills the place that was asked about. A yes-no question has none, and its answer is yes.
    pub mention: Option<&'a Mention>,
    /// The probability that the question and the fact express one relation; 1 if they have one predicate.
    pub probability: f32,
    /// The sentence that supports it best.
    pub passage: &'a Passage,
    /// The fact of that sentence.
    pub fact: &'a Fact,
    /// How many sentences support it.
    pub support: usize,
}

/// A fact that meets a condition.
struct Match<'a> {
    mention: Option<&'a Mention>,
    fact: &'a Fact,
    probability: f32,
}

impl Corpus {
    /// The different answers that have at least the probability `least`, likeliest and best supported first.
    ///
    /// Without a model, a fact must have the predicate of the question.
    pub fn answers(&self, query: &Query, model: Option<&Model>, least: f32) -> Vec<Answer<'_>> {
        let conditions: Vec<Vec<Fact>> =
            query.conditions.iter().map(|facts| facts.iter().flat_map(|fact| self.spellings(fact)).collect()).collect();
        let Some((first, others)) = conditions.split_first() else { return Vec::new() };
        let known = first.iter().filter_map(|fact| fact.arguments.iter().find(|one| one.kind != Kind::Asked));
        let places: BTreeSet<usize> = known.flat_map(|mention| self.about(&mention.key)).copied().collect();

        let mut answers = FxHashMap::<Option<&Symbol>, Answer>::default();
        for passage in places.into_iter().map(|place| &self.passages()[place]) {
            let mut counted = Vec::new();
            for found in matches(first, passage, model) {
                let key = found.mention.map(|mention| &mention.key);
                let likeliest = |condition: &Vec<Fact>| {
                    let same = matches(condition, passage, model)
                        .filter(|other| other.mention.map(|mention| &mention.key) == key);
                    same.map(|other| other.probability).fold(0.0, f32::max)
                };
                let probability = found.probability * others.iter().map(likeliest).product::<f32>();
                if probability <= 0.0
                    || probability < least
                    || !found.mention.is_none_or(|mention| fits_noun(query, mention))
                {
                    continue;
                }
                let new = Answer { mention: found.mention, probability, passage, fact: found.fact, support: 0 };
                let best = answers.entry(key).or_insert_with(|| new.clone());
                // Of equally good sentences, the shortest is the easiest to check.
                if (probability, best.passage.text.len()) > (best.probability, passage.text.len()) {
                    *best = Answer { support: best.support, ..new };
                }
                best.support += usize::from(!counted.contains(&key));
                counted.push(key);
            }
        }
        let mut answers: Vec<Answer> = answers.into_values().collect();
        answers.sort_by(|one, other| {
            let order = |answer: &Answer| {
                (std::cmp::Reverse(answer.support), answer.mention.map(|mention| mention.key.clone()))
            };
            other.probability.total_cmp(&one.probability).then_with(|| order(one).cmp(&order(other)))
        });
        answers
    }

    /// The fact as it is asked, and with the full name in place of a surname that only one person has.
    fn spellings(&self, fact: &Fact) -> Vec<Fact> {
        let mut full = fact.clone();
        for mention in full.arguments.iter_mut().filter(|mention| mention.kind.is_name() && mention.kind != Kind::Place)
        {
            if let Some(key) = self.full_name(&mention.key) {
                mention.key = key.clone();
            }
        }
        if full == *fact { vec![full] } else { vec![fact.clone(), full] }
    }
}

/// The facts of a passage that meet one of the alternatives of a condition.
fn matches<'a>(condition: &[Fact], passage: &'a Passage, model: Option<&Model>) -> impl Iterator<Item = Match<'a>> {
    let pairs = passage.facts.iter().flat_map(move |fact| condition.iter().map(move |wanted| (wanted, fact)));
    pairs.flat_map(move |(wanted, fact)| {
        [false, true].into_iter().filter_map(move |reversed| meet(wanted, fact, reversed, model))
    })
}

fn meet<'a>(wanted: &Fact, fact: &'a Fact, reversed: bool, model: Option<&Model>) -> Option<Match<'a>> {
    let found = [0, 1].map(|side| &fact.arguments[side ^ usize::from(reversed)]);
    // Only what is stated is stored, so a question about what is denied or attempted finds nothing.
    if fact.modality > wanted.modality
        || wanted.modality > crate::Modality::Future
        || !(0..2).all(|side| fits(&wanted.arguments[side], found[side]))
    {
        return None;
    }
    let mention = (0..2).find(|side| wanted.arguments[*side].kind == Kind::Asked).map(|side| found[side]);
    if subsumes(&wanted.predicate, &fact.predicate, reversed) {
        return Some(Match { mention, fact, probability: 1.0 });
    }
    // The question is typed as if it had the candidate's arguments, and the types are summed out.
    let model = model?;
    let asked = model.senses(&Fact::new(wanted.predicate.clone(), found.map(Mention::clone)));
    let stated = model.senses(fact);
    let products = asked.iter().flat_map(|one| {
        let same = stated
            .iter()
            .filter(move |other| one.symbol == other.symbol && (one.reversed != other.reversed) == reversed);
        same.map(|other| one.probability * other.probability)
    });
    Some(Match { mention, fact, probability: products.sum::<f32>().min(1.0) })
}

/// Whether a mention is the one in the question, or is of the kind that the question word asks for.
fn fits(wanted: &Mention, found: &Mention) -> bool {
    if wanted.kind != Kind::Asked {
        return wanted.key == found.key;
    }
    match &*wanted.key {
        "when" => found.kind == Kind::Date,
        "how" => found.kind.is_value(),
        "where" | "who" | "whom" | "whose" => !found.kind.is_value(),
        _ => true,
    }
}

/// "Which year" asks for a date, and "which city" does not.
fn fits_noun(query: &Query, found: &Mention) -> bool {
    query.noun.as_ref().is_none_or(|noun| match &*noun.key {
        "year" | "date" | "day" | "month" | "season" | "decade" => found.kind == Kind::Date,
        _ => found.kind != Kind::Date,
    })
}

/// Whether `stated` is the predicate `wanted`, or that with one more word: an official language is a language.
fn subsumes(wanted: &Predicate, stated: &Predicate, reversed: bool) -> bool {
    let is_narrower = || {
        let modifier = stated.words.strip_suffix(&*wanted.words).and_then(|rest| rest.strip_suffix('+'));
        stated.class == Class::Noun && modifier.is_some_and(is_subsective)
    };
    wanted.class == stated.class
        && (0..2).all(|side| wanted.roles[side] == stated.roles[side ^ usize::from(reversed)])
        && (!reversed || wanted.roles[0] != wanted.roles[1])
        && (wanted.words == stated.words || is_narrower())
}
