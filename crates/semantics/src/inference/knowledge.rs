//! What one kind of event says about another: the edges of Lewis and Steedman's (2014) entailment graphs.

use std::path::Path;

use starling_logic::{Argument, Atom, Formula, Sort, Variable};

use super::InferenceError;
use super::axioms::{EVENT, OTHER_EVENT, atom, exists, rule, variable};

/// Edges between predicates, as axioms.
///
/// A line reads `SOURCE LABEL TARGET`, and says that for each source event there is a target event:
///
/// ```text
/// conquer  entails  invade
/// visit    before   arrive(agent,in)   # before any visit, an arrival
/// visit    after    leave
/// set+out(agent,for)  goal  reach
/// write    entails  author.n(be,of)
/// ```
#[derive(Clone, Debug, Default)]
pub struct EventKnowledge {
    pub(super) axioms: Vec<Formula>,
    /// Whether any edge orders events, so that tense always matters.
    pub(super) is_temporal: bool,
}

impl EventKnowledge {
    /// Reads a file of edges.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InferenceError> {
        let path = path.as_ref();
        let text = crate::read_text(path).map_err(InferenceError::unreadable(path))?;
        Self::from_text(&text, &path.to_string_lossy())
    }

    /// Reads edges. Errors call the text `name`.
    pub fn from_text(text: &str, name: &str) -> Result<Self, InferenceError> {
        let mut knowledge = Self::default();
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            let line = line.split('#').next().unwrap_or_default().to_lowercase().replace(", ", ",");
            let outcome = match line.split_whitespace().collect::<Vec<_>>()[..] {
                [] | ["version", "1"] => Ok(()),
                ["version", other] => {
                    Err(format!("this is version {other} of the format, and only version 1 is known"))
                }
                [source, label, target] => knowledge.add(source, label, target),
                _ => Err("expected `SOURCE LABEL TARGET`, such as `visit after leave`".to_owned()),
            };
            outcome.map_err(|cause| InferenceError::Edge { name: name.to_owned(), line: index + 1, cause })?;
        }
        Ok(knowledge)
    }

    fn add(&mut self, source: &str, label: &str, target: &str) -> Result<(), String> {
        let (source, target) = (Predicate::read(source)?, Predicate::read(target)?);
        if label == "entails" && source.roles == target.roles && source.is_plain_verb() && target.is_plain_verb() {
            // One event under two descriptions keeps its time and all its modifiers.
            let roles = source.roles.as_deref().unwrap_or_default();
            let conclusion = Formula::all(target.apply(EVENT, &[]).atoms);
            self.axioms.push(rule(source.apply(EVENT, roles).atoms, conclusion));
            return Ok(());
        }
        // A state has no event, and holds now.
        let time =
            if source.class == Class::Verb { Argument::Variable(EVENT) } else { Argument::Constant("now".into()) };
        let (other, is_event) = (Argument::Variable(OTHER_EVENT), target.class == Class::Verb);
        let relate =
            |name: &str, ends: [&Argument; 2]| Formula::Atom(Atom::new(name.into(), ends.map(Argument::clone)));
        let links = match label {
            "before" | "after" if is_event => vec![relate(label, [&other, &time])],
            "before" | "after" => return Err(format!("the target of `{label}` must be a verb")),
            "entails" | "during" if !is_event => Vec::new(),
            "entails" | "during" if source.class != Class::Verb => vec![relate("during", [&time, &other])],
            "entails" | "during" => vec![relate("during", [&other, &time]), relate("during", [&time, &other])],
            "goal" if source.class == Class::Verb => Vec::new(),
            "goal" => return Err("the source of `goal` must be a verb".to_owned()),
            _ => return Err(format!("`{label}` is not one of entails, before, after, during and goal")),
        };
        let most = [&source, &target].iter().filter_map(|side| side.roles.as_ref().map(Vec::len)).min();
        // Where neither side lists its roles, the verbs may be used with an object or without.
        for arity in most.map_or(1..=2, |most| most.min(3)..=most.min(3)) {
            let conditions = source.apply(EVENT, &source.roles(arity)).atoms;
            let Applied { atoms, hidden } = target.apply(OTHER_EVENT, &target.roles(arity)[..arity]);
            let body = Formula::all(atoms.into_iter().chain(links.clone()));
            let mut conclusion = hidden.into_iter().rfold(body, |body, hidden| exists(hidden, [body]));
            if label == "goal" {
                let world = variable(Sort::World, 1);
                let aim = [atom("goal", &[EVENT, world]), Formula::Within(world, Box::new(conclusion))];
                conclusion = Formula::all([atom("try", &[EVENT]), exists(world, aim)]);
            }
            self.axioms.push(rule(conditions, conclusion));
        }
        self.is_temporal |= matches!(label, "before" | "after") && source.class == Class::Verb;
        Ok(())
    }
}

/// The role of what a noun, an adjective or a preposition is said of.
const BEARER: &str = "be";
/// Variables past this number are not arguments.
const FIRST_HIDDEN: u32 = 9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Verb,
    /// A noun, marked `.n`, or an adjective, marked `.a`.
    Nominal,
    /// Marked `.p`. Its roles are `be` and `object`.
    Preposition,
}

/// A word with any particles or modifiers, and the roles through which it takes its arguments, in order.
///
/// A role may go through nouns, as `patient.capital.of` does.
struct Predicate<'t> {
    words: &'t str,
    class: Class,
    roles: Option<Vec<&'t str>>,
}

/// What a predicate says of the arguments `x1`, `x2` and so on.
struct Applied {
    atoms: Vec<Formula>,
    /// Its other variables.
    hidden: Vec<Variable>,
}

impl<'t> Predicate<'t> {
    fn read(text: &'t str) -> Result<Self, String> {
        let (words, roles) = match text.strip_suffix(')').and_then(|open| open.split_once('(')) {
            Some((words, roles)) => (words, Some(roles)),
            None => (text, None),
        };
        let (words, class) = match words.rsplit_once('.') {
            Some((words, "n" | "a")) => (words, Class::Nominal),
            Some((words, "p")) => (words, Class::Preposition),
            _ => (words, Class::Verb),
        };
        let role = |name| match name {
            "arg0" => "agent",
            "arg1" => "patient",
            other => other,
        };
        let roles: Option<Vec<_>> = roles.map(|roles| roles.split(',').map(role).collect());
        let listed = || roles.iter().flatten();
        let mut names = words.split('+').chain(listed().flat_map(|role| role.split(['.', '+'])));
        let bearers = listed().filter(|role| role.split('.').next() == Some(BEARER)).count();
        if names.any(|name| name.is_empty() || name.contains(['(', ')', ',']))
            || listed().any(|role| role.split('.').count() % 2 == 0)
            || listed().count() > FIRST_HIDDEN as usize
            || bearers > usize::from(class != Class::Verb)
            || class != Class::Verb && roles.is_none()
        {
            return Err(format!(
                "`{text}` is not a predicate such as `visit`, `arrive(agent,in)` or `author.n(be,of)`"
            ));
        }
        Ok(Self { words, class, roles })
    }

    fn is_plain_verb(&self) -> bool {
        self.class == Class::Verb && self.roles.iter().flatten().all(|role| !role.contains('.'))
    }

    /// The roles that are listed, or else the first `arity` usual ones.
    fn roles(&self, arity: usize) -> Vec<&'t str> {
        self.roles.clone().unwrap_or_else(|| ["agent", "patient", "recipient"].into_iter().take(arity).collect())
    }

    /// A verb is said of `event`. The two sides of an edge have different events, which keeps their other variables apart.
    fn apply(&self, event: Variable, roles: &[&str]) -> Applied {
        let mut applied = Applied { atoms: Vec::new(), hidden: Vec::new() };
        let fresh = |applied: &mut Applied| {
            let next = FIRST_HIDDEN + 2 * applied.hidden.len() as u32 + event.index;
            applied.hidden.push(variable(Sort::Entity, next));
            variable(Sort::Entity, next)
        };
        // Each role is followed back from its argument to its first step.
        let mut ends = Vec::new();
        for (role, index) in roles.iter().zip(1..) {
            let steps: Vec<&str> = role.split('.').collect();
            let mut end = variable(Sort::Entity, index);
            for step in steps[1..].rchunks(2) {
                let noun = if step[1] == BEARER { end } else { fresh(&mut applied) };
                applied.atoms.extend(describe(step[0], noun).chain(connect(step[1], noun, end)));
                end = noun;
            }
            ends.push((steps[0], end));
        }
        let own = match ends.iter().find(|(role, _)| *role == BEARER) {
            Some(&(_, bearer)) => bearer,
            None if self.class == Class::Verb => {
                applied.hidden.push(event);
                event
            }
            None => fresh(&mut applied),
        };
        let is_preposition = self.class == Class::Preposition;
        let name = |role| if is_preposition && role == "object" { self.words } else { role };
        let words = describe(self.words, own).filter(|_| !is_preposition);
        let direct = ends.into_iter().flat_map(|(role, end)| connect(name(role), own, end));
        applied.atoms.splice(..0, words.chain(direct));
        applied
    }
}

/// Each of some words that `+` joins is true of `of`. A logical form spells a hyphen as `_`.
fn describe(words: &str, of: Variable) -> impl Iterator<Item = Formula> {
    words.split('+').filter(|word| !word.is_empty()).map(move |word| atom(&word.replace('-', "_"), &[of]))
}

/// A role, after any adverb that goes with it, as in `north+of`.
fn connect(role: &str, from: Variable, to: Variable) -> impl Iterator<Item = Formula> {
    let (adverbs, name) = role.rsplit_once('+').unwrap_or(("", role));
    describe(adverbs, from).chain((name != BEARER).then(|| atom(name, &[from, to])))
}
