//! Forward and backward passes for training on a CPU, over row-major `f32` matrices.
//!
//! Only the matrix product uses intrinsics. The rest is plain Rust, shaped so that the compiler vectorises it, and
//! compiled once for each instruction set.

/// Defines a function that runs its body with the widest vectors that the processor has.
macro_rules! vectorised {
    ($(#[$meta:meta])* $vis:vis fn $name:ident($($arg:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$meta])*
        $vis fn $name($($arg: $type),*) $(-> $result)? {
            #[inline(always)]
            fn portable($($arg: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx512f")]
                fn avx512($($arg: $type),*) $(-> $result)? {
                    portable($($arg),*)
                }
                #[target_feature(enable = "avx2")]
                fn avx2($($arg: $type),*) $(-> $result)? {
                    portable($($arg),*)
                }
                if is_x86_feature_detected!("avx512f") {
                    // SAFETY: the feature was just detected.
                    return unsafe { avx512($($arg),*) };
                }
                if is_x86_feature_detected!("avx2") {
                    // SAFETY: the feature was just detected.
                    return unsafe { avx2($($arg),*) };
                }
            }
            portable($($arg),*)
        }
    };
}

mod adam;
mod attention;
mod convolution;
mod lanes;
mod product;
mod rows;
mod vectors;

pub use adam::{AdamStep, adam, add_into, sum_of_squares};
pub use attention::{attention, attention_backward};
pub use convolution::{convolution, convolution_backward};
pub use product::{Bf16, Operand};
pub use rows::{column_sums, cross_entropy, dropout, gelu, layer_norm, layer_norm_backward, multiply};
pub use vectors::{add_outer_product, add_row_products, add_weighted_rows, inner_product};
