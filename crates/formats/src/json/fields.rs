//! A choice among the fields of the JSON record.

/// Some of the fields of the JSON record; by default, all. It is read from their names with commas between them.
///
/// ```
/// let fields: starling_formats::Fields = "id,text,fol".parse().unwrap();
/// assert!(fields.contains("fol") && !fields.contains("tree"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    /// A bit for each of [`Self::NAMES`].
    left_out: u32,
}

impl Fields {
    /// Every field that a record can have, in the order in which they are written.
    pub const NAMES: &[&str] = &[
        "id",
        "document",
        "offset",
        "source",
        "rank",
        "text",
        "status",
        "reason",
        "score",
        "confidence",
        "tokens",
        "tree",
        "dependencies",
        "fol",
        "scopes",
        "caveats",
        "symbols",
        "relations",
    ];

    /// Whether the field of this name is chosen.
    pub fn contains(self, name: &str) -> bool {
        self.left_out == 0 || Self::bit(name).is_some_and(|bit| self.left_out & bit == 0)
    }

    /// These fields, and the one of this name.
    pub fn with(self, name: &str) -> Self {
        Fields { left_out: self.left_out & !Self::bit(name).unwrap_or(0) }
    }

    fn bit(name: &str) -> Option<u32> {
        Self::NAMES.iter().position(|known| *known == name).map(|place| 1 << place)
    }
}

impl std::str::FromStr for Fields {
    type Err = String;

    fn from_str(names: &str) -> Result<Self, String> {
        let none = Fields { left_out: (1 << Self::NAMES.len()) - 1 };
        names.split(',').map(str::trim).try_fold(none, |fields, name| match Self::bit(name) {
            Some(_) => Ok(fields.with(name)),
            None => Err(format!("no field is called {name:?}; expected some of {}", Self::NAMES.join(", "))),
        })
    }
}
