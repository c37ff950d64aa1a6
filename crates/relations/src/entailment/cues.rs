//! What texts show of the order of events, noted while a corpus is read.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use serde::{Deserialize, Serialize};
use starling_folder::{Draft, Folder};
use starling_grammar::Token;
use starling_logic::Symbol;

use super::nodes::{is_evidence, is_vague};
use super::tense::{self, Tense, Time};
use crate::model::CUES;
use crate::{Class, Error, Extraction, Fact, Kind, Mention, Modality, Model, Predicate};

/// An event is compared with this many of those that its text has told of before.
const WINDOW: usize = 64;
/// A verb is "nearly always" in one tense if it is this often, in at least [`MIN_TENSED`] clauses.
const USUAL: f32 = 0.8;
const MIN_TENSED: u32 = 3;

/// How one event stands to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Order {
    Precedes,
    Overlaps,
    AimsAt,
}

/// Two predicates that a text orders, with their roles in the order of the entities that both hold between.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Cue {
    pub first: Predicate,
    pub order: Order,
    pub second: Predicate,
    pub pair: [Symbol; 2],
}

/// A fact about an event of the text that is being read.
#[derive(Clone, Debug)]
struct Event {
    fact: Fact,
    sentence: usize,
    tense: Option<Tense>,
    /// Whether it is the complement of "try" or "fail", whose tense it then has.
    is_attempted: bool,
}

/// Pairs of events with the same participants that a corpus orders, and the tenses of its verbs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Cues {
    pub(super) cues: BTreeSet<Cue>,
    /// How often each verb is in the past, and in the present.
    tenses: BTreeMap<Symbol, [u32; 2]>,
    #[serde(skip)]
    recent: VecDeque<Event>,
    /// The numbers of the current text and sentence.
    #[serde(skip)]
    place: (usize, usize),
}

impl Cues {
    /// Takes in the next sentence, which is part of the text with this number. One text has one "now".
    pub fn observe(&mut self, text: usize, tokens: &[Token], extraction: &Extraction) {
        if text != self.place.0 {
            self.recent.clear();
        }
        self.place = (text, self.place.1 + 1);
        let mut counted = BTreeSet::new();
        for fact in
            extraction.facts.iter().filter(|fact| fact.predicate.class == Class::Verb && !is_vague(&fact.predicate))
        {
            let attempt = extraction.links.iter().find(|link| {
                let is_try = |token: &Token| matches!(token.lemma.as_str(), "try" | "attempt" | "fail");
                link.other == fact.head && &*link.connective == "goal" && tokens.get(link.event).is_some_and(is_try)
            });
            let tense = tense::of(tokens, attempt.map_or(fact.head, |link| link.event));
            let event = Event { fact: fact.clone(), sentence: self.place.1, tense, is_attempted: attempt.is_some() };
            if let Some(Tense { time, .. }) =
                tense.filter(|_| fact.modality == Modality::Actual && counted.insert(fact.head))
            {
                self.tenses.entry(fact.predicate.words.clone()).or_default()[usize::from(time == Time::Present)] += 1;
            }
            // Any two things may happen on one date, and the arguments of other roles are seldom participants.
            let is_participant = |mention: &Mention| !mention.kind.is_value();
            let has_subject = matches!(&*fact.predicate.roles[0], "agent" | "patient");
            if has_subject && fact.predicate.is_simple() && fact.arguments.iter().all(is_participant) {
                self.cues.extend(self.recent.iter().filter_map(|earlier| cue(earlier, &event, tokens, extraction)));
                self.recent.truncate(WINDOW - 1);
                self.recent.push_front(event);
            }
        }
    }

    /// Writes them into the folder of the model that is learned from the same corpus.
    pub fn write(&self, draft: &mut Draft) -> Result<(), Error> {
        Ok(draft.write_json(CUES, self)?)
    }

    /// The cues in a model's folder, or none if it was written without them.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = Folder::open_as(path, Model::FORMAT)?;
        if !folder.has(CUES) {
            return Ok(Self::default());
        }
        Ok(folder.json(CUES)?)
    }

    /// Whether `state` is told of in the present and `event` in the past, as "is the author of" and "wrote" are.
    pub(super) fn is_result_of(&self, state: &Predicate, event: &Predicate) -> bool {
        let is_usually = |verb: &Predicate, tense: usize| {
            let counts = self.tenses.get(&verb.words).copied().unwrap_or_default();
            counts[tense] >= MIN_TENSED && counts[tense] as f32 >= USUAL * (counts[0] as f32 + counts[1] as f32)
        };
        event.class == Class::Verb && is_usually(event, 0) && (state.class != Class::Verb || is_usually(state, 1))
    }
}

/// How the text orders two events, if they have the same participants. `later` is in the sentence of `tokens`.
fn cue(earlier: &Event, later: &Event, tokens: &[Token], extraction: &Extraction) -> Option<Cue> {
    let is_linked = earlier.sentence == later.sentence;
    if earlier.fact.predicate.words == later.fact.predicate.words {
        return None;
    }
    let shared = |fact: Fact| Some((participants([&earlier.fact, &fact], is_linked)?, fact));
    let (pair, aligned) = shared(later.fact.clone()).or_else(|| shared(later.fact.reversed()))?;
    let (order, swapped) = by_connective([earlier, later], tokens, extraction)
        .filter(|_| is_linked)
        .or_else(|| by_adverb(earlier, later, tokens))
        .or_else(|| by_tense([earlier, later]))?;
    let [first, second] = crate::ordered([earlier, later], swapped);
    let is_real = |event: &Event| event.fact.modality <= Modality::Future;
    let [one, other] = crate::ordered([earlier.fact.predicate.clone(), aligned.predicate], swapped);
    (is_real(first) && (is_real(second) || order == Order::AimsAt)).then_some(Cue {
        first: one,
        order,
        second: other,
        pair,
    })
}

/// The keys of the arguments of two facts, if they are the same.
///
/// Within one sentence, a pronoun may stand for what the other fact has in its place: "Rome invaded Gaul to conquer it".
fn participants(facts: [&Fact; 2], is_linked: bool) -> Option<[Symbol; 2]> {
    let keys = |fact: &Fact| fact.arguments.each_ref().map(|mention| mention.key.clone());
    // An object that has been taken for the subject was a pronoun too.
    let is_open = |fact: &Fact, side: usize| {
        fact.arguments[side].kind == Kind::Pronoun || fact.arguments[0].key == fact.arguments[1].key
    };
    let is_full = |fact: &Fact| is_evidence(fact) && !is_open(fact, 0) && !is_open(fact, 1);
    let [full, other] = crate::ordered(facts, !is_full(facts[0]));
    let (pair, others) = (keys(full), keys(other));
    let is_filled = |side: usize| is_linked && is_open(other, side) && pair[1 - side] == others[1 - side];
    (is_full(full) && (pair == others || is_filled(0) || is_filled(1))).then_some(pair)
}

/// The order of two events of one sentence, and whether it runs from the second to the first.
fn by_connective(events: [&Event; 2], tokens: &[Token], extraction: &Extraction) -> Option<(Order, bool)> {
    let heads = events.map(|event| event.fact.head);
    extraction.links.iter().find_map(|link| {
        let swapped =
            [false, true].into_iter().find(|&swapped| crate::ordered(heads, swapped) == [link.event, link.other])?;
        let is_purpose = tense::words_before(tokens, link.other).take(3).eq(["to", "order", "in"]);
        match &*link.connective {
            _ if is_purpose => Some((Order::AimsAt, swapped)),
            "goal" => Some((Order::AimsAt, swapped)),
            "before" | "until" | "till" => Some((Order::Precedes, swapped)),
            "after" | "once" | "since" | "upon" => Some((Order::Precedes, !swapped)),
            "while" | "whilst" => Some((Order::Overlaps, swapped)),
            _ => None,
        }
    })
}

/// "She arrived in Rome, and later left it."
fn by_adverb(earlier: &Event, later: &Event, tokens: &[Token]) -> Option<(Order, bool)> {
    let start = if earlier.sentence == later.sentence { earlier.fact.head } else { 0 };
    let clause = tokens.get(start..later.fact.head).filter(|_| later.sentence - earlier.sentence <= 1)?;
    clause
        .iter()
        .rev()
        .take_while(|token| !token.pos.starts_with('V') || token.lemma == "be" || token.lemma == "have")
        .find_map(|token| match token.word.to_lowercase().as_str() {
            "then" | "later" | "afterwards" | "afterward" | "subsequently" | "eventually" => {
                Some((Order::Precedes, false))
            }
            "previously" | "earlier" | "beforehand" => Some((Order::Precedes, true)),
            "meanwhile" => Some((Order::Overlaps, false)),
            _ => None,
        })
}

/// "She has arrived in Rome. She is visiting Rome. She will leave Rome."
fn by_tense(events: [&Event; 2]) -> Option<(Order, bool)> {
    let [first, second] = [events[0].tense?, events[1].tense?];
    match events.map(|event| event.is_attempted) {
        [false, false] if first.time != second.time => Some((Order::Precedes, first.time > second.time)),
        [false, false] => (first.is_progressive && second.is_progressive).then_some((Order::Overlaps, false)),
        // What is done at the time of an attempt, with the same participants, is done for it.
        [is_first, is_second] => {
            (is_first != is_second && first.time == second.time).then_some((Order::AimsAt, is_first))
        }
    }
}
