//! What a question asks of a corpus.

use starling_grammar::{Parse, Token};
use starling_logic::Sort;

use super::graph::{AtomId, Edge, Graph, Word};
use super::referents::Sentence;
use super::words::QUESTION_WORDS;
use super::{analyse, factual, informative, is_time};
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
        let meaning = factual(parse);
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
            facts.extend(definition(parse, &sentence));
        }
        facts.retain(|fact| !fact.arguments.iter().all(is_asked));
        // A query that has lost the question's names would be answered by far too much.
        let is_named = facts
            .iter()
            .flat_map(|fact| &fact.arguments)
            .any(|one| !is_asked(one) && one.kind != Kind::Noun || one.text.contains(char::is_uppercase));
        let has_names = sentence.phrases.iter().any(|phrase| phrase.kind.is_name());
        (!facts.is_empty() && (is_named || !has_names))
            .then(|| Query { conditions: facts.iter().map(alternatives).collect(), noun })
    }

    /// The question in the order of a statement, if it needs that to be parsed: "What is Texas part of?" becomes
    /// "Texas is part of what?". With no article between them, the name and the noun are taken for a compound.
    pub fn in_situ(text: &str, tokens: &[Token]) -> Option<String> {
        let tokens = &tokens[..tokens.iter().rposition(|token| token.pos != ".")? + 1];
        let (asking, rest) = tokens.split_at(tokens.iter().position(|token| token.lemma == "be")?);
        let [copula, subject @ .., noun, preposition] = rest else { return None };
        let is_noun = |token: &Token| token.pos.starts_with("NN");
        let fits = is_question_word(asking.first()?)
            && subject.last().is_some_and(|token| is_noun(token) || token.pos == "CD")
            && subject.iter().all(|token| !token.pos.starts_with("VB"))
            && is_noun(noun)
            && matches!(&*preposition.word, "of" | "to");
        let words = |tokens: &[Token]| -> String {
            text.chars().take(tokens[tokens.len() - 1].end).skip(tokens[0].start).collect()
        };
        fits.then(|| {
            let predicate = format!("{} {} {}", copula.word, noun.word, preposition.word);
            format!("{} {predicate} {}?", words(subject), words(asking).to_lowercase())
        })
    }
}

fn is_question_word(token: &Token) -> bool {
    QUESTION_WORDS.has(&token.word)
}

/// "What is Bakso?" and "Where is Aarhus?" have no predicate but the copula.
fn definition(parse: &Parse, sentence: &Sentence) -> Option<Fact> {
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

impl Sentence<'_> {
    /// Gives the question word the place in the graph that an answer has in a statement.
    fn mend_question(&mut self) {
        let Some(asking) = self.tokens.iter().position(is_question_word) else { return };
        let is_own = |word: &Word| word.token == Some(asking);
        if let Some(edge) = self.graph.edges.iter().position(|edge| is_own(&edge.word)) {
            // "What year was she born?" has no preposition.
            let Some(noun) = self.heads(self.graph.edges[edge].to).next() else { return };
            if matches!(&*self.graph.edges[edge].word.symbol, "what" | "which") {
                let word = if is_time(&self.head(noun.phrase).word) { "when" } else { "where" };
                self.graph.edges[edge].to = self.add_referent(self.graph.nodes[noun.node].variable, None);
                self.graph.edges[edge].word.symbol = word.into();
            }
            return;
        }
        let Some(node) = self.graph.nodes.iter().position(|node| node.words.iter().any(is_own)) else { return };
        let next = self.tokens.get(asking + 1).map_or("", |token| &token.word);
        let word = self.graph.nodes[node].words.iter().find(|word| is_own(word)).cloned();
        let role = match (word.as_ref().map_or("", |word| &word.symbol), next) {
            ("whose", _) => "of",
            ("how", "many" | "much") => "how",
            _ => return self.fill_gap(word),
        };
        self.graph.nodes[node].words.retain(|word| !is_own(word));
        let to = self.add_referent(self.graph.nodes[node].variable, word.filter(|_| role == "of"));
        let word = Word { symbol: role.into(), token: None, atom: AtomId::MAX, modality: Modality::Actual };
        self.graph.edges.push(Edge { word, from: node, to });
    }

    /// "In which city" leaves its question word apart from the object of its preposition.
    fn fill_gap(&mut self, word: Option<Word>) {
        let graph = &self.graph;
        let is_gap = |edge: &Edge| graph.sort(edge.to) == Sort::Entity && self.is_blank(edge.to);
        let Some(gap) = graph.edges.iter().position(is_gap) else { return };
        let Graph { nodes, edges, .. } = &mut self.graph;
        nodes[edges[gap].to].words.extend(word);
        if &*edges[gap].word.symbol == "by" {
            edges[gap].word.symbol = "agent".into();
        }
    }
}
