//! The paper's own probability model (section 3.3 and table 1), and its two-stage search (the appendix).

mod backoff;
mod stage_one;
mod stage_two;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_induction::Feature;
use starling_logic::Symbol;

use crate::lexicon::{Resources, SplitExample};
use crate::names::Names;
use crate::partial::{Composition, PartialGraph, Spelling, Template, TemplateId};
use crate::sentence::Sentence;
use backoff::BackOff;

/// The levels of Pr_l that know the word. The rest serve unknown words.
const KNOWN_LEVELS: usize = 2;
/// Unknown words are taken to be like those seen at most this often.
const RARE: usize = 3;

/// A partial graph in the lexicon. A label that the word spelled is stored as its spelling, so that the entry also
/// serves words never seen.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Entry {
    template: TemplateId,
    labels: Vec<Label>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Label {
    Given(Symbol),
    Spelled(Spelling),
}

/// A word with the entry chosen for it.
#[derive(Clone, Copy)]
struct Choice {
    word: usize,
    entry: u32,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Model {
    entries: Vec<Entry>,
    /// Pr_l, over entries.
    lexical: BackOff,
    /// Pr_b, over pairs of referents.
    binding: BackOff,
    /// How many dependencies there were, and how many of them bound nothing.
    dependencies: u32,
    unbound: u32,
    /// Pr_w, over k.
    wrapping: BackOff,
}

impl Model {
    pub fn train(examples: &[SplitExample], resources: Resources) -> Model {
        let mut frequency: FxHashMap<&Symbol, usize> = FxHashMap::default();
        examples
            .iter()
            .flat_map(|example| &example.sentence.words)
            .for_each(|word| *frequency.entry(&word.form).or_default() += 1);
        let (mut model, mut numbers) = (Model::default(), FxHashMap::default());
        for SplitExample { sentence, composition, templates } in examples {
            let (mut entries, kinds) = (Vec::new(), listed_kinds(sentence, resources.names));
            for (word, &template) in templates.iter().enumerate() {
                let nodes = &composition.graphs[word].nodes;
                let labels = resources.templates[template.index()]
                    .blanks
                    .iter()
                    .filter_map(|blank| blank.field.of(&nodes[blank.node]));
                let label = |label: &Symbol| {
                    Spelling::find(sentence, word, label).map_or_else(|| Label::Given(label.clone()), Label::Spelled)
                };
                let entry = *numbers.entry(Entry { template, labels: labels.map(label).collect() }).or_insert_with_key(
                    |entry| {
                        model.entries.push(entry.clone());
                        model.entries.len() as u32 - 1
                    },
                );
                let contexts = lexical_contexts(sentence, word, kinds[word]);
                let is_rare = frequency[&sentence.words[word].form] <= RARE;
                model.lexical.count(if is_rare { &contexts } else { &contexts[..KNOWN_LEVELS] }, entry);
                entries.push(entry);
            }
            model.count_bindings(sentence, composition, &entries);
            model.count_wrappings(sentence, composition, &entries);
        }
        model
    }

    /// The paper's baseline: the same lexicon and search, with random parameters.
    pub fn randomised(mut self, seed: u64) -> Model {
        for table in [&mut self.lexical, &mut self.binding, &mut self.wrapping] {
            table.random = Some(seed);
        }
        self
    }

    /// `None` if a stored model does not go with these templates.
    pub fn restored(self, templates: &[Template]) -> Option<Model> {
        self.entries.iter().all(|entry| entry.template.index() < templates.len()).then_some(self)
    }

    /// The `wanted` best readings among the `width` best of the first stage, and any others that were completed.
    pub fn parse(
        &self,
        sentence: &Sentence,
        resources: Resources,
        width: usize,
        wanted: usize,
    ) -> Vec<(Composition, f32)> {
        let mut readings: Vec<(Composition, f32)> = Vec::new();
        for (mut composition, entries, score) in self.stage_one(sentence, resources, width) {
            // Wrapping only lowers a probability, so the rest cannot catch up.
            if readings.iter().filter(|(_, better)| *better >= score).count() >= wanted {
                break;
            }
            let wrapping = self.stage_two(sentence, &entries, resources.constrained, &mut composition);
            readings.push((composition, score + wrapping));
        }
        readings
    }

    /// An entry's partial graph for a word, if the word can spell its labels.
    fn graph(
        &self,
        Choice { word, entry }: Choice,
        sentence: &Sentence,
        templates: &[Template],
    ) -> Option<PartialGraph> {
        let Entry { template, labels } = self.entries.get(entry as usize)?;
        let label = |label: &Label| match label {
            Label::Given(label) => Some(label.clone()),
            Label::Spelled(spelling) => spelling.apply(sentence, word),
        };
        Some(templates[template.index()].fill(labels.iter().map(label).collect::<Option<Vec<_>>>()?))
    }

    /// What stands for G(x) in a context: the partial graph itself, then without its word's labels, then its template.
    fn identities(&self, Choice { word, entry }: Choice, sentence: &Sentence) -> [Feature; 3] {
        let Entry { template, labels } = &self.entries[entry as usize];
        let is_spelled = labels.iter().any(|label| matches!(label, Label::Spelled(_)));
        let entry = Feature::named("entry").with_number(entry.into());
        let graph = if is_spelled { entry.with_text(&sentence.words[word].lemma) } else { entry };
        [graph, entry, Feature::named("template").with_number(template.0.into())]
    }
}

/// For each word, the kinds of listed name that it heads.
fn listed_kinds(sentence: &Sentence, names: &Names) -> Vec<Feature> {
    let mut kinds = vec![Feature::named("kinds"); sentence.words.len()];
    for (span, kind) in names.find(sentence.tokens()) {
        sentence.head_among(span).into_iter().for_each(|head| kinds[head] = kinds[head].with_text(kind));
    }
    kinds
}

/// The word with its tag and its dependents' tags, and with its tag alone. Then, for unknown words, the category.
fn lexical_contexts(sentence: &Sentence, index: usize, kinds: Feature) -> [Feature; 5] {
    let word = &sentence.words[index];
    let tag = Feature::named(&word.pos);
    let with_dependents = |start| {
        word.dependents.iter().fold(start, |print: Feature, &other| print.with_text(&sentence.words[other].pos))
    };
    let (known, category) = (tag.with_text(&word.form), tag.with_text(&word.category).with(kinds));
    [with_dependents(known), known, with_dependents(category.with_text(&word.entity)), category, tag.with(kinds)]
}
