//! Logical forms from CCG derivations.
