//! SIMD and CubeCL kernels of the Starling supertagger.
