//! The words that relate things, each with all the roles that the logical form gives it.

use starling_grammar::Token;
use starling_logic::Sort;

use super::graph::{AtomId, Edge, NodeId, Word};
use super::referents::{Description, Sentence};
use super::words::{DIRECTIONS, NON_SUBSECTIVE, UNREALISED};
use crate::{Class, Kind, Modality};

/// What a role leads to.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Node(NodeId),
    /// A name or a number that is part of the noun phrase itself.
    Phrase(usize),
    /// The referent that "where" or "when" introduces.
    Asked(NodeId),
}

#[derive(Clone, Debug)]
pub(super) struct Role {
    pub name: String,
    pub target: Target,
    pub atoms: Vec<AtomId>,
    pub modality: Modality,
}

impl Role {
    /// A role that no atom of the logical form states.
    pub fn implied(name: &str, target: Target) -> Self {
        Role { name: name.to_owned(), target, atoms: Vec::new(), modality: Modality::Actual }
    }
}

/// A verb, a noun, an adjective or a preposition with its arguments.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub words: String,
    pub class: Class,
    pub head: usize,
    /// The event, or what the word is true of.
    pub node: NodeId,
    /// The phrase of a noun.
    pub phrase: Option<usize>,
    pub atoms: Vec<AtomId>,
    pub modality: Modality,
    pub roles: Vec<Role>,
}

/// The lemma of a token, without the characters that the notation of predicates uses.
fn lemma(token: &Token) -> String {
    let lemma = if matches!(&*token.lemma, "" | "_" | "*" | "XX") { &token.word } else { &token.lemma };
    plain(lemma)
}

fn plain(word: &str) -> String {
    let word: String = word.chars().filter(|character| character.is_alphanumeric() || *character == '-').collect();
    if word.is_empty() { "_".to_owned() } else { word.to_lowercase() }
}

impl Sentence<'_> {
    pub fn frames(&self) -> Vec<Frame> {
        let mut frames: Vec<Frame> = Vec::new();
        for node in 0..self.graph.nodes.len() {
            match self.graph.sort(node) {
                Sort::Event => frames.extend(self.event(node)),
                Sort::Entity => {
                    let own = self.descriptions(node).iter().filter(|found| found.node == node);
                    frames
                        .extend(own.filter(|found| self.kind(found.phrase) == Kind::Noun).map(|noun| self.noun(*noun)));
                    frames.extend(self.graph.nodes[node].words.iter().filter_map(|word| self.adjective(node, word)));
                }
                _ => {}
            }
        }
        self.graph.edges.iter().for_each(|edge| self.attach(edge, &mut frames));
        let subject = self.subject();
        for frame in &mut frames {
            match frame.class {
                Class::Verb => self.supply_subject(frame, subject),
                Class::Noun => {
                    self.separate_genitives(frame);
                    self.add_modifiers(frame);
                }
                _ => {}
            }
        }
        frames
    }

    fn frame(&self, words: String, class: Class, node: NodeId, head: usize, word: &Word) -> Frame {
        Frame {
            words,
            class,
            head,
            node,
            phrase: None,
            atoms: vec![word.atom],
            modality: word.modality,
            roles: Vec::new(),
        }
    }

    /// The verb of an event, unless it is only part of a name.
    pub fn verb(&self, event: NodeId) -> Option<(usize, &Word)> {
        let words = &self.graph.nodes[event].words;
        let word = words.first()?;
        // The lexicon has a constant of its own for "try", so that "fail" and "manage" can use it.
        let is_attempt = |token: &Token| matches!(&*token.lemma, "try" | "fail" | "manage");
        let token = word.token.or_else(|| self.tokens.iter().position(is_attempt))?;
        let is_in_name = self.phrase_at(token).is_some_and(|phrase| self.kind(phrase) != Kind::Noun);
        (!is_in_name && self.tokens.get(token)?.pos.starts_with(['V', 'J', 'N', 'R'])).then_some((token, word))
    }

    fn event(&self, node: NodeId) -> Option<Frame> {
        let (head, word) = self.verb(node)?;
        let is_comparison = self.tokens[head].pos.starts_with(['J', 'R'])
            && self.graph.edges.iter().any(|edge| {
                edge.from == node && &*edge.word.symbol == "theme" && self.graph.sort(edge.to) == Sort::Entity
            });
        let mut frame = match is_comparison {
            true => self.frame(plain(&self.tokens[head].word), Class::Adjective, node, head, word),
            false => self.frame(plain(&word.symbol), Class::Verb, node, head, word),
        };
        for word in &self.graph.nodes[node].words {
            if word.token.is_some_and(|token| self.tokens[token].pos == "RP") {
                frame.words = format!("{}+{}", frame.words, plain(&word.symbol));
                frame.atoms.push(word.atom);
            }
        }
        // A date with no preposition, as in "born 3 May 1961", modifies the event as an adverb does.
        let mut phrases = self.graph.nodes[node].words.iter().filter_map(|word| self.phrase_at(word.token?));
        let date = phrases.find(|phrase| self.kind(*phrase) == Kind::Date);
        frame.roles.extend(date.map(|date| Role::implied("on", Target::Phrase(date))));
        let is_auxiliary = |token: &&Token| token.pos.starts_with('R') || matches!(&*token.lemma, "be" | "have");
        let before = self.tokens[..head].iter().rfind(|token| !is_auxiliary(token));
        if before.is_some_and(|token| token.pos == "MD" && matches!(&*token.word, "will" | "wo" | "'ll" | "shall")) {
            frame.modality = frame.modality.max(Modality::Future);
        }
        Some(frame)
    }

    /// A noun is named with the one word before it, which tells "runway length" from "length".
    fn noun(&self, noun: Description) -> Frame {
        let tokens = self.phrases[noun.phrase].tokens.clone();
        let head = tokens.end - 1;
        let mut frame = Frame {
            words: lemma(&self.tokens[head]),
            class: Class::Noun,
            head,
            node: noun.node,
            phrase: Some(noun.phrase),
            atoms: self.atoms(noun.phrase, noun.node).collect(),
            modality: noun.modality,
            roles: Vec::new(),
        };
        let modifiers = &self.tokens[tokens.start..head];
        let weakening = modifiers.iter().find(|token| NON_SUBSECTIVE.has(&token.word));
        if let Some(modifier) = weakening.or(modifiers
            .last()
            .filter(|token| !token.word.starts_with(char::is_numeric) && !matches!(&*token.word, "many" | "much")))
        {
            frame.words = format!("{}+{}", plain(&modifier.word), frame.words);
        }
        // The modifier is part of the predicate, so what it does to the noun is not done to the whole.
        if weakening.is_some() {
            frame.modality = Modality::Actual;
        }
        if modifiers.iter().any(|token| UNREALISED.has(&token.word)) {
            frame.modality = Modality::Hypothetical;
        }
        frame
    }

    fn adjective(&self, node: NodeId, word: &Word) -> Option<Frame> {
        let head = word.token.filter(|token| self.phrase_at(*token).is_none())?;
        let token = &self.tokens[head];
        let is_predicative = token.category.as_ref()?.target().name() != Some("N");
        (token.pos.starts_with('J') && is_predicative || DIRECTIONS.has(&token.word))
            .then(|| self.frame(plain(&token.word), Class::Adjective, node, head, word))
    }

    /// Makes an edge a role of the word that it depends on, or else a frame of its own.
    fn attach(&self, edge: &Edge, frames: &mut Vec<Frame>) {
        let (word, mut from, to) = (&edge.word, edge.from, edge.to);
        let (mut name, mut target) = (plain(&word.symbol), Target::Node(to));
        let mut place = word.token;
        if word.token.is_some_and(|token| self.phrase_at(token).is_some()) || name == "related" {
            return;
        }
        if matches!(&*name, "where" | "when" | "how") {
            if self.graph.nodes[to].words.is_empty() {
                target = Target::Asked(to);
            } else {
                // "Denmark, where Danish is spoken" says that it is spoken in Denmark.
                (name, target, from, place) = ("in".to_owned(), Target::Node(from), to, Some(self.tokens.len()));
            }
        }
        let (Target::Node(filler) | Target::Asked(filler) | Target::Phrase(filler)) = target;
        if self.graph.sort(filler) != Sort::Entity {
            return;
        }
        let mut role = Role { name, target, atoms: vec![word.atom], modality: word.modality };
        // A date belongs to the event, wherever the parser attaches it in "born in Wheeler in 1932".
        if self.is_date(filler) && place.is_some() && self.heads(from).all(|found| self.kind(found.phrase).is_name()) {
            let is_object =
                |edge: &&Edge| edge.to == from && self.verb(edge.from).is_some_and(|(verb, _)| Some(verb) < place);
            from = self.graph.edges.iter().rfind(is_object).map_or(from, |edge| edge.from);
        }
        if self.graph.sort(from) == Sort::Event {
            let Some(frame) = frames.iter_mut().find(|frame| frame.node == from) else { return };
            let before = self.graph.nodes[from]
                .words
                .iter()
                .find(|other| other.token.is_some_and(|token| Some(token + 1) == place));
            if let Some(direction) =
                before.filter(|word| DIRECTIONS.has(&word.symbol) && !frame.atoms.contains(&word.atom))
            {
                role.name = format!("{}+{}", direction.symbol, role.name);
                role.atoms.push(direction.atom);
            }
            if role.name == "theme" && frame.class == Class::Adjective {
                role.name = "be".to_owned();
            }
            return frame.roles.push(role);
        }
        match (self.host(from, word, place, frames), word.token) {
            (Some(host), _) => frames[host].roles.push(role),
            (None, token) => {
                let head = token.or(self.start(from)).unwrap_or_default();
                let mut frame = self.frame(
                    std::mem::replace(&mut role.name, "object".to_owned()),
                    Class::Preposition,
                    from,
                    head,
                    word,
                );
                frame.roles.push(role);
                frames.push(frame);
            }
        }
    }

    /// The noun or adjective, among those of a node, that a preposition at `place` or a possessive depends on.
    fn host(&self, node: NodeId, word: &Word, place: Option<usize>, frames: &[Frame]) -> Option<usize> {
        let aliases = self.graph.aliases(node);
        let own = |at: &usize| {
            frames[*at].class != Class::Preposition && aliases.iter().any(|(alias, _)| *alias == frames[*at].node)
        };
        let hosts = (0..frames.len()).filter(own);
        let Some(place) = place else {
            let is_earlier =
                |at: &usize| frames[*at].node == node && frames[*at].atoms.iter().any(|atom| *atom <= word.atom);
            return hosts.filter(is_earlier).max_by_key(|at| frames[*at].head);
        };
        let Some(nearest) = hosts.clone().filter(|at| frames[*at].head < place).max_by_key(|at| frames[*at].head)
        else {
            let is_fronted = self.heads(node).all(|found| self.phrases[found.phrase].tokens.start > place);
            return hosts.filter(|_| is_fronted).min_by_key(|at| frames[*at].head);
        };
        let between = frames[nearest].head + 1..place;
        let has_name = self.heads(node).any(|found| between.contains(&self.phrases[found.phrase].tokens.start));
        let has_copula = self.tokens[between].iter().any(|token| token.lemma == "be");
        // In "the leader is Ann in Rome" the noun still governs, as it does not in "the airport is in Rome".
        (has_name == has_copula || place == self.tokens.len() && has_name).then_some(nearest)
    }

    /// "Born in Ohio, Ann left" and "Ann (born 1961)" say who was born, though their logical forms do not.
    fn supply_subject(&self, frame: &mut Frame, subject: Option<NodeId>) {
        let name = match &*self.tokens[frame.head].pos {
            "VBN" => "patient",
            "VBG" => "agent",
            _ => return,
        };
        frame.roles.retain(|role| !matches!(role.target, Target::Node(node) if self.is_blank(node)));
        // A date straight after a passive is its time, and not its object.
        let is_time =
            |role: &Role| role.name == "patient" && matches!(role.target, Target::Node(node) if self.is_date(node));
        if name == "patient" && frame.roles.iter().all(|role| role.name != "agent") && frame.roles.iter().any(is_time) {
            for role in &mut frame.roles {
                match &*role.name {
                    "patient" => role.name = "on".to_owned(),
                    "recipient" => role.name = "patient".to_owned(),
                    _ => {}
                }
            }
        }
        let is_aside = |edge: &&Edge| edge.to == frame.node && &*edge.word.symbol == "related";
        let bracketed = self.graph.edges.iter().find(is_aside).map(|edge| edge.from);
        let fronted =
            subject.filter(|subject| frame.head <= 2 && self.start(*subject).is_none_or(|start| start > frame.head));
        let owner = bracketed.filter(|node| self.graph.sort(*node) == Sort::Entity).or(fronted);
        if let Some(owner) = owner.filter(|_| frame.roles.iter().all(|role| role.name != name)) {
            frame.roles.push(Role::implied(name, Target::Node(owner)));
        }
    }

    pub fn is_blank(&self, node: NodeId) -> bool {
        self.graph.nodes[node].words.is_empty() && self.graph.nodes[node].equals.is_empty()
    }

    fn is_date(&self, node: NodeId) -> bool {
        self.heads(node).any(|found| self.kind(found.phrase) == Kind::Date)
    }

    /// "Ann's year of birth" has a noun of two words, and "Google's acquisition of YouTube" two arguments.
    fn separate_genitives(&self, frame: &mut Frame) {
        let is_possessive = |role: &Role| {
            role.name == "of"
                && self.graph.edges.iter().any(|edge| role.atoms.contains(&edge.word.atom) && edge.word.token.is_none())
        };
        let Some(owner) = frame.roles.iter().position(is_possessive) else { return };
        let Some(other) = frame.roles.iter().position(|role| role.name == "of" && !is_possessive(role)) else { return };
        let Target::Node(node) = frame.roles[other].target else { return };
        match self.heads(node).collect::<Vec<_>>()[..] {
            [noun]
                if self.kind(noun.phrase) == Kind::Noun && self.phrases[noun.phrase].tokens.start == frame.head + 2 =>
            {
                frame.words = format!("{}+{}", lemma(self.head(noun.phrase)), lemma(&self.tokens[frame.head]));
                frame.atoms.extend(frame.roles.remove(other).atoms.into_iter().chain(self.atoms(noun.phrase, node)));
            }
            _ => frame.roles[owner].name = "possessor".to_owned(),
        }
    }

    /// A name before a noun is an argument, as in "Microsoft founder", unless the noun has one: "its ISBN number".
    fn add_modifiers(&self, frame: &mut Frame) {
        let Some(noun) = frame.phrase else { return };
        let is_valued = self.heads(frame.node).any(|found| self.kind(found.phrase).is_value());
        let has_argument = is_valued || frame.roles.iter().any(|role| role.name == "of");
        for modifier in self.modifiers(noun) {
            let token = self.head(modifier);
            let is_label = self.phrases[modifier].tokens.len() == 1
                && (token.pos == "JJ" || !token.word.contains(char::is_lowercase));
            let name = match self.kind(modifier) {
                Kind::Number => "count",
                Kind::Date => "date",
                _ if has_argument && is_label && token.pos != "JJ" => {
                    frame.words = format!("{}+{}", plain(&token.word), frame.words);
                    continue;
                }
                _ if token.pos == "JJ" || has_argument => "modifier",
                _ => "of",
            };
            frame.roles.push(Role::implied(name, Target::Phrase(modifier)));
        }
    }
}
