//! SIMD and CubeCL kernels of the Starling supertagger.

#![allow(unsafe_code, reason = "SIMD intrinsics, and launching GPU kernels")]

#[cfg(feature = "gpu")]
pub mod gpu;
pub mod inference;
pub mod training;
