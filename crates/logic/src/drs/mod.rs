//! Discourse representation structures (Kamp and Reyle 1993).

mod boxes;
mod clauses;

use crate::{Argument, Atom, Formula, Variable};

/// A box of referents and conditions on them. A referent that it uses but does not list belongs to an enclosing box,
/// to the antecedent of its conditional, or to an earlier sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drs {
    /// The referents that it introduces.
    pub referents: Vec<Variable>,
    /// What holds of them.
    pub conditions: Vec<Condition>,
}

/// One line of a [`Drs`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// A predication.
    Atom(Atom),
    /// An identity.
    Equal(Argument, Argument),
    /// The box is false.
    Not(Drs),
    /// However the first box is made true, the second is too.
    Implies(Drs, Drs),
    /// Both boxes are true or both false.
    Iff(Drs, Drs),
    /// One of the boxes is true.
    Or(Vec<Drs>),
    /// The box is true in a world: the content of a belief, a goal or a possibility.
    Within(Variable, Drs),
}

impl Drs {
    /// Adds the referents and conditions of `other`.
    pub fn merge(&mut self, other: Drs) {
        self.referents.extend(other.referents);
        self.conditions.extend(other.conditions);
    }

    /// The standard translation into first-order logic. Referents of earlier sentences are free in it.
    pub fn to_formula(&self) -> Formula {
        self.bind(Formula::Exists, self.body())
    }

    /// The conjunction of the conditions, in which this box's own referents are free.
    pub fn body(&self) -> Formula {
        Formula::all(self.conditions.iter().map(Condition::to_formula))
    }

    fn bind(&self, quantifier: fn(Variable, Box<Formula>) -> Formula, body: Formula) -> Formula {
        self.referents.iter().rfold(body, |body, referent| quantifier(*referent, Box::new(body)))
    }
}

impl Condition {
    /// The standard translation into first-order logic.
    pub fn to_formula(&self) -> Formula {
        match self {
            Self::Atom(atom) => Formula::Atom(atom.clone()),
            Self::Equal(left, right) => Formula::Equal(left.clone(), right.clone()),
            Self::Not(inner) => !inner.to_formula(),
            Self::Implies(antecedent, consequent) => {
                let conditional = Formula::Implies(Box::new(antecedent.body()), Box::new(consequent.to_formula()));
                antecedent.bind(Formula::Forall, conditional)
            }
            Self::Iff(left, right) => Formula::Iff(Box::new(left.to_formula()), Box::new(right.to_formula())),
            Self::Or(options) => Formula::Or(options.iter().map(Drs::to_formula).collect()),
            Self::Within(world, inner) => Formula::Within(*world, Box::new(inner.to_formula())),
        }
    }
}
