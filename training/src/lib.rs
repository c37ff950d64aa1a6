//! Training and distillation of Starling supertaggers.
//!
//! A [`Job`] holds the options of `starling train`. [`Job::run`] reads the treebanks, prepares a network, trains it
//! and leaves a model folder.

mod checkpoint;
mod corpus;
mod curve;
mod distil;
mod error;
mod evaluate;
mod job;
mod labels;
mod optimiser;
mod progress;
mod run;
mod samples;
mod start;
mod step;
mod trainer;

pub use burn::tensor::Device;
pub use error::Error;
pub use evaluate::Accuracy;
pub use job::Job;
pub use run::Report;
pub use trainer::Evaluation;
