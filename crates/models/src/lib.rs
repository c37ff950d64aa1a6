//! The supertaggers that ship with Starling, and the fingerprints that tell one supertagger from another.
//!
//! The `hub` feature adds downloads of the pretrained encoders that training starts from.

mod fingerprint;
#[cfg(feature = "hub")]
pub mod hub;
mod shipped;

pub use fingerprint::Fingerprint;
pub use shipped::Shipped;
