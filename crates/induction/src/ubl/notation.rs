//! What the examples show of their meaning language: its types, its names and its spelling.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use starling_grammar::{Category, Slash};

use super::corpus::{Example, Name};
use crate::{Expr, Form, Style};

/// The constants of logic that give a truth value though they have no `:t`.
const LOGICAL: [&str; 12] = ["not", "exists", "forall", "implies", "true", "false", "=", "!=", "<", ">", "<=", ">="];

/// What follows the last colon of a constant. Of a function type such as `<e,t>`, its result.
pub fn suffix(name: &str) -> Option<&str> {
    name.rsplit_once(':').and_then(|(_, suffix)| suffix.trim_end_matches('>').rsplit(',').next())
}

/// The category `NP` of entities, or `S` of truth values.
pub fn atom(is_truth: bool) -> Category {
    Category::atom(if is_truth { "S" } else { "NP" }, None)
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Notation {
    /// The function that is at the top of every meaning, such as FunQL's `answer`. No word has to account for it.
    wrapper: Option<String>,
    /// Functions such as `stateid`, which only make a name of constants. Such a name is handled as one constant.
    constructors: BTreeSet<String>,
    /// The constants without a suffix that the examples use as truth values.
    truths: BTreeSet<String>,
    binders: BTreeSet<String>,
    /// The type that the examples write for a λ's variable, by a place where it is used; under `""`, the commonest.
    variable_types: BTreeMap<String, String>,
    #[serde(default)]
    is_spf: bool,
}

impl Notation {
    pub fn new(examples: &[&Example], names: &[Name]) -> Self {
        let mut notation = Self { is_spf: examples.iter().any(|example| example.spelling.is_spf), ..Self::default() };
        let wrapper = |example: &&Example| match example.meaning.form() {
            Form::Apply(head, parts) if parts.len() == 1 && !matches!(parts[0].form(), Form::Lambda(_)) => {
                head.name().filter(|name| suffix(name).is_none()).map(ToString::to_string)
            }
            _ => None,
        };
        let wrappers: BTreeSet<_> = examples.iter().map(wrapper).collect();
        notation.wrapper = wrappers.first().filter(|_| wrappers.len() == 1).cloned().flatten();
        for term in examples.iter().flat_map(|example| example.meaning.subterms()) {
            if matches!(term.form(), Form::Join(..)) {
                let heads = term.parts().iter().filter(|part| !part.parts().is_empty());
                let heads = heads.filter_map(|part| part.head().name()).filter(|name| suffix(name).is_none());
                notation.truths.extend(heads.map(ToString::to_string));
            }
        }
        notation.binders = examples.iter().flat_map(|it| &it.spelling.binders).map(ToString::to_string).collect();
        notation.find_constructors(examples, names);
        notation.find_variable_types(examples);
        notation
    }

    /// A constructor takes only constants, which nothing but constructors takes, and is never a whole meaning.
    fn find_constructors(&mut self, examples: &[&Example], names: &[Name]) {
        let head = |term: &Expr| term.head().name().map(ToString::to_string);
        let is_flat = |term: &Expr| !term.parts().is_empty() && term.parts().iter().all(|part| part.name().is_some());
        let meanings = || examples.iter().map(|example| self.unwrapped(&example.meaning));
        let uses: Vec<_> = meanings().flat_map(Expr::subterms).filter(|term| !term.parts().is_empty()).collect();
        let mut others: BTreeSet<_> =
            uses.iter().filter(|it| !is_flat(it) || self.is_truth(it)).map(|it| head(it)).collect();
        others.extend(meanings().map(head));
        loop {
            let (taken, rest): (Vec<&Expr>, Vec<&Expr>) = uses.iter().partition(|term| others.contains(&head(term)));
            let taken: BTreeSet<_> = taken.iter().flat_map(|term| term.parts()).filter_map(Expr::name).collect();
            let shares = |term: &&&Expr| term.parts().iter().filter_map(Expr::name).any(|name| taken.contains(name));
            let known = others.len();
            others.extend(rest.iter().filter(shares).map(|term| head(term)));
            if others.len() == known {
                let listed = names.iter().map(|name| &name.meaning).filter(|it| is_flat(it) && !self.is_truth(it));
                self.constructors = rest.into_iter().chain(listed).filter_map(head).collect();
                return;
            }
        }
    }

    fn find_variable_types(&mut self, examples: &[&Example]) {
        let mut counts = BTreeMap::<_, usize>::new();
        for (lambda, declared) in examples.iter().flat_map(|example| &example.spelling.declarations) {
            for place in places(lambda).into_iter().chain([String::new()]) {
                *counts.entry((place, declared.to_string())).or_default() += 1;
            }
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|(_, count)| *count);
        self.variable_types = counts.into_iter().map(|(pair, _)| pair).collect();
        let usual = self.variable_types.get("").cloned();
        self.variable_types.retain(|place, declared| place.is_empty() || Some(&*declared) != usual.as_ref());
    }

    /// Whether `term`, which is no λ and has no variable as its head, is a truth value.
    pub fn is_truth(&self, term: &Expr) -> bool {
        match term.head().name() {
            Some(name) => suffix(name) == Some("t") || LOGICAL.contains(&&**name) || self.truths.contains(&**name),
            None => matches!(term.form(), Form::Join(..)),
        }
    }

    /// The paper's C(T), for a term whose variables are entities.
    pub fn category(&self, term: &Expr) -> Category {
        let (variables, body) = term.under_lambdas();
        let take_entity = |result, _| Category::functor(result, Slash::Undirected, atom(false));
        (0..variables).fold(atom(self.is_truth(body)), take_entity)
    }

    fn unwrapped<'e>(&self, meaning: &'e Expr) -> &'e Expr {
        match (meaning.head().name(), meaning.parts()) {
            (Some(name), [inner]) if Some(name.as_str()) == self.wrapper.as_deref() => inner,
            _ => meaning,
        }
    }

    /// A whole meaning as the grammar builds it.
    pub fn internal(&self, meaning: &Expr) -> Expr {
        self.fused(self.unwrapped(meaning))
    }

    /// `term` with each constructed name as one constant, which is spelled as the name was.
    pub fn fused(&self, term: &Expr) -> Expr {
        let is_constructor = term.head().name().is_some_and(|name| self.constructors.contains(name.as_str()));
        if is_constructor && term.parts().iter().all(|part| part.name().is_some()) {
            return Expr::constant(&term.to_string());
        }
        term.with_parts(term.parts().iter().map(|part| self.fused(part)))
    }

    /// The text of a whole meaning that the grammar built.
    pub fn write(&self, meaning: &Expr) -> String {
        let text = meaning.written(self);
        self.wrapper.as_ref().map_or(text.clone(), |wrapper| format!("({wrapper} {text})"))
    }
}

impl Style for Notation {
    fn is_spf(&self) -> bool {
        self.is_spf
    }

    fn is_binder(&self, name: &str) -> bool {
        self.binders.contains(name)
    }

    fn variable_type(&self, lambda: &Expr) -> Option<&str> {
        let mut places = places(lambda).into_iter().chain([String::new()]);
        places.find_map(|place| self.variable_types.get(&place)).map(String::as_str)
    }
}

/// The argument places that the variable of `lambda` fills, each as a function and a number.
fn places(lambda: &Expr) -> Vec<String> {
    let (mut found, mut pending) = (Vec::new(), vec![(lambda, 0)]);
    while let Some((term, depth)) = pending.pop() {
        for (number, part) in (1..).zip(term.parts()) {
            match (term.head().name(), part.form()) {
                (Some(name), Form::Variable(index)) if index + 1 == depth => found.push(format!("{name} {number}")),
                _ => pending.push((part, depth + u32::from(matches!(term.form(), Form::Lambda(_))))),
            }
        }
    }
    found
}
