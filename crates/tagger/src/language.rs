//! The language that a model was trained on.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A language's code, such as `en`, `de` or `pt-BR`. The default is English.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Language(String);

impl Language {
    /// The code without its region or script: `pt` for `pt-BR`.
    pub fn primary(&self) -> &str {
        self.0.split('-').next().unwrap_or_default()
    }

    /// Whether it is English, of any region.
    pub fn is_english(&self) -> bool {
        matches!(self.primary(), "en" | "eng")
    }

    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl Default for Language {
    fn default() -> Self {
        Language("en".into())
    }
}

impl FromStr for Language {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        let mut parts: Vec<String> = code.split(['-', '_']).map(str::to_owned).collect();
        let is_language = (2..=3).contains(&parts[0].len()) && parts[0].bytes().all(|byte| byte.is_ascii_alphabetic());
        let is_subtag = |part: &String| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !is_language || !parts.iter().all(is_subtag) {
            return Err(format!("{code:?} is not a language's code, such as en, de or pt-BR"));
        }
        parts[0].make_ascii_lowercase();
        Ok(Language(parts.join("-")))
    }
}

impl TryFrom<String> for Language {
    type Error = String;

    fn try_from(code: String) -> Result<Self, String> {
        code.parse()
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0)
    }
}
