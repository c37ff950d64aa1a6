//! Log-probabilities in fixed point.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A natural log-probability, in fixed point.
///
/// Integer sums do not depend on their order, so derivations with the same categories tie exactly and the outside
/// estimate is never off by a rounding error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LogProb(i32);

impl LogProb {
    /// Fixed-point units in one nat.
    pub const SCALE: f32 = 4096.0;
    /// The lowest single score, in nats. Thousands of them add up without overflow.
    pub const FLOOR: f32 = -64.0;
    /// The log of 1.
    pub const CERTAIN: LogProb = LogProb(0);

    /// The nearest value between [`FLOOR`](Self::FLOOR) and zero. NaN counts as the floor.
    #[inline]
    pub fn new(nats: f32) -> Self {
        let nats = if nats.is_nan() { Self::FLOOR } else { nats.clamp(Self::FLOOR, 0.0) };
        Self((nats * Self::SCALE - 0.5) as i32)
    }

    /// The log of `probability`.
    pub fn from_probability(probability: f32) -> Self {
        Self::new(probability.ln())
    }

    /// A value, or a sum of values, that is already in fixed point.
    #[inline]
    pub const fn from_units(units: i32) -> Self {
        Self(units)
    }

    /// The value in fixed point.
    #[inline]
    pub const fn units(self) -> i32 {
        self.0
    }

    /// The value in nats.
    #[inline]
    pub fn nats(self) -> f32 {
        self.0 as f32 / Self::SCALE
    }

    /// The probability.
    pub fn probability(self) -> f32 {
        self.nats().exp()
    }
}

impl Add for LogProb {
    type Output = LogProb;

    #[inline]
    fn add(self, other: LogProb) -> LogProb {
        LogProb(self.0.saturating_add(other.0))
    }
}

impl AddAssign for LogProb {
    #[inline]
    fn add_assign(&mut self, other: LogProb) {
        *self = *self + other;
    }
}

impl Sub for LogProb {
    type Output = LogProb;

    #[inline]
    fn sub(self, other: LogProb) -> LogProb {
        LogProb(self.0.saturating_sub(other.0))
    }
}

impl Sum for LogProb {
    fn sum<I: Iterator<Item = LogProb>>(scores: I) -> LogProb {
        scores.fold(LogProb::CERTAIN, Add::add)
    }
}

impl Serialize for LogProb {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f32(self.nats())
    }
}

impl<'de> Deserialize<'de> for LogProb {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match f32::deserialize(deserializer)? {
            nats if nats > 0.0 => Err(serde::de::Error::custom(format!("the score {nats} is above 0"))),
            nats => Ok(LogProb::new(nats)),
        }
    }
}
