//! The lexicon's worlds as the PMB has them: a modal is an operator, and a state's tense is a time.

use starling_logic::{Argument, Atom, Condition, Drs, Sort, Variable};

/// The operator that compares the time of a tense's event with `now`, and the event.
pub(super) fn tense(atom: &Atom) -> Option<(&'static str, Variable)> {
    match (&*atom.predicate, atom.arguments()) {
        ("before", [Argument::Variable(event), Argument::Constant(now)]) if &**now == "now" => Some(("TPR", *event)),
        ("after", [Argument::Variable(event), Argument::Constant(now)]) if &**now == "now" => Some(("TSU", *event)),
        ("during", [Argument::Constant(now), Argument::Variable(event)]) if &**now == "now" => Some(("EQU", *event)),
        _ => None,
    }
}

pub(super) fn atoms(drs: &Drs) -> impl Iterator<Item = &Atom> {
    drs.conditions.iter().filter_map(|condition| if let Condition::Atom(atom) = condition { Some(atom) } else { None })
}

/// Whether `world` is only this world at another time. One that is believed or wanted is some relation's object.
pub(super) fn is_a_time(world: Variable, drs: &Drs) -> bool {
    let has_tense = atoms(drs).filter_map(tense).any(|(_, holder)| holder == world);
    let is_about_another = |atom: &Atom| match atom.arguments() {
        [only] => only.variable() == Some(world),
        arguments => tense(atom).is_none() && arguments.iter().skip(1).any(|other| other.variable() == Some(world)),
    };
    world.sort == Sort::World && has_tense && !atoms(drs).any(is_about_another)
}

/// Turns the box's modals into operators. The PMB marks neither a yes-no question nor a command, so their content
/// joins the box.
pub(super) fn with_operators(mut drs: Drs) -> Drs {
    while let Some((world, kind, content)) = drs.referents.iter().find_map(|&world| bare_world(world, &drs)) {
        drs.referents.retain(|referent| *referent != world);
        drs.conditions.retain(|condition| !condition.to_formula().mentions(world));
        match kind {
            Kind::Possible => drs.conditions.push(Condition::Possibly(content)),
            Kind::Unmarked => drs.merge(content),
        }
    }
    for condition in &mut drs.conditions {
        if let Some(content) = necessity(condition) {
            *condition = Condition::Necessarily(content);
        }
    }
    drs
}

enum Kind {
    Possible,
    Unmarked,
}

/// A world of which the box says only what is true in it, and perhaps its kind.
fn bare_world(world: Variable, drs: &Drs) -> Option<(Variable, Kind, Drs)> {
    if world.sort != Sort::World {
        return None;
    }
    let uses: Vec<&Condition> =
        drs.conditions.iter().filter(|condition| condition.to_formula().mentions(world)).collect();
    let (kind, own, content) = match uses[..] {
        [Condition::Within(own, content)] => (Kind::Unmarked, own, content),
        [Condition::Atom(kind), Condition::Within(own, content)]
        | [Condition::Within(own, content), Condition::Atom(kind)] => match (&*kind.predicate, kind.arguments()) {
            ("possible_world", [_]) => (Kind::Possible, own, content),
            ("question" | "command", [_]) => (Kind::Unmarked, own, content),
            _ => return None,
        },
        _ => return None,
    };
    (*own == world && !content.to_formula().mentions(world)).then(|| (world, kind, content.clone()))
}

/// What is true in all the worlds that are as they must or should be.
fn necessity(condition: &Condition) -> Option<Drs> {
    let Condition::Implies(worlds, consequent) = condition else { return None };
    let ([world], [Condition::Atom(kind)]) = (&worlds.referents[..], &worlds.conditions[..]) else { return None };
    let [Condition::Within(own, content)] = &consequent.conditions[..] else { return None };
    let is_modal = matches!(&*kind.predicate, "required_world" | "ideal_world");
    let is_bare = own == world && consequent.referents.is_empty() && !content.to_formula().mentions(*world);
    (is_modal && is_bare).then(|| content.clone())
}
