//! What one kind of event says about another: the edges of Lewis and Steedman's (2014) entailment graphs.

use std::path::Path;

use starling_logic::{Formula, Sort, Variable};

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
        let text = std::fs::read_to_string(path).map_err(InferenceError::unreadable(path))?;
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
        if label == "entails" && source.roles == target.roles {
            // One event under two descriptions keeps its time and all its modifiers.
            let roles = source.roles.as_deref().unwrap_or_default();
            self.axioms.push(rule(source.event(EVENT, roles), Formula::all(target.event(EVENT, &[]))));
            return Ok(());
        }
        let most = [&source, &target].iter().filter_map(|side| side.roles.as_ref().map(Vec::len)).min();
        // Where neither side lists its roles, the verbs may be used with an object or without.
        for arity in most.map_or(1..=2, |most| most.min(3)..=most.min(3)) {
            let conditions = source.event(EVENT, &source.roles(arity));
            let other = |link: Vec<Formula>| {
                exists(OTHER_EVENT, target.event(OTHER_EVENT, &target.roles(arity)[..arity]).chain(link))
            };
            let conclusion = match label {
                "before" | "after" => other(vec![atom(label, &[OTHER_EVENT, EVENT])]),
                "entails" | "during" => {
                    other(vec![atom("during", &[OTHER_EVENT, EVENT]), atom("during", &[EVENT, OTHER_EVENT])])
                }
                "goal" => {
                    let world = variable(Sort::World, 1);
                    let aim = Formula::Within(world, Box::new(other(Vec::new())));
                    Formula::all([atom("try", &[EVENT]), exists(world, [atom("goal", &[EVENT, world]), aim])])
                }
                _ => return Err(format!("`{label}` is not one of entails, before, after, during and goal")),
            };
            self.axioms.push(rule(conditions, conclusion));
        }
        self.is_temporal |= matches!(label, "before" | "after");
        Ok(())
    }
}

/// A verb with any particles, and the roles through which it takes its arguments, in order.
struct Predicate<'t> {
    words: Vec<&'t str>,
    roles: Option<Vec<&'t str>>,
}

impl<'t> Predicate<'t> {
    fn read(text: &'t str) -> Result<Self, String> {
        let (words, roles) = match text.strip_suffix(')').and_then(|open| open.split_once('(')) {
            Some((words, roles)) => (words, Some(roles)),
            None => (text, None),
        };
        let role = |name| match name {
            "arg0" => "agent",
            "arg1" => "patient",
            other => other,
        };
        let predicate =
            Self { words: words.split('+').collect(), roles: roles.map(|roles| roles.split(',').map(role).collect()) };
        let mut names = predicate.words.iter().chain(predicate.roles.iter().flatten());
        if names.any(|name| name.is_empty() || name.contains(['(', ')', ','])) {
            return Err(format!("`{text}` is not a predicate such as `visit` or `arrive(agent,in)`"));
        }
        Ok(predicate)
    }

    /// The roles that are listed, or else the first `arity` usual ones.
    fn roles(&self, arity: usize) -> Vec<&'t str> {
        self.roles.clone().unwrap_or_else(|| ["agent", "patient", "recipient"].into_iter().take(arity).collect())
    }

    fn event(&self, event: Variable, roles: &[&str]) -> impl Iterator<Item = Formula> + use<> {
        let roles = roles.iter().zip(1..).map(|(role, index)| atom(role, &[event, variable(Sort::Entity, index)]));
        self.words.iter().map(|word| atom(word, &[event])).chain(roles).collect::<Vec<_>>().into_iter()
    }
}
