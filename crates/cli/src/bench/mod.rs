//! `starling bench`: how fast each stage runs on this machine.

mod report;
mod stages;
mod timing;
#[cfg(feature = "train")]
mod training;

use std::cell::LazyCell;
use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use starling_input::{Sentence, Source};
use starling_pipeline::{Device, ModelSource};

use self::report::Report;
use self::stages::{Stage, Workload};
use self::timing::Timer;
use crate::input::InputArgs;
use crate::job::Monitor;
use crate::output::OutputArgs;

const EXAMPLES: &str = "With no input, it times a built-in sample of sentences.

Examples:
  starling bench
  starling bench article.txt --model fast --threads 1
  starling bench --device gpu --stage tagger --format json";

const SAMPLE: &str = include_str!("sample.txt");
/// Unless the whole input is to be timed, no more sentences than this are read, and a shorter input is repeated.
const SENTENCES: usize = 1 << 14;

/// Time each stage on each device and model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// accurate, fast, or a model folder; repeatable
    #[arg(short, long = "model", value_name = "MODEL", default_values = ["accurate", "fast"])]
    models: Vec<ModelSource>,
    /// cpu, gpu or gpu:N; repeatable, and the CPU is always timed [default: every hardware GPU]
    #[arg(long = "device", value_name = "DEVICE")]
    devices: Vec<Device>,
    /// The stages to time; repeatable [default: all that this build has]
    #[arg(long = "stage", value_name = "STAGE")]
    stages: Vec<Stage>,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Tokens in a batch [default: what suits the device]
    #[arg(long, value_name = "N")]
    batch_tokens: Option<NonZeroUsize>,
    /// How long to time each stage, after warming up
    #[arg(long, value_name = "N", default_value = "0.5", value_parser = seconds)]
    seconds: Duration,
    /// Time every sentence of the input, however long that takes
    #[arg(long)]
    all: bool,
    /// How to print the results
    #[arg(short, long, default_value = "table")]
    format: report::Format,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
}

fn seconds(text: &str) -> Result<Duration> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).context("expected a number from 0 to 3600")
}

pub fn run(args: Args) -> Result<()> {
    ensure!(
        cfg!(feature = "train") || !args.stages.contains(&Stage::Training),
        "this build cannot train; install it with `cargo install --path . --features train`"
    );
    let sources = args.input.sources()?;
    let sentences = args.sentences(&sources)?;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let timer = Timer { threads: args.threads.map_or_else(cores, usize::from), budget: args.seconds };

    // Every model and device is started before any is timed, so that a mistake shows at once.
    let (mut workloads, gpus) = (Vec::new(), LazyCell::new(|| args.gpus()));
    for model in &args.models {
        let start = |device| Workload::start(model, device, timer, args.batch_tokens.map(usize::from));
        workloads.push(start(Device::Cpu)?);
        for &device in &*gpus {
            workloads.push(start(device)?);
        }
    }
    let mut output = args.output.create(&sources)?;
    let mut report = Report::new(timer.threads);
    let wanted = |stage| args.stages.is_empty() || args.stages.contains(&stage);
    for workload in workloads {
        if io::stderr().is_terminal() {
            crate::messages::note(format_args!("timing {workload}"));
        }
        let count = if args.all { sentences.len() } else { workload.affordable(&sentences)? };
        report.add(workload.measure(&sentences[..count], wanted)?);
    }
    report.write(args.format, &mut output)?;
    Ok(output.flush()?)
}

impl Args {
    fn sentences(&self, sources: &[Source]) -> Result<Vec<Sentence>> {
        let is_stdin = matches!(sources, [Source::Stdin]);
        let mut sentences = Vec::new();
        if !(is_stdin && io::stdin().is_terminal()) {
            let most = if self.all { usize::MAX } else { SENTENCES };
            let monitor = Arc::new(Monitor::new(sources, false));
            sentences = self.input.sentences(sources.to_vec(), monitor.clone()).take(most).collect();
            if monitor.problems() > 0 {
                return Err(crate::messages::Reported.into());
            }
        }
        if is_stdin && sentences.is_empty() {
            sentences = SAMPLE.lines().zip(1..).map(|(text, id)| Sentence::raw(id, text)).collect();
        }
        ensure!(!sentences.is_empty(), "the input holds no sentence");
        Ok(if self.all { sentences } else { timing::spread(&sentences, SENTENCES) })
    }

    /// The devices to time beside the CPU.
    fn gpus(&self) -> Vec<Device> {
        let mut devices = Vec::new();
        for &device in if self.devices.is_empty() { &[Device::Auto] } else { &self.devices[..] } {
            let named = if device == Device::Auto { hardware_gpus() } else { vec![device] };
            for device in named {
                if device != Device::Cpu && !devices.contains(&device) {
                    devices.push(device);
                }
            }
        }
        devices
    }
}

#[cfg(feature = "gpu")]
fn hardware_gpus() -> Vec<Device> {
    let (hardware, software): (Vec<_>, Vec<_>) =
        starling_network::gpu::adapters().into_iter().partition(|adapter| adapter.hardware);
    for adapter in software {
        crate::messages::note(format_args!("{adapter} is slow, and is timed only with --device gpu:{}", adapter.index));
    }
    hardware.into_iter().map(|adapter| Device::GpuAt(adapter.index)).collect()
}

#[cfg(not(feature = "gpu"))]
fn hardware_gpus() -> Vec<Device> {
    Vec::new()
}
