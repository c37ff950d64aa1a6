//! Step 2 of the algorithm: the gradient of one example's conditional log-likelihood.
//!
//! With the factored lexicon an example is parsed as if it were new, without the entries and words that it alone has.
//! If it then has no right parse, the right outcome is "no parse". So the model learns how far to trust rare entries
//! and skipped words, and when to give no answer.

use rustc_hash::FxHashMap;
use starling_grammar::Span;

use super::entry::vacuous_feature;
use super::features::{NO_PARSE, NO_PARSE_WORD, SCALE, Sentence, Status, lexemes, stand_in, templates};
use super::grammar::{Choice, Choices, Item, Parser, Step, Workspace};
use super::learner::{Case, Learner};
use super::meaning::MeaningScorer;
use super::prior::Prior;
use crate::chart::{Chart, Event, Root, log_add};
use crate::{Feature, Lexeme, Template, Weights};

/// One example, as if it were new.
struct Trial<'a> {
    learner: &'a Learner,
    prior: Prior<'a>,
    sentence: Sentence,
    choices: Choices<'a>,
}

impl Learner {
    /// The gradient for `case`, and the probability that the model gave its meaning.
    pub fn gradient(&self, case: &Case, workspace: &mut Workspace) -> (Weights, f32) {
        let (model, trial) = (&self.model, Trial::new(self, case));
        let (semantics, scorer) = (&model.semantics, Some(trial.scorer()));
        let mut choices = trial.choices.clone();
        choices.entries.retain(|it| {
            it.lexeme.constants().iter().chain([it.template.body()]).all(|it| case.goal.has_constants_of(it))
        });
        let mut beam = model.beam();
        // Right parses are few, and it is worse to lose them.
        beam.margin += 3.0;
        let right = Parser { choices: &choices, semantics, scorer, goal: Some(&case.goal), workspace }.parse(beam);
        let all = Parser { choices: &trial.choices, semantics, scorer, goal: None, workspace }.parse(model.beam());
        let (found, wrong): (Vec<Root>, Vec<Root>) =
            all.roots().iter().partition(|root| all.node(root.node).item.meaning == case.goal.meaning);
        // Either beam may lose right parses.
        let (right, right_roots, choices) = match right.log_sum(right.roots()) >= all.log_sum(&found) {
            true => (&right, right.roots(), &choices),
            false => (&all, &found[..], &trial.choices),
        };
        let sums = [right.log_sum(right_roots), all.log_sum(&wrong), model.no_parse(&trial.sentence)];
        let (total, mut gradient) = (sums.into_iter().fold(f32::NEG_INFINITY, log_add), Weights::default());
        let [of_right, of_wrong, of_none] = sums.map(|sum| (sum - total).exp());
        let is_covered = !right_roots.is_empty();
        if !is_covered && !model.is_factored() {
            return (gradient, 0.0);
        }
        let share = f32::from(is_covered);
        trial.expect(right, right_roots, choices, share - of_right, workspace, &mut gradient);
        trial.expect(&all, &wrong, &trial.choices, -of_wrong, workspace, &mut gradient);
        if model.is_factored() {
            gradient.add(NO_PARSE, 1.0 - share - of_none);
            gradient.add(NO_PARSE_WORD, (1.0 - share - of_none) * SCALE * case.words.len() as f32);
        }
        (gradient, of_right)
    }
}

impl<'a> Trial<'a> {
    fn new(learner: &'a Learner, case: &'a Case) -> Self {
        let (model, prior) = (&learner.model, learner.prior(&case.counts));
        let (lexicon, factored) = (&model.lexicon, model.is_factored());
        let is_known = |word: &&_| prior.frequency(Feature::named(word)) > 0.0;
        let is_listed = |place: usize| {
            lexemes(lexicon, &case.words).any(|(span, lexeme)| {
                (span.start..span.end).contains(&place) && learner.evidence.listed.contains(&lexeme.feature())
            })
        };
        let words = case.words.iter().enumerate().map(|(place, word)| match word {
            _ if !factored || is_known(&word.as_str()) || is_listed(place) => (word.clone(), Status::Known),
            _ => stand_in(word, model.vocabulary.iter().filter(|other| is_known(&other.as_str()))),
        });
        let sentence = Sentence::new(words.collect(), lexicon, factored);
        let mut trial = Self { learner, prior, sentence, choices: Choices::default() };
        trial.choices = trial.weigh_choices();
        trial
    }

    fn scorer(&self) -> MeaningScorer<'_> {
        MeaningScorer { model: &self.learner.model, sentence: &self.sentence, prior: Some(self.prior) }
    }

    fn weigh_choices(&self) -> Choices<'a> {
        let (learner, prior, sentence) = (self.learner, self.prior, &self.sentence);
        let (model, mut choices, mut weighed) = (&learner.model, Choices::default(), FxHashMap::default());
        let is_own = |feature| model.is_factored() && prior.count(feature) <= 0.0 && prior.own.get(feature) > 0.0;
        for (span, lexeme) in lexemes(&model.lexicon, &sentence.words) {
            let is_given = learner.evidence.listed.contains(&lexeme.feature())
                || (learner.expansions.contains(&lexeme.feature()) && prior.count(lexeme.content()) > 0.0);
            if is_own(lexeme.feature()) && !is_given {
                continue;
            }
            let mut base = 0.0;
            self.lexeme_features(span, lexeme, model.sum_into(&mut base));
            for template in templates(&model.lexicon, lexeme) {
                let weight = *weighed.entry(template.feature()).or_insert_with(|| {
                    let mut weight = 0.0;
                    prior.template_features(template, model.sum_into(&mut weight));
                    (!is_own(template.feature())).then_some(weight)
                });
                let Some(mut score) = weight else { continue };
                self.pair_features(span, lexeme, template, model.sum_into(&mut score));
                choices.entries.push(Choice { span, lexeme, template, score: base + score });
            }
        }
        for place in 0..sentence.words.len() {
            let mut score = 0.0;
            self.skip_features(place, model.sum_into(&mut score));
            choices.skips.push(model.is_factored().then_some(score));
        }
        choices
    }

    fn lexeme_features(&self, span: Span, lexeme: &Lexeme, mut emit: impl FnMut(Feature, f32)) {
        self.prior.lexeme_features(lexeme, &mut emit);
        self.sentence.lexeme_features(&self.learner.model.semantics, span, lexeme, emit);
    }

    fn pair_features(&self, span: Span, lexeme: &Lexeme, template: &Template, mut emit: impl FnMut(Feature, f32)) {
        self.prior.pair_features(lexeme, template, &mut emit);
        self.sentence.template_features(&self.learner.model.semantics, span, (lexeme, template), emit);
    }

    fn skip_features(&self, place: usize, mut emit: impl FnMut(Feature, f32)) {
        let word = self.sentence.features[place];
        if matches!(self.sentence.statuses[place], Status::Known | Status::Borrowed) {
            self.prior.vacuous_features(word, &mut emit);
        }
        self.sentence.skip_features(place, self.prior.count(vacuous_feature(word)) > 0.0, emit);
    }

    /// Adds `scale` times the expected features of the parses that end in `roots`.
    fn expect(
        &self,
        chart: &Chart<Item, Step>,
        roots: &[Root],
        choices: &Choices,
        scale: f32,
        workspace: &mut Workspace,
        gradient: &mut Weights,
    ) {
        if roots.is_empty() || scale.abs() < 1e-3 {
            return;
        }
        let model = &self.learner.model;
        chart.expectations(roots, |event, probability| {
            let mut emit = |feature, value: f32| gradient.add(feature, scale * probability * value);
            match event {
                _ if probability < 1e-3 => {}
                Event::Skip(place) => self.skip_features(place, emit),
                Event::Root(node) => self.scorer().whole(&node.item.meaning, emit),
                Event::Step { step: &Step::Entry(place), .. } => {
                    let Choice { span, lexeme, template, .. } = choices.entries[place];
                    self.lexeme_features(span, lexeme, &mut emit);
                    self.prior.template_features(template, &mut emit);
                    self.pair_features(span, lexeme, template, emit);
                }
                Event::Step { step: &Step::Rule(rule), children: [Some(left), Some(right)], .. }
                    if model.is_factored() =>
                {
                    let features = workspace.rule_features(rule, left.item.category, right.item.category);
                    features.into_iter().for_each(|feature| emit(feature, 1.0));
                }
                Event::Step { .. } => {}
            }
        });
    }
}
