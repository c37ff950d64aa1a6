//! What may be assumed when the sentences are captions of one scene.

use starling_logic::Formula;

use super::Assumption;
use super::axioms::{Aim, Axiom, EVENT, X, Y, atom, rule};
use super::case::{Case, Referent};

/// Prepositions that say where something is.
const PLACES: [&str; 14] = [
    "in", "on", "at", "near", "beside", "behind", "under", "inside", "outside", "by", "above", "below", "between",
    "with",
];

pub(super) fn axioms(case: &Case) -> Vec<Axiom> {
    places().map(|formula| Axiom::assumed(Assumption::Scene, formula)).chain(identities(case)).collect()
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
