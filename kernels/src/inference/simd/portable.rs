//! Plain arrays, for any processor.

use std::array::from_fn;

use super::{LANES, Quads, Simd};

/// No particular instructions: the compiler vectorises what it can.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

type Floats = [f32; LANES];

macro_rules! lanewise {
    ($($name:ident: $operation:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Floats, b: Floats) -> Floats {
            from_fn(|i| $operation(a[i], b[i]))
        }
    )*};
}

#[inline(always)]
fn fold(mut values: Floats, join: impl Fn(f32, f32) -> f32) -> f32 {
    for half in [8, 4, 2, 1] {
        for i in 0..half {
            values[i] = join(values[i], values[i + half]);
        }
    }
    values[0]
}

impl Simd for Portable {
    type Floats = Floats;
    type Ints = [i32; LANES];

    const ROWS: usize = 4;
    const PANELS: usize = 1;
    const SIGNED: bool = false;

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    lanewise! {
        add: |a, b| a + b;
        sub: |a, b| a - b;
        mul: |a, b| a * b;
        div: |a, b| a / b;
        max: |a, b| if a > b { a } else { b };
        min: |a, b| if a < b { a } else { b };
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Floats {
        [value; LANES]
    }

    #[inline(always)]
    fn load(self, values: &Floats) -> Floats {
        *values
    }

    #[inline(always)]
    fn array(self, values: Floats) -> Floats {
        values
    }

    #[inline(always)]
    fn mul_add(self, a: Floats, b: Floats, c: Floats) -> Floats {
        self.add(self.mul(a, b), c)
    }

    #[inline(always)]
    fn sum(self, values: Floats) -> f32 {
        fold(values, |a, b| a + b)
    }

    #[inline(always)]
    fn largest(self, values: Floats) -> f32 {
        fold(values, f32::max)
    }

    #[inline(always)]
    fn at_least(self, a: Floats, b: Floats) -> u16 {
        (0..LANES).fold(0, |mask, i| mask | u16::from(a[i] >= b[i]) << i)
    }

    #[inline(always)]
    fn shift_to_exponent(self, values: Floats) -> Floats {
        values.map(|value| f32::from_bits(value.to_bits() << 23))
    }

    #[inline(always)]
    fn bytes(self, values: Floats) -> [u8; LANES] {
        // Adding 2^23 rounds without a library call, and leaves the integer in the low bits.
        values.map(|value| (value.clamp(0.0, 255.0) + 8_388_608.0).to_bits() as u8)
    }

    #[inline(always)]
    fn load_ints(self, values: &[i32; LANES]) -> Self::Ints {
        *values
    }

    #[inline(always)]
    fn load_quads(self, weights: &Quads) -> Self::Ints {
        bytemuck::cast(weights.0)
    }

    #[inline(always)]
    fn dot(self, mut sums: Self::Ints, activations: [u8; 4], weights: Self::Ints) -> Self::Ints {
        for (sum, quad) in sums.iter_mut().zip(weights) {
            for (byte, activation) in activations.into_iter().enumerate() {
                *sum += i32::from((i32::from_le(quad) >> (8 * byte)) as i8) * i32::from(activation);
            }
        }
        sums
    }

    #[inline(always)]
    fn floats(self, values: Self::Ints) -> Floats {
        values.map(|value| value as f32)
    }
}
