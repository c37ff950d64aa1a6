//! The default model. It keeps the paper's three factors, Pr(G_c) Pr(B | G_c) Pr(W | G_c, B), but each is log-linear
//! and is about templates, so a word never seen is no special case. A fourth factor fills the templates' blanks.

mod binding;
mod classifier;
mod coherence;
mod labels;
mod lexical;
mod outline;
mod placing;
mod view;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::lexicon::{Resources, SplitExample};
use crate::partial::{Composition, Template, TemplateId};
use crate::sentence::Sentence;
use crate::settings::Settings;
use crate::wrapping::Scopes;
use binding::Binder;
pub(crate) use classifier::normalise;
use classifier::{Classifier, Context, Hyperparameters, Trainer};
use coherence::Coherence;
use labels::{Labeller, Memory};
use lexical::{Lexical, Offers};
use outline::Outline;
use placing::Placer;
use view::View;

/// What the last two factors count for, beside the first two. They have only been shown right templates, so
/// their doubt says less, and at full weight it would favour saying nothing.
const WRAPPING_WEIGHT: f32 = 0.5;
const LABEL_WEIGHT: f32 = 0.3;
/// For each choice of templates, so many of the closest bindings are also tried the other way.
const REBINDINGS: usize = 2;

#[derive(Clone, Copy)]
enum Factor {
    Lexical,
    Binding,
    Wrapping,
    Labels,
}

impl Factor {
    const ALL: [Factor; 4] = [Factor::Lexical, Factor::Binding, Factor::Wrapping, Factor::Labels];

    fn hyperparameters(self) -> Hyperparameters {
        match self {
            Factor::Lexical => Hyperparameters { rate: 0.1, vector_rate: 6.0, dropout: 0.45 },
            Factor::Binding | Factor::Wrapping => Hyperparameters { rate: 0.15, vector_rate: 0.0, dropout: 0.2 },
            Factor::Labels => Hyperparameters { rate: 0.2, vector_rate: 8.0, dropout: 0.2 },
        }
    }
}

/// The steps of training, for a progress bar.
pub(crate) fn steps(settings: &Settings) -> usize {
    Factor::ALL.len() * settings.epochs
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Model {
    offers: Offers,
    memory: Memory,
    coherence: Coherence,
    /// In the order of [`Factor::ALL`].
    classifiers: [Classifier; 4],
    #[serde(skip)]
    outlines: Vec<Outline>,
}

impl Model {
    pub fn train(
        examples: &[SplitExample],
        resources: Resources,
        settings: &Settings,
        advance: &(dyn Fn() + Sync),
    ) -> Model {
        let outlines = resources.templates.iter().map(Outline::new).collect();
        let mut model = Model {
            offers: Offers::default(),
            memory: Memory::default(),
            coherence: Coherence::default(),
            classifiers: Default::default(),
            outlines,
        };
        for example in examples {
            let view = View::new(&example.sentence, resources.names);
            model.offers.add(&view, &example.templates);
            let (templates, outlines) = choose(resources.templates, &model.outlines, &example.templates);
            let labeller = Labeller { view: &view, templates: &templates, outlines: &outlines, names: resources.names };
            labeller.remember(&example.composition, &mut model.memory);
            model.coherence.add(&example.composition, &templates);
        }
        let train = |&factor: &Factor| {
            let mut trainer = Trainer::default();
            examples.iter().for_each(|example| model.add_instances(factor, example, resources, &mut trainer));
            trainer.train(factor.hyperparameters(), settings.epochs, settings.seed, advance)
        };
        let trained: Vec<Classifier> = Factor::ALL.par_iter().map(train).collect();
        model.classifiers.iter_mut().zip(trained).for_each(|(classifier, trained)| *classifier = trained);
        model
    }

    /// Readies a stored model for use. `None` if it does not go with these templates.
    pub fn restored(mut self, templates: &[Template]) -> Option<Model> {
        self.outlines = templates.iter().map(Outline::new).collect();
        let fits = self.offers.templates().all(|template| template.index() < templates.len());
        (fits && self.classifiers.iter().all(Classifier::is_sound)).then_some(self)
    }

    /// Gives the trainer one factor's choices in a gold graph.
    fn add_instances<'a>(
        &self,
        factor: Factor,
        example: &'a SplitExample,
        resources: Resources,
        trainer: &mut Trainer<'a>,
    ) {
        let (view, gold) = (&View::new(&example.sentence, resources.names), &example.composition);
        let (templates, outlines) = &choose(resources.templates, &self.outlines, &example.templates);

        let mut add = |options: &_, right: Option<usize>| {
            right.inspect(|&right| trainer.add(&Context::default(), options, right))
        };
        match factor {
            Factor::Lexical => {
                Lexical { view, offers: &self.offers, outlines: &self.outlines }
                    .add_instances(&example.templates, trainer);
            }
            Factor::Binding => {
                Binder { view, outlines }.walk(gold, |open, targets, options| {
                    add(options, targets.iter().position(|&target| target == gold.resolve(open)))
                });
            }
            Factor::Wrapping => {
                let scopes = &Scopes::new(view.sentence, gold, resources.constrained);
                let right = scopes.places(gold);
                Placer { view, outlines, composition: gold, scopes }.walk(|node, places, options| {
                    add(options, places.iter().position(|&place| place == right[node])).unwrap_or(0)
                });
            }
            Factor::Labels => {
                let labeller = Labeller { view, templates, outlines, names: resources.names };
                for gap in labeller.gaps() {
                    let own = gap.field.of(gold.node(gap.at));
                    let question = labeller.question(gap, gold, &self.memory, own);
                    let vectors = question.words.map(|word| word.map_or(&[][..], |word| view.vector(word)));
                    if let Some(right) = question.labels.iter().position(|label| Some(label) == own) {
                        trainer.add(&Context { features: question.features, vectors }, &question.options, right);
                    }
                }
            }
        }
    }

    /// The best readings with their log-probabilities: `width` choices of templates, each bound, wrapped and labelled.
    pub fn parse(&self, sentence: &Sentence, resources: Resources, width: usize) -> Vec<(Composition, f32)> {
        let view = &View::new(sentence, resources.names);
        let lexical = Lexical { view, offers: &self.offers, outlines: &self.outlines };
        let mut readings = Vec::new();
        for (chosen, score) in lexical.search(&self.classifiers[Factor::Lexical as usize], width) {
            let (templates, outlines) = &choose(resources.templates, &self.outlines, &chosen);
            let unbound = Composition::new(templates.iter().map(|template| template.graph.clone()).collect());
            let bind = |change| {
                let mut composition = unbound.clone();
                let (binding, close_calls) = self.bind(Binder { view, outlines }, change, &mut composition);
                let penalty = self.coherence.penalty(&composition, templates, resources.notation);
                (composition, binding - penalty, close_calls)
            };
            let first = bind(None);
            let others: Vec<_> = first.2.iter().take(REBINDINGS).map(|&step| bind(Some(step))).collect();
            let Some((mut composition, binding, _)) =
                others.into_iter().chain([first]).max_by(|a, b| a.1.total_cmp(&b.1))
            else {
                continue;
            };
            let wrapping = self.wrap(view, outlines, resources.constrained, &mut composition);
            let labels = self.label(Labeller { view, templates, outlines, names: resources.names }, &mut composition);
            readings.push((composition, score + binding + WRAPPING_WEIGHT * wrapping + LABEL_WEIGHT * labels));
        }
        readings
    }

    /// Binds each open referent to its best target, but the one at step `change` to its second best. Returns the
    /// log-probability, and the steps whose second best was not far off, closest first.
    fn bind(&self, binder: Binder, change: Option<usize>, composition: &mut Composition) -> (f32, Vec<usize>) {
        /// The log-probability of an open referent that has nothing to bind.
        const UNBOUND: f32 = -8.0;
        /// A second best with a lower log-probability is not tried.
        const LEAST_RUNNER_UP: f32 = -5.0;
        let (mut total, mut seconds) = (0.0, Vec::new());
        let bindings = binder.walk(composition, |_, _, options| {
            let mut scores = self.classifiers[Factor::Binding as usize].log_probabilities(&Context::default(), options);
            let first = best(&scores);
            first.into_iter().for_each(|(index, _)| scores[index] = f32::MIN);
            let second = best(&scores);
            let choice = if change == Some(seconds.len()) { second } else { first };
            seconds.push(second.map_or(f32::MIN, |(_, score)| score));
            total += choice.map_or(UNBOUND, |(_, score)| score);
            choice.map(|(index, _)| index)
        });
        bindings.into_iter().for_each(|(open, target)| composition.bind(open, target));
        let mut close_calls: Vec<usize> = (0..seconds.len()).filter(|&step| seconds[step] > LEAST_RUNNER_UP).collect();
        close_calls.sort_by(|&a, &b| seconds[b].total_cmp(&seconds[a]));
        (total, close_calls)
    }

    /// Each node's scores assume the best places of the nodes before it. The integer program then has the last word.
    fn wrap(&self, view: &View, outlines: &[&Outline], constrained: bool, composition: &mut Composition) -> f32 {
        let scopes = &Scopes::new(view.sentence, composition, constrained);
        let mut scores = vec![Vec::new(); scopes.nodes.len()];
        Placer { view, outlines, composition, scopes }.walk(|node, _, options| {
            scores[node] = self.classifiers[Factor::Wrapping as usize].log_probabilities(&Context::default(), options);
            best(&scores[node]).map_or(0, |(index, _)| index)
        });
        scores.retain(|options| !options.is_empty());
        let (places, score) = scopes.best(&scores);
        scopes.apply(&places, composition);
        score
    }

    fn label(&self, labeller: Labeller, composition: &mut Composition) -> f32 {
        let mut total = 0.0;
        for gap in labeller.gaps() {
            let question = labeller.question(gap, composition, &self.memory, None);
            let vectors = question.words.map(|word| word.map_or(&[][..], |word| labeller.view.vector(word)));
            let context = Context { features: question.features, vectors };
            let choice =
                best(&self.classifiers[Factor::Labels as usize].log_probabilities(&context, &question.options));
            let label =
                choice.map_or(&labeller.view.sentence.words[gap.at.word].lemma, |(index, _)| &question.labels[index]);
            gap.field.set(&mut composition.graphs[gap.at.word].nodes[gap.at.node], label.clone());
            total += choice.map_or(0.0, |(_, score)| score);
        }
        total
    }
}

/// The template and the outline of each word.
fn choose<'a>(
    templates: &'a [Template],
    outlines: &'a [Outline],
    chosen: &[TemplateId],
) -> (Vec<&'a Template>, Vec<&'a Outline>) {
    chosen.iter().map(|id| (&templates[id.index()], &outlines[id.index()])).unzip()
}

/// The first of the best scores, and its place.
fn best(scores: &[f32]) -> Option<(usize, f32)> {
    scores.iter().copied().enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1))
}
