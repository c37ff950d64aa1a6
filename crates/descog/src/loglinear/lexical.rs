//! The choice of a template for each word, in place of equation 3.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_induction::Feature;

use super::classifier::{Candidate, Classifier, Context, Trainer, normalise};
use super::outline::Outline;
use super::view::{NONE, View, joint, number, tally};
use crate::partial::TemplateId;
use crate::sentence::Kind;

/// A form seen so often is offered only the templates that it has had, and the commonest of its tag.
const WELL_KNOWN: usize = 25;
const COMMONEST: usize = 6;
/// A template this much less likely than a word's best, before its neighbours' are known, is not tried.
const MARGIN: f32 = 12.0;

/// The templates that each form, tag and category has had, commonest first, with their counts.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Offers(FxHashMap<Feature, Vec<(TemplateId, usize)>>);

fn keys(view: &View, word: usize) -> [Feature; 4] {
    let features = &view.words[word];
    [
        joint!("form", features.form),
        joint!("lemma", features.lemma),
        joint!("tag", features.pos),
        joint!("category", features.category),
    ]
}

impl Offers {
    pub fn add(&mut self, view: &View, templates: &[TemplateId]) {
        for (word, &template) in templates.iter().enumerate() {
            keys(view, word).into_iter().for_each(|key| tally(self.0.entry(key).or_default(), template));
        }
    }

    pub fn templates(&self) -> impl Iterator<Item = TemplateId> {
        self.0.values().flatten().map(|&(template, _)| template)
    }

    fn of(&self, view: &View, word: usize) -> Vec<TemplateId> {
        let [form, lemma, tag, category] = keys(view, word).map(|key| self.0.get(&key).map_or(&[][..], Vec::as_slice));
        let is_well_known = form.iter().map(|(_, count)| count).sum::<usize>() >= WELL_KNOWN;
        let general = [tag, category].into_iter().flat_map(|seen| {
            let common = seen.iter().enumerate();
            common
                .take_while(move |&(rank, &(_, count))| rank < COMMONEST || !is_well_known && count > 1)
                .map(|(_, seen)| seen)
        });
        let seen = form.iter().chain(lemma).chain(general).map(|&(template, _)| template);
        let mut offers: Vec<_> = seen.chain([TemplateId::EMPTY]).collect();
        offers.sort_unstable();
        offers.dedup();
        offers
    }
}

pub(super) struct Lexical<'a, 's> {
    pub view: &'a View<'s>,
    pub offers: &'a Offers,
    pub outlines: &'a [Outline],
}

impl<'s> Lexical<'_, 's> {
    pub fn add_instances(&self, gold: &[TemplateId], trainer: &mut Trainer<'s>) {
        let mut chosen = vec![None; gold.len()];
        for word in self.view.sentence.bottom_up() {
            let offers = self.offers.of(self.view, word);
            let features = [self.surroundings(word), self.history(word, &chosen)].concat();
            let option = |template: &TemplateId| Candidate {
                classes: self.outlines[template.index()].classes.clone(),
                features: self.agreement(word, *template),
            };
            if let Some(right) = offers.iter().position(|&template| template == gold[word]) {
                let context = Context { features, vectors: [self.view.vector(word), &[]] };
                trainer.add(&context, &offers.iter().map(option).collect::<Vec<_>>(), right);
            }
            chosen[word] = Some(gold[word]);
        }
    }

    /// The `width` best choices for the sentence, with their log-probabilities, by beam search from the leaves up.
    pub fn search(&self, classifier: &Classifier, width: usize) -> Vec<(Vec<TemplateId>, f32)> {
        let mut beam = vec![(vec![None; self.view.words.len()], 0.0)];
        for word in self.view.sentence.bottom_up() {
            let scores = |context: Context, offers: &[(TemplateId, f32)]| {
                let classes = offers.iter().map(|(template, _)| &self.outlines[template.index()].classes[..]);
                classifier.class_scores(&context, classes)
            };
            let mut offers: Vec<_> =
                self.offers.of(self.view, word).into_iter().map(|template| (template, 0.0)).collect();
            let mut fixed =
                scores(Context { features: self.surroundings(word), vectors: [self.view.vector(word), &[]] }, &offers);
            for (score, &(template, _)) in fixed.iter_mut().zip(&offers) {
                *score += classifier.own_score(&self.agreement(word, template));
            }
            let best = fixed.iter().copied().fold(f32::MIN, f32::max);
            offers.iter_mut().zip(fixed).for_each(|((_, score), fixed)| *score = fixed);
            offers.retain(|(_, score)| *score >= best - MARGIN);
            let mut next = Vec::new();
            for (item, (chosen, so_far)) in beam.iter().enumerate() {
                let mut all = scores(Context { features: self.history(word, chosen), ..Context::default() }, &offers);
                all.iter_mut().zip(&offers).for_each(|(score, (_, fixed))| *score += fixed);
                normalise(&mut all);
                next.extend(offers.iter().zip(all).map(|(&(template, _), score)| (item, template, so_far + score)));
            }
            next.sort_by(|a, b| b.2.total_cmp(&a.2));
            let extend = |(item, template, score): (usize, TemplateId, f32)| {
                let mut chosen = beam[item].0.clone();
                chosen[word] = Some(template);
                (chosen, score)
            };
            beam = next.into_iter().take(width).map(extend).collect();
        }
        beam.into_iter().map(|(chosen, score)| (chosen.into_iter().flatten().collect(), score)).collect()
    }

    /// Whether a template names the kind of thing that the word is listed as.
    fn agreement(&self, word: usize, template: TemplateId) -> Vec<Feature> {
        let (kinds, Some(named)) = (&self.view.heads[word], self.outlines[template.index()].named) else {
            return Vec::new();
        };
        let (agrees, others) = (number(kinds.contains(&named)), number(kinds.len().min(2)));
        let hidden = number(kinds.is_empty() && !self.view.names[word].is_empty());
        vec![
            joint!("agrees", agrees),
            joint!("agrees among", agrees, others, hidden),
            joint!("agrees as", agrees, named),
            joint!("agrees tag", agrees, self.view.words[word].pos),
        ]
    }

    fn surroundings(&self, index: usize) -> Vec<Feature> {
        let (view, words) = (self.view, &self.view.sentence.words);
        let (word, this, head) = (&words[index], &view.words[index], view.head(index));
        let (token, last) = (word.token, view.sentence.tokens().len() - 1);
        let ending =
            |letters: usize| word.form.char_indices().rev().nth(letters - 1).map_or("", |(at, _)| &word.form[at..]);
        let case = number(word.capitalised).with(number(token == 0));
        let digits = number(word.form.chars().filter(char::is_ascii_digit).count().min(5));
        let mut features = vec![
            joint!("bias"),
            joint!("form", this.form),
            joint!("lemma", this.lemma),
            joint!("tag", this.pos),
            joint!("category", this.category),
            joint!("entity", this.entity, case),
            joint!("relation", this.relation, this.pos),
            joint!("lemma category", this.lemma, this.category),
            joint!("lemma relation", this.lemma, this.relation),
            joint!("shape", case, digits, number(word.form.contains('-'))),
            joint!("ending 1", case).with_text(ending(1)),
            joint!("ending 2").with_text(ending(2)),
            joint!("ending 3").with_text(ending(3)),
            joint!("head", this.relation, head.lemma),
            joint!("head category", this.relation, head.category),
            joint!("head relation", this.relation, head.relation, head.gist),
            joint!("head entity", this.entity, this.relation, head.entity),
            joint!("lemma and head", this.lemma, head.lemma),
            joint!("lemma and head tag", this.lemma, head.pos, head.category),
            joint!("mood", this.gist, view.words[0].gist, view.words[last].form),
        ];
        features.extend(view.names[index].iter().map(|&kind| joint!("listed", kind)));
        features.extend(view.abbreviations[index].as_ref().map(|_| joint!("is placed")));
        let before = token.checked_sub(1).into_iter().chain(token.checked_sub(2));
        features.extend(
            before.filter(|&other| view.abbreviations[other].is_some()).take(1).map(|_| joint!("places", this.pos)),
        );
        for (offset, place) in [-2, -1, 1, 2].into_iter().zip(0u8..) {
            let (other, place) = (view.neighbour(index, offset), number(place));
            features.extend([joint!("near", place, other.form), joint!("near lemma", place, this.gist, other.lemma)]);
            features.push(joint!("near tag", place, this.pos, other.pos));
            if offset.abs() == 1 {
                let capitalised = view.sentence.neighbour(index, offset).is_some_and(|other| other.capitalised);
                features.extend([
                    joint!("pair", place, this.lemma, other.lemma),
                    joint!("lemma near tag", place, this.lemma, other.pos),
                    joint!("near category", place, this.category, other.category),
                    joint!("near entity", place, this.entity, case, other.entity, number(capitalised)),
                ]);
                let kinds = token.checked_add_signed(offset).and_then(|other| view.names.get(other));
                for &kind in kinds.into_iter().flatten() {
                    features.push(joint!("near listed", place, this.gist, kind));
                    features.extend(view.names[index].iter().map(|&own| joint!("both listed", place, own, kind)));
                }
            }
        }
        // What follows tells *the largest city* from *the largest population*; what precedes tells who *his* is.
        let after = (token + 1..=last).take(4).map(|other| joint!("after", this.lemma, view.words[other].lemma));
        let is_person = |&other: &usize| words[other].pos.starts_with("PRP") || &*words[other].entity == "I-PER";
        let before = (0..token).rev().filter(is_person).take(2).filter(|_| word.pos.starts_with("PRP"));
        features.extend(after.chain(before.map(|other| joint!("earlier", this.form, view.words[other].gist))));
        features.extend((0..token).rev().take(3).map(|other| joint!("before", this.lemma, view.words[other].lemma)));

        let mut frame = NONE;
        for &dependent in words[token].dependents.iter().filter(|&&other| words[other].kind == Kind::Token) {
            let other = &view.words[dependent];
            frame =
                if words[dependent].form.contains(char::is_alphanumeric) { frame.with(other.relation) } else { frame };
            features.extend([
                joint!("dependent", other.relation, other.lemma),
                joint!("dependent tag", this.pos, other.relation, other.pos),
                joint!("lemma and dependent", this.lemma, other.relation, other.gist),
                joint!("lemma and dependent lemma", this.lemma, other.lemma),
            ]);
        }
        features.push(joint!("frame", this.pos, frame));
        let siblings =
            words[token].head.into_iter().flat_map(|head| &words[head].dependents).filter(|&&other| other != token);
        features.extend(
            siblings
                .take(6)
                .map(|&other| joint!("sibling", this.gist, view.words[other].relation, view.words[other].gist)),
        );
        for link in &view.sentence.analysed.dependencies {
            let (slot, functor, argument) = (number(link.slot), &view.words[link.head], &view.words[link.argument]);
            if link.head == token {
                features.push(joint!("fills", this.category, slot, argument.gist));
                features.push(joint!("fills lemma", this.gist, slot, argument.lemma));
            } else if link.argument == token {
                features.push(joint!("filler of", this.gist, slot, functor.lemma));
            }
        }
        let likely =
            view.sentence.analysed.tags.get(token).into_iter().flatten().take(3).filter(|(_, share)| *share > 0.1);
        features
            .extend(likely.map(|(category, _)| joint!("likely", number(token == index)).with_text(category.as_str())));
        features
    }

    /// Features of the templates chosen so far.
    fn history(&self, word: usize, chosen: &[Option<TemplateId>]) -> Vec<Feature> {
        let (view, this, token) = (self.view, &self.view.words[word], self.view.token(word));
        let whole = |other: usize| chosen[other].map_or(NONE, |template| self.outlines[template.index()].whole);
        let mut features = Vec::new();
        for &dependent in &view.sentence.words[word].dependents {
            features.push(joint!("has", view.words[dependent].relation, whole(dependent)));
            features.push(joint!("gist has", this.gist, whole(dependent)));
        }
        let is_meaningful = |&other: &usize| chosen[other].is_some_and(|template| template != TemplateId::EMPTY);
        let left = (0..token).rev().find(is_meaningful);
        let right = (token + 1..view.sentence.tokens().len()).find(is_meaningful);
        for (side, other) in [left, right].into_iter().enumerate() {
            let touching = number(other.is_some_and(|other| other.abs_diff(token) == 1));
            features.push(joint!("beside", number(side), touching, this.pos, other.map_or(NONE, whole)));
            features.push(joint!("lemma beside", number(side), this.lemma, other.map_or(NONE, whole)));
        }
        if token != word {
            let others = (view.sentence.tokens().len()..chosen.len()).filter(is_meaningful);
            features.extend(others.map(|other| joint!("other tense", view.route(word, other).relations)));
        }
        features
    }
}
