//! Section 8.1: a question is answered by the facts that have its arguments and its relation.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use starling_logic::Symbol;

use crate::extraction::{is_subsective, is_time};
use crate::{Class, Corpus, Fact, Kind, Mention, Modality, Model, Passage, Predicate, Query, Sense, ordered};

/// How far a fact is trusted if its sentence has a pronoun or a description where the fact has a name.
const RESOLVED: f32 = 0.6;
/// How far a paraphrase is trusted if its answer is a common noun.
const COMMON_NOUN: f32 = 0.6;
/// The length in bytes of a sentence whose paraphrase is trusted half as far, since its parse is likelier to be wrong.
const LONG_SENTENCE: f32 = 250.0;
/// The power of its share of the best rival's evidence by which a paraphrased answer is discounted.
const RIVALRY: f32 = 0.8;

/// An answer to a question, with its grounds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// What fills the place that was asked about. A yes-no question has none, and its answer is yes.
    pub mention: Option<&'a Mention>,
    /// The probability that some sentence states it: 1 if one has the question's own predicate and names.
    pub probability: f32,
    /// The sentence that supports it best.
    pub passage: &'a Passage,
    /// The fact of that sentence.
    pub fact: &'a Fact,
    /// How many sentences support it.
    pub support: usize,
    /// Whether that fact has the question's own predicate.
    pub is_literal: bool,
}

/// One way to meet a condition, with the relations that it may express.
struct Wanted {
    fact: Fact,
    senses: Vec<Sense>,
}

impl Corpus {
    /// The different answers that have at least the probability `least`, likeliest and best supported first.
    ///
    /// Without a model, a fact must have the predicate of the question.
    pub fn answers(&self, query: &Query, model: Option<&Model>, least: f32) -> Vec<Answer<'_>> {
        let wanted = |fact: Fact| {
            let admits = |kind| fact.arguments.iter().all(|one| one.kind != Kind::Asked || admits(one, query, kind));
            Wanted { senses: model.map(|model| model.asked_senses(&fact, admits)).unwrap_or_default(), fact }
        };
        let condition = |facts: &Vec<Fact>| facts.iter().flat_map(|fact| self.spellings(fact)).map(wanted).collect();
        let conditions: Vec<Vec<Wanted>> = query.conditions.iter().map(condition).collect();
        let arguments = conditions.iter().take(1).flatten().map(|wanted| &wanted.fact.arguments);
        let known = arguments.filter_map(|arguments| arguments.iter().find(|one| one.kind != Kind::Asked));
        let places: BTreeSet<usize> = known.flat_map(|mention| self.about(&mention.key)).copied().collect();

        let mut grounds = BTreeMap::<Option<&Symbol>, Vec<Answer>>::new();
        for place in places {
            let search = Search { query, model, passage: &self.passages()[place] };
            search
                .answers(&conditions)
                .into_iter()
                .for_each(|(key, answer)| grounds.entry(key).or_default().push(answer));
        }
        let evidence = |grounds: &Vec<Answer>| grounds.iter().map(|answer| answer.probability).sum::<f32>();
        let most = grounds.values().map(evidence).fold(0.0, f32::max);
        let pooled = grounds.into_values().map(|grounds| pool(evidence(&grounds) / most, grounds));
        let mut answers: Vec<Answer> = pooled.filter(|answer| answer.probability >= least).collect();
        answers
            .sort_by(|one, other| other.probability.total_cmp(&one.probability).then(other.support.cmp(&one.support)));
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

/// One answer from all the sentences that give it. It is wrong only if each of their predicates misleads. Where the
/// corpus repeats other answers far more, so that this one has a small `share`, a paraphrase is likelier to be a slip.
fn pool(share: f32, mut grounds: Vec<Answer>) -> Answer {
    // Of equally good sentences, the shortest is the easiest to check.
    let length = |answer: &Answer| answer.passage.text.len();
    grounds.sort_by(|one, other| other.probability.total_cmp(&one.probability).then(length(one).cmp(&length(other))));
    let mut predicates = FxHashSet::default();
    let independent = grounds.iter().filter(|answer| predicates.insert(&answer.fact.predicate));
    let doubt: f32 = independent.map(|answer| 1.0 - answer.probability).product();
    let literal = grounds.iter().find(|answer| answer.is_literal).map_or(0.0, |answer| answer.probability);
    let probability = literal.max((1.0 - doubt) * share.powf(RIVALRY));
    Answer { probability, support: grounds.len(), ..grounds.swap_remove(0) }
}

/// The search of one sentence.
struct Search<'a, 'q> {
    query: &'q Query,
    model: Option<&'q Model>,
    passage: &'a Passage,
}

impl<'a> Search<'a, '_> {
    /// What meets all the conditions, under its key.
    fn answers(&self, conditions: &[Vec<Wanted>]) -> BTreeMap<Option<&'a Symbol>, Answer<'a>> {
        let mut all = conditions.iter().map(|condition| self.meeting(condition));
        let mut answers = all.next().unwrap_or_default();
        for others in all {
            answers.retain(|key, answer| {
                others.get(key).inspect(|other| answer.probability *= other.probability).is_some()
            });
        }
        answers
    }

    fn meeting(&self, condition: &[Wanted]) -> BTreeMap<Option<&'a Symbol>, Answer<'a>> {
        let mut best = BTreeMap::<_, Answer>::new();
        for (fact, wanted) in
            self.passage.facts.iter().flat_map(|fact| condition.iter().map(move |wanted| (fact, wanted)))
        {
            for answer in [false, true].into_iter().filter_map(|reversed| self.meet(wanted, fact, reversed)) {
                let key = answer.mention.map(|mention| &mention.key);
                if best.get(&key).map_or(0.0, |known| known.probability) < answer.probability {
                    best.insert(key, answer);
                }
            }
        }
        best
    }

    fn meet(&self, wanted: &Wanted, fact: &'a Fact, reversed: bool) -> Option<Answer<'a>> {
        let (asked, found) = (&wanted.fact, ordered(fact.arguments.each_ref(), reversed));
        let fits = |(own, found): (&Mention, &Mention)| match own.kind {
            Kind::Asked => admits(own, self.query, found.kind),
            _ => own.key == found.key,
        };
        // Only what is stated is stored, so a question about what is denied or attempted finds nothing.
        let is_stated = fact.modality <= asked.modality && asked.modality <= Modality::Future;
        if !is_stated || !asked.arguments.iter().zip(found).all(fits) {
            return None;
        }
        let mention = asked.arguments.iter().position(|own| own.kind == Kind::Asked).map(|side| found[side]);
        let is_literal = subsumes(&asked.predicate, &fact.predicate, reversed);
        let mut probability = 1.0;
        if !is_literal {
            let length = self.passage.text.len() as f32 / LONG_SENTENCE;
            probability = same_relation(&wanted.senses, &self.model?.senses(fact), reversed) / (1.0 + length * length);
            if mention.is_some_and(|mention| mention.kind == Kind::Noun) {
                probability *= COMMON_NOUN;
            }
        }
        if !found.iter().all(|mention| self.passage.text.contains(&mention.text)) {
            probability *= RESOLVED;
        }
        Some(Answer { mention, probability, passage: self.passage, fact, support: 1, is_literal })
    }
}

/// The probability that two packed predicates are in one cluster, and belong there.
fn same_relation(asked: &[Sense], stated: &[Sense], reversed: bool) -> f32 {
    let pairs = asked.iter().flat_map(|one| stated.iter().map(move |other| (one, other)));
    let same =
        pairs.filter(|(one, other)| one.cluster == other.cluster && (one.reversed != other.reversed) == reversed);
    same.map(|(one, other)| one.probability * other.probability * other.affinity.sqrt()).sum()
}

/// Whether a question word may stand for something of this kind. "Which year" asks for a date, as "which city" does not.
fn admits(word: &Mention, query: &Query, kind: Kind) -> bool {
    match (&*word.key, query.noun.as_ref().map(|noun| &*noun.key)) {
        ("how", _) => kind.is_value(),
        (word, noun) if word == "when" || noun.is_some_and(is_time) => kind == Kind::Date,
        ("where" | "who" | "whom" | "whose", _) => !kind.is_value(),
        (_, Some(_)) => kind != Kind::Date,
        _ => true,
    }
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
