//! Presupposition projection: names and definites escape negations, conditionals and other worlds.

use smallvec::SmallVec;

use super::{Argument, Description, Formula, Sort, Status, Variable};

impl Formula {
    /// The plain first-order reading of a closed formula.
    ///
    /// Each presupposed description moves out as far as the variables in it allow, each indefinite stays where it
    /// is, and variables are numbered from 1 in order of appearance.
    pub fn projected(mut self) -> Formula {
        self.project();
        self.finish();
        self
    }

    /// Under nothing but conjunctions and existentials a description has widest scope already, and is left there.
    pub(super) fn project(&mut self) {
        match self {
            Formula::Atom(_) | Formula::Equal(..) => {}
            Formula::And(_) | Formula::Exists(..) | Formula::Described(_) => {
                self.children_mut().for_each(Formula::project);
            }
            _ => {
                let mut rising = Vec::new();
                self.lift(&mut rising);
                self.wrap(rising);
            }
        }
    }

    /// Moves presuppositions to `rising`, outermost first, but for those that depend on a variable bound here.
    fn lift(&mut self, rising: &mut Vec<Description>) {
        match self {
            Formula::Described(description) if description.status != Status::Indefinite => {
                let Description { status, variable, .. } = **description;
                let mut restriction = description.restriction.take();
                restriction.lift_past(&[variable], rising);
                rising.push(Description { status, variable, restriction, scope: Formula::TRUE });
                *self = description.scope.take();
                self.lift(rising);
            }
            Formula::Forall(..) => {
                // Nothing comes between universals and their conditional.
                let (mut variables, mut body) = (SmallVec::<[Variable; 4]>::new(), self);
                while let Formula::Forall(variable, inner) = body {
                    variables.push(*variable);
                    body = inner;
                }
                match body {
                    Formula::Implies(..) => body.children_mut().for_each(|side| side.lift_past(&variables, rising)),
                    _ => body.lift_past(&variables, rising),
                }
            }
            _ => match self.binder() {
                Some(variable) => self.children_mut().for_each(|child| child.lift_past(&[variable], rising)),
                None => self.children_mut().for_each(|child| child.lift(rising)),
            },
        }
    }

    fn lift_past(&mut self, variables: &[Variable], rising: &mut Vec<Description>) {
        let start = rising.len();
        self.lift(rising);
        let mut trapped: Vec<Description> = Vec::new();
        for description in rising.split_off(start) {
            let mut barriers = trapped.iter().map(|other| other.variable).chain(variables.iter().copied());
            if barriers.any(|barrier| description.restriction.mentions(barrier)) {
                trapped.push(description);
            } else {
                rising.push(description);
            }
        }
        self.wrap(trapped);
    }

    fn wrap(&mut self, descriptions: Vec<Description>) {
        for description in descriptions.into_iter().rev() {
            *self = Formula::Described(Box::new(Description { scope: self.take(), ..description }));
        }
    }

    pub(super) fn finish(&mut self) {
        self.flatten();
        self.renumber(&mut Vec::with_capacity(16), &mut [0; Sort::COUNT]);
    }

    /// Turns descriptions into existentials, and merges nested conjunctions.
    fn flatten(&mut self) {
        self.children_mut().for_each(Formula::flatten);
        match self {
            Formula::And(parts) if parts.iter().any(|part| matches!(part, Formula::And(_))) => {
                *self = Formula::all(std::mem::take(parts));
            }
            Formula::Described(description) => {
                let body = Formula::all([description.restriction.take(), description.scope.take()]);
                let used = body.mentions(description.variable);
                *self = if used { Formula::Exists(description.variable, Box::new(body)) } else { body };
            }
            _ => {}
        }
    }

    fn renumber(&mut self, bound: &mut Vec<(Variable, Variable)>, counts: &mut [u32; Sort::COUNT]) {
        if let Formula::Exists(variable, body) | Formula::Forall(variable, body) = self {
            let count = &mut counts[variable.sort as usize];
            *count += 1;
            let new = Variable { index: *count, ..*variable };
            bound.push((std::mem::replace(variable, new), new));
            body.renumber(bound, counts);
            bound.pop();
        } else {
            self.replace_uses(&|used| {
                bound.iter().rfind(|(old, _)| *old == used).map(|pair| Argument::Variable(pair.1))
            });
            self.children_mut().for_each(|child| child.renumber(bound, counts));
        }
    }
}
