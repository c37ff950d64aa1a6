//! The head variables of one sentence, and their unification.

use super::Reach;
use super::markup::{HEAD, Markup};
use super::part::{Part, PartId, Variable};

#[derive(Clone, Copy)]
enum Binding {
    Open,
    Same(Variable),
    Word(usize),
    /// The heads of two conjuncts.
    Both(Variable, Variable),
}

/// One slot of one word.
pub(super) struct Slot {
    /// The word's place among the leaves.
    pub leaf: usize,
    pub number: usize,
    pub variable: Variable,
    pub reach: Reach,
    pub scored: bool,
}

/// Flat arenas, kept from sentence to sentence so that a warm thread allocates nothing for them.
#[derive(Default)]
pub(super) struct Heads {
    parts: Vec<Part>,
    bindings: Vec<Binding>,
    pub slots: Vec<Slot>,
    /// Whether some `Both` was made of variables that were still open.
    has_open_union: bool,
}

impl Heads {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.bindings.clear();
        self.slots.clear();
        self.has_open_union = false;
    }

    /// Copies a markup, with new variables. `word` gives the leaf's place and token, unless this is a unary rule.
    pub fn instantiate(&mut self, markup: &Markup, word: Option<(usize, usize)>) -> PartId {
        let (first_part, first_variable) = (self.parts.len() as u32, self.bindings.len() as u32);
        let moved = |part: PartId| PartId(part.0 + first_part);
        let renamed = |variable: Variable| Variable(variable.0 + first_variable);
        self.parts.extend(markup.parts.iter().map(|part| Part {
            variable: renamed(part.variable),
            children: part.children.map(|(result, argument)| (moved(result), moved(argument))),
            ..*part
        }));
        self.bindings.resize((first_variable + markup.variables) as usize, Binding::Open);
        for &[first, second, both] in &markup.unions {
            self.bind(renamed(both), Binding::Both(renamed(first), renamed(second)));
            self.has_open_union = true;
        }
        if let Some((leaf, token)) = word {
            self.bind(renamed(HEAD), Binding::Word(token));
            self.slots.extend(markup.slots.iter().map(|&(number, variable)| Slot {
                leaf,
                number,
                variable: renamed(variable),
                reach: Reach::Local,
                scored: true,
            }));
        }
        moved(markup.root)
    }

    /// Application (degree 0) or composition. `None` if the two have too few arguments for it.
    pub fn combine(&mut self, primary: PartId, secondary: PartId, degree: usize) -> Option<PartId> {
        let Some(inner_degree) = degree.checked_sub(1) else {
            let (result, wanted) = self.part(primary).children?;
            self.unify(wanted, secondary);
            return Some(result);
        };
        let (inner, passed_on) = self.part(secondary).children?;
        let result = self.combine(primary, inner, inner_degree)?;
        let head = if self.is_open(self.part(result).variable) { primary } else { result };
        Some(self.push(Part::new(self.part(head).variable, Some((result, passed_on)))))
    }

    /// Joins two conjuncts: where both have heads the whole has both, and what both lack they share.
    pub fn coordinate(&mut self, left: PartId, right: PartId) -> PartId {
        let (left, right) = (self.part(left), self.part(right));
        let variable = if self.is_open(left.variable) || self.is_open(right.variable) {
            self.equate(left.variable, right.variable);
            left.variable
        } else {
            self.bindings.push(Binding::Both(left.variable, right.variable));
            Variable(self.bindings.len() as u32 - 1)
        };
        let children = match left.children.zip(right.children) {
            Some((left, right)) => Some((self.coordinate(left.0, right.0), self.coordinate(left.1, right.1))),
            None => left.children,
        };
        self.push(Part { variable, children, ..left })
    }

    /// Marks as extracted whatever waits for this functor's next argument.
    pub fn extract_argument(&mut self, functor: PartId) {
        if let Some((_, argument)) = self.part(functor).children {
            let argument = self.part(argument);
            self.mark(argument.variable, Reach::Unbounded, true);
        }
    }

    /// Calls `visit` on each token that heads `variable`. `pending` is scratch space.
    pub fn words(&self, variable: Variable, pending: &mut Vec<Variable>, mut visit: impl FnMut(usize)) {
        pending.push(variable);
        while let Some(variable) = pending.pop() {
            match self.bindings[variable.0 as usize] {
                Binding::Open => {}
                Binding::Same(other) => pending.push(other),
                Binding::Word(token) => visit(token),
                Binding::Both(left, right) => pending.extend([right, left]),
            }
        }
    }

    fn unify(&mut self, wanted: PartId, given: PartId) {
        let (wanted, given) = (self.part(wanted), self.part(given));
        self.mark(given.variable, wanted.reach, wanted.scored);
        self.equate(wanted.variable, given.variable);
        if let Some((wanted, given)) = wanted.children.zip(given.children) {
            self.unify(wanted.0, given.0);
            self.unify(wanted.1, given.1);
        }
    }

    /// Records how the slots that wait for `variable` are about to be filled.
    fn mark(&mut self, variable: Variable, reach: Reach, scored: bool) {
        if reach == Reach::Local || !self.is_open(variable) {
            return;
        }
        let variable = find(&self.bindings, variable);
        for slot in self.slots.iter_mut().filter(|slot| find(&self.bindings, slot.variable) == variable) {
            slot.reach = slot.reach.max(reach);
            slot.scored &= scored;
        }
    }

    /// Two variables that both have heads stay as they are: only a tree that breaks the rules brings them together.
    fn equate(&mut self, first: Variable, second: Variable) {
        let (first, second) = (find(&self.bindings, first), find(&self.bindings, second));
        let (open, other) = if self.is_open(first) { (first, second) } else { (second, first) };
        if open != other && self.is_open(open) && !(self.has_open_union && self.includes(other, open)) {
            self.bind(open, Binding::Same(other));
        }
    }

    /// The occurs check: binding `part` to a union that holds it would make a cycle.
    fn includes(&self, whole: Variable, part: Variable) -> bool {
        let mut pending = vec![whole];
        while let Some(variable) = pending.pop() {
            match self.bindings[variable.0 as usize] {
                _ if variable == part => return true,
                Binding::Same(other) => pending.push(other),
                Binding::Both(left, right) => pending.extend([left, right]),
                Binding::Open | Binding::Word(_) => {}
            }
        }
        false
    }

    fn is_open(&self, variable: Variable) -> bool {
        matches!(self.bindings[find(&self.bindings, variable).0 as usize], Binding::Open)
    }

    fn bind(&mut self, variable: Variable, binding: Binding) {
        self.bindings[variable.0 as usize] = binding;
    }

    fn part(&self, id: PartId) -> Part {
        self.parts[id.index()]
    }

    fn push(&mut self, part: Part) -> PartId {
        self.parts.push(part);
        PartId(self.parts.len() as u32 - 1)
    }
}

fn find(bindings: &[Binding], mut variable: Variable) -> Variable {
    while let Binding::Same(other) = bindings[variable.0 as usize] {
        variable = other;
    }
    variable
}
