//! Timing training, by fine-tuning a copy of the model on its own parses.

use std::ffi::OsString;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, FromArgMatches};
use starling_formats::{Record, TagFormat};
use starling_pipeline::Device;
use starling_tagger::Model;
use starling_training::Job;

use super::timing::Timer;

/// The treebank is repeated up to this many words, so that its batches are full ones.
const LEAST_WORDS: usize = 8192;

/// The time that an epoch over `records` would take.
pub fn time(model: &Model, device: Device, timer: Timer, records: &[Record]) -> Result<Duration> {
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let copies = LEAST_WORDS.div_ceil(records.iter().map(|record| record.parse.tokens.len()).sum());
    let treebank = |name: &str, records: &[Record], copies: usize| {
        let mut text = Vec::new();
        records.iter().for_each(|r| TagFormat::Stagged.write(r.id, None, &r.text, &r.parse.tokens, &[], &mut text));
        let path = folder.path().join(name);
        std::fs::write(&path, text.repeat(copies)).with_context(|| format!("cannot write {}", path.display()))?;
        Ok::<_, anyhow::Error>(path.into_os_string())
    };
    let mut arguments = vec!["train".into(), treebank("train.stagged", records, copies)?];
    arguments.extend(["--dev".into(), treebank("dev.stagged", &records[..1], 1)?]);
    arguments.extend(["--output".into(), folder.path().join("model").into_os_string()]);
    // The first of the two stretches between evaluations is the warm-up.
    let minutes = (4.0 * timer.budget.as_secs_f64() / 60.0).max(0.001);
    let threads = timer.threads.min(1024);
    let flags =
        format!("--model timed --quiet --epochs 100000 --evaluations 2 --minutes {minutes} --threads {threads}");
    arguments.extend(flags.split(' ').map(OsString::from));

    let job = Job::from_arg_matches(&Job::augment_args(clap::Command::new("train")).try_get_matches_from(arguments)?)?;
    let history = job.run(&crate::train::start(device)?, |_| Ok(model.clone()))?.history;
    let mut points = history.iter().rev().map(|evaluation| (evaluation.seconds, evaluation.epoch));
    let (end, start) = (points.next().context("training took no step")?, points.next().unwrap_or_default());
    Ok(Duration::try_from_secs_f64((end.0 - start.0) / (end.1 - start.1) / copies as f64)?)
}
