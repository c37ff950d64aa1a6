//! Dividing the input among the tasks of an array job.

use crate::Source;

/// One of several parts of the input, which together hold each document once. It is written `I/N`, from 0.
///
/// Files are dealt to the parts in turn. If there are fewer files than parts, the parts that share a file are dealt its
/// records. So no part reads a file that it has no share in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// All of the input.
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };

    /// Part `index` of `count`, if there is such a part.
    pub fn new(index: usize, count: usize) -> Option<Shard> {
        (index < count).then_some(Shard { index, count })
    }

    /// The sources that this part reads.
    pub fn sources(self, all: &[Source]) -> Vec<Source> {
        self.divide(all.iter()).map(|(source, _)| source.clone()).collect()
    }

    /// The pieces that this part has a share in, each with that share.
    pub(crate) fn divide<T>(self, pieces: impl ExactSizeIterator<Item = T>) -> impl Iterator<Item = (T, Shard)> {
        let total = pieces.len();
        pieces.enumerate().filter_map(move |(place, piece)| {
            let share = if total >= self.count {
                self.owns(place).then_some(Shard::WHOLE)
            } else {
                let sharers = (self.count - place).div_ceil(total);
                (self.index % total == place).then_some(Shard { index: self.index / total, count: sharers })
            };
            Some((piece, share?))
        })
    }

    /// This part's items, of a stream of unknown length.
    pub(crate) fn deal<T>(self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        items.skip(self.index).step_by(self.count)
    }

    /// Whether the item at `place`, from 0, is this part's.
    pub(crate) fn owns(self, place: usize) -> bool {
        place % self.count == self.index
    }
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read =
            || text.split_once('/').and_then(|(index, count)| Shard::new(index.parse().ok()?, count.parse().ok()?));
        read().ok_or("expected I/N, where I is from 0 to N - 1")
    }
}
