//! Discourse representation structures (Kamp and Reyle 1993).

mod boxes;
mod clauses;

use crate::{Argument, Atom, Formula, Sort, Symbol, Variable};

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
    /// The box is true in some possible world.
    Possibly(Drs),
    /// The box is true in every world that is as it must be.
    Necessarily(Drs),
    /// The box is taken for granted. Its referents may be used by all the other conditions of the enclosing box.
    Presupposed(Drs),
    /// Segments of a discourse, all true, with the relations between them. A segment may use another's referents.
    Segments(Vec<Drs>, Vec<DiscourseRelation>),
    /// An operator that first-order logic lacks, such as a question or a superlative. Its translation keeps only
    /// the content of its boxes, of which each may use the referents of those before it.
    Operator(Symbol, Vec<Operand>),
}

/// A rhetorical relation between two of the [`Condition::Segments`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiscourseRelation {
    /// Its name, such as `CONTRAST`.
    pub name: Symbol,
    /// The places of its two segments, from 0.
    pub segments: [usize; 2],
}

/// What a [`Condition::Operator`] is applied to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A referent or a constant.
    Argument(Argument),
    /// A box.
    Box(Drs),
}

impl Operand {
    fn drs(&self) -> Option<&Drs> {
        match self {
            Self::Argument(_) => None,
            Self::Box(inner) => Some(inner),
        }
    }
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
        let conjunction = Formula::all(self.conditions.iter().map(Condition::to_formula));
        self.conditions.iter().rfold(conjunction, |body, condition| match condition {
            Condition::Presupposed(inner) => inner.bind(Formula::Exists, body),
            _ => body,
        })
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
            Self::Possibly(inner) => {
                let (world, kind, content) = elsewhere("possible_world", inner);
                Formula::Exists(world, Box::new(Formula::And(vec![kind, content])))
            }
            Self::Necessarily(inner) => {
                let (world, kind, content) = elsewhere("required_world", inner);
                Formula::Forall(world, Box::new(Formula::Implies(Box::new(kind), Box::new(content))))
            }
            Self::Presupposed(inner) => inner.body(),
            Self::Segments(segments, _) => together(segments),
            Self::Operator(_, operands) => together(operands.iter().filter_map(Operand::drs)),
        }
    }
}

/// A world that `drs` does not mention, that it is of this `kind`, and that `drs` is true in it.
fn elsewhere(kind: &str, drs: &Drs) -> (Variable, Formula, Formula) {
    let content = drs.to_formula();
    let mut world = Variable { sort: Sort::World, index: 1 };
    while content.mentions(world) {
        world.index += 1;
    }
    let kind = Formula::Atom(Atom::new(kind.into(), [Argument::Variable(world)]));
    (world, kind, Formula::Within(world, Box::new(content)))
}

fn together<'a>(boxes: impl IntoIterator<Item = &'a Drs>) -> Formula {
    let mut merged = Drs::default();
    boxes.into_iter().cloned().for_each(|next| merged.merge(next));
    merged.to_formula()
}
