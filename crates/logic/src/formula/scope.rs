//! Quantifier scope by generalised Skolem terms (Steedman 2012, as used by Lewis and Steedman 2013).
//!
//! An indefinite is not a quantifier but a term that may be *specified* at any point between the top of the formula
//! and its uses. It then depends on just the universals and negations above that point. Writing an existential there
//! gives the same reading in plain first-order logic.

use super::{Description, Formula, Status, Variable};

/// The way down to a subformula: which child to take at each step.
type Path = Vec<usize>;

impl Formula {
    /// Up to `limit` readings that differ in the scope of indefinites. The first is [`projected`](Self::projected).
    pub fn scopes(&self, limit: usize) -> Vec<Formula> {
        let mut surface = self.clone();
        surface.project();
        let terms: Vec<Variable> = surface.subformulas().filter_map(skolem_term).map(|term| term.variable).collect();
        let mut readings = vec![surface];
        // Each term in turn multiplies the readings so far. Equivalent ones have the same dependencies.
        let mut seen = vec![readings[0].dependencies()];
        'terms: for term in terms {
            for known in 0..readings.len() {
                for reading in readings[known].specifications(term) {
                    if readings.len() >= limit {
                        break 'terms;
                    }
                    let dependencies = reading.dependencies();
                    if !seen.contains(&dependencies) {
                        seen.push(dependencies);
                        readings.push(reading);
                    }
                }
            }
        }
        readings.truncate(limit);
        readings.iter_mut().for_each(Formula::finish);
        readings
    }

    /// This formula with `term` specified at each place where all its variables stay bound.
    fn specifications(&self, term: Variable) -> Vec<Formula> {
        let mut rest = self.clone();
        let Some(description) = rest.extract(term) else { return Vec::new() };
        let specify = |path: &Path| {
            let mut reading = rest.clone();
            let place = path.iter().try_fold(&mut reading, |formula, step| formula.children_mut().nth(*step))?;
            *place = Formula::Described(Box::new(Description { scope: place.take(), ..description.clone() }));
            reading.is_closed().then_some(reading)
        };
        rest.sites(term).iter().filter_map(specify).collect()
    }

    /// Takes out the description of `term`, and leaves its scope in its place.
    fn extract(&mut self, term: Variable) -> Option<Description> {
        match self {
            Formula::Described(description) if description.variable == term => {
                let scope = description.scope.take();
                let extracted = (**description).clone();
                *self = scope;
                Some(extracted)
            }
            _ => self.children_mut().find_map(|child| child.extract(term)),
        }
    }

    /// The places above all uses of `term`. Those inside another world or another term's restriction are left out.
    fn sites(&self, term: Variable) -> Vec<Path> {
        let (mut sites, mut path, mut here) = (Vec::new(), Path::new(), self);
        let mut under_universal = false;
        loop {
            // Between a universal and its conditional, an existential would be satisfied by anything at all.
            if !under_universal {
                sites.push(path.clone());
            }
            let mut users = here.children().enumerate().filter(|(_, child)| child.mentions(term));
            let (Some((step, child)), None) = (users.next(), users.next()) else { return sites };
            if matches!((here, step), (Formula::Within(..) | Formula::Iff(..), _) | (Formula::Described(_), 0)) {
                return sites;
            }
            under_universal = matches!(here, Formula::Forall(..));
            path.push(step);
            here = child;
        }
    }

    /// For each Skolem term, how many universals, negations, antecedents and worlds it is under.
    fn dependencies(&self) -> Vec<(Variable, usize)> {
        fn collect(formula: &Formula, depth: usize, found: &mut Vec<(Variable, usize)>) {
            found.extend(skolem_term(formula).map(|term| (term.variable, depth)));
            for (step, child) in formula.children().enumerate() {
                let binds = matches!(
                    (formula, step),
                    (Formula::Forall(..) | Formula::Not(_) | Formula::Within(..), _) | (Formula::Implies(..), 0)
                );
                collect(child, depth + usize::from(binds), found);
            }
        }
        let mut found = Vec::new();
        collect(self, 0, &mut found);
        found.sort_unstable();
        found
    }
}

fn skolem_term(formula: &Formula) -> Option<&Description> {
    match formula {
        Formula::Described(description) if description.status == Status::Indefinite => Some(description),
        _ => None,
    }
}
