//! The supertagger network in Burn, and the GPU back end.
