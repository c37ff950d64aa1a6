//! The int8 kernels against plain arithmetic, on every instruction set that this processor has.

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use starling_kernels::inference::{Finish, Kernels, Linear, Matrix, Quantised};

fn product(kernels: Kernels, layer: &Linear, input: &Matrix, finish: Finish, output: &mut Matrix) {
    let mut bytes = Quantised::default();
    kernels.quantise(input, &mut bytes);
    kernels.linear(layer, &bytes, finish, output);
}

#[test]
fn products_of_whole_numbers_are_exact_in_every_shape() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..60 {
        let (rows, inputs, outputs) = (rng.random_range(1..16), rng.random_range(2..90), rng.random_range(1..150));
        // Each row spans exactly 255, so that it is quantised without loss. Extremes would expose any saturation.
        let mut values = Vec::new();
        for _ in 0..rows {
            let low = -rng.random_range(0..=255_i16);
            let mut value = || [low, low + 255, rng.random_range(low..=low + 255)][rng.random_range(0..3)];
            values.extend([low, low + 255].into_iter().chain((2..inputs).map(|_| value())).map(f32::from));
        }
        let mut pair = || {
            let any = [rng.random_range(-64..=64), rng.random_range(-64..=64)];
            [[127, 1], [-128, 0], [-64, -64], [-128, 127], any, any][rng.random_range(0..6)]
        };
        let mut row = || (0..inputs).flat_map(|_| pair()).take(inputs).collect::<Vec<i8>>();
        let weights: Vec<i8> = (0..outputs).flat_map(|_| row()).collect();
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

#[test]
fn pruning_and_ranking_match_a_stable_sort() {
    let mut rng = StdRng::seed_from_u64(2);
    for _ in 0..200 {
        // Coarse scores, so that ties are common.
        let scores: Vec<f32> = (0..rng.random_range(1..300)).map(|_| rng.random_range(-60..-5) as f32 / 4.0).collect();
        let (most, margin) = (rng.random_range(1..200), rng.random_range(0..15) as f32);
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
