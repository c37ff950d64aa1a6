//! The training loop.

use std::sync::Arc;
use std::time::{Duration, Instant};

use burn::tensor::{Device, FloatDType};
use serde::{Deserialize, Serialize};
use starling_kernels::training::Bf16;
use starling_tagger::{Model, Precision};
use starling_treebank::corpora::Example;

use crate::checkpoint::{Checkpoint, write_atomically};
use crate::optimiser::Weights;
use crate::progress::Progress;
use crate::samples::{Sample, shuffled_batches, subword_count};
use crate::start::Draft;
use crate::step::Stepper;
use crate::{Accuracy, Error, Job, curve};

/// The share of the run over which the learning rate rises. It then falls linearly to zero.
const WARM_UP: f64 = 0.05;
/// The longest that a run goes without a checkpoint.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(600);
/// The version of `training.json`.
const LOG_FORMAT: u32 = 1;

/// The scores at one point of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// Updates so far.
    pub step: u64,
    /// Passes over the data so far.
    pub epoch: f64,
    /// Training time so far.
    pub seconds: f64,
    /// The mean training loss for each word since the last evaluation.
    pub loss: f64,
    /// The scores on the dev set.
    pub dev: Accuracy,
}

/// How far a run has come: with the weights, all that resuming needs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Position {
    epoch: u64,
    /// Batches done in this epoch.
    batch: usize,
    step: u64,
    subwords: u64,
    seconds: f64,
    /// The summed loss since the last evaluation, and its words.
    loss: (f64, u64),
    /// How often the loss was halved to keep 16-bit gradients finite.
    halvings: i32,
    /// The evenly spread points of evaluation that have been passed.
    marks: usize,
    history: Vec<Evaluation>,
}

/// The place of the evaluation whose weights are kept: the last of those with the best category accuracy.
pub fn best(history: &[Evaluation]) -> Option<usize> {
    let score = |index: &usize| history[*index].dev.category.unwrap_or(0.0);
    (0..history.len()).max_by(|a, b| score(a).total_cmp(&score(b)))
}

/// The learning rate, as a share of its peak, when a share `done` of the run is over.
fn rate_at(done: f64) -> f32 {
    (done / WARM_UP).min((1.0 - done) / (1.0 - WARM_UP)).max(0.0) as f32
}

/// The narrowest type that the device multiplies faster than `f32`.
fn mixed_precision(device: &Device) -> FloatDType {
    if *device == Device::flex() {
        return if Bf16::detect().is_some() { FloatDType::BF16 } else { FloatDType::F32 };
    }
    [FloatDType::BF16, FloatDType::F16].into_iter().find(|&half| device.supports_dtype(half)).unwrap_or(FloatDType::F32)
}

pub struct Trainer<'a> {
    pub job: &'a Job,
    pub draft: &'a Draft,
    pub samples: &'a [Sample],
    pub development: &'a [Example],
    pub checkpoint: &'a Checkpoint,
    pub progress: &'a Progress,
}

impl Trainer<'_> {
    /// Trains to the end of the schedule or to an early stop. The best weights are then in the output folder.
    pub fn run(&self, mut weights: Weights, mut at: Position, device: &Device) -> Result<Vec<Evaluation>, Error> {
        let schedule = &self.job.schedule;
        let stepper = Stepper {
            architecture: Arc::new(self.draft.config.architecture.clone()),
            device: device.clone().autodiff(),
            precision: if schedule.full_precision { FloatDType::F32 } else { mixed_precision(device) },
            dropout: self.dropout(),
            shares: if *device == Device::flex() { rayon::current_num_threads() } else { 1 },
        };
        let per_epoch = self.samples.iter().map(subword_count).sum::<usize>() as f64;
        let done = |subwords: u64, seconds: f64| {
            let by_time = schedule.minutes.map_or(0.0, |minutes| seconds / (60.0 * minutes));
            (subwords as f64 / (per_epoch * schedule.epochs)).max(by_time).min(1.0)
        };
        let products = format!("{:?}", stepper.precision).to_lowercase();
        self.progress.note(&format!("training on {per_epoch} subwords an epoch, with products in {products}"));
        self.progress.start(done(at.subwords, at.seconds));

        let mut saved = Instant::now();
        while !self.is_over(&at) {
            let batches = shuffled_batches(self.samples, schedule.batch_tokens, self.seed(at.epoch));
            while at.batch < batches.len() && !self.is_over(&at) {
                let (batch, clock) = (&batches[at.batch], Instant::now());
                let subwords = batch.iter().copied().map(subword_count).sum::<usize>() as u64;
                let rate = self.peak_rate() * rate_at(done(at.subwords + subwords / 2, at.seconds));
                self.step(&stepper, &mut weights, &mut at, batch, rate)?;
                at.batch += 1;
                at.subwords += subwords;
                at.seconds += clock.elapsed().as_secs_f64();

                let (share, epoch) = (done(at.subwords, at.seconds), at.subwords as f64 / per_epoch);
                self.progress.advance(
                    share,
                    epoch,
                    at.loss.0 / at.loss.1.max(1) as f64,
                    at.subwords as f64 / at.seconds,
                );
                let marks = (share * schedule.evaluations as f64) as usize;
                let due = marks > at.marks;
                if due {
                    at.marks = marks;
                    self.evaluate(&weights, &mut at, epoch)?;
                }
                if (due || saved.elapsed() > CHECKPOINT_INTERVAL) && !self.is_over(&at) {
                    self.checkpoint.save(&weights, &at)?;
                    saved = Instant::now();
                }
            }
            (at.epoch, at.batch) = (at.epoch + 1, 0);
        }
        self.progress.finish();
        if at.marks < schedule.evaluations {
            self.progress.note(&format!("stopped early: {} evaluations were below the best", schedule.patience));
        }
        Ok(at.history)
    }

    fn peak_rate(&self) -> f32 {
        self.job.schedule.learning_rate.unwrap_or_else(|| self.draft.learning_rate())
    }

    fn dropout(&self) -> f32 {
        // A student is too small for its data to need it.
        self.job.schedule.dropout.unwrap_or(if self.job.start.teacher.is_some() { 0.0 } else { 0.1 })
    }

    /// Randomness depends only on the place in the run, so a resumed run repeats it.
    fn seed(&self, counter: u64) -> u64 {
        self.job.schedule.seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(counter)
    }

    fn is_over(&self, at: &Position) -> bool {
        let schedule = &self.job.schedule;
        let stale = best(&at.history).map_or(0, |best| at.history.len() - 1 - best);
        at.marks >= schedule.evaluations || (schedule.patience > 0 && stale >= schedule.patience)
    }

    fn step(
        &self,
        stepper: &Stepper,
        weights: &mut Weights,
        at: &mut Position,
        batch: &[&Sample],
        rate: f32,
    ) -> Result<(), Error> {
        const MOST_HALVINGS: i32 = 16;
        let words: usize = batch.iter().map(|sample| sample.encoded.words.len()).sum();
        at.step += 1;
        // The loss is a sum over words, which lifts small gradients into the range of f16. If large ones overflow
        // it, the step is taken again at half the scale.
        loop {
            let scale = 0.5_f32.powi(at.halvings);
            let (loss, gradients) = stepper.run(weights, batch, scale, !self.seed(at.step))?;
            if weights.update(gradients, 1.0 / (scale * words as f32), rate, at.step)? {
                at.loss = (at.loss.0 + f64::from(loss), at.loss.1 + words as u64);
                return Ok(());
            }
            if stepper.precision != FloatDType::F16 || at.halvings == MOST_HALVINGS {
                return Err(Error::Diverged(at.step));
            }
            at.halvings += 1;
        }
    }

    /// Scores the model as it would be stored, saves it if it is the best yet, and redraws the curve.
    fn evaluate(&self, weights: &Weights, at: &mut Position, epoch: f64) -> Result<(), Error> {
        let precision = if self.job.float32 { Precision::Float32 } else { Precision::Int8 };
        let model =
            Model::from_tensors(self.draft.config.clone(), &weights.read(0)?, &self.draft.tokenizer, precision)?;
        let (loss, words) = std::mem::take(&mut at.loss);
        let dev = Accuracy::measure(&model, self.development)?;
        let evaluation = Evaluation { step: at.step, epoch, seconds: at.seconds, loss: loss / words as f64, dev };
        self.progress.evaluated(&evaluation);
        at.history.push(evaluation);
        let kept = best(&at.history);
        if kept == Some(at.history.len() - 1) {
            model.save(&self.job.output)?;
        }
        let mut schedule = self.job.schedule.clone();
        (schedule.learning_rate, schedule.dropout) = (Some(self.peak_rate()), Some(self.dropout()));
        let log = Log { format: LOG_FORMAT, schedule, sentences: self.samples.len(), kept, evaluations: &at.history };
        let path = self.job.output.join("training.json");
        write_atomically(&path, &serde_json::to_vec_pretty(&log).map_err(Error::file(&path))?)?;
        write_atomically(&self.job.output.join("learning-curve.svg"), curve::draw(&at.history).as_bytes())
    }
}

/// The contents of `training.json`.
#[derive(Serialize)]
struct Log<'a> {
    format: u32,
    schedule: crate::job::Schedule,
    sentences: usize,
    /// The place in `evaluations` of the saved weights.
    kept: Option<usize>,
    evaluations: &'a [Evaluation],
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_rises_to_its_peak_and_falls_to_zero() {
        assert_eq!([0.0, WARM_UP / 2.0, WARM_UP, 1.0].map(rate_at), [0.0, 0.5, 1.0, 0.0]);
    }
}
