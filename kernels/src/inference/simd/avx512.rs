//! AVX-512 with VNNI: a vector is one register.
//!
//! Every `unsafe` block here needs only the features that [`Avx512::detect`] has checked.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::avx2::{largest_of_eight, prefetch, sum_of_eight};
use super::{LANES, Line, Quads, Simd};

/// Proof that the processor has AVX-512 F, BW, DQ and VNNI.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vnni")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

macro_rules! lanewise {
    ($($name:ident: $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: __m512, b: __m512) -> __m512 {
            unsafe { $intrinsic(a, b) }
        }
    )*};
}

impl Simd for Avx512 {
    type Floats = __m512;
    type Ints = __m512i;

    const ROWS: usize = 6;
    const PANELS: usize = 4;
    const SIGNED: bool = false;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vnni,popcnt")]
        fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        unsafe { enabled(kernel) }
    }

    lanewise! {
        add: _mm512_add_ps;
        sub: _mm512_sub_ps;
        mul: _mm512_mul_ps;
        div: _mm512_div_ps;
        max: _mm512_max_ps;
        min: _mm512_min_ps;
    }

    #[inline(always)]
    fn splat(self, value: f32) -> __m512 {
        unsafe { _mm512_set1_ps(value) }
    }

    #[inline(always)]
    fn load(self, values: &[f32; LANES]) -> __m512 {
        cast(*values)
    }

    #[inline(always)]
    fn array(self, values: __m512) -> [f32; LANES] {
        cast(values)
    }

    #[inline(always)]
    fn mul_add(self, a: __m512, b: __m512, c: __m512) -> __m512 {
        unsafe { _mm512_fmadd_ps(a, b, c) }
    }

    #[inline(always)]
    fn sum(self, values: __m512) -> f32 {
        unsafe { sum_of_eight(_mm256_add_ps(_mm512_castps512_ps256(values), _mm512_extractf32x8_ps::<1>(values))) }
    }

    #[inline(always)]
    fn largest(self, values: __m512) -> f32 {
        unsafe { largest_of_eight(_mm256_max_ps(_mm512_castps512_ps256(values), _mm512_extractf32x8_ps::<1>(values))) }
    }

    #[inline(always)]
    fn at_least(self, a: __m512, b: __m512) -> u16 {
        unsafe { _mm512_cmp_ps_mask::<_CMP_GE_OQ>(a, b) }
    }

    #[inline(always)]
    fn shift_to_exponent(self, values: __m512) -> __m512 {
        unsafe { _mm512_castsi512_ps(_mm512_slli_epi32::<23>(_mm512_castps_si512(values))) }
    }

    #[inline(always)]
    fn bytes(self, values: __m512) -> [u8; LANES] {
        cast(unsafe { _mm512_cvtusepi32_epi8(_mm512_cvtps_epi32(values)) })
    }

    #[inline(always)]
    fn load_ints(self, values: &[i32; LANES]) -> __m512i {
        cast(*values)
    }

    #[inline(always)]
    fn load_quads(self, weights: &Quads) -> __m512i {
        cast(weights.0)
    }

    #[inline(always)]
    fn dot(self, sums: __m512i, activations: [u8; 4], weights: __m512i) -> __m512i {
        unsafe { _mm512_dpbusd_epi32(sums, _mm512_set1_epi32(i32::from_le_bytes(activations)), weights) }
    }

    #[inline(always)]
    fn floats(self, values: __m512i) -> __m512 {
        unsafe { _mm512_cvtepi32_ps(values) }
    }

    #[inline(always)]
    fn prefetch<const NEAR: bool>(self, address: *const i8) {
        prefetch::<NEAR>(address);
    }

    #[inline(always)]
    fn transpose(self, rows: [&[f32; LANES]; LANES], columns: &mut [Line; LANES]) {
        let low = self.load_ints(&[0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]);
        let high = self.load_ints(&[8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31]);
        let mut vectors = [self.splat(0.0); LANES];
        for i in 0..LANES {
            vectors[i] = self.load(rows[i]);
        }
        // A perfect shuffle rotates an element's eight-bit index by one place; four swap its row and column.
        for _ in 0..4 {
            let before = vectors;
            for i in 0..LANES / 2 {
                vectors[2 * i] = unsafe { _mm512_permutex2var_ps(before[i], low, before[i + LANES / 2]) };
                vectors[2 * i + 1] = unsafe { _mm512_permutex2var_ps(before[i], high, before[i + LANES / 2]) };
            }
        }
        for i in 0..LANES {
            columns[i] = self.line(vectors[i]);
        }
    }
}
