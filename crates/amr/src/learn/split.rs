//! Recursive splitting: from a logical form whose constants are anchored to words, down to lexical entries.
//!
//! The paper searches over every split that CCGbank's categories allow. Here Starling's derivation decides: of the
//! edges into a re-entrant node, the one between the closest words is split off and the others become references.

use std::ops::Range;

use super::meaning::Meaning;
use crate::graph::invert;
use crate::lexicon::{Analysis, Entry, Link, Role, Slot, Template, is_pronoun, pronoun};
use crate::syntax::Sentence;

/// The cost, in steps through the derivation, of turning an edge round, or of entering a lexeme below its top.
const DETOUR: f32 = 2.5;

/// Words that stand for some nodes: their anchor, or a later mention of one of them.
struct Mention {
    span: Range<usize>,
    word: usize,
    /// The top one first.
    nodes: Vec<usize>,
}

/// An edge of the meaning between two mentions, in one of its directions.
#[derive(Clone, Copy)]
struct Arc {
    edge: usize,
    reversed: bool,
    head: usize,
    dependent: usize,
    cost: f32,
}

struct Splitter<'a> {
    sentence: &'a Sentence<'a>,
    meaning: &'a Meaning,
    mentions: Vec<Mention>,
    /// For each edge of the meaning, the mentions at its two ends.
    ends: Vec<[usize; 2]>,
}

/// The entries and links that derive `meaning`, given the words of each node. Nodes on one span must be connected.
pub fn split(sentence: &Sentence, meaning: &Meaning, anchors: &[Range<usize>]) -> Analysis {
    let mut mentions: Vec<Mention> = Vec::new();
    let mut owners = Vec::new();
    for (node, span) in anchors.iter().enumerate() {
        let owner = mentions.iter().position(|mention| mention.span == *span).unwrap_or_else(|| {
            mentions.push(Mention { span: span.clone(), word: sentence.head(span), nodes: Vec::new() });
            mentions.len() - 1
        });
        mentions[owner].nodes.push(node);
        owners.push(owner);
    }
    let ends = meaning.edges.iter().map(|edge| [owners[edge.from], owners[edge.to]]).collect();
    let mut splitter = Splitter { sentence, meaning, mentions, ends };
    while splitter.add_mention() {}
    splitter.analysis()
}

impl Splitter<'_> {
    fn distance(&self, from: usize, to: usize) -> f32 {
        self.sentence.path(from, to).steps() as f32 + 0.04 * from.abs_diff(to) as f32
    }

    /// Moves one edge into a re-entrant node to a free pronoun or repetition that is closer, if there is one.
    fn add_mention(&mut self) -> bool {
        let (sentence, words) = (self.sentence, &self.sentence.words);
        let is_free = |span: &Range<usize>| {
            self.mentions.iter().all(|mention| span.end <= mention.span.start || mention.span.end <= span.start)
        };
        let mut best: Option<(f32, usize, Range<usize>)> = None;
        for (edge, &[from, to]) in self.ends.iter().enumerate().filter(|(_, [from, to])| from != to) {
            let (mention, node) = (&self.mentions[to], self.meaning.edges[edge].to);
            let entering = self.ends.iter().filter(|ends| ends[1] == to && ends[0] != to).count();
            if entering + usize::from(to == 0) < 2 {
                continue;
            }
            let fragment = self.meaning.fragment(node, &mention.nodes);
            let repeats = |span: &Range<usize>| {
                let same = |(a, b): (usize, usize)| words[a].lemma_key == words[b].lemma_key;
                span.end <= words.len() && span.clone().zip(mention.span.clone()).all(same)
            };
            let stands_for = |word: usize| match pronoun(&words[word].lower) {
                Some(own) if is_pronoun(&fragment) => *own == fragment,
                Some(own) => !fragment.is_frame() || matches!(own.label.name(), "it" | "they"),
                None => false,
            };
            let source = self.mentions[from].word;
            for (start, word) in words.iter().enumerate() {
                let (span, reach) = match start..start + mention.span.len() {
                    _ if stands_for(start) => (start..start + 1, 3.0),
                    span if repeats(&span) && word.lower.contains(char::is_alphanumeric) => (span, 4.0),
                    _ => continue,
                };
                let distance = self.distance(source, sentence.head(&span));
                let is_closer = distance < self.distance(source, mention.word).min(reach);
                if is_closer && is_free(&span) && best.as_ref().is_none_or(|best| distance < best.0) {
                    best = Some((distance, edge, span));
                }
            }
        }
        let Some((_, edge, span)) = best else { return false };
        let (old, new, node) = (self.ends[edge][1], self.mentions.len(), self.meaning.edges[edge].to);
        let mut nodes = self.mentions[old].nodes.clone();
        nodes.sort_by_key(|&member| member != node);
        self.mentions.push(Mention { word: sentence.head(&span), span, nodes });
        self.ends[edge][1] = new;
        // Other edges follow if that shortens them, but the old mention keeps one.
        for other in 0..self.ends.len() {
            let [from, to] = self.ends[other];
            let [to_old, to_new] = [old, new].map(|to| self.distance(self.mentions[from].word, self.mentions[to].word));
            let entering = self.ends.iter().filter(|ends| ends[1] == old && ends[0] != old).count();
            if to == old && from != old && self.meaning.edges[other].to == node && entering > 1 && to_new < to_old {
                self.ends[other][1] = new;
            }
        }
        true
    }

    /// The nodes that an arc leaves and enters.
    fn nodes(&self, arc: Arc) -> [usize; 2] {
        let edge = &self.meaning.edges[arc.edge];
        if arc.reversed { [edge.to, edge.from] } else { [edge.from, edge.to] }
    }

    fn arcs(&self) -> Vec<Arc> {
        let mut arcs = Vec::new();
        for (edge, &[from, to]) in self.ends.iter().enumerate().filter(|(_, [from, to])| from != to) {
            let distance = self.distance(self.mentions[from].word, self.mentions[to].word);
            for (reversed, head, dependent) in [(false, from, to), (true, to, from)] {
                let mut arc = Arc { edge, reversed, head, dependent, cost: distance };
                let is_below_top = self.nodes(arc)[1] != self.mentions[dependent].nodes[0];
                arc.cost += DETOUR * f32::from(u8::from(reversed) + u8::from(is_below_top));
                arcs.push(arc);
            }
        }
        arcs.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        arcs
    }

    /// For each mention that the top reaches, the arc from its head in a cheap spanning tree.
    fn spanning_tree(&self, arcs: &[Arc]) -> Vec<Option<Arc>> {
        let mut tree: Vec<Option<Arc>> = vec![None; self.mentions.len()];
        let grows = |tree: &[Option<Arc>], arc: &Arc| {
            (arc.head == 0 || tree[arc.head].is_some()) && arc.dependent != 0 && tree[arc.dependent].is_none()
        };
        let next = |tree: &[Option<Arc>], reversed| arcs.iter().find(|it| it.reversed == reversed && grows(tree, it));
        while let Some(&arc) = next(&tree, false).or_else(|| next(&tree, true)) {
            tree[arc.dependent] = Some(arc);
        }
        for &arc in arcs {
            let mut above = std::iter::successors(Some(arc.head), |&mention| tree[mention].map(|arc| arc.head));
            if tree[arc.dependent].is_some_and(|old| arc.cost < old.cost) && above.all(|it| it != arc.dependent) {
                tree[arc.dependent] = Some(arc);
            }
        }
        tree
    }

    fn analysis(&self) -> Analysis {
        let arcs = self.arcs();
        let tree = self.spanning_tree(&arcs);
        let mut order: Vec<usize> = (0..tree.len()).filter(|&it| it == 0 || tree[it].is_some()).collect();
        order.sort_by_key(|&mention| self.mentions[mention].span.start);
        let place = |mention: usize| order.iter().position(|&it| it == mention);
        let root = |mention: usize| tree[mention].map_or(0, |arc| self.nodes(arc)[1]);
        let link = |arc: &Arc| {
            let role = &self.meaning.edges[arc.edge].role;
            let role = if arc.reversed { invert(role) } else { role.as_str().into() };
            let role = Role::new(&role, self.nodes(*arc)[0] != root(arc.head));
            Some(Link { head: place(arc.head)?, dependent: place(arc.dependent)?, role })
        };
        let attachments: Vec<Link> = order.iter().filter_map(|&mention| link(tree[mention].as_ref()?)).collect();
        let is_reference = |arc: &&Arc| {
            let is_split_off = tree.iter().flatten().any(|used| used.edge == arc.edge);
            !arc.reversed && !is_split_off && self.nodes(**arc)[1] == root(arc.dependent)
        };
        let entry = |(index, &mention): (usize, &usize)| {
            let Mention { span, word, nodes } = &self.mentions[mention];
            let is_repeated = self.mentions[..mention].iter().any(|earlier| earlier.nodes.contains(&nodes[0]));
            let own = pronoun(&self.sentence.words[*word].lower).filter(|_| is_repeated && span.len() == 1);
            let fragment = own.cloned().unwrap_or_else(|| self.meaning.fragment(root(mention), nodes));
            Entry { span: span.clone(), fragment, template: template(index, &attachments), entity: root(mention) }
        };
        Analysis {
            entries: order.iter().enumerate().map(entry).collect(),
            references: arcs.iter().filter(is_reference).filter_map(link).collect(),
            attachments,
        }
    }
}

/// What is left of a constituent's category once every dependent of `head` is split off. A modifier leaves the
/// category as it was, and an argument adds a slot. `attachments` are in the order of their dependents.
fn template(head: usize, attachments: &[Link]) -> Template {
    let side = |links: &mut dyn Iterator<Item = &Link>| {
        let mut slots = Vec::new();
        let mut has_operand = false;
        for Link { role, .. } in links.filter(|link| link.head == head) {
            // A list can be of any length, so all but its nearest members are modifiers.
            let is_further_operand = role.is_counted() && !role.inner && std::mem::replace(&mut has_operand, true);
            if let Some(relation) = role.relation().filter(|_| !is_further_operand) {
                slots.push(Slot { relation, inner: role.inner });
            }
        }
        slots
    };
    Template {
        right: side(&mut attachments.iter().filter(|link| link.dependent > head)),
        left: side(&mut attachments.iter().rev().filter(|link| link.dependent < head)),
    }
}
