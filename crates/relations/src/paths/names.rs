//! The table that gives each entity's name in both languages.

use std::fmt;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use starling_logic::Symbol;
use unicode_normalization::UnicodeNormalization;

use super::pieces::{Piece, pieces};
use crate::{Error, Kind, key};

/// One of the two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The language that the parser reads.
    English,
    /// The other.
    Foreign,
}

impl Side {
    /// English, then the other.
    pub const BOTH: [Side; 2] = [Side::English, Side::Foreign];
}

#[derive(Clone, Debug)]
struct Row {
    names: [String; 2],
    entity: Symbol,
    types: Vec<String>,
}

/// A way of writing an entity's name.
#[derive(Clone, Debug)]
pub(super) struct Spelling {
    pieces: Vec<String>,
    pub entity: Symbol,
}

impl Spelling {
    /// Whether it is an ordinary noun, such as *guitare*, that a sentence may use without meaning the entity.
    pub fn is_common(&self) -> bool {
        self.pieces.iter().all(|piece| !piece.contains(char::is_uppercase))
    }

    /// Whether `found` has its capitals. The first letter is free at the start of a sentence, and in *le Monde*.
    pub fn has_case_of(&self, found: &[Piece], starts_sentence: bool) -> bool {
        let is_free = starts_sentence && self.is_common()
            || self.pieces[1..].iter().any(|piece| piece.starts_with(char::is_uppercase));
        self.pieces.iter().zip(found).skip(usize::from(is_free)).all(|(own, found)| *own == found.text)
    }
}

/// Entities with their English and foreign names, and perhaps their types. It displays as the text that it is read from.
///
/// A line is `ENGLISH`, a tab, `FOREIGN`, and optionally a tab and types separated by commas. Lines with the same
/// English name are of one entity, and so give it other foreign names. The first line may be a heading that starts
/// with `en`, and a line without a tab that starts with `#` is a comment.
#[derive(Clone, Debug, Default)]
pub struct Names {
    rows: Vec<Row>,
    /// For each side, spellings by their pieces in lower case. Each prefix of a name has an entry too.
    index: [FxHashMap<String, Vec<Spelling>>; 2],
    /// The first row of each entity.
    first_rows: FxHashMap<Symbol, usize>,
}

impl Names {
    /// Reads a table. Errors call it `path`.
    pub fn from_text(text: &str, path: impl AsRef<Path>) -> Result<Self, Error> {
        let fault = |cause| starling_folder::Error::new(&path, cause);
        let mut names = Names::default();
        for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
            let columns = starling_text::cells(line.trim_end());
            match &columns[..] {
                [only] if only.is_empty() || only.starts_with('#') => {}
                [english, foreign, ..] if names.rows.is_empty() && is_heading(english, foreign) => {}
                [english, foreign] | [english, foreign, _] if !english.is_empty() && !foreign.is_empty() => {
                    names.add([english.as_str(), foreign.as_str()], columns.get(2).map_or("", String::as_str));
                }
                _ => {
                    let cause = "expected an English name, a tab, a foreign name, and perhaps a tab and types";
                    return Err(fault(cause).at(number).into());
                }
            }
        }
        if names.rows.is_empty() { Err(fault("the table has no names").into()) } else { Ok(names) }
    }

    fn add(&mut self, names: [&str; 2], types: &str) {
        let entity = key::of(names[0], Kind::Name);
        for (name, index) in names.iter().zip(&mut self.index) {
            let pieces = pieces(name);
            let mut prefix = String::new();
            for piece in &pieces {
                extend(&mut prefix, piece);
                index.entry(prefix.clone()).or_default();
            }
            let pieces = pieces.into_iter().map(|piece| piece.text).collect();
            index.entry(prefix).or_default().push(Spelling { pieces, entity: entity.clone() });
        }
        let types = types.nfc().collect::<String>().to_lowercase();
        let types = types.split(',').map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect();
        self.first_rows.entry(entity.clone()).or_insert(self.rows.len());
        self.rows.push(Row { names: names.map(str::to_owned), entity, types });
    }

    /// The names that `pieces` start with, whatever their case, each with its length: the longest first.
    pub(super) fn starting(&self, side: Side, pieces: &[Piece]) -> Vec<(usize, &Spelling)> {
        let (mut found, mut prefix) = (Vec::new(), String::new());
        for (piece, length) in pieces.iter().zip(1..) {
            extend(&mut prefix, piece);
            let Some(spellings) = self.index[side as usize].get(&prefix) else { break };
            found.extend(spellings.iter().map(|spelling| (length, spelling)));
        }
        found.sort_by_key(|&(length, _)| std::cmp::Reverse(length));
        found
    }

    /// What one language calls an entity, if it is in the table.
    pub(crate) fn name(&self, entity: &Symbol, side: Side) -> Option<&str> {
        self.first_rows.get(entity).map(|&row| self.rows[row].names[side as usize].as_str())
    }

    /// Each entity with each type that the table gives it.
    pub(crate) fn types(&self) -> impl Iterator<Item = (&Symbol, &str)> {
        self.rows.iter().flat_map(|row| row.types.iter().map(|name| (&row.entity, name.as_str())))
    }
}

/// Whether a row names the columns. `English`, `anglais` is an entity.
fn is_heading(english: &str, foreign: &str) -> bool {
    matches!((&*english.to_lowercase(), &*foreign.to_lowercase()), ("en", _) | ("english", "french" | "foreign"))
}

fn extend(prefix: &mut String, piece: &Piece) {
    prefix.push_str(&piece.lowercase);
    prefix.push(' ');
}

impl fmt::Display for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.iter().try_for_each(|Row { names: [english, foreign], types, .. }| {
            writeln!(formatter, "{english}\t{foreign}\t{}", types.join(","))
        })
    }
}
