//! Runs chunks of a stream through worker threads, with bounded queues, and keeps their order.
//!
//! One thread reads ahead. Each worker takes a chunk and does all the stages on it, so one worker's tagging overlaps
//! another's search. Taking a chunk reserves its place in the output, which the calling thread empties in order.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, bounded};
use starling_input::Sentence;

use crate::Error;

/// More workers than this would only use up memory.
const MAX_THREADS: usize = 1024;
/// How many sentences the reader may be ahead.
const READ_AHEAD: usize = 1024;
/// How many chunks each worker may be ahead of the output, which rides out a slow sentence.
const CHUNKS_PER_WORKER: usize = 8;
/// How often a worker that waits for input checks whether the run has ended.
const POLL: Duration = Duration::from_millis(100);
/// Recursion over a derivation goes as deep as the sentence is long.
const STACK_BYTES: usize = 64 << 20;

/// The number of threads asked for, or else one for each core.
pub fn thread_count(wanted: Option<usize>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    wanted.unwrap_or_else(cores).clamp(1, MAX_THREADS)
}

/// A piece of work that can go through the queues.
pub trait Weighed: Send + 'static {
    /// Roughly how many words it has.
    fn weight(&self) -> usize;
}

impl Weighed for Sentence {
    fn weight(&self) -> usize {
        Sentence::weight(self)
    }
}

/// The sentences, or other pieces of work, that have been read and not yet taken.
pub struct Intake<E, S = Sentence> {
    reader: Receiver<Result<S, E>>,
    peeked: VecDeque<Result<S, E>>,
    error: Option<E>,
}

impl<E: From<Error> + Send + 'static, S: Weighed> Intake<E, S> {
    /// Starts reading. The reader is detached: it may be blocked on a pipe when the run ends.
    pub fn start(sentences: impl Iterator<Item = Result<S, E>> + Send + 'static) -> Result<Self, Error> {
        let (sender, reader) = bounded(READ_AHEAD);
        let read = move || {
            for sentence in sentences {
                let is_last = sentence.is_err();
                if sender.send(sentence).is_err() || is_last {
                    break;
                }
            }
        };
        thread::Builder::new().stack_size(STACK_BYTES).spawn(read).map_err(Error::Thread)?;
        Ok(Intake { reader, peeked: VecDeque::new(), error: None })
    }

    /// Whether about this many words arrive without a pause. None of them is consumed.
    pub fn holds(&mut self, words: usize) -> bool {
        let mut seen = 0;
        while seen < words {
            let Ok(next) = self.reader.recv_timeout(POLL) else { return false };
            seen += next.as_ref().map_or(0, S::weight);
            self.peeked.push_back(next);
        }
        true
    }

    /// Waits for one sentence, then adds what else arrives within `patience`. Empty at the end of the run.
    fn take(&mut self, words: usize, patience: Duration, ended: &AtomicBool) -> Vec<S> {
        let (mut chunk, mut size) = (Vec::new(), 0);
        while size < words.max(1) && !ended.load(Ordering::Relaxed) {
            let wait = if chunk.is_empty() { POLL } else { patience };
            match self.peeked.pop_front().map_or_else(|| self.reader.recv_timeout(wait), Ok) {
                Ok(Ok(sentence)) => {
                    size += sentence.weight();
                    chunk.push(sentence);
                }
                Ok(Err(error)) => self.error = Some(error),
                Err(RecvTimeoutError::Timeout) if chunk.is_empty() => {}
                Err(_) => break,
            }
        }
        chunk
    }

    /// Hands `sink` the result of `work` on each chunk, in input order. An input error comes after all before it.
    pub fn run<T: Send>(
        self,
        plan: Plan,
        work: impl Fn(Vec<S>) -> Result<T, Error> + Sync,
        mut sink: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (intake, ended, work) = (&Mutex::new(self), &AtomicBool::new(false), &work);
        let lock = || intake.lock().unwrap_or_else(PoisonError::into_inner);
        thread::scope(|scope| {
            let _end = SetOnDrop(ended);
            let (reserve, places) = bounded(plan.threads * CHUNKS_PER_WORKER);
            for _ in 0..plan.threads {
                let reserve = reserve.clone();
                let worker = move || {
                    loop {
                        let mut intake = lock();
                        let chunk = intake.take(plan.chunk_words, plan.patience, ended);
                        let (fill, place) = bounded(1);
                        if chunk.is_empty() || reserve.send(place).is_err() {
                            return;
                        }
                        drop(intake);
                        if fill.send(work(chunk)).is_err() {
                            return;
                        }
                    }
                };
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker).map_err(Error::Thread)?;
            }
            drop(reserve);
            // A place is left empty only by a panic, which the scope passes on.
            places.iter().map_while(|place| place.recv().ok()).try_for_each(|result| sink(result?))
        })?;
        lock().error.take().map_or(Ok(()), Err)
    }
}

/// How a run is divided.
#[derive(Clone, Copy)]
pub struct Plan {
    /// The number of workers.
    pub threads: usize,
    /// About how many words a worker takes at a time.
    pub chunk_words: usize,
    /// How long a worker waits for more input before it starts on a chunk that is not full.
    pub patience: Duration,
}

/// Releases the workers however the output ends.
struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
