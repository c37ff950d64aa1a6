//! What may be assumed when the sentences are captions of one scene.

use std::collections::BTreeSet;

use starling_logic::{Argument, Formula, Sort, Symbol, number};

use super::Assumption;
use super::axioms::{Aim, Axiom, EVENT, X, Y, atom, atom_with, exists, name_of, rule};
use super::case::{Case, Referent};
use super::readings::Reading;
use super::wordnet::WordNet;

/// Prepositions that say where something is.
const PLACES: [&str; 14] = [
    "in", "on", "at", "near", "beside", "behind", "under", "inside", "outside", "by", "above", "below", "between",
    "with",
];

/// Prepositions, each with one that it is a case of.
const WEAKER: [(&str, &str); 9] = [
    ("into", "in"),
    ("inside", "in"),
    ("through", "in"),
    ("onto", "on"),
    ("atop", "on"),
    ("beside", "near"),
    ("against", "near"),
    ("underneath", "under"),
    ("beneath", "under"),
];
const OUTDOORS: [&str; 12] =
    ["field", "garden", "park", "yard", "street", "beach", "forest", "grass", "snow", "lawn", "road", "mountain"];
const INDOORS: [&str; 5] = ["room", "kitchen", "house", "building", "office"];

pub(super) fn axioms(case: &Case, reading: &Reading, wordnet: Option<&WordNet>) -> Vec<Axiom> {
    let rules = places()
        .chain(whereabouts())
        .chain(belongings(case, wordnet))
        .chain(groups(case))
        .chain(passive_agents(case, reading));
    rules.map(|formula| Axiom::assumed(Assumption::Scene, formula)).chain(identities(case)).collect()
}

/// What the ways of saying where something is have in common.
fn whereabouts() -> Vec<Formula> {
    let mut rules = WEAKER.map(|(stronger, weaker)| rule([atom(stronger, &[X, Y])], atom(weaker, &[X, Y]))).to_vec();
    rules.extend(["next", "close"].map(|word| rule([atom(word, &[X]), atom("to", &[X, Y])], atom("near", &[X, Y]))));
    for (nouns, adverbs) in [(&OUTDOORS[..], ["outdoors", "outside"]), (&INDOORS[..], ["indoors", "inside"])] {
        let prepositions = if nouns == OUTDOORS { &["in", "on"][..] } else { &["in"] };
        for (noun, preposition) in nouns.iter().flat_map(|noun| prepositions.iter().map(move |each| (noun, each))) {
            let conclusion = Formula::all(adverbs.map(|adverb| atom(adverb, &[X])));
            let [there, at] = [*preposition, "at"].map(|preposition| atom(preposition, &[X, Y]));
            rules.push(rule([there.clone(), atom(noun, &[Y])], conclusion));
            rules.push(rule([there.clone(), atom(noun, &[Y])], at.clone()));
            rules.extend((nouns == OUTDOORS).then(|| rule([at, atom(noun, &[Y])], there)));
        }
    }
    rules
}

/// Whoever wears or holds something is with it, and whoever is in or with clothes wears them.
fn belongings(case: &Case, wordnet: Option<&WordNet>) -> Vec<Formula> {
    let does = |verb: &str| [atom(verb, &[EVENT]), atom("agent", &[EVENT, X]), atom("patient", &[EVENT, Y])];
    let pairs = [("wear", "in"), ("wear", "with"), ("hold", "with"), ("carry", "with")];
    let mut rules = pairs.map(|(verb, preposition)| rule(does(verb), atom(preposition, &[X, Y]))).to_vec();
    let is_clothing = |noun: &&Symbol| wordnet.is_some_and(|wordnet| wordnet.is_kind_of(noun, "clothing", 1));
    let nouns =
        case.formulas().flat_map(Formula::atoms).filter(|atom| atom.arguments().len() == 1).map(|atom| &atom.predicate);
    for garment in nouns.collect::<BTreeSet<_>>().into_iter().filter(is_clothing) {
        let worn = |preposition| {
            rule([atom(preposition, &[X, Y]), atom("person", &[X]), atom(garment, &[Y])], exists(EVENT, does("wear")))
        };
        rules.extend(["in", "with"].map(worn));
    }
    rules
}

/// In "is being put on a shelf by a man", the parser may hang the agent on the shelf.
fn passive_agents(case: &Case, reading: &Reading) -> Vec<Formula> {
    let is_passive = |place: usize| reading.sentences[place].parse.tokens.iter().any(|token| token.word == "being");
    let of_events = case.formulas().flat_map(Formula::atoms).filter(|atom| match atom.arguments() {
        [Argument::Variable(event), _] => {
            event.sort == Sort::Event && !matches!(&*atom.predicate, "agent" | "patient" | "by")
        }
        _ => false,
    });
    let mut rules = Vec::new();
    for preposition in of_events.map(|atom| &atom.predicate).collect::<BTreeSet<_>>() {
        let (place, agent, by) = (atom(preposition, &[EVENT, X]), atom("agent", &[EVENT, Y]), atom("by", &[X, Y]));
        match (is_passive(0), is_passive(1)) {
            (false, true) => rules.push(rule([place, agent], by)),
            (true, false) => rules.push(rule([place, by], agent)),
            _ => {}
        }
    }
    rules
}

/// Three people or more are a group of people.
fn groups(case: &Case) -> Vec<Formula> {
    let counts = case.formulas().flat_map(Formula::atoms).filter(|atom| &*atom.predicate == "card");
    let numerals = counts.filter_map(|atom| name_of(atom.arguments().last()?));
    let large = numerals.filter(|numeral| number::value(numeral).is_some_and(|value| value >= 3.0));
    let conditions =
        large.map(|numeral| atom_with("card", &[X], numeral)).chain(["several", "many"].map(|word| atom(word, &[X])));
    conditions.map(|condition| rule([condition], Formula::all([atom("group", &[X]), atom("of", &[X, X])]))).collect()
}

/// Each new referent of the hypothesis is the known one that has the same noun, where that is clear on both sides.
fn identities(case: &Case) -> Vec<Axiom> {
    let (known, new): (Vec<&Referent>, Vec<&Referent>) =
        case.referents.iter().partition(|referent| referent.sentence < case.premises.len());
    let alike = |one: &Referent, other: &Referent| {
        let (one, other) = (&one.description, &other.description);
        one.head == other.head && (one.covers(other) || other.covers(one))
    };
    let identity = |referent: &&Referent| {
        let mut candidates = known.iter().filter(|known| alike(known, referent));
        let (Some(only), None) = (candidates.next(), candidates.next()) else { return None };
        let is_clear = new.iter().filter(|rival| alike(only, rival)).count() == 1;
        let same = Axiom::assumed(Assumption::Scene, Formula::Equal(only.constant.clone(), referent.constant.clone()));
        is_clear.then(|| same.saying(format!("both speak of the same {}", only.head())).only_to(Aim::Refute))
    };
    new.iter().filter_map(identity).collect()
}

/// An event takes place where its participants are, so it does not matter which of them a place is said of.
fn places() -> impl Iterator<Item = Formula> {
    let pairs = PLACES.into_iter().flat_map(|place| ["agent", "patient"].map(|role| (place, role)));
    pairs.flat_map(|(place, role)| {
        [(EVENT, X), (X, EVENT)]
            .map(|(from, to)| rule([atom(place, &[from, Y]), atom(role, &[EVENT, X])], atom(place, &[to, Y])))
    })
}
