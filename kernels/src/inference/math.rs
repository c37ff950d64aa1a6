//! Polynomial approximations, fitted for the least worst-case error.

use super::simd::Simd;

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(s: S, x: S::Floats, coefficients: [f32; N]) -> S::Floats {
    let mut value = s.splat(coefficients[N - 1]);
    for i in (0..N - 1).rev() {
        value = s.mul_add(value, x, s.splat(coefficients[i]));
    }
    value
}

/// `x Φ(x)`, to within 0.0007: far below the step to which it is then quantised.
///
/// It takes each step on all the vectors before the next, since one vector's steps form a long chain.
#[inline(always)]
pub fn gelu<S: Simd, const N: usize>(s: S, values: &mut [S::Floats; N]) {
    // The fit reaches exactly 0 and 1 at the limit, so the tails are right too.
    const LIMIT: f32 = 3.75;
    const ODD_TERMS: [f32; 6] =
        [0.396_952_57, -0.062_911_56, 7.922_296e-3, -6.246_066e-4, 2.717_144_3e-5, -4.931_402e-7];
    let (mut z, mut squares, mut sums) = (*values, *values, [s.splat(ODD_TERMS[5]); N]);
    for i in 0..N {
        z[i] = s.min(s.max(values[i], s.splat(-LIMIT)), s.splat(LIMIT));
        squares[i] = s.mul(z[i], z[i]);
    }
    for &term in ODD_TERMS[..5].iter().rev() {
        for i in 0..N {
            sums[i] = s.mul_add(sums[i], squares[i], s.splat(term));
        }
    }
    for i in 0..N {
        values[i] = s.mul(values[i], s.mul_add(z[i], sums[i], s.splat(0.5)));
    }
}

/// `e^x` for `x <= 0`, to about five digits. It stops at `2^-80`, well clear of the slow subnormal numbers.
#[inline(always)]
pub fn exp<S: Simd>(s: S, x: S::Floats) -> S::Floats {
    // Adding 1.5 * 2^23 rounds to an integer and leaves it in the low bits; 127 is the exponent's bias.
    const ROUND: f32 = 12_582_912.0 + 127.0;
    const TERMS: [f32; 5] = [1.0, 0.693_124_2, 0.240_241, 0.055_906_48, 0.009_582_88];
    let x = s.max(s.mul(x, s.splat(std::f32::consts::LOG2_E)), s.splat(-80.0));
    let rounded = s.add(x, s.splat(ROUND));
    let fraction = s.sub(x, s.sub(rounded, s.splat(ROUND)));
    s.mul(polynomial(s, fraction, TERMS), s.shift_to_exponent(rounded))
}
