//! Comparisons of number: "Ann read more books than Bob" compares her books with those that Bob read.
//!
//! The lexicon gives "more" a state on the scale `many`, and "than" a relation to Bob. What Bob did is left unsaid, so
//! it is copied here from what Ann did, as in Dalrymple, Shieber and Pereira's (1991) account of ellipsis.

use starling_logic::{Argument, Atom, Description, Formula, Sort, Status, Symbol, Variable};

/// Completes each comparison of number in `form` that has a standard.
pub(crate) fn compare_counts(form: &mut Formula) {
    let variables = form.atoms().flat_map(Atom::arguments).filter_map(Argument::variable);
    let binders = form.subformulas().filter_map(binder);
    let mut unused = variables.chain(binders).map(|variable| variable.index + 1).max().unwrap_or(1);
    // Each copy can double the formula.
    let mut allowed = 3;
    visit(form, &mut unused, &mut allowed);
}

fn visit(formula: &mut Formula, unused: &mut u32, allowed: &mut usize) {
    formula.children_mut().for_each(|child| visit(child, unused, allowed));
    if let Formula::Described(description) = formula
        && *allowed > 0
        && let Some(compared) = compare(description, unused)
    {
        *formula = compared;
        *allowed -= 1;
    }
}

/// The parts of "more books than Bob".
struct Comparison {
    /// That the referent is more, with any difference or factor.
    state: Formula,
    /// The phrase that "than" or "as" opens, in which `link` relates something to the standard.
    standard: Formula,
    link: Atom,
    /// What relates the state to the standard.
    relation: Symbol,
    noun: Formula,
    scope: Formula,
}

impl Comparison {
    fn of(description: &Description) -> Option<Self> {
        let place = description.restriction.conjuncts().iter().position(|part| relation_of(part).is_some())?;
        let mut noun = description.restriction.conjuncts().to_vec();
        let state = noun.remove(place);
        let (mut noun, mut scope) = (Formula::all(noun), description.scope.clone());
        let word = if relation_of(&state)? == "as_much" || relation_of(&state)? == "ratio" { "as" } else { "than" };
        // People write "twice as many than" too.
        let mut take = |word| take_standard(&mut noun, word).or_else(|| take_standard(&mut scope, word));
        let (standard, link) = take(word).or_else(|| take("than"))?;
        let relation = if is_link(&link, word) { link.predicate.clone() } else { word.into() };
        Some(Self { state, standard, link, relation, noun, scope })
    }

    /// What holds of the things that `own` is compared with, still as if of `own`, and whether that took the standard's
    /// whole phrase. The standard is a rival to the subject, to the noun, or to the whole clause.
    fn rival(&self, own: Variable) -> Option<(Formula, bool)> {
        let standard = self.link.arguments()[1].variable()?;
        if standard.sort == Sort::Event {
            let mut clause = self.standard.clone();
            replace(&mut clause, &self.link, &atom("patient", standard, own));
            return Some((Formula::all([self.noun.clone(), clause]), true));
        }
        let role_of =
            |role: &str| self.scope.atoms().find(|atom| *atom.predicate == *role)?.arguments().get(1)?.variable();
        let subject = role_of("agent").or_else(|| role_of("patient")).filter(|subject| *subject != own);
        let is_bare_noun = matches!(&self.standard, Formula::Described(found) if found.status == Status::Indefinite);
        match subject.filter(|subject| !is_bare_noun && !binds(&self.scope, *subject)) {
            Some(subject) => {
                let mut scope = self.scope.clone();
                rename(&mut scope, subject, standard);
                Some((Formula::all([self.noun.clone(), scope]), false))
            }
            None => {
                let Formula::Described(description) = &self.standard else { return None };
                let mut noun = description.restriction.clone();
                rename(&mut noun, standard, own);
                is_bare_noun.then(|| (Formula::all([noun, self.scope.clone()]), true))
            }
        }
    }
}

fn compare(description: &Description, unused: &mut u32) -> Option<Formula> {
    let comparison = Comparison::of(description).filter(|_| description.status == Status::Indefinite)?;
    let own = description.variable;
    let (mut rival, has_standard) = comparison.rival(own)?;
    let Comparison { state, mut standard, link, relation, noun, scope } = comparison;
    let other = fresh(own, unused);
    rename(&mut rival, own, other);
    refresh(&mut rival, unused);
    let is_less = relation_of(&state) == Some("less");
    let Formula::Exists(event, facts) = state else { return None };
    let facts = Formula::all([*facts, atom(&relation, event, other)]);
    let state = Box::new(Formula::Exists(event, Box::new(facts)));
    let mut said_of_standard = |said: Formula| {
        if has_standard {
            return said;
        }
        replace(&mut standard, &link, &said);
        standard.clone()
    };
    // More is some that outnumber all of the others. Fewer is all being outnumbered by some of the others.
    Some(if is_less {
        let each = Formula::Forall(own, Box::new(Formula::Implies(Box::new(Formula::all([noun, scope])), state)));
        said_of_standard(Formula::Exists(other, Box::new(Formula::all([rival, each]))))
    } else {
        let each = said_of_standard(Formula::Forall(other, Box::new(Formula::Implies(Box::new(rival), state))));
        let scope = Formula::all([scope, each]);
        Formula::Described(Box::new(Description {
            status: description.status,
            variable: own,
            restriction: noun,
            scope,
        }))
    })
}

/// The relation of a state such as `∃e(more(e,many) ∧ …)`, if it compares by number.
fn relation_of(formula: &Formula) -> Option<&str> {
    let Formula::Exists(_, body) = formula else { return None };
    let Formula::Atom(atom) = body.conjuncts().first()? else { return None };
    matches!(atom.arguments(), [_, Argument::Constant(scale)] if &**scale == "many").then_some(&atom.predicate)
}

fn is_link(atom: &Atom, word: &str) -> bool {
    // The symbol may be anchored to its word.
    atom.predicate.split('@').next() == Some(word) && atom.arguments().len() == 2
}

/// Removes the phrase that `word` opens from among the conjuncts of `formula` or of an existential in it.
fn take_standard(formula: &mut Formula, word: &str) -> Option<(Formula, Atom)> {
    let link = formula.atoms().find(|atom| is_link(atom, word))?.clone();
    let [Some(host), Some(standard)] = [0, 1].map(|place| link.arguments()[place].variable()) else { return None };
    let is_phrase = |part: &Formula| binds(part, standard) && !binds(part, host);
    if let Some(place) = formula.conjuncts().iter().position(is_phrase) {
        let mut parts = formula.conjuncts().to_vec();
        let phrase = parts.remove(place);
        *formula = Formula::all(parts);
        return Some((phrase, link));
    }
    let is_open = matches!(formula, Formula::And(_) | Formula::Exists(..) | Formula::Described(_));
    formula.children_mut().filter(|_| is_open).find_map(|child| take_standard(child, word))
}

fn atom(predicate: &str, from: Variable, to: Variable) -> Formula {
    Formula::Atom(Atom::new(predicate.into(), [from, to].map(Argument::Variable)))
}

fn replace(formula: &mut Formula, old: &Atom, new: &Formula) {
    match formula {
        Formula::Atom(atom) if atom == old => *formula = new.clone(),
        _ => formula.children_mut().for_each(|child| replace(child, old, new)),
    }
}

fn binder(formula: &Formula) -> Option<Variable> {
    match formula {
        Formula::Exists(variable, _) | Formula::Forall(variable, _) => Some(*variable),
        Formula::Described(description) => Some(description.variable),
        _ => None,
    }
}

fn binds(formula: &Formula, variable: Variable) -> bool {
    formula.subformulas().any(|part| binder(part) == Some(variable))
}

fn rename(formula: &mut Formula, old: Variable, new: Variable) {
    formula.substitute(&|used| (used == old).then_some(Argument::Variable(new)));
}

fn fresh(like: Variable, unused: &mut u32) -> Variable {
    *unused += 1;
    Variable { index: *unused - 1, ..like }
}

/// Gives a copy bound variables of its own.
fn refresh(formula: &mut Formula, unused: &mut u32) {
    let bound = match formula {
        Formula::Exists(variable, _) | Formula::Forall(variable, _) => Some(variable),
        Formula::Described(description) => Some(&mut description.variable),
        _ => None,
    };
    if let Some(bound) = bound {
        let (old, new) = (*bound, fresh(*bound, unused));
        *bound = new;
        rename(formula, old, new);
    }
    formula.children_mut().for_each(|child| refresh(child, unused));
}
