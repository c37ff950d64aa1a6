//! How many: numerals compared, and things added up.

use std::collections::BTreeSet;

use starling_logic::{Argument, Atom, Formula, Status, Symbol, Variable, number};

use super::Assumption;
use super::arithmetic::{Order, Term};
use super::axioms::{Axiom, X, atom_with, constant, implies, name_of, rule};
use super::case::{Case, Referent};
use super::rewrite::{asserted, map_atoms};

/// Fewer names than this are not a list that is meant to be complete.
const LIST_LENGTH: usize = 3;

/// The plural of an atom that counts, how its size compares with the numeral, and the numeral.
fn count(atom: &Atom) -> Option<(&Argument, Order, &Symbol)> {
    let [plural, Argument::Constant(numeral)] = atom.arguments() else { return None };
    match &*atom.predicate {
        "card" => Some((plural, Order::AtLeast, numeral)),
        "more_than" => Some((plural, Order::Greater, numeral)),
        _ => None,
    }
}

/// How the numerals of `case` compare, without arithmetic: whatever has at least three members has more than two.
pub(super) fn numerals(case: &Case) -> Vec<Axiom> {
    let one = Symbol::new("one");
    let counted = case.formulas().flat_map(Formula::atoms).filter_map(count);
    let numerals: BTreeSet<&Symbol> = counted.map(|(.., numeral)| numeral).chain([&one]).collect();
    let mut values: Vec<_> = numerals.iter().filter_map(|numeral| Some((number::value(numeral)?, *numeral))).collect();
    values.sort_by(|one, other| one.0.total_cmp(&other.0));
    let at_least = |numeral| atom_with("card", &[X], numeral);
    let more_than = |numeral| atom_with("more_than", &[X], numeral);
    let mut axioms: Vec<_> = values.iter().map(|(_, numeral)| rule([more_than(numeral)], at_least(numeral))).collect();
    for (&(low, lower), &(high, higher)) in values.iter().zip(values.iter().skip(1)) {
        if low == high {
            for (from, to) in [(lower, higher), (higher, lower)] {
                axioms.extend([rule([at_least(from)], at_least(to)), rule([more_than(from)], more_than(to))]);
            }
        } else {
            axioms.push(rule([at_least(higher)], more_than(lower)));
            axioms.extend((high == low + 1.0).then(|| rule([more_than(lower)], at_least(higher))));
        }
    }
    axioms.into_iter().map(Axiom::from).collect()
}

/// Whether something is "nearly" a hundred, and so fewer.
pub(super) fn are_rounded(case: &Case) -> bool {
    case.formulas().flat_map(Formula::atoms).any(|atom| &*atom.predicate == "nearly" && atom.arguments().len() == 2)
}

/// Turns each count into a constraint on the size of its plural.
pub(super) fn to_constraints(case: &mut Case) {
    let constraint = |atom: &Atom, _: &[Variable]| {
        let size = Term::Size(atom.arguments().first()?.clone());
        if let ("nearly", [_, numeral]) = (&*atom.predicate, atom.arguments()) {
            let bound = Term::Number(number::value(name_of(numeral)?)?);
            return Some(Formula::all([Formula::Atom(atom.clone()), size.is(Order::Less, &bound)]));
        }
        let (_, order, numeral) = count(atom)?;
        let bound = number::value(numeral)?;
        Some(if order == Order::AtLeast && bound <= 1.0 { Formula::TRUE } else { size.is(order, &Term::Number(bound)) })
    };
    case.rewrite(|formula| map_atoms(formula, &constraint));
}

/// What is said of a counted plural, such as "Ann has it, and it is an animal" in "Ann has five animals".
struct Property {
    variable: Variable,
    formula: Formula,
}

impl Property {
    fn of(&self, individual: &Argument) -> Formula {
        let mut formula = self.formula.clone();
        formula.substitute(&|variable| (variable == self.variable).then(|| individual.clone()));
        formula
    }

    fn mentions(&self, referent: &Referent) -> bool {
        self.formula.atoms().any(|atom| atom.arguments().contains(&referent.constant))
    }
}

/// The properties that `formula` counts, but for those that depend on another quantifier.
fn counted(formula: &Formula) -> Vec<Property> {
    let property = |part: &Formula| {
        let Formula::Exists(variable, body) = part else { return None };
        let counts_it = |atom: &Atom| {
            count(atom).is_some_and(|(plural, _, numeral)| {
                plural.variable() == Some(*variable) && number::value(numeral).is_some()
            })
        };
        asserted(body).into_iter().find(|part| matches!(part, Formula::Atom(atom) if counts_it(atom)))?;
        let formula = map_atoms(body, &|atom, _| counts_it(atom).then_some(Formula::TRUE));
        // What is true of several plurals is true of their sum only if it counts nothing else.
        let is_cumulative = formula.atoms().all(|atom| count(atom).is_none());
        (is_cumulative && part.is_closed()).then_some(Property { variable: *variable, formula })
    };
    formula.subformulas().filter_map(property).collect()
}

/// For each property that is counted, there is a plural of all the separate things that have it. These need arithmetic.
pub(super) fn sums(case: &Case) -> Vec<Axiom> {
    let asked = counted(&case.goal);
    let stated: Vec<Property> = case.premises.iter().flat_map(counted).collect();
    let mut axioms = Vec::new();
    for (number, property) in asked.iter().chain(&stated).enumerate() {
        let others = || case.referents.iter().filter(|referent| !property.mentions(referent));
        let names: Vec<&Referent> = others().filter(|referent| referent.is_name()).collect();
        if names.len() > 1 {
            let sum = Axiom::assumed(Assumption::DistinctNames, sum(property, &names, &format!("Names{number}")));
            axioms.push(sum.saying("the things that are named are different, and are counted together"));
        }
        for sentence in 0..=case.premises.len() {
            let groups = separate(others().filter(|referent| referent.sentence == sentence), property, case);
            if groups.len() > 1 {
                let sum = sum(property, &groups, &format!("Groups{number}In{sentence}"));
                let heads: Vec<String> = groups.iter().map(|group| format!("\"{}\"", group.head())).collect();
                let gloss = format!("the numbers for {} add up", heads.join(" and "));
                axioms.push(Axiom::assumed(Assumption::DisjointGroups, sum).saying(gloss));
            }
            let list: Vec<&Referent> = names.iter().copied().filter(|name| name.sentence == sentence).collect();
            if list.len() >= LIST_LENGTH && number < asked.len() && sentence < case.premises.len() {
                axioms.push(complete(property, &list));
            }
        }
    }
    axioms
}

/// The indefinites of one sentence, if none of them may be another, or a part of it.
fn separate<'a>(referents: impl Iterator<Item = &'a Referent>, property: &Property, case: &Case) -> Vec<&'a Referent> {
    let equated: Vec<&Argument> = (case.formulas().flat_map(Formula::subformulas))
        .flat_map(|part| if let Formula::Equal(left, right) = part { vec![left, right] } else { Vec::new() })
        .collect();
    let groups: Vec<&Referent> = referents
        .filter(|referent| referent.description.status == Status::Indefinite && !equated.contains(&&referent.constant))
        .collect();
    let is_counted_noun =
        |group: &Referent| property.formula.atoms().any(|atom| atom.predicate == group.description.head);
    let may_include = |one: &Referent, other: &Referent| {
        if one.description.head == other.description.head {
            let words = |group: &'_ Referent| -> Vec<Symbol> {
                let parts =
                    group.description.description.iter().filter(|(word, _)| !matches!(&**word, "card" | "more_than"));
                parts.map(|(word, _)| word.clone()).collect()
            };
            let narrower = words(other);
            !narrower.contains(&"other".into()) && words(one).iter().all(|word| narrower.contains(word))
        } else {
            is_counted_noun(one)
        }
    };
    let overlaps =
        |one: &&Referent| groups.iter().any(|other| one.constant != other.constant && may_include(one, other));
    if groups.iter().any(overlaps) { Vec::new() } else { groups }
}

fn sum(property: &Property, members: &[&Referent], name: &str) -> Formula {
    let total = constant(name);
    let share = |member: &Referent| Term::magnitude(name, &member.constant);
    let mut parts = Vec::new();
    for member in members {
        let is_counted = [
            share(member).is(Order::AtLeast, &Term::Size(member.constant.clone())),
            share(member).is(Order::AtLeast, &Term::Number(1.0)),
        ];
        parts.push(implies(property.of(&member.constant), Formula::all(is_counted)));
        parts.push(share(member).is(Order::AtLeast, &Term::Number(0.0)));
    }
    let shares = Term::Sum(members.iter().map(|member| share(member)).collect());
    parts.push(implies(shares.is(Order::Greater, &Term::Number(0.0)), property.of(&total)));
    parts.push(Term::Size(total).is(Order::AtLeast, &shares));
    Formula::all(parts)
}

/// If all the names of a list have the property, then nothing more has it.
fn complete(property: &Property, list: &[&Referent]) -> Axiom {
    let size = Term::Size(Argument::Variable(property.variable));
    let no_more = implies(property.formula.clone(), size.is(Order::AtMost, &Term::Number(list.len() as f64)));
    let all_listed = Formula::all(list.iter().map(|name| property.of(&name.constant)));
    let formula = implies(all_listed, Formula::Forall(property.variable, Box::new(no_more)));
    let axiom = Axiom::assumed(Assumption::CompleteList, formula);
    Axiom { premise: Some(list[0].sentence), ..axiom.saying(format!("the {} that are named are all", list.len())) }
}
