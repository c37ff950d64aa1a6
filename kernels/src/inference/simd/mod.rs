//! Vectors of 16 lanes, held in as many registers as an instruction set needs.
//!
//! A value of a type that implements [`Simd`] is proof that the processor has its instructions, which is what makes
//! the trait's methods safe. They must be inlined into [`Simd::run`] to use those instructions, so kernels are
//! `#[inline(always)]` and keep vector operations out of closures.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;

#[cfg(target_arch = "aarch64")]
pub use neon::Neon;
pub use portable::Portable;
#[cfg(target_arch = "x86_64")]
pub use {avx2::Avx2, avx512::Avx512};

/// Floats in a vector.
pub const LANES: usize = 16;

/// A vector's floats in memory, on one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Line(pub [f32; LANES]);

// SAFETY: 64 bytes of floats, with no padding, for which any bits are valid.
unsafe impl bytemuck::Zeroable for Line {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for Line {}

/// Four consecutive weights of each of 16 outputs.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct Quads(pub [[i8; 4]; LANES]);

/// The operations that the kernels are written in.
pub trait Simd: Copy {
    /// 16 floats.
    type Floats: Copy;
    /// 16 integers of 32 bits, or 64 bytes.
    type Ints: Copy;

    /// The rows of a product's tile; with `PANELS`, as many sums as the registers hold.
    const ROWS: usize;
    /// The vectors across a product's tile.
    const PANELS: usize;
    /// Whether [`Simd::dot`] wants activations as signed bytes, 128 below their unsigned value.
    const SIGNED: bool;

    /// Calls `kernel` with the instructions enabled.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn splat(self, value: f32) -> Self::Floats;
    fn load(self, values: &[f32; LANES]) -> Self::Floats;
    fn array(self, values: Self::Floats) -> [f32; LANES];
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn div(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn max(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `a * b + c`.
    fn mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// The sum of the lanes. Each step adds the upper half to the lower, so every instruction set rounds alike.
    fn sum(self, values: Self::Floats) -> f32;
    /// The largest lane.
    fn largest(self, values: Self::Floats) -> f32;
    /// Bit `i` says whether lane `i` of `a` is at least that of `b`.
    fn at_least(self, a: Self::Floats, b: Self::Floats) -> u16;
    /// Moves each lane's low bits up into its exponent, and clears the mantissa.
    fn shift_to_exponent(self, values: Self::Floats) -> Self::Floats;
    /// Rounds to even, and saturates to signed or unsigned bytes as `SIGNED` says. Unsigned values start from 0.
    fn bytes(self, values: Self::Floats) -> [u8; LANES];

    fn load_ints(self, values: &[i32; LANES]) -> Self::Ints;
    fn load_quads(self, weights: &Quads) -> Self::Ints;
    /// Adds to each lane the dot product of its four weights with the four activations. It is exact for weights that
    /// keep to [`Linear::PAIR_LIMIT`](super::Linear::PAIR_LIMIT).
    fn dot(self, sums: Self::Ints, activations: [u8; 4], weights: Self::Ints) -> Self::Ints;
    fn floats(self, values: Self::Ints) -> Self::Floats;

    /// Hints that `address`, which need not be valid, will be used soon, or very soon if `NEAR`.
    #[inline(always)]
    fn prefetch<const NEAR: bool>(self, _address: *const i8) {}

    /// Turns 16 rows into 16 columns.
    #[inline(always)]
    fn transpose(self, rows: [&[f32; LANES]; LANES], columns: &mut [Line; LANES]) {
        for (i, row) in rows.iter().enumerate() {
            for (column, value) in columns.iter_mut().zip(*row) {
                column.0[i] = *value;
            }
        }
    }

    #[inline(always)]
    fn read(self, line: &Line) -> Self::Floats {
        self.load(&line.0)
    }

    #[inline(always)]
    fn line(self, values: Self::Floats) -> Line {
        Line(self.array(values))
    }
}
