//! Relations that two languages share (Lewis and Steedman 2013, "Unsupervised induction of cross-lingual semantic
//! relations").
//!
//! An [`Aligner`] clusters the typed predicates of each language by their entity pairs, and then aligns the clusters
//! greedily. The [`Bilingual`] model that it makes answers questions in one language from the corpus of the other, and
//! says how far a translation agrees with its source.

mod answer;
mod clusters;
mod learn;
mod nbest;
mod settings;
mod store;
mod types;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_logic::Symbol;

use crate::paths::{Extractor, Side, Statement, Wording};
use crate::{Error, ordered};
pub use answer::Answer;
pub use learn::Aligner;
pub use nbest::Candidate;
pub use settings::Settings;
use types::{Sentence, Signature, Type, Types};

/// How far what two predicates have in common at other types counts at types that one of them was not seen with.
const BACK_OFF: f32 = 0.8;

/// A predicate of one language in a [`Relation`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Member {
    /// Its language.
    pub side: Side,
    /// The predicate.
    pub predicate: Symbol,
    /// Whether it takes the relation's second argument first.
    pub reversed: bool,
    /// How often it is expected to occur with the relation's types.
    pub count: f32,
}

/// An English cluster and the foreign one that it is aligned with, or a cluster that found no partner.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Relation {
    types: Signature,
    /// The cosine of the two clusters over the entity pairs of both corpora, if there are two.
    pub similarity: Option<f32>,
    /// Whether the corpora state it of its pairs in both orders, as they do "is twinned with".
    pub symmetric: bool,
    /// The predicates: English first, and then by frequency.
    pub members: Vec<Member>,
}

impl Relation {
    /// Whether one of its predicates is `word`, or has it.
    pub fn has_word(&self, word: &str) -> bool {
        let has = |predicate: &str| predicate.split(|c: char| !c.is_alphanumeric()).any(|own| own == word);
        self.members.iter().any(|member| *member.predicate == *word || has(&member.predicate))
    }
}

/// What a statement says, in terms that both languages share.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Meaning {
    /// The place of its relation among [`Bilingual::relations`].
    pub relation: usize,
    /// Whether the relation takes the statement's arguments in the other order.
    pub reversed: bool,
    /// The probability that the arguments have the relation's types.
    pub probability: f32,
}

/// The parsed predicate that some words most often stand for.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct PatternSense {
    side: Side,
    pattern: Symbol,
    predicate: Symbol,
    reversed: bool,
}

/// What learning leaves, and what is stored.
#[derive(Clone, Debug)]
struct Learned {
    types: Types,
    relations: Vec<Relation>,
    patterns: Vec<PatternSense>,
    sentences: Vec<Sentence>,
}

/// Cross-lingual relations, with the two corpora that they were learned from.
#[derive(Clone, Debug)]
pub struct Bilingual {
    extractor: Extractor,
    learned: Learned,
    senses: FxHashMap<(Side, Symbol), Vec<Sense>>,
    patterns: FxHashMap<(Side, Symbol), (Symbol, bool)>,
    /// The sentences that mention each entity.
    mentions: FxHashMap<Symbol, Vec<usize>>,
}

/// The relation that a predicate expresses at one signature.
#[derive(Clone, Copy, Debug)]
struct Sense {
    types: Signature,
    relation: usize,
    reversed: bool,
    count: f32,
}

/// A predicate applied to two entities, which may be in reverse order.
#[derive(Clone, Copy)]
struct Claim<'a> {
    side: Side,
    predicate: &'a Symbol,
    reversed: bool,
}

impl Bilingual {
    fn new(extractor: Extractor, learned: Learned) -> Self {
        let mut senses: FxHashMap<_, Vec<Sense>> = FxHashMap::default();
        for (relation, Relation { types, members, .. }) in learned.relations.iter().enumerate() {
            for &Member { side, ref predicate, reversed, count } in members {
                let sense = Sense { types: ordered(*types, reversed), relation, reversed, count };
                senses.entry((side, predicate.clone())).or_default().push(sense);
            }
        }
        let patterns = learned.patterns.iter().cloned();
        let patterns = patterns.map(|own| ((own.side, own.pattern), (own.predicate, own.reversed))).collect();
        let mut mentions: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        for (place, sentence) in learned.sentences.iter().enumerate() {
            for entity in sentence.statements.iter().flat_map(Statement::entities) {
                let places = mentions.entry(entity.clone()).or_default();
                places.extend((places.last() != Some(&place)).then_some(place));
            }
        }
        Bilingual { extractor, learned, senses, patterns, mentions }
    }

    /// Reads new sentences and questions as the corpora were read.
    pub fn extractor(&self) -> &Extractor {
        &self.extractor
    }

    /// The side that has the language with this code.
    pub fn side(&self, code: &str) -> Result<Side, Error> {
        let language = |side| self.extractor.language(side);
        let known = Side::BOTH.map(language).join(" and ");
        let side = Side::BOTH.into_iter().find(|&side| language(side).eq_ignore_ascii_case(code));
        side.ok_or_else(|| Error::Language(format!("the model has the languages {known}, and not {code}")))
    }

    /// The relations: the aligned ones first, and then by frequency.
    pub fn relations(&self) -> &[Relation] {
        &self.learned.relations
    }

    /// The names of the types of a relation's arguments.
    pub fn types_of(&self, relation: &Relation) -> [&str; 2] {
        relation.types.map(|own| self.learned.types.label(own))
    }

    /// The relation that a statement most likely expresses, if its predicate is in any at the types of its arguments.
    pub fn meaning(&self, side: Side, statement: &Statement) -> Option<Meaning> {
        let claim = self.claim(side, statement, false);
        let signatures = self.signatures(claim, statement.entities());
        let meanings = self.senses(claim).filter_map(|Sense { types, relation, reversed, .. }| {
            let &(_, probability) = signatures.iter().find(|(own, _)| *own == types)?;
            Some(Meaning { relation, reversed, probability })
        });
        meanings.max_by(|one, other| one.probability.total_cmp(&other.probability))
    }

    /// The types that `entities` may have if the claim holds of them.
    fn signatures(&self, claim: Claim, entities: [&Symbol; 2]) -> Vec<(Signature, f32)> {
        let own = self.learned.types.signatures(claim.side, claim.predicate, ordered(entities, claim.reversed));
        own.into_iter().map(|(types, probability)| (ordered(types, claim.reversed), probability)).collect()
    }

    /// A statement's predicate, or if the corpus lacks it, the parsed one that its words stand for there.
    fn claim<'a>(&'a self, side: Side, statement: &'a Statement, reversed: bool) -> Claim<'a> {
        let own = Claim { side, predicate: &statement.predicate, reversed };
        if self.learned.types.knows(side, &statement.predicate) {
            return own;
        }
        let (pattern, is_turned) = match &statement.wording {
            Some(Wording { pattern, reversed }) => (pattern, *reversed),
            None => (&statement.predicate, false),
        };
        match self.patterns.get(&(side, pattern.clone())) {
            Some((predicate, swaps)) => Claim { side, predicate, reversed: reversed ^ is_turned ^ swaps },
            None if self.learned.types.knows(side, pattern) => {
                Claim { side, predicate: pattern, reversed: reversed ^ is_turned }
            }
            None => own,
        }
    }

    /// The probability that two claims about `entities` are the same, over the types that `given` suggests for them.
    ///
    /// The paper counts the types in which the relation holds; here each counts as much as it is likely.
    fn sameness(&self, entities: [&Symbol; 2], given: Claim, other: Claim) -> f32 {
        if (given.side, given.predicate, given.reversed) == (other.side, other.predicate, other.reversed) {
            return 1.0;
        }
        let [given_senses, other_senses] = [given, other].map(|claim| self.senses(claim).collect::<Vec<_>>());
        let agree = |one: &Sense, other: &Sense| {
            one.relation == other.relation
                && (one.reversed == other.reversed || self.learned.relations[one.relation].symmetric)
        };
        // A date never stands in for anything else: "born in 1961" says nothing of "born in Hawaii".
        let share = |senses: &[Sense], others: &[Sense], types: Signature| {
            let like = || senses.iter().filter(|own| own.types.map(Type::is_date) == types.map(Type::is_date));
            let common = like().filter(|own| others.iter().any(|other| agree(own, other)));
            common.map(|own| own.count).sum::<f32>() / like().map(|own| own.count).sum::<f32>().max(f32::EPSILON)
        };
        let elsewhere = |types| share(&given_senses, &other_senses, types) * share(&other_senses, &given_senses, types);
        let agreement = |(types, probability): (Signature, f32)| match [&given_senses, &other_senses]
            .map(|senses| senses.iter().find(|own| own.types == types))
        {
            [Some(one), Some(other)] => probability * f32::from(agree(one, other)),
            _ => probability * BACK_OFF * elsewhere(types),
        };
        self.signatures(given, entities).into_iter().map(agreement).fold(0.0, |sum, part| sum + part).min(1.0)
    }

    fn senses(&self, claim: Claim) -> impl Iterator<Item = Sense> + use<'_> {
        let (senses, reversed) = (self.senses.get(&(claim.side, claim.predicate.clone())), claim.reversed);
        let turn = move |own: &Sense| Sense {
            types: ordered(own.types, reversed),
            reversed: own.reversed != reversed,
            ..*own
        };
        senses.into_iter().flatten().map(turn)
    }

    /// How many of the `source` sentence's statements a `translation` makes too, each counted by its probability.
    ///
    /// A statement that is more likely made than not counts in full, so that adequate translations tie.
    pub fn agreement(&self, side: Side, source: &[Statement], translation: &[Statement]) -> f32 {
        let other_side = if side == Side::English { Side::Foreign } else { Side::English };
        let best = |statement: &Statement| {
            let sameness = |other: &Statement| {
                let claim = self.claim(other_side, other, statement.order_in(other)?);
                Some(self.sameness(statement.entities(), self.claim(side, statement, false), claim))
            };
            translation.iter().filter_map(sameness).fold(0.0, f32::max)
        };
        source.iter().fold(0.0, |sum, statement| sum + (2.0 * best(statement)).min(1.0))
    }
}
