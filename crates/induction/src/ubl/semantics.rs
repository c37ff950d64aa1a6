//! The features of a meaning: which arguments its functions take, and whether their refined types agree.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::notation::suffix;
use super::ontology::{Ontology, Sorts};
use crate::{Expr, Feature, Form};

/// Fires for each function whose arguments fit none of its signatures.
pub const ILL_TYPED: Feature = Feature::named("ill-typed");
/// The place of a whole meaning, and of the variable that it asks for.
const TOP: Feature = Feature::named("top");
const ANY: Sorts = Sorts::MAX;

/// The kinds of feature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link {
    /// An argument place and the function in it: the paper's (p, a, i).
    Argument,
    /// An argument place and the type in it: the paper's (p, T(a), i).
    Type,
    /// Two nested places and what is in the inner one.
    Chain,
    /// A place and what is two levels down.
    Grandchild,
    /// A place, and a predicate of the variable that the binder in it binds.
    Noun,
    /// Two places that one variable fills.
    Variable,
    /// One constant.
    Constant,
    /// A place and the individual in it, or [`ILL_TYPED`].
    Other,
}

impl Link {
    /// For the first kinds, a feature whose value is how much of the meaning is unlike the examples.
    pub const NOVELTIES: [Feature; 6] = [
        Feature::named("new argument"),
        Feature::named("new type"),
        Feature::named("new chain"),
        Feature::named("new grandchild"),
        Feature::named("new noun"),
        Feature::named("new pair of places"),
    ];
}

/// What is known of a constant.
#[derive(Clone, Debug)]
struct Constant {
    /// The paper's T(a): its suffix, or the constructor of a name.
    class: Feature,
    sorts: Sorts,
    signatures: Vec<SmallVec<[Sorts; 3]>>,
}

#[derive(Clone, Debug)]
pub struct Semantics {
    constants: FxHashMap<Feature, Constant>,
    /// Whether to go beyond the paper's two kinds of feature.
    extended: bool,
}

impl Semantics {
    pub fn new<'e>(ontology: &Ontology, constants: impl Iterator<Item = &'e Expr>, extended: bool) -> Self {
        let all = ontology.sorts();
        let sorts = |name: &str| all.get(name).copied().unwrap_or(ANY);
        let describe = |name: &str| match name.strip_prefix('(').and_then(|name| name.split(' ').next()) {
            Some(constructor) => {
                let results = ontology.signatures(constructor).iter().filter_map(|it| it.last()).map(|it| sorts(it));
                let sorts = results.reduce(|all, more| all | more).unwrap_or(ANY);
                Constant { class: Feature::named("type").with_text(constructor), sorts, signatures: Vec::new() }
            }
            None => Constant {
                class: Feature::named("type").with_text(suffix(name).unwrap_or(name)),
                sorts: suffix(name).map_or(ANY, sorts),
                signatures: ontology
                    .signatures(name)
                    .iter()
                    .map(|it| it.iter().map(|it| sorts(it)).collect())
                    .collect(),
            },
        };
        let described = constants.filter_map(|constant| Some((constant.fingerprint(), describe(constant.name()?))));
        Self { constants: described.collect(), extended }
    }

    /// The type of a constant, as a feature.
    pub fn class(&self, constant: &Expr) -> Feature {
        self.constants.get(&constant.fingerprint()).map_or(constant.fingerprint(), |known| known.class)
    }

    /// Gives each feature of a constituent's meaning. Every meaning that is built from it has them too.
    pub fn features(&self, meaning: &Expr, emit: impl FnMut(Feature, Link)) {
        Walk { semantics: self, emit, variables: SmallVec::new(), uses: SmallVec::new(), count: 0 }
            .term(meaning, None, None);
    }

    /// The same for a sentence's meaning, with the features of its top.
    pub fn sentence_features(&self, meaning: &Expr, emit: impl FnMut(Feature, Link)) {
        let mut walk = Walk { semantics: self, emit, variables: SmallVec::new(), uses: SmallVec::new(), count: 0 };
        let (variables, body) = meaning.under_lambdas();
        for _ in 0..variables {
            let variable = walk.fresh();
            walk.uses.push(Use { variable: variable.number, place: TOP, alone: false });
            walk.variables.push(variable);
        }
        walk.term(body, (variables == 0 && self.extended).then_some(TOP), None);
    }
}

#[derive(Clone, Copy)]
struct Variable {
    number: u32,
    /// The types that its uses so far allow.
    sorts: Sorts,
}

/// A variable in an argument place.
struct Use {
    variable: u32,
    place: Feature,
    /// Whether it is the only argument of a predicate, which then says what it is.
    alone: bool,
}

struct Walk<'s, F> {
    semantics: &'s Semantics,
    emit: F,
    variables: SmallVec<[Variable; 8]>,
    uses: SmallVec<[Use; 16]>,
    count: u32,
}

impl<F: FnMut(Feature, Link)> Walk<'_, F> {
    fn fresh(&mut self) -> Variable {
        self.count += 1;
        Variable { number: self.count, sorts: ANY }
    }

    fn variable(&mut self, term: &Expr) -> Option<&mut Variable> {
        let Form::Variable(index) = term.form() else { return None };
        self.variables.iter_mut().rev().nth(*index as usize)
    }

    /// Visits `term`, which fills `place`, in a function that fills `above`. Returns the types that it may have.
    fn term(&mut self, term: &Expr, place: Option<Feature>, above: Option<Feature>) -> Sorts {
        match term.head().form() {
            Form::Constant(_) => return self.constant(term, place, above),
            Form::Lambda(body) => {
                let variable = self.fresh();
                self.variables.push(variable);
                self.term(body, None, None);
                self.variables.pop();
            }
            _ => term.parts().iter().for_each(|part| _ = self.term(part, None, None)),
        }
        ANY
    }

    fn constant(&mut self, term: &Expr, place: Option<Feature>, above: Option<Feature>) -> Sorts {
        let (semantics, name, arguments) = (self.semantics, term.head().fingerprint(), term.parts());
        let known = semantics.constants.get(&name);
        let class = known.map_or(name, |known| known.class);
        (self.emit)(name, Link::Constant);
        if let Some(place) = place {
            (self.emit)(place.with(name), if arguments.is_empty() { Link::Other } else { Link::Argument });
            (self.emit)(place.with(class), Link::Type);
            if let Some(above) = above.filter(|_| semantics.extended) {
                let head = if arguments.is_empty() { class } else { name };
                (self.emit)(above.with(place).with(head), Link::Chain);
                (self.emit)(above.with_number(0).with(head), Link::Grandchild);
            }
        }
        let is_predicate = class == const { Feature::named("type").with_text("t") };
        let (mut bound, mut given) = (None, SmallVec::<[Sorts; 3]>::new());
        for (number, argument) in arguments.iter().enumerate() {
            let own = name.with_number((arguments.len() * 256 + number) as u64);
            given.push(if let Form::Lambda(body) = argument.form() {
                // The bodies of a binder share its variable.
                let variable = bound.unwrap_or_else(|| self.fresh());
                self.variables.push(variable);
                self.term(body, (number > 0).then_some(own), place);
                bound = self.variables.pop();
                ANY
            } else if let Some(&mut Variable { number, sorts }) = self.variable(argument) {
                self.meet(Use { variable: number, place: own, alone: is_predicate && arguments.len() == 1 });
                sorts
            } else {
                self.term(argument, Some(own), place)
            });
        }
        if let Some((variable, place)) = bound.zip(place).filter(|_| semantics.extended) {
            let nouns = self.uses.iter().filter(|it| it.variable == variable.number && it.alone);
            nouns.for_each(|noun| (self.emit)(place.with_number(1).with(noun.place), Link::Noun));
        }
        known.map_or(ANY, |known| self.result(known, arguments, &given))
    }

    /// Pairs a use of a variable with each earlier one.
    fn meet(&mut self, new: Use) {
        for old in self.uses.iter().filter(|old| old.variable == new.variable && self.semantics.extended) {
            (self.emit)(old.place.min(new.place).with_number(2).with(old.place.max(new.place)), Link::Variable);
        }
        self.uses.push(new);
    }

    /// Matches the `given` types with the signatures, and narrows those of the variables among the `arguments`.
    fn result(&mut self, constant: &Constant, arguments: &[Expr], given: &[Sorts]) -> Sorts {
        if constant.signatures.is_empty() {
            return constant.sorts;
        }
        let mut allowed = SmallVec::<[Sorts; 4]>::from_elem(0, given.len() + 1);
        for signature in constant.signatures.iter().filter(|it| it.len() == given.len() + 1) {
            if signature.iter().zip(given).all(|(wanted, given)| wanted & given != 0) {
                allowed.iter_mut().zip(signature).for_each(|(all, more)| *all |= more);
            }
        }
        if allowed[0] == 0 {
            (self.emit)(ILL_TYPED, Link::Other);
            return constant.sorts;
        }
        for (argument, sorts) in arguments.iter().zip(&allowed) {
            self.variable(argument).into_iter().for_each(|variable| variable.sorts &= sorts);
        }
        allowed[given.len()]
    }
}
