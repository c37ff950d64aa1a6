//! Choosing the referent that a pronoun, a name or a definite picks up.

use starling_logic::{Argument, Atom, Description, Formula, Sort, Status, Symbol, Variable};

use super::Builder;
use super::agreement::Agreement;
use super::antecedent::Antecedent;

/// How many sentences back a pronoun looks.
const PRONOUN_REACH: usize = 3;

/// The predicates that `restriction` applies to `variable` alone, outside any other operator.
fn properties(restriction: &Formula, variable: Variable) -> impl DoubleEndedIterator<Item = &Symbol> + Clone {
    restriction.conjuncts().iter().filter_map(move |conjunct| match conjunct {
        Formula::Atom(atom) if atom.arguments() == [Argument::Variable(variable)] => Some(&atom.predicate),
        _ => None,
    })
}

impl Builder<'_> {
    /// What `restriction` tells of `variable`; nothing if no noun or pronoun describes it.
    pub(super) fn profile(&self, status: Status, variable: Variable, restriction: &Formula) -> Option<Antecedent> {
        let mut properties = properties(restriction, variable).filter(|_| variable.sort == Sort::Entity);
        let noun = properties.clone().find_map(|symbol| self.nouns.iter().find(|noun| noun.symbol == *symbol));
        let (head, agreement) = match noun.filter(|_| !matches!(status, Status::Pronoun | Status::Reflexive)) {
            Some(noun) => {
                let marked = properties.find_map(|word| Agreement::of_modifier(word)).filter(|_| !noun.plural);
                (&noun.symbol, marked.unwrap_or_else(|| Agreement::of_noun(noun)))
            }
            None => properties.next().map(|predicate| (predicate, Agreement::of_pronoun(predicate)))?,
        };
        let outside = |argument: &&Argument| {
            argument.variable().is_none_or(|other| other != variable && self.renamed.contains_key(&other))
        };
        // A name reads the same whether it is described inside the restriction, or was met before it.
        let parts = |atom: &Atom| {
            let related = atom.arguments().iter().find(outside).map(|argument| self.argument(argument));
            let name = related.as_ref().and_then(|argument| self.name_of(argument.variable()?));
            let own = (atom.predicate.clone(), related.filter(|_| name.is_none()));
            std::iter::once(own).chain(name.map(|name| (name.clone(), None)))
        };
        let is_negative = restriction.subformulas().any(|part| matches!(part, Formula::Not(_)));
        let description = restriction.atoms().flat_map(parts).chain(is_negative.then(|| ("¬".into(), None))).collect();
        let (sentence, depth) = (self.discourse.sentences, self.boxes.len() - 1);
        Some(Antecedent { referent: variable, status, head: head.clone(), description, agreement, sentence, depth })
    }

    fn name_of(&self, referent: Variable) -> Option<&Symbol> {
        let known = self.discourse.antecedents.iter().rfind(|known| known.referent == referent)?;
        (known.status == Status::Name).then_some(&known.head)
    }

    /// The place among the antecedents of the one that `anaphor` picks up, if there is just one.
    pub(super) fn resolve(&self, anaphor: &Antecedent, description: &Description) -> Option<usize> {
        let known = &self.discourse.antecedents;
        let places = |fits: &dyn Fn(&Antecedent) -> bool| (0..known.len()).filter(|at| fits(&known[*at])).collect();
        let agrees = |candidate: &Antecedent| candidate.agreement.intersection(anaphor.agreement) != Agreement::NONE;
        let candidates: Vec<usize> = match anaphor.status {
            Status::Name => {
                let same = known.iter().rposition(|known| {
                    known.head == anaphor.head && known.status != Status::Indefinite && known.bears(anaphor)
                });
                return same.or_else(|| only(places(&|known| known.status == Status::Name && known.bears(anaphor))));
            }
            // "I" and "you" are the same throughout.
            Status::Pronoun if anaphor.agreement == Agreement::NONE => places(&|known| known.head == anaphor.head),
            Status::Pronoun | Status::Reflexive => {
                let partners = self.co_arguments(description);
                let reflexive = anaphor.status == Status::Reflexive;
                places(&|known| {
                    let is_near = known.sentence + PRONOUN_REACH >= anaphor.sentence;
                    agrees(known) && is_near && partners.contains(&known.referent) == reflexive
                })
            }
            Status::Definite => {
                let partners = self.co_arguments(description);
                places(&|known| {
                    known.head == anaphor.head
                        && known.covers(anaphor)
                        && known.is_plural() == anaphor.is_plural()
                        && !partners.contains(&known.referent)
                })
            }
            _ => return None,
        };
        // This sentence and the last compete as equals, and older ones count only if those have no candidate.
        let is_owner = |atom: &Atom| {
            &*atom.predicate == "of" && atom.arguments().get(1) == Some(&Argument::Variable(description.variable))
        };
        let is_local = self.discourse.local_possessives && description.scope.atoms().any(is_owner);
        let age = |place: &usize| (anaphor.sentence - known[*place].sentence).max(usize::from(!is_local));
        let nearest = candidates.iter().map(age).min()?;
        let place = only(candidates.into_iter().filter(|place| age(place) == nearest).collect())?;
        (anaphor.status == Status::Definite || place < self.open_to_pronouns).then_some(place)
    }

    /// The referents that have a role in an event in which the described one has one too.
    fn co_arguments(&self, description: &Description) -> Vec<Variable> {
        let roles = description.scope.atoms().filter_map(|atom| match *atom.arguments() {
            [Argument::Variable(event), Argument::Variable(filler)] if event.sort == Sort::Event => {
                Some((event, filler))
            }
            _ => None,
        });
        let roles: Vec<_> = roles.collect();
        let shared = roles.iter().filter(|(event, _)| roles.contains(&(*event, description.variable)));
        let mut partners: Vec<_> = shared.filter_map(|(_, filler)| self.renamed.get(filler).copied()).collect();
        // The object of a preposition is described inside the event, after its other roles are filled.
        let events: Vec<_> = roles.iter().filter(|(_, filler)| *filler == description.variable).collect();
        if description.status == Status::Reflexive && events.iter().any(|(event, _)| self.renamed.contains_key(event)) {
            partners.extend(
                self.discourse
                    .antecedents
                    .iter()
                    .filter(|known| known.sentence == self.discourse.sentences)
                    .map(|known| known.referent),
            );
        }
        partners
    }
}

fn only(candidates: Vec<usize>) -> Option<usize> {
    (candidates.len() == 1).then(|| candidates[0])
}
