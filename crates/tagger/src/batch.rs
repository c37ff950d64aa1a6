//! Batches for back ends that pad their sentences to one length.

/// Groups sentences of similar length, as indexes into `lengths`, shortest first.
///
/// A batch padded to its longest sentence holds at most `budget` tokens, unless it is one sentence longer than that.
///
/// ```
/// assert_eq!(starling_tagger::batches(&[9, 2, 30, 3, 8], 20), [vec![1, 3], vec![4, 0], vec![2]]);
/// ```
pub fn batches(lengths: &[usize], budget: usize) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..lengths.len()).collect();
    order.sort_by_key(|&index| lengths[index]);
    let mut batches: Vec<Vec<usize>> = Vec::new();
    for index in order {
        match batches.last_mut() {
            Some(batch) if (batch.len() + 1) * lengths[index] <= budget => batch.push(index),
            _ => batches.push(vec![index]),
        }
    }
    batches
}
