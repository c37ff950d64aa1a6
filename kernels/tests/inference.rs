//! The int8 kernels against plain arithmetic, on every instruction set that this processor has.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_kernels::inference::{Finish, Kernels, Linear, Matrix, Quantised};

fn product(kernels: Kernels, layer: &Linear, input: &Matrix, finish: Finish, output: &mut Matrix) {
    let mut bytes = Quantised::default();
    kernels.quantise(input, &mut bytes);
    kernels.linear(layer, &bytes, finish, output);
}

/// A row that spans exactly 255, so that it is quantised without loss. Extremes would expose any saturation.
fn activations(inputs: usize) -> impl Strategy<Value = Vec<f32>> {
    let steps = vec(prop_oneof![Just(0), Just(255), any::<u8>()], inputs - 2);
    let row = |(zero, steps): (u8, Vec<u8>)| {
        [0, 255].into_iter().chain(steps).map(|step| f32::from(step) - f32::from(zero)).collect()
    };
    (any::<u8>(), steps).prop_map(row)
}

fn weights(inputs: usize) -> impl Strategy<Value = Vec<i8>> {
    let extreme = select(vec![[127, 1], [-128, 0], [-64, -64], [-128, 127]]);
    let pair = prop_oneof![2 => extreme, 1 => [-64..=64_i8, -64..=64_i8]];
    vec(pair, inputs.div_ceil(2)).prop_map(move |pairs| pairs.concat()[..inputs].to_vec())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn products_of_whole_numbers_are_exact_in_every_shape(
        (values, weights) in (2..90_usize).prop_flat_map(|n| (vec(activations(n), 1..16), vec(weights(n), 1..150))),
    ) {
        let (rows, inputs, outputs) = (values.len(), values[0].len(), weights.len());
        let (values, weights) = (values.concat(), weights.concat());
        let biases: Vec<f32> = (0..outputs).map(|output| output as f32).collect();
        let (layer, input) =
            (Linear::new(&weights, &vec![0.5; outputs], &biases, inputs), Matrix::new(&values, inputs));
        for kernels in Kernels::available() {
            let mut result = Matrix::default();
            product(kernels, &layer, &input, Finish::Store, &mut result);
            product(kernels, &layer, &input, Finish::Add, &mut result);
            for row in 0..rows {
                for (output, weights) in weights.chunks(inputs).enumerate() {
                    let sum: f32 = weights.iter().zip(input.row(row)).map(|(&w, x)| f32::from(w) * x).sum();
                    assert_eq!(result.row(row)[output], sum + 2.0 * biases[output], "{}", kernels.name());
                }
            }
        }
    }
}

#[test]
fn gelu_matches_its_table() {
    let inputs = [-50.0, -3.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 4.0, 50.0];
    let expected = [0.0, -0.00405, -0.15866, -0.15427, 0.0, 0.34573, 0.84134, 1.9545, 3.99987, 50.0];
    let layer = Linear::new(&[0; 10], &[1.0; 10], &inputs, 1);
    for kernels in Kernels::available() {
        let mut result = Matrix::default();
        product(kernels, &layer, &Matrix::new(&[0.0], 1), Finish::Gelu, &mut result);
        assert!(result.row(0).iter().zip(expected).all(|(a, b)| (a - b).abs() < 7e-4), "{:?}", result.row(0));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn pruning_and_ranking_match_a_stable_sort(
        // Coarse scores, so that ties are common.
        scores in vec((-60..-5_i8).prop_map(|quarters| f32::from(quarters) / 4.0), 1..300),
        most in 1..200_usize,
        margin in (0..15_u8).prop_map(f32::from),
    ) {
        let mut order: Vec<u32> = (0..scores.len() as u32).collect();
        order.sort_by(|&a, &b| scores[b as usize].total_cmp(&scores[a as usize]));
        let floor = scores[order[0] as usize] - margin;
        let expected: Vec<u32> = order.iter().copied().take(most).filter(|&i| scores[i as usize] >= floor).collect();
        let normaliser = scores.iter().map(|score| score.exp()).sum::<f32>().ln();
        order.extend([u32::MAX; 3]);
        for kernels in Kernels::available() {
            let (mut matrix, mut kept, mut ends) = (Matrix::new(&scores, scores.len()), Vec::new(), Vec::new());
            kernels.prune(&matrix, most, margin, &mut kept, &mut ends);
            assert_eq!(kept.iter().map(|candidate| candidate.label).collect::<Vec<_>>(), expected);
            assert_eq!(ends, [expected.len()]);
            assert!(kept.iter().all(|kept| (kept.score - scores[kept.label as usize] + normaliser).abs() < 1e-4));
            let mut best = [0; 4];
            kernels.best(&mut matrix, |_, labels| best = labels);
            assert_eq!(best, order[..4]);
        }
    }
}
