//! Sentences as index tensors.
//!
//! Subwords are packed end to end, and so are words: the products do no work on padding. Only the steps that look
//! across a sentence gather their rows into a padded [`Grid`].

use burn::tensor::{Bool, DType, Device, Int, Tensor, TensorData};
use starling_tagger::{Encoded, layout};

/// The sizes of a batch. A GPU compiles kernels for each shape, so it pays to round them up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Extent {
    /// Subwords in all.
    pub subwords: usize,
    /// Words in all.
    pub words: usize,
    /// Sentences.
    pub sentences: usize,
    /// The most subwords in a sentence.
    pub longest_subwords: usize,
    /// The most words in a sentence.
    pub longest_words: usize,
}

impl Extent {
    /// The exact sizes of these sentences.
    pub fn of(sentences: &[&Encoded]) -> Self {
        let subwords = sentences.iter().map(|sentence| sentence.subwords.len());
        let words = sentences.iter().map(|sentence| sentence.words.len());
        Self {
            subwords: subwords.clone().sum(),
            words: words.clone().sum(),
            sentences: sentences.len(),
            longest_subwords: subwords.max().unwrap_or(0),
            longest_words: words.max().unwrap_or(0),
        }
    }
}

/// The map between packed rows and a table with one line for each sentence.
pub(crate) struct Grid {
    pub sentences: usize,
    pub longest: usize,
    /// For each cell, its packed row.
    rows: Tensor<1, Int>,
    /// For each packed row, its cell.
    cells: Tensor<1, Int>,
}

impl Grid {
    /// `[rows, width]` to `[sentences, longest, width]`. Cells past a sentence's end hold some other row.
    pub fn spread(&self, packed: Tensor<2>) -> Tensor<3> {
        let width = packed.dims()[1];
        packed.select(0, self.rows.clone()).reshape([self.sentences, self.longest, width])
    }

    /// The inverse of [`Grid::spread`].
    pub fn pack(&self, spread: Tensor<3>) -> Tensor<2> {
        let width = spread.dims()[2];
        spread.reshape([self.sentences * self.longest, width]).select(0, self.cells.clone())
    }

    /// The values of `rows` and `cells`, before filling.
    fn indexes(lengths: impl Iterator<Item = usize>, longest: usize) -> [Vec<usize>; 2] {
        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        for length in lengths {
            let (row, cell) = (cells.len(), rows.len());
            rows.extend((0..longest).map(|place| if place < length { row + place } else { 0 }));
            cells.extend(cell..cell + length);
        }
        [rows, cells]
    }
}

/// The network's input for some sentences, sent to the device in one transfer.
pub struct Batch {
    extent: Extent,
    uploaded_bytes: usize,
    /// Subwords in each sentence.
    #[cfg_attr(not(feature = "train"), allow(dead_code))]
    pub(crate) lengths: Vec<usize>,
    pub(crate) subwords: Tensor<1, Int>,
    pub(crate) shapes: Tensor<1, Int>,
    pub(crate) positions: Tensor<1, Int>,
    /// For each subword, how many follow it in its sentence.
    following: Tensor<1, Int>,
    /// Each subword's own row.
    rows: Tensor<1, Int>,
    /// The row of each word's first subword.
    pub(crate) firsts: Tensor<1, Int>,
    /// The row of each word's last subword.
    pub(crate) lasts: Tensor<1, Int>,
    pub(crate) subword_grid: Grid,
    /// For each cell of `subword_grid`, 1 if it lies past its sentence's end.
    pub(crate) padding: Tensor<1, Int>,
    pub(crate) word_grid: Grid,
    /// Each sentence's first word, and then the end of the last. A filler sentence has no words.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    pub(crate) word_starts: Tensor<1, Int>,
    /// For each pair of places in a sentence, the bucket of their distance, or one past the last bucket if the first
    /// cannot attach to the second.
    pub(crate) distances: Tensor<1, Int>,
}

impl Batch {
    /// A batch of exactly these sentences. There must be at least one, and none may be empty.
    pub fn new(sentences: &[&Encoded], device: &Device) -> Self {
        Self::padded(sentences, Extent::of(sentences), device)
    }

    /// A batch filled up to `extent`, which must be no smaller than the sentences' own. The filler's scores come
    /// after the real ones and mean nothing.
    pub fn padded(sentences: &[&Encoded], extent: Extent, device: &Device) -> Self {
        let lengths: Vec<usize> = sentences.iter().map(|sentence| sentence.subwords.len()).collect();
        let [mut subwords, mut shapes, mut positions, mut following, mut firsts, mut lasts, mut padding] =
            <[Vec<usize>; 7]>::default();
        for (sentence, &length) in sentences.iter().zip(&lengths) {
            firsts.extend(sentence.words.iter().map(|word| subwords.len() + word.first));
            lasts.extend(sentence.words.iter().map(|word| subwords.len() + word.last));
            subwords.extend(sentence.subwords.iter().map(|&id| id as usize));
            shapes.extend(sentence.shapes.iter().map(|&shape| usize::from(shape)));
            positions.extend(0..length);
            following.extend((0..length).rev());
            padding.extend((0..extent.longest_subwords).map(|place| usize::from(place >= length)));
        }
        let [subword_rows, subword_cells] = Grid::indexes(lengths.iter().copied(), extent.longest_subwords);
        let [word_rows, word_cells] = Grid::indexes(sentences.iter().map(|s| s.words.len()), extent.longest_words);
        let bucket =
            |word, head| if head < word { layout::distance_bucket(word - head) } else { layout::DISTANCE_BUCKETS };
        let places = 0..extent.longest_words;
        let distances = places.clone().flat_map(|word| places.clone().map(move |head| bucket(word, head))).collect();
        let mut word_starts = vec![0];
        for slot in 0..extent.sentences {
            word_starts.push(word_starts[slot] + sentences.get(slot).map_or(0, |sentence| sentence.words.len()));
        }

        let (parts, uploaded_bytes) = upload(
            [
                (subwords, extent.subwords),
                (shapes, extent.subwords),
                (positions, extent.subwords),
                (following, extent.subwords),
                ((0..extent.subwords).collect(), extent.subwords),
                (subword_cells, extent.subwords),
                (subword_rows, extent.sentences * extent.longest_subwords),
                (padding, extent.sentences * extent.longest_subwords),
                (firsts, extent.words),
                (lasts, extent.words),
                (word_cells, extent.words),
                (word_rows, extent.sentences * extent.longest_words),
                (word_starts, extent.sentences + 1),
                (distances, extent.longest_words * extent.longest_words),
            ],
            device,
        );
        let [subwords, shapes, positions, following, rows, subword_cells, subword_rows, padding, parts @ ..] = parts;
        let [firsts, lasts, word_cells, word_rows, word_starts, distances] = parts;
        let grid = |longest, rows, cells| Grid { sentences: extent.sentences, longest, rows, cells };
        Self {
            extent,
            uploaded_bytes,
            lengths,
            subwords,
            shapes,
            positions,
            following,
            rows,
            firsts,
            lasts,
            subword_grid: grid(extent.longest_subwords, subword_rows, subword_cells),
            padding,
            word_grid: grid(extent.longest_words, word_rows, word_cells),
            word_starts,
            distances,
        }
    }

    /// The sizes, filler included.
    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// The size of the transfer to the device.
    pub fn uploaded_bytes(&self) -> usize {
        self.uploaded_bytes
    }

    /// For each subword: the row `offset` places on, and whether that lies outside the sentence (the row is then 0).
    pub(crate) fn neighbours(&self, offset: i32) -> (Tensor<1, Int>, Tensor<1, Bool>) {
        let room = if offset < 0 { &self.positions } else { &self.following };
        let outside = room.clone().lower_elem(offset.abs());
        (self.rows.clone().add_scalar(offset).mask_fill(outside.clone(), 0), outside)
    }
}

/// Sends lists, each filled with zeros to its stated length, as slices of one tensor. Also returns its bytes.
fn upload<const N: usize>(parts: [(Vec<usize>, usize); N], device: &Device) -> ([Tensor<1, Int>; N], usize) {
    let mut joined: Vec<i32> = Vec::with_capacity(parts.iter().map(|part| part.1).sum());
    let places = parts.map(|(values, length)| {
        assert!(values.len() <= length, "the extent is smaller than the sentences");
        let start = joined.len();
        joined.extend(values.into_iter().map(|value| value as i32));
        joined.resize(start + length, 0);
        (start, length)
    });
    let count = joined.len();
    let joined = Tensor::<1, Int>::from_data(TensorData::new(joined, [count]), (device, DType::I32));
    (places.map(|(start, length)| joined.clone().narrow(0, start, length)), count * size_of::<i32>())
}
