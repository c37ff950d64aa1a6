//! Finds the documents of the Groningen Meaning Bank, in its archive or in a folder.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use liblzma::bufread::XzDecoder;
use starling_formats::ReadError;
use starling_formats::syntax::xml::{Element, Elements};

use crate::{CorpusError, files};

const DERIVATIONS: &str = "en.der.xml";
/// The release holds `data/p00/d0030/en.der.xml`. The limit also keeps a loop of links from being followed for ever.
const MAX_DEPTH: usize = 6;
/// Deeper than any of its derivations or meanings, and shallow enough to recurse through.
const MAX_NESTING: usize = 250;

/// Gives `reader` the name and the text of each `en.der.xml` in these `parts` of GMB, one at a time.
/// What it makes of each comes back with the number of the part, in the order of the documents' names.
pub fn read_gmb_documents<T, E: From<CorpusError>>(
    path: &Path,
    parts: RangeInclusive<u32>,
    reader: impl FnMut(&Path, &str) -> Result<T, E>,
) -> Result<Vec<(u32, T)>, E> {
    let mut documents = Documents { parts, found: false, reader, read: Vec::new() };
    if path.is_dir() { documents.folder(path, MAX_DEPTH) } else { documents.archive(path) }?;
    if !documents.found {
        let cause = format!("no {DERIVATIONS} of the Groningen Meaning Bank is in here");
        return Err(CorpusError::in_file(path, cause).into());
    }
    documents.read.sort_by(|(first, _), (second, _)| first.cmp(second));
    Ok(documents.read.into_iter().map(|(name, content)| (part_of(&name), content)).collect())
}

/// The `<der>` of each sentence in the `text` of a document. Only the root of a derivation keeps its `<sem>`.
pub fn read_gmb_derivations(mut text: &str) -> Result<Vec<Element>, ReadError> {
    // Nearly all of a document is the λ-DRS of each node, which is far quicker to cut out than to parse.
    let mut kept = String::new();
    while let Some((before, rest)) = text.split_once("<sem>")
        && let Some((semantics, after)) = rest.split_once("</sem>")
    {
        kept.push_str(before);
        if before.contains("<der ") {
            kept.extend(["<sem>", semantics, "</sem>"]);
        } else {
            // The line breaks stay, so that errors name the right line.
            kept.extend(std::iter::repeat_n('\n', semantics.bytes().filter(|&byte| byte == b'\n').count()));
        }
        text = after;
    }
    kept.push_str(text);
    let mut derivations = Elements::new(kept.as_bytes(), &["xdrs-output"], &["der"], MAX_NESTING);
    std::iter::from_fn(|| derivations.read().transpose()).collect()
}

struct Documents<T, F> {
    parts: RangeInclusive<u32>,
    /// Whether any document was met, wanted or not.
    found: bool,
    reader: F,
    read: Vec<(PathBuf, T)>,
}

impl<T, E: From<CorpusError>, F: FnMut(&Path, &str) -> Result<T, E>> Documents<T, F> {
    fn folder(&mut self, folder: &Path, depth: usize) -> Result<(), E> {
        let failed = |error: io::Error| CorpusError::in_file(folder, error);
        for entry in folder.read_dir().map_err(failed)? {
            let path = entry.map_err(failed)?.path();
            if path.is_dir() && depth > 0 {
                self.folder(&path, depth - 1)?;
            } else if self.wants(&path) {
                let content = (self.reader)(&path, &files::read_text(&path)?)?;
                self.read.push((path, content));
            }
        }
        Ok(())
    }

    fn archive(&mut self, path: &Path) -> Result<(), E> {
        let file = File::open(path).map_err(|error| CorpusError::in_file(path, error))?;
        let failed = |error: io::Error| CorpusError::in_file(path, format!("not a whole .tar.xz archive: {error}"));
        let mut archive = tar::Archive::new(XzDecoder::new(BufReader::new(file)));
        for entry in archive.entries().map_err(failed)? {
            let mut entry = entry.map_err(failed)?;
            let name = path.join(entry.path().map_err(failed)?);
            if self.wants(&name) {
                let mut bytes = Vec::new();
                entry.read_to_end(&mut bytes).map_err(failed)?;
                let content = (self.reader)(&name, &files::decode(&name, bytes)?)?;
                self.read.push((name, content));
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
