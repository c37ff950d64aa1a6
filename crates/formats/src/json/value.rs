//! The nesting of JSON text.
//!
//! `serde_json` decodes the strings and numbers but cannot read the whole: it stops at 128 levels, which a sentence of 64 words
//! can pass, and it rejects the `-Infinity` that depccg writes.

use std::io::BufRead;

use serde_json::value::RawValue;

use super::lenient;
use crate::source::Source;
use crate::{MAX_DEPTH, ReadError, SyntaxError};

/// An object and an array for each level of a tree, and a few around it.
const MAX_NESTING: usize = 2 * MAX_DEPTH + 4;

pub(super) enum Value {
    /// `null`, a truth value, a number or a string.
    Scalar(serde_json::Value),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    pub(super) fn read<R: BufRead>(source: &mut Source<R>, nesting: usize) -> Result<Value, ReadError> {
        if nesting > MAX_NESTING {
            return Err(SyntaxError::too_deep().at(source.line()));
        }
        source.peek()?;
        if source.eat('[') {
            let mut items = Vec::new();
            while more(source, items.is_empty(), ']')? {
                items.push(Value::read(source, nesting + 1)?);
            }
            Ok(Value::Array(items))
        } else if source.eat('{') {
            let mut members = Vec::new();
            while more(source, members.is_empty(), '}')? {
                members.push((key(source)?, Value::read(source, nesting + 1)?));
            }
            Ok(Value::Object(members))
        } else {
            scalar(source).map(Value::Scalar)
        }
    }

    fn scalar(&self) -> Option<&serde_json::Value> {
        if let Value::Scalar(scalar) = self { Some(scalar) } else { None }
    }

    /// The same value as `serde_json` holds it.
    pub(super) fn to_serde(&self) -> serde_json::Value {
        match self {
            Value::Scalar(scalar) => scalar.clone(),
            Value::Array(items) => items.iter().map(Value::to_serde).collect(),
            Value::Object(members) => members.iter().map(|(key, value)| (key.clone(), value.to_serde())).collect(),
        }
    }

    /// The member called `key`, unless it is null.
    pub(super) fn get(&self, key: &str) -> Option<&Value> {
        let Value::Object(members) = self else { return None };
        members
            .iter()
            .find(|(name, value)| name == key && !matches!(value, Value::Scalar(serde_json::Value::Null)))
            .map(|(_, value)| value)
    }

    /// A member that may be missing, but not of another type than `convert` takes.
    fn member<'a, T>(
        &'a self,
        key: &str,
        kind: &str,
        convert: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<Option<T>, SyntaxError> {
        let wrong = || SyntaxError::new(format!("\"{key}\" is not {kind}"));
        self.get(key).map(|value| convert(value).ok_or_else(wrong)).transpose()
    }

    pub(super) fn string(&self, key: &str) -> Result<Option<&str>, SyntaxError> {
        self.member(key, "a string", |value| value.scalar()?.as_str())
    }

    pub(super) fn array(&self, key: &str) -> Result<Option<&[Value]>, SyntaxError> {
        self.member(key, "an array", |value| if let Value::Array(items) = value { Some(&**items) } else { None })
    }

    pub(super) fn score(&self, key: &str) -> Result<Option<f32>, SyntaxError> {
        self.member(key, "a number", |value| Some(value.scalar()?.as_f64()? as f32))
    }

    pub(super) fn index(&self, key: &str) -> Result<Option<usize>, SyntaxError> {
        self.member(key, "a whole number from 0", |value| value.scalar()?.as_u64()?.try_into().ok())
    }

    pub(super) fn indexes(&self, key: &str) -> Result<Option<Vec<usize>>, SyntaxError> {
        self.member(key, "an array of whole numbers from 0", |value| {
            let Value::Array(items) = value else { return None };
            items.iter().map(|item| item.scalar()?.as_u64()?.try_into().ok()).collect()
        })
    }

    /// A string that must be there.
    pub(super) fn required(&self, key: &str) -> Result<&str, SyntaxError> {
        self.string(key)?.ok_or_else(|| missing(key))
    }
}

pub(super) fn missing(key: &str) -> SyntaxError {
    SyntaxError::new(format!("\"{key}\" is missing"))
}

/// Moves to the next item of an array or object; false after the closing bracket.
pub(super) fn more<R: BufRead>(source: &mut Source<R>, first: bool, close: char) -> Result<bool, ReadError> {
    source.peek()?;
    if source.eat(close) {
        Ok(false)
    } else if first || source.eat(',') {
        Ok(true)
    } else {
        Err(source.expected(&format!("`,` or `{close}`")))
    }
}

/// A member's name and its colon.
pub(super) fn key<R: BufRead>(source: &mut Source<R>) -> Result<String, ReadError> {
    if source.peek()? != Some('"') {
        return Err(source.expected("a name in double quotes"));
    }
    let key = string(source)?;
    source.peek()?;
    if source.eat(':') { Ok(key) } else { Err(source.expected("`:`")) }
}

fn string<R: BufRead>(source: &mut Source<R>) -> Result<String, ReadError> {
    let mut strings = serde_json::Deserializer::from_str(source.rest()).into_iter::<&RawValue>();
    let written = strings.next().and_then(Result::ok).map(RawValue::get).unwrap_or_default();
    let Ok(text) = lenient::from_str(written) else { return Err(source.expected("a well-formed string")) };
    source.take(written.len());
    Ok(text)
}

fn scalar<R: BufRead>(source: &mut Source<R>) -> Result<serde_json::Value, ReadError> {
    if source.rest().starts_with('"') {
        return string(source).map(Into::into);
    }
    let rest = source.rest();
    let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)).unwrap_or(rest.len());
    let value = match &rest[..length] {
        // This becomes minus infinity again as an `f32`.
        "-Infinity" => f64::MIN.into(),
        "NaN" | "Infinity" => serde_json::Value::Null,
        text if lenient::is_integer(text) => lenient::number(text),
        text => text.parse().map_err(|_| source.expected("a JSON value"))?,
    };
    source.take(length);
    Ok(value)
}
