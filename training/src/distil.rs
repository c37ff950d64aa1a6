//! A teacher's opinion of sentences, as soft targets for a student.

use std::io::Read;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use starling_grammar::Beam;
use starling_tagger::{LemmaRule, Model, Request, Subwords, Tagged};
use starling_treebank::corpora::{Example, OpenData};

use crate::Error;
use crate::evaluate::{CHUNK, tagger};
use crate::labels::Outputs;
use crate::samples::{Head, Sample, Target, encode, gold_targets};

/// What is kept of the teacher's categories and attachments, before they are softened.
const BEAM: Beam = Beam { top_k: 6, beta: 1e-3 };
/// A fine-tuned teacher is surer than it should be, and its second thoughts are what a student learns most from.
const TEMPERATURE: f32 = 1.3;
/// Where the treebank has a label, this is its share of the target. The teacher has the rest.
const GOLD_SHARE: f32 = 0.5;
/// Longer stretches of plain text are lists and tables more often than sentences.
const LONGEST_SENTENCE: usize = 100;

/// The sentences, as words, of plain-text files and of the open corpora's folder.
pub fn read_text(files: &[PathBuf], open: Option<&Path>) -> Result<Vec<Vec<String>>, Error> {
    let tokens = |text: &str| starling_text::tokenize(text).into_iter().map(|token| token.word.to_owned()).collect();
    let mut sentences: Vec<Vec<String>> = Vec::new();
    for path in files {
        let file = std::fs::File::open(path).map_err(Error::file(path))?;
        let reader: Box<dyn Read> = match path.extension() {
            Some(extension) if extension == "gz" => Box::new(flate2::read::MultiGzDecoder::new(file)),
            _ => Box::new(file),
        };
        for sentence in starling_text::Sentences::new(starling_text::Lines::new(reader)) {
            sentences.push(tokens(&sentence.map_err(Error::file(path))?.text));
        }
    }
    for passage in open.map(|folder| OpenData::new(folder).unlabelled()).transpose()?.unwrap_or_default() {
        if passage.tokenized {
            sentences.push(passage.text.split_whitespace().map(str::to_owned).collect());
        } else {
            sentences.extend(starling_text::sentences(&passage.text).iter().map(|sentence| tokens(&sentence.text)));
        }
    }
    sentences.retain(|words| (1..=LONGEST_SENTENCE).contains(&words.len()));
    Ok(sentences)
}

/// Samples for a student with these outputs and subwords, from a treebank and from plain sentences.
pub fn label(
    teacher: &Model,
    treebank: &[Example],
    text: &[Vec<String>],
    outputs: &Outputs,
    subwords: &Subwords,
) -> Result<Vec<Sample>, Error> {
    let (tagger, request) = (tagger(teacher)?, Request::new(BEAM));
    let categories: Vec<_> =
        teacher.config().categories.iter().map(|category| outputs.categories.get(category).copied()).collect();
    let labelled = treebank.iter().map(|example| (crate::corpus::words(example), Some(example)));
    let plain = text.iter().map(|words| (words.iter().map(String::as_str).collect(), None));
    let sentences: Vec<(Vec<&str>, Option<&Example>)> = labelled.chain(plain).collect();
    let label_chunk = |chunk: &[(Vec<&str>, Option<&Example>)]| {
        let tagged = tagger.tag(&chunk.iter().map(|(words, _)| words).collect::<Vec<_>>(), &request)?;
        let samples = chunk.iter().zip(tagged).flat_map(|((words, example), tagged)| {
            let gold = example.map(|example| gold_targets(example, outputs)).unwrap_or_default();
            encode(words, &blend(gold, soft_targets(words, &tagged, &categories, outputs)), subwords)
        });
        Ok(samples.collect::<Vec<_>>())
    };
    let chunks: Vec<_> = sentences.par_chunks(CHUNK).map(label_chunk).collect::<Result<_, Error>>()?;
    Ok(chunks.into_iter().flatten().collect())
}

/// `categories` gives the student's output for each of the teacher's.
fn soft_targets(words: &[&str], tagged: &Tagged, categories: &[Option<usize>], outputs: &Outputs) -> Vec<Target> {
    let lattice = &tagged.lattice;
    let mut targets = Vec::new();
    for (word, labels) in tagged.labels.iter().enumerate() {
        let tags =
            lattice.tags(word).iter().filter_map(|tag| Some((categories[tag.category.index()]?, tag.score.nats())));
        targets.extend(soften(Head::Category, word, tags));
        if lattice.has_attachments() {
            targets.extend(soften(
                Head::Attachment,
                word,
                (0..word).map(|head| (head, lattice.attachment(word, head).nats())),
            ));
        }
        let choices = [
            (Head::Pos, outputs.pos.get(&labels.pos)),
            (Head::Lemma, outputs.lemma_rules.get(&LemmaRule::derive(words[word], &labels.lemma))),
            (Head::Entity, outputs.entities.get(&labels.entity)),
        ];
        targets.extend(choices.into_iter().filter_map(|(head, output)| Some(Target::new(head, word, *output?, 1.0))));
    }
    targets
}

/// A distribution over the likely outputs, from their log-probabilities.
fn soften(head: Head, word: usize, scores: impl Iterator<Item = (usize, f32)>) -> impl Iterator<Item = Target> {
    let likely = scores.filter(|&(_, score)| score >= BEAM.beta.ln());
    let weights: Vec<_> = likely.map(|(output, score)| (output, (score / TEMPERATURE).exp())).collect();
    let total: f32 = weights.iter().map(|(_, weight)| weight).sum();
    weights.into_iter().map(move |(output, weight)| Target::new(head, word, output, weight / total))
}

/// Mixes the treebank's targets with the teacher's. Where only one has an opinion, it stands alone.
fn blend(gold: Vec<Target>, soft: Vec<Target>) -> Vec<Target> {
    let scaled = |targets: &[Target], others: &[Target], share: f32| {
        let shared: rustc_hash::FxHashSet<_> = others.iter().map(|other| (other.head, other.word)).collect();
        let scale = |target: &Target| if shared.contains(&(target.head, target.word)) { share } else { 1.0 };
        targets.iter().map(|target| Target { probability: target.probability * scale(target), ..*target }).collect()
    };
    let parts: [Vec<Target>; 2] = [scaled(&gold, &soft, GOLD_SHARE), scaled(&soft, &gold, 1.0 - GOLD_SHARE)];
    parts.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_has_targets_that_sum_to_one() {
        let scores = || [(0, -0.1), (1, -2.4), (2, -30.0)].into_iter();
        let soft = soften(Head::Category, 0, scores()).chain(soften(Head::Category, 1, scores())).collect();
        let targets = blend(vec![Target::new(Head::Category, 0, 1, 1.0), Target::new(Head::Category, 2, 1, 1.0)], soft);
        assert!(targets.iter().all(|target| target.output != 2));
        for word in 0..3 {
            let sum: f32 = targets.iter().filter(|target| target.word == word).map(|target| target.probability).sum();
            assert!((sum - 1.0).abs() < 1e-6, "word {word} sums to {sum}");
        }
    }
}
