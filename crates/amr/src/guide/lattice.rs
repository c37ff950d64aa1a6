//! The guide's verdict on one sentence.

use std::ops::Range;

use smallvec::SmallVec;
use starling_induction::Feature;

use super::features::{self};
use super::network::{CONTINUES, EMPTY, FIRST_LEXEME, Pass, SiteOutput};
use super::tape::{Tape, Vector, softmax};
use super::Guide;
use crate::knob;
use crate::lexicon::Lexeme;
use crate::syntax::Sentence;

/// The least probability of a lexeme, and the most lexemes that start at one word.
const LEAST_LEXEME: f32 = 0.04;
const MOST_LEXEMES: usize = 4;
/// The least probability of a template, and the most templates of one site.
const LEAST_TEMPLATE: f32 = 0.005;
const MOST_TEMPLATES: usize = 8;
/// Roles are scored for a pair whose attachment is this probable, or whose edge has these log-odds.
const LEAST_ATTACHMENT: f32 = 0.002;
const LEAST_EDGE: f32 = -4.0;
const MOST_ROLES: usize = 6;
/// The log-odds of a name that the user gave, against whatever else its words may mean.
const GIVEN_NAME: f32 = 12.0;

/// A lexeme that is likely enough to try.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub lexeme: Lexeme,
    pub site: usize,
    /// The fingerprint of its root.
    pub concept: Feature,
    /// The logarithm of the probability that its first word starts it and its other words continue it.
    pub score: f32,
}

/// Candidates on the same words that are alike enough to share their templates and edges.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub span: Range<usize>,
    /// The probability that it is the top of the graph.
    pub top: f32,
    /// Places in the inventory's templates, with their probabilities.
    pub templates: Vec<(usize, f32)>,
}

/// What may join one site to another.
#[derive(Clone, Debug, Default)]
pub struct Pair {
    /// The probability that the first is the head of the second, if both are used. It is 0 if that is not to be tried.
    pub attachment: f32,
    /// The log-odds of an edge from the first to the second, be it a reference.
    pub edge: f32,
    /// The log-odds that the second mentions the first again.
    pub identity: f32,
    /// Places in the inventory's roles, with their probabilities, the likeliest first.
    pub roles: SmallVec<[(u16, f32); MOST_ROLES]>,
}

/// The choices that the parser has for one sentence.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// For each word, the probability that it means nothing.
    pub empty: Vec<f32>,
    pub candidates: Vec<Candidate>,
    /// In the order of their first words.
    pub sites: Vec<Site>,
    pairs: Vec<Pair>,
}

impl Pair {
    /// An attachment that can have only this role.
    pub fn certain(role: usize, attachment: f32) -> Self {
        Pair { attachment, roles: smallvec::smallvec![(role as u16, 1.0)], ..Pair::default() }
    }
}

impl Lattice {
    /// A site for each of these scored lexemes, none of them joined yet, over words that may all mean nothing.
    pub fn exact(words: usize, lexemes: impl Iterator<Item = (Lexeme, f32)>) -> Self {
        let mut lattice = Lattice { empty: vec![1.0; words], ..Lattice::default() };
        for (site, (lexeme, score)) in lexemes.enumerate() {
            lattice.sites.push(Site { span: lexeme.span.clone(), top: 1.0, templates: Vec::new() });
            lattice.candidates.push(Candidate { concept: lexeme.fragment.label.key(), lexeme, site, score });
        }
        lattice.pairs = vec![Pair::default(); lattice.sites.len().pow(2)];
        lattice
    }

    pub fn pair_mut(&mut self, head: usize, dependent: usize) -> &mut Pair {
        &mut self.pairs[head * self.sites.len() + dependent]
    }

    pub fn pair(&self, head: usize, dependent: usize) -> &Pair {
        &self.pairs[head * self.sites.len() + dependent]
    }

    fn add(&mut self, lexeme: Lexeme, score: f32) {
        let sort = |lexeme: &Lexeme| (lexeme.span.clone(), lexeme.fragment.is_value(), lexeme.fragment.is_frame());
        let alike = self.candidates.iter().rev().find(|known| sort(&known.lexeme) == sort(&lexeme));
        let site = alike.map_or(self.sites.len(), |known| known.site);
        if alike.is_none() {
            self.sites.push(Site { span: lexeme.span.clone(), ..Site::default() });
        }
        self.candidates.push(Candidate { concept: lexeme.fragment.label.key(), lexeme, site, score });
    }
}

/// The mean over the networks of some of their scores.
fn mean(passes: &mut [Pass], mut scores: impl FnMut(usize, &mut Pass) -> Vec<Vector>) -> Vec<f32> {
    let (mut means, count) = (Vec::new(), passes.len() as f32);
    for (index, pass) in passes.iter_mut().enumerate() {
        let scores = scores(index, pass);
        let values = scores.iter().flat_map(|&vector| pass.tape.values(vector));
        means.resize(values.clone().count(), 0.0);
        means.iter_mut().zip(values).for_each(|(mean, value)| *mean += value / count);
    }
    means
}

/// The places of the `most` highest probabilities, highest first.
fn likeliest(probabilities: &[f32], most: usize) -> Vec<(usize, f32)> {
    let mut ranked: Vec<_> = probabilities.iter().copied().enumerate().collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked.truncate(most);
    ranked
}

impl Guide<'_> {
    pub fn lattice(&self, sentence: &Sentence) -> Lattice {
        let Guide { inventory, lexicon, lists, .. } = *self;
        let lexemes: Vec<_> = (0..sentence.len()).map(|word| lexicon.lexemes(sentence, word, lists)).collect();
        let input = inventory.word_input(sentence, lexicon, &lexemes);
        let pass = |network| Pass::new(Tape::new(network, None), inventory.shape(), &input);
        let mut passes: Vec<_> = self.networks.iter().map(pass).collect();
        let choose = |word| softmax(mean(&mut passes, |_, pass| pass.choices(&input, word)));
        let chances: Vec<_> = (0..sentence.len()).map(choose).collect();
        let mut lattice = self.candidates(sentence, &lexemes, &chances);

        let site = |index| {
            let mut own = lattice.candidates.iter().filter(|candidate| candidate.site == index);
            let presence = own.clone().map(|candidate| candidate.score.min(0.0).exp()).sum::<f32>().min(1.0);
            own.next().map(|best| features::Site { span: best.lexeme.span.clone(), fragment: &best.lexeme.fragment, presence })
        };
        let sites: Vec<_> = (0..lattice.sites.len()).filter_map(site).collect();
        let input = inventory.site_input(sentence, &sites, lists);
        let outputs: Vec<_> = passes.iter_mut().map(|pass| pass.sites(&input)).collect();
        let (tops, pairs) = pairs(&sites, &mut passes, &outputs);
        for (index, (site, top)) in lattice.sites.iter_mut().zip(tops).enumerate() {
            let chances = softmax(mean(&mut passes, |network, _| vec![outputs[network].templates[index]]));
            site.templates = likeliest(&chances, MOST_TEMPLATES);
            site.templates.retain(|&(template, probability)| template != 0 && probability >= LEAST_TEMPLATE);
            // Every word can do without arguments, so that some parse is always at hand.
            site.templates.push((0, chances[0]));
            site.top = top;
        }
        lattice.pairs = pairs;
        lattice
    }

    fn candidates(&self, sentence: &Sentence, lexemes: &[Vec<Lexeme>], chances: &[Vec<f32>]) -> Lattice {
        let mut lattice = Lattice { empty: chances.iter().map(|it| it[EMPTY]).collect(), ..Lattice::default() };
        let probabilities = |word: usize| {
            let rest = |lexeme: &Lexeme| lexeme.span.clone().skip(1).map(|it| chances[it][CONTINUES]).product::<f32>();
            lexemes[word].iter().zip(&chances[word][FIRST_LEXEME..]).map(|(it, first)| first * rest(it)).collect::<Vec<_>>()
        };
        let ranked: Vec<_> = (0..lexemes.len()).map(|word| likeliest(&probabilities(word), MOST_LEXEMES)).collect();
        // The likeliest concept of all is kept however unlikely, since a graph needs a node.
        let concepts = ranked.iter().zip(lexemes).flat_map(|(ranked, lexemes)| {
            ranked.iter().filter(|(index, _)| !lexemes[*index].fragment.is_value()).map(|(_, chance)| *chance)
        });
        let least = concepts.fold(0.0, f32::max).min(knob("LL", LEAST_LEXEME));
        for (word, ranked) in ranked.into_iter().enumerate() {
            for (span, name) in self.lexicon.given_names(sentence, word) {
                lattice.add(Lexeme::given(span.clone(), name.clone()), GIVEN_NAME * span.len() as f32);
            }
            for (rank, (index, probability)) in ranked.into_iter().enumerate() {
                if probability >= least || (rank == 0 && lattice.empty[word] < 0.5 && probability > 1e-3) {
                    lattice.add(lexemes[word][index].clone(), probability.max(1e-9).ln());
                }
            }
        }
        lattice
    }
}

/// Each site's probability of being the top, and all pairs.
fn pairs(sites: &[features::Site], passes: &mut [Pass], outputs: &[SiteOutput]) -> (Vec<f32>, Vec<Pair>) {
    let count = sites.len();
    let overlap = |a: usize, b: usize| sites[a].span.start < sites[b].span.end && sites[b].span.start < sites[a].span.end;
    let (mut tops, mut pairs) = (Vec::new(), vec![Pair::default(); count * count]);
    for dependent in 0..count {
        let heads: Vec<_> = (0..count).filter(|&it| !overlap(it, dependent) && !sites[it].fragment.is_value()).collect();
        let scores = mean(passes, |network, _| {
            let pairs = heads.iter().filter_map(|head| outputs[network].pairs[head * count + dependent]);
            let scores = pairs.flat_map(|pair| [pair.attachment, pair.edge, pair.identity]);
            std::iter::once(outputs[network].tops[dependent]).chain(scores).collect()
        });
        let (top, scores) = (scores[0], scores[1..].as_chunks::<3>().0);
        let shares = softmax(scores.iter().map(|scores| scores[0]).chain([top]));
        // A head competes only as far as it is likely to be there.
        let total = |apart_from: Option<usize>| {
            let rivals = heads.iter().zip(&shares).filter(|(head, _)| apart_from.is_none_or(|it| !overlap(it, **head)));
            shares[heads.len()] + rivals.map(|(&head, share)| share * sites[head].presence).sum::<f32>()
        };
        tops.push(shares[heads.len()] / total(None));
        for (place, &head) in heads.iter().enumerate() {
            let [_, edge, identity] = scores[place];
            let attachment = shares[place] / (shares[place] + total(Some(head)));
            let is_tried = attachment >= LEAST_ATTACHMENT || head.abs_diff(dependent) <= 1;
            let mut pair = Pair { attachment: if is_tried { attachment } else { 0.0 }, edge, identity, roles: SmallVec::new() };
            if is_tried || edge >= LEAST_EDGE {
                let scores = |network: usize, pass: &mut Pass| {
                    Vec::from_iter(outputs[network].pairs[head * count + dependent].map(|pair| pass.roles(pair)))
                };
                let roles = likeliest(&softmax(mean(passes, scores)), MOST_ROLES);
                pair.roles = roles.into_iter().map(|(role, probability)| (role as u16, probability)).collect();
            }
            pairs[head * count + dependent] = pair;
        }
    }
    (tops, pairs)
}
