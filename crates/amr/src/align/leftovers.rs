//! Expectation maximisation over the parts that no rule placed.
//!
//! Each such part is evoked by a word that is still free, by the word of its parent or of a child, or by nothing. The
//! chance that a word evokes a part is learned, as in IBM Model 1, and is weighed by the word's locality. A part's own
//! sentence is left out of the counts that judge it, or any rare word would explain any rare concept.

use rustc_hash::FxHashMap;

use super::placement::Placement;

/// The second round finds the parts that join those placed in the first.
const ROUNDS: usize = 2;
const ITERATIONS: usize = 8;
/// The weight of being evoked by nothing.
const NOTHING: f32 = 0.1;
/// The pseudo-counts with which a word evokes a part: a free content word, and any other.
const CONTENT_PRIOR: f32 = 0.07;
const OTHER_PRIOR: f32 = 0.004;
/// What stands for the locality of a neighbour's own word.
const JOINED: f32 = 0.0;
const MAX_LOCALITY: f32 = 2.0;
/// The least posterior at which a part is placed.
const CONFIDENCE: f32 = 0.5;

#[derive(Clone, Copy)]
enum Source {
    Token(usize),
    /// The word of this part.
    Host(usize),
}

/// One way to explain a part.
struct Explanation {
    source: Source,
    /// The kind of word, and the pairing of that with the kind of part.
    word: usize,
    pairing: usize,
    prior: f32,
    locality: f32,
    posterior: f32,
}

struct Leftover {
    sentence: usize,
    part: usize,
    explanations: Vec<Explanation>,
}

#[derive(Default)]
struct Table {
    words: FxHashMap<(String, bool), usize>,
    /// How often each kind of word is there to evoke something.
    occurrences: Vec<f32>,
    pairings: FxHashMap<(usize, String), usize>,
}

impl Table {
    /// A free word and a word that has a part already are different kinds.
    fn occur(&mut self, word: &str, is_free: bool) -> usize {
        let id = *self.words.entry((word.to_owned(), is_free)).or_insert(self.occurrences.len());
        self.occurrences.resize(self.words.len(), 0.0);
        self.occurrences[id] += 1.0;
        id
    }

    fn pairing(&mut self, word: usize, part: String) -> usize {
        let next = self.pairings.len();
        *self.pairings.entry((word, part)).or_insert(next)
    }
}

pub(super) fn place(placements: &mut [Placement]) {
    for _ in 0..ROUNDS {
        let mut table = Table::default();
        let mut leftovers = Vec::new();
        for (sentence, placement) in placements.iter().enumerate() {
            collect(sentence, placement, &mut table, &mut leftovers);
        }
        estimate(&table, &mut leftovers);
        for leftovers in leftovers.chunk_by(|one, other| one.sentence == other.sentence) {
            decide(&mut placements[leftovers[0].sentence], leftovers);
        }
    }
}

fn collect(sentence: usize, placement: &Placement, table: &mut Table, leftovers: &mut Vec<Leftover>) {
    let Placement { parts, spans, .. } = placement;
    let is_free = placement.free_tokens();
    let words = placement.sentence.words.iter().zip(&is_free);
    let shape = |lemma: &str| if lemma.parse::<u32>().is_ok() { "0".to_owned() } else { lemma.to_owned() };
    let words: Vec<_> = words.map(|(word, &is_free)| table.occur(&shape(&word.lemma), is_free)).collect();
    for (part, ours) in parts.iter().enumerate().filter(|(part, _)| spans[*part].is_none()) {
        let key = ours.key();
        if is_shared(placement, &key) {
            continue;
        }
        let mut explanations = Vec::new();
        let mut add = |source, word, key, prior, locality: f32| {
            let (pairing, locality) = (table.pairing(word, key), locality.min(MAX_LOCALITY).exp());
            explanations.push(Explanation { source, word, pairing, prior, locality, posterior: 0.0 });
        };
        for at in (0..words.len()).filter(|&at| is_free[at] && !placement.sentence.is_grammar(at)) {
            let is_content = placement.sentence.is_content(at) && !ours.concept().is_empty() && !key.ends_with("-91");
            let prior = if is_content { CONTENT_PRIOR } else { OTHER_PRIOR };
            add(Source::Token(at), words[at], key.clone(), prior, placement.locality(part, &(at..at + 1)));
        }
        let below = ours.children.iter().map(|&child| (child, format!("{key} :{}", parts[child].role())));
        for (host, key) in below.chain(ours.parent.map(|(parent, role)| (parent, format!(":{role} {key}")))) {
            if let Some(span) = &spans[host] {
                add(Source::Host(host), words[span.start], key, OTHER_PRIOR, JOINED);
            }
        }
        leftovers.push(Leftover { sentence, part, explanations });
    }
}

/// Whether the word for a part is there, but is spoken for: the "cells" of "liver and lung cells" are two nodes.
fn is_shared(placement: &Placement, key: &str) -> bool {
    let Placement { parts, spans, sentence, .. } = placement;
    let mut placed = parts.iter().zip(spans).filter_map(|(part, span)| Some((part, span.as_ref()?.start)));
    placed.any(|(part, at)| sentence.is_content(at) && part.key() == key)
}

fn estimate(table: &Table, leftovers: &mut [Leftover]) {
    // At first every word that is there counts, so the first estimate is of plain co-occurrence.
    for explanation in leftovers.iter_mut().flat_map(|leftover| &mut leftover.explanations) {
        explanation.posterior = 0.5 * explanation.locality.min(1.0);
    }
    let mut own = vec![0.0; table.pairings.len()];
    for _ in 0..ITERATIONS {
        let mut counts = vec![0.0; table.pairings.len()];
        for explanation in leftovers.iter().flat_map(|leftover| &leftover.explanations) {
            counts[explanation.pairing] += explanation.posterior;
        }
        for sentence in leftovers.chunk_by_mut(|one, other| one.sentence == other.sentence) {
            for explanation in sentence.iter().flat_map(|leftover| &leftover.explanations) {
                own[explanation.pairing] += explanation.posterior;
            }
            for Leftover { explanations, .. } in sentence.iter_mut() {
                for explanation in explanations.iter_mut() {
                    let count = (counts[explanation.pairing] - own[explanation.pairing]).max(0.0);
                    let chance = (count + explanation.prior) / (table.occurrences[explanation.word] + 1.0);
                    explanation.posterior = chance.min(1.0) * explanation.locality;
                }
                let total = NOTHING + explanations.iter().map(|explanation| explanation.posterior).sum::<f32>();
                explanations.iter_mut().for_each(|explanation| explanation.posterior /= total);
            }
            sentence
                .iter()
                .flat_map(|leftover| &leftover.explanations)
                .for_each(|explanation| own[explanation.pairing] = 0.0);
        }
    }
}

/// Places the leftovers of one sentence, the surest first.
fn decide(placement: &mut Placement, leftovers: &[Leftover]) {
    let mut options = Vec::new();
    for Leftover { part, explanations, .. } in leftovers {
        for explanation in explanations {
            // Two commas that share the posterior do not make it less sure that a comma evokes the part.
            let alike = explanations.iter().filter(|other| other.pairing == explanation.pairing);
            if alike.map(|other| other.posterior).sum::<f32>() >= CONFIDENCE {
                options.push((explanation.posterior, *part, explanation.source));
            }
        }
    }
    options.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut is_free = placement.free_tokens();
    for (_, part, source) in options {
        match source {
            _ if placement.spans[part].is_some() => {}
            Source::Host(host) => placement.join(part, host),
            Source::Token(at) if is_free[at] => (placement.spans[part], is_free[at]) = (Some(at..at + 1), false),
            Source::Token(at) => {
                // A neighbour took the word first, so it evokes them both.
                let ours = &placement.parts[part];
                let mut near = ours.children.iter().copied().chain(ours.parent.map(|(parent, _)| parent));
                if let Some(host) = near.find(|&host| placement.spans[host] == Some(at..at + 1)) {
                    placement.join(part, host);
                }
            }
        }
    }
}
