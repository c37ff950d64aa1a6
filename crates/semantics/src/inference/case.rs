//! One reading of a problem, as closed formulas that share their referents.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use starling_logic::{Argument, Drs, Formula, Sort, Status, Variable};

use super::Assumption;
use super::axioms::{Aim, Axiom, constant};
use super::readings::{Reading, Sentence};
use super::rewrite::map_children;
use crate::Discourse;
use crate::discourse::{Antecedent, Update};

/// Among more premises than this, "every" states a rule, which need not have any instance.
const MAX_PREMISES_WITH_IMPORT: usize = 3;

/// The formulas that the prover is asked about. An individual that later sentences can mention is a constant in them.
pub(super) struct Case {
    pub premises: Vec<Formula>,
    /// The hypothesis, to be proved. Anything will do for a definite that had no clear antecedent.
    pub goal: Formula,
    /// The hypothesis, to be refuted, with all that it presupposes.
    pub claim: Formula,
    pub axioms: Vec<Axiom>,
    pub referents: Vec<Referent>,
}

/// An individual that a noun phrase introduces, outside any negation or condition.
pub(super) struct Referent {
    pub constant: Argument,
    /// The place of its sentence, counting the premises and then the hypothesis.
    pub sentence: usize,
    pub description: Antecedent,
}

impl Referent {
    pub fn is_name(&self) -> bool {
        self.description.status == Status::Name
    }

    /// Its noun or its name, with spaces.
    pub fn head(&self) -> String {
        self.description.head.replace('_', " ")
    }
}

impl Case {
    pub fn new(reading: &Reading) -> Case {
        let mut discourse = Discourse::new();
        discourse.local_possessives = true;
        let (mut updates, mut referents, mut links) = (Vec::new(), Vec::<Referent>::new(), Vec::new());
        for (place, sentence) in reading.sentences.iter().enumerate() {
            let pauses = sentence.statement.gap + usize::from(place == reading.premises);
            (0..pauses).for_each(|_| discourse.pause());
            let mut update = discourse.update(&sentence.meaning);
            update.domains.retain(|_| has_import(sentence));
            for new in &update.introduced {
                let is_same = |known: &&Referent| is_same_definite([&known.description, new], &referents, &links);
                match referents.iter().find(is_same) {
                    Some(known) => links.push((new.referent, known.description.referent)),
                    None => referents.push(Referent {
                        constant: constant_for(new.referent),
                        sentence: place,
                        description: new.clone(),
                    }),
                }
            }
            updates.push(update);
        }
        let mut whole = Update::default();
        updates.drain(reading.premises..).for_each(|update| whole.merge(update));
        whole.accommodated.referents.retain(|referent| links.iter().all(|(new, _)| new != referent));

        let close = |formula: Formula| close(formula, &links);
        let mut goal = whole.accommodated.clone();
        goal.merge(whole.asserted.clone());
        let import = |domain: &Drs| Axiom::assumed(Assumption::ExistentialImport, close(domain.to_formula()));
        let mut axioms: Vec<Axiom> = whole.domains.iter().map(|domain| import(domain).only_to(Aim::Refute)).collect();
        for (place, update) in updates.iter().enumerate().filter(|_| updates.len() <= MAX_PREMISES_WITH_IMPORT) {
            axioms.extend(update.domains.iter().map(|domain| Axiom { premise: Some(place), ..import(domain) }));
        }
        // A hypothesis that only presupposes, such as a lone noun phrase, would prove itself.
        if !whole.asserted.conditions.is_empty() {
            let [names, others] = presuppositions(&whole).map(|granted| close(with_free_entities(granted)));
            axioms.push(Axiom::from(names).saying("the names in the hypothesis name something").only_to(Aim::Prove));
            axioms.push(Axiom::assumed(Assumption::Presupposition, others).only_to(Aim::Prove));
        }
        Case {
            premises: updates.iter().map(|update| close(assertion(update))).collect(),
            goal: renamed(&close(goal.to_formula())),
            claim: close(assertion(&whole)),
            axioms,
            referents,
        }
    }

    /// The premises and the claim.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> + Clone {
        self.premises.iter().chain([&self.claim])
    }

    /// Replaces the formula of each sentence, and of each axiom, with what `change` makes of it.
    pub fn rewrite(&mut self, change: impl Fn(&Formula) -> Formula) {
        self.rewrite_with(|_| true, change);
    }

    /// The same, but only for those axioms that are parts of the sentences, and so have their variables.
    pub fn rewrite_sentences(&mut self, change: impl Fn(&Formula) -> Formula) {
        self.rewrite_with(|axiom| axiom.premise.is_some() || axiom.only_for.is_some(), change);
    }

    fn rewrite_with(&mut self, is_included: impl Fn(&Axiom) -> bool, change: impl Fn(&Formula) -> Formula) {
        let axioms = self.axioms.iter_mut().filter(|axiom| is_included(axiom)).map(|axiom| &mut axiom.formula);
        for formula in self.premises.iter_mut().chain([&mut self.goal, &mut self.claim]).chain(axioms) {
            *formula = change(formula);
        }
    }
}

/// Conditionals, comparatives and "only" are universal too, but do not say that anything meets their condition.
fn has_import(sentence: &Sentence) -> bool {
    let has = |words: &[&str]| sentence.parse.tokens.iter().any(|token| words.contains(&&*token.word.to_lowercase()));
    let is_universal = has(&["every", "all", "each", "both", "everyone", "everybody", "everything"]);
    (is_universal || sentence.assumptions.contains(&Assumption::Generic)) && !has(&["if", "than", "only", "unless"])
}

/// "The cat" is one cat throughout a problem, however long ago it was mentioned, and even if it chases the cat.
fn is_same_definite(pair: [&Antecedent; 2], known: &[Referent], links: &[(Variable, Variable)]) -> bool {
    // "The owner of the cat" describes the cat, where "the cat's owner" points to it.
    let words = |description: &Antecedent| {
        let mut words = BTreeSet::new();
        for (predicate, related) in &description.description {
            words.insert(constant(predicate));
            let Some(related) = related else { continue };
            let referent = related.variable().map(|variable| linked(variable, links));
            let described = known.iter().map(|known| &known.description).find(|known| Some(known.referent) == referent);
            match described.filter(|other| matches!(other.status, Status::Name | Status::Definite)) {
                Some(other) => words.extend(other.description.iter().map(|(predicate, _)| constant(predicate))),
                None => drop(words.insert(referent.map_or(related.clone(), Argument::Variable))),
            }
        }
        words
    };
    pair.iter()
        .all(|one| one.status == Status::Definite && one.head == pair[0].head && one.is_plural() == pair[0].is_plural())
        && words(pair[0]) == words(pair[1])
}

fn linked(referent: Variable, links: &[(Variable, Variable)]) -> Variable {
    links.iter().find(|(new, _)| *new == referent).map_or(referent, |(_, old)| *old)
}

/// What a sentence takes to exist: the bearers of its names, and all else.
fn presuppositions(update: &Update) -> [Drs; 2] {
    let names = || update.introduced.iter().filter(|new| new.status == Status::Name);
    let (mut bearers, mut others) = (Drs::default(), update.accommodated.clone());
    let is_naming = |condition: &mut starling_logic::Condition| {
        let starling_logic::Condition::Atom(atom) = condition else { return false };
        names().any(|name| atom.predicate == name.head && atom.arguments() == [Argument::Variable(name.referent)])
    };
    bearers.conditions = others.conditions.extract_if(.., is_naming).collect();
    [bearers, others]
}

/// All that a sentence commits its speaker to.
fn assertion(update: &Update) -> Formula {
    let mut all: Drs = update.accommodated.clone();
    all.merge(update.asserted.clone());
    with_free_entities(all)
}

fn with_free_entities(mut drs: Drs) -> Formula {
    drs.referents.retain(|referent| referent.sort != Sort::Entity);
    drs.referents.iter().rfold(drs.body(), |body, referent| Formula::Exists(*referent, Box::new(body)))
}

/// A closed formula with other variables than any sentence has, so that the goal shares none with the claim.
fn renamed(formula: &Formula) -> Formula {
    fn shifted(variable: Variable) -> Variable {
        Variable { index: variable.index + (1 << 24), ..variable }
    }
    fn with_shifted_binders(formula: &Formula) -> Formula {
        match map_children(formula, with_shifted_binders) {
            Formula::Exists(variable, body) => Formula::Exists(shifted(variable), body),
            Formula::Forall(variable, body) => Formula::Forall(shifted(variable), body),
            other => other,
        }
    }
    let mut formula = with_shifted_binders(formula);
    formula.substitute(&|variable| Some(Argument::Variable(shifted(variable))));
    formula
}

/// No word's symbol has capitals.
fn constant_for(referent: Variable) -> Argument {
    constant(&format!("{:?}{}", referent.sort, referent.index))
}

/// Makes a constant of each free referent, or of the one that it is linked to.
fn close(mut formula: Formula, links: &[(Variable, Variable)]) -> Formula {
    let binder = |part: &Formula| match part {
        Formula::Exists(variable, _) | Formula::Forall(variable, _) => Some(*variable),
        _ => None,
    };
    let bound: FxHashSet<Variable> = formula.subformulas().filter_map(binder).collect();
    formula.substitute(&|variable| (!bound.contains(&variable)).then(|| constant_for(linked(variable, links))));
    formula
}
