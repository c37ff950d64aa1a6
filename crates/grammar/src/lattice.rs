//! What the supertagger hands to the search.

use std::cmp::Reverse;

use crate::{CategoryId, LogProb, Span};

/// One candidate category of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    /// The category.
    pub category: CategoryId,
    /// Its log-probability.
    pub score: LogProb,
}

/// How many of a word's categories to keep. The best one always stays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beam {
    /// At most this many.
    pub top_k: usize,
    /// None less likely than this times the best.
    pub beta: f32,
}

/// The pruning of Lewis and Steedman (2014).
impl Default for Beam {
    fn default() -> Self {
        Beam { top_k: 50, beta: 1e-5 }
    }
}

impl Beam {
    /// The part of `tags`, which are sorted best first, that lies within the beam.
    pub fn prune(self, tags: &[Tag]) -> &[Tag] {
        let Some(best) = tags.first() else { return tags };
        let lowest = best.score + LogProb::from_probability(self.beta);
        let kept = tags.iter().take(self.top_k).take_while(|tag| tag.score >= lowest).count();
        &tags[..kept.max(1)]
    }
}

/// Per word, a pruned list of categories, best first; optional attachment scores; and the outside sums.
///
/// Attachments are head-first (Yoshikawa et al., 2017): each binary step attaches the first word of its right child
/// to the first word of its left child. A chart item therefore needs no record of its head.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    tags: Vec<Tag>,
    /// Word `i` owns `tags[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<u32>,
    /// The sum of the best tags of the words before each position.
    best_before: Vec<LogProb>,
    /// A lower triangle, row by row; empty if the model scores no attachments.
    attachments: Vec<LogProb>,
    /// The sum of the best attachments of the words before each position; empty with `attachments`.
    best_attached_before: Vec<LogProb>,
}

impl Default for Lattice {
    fn default() -> Self {
        Self::from_parts(Vec::new(), vec![0], vec![LogProb::CERTAIN])
    }
}

impl Lattice {
    /// A lattice that was pruned, sorted and summed elsewhere.
    ///
    /// Word `i` owns `tags[offsets[i]..offsets[i + 1]]`, and `best_before[i]` is the sum of the best scores of the
    /// words before `i`. Both have one entry more than there are words.
    ///
    /// # Panics
    /// If a word has no tag, or the lengths disagree.
    pub fn from_parts(tags: Vec<Tag>, offsets: Vec<u32>, best_before: Vec<LogProb>) -> Self {
        assert!(offsets.len() == best_before.len() && offsets.last() == Some(&(tags.len() as u32)));
        assert!(offsets.is_sorted_by(|a, b| a < b), "every word needs a tag");
        Lattice { tags, offsets, best_before, attachments: Vec::new(), best_attached_before: Vec::new() }
    }

    /// Adds a word with these tags, in any order, and drops any attachment scores.
    ///
    /// # Panics
    /// If there is no tag.
    pub fn push_word(&mut self, tags: impl IntoIterator<Item = Tag>) {
        let start = self.tags.len();
        self.tags.extend(tags);
        self.tags[start..].sort_by_key(|tag| Reverse(tag.score));
        let best = self.tags.get(start).expect("every word needs a tag").score;
        self.best_before.push(self.best_before[self.len()] + best);
        self.offsets.push(self.tags.len() as u32);
        self.clear_attachments();
    }

    /// Sets the attachment scores: for each word `i` from 1, its scores for the heads `0..i`.
    ///
    /// # Panics
    /// Unless there are `n (n - 1) / 2` scores for `n` words.
    pub fn set_attachments(&mut self, scores: Vec<LogProb>) {
        assert_eq!(scores.len(), row_start(self.len()), "one score for each word and earlier word");
        self.best_attached_before.clear();
        let mut sum = LogProb::CERTAIN;
        self.best_attached_before.push(sum);
        for word in 0..self.len() {
            sum += scores[row_start(word)..][..word].iter().copied().max().unwrap_or_default();
            self.best_attached_before.push(sum);
        }
        self.attachments = scores;
    }

    /// Leaves the categories alone to decide the score, as in Lewis and Steedman (2014).
    pub fn clear_attachments(&mut self) {
        self.attachments.clear();
        self.best_attached_before.clear();
    }

    /// The same sentence and attachments, with each word's tags replaced by what `rewrite` leaves of them.
    /// A word left with none keeps its tags.
    pub fn map_tags(&self, mut rewrite: impl FnMut(usize, &mut Vec<Tag>)) -> Lattice {
        let mut lattice = Lattice::default();
        let mut tags = Vec::new();
        for word in 0..self.len() {
            self.tags(word).clone_into(&mut tags);
            rewrite(word, &mut tags);
            lattice.push_word(if tags.is_empty() { self.tags(word) } else { &tags }.iter().copied());
        }
        lattice.attachments.clone_from(&self.attachments);
        lattice.best_attached_before.clone_from(&self.best_attached_before);
        lattice
    }

    /// The number of words.
    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Whether there are no words.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The tags of a word, best first. There is at least one.
    #[inline]
    pub fn tags(&self, word: usize) -> &[Tag] {
        &self.tags[self.offsets[word] as usize..self.offsets[word + 1] as usize]
    }

    /// Whether attachments are scored.
    pub fn has_attachments(&self) -> bool {
        !self.attachments.is_empty()
    }

    /// The score for attaching `word` to the earlier word `head`.
    #[inline]
    pub fn attachment(&self, word: usize, head: usize) -> LogProb {
        debug_assert!(head < word);
        self.attachments.get(row_start(word) + head).copied().unwrap_or_default()
    }

    /// The most that the rest of the sentence can add to a constituent over `span`: each word outside takes its best
    /// category and head, and the span's first word its best head.
    /// It never underestimates, so the first spanning item off the agenda is optimal.
    #[inline]
    pub fn outside(&self, span: Span) -> LogProb {
        let around = |before: &[LogProb], start: usize| match before.last() {
            Some(&total) => before[start] + (total - before[span.end]),
            None => LogProb::CERTAIN,
        };
        around(&self.best_before, span.start) + around(&self.best_attached_before, span.start + 1)
    }
}

#[inline]
fn row_start(word: usize) -> usize {
    word * word.saturating_sub(1) / 2
}
