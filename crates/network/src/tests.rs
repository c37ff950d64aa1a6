//! Burn's network beside the int8 one, and the fused steps beside Burn's own.

use burn::tensor::Device;
use starling_grammar::{Beam, Lattice};
use starling_tagger::{Architecture, Backend, Config, CpuBackend, Encoded, Model, Request, Window};

use crate::fixtures::{config, random_model, sentences};
use crate::{Batch, Extent, Network, ReferenceBackend};

/// An encoder with every optional part.
fn student() -> Model {
    let mut config = config();
    if let Architecture::Encoder(encoder) = &mut config.architecture {
        (encoder.layers, encoder.convolution) = (2, 5);
    }
    random_model(config)
}

/// Each word's probability of each category, then of each attachment.
fn probabilities(lattice: &Lattice) -> Vec<f32> {
    let of_word = |word| {
        let mut tags = lattice.tags(word).to_vec();
        tags.sort_by_key(|tag| tag.category);
        tags.into_iter().map(|tag| tag.score).chain((0..word).map(move |head| lattice.attachment(word, head)))
    };
    (0..lattice.len()).flat_map(of_word).map(|score| score.probability()).collect()
}

fn assert_int8_agrees_with_burn(model: &Model, sentences: &[Encoded]) {
    let mut request = Request::new(Beam { top_k: usize::MAX, beta: 0.0 });
    request.embeddings = true;
    let exact = ReferenceBackend::new(model).unwrap().score(sentences, &request).unwrap();
    let rounded = CpuBackend::new(model).unwrap().score(sentences, &request).unwrap();
    let (mut words, mut same_choices) = (0, 0);
    for (exact, rounded) in exact.iter().zip(&rounded) {
        let furthest = |left: &[f32], right: &[f32]| {
            assert_eq!(left.len(), right.len());
            left.iter().zip(right).map(|(left, right)| (left - right).abs()).fold(0.0, f32::max)
        };
        assert!(furthest(&exact.embeddings, &rounded.embeddings) < 0.15);
        assert!(furthest(&probabilities(&exact.lattice), &probabilities(&rounded.lattice)) < 0.05);
        for (exact, rounded) in exact.choices.iter().zip(&rounded.choices) {
            let best = |choices: &starling_tagger::Choices| (choices.pos, choices.lemma_rules[0], choices.entity);
            words += 1;
            same_choices += usize::from(best(exact) == best(rounded));
        }
    }
    assert!(same_choices * 100 >= words * 95, "{same_choices} of {words}");
}

#[test]
fn int8_runs_the_encoder_that_burn_defines() {
    assert_int8_agrees_with_burn(&random_model(config()), &sentences(20, 30));
    assert_int8_agrees_with_burn(&student(), &sentences(20, 30));
}

#[test]
fn int8_runs_the_window_tagger_that_burn_defines() {
    let mut window = Window::default();
    window.words = ["the", "dogs", "bark"].map(String::from).to_vec();
    window.suffixes = ["gs", "ed"].map(String::from).to_vec();
    let mut config: Config = config();
    config.architecture = Architecture::Window(window);
    let model = random_model(config);
    let words: Vec<_> = "The dogs bark . Then the two dogs barked at the PIGS and the dogs".split(' ').collect();
    let runs = (1..=words.len()).flat_map(|length| words.windows(length));
    let encoded = runs.flat_map(|run| model.subwords().encode(run));
    assert_int8_agrees_with_burn(&model, &encoded.collect::<Vec<_>>());
}

#[test]
fn neither_neighbours_nor_filler_change_a_sentence_s_scores() {
    let (device, sentences) = (Device::flex(), sentences(3, 12));
    let network = Network::load(&student(), &device).unwrap();
    let alone = network.forward(&Batch::new(&[&sentences[0]], &device)).category;
    let extent = Extent { subwords: 96, words: 64, sentences: 4, longest_subwords: 32, longest_words: 16 };
    let together = network.forward(&Batch::padded(&sentences.iter().collect::<Vec<_>>(), extent, &device)).category;
    let difference = together.narrow(0, 0, sentences[0].words.len()) - alone;
    assert!(difference.abs().max().into_scalar::<f32>() < 1e-4);
}

#[cfg(feature = "train")]
mod gradients {
    use std::sync::Arc;

    use burn::tensor::{FloatDType, Tensor};

    use super::*;
    use crate::{Dropout, Parameters, cross_entropy};

    /// The loss on fixed targets, and its gradient for every parameter.
    fn differentiate(device: &Device, precision: FloatDType) -> (f32, Parameters) {
        let (model, sentences) = (student(), sentences(6, 40));
        let loaded = Network::load(&model, device).unwrap();
        let leaves = loaded.parameters().iter().map(|(name, value)| (name.clone(), value.clone().require_grad()));
        let network =
            Network::new(Arc::new(model.config().architecture.clone()), leaves.collect()).with_precision(precision);
        let scores = network.forward(&Batch::new(&sentences.iter().collect::<Vec<_>>(), device));
        let starts: Vec<bool> =
            sentences.iter().flat_map(|sentence| (0..sentence.words.len()).map(|word| word == 0)).collect();
        let loss = |scores: Tensor<2>| {
            // Output 0 is a possible attachment of every word but a sentence's first, which is masked.
            let [words, outputs] = scores.dims();
            let target = |cell: usize| if cell.is_multiple_of(outputs) && !starts[cell / outputs] { 0.7 } else { 0.0 };
            cross_entropy(scores, (0..words * outputs).map(target).collect())
        };
        let others = [scores.pos, scores.lemma, scores.entity, scores.attachment].into_iter().flatten();
        let loss = others.map(loss).fold(loss(scores.category), |sum, loss| sum + loss);
        let gradients = loss.backward();
        let gradients = network.parameters().iter().map(|(name, leaf)| (name.clone(), leaf.grad(&gradients).unwrap()));
        (loss.into_scalar(), gradients.collect())
    }

    #[test]
    fn fused_steps_have_the_gradients_of_burn_s_own_operations() {
        // The fused steps decline a device that checkpoints, so this one takes the path that GPUs take.
        let (expected_loss, expected) =
            differentiate(&Device::flex().autodiff().gradient_checkpointing(), FloatDType::F32);
        let length = |tensor: Tensor<2>| tensor.square().sum().sqrt().into_scalar::<f32>();
        for (precision, tolerance) in [(FloatDType::F32, 1e-3), (FloatDType::BF16, 5e-2)] {
            let (loss, fused) = differentiate(&Device::flex().autodiff(), precision);
            assert!((loss / expected_loss - 1.0).abs() < tolerance);
            for (name, expected) in &expected {
                let error = length(fused[name].clone() - expected.clone());
                assert!(
                    error < tolerance * (length(expected.clone()) + 5.0),
                    "{name} is off by {error} in {precision:?}"
                );
            }
        }
    }

    #[test]
    fn dropout_keeps_the_mean_and_passes_gradients_where_it_passed_values() {
        for device in [Device::flex().autodiff(), Device::flex().autodiff().gradient_checkpointing()] {
            let input = Tensor::<2>::ones([200, 100], &device).require_grad();
            let output = Dropout::new(0.25, 7).apply(input.clone());
            let gradient = input.grad(&output.clone().sum().backward()).unwrap();
            let output = output.without_autodiff();
            assert!((output.clone().mean().into_scalar::<f32>() - 1.0).abs() < 0.03);
            assert_eq!(output.clone().min().into_scalar::<f32>(), 0.0);
            assert_eq!((output - gradient).abs().max().into_scalar::<f32>(), 0.0);
        }
    }
}
