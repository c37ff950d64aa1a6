//! Lexical templates: the arguments that an entry takes, and the roles that it gives them.

use serde::{Deserialize, Serialize};
use starling_grammar::{Category, Slash};
use starling_induction::Feature;

use super::Fragment;
use crate::graph::is_inverse;

/// A role between two lexemes. Operands and sentences have no number: they are counted in the order of the words.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Role {
    pub name: String,
    /// Whether it leaves the head's [inner](Fragment::inner) node, not its root.
    pub inner: bool,
}

impl Role {
    pub fn new(name: &str, inner: bool) -> Self {
        let bare = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let mut role = Role { name: if matches!(bare, "op" | "snt") { bare } else { name }.to_owned(), inner };
        // A modifier takes the whole lexeme.
        role.inner &= role.relation().is_some();
        role
    }

    pub fn is_counted(&self) -> bool {
        matches!(&*self.name, "op" | "snt")
    }

    /// Whether it is a numbered argument, which a node has only once.
    pub fn is_core(&self) -> bool {
        self.name.starts_with("ARG") && !is_inverse(&self.name)
    }

    /// What stands for it in a template; `None` for a role that only modifiers have.
    pub fn relation(&self) -> Option<Relation> {
        match &*self.name {
            "ARG0" => Some(Relation::Arg0),
            "ARG1" => Some(Relation::Arg1),
            _ => (self.is_core() || self.is_counted() || self.name == "domain").then_some(Relation::Rel),
        }
    }

    /// Whether it can join a head to an argument in `slot`, or to a modifier if there is none.
    pub fn fits(&self, slot: Option<Slot>) -> bool {
        match slot {
            Some(slot) => self.relation() == Some(slot.relation) && self.inner == slot.inner,
            None => self.relation().is_none() || (self.is_counted() && !self.inner),
        }
    }

    pub fn key(&self) -> Feature {
        Feature::named(&self.name).with_number(self.inner.into())
    }
}

/// A relation of an underspecified form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Relation {
    Arg0,
    Arg1,
    /// The placeholder that the factor graph resolves.
    Rel,
}

/// An argument of a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Slot {
    pub relation: Relation,
    /// Whether it belongs to the lexeme's [inner](Fragment::inner) node.
    pub inner: bool,
}

impl Slot {
    /// How many values [`index`](Self::index) has.
    pub const KINDS: usize = 7;

    /// Every kind of slot, after the modifier's `None`.
    pub fn all() -> impl Iterator<Item = Option<Slot>> {
        let both = |relation| [false, true].map(|inner| Some(Slot { relation, inner }));
        std::iter::once(None).chain([Relation::Arg0, Relation::Arg1, Relation::Rel].into_iter().flat_map(both))
    }

    /// A number for each kind of slot, and 0 for a modifier, which has none.
    pub fn index(slot: Option<Slot>) -> usize {
        slot.map_or(0, |slot| 1 + slot.relation as usize * 2 + usize::from(slot.inner))
    }
}

/// With a lexeme, a template makes a lexical entry. `ARG1` to the right and `ARG0` to the left make of `deny-01` the
/// entry `(S\NP)/NP : λx.λy.λd. deny-01(d) ∧ ARG1(d,x) ∧ ARG0(d,y)`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Template {
    /// The arguments on each side, the nearest first. Those on the right are taken first.
    pub right: Vec<Slot>,
    pub left: Vec<Slot>,
}

impl Template {
    /// The model-labelled templates that learning starts with: nouns, verbs, prepositions and coordinators.
    pub fn seed() -> Vec<Template> {
        use Relation::{Arg0, Arg1, Rel};
        let slots =
            |relations: &[Relation]| relations.iter().map(|&relation| Slot { relation, inner: false }).collect();
        let sides: [[&[Relation]; 2]; 8] = [
            [&[], &[]],
            [&[Arg0], &[]],
            [&[Arg1], &[]],
            [&[], &[Arg1]],
            [&[], &[Rel]],
            [&[Arg0], &[Arg1]],
            [&[Arg0], &[Rel, Arg1]],
            [&[Rel], &[Rel]],
        ];
        sides.into_iter().map(|[left, right]| Template { right: slots(right), left: slots(left) }).collect()
    }

    pub fn arity(&self) -> usize {
        self.right.len() + self.left.len()
    }

    /// The slots in the order in which they are filled.
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = (Slash, Slot)> {
        let side = |slash| move |&slot: &Slot| (slash, slot);
        self.right.iter().map(side(Slash::Forward)).chain(self.left.iter().map(side(Slash::Backward)))
    }

    pub fn suits(&self, fragment: &Fragment) -> bool {
        if fragment.is_value() {
            return self.arity() == 0;
        }
        self.slots().all(|(_, slot)| !slot.inner) || fragment.inner().is_some()
    }

    /// The syntactic category of the entry for `fragment`. A frame makes a sentence, and another concept a noun.
    pub fn category(&self, fragment: &Fragment) -> Category {
        let atom = |name| Category::atom(name, None);
        let result = match fragment {
            _ if fragment.is_value() => "NP",
            _ if fragment.is_frame() => "S",
            _ => "N",
        };
        self.slots().rev().fold(atom(result), |result, (slash, _)| Category::functor(result, slash, atom("NP")))
    }

    pub fn key(&self) -> Feature {
        let start = Feature::named("template").with_number(self.right.len() as u64);
        self.slots().fold(start, |key, (_, slot)| key.with_number(Slot::index(Some(slot)) as u64))
    }
}
