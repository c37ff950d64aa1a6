//! Checks a derivation's dependencies against a tree, on the links where the two theories agree.

use rustc_hash::FxHashSet;
use starling_grammar::dependencies::Dependency;

use super::Sentence;

const ARGUMENT_RELATIONS: [&str; 5] = ["nsubj", "nsubj:pass", "nsubj:xsubj", "obj", "iobj"];

impl Sentence {
    /// Whether `dependencies` hold each subject and object of the tree's verbs, and attach each of its prepositional
    /// phrases to the right word. None if the tree has no such link.
    pub fn agrees_with(&self, dependencies: &[Dependency]) -> Option<bool> {
        let found: FxHashSet<(usize, usize)> = dependencies.iter().map(|link| (link.head, link.argument)).collect();
        let holds = |alternatives: &Vec<(usize, usize)>| alternatives.iter().any(|link| found.contains(link));
        let links = (0..self.words.len()).flat_map(|word| self.argument_links(word).chain(self.preposition_link(word)));
        links.map(|alternatives| holds(&alternatives)).reduce(|all, this| all && this)
    }

    /// For each verb that has `word` as an argument, the pairs of a head and an argument that would show it.
    fn argument_links(&self, word: usize) -> impl Iterator<Item = Vec<(usize, usize)>> {
        let own = &self.words[word];
        let mut edges: Vec<(usize, &str)> = own.enhanced.iter().map(|(head, relation)| (*head, &**relation)).collect();
        // A basic tree has the relative pronoun where CCG, like the enhanced graph, has its antecedent.
        if edges.is_empty() && !self.is_relative_pronoun(word) {
            edges.extend(own.head.map(|head| (head, &*own.relation)));
        }
        edges.retain(|(head, relation)| self.words[*head].upos == "VERB" && ARGUMENT_RELATIONS.contains(relation));
        // UD heads a name by its first word, and CCG by its last.
        edges.into_iter().map(move |(verb, _)| self.with_dependents(word, &["flat"]).map(|part| (verb, part)).collect())
    }

    /// If `word` is the object of a preposition, the pairs that would attach the phrase rightly. The preposition is
    /// the head of an adjunct's link and the argument of a complement's, and CCG may prefer the governor's auxiliary.
    fn preposition_link(&self, word: usize) -> Option<Vec<(usize, usize)>> {
        let governor = self.words[word].head.filter(|_| self.has_relation(word, &["obl", "nmod"]))?;
        let prepositions = self.dependents(word, &["case"]).filter(|&case| self.words[case].upos == "ADP");
        let mut pairs = Vec::new();
        for preposition in prepositions {
            for site in self.with_dependents(governor, &["aux", "cop", "flat", "nummod"]) {
                pairs.extend([(preposition, site), (site, preposition)]);
            }
        }
        (!pairs.is_empty()).then_some(pairs)
    }

    fn is_relative_pronoun(&self, word: usize) -> bool {
        let word = &self.words[word];
        let is_wh = matches!(&*word.xpos, "WP" | "WDT") || word.features.contains("PronType=Rel");
        is_wh && word.head.is_some_and(|head| self.words[head].relation == "acl:relcl")
    }

    /// Subtypes, as in `obl:agent`, do not matter.
    fn has_relation(&self, word: usize, relations: &[&str]) -> bool {
        self.words[word].relation.split(':').next().is_some_and(|relation| relations.contains(&relation))
    }

    fn dependents(&self, head: usize, relations: &[&str]) -> impl Iterator<Item = usize> {
        (0..self.words.len())
            .filter(move |&word| self.words[word].head == Some(head) && self.has_relation(word, relations))
    }

    fn with_dependents(&self, head: usize, relations: &[&str]) -> impl Iterator<Item = usize> {
        std::iter::once(head).chain(self.dependents(head, relations))
    }
}
