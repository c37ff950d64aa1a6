//! Other ways of saying the same thing: converses, a verb with and without its object, and nouns for events.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use starling_logic::{Argument, Atom, Formula, Status, Symbol};

use super::axioms::{Axiom, EVENT, X, Y, atom, atom_with, exists, fact, name_of, rule};
use super::case::{Case, Referent};
use super::mentions::Mentions;
use super::readings::Reading;
use super::rewrite::map_atoms;
use super::wordnet::WordNet;
use super::{Assumption, EventKnowledge};
use crate::Options;
use crate::sentence::Sentence;

static CONVERSES: LazyLock<EventKnowledge> = LazyLock::new(|| {
    EventKnowledge::from_text(include_str!("../../data/converses.edges"), "converses")
        .expect("the edges are well-formed")
});

const KINDS: [&str; 4] = ["kind", "type", "sort", "species"];

/// Verbs whose subject, when they have no object, is what the object would be.
const ERGATIVE: [&str; 16] = [
    "break", "open", "close", "shut", "melt", "freeze", "sink", "shatter", "crack", "boil", "bend", "tear", "spill",
    "explode", "dissolve", "bounce",
];

/// If Ann broke the vase, then the vase broke, and not Ann.
pub(super) fn align_roles(case: &mut Case) {
    if !case.formulas().flat_map(Formula::atoms).any(|atom| ERGATIVE.contains(&&*atom.predicate)) {
        return;
    }
    let mentions = Mentions::of(case);
    let as_patient = |atom: &Atom, _: &[_]| {
        let ("agent", [event, subject]) = (&*atom.predicate, atom.arguments()) else { return None };
        let is_ergative = mentions.about(event).any(|verb| ERGATIVE.contains(&&*verb.predicate));
        let has_object = mentions.about(event).any(|role| &*role.predicate == "patient");
        (is_ergative && !has_object).then(|| fact("patient", &[event, subject]))
    };
    case.rewrite_sentences(|formula| map_atoms(formula, &as_patient));
}

/// The converses of which both sides are in the problem, and that what is in a place is wherever that is.
pub(super) fn converses(case: &Case) -> Vec<Axiom> {
    let is_spoken = |own: &Atom| case.formulas().flat_map(Formula::atoms).any(|other| other.predicate == own.predicate);
    let is_word = |atom: &&Atom| atom.arguments().len() == 1;
    let applies = |axiom: &&Formula| axiom.atoms().filter(is_word).all(is_spoken);
    let nested = rule([atom("in", &[EVENT, X]), atom("place", &[X]), atom("in", &[X, Y])], atom("in", &[EVENT, Y]));
    let nested = Axiom::from(nested).saying("what is in a place is in whatever that place is in");
    CONVERSES.axioms.iter().filter(applies).cloned().map(Axiom::from).chain([nested]).collect()
}

/// The waves of the ocean are ocean waves, and a wall that is made of stone is a stone wall.
pub(super) fn compounds(case: &Case) -> Vec<Axiom> {
    let related = case.formulas().flat_map(Formula::atoms).filter(|atom| &*atom.predicate == "related");
    let kinds: BTreeSet<&Symbol> = related.filter_map(|atom| name_of(atom.arguments().last()?)).collect();
    let mut axioms = Vec::new();
    for (kind, noun) in kinds.into_iter().filter_map(|kind| Some((kind, kind.strip_suffix("_kind")?))) {
        let made_of = Formula::all([atom("make", &[EVENT]), atom("patient", &[EVENT, X]), atom("of", &[EVENT, Y])]);
        for relation in [atom("of", &[X, Y]), atom("for", &[X, Y]), made_of] {
            let formula = rule([relation, atom(noun, &[Y])], atom_with("related", &[X], kind));
            let gloss = format!("what is of or for \"{noun}\" may have that word before it");
            axioms.push(Axiom::assumed(Assumption::Compound, formula).saying(gloss));
        }
    }
    axioms
}

/// A kind of cheese is cheese.
pub(super) fn kinds(case: &Case) -> impl Iterator<Item = Axiom> + use<> {
    let mut pairs = BTreeSet::new();
    if case.formulas().flat_map(Formula::atoms).any(|atom| KINDS.contains(&&*atom.predicate)) {
        let mentions = Mentions::of(case);
        for kind in mentions.all().filter(|atom| KINDS.contains(&&*atom.predicate) && atom.arguments().len() == 1) {
            let things = mentions.filler(&kind.arguments()[0], "of").filter(|things| !mentions.is_specific(things));
            let nouns =
                things.into_iter().flat_map(|things| mentions.about(things)).filter(|atom| atom.arguments().len() == 1);
            pairs.extend(nouns.map(|noun| (kind.predicate.clone(), noun.predicate.clone())));
        }
    }
    pairs
        .into_iter()
        .map(|(kind, noun)| rule([atom(&kind, &[X]), atom("of", &[X, Y]), atom(&noun, &[Y])], atom(&noun, &[X])).into())
}

/// A word that is parsed as an adjective in one place, and as a passive in another, means the same in both.
pub(super) fn participles(reading: &Reading) -> Vec<Axiom> {
    let (mut adjectives, mut verbs) = (BTreeSet::new(), BTreeSet::new());
    for parse in reading.parses() {
        for word in Sentence::new(parse, Options::default()).words.into_iter().filter(|word| word.form.ends_with("ed"))
        {
            match word.category.and_then(|category| category.target().feature()) {
                Some("pss") => verbs.insert((word.form, word.symbol)),
                Some("adj") => adjectives.insert((word.form, word.symbol)),
                _ => word.pos == "JJ" && adjectives.insert((word.form, word.symbol)),
            };
        }
    }
    let mut axioms = Vec::new();
    for (form, adjective) in &adjectives {
        for (_, verb) in verbs.iter().filter(|(other, _)| other == form) {
            let event = [atom(verb, &[EVENT]), atom("patient", &[EVENT, X])];
            let both_ways = [rule(event.clone(), atom(form, &[X])), rule([atom(form, &[X])], exists(EVENT, event))];
            let gloss = format!("\"{form}\" is the passive of \"{verb}\"");
            axioms
                .extend(both_ways.into_iter().filter(|_| adjective == form).map(|one| Axiom::from(one).saying(&gloss)));
        }
    }
    axioms
}

/// Destroying a city is a destruction of it, and the destruction of a city that has effects did destroy it.
pub(super) fn derivations(case: &Case, reading: &Reading, wordnet: &WordNet) -> Vec<Axiom> {
    let mentions = Mentions::of(case);
    let is_verb = |verb: &Symbol| {
        let mut events =
            mentions.all().filter(|atom| atom.predicate == *verb).filter_map(|atom| atom.arguments().first());
        events.any(|event| mentions.about(event).any(|role| matches!(&*role.predicate, "agent" | "patient")))
    };
    let mut axioms = Vec::new();
    for referent in case.referents.iter().filter(|referent| !referent.is_name()) {
        let noun = &referent.description.head;
        for verb in wordnet.verbs_of(noun).into_iter().filter(|verb| verb != noun && is_verb(verb)) {
            let assumed = |formula| {
                Axiom::assumed(Assumption::WordNet, formula).saying(format!("\"{noun}\" is the noun for \"{verb}\""))
            };
            if referent.sentence < case.premises.len() {
                let roles = roles(referent, &mentions, reading);
                let event = roles.map(|roles| Formula::all([fact(&verb, &[&referent.constant]), roles]));
                axioms.extend(event.map(|event| Axiom { premise: Some(referent.sentence), ..assumed(event) }));
                continue;
            }
            axioms.push(assumed(rule([atom(&verb, &[EVENT])], atom(noun, &[EVENT]))));
            for (role, preposition) in [("patient", "of"), ("agent", "of"), ("agent", "by")] {
                axioms.push(assumed(rule(
                    [atom(&verb, &[EVENT]), atom(role, &[EVENT, X])],
                    atom(preposition, &[EVENT, X]),
                )));
            }
        }
    }
    axioms
}

/// The participants of the event that a noun names. There are none if it may not have happened: only what is definite,
/// and is a subject or gives a time, surely did. One can prevent a destruction, or plan it.
fn roles(event: &Referent, mentions: &Mentions, reading: &Reading) -> Option<Formula> {
    let own = &event.constant;
    let is_actual = |atom: &Atom| {
        atom.arguments().get(1) == Some(own) && matches!(&*atom.predicate, "agent" | "after" | "during" | "since")
    };
    if event.description.status != Status::Definite || !mentions.of_argument(own).any(is_actual) {
        return None;
    }
    let tokens = &reading.sentences[event.sentence].parse.tokens;
    let noun = tokens.iter().position(|token| token.lemma.eq_ignore_ascii_case(&event.description.head))?;
    let has_possessor = tokens[..noun]
        .iter()
        .rfind(|token| !token.pos.starts_with('J'))
        .is_some_and(|before| matches!(&*before.pos, "POS" | "PRP$"));
    let fillers = |preposition: &'static str| {
        mentions
            .about(own)
            .filter(move |atom| &*atom.predicate == preposition)
            .filter_map(|atom| atom.arguments().get(1))
    };
    let of: Vec<&Argument> = fillers("of").collect();
    // The lexicon puts the possessor last. Alone it could be either: Rome's destruction may be the end of Rome.
    let (patient, agent) = match (has_possessor, &of[..]) {
        (true, [patient, agent]) => (*patient, Some(*agent)),
        (false, [patient]) => (*patient, fillers("by").next()),
        _ => return None,
    };
    let roles = Formula::all(
        [fact("patient", &[own, patient])].into_iter().chain(agent.map(|agent| fact("agent", &[own, agent]))),
    );
    roles.is_closed().then_some(roles)
}
