//! Typed lambda terms and first-order logic.
