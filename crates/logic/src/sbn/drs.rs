//! From a DRS to SBN.

use rustc_hash::FxHashMap;

use super::labels::split_concept;
use super::{Builder, Sbn, Target};
use crate::{Argument, Atom, Condition, Drs, Operand, Variable};

/// The operators that have a converse, for when a constant is their first argument.
const CONVERSES: [(&str, &str); 5] = [("TPR", "TSU"), ("LES", "MOR"), ("EQU", "EQU"), ("NEQ", "NEQ"), ("APX", "APX")];

impl From<&Drs> for Sbn {
    /// The SBN of a DRS whose predicates are the PMB's: concepts such as `dog.n.01`, and roles such as `Agent`.
    ///
    /// A referent is its first concept, or else `entity.n.01`. What is said of it in another box is said of a new
    /// concept there, which is `EQU` to it. Conditionals and disjunctions become negations, as in the PMB.
    fn from(drs: &Drs) -> Sbn {
        let mut translation = Translation::default();
        translation.fill(Sbn::MAIN, drs);
        translation.builder.finish()
    }
}

#[derive(Default)]
struct Translation {
    builder: Builder,
    /// The concept of each referent, and its box.
    referents: FxHashMap<Variable, (usize, usize)>,
    /// The concept that stands for another in a box.
    aliases: FxHashMap<(usize, usize), usize>,
}

impl Translation {
    fn fill(&mut self, home: usize, drs: &Drs) {
        let mut drs = flattened(drs);
        let contents = take_contents(&mut drs);
        for &referent in &drs.referents {
            let is_its_concept = |condition: &Condition| concept_of(condition).is_some_and(|found| found.0 == referent);
            let condition = drs.conditions.iter().position(is_its_concept).map(|place| drs.conditions.remove(place));
            let (_, lemma, sense) = condition.as_ref().and_then(concept_of).unwrap_or((referent, "entity", "n.01"));
            self.referents.insert(referent, (self.builder.concept(home, lemma, sense), home));
        }
        drs.conditions.iter().for_each(|condition| self.add(home, condition));
        for (holder, content) in contents {
            let holder = self.here(home, &holder);
            self.embed(holder, &content);
        }
    }

    fn add(&mut self, home: usize, condition: &Condition) {
        match condition {
            Condition::Atom(atom) => self.add_atom(home, atom),
            Condition::Equal(left, right) => self.add_role(home, "EQU", left, right),
            Condition::Not(inner) => _ = self.relate(home, "NEGATION", inner),
            Condition::Possibly(inner) => _ = self.relate(home, "POSSIBILITY", inner),
            Condition::Necessarily(inner) => _ = self.relate(home, "NECESSITY", inner),
            Condition::Implies(antecedent, consequent) => self.add_conditional(home, antecedent, consequent),
            Condition::Iff(left, right) => {
                self.add_conditional(home, left, right);
                self.add_conditional(home, right, left);
            }
            Condition::Or(options) => {
                let none = self.builder.related_box(home, "NEGATION");
                options.iter().for_each(|option| _ = self.relate(none, "NEGATION", option));
            }
            Condition::Within(label, inner) => {
                let label = self.here(home, &Argument::Variable(*label));
                self.embed(label, inner);
            }
            Condition::Presupposed(inner) => self.fill(home, inner),
            Condition::Segments(segments, relations) => {
                let mut homes: Vec<usize> = Vec::new();
                for (place, segment) in segments.iter().enumerate() {
                    let link = relations.iter().find(|link| link.segments[1] == place && link.segments[0] < place);
                    let inner = link.map_or(home, |link| self.builder.related_box(homes[link.segments[0]], &link.name));
                    self.fill(inner, segment);
                    homes.push(inner);
                }
            }
            Condition::Operator(name, operands) => {
                let mut outer = home;
                for operand in operands {
                    if let Operand::Box(inner) = operand {
                        outer = self.relate(outer, name, inner);
                    }
                }
            }
        }
    }

    fn relate(&mut self, outer: usize, relation: &str, drs: &Drs) -> usize {
        let inner = self.builder.related_box(outer, relation);
        self.fill(inner, drs);
        inner
    }

    fn add_conditional(&mut self, home: usize, antecedent: &Drs, consequent: &Drs) {
        let counterexample = self.relate(home, "NEGATION", antecedent);
        self.relate(counterexample, "NEGATION", consequent);
    }

    fn embed(&mut self, holder: usize, content: &Drs) {
        let inner = self.builder.detached_box();
        self.fill(inner, content);
        self.builder.role(holder, "Proposition", Target::Box(inner));
    }

    fn add_atom(&mut self, home: usize, atom: &Atom) {
        let concept = split_concept(&atom.predicate);
        if let (None, [first, second]) = (concept, atom.arguments()) {
            return self.add_role(home, &atom.predicate, first, second);
        }
        let (lemma, sense) = concept.unwrap_or((&atom.predicate, "n.01"));
        let concept = self.builder.concept(home, lemma, sense);
        let roles: &[&str] = if atom.arguments().len() == 1 { &["EQU"] } else { &["Theme", "Co-Theme"] };
        for (place, argument) in atom.arguments().iter().enumerate() {
            let target = self.target("", argument);
            self.builder.role(concept, roles.get(place).unwrap_or(&"Participant"), target);
        }
    }

    fn add_role(&mut self, home: usize, name: &str, first: &Argument, second: &Argument) {
        let is_here = |argument: &Argument| {
            argument.variable().and_then(|referent| self.referents.get(&referent)).is_some_and(|found| found.1 == home)
        };
        let converse = CONVERSES.iter().find(|pair| pair.0 == name).filter(|_| !is_here(first) && is_here(second));
        let (name, first, second) = converse.map_or((name, first, second), |pair| (pair.1, second, first));
        let (concept, target) = (self.here(home, first), self.target(name, second));
        self.builder.role(concept, name, target);
    }

    /// A referent that no box introduces is taken to be the main box's.
    fn concept(&mut self, referent: Variable) -> (usize, usize) {
        *self
            .referents
            .entry(referent)
            .or_insert_with(|| (self.builder.concept(Sbn::MAIN, "entity", "n.01"), Sbn::MAIN))
    }

    fn target(&mut self, role: &str, argument: &Argument) -> Target {
        match argument {
            Argument::Variable(referent) => Target::Concept(self.concept(*referent).0),
            Argument::Constant(name) if role == "Name" && &**name != "?" => {
                Target::Name(name.replace('~', " ").as_str().into())
            }
            Argument::Constant(text) => Target::Constant(text.clone()),
        }
    }

    /// A concept in the box `home` that is `argument`. A role holds in the box of the concept that has it.
    fn here(&mut self, home: usize, argument: &Argument) -> usize {
        match argument {
            Argument::Variable(referent) => match self.concept(*referent) {
                (concept, its_home) if its_home == home => concept,
                (concept, _) => {
                    *self.aliases.entry((home, concept)).or_insert_with(|| self.builder.alias(home, concept))
                }
            },
            Argument::Constant(text) => {
                let concept = self.builder.concept(home, "entity", "n.01");
                self.builder.role(concept, "EQU", Target::Constant(text.clone()));
                concept
            }
        }
    }
}

/// The box with its presuppositions merged into it, ahead of the rest.
fn flattened(drs: &Drs) -> Drs {
    let (mut flat, mut own) = (Drs::default(), Drs { referents: drs.referents.clone(), conditions: Vec::new() });
    for condition in &drs.conditions {
        match condition {
            Condition::Presupposed(inner) => flat.merge(flattened(inner)),
            other => own.conditions.push(other.clone()),
        }
    }
    flat.merge(own);
    flat
}

/// Takes out each referent that does nothing but link a role to a box. Gives the role's holder, and the box.
fn take_contents(drs: &mut Drs) -> Vec<(Argument, Drs)> {
    let mut contents = Vec::new();
    for label in drs.referents.clone() {
        let is_its_box = |condition: &Condition| matches!(condition, Condition::Within(own, _) if *own == label);
        if !drs.conditions.iter().any(is_its_box) {
            continue;
        }
        let mentions = |condition: &Condition| condition.to_formula().mentions(label);
        let uses: Vec<&Condition> = drs.conditions.iter().filter(|condition| mentions(condition)).collect();
        let ([Condition::Atom(role), Condition::Within(own, content)]
        | [Condition::Within(own, content), Condition::Atom(role)]) = uses[..]
        else {
            continue;
        };
        let [holder, Argument::Variable(second)] = role.arguments() else { continue };
        let is_role = split_concept(&role.predicate).is_none() && holder.variable() != Some(label);
        if is_role && *second == label && *own == label && !content.to_formula().mentions(label) {
            contents.push((holder.clone(), content.clone()));
            drs.conditions.retain(|condition| !mentions(condition));
            drs.referents.retain(|referent| *referent != label);
        }
    }
    contents
}

/// The referent, the lemma and the sense of a condition such as `dog.n.01(x1)`.
fn concept_of(condition: &Condition) -> Option<(Variable, &str, &str)> {
    let Condition::Atom(atom) = condition else { return None };
    let [Argument::Variable(referent)] = atom.arguments() else { return None };
    split_concept(&atom.predicate).map(|(lemma, sense)| (*referent, lemma, sense))
}
