//! The threads that the learners run on.

use starling_pipeline::{Error, thread_count};

/// The learners recurse over meanings, which nest as deeply as their readers allow.
const STACK_BYTES: usize = 64 << 20;

/// A pool for the learners' parallel iterators.
pub fn thread_pool(wanted: Option<usize>) -> Result<rayon::ThreadPool, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(thread_count(wanted)).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::Thread(std::io::Error::other(error)))
}
