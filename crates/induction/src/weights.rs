//! Features and their weights.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::LineError;

/// A feature, interned as the 64-bit fingerprint of its parts. Any thread can name one without a shared table, and
/// the name is the same in every run and on every machine, so model files store it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Feature(u64);

impl Feature {
    /// The feature called `name`. Also the fingerprint of a word, to be joined to others with [`with`](Self::with).
    pub const fn named(name: &str) -> Self {
        let bytes = name.as_bytes();
        let (mut hash, mut place) = (0xcbf2_9ce4_8422_2325_u64, 0);
        while place < bytes.len() {
            hash = (hash ^ bytes[place] as u64).wrapping_mul(0x0100_0000_01b3);
            place += 1;
        }
        Self(hash).with_number(bytes.len() as u64)
    }

    /// The conjunction of this feature and `other`. The order matters.
    #[inline]
    pub const fn with(self, other: Feature) -> Self {
        self.with_number(other.0)
    }

    /// The conjunction of this feature and a word.
    pub const fn with_text(self, text: &str) -> Self {
        self.with(Self::named(text))
    }

    /// The conjunction of this feature and a number.
    #[inline]
    pub const fn with_number(self, number: u64) -> Self {
        let product = (self.0 ^ 0x2d35_8dcc_aa6c_78a5) as u128 * (number ^ 0x8bb8_4b93_962e_acc9) as u128;
        Self((product >> 64) as u64 ^ product as u64)
    }
}

/// A sparse vector over features: the weights of a model, or a gradient. A missing feature has the value 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights(FxHashMap<Feature, f32>);

impl Weights {
    /// The value of `feature`.
    #[inline]
    pub fn get(&self, feature: Feature) -> f32 {
        self.0.get(&feature).copied().unwrap_or(0.0)
    }

    /// Whether `feature` has been given a value.
    pub fn contains(&self, feature: Feature) -> bool {
        self.0.contains_key(&feature)
    }

    /// Replaces the value of `feature`.
    pub fn set(&mut self, feature: Feature, value: f32) {
        self.0.insert(feature, value);
    }

    /// Adds to the value of `feature`.
    #[inline]
    pub fn add(&mut self, feature: Feature, amount: f32) {
        *self.0.entry(feature).or_default() += amount;
    }

    /// Adds `scale` times `other`.
    pub fn add_scaled(&mut self, other: &Weights, scale: f32) {
        other.iter().for_each(|(feature, value)| self.add(feature, scale * value));
    }

    /// Keeps the features that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(Feature, f32) -> bool) {
        self.0.retain(|feature, value| keep(*feature, *value));
    }

    /// The features and their values, in no useful order.
    pub fn iter(&self) -> impl Iterator<Item = (Feature, f32)> + '_ {
        self.0.iter().map(|(feature, value)| (*feature, *value))
    }

    /// How many features have a value.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no feature has a value.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A line for each feature that is not 0: its fingerprint in hexadecimal, and its value.
    pub fn write(&self) -> String {
        let mut entries: Vec<_> = self.iter().filter(|(_, value)| *value != 0.0).collect();
        entries.sort_unstable_by_key(|(feature, _)| *feature);
        entries.into_iter().fold(String::new(), |mut text, (feature, value)| {
            let _ = writeln!(text, "{:016x}\t{value}", feature.0);
            text
        })
    }

    /// Reads what [`write`](Self::write) wrote.
    pub fn read(text: &str) -> Result<Self, LineError> {
        let entry = |line: &str| {
            let (feature, value) = line.trim().split_once(char::is_whitespace)?;
            Some((Feature(u64::from_str_radix(feature, 16).ok()?), read_weight(value)?))
        };
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let entries = lines
            .map(|(number, line)| entry(line).ok_or_else(|| LineError::new(number, "expected a feature and a weight")));
        entries.collect::<Result<_, _>>().map(Self)
    }
}

/// A number small enough that no sum of weights overflows.
pub(crate) fn read_weight(text: &str) -> Option<f32> {
    text.trim().parse().ok().filter(|weight: &f32| weight.abs() <= 1e9)
}
