//! JSON as programs really write it.
//!
//! Python's `json` writes lone surrogates, `NaN`, `Infinity` and integers of any size. Here a lone surrogate is read as
//! U+FFFD, so that offsets hold, a number that is not finite as `null`, and every integer exactly.
//!
//! ```
//! use starling_formats::lenient_json::{Exact, value};
//!
//! let record = value(r#"{"id": 123456789012345678901234567890, "score": NaN, "text": "a\ud83d"}"#)?;
//! assert_eq!((record["text"].as_str(), record["score"].is_null()), (Some("a\u{fffd}"), true));
//! assert_eq!(Exact(&record["id"]).to_string(), "123456789012345678901234567890");
//! # Ok::<(), starling_formats::lenient_json::Error>(())
//! ```

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use serde::de::DeserializeOwned;
use serde::ser::{Error as _, Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

/// A [`Value`] has no number past 64 bits, so such an integer is an object with its digits under this one name.
const LARGE_INTEGER: &str = "$integer";
const MAX_NESTING: usize = 128;

/// Why a text is not the JSON wanted. It gives the column but not the line, which the caller knows better.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        Error(if error.is_data() {
            cause.to_owned()
        } else {
            format!("not valid JSON: {cause} at column {}", error.column())
        })
    }
}

/// Reads any type. A field that must keep a large integer should be a `Box<RawValue>`.
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    Ok(serde_json::from_str(&repaired(text))?)
}

/// Reads a value, with every number exact. Write it through [`Exact`].
pub fn value(text: &str) -> Result<Value, Error> {
    exact(serde_json::from_str(&repaired(text))?)
}

/// Decodes a part of a [`repaired`] text, as [`value`] does.
pub fn exact(json: &RawValue) -> Result<Value, Error> {
    nested(json, 0)
}

fn nested(json: &RawValue, depth: usize) -> Result<Value, Error> {
    if depth > MAX_NESTING {
        return Err(Error("the JSON is nested too deeply".to_owned()));
    }
    let text = json.get();
    match text.as_bytes().first() {
        Some(b'{') => {
            let members: BTreeMap<String, &RawValue> = serde_json::from_str(text)?;
            members.into_iter().map(|(name, member)| Ok((name, nested(member, depth + 1)?))).collect()
        }
        Some(b'[') => {
            let items: Vec<&RawValue> = serde_json::from_str(text)?;
            items.into_iter().map(|item| nested(item, depth + 1)).collect()
        }
        Some(b'-' | b'0'..=b'9') => Ok(number(text)),
        _ => Ok(serde_json::from_str(text)?),
    }
}

/// The value of a number as JSON spells it.
pub fn number(text: &str) -> Value {
    if !is_integer(text) {
        return text.parse::<f64>().map_or(Value::Null, Value::from);
    }
    let small = text.parse::<i64>().map(Value::from).or_else(|_| text.parse::<u64>().map(Value::from));
    small.unwrap_or_else(|_| Value::from_iter([(LARGE_INTEGER, text)]))
}

pub(super) fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits == "0" || digits.starts_with(|c| matches!(c, '1'..='9')) && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Writes a [`value`] with its large integers as they were read.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'a>(pub &'a Value);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Object(members) => match members.get(LARGE_INTEGER).and_then(Value::as_str) {
                Some(digits) if members.len() == 1 && is_integer(digits) => {
                    RawValue::from_string(digits.to_owned()).map_err(S::Error::custom)?.serialize(serializer)
                }
                _ => serializer.collect_map(members.iter().map(|(name, member)| (name, Exact(member)))),
            },
            Value::Array(items) => serializer.collect_seq(items.iter().map(Exact)),
            scalar => scalar.serialize(serializer),
        }
    }
}

impl fmt::Display for Exact<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

/// `text` as strict JSON: with `\ufffd` for each lone surrogate, and `null` for `NaN` and the infinities.
pub fn repaired(text: &str) -> Cow<'_, str> {
    let (mut strict, mut copied) = (String::new(), 0);
    let (bytes, mut at, mut in_string) = (text.as_bytes(), 0, false);
    while at < bytes.len() {
        let rest = &bytes[at..];
        let (length, replacement) = match (rest[0], in_string) {
            (b'"', _) => {
                in_string = !in_string;
                (1, None)
            }
            (b'\\', true) => match escaped_unit(rest) {
                Some(0xd800..=0xdbff) if matches!(escaped_unit(&rest[6..]), Some(0xdc00..=0xdfff)) => (12, None),
                Some(0xd800..=0xdfff) => (6, Some(r"\ufffd")),
                _ => (2, None),
            },
            (b'N' | b'I' | b'-', false) => {
                let word = ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| rest.starts_with(word.as_bytes()));
                word.map_or((1, None), |word| (word.len(), Some("null")))
            }
            _ => (1, None),
        };
        if let Some(replacement) = replacement {
            strict.extend([&text[copied..at], replacement]);
            copied = at + length;
        }
        at += length;
    }
    if copied == 0 { text.into() } else { (strict + &text[copied..]).into() }
}

/// The UTF-16 unit of the `\uXXXX` with which `bytes` start.
fn escaped_unit(bytes: &[u8]) -> Option<u32> {
    let digits = bytes.strip_prefix(br"\u")?.get(..4)?;
    digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)?))
}
