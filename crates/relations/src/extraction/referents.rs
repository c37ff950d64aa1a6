//! Which phrases describe each referent, and which of them says best what it is.

use std::ops::Range;

use starling_grammar::Token;
use starling_logic::{Sort, Variable};

use super::graph::{AtomId, Edge, Graph, Node, NodeId, Word};
use super::phrases::{Phrase, phrases};
use super::words::{CLASSES, PARTITIVES, PLACE_CLASSES, QUESTION_WORDS};
use crate::{Kind, Mention, Modality};

/// How many class nouns and partitives are looked through, as in "one of the cities of Denmark".
const MAX_DEPTH: usize = 2;

/// The lexicon's constants for pronouns, each with the pronoun that it is reported as.
const PRONOUNS: [(&str, &str); 9] = [
    ("male", "he"),
    ("female", "she"),
    ("neuter", "it"),
    ("plural", "they"),
    ("speaker", "I"),
    ("speakers", "we"),
    ("addressee", "you"),
    ("person", "someone"),
    ("thing", "something"),
];

/// A phrase that describes a referent, directly or by an identity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Description {
    /// Its place among the phrases.
    pub phrase: usize,
    /// The referent that it describes directly.
    pub node: NodeId,
    pub modality: Modality,
}

/// Something that may be an argument of a fact.
#[derive(Clone, Debug)]
pub(super) struct Filler {
    pub mention: Mention,
    pub phrase: Option<usize>,
    pub modality: Modality,
}

/// A sentence's words beside its logical form.
pub(super) struct Sentence<'a> {
    text: &'a str,
    /// The byte offset of each character, and of the end. It is empty if the two are the same.
    offsets: Vec<usize>,
    pub tokens: &'a [Token],
    pub phrases: Vec<Phrase>,
    pub graph: Graph,
    /// For each node, the phrases that describe it or anything that it is said to be, in the order of the words.
    descriptions: Vec<Vec<Description>>,
    /// How many brackets are open at each phrase.
    depths: Vec<usize>,
    /// The phrase of each token.
    phrase_at: Vec<Option<usize>>,
    /// For each phrase, the noun that it modifies, as "Microsoft" does "founder".
    pub modified: Vec<Option<usize>>,
    /// For each phrase, the place before it that it narrows down, as "Texas" does in "Wheeler, Texas".
    pub contained: Vec<Option<usize>>,
}

impl<'a> Sentence<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token], graph: Graph) -> Self {
        let phrases = phrases(tokens);
        let mut phrase_at = vec![None; tokens.len()];
        phrases.iter().enumerate().for_each(|(id, phrase)| phrase_at[phrase.tokens.clone()].fill(Some(id)));
        let describe = |node: NodeId| {
            let mut found = Vec::new();
            for (node, identity) in
                graph.aliases(node).into_iter().filter(|(node, _)| graph.sort(*node) == Sort::Entity)
            {
                for word in &graph.nodes[node].words {
                    let phrase = word.token.and_then(|token| *phrase_at.get(token)?);
                    found.extend(phrase.map(|phrase| Description {
                        phrase,
                        node,
                        modality: identity.max(word.modality),
                    }));
                }
            }
            found.sort_by_key(|found| (found.phrase, found.modality));
            found.dedup_by_key(|found| found.phrase);
            found
        };
        let descriptions = (0..graph.nodes.len()).map(describe).collect();
        let offsets = text.char_indices().map(|(at, _)| at).chain([text.len()]).filter(|_| !text.is_ascii()).collect();
        let (modified, contained) = (vec![None; phrases.len()], vec![None; phrases.len()]);
        let open = |phrase: &Phrase| {
            let count = |bracket| tokens[..phrase.tokens.start].iter().filter(|token| token.word == bracket).count();
            count("(").saturating_sub(count(")"))
        };
        let depths = phrases.iter().map(open).collect();
        let mut sentence =
            Sentence { text, offsets, tokens, phrases, graph, descriptions, depths, phrase_at, modified, contained };
        sentence.find_neighbours();
        sentence
    }

    fn find_neighbours(&mut self) {
        for pair in self.descriptions.iter().flat_map(|descriptions| descriptions.windows(2).rev()) {
            let (left, right) = (&self.phrases[pair[0].phrase], &self.phrases[pair[1].phrase]);
            let between = &self.tokens[left.tokens.end..right.tokens.start];
            let is_prenominal = |token: &Token| {
                token
                    .category
                    .as_ref()
                    .is_some_and(|category| category.is_modifier() && category.target().name() == Some("N"))
            };
            let is_compound = pair[0].node == pair[1].node && between.iter().all(is_prenominal);
            if left.kind != Kind::Noun && is_compound {
                let noun = (right.kind == Kind::Noun).then_some(pair[1].phrase);
                let is_adjective = self.tokens[left.tokens.end - 1].pos == "JJ" && right.kind.is_name();
                let head = noun.or(self.modified[pair[1].phrase]).or(is_adjective.then_some(pair[1].phrase));
                self.modified[pair[0].phrase] = head;
            }
            let is_place =
                left.kind.is_name() && right.kind == Kind::Place || left.kind == Kind::Place && right.kind.is_name();
            if is_place && matches!(between, [comma] if comma.word == ",") && self.modified[pair[1].phrase].is_none() {
                self.contained[pair[1].phrase] = Some(pair[0].phrase);
            }
        }
    }

    /// Adds a referent that no phrase describes.
    pub fn add_referent(&mut self, variable: Variable, word: Option<Word>) -> NodeId {
        self.graph.nodes.push(Node { variable, words: word.into_iter().collect(), equals: Vec::new() });
        self.descriptions.push(Vec::new());
        self.graph.nodes.len() - 1
    }

    pub fn phrase_at(&self, token: usize) -> Option<usize> {
        *self.phrase_at.get(token)?
    }

    pub fn descriptions(&self, node: NodeId) -> &[Description] {
        &self.descriptions[node]
    }

    pub fn kind(&self, phrase: usize) -> Kind {
        self.phrases[phrase].kind
    }

    /// The last token of a phrase.
    pub fn head(&self, phrase: usize) -> &Token {
        &self.tokens[self.phrases[phrase].tokens.end - 1]
    }

    /// The atoms in which the words of a phrase describe a node.
    pub fn atoms(&self, phrase: usize, node: NodeId) -> impl Iterator<Item = AtomId> {
        let words = self.graph.nodes[node].words.iter();
        words
            .filter(move |word| word.token.and_then(|token| self.phrase_at(token)) == Some(phrase))
            .map(|word| word.atom)
    }

    /// The tokens as they are written, or else with spaces between them if the text does not hold them.
    pub fn quote(&self, tokens: Range<usize>) -> String {
        let tokens = &self.tokens[tokens];
        let byte = |character: usize| {
            if self.offsets.is_empty() { Some(character) } else { self.offsets.get(character).copied() }
        };
        let written =
            || self.text.get(byte(tokens.first()?.start)?..byte(tokens.last()?.end)?).filter(|text| !text.is_empty());
        written().map_or_else(|| tokens.iter().map(|token| &*token.word).collect::<Vec<_>>().join(" "), str::to_owned)
    }

    pub fn filler(&self, phrase: usize, modality: Modality) -> Filler {
        let mut tokens = self.phrases[phrase].tokens.clone();
        if self.kind(phrase) == Kind::Noun {
            let modifier = self.modifiers(phrase).find(|modifier| self.kind(*modifier).is_name());
            tokens.start = modifier.map_or(tokens.start, |modifier| self.phrases[modifier].tokens.start);
        }
        Filler { mention: Mention::new(self.quote(tokens), self.kind(phrase)), phrase: Some(phrase), modality }
    }

    /// The names and numbers that stand before a noun.
    pub fn modifiers(&self, noun: usize) -> impl Iterator<Item = usize> {
        (0..noun).filter(move |phrase| self.modified[*phrase] == Some(noun))
    }

    /// The descriptions that neither modify another phrase nor only say where it is.
    pub fn heads(&self, node: NodeId) -> impl DoubleEndedIterator<Item = Description> + Clone {
        let is_head =
            |found: &Description| self.modified[found.phrase].is_none() && self.contained[found.phrase].is_none();
        self.descriptions[node].iter().copied().filter(is_head)
    }

    /// The question word, the names or values, or the pronoun that say which thing a node is.
    pub fn identities(&self, node: NodeId) -> Vec<Filler> {
        let aliases = self.graph.aliases(node);
        let words = || {
            aliases
                .iter()
                .flat_map(|&(node, modality)| self.graph.nodes[node].words.iter().map(move |word| (word, modality)))
        };
        let is_asked = |token: usize| self.phrase_at(token).is_none_or(|phrase| self.kind(phrase) == Kind::Noun);
        if let Some((word, modality)) =
            words().find(|(word, _)| QUESTION_WORDS.has(&word.symbol) && word.token.is_some_and(is_asked))
        {
            return vec![Filler { mention: Mention::new(&*word.symbol, Kind::Asked), phrase: None, modality }];
        }
        // What is in brackets after a name is a gloss, a date or a pronunciation.
        let depth = |found: &Description| self.depths[found.phrase];
        let outermost = self.heads(node).map(|found| depth(&found)).min();
        let rigid =
            self.heads(node).filter(|found| self.kind(found.phrase).is_rigid() && Some(depth(found)) == outermost);
        let mut fillers: Vec<_> = rigid.map(|found| self.filler(found.phrase, found.modality)).collect();
        if fillers.is_empty() {
            fillers.extend(words().filter(|(word, _)| word.token.is_none()).find_map(|(word, modality)| {
                let (_, pronoun) = PRONOUNS.iter().find(|(constant, _)| **constant == *word.symbol)?;
                Some(Filler { mention: Mention::new(*pronoun, Kind::Pronoun), phrase: None, modality })
            }));
        }
        fillers
    }

    /// What a noun stands for if it only says what kind of thing is named beside it.
    pub fn named_by(&self, noun: Description, depth: usize) -> Vec<Filler> {
        let head = self.head(noun.phrase);
        let is_partitive = PARTITIVES.has(&head.word);
        if depth < MAX_DEPTH && (is_partitive || PLACE_CLASSES.has(&head.word)) {
            let next = self.phrases[noun.phrase].tokens.end;
            let is_of =
                |edge: &&Edge| edge.from == noun.node && edge.word.token == Some(next) && &*edge.word.symbol == "of";
            let members = self.graph.edges.iter().filter(is_of).flat_map(|edge| self.fillers(edge.to, depth + 1));
            let members: Vec<_> = members.filter(|member| is_partitive || member.mention.kind.is_rigid()).collect();
            if !members.is_empty() {
                return members;
            }
        }
        let called = self.called(noun);
        if !called.is_empty() {
            return called;
        }
        let is_member = |modifier: &usize| {
            let is_adjective = self.head(*modifier).pos == "JJ" && head.word != "language";
            self.kind(*modifier) != Kind::Number && !is_adjective && CLASSES.has(&head.word)
        };
        self.modifiers(noun.phrase)
            .filter(is_member)
            .last()
            .map(|name| self.filler(name, noun.modality))
            .into_iter()
            .collect()
    }

    /// The name in "the asteroid known as Lydia" or "a dish called Bakso".
    fn called(&self, noun: Description) -> Vec<Filler> {
        let next = self.phrases[noun.phrase].tokens.end;
        let word = |at: usize| self.tokens.get(at).map_or("", |token| &token.word);
        let start = match (word(next), word(next + 1)) {
            ("known", "as") => next + 2,
            ("called" | "named" | "titled" | "entitled", _) => next + 1,
            _ => return Vec::new(),
        };
        let name =
            self.phrase_at(start).or_else(|| self.phrase_at(start + 1).filter(|_| matches!(word(start), "the" | "\"")));
        name.filter(|name| self.kind(*name).is_name())
            .map(|name| self.filler(name, noun.modality))
            .into_iter()
            .collect()
    }

    /// The best mentions of a node: its identities, or else its first noun.
    pub fn fillers(&self, node: NodeId, depth: usize) -> Vec<Filler> {
        let identities = self.identities(node);
        if !identities.is_empty() {
            return identities;
        }
        let mut named = self.heads(node).map(|noun| self.named_by(noun, depth));
        let own = self.heads(node).find(|noun| noun.node == node).or_else(|| self.heads(node).next());
        let noun = || own.map(|noun| self.filler(noun.phrase, noun.modality)).into_iter().collect();
        named.find(|named| !named.is_empty()).unwrap_or_else(noun)
    }

    /// The referent of the main clause's subject: the first before the main verb that nothing else governs.
    pub fn subject(&self) -> Option<NodeId> {
        let is_finite = |token: &Token| matches!(&*token.pos, "VBD" | "VBZ" | "VBP" | "MD");
        let verb = self.tokens.iter().position(is_finite)?;
        let is_governed = |node: NodeId| {
            let is_early = |edge: &Edge| {
                self.graph.nodes[edge.from]
                    .words
                    .iter()
                    .any(|word| word.token.is_some_and(|token| token < verb && self.tokens[token].pos == "VBG"))
            };
            let governs = |edge: &Edge| match &*edge.word.symbol {
                "agent" => self
                    .start(node)
                    .is_some_and(|start| self.tokens[..start].iter().rev().take(2).any(|token| token.word == "by")),
                "patient" => is_early(edge),
                _ => edge.word.token.is_some_and(|token| token < verb && self.phrase_at(token).is_none()),
            };
            let aliases = self.graph.aliases(node);
            self.graph.edges.iter().any(|edge| aliases.iter().any(|(alias, _)| edge.to == *alias) && governs(edge))
        };
        let is_early = |node: &NodeId| match self.start(*node) {
            Some(start) => start < verb,
            None => {
                !self.identities(*node).is_empty()
                    && self.tokens[..verb].iter().any(|token| token.pos.starts_with("PRP"))
            }
        };
        let candidates =
            (0..self.graph.nodes.len()).filter(|node| self.graph.sort(*node) == Sort::Entity).filter(is_early);
        candidates.filter(|node| !is_governed(*node)).min_by_key(|node| self.start(*node))
    }

    /// The first token of the first phrase that describes a node directly.
    pub fn start(&self, node: NodeId) -> Option<usize> {
        let first = self.descriptions[node].iter().find(|found| found.node == node)?;
        Some(self.phrases[first.phrase].tokens.start)
    }
}
