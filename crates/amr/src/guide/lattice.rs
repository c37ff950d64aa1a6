//! The guide's verdict on one sentence.

use std::ops::Range;

use smallvec::SmallVec;
use starling_induction::Feature;

use super::Guide;
use super::features::{self};
use super::network::{Pass, SiteOutput};
use super::segments::marginals;
use super::tape::{Tape, Vector, softmax};
use crate::lexicon::Lexeme;
use crate::syntax::Sentence;

/// The least probability that a span has a meaning, the least share of that for a lexeme, and the most lexemes.
const LEAST_PRESENCE: f32 = 0.06;
const LEAST_SHARE: f32 = 0.08;
const MOST_LEXEMES: usize = 3;
/// The least probability of a template, and the most templates of one site.
const LEAST_TEMPLATE: f32 = 0.005;
const MOST_TEMPLATES: usize = 8;
/// Roles are scored for a pair whose attachment is this probable, or whose edge has these log-odds.
const LEAST_ATTACHMENT: f32 = 0.002;
const LEAST_EDGE: f32 = -4.0;
const MOST_ROLES: usize = 6;
/// What a triple costs, right or wrong, against 1 for a right one: Smatch gains by a triple that is right this often.
pub const PRICE: f32 = 0.35;

/// A lexeme that is likely enough to try.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub lexeme: Lexeme,
    pub site: usize,
    /// The fingerprint of its root.
    pub concept: Feature,
    /// The logarithm of the probability that its span has a meaning, once for each word.
    pub presence: f32,
    /// The logarithm of the probability that this is that meaning.
    pub share: f32,
    /// The number of its triples that are expected to be right, less the price of all of them.
    pub gain: f32,
}

/// Candidates on the same words that are alike enough to share their templates and edges.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub span: Range<usize>,
    /// The probability that one of its candidates, or a like one, is right.
    pub presence: f32,
    is_likely: bool,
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
    /// The log-odds of a reference.
    pub reference: f32,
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
            lattice.sites.push(Site { span: lexeme.span.clone(), top: 1.0, ..Site::default() });
            lattice.candidates.push(Candidate { presence: score, ..Candidate::new(lexeme, site) });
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

    /// Adds lexemes of one span, whose probabilities add up to no more than `presence`.
    fn add(&mut self, rivals: &[(&Lexeme, f32)], presence: f32) {
        let sort = |lexeme: &Lexeme| (lexeme.span.clone(), lexeme.fragment.is_value(), lexeme.fragment.is_frame());
        for (rank, &(lexeme, probability)) in rivals.iter().enumerate().take(MOST_LEXEMES) {
            if rank > 0 && probability < LEAST_SHARE * presence && !rivals[0].0.fragment.is_value() {
                break;
            }
            let alike = self.candidates.iter().rev().find(|known| sort(&known.lexeme) == sort(lexeme));
            let site = alike.map_or(self.sites.len(), |known| known.site);
            if alike.is_none() {
                let own = rivals.iter().filter(|rival| sort(rival.0) == sort(lexeme)).map(|rival| rival.1).sum();
                let is_likely = rank == 0 && presence > 0.5;
                self.sites.push(Site { span: lexeme.span.clone(), presence: own, is_likely, ..Site::default() });
            }
            let matched =
                rivals.iter().take(12).map(|(rival, chance)| chance * lexeme.fragment.overlap(&rival.fragment) as f32);
            self.candidates.push(Candidate {
                presence: lexeme.span.len() as f32 * presence.ln(),
                share: (probability / presence).ln(),
                gain: matched.sum::<f32>() - PRICE * lexeme.fragment.triples().len() as f32,
                ..Candidate::new(lexeme.clone(), site)
            });
        }
    }
}

impl Candidate {
    fn new(lexeme: Lexeme, site: usize) -> Self {
        Candidate { concept: lexeme.fragment.label.key(), lexeme, site, presence: 0.0, share: 0.0, gain: 0.0 }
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
        let scores = mean(&mut passes, |_, pass| pass.segments(&input));
        let mut lattice = self.candidates(sentence, &lexemes, &marginals(sentence.len(), &input.spans, &scores));

        let site = |index: usize| {
            let Site { ref span, presence, is_likely, .. } = lattice.sites[index];
            let best = lattice.candidates.iter().find(|candidate| candidate.site == index)?;
            Some(features::Site { span: span.clone(), fragment: &best.lexeme.fragment, presence, is_likely })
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

    /// `chances` are those of the segments.
    fn candidates(&self, sentence: &Sentence, lexemes: &[Vec<Lexeme>], chances: &[f32]) -> Lattice {
        let mut chances = chances.iter().map(|chance| chance.max(1e-9));
        let (mut lattice, mut rated) = (Lattice::default(), Vec::new());
        for lexemes in lexemes {
            lattice.empty.extend(chances.next());
            rated.extend(lexemes.iter().zip(&mut chances));
        }
        let names = (0..sentence.len()).flat_map(|word| self.lexicon.given_names(sentence, word));
        let names: Vec<_> = names.map(|(span, name)| Lexeme::given(span, name.clone())).collect();
        // A name that the user gave has its words to itself, and to any longer name.
        let is_named =
            |lexeme: &Lexeme, name: &Lexeme| name.span.start < lexeme.span.end && lexeme.span.start < name.span.end;
        rated.retain(|(lexeme, _)| !names.iter().any(|name| is_named(lexeme, name)));
        for name in &names {
            lattice.empty[name.span.clone()].fill(0.0);
            let is_hidden = names.iter().any(|other| is_named(name, other) && other.span.len() > name.span.len());
            rated.extend((!is_hidden).then_some((name, 1.0)));
        }
        let place = |lexeme: &Lexeme| (lexeme.span.start, lexeme.span.end);
        rated.sort_by(|a, b| place(a.0).cmp(&place(b.0)).then(b.1.total_cmp(&a.1)));
        // The likeliest concept of all is kept however unlikely, since a graph needs a node.
        let concepts = rated.iter().filter(|(lexeme, _)| !lexeme.fragment.is_value());
        let least = concepts.fold(0.0, |most, it| it.1.max(most)).min(LEAST_PRESENCE);
        let presence = |rivals: &[(&Lexeme, f32)]| rivals.iter().map(|(_, chance)| chance).sum::<f32>().min(1.0);
        let spans: Vec<_> = rated.chunk_by(|a, b| a.0.span == b.0.span).collect();
        // The work grows with the square of the sites, so a network that is sure of nothing must not get its way.
        let mut kept = likeliest(&spans.iter().map(|rivals| presence(rivals)).collect::<Vec<_>>(), sentence.len() + 20);
        kept.sort_by_key(|(span, _)| *span);
        for (span, presence) in kept.into_iter().filter(|(_, presence)| *presence >= least) {
            lattice.add(spans[span], presence);
        }
        lattice
    }
}

/// Each site's probability of being the top, and all pairs.
fn pairs(sites: &[features::Site], passes: &mut [Pass], outputs: &[SiteOutput]) -> (Vec<f32>, Vec<Pair>) {
    let count = sites.len();
    let overlap =
        |a: usize, b: usize| sites[a].span.start < sites[b].span.end && sites[b].span.start < sites[a].span.end;
    let (mut tops, mut pairs) = (Vec::new(), vec![Pair::default(); count * count]);
    for dependent in 0..count {
        let heads: Vec<_> =
            (0..count).filter(|&it| !overlap(it, dependent) && !sites[it].fragment.is_value()).collect();
        let scores = mean(passes, |network, _| {
            let pairs = heads.iter().filter_map(|head| outputs[network].pairs[head * count + dependent]);
            let scores = pairs.flat_map(|pair| [pair.attachment, pair.edge, pair.reference, pair.identity]);
            std::iter::once(outputs[network].tops[dependent]).chain(scores).collect()
        });
        let (top, scores) = (scores[0], scores[1..].as_chunks::<4>().0);
        let shares = softmax(scores.iter().map(|scores| scores[0]).chain([top]));
        // A head competes only as far as it is likely to be there.
        let total = |apart_from: Option<usize>| {
            let rivals = heads.iter().zip(&shares).filter(|(head, _)| apart_from.is_none_or(|it| !overlap(it, **head)));
            shares[heads.len()] + rivals.map(|(&head, share)| share * sites[head].presence).sum::<f32>()
        };
        tops.push(shares[heads.len()] / total(None));
        for (place, &head) in heads.iter().enumerate() {
            let [_, edge, reference, identity] = scores[place];
            let attachment = shares[place] / (shares[place] + total(Some(head)));
            let is_tried = attachment >= LEAST_ATTACHMENT || head.abs_diff(dependent) <= 1;
            let mut pair = Pair {
                attachment: if is_tried { attachment } else { 0.0 },
                edge,
                reference,
                identity,
                roles: SmallVec::new(),
            };
            if is_tried || edge.max(reference) >= LEAST_EDGE {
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
