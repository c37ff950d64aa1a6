//! The Groningen Meaning Bank 1.0.0: news with derivations and entities.

mod repair;
mod xml;

use std::ops::RangeInclusive;
use std::path::Path;

use starling_corpus::read_gmb_documents;

use super::draft::Resolver;
use super::{CorpusError, Example, Source};

/// Reads these `parts` of GMB, from the release's `.tar.xz` or from a folder that it was unpacked into.
///
/// Categories and parts of speech are brought to the treebank's conventions, and masked where they are doubtful.
/// GMB's lemmas are unreliable and are left out.
pub fn read_gmb(path: impl AsRef<Path>, parts: RangeInclusive<u32>) -> Result<Vec<Example>, CorpusError> {
    Ok(read_parts(path.as_ref(), parts)?.into_iter().map(|(_, example)| example).collect())
}

/// Each example with the number of its part, in the order of the documents' names.
pub(super) fn read_parts(path: &Path, parts: RangeInclusive<u32>) -> Result<Vec<(u32, Example)>, CorpusError> {
    let mut resolver = Resolver::new();
    let mut examples = Vec::new();
    for (part, drafts) in read_gmb_documents(path, parts, xml::read)? {
        for mut draft in drafts {
            repair::to_ccgbank(&mut draft);
            examples.push((part, resolver.resolve(draft, Source::Gmb)));
        }
    }
    Ok(examples)
}
