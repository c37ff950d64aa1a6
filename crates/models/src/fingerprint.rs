//! Telling one supertagger from another.

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use starling_tagger::Error;

/// What `cat config.json weights.safetensors tokenizer.json | sha256sum` prints in a model's folder.
///
/// Whatever is stored and depends on a model's output records this, since a name such as `accurate` outlives its weights.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Fingerprint(Cow<'static, str>);

impl Fingerprint {
    /// The `accurate` of Starling 0.1.0, which recorded no fingerprints. This never changes.
    pub const FIRST_ACCURATE: Self = Self::known("7a3095faf3c79e6e447e98a196533c5444f760874fe8a748ec7d270c8aee7c50");
    /// The `fast` of Starling 0.1.0.
    pub const FIRST_FAST: Self = Self::known("e45c55b2f92b82a1bbc6187e308794cca090257ec27c9fc690224f5d80f0a6f4");

    pub(crate) const fn known(digits: &'static str) -> Self {
        Self(Cow::Borrowed(digits))
    }

    /// The fingerprint of two models that work together.
    pub fn and(&self, other: &Self) -> Self {
        Self(format!("{:x}", Sha256::digest(format!("{self}{other}"))).into())
    }

    /// The fingerprint of the model in `folder`.
    pub fn of_folder(folder: &Path) -> Result<Self, Error> {
        let mut hasher = Sha256::new();
        for name in ["config.json", "weights.safetensors", "tokenizer.json"] {
            let path = starling_folder::locate(folder, name);
            match File::open(&path).and_then(|mut file| std::io::copy(&mut file, &mut hasher)) {
                Ok(_) => {}
                // A window tagger has no tokenizer.
                Err(cause) if cause.kind() == ErrorKind::NotFound && name == "tokenizer.json" => {}
                Err(cause) => return Err(Error::Io { path, cause }),
            }
        }
        Ok(Self(format!("{:x}", hasher.finalize()).into()))
    }
}

/// The hexadecimal digits. A precision, as in `{:.12}`, shortens them.
impl fmt::Display for Fingerprint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0)
    }
}
