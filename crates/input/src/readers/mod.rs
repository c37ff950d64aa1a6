//! A reader for each kind of input. Each is a method of [`Reader`](crate::reader::Reader), or a function from a whole
//! file to its text.

pub(crate) mod conll;
pub(crate) mod html;
mod json;
pub(crate) mod plain;
mod rows;
pub(crate) mod subtitles;
pub(crate) mod table;
pub(crate) mod wet;
