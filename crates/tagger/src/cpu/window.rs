//! The window tagger's word vectors, as [`layout`](crate::layout) defines them.

use starling_kernels::inference::Matrix;

use crate::{Encoded, Model, Window};

pub(super) struct Network {
    model: Model,
    radius: usize,
    widths: [usize; 3],
}

impl Network {
    pub(super) fn new(model: &Model, shape: &Window) -> Self {
        let widths = [shape.word_width, shape.suffix_width, shape.shape_width];
        Self { model: model.clone(), radius: shape.radius, widths }
    }

    /// Fills `words` with a row for each word of the batch.
    pub(super) fn run(&self, batch: &[Encoded], words: &mut Matrix) {
        let tables = ["window.words.weight", "window.suffixes.weight", "window.shapes.weight"];
        let tables = tables.map(|name| self.model.view(name));
        let count = batch.iter().map(|sentence| sentence.words.len()).sum();
        words.reshape(count, self.model.config().architecture.width());
        let centres = batch.iter().flat_map(|sentence| (0..sentence.words.len()).map(move |word| (sentence, word)));
        for (row, (sentence, centre)) in centres.enumerate() {
            for (place, mut features) in words.row_mut(row).chunks_exact_mut(self.widths.iter().sum()).enumerate() {
                let word = (centre + place).checked_sub(self.radius).and_then(|word| sentence.words.get(word));
                let ids = word.map_or([Window::PADDING; 3], |word| {
                    [sentence.subwords[word.first], sentence.subwords[word.last], sentence.shapes[word.first].into()]
                });
                for ((table, id), width) in tables.iter().zip(ids).zip(self.widths) {
                    let values;
                    (values, features) = features.split_at_mut(width);
                    table.read_row(id as usize, values);
                }
            }
        }
    }
}
