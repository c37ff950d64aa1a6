//! What `starling bench` does not show: the kernels against the processor's peak and against Burn, the search's
//! ablations, and time against sentence length.
//!
//! `cargo bench` runs them all on a built-in sample. Each figure is a line: its name, a tab and its value.

mod kernels;
mod lengths;
mod search;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use starling_ccg::{Device, ModelSource, Options, Pipeline};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
struct Args {
    /// The parts to run
    #[arg(default_values = ["stages", "kernels", "ablations", "lengths"])]
    parts: Vec<Part>,
    /// A raw sentence on each line; for the part `supertags`, scored supertags
    #[arg(long)]
    input: Option<PathBuf>,
    /// accurate, fast, or a model folder; repeatable
    #[arg(long = "model", default_values = ["accurate", "fast"])]
    models: Vec<ModelSource>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Part {
    /// The tagger, the search and the whole, on one thread
    Stages,
    /// Each instruction set against its peak; with `--features gpu` or `train`, against Burn's CPU back end too
    Kernels,
    /// The search without its heuristic, its seen rules or its attachments, and exhaustive CKY
    Ablations,
    /// Time against length, and the worst sentence against the median
    Lengths,
    /// The search alone, on the scores in the input
    Supertags,
}

/// A model and the sentences to time it on.
struct Bench<'a> {
    name: String,
    pipeline: Pipeline,
    lines: &'a [&'a str],
    words: Vec<Vec<&'a str>>,
}

impl Bench<'_> {
    fn report(&self, figure: &str, value: f64) {
        println!("{}: {figure}\t{value:.*}", self.name, if value.abs() < 100.0 { 3 } else { 0 });
    }
}

/// The median seconds of three runs of `work`, after one that warms the caches.
fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    median((0..4).map(|_| once(&mut work)).skip(1).collect())
}

fn once<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// At most `most` of `items`, evenly spaced.
fn sample<T: Clone>(items: &[T], most: usize) -> Vec<T> {
    items.iter().step_by(items.len().div_ceil(most).max(1)).cloned().collect()
}

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this too, with arguments of its own.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let args = Args::parse();
    let text = match &args.input {
        Some(path) => std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?,
        None => include_str!("../../crates/cli/src/bench/sample.txt").repeat(8),
    };
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    ensure!(!lines.is_empty(), "the input holds no sentence");
    for model in args.models {
        let mut options = Options::default();
        (options.model, options.device, options.threads) = (model.clone(), Device::Cpu, Some(1));
        let words =
            lines.iter().map(|line| starling_ccg::text::tokenize(line).iter().map(|token| token.word).collect());
        let (pipeline, words) = (Pipeline::with_options(options)?, words.collect());
        let bench = Bench { name: model.to_string(), pipeline, lines: &lines, words };
        for part in &args.parts {
            match part {
                Part::Stages => search::stages(&bench)?,
                Part::Kernels => kernels::run(&bench)?,
                Part::Ablations => search::ablations(&bench)?,
                Part::Lengths => lengths::run(&bench)?,
                Part::Supertags => search::supertags(&bench)?,
            }
        }
    }
    Ok(())
}
