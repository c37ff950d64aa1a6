//! Names for the pronouns, short names and definite nouns of a text.
//!
//! A DRS leaves a pronoun alone unless one antecedent agrees with it. A corpus is better served by a good guess: the
//! subject of this sentence or of the last, or else the latest name that fits.

use starling_logic::Symbol;

use super::referents::Sentence;
use super::words::{CLASSES, PLACE_CLASSES};
use crate::{Fact, Kind, Mention};

/// How many names are remembered.
const MEMORY: usize = 24;

/// What a sentence offers to anaphors, and the anaphors that it has.
#[derive(Clone, Debug, Default)]
pub(super) struct Salience {
    subject: Option<Mention>,
    names: Vec<Name>,
    /// The pronouns and definite nouns.
    anaphors: Vec<Anaphor>,
}

#[derive(Clone, Debug)]
struct Anaphor {
    mention: Mention,
    token: usize,
    /// Whether it is a pronoun after a verb, which cannot stand for the subject.
    is_object: bool,
}

#[derive(Clone, Debug)]
struct Name {
    mention: Mention,
    token: usize,
    /// The nouns that are said to be true of it.
    nouns: Vec<Symbol>,
}

impl Salience {
    pub fn of(sentence: &Sentence) -> Salience {
        let subject = sentence.subject().and_then(|node| sentence.fillers(node, 0).into_iter().next());
        let mut salience = Salience { subject: subject.map(|filler| filler.mention), ..Salience::default() };
        for node in 0..sentence.graph.nodes.len() {
            let nouns = sentence.heads(node).filter(|found| sentence.kind(found.phrase) == Kind::Noun);
            for found in sentence.heads(node).filter(|found| found.node == node) {
                let token = sentence.phrases[found.phrase].tokens.start;
                let mention = || sentence.filler(found.phrase, found.modality).mention;
                let article = token.checked_sub(1).map_or(String::new(), |at| sentence.tokens[at].word.to_lowercase());
                if sentence.kind(found.phrase).is_name() {
                    let nouns = nouns.clone().map(|noun| Symbol::lowercase(&sentence.head(noun.phrase).word)).collect();
                    salience.names.push(Name { mention: mention(), token, nouns });
                } else if sentence.kind(found.phrase) == Kind::Noun && matches!(&*article, "the" | "this" | "that") {
                    let is_restricted = sentence.graph.edges.iter().any(|edge| edge.from == node);
                    salience.anaphors.extend((!is_restricted && sentence.heads(node).count() == 1).then(|| Anaphor {
                        mention: mention(),
                        token,
                        is_object: false,
                    }));
                }
            }
        }
        salience.names.sort_by_key(|name| name.token);
        for (at, token) in sentence.tokens.iter().enumerate().filter(|(_, token)| token.pos.starts_with("PRP")) {
            let pronoun = match &*token.word.to_lowercase() {
                "he" | "him" | "his" => "he",
                "she" | "her" => "she",
                "it" | "its" => "it",
                "they" | "them" | "their" => "they",
                _ => continue,
            };
            let is_governed = at > 0 && sentence.tokens[at - 1].pos.starts_with(['V', 'T']);
            let is_subject = sentence.tokens.get(at + 1).is_some_and(|next| next.pos.starts_with(['V', 'M']));
            let is_object = token.pos == "PRP" && is_governed && !is_subject;
            salience.anaphors.push(Anaphor { mention: Mention::new(pronoun, Kind::Pronoun), token: at, is_object });
        }
        salience
    }
}

/// The names that a text has used so far. Start each text with a new one.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// The most salient first.
    names: Vec<Name>,
}

impl Context {
    pub(super) fn resolve_facts(&mut self, salience: Salience, facts: &mut [Fact]) {
        let Salience { subject, mut names, anaphors } = salience;
        let mut replacements: Vec<(Mention, Mention)> = Vec::new();
        for name in &mut names {
            if let Some(full) = self.names.iter().find(|full| is_short_for(&name.mention, &full.mention)) {
                replacements.push((std::mem::replace(&mut name.mention, full.mention.clone()), full.mention.clone()));
            }
        }
        let replaced = |mention: &Mention, replacements: &[(Mention, Mention)]| {
            replacements.iter().find(|(old, _)| old == mention).map_or(mention, |(_, new)| new).clone()
        };
        let topic = subject.as_ref().map(|subject| replaced(subject, &replacements));
        let is_new = |subject: &&Mention| anaphors.iter().all(|anaphor| anaphor.mention != **subject);
        let common_subject = subject.as_ref().filter(|subject| subject.kind == Kind::Noun).filter(is_new);
        for Anaphor { mention: anaphor, token, is_object } in &anaphors {
            // "Jazz has its origins in the blues" is about jazz, whoever was named before.
            let is_neuter = anaphor.kind == Kind::Pronoun && matches!(&*anaphor.key, "it" | "they") && !is_object;
            if let Some(noun) = common_subject.filter(|_| is_neuter) {
                replacements.push((anaphor.clone(), noun.clone()));
                continue;
            }
            let earlier = names.iter().filter(|name| name.token < *token && subject.as_ref() != Some(anaphor));
            let (first, rest): (Vec<_>, Vec<_>) = earlier.partition(|name| Some(&name.mention) == topic.as_ref());
            let candidates: Vec<&Name> = match is_object {
                true => {
                    rest.into_iter().chain(&self.names).filter(|name| Some(&name.mention) != topic.as_ref()).collect()
                }
                false => first.into_iter().chain(self.names.first()).chain(rest).chain(&self.names).collect(),
            };
            let found = antecedent(anaphor, &candidates, subject.as_ref() == Some(anaphor));
            // "The city" says no more than "it" does of which one is meant.
            let unknown = CLASSES.has(&anaphor.key).then(|| Mention { kind: Kind::Pronoun, ..anaphor.clone() });
            replacements.extend(found.map(|name| name.mention.clone()).or(unknown).map(|new| (anaphor.clone(), new)));
        }
        for fact in facts {
            let arguments = fact.arguments.each_ref().map(|argument| replaced(argument, &replacements));
            if arguments[0].key != arguments[1].key {
                fact.arguments = arguments;
            }
        }
        names.append(&mut self.names);
        let topic = subject.map(|subject| replaced(&subject, &replacements));
        names.sort_by_key(|name| Some(&name.mention) != topic.as_ref());
        names.truncate(MEMORY);
        self.names = names;
    }
}

/// Whether a name is the surname in another.
fn is_short_for(short: &Mention, full: &Mention) -> bool {
    let rest = full.key.strip_suffix(&*short.key);
    full.kind == Kind::Person && short.kind != Kind::Place && rest.is_some_and(|rest| rest.ends_with(' '))
}

fn antecedent<'a>(anaphor: &Mention, candidates: &[&'a Name], is_subject: bool) -> Option<&'a Name> {
    let first = |fits: &dyn Fn(&Name) -> bool| candidates.iter().copied().find(|name| fits(name));
    let is = |kind| move |name: &Name| name.mention.kind == kind;
    // The tagger often mistakes the kind of a rare name, so salience has the last word.
    let topic = candidates.first().copied();
    match (anaphor.kind, &*anaphor.key) {
        (Kind::Pronoun, "he" | "she") => first(&is(Kind::Person)).or(topic.filter(|name| !is(Kind::Place)(name))),
        (Kind::Pronoun, "it") => first(&|name| !is(Kind::Person)(name)).filter(|_| !is_subject).or(topic),
        (Kind::Pronoun, _) => topic.filter(|name| is(Kind::Organisation)(name) || name.mention.key.ends_with('s')),
        (_, noun) => {
            let is_described = |name: &Name| {
                name.nouns.iter().any(|own| **own == *noun) || name.mention.key.split(' ').any(|word| word == noun)
            };
            let mut places = candidates.iter().copied().filter(|name| is(Kind::Place)(name));
            let only_place = places.next().filter(|one| places.all(|other| other.mention == one.mention));
            let by_class = match noun {
                "country" | "city" => only_place,
                _ => topic.filter(|_| is_subject && CLASSES.has(noun) && !PLACE_CLASSES.has(noun)),
            };
            first(&is_described).or(by_class)
        }
    }
}
