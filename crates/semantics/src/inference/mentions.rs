//! All that the sentences of a problem say of each referent. No two of their quantifiers share a variable.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::{Argument, Atom, Formula, Status};

use super::case::Case;

pub(super) struct Mentions {
    atoms: Vec<Atom>,
    /// The places of the atoms that have each argument.
    places: FxHashMap<Argument, Vec<usize>>,
    statuses: FxHashMap<Argument, Status>,
    equated: FxHashSet<Argument>,
}

impl Mentions {
    pub fn of(case: &Case) -> Self {
        let formulas = || case.formulas().chain([&case.goal]);
        let mut seen = FxHashSet::default();
        let atoms: Vec<Atom> = formulas().flat_map(Formula::atoms).filter(|atom| seen.insert(*atom)).cloned().collect();
        let mut places: FxHashMap<Argument, Vec<usize>> = FxHashMap::default();
        for (place, atom) in atoms.iter().enumerate() {
            atom.arguments().iter().for_each(|argument| places.entry(argument.clone()).or_default().push(place));
        }
        let sides = |part: &Formula| {
            if let Formula::Equal(left, right) = part { vec![left.clone(), right.clone()] } else { Vec::new() }
        };
        Mentions {
            atoms,
            places,
            statuses: case.referents.iter().map(|known| (known.constant.clone(), known.description.status)).collect(),
            equated: formulas().flat_map(Formula::subformulas).flat_map(sides).collect(),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.iter()
    }

    /// The atoms that have `argument` in any place.
    pub fn of_argument<'a>(&'a self, argument: &Argument) -> impl Iterator<Item = &'a Atom> + use<'a> {
        self.places.get(argument).into_iter().flatten().map(|place| &self.atoms[*place])
    }

    /// The atoms that have `subject` first.
    pub fn about<'a>(&'a self, subject: &Argument) -> impl Iterator<Item = &'a Atom> + use<'a> {
        let own = subject.clone();
        self.of_argument(subject).filter(move |atom| atom.arguments()[0] == own)
    }

    /// What has `role` in `subject`, if just one thing does.
    pub fn filler<'a>(&'a self, subject: &Argument, role: &str) -> Option<&'a Argument> {
        let mut fillers = self.about(subject).filter(|atom| &*atom.predicate == role && atom.arguments().len() == 2);
        fillers.next().filter(|_| fillers.next().is_none()).map(|only| &only.arguments()[1])
    }

    /// Whether a name, a definite or a pronoun introduced it.
    pub fn is_specific(&self, argument: &Argument) -> bool {
        self.statuses.get(argument).is_some_and(|status| *status != Status::Indefinite)
    }

    /// Whether a name or a pronoun did.
    pub fn is_name(&self, argument: &Argument) -> bool {
        self.is_specific(argument) && self.statuses[argument] != Status::Definite
    }

    /// Whether it is said to be identical to something, or not to be.
    pub fn is_equated(&self, argument: &Argument) -> bool {
        self.equated.contains(argument)
    }
}
