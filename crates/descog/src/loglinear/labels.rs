//! The choice of a label for each blank: concepts, senses and constants, and then roles, which look at both ends.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_induction::Feature;
use starling_logic::Symbol;

use super::classifier::Candidate;
use super::outline::{Outline, labels};
use super::view::{NONE, View, joint, number, tally};
use crate::names::Names;
use crate::partial::{Blank, Composition, Field, NodeAt, Spelling, Style, Template, sense_class};
use crate::sentence::Kind;

/// The labels and spellings that training has shown, commonest first, with their counts.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Memory {
    labels: FxHashMap<Feature, Vec<(Symbol, usize)>>,
    spellings: FxHashMap<Feature, Vec<(Spelling, usize)>>,
    /// How often each label has filled a field.
    totals: FxHashMap<Feature, usize>,
}

/// One blank of one word.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub at: NodeAt,
    pub field: Field,
}

pub(super) struct Labeller<'a> {
    pub view: &'a View<'a>,
    /// Of each word.
    pub templates: &'a [&'a Template],
    pub outlines: &'a [&'a Outline],
    pub names: &'a Names,
}

/// A choice of label.
pub(super) struct Question {
    pub features: Vec<Feature>,
    /// The words whose vectors bear on it.
    pub words: [Option<usize>; 2],
    pub labels: Vec<Symbol>,
    pub options: Vec<Candidate>,
}

impl Labeller<'_> {
    /// The blanks in the order in which they are filled.
    pub fn gaps(&self) -> Vec<Gap> {
        let of_word = |(word, template): (usize, &&'_ Template)| {
            let gap = move |&Blank { node, field }: &Blank| Gap { at: NodeAt { word, node }, field };
            template.blanks.iter().map(gap).collect::<Vec<_>>()
        };
        let mut gaps: Vec<Gap> = self.templates.iter().enumerate().flat_map(of_word).collect();
        gaps.sort_by_key(|gap| gap.field == Field::Role);
        gaps
    }

    /// The blanks that share their labels and spellings with this one.
    fn family(&self, Gap { at, field }: Gap) -> Feature {
        let node = &self.templates[at.word].graph.nodes[at.node];
        match field {
            Field::Concept => joint!("concept").with_text(sense_class(node)),
            Field::Sense => joint!("sense").with_text(sense_class(node)),
            Field::Constant(place) => joint!("constant", number(place)).with_text(&node.name),
            Field::Role => joint!("role"),
        }
    }

    /// Where labels are remembered: with the form, with the lemma, and with the family. A sense goes with its concept.
    fn keys(&self, gap: Gap, composition: &Composition) -> [Feature; 3] {
        let (family, word) = (self.family(gap), &self.view.words[gap.at.word]);
        let lemma = if gap.field == Field::Sense { Feature::named(&composition.node(gap.at).name) } else { word.lemma };
        [joint!("form", family, word.form, lemma), joint!("lemma", family, lemma), family]
    }

    pub fn remember(&self, gold: &Composition, memory: &mut Memory) {
        for gap in self.gaps() {
            let Some(label) = gap.field.of(gold.node(gap.at)) else { continue };
            let spelled =
                (gap.field != Field::Sense).then(|| Spelling::find(self.view.sentence, gap.at.word, label)).flatten();
            if let Some(spelling) = spelled {
                tally(memory.spellings.entry(self.family(gap)).or_default(), spelling);
            }
            let is_open_class = matches!(gap.field, Field::Concept | Field::Constant(_)) && spelled.is_some();
            for key in self.keys(gap, gold).into_iter().take(if is_open_class { 2 } else { 3 }) {
                tally(memory.labels.entry(key).or_default(), label.clone());
            }
            *memory.totals.entry(self.family(gap).with_text(label)).or_default() += 1;
        }
    }

    /// In training, `own` is the right label. Its one occurrence is left out of the counts, or memory would never err.
    pub fn question(&self, gap: Gap, composition: &Composition, memory: &Memory, own: Option<&Symbol>) -> Question {
        let (family, word) = (self.family(gap), gap.at.word);
        let others = |label: &Symbol, count: usize| count.saturating_sub(usize::from(Some(label) == own));
        let [by_form, by_lemma, common] =
            self.keys(gap, composition).map(|key| memory.labels.get(&key).map_or(&[][..], Vec::as_slice));
        let spellings = memory.spellings.get(&family).into_iter().flatten().map(|&(spelling, _)| spelling);
        let spellings = spellings.chain((gap.field != Field::Sense).then_some(Spelling::Lemma));
        let mut spelled: Vec<_> =
            spellings.filter_map(|way| Some((way, way.apply(self.view.sentence, word)?))).collect();
        spelled.sort();
        let is_closed_class = matches!(gap.field, Field::Role | Field::Sense);
        let common = common.iter().take(if gap.field == Field::Role {
            70
        } else if is_closed_class {
            10
        } else {
            3
        });
        let remembered =
            by_form.iter().chain(by_lemma).filter(|(label, count)| others(label, *count) > 0).chain(common);
        let mut labels: Vec<Symbol> =
            remembered.map(|(label, _)| label).chain(spelled.iter().map(|(_, label)| label)).cloned().collect();
        let abbreviation = self.view.abbreviations[word].as_ref().filter(|_| gap.field == Field::Constant(2));
        labels.extend(abbreviation.cloned());
        labels.sort_unstable();
        labels.dedup();

        let option = |label: &Symbol| {
            let share = |seen: &[(Symbol, usize)]| {
                let count =
                    seen.iter().find(|(other, _)| other == label).map_or(0, |(label, count)| others(label, *count));
                let total: usize = seen.iter().map(|(label, count)| others(label, *count)).sum();
                number(count.min(3)).with(number((4 * count).div_ceil(total.max(1)))).with(number(total.min(2)))
            };
            let total = others(label, memory.totals.get(&family.with_text(label)).copied().unwrap_or(0));
            let way = spelled.iter().find(|(_, other)| other == label).map(|&(way, _)| way);
            let mut features =
                vec![joint!("by form", family, share(by_form)), joint!("by lemma", family, share(by_lemma))];
            features.extend((Some(label) == abbreviation).then_some(joint!("abbreviation")));
            if let Some(way) = way {
                self.add_spelling(gap, way, label, total, &mut features);
            }
            // A common label learns its own contexts, as "?" and "+" do, unless it is simply the word.
            let has_class = is_closed_class && total > 1 || way.is_none() && abbreviation.is_none() && total > 3;
            Candidate { classes: has_class.then(|| family.with_text(label)).into_iter().collect(), features }
        };
        let options = labels.iter().map(option).collect();
        let (features, words) = match gap.field {
            Field::Role => self.role_context(gap, composition),
            _ => (self.word_context(gap, composition), [Some(word).filter(|_| is_closed_class), None]),
        };
        Question { features, words, labels, options }
    }

    fn add_spelling(&self, gap: Gap, spelling: Spelling, label: &Symbol, total: usize, features: &mut Vec<Feature>) {
        let (view, word, family) = (self.view, gap.at.word, self.family(gap));
        let (this, way, (before, after)) = (&view.words[word], spelling.fingerprint(), spelling.reach());
        let node = &self.templates[word].graph.nodes[gap.at.node];
        let is_listed = self.names.kinds(label).iter().any(|kind| Some(kind) == node.sense.as_ref());
        features.extend([
            joint!("way", family, way),
            joint!("way tag", family, way, this.pos),
            joint!("way word", family, way, this.form),
            joint!("way known", family, number(before + after > 0), number(total.min(3))),
            joint!("way listed", number(is_listed), number(before + after)),
            joint!("way template", way, self.outlines[word].whole),
            joint!("way next", family, way, view.neighbour(word, 1 + after as isize).gist),
            joint!("way last", family, way, view.neighbour(word, after as isize).gist),
        ]);
        if let Spelling::Phrase(style @ Style::Numeral(_), ..) = spelling {
            // *At six in the evening* is 18:00.
            let style = Spelling::Phrase(style, 0, 0).fingerprint();
            features.extend(
                (0..=4).map(|offset| joint!("numeral before", family, style, view.neighbour(word, offset).lemma)),
            );
        }
        let describe = |token: usize| {
            let Some(other) = view.sentence.tokens().get(token) else { return [NONE; 2] };
            let is_silent = number(self.templates[token].graph.is_empty());
            let is_bound = number(other.head == Some(word)).with(view.words[token].pos);
            [is_silent.with(number(other.capitalised)).with(is_bound), is_silent.with(view.words[token].gist)]
        };
        let inside = (word - before..=word + after).filter(|&token| token != word);
        let particle = Spelling::particle(view.sentence, word).filter(|_| spelling == Spelling::Phrasal);
        for token in inside.chain(particle) {
            features.extend(describe(token).map(|feature| joint!("takes in", family, feature)));
        }
        for (side, token) in [(word - before).wrapping_sub(1), word + after + 1].into_iter().enumerate() {
            features.extend(describe(token).map(|feature| joint!("leaves out", family, number(side), feature)));
        }
    }

    fn word_context(&self, gap: Gap, composition: &Composition) -> Vec<Feature> {
        let (view, word) = (self.view, gap.at.word);
        let (this, head) = (&view.words[word], view.head(word));
        let name = if gap.field == Field::Sense { Feature::named(&composition.node(gap.at).name) } else { this.lemma };
        let mut general = vec![NONE, this.pos, this.category, self.outlines[word].whole, joint!("head", head.lemma)];
        general
            .extend([joint!("before", view.neighbour(word, -1).form), joint!("after", view.neighbour(word, 1).form)]);
        for &dependent in
            view.sentence.words[word].dependents.iter().filter(|&&other| view.sentence.words[other].kind == Kind::Token)
        {
            let other = &view.words[dependent];
            general.extend([other.relation.with(other.lemma), other.relation.with(self.outlines[dependent].whole)]);
        }
        let specific = general.iter().map(|&feature| name.with(feature));
        let nearby = view
            .sentence
            .tokens()
            .iter()
            .filter(|other| other.token.abs_diff(word) <= 6 && other.pos.starts_with(['N', 'V', 'J']));
        let topic = nearby.map(|other| joint!("topic", name, view.words[other.token].lemma));
        specific.chain(topic).chain(general[..4].iter().map(|&feature| self.family(gap).with(feature))).collect()
    }

    fn role_context(&self, gap: Gap, composition: &Composition) -> (Vec<Feature>, [Option<usize>; 2]) {
        let (view, word) = (self.view, gap.at.word);
        let mut ends = composition.arguments(gap.at).map(|referent| composition.introducer(referent));
        let (first, second) = (ends.next().unwrap_or(gap.at), ends.next().unwrap_or(gap.at));
        // A role may introduce a referent itself, and its own label is the one being chosen.
        let concept = |at: NodeAt| match composition.node(at) {
            node if node.referents().count() == 1 => labels(node),
            _ => NONE,
        };
        let kind = |at: NodeAt| self.outlines[at.word].nodes[at.node];
        let (this, head, argument) = (&view.words[word], &view.words[first.word], &view.words[second.word]);
        let (route, roles) = (view.route(first.word, second.word), &self.templates[word].blanks);
        let roles = roles.iter().filter(|blank| blank.field == Field::Role);
        let earlier = roles.clone().take_while(|blank| blank.node != gap.at.node);
        let place = number(earlier.clone().count()).with(number(roles.count()));
        let earlier =
            earlier.fold(NONE, |feature, blank| feature.with_text(&composition.graphs[word].nodes[blank.node].name));
        // The marker is the preposition, or else the role's place among the word's own.
        let marker = if word == first.word { place } else { this.gist.with(number(word == second.word)) };
        let (event, thing, thing_kind) = (concept(first), concept(second), kind(second));
        let features = vec![
            joint!("role", self.outlines[word].nodes[gap.at.node]),
            joint!("marker", marker),
            joint!("word", this.lemma, place),
            joint!("category", this.category, place),
            joint!("earlier", marker, earlier),
            joint!("event earlier", event, earlier),
            joint!("event", event),
            joint!("event marker", event, marker),
            joint!("head marker", head.lemma, marker),
            joint!("head slots", head.lemma, route.slots),
            joint!("event slots", event, route.bare_slots, marker),
            joint!("event kind", event, marker, thing_kind),
            joint!("both", head.lemma, marker, argument.lemma),
            joint!("slots", route.slots, marker),
            joint!("relations", route.relations, marker),
            joint!("between", route.between, route.side, head.pos),
            joint!("kinds", kind(first), marker, thing_kind),
            joint!("kind slots", thing_kind, route.slots),
            joint!("thing", thing),
            joint!("thing marker", thing, marker),
            joint!("argument", argument.lemma, marker),
            joint!("argument tag", argument.pos, argument.entity, marker),
            joint!("head tag", head.pos, head.entity, marker, route.side),
        ];
        (features, [Some(first.word), Some(second.word)])
    }
}
