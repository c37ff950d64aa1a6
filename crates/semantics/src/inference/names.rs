//! What is assumed of the bearers of names.

use starling_logic::{Argument, Atom, Formula, Sort, Status, Symbol, Variable};

use super::Assumption;
use super::axioms::{Axiom, X, atom, fact, implies, rule, variable};
use super::case::{Case, Referent};
use super::readings::Reading;
use super::rewrite::{asserted, map_atoms};
use super::wordnet::{Class, WordNet};

/// Only with this many premises is there a story, whose rules must be about its characters.
const STORY_LENGTH: usize = 4;

pub(super) fn axioms(case: &Case, reading: &Reading, wordnet: Option<&WordNet>) -> Vec<Axiom> {
    let mut axioms = Vec::from_iter(distinct(case));
    axioms.extend(sole_bearers(case).into_iter().chain(generic_you(case)));
    let mut has_people = false;
    for name in case.referents.iter().filter(|referent| referent.is_name()) {
        let Some(sort) = sort(name, reading).filter(|sort| !is_said_to_differ(name, sort, case, wordnet)) else {
            continue;
        };
        has_people |= sort == "person";
        let formula = rule([atom(&name.description.head, &[X])], atom(sort, &[X]));
        let gloss = format!("\"{}\" names {} {sort}", name.head(), if sort == "organization" { "an" } else { "a" });
        axioms.push(Axiom::assumed(Assumption::NameSorts, formula).saying(gloss));
    }
    if !has_people && case.premises.len() >= STORY_LENGTH {
        axioms.extend(characters(case, wordnet));
    }
    axioms
}

/// A name that a quantifier ranges over, as in "speaks no fluent English", is still of its one bearer.
fn sole_bearers(case: &Case) -> Vec<Axiom> {
    let atoms = case.formulas().flat_map(Formula::atoms);
    let quantified: Vec<&Symbol> =
        atoms.filter(|atom| matches!(atom.arguments(), [Argument::Variable(_)])).map(|atom| &atom.predicate).collect();
    let is_sole = |name: &&Referent| {
        name.is_name() && !name.description.is_plural() && quantified.contains(&&name.description.head)
    };
    let is_denied = |name: &&Referent| {
        let denials = case.formulas().flat_map(Formula::subformulas).filter(|part| matches!(part, Formula::Not(_)));
        denials.flat_map(Formula::atoms).any(|atom| atom.predicate == name.description.head)
    };
    let sole = |name: &Referent| {
        let formula =
            rule([atom(&name.description.head, &[X])], Formula::Equal(Argument::Variable(X), name.constant.clone()));
        Axiom::assumed(Assumption::DistinctNames, formula).saying(format!("only one thing is \"{}\"", name.head()))
    };
    case.referents.iter().filter(is_sole).filter(is_denied).filter(|_| case.premises.len() == 1).map(sole).collect()
}

/// "If you smoke, you cough" is about anyone, where "you" is in nothing but such conditionals.
fn generic_you(case: &Case) -> Vec<Axiom> {
    let Some(you) = case.referents.iter().find(|referent| &*referent.description.head == "addressee") else {
        return Vec::new();
    };
    let speaks_of_you = |formula: &Formula| formula.atoms().any(|atom| atom.arguments().contains(&you.constant));
    let is_general = |part: &Formula| {
        matches!(part, Formula::Implies(..) | Formula::Forall(..)) || *part == fact("addressee", &[&you.constant])
    };
    let parts = case
        .premises
        .iter()
        .enumerate()
        .flat_map(|(place, premise)| premise.conjuncts().iter().map(move |part| (place, part)));
    let parts: Vec<(usize, &Formula)> = parts.filter(|(_, part)| speaks_of_you(part)).collect();
    if speaks_of_you(&case.claim) || !parts.iter().all(|(_, part)| is_general(part)) {
        return Vec::new();
    }
    let anyone = variable(Sort::Entity, 0);
    let replaced = |atom: &Atom, _: &[Variable]| {
        let arguments = atom
            .arguments()
            .iter()
            .map(|one| if *one == you.constant { Argument::Variable(anyone) } else { one.clone() });
        Some(Formula::Atom(Atom::new(atom.predicate.clone(), arguments)))
    };
    let generalised = |(place, rule): (usize, &Formula)| {
        let formula = Formula::Forall(anyone, Box::new(implies(atom("person", &[anyone]), map_atoms(rule, &replaced))));
        Axiom { premise: Some(place), ..Axiom::assumed(Assumption::Generic, formula).saying("\"you\" is anyone") }
    };
    let has_identity = |rule: &Formula| rule.subformulas().any(|part| matches!(part, Formula::Equal(..)));
    parts
        .into_iter()
        .filter(|(_, part)| matches!(part, Formula::Implies(..) | Formula::Forall(..)) && !has_identity(part))
        .map(generalised)
        .collect()
}

/// It can matter only where something is said to be identical to something.
fn distinct(case: &Case) -> Option<Axiom> {
    let identities: Vec<&Formula> =
        case.formulas().flat_map(Formula::subformulas).filter(|part| matches!(part, Formula::Equal(..))).collect();
    identities.first()?;
    // Whoever asks whether Twain is Clemens does not take the names to settle it.
    let is_at_issue = |one: &Referent, other: &Referent| {
        identities.contains(&&Formula::Equal(one.constant.clone(), other.constant.clone()))
    };
    let names: Vec<&Referent> = case.referents.iter().filter(|referent| referent.is_name()).collect();
    let pairs = names.iter().enumerate().flat_map(|(place, one)| names[..place].iter().map(move |other| (one, other)));
    let differ = pairs.filter(|(one, other)| one.description.head != other.description.head);
    let differ = differ.filter(|(one, other)| !is_at_issue(one, other) && !is_at_issue(other, one));
    let inequalities = differ.map(|(one, other)| !Formula::Equal(one.constant.clone(), other.constant.clone()));
    (names.len() > 1).then(|| Axiom::assumed(Assumption::DistinctNames, Formula::all(inequalities)))
}

/// The sort that the tagger most often gives a name, if it gives one.
fn sort(name: &Referent, reading: &Reading) -> Option<&'static str> {
    let nouns = reading.sentences.iter().flat_map(|sentence| &sentence.meaning.nouns);
    let sort_of = |entity: &Symbol| match &**entity {
        "PER" | "PERSON" => Some("person"),
        "LOC" | "GPE" => Some("place"),
        "ORG" => Some("organization"),
        _ => None,
    };
    let votes: Vec<_> =
        nouns.filter(|noun| noun.symbol == name.description.head).filter_map(|noun| sort_of(&noun.entity)).collect();
    let commonest = votes.iter().copied().max_by_key(|sort| votes.iter().filter(|vote| *vote == sort).count());
    commonest.or_else(|| name.description.is_person().then_some("person"))
}

/// Whether the premises call the bearer something that is not of this sort: Tom may be a cat.
fn is_said_to_differ(name: &Referent, sort: &str, case: &Case, wordnet: Option<&WordNet>) -> bool {
    let Some(wordnet) = wordnet.filter(|_| sort == "person") else { return false };
    let mut facts = case.premises.iter().flat_map(asserted);
    facts.any(|part| match part {
        Formula::Atom(atom)
            if atom.arguments() == [name.constant.clone()] && atom.predicate != name.description.head =>
        {
            let is_adjective = !wordnet.senses(&atom.predicate, Class::Adjective).is_empty();
            !is_adjective
                && ["animal", "artifact", "plant_life"].iter().any(|kind| wordnet.is_kind_of(&atom.predicate, kind, 1))
        }
        _ => false,
    })
}

/// "If someone is big then they see the mouse. The lion is big." The rule would be idle if the lion were nobody.
fn characters(case: &Case, wordnet: Option<&WordNet>) -> Vec<Axiom> {
    let is =
        |referent: &Referent, kind| wordnet.is_some_and(|known| known.is_kind_of(&referent.description.head, kind, 1));
    let is_person = |referent: &Referent| referent.description.is_person() || is(referent, "person");
    if case.referents.iter().any(|referent| referent.description.status != Status::Pronoun && is_person(referent)) {
        return Vec::new();
    }
    let is_character = |referent: &&Referent| {
        referent.description.status == Status::Definite && !referent.description.is_plural() && is(referent, "animal")
    };
    let personify = |character: &Referent| {
        let axiom = Axiom::assumed(Assumption::Personification, fact("person", &[&character.constant]));
        axiom.saying(format!("the {} counts as a person", character.head()))
    };
    case.referents.iter().filter(is_character).map(personify).collect()
}
