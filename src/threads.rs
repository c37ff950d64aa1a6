//! How many threads a job gets.

use crate::Error;

/// More workers than this would only use up memory.
const MAX_THREADS: usize = 1024;
/// The learners recurse over meanings, which nest as deeply as their readers allow.
const STACK_BYTES: usize = 64 << 20;

/// The number asked for, or else one for each core.
pub(crate) fn thread_count(wanted: Option<usize>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    wanted.unwrap_or_else(cores).clamp(1, MAX_THREADS)
}

/// A pool for the learners' parallel iterators.
pub(crate) fn thread_pool(wanted: Option<usize>) -> Result<rayon::ThreadPool, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(thread_count(wanted)).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::Thread(std::io::Error::other(error)))
}
