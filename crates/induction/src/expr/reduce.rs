//! Application and composition by hereditary substitution, which keeps terms in normal form.

use super::{Expr, Form, Parts};

/// How many reductions may be under way at once. Typed terms need as many as the order of their type.
const MAX_NESTING: u32 = 12;
/// The largest result, which also bounds the depth of every recursion over a term.
const MAX_SIZE: usize = 2000;
const MAX_REDUCTIONS: u32 = 2000;

impl Expr {
    /// `self(argument)`, reduced. There is none if the terms are ill-typed or the result is huge.
    pub fn apply(&self, argument: &Expr) -> Option<Expr> {
        Reducer { nesting: 0, reductions: 0 }.apply(self, argument)
    }

    /// `λx. self(inner(x))`, reduced.
    pub fn compose(&self, inner: &Expr) -> Option<Expr> {
        let outer = self.shifted(1);
        let body = match inner.form() {
            Form::Lambda(body) => outer.apply(body),
            _ => outer.apply(&inner.shifted(1).apply(&Expr::variable(0))?),
        };
        body.map(Expr::lambda)
    }

    /// This term as it is written under `levels` more λs.
    pub(crate) fn shifted(&self, levels: u32) -> Expr {
        if levels == 0 { self.clone() } else { self.renumbered(&|index| index + levels) }
    }

    /// This term with each free variable's index changed.
    pub(crate) fn renumbered(&self, change: &impl Fn(u32) -> u32) -> Expr {
        self.renumber(0, change)
    }

    fn renumber(&self, depth: u32, change: &impl Fn(u32) -> u32) -> Expr {
        let parts = self.parts().iter().map(|part| part.renumber(depth, change));
        match self.form() {
            _ if self.0.open <= depth => self.clone(),
            Form::Variable(index) => Expr::variable(change(index - depth) + depth),
            Form::Lambda(body) => Expr::lambda(body.renumber(depth + 1, change)),
            Form::Apply(head, _) => Expr::call(head.renumber(depth, change), parts),
            _ => self.with_parts(parts),
        }
    }

    /// The indexes of the free variables, from the nearest outwards.
    pub(crate) fn free_variables(&self) -> Vec<u32> {
        fn collect(term: &Expr, depth: u32, found: &mut Vec<u32>) {
            if term.0.open <= depth {
                return;
            }
            if let Form::Variable(index) = term.head().form() {
                found.extend(index.checked_sub(depth));
            }
            let depth = depth + u32::from(matches!(term.form(), Form::Lambda(_)));
            term.parts().iter().for_each(|part| collect(part, depth, found));
        }
        let mut found = Vec::new();
        collect(self, 0, &mut found);
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Replaces constants and slots by the closed terms that `replace` gives for them, and reduces.
    pub(crate) fn replaced(&self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) -> Option<Expr> {
        let head = matches!(self.head().form(), Form::Constant(_) | Form::Slot(_)).then(|| replace(self.head()));
        let parts = self.parts().iter().map(|part| part.replaced(replace)).collect::<Option<Parts>>()?;
        match head.flatten() {
            Some(head) if matches!(head.form(), Form::Constant(_) | Form::Slot(_)) => Some(Expr::call(head, parts)),
            Some(head) => parts.iter().try_fold(head, |function, argument| function.apply(argument)),
            None => Some(self.with_parts(parts)),
        }
    }
}

struct Reducer {
    nesting: u32,
    reductions: u32,
}

impl Reducer {
    fn apply(&mut self, function: &Expr, argument: &Expr) -> Option<Expr> {
        let result = match function.form() {
            Form::Lambda(body) if self.nesting < MAX_NESTING && self.reductions < MAX_REDUCTIONS => {
                (self.nesting, self.reductions) = (self.nesting + 1, self.reductions + 1);
                let result = self.substitute(body, 0, argument)?;
                self.nesting -= 1;
                result
            }
            Form::Lambda(_) | Form::Join(..) => return None,
            _ => Expr::call(function.head().clone(), function.parts().iter().chain([argument]).cloned()),
        };
        (result.size() <= MAX_SIZE).then_some(result)
    }

    /// Puts `value` for the variable `depth`, whose λ is gone.
    fn substitute(&mut self, term: &Expr, depth: u32, value: &Expr) -> Option<Expr> {
        if term.0.open <= depth {
            return Some(term.clone());
        }
        if let Form::Lambda(body) = term.form() {
            return self.substitute(body, depth + 1, value).map(Expr::lambda);
        }
        let mut parts = Parts::new();
        for part in term.parts() {
            parts.push(self.substitute(part, depth, value)?);
        }
        match *term.head().form() {
            Form::Variable(index) if index == depth => {
                parts.iter().try_fold(value.shifted(depth), |function, argument| match argument.form() {
                    // The commonest case, (λx. body)(x) with no other free variable, needs no copy.
                    Form::Variable(0) if function.is_closed() && matches!(function.form(), Form::Lambda(_)) => {
                        function.parts().first().cloned()
                    }
                    _ => self.apply(&function, argument),
                })
            }
            Form::Variable(index) if index > depth => Some(Expr::call(Expr::variable(index - 1), parts)),
            _ => Some(term.with_parts(parts)),
        }
    }
}
