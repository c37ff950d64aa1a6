//! Derives argument clusters by type raising and backward composition (Dowty 1988), and gapping on top of them.

use starling_grammar::{Category, Derivation, Rule, Side};

use super::Deriver;
use crate::ud::phrase::categories::np;
use crate::ud::phrase::{Cluster, Phrase, Role};
use crate::ud::{Cause, Failure};

impl Deriver<'_> {
    /// A verb phrase of category `goal`, in which the verb is the argument of the conjoined clusters.
    pub(super) fn clusters(
        &self,
        verb: &Phrase,
        roles: &[Role],
        clusters: &[Cluster],
        goal: &Category,
    ) -> Result<Derivation, Failure> {
        let is_verb_phrase = goal.without_features() == verb_phrase();
        let (last, earlier) = clusters.split_last().filter(|_| is_verb_phrase).ok_or_else(|| unfit(goal))?;
        // Nests to the right, as other lists do.
        let (mut whole, mut next) = (self.cluster(roles, &last.parts)?, last);
        for cluster in earlier.iter().rev() {
            let conjunct = self.conjunct(next, whole, roles)?;
            (whole, next) = (self.combine(self.cluster(roles, &cluster.parts)?, conjunct, Side::Right, 0)?, cluster);
        }
        self.combine(self.derive(verb, &seeking(goal, roles))?, whole, Side::Right, 0)
    }

    /// The parts as one function from the verb to its phrase.
    fn cluster(&self, roles: &[Role], parts: &[Phrase]) -> Result<Derivation, Failure> {
        let mut whole = None;
        for (place, (role, part)) in roles.iter().zip(parts).enumerate() {
            let result = seeking(&verb_phrase(), &roles[place + 1..]);
            let function = match role {
                Role::Argument(category) => self.raise_over(self.derive(part, category)?, &result)?,
                Role::Adjunct if result == verb_phrase() => {
                    self.derive(part, &Category::backward(verb_phrase(), verb_phrase()))?
                }
                Role::Adjunct => return Err(unfit(&result)),
            };
            whole = Some(match whole {
                Some(before) => self.combine(before, function, Side::Right, 1)?,
                None => function,
            });
        }
        whole.ok_or_else(|| unfit(&verb_phrase()))
    }

    /// `A => T\(T/A)`, where `T` is `result`.
    fn raise_over(&self, node: Derivation, result: &Category) -> Result<Derivation, Failure> {
        let raised = Category::backward(result.clone(), Category::forward(result.clone(), node.category().clone()));
        let mut changes = self.grammar.change(node.category()).into_iter();
        let change = changes.find(|change| change.category.plain() == raised.plain()).ok_or_else(|| unfit(&raised))?;
        Ok(Derivation::unary(change.category, change.rule, node))
    }

    /// The coordinator of a gapped clause is a functor that takes the subject first.
    fn conjunct(&self, cluster: &Cluster, rest: Derivation, roles: &[Role]) -> Result<Derivation, Failure> {
        let coordinator = cluster.coordinator.as_ref().ok_or_else(|| unfit(rest.category()))?;
        let Some(subject) = &cluster.subject else {
            let word = self.derive(coordinator, &coordinator.category)?;
            return self.step(word, rest, |step| step.rule == Rule::Conjunction);
        };
        let each = Category::backward(verb_phrase(), seeking(&verb_phrase(), roles));
        let joiner = Category::forward(Category::backward(each.clone(), each.clone()), each);
        let word = self.derive(coordinator, &Category::forward(joiner, np()))?;
        let joiner = self.combine(word, self.derive(subject, &np())?, Side::Left, 0)?;
        self.combine(joiner, rest, Side::Left, 0)
    }
}

fn verb_phrase() -> Category {
    Category::backward(Category::atom("S", None), np())
}

/// The category that gives `result` once it has the arguments among `roles`.
fn seeking(result: &Category, roles: &[Role]) -> Category {
    roles.iter().rfold(result.clone(), |result, role| match role {
        Role::Argument(argument) => Category::forward(result, argument.clone()),
        Role::Adjunct => result,
    })
}

fn unfit(category: &Category) -> Failure {
    Failure::new(Cause::Ellipsis, format!("no cluster can be built with {category}"))
}
