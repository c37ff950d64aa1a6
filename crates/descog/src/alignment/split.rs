//! Cutting an aligned graph into the partial graphs of its words, and the operations that put it together again.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use starling_induction::Feature;
use starling_logic::Symbol;

use super::evidence::class;
use super::structure::is_tense;
use crate::corpus::Example;
use crate::graph::{Graph, Link, Node, ReferentId, WrapperId, is_sense};
use crate::notation::Notation;
use crate::partial::{
    Blank, Composition, DEIXIS, Field, NodeAt, PartialGraph, ReferentAt, Spelling, Template, WrapperAt, is_unary,
    sense_class,
};
use crate::sentence::Sentence;

/// A label that so many lemmas have without spelling it, as many names have `person`, stays in their template.
const LEMMAS_OF_A_GENERAL_LABEL: usize = 3;
/// The pronouns that PMB writes as constants.
const DEICTICS: [(&str, &[&str]); 2] = [
    ("speaker", &["i", "me", "we", "us", "'s", "myself", "ourselves"]),
    ("hearer", &["you", "yourself", "yourselves"]),
];

/// A gold graph as (G_c, B, W).
pub(crate) struct Split {
    pub composition: Composition,
    /// Each word's partial graph, with its own labels left blank.
    pub templates: Vec<Template>,
}

pub(crate) fn split_all(pairs: &[(Sentence, &Example)], alignments: Vec<Vec<usize>>, notation: Notation) -> Vec<Split> {
    let aligned = |((sentence, example), words)| Aligned::new(sentence, example, words);
    let aligned: Vec<Aligned> =
        pairs.par_iter().map(|(sentence, example)| (sentence, *example)).zip(alignments).map(aligned).collect();
    let counts = CorpusCounts::of(&aligned, notation);
    aligned.par_iter().map(|aligned| aligned.split(&counts)).collect()
}

struct Aligned<'a> {
    sentence: &'a Sentence<'a>,
    graph: Graph,
    /// The word of each node.
    words: Vec<usize>,
    /// For each node, the fields that its word spells.
    spelled: Vec<Vec<Field>>,
}

/// What the corpus as a whole shows.
struct CorpusCounts {
    notation: Notation,
    general: FxHashSet<(Field, Symbol)>,
    /// For a class of node and a place among its referents, how often no other node says what that referent is.
    alone: FxHashMap<(Feature, usize), (u32, u32)>,
}

impl CorpusCounts {
    fn of(corpus: &[Aligned], notation: Notation) -> Self {
        let mut lemmas: FxHashMap<(Field, &Symbol), FxHashSet<&Symbol>> = FxHashMap::default();
        let mut alone: FxHashMap<_, (u32, u32)> = FxHashMap::default();
        for Aligned { sentence, graph, words, spelled } in corpus {
            let mut unary = vec![0; graph.referent_count()];
            graph
                .nodes
                .iter()
                .filter(|node| is_unary(node))
                .flat_map(Node::referents)
                .for_each(|id| unary[id.index()] += 1);
            for (index, node) in graph.nodes.iter().enumerate() {
                for (field, label) in lexical_fields(node).filter(|(field, _)| !spelled[index].contains(field)) {
                    lemmas.entry((field, label)).or_default().insert(&sentence.words[words[index]].lemma);
                }
                for (place, id) in node.referents().enumerate() {
                    let (times, all) = alone.entry((class(node), place)).or_default();
                    (*times, *all) = (*times + u32::from(unary[id.index()] == usize::from(is_unary(node))), *all + 1);
                }
            }
        }
        lemmas.retain(|_, lemmas| lemmas.len() >= LEMMAS_OF_A_GENERAL_LABEL);
        // A city's state is the sentence's to say, however many cities share it.
        lemmas.retain(|&(field, label), _| field != Field::Constant(2) || &**label == "_");
        let general = lemmas.into_keys().map(|(field, label)| (field, label.clone())).collect();
        CorpusCounts { notation, general, alone }
    }

    /// In thousandths.
    fn rate_alone(&self, node: &Node, place: usize) -> u64 {
        self.alone.get(&(class(node), place)).map_or(0, |&(times, all)| 1000 * u64::from(times) / u64::from(all))
    }
}

/// The labels that may come from the word: a concept's name, and constants.
fn lexical_fields(node: &Node) -> impl Iterator<Item = (Field, &Symbol)> {
    let concept = node.sense.as_deref().is_some_and(is_sense).then_some(Field::Concept);
    let constants = (0..node.arguments.len()).filter(|_| &*node.name != DEIXIS).map(Field::Constant);
    concept.into_iter().chain(constants).filter_map(|field| Some((field, field.of(node)?)))
}

impl<'a> Aligned<'a> {
    fn new(sentence: &'a Sentence<'a>, example: &Example, words: Vec<usize>) -> Self {
        let mut aligned = Aligned { sentence, graph: example.graph.clone(), words, spelled: Vec::new() };
        if sentence.notation != Notation::Sbn {
            aligned.give_pronouns_referents();
        }
        aligned.keep_presuppositions_whole();
        for (node, &word) in aligned.graph.nodes.iter().zip(&aligned.words) {
            let is_spelled = |label: &Symbol| Spelling::find(sentence, word, label).is_some();
            aligned
                .spelled
                .push(lexical_fields(node).filter(|(_, label)| is_spelled(label)).map(|(field, _)| field).collect());
        }
        aligned
    }

    /// Gives each `PRESUPPOSITION` to the word that says most in its box, and not to the article.
    fn keep_presuppositions_whole(&mut self) {
        let nodes = &self.graph.nodes;
        for (link, node) in nodes.iter().enumerate().filter(|(_, node)| node.is_presupposition()) {
            let inside = (0..nodes.len()).filter(|&other| node.arguments == [Link::Wrapper(nodes[other].wrapper)]);
            let rank = |&other: &usize| (nodes[other].sense.is_none(), self.sentence.words[self.words[other]].depth);
            self.words[link] = self.words[inside.min_by_key(rank).unwrap_or(link)];
        }
    }

    /// Replaces "speaker" and "hearer" by a referent of the nearest pronoun, so that a verb is alike after *I* and *she*.
    fn give_pronouns_referents(&mut self) {
        let (sentence, nodes) = (self.sentence, self.graph.nodes.len());
        for (constant, forms) in DEICTICS {
            let constant = Link::Constant(Symbol::new(constant));
            if !self.graph.nodes.iter().any(|node| node.arguments.contains(&constant)) {
                continue;
            }
            let mut pronouns = Vec::new();
            for word in sentence.tokens().iter().filter(|word| &*word.pos == "PRP" && forms.contains(&&*word.form)) {
                let referent = Link::Referent(ReferentId(self.graph.referent_count() as u32));
                self.graph.nodes.push(Node::new(DEIXIS, [referent.clone(), constant.clone()], WrapperId::GLOBAL));
                self.words.push(word.token);
                pronouns.push((word.token, referent));
            }
            for (node, &word) in self.graph.nodes[..nodes].iter_mut().zip(&self.words) {
                let distance = |(pronoun, _): &&(usize, Link)| {
                    let (up, _, down) = sentence.path(word, *pronoun);
                    up.len() + down.len()
                };
                // *My* names the speaker by itself.
                let nearest =
                    pronouns.iter().min_by_key(distance).filter(|_| !sentence.words[word].pos.starts_with("PRP"));
                for link in node.arguments.iter_mut().filter(|link| **link == constant) {
                    *link = nearest.map_or(&constant, |(_, referent)| referent).clone();
                }
            }
        }
    }

    /// The node that introduces each referent: what says most about it, from the highest word.
    fn introducers(&self, counts: &CorpusCounts) -> Vec<usize> {
        let mut best = vec![None; self.graph.referent_count()];
        for (index, node) in self.graph.nodes.iter().enumerate() {
            let word = &self.sentence.words[self.words[index]];
            for (place, id) in node.referents().enumerate() {
                let rate = counts.rate_alone(node, place);
                // Questions are parsed less well, so there the labels decide.
                let (first, last) = if counts.notation == Notation::Prolog { (rate, 0) } else { (0, rate) };
                let is_nominal = is_unary(node) && !matches!(sense_class(node), "a" | "r") && &*word.pos != "CD";
                // In PMB a name, a quantity or a date comes with a concept; in GMB a name stands by itself.
                let is_concept = node.sense.is_some() || node.name.starts_with("Name-") || &*node.name == DEIXIS;
                let claim = (
                    is_unary(node),
                    is_nominal,
                    is_concept,
                    first,
                    Reverse(word.depth),
                    last,
                    word.token,
                    Reverse(index),
                );
                best[id.index()] = best[id.index()].max(Some(claim));
            }
        }
        best.into_iter().map(|claim| claim.map_or(0, |(.., Reverse(index))| index)).collect()
    }

    /// The word that has each wrapper: its operator's, or for a presupposition the highest that introduces something in it.
    fn wrapper_words(&self, introducers: &[usize]) -> Vec<Option<usize>> {
        let word = |wrapper: WrapperId| {
            let inside = (0..self.words.len()).filter(|&node| self.graph.nodes[node].wrapper == wrapper);
            let rank = |&node: &usize| (!introducers.contains(&node), self.sentence.words[self.words[node]].depth);
            let operator = self.graph.nodes.iter().position(|node| node.wrappers().any(|inner| inner == wrapper));
            let node = operator.or_else(|| inside.min_by_key(rank));
            node.filter(|_| wrapper != WrapperId::GLOBAL).map(|node| self.words[node])
        };
        (0..self.graph.wrapper_count() as u32).map(WrapperId).map(word).collect()
    }

    fn split(&self, counts: &CorpusCounts) -> Split {
        let introducers = self.introducers(counts);
        let referent_words: Vec<usize> =
            introducers.iter().map(|&node| self.words.get(node).copied().unwrap_or(0)).collect();
        let wrapper_words = self.wrapper_words(&introducers);
        let piece = |word| self.piece(word, &referent_words, &wrapper_words, counts);
        let pieces: Vec<Piece> = (0..self.sentence.words.len()).map(piece).collect();
        let mut composition = Composition::new(pieces.iter().map(|piece| piece.graph.clone()).collect());
        for (word, piece) in pieces.iter().enumerate() {
            for referent in piece.graph.referents(true) {
                let (id, source) = (piece.referents[referent], referent_words[piece.referents[referent].index()]);
                let there = pieces[source].referents.iter().position(|&other| other == id).unwrap_or(0);
                composition.bind(ReferentAt { word, referent }, ReferentAt { word: source, referent: there });
            }
            for (node, &index) in piece.nodes.iter().enumerate() {
                let id = self.graph.nodes[index].wrapper;
                if let Some(source) = wrapper_words[id.index()].filter(|&source| source != word) {
                    let there = pieces[source].wrappers.iter().position(|&other| other == id).unwrap_or(0);
                    composition.wrap(NodeAt { word, node }, WrapperAt { word: source, wrapper: there + 1 });
                }
            }
        }
        Split { composition, templates: pieces.into_iter().map(|piece| piece.template).collect() }
    }

    /// The fields of a node that its template leaves blank.
    fn blanks(&self, index: usize, has_open: bool, counts: &CorpusCounts) -> Vec<Field> {
        let node = &self.graph.nodes[index];
        let is_own = |&(field, label): &(Field, &Symbol)| {
            self.spelled[index].contains(&field) || !counts.general.contains(&(field, label.clone()))
        };
        let mut fields: Vec<Field> = lexical_fields(node).filter(is_own).map(|(field, _)| field).collect();
        if fields.first() == Some(&Field::Concept) {
            fields.insert(1, Field::Sense);
        }
        let is_role = node.sense.is_none() && node.arguments.len() == 2 && node.referents().count() == 2;
        if is_role && has_open && counts.notation != Notation::Prolog && !is_tense(node, &self.graph, counts.notation) {
            fields.push(Field::Role);
        }
        fields
    }

    /// A word's nodes in an order that depends on their shape alone, so that like meanings make equal templates.
    fn piece(
        &self,
        word: usize,
        referent_words: &[usize],
        wrapper_words: &[Option<usize>],
        counts: &CorpusCounts,
    ) -> Piece {
        let is_open = |id: ReferentId| referent_words[id.index()] != word;
        let shape = |index: usize| {
            let mut node = self.graph.nodes[index].clone();
            let blanks = self.blanks(index, node.referents().any(is_open), counts);
            blanks.iter().for_each(|field| field.clear(&mut node));
            let open: Vec<bool> = node.referents().map(is_open).collect();
            let source = |id: ReferentId| self.sentence.words[referent_words[id.index()]].token;
            let sources: Vec<usize> = node.referents().map(source).collect();
            let arguments = node.arguments.len();
            ((node.is_operator(), open.len(), arguments, node.sense, node.name, open, sources, index), blanks)
        };
        let mut shapes: Vec<_> = (0..self.words.len()).filter(|&index| self.words[index] == word).map(shape).collect();
        shapes.sort();
        let mut piece = Piece::default();
        for ((.., index), blanks) in shapes {
            let mut node = self.graph.nodes[index].clone();
            for link in &mut node.arguments {
                match link {
                    Link::Referent(id) => *id = ReferentId(number(&mut piece.referents, *id)),
                    Link::Wrapper(id) => *id = WrapperId(number(&mut piece.wrappers, *id) + 1),
                    Link::Constant(_) => {}
                }
            }
            let is_inside = wrapper_words[node.wrapper.index()] == Some(word);
            node.wrapper =
                if is_inside { WrapperId(number(&mut piece.wrappers, node.wrapper) + 1) } else { WrapperId::GLOBAL };
            piece.graph.nodes.push(node.clone());
            blanks.iter().for_each(|field| field.clear(&mut node));
            piece.template.blanks.extend(blanks.into_iter().map(|field| Blank { node: piece.nodes.len(), field }));
            piece.template.graph.nodes.push(node);
            piece.nodes.push(index);
        }
        for graph in [&mut piece.graph, &mut piece.template.graph] {
            (graph.open, graph.wrappers) =
                (piece.referents.iter().copied().map(is_open).collect(), piece.wrappers.len());
        }
        piece
    }
}

/// A word's part of a graph, with what its nodes, referents and wrappers are in the whole.
#[derive(Default)]
struct Piece {
    graph: PartialGraph,
    template: Template,
    nodes: Vec<usize>,
    referents: Vec<ReferentId>,
    wrappers: Vec<WrapperId>,
}

/// The place of `id` among those seen, which it joins if it is new.
fn number<T: PartialEq>(seen: &mut Vec<T>, id: T) -> u32 {
    let place = seen.iter().position(|other| *other == id).unwrap_or(seen.len());
    if place == seen.len() {
        seen.push(id);
    }
    place as u32
}
