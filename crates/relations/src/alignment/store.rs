//! The folder of a bilingual model.

use std::path::Path;

use serde::{Deserialize, Serialize};
use starling_folder::{Draft, Folder, Format};

use super::types::Types;
use super::{Bilingual, Learned, Settings};
use crate::Error;
use crate::paths::{Extractor, Names, Side};

const NAMES: &str = "names.tsv";
const TYPES: &str = "types.json";
const RELATIONS: &str = "relations.jsonl";
const PATTERNS: &str = "readings.jsonl";
const SENTENCES: &str = "sentences.jsonl";

#[derive(Serialize, Deserialize)]
struct Manifest {
    language: String,
    #[serde(flatten)]
    settings: Settings,
}

impl Bilingual {
    /// The kind and version of its folder.
    pub const FORMAT: Format = Format { kind: "bilingual", version: 1 };

    /// The files that [`save`](Self::save) writes.
    pub const FILES: &[&str] = &[NAMES, TYPES, RELATIONS, PATTERNS, SENTENCES];

    /// Writes the model, with a record of the `settings` that it was learned with.
    pub fn save(&self, mut draft: Draft, settings: &Settings) -> Result<(), Error> {
        let Learned { types, relations, patterns, sentences } = &self.learned;
        draft.write(NAMES, |file| write!(file, "{}", self.extractor.names))?;
        draft.write_json_lines(TYPES, std::slice::from_ref(types))?;
        draft.write_json_lines(RELATIONS, relations)?;
        draft.write_json_lines(PATTERNS, patterns)?;
        draft.write_json_lines(SENTENCES, sentences)?;
        let language = self.extractor.language(Side::Foreign).to_owned();
        Ok(draft.commit(&Manifest { language, settings: settings.clone() })?)
    }

    /// Whether the folder at `path` holds a bilingual model, of any version.
    pub fn is_at(path: impl AsRef<Path>) -> bool {
        Folder::open(path).is_ok_and(|folder| folder.kind() == Self::FORMAT.kind)
    }

    /// Reads a model.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = Folder::open_as(path, Self::FORMAT)?;
        let names = Names::from_text(&folder.text(NAMES)?, folder.path().join(NAMES))?;
        let extractor = Extractor::new(names, &folder.settings::<Manifest>()?.language);
        let types: Types = folder.json(TYPES)?;
        if !types.is_sound() {
            return Err(folder.error(TYPES, "a type is used that is not listed").into());
        }
        let (relations, patterns) = (folder.json_lines(RELATIONS)?, folder.json_lines(PATTERNS)?);
        Ok(Self::new(extractor, Learned { types, relations, patterns, sentences: folder.json_lines(SENTENCES)? }))
    }
}
