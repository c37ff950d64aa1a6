//! Stage one: the weighted CCG, as the chart sees it.
//!
//! | Rule | Categories | Meaning |
//! |---|---|---|
//! | Skolemisation | `S ⇒ NP`, `N ⇒ NP`, `S\NP ⇒ NP\NP` | `f ⇒ A(f)` |
//! | Application | `X/NP NP ⇒ X`, `NP X\NP ⇒ X` | |
//! | Crossed composition | `X/NP NP\NP ⇒ X\NP` | "can" takes "go", and inherits its subject |
//! | Modification | `NP ⇒ X/X`, `NP ⇒ X\X`, then application or composition | `a ⇒ λf.λx. f(x) ∧ REL(x,a)` |
//!
//! Every feature looks at one entry, or at the two lexemes that one step joins. So an item holds only its head entry
//! and the slots still open, and meanings that differ further down are packed together. The normal form is that a
//! head takes all that lies to its right before anything to its left.

use std::ops::Range;

use starling_grammar::{Slash, Span};
use starling_induction::Weights;
use starling_induction::chart::{self, Beam, Proposal, Proposals};

pub use super::features::{Attachment, CandidateId, Step};
use super::features::{Features, weigh};
use crate::lexicon::Slot;

/// The paper's cost of skipping a word in the second pass.
const SKIPPING_COST: f32 = 10.0;
/// In the first pass only a word this likely to have the empty lexeme is passed over.
const LEAST_EMPTY: f32 = 0.002;

/// An item this far below the best of its span leaves the beam.
const MARGIN: f32 = 8.0;
/// The most words in a row that are passed over between two constituents.
const LONGEST_GAP: usize = 12;

pub type Chart = chart::Chart<Item, Step>;
pub type Tree = chart::Tree<Item, Step>;

/// A leftward slot that a constituent passes up, unfilled, to whatever takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    owner: CandidateId,
    slot: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// An entry that has filled its first `filled` slots, and may have inherited one.
    Head { entry: u16, filled: u8, has_turned_left: bool, gap: Option<Gap> },
    /// `NP`, or `NP\NP` if there is a gap.
    Skolem { candidate: CandidateId, gap: Option<Gap> },
}

struct Entry {
    candidate: CandidateId,
    template: u16,
    slots: Vec<(Slash, Slot)>,
    score: f32,
}

/// The grammar of one sentence. Its words are those that some candidate covers; the others mean nothing.
pub struct Grammar<'a> {
    features: Features<'a>,
    weights: &'a Weights,
    skips_any_word: bool,
    /// The place in the sentence of each of the chart's words, and the chart's words of each site.
    pub words: Vec<usize>,
    spans: Vec<Range<usize>>,
    entries: Vec<Entry>,
    /// By the chart's word at which they start.
    entries_at: Vec<Vec<u16>>,
    /// What the guide's features give each kind of attachment, for each head and dependent site.
    links: Vec<[Option<f32>; Slot::KINDS]>,
    is_linked: Vec<bool>,
    /// For each site, its heads with their best scores, best first; `None` is the top.
    heads: Vec<Vec<(f32, Option<usize>)>>,
    /// For each site and kind of slot, the fillers with what they lose against their best heads, best first.
    fillers: Vec<[Vec<(f32, usize)>; Slot::KINDS]>,
}

impl<'a> Grammar<'a> {
    pub fn new(features: Features<'a>, weights: &'a Weights, skips_any_word: bool) -> Self {
        let (lattice, count) = (features.lattice, features.lattice.sites.len());
        let is_covered = |word: &usize| lattice.sites.iter().any(|site| site.span.contains(word));
        let words: Vec<usize> = (0..lattice.empty.len()).filter(is_covered).collect();
        let place = |word| words.partition_point(|&earlier| earlier < word);
        let spans: Vec<_> = lattice.sites.iter().map(|site| place(site.span.start)..place(site.span.end)).collect();

        let (mut entries, mut entries_at) = (Vec::new(), vec![Vec::new(); words.len()]);
        for (candidate, found) in (0..).zip(&lattice.candidates) {
            for &(template, _) in &lattice.sites[found.site].templates {
                let (slots, template) = (&features.inventory.templates[template], template as u16);
                if slots.suits(&found.lexeme.fragment) {
                    let score = weigh(weights, |emit| features.entry(candidate, template, emit));
                    entries_at[spans[found.site].start].push(entries.len() as u16);
                    entries.push(Entry { candidate, template, slots: slots.slots().collect(), score });
                }
            }
        }

        let (mut links, mut heads) = (vec![[None; Slot::KINDS]; count * count], Vec::new());
        let mut fillers = vec![std::array::from_fn(|_| Vec::new()); count];
        for dependent in 0..count {
            let mut options = vec![(weigh(weights, |emit| features.guided_top(dependent, emit)), None)];
            for head in (0..count).filter(|&head| lattice.pair(head, dependent).attachment > 0.0) {
                let scores = &mut links[head * count + dependent];
                for slot in Slot::all().filter(|&slot| features.role_share(head, dependent, slot) > 0.0) {
                    let score = weigh(weights, |emit| features.guided_attachment(head, dependent, slot, emit));
                    scores[Slot::index(slot)] = Some(score);
                }
                options.extend(scores.iter().flatten().copied().reduce(f32::max).map(|best| (best, Some(head))));
            }
            options.sort_by(|a, b| b.0.total_cmp(&a.0));
            for head in options.iter().filter_map(|option| option.1) {
                for (kind, score) in links[head * count + dependent].into_iter().enumerate() {
                    fillers[head][kind].extend(score.map(|score| (score - options[0].0, dependent)));
                }
            }
            heads.push(options);
        }
        fillers.iter_mut().flatten().for_each(|list: &mut Vec<(f32, usize)>| list.sort_by(|a, b| b.0.total_cmp(&a.0)));
        let is_linked = links.iter().map(|scores| scores.iter().any(Option::is_some)).collect();
        Grammar {
            features,
            weights,
            skips_any_word,
            words,
            spans,
            entries,
            entries_at,
            links,
            is_linked,
            heads,
            fillers,
        }
    }

    /// Fills a chart that keeps `width` items for each span.
    pub fn parse(&mut self, width: usize) -> Chart {
        let mut beam = Beam::new(width);
        (beam.margin, beam.gap) = (MARGIN, LONGEST_GAP);
        Chart::parse(self, self.words.len(), beam)
    }

    /// Whether leaving out this word of the sentence takes the second pass.
    pub fn is_needed(&self, word: usize) -> bool {
        self.features.lattice.empty[word] < LEAST_EMPTY && self.words.contains(&word)
    }

    fn site(&self, candidate: CandidateId) -> usize {
        self.features.lattice.candidates[usize::from(candidate)].site
    }

    fn attach(&self, attachment: Attachment, crossed: bool, item: Item, out: &mut Proposals<Self>) {
        let pair = self.site(attachment.head) * self.spans.len() + self.site(attachment.dependent);
        if let Some(guided) = self.links[pair][Slot::index(attachment.slot)] {
            let score = guided + weigh(self.weights, |emit| self.features.attachment(attachment, crossed, emit));
            out.push(Proposal { item, step: Step::Attach(attachment, crossed), score });
        }
    }

    /// What the best filler outside `span` loses by filling this slot; `None` if there is no filler.
    fn prospect(&self, owner: CandidateId, slash: Slash, slot: Slot, span: Span) -> Option<f32> {
        let is_there = |site: usize| match slash {
            Slash::Forward => self.spans[site].start >= span.end,
            _ => self.spans[site].end <= span.start,
        };
        self.fillers[self.site(owner)][Slot::index(Some(slot))].iter().find(|it| is_there(it.1)).map(|it| it.0)
    }
}

/// The parts of a class: two sites of 12 bits each, and flags.
const SITE: u32 = 0xfff;
const IS_SKOLEM: u32 = 1 << 24;
const JOINS_RIGHTWARD: u32 = 1 << 25;
const JOINS_LEFTWARD: u32 = 1 << 26;

impl chart::Grammar for Grammar<'_> {
    type Item = Item;
    type Step = Step;

    fn lexical(&mut self, span: Span, out: &mut Proposals<Self>) {
        for &entry in &self.entries_at[span.start] {
            let Entry { candidate, template, score, .. } = self.entries[usize::from(entry)];
            if self.spans[self.site(candidate)].end == span.end {
                let item = Item::Head { entry, filled: 0, has_turned_left: false, gap: None };
                out.push(Proposal { item, step: Step::Entry { candidate, template }, score });
            }
        }
    }

    fn class(&mut self, item: &Item) -> u32 {
        let flag = |flag, is_set: bool| if is_set { flag } else { 0 };
        match *item {
            Item::Head { entry, filled, has_turned_left, gap } => {
                let entry = &self.entries[usize::from(entry)];
                let sites = self.site(entry.candidate) | self.site(gap.map_or(entry.candidate, |gap| gap.owner)) << 12;
                let looks_right = matches!(entry.slots.get(usize::from(filled)), Some((Slash::Forward, _)));
                sites as u32 | flag(JOINS_RIGHTWARD, !has_turned_left) | flag(JOINS_LEFTWARD, !looks_right)
            }
            Item::Skolem { candidate, gap } => {
                self.site(candidate) as u32 | IS_SKOLEM | JOINS_LEFTWARD | flag(JOINS_RIGHTWARD, gap.is_none())
            }
        }
    }

    fn combines(&mut self, left: u32, right: u32) -> bool {
        if left & JOINS_RIGHTWARD == 0 || right & JOINS_LEFTWARD == 0 {
            return false;
        }
        let linked = |head: u32, dependent: u32| {
            self.is_linked[(head & SITE) as usize * self.spans.len() + (dependent & SITE) as usize]
        };
        match (left & IS_SKOLEM != 0, right & IS_SKOLEM != 0) {
            (false, true) => linked(left, right),
            (true, false) => linked(right, left) || linked(right >> 12, left),
            _ => false,
        }
    }

    fn binary(&mut self, left: &Item, right: &Item, _: [Span; 2], out: &mut Proposals<Self>) {
        let has_turned_left = matches!(left, Item::Skolem { .. });
        let pair = if has_turned_left { (*right, *left) } else { (*left, *right) };
        let (Item::Head { entry, filled, gap, .. }, Item::Skolem { candidate, gap: passed }) = pair else {
            return;
        };
        let own = &self.entries[usize::from(entry)];
        if self.features.fragment(own.candidate).is_value() {
            return;
        }
        let link = |head, slot| Attachment { head, dependent: candidate, slot };
        let item = |filled, gap| Item::Head { entry, filled, has_turned_left, gap };
        if passed.is_none() {
            self.attach(link(own.candidate, None), false, item(filled, gap), out);
        }
        let is_last_rightward = !matches!(own.slots.get(usize::from(filled) + 1), Some((Slash::Forward, _)));
        let may_inherit = passed.is_none() || is_last_rightward;
        match (own.slots.get(usize::from(filled)), gap) {
            (_, Some(gap)) if has_turned_left => {
                self.attach(link(gap.owner, Some(gap.slot)), false, item(filled, None), out)
            }
            (Some(&(slash, slot)), None) if has_turned_left == (slash == Slash::Backward) && may_inherit => {
                self.attach(link(own.candidate, Some(slot)), passed.is_some(), item(filled + 1, passed), out);
            }
            _ => {}
        }
    }

    fn unary(&mut self, item: &Item, _: Span, out: &mut Proposals<Self>) {
        let Item::Head { entry, filled, gap, .. } = *item else { return };
        let Entry { candidate, ref slots, .. } = self.entries[usize::from(entry)];
        let gap = match (&slots[usize::from(filled)..], gap) {
            ([], gap) => gap,
            (&[(Slash::Backward, slot)], None) => Some(Gap { owner: candidate, slot }),
            _ => return,
        };
        out.push(Proposal { item: Item::Skolem { candidate, gap }, step: Step::Skolemise, score: 0.0 });
    }

    /// The score of the best head outside the span, less what the best fillers of the open slots must give up.
    fn estimate(&mut self, item: &Item, span: Span) -> Option<f32> {
        let (candidate, open, gap) = match *item {
            Item::Head { entry, filled, gap, .. } => {
                let entry = &self.entries[usize::from(entry)];
                (entry.candidate, &entry.slots[usize::from(filled)..], gap)
            }
            Item::Skolem { candidate, gap } => (candidate, &[][..], gap),
        };
        let is_outside = |site: usize| self.spans[site].end <= span.start || self.spans[site].start >= span.end;
        let (head, _) = self.heads[self.site(candidate)].iter().find(|(_, head)| head.is_none_or(is_outside))?;
        let open = open.iter().map(|&(slash, slot)| self.prospect(candidate, slash, slot, span));
        let gap = gap.map(|gap| self.prospect(gap.owner, Slash::Backward, gap.slot, span));
        open.chain(gap).sum::<Option<f32>>().map(|slots| head + slots)
    }

    fn skip(&mut self, word: usize) -> Option<f32> {
        let word = self.words[word];
        match self.features.lattice.empty[word] >= LEAST_EMPTY {
            true => Some(weigh(self.weights, |emit| self.features.empty(word, emit))),
            false => self.skips_any_word.then_some(-SKIPPING_COST),
        }
    }

    fn root(&mut self, item: &Item, _: Span) -> Option<f32> {
        let Item::Skolem { candidate, gap: None } = *item else { return None };
        let is_node = !self.features.fragment(candidate).is_value();
        is_node.then(|| weigh(self.weights, |emit| self.features.top(candidate, emit)))
    }
}
