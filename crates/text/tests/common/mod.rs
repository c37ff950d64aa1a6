//! Seeded random texts.

// Each test program uses a different part of this.
#![allow(dead_code)]

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Up to `most` of the `pieces`, which have `|` between them, with now and then any character.
pub fn text_of(pieces: &str, most: usize) -> impl Strategy<Value = String> + use<> {
    let pieces: Vec<String> = pieces.split('|').map(str::to_owned).collect();
    let piece = prop_oneof![12 => select(pieces), 1 => any::<char>().prop_map(String::from)];
    vec(piece, 0..most).prop_map(|pieces| pieces.concat())
}
