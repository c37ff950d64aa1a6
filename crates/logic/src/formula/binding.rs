//! Binding an anaphor to its antecedent, whose quantifier is widened to reach it.
//!
//! The equivalences are those of dynamic predicate logic (Groenendijk and Stokhof 1991): `∃x.A ∧ B` is `∃x(A ∧ B)`,
//! and `∃x.A → B` is `∀x(A → B)`. A presupposed antecedent can leave any operator, as it does when it projects.

use smallvec::SmallVec;

use super::{Argument, Description, Formula, Sort, Status, Variable};

/// The way down to a subformula: which child to take at each step.
type Path = SmallVec<[usize; 32]>;

impl Formula {
    /// The description that introduces `variable`.
    pub fn description(&self, variable: Variable) -> Option<&Description> {
        match self {
            Formula::Described(description) if description.variable == variable => Some(description),
            _ => self.children().find_map(|child| child.description(variable)),
        }
    }

    /// The variables that are used but not bound, in order and each once.
    pub fn free_variables(&self) -> Vec<Variable> {
        let mut used: Vec<Variable> = self.subformulas().flat_map(Formula::uses).collect();
        used.sort_unstable();
        used.dedup();
        for bound in self.subformulas().filter_map(Formula::binder) {
            used.retain(|variable| *variable != bound);
        }
        used
    }

    /// Says of each of the `antecedents` what is said of the presupposed `anaphor`, whose description is dropped.
    ///
    /// Each variable must have one binder. If an antecedent is out of reach, as under a negation that the anaphor is
    /// outside, the result is false and the formula means what it did.
    pub fn bind(&mut self, anaphor: Variable, antecedents: &[Variable]) -> bool {
        let is_presupposed = self.description(anaphor).is_some_and(|found| found.status != Status::Indefinite);
        if !is_presupposed || antecedents.is_empty() || !antecedents.iter().all(|each| self.widen(*each, anaphor)) {
            return false;
        }
        let Some(path) = self.path_to(anaphor) else { return false };
        let place = self.at_mut(&path);
        let Formula::Described(description) = place.take() else { unreachable!("the anaphor has a description") };
        let Description { status, restriction, scope, .. } = *description;
        // A name may bring news, as in "poor Ann".
        let has_news = status == Status::Name && restriction.conjuncts().len() > 1;
        let said = if has_news { Formula::all([restriction, scope]) } else { scope };
        let copies = std::iter::repeat_n(said, antecedents.len()).zip(antecedents).map(|(mut copy, antecedent)| {
            copy.substitute(&|used| (used == anaphor).then_some(Argument::Variable(*antecedent)));
            copy
        });
        *place = Formula::all(copies);
        true
    }

    /// Reads `∃world(… ∧ within(world, B))` as `¬A → B`, where `A` is what the formula last supposed or demanded
    /// before it. That is the meaning of "otherwise". The result is false if there is no such `A` within reach.
    pub fn bind_alternative(&mut self, world: Variable) -> bool {
        let Some(supposed) = self.supposition_before(world) else { return false };
        let mut shared = supposed.free_variables();
        shared.extend(supposed.subformulas().filter_map(|part| match part {
            Formula::Described(found) if found.status != Status::Indefinite => Some(found.variable),
            _ => None,
        }));
        if !shared.into_iter().all(|variable| self.widen(variable, world)) {
            return false;
        }
        let (Some(supposed), Some(path)) = (self.supposition_before(world).cloned(), self.path_to(world)) else {
            return false;
        };
        let place = self.at_mut(&path);
        let consequence = place.subformulas().find_map(|part| match part {
            Formula::Within(inner, body) if *inner == world => Some(body.clone()),
            _ => None,
        });
        consequence.map(|consequence| *place = Formula::Implies(Box::new(!supposed), consequence)).is_some()
    }

    fn supposition_before(&self, variable: Variable) -> Option<&Formula> {
        let path = self.path_to(variable)?;
        let mut steps = self.along(&path).into_iter().zip(path.iter().copied()).rev();
        steps.find_map(|(above, step)| match above {
            Formula::And(parts) => parts[..step].iter().rev().find_map(Formula::last_supposition),
            _ => None,
        })
    }

    /// The antecedent of its last conditional, or what holds in its last world.
    fn last_supposition(&self) -> Option<&Formula> {
        match self {
            Formula::Implies(supposed, _) | Formula::Within(_, supposed) => Some(supposed),
            Formula::Forall(world, body) if world.sort == Sort::World => body.children().last()?.last_supposition(),
            Formula::And(_) | Formula::Exists(..) | Formula::Described(_) => {
                self.children().rev().find_map(Formula::last_supposition)
            }
            _ => None,
        }
    }

    /// Makes the description of `variable` an indefinite, which stays where it is.
    pub fn accommodate_locally(&mut self, variable: Variable) {
        if let Some(path) = self.path_to(variable)
            && let Formula::Described(description) = self.at_mut(&path)
        {
            description.status = Status::Indefinite;
        }
    }

    /// Moves the binder of `variable` above that of `user`, if it can be.
    fn widen(&mut self, variable: Variable, user: Variable) -> bool {
        let (Some(path), Some(user_path)) = (self.path_to(variable), self.path_to(user)) else { return false };
        let shared = path.iter().zip(&user_path).take_while(|(one, other)| one == other).count();
        if shared == path.len() {
            return variable != user;
        }
        // What is part of the user's own description cannot stand outside it.
        if shared == user_path.len() && path[shared] == 0 {
            return false;
        }
        let way = self.along(&path);
        let is_donkey = matches!(way[shared], Formula::Implies(..)) && path[shared] == 0;
        let is_open = |part: &&Formula| matches!(part, Formula::And(_) | Formula::Exists(..) | Formula::Described(_));
        let is_reachable = way[shared + usize::from(is_donkey)..].iter().all(is_open);

        if let Formula::Described(description) = way[path.len()]
            && (description.status != Status::Indefinite || is_reachable && !is_donkey)
        {
            // Nothing may come between a universal and its conditional.
            let universals = way[..shared].iter().rev().take_while(|part| matches!(part, Formula::Forall(..))).count();
            let site = shared - universals;
            let mut binders = way[site..path.len()].iter().filter_map(|part| Some((part.binder()?, *part)));
            let needed = binders.find(|(bound, _)| description.restriction.mentions(*bound));
            match needed {
                None => return self.raise(&path, site),
                Some((needed, Formula::Described(_))) if !is_reachable => {
                    return self.widen(needed, user) && self.widen(variable, user);
                }
                Some(_) => {}
            }
        }
        drop(way);
        is_reachable && self.extend(&path, shared, if is_donkey { Formula::Forall } else { Formula::Exists })
    }

    /// Moves the description at the end of `path` up to its step `site`.
    fn raise(&mut self, path: &[usize], site: usize) -> bool {
        let place = self.at_mut(path);
        let Formula::Described(description) = place else { return false };
        let (status, variable, restriction) =
            (description.status, description.variable, description.restriction.take());
        *place = description.scope.take();
        let site = self.at_mut(&path[..site]);
        *site = Formula::Described(Box::new(Description { status, variable, restriction, scope: site.take() }));
        true
    }

    /// Takes the existential off the end of `path`, and puts `quantifier` at its step `site`.
    fn extend(&mut self, path: &[usize], site: usize, quantifier: fn(Variable, Box<Formula>) -> Formula) -> bool {
        let place = self.at_mut(path);
        let Some(variable) = place.binder() else { return false };
        *place = Formula::all(place.children_mut().map(Formula::take));
        let site = self.at_mut(&path[..site]);
        *site = quantifier(variable, Box::new(site.take()));
        true
    }

    fn path_to(&self, variable: Variable) -> Option<Path> {
        fn search(formula: &Formula, variable: Variable, path: &mut Path) -> bool {
            if formula.binder() == Some(variable) {
                return true;
            }
            for (step, child) in formula.children().enumerate() {
                path.push(step);
                if search(child, variable, path) {
                    return true;
                }
                path.pop();
            }
            false
        }
        let mut path = Path::new();
        search(self, variable, &mut path).then_some(path)
    }

    /// This formula, and the subformula after each step of `path`.
    fn along(&self, path: &[usize]) -> Vec<&Formula> {
        let mut steps = path.iter();
        std::iter::successors(Some(self), |formula| formula.children().nth(*steps.next()?)).collect()
    }

    fn at_mut(&mut self, path: &[usize]) -> &mut Formula {
        path.iter().fold(self, |formula, step| formula.children_mut().nth(*step).expect("the path was found in it"))
    }
}
