//! A matrix product that compiles in an instant and needs no tuning, for adapters where both are slow.

use cubecl::calculate_cube_count_elemwise;
use cubecl::prelude::*;

/// Each unit computes a square of this side, so that it loads half a number for each multiply-add.
const TILE: usize = 4;

#[cube(launch)]
fn product_kernel<F: Float>(
    left: &Tensor<F>,
    right: &Tensor<F>,
    output: &mut Tensor<F>,
    #[define(F)] _element: ElemType,
) {
    let down = output.rank() - 2;
    let across = down + 1;
    let rows = output.shape(down);
    let columns = output.shape(across);
    let tiles_across = columns.div_ceil(TILE);
    let tiles_down = rows.div_ceil(TILE);
    let first_column = ABSOLUTE_POS % tiles_across * TILE;
    let first_row = ABSOLUTE_POS / tiles_across % tiles_down * TILE;

    let mut matrix = ABSOLUTE_POS / tiles_across / tiles_down;
    let mut left_start = 0usize;
    let mut right_start = 0usize;
    let mut output_start = 0usize;
    for axis in 0..down {
        let index = matrix % output.shape(axis);
        matrix /= output.shape(axis);
        // An axis of length one is broadcast.
        left_start += index % left.shape(axis) * left.stride(axis);
        right_start += index % right.shape(axis) * right.stride(axis);
        output_start += index * output.stride(axis);
    }
    if matrix > 0 {
        terminate!();
    }

    let mut sums = Array::<f32>::new(TILE * TILE);
    #[unroll]
    for cell in 0..TILE * TILE {
        sums[cell] = 0.0;
    }
    for inner in 0..left.shape(across) {
        let mut factors = Array::<f32>::new(TILE);
        #[unroll]
        for column in 0..TILE {
            let place = usize::min(first_column + column, columns - 1) * right.stride(across);
            factors[column] = f32::cast_from(right[right_start + inner * right.stride(down) + place]);
        }
        #[unroll]
        for row in 0..TILE {
            let place = usize::min(first_row + row, rows - 1) * left.stride(down);
            let factor = f32::cast_from(left[left_start + place + inner * left.stride(across)]);
            #[unroll]
            for column in 0..TILE {
                sums[row * TILE + column] += factor * factors[column];
            }
        }
    }
    #[unroll]
    for row in 0..TILE {
        #[unroll]
        for column in 0..TILE {
            if first_row + row < rows && first_column + column < columns {
                let place = (first_row + row) * output.stride(down) + (first_column + column) * output.stride(across);
                output[output_start + place] = F::cast_from(sums[row * TILE + column]);
            }
        }
    }
}

/// Queues the product of the last two axes of `left` and `right`, summed in `f32`. `shape` is that of `output`, and
/// all three hold `element`s.
pub fn product(client: &Client, [left, right, output]: [TensorArg; 3], shape: &[usize], element: ElemType) {
    let (matrices, matrix) = shape.split_at(shape.len() - 2);
    let tiles = matrices.iter().copied().chain(matrix.iter().map(|side| side.div_ceil(TILE))).product();
    let units = CubeDim::new_1d(64);
    product_kernel::launch(
        client,
        calculate_cube_count_elemwise(client, tiles, units),
        units,
        left,
        right,
        output,
        element,
    );
}
