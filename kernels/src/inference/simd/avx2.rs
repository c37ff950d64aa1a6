//! AVX2, with or without AVX-VNNI: a vector is two registers.
//!
//! Every `unsafe` block here needs only the features that [`Avx2::detect`] has checked.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{LANES, Quads, Simd};

/// Proof that the processor has AVX2 and FMA, and AVX-VNNI if `VNNI`.
#[derive(Clone, Copy, Debug)]
pub struct Avx2<const VNNI: bool>(());

impl<const VNNI: bool> Avx2<VNNI> {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("popcnt")
            && (!VNNI || is_x86_feature_detected!("avxvnni"));
        present.then_some(Self(()))
    }
}

type Floats = [__m256; 2];
type Ints = [__m256i; 2];

macro_rules! lanewise {
    ($($name:ident: $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Floats, b: Floats) -> Floats {
            unsafe { [$intrinsic(a[0], b[0]), $intrinsic(a[1], b[1])] }
        }
    )*};
}

macro_rules! fold {
    ($name:ident, $join:ident) => {
        #[inline]
        #[target_feature(enable = "avx")]
        pub(super) fn $name(values: __m256) -> f32 {
            let four = $join(_mm256_castps256_ps128(values), _mm256_extractf128_ps::<1>(values));
            let two = $join(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32($join(two, _mm_movehdup_ps(two)))
        }
    };
}

fold!(sum_of_eight, _mm_add_ps);
fold!(largest_of_eight, _mm_max_ps);

#[inline(always)]
pub(super) fn prefetch<const NEAR: bool>(address: *const i8) {
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults.
    unsafe { if NEAR { _mm_prefetch::<_MM_HINT_T0>(address) } else { _mm_prefetch::<_MM_HINT_T1>(address) } }
}

impl<const VNNI: bool> Simd for Avx2<VNNI> {
    type Floats = Floats;
    type Ints = Ints;

    const ROWS: usize = if VNNI { 6 } else { 4 };
    const PANELS: usize = 1;
    const SIGNED: bool = false;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma,popcnt,avxvnni")]
        fn with_vnni<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        #[target_feature(enable = "avx2,fma,popcnt")]
        fn without<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        unsafe { if VNNI { with_vnni(kernel) } else { without(kernel) } }
    }

    lanewise! {
        add: _mm256_add_ps;
        sub: _mm256_sub_ps;
        mul: _mm256_mul_ps;
        div: _mm256_div_ps;
        max: _mm256_max_ps;
        min: _mm256_min_ps;
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Floats {
        [unsafe { _mm256_set1_ps(value) }; 2]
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
        unsafe { [_mm256_fmadd_ps(a[0], b[0], c[0]), _mm256_fmadd_ps(a[1], b[1], c[1])] }
    }

    #[inline(always)]
    fn sum(self, [low, high]: Floats) -> f32 {
        unsafe { sum_of_eight(_mm256_add_ps(low, high)) }
    }

    #[inline(always)]
    fn largest(self, [low, high]: Floats) -> f32 {
        unsafe { largest_of_eight(_mm256_max_ps(low, high)) }
    }

    #[inline(always)]
    fn at_least(self, a: Floats, b: Floats) -> u16 {
        let low = unsafe { _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_GE_OQ>(a[0], b[0])) };
        let high = unsafe { _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_GE_OQ>(a[1], b[1])) };
        (low | high << 8) as u16
    }

    #[inline(always)]
    fn shift_to_exponent(self, values: Floats) -> Floats {
        let [low, high]: Ints = cast(values);
        cast(unsafe { [_mm256_slli_epi32::<23>(low), _mm256_slli_epi32::<23>(high)] })
    }

    #[inline(always)]
    fn bytes(self, [low, high]: Floats) -> [u8; LANES] {
        unsafe {
            // Packing works within 128-bit halves, which leaves the middle two quarters swapped.
            let words = _mm256_packs_epi32(_mm256_cvtps_epi32(low), _mm256_cvtps_epi32(high));
            let [low, high]: [__m128i; 2] = cast(_mm256_permute4x64_epi64::<0b11_01_10_00>(words));
            cast(_mm_packus_epi16(low, high))
        }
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
    fn dot(self, mut sums: Ints, activations: [u8; 4], weights: Ints) -> Ints {
        unsafe {
            let activations = _mm256_set1_epi32(i32::from_le_bytes(activations));
            for half in 0..2 {
                sums[half] = if VNNI {
                    _mm256_dpbusd_avx_epi32(sums[half], activations, weights[half])
                } else {
                    let pairs = _mm256_maddubs_epi16(activations, weights[half]);
                    _mm256_add_epi32(sums[half], _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)))
                };
            }
        }
        sums
    }

    #[inline(always)]
    fn floats(self, [low, high]: Ints) -> Floats {
        unsafe { [_mm256_cvtepi32_ps(low), _mm256_cvtepi32_ps(high)] }
    }

    #[inline(always)]
    fn prefetch<const NEAR: bool>(self, address: *const i8) {
        prefetch::<NEAR>(address);
    }
}
