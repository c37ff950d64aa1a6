//! NEON, with or without the dot-product extension: a vector is four registers.
//!
//! Every `unsafe` block here needs only the features that [`Neon::detect`] has checked.

use std::arch::aarch64::*;
use std::arch::{asm, is_aarch64_feature_detected};

use bytemuck::cast;

use super::{LANES, Quads, Simd};

/// Proof that the processor has NEON, and `sdot` if `DOT`.
#[derive(Clone, Copy, Debug)]
pub struct Neon<const DOT: bool>(());

impl<const DOT: bool> Neon<DOT> {
    pub fn detect() -> Option<Self> {
        let present = is_aarch64_feature_detected!("neon") && (!DOT || is_aarch64_feature_detected!("dotprod"));
        present.then_some(Self(()))
    }
}

type Floats = [float32x4_t; 4];
type Ints = [int32x4_t; 4];

/// The array of an expression's values for each of the four registers.
macro_rules! each {
    ($i:ident => $value:expr) => {
        unsafe {
            [
                {
                    let $i = 0;
                    $value
                },
                {
                    let $i = 1;
                    $value
                },
                {
                    let $i = 2;
                    $value
                },
                {
                    let $i = 3;
                    $value
                },
            ]
        }
    };
}

macro_rules! lanewise {
    ($($name:ident: $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Floats, b: Floats) -> Floats {
            each!(i => $intrinsic(a[i], b[i]))
        }
    )*};
}

/// `vdotq_s32`, which is not yet stable.
#[inline]
#[target_feature(enable = "neon,dotprod")]
fn sdot(mut sums: int32x4_t, a: int8x16_t, b: int8x16_t) -> int32x4_t {
    // SAFETY: the instruction touches only its three registers.
    unsafe {
        asm!(
            "sdot {sums:v}.4s, {a:v}.16b, {b:v}.16b",
            sums = inout(vreg) sums, a = in(vreg) a, b = in(vreg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sums
}

/// The same sums by widening multiplication. A pair's sum fits 16 bits, since its weights cannot both be -128.
#[inline]
#[target_feature(enable = "neon")]
fn widening_dot(sums: int32x4_t, a: int8x16_t, b: int8x16_t) -> int32x4_t {
    vpadalq_s16(sums, vpaddq_s16(vmull_s8(vget_low_s8(a), vget_low_s8(b)), vmull_high_s8(a, b)))
}

impl<const DOT: bool> Simd for Neon<DOT> {
    type Floats = Floats;
    type Ints = Ints;

    const ROWS: usize = if DOT { 6 } else { 4 };
    const PANELS: usize = 1;
    const SIGNED: bool = true;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "neon,dotprod")]
        fn with_dot<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        #[target_feature(enable = "neon")]
        fn without<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        unsafe { if DOT { with_dot(kernel) } else { without(kernel) } }
    }

    lanewise! {
        add: vaddq_f32;
        sub: vsubq_f32;
        mul: vmulq_f32;
        div: vdivq_f32;
        max: vmaxq_f32;
        min: vminq_f32;
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Floats {
        [unsafe { vdupq_n_f32(value) }; 4]
    }

    #[inline(always)]
    fn load(self, values: &[f32; LANES]) -> Floats {
        cast(*values)
    }

    #[inline(always)]
    fn array(self, values: Floats) -> [f32; LANES] {
        cast(values)
    }

    #[inline(always)]
    fn mul_add(self, a: Floats, b: Floats, c: Floats) -> Floats {
        each!(i => vfmaq_f32(c[i], a[i], b[i]))
    }

    #[inline(always)]
    fn sum(self, [a, b, c, d]: Floats) -> f32 {
        unsafe {
            let four = vaddq_f32(vaddq_f32(a, c), vaddq_f32(b, d));
            vaddv_f32(vadd_f32(vget_low_f32(four), vget_high_f32(four)))
        }
    }

    #[inline(always)]
    fn largest(self, [a, b, c, d]: Floats) -> f32 {
        unsafe { vmaxvq_f32(vmaxq_f32(vmaxq_f32(a, c), vmaxq_f32(b, d))) }
    }

    #[inline(always)]
    fn at_least(self, a: Floats, b: Floats) -> u16 {
        let bits: uint32x4_t = cast([1_u32, 2, 4, 8]);
        let masks = each!(i => vaddvq_u32(vandq_u32(vcgeq_f32(a[i], b[i]), bits)) << (4 * i));
        (masks[0] | masks[1] | masks[2] | masks[3]) as u16
    }

    #[inline(always)]
    fn shift_to_exponent(self, values: Floats) -> Floats {
        each!(i => vreinterpretq_f32_s32(vshlq_n_s32::<23>(vreinterpretq_s32_f32(values[i]))))
    }

    #[inline(always)]
    fn bytes(self, values: Floats) -> [u8; LANES] {
        let [a, b, c, d] = each!(i => vqmovn_s32(vcvtnq_s32_f32(values[i])));
        cast(unsafe { vcombine_s8(vqmovn_s16(vcombine_s16(a, b)), vqmovn_s16(vcombine_s16(c, d))) })
    }

    #[inline(always)]
    fn load_ints(self, values: &[i32; LANES]) -> Ints {
        cast(*values)
    }

    #[inline(always)]
    fn load_quads(self, weights: &Quads) -> Ints {
        cast(weights.0)
    }

    #[inline(always)]
    fn dot(self, sums: Ints, activations: [u8; 4], weights: Ints) -> Ints {
        let activations: int8x16_t = cast(unsafe { vdupq_n_u32(u32::from_ne_bytes(activations)) });
        let weights: [int8x16_t; 4] = cast(weights);
        if DOT {
            each!(i => sdot(sums[i], activations, weights[i]))
        } else {
            each!(i => widening_dot(sums[i], activations, weights[i]))
        }
    }

    #[inline(always)]
    fn floats(self, values: Ints) -> Floats {
        each!(i => vcvtq_f32_s32(values[i]))
    }
}
