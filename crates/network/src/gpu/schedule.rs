//! The order of work: the next batch goes to the device before the last is waited for, and a batch that fails is
//! tried again at half the size.

use std::collections::VecDeque;

use starling_tagger::Encoded;

use super::Fault;
use super::plan::Limits;
use crate::Extent;

const IN_FLIGHT: usize = 2;

/// A device as the schedule sees it.
pub(super) trait Queue {
    /// A batch that the device is working on.
    type Flight;
    /// What comes back for each sentence.
    type Output;

    /// Hands a batch to the device, without waiting for it.
    fn submit(&mut self, sentences: &[&Encoded], extent: Extent) -> Result<Self::Flight, Fault>;

    /// Waits for a batch.
    fn collect(&mut self, sentences: &[&Encoded], flight: Self::Flight) -> Result<Vec<Self::Output>, Fault>;

    /// Frees what it can after a failure.
    fn recover(&mut self);
}

/// Runs all `sentences`, and returns their outputs in the order given. `limits` keeps what a failure has taught.
///
/// Drivers have no common way to say that memory is full, so every failure is retried until one sentence fails alone.
pub(super) fn run<Q: Queue>(
    queue: &mut Q,
    limits: &mut Limits,
    sentences: &[Encoded],
) -> Result<Vec<Q::Output>, Fault> {
    let mut order: Vec<usize> = (0..sentences.len()).collect();
    order.sort_by_key(|&index| sentences[index].subwords.len());
    let sorted: Vec<_> = order.iter().map(|&index| &sentences[index]).collect();

    let mut outputs = Vec::with_capacity(sorted.len());
    let mut smaller = *limits;
    while let Err((extent, fault)) = stream(queue, smaller, &sorted, &mut outputs) {
        queue.recover();
        if extent.sentences == 1 {
            return Err(fault);
        }
        smaller = smaller.below(extent);
    }
    *limits = smaller;

    let mut outputs: Vec<_> = order.into_iter().zip(outputs).collect();
    outputs.sort_by_key(|(index, _)| *index);
    Ok(outputs.into_iter().map(|(_, output)| output).collect())
}

/// Runs the sentences that have no output yet, until a batch fails.
fn stream<Q: Queue>(
    queue: &mut Q,
    limits: Limits,
    sorted: &[&Encoded],
    outputs: &mut Vec<Q::Output>,
) -> Result<(), (Extent, Fault)> {
    let mut waiting = &sorted[outputs.len()..];
    let mut flights = VecDeque::with_capacity(IN_FLIGHT);
    loop {
        while flights.len() < IN_FLIGHT && !waiting.is_empty() {
            let (count, extent) = limits.next_batch(waiting);
            let batch;
            (batch, waiting) = waiting.split_at(count);
            flights.push_back((batch, extent, queue.submit(batch, extent).map_err(|fault| (extent, fault))?));
        }
        let Some((batch, extent, flight)) = flights.pop_front() else { return Ok(()) };
        outputs.extend(queue.collect(batch, flight).map_err(|fault| (extent, fault))?);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{config, sentences};

    /// A device whose memory holds so many subwords, and which says so only when a batch is read.
    struct Small {
        memory: usize,
        log: String,
    }

    impl Queue for Small {
        type Flight = Extent;
        type Output = Encoded;

        fn submit(&mut self, _: &[&Encoded], extent: Extent) -> Result<Extent, Fault> {
            self.log.push('s');
            Ok(extent)
        }

        fn collect(&mut self, sentences: &[&Encoded], extent: Extent) -> Result<Vec<Encoded>, Fault> {
            self.log.push('c');
            if extent.subwords > self.memory {
                return Err(Fault::new("out of memory"));
            }
            Ok(sentences.iter().copied().cloned().collect())
        }

        fn recover(&mut self) {
            self.log.push('r');
        }
    }

    fn limits() -> Limits {
        Limits::new(&config(), 1024, u64::MAX)
    }

    #[test]
    fn the_next_batch_is_submitted_before_the_last_is_read() {
        let (all, mut device) = (sentences(300, 20), Small { memory: 1024, log: String::new() });
        assert_eq!(run(&mut device, &mut limits(), &all).unwrap(), all);
        assert!(device.log.starts_with("sscsc") && device.log.ends_with("scc"), "{}", device.log);
    }

    #[test]
    fn batches_shrink_until_they_fit_and_stay_small() {
        let (all, mut device, mut limits) = (sentences(300, 20), Small { memory: 200, log: String::new() }, limits());
        assert_eq!(run(&mut device, &mut limits, &all).unwrap(), all);
        assert!(device.log.contains('r'));
        device.log.clear();
        assert_eq!(run(&mut device, &mut limits, &all).unwrap(), all);
        assert!(!device.log.contains('r'));
    }

    #[test]
    fn a_sentence_that_fails_alone_is_an_error() {
        let mut device = Small { memory: 8, log: String::new() };
        assert_eq!(run(&mut device, &mut limits(), &sentences(300, 20)), Err(Fault::new("out of memory")));
    }
}
