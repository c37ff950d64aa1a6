//! The int8 network's kernels, each written once over 16-lane vectors and compiled for every instruction set.
//!
//! Every kernel treats each row, or each sentence, on its own, so a result never depends on the rest of its batch.
//! All instruction sets but the portable one, which has no fused multiply-add, round alike and give the same bits.

/// Runs `$kernel(simd, $args...)` with the instruction set of `$kernels`.
macro_rules! dispatch {
    ($kernels:expr, $kernel:ident($($arg:expr),*)) => {
        match $kernels.0 {
            #[cfg(target_arch = "x86_64")]
            $crate::inference::Set::Avx512(simd) => simd.run(#[inline(always)] || $kernel(simd, $($arg),*)),
            #[cfg(target_arch = "x86_64")]
            $crate::inference::Set::AvxVnni(simd) => simd.run(#[inline(always)] || $kernel(simd, $($arg),*)),
            #[cfg(target_arch = "x86_64")]
            $crate::inference::Set::Avx2(simd) => simd.run(#[inline(always)] || $kernel(simd, $($arg),*)),
            #[cfg(target_arch = "aarch64")]
            $crate::inference::Set::NeonDot(simd) => simd.run(#[inline(always)] || $kernel(simd, $($arg),*)),
            #[cfg(target_arch = "aarch64")]
            $crate::inference::Set::Neon(simd) => simd.run(#[inline(always)] || $kernel(simd, $($arg),*)),
            $crate::inference::Set::Portable(simd) => simd.run(#[inline(always)] || $kernel(simd, $($arg),*)),
        }
    };
}

mod attention;
mod linear;
mod math;
mod matrix;
mod rows;
mod select;
mod simd;

pub use attention::AttentionScratch;
pub use linear::{Finish, Linear};
pub use matrix::{Matrix, Quantised};
pub use rows::LayerNorm;
pub use select::Candidate;

/// The kernels for one instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Kernels(Set);

#[derive(Clone, Copy, Debug)]
enum Set {
    #[cfg(target_arch = "x86_64")]
    Avx512(simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    AvxVnni(simd::Avx2<true>),
    #[cfg(target_arch = "x86_64")]
    Avx2(simd::Avx2<false>),
    #[cfg(target_arch = "aarch64")]
    NeonDot(simd::Neon<true>),
    #[cfg(target_arch = "aarch64")]
    Neon(simd::Neon<false>),
    Portable(simd::Portable),
}

impl Kernels {
    /// Every set that runs here, fastest first. The portable one is always last.
    pub fn available() -> Vec<Self> {
        let sets = [
            #[cfg(target_arch = "x86_64")]
            simd::Avx512::detect().map(Set::Avx512),
            #[cfg(target_arch = "x86_64")]
            simd::Avx2::detect().map(Set::AvxVnni),
            #[cfg(target_arch = "x86_64")]
            simd::Avx2::detect().map(Set::Avx2),
            #[cfg(target_arch = "aarch64")]
            simd::Neon::detect().map(Set::NeonDot),
            #[cfg(target_arch = "aarch64")]
            simd::Neon::detect().map(Set::Neon),
            Some(Set::Portable(simd::Portable)),
        ];
        sets.into_iter().flatten().map(Self).collect()
    }

    /// The instruction set's name.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Set::Avx512(_) => "avx512-vnni",
            #[cfg(target_arch = "x86_64")]
            Set::AvxVnni(_) => "avx-vnni",
            #[cfg(target_arch = "x86_64")]
            Set::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Set::NeonDot(_) => "neon-dotprod",
            #[cfg(target_arch = "aarch64")]
            Set::Neon(_) => "neon",
            Set::Portable(_) => "portable",
        }
    }
}
