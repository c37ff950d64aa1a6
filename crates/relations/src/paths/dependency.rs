//! Predicates as paths between two entities in a Universal Dependencies tree.

use std::ops::Range;

use super::language::Vocabulary;

/// The most edges in a path, as in the paper.
const MAX_EDGES: usize = 5;
/// The most heads that a word gets from coordination, apposition and relative clauses together.
const MAX_HEADS: usize = 6;

const SUBJECT: &str = "subj";
const OBJECT: &str = "obj";

/// A word of a dependency tree: the columns of CoNLL-U that paths are made from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TreeWord {
    /// Its place in the sentence's text, in Unicode characters; empty for a part of a contraction.
    pub chars: Range<usize>,
    /// Its dictionary form.
    pub lemma: String,
    /// Its universal part of speech.
    pub upos: String,
    /// Its morphological features, as in `Mood=Ind|Tense=Past`.
    pub features: String,
    /// The index of its head, from 0; `None` for the root.
    pub head: Option<usize>,
    /// Its relation to that head.
    pub relation: String,
}

impl TreeWord {
    /// Its relation without any subtype.
    pub(super) fn base(&self) -> &str {
        self.relation.split(':').next().unwrap_or_default()
    }

    fn has(&self, feature: &str) -> bool {
        self.features.split('|').any(|own| own == feature)
    }

    fn is_nominal(&self) -> bool {
        matches!(self.upos.as_str(), "NOUN" | "PROPN")
    }
}

/// A step up from a word to one of its heads.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Edge {
    label: String,
    head: usize,
}

/// A tree in which a word hangs from every predicate that it is an argument of.
///
/// As in the English logical forms, passives, coordinations, appositions and relative clauses then give the same
/// predicates as plain clauses do.
pub(super) struct Graph<'t> {
    vocabulary: &'t Vocabulary,
    words: &'t [TreeWord],
    children: Vec<Vec<usize>>,
    heads: Vec<Vec<Edge>>,
}

impl<'t> Graph<'t> {
    pub fn new(vocabulary: &'t Vocabulary, words: &'t [TreeWord]) -> Self {
        let mut children = vec![Vec::new(); words.len()];
        let attached = || words.iter().enumerate().filter_map(|(index, word)| Some((index, word.head?)));
        let attached = || attached().filter(|&(_, head)| head < words.len());
        attached().for_each(|(word, head)| children[head].push(word));
        let mut graph = Graph { vocabulary, words, children, heads: vec![Vec::new(); words.len()] };
        attached().for_each(|(word, head)| graph.attach(word, head));
        // A first conjunct comes before the others, so it has all its heads by the time that they copy them.
        attached().for_each(|(word, head)| graph.share(word, head));
        graph
    }

    fn child(&self, word: usize, wanted: impl Fn(&TreeWord) -> bool) -> Option<usize> {
        self.children[word].iter().copied().find(|&child| wanted(&self.words[child]))
    }

    fn subject(&self, word: usize) -> Option<usize> {
        self.child(word, |child| child.base() == "nsubj")
    }

    fn preposition(&self, word: usize) -> Option<String> {
        self.child(word, |child| matches!(child.base(), "case" | "mark")).map(|marker| self.lemma(marker))
    }

    fn lemma(&self, word: usize) -> String {
        self.words[word].lemma.to_lowercase()
    }

    fn label(&self, word: usize) -> String {
        match (self.words[word].relation.as_str(), self.words[word].base()) {
            ("nsubj:pass", _) | (_, "obj") => OBJECT.to_owned(),
            ("obl:agent", _) | (_, "nsubj") => SUBJECT.to_owned(),
            (_, base) => self.preposition(word).unwrap_or_else(|| base.to_owned()),
        }
    }

    /// The role of the unspoken subject of a participle or a conjunct.
    fn implied_role(&self, word: usize, otherwise: &str) -> String {
        let has = |relation: &str| self.child(word, |child| child.relation == relation).is_some();
        let is_passive = self.words[word].has("Voice=Pass") || has("aux:pass") || has("obl:agent");
        let is_active = self.words[word].has("VerbForm=Fin") || has("obj") || has("cop") || has("aux:tense");
        match (is_passive, is_active) {
            (true, _) => OBJECT,
            (_, true) => SUBJECT,
            _ => otherwise,
        }
        .to_owned()
    }

    fn add(&mut self, word: usize, label: String, head: usize) {
        if self.heads[word].len() < MAX_HEADS {
            self.heads[word].push(Edge { label, head });
        }
    }

    fn attach(&mut self, word: usize, head: usize) {
        let own = &self.words[word];
        let names_its_head = own.upos == "PROPN" && self.words[head].upos == "NOUN";
        match own.base() {
            "conj" | "parataxis" | "punct" => {}
            "appos" | "flat" if names_its_head => self.add(word, SUBJECT.to_owned(), head),
            "appos" => self.add(head, SUBJECT.to_owned(), word),
            "acl" => match self.child(word, |child| child.has("PronType=Rel")) {
                Some(pronoun) => self.add(head, self.label(pronoun), word),
                None if own.has("VerbForm=Part") => self.add(head, self.implied_role(word, SUBJECT), word),
                None => self.add(word, self.label(word), head),
            },
            _ => self.add(word, self.label(word), head),
        }
    }

    fn share(&mut self, word: usize, head: usize) {
        let own = &self.words[word];
        let is_conjunct = own.base() == "conj";
        if is_conjunct && let (None, Some(subject)) = (self.subject(word), self.subject(head)) {
            self.add(subject, self.implied_role(word, &self.label(subject)), word);
        } else if own.is_nominal() && (is_conjunct || own.upos == "PROPN" && matches!(own.base(), "appos" | "flat")) {
            let own_preposition = self.preposition(word);
            for Edge { label, head } in self.heads[head].clone() {
                let is_core = label == SUBJECT || label == OBJECT;
                self.add(word, own_preposition.clone().filter(|_| !is_core).unwrap_or(label), head);
            }
        }
    }

    /// Every way up from `word` that passes through no `blocked` word.
    fn ascents(&self, word: usize, blocked: &impl Fn(usize) -> bool) -> Vec<Vec<&Edge>> {
        let mut ascents: Vec<Vec<&Edge>> = vec![Vec::new()];
        let mut next = 0;
        while let Some(ascent) = ascents.get(next).filter(|ascent| ascent.len() < MAX_EDGES - 1).cloned() {
            let top = ascent.last().map_or(word, |edge| edge.head);
            let is_new = |edge: &&Edge| !blocked(edge.head) && ascent.iter().all(|step| step.head != edge.head);
            ascents.extend(self.heads[top].iter().filter(is_new).map(|edge| [&ascent[..], &[edge]].concat()));
            next += 1;
        }
        ascents.split_off(1)
    }

    /// The shortest path between two words, written as `écrire(subj,obj)`, and whether it names them in reverse order.
    ///
    /// The paper's conditions hold: at most five edges, a content word, and a subject, an object or a genitive at the
    /// top. A path through a negated, conditional or merely attempted clause is none.
    pub fn path(&self, ends: [usize; 2], blocked: &impl Fn(usize) -> bool) -> Option<(String, bool)> {
        let [left, right] = ends.map(|end| self.ascents(end, blocked));
        let top = |ascent: &[&Edge]| ascent[ascent.len() - 1].head;
        let joins = |[left, right]: &[&Vec<&Edge>; 2]| {
            let shared = left.iter().filter(|step| right.iter().any(|other| other.head == step.head)).count();
            top(left) == top(right) && shared == 1 && left.len() + right.len() <= MAX_EDGES
        };
        let pairs = left.iter().flat_map(|left| right.iter().map(move |right| [left, right]));
        let sides = pairs.filter(joins).min_by_key(|[left, right]| left.len() + right.len())?;

        let mut inner = sides.iter().flat_map(|side| side.iter().map(|step| step.head));
        let is_content = |word: usize| matches!(self.words[word].upos.as_str(), "NOUN" | "VERB" | "ADJ");
        let is_core = |label: &str| label == SUBJECT || label == OBJECT || self.vocabulary.is_genitive(label);
        let is_rooted = sides.iter().any(|side| is_core(&side[side.len() - 1].label));
        if !is_rooted || !inner.clone().any(is_content) || inner.any(|word| self.is_denied(word)) {
            return None;
        }
        let [left, right] = sides.map(|side| self.descent(side));
        let rank = |side: &str| (side != SUBJECT, side != OBJECT);
        let reversed = (rank(&right), &right) < (rank(&left), &left);
        let (first, second) = if reversed { (&right, &left) } else { (&left, &right) };
        (left != right).then(|| (format!("{}({first},{second})", self.lemma(top(sides[0]))), reversed))
    }

    /// One side of a path from the top down, as in `obj>relation>avec`.
    fn descent(&self, ascent: &[&Edge]) -> String {
        // What is said of "a town" in "Léthuin is a town situated in Beauce" is said of Léthuin.
        let is_described = ascent.len() > 1 && ascent[0].label == SUBJECT && self.words[ascent[0].head].upos == "NOUN";
        let ascent = &ascent[usize::from(is_described)..];
        let mut steps: Vec<String> =
            ascent.iter().flat_map(|edge| [edge.label.clone(), self.lemma(edge.head)]).collect();
        steps.pop();
        steps.reverse();
        steps.join(">")
    }

    fn is_denied(&self, word: usize) -> bool {
        let own = &self.words[word];
        let denies = |word: &TreeWord| {
            word.has("Polarity=Neg")
                || word.has("Mood=Cnd")
                || word.upos != "NOUN" && self.vocabulary.is_denial(&word.lemma.to_lowercase())
        };
        let is_operator = |child: &TreeWord| matches!(child.base(), "advmod" | "aux" | "cop" | "mark" | "det");
        let governor =
            own.head.filter(|_| matches!(own.base(), "xcomp" | "ccomp")).and_then(|head| self.words.get(head));
        denies(own)
            || governor.is_some_and(denies)
            || self.child(word, |child| is_operator(child) && denies(child)).is_some()
    }
}
