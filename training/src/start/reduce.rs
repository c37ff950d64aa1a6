//! Narrower embeddings from wide ones, by principal components.

use burn::tensor::{Device, Tensor};
use rand::Rng;
use rand::rngs::StdRng;
use starling_network::parameter;

use crate::Error;

/// Rounds of orthogonal iteration. Only the subspace matters, not its exact axes.
const ROUNDS: usize = 24;

/// The rows of `table`, centred and projected on its first `narrow` principal components, and scaled so that their
/// elements have a root mean square of `spread`.
pub fn principal_components(
    table: Vec<f32>,
    wide: usize,
    narrow: usize,
    spread: f32,
    rng: &mut StdRng,
) -> Result<Vec<f32>, Error> {
    let matrix = |values| parameter(values, &[wide], &Device::flex());
    let read = |tensor: Tensor<2>| tensor.try_into_vec_as::<f32>().map_err(Error::device);
    let table = matrix(table);
    let centred = table.clone() - table.mean_dim(0);
    let covariance = centred.clone().transpose().matmul(centred.clone());
    let mut axes: Vec<f32> = (0..narrow * wide).map(|_| rng.random_range(-1.0..1.0)).collect();
    for _ in 0..ROUNDS {
        axes = read(matrix(axes).matmul(covariance.clone()))?;
        orthonormalise(&mut axes, wide);
    }
    let projected = centred.matmul(matrix(axes).transpose());
    let size: f32 = projected.clone().square().mean().sqrt().into_scalar();
    read(projected * (spread / size.max(1e-12)))
}

/// Gram-Schmidt on the rows. One that depends on those before it becomes zero.
fn orthonormalise(rows: &mut [f32], width: usize) {
    let dot = |left: &[f32], right: &[f32]| left.iter().zip(right).map(|(l, r)| l * r).sum::<f32>();
    for start in (0..rows.len()).step_by(width) {
        let (done, rest) = rows.split_at_mut(start);
        let row = &mut rest[..width];
        let before = dot(row, row).sqrt();
        for axis in done.chunks_exact(width) {
            let along = dot(row, axis);
            row.iter_mut().zip(axis).for_each(|(value, axis)| *value -= along * axis);
        }
        let length = dot(row, row).sqrt();
        let scale = if length > 1e-5 * before { length.recip() } else { 0.0 };
        row.iter_mut().for_each(|value| *value *= scale);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn the_direction_of_most_variance_is_kept() {
        let table = vec![5.0, 3.0, 5.1, -3.0, 4.9, -3.0, 5.0, 3.0];
        let reduced = principal_components(table, 2, 1, 1.0, &mut StdRng::seed_from_u64(1)).unwrap();
        for (value, expected) in reduced.iter().zip([1.0, -1.0, -1.0, 1.0]) {
            assert!((value * reduced[0].signum() - expected).abs() < 1e-3, "{reduced:?}");
        }
    }
}
