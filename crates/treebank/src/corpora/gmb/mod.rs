//! The Groningen Meaning Bank 1.0.0: news with derivations and entities.

mod repair;
mod xml;

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use liblzma::bufread::XzDecoder;

use super::draft::{Draft, Resolver};
use super::{CorpusError, Example, Source, files};

const DERIVATIONS: &str = "en.der.xml";
/// The release holds `data/p00/d0030/en.der.xml`. The limit also keeps a loop of links from being followed for ever.
const MAX_DEPTH: usize = 6;

/// Reads these `parts` of GMB, from the release's `.tar.xz` or from a folder that it was unpacked into.
///
/// Categories and parts of speech are brought to the treebank's conventions, and masked where they are doubtful.
/// GMB's lemmas are unreliable and are left out.
pub fn read_gmb(path: impl AsRef<Path>, parts: RangeInclusive<u32>) -> Result<Vec<Example>, CorpusError> {
    Ok(read_parts(path.as_ref(), parts)?.into_iter().map(|(_, example)| example).collect())
}

/// Each example with the number of its part, in the order of the documents' names.
pub(super) fn read_parts(path: &Path, parts: RangeInclusive<u32>) -> Result<Vec<(u32, Example)>, CorpusError> {
    let mut documents = Documents { parts, found: false, read: Vec::new() };
    if path.is_dir() { documents.folder(path, MAX_DEPTH) } else { documents.archive(path) }?;
    if !documents.found {
        return Err(CorpusError::in_file(path, format!("no {DERIVATIONS} of the Groningen Meaning Bank is in here")));
    }
    documents.read.sort_by(|(first, _), (second, _)| first.cmp(second));
    let mut resolver = Resolver::new();
    let mut examples = Vec::new();
    for (name, drafts) in documents.read {
        for mut draft in drafts {
            repair::to_ccgbank(&mut draft);
            examples.push((part_of(&name), resolver.resolve(draft, Source::Gmb)));
        }
    }
    Ok(examples)
}

struct Documents {
    parts: RangeInclusive<u32>,
    /// Whether any document was met, wanted or not.
    found: bool,
    read: Vec<(PathBuf, Vec<Draft>)>,
}

impl Documents {
    fn folder(&mut self, folder: &Path, depth: usize) -> Result<(), CorpusError> {
        let failed = |error: io::Error| CorpusError::in_file(folder, error);
        for entry in folder.read_dir().map_err(failed)? {
            let path = entry.map_err(failed)?.path();
            if path.is_dir() && depth > 0 {
                self.folder(&path, depth - 1)?;
            } else if self.wants(&path) {
                let drafts = xml::read(&path, &files::read_text(&path)?)?;
                self.read.push((path, drafts));
            }
        }
        Ok(())
    }

    fn archive(&mut self, path: &Path) -> Result<(), CorpusError> {
        let file = File::open(path).map_err(|error| CorpusError::in_file(path, error))?;
        let failed = |error: io::Error| CorpusError::in_file(path, format!("not a whole .tar.xz archive: {error}"));
        let mut archive = tar::Archive::new(XzDecoder::new(BufReader::new(file)));
        for entry in archive.entries().map_err(failed)? {
            let mut entry = entry.map_err(failed)?;
            let name = path.join(entry.path().map_err(failed)?);
            if self.wants(&name) {
                let mut bytes = Vec::new();
                entry.read_to_end(&mut bytes).map_err(failed)?;
                let drafts = xml::read(&name, &files::decode(&name, bytes)?)?;
                self.read.push((name, drafts));
            }
        }
        Ok(())
    }

    fn wants(&mut self, path: &Path) -> bool {
        let is_document = path.ends_with(DERIVATIONS);
        self.found |= is_document;
        is_document && self.parts.contains(&part_of(path))
    }
}

/// The 17 of `p17/d0148/en.der.xml`. A document outside any part counts as part 0.
fn part_of(document: &Path) -> u32 {
    let name = document.ancestors().nth(2).and_then(Path::file_name).and_then(|name| name.to_str());
    name.and_then(|name| name.strip_prefix('p')?.parse().ok()).unwrap_or(0)
}
