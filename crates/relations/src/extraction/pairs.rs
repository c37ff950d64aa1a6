//! Binarisation: a fact for each two roles of a frame.

use starling_logic::Variable;

use super::frames::{Frame, Role, Target};
use super::graph::{AtomId, NodeId};
use super::referents::{Description, Filler, Sentence};
use super::words::{LOCATIVES, PARTITIVES};
use crate::{Class, Fact, Kind, Mention, Modality, Predicate};

/// A list with more members than this is cut short, so that two lists do not multiply without bound.
const MAX_ARGUMENTS: usize = 24;

/// A fact, with the part of the logical form that states it.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub fact: Fact,
    /// The variables of its arguments, unless one has none of its own.
    pub variables: Option<[Variable; 2]>,
    pub atoms: Vec<AtomId>,
    /// The event that it is a part of.
    pub event: Option<NodeId>,
    /// Whether it is worth reporting. "The author of Macbeth" holds of somebody, but does not say of whom.
    pub is_informative: bool,
}

/// One filler of one role.
#[derive(Clone)]
struct Argument {
    role: String,
    /// The place of the role in its frame.
    source: usize,
    filler: Filler,
    node: Option<NodeId>,
    atoms: Vec<AtomId>,
    is_informative: bool,
}

impl Argument {
    /// Subjects come first, then objects, then the rest.
    fn rank(&self) -> usize {
        let core = ["be", "agent", "patient", "recipient"];
        core.iter().position(|role| self.role.split('.').next() == Some(role)).unwrap_or(core.len())
    }

    fn is_indirect(&self) -> bool {
        self.role.contains('.')
    }
}

impl Sentence<'_> {
    pub fn pairs(&self, frames: &[Frame]) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for frame in frames {
            let mut arguments = self.bearers(frame, frames);
            for (role, source) in frame.roles.iter().zip(1..) {
                arguments.extend(self.arguments(frame, role, source, frames));
            }
            arguments.truncate(MAX_ARGUMENTS);
            arguments.sort_by(|one, other| (one.rank(), &one.role).cmp(&(other.rank(), &other.role)));
            for (at, first) in arguments.iter().enumerate() {
                pairs.extend(arguments[at + 1..].iter().filter_map(|second| self.pair(frame, [first, second])));
            }
        }
        pairs.extend(self.identifications(frames));
        pairs.sort_by_key(|pair| pair.fact.head);
        pairs
    }

    fn pair(&self, frame: &Frame, arguments: [&Argument; 2]) -> Option<Pair> {
        let [first, second] = arguments;
        // Two adjuncts are related only through the event, unless they are its two ends or its two parties.
        let is_loose = first.rank() > 3
            && !matches!(
                [&*first.role, &*second.role],
                ["from", "to"] | ["by" | "of" | "possessor", "of" | "possessor" | "to" | "with"]
            );
        let is_same = first.filler.phrase.is_some() && first.filler.phrase == second.filler.phrase
            || first.filler.mention == second.filler.mention && first.node == second.node;
        if first.source == second.source
            || first.role == second.role
            || is_same
            || is_loose
            || first.is_indirect() && second.is_indirect()
        {
            return None;
        }
        let fact = Fact {
            predicate: Predicate::new(&frame.words, frame.class, [&first.role, &second.role]),
            arguments: arguments.map(|argument| argument.filler.mention.clone()),
            modality: frame.modality.max(first.filler.modality).max(second.filler.modality),
            head: frame.head,
        };
        let variables = first.node.zip(second.node).filter(|(first, second)| first != second);
        Some(Pair {
            fact,
            variables: variables.map(|nodes| <[_; 2]>::from(nodes).map(|node| self.graph.nodes[node].variable)),
            atoms: [&frame.atoms[..], &first.atoms, &second.atoms].concat(),
            event: (self.graph.sort(frame.node) == starling_logic::Sort::Event).then_some(frame.node),
            is_informative: first.is_informative && second.is_informative,
        })
    }

    /// The arguments in the role `be`: what a noun, an adjective or a preposition is said of.
    fn bearers(&self, frame: &Frame, frames: &[Frame]) -> Vec<Argument> {
        if self.graph.sort(frame.node) != starling_logic::Sort::Entity || frame.roles.is_empty() {
            return Vec::new();
        }
        let argument = |filler, is_informative| Argument {
            role: "be".to_owned(),
            source: 0,
            filler,
            node: Some(frame.node),
            atoms: Vec::new(),
            is_informative,
        };
        let Some(phrase) = frame.phrase else {
            let role = Role::implied("be", Target::Node(frame.node));
            let mut bearers = self.arguments(frame, &role, 0, frames);
            // In "the airport is 94 metres above sea level" the measure is only the extent.
            bearers.retain(|bearer| frame.class != Class::Preposition || bearer.filler.mention.kind != Kind::Number);
            return bearers;
        };
        // "One of the groups in Peru is the Quechua" says of the Quechua that they are a group in Peru.
        let is_part = |whole: &&Frame| {
            whole.phrase.is_some_and(|phrase| PARTITIVES.has(&self.head(phrase).word))
                && whole
                    .roles
                    .iter()
                    .any(|role| role.name == "of" && matches!(role.target, Target::Node(node) if node == frame.node))
        };
        if PARTITIVES.has(&self.head(phrase).word) {
            return Vec::new();
        }
        let part = frames.iter().find(is_part);
        let (node, own) = part.map_or((frame.node, Some(phrase)), |part| (part.node, part.phrase));
        let mut fillers = self.identities(node);
        if fillers.is_empty() {
            let others = self.heads(node).filter(|noun| Some(noun.phrase) != own);
            let is_bare = |noun: &Description| {
                frames
                    .iter()
                    .filter(|other| other.phrase == Some(noun.phrase))
                    .flat_map(|other| &other.roles)
                    .all(|role| role.atoms.is_empty())
            };
            for noun in others {
                let named = self.named_by(noun, 0);
                fillers.extend((named.is_empty() && is_bare(&noun)).then(|| self.filler(noun.phrase, noun.modality)));
                fillers.extend(named);
            }
        }
        if fillers.is_empty() {
            return vec![argument(self.filler(phrase, Modality::Actual), false)];
        }
        fillers.into_iter().map(|filler| argument(filler, true)).collect()
    }

    fn arguments(&self, frame: &Frame, role: &Role, source: usize, frames: &[Frame]) -> Vec<Argument> {
        let mut arguments = self.direct(role, source);
        let Target::Node(node) = role.target else { return arguments };
        // To have something says nothing until the something is named, so the noun is the real predicate.
        let is_light =
            role.name == "patient" && frame.words == "have" || role.name == "with" && frame.class != Class::Verb;
        let is_named = arguments.iter().any(|argument| argument.filler.mention.kind != Kind::Noun);
        let mut through = Vec::new();
        for noun in frames.iter().filter(|noun| noun.class == Class::Noun && noun.head != frame.head) {
            if !self.heads(node).any(|found| Some(found.phrase) == noun.phrase && found.node == noun.node) {
                continue;
            }
            let extend = |argument: Argument, last: &str| Argument {
                role: format!("{}.{}.{last}", role.name, noun.words),
                atoms: [&role.atoms[..], &noun.atoms, &argument.atoms].concat(),
                filler: Filler {
                    modality: argument.filler.modality.max(role.modality).max(noun.modality),
                    ..argument.filler
                },
                ..argument
            };
            if is_named && is_light && noun.head > frame.head {
                through.extend(arguments.iter().map(|argument| extend(argument.clone(), "be")));
            } else if !is_named {
                // A name before a noun is in the noun's mention already.
                let is_apart =
                    |inner: &&Role| !inner.atoms.is_empty() || inner.name == "count" || role.name == "as" || is_light;
                for inner in noun.roles.iter().filter(is_apart) {
                    let named = self.direct(inner, source).into_iter();
                    let is_telling = |argument: &Argument| {
                        match argument.filler.mention.kind {
                            Kind::Noun => is_light,
                            // "Has its origin in" does not say whose origin it is.
                            Kind::Pronoun => !is_light,
                            _ => true,
                        }
                    };
                    through.extend(named.filter(is_telling).map(|argument| extend(argument, &inner.name)));
                }
            }
        }
        // "The leader of Denmark left" says little of a leader as such.
        let is_complement = |argument: &Argument| argument.role.ends_with(".of") && argument.node.is_some();
        if through.iter().any(|argument| is_complement(argument) || is_light && !argument.role.ends_with(".in")) {
            arguments.iter_mut().for_each(|argument| argument.is_informative = false);
        }
        if is_light && !through.is_empty() {
            arguments.retain(|argument| argument.is_informative);
        }
        arguments.extend(through);
        arguments
    }

    fn direct(&self, role: &Role, source: usize) -> Vec<Argument> {
        let (mut fillers, node) = match role.target {
            Target::Node(node) => (self.fillers(node, 0), Some(node)),
            Target::Phrase(phrase) => (vec![self.filler(phrase, Modality::Actual)], None),
            Target::Asked(node) => {
                let mention = Mention::new(&*role.name, Kind::Asked);
                (vec![Filler { mention, phrase: None, modality: Modality::Actual }], Some(node))
            }
        };
        if LOCATIVES.has(&role.name) {
            for (phrase, inner) in self.contained.iter().enumerate() {
                let inner = fillers.iter().find(|filler| inner.is_some() && filler.phrase == *inner);
                fillers.extend(inner.map(|inner| self.filler(phrase, inner.modality)));
            }
        }
        let argument = |filler: Filler| Argument {
            role: role.name.clone(),
            source,
            filler: Filler { modality: filler.modality.max(role.modality), ..filler },
            node,
            atoms: role.atoms.clone(),
            is_informative: true,
        };
        fillers.into_iter().map(argument).collect()
    }

    /// The facts that no word states: "Wheeler, Texas", "Ann, a surgeon", and what the copula equates.
    fn identifications(&self, frames: &[Frame]) -> Vec<Pair> {
        let pair = |predicate, [first, second]: [Filler; 2], head| {
            let modality = first.modality.max(second.modality);
            let fact = Fact { predicate, arguments: [first.mention, second.mention], modality, head };
            Pair { fact, variables: None, atoms: Vec::new(), event: None, is_informative: true }
        };
        let is = || Predicate::new("be", Class::Verb, ["agent", "patient"]);
        let mut pairs = Vec::new();
        for phrase in 0..self.phrases.len() {
            let start = self.phrases[phrase].tokens.start;
            let filler = |phrase| self.filler(phrase, Modality::Actual);
            if let Some(inner) = self.contained[phrase] {
                let predicate = Predicate::new("comma", Class::Preposition, ["be", "object"]);
                pairs.push(pair(predicate, [filler(inner), filler(phrase)], start - 1));
            }
            if let Some(name) = self.modified[phrase].filter(|head| self.kind(*head).is_name()) {
                pairs.push(pair(is(), [filler(name), filler(phrase)], start));
            }
        }
        for frame in
            frames.iter().filter(|frame| frame.roles.iter().all(|role| role.name != "of" || role.atoms.is_empty()))
        {
            let Some(noun) = frame.phrase else { continue };
            let named = self.identities(frame.node).into_iter().filter(|filler| !filler.mention.kind.is_value());
            let mention = Mention::new(self.quote(self.phrases[noun].tokens.clone()), Kind::Noun);
            let noun = Filler { mention, phrase: Some(noun), modality: frame.modality };
            pairs.extend(named.map(|name| pair(is(), [name, noun.clone()], frame.head)));
        }
        for node in 0..self.graph.nodes.len() {
            let names: Vec<_> = self.heads(node).collect();
            let [first, second] = names[..] else { continue };
            let between = self.phrases[first.phrase].tokens.end..self.phrases[second.phrase].tokens.start;
            let copula = between.into_iter().find(|at| self.tokens[*at].lemma == "be");
            if let Some(copula) =
                copula.filter(|_| self.kind(first.phrase).is_name() && self.kind(second.phrase).is_rigid())
            {
                pairs.push(pair(is(), [first, second].map(|name| self.filler(name.phrase, name.modality)), copula));
            }
        }
        pairs
    }
}
