//! Products of a row-major matrix and one vector, for networks that are too small to batch.

use super::lanes::{add_scaled, dot};

vectorised! {
    /// The inner product of two vectors of one length.
    pub fn inner_product(left: &[f32], right: &[f32]) -> f32 {
        dot(left, right)
    }
}

vectorised! {
    /// `target += weights · matrix`. The rows are as long as `target`, and those of weight 0 are not read.
    pub fn add_weighted_rows(target: &mut [f32], matrix: &[f32], weights: &[f32]) {
        for (row, &weight) in matrix.chunks_exact(target.len()).zip(weights) {
            if weight != 0.0 {
                add_scaled(target, row, weight);
            }
        }
    }
}

vectorised! {
    /// `target += matrix · vector`. The rows are as long as `vector`.
    pub fn add_row_products(target: &mut [f32], matrix: &[f32], vector: &[f32]) {
        for (target, row) in target.iter_mut().zip(matrix.chunks_exact(vector.len())) {
            *target += dot(row, vector);
        }
    }
}

vectorised! {
    /// Adds `vector` to each row of `matrix`, times that row's weight.
    pub fn add_outer_product(matrix: &mut [f32], weights: &[f32], vector: &[f32]) {
        for (row, &weight) in matrix.chunks_exact_mut(vector.len()).zip(weights) {
            if weight != 0.0 {
                add_scaled(row, vector, weight);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_products_of_a_small_matrix() {
        let mut matrix = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
        let (mut wide, mut tall) = ([1.0; 3], [1.0; 2]);
        add_weighted_rows(&mut wide, &matrix, &[2.0, -1.0]);
        add_row_products(&mut tall, &matrix, &[1.0, 0.0, 2.0]);
        add_outer_product(&mut matrix, &[0.0, 2.0], &[1.0, 0.0, -1.0]);
        assert_eq!(inner_product(&[1.0, 2.0], &[3.0, -4.0]), -5.0);
        assert_eq!((wide, tall, matrix), ([-1.0, 0.0, 1.0], [8.0, 17.0], [1.0, 2.0, 3.0, 6.0, 5.0, 4.0]));
    }
}
