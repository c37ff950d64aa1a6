//! The kernels and the whole back end on a real adapter, beside plain references.

use burn::tensor::{Device, Int, Tensor, TensorData};
use rand::prelude::*;
use starling_grammar::{Beam, CategoryId, Lattice, LogProb, Span, Tag};
use starling_kernels::gpu::WordRecord;
use starling_tagger::{Architecture, Backend, Request, Scores, Window};

use super::{Choice, GpuBackend, GpuError, GpuOptions, device, extension, flight};
use crate::ReferenceBackend;
use crate::fixtures::{config, random_model, sentences};

fn adapter() -> Option<Device> {
    match device(Choice::Any) {
        Err(GpuError::NoAdapter) if std::env::var_os("CI").is_none() => {
            eprintln!("skipped: there is no GPU adapter");
            None
        }
        found => Some(found.unwrap()),
    }
}

fn upload(rows: &[Vec<f32>], device: &Device) -> Tensor<2> {
    Tensor::from_data(TensorData::new(rows.concat(), [rows.len(), rows[0].len()]), device)
}

fn download(tensor: Tensor<1, Int>) -> Vec<u32> {
    tensor.into_data().iter::<u32>().collect()
}

/// Logits on a grid of quarters: many tie, and none lies within rounding of a beam's edge. Rows differ in spread.
fn random_logits(rows: usize, columns: usize) -> Vec<Vec<f32>> {
    let mut random = StdRng::seed_from_u64(3);
    let row = |_| {
        let (centre, spread) = (random.random_range(-200..200), *[1, 10, 40, 400].choose(&mut random).unwrap());
        (0..columns).map(|_| (centre + random.random_range(-spread..=spread)) as f32 / 4.0).collect()
    };
    (0..rows).map(row).collect()
}

fn plain_log_softmax(logits: &[f32]) -> Vec<LogProb> {
    let log_sum = logits.iter().map(|&logit| f64::from(logit).exp()).sum::<f64>().ln();
    logits.iter().map(|&logit| LogProb::new((f64::from(logit) - log_sum) as f32)).collect()
}

/// The reference for the lattice kernel: normalise, sort everything, prune, and let the lattice do its own sums.
fn plain_lattice(rows: &[Vec<f32>], beam: Beam) -> Lattice {
    let mut lattice = Lattice::default();
    for logits in rows {
        let scores = plain_log_softmax(logits).into_iter().enumerate();
        let mut tags: Vec<_> = scores.map(|(index, score)| Tag { category: CategoryId::new(index), score }).collect();
        tags.sort_by_key(|tag| std::cmp::Reverse(tag.score));
        lattice.push_word(beam.prune(&tags).iter().copied());
    }
    lattice
}

#[test]
fn the_lattice_kernel_matches_a_plain_reference() {
    let Some(device) = adapter() else { return };
    // One word, an empty slot, exactly one cube's worth, and several.
    let starts = [0, 1, 1, 65, 200, 207];
    let logits = random_logits(210, 427);
    let beams = [(50, 1e-5), (1, 1e-5), (7, 0.0), (1000, 0.01), (50, 1.0)];
    for beam in beams.map(|(top_k, beta)| Beam { top_k, beta }) {
        let pruning = flight::pruning(beam, 427);
        let records =
            download(extension::prune(upload(&logits, &device), Tensor::from_data(starts, &device), 135, pruning));
        let records: Vec<_> = records.chunks(pruning.record_length()).map(WordRecord).collect();
        for words in starts.windows(2).map(|pair| pair[0] as usize..pair[1] as usize) {
            let found = flight::lattice(records[words.clone()].iter().copied()).unwrap();
            let wanted = plain_lattice(&logits[words], beam);
            for word in 0..wanted.len() {
                assert_eq!(found.tags(word).len(), wanted.tags(word).len(), "{beam:?}");
                for (found, wanted) in found.tags(word).iter().zip(wanted.tags(word)) {
                    assert_eq!(found.category, wanted.category, "{beam:?}");
                    assert!((found.score - wanted.score).units().abs() <= 1, "{found:?} {wanted:?}");
                }
                // The search is optimal only if the sums are exactly those of the scores that it is given.
                let others = (0..found.len()).filter(|&other| other != word).map(|other| found.tags(other)[0].score);
                assert_eq!(found.outside(Span { start: word, end: word + 1 }), others.sum());
            }
        }
    }
}

#[test]
fn the_row_kernels_match_plain_references() {
    let Some(device) = adapter() else { return };
    let logits = random_logits(70, 45);
    let labels = download(extension::best_labels(upload(&logits, &device), 4));
    let costs = download(extension::costs(upload(&logits, &device)));
    for ((row, labels), costs) in logits.iter().zip(labels.chunks(4)).zip(costs.chunks(45)) {
        let mut order: Vec<u32> = (0..45).collect();
        order.sort_by(|&a, &b| row[b as usize].total_cmp(&row[a as usize]));
        assert_eq!(labels, &order[..4]);
        assert!(
            costs.iter().zip(plain_log_softmax(row)).all(|(&cost, wanted)| (cost as i32 + wanted.units()).abs() <= 1)
        );
    }
}

#[test]
fn products_match_the_cpu_with_ragged_tiles_transposes_and_broadcasts() {
    let Some(device) = adapter() else { return };
    let product = |device: &Device| {
        let left = upload(&random_logits(2 * 3 * 7, 5), device).reshape([2, 3, 7, 5]);
        let right = upload(&random_logits(3 * 9, 5), device).reshape([1, 3, 9, 5]);
        left.matmul(right.transpose()).into_data().iter::<f32>().collect::<Vec<_>>()
    };
    // Sums of products of quarters are exact in any order.
    assert_eq!(product(&device), product(&Device::flex()));
}

fn assert_close(found: &[Scores], wanted: &[Scores]) {
    assert_eq!(found.len(), wanted.len());
    let (mut words, mut same_choices) = (0, 0);
    for (found, wanted) in found.iter().zip(wanted) {
        let (ours, theirs) = (&found.lattice, &wanted.lattice);
        assert_eq!((ours.len(), ours.has_attachments()), (theirs.len(), theirs.has_attachments()));
        for word in 0..theirs.len() {
            for tag in &ours.tags(word)[..2] {
                let same = theirs.tags(word).iter().find(|other| other.category == tag.category).unwrap();
                assert!((tag.score - same.score).nats().abs() < 0.02, "{tag:?} {same:?}");
            }
            assert!(
                (0..word).all(|head| (ours.attachment(word, head) - theirs.attachment(word, head)).nats().abs() < 0.02)
            );
            let [a, b] = [found.choices[word], wanted.choices[word]].map(|c| (c.pos, c.lemma_rules[0], c.entity));
            same_choices += usize::from(a == b);
            words += 1;
        }
        assert_eq!(found.embeddings.len(), wanted.embeddings.len());
        assert!(found.embeddings.iter().zip(&wanted.embeddings).all(|(a, b)| (a - b).abs() < 0.02));
    }
    assert!(same_choices * 100 >= words * 98, "{same_choices} of {words}");
}

#[test]
fn the_back_end_agrees_with_burn_on_the_cpu_in_single_and_half_precision() {
    let Some(_) = adapter() else { return };
    let (model, all) = (random_model(config()), sentences(40, 12));
    let mut request = Request::new(Beam::default());
    request.embeddings = true;
    let wanted = ReferenceBackend::new(&model).unwrap().score(&all, &request).unwrap();
    for half in [false, true] {
        let options = GpuOptions { batch_tokens: 128, half_precision: Some(half), ..GpuOptions::default() };
        let backend = GpuBackend::new(&model, &options).unwrap();
        assert_close(&backend.score(&all, &request).unwrap(), &wanted);
        assert!(backend.score(&[], &request).unwrap().is_empty());
        let counters = backend.counters();
        assert!(counters.batches > 2 && counters.padding() <= 0.1, "{counters}");
        assert_eq!((counters.synchronisations, counters.retries), (counters.batches, 0));
    }
}

#[test]
fn a_window_tagger_runs_too() {
    let Some(_) = adapter() else { return };
    let mut window = Window::default();
    (window.radius, window.word_width, window.words) = (1, 6, ["dogs", "bark"].map(String::from).to_vec());
    let mut config = config();
    config.architecture = Architecture::Window(window);
    let model = random_model(config);
    let all = [&["Dogs", "bark", "."][..], &["bark"]].map(|words| model.subwords().encode(words)).concat();
    let request = Request::new(Beam::default());
    let found = GpuBackend::new(&model, &GpuOptions::default()).unwrap().score(&all, &request).unwrap();
    assert_close(&found, &ReferenceBackend::new(&model).unwrap().score(&all, &request).unwrap());
}
