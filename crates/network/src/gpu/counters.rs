//! What the GPU path has done so far, by count.

use std::collections::HashSet;
use std::fmt;

use starling_tagger::Encoded;

use crate::Extent;

/// Totals since the back end was made, not counting the upload of the weights. It shows as one line.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Counters {
    /// Batches that came back.
    pub batches: usize,
    /// The words in them.
    pub words: usize,
    /// The subwords in them.
    pub subwords: usize,
    /// The rows that the dense layers computed: subwords and padding.
    pub rows: usize,
    /// The rows that attention computed, which pads each sentence to the longest of its batch.
    pub attention_rows: usize,
    /// Bytes sent to the device.
    pub bytes_uploaded: usize,
    /// Bytes read back.
    pub bytes_read: usize,
    /// Waits for the device. Those that Burn makes while it tunes a new kernel are not seen.
    pub synchronisations: usize,
    /// Failed batches that were tried again at half the size.
    pub retries: usize,
    extents: HashSet<Extent>,
}

impl Counters {
    /// The share of the dense layers' rows that were padding.
    pub fn padding(&self) -> f64 {
        self.share_unused(self.rows)
    }

    /// The number of distinct shapes among the batches.
    pub fn shapes(&self) -> usize {
        self.extents.len()
    }

    fn share_unused(&self, rows: usize) -> f64 {
        (rows - self.subwords) as f64 / rows.max(1) as f64
    }

    pub(super) fn add_batch(&mut self, sentences: &[&Encoded], extent: Extent) {
        self.batches += 1;
        self.words += sentences.iter().map(|sentence| sentence.words.len()).sum::<usize>();
        self.subwords += sentences.iter().map(|sentence| sentence.subwords.len()).sum::<usize>();
        self.rows += extent.subwords;
        self.attention_rows += extent.sentences * extent.longest_subwords;
        self.extents.insert(extent);
    }
}

impl fmt::Display for Counters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} batches of {} shapes, {} retried; padding {:.1}% ({:.1}% in attention); \
             {} bytes up and {} down a word; {:.1} synchronisations a batch",
            self.batches,
            self.shapes(),
            self.retries,
            100.0 * self.padding(),
            100.0 * self.share_unused(self.attention_rows),
            self.bytes_uploaded / self.words.max(1),
            self.bytes_read / self.words.max(1),
            self.synchronisations as f64 / self.batches.max(1) as f64,
        )
    }
}
