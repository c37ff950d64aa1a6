//! What a question asks of a corpus.

use starling_grammar::{Parse, Token};
use starling_semantics::{Lexicon, Options};

use super::{analyse, anchored, informative};
use crate::{Class, Fact, Kind, Mention, Modality, Predicate};

/// The prepositions that "where" and "when" can stand for.
const PLACES: &[&str] = &["in", "at", "on"];
const TIMES: &[&str] = &["in", "on"];

/// The facts that an answer to a question must make true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// All of these must hold, each by one of its alternatives. What is asked for is of [`Kind::Asked`], with the
    /// question word as its key; a yes-no question has no such argument.
    pub conditions: Vec<Vec<Fact>>,
    /// The noun after "which" or "what".
    pub noun: Option<Mention>,
}

impl Query {
    /// The query of a parsed question, unless it relates nothing to anything named.
    pub fn of(text: &str, parse: &Parse) -> Option<Query> {
        let meaning = anchored(&Lexicon::builtin(), parse, Options::default());
        let mut sentence = analyse(text, parse, &meaning);
        sentence.mend_question();
        let facts = informative(sentence.pairs(&sentence.frames()));
        let is_asked = |mention: &Mention| mention.kind == Kind::Asked;
        let asks = |fact: &Fact| fact.arguments.iter().any(is_asked);
        let is_open = parse.tokens.iter().take(3).any(is_question_word) || facts.iter().any(asks);

        let is_identity = |fact: &Fact| &*fact.predicate.words == "be";
        let noun = facts.iter().find(|fact| is_identity(fact) && asks(fact)).map(|fact| fact.arguments[1].clone());
        let mut facts: Vec<Fact> = facts
            .into_iter()
            .filter(|fact| asks(fact) == is_open && fact.arguments.iter().all(|one| one.kind != Kind::Pronoun))
            .collect();
        // Where there is a choice, the facts about names are the ones that a corpus can be searched for.
        for is_better in
            [&|fact: &Fact| !is_identity(fact), &|fact: &Fact| fact.arguments.iter().all(|one| one.kind != Kind::Noun)]
                as [&dyn Fn(&Fact) -> bool; 2]
        {
            if facts.iter().any(is_better) {
                facts.retain(is_better);
            }
        }
        if facts.is_empty() {
            facts.extend(definition(text, parse, &sentence));
        }
        facts.retain(|fact| !fact.arguments.iter().all(is_asked));
        (!facts.is_empty()).then(|| Query { conditions: facts.iter().map(alternatives).collect(), noun })
    }
}

pub(super) fn is_question_word(token: &Token) -> bool {
    super::words::QUESTION_WORDS.has(&token.word)
}

/// "What is Bakso?" and "Where is Aarhus?" have no predicate but the copula.
fn definition(_: &str, parse: &Parse, sentence: &super::Sentence) -> Option<Fact> {
    let [asking, copula, ..] = &parse.tokens[..] else { return None };
    let [name] = &sentence.phrases[..] else { return None };
    let predicate = match &*asking.word.to_lowercase() {
        "where" => Predicate::new("in", Class::Preposition, ["be", "object"]),
        "what" | "who" => Predicate::new("be", Class::Verb, ["agent", "patient"]),
        _ => return None,
    };
    let arguments =
        [sentence.filler(0, Modality::Actual).mention, Mention::new(asking.word.to_lowercase(), Kind::Asked)];
    let is_all = parse.tokens[name.tokens.end..].iter().all(|token| token.pos == ".");
    (copula.lemma == "be" && is_all).then(|| Fact::new(predicate, arguments))
}

/// The fact with each preposition that its question word may stand for.
fn alternatives(fact: &Fact) -> Vec<Fact> {
    let Some(asked) = fact.arguments.iter().position(|argument| argument.kind == Kind::Asked) else {
        return vec![fact.clone()];
    };
    let word = &*fact.arguments[asked].key;
    let prepositions = match word {
        "where" => PLACES,
        "when" => TIMES,
        "how" => &["measure", "count"],
        _ => return vec![fact.clone()],
    };
    let with = |preposition: &&str| {
        let mut fact = fact.clone();
        let Predicate { words, roles, .. } = &mut fact.predicate;
        for part in [words, &mut roles[asked]] {
            if let Some(path) = part.strip_suffix(word) {
                *part = format!("{path}{preposition}").as_str().into();
            }
        }
        fact
    };
    let mut facts: Vec<Fact> = prepositions.iter().map(with).collect();
    facts.dedup();
    facts
}

impl super::Sentence<'_> {
    /// The logical form of a question may leave its question word apart from the gap that it fills, as in "in which
    /// city" and "how many students". This makes them one referent.
    fn mend_question(&mut self) {
        let Some(asking) = self.tokens.iter().position(is_question_word) else { return };
        let graph = &self.graph;
        let is_gap = |node: &usize| {
            let is_used =
                graph.edges.iter().any(|edge| edge.to == *node && !super::words::QUESTION_WORDS.has(&edge.word.symbol));
            graph.nodes[*node].words.is_empty()
                && graph.nodes[*node].equals.is_empty()
                && graph.sort(*node) == starling_logic::Sort::Entity
                && is_used
        };
        let Some(gap) = (0..graph.nodes.len()).find(is_gap) else { return };
        let words = graph.nodes.iter().flat_map(|node| &node.words);
        let Some(word) = words.clone().find(|word| word.token == Some(asking)).cloned() else { return };
        self.graph.nodes[gap].words.push(word);
    }
}
