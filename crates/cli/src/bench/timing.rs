//! Timing passes over a list of sentences.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

/// How many threads share a pass, and how long passes are repeated.
#[derive(Clone, Copy)]
pub struct Timer {
    pub threads: usize,
    pub budget: Duration,
}

impl Timer {
    /// The median time of `pass`, after one run that warms the caches.
    pub fn median(self, mut pass: impl FnMut() -> Result<()>) -> Result<Duration> {
        pass()?;
        let (mut times, start) = (Vec::new(), Instant::now());
        while times.is_empty() || start.elapsed() < self.budget {
            times.push(time(&mut pass)?);
        }
        times.sort();
        Ok(times[times.len() / 2])
    }

    /// The median time in which the threads do `work` on all of `items`, `chunk` at a time, each with its own state.
    pub fn shared<T: Sync, S: Send>(
        self,
        items: &[T],
        chunk: usize,
        state: impl FnMut() -> S,
        work: impl Fn(&mut S, &[T]) -> Result<()> + Sync,
    ) -> Result<Duration> {
        let chunks: Vec<&[T]> = items.chunks(chunk.max(1)).collect();
        let mut states: Vec<S> = std::iter::repeat_with(state).take(self.threads.min(chunks.len())).collect();
        self.median(|| {
            let next = AtomicUsize::new(0);
            let drain = |state: &mut S| {
                let mut taken = std::iter::from_fn(|| chunks.get(next.fetch_add(1, Ordering::Relaxed)));
                taken.try_for_each(|chunk| work(state, chunk))
            };
            thread::scope(|scope| {
                let spawn = |state| thread::Builder::new().spawn_scoped(scope, || drain(state));
                let workers = states.iter_mut().map(spawn).collect::<Result<Vec<_>, _>>()?;
                workers
                    .into_iter()
                    .try_for_each(|worker| worker.join().unwrap_or_else(|p| std::panic::resume_unwind(p)))
            })
        })
    }
}

/// How long `pass` takes.
pub fn time(pass: impl FnOnce() -> Result<()>) -> Result<Duration> {
    let start = Instant::now();
    pass()?;
    Ok(start.elapsed())
}

/// `count` of `items`, repeated if need be, in an order in which every prefix is spread evenly over them.
pub fn spread<T: Clone>(items: &[T], count: usize) -> Vec<T> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|index| index.reverse_bits());
    order.into_iter().cycle().take(count).map(|index| items[index].clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_prefix_is_spread_over_the_items() {
        assert_eq!(spread(&[0, 1, 2, 3, 4, 5], 8), [0, 4, 2, 1, 5, 3, 0, 4]);
    }

    #[test]
    fn each_pass_covers_each_item_once() {
        let (timer, sum) = (Timer { threads: 3, budget: Duration::ZERO }, AtomicUsize::new(0));
        let add = |_: &mut (), chunk: &[usize]| {
            sum.fetch_add(chunk.iter().sum(), Ordering::Relaxed);
            Ok(())
        };
        timer.shared(&[1, 10, 100, 1000, 10000], 2, || (), add).unwrap();
        assert_eq!(sum.into_inner(), 22222);
    }
}
