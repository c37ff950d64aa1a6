//! The tests of the crate, in one binary.

#[cfg(feature = "hub")]
mod hub;
mod shipped;
