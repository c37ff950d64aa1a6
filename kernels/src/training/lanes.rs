//! Reductions and `exp` in forms that vectorise.

/// Floats in the widest vector.
pub const LANES: usize = 16;

/// The sum of `term` over pairs of elements. Separate partial sums let the compiler use vectors.
#[inline(always)]
pub fn sum_by(left: &[f32], right: &[f32], term: impl Fn(f32, f32) -> f32) -> f32 {
    let (left, left_rest) = left.as_chunks::<LANES>();
    let (right, right_rest) = right.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..LANES {
            sums[lane] += term(left[lane], right[lane]);
        }
    }
    let rest: f32 = left_rest.iter().zip(right_rest).map(|(&l, &r)| term(l, r)).sum();
    fold(sums, |a, b| a + b) + rest
}

#[inline(always)]
pub fn sum(values: &[f32]) -> f32 {
    sum_by(values, values, |value, _| value)
}

#[inline(always)]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    sum_by(left, right, |l, r| l * r)
}

#[inline(always)]
fn fold(lanes: [f32; LANES], join: impl Fn(f32, f32) -> f32) -> f32 {
    // Without the barrier the compiler narrows the caller's whole loop to suit this reduction.
    let lanes = std::hint::black_box(lanes);
    let quarter: [f32; 4] =
        std::array::from_fn(|i| join(join(lanes[i], lanes[i + 4]), join(lanes[i + 8], lanes[i + 12])));
    join(join(quarter[0], quarter[2]), join(quarter[1], quarter[3]))
}

#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// `e^x` for `x <= 0`, to about seven digits. It stops at `e^-30`, which keeps slow subnormal numbers out of the
/// gradients.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding 1.5 * 2^23 rounds to an integer, and leaves that integer in the low bits.
    const ROUND: f32 = 12_582_912.0;
    let x = larger(x, -30.0);
    let shifted = x * std::f32::consts::LOG2_E + ROUND;
    let r = x - (shifted - ROUND) * std::f32::consts::LN_2;
    let series =
        1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0))))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

/// Turns scores into probabilities, and returns the logarithm of the normaliser.
#[inline(always)]
pub fn softmax(row: &mut [f32]) -> f32 {
    let (chunks, rest) = row.as_chunks::<LANES>();
    let mut highest = [f32::MIN; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            highest[lane] = larger(highest[lane], chunk[lane]);
        }
    }
    let highest = rest.iter().copied().fold(fold(highest, larger), larger);
    for value in row.iter_mut() {
        *value = exp(*value - highest);
    }
    let total = sum(row);
    let scale = total.recip();
    for value in row.iter_mut() {
        *value *= scale;
    }
    highest + total.ln()
}

/// `target += scale * source`.
#[inline(always)]
pub fn add_scaled(target: &mut [f32], source: &[f32], scale: f32) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += scale * source;
    }
}
