//! Checks the simple types of meanings, and finds the type of each constant.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use starling_grammar::Category;
use starling_logic::{Symbol, Type};

use super::notation::{Notation, suffix};
use super::ontology::Ontology;
use crate::{Expr, Form};

/// The type of each constant, by its number of arguments: `capital:t` may be both `<e,t>` and `<e,<e,t>>`.
#[derive(Debug, Default)]
pub struct Kinds(FxHashMap<(Expr, usize), Symbol>);

impl Kinds {
    /// Takes each constant's commonest type in `meanings`.
    pub fn new<'e>(notation: &Notation, meanings: impl Iterator<Item = &'e Expr>) -> Self {
        let mut counts = BTreeMap::<_, (usize, usize)>::new();
        let uses = meanings.flat_map(Expr::subterms).filter(|term| term.head().name().is_some());
        for (place, term) in uses.enumerate() {
            let key = ((term.head().clone(), term.parts().len()), kind(notation, term));
            counts.entry(key).or_insert((0, usize::MAX - place)).0 += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|(_, count)| *count);
        Self(counts.into_iter().map(|(entry, _)| entry).collect())
    }

    /// The type of the constant at the head of `term`.
    pub fn of(&self, term: &Expr) -> Option<&Symbol> {
        self.0.get(&(term.head().clone(), term.parts().len()))
    }

    /// Why `meaning` is ill-typed, if it is.
    pub fn check(&self, notation: &Notation, ontology: &Ontology, meaning: &Expr) -> Result<(), String> {
        for term in meaning.subterms() {
            let is_formula = |part: &Expr| notation.is_truth(part);
            match (term.form(), term.head().form()) {
                (Form::Join(..), _) => {
                    if let Some(part) = term.parts().iter().find(|part| !is_formula(part)) {
                        return Err(format!("`and` and `or` join truth values, and {} is not one", describe(part)));
                    }
                }
                (_, Form::Slot(slot)) => return Err(format!("#{slot} is not a constant")),
                (Form::Apply(..), Form::Variable(_)) => return Err("a variable is used as a function".into()),
                (_, Form::Constant(name)) => self.check_use(notation, ontology, name, term)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn check_use(&self, notation: &Notation, ontology: &Ontology, name: &str, term: &Expr) -> Result<(), String> {
        let (arguments, signatures) = (term.parts(), ontology.signatures(name));
        if !signatures.is_empty() && signatures.iter().all(|it| it.len() != arguments.len() + 1) {
            let (declared, given) = (signatures[0].len() - 1, arguments.len());
            return Err(format!("`{name}` takes {declared} argument(s), and is given {given}"));
        }
        for (place, argument) in arguments.iter().enumerate() {
            let takes_truth = signatures.iter().any(|it| it.get(place).is_some_and(|declared| declared == "t"));
            let takes_entity = !takes_truth && (suffix(name).is_some() || !signatures.is_empty());
            if takes_entity && notation.is_truth(argument) {
                return Err(format!("`{name}` takes an entity, and {} is a truth value", describe(argument)));
            }
            let body = argument.under_lambdas().1;
            if matches!(name, "not" | "exists" | "forall") && !notation.is_truth(body) {
                return Err(format!("`{name}` takes a truth value, and {} is not one", describe(body)));
            }
        }
        let found = kind(notation, term);
        let individual =
            self.0.get(&(term.head().clone(), 0)).filter(|_| !arguments.is_empty() && suffix(name).is_some());
        match self.of(term).filter(|usual| **usual != found).or(individual) {
            Some(usual) => Err(format!("`{name}` has the type {found} here, and {usual} elsewhere")),
            None => Ok(()),
        }
    }
}

fn describe(term: &Expr) -> String {
    match (term.head().name(), term.form()) {
        (Some(name), Form::Apply(..)) => format!("`({name} ...)`"),
        (Some(name), _) => format!("`{name}`"),
        (_, Form::Lambda(_)) => "a `lambda`".into(),
        (_, Form::Join(..)) => "a coordination".into(),
        _ => "a variable".into(),
    }
}

/// The type that the head of `term` has there.
fn kind(notation: &Notation, term: &Expr) -> Symbol {
    let take = |result, argument| Type::function(type_of(&notation.category(argument)), result);
    term.parts().iter().rev().fold(type_of(&notation.category(term)), take).to_string().as_str().into()
}

/// The inverse of the paper's C(T).
pub fn type_of(category: &Category) -> Type {
    match category.split() {
        Some((result, _, argument)) => Type::function(type_of(argument), type_of(result)),
        None if category.name() == Some("S") => Type::truth(),
        None => Type::entity(),
    }
}
