//! The names of predicates and constants.

use std::fmt;
use std::ops::Deref;

use compact_str::CompactString;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The name of a predicate or constant. It may be any text: each notation escapes it in its own way.
///
/// Short names are stored inline, so cloning one neither allocates nor touches memory that threads share.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(CompactString);

impl Symbol {
    /// A symbol spelled `name`.
    #[inline]
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }

    /// A symbol spelled as `name` is in lower case.
    pub fn lowercase(name: &str) -> Self {
        if !name.is_ascii() {
            return Self(CompactString::from_str_to_lowercase(name));
        }
        let mut symbol = Self::new(name);
        symbol.0.make_ascii_lowercase();
        symbol
    }

    /// The symbol of a two-word expression, such as `new_york`.
    pub fn join(&self, next: &Symbol) -> Self {
        let mut joined = self.0.clone();
        joined.push('_');
        joined.push_str(next);
        Self(joined)
    }

    /// The name, unescaped.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Deref for Symbol {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl std::borrow::Borrow<str> for Symbol {
    #[inline]
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Symbol {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|name| Self(name.into()))
    }
}
