//! Comparisons, as an order on a scale, and with measures as arithmetic.
//!
//! The lexicon makes a comparison a state, such as `more(e,tall) & theme(e,x) & than(e,y)`. Here the atom of its
//! standard becomes the comparison itself, and the state goes, unless more is said of it.

use std::cell::RefCell;
use std::collections::BTreeSet;

use starling_logic::{Argument, Atom, Formula, Sort, Variable, number};

use super::Assumption;
use super::arithmetic::{Order, Term};
use super::axioms::{Axiom, EVENT, X, Y, atom, fact, name_of, rule, variable};
use super::case::Case;
use super::measures::{Bound, quantity};
use super::mentions::Mentions;
use super::rewrite::{asserted, map_atoms};
use super::scales::{Scale, Vocabulary};
use crate::Unit;

const STATES: [&str; 4] = ["more", "less", "as_much", "ratio"];
const STANDARDS: [&str; 2] = ["than", "as"];
/// The scale on which the size of a plural lies.
const MANY: &str = "many";
/// Verbs whose object is their subject's place on a scale, with that scale.
const MEASURED_BY: [(&str, &str); 2] = [("weigh", "heavy"), ("cost", "expensive")];

/// What the comparisons of a problem came to.
#[derive(Default)]
pub(super) struct Degrees {
    pub are_compared: bool,
    pub have_numbers: bool,
}

/// Something's place on a scale.
struct Place {
    scale: Scale,
    /// Whether the word that names it is for having much.
    is_much: bool,
    bearer: Argument,
    /// For an adverb, the event that it is said of.
    event: Option<Argument>,
}

impl Place {
    fn of(&self, bearer: &Argument) -> Term {
        degree(&Argument::Constant(self.scale.constant()), bearer)
    }
}

fn degree(scale: &Argument, bearer: &Argument) -> Term {
    match name_of(scale) {
        Some(name) if &**name == MANY => Term::Size(bearer.clone()),
        _ => Term::Magnitude(scale.clone(), bearer.clone()),
    }
}

struct Translator<'a> {
    mentions: &'a Mentions,
    vocabulary: Vocabulary,
    has_arithmetic: bool,
    scales: RefCell<BTreeSet<Scale>>,
}

/// Rewrites the comparisons of `case`, and adds the axioms that their scales need. Without arithmetic, those that have
/// numbers stay as they are.
pub(super) fn translate(case: &mut Case, has_arithmetic: bool) -> Degrees {
    let mentions = Mentions::of(case);
    let words =
        |atom: &Atom| atom.arguments().iter().filter_map(name_of).chain([&atom.predicate]).cloned().collect::<Vec<_>>();
    let vocabulary = mentions.all().flat_map(words).collect();
    let translator = Translator { mentions: &mentions, vocabulary, has_arithmetic, scales: RefCell::default() };
    let have_numbers = mentions.all().any(|atom| translator.has_numbers(atom));
    let is_compared = |atom: &Atom| STATES.contains(&&*atom.predicate) && atom.arguments().len() == 2;
    let measures = case.formulas().flat_map(Formula::atoms).filter(|atom| &*atom.predicate == "measure").count();
    if measures < 2 && !mentions.all().any(is_compared) {
        return Degrees::default();
    }
    case.rewrite_sentences(|formula| map_atoms(formula, &|atom, scope| translator.translated(atom, scope)));
    let mut axioms = exact_equatives(case);
    for scale in translator.scales.borrow().iter() {
        axioms.extend(scale.standards(&translator.vocabulary, &case.formulas().collect::<Vec<_>>()));
        axioms.extend(translator.measured(scale));
    }
    case.axioms.extend(axioms);
    Degrees { are_compared: true, have_numbers }
}

/// Turns `exceeds` and `reaches` into constraints, of which the lexicon's axioms of order are then true anyway.
pub(super) fn to_constraints(case: &mut Case) {
    let constraint = |atom: &Atom, _: &[Variable]| {
        let [one, other, scale] = atom.arguments() else { return None };
        let order = [("exceeds", Order::Greater), ("reaches", Order::AtLeast)];
        let (_, order) = order.into_iter().find(|(predicate, _)| *predicate == &*atom.predicate)?;
        Some(degree(scale, one).is(order, &degree(scale, other)))
    };
    let is_of_order = |atom: &Atom| constraint(atom, &[]).is_some() && name_of(&atom.arguments()[2]).is_none();
    let has_states = case.formulas().flat_map(Formula::atoms).any(|atom| STATES.contains(&&*atom.predicate));
    let is_idle =
        |formula: &Formula| formula.atoms().any(is_of_order) && (!has_states || formula.atoms().all(is_of_order));
    case.axioms.retain(|axiom| !is_idle(&axiom.formula));
    case.rewrite(|formula| map_atoms(formula, &constraint));
}

impl Translator<'_> {
    fn has_numbers(&self, atom: &Atom) -> bool {
        match (&*atom.predicate, atom.arguments()) {
            ("measure", [.., measure]) => self.bounds(measure).is_some(),
            ("than" | "as" | "by", [state, measure]) => self.kind(state).is_some() && self.bounds(measure).is_some(),
            ("factor", _) => true,
            ("more" | "less" | "as_much", [_, Argument::Constant(scale)]) => &**scale == MANY,
            _ => false,
        }
    }

    /// The bounds on something that is only a measure.
    fn bounds(&self, measure: &Argument) -> Option<Vec<Bound<'_>>> {
        let bounds: Option<Vec<Bound>> = self.mentions.about(measure).map(Bound::read).collect();
        bounds.filter(|bounds| !bounds.is_empty() && bounds.iter().all(|bound| !bound.is_partial))
    }

    fn kind(&self, state: &Argument) -> Option<&Atom> {
        self.mentions.about(state).find(|atom| STATES.contains(&&*atom.predicate) && atom.arguments().len() == 2)
    }

    /// The state that `standard` is the standard of. It may be said of the theme, as in "a taller man than Bob".
    fn state_of<'s>(&'s self, standard: &'s Atom) -> Option<&'s Argument> {
        let [subject, _] = standard.arguments() else { return None };
        let themed =
            self.mentions.all().filter(|atom| &*atom.predicate == "theme" && atom.arguments().get(1) == Some(subject));
        let mut states = [subject].into_iter().chain(themed.map(|atom| &atom.arguments()[0]));
        let fits = |kind: &Atom| matches!(&*kind.predicate, "more" | "less") == (&*standard.predicate == "than");
        states.find(|state| self.kind(state).is_some_and(fits)).filter(|_| STANDARDS.contains(&&*standard.predicate))
    }

    fn place(&self, word: &Argument, theme: &Argument) -> Option<Place> {
        let (mut scale, is_much) = Scale::of(name_of(word)?, &self.vocabulary);
        let Some(agent) = self.mentions.filler(theme, "agent") else {
            return Some(Place { scale, is_much, bearer: theme.clone(), event: None });
        };
        scale.verb = Some(self.mentions.about(theme).find(|atom| atom.arguments().len() == 1)?.predicate.clone());
        Some(Place { scale, is_much, bearer: agent.clone(), event: Some(theme.clone()) })
    }

    /// The place and the measure that `atom` relates, as in "six feet tall" and "taller than six feet".
    fn measuring<'s>(&'s self, atom: &'s Atom) -> Option<(Place, &'s Argument)> {
        match (&*atom.predicate, atom.arguments()) {
            ("measure", [theme, word, measure]) => Some((self.place(word, theme)?, measure)),
            ("than" | "as" | "by", [state, measure]) => {
                Some((self.place(&self.kind(state)?.arguments()[1], self.mentions.filler(state, "theme")?)?, measure))
            }
            _ => None,
        }
    }

    /// `measure`'s bounds in the terms of `scale`. A bare number has the unit that the scale has elsewhere.
    fn bounds_on(&self, scale: &Scale, measure: &Argument) -> Option<Vec<Bound<'_>>> {
        let alike =
            self.mentions.all().filter_map(|atom| self.measuring(atom)).filter(|(place, _)| place.scale == *scale);
        let mut others = alike.filter_map(|(_, measure)| self.bounds(measure)).flatten();
        let usual = others.find(|bound| &**bound.unit != Unit::NONE && bound.dimension() != "share");
        let mut bounds = self.bounds(measure).filter(|_| self.has_arithmetic)?;
        for bound in bounds.iter_mut().filter(|bound| &**bound.unit == Unit::NONE) {
            bound.unit = usual.map_or(bound.unit, |usual| usual.unit);
        }
        let fits = |bound: &Bound| {
            usual.is_none_or(|usual| usual.dimension() == bound.dimension()) && bound.dimension() != "share"
        };
        bounds.iter().all(fits).then_some(bounds)
    }

    /// What a `measure` atom, or the atom of a standard, says, if it can be put without a state.
    fn comparison(&self, atom: &Atom, scope: Option<&[Variable]>) -> Option<Formula> {
        let is_in_scope =
            |argument: &Argument| scope.zip(argument.variable()).is_none_or(|(scope, own)| scope.contains(&own));
        if &*atom.predicate == "measure" {
            let (place, measure) = self.measuring(atom)?;
            let bounds = self.bounds_on(&place.scale, measure).filter(|_| is_in_scope(&place.bearer))?;
            self.scales.borrow_mut().insert(place.scale.clone());
            return Some(Formula::all(
                bounds.iter().map(|bound| place.of(&place.bearer).is(bound.order, &bound.value())),
            ));
        }
        let state = self.state_of(atom)?;
        let (kind, standard) = (self.kind(state)?, &atom.arguments()[1]);
        let place = self.place(&kind.arguments()[1], self.mentions.filler(state, "theme")?)?;
        // "Than Bob ran" has an event for its standard, and "than she thought" a world.
        if !is_in_scope(&place.bearer) || standard.variable().is_some_and(|own| own.sort != Sort::Entity) {
            return None;
        }
        let is_above = place.is_much != (&*kind.predicate == "less");
        let is_strict = matches!(&*kind.predicate, "more" | "less");
        let (difference, factor) = (self.mentions.filler(state, "by"), self.mentions.filler(state, "factor"));
        let is_measure = self.mentions.about(standard).all(|atom| Bound::read(atom).is_some())
            && self.mentions.about(standard).next().is_some();
        let comparison = if difference.is_none() && factor.is_none() && !is_measure && &*kind.predicate != "ratio" {
            let (upper, lower) = if is_above { (&place.bearer, standard) } else { (standard, &place.bearer) };
            fact(
                if is_strict { "exceeds" } else { "reaches" },
                &[upper, lower, &Argument::Constant(place.scale.constant())],
            )
        } else {
            let other = match is_measure {
                true => {
                    self.bounds_on(&place.scale, standard)?.iter().find(|bound| bound.order == Order::Equal)?.value()
                }
                false => place.of(standard),
            };
            let own = place.of(&place.bearer);
            let (upper, lower) = if is_above { (own, other) } else { (other, own) };
            self.by_how_much(&place.scale, [upper, lower], is_strict, difference, factor)
                .filter(|_| self.has_arithmetic)?
        };
        self.scales.borrow_mut().insert(place.scale.clone());
        let also_acts = place.event.filter(|_| !is_measure).map(|event| self.likewise(&event, standard, &is_in_scope));
        Some(Formula::all([comparison].into_iter().chain(also_acts)))
    }

    fn by_how_much(
        &self,
        scale: &Scale,
        [upper, lower]: [Term; 2],
        is_strict: bool,
        difference: Option<&Argument>,
        factor: Option<&Argument>,
    ) -> Option<Formula> {
        // The standard of a count is every plural that would do, and so its smaller parts too.
        let exactly = if &*scale.name == MANY { Order::AtLeast } else { Order::Equal };
        if let Some(factor) = factor {
            let multiple = upper.is(exactly, &lower.clone().times(number::value(name_of(factor)?)?));
            return Some(Formula::all([multiple, lower.is(Order::Greater, &Term::Number(0.0))]));
        }
        let order = upper.is(if is_strict { Order::Greater } else { Order::AtLeast }, &lower);
        let Some(difference) = difference else { return Some(order) };
        let gap = |bound: &Bound| {
            (upper.clone() - lower.clone())
                .is(if bound.order == Order::Equal { exactly } else { bound.order }, &bound.difference())
        };
        Some(Formula::all(self.bounds_on(scale, difference)?.iter().map(gap).chain([order])))
    }

    /// If Ann runs faster than Bob, then Bob runs.
    fn likewise(&self, event: &Argument, agent: &Argument, is_in_scope: &dyn Fn(&Argument) -> bool) -> Formula {
        let own = variable(Sort::State, 0);
        let other = Argument::Variable(own);
        let verb = self
            .mentions
            .about(event)
            .find(|atom| atom.arguments().len() == 1)
            .map(|verb| atom(&verb.predicate, &[own]));
        let patient = self.mentions.filler(event, "patient").filter(|patient| {
            // "A book" need not be the same book, but a name is the same thing.
            is_in_scope(patient) && self.mentions.is_specific(patient)
        });
        let roles = [Some(fact("agent", &[&other, agent])), patient.map(|patient| fact("patient", &[&other, patient]))];
        Formula::Exists(own, Box::new(Formula::all(verb.into_iter().chain(roles.into_iter().flatten()))))
    }

    /// Whether all that is said of a state is in its comparisons.
    fn is_absorbed(&self, state: &Argument) -> bool {
        let mut standards = self.mentions.about(state).filter(|atom| STANDARDS.contains(&&*atom.predicate)).peekable();
        let is_part = |atom: &Atom| {
            atom.arguments()[0] == *state
                && (STATES.contains(&&*atom.predicate)
                    || ["theme", "than", "as", "by", "factor"].contains(&&*atom.predicate))
        };
        self.kind(state).is_some()
            && standards.peek().is_some()
            && standards.all(|standard| self.comparison(standard, None).is_some())
            && self.mentions.of_argument(state).all(is_part)
    }

    /// Whether a measure is used only in comparisons that have taken in its bounds.
    fn is_absorbed_measure(&self, measure: &Argument) -> bool {
        let mut uses = self.mentions.of_argument(measure).filter(|atom| Bound::read(atom).is_none()).peekable();
        let takes_it_in = |atom: &Atom| match &*atom.predicate {
            "measure" => self.comparison(atom, None).is_some(),
            _ => self.is_absorbed(&atom.arguments()[0]) && &*atom.predicate != "theme",
        };
        uses.peek().is_some() && uses.all(takes_it_in)
    }

    fn translated(&self, atom: &Atom, scope: &[Variable]) -> Option<Formula> {
        let subject = atom.arguments().first()?;
        if Bound::read(atom).is_some() {
            return self.is_absorbed_measure(subject).then_some(Formula::TRUE);
        }
        let is_absorbed = &*atom.predicate == "measure" || self.is_absorbed(subject);
        match self.comparison(atom, Some(scope)) {
            Some(comparison) if is_absorbed => Some(comparison),
            Some(comparison) => Some(Formula::all([Formula::Atom(atom.clone()), comparison])),
            None if STANDARDS.contains(&&*atom.predicate) || &*atom.predicate == "measure" => None,
            None => is_absorbed.then_some(Formula::TRUE),
        }
    }

    /// What something weighs is how heavy it is.
    fn measured(&self, scale: &Scale) -> Option<Axiom> {
        let (verb, _) = MEASURED_BY.iter().find(|(_, name)| *name == &*scale.name && self.has_arithmetic)?;
        let event = &self.mentions.all().find(|atom| &*atom.predicate == *verb)?.arguments()[0];
        let bound = self.mentions.about(self.mentions.filler(event, "patient")?).find_map(Bound::read)?;
        let [thing, measure] = [X, Y].map(Argument::Variable);
        let same = Term::magnitude(&scale.name, &thing).is(Order::Equal, &quantity(bound.dimension(), &measure));
        let conditions = [atom(verb, &[EVENT]), atom("agent", &[EVENT, X]), atom("patient", &[EVENT, Y])];
        let gloss = format!("what something {verb}s is how {} it is", scale.name);
        Some(Axiom::assumed(Assumption::OneValue, rule(conditions, same)).saying(gloss))
    }
}

/// "As tall as" suggests "no taller", unless the hypothesis asks about those very two.
fn exact_equatives(case: &Case) -> Vec<Axiom> {
    let is_order = |atom: &&Atom| matches!(&*atom.predicate, "exceeds" | "reaches") && atom.arguments().len() == 3;
    let asked: Vec<&Atom> = case.claim.atoms().filter(is_order).collect();
    let converse = |(place, part): (usize, &Formula)| {
        let Formula::Atom(atom) = part else { return None };
        let ("reaches", [one, other, scale]) = (&*atom.predicate, atom.arguments()) else { return None };
        let is_asked = |asked: &&Atom| [one, other].iter().all(|each| asked.arguments().contains(each));
        let axiom = Axiom::assumed(Assumption::ExactEquative, fact("reaches", &[other, one, scale]));
        let applies = part.is_closed() && !asked.is_empty() && !asked.iter().any(is_asked);
        applies.then_some(Axiom { premise: Some(place), ..axiom })
    };
    let parts = case
        .premises
        .iter()
        .enumerate()
        .flat_map(|(place, premise)| asserted(premise).into_iter().map(move |part| (place, part)));
    parts.filter_map(converse).collect()
}
