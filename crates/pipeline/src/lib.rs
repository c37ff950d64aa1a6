//! The main job: sentences go through the supertagger and the search, and come out as annotated records.

pub mod stream;

mod annotator;
#[cfg(feature = "relations")]
mod clusters;
mod confidence;
mod device;
mod error;
mod model_source;
mod options;
mod pipeline;

pub use annotator::Annotator;
pub use confidence::Calibration;
pub use device::Device;
pub use error::Error;
pub use model_source::ModelSource;
pub use options::Options;
pub use pipeline::{ParsedSentence, Pipeline, TaggedSentence};
pub use stream::thread_count;
